// Bringing new tables into a book.
import type { Catalogue } from "../pattern";

export const updates: Catalogue = {
  whole: {
    // What is given.
    "the length of a period can't change": "기간의 길이는 바꿀 수 없습니다",
    "Keep it, or make a new book.": "그대로 두거나 새 장부를 만드세요.",
    "start is missing, or before the book's, {iso}": "start 설정이 없거나 장부의 시작일({iso})보다 앞섭니다",
    "Give that date or a later one.": "그 날짜나 이후 날짜를 입력하세요.",
    "start must move on by whole periods from {iso}, and by less than 50 years":
      "start 설정은 {iso}부터 기간 단위로, 50년 미만까지만 옮길 수 있습니다",
    "With weeks, keep to the same weekday.": "주 단위라면 같은 요일로 맞추세요.",
    "this whole extract has no {word}, so the book's {word2} are dropped":
      "전체 추출 데이터에 {word} 표가 없어 장부의 {word2} 표를 비웁니다",
    "Include the table to keep them.": "유지하려면 그 표를 포함하세요.",
    "it is empty, as after an export that failed": "비어 있습니다. 내보내기가 실패했을 수 있습니다",
    "Export it again.": "다시 내보내세요.",
    "For a table without rows, give its header alone, or [] in JSON.":
      "행이 없는 표는 머리글만 넣고, JSON이라면 []로 보내세요.",
    "there are no tables to update from": "갱신에 쓸 표가 없습니다",
    "Give at least one, such as receipts.csv.": "receipts.csv 같은 표를 하나 이상 보내세요.",
    "a later start, or a recount, needs the whole stock table":
      "시작일을 옮기거나 재실사를 반영하려면 stock 표 전체가 필요합니다",
    "a list of shipments needs a new stock count": "출하 목록은 새 재고 실사와 함께 보내야 합니다",
    "Between counts, record each with troth ship.": "실사 사이의 출하는 troth ship 명령으로 하나씩 기록하세요.",
    "the book has no order {quoted}, so its shipment is passed over":
      "장부에 {quoted} 주문이 없어 해당 출하를 건너뜁니다",
    "Give the id that the order has in the book.": "장부에 있는 주문 번호를 입력하세요.",
    "order {quoted} is not promised, so its shipment is passed over":
      "{quoted} 주문은 확약 상태가 아니어서 해당 출하를 건너뜁니다",
    "Confirm a hold first.": "임시 예약이라면 먼저 확정하세요.",
    "A closed order takes no more shipments.": "종결된 주문에는 출하를 기록할 수 없습니다.",
    "Only that much is recorded.": "그 수량만 기록합니다.",
    "Give stock as it was counted, and do not merge.": "실사한 그대로의 stock 표를 병합하지 말고 보내세요.",
    "as-planned means nothing without a new stock count": "새 재고 실사 없이는 as-planned 옵션이 의미가 없습니다",
    "Give a later start, or ask for a recount.": "시작일을 뒤로 옮기거나 재실사를 지정하세요.",
    "it gives no safety stock, so the book keeps none, and new orders can take it":
      "안전재고 값이 없어 장부의 안전재고가 사라지고, 새 주문이 그 물량을 쓸 수 있게 됩니다",
    "To keep it, give the column safety_stock with each count.": "유지하려면 실사 때마다 safety_stock 열을 포함하세요.",
    "rows can't be merged without their ids": "주문 번호가 없는 행은 병합할 수 없습니다",
    "Give each row one.": "행마다 주문 번호를 입력하세요.",
    "this removes {n} of the book's {n2} rows, which loosens promises: later quotes will count on capacity that they ruled out":
      "장부의 {n2}개 행 중 {n}개가 삭제되어 제약이 느슨해집니다. 이후의 납기 회신은 그 행들이 막고 있던 능력까지 쓸 수 있다고 봅니다",
    "To change some rows and keep the rest, merge.": "일부 행만 바꾸고 나머지를 유지하려면 병합하세요.",

    // Orders.
    "order {quoted} {orderFate}, so its row is passed over": "{quoted} 주문은 {orderFate} 해당 행을 건너뜁니다",
    "If the order is still owed, void its shipment.": "아직 납품하지 않은 주문이라면 출하를 취소하세요.",
    "If the row is a new order, give it an id of its own.": "새 주문이라면 다른 주문 번호를 쓰세요.",
    "order {quoted} is not for whole units": "{quoted} 주문의 수량이 정수가 아닙니다",
    "Keep the setting quantities fractional.": "quantities 설정을 fractional로 유지하세요.",
    "order {quoted} gets {n} {item} early, on {date}":
      "{quoted} 주문의 {item} {n}개가 예정보다 이른 {date}에 도착합니다",
    "{n} {item} reach {site} on {date} for no open order, and are stranded":
      "{item} {n}개가 {date}에 {site}에 도착하지만 받을 미납 주문이 없어 남게 됩니다",
    "{message}; so with {n} more": "{message} (같은 경우 {n}건 더 있음)",
    "A customer holds no stock.": "고객 거점은 재고를 보유하지 않습니다.",
    "Call the goods back, or tell the customer.": "물량을 회수하거나 고객에게 알리세요.",
    "supply does not cover {n} of the {n2} in order {quoted}": "{quoted} 주문의 {n2}개 중 {n}개는 공급이 부족합니다",
    "{message}, nor all of {n} more": "{message}. 그 밖의 주문 {n}건도 전량을 채우지 못합니다",
    "That stays unplanned, and is tried again at each update.":
      "그 수량은 납기 미정으로 두고, 갱신할 때마다 다시 계획합니다.",
    "the time limit was reached, so a promise may have slipped that a longer search would keep":
      "제한 시간에 도달했습니다. 더 오래 탐색하면 지킬 수 있는 확약이 지연되었을 수 있습니다",
    "Run troth improve.": "troth improve 명령을 실행하세요.",

    // Supply, and moves that are firm or under way.
    "no plan was found for the new tables: {message}": "새 데이터로는 계획을 찾지 못했습니다: {message}",
    "Raise the limit, or correct the stock and receipts.": "한도를 올리거나 재고와 입고 예정을 고치세요.",
    "The book is unchanged.": "장부는 바뀌지 않았습니다.",
    "the start of {quoted} has passed, so it starts as soon as it can":
      "{quoted} 작업의 시작 시각이 지나 가능한 가장 빠른 때에 시작합니다",
    "List an order that has started among the receipts.": "이미 착수한 작업 지시는 입고 예정에 넣으세요.",
    "the start of {quoted} is not one that its calendar allows, so it starts at the next that is":
      "{quoted} 작업의 시작 시각이 달력에 맞지 않아 그다음 가능한 때에 시작합니다",
    "Give it that start in the ERP, or change the calendar.": "ERP에서 시작 시각을 그에 맞추거나 달력을 바꾸세요.",
    "{message}; so do {n} more": "{message} (같은 경우 {n}건 더 있음)",
    "{n} of the rows look like moves that the plan has under way, and count once":
      "{n}개 행은 계획에서 진행 중인 작업과 같아 보여 한 번만 반영합니다",
    "If they are other goods, send them with a new count.": "별개의 물량이라면 새 재고 실사와 함께 보내세요.",
    "the tables can't carry out the released order {someOrders}, whose output is not counted on":
      "현재 데이터로는 실행할 수 없어 산출량을 반영하지 않는 작업 지시가 있습니다: {someOrders}",
    "See that its operation exists, its inputs come in time, and it finishes inside the horizon.":
      "해당 생산이나 운송 구간이 있는지, 자재가 제때 들어오는지, 계획 기간 안에 끝나는지 확인하세요.",
    "troth moves --status blocked lists them.": "troth moves --status blocked 명령으로 목록을 볼 수 있습니다.",
    "firm moves overload {overloads}; they stand, and leave no room":
      "확정된 작업이 능력을 초과합니다: {overloads}. 작업은 그대로 유지되며 남는 여유는 없습니다",
    "Add capacity, or give them other starts.": "능력을 늘리거나 시작 시각을 바꾸세요.",
    "a released lot of {n} {item} on {date} is not a size that {operation} allows; it stands":
      "{date}에 지시된 {item} {n}개 로트는 {operation}의 로트 규칙에 맞지 않지만 그대로 유지합니다",
    "a released lot of {n} {item} on {date} is not a size that {operation} allows, and {n2} more; it stands":
      "{date}에 지시된 {item} {n}개 로트는 {operation}의 로트 규칙에 맞지 않지만 그대로 유지합니다 (같은 경우 {n2}건 더 있음)",
    "Change its quantity, or min_lot and lot_multiple.": "수량을 바꾸거나 min_lot, lot_multiple 값을 바꾸세요.",
    "the new tables do not allow {n} of the moves that had started, which are taken as not made":
      "이미 착수한 작업 중 {n}건은 새 데이터로는 할 수 없어 실행하지 않은 것으로 봅니다",
    "If they were made, give a later start or a recount, with what is on its way as receipts.":
      "실제로 실행했다면 시작일을 뒤로 옮기거나 재실사를 반영하고, 진행 중인 물량은 입고 예정으로 넣으세요.",
    "the safety stock of {item} at {site} is {n} short": "{site}의 {item} 안전재고가 {n}개 부족합니다",
    "the safety stock of {item} at {site} is {n} short until {date}":
      "{site}의 {item} 안전재고가 {date}까지 {n}개 부족합니다",
    "{message}; {n} more are short": "{message}. 그 밖에 {n}건도 부족합니다",
    "It is rebuilt as early as supply allows, after the orders that are promised.":
      "확약한 주문을 먼저 채운 뒤 공급이 되는 대로 보충합니다.",

    // Edits of single rows.
    "there is no table {quoted} whose rows can be edited": "행을 수정할 수 있는 표 중에 {quoted} 표는 없습니다",
    "Orders and released moves have routes of their own.": "주문과 작업 지시는 각각의 전용 경로에서 변경하세요.",
    "this column is unknown": "알 수 없는 열입니다",
    "somebody has changed or removed the row {quoted}": "다른 사용자가 {quoted} 행을 바꾸었거나 삭제했습니다",
    "Load the table again, and repeat the edit.": "표를 다시 불러온 뒤 다시 수정하세요.",
    "the row has nothing that can be read": "이 행에는 읽을 수 있는 값이 없습니다",
    "Fill it in, or remove it.": "값을 입력하거나 행을 삭제하세요.",
    "there are no rows to edit": "수정할 행이 없습니다",
    "Give a table, with rows to remove or to add.": "표와 함께 삭제하거나 추가할 행을 지정하세요.",
    "the edits are not laid out as tables of rows": "수정 내용이 표별 행 목록 형식이 아닙니다",
    'Send them like {"stock": {"remove": [{"site": "Lyon", ...}], "add": [...]}}.':
      '{"stock": {"remove": [{"site": "Lyon", ...}], "add": [...]}} 형태로 보내세요.',
    "A table's edits are remove and add.": "표의 수정 항목은 remove와 add뿐입니다.",
  },
  orderFate: {
    "is closed, and has been archived": "종결되어 보관 파일로 옮겨졌으므로",
    "is {state} in the book": "장부에서 {state} 상태이므로",
    "is on its way, to another site or as another item": "다른 거점이나 다른 품목으로 이미 운송 중이므로",
    "has been shipped in part, to another site or as another item": "다른 거점이나 다른 품목으로 일부 출하되었으므로",
  },
  someOrders: {
    "{quoted}": "{quoted}",
    "{quoted}, and {n} more": "{quoted} 외 {n}건",
  },
  overloads: {
    "{overload}": "{overload}",
    "{overload}, and {n} more": "{overload} 외 {n}건",
  },
  overload: {
    "{limit} on {date}": "{date} {limit}",
    "{resource} at {site} in the shift from {date}": "{date}에 시작하는 근무조의 {site} {resource}",
  },
};
