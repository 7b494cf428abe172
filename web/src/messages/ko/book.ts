// The book: its orders, shipments, moves, clock, history and storage.
import type { Catalogue } from "../pattern";

export const book: Catalogue = {
  whole: {
    // Placing, amending and cancelling.
    "the book is open only for reading": "장부가 읽기 전용으로 열려 있습니다",
    "Open it for writing.": "쓰기 가능으로 여세요.",
    "it can't be amended": "변경할 수 없는 항목입니다",
    "Cancel the order and place another.": "주문을 취소하고 새로 접수하세요.",
    "it is blank": "값이 비어 있습니다",
    "Give it a value.": "값을 입력하세요.",
    "{n} units of order {quoted} can't be called back, and the change would leave them over":
      "{quoted} 주문의 {n}개는 회수할 수 없어, 변경하면 그 물량이 남게 됩니다",
    "They are on their way, or no store has room for them.": "이미 운송 중이거나 보관할 공간이 없습니다.",
    "Ship or cancel the order instead.": "변경하는 대신 주문을 출하하거나 취소하세요.",
    "order {quoted} is {state}, so it can't be {action}": "{quoted} 주문은 {state} 상태여서 {action}할 수 없습니다",
    "Void a shipment that is wrong, or place a new order.":
      "잘못된 출하라면 출하를 취소하고, 아니면 새 주문을 접수하세요.",
    "Void a shipment that is wrong, or book a return as a receipt.":
      "잘못된 출하라면 출하를 취소하고, 반품이라면 입고 예정으로 등록하세요.",
    "Place it again under a new id.": "새 주문 번호로 다시 접수하세요.",
    "{n} units of order {quoted} have been shipped": "{quoted} 주문은 이미 {n}개가 출하되었습니다",
    "Keep its site and item, and at least that quantity.":
      "거점과 품목은 그대로 두고, 수량은 출하한 수량 이상으로 하세요.",
    "the batch has order {quoted} twice": "일괄 접수 목록에 {quoted} 주문이 두 번 있습니다",
    "Give each line an id of its own.": "줄마다 서로 다른 주문 번호를 쓰세요.",
    "the id is missing": "번호가 없습니다",
    "{quoted} can't serve as an id": "{quoted} 값은 번호로 쓸 수 없습니다",
    "Give up to {n} bytes of text, without control characters.": "제어 문자 없이 {n}바이트 이내로 입력하세요.",
    "the id {quoted} is blank or taken": "주문 번호({quoted})가 비어 있거나 이미 쓰이고 있습니다",
    "Give the order an id of its own.": "겹치지 않는 주문 번호를 쓰세요.",
    "the order has no lines": "주문에 품목이 없습니다",
    "Give at least one.": "하나 이상 입력하세요.",
    "the lines name different groups": "줄마다 묶음이 다릅니다",
    "Give them one.": "같은 묶음으로 지정하세요.",
    "order {quoted} is closed, and has been archived": "{quoted} 주문은 종결되어 보관 파일로 옮겨졌습니다",
    "Look for it in the archive, or give this one an id of its own.":
      "보관 파일에서 찾아보거나, 이 주문에 다른 번호를 쓰세요.",
    "the book has order {quoted} already, from a different request": "장부에 내용이 다른 {quoted} 주문이 이미 있습니다",
    "Amend that order, or give this one an id of its own.": "기존 주문을 변경하거나, 이 주문에 다른 번호를 쓰세요.",
    "the group {quoted} has been taken already": "{quoted} 묶음은 이미 접수되었습니다",
    "Send all the lines of a group together, or give this one another group.":
      "한 묶음의 품목은 한꺼번에 보내거나, 다른 묶음으로 지정하세요.",
    "a hold can't last {n} minutes": "가예약 시간을 {n}분으로 할 수 없습니다",
    "Give from a minute to a year.": "1분에서 1년 사이로 입력하세요.",
    "the book has no group {quoted}": "장부에 {quoted} 묶음이 없습니다",
    "Check its name.": "이름을 확인하세요.",
    "the book has no order {quoted}": "장부에 {quoted} 주문이 없습니다",
    "Check the id, or search the list of orders.": "주문 번호를 확인하거나 주문 목록에서 검색하세요.",

    // Shipments.
    "shipment {quoted} is on record as {n} units": "{quoted} 출하는 이미 {n}개로 등록되어 있습니다",
    "Give another shipment a reference of its own, or void this one first.":
      "다른 출하라면 다른 출하 번호를 쓰고, 아니면 기존 출하를 먼저 취소하세요.",
    "Confirm it first.": "가예약을 먼저 확정하세요.",
    "Check the id.": "주문 번호를 확인하세요.",
    "{n} units can't be shipped": "{n}개는 출하할 수 없습니다",
    "Give a quantity above 0, in the tables' units.": "표에서 쓰는 단위로 0보다 큰 수량을 입력하세요.",
    "order {quoted} has only {n} left to ship": "{quoted} 주문의 출하 잔량은 {n}개뿐입니다",
    "Amend its quantity first.": "주문 수량을 먼저 변경하세요.",
    "To take a shipment back, void it by its reference.": "출하를 되돌리려면 출하 번호로 취소하세요.",
    "that is after the book's clock, {date}": "장부의 현재 시각인 {date} 이후입니다",
    "Record a shipment once it has left, or move the clock first.":
      "실제로 출하한 뒤에 등록하거나, 장부의 시각을 먼저 옮기세요.",
    "order {quoted} has no shipment {quoted2}": "{quoted} 주문에 {quoted2} 출하가 없습니다",
    "Give the reference with which it was recorded; the order's history has it.":
      "등록할 때 쓴 출하 번호를 입력하세요. 주문 이력에서 볼 수 있습니다.",

    // Moves.
    "move {name} has been released as {quoted}": "{name} 작업은 이미 {quoted} 번호로 지시되었습니다",
    "Undo that first.": "그 지시를 먼저 취소하세요.",
    "{quoted} is the reference of another move, or of a receipt":
      "{quoted} 번호는 다른 작업이나 입고 예정에 쓰이고 있습니다",
    "Give each move its own, such as the order's number and its line's.":
      "지시 번호에 항목 번호를 붙이는 식으로 작업마다 다른 번호를 쓰세요.",
    "move {name} has started": "{name} 작업은 이미 착수했습니다",
    "If it has not, send a new count.": "실제로 착수하지 않았다면 재고 실사 결과를 새로 보내세요.",
    "the plan has no move {quoted}": "계획에 {quoted} 작업이 없습니다",
    "It may have been planned anew, or have become a receipt.": "다시 계획되었거나 입고 예정으로 바뀌었을 수 있습니다.",
    "List the moves again.": "작업 목록을 다시 불러오세요.",
    "move {name} has been planned anew, so nothing is released":
      "{name} 작업이 다시 계획되어 아무 작업도 지시하지 않았습니다",
    "Look at the list again.": "목록을 다시 확인하세요.",
    "the tables have no recipe or mode {quoted} for this move":
      "이 작업에 쓸 {quoted} 레시피나 운송 수단이 표에 없습니다",
    "Name one from production or lanes.": "production 또는 lanes 표에 있는 이름을 지정하세요.",

    // The clock.
    "the clock follows the wall clock in {name}": "장부의 시각이 {name} 시간대의 실제 시각을 따르고 있습니다",
    "Stop it following first.": "먼저 실제 시각 따르기를 해제하세요.",
    "that is after the horizon ends, at {date}": "계획 기간이 끝나는 {date} 이후입니다",
    "Update the book with tables that reach further, or set rolling to yes.":
      "계획 기간이 더 긴 데이터로 장부를 갱신하거나 rolling 설정을 yes로 지정하세요.",
    "the clock is at {date}, and never goes back": "장부의 현재 시각은 {date}이며 되돌릴 수 없습니다",
    "Give a later moment.": "그 이후의 시각을 입력하세요.",
    "the tables have no dates": "데이터에 날짜가 없습니다",
    "Set start to the date of period 1, with troth update.":
      "troth update 명령으로 start 설정에 1기의 날짜를 지정하세요.",
    "the horizon ended at {date}": "계획 기간이 {date}에 끝났습니다",
    "Update the book with today's tables first.": "먼저 오늘 데이터로 장부를 갱신하세요.",
    "unknown time zone {quoted}": "알 수 없는 시간대입니다: {quoted}",
    "Give an IANA name, such as Europe/Paris or UTC.": "Europe/Paris, UTC 같은 IANA 시간대 이름을 입력하세요.",
    "a date needs the setting start": "날짜를 쓰려면 start 설정이 필요합니다",
    "Give a minute, or a time to move by.": "분 단위 시점이나 옮길 시간을 입력하세요.",
    "{quoted} is not a moment": "{quoted} 값은 일시가 아닙니다",
    "Write the book's local time, like 2027-03-05T14:30.": "장부의 현지 시각을 2027-03-05T14:30처럼 입력하세요.",
    "the wall clock has jumped to {date}": "실제 시각이 갑자기 {date} 시점으로 건너뛰었습니다",
    "this system has no time zone {quoted}": "이 시스템에는 {quoted} 시간대가 없습니다",

    // Notes in an order's history, and the list of changes.
    "Asked again.": "납기를 다시 조회했습니다.",
    "Asked again with {order}, which must come with it.":
      "함께 납품해야 하는 {order} 주문과 같이 납기를 다시 조회했습니다.",
    "Changed {changes}.": "변경 내용: {changes}.",
    "{n} shipped.": "{n}개를 출하했습니다.",
    "{n} shipped as {name}.": "{n}개를 출하했습니다(출하 번호 {name}).",
    "{n} shipped at {date}.": "{date}에 {n}개를 출하했습니다.",
    "{n} shipped as {name} at {date}.": "{date}에 {n}개를 출하했습니다(출하 번호 {name}).",
    "The last count had left them out already.": "최근 재고 실사에서 이미 빠진 수량입니다.",
    "The plan has no goods for {n} of them yet.": "그중 {n}개는 아직 계획에 물량이 없습니다.",
    "Shipment {name} of {n} is void.": "{name} 출하({n}개)를 취소했습니다.",
    "The released move {name} now lacks its goods.": "이미 지시한 {name} 작업에 쓸 물량이 부족해졌습니다.",
    "A cheaper plan brings its goods in other periods.": "비용이 더 낮은 계획에 따라 물량이 다른 기간에 공급됩니다.",
    "The promise stands.": "확약은 그대로 유지됩니다.",
    "It is a row of demand.": "수요 표에서 등록된 주문입니다.",
    "It was ordered.": "주문을 접수했습니다.",
    "Its hold was confirmed.": "가예약을 확정했습니다.",
    "It was amended.": "주문을 변경했습니다.",
    "It was cancelled.": "주문을 취소했습니다.",
    "Its hold has lapsed.": "가예약이 만료되었습니다.",
    "An earlier date was offered and accepted.": "제안된 더 빠른 납기를 수락했습니다.",
    "A shipment was voided.": "출하를 취소했습니다.",
    "the changes up to decision {n} have been archived": "{n}번 기록까지의 변경 내역은 보관 파일로 옮겨졌습니다",
    "Read them from the archive, and go on here after {n}.":
      "그 내역은 보관 파일에서 읽고, 여기서는 {n}번 다음부터 읽으세요.",
    "the book has only {n} decisions": "장부에는 기록이 {n}건뿐입니다",
    "It may have been restored.": "백업에서 복원된 장부일 수 있습니다.",
    "Read the orders afresh.": "주문을 처음부터 다시 읽으세요.",

    // Storage.
    "the book has no backup that ends at decision {n}": "{n}번 기록에서 끝나는 장부 백업이 없습니다",
    "Take a new one.": "새로 백업하세요.",
    "the book {path} no longer has decision {n} as it was, as after a failover or a restore":
      "{path} 장부의 {n}번 기록이 전과 다릅니다. 장애 조치나 백업 복원이 있었을 수 있습니다",
    "Start Troth again, and send the latest changes again.": "Troth를 다시 시작하고 최근 변경을 다시 보내세요.",
    "the book {path} was archived while it was being read": "{path} 장부를 읽는 동안 기록이 보관 파일로 옮겨졌습니다",
    "Try again.": "다시 시도하세요.",
    "can't use the book {path}: the database has not answered for {n} seconds":
      "{path} 장부를 쓸 수 없습니다: 데이터베이스가 {n}초 동안 응답하지 않았습니다",
    "can't write to the book {path} or to its folder: {cause}": "{path} 장부나 그 폴더에 쓸 수 없습니다: {cause}",
    "the book {path} is damaged: {bookDamage}": "{path} 장부가 손상되었습니다: {bookDamage}",
    "It has been left as it is; restore a backup.": "장부는 그대로 두었습니다. 백업에서 복원하세요.",
    "the book {path} has format {n}, newer than the {n2} that this Troth reads":
      "{path} 장부의 형식 버전은 {n}으로, 이 Troth가 읽을 수 있는 {n2}보다 높습니다",
    "It has been left as it is; upgrade Troth.": "장부는 그대로 두었습니다. Troth를 업그레이드하세요.",
    "{path} is not a Troth book, or is damaged": "{path} 파일은 Troth 장부가 아니거나 손상되었습니다",
    "It has been left as it is.": "파일은 그대로 두었습니다.",
    "the book {path} is in use by another writer, and a SQLite book has only one":
      "다른 프로그램이 {path} 장부에 쓰고 있습니다. SQLite 장부에는 한 프로그램만 쓸 수 있습니다",
    "If that is troth serve, send the change to it; to share a book among writers, keep it in PostgreSQL.":
      "그 프로그램이 troth serve라면 변경을 그쪽으로 보내세요. 여러 프로그램이 함께 쓰려면 장부를 PostgreSQL에 두세요.",
    "can't use the book {path}: {cause}": "{path} 장부를 쓸 수 없습니다: {cause}",
    "can't lock the book {path}: {cause}": "{path} 장부를 잠글 수 없습니다: {cause}",
    "can't make the book {path}: {cause}": "{path} 장부를 만들 수 없습니다: {cause}",
    "the PostgreSQL address can't be read": "PostgreSQL 주소를 읽을 수 없습니다",
    "Write it like postgresql://user@host:5432/database, percent-encoding any @ or / in a password.":
      "postgresql://user@host:5432/database처럼 쓰고, 암호 안의 @와 /는 퍼센트 인코딩하세요.",
    "it holds no book": "장부가 들어 있지 않습니다",
    "there is no such book": "그런 장부가 없습니다",
    "it is a folder, not a book": "장부가 아니라 폴더입니다",
    "Make one with troth init BOOK DATA.": "troth init BOOK DATA 명령으로 장부를 만드세요.",
    "it holds a book already, and a book is never overwritten": "이미 장부가 들어 있으며, 장부는 덮어쓰지 않습니다",
    "Choose another database, or bring new tables into the book with troth update.":
      "다른 데이터베이스를 선택하거나, troth update 명령으로 장부에 새 데이터를 반영하세요.",
    "it exists already, and a book is never overwritten": "이미 있는 파일이며, 장부는 덮어쓰지 않습니다",
    "Choose another name, or bring new tables into a book with troth update.":
      "다른 이름을 선택하거나, troth update 명령으로 장부에 새 데이터를 반영하세요.",
    "its folder does not exist": "폴더가 없습니다",
    "Make it.": "폴더를 만드세요.",
    "its log has been cut short": "로그가 중간에 잘렸습니다",
    "it has no format version": "형식 버전이 없습니다",
    "an order's answer is missing": "주문의 납기 회신이 빠져 있습니다",
    "an order is missing from its own history": "주문 이력에 해당 주문이 빠져 있습니다",
    "decision {n} is missing from its log": "로그에 {n}번 기록이 없습니다",
    "decision {n} skips an order": "{n}번 기록이 주문 하나를 건너뜁니다",
    "decision {n} has been archived": "{n}번 기록은 보관 파일로 옮겨졌습니다",
    "decision {n} does not match its checksum": "{n}번 기록의 체크섬이 맞지 않습니다",
    "snapshot {n} does not match its checksum": "{n}번 스냅숏의 체크섬이 맞지 않습니다",
    "a line of the kind {quoted} can't be read": "{quoted} 유형의 줄을 읽을 수 없습니다",
    "the book's plan holds a move that its tables do not allow":
      "장부의 계획에 현재 데이터로는 할 수 없는 작업이 있습니다",
  },
  state: {
    held: "가예약",
    promised: "확약",
    shipped: "출하 완료",
    cancelled: "취소",
    expired: "만료",
    refused: "거절",
  },
  action: {
    amended: "변경",
    confirmed: "확정",
    cancelled: "취소",
    shipped: "출하",
  },
  changes: {
    "{change}": "{change}",
    "{change}; {changes}": "{change}, {changes}",
  },
  change: {
    "site from {site} to {site2}": "거점 {site} → {site2}",
    "item from {item} to {item2}": "품목 {item} → {item2}",
    "quantity from {n} to {n2}": "수량 {n} → {n2}",
    "due from {date} to {date2}": "요청 납기 {date} → {date2}",
    "{term} from {termValue} to {termValue2}": "{term} {termValue} → {termValue2}",
  },
  term: {
    partial: "분할 납품",
    priority: "우선순위",
    use_safety_stock: "안전재고 사용",
    "{word}": "{word}",
  },
  termValue: {
    "{n}": "{n}",
    yes: "예",
    no: "아니요",
    blank: "없음",
  },
  bookDamage: {
    "{message}": "{message}",
    "{foreign}": "{foreign}",
  },
};
