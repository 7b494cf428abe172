// The rules that a plan or a book breaks, as the checker and the audit tell them.
import type { Catalogue } from "../pattern";

export const checks: Catalogue = {
  whole: {
    // Deliveries.
    "order {order} {orderFault}": "{order} 주문{orderFault}",
    "the plan delivers to {order}, which is not an order": "존재하지 않는 주문({order})에 대한 납품이 계획에 있습니다",

    // Moves.
    "the tables have no way to {move}": "현재 데이터로는 할 수 없는 작업입니다: {move}",
    "a move names a site or an item that the chain does not have": "공급망에 없는 거점이나 품목의 작업이 있습니다",
    "{move}: {moveFault}": "{move}: {moveFault}",
    "{limit} allows {n} by {date}, but the plan starts {n2}": "{limit}는 {date}까지 {n}인데 계획은 {n2}만큼 착수합니다",
    "{limit} allows {n} in {date}, but the plan starts {n2}": "{limit}는 {date}에 {n}인데 계획은 {n2}만큼 착수합니다",
    "max_open_{name} is {n}, but the plan opens {n2}": "max_open_{name} 설정은 {n}인데 계획은 {n2}곳을 운영합니다",
    "{resource} at {site} gives {n} minutes in the shift from {date}, but the plan takes {n2}":
      "{date}에 시작하는 근무조에서 {site}의 {resource} 가용 시간은 {n}분인데 계획은 {n2}분을 씁니다",

    // Stock.
    "stock of {item} at {site} is {n} at {date} (minute {n2})":
      "{date}({n2}분 시점)에 {site}의 {item} 재고가 {n}개입니다",
    "{site} is a customer, but holds {n} {item} at the end of {date}":
      "{site} 거점은 고객인데 {date} 마감 시점에 {item} 재고가 {n}개 있습니다",
    "the plan takes the safety stock of {item} at {site}, at {date}":
      "계획이 {date}에 {site}의 {item} 안전재고를 씁니다",
    "{limit} allows {n} at the end of {date}, but the plan holds {n2}":
      "{limit}는 {date} 마감 시점에 {n}인데 계획의 재고는 {n2}입니다",

    // The book's audit.
    "the snapshot does not agree with the log": "스냅숏이 로그와 일치하지 않습니다",
    "decision {n} changes a move that had started": "{n}번 기록이 이미 착수한 작업을 바꿉니다",
    "decision {n} changes a move that was frozen": "{n}번 기록이 동결된 작업을 바꿉니다",
    "decision {n} changes a move that was firm": "{n}번 기록이 확정된 작업을 바꿉니다",
    "move {name} counts as a receipt too": "{name} 작업이 입고 예정으로도 계산됩니다",
    "move {name} is firm, but is not in the plan": "{name} 작업은 확정되었는데 계획에 없습니다",
    "{n} {item} at {site} have been shipped, and are also promised by {date}":
      "{site}의 {item} {n}개가 이미 출하되었는데 {date} 납기로도 확약되어 있습니다",

    // Faults in Troth itself.
    "the checker rejects the plan: {message}": "계획이 검증을 통과하지 못했습니다: {message}",
    "the checker rejects the book's plan: {message}": "장부의 계획이 검증을 통과하지 못했습니다: {message}",
    "the checker rejects the plan of a batch": "일괄 처리 계획이 검증을 통과하지 못했습니다",
    "the checker rejects the plan that rebuilds safety stock": "안전재고 보충 계획이 검증을 통과하지 못했습니다",
    "a started move is not an operation of the chain": "착수한 작업이 공급망의 생산이나 운송에 해당하지 않습니다",
    "the method table lacks the parameter {word}": "해법 목록에 {word} 매개변수가 없습니다",
    "no such table: {word}": "그런 표가 없습니다: {word}",
    "an invariant is broken at {foreign}": "내부 오류가 발생했습니다: {foreign}",
  },
  // Each goes on from "주문", so it starts with a particle.
  orderFault: {
    "is delivered in {date}, outside its window": "이 납품 허용 기간 밖인 {date}에 납품됩니다",
    "is delivered in {date}, when {site} is closed": "이 {site} 휴무일인 {date}에 납품됩니다",
    "is delivered in period {n}, outside the horizon": "이 계획 기간 밖인 {n}기에 납품됩니다",
    "is for {n}, but the plan delivers {n2}": "은 {n}개인데 계획은 {n2}개를 납품합니다",
    "has partial = no, but is not delivered all at once": "은 partial = no인데 일괄 납품되지 않습니다",
    "has partial = no, but does not come with the rest of group {name}":
      "은 partial = no인데 {name} 묶음의 나머지와 함께 납품되지 않습니다",
    "was promised {n} by {date}, but the plan {brings}": "은 {date}까지 {n}개를 확약했는데 계획은 {brings}",
    "gets {n}, which is negative or not whole": "의 납품 수량 {n}이 음수이거나 정수가 아닙니다",
    "stands in the book twice": "이 장부에 두 번 있습니다",
    "is open, but is not promised what is left of it": "은 미결인데 잔량이 확약되어 있지 않습니다",
    "is closed, but still holds supply": "은 종결되었는데 아직 물량이 배정되어 있습니다",
    "is closed as shipped, but is not": "은 출하 완료로 종결되었는데 출하되지 않은 수량이 있습니다",
    "locks more than has gone": "이 실제로 나간 수량보다 많은 물량을 묶어 두고 있습니다",
    "has shipments that do not add up to what it has shipped": "의 출하 내역 합계가 출하 수량과 다릅니다",
    "has shipped units that the plan can still give to another":
      "으로 출하한 물량을 계획이 다른 주문에 또 배정할 수 있습니다",
    "is not delivered what it is promised": "에 확약한 만큼 납품되지 않습니다",
  },
  move: {
    "make {n} {item} at {site} (minute {n2})": "{site}의 {item} {n}개 생산({n2}분 시점)",
    "ship {n} {item} from {site} to {site2} (minute {n2})": "{site} → {site2} 구간의 {item} {n}개 운송({n2}분 시점)",
  },
  moveFault: {
    "the quantity is negative or not whole": "수량이 음수이거나 정수가 아닙니다",
    "the quantity is too large to count": "수량이 너무 커서 계산할 수 없습니다",
    "it must start after minute 0 and finish by minute {n}": "0분 시점 이후에 시작해 {n}분 시점까지 끝나야 합니다",
    "the lane is closed at {date}": "{date}에는 운송 구간을 운영하지 않습니다",
    "{site} is closed at {date}": "{date}에는 {site} 거점을 운영하지 않습니다",
    "it is not valid in {date}": "{date}에는 유효하지 않습니다",
    "it takes resources, so it must start as a shift opens, and have shifts to finish in":
      "설비·인력을 쓰는 작업은 근무조가 시작할 때 착수해야 하고, 끝낼 근무조가 있어야 합니다",
    "under {word} lead times it must start at a period's end":
      "{word} 리드타임 규칙에서는 기간의 마감 시점에 시작해야 합니다",
    "a lot must be at least {n}": "로트는 최소 {n}개여야 합니다",
    "a lot must be a multiple of {n}": "로트는 {n}개 단위여야 합니다",
  },
  brings: {
    "brings {n}": "{n}개를 납품합니다",
    "brings it sooner, with partial = no": "partial = no임에도 그보다 일찍 납품합니다",
  },
};
