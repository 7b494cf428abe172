// Text that is not in today's source: reasons that earlier releases kept in books, and the system's errors.
import type { Catalogue } from "../pattern";

export const outside: Catalogue = {
  whole: {
    "It gives way to an order that is more important, or was taken first.":
      "우선순위가 더 높거나 먼저 접수된 주문에 물량을 양보했습니다.",
    "The supply planned for {date} is not in the new tables.":
      "{date} 납품분으로 계획했던 물량이 새 데이터에는 없습니다.",
    "The supply that could come in time is needed to keep earlier promises.":
      "납기까지 공급할 수 있는 물량은 앞서 확약한 주문에 필요합니다.",
  },
  step: { "Bringing {item} from {site}": "{site}발 {item} 운송" },
  stepTime: { "and bringing it takes {duration}": "운송까지 합쳐 {duration}이 걸립니다" },
  cause: {
    "No such file or directory": "그런 파일이나 폴더가 없습니다",
    "Permission denied": "권한이 없습니다",
    "Is a directory": "파일이 아니라 폴더입니다",
    "No space left on device": "디스크 공간이 부족합니다",
    "Read-only file system": "읽기 전용 파일 시스템입니다",
    "database or disk is full": "데이터베이스나 디스크가 가득 찼습니다",
    "database is locked": "데이터베이스가 잠겨 있습니다",
    "disk I/O error": "디스크 입출력 오류입니다",
    "{cause} ({cause2})": "{cause} ({cause2})",
    "{foreign}": "{foreign}",
  },
};
