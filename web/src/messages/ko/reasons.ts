// Why an order is late, split or refused, and why a promise slips.
import type { Catalogue } from "../pattern";

export const reasons: Catalogue = {
  whole: {
    // Limits and stock.
    "{limit} is used up for {stretch}.": "{limit}가 {stretch} 모두 찼습니다.",
    "{limit} is zero for {stretch}.": "{limit}가 {stretch} 0입니다.",
    "{limit} is used up for {stretch}, and has no room early enough {onDate}.":
      "{limit}가 {stretch} 모두 찼고, {onDate}에도 제때 쓸 여유가 없습니다.",
    "{limit} is zero for {stretch}, and has no room early enough {onDate}.":
      "{limit}가 {stretch} 0이고, {onDate}에도 제때 쓸 여유가 없습니다.",
    "{limit} has no room early enough {onDate}.": "{limit}는 {onDate}에 제때 쓸 여유가 없습니다.",
    "{site} has no free {item} in stock.": "{site}에 {item} 가용 재고가 없습니다.",
    "{site} has no more free {item} in stock.": "{site}에 {item} 가용 재고가 더 없습니다.",
    "{site} has no free {item} in stock until {receipt}.": "{receipt} 전까지 {site}에 {item} 가용 재고가 없습니다.",
    "{site} has no more free {item} in stock until {receipt}.":
      "{receipt} 전까지 {site}에 {item} 가용 재고가 더 없습니다.",
    "{site} keeps {n} {item} as safety stock.": "{site}의 {item} {n}개는 안전재고로 남겨 둡니다.",
    "{site} has no more {item} in time to make {item2} by {date}.":
      "{site}에서 {date}까지 {item2} 생산을 마치기에는 {item} 부품이 부족합니다.",
    "{site} needs {item} to make {item2}, and nothing brings it there.":
      "{site}에서 {item2} 생산에 필요한 {item} 부품을 공급받을 경로가 없습니다.",
    "No stock, receipt, production or lane brings {item} to {site}.":
      "{site}에 {item} 품목을 공급할 재고, 입고 예정, 생산, 운송 구간이 없습니다.",
    "{site} can't be opened, as max_open_{name} is reached.":
      "max_open_{name} 상한에 도달하여 {site} 거점은 열 수 없습니다.",

    // Lead times, calendars, machines and lots.
    "{step} {stepTime}, so {site} can't have it that way before {date}.":
      "{step}은 {stepTime}. 이 경로로는 {date} 전에 {site}에 공급할 수 없습니다.",
    "{step} {stepTime}, so {site} can't have it that way inside the horizon.":
      "{step}은 {stepTime}. 이 경로로는 계획 기간 안에 {site}에 공급할 수 없습니다.",
    "{site} has closed for {date}.": "{site}의 {date} 업무는 이미 마감되었습니다.",
    "{site} is closed on {date}.": "{site} 거점은 {date}에 휴무입니다.",
    "No shipment from {site} can arrive at {site2} on {date}, and the order may not come earlier.":
      "{site}에서 출발해 {date}에 {site2}에 도착하는 운송편이 없고, 이 주문은 조기 납품이 허용되지 않습니다.",
    "{resource} at {site} has no later shift with room for {item}.":
      "{site}의 {resource}에는 이후 {item} 생산을 넣을 여유가 있는 근무조가 없습니다.",
    "{resource} at {site} is full until {shift}.": "{site}의 {resource}에는 {shift} 전까지 여유가 없습니다.",
    "A lot of {lotOf} is a multiple of {n}, and {lotLack}.": "{lotOf} 로트는 {n}개 단위인데, {lotLack}.",
    "A lot of {lotOf} is at least {n}, and {lotLack}.": "{lotOf} 로트는 최소 {n}개인데, {lotLack}.",
    "{operation} is no longer valid.": "{operation}은 유효 기간이 지났습니다.",
    "{operation} is not valid until {date}.": "{operation}은 {date}부터 유효합니다.",
    "No later {vehicle} from {site} to {site2} leaves inside the horizon.":
      "{site} → {site2} 구간에는 계획 기간 안에 더 출발하는 {vehicle}이 없습니다.",
    "The next {vehicle} from {site} to {site2} leaves on {date} at {clock}.":
      "{site} → {site2} 구간의 다음 {vehicle}은 {date} {clock}에 출발합니다.",

    // The order itself, and the search.
    "It must come in the same period as another line of its group.":
      "같은 묶음의 다른 품목과 같은 기간에 납품해야 합니다.",
    "The lines of its group can't all be delivered, and they are accepted all or none.":
      "묶음 주문은 전체를 한꺼번에 접수해야 하는데, 납품할 수 없는 품목이 있습니다.",
    "Another line is on its way already.": "같은 묶음의 다른 품목이 이미 운송 중입니다.",
    "The search reached its limit of work or time, so a better answer may exist.":
      "탐색이 계산량 또는 시간 한도에 도달하여 더 나은 답이 있을 수 있습니다.",
    "No way was found to bring more in time that fits the limits and components which its steps share.":
      "여러 단계가 함께 쓰는 한도와 부품 안에서 납기까지 더 공급할 방법을 찾지 못했습니다.",
    "No plan that keeps the promises brings more in time.":
      "기존 확약을 지키면서 납기까지 더 공급할 수 있는 계획이 없습니다.",
    "It was due {date}, before the start.": "요청 납기가 계획 시작 전인 {date}입니다.",
    "It was overdue already, and comes as soon as can be.":
      "이미 납기가 지난 주문이어서 가능한 가장 빠른 날에 납품합니다.",
    "All of it could come on time, but the objective or method asked for chose otherwise.":
      "전량 납기를 맞출 수 있지만, 지정한 목표나 해법에 따라 다른 일정을 택했습니다.",
    "It is due after the horizon, and gets a date when the horizon reaches it.":
      "요청 납기가 계획 기간 이후입니다. 계획 기간에 들어오면 납기가 정해집니다.",
    "The least-cost plan for the rows of demand does not deliver it by then.":
      "수요 표의 최소 비용 계획에서는 그때까지 납품하지 않습니다.",

    // Slips, and other changes to a promise.
    "The supply planned for {date} is no longer there.": "{date} 납품분으로 계획했던 물량이 없어졌습니다.",
    "It gives way to other orders, which are at least as important.":
      "우선순위가 같거나 더 높은 다른 주문에 물량을 양보했습니다.",
    "The new tables lack its site or its item.": "새 데이터에 이 주문의 거점 또는 품목이 없습니다.",
    "No shipment was recorded by {date}.": "{date}까지 출하가 등록되지 않았습니다.",
    "The new tables end before {date}.": "새 데이터의 계획 기간이 {date} 전에 끝납니다.",
    "Its goods are on their way, and now come on {date}.": "물량이 운송 중이며, 이제 {date}에 도착합니다.",
    "It is no longer a row of demand.": "수요 표에서 빠졌습니다.",
    "Its row of demand has changed.": "수요 표의 해당 행이 바뀌었습니다.",
    "{n} taken as shipped, as planned.": "{n}개를 계획대로 출하한 것으로 처리했습니다.",
    "Its goods have left for {taker}.": "배정된 물량이 {taker}되었습니다.",
    "Supply now covers more of it.": "공급할 수 있는 수량이 늘었습니다.",
    "Its supply is no longer there in time.": "배정된 물량을 더는 제때 확보할 수 없습니다.",
  },
  stretch: {
    "{date}": "{date}에",
    "{date} to {date2}": "{date}부터 {date2}까지",
    "periods {n} to {n2}": "{n}기부터 {n2}기까지",
    "{n} periods, to {date}": "{date}까지 {n}개 기간 동안",
  },
  onDate: {
    "on {date}": "{date}",
    "in {date}": "{date}",
  },
  receipt: {
    "a receipt at the end of {date}": "{date} 마감 시점의 입고",
    "a receipt on {date}": "{date} 입고",
  },
  step: {
    "{operation}": "{operation}",
    "Shipping {item} from {site} to {site2}": "{site} → {site2} 구간의 {item} 운송",
    "Shipping {item} from {site} to {site2} by {mode}": "{site} → {site2}({mode}) 구간의 {item} 운송",
  },
  stepTime: {
    "takes {duration}": "{duration}이 걸립니다",
    "and the steps after it take {duration}": "후속 단계까지 합쳐 {duration}이 걸립니다",
    "can't start inside the horizon": "계획 기간 안에 시작할 수 없습니다",
    "can't be finished inside the horizon": "계획 기간 안에 끝낼 수 없습니다",
    "can start on {date} and be done on {date2} at the earliest": "아무리 빨라도 {date}에 시작해 {date2}에 끝납니다",
  },
  shift: {
    "{date}": "{date}",
    "{weekday}'s shift ({day}, {clock})": "{day}({weekday}) 근무조({clock} 시작)",
    "{weekday}'s early shift ({day}, {clock})": "{day}({weekday}) 오전조({clock} 시작)",
    "{weekday}'s late shift ({day}, {clock})": "{day}({weekday}) 오후조({clock} 시작)",
    "{weekday}'s night shift ({day}, {clock})": "{day}({weekday}) 야간조({clock} 시작)",
  },
  lotOf: {
    "{item}": "{item}",
    "{item} from {site} to {site2}": "{site} → {site2} 구간의 {item}",
  },
  lotLack: {
    "{capacity} has room for {n}": "{capacity}의 여유는 {n}개분뿐입니다",
    "{site} can't keep what is over": "남는 수량을 {site}에 보관할 수 없습니다",
    "there are only {n} to send": "보낼 수 있는 수량은 {n}개뿐입니다",
    "there is {item} for {n}": "{item} 부품은 {n}개분뿐입니다",
  },
  capacity: {
    "{limit}": "{limit}",
    "{resource}": "{resource}",
  },
  vehicle: {
    truck: "트럭",
    "{mode} shipment": "{mode} 운송편",
  },
  taker: {
    "order {order}": "{order} 주문으로 출하",
    "work that has started": "이미 착수한 작업에 투입",
  },
};
