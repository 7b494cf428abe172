// Rows that can be read, but are wrong or doubtful in their table.
import type { Catalogue } from "../pattern";

export const tables: Catalogue = {
  whole: {
    // Names, repeated rows and settings.
    "{quoted} and {quoted2} are read as two {nouns}": "{quoted}, {quoted2} 두 이름을 서로 다른 {nouns}으로 읽습니다",
    "Spell them alike if they are one.": "같은 것이라면 표기를 통일하세요.",
    "Spell them alike.": "표기를 통일하세요.",
    "Give its days and hours in the table calendars, or leave the cell blank for always open.":
      "calendars 표에 근무일과 시간을 입력하세요. 상시 운영이면 셀을 비워 두세요.",
    "no site is given, and the tables have several": "거점이 여러 곳인데 어느 거점인지 적혀 있지 않습니다",
    "Fill it in, or set column.TABLE.site to the title of its column.":
      "거점을 입력하거나 column.TABLE.site 설정에 해당 열 제목을 지정하세요.",
    "{quoted} is a kind of its own, which may hold stock":
      "{quoted} 값은 재고를 보유할 수 있는 별도의 거점 유형으로 봅니다",
    'Did you mean "customer"?': '혹시 "customer"인가요?',
    "row {n} has the same {key}": "{n}행과 {key}이 같습니다",
    "Remove one of the two rows, or merge them.": "두 행 중 하나를 삭제하거나 하나로 합치세요.",
    "unknown setting {quoted}": "알 수 없는 설정입니다: {quoted}",
    "Write column.TABLE.COLUMN, column.COLUMN or table.TABLE, with Troth's own names; the value is your title.":
      "column.TABLE.COLUMN, column.COLUMN 또는 table.TABLE 형식에 Troth의 표·열 이름을 쓰고, 값에는 파일에 있는 제목을 쓰세요.",
    "Remove it; docs/tables.md lists the settings.": "삭제하세요. 설정 목록은 docs/tables.md에 있습니다.",
    "the setting periods is missing": "periods 설정이 없습니다",
    "Give the horizon's length in a row like periods,30 under the header setting,value.":
      "setting,value 머리글 아래에 periods,30 같은 행으로 계획 기간의 길이를 입력하세요.",
    "{word} lead times can promise what no real schedule delivers":
      "{word} 리드타임 규칙에서는 실제 일정으로 지킬 수 없는 납기가 나올 수 있습니다",
    "Use exact lead times for promises that must hold.": "꼭 지켜야 하는 확약에는 exact 리드타임 규칙을 쓰세요.",
    "max_open_{name} does nothing, as no site has the kind {name2}":
      "유형이 {name2}인 거점이 없어 max_open_{name} 설정은 효과가 없습니다",
    "Check the kinds in the sites table.": "sites 표의 거점 유형을 확인하세요.",

    // Calendars.
    "the row has both hours and a time at which it opens or closes":
      "한 행에 hours 값과 시작·종료 시각이 함께 있습니다",
    "Leave one or the other blank.": "한쪽은 비워 두세요.",
    "Give the time at which the shift opens.": "근무조 시작 시각을 입력하세요.",
    "row {n} has other hours for one of these days; the row with fewer days wins":
      "{n}행과 겹치는 날의 근무 시간이 서로 다릅니다. 날수가 적은 행을 적용합니다",
    "To have the shifts of both, list them in one cell.": "두 행의 근무조를 모두 쓰려면 한 셀에 나열하세요.",
    "row {n} gives one of these days other hours": "{n}행과 겹치는 날의 근무 시간이 서로 다릅니다",
    "a day has more than {n} shifts": "하루 근무조가 {n}개를 넘습니다",
    "Join some of them.": "일부를 합치세요.",
    "calendars need the setting start": "달력을 쓰려면 start 설정이 필요합니다",
    "Set start to the date on which period 1 begins.": "start 설정에 1기가 시작하는 날짜를 지정하세요.",
    "Set start to the date of period 1.": "start 설정에 1기의 날짜를 지정하세요.",
    "the calendars have more than the {n} shifts in all that Troth holds":
      "달력의 근무조 합계가 Troth의 한도인 {n}개를 넘습니다",
    "Share calendars between sites, shorten ranges of dates, or use fewer periods.":
      "거점끼리 달력을 같이 쓰거나, 날짜 범위 또는 기간 수를 줄이세요.",
    "{word} need exact lead times, but lead_times is {word2}":
      "{word} 표에는 exact 리드타임 규칙이 필요한데 lead_times 설정이 {word2}입니다",
    "Set lead_times to exact.": "lead_times 설정을 exact로 지정하세요.",
    "the calendar {quoted} is never open in {horizon}":
      "{quoted} 달력에는 계획 기간({horizon}) 중 근무 시간이 없습니다",
    "A day without a row is closed, so add its working days, like Mon-Fri with 08:00-17:00.":
      "행이 없는 날은 휴무입니다. Mon-Fri, 08:00-17:00처럼 근무일을 추가하세요.",

    // Units.
    "Give how many of the item's own unit this one is.": "이 단위가 품목의 기본 단위로 몇 개인지 입력하세요.",
    "{quoted} is counted in {quoted2}, not {quoted3}, so {unitEffect}":
      "{quoted} 품목은 {quoted3} 단위가 아닌 {quoted2} 단위로 관리하므로 {unitEffect}",
    "Give the factor in the table units (item, unit, factor).":
      "units 표(item, unit, factor)에 환산 계수를 입력하세요.",
    "no table says what {quoted} is counted in, so one {quoted2} counts as one":
      "{quoted} 품목의 기본 단위가 어느 표에도 없어 {quoted2} 하나를 한 개로 계산합니다",
    "Give the item's unit in items or stock, or a factor in the table units.":
      "items 또는 stock 표에 품목의 단위를 입력하거나, units 표에 환산 계수를 입력하세요.",
    "it is too large in the item's own unit": "품목의 기본 단위로 환산하면 값이 너무 큽니다",
    "Check the factor in the table units.": "units 표의 환산 계수를 확인하세요.",
    "{quoted} is not the item's unit, and can't be converted":
      "{quoted} 단위는 품목의 기본 단위가 아니며 환산할 수 없습니다",
    "Count it in a larger unit.": "더 큰 단위를 쓰세요.",

    // Stock, receipts and released orders.
    "without the setting start, Troth can't tell whether the lot has expired":
      "start 설정이 없어 로트의 유효 기한이 지났는지 알 수 없습니다",
    "the lot has expired, and is left out": "유효 기한이 지난 로트여서 제외합니다",
    "Correct the date if it can still be used.": "아직 쓸 수 있다면 날짜를 고치세요.",
    "the lot expires inside the horizon, but counts for all of it":
      "계획 기간 중에 유효 기한이 끝나는 로트이지만 전 기간의 재고로 계산합니다",
    "See that it is used in time.": "기한 안에 소진되도록 관리하세요.",
    "the receipt has no date, and is left out": "날짜가 없는 입고 예정이어서 제외합니다",
    "Give the date on which it will come.": "입고 예정일을 입력하세요.",
    "the receipt was due before the start, and is left out": "입고 예정일이 계획 시작 전이어서 제외합니다",
    "Give it a new date, or set overdue_receipts to the period in which such receipts come.":
      "새 입고 예정일을 입력하거나, overdue_receipts 설정에 지연된 입고가 들어올 기간을 지정하세요.",
    "it is after the horizon, so the receipt is not counted": "계획 기간 이후의 입고여서 반영하지 않습니다",
    "Raise the setting periods to count it.": "반영하려면 periods 설정을 늘리세요.",
    "the receipt was due before the start, and is counted on for {date}":
      "입고 예정일이 계획 시작 전이어서 {date}에 입고되는 것으로 봅니다",
    "The setting overdue_receipts says so.": "overdue_receipts 설정에 따른 것입니다.",
    "a customer holds no stock, so its safety stock is set aside":
      "고객 거점은 재고를 보유하지 않으므로 안전재고를 제외합니다",
    "Keep it at the site that serves the customer.": "그 고객에게 납품하는 거점에 안전재고를 두세요.",
    "another row for this item here has another safety stock, and the higher is used":
      "같은 거점·품목의 다른 행과 안전재고가 달라 큰 값을 씁니다",
    "Give the whole of it on one row, or the same on each.":
      "한 행에 전량을 입력하거나 모든 행에 같은 값을 입력하세요.",
    "the item's stock and receipts add up to more than {n}": "품목의 재고와 입고 예정의 합계가 {n}을 넘습니다",
    "another row for this item here has another holding cost, and the higher is used":
      "같은 거점·품목의 다른 행과 재고 유지비가 달라 큰 값을 씁니다",
    "Give them all the same.": "모두 같은 값으로 맞추세요.",
    "negative stock is owed, and comes out of the first supply: {n} of {quoted} at {quoted2}":
      "마이너스 재고는 가장 먼저 들어오는 물량에서 차감합니다: {quoted2}의 {quoted} {n}개",
    "negative stock is owed, and comes out of the first supply: {n} of {quoted} at {quoted2}, and {n2} more":
      "마이너스 재고는 가장 먼저 들어오는 물량에서 차감합니다: {quoted2}의 {quoted} {n}개 외 {n2}건",
    "Post what is missing, or count it again.": "빠진 입출고를 등록하거나 재고를 다시 실사하세요.",
    "{item} is cheaper to hold at {site} than its components, so making it for nobody could pay":
      "{site}에서 {item} 품목의 재고 유지비가 부품보다 낮아, 주문 없이 생산하는 편이 유리해질 수 있습니다",
    "Give it at least its components' holding cost.": "재고 유지비를 부품의 유지비 이상으로 입력하세요.",
    "{site} stores {item} for nothing while {site2} does not, so shipping it there for nobody could pay":
      "{site2} 거점과 달리 {site}에서는 {item} 재고 유지비가 없어, 주문 없이 그리로 보내는 편이 유리해질 수 있습니다",
    "Give the site a holding cost, or the kind customer.":
      "거점에 재고 유지비를 입력하거나 유형을 customer로 지정하세요.",
    "the other tables lack this name, so the released order is not counted on":
      "다른 표에 없는 이름이어서 이 작업 지시는 반영하지 않습니다",
    "Correct it, or add the row of production or lanes that it needs.":
      "이름을 고치거나 production 또는 lanes 표에 필요한 행을 추가하세요.",
    "the order names none of several {nouns}, so it is not counted on":
      "{nouns}이 여럿인데 지정하지 않아 이 작업 지시는 반영하지 않습니다",
    "there is no {noun} {quoted} for it, so the order is not counted on":
      "{quoted} {noun}이 없어 이 작업 지시는 반영하지 않습니다",
    "Name its {noun} as the table {word} does.": "{noun}을 {word} 표와 같은 이름으로 입력하세요.",

    // Bills of materials, production, resources and routings.
    "the bill of materials has a cycle: {cycle}": "자재 명세서에 순환 참조가 있습니다: {cycle}",
    "Remove one of these rows.": "이 중 한 행을 삭제하세요.",
    "Give how many units the bill makes.": "자재 명세서의 기준 수량을 입력하세요.",
    "a negative quantity is a by-product, and is not counted on": "음수 수량은 부산물로 보고 공급에 반영하지 않습니다",
    "Give it as a receipt if it is sure.": "확실한 물량이면 입고 예정으로 입력하세요.",
    "The most for one unit is {n}.": "한 개당 최대 소요량은 {n}입니다.",
    "the component's rows add up to more than {n}": "이 부품의 소요량 합계가 {n}을 넘습니다",
    "the two sites have more than {n} modes": "두 거점 사이의 운송 수단이 {n}개를 넘습니다",
    "the table has more than the {n} rows that Troth holds": "표의 행이 Troth가 다룰 수 있는 {n}개를 넘습니다",
    "Export only the rows that are in use.": "사용 중인 행만 내보내세요.",
    "the calendars name more than the {n} dates that Troth holds":
      "달력에 지정된 날짜가 Troth가 다룰 수 있는 {n}개를 넘습니다",
    "For hours without an end, give weekdays like Mon-Sun in place of a range of dates.":
      "끝나는 날이 없는 근무 시간은 날짜 범위 대신 Mon-Sun처럼 요일로 적으세요.",
    "a move works {n} shifts on {n2} resources, which is more than {n3} in all":
      "작업 하나가 자원 {n2}개에서 교대 {n}개에 걸쳐, 합계가 {n3}개를 넘습니다",
    "Give the steps items of their own, or the site fewer and longer shifts.":
      "공정마다 품목을 따로 두거나, 거점의 교대를 더 적고 길게 하세요.",
    "the recipes' lead times and dates, each with its site's shifts, come to more than {n}":
      "레시피의 리드 타임과 유효 기간마다 거점의 교대를 세면 합계가 {n}개를 넘습니다",
    "Round the lead times so that more recipes share one, or use fewer periods.":
      "더 많은 레시피가 같은 리드 타임을 쓰도록 반올림하거나, 기간 수를 줄이세요.",
    "the item has more than {n} bills": "품목의 자재 명세서가 {n}개를 넘습니다",
    "Export only those in use.": "사용 중인 것만 내보내세요.",
    "the recipe buy takes no components, so the row is set aside":
      "buy 레시피는 부품을 쓰지 않으므로 이 행은 제외합니다",
    "Give the bill and its row of production another name.":
      "자재 명세서와 production 표의 해당 행에 다른 레시피 이름을 붙이세요.",
    "Remove one of the two rows, or give each a recipe of its own.":
      "두 행 중 하나를 삭제하거나 레시피를 서로 다르게 지정하세요.",
    "row {n} of bom spells the recipe {quoted}": "bom 표 {n}행에는 레시피가 {quoted} 표기로 되어 있습니다",
    "the site has more than {n} recipes for the item": "이 거점에서 품목의 레시피가 {n}개를 넘습니다",
    "the rows stand for more than {n} named recipes": "행들을 펼치면 이름 있는 레시피가 {n}개를 넘습니다",
    "Give only those in use.": "사용 중인 것만 입력하세요.",
    "every bill of {quoted} names a recipe, and none names {quoted2}":
      "{quoted} 품목의 자재 명세서에는 모두 레시피가 지정되어 있는데 {quoted2} 레시피는 없습니다",
    "Give it rows in bom, or name a recipe that has some, such as {quoted}.":
      "bom 표에 행을 추가하거나, {quoted}처럼 자재 명세서가 있는 레시피를 지정하세요.",
    "The recipe buy takes no components.": "buy 레시피는 부품을 쓰지 않습니다.",
    "no row of production takes the bill {quoted} of {quoted2}":
      "{quoted2} 품목의 {quoted} 자재 명세서를 쓰는 행이 production 표에 없습니다",
    "no row of production takes the bill without a recipe of {quoted}":
      "{quoted} 품목의 레시피 없는 자재 명세서를 쓰는 행이 production 표에 없습니다",
    "{message} (and so with {n} more bills)": "{message} (같은 경우의 자재 명세서 {n}개 더 있음)",
    "To use it, add a row of production with that recipe.": "쓰려면 production 표에 그 레시피의 행을 추가하세요.",
    "the resources have more than the {n} shifts in all that Troth holds":
      "설비·인력의 근무조 합계가 Troth의 한도인 {n}개를 넘습니다",
    "Give like machines one row with a count, or use fewer periods.":
      "같은 설비는 한 행에 대수(count)로 입력하거나 기간 수를 줄이세요.",
    "{quoted} has no resource {quoted2}": "{quoted} 거점에 {quoted2} 설비·인력이 없습니다",
    "Add it to the table resources.": "resources 표에 추가하세요.",
    "no row of production makes {quoted} at {quoted2}":
      "{quoted2}에서 {quoted} 품목을 생산하는 행이 production 표에 없습니다",
    "every row of production names a recipe for {quoted} at {quoted2}":
      "{quoted2}의 {quoted} 품목은 production 표의 모든 행에 레시피가 지정되어 있습니다",
    "{quoted} at {quoted2} has no recipe {quoted3}": "{quoted2}의 {quoted} 품목에는 {quoted3} 레시피가 없습니다",
    "{message}, so the row does nothing": "{message}. 따라서 이 행은 효과가 없습니다",
    "Give the routing the site, item and recipe of its row of production.":
      "공정의 거점, 품목, 레시피를 production 표의 행과 맞추세요.",
    "the recipe takes more than {n} resources": "레시피가 쓰는 설비·인력이 {n}개를 넘습니다",
    "Keep those that can be a bottleneck.": "병목이 될 수 있는 설비·인력만 남기세요.",
    "no routing takes {quoted}, so it limits nothing":
      "{quoted} 설비·인력을 쓰는 공정이 없어 제약으로 작용하지 않습니다",
    "Say in the table routings what is made on it.": "이 설비·인력으로 생산하는 품목을 routings 표에 입력하세요.",
    "{operation} has no routing, and so takes no resource, while the item's other recipes do":
      "{operation}에는 공정이 없어, 같은 품목의 다른 레시피와 달리 설비·인력을 쓰지 않습니다",
    "A routing belongs only to the recipe that it names, so give this one rows of its own.":
      "공정은 지정된 레시피에만 적용됩니다. 이 레시피의 공정 행을 따로 입력하세요.",

    // Lanes and limits.
    "an earlier row gives this lane containers of {n} at {n2}":
      "앞의 행에는 이 운송 구간의 컨테이너가 용량 {n}, 비용 {n2}으로 되어 있습니다",
    "Give every row of a lane the same container.": "한 운송 구간의 모든 행에 같은 컨테이너를 입력하세요.",
    "the lane ends where it starts": "운송 구간의 출발지와 도착지가 같습니다",
    "Correct one end, or remove the row.": "한쪽을 고치거나 행을 삭제하세요.",
    "a container cost needs a container size above 0": "컨테이너 비용이 있으면 컨테이너 용량이 0보다 커야 합니다",
    "Give the size, or remove the cost.": "용량을 입력하거나 비용을 지우세요.",
    "Remove one of the two rows, or give each a mode of its own.":
      "두 행 중 하나를 삭제하거나 운송 수단을 서로 다르게 지정하세요.",
    "a weekday needs the setting start": "요일을 쓰려면 start 설정이 필요합니다",
    "a weekday is shorter than a period": "기간이 하루보다 길어 요일로 지정할 수 없습니다",
    "Give a week's date.": "해당 주의 날짜를 입력하세요.",
    "a customer holds no stock, so its store limit does nothing":
      "고객 거점은 재고를 보유하지 않으므로 보관 한도는 효과가 없습니다",
    "Remove the row, or change the site's kind.": "행을 삭제하거나 거점 유형을 바꾸세요.",
    "no such lane carries this item, so the limit does nothing":
      "이 품목을 나르는 해당 운송 구간이 없어 한도는 효과가 없습니다",
    "this item is not made at this site, so its make limit does nothing":
      "이 거점에서 생산하지 않는 품목이어서 생산 한도는 효과가 없습니다",
    "Check the item and the sites in the table lanes.": "lanes 표에서 품목과 거점을 확인하세요.",
    "Check the item and the site in the table production.": "production 표에서 품목과 거점을 확인하세요.",
    "no lane joins these two sites, so the limit does nothing":
      "두 거점을 잇는 운송 구간이 없어 한도는 효과가 없습니다",
    "Check both names, or add the lane.": "두 이름을 확인하거나 운송 구간을 추가하세요.",
    "no lane starts at this site, so its ship limit does nothing: orders placed there ignore it":
      "이 거점에서 출발하는 운송 구간이 없어 운송 한도는 효과가 없습니다. 이 거점으로 넣은 주문에는 적용되지 않습니다",
    "To limit deliveries, add a lane to a customer site, and place the orders there.":
      "납품량을 제한하려면 고객 거점으로 가는 운송 구간을 추가하고 주문을 그 거점으로 넣으세요.",
    "nothing is made at this site, so its make limit does nothing":
      "이 거점에서는 생산하는 품목이 없어 생산 한도는 효과가 없습니다",
    "Check the table production.": "production 표를 확인하세요.",
    "{site} starts with {n} in stock, above its store limit of {n2}, so the limit is raised to that":
      "{site}의 기초 재고 {n}이 보관 한도 {n2}보다 많아 한도를 그만큼 올립니다",
    "Check the limit and the stock.": "한도와 재고를 확인하세요.",
    "only a ship limit has a destination": "도착지는 운송 한도에만 지정할 수 있습니다",
    "Leave the cell blank.": "셀을 비워 두세요.",
    "it is outside the horizon": "계획 기간을 벗어납니다",
    "Correct it, or remove the row.": "값을 고치거나 행을 삭제하세요.",
    "{n} limits over {n2} periods are more than the {n3} in all that Troth holds":
      "한도 {n}개에 기간 {n2}개를 곱하면 Troth가 다룰 수 있는 {n3}개를 넘습니다",
    "Use fewer or longer periods, or limits that name no item.":
      "기간 수를 줄이거나 기간을 길게 하거나, 품목을 지정하지 않는 한도를 쓰세요.",

    // Operations that can never run.
    "{operation} can never run, as {hindrance}": "{operation}은 불가능합니다. {hindrance}",
    "{operation} can never be used, as {hindrance}": "{operation}은 쓸 수 없습니다. {hindrance}",
    "{operation} can never be used for {item}, as {hindrance}":
      "{operation}은 {item} 품목에 쓸 수 없습니다. {hindrance}",
    "Correct the dates, or remove the row if it is not needed.": "날짜를 고치거나, 필요 없는 행이면 삭제하세요.",
    "Shorten the lead time, open more days in the calendars, or raise the setting periods.":
      "리드타임을 줄이거나, 달력의 근무일 또는 periods 설정을 늘리세요.",
    "A shipment leaves while both its site and its lane are open, so give them a time in common.":
      "거점과 운송 구간이 모두 운영 중일 때만 출발할 수 있습니다. 두 달력에 겹치는 시간을 두세요.",
    "Give the site's calendar a shift, like 08:00-17:00, on a day when it can be used.":
      "거점 달력에서 이 행을 쓸 수 있는 날에 08:00-17:00 같은 근무조를 넣으세요.",
    "Making takes the bill at every site.": "생산에는 어느 거점에서든 자재 명세서의 부품이 필요합니다.",
    "To buy the item, give the row the recipe buy.": "구매 품목이라면 이 행의 레시피를 buy로 지정하세요.",
    "Add stock, a receipt, production or a lane for the component.":
      "그 부품의 재고, 입고 예정, 생산 또는 운송 구간을 추가하세요.",
    "Bring the component sooner, extend valid_to, or raise the setting periods.":
      "부품 입고를 앞당기거나, valid_to를 늦추거나, periods 설정을 늘리세요.",
    "Lower the lot, or raise the limit.": "로트 크기를 줄이거나 한도를 올리세요.",
    "Check the resource's count, and that its calendar is open in each of the site's shifts that a move works.":
      "설비·인력의 대수(count)와, 작업이 걸치는 거점의 모든 근무조에 설비·인력이 가동하는지 확인하세요.",
    "Lower the lot, or give the recipe a longer lead time, which spreads its work over more shifts.":
      "로트 크기를 줄이거나, 레시피의 리드타임을 늘려 작업을 여러 근무조에 나누세요.",
    "Give the recipe a longer lead time, which spreads its work over more shifts.":
      "레시피의 리드타임을 늘려 작업을 여러 근무조에 나누세요.",
    "the lead time {quoted} does not fit in the horizon, so this row can't be used":
      "리드타임({quoted})이 계획 기간을 넘어 이 행은 쓸 수 없습니다",
    "A bare number counts periods.": "단위 없는 숫자는 기간 수로 읽습니다.",
    "Add a unit (90m, 10h), set lead_time_unit (frePPLe writes seconds), or raise the setting periods.":
      "단위(90m, 10h)를 붙이거나, lead_time_unit 설정을 지정하거나(frePPLe는 초 단위), periods 설정을 늘리세요.",
    "it is before valid_from": "valid_from보다 앞선 날짜입니다",
    "Swap the two, or correct one.": "두 값을 맞바꾸거나 하나를 고치세요.",

    // Demand and orders.
    "no route brings {item} to {site}": "{site}까지 {item} 공급 경로가 없습니다",
    "{message}, nor the items of the others ({rows})": "{message}. 다른 행의 품목도 마찬가지입니다({rows})",
    "Add stock, a receipt, production (with its components) or a lane.":
      "재고, 입고 예정, 생산(부품 포함) 또는 운송 구간을 추가하세요.",
    "this row is cheaper to leave unmet than to serve": "이 행은 납품하는 것보다 미납으로 두는 편이 비용이 적습니다",
    "this row and {n} more are cheaper to leave unmet than to serve":
      "이 행 외 {n}개 행은 납품하는 것보다 미납으로 두는 편이 비용이 적습니다",
    "Give an unmet_cost, or a max_late, if it must be served.":
      "꼭 납품해야 한다면 unmet_cost 또는 max_late 값을 입력하세요.",
    "the row only repeats an earlier one, and is skipped": "앞의 행과 똑같은 행이어서 건너뜁니다",
    "Give it a line number of its own if it is more.": "추가 물량이라면 항목 번호를 따로 붙이세요.",
    "Remove one of the two rows, or number them in a column line.":
      "두 행 중 하나를 삭제하거나 line 열에 항목 번호를 매기세요.",
    "an earlier row has the same order, so this is its line {quoted}":
      "앞의 행과 주문 번호가 같아 그 주문의 {quoted} 항목으로 봅니다",
    "Remove a row that is only a copy.": "중복된 행이면 삭제하세요.",
    "Give the lines a group to have them accepted all or none.":
      "전부 접수하거나 전부 거절하게 하려면 묶음(group)을 지정하세요.",
    "an earlier row has the id {quoted}": "앞의 행에 이미 {quoted} 번호가 있습니다",
    "Give one of the two another.": "둘 중 하나의 번호를 바꾸세요.",
    "the quantity is rounded up to a whole number": "수량을 정수로 올림했습니다",
    "Set quantities to fractional to keep it.": "소수를 그대로 쓰려면 quantities 설정을 fractional로 지정하세요.",
    "the order was due before the start, and is still owed": "납기가 계획 시작 전인 미납 주문입니다",
    "It gets the earliest date.": "가능한 가장 빠른 납기를 배정합니다.",
    "the order has no due date, and is wanted as soon as can be": "요청 납기가 없어 최대한 빨리 납품할 주문으로 봅니다",
    "Give it one if it can wait.": "급하지 않다면 납기를 입력하세요.",
    "no table has the item {quoted}, so nothing supplies it": "{quoted} 품목이 어느 표에도 없어 공급할 수 없습니다",
    "{message} (did you mean {quoted}?)": "{message} (혹시 {quoted}인가요?)",
    "With a table items, an unknown item is an error.": "items 표가 있으면 등록되지 않은 품목은 오류로 처리합니다.",
    "{name} {quoted} is ordered, so all quantities may be fractional":
      "{name} {quoted} 주문이 있어 모든 수량에 소수를 허용합니다",
    "Set quantities to fractional, or to whole to have such orders rounded up.":
      "quantities 설정을 fractional로 지정하세요. 이런 주문을 올림하려면 whole로 지정하세요.",
    "the order is due after the horizon, so it has no date yet":
      "요청 납기가 계획 기간 이후여서 아직 납기를 정하지 않습니다",
    "A book dates it when the horizon reaches it.": "계획 기간에 들어오면 장부에서 납기가 정해집니다.",
    "a row of demand has the id {quoted}": "수요 표에 이미 {quoted} 번호가 있습니다",
    "Give this order another.": "이 주문에는 다른 번호를 쓰세요.",
    "the order has no columns": "주문에 입력된 값이 없습니다",
    "Give site, item, quantity and due.": "site, item, quantity, due 값을 입력하세요.",
    "{n} is not above 0 and at most {n2}": "수량 {n}은 0 초과 {n2} 이하의 범위를 벗어납니다",
    "Correct the quantity, or leave the order out.": "수량을 고치거나 주문을 빼세요.",
    "{n} is not a whole number": "{n}은 정수가 아닙니다",
    "Round it, or set quantities to fractional.": "정수로 맞추거나 quantities 설정을 fractional로 지정하세요.",
    "period {n} is outside the horizon, {horizon}": "{n}기는 계획 기간({horizon})을 벗어납니다",
    "Correct it, or raise the setting periods.": "값을 고치거나 periods 설정을 늘리세요.",
    "proportional lead times spread arrivals over two periods, so an order can't come in one":
      "proportional 리드타임 규칙에서는 도착이 두 기간에 나뉘므로 한 기간에 일괄 납품할 수 없습니다",
    "Allow partial delivery, or choose another lead_times rule.":
      "분할 납품을 허용하거나 다른 lead_times 규칙을 선택하세요.",
    "this error holds up every line of group {quoted}": "이 오류 때문에 {quoted} 묶음 전체를 처리할 수 없습니다",
    "Mend that row.": "해당 행을 고치세요.",
  },
  nouns: {
    sites: "거점",
    items: "품목",
    recipes: "레시피",
    modes: "운송 수단",
  },
  // What two rows may not share.
  key: {
    "{noun}": "{noun}",
    setting: "설정",
    "order id": "주문 번호",
    "site and item": "거점, 품목",
    "site, item and recipe": "거점, 품목, 레시피",
    "site and resource": "거점, 설비·인력",
    "item and unit": "품목, 단위",
    "lane and item": "운송 구간, 품목",
    "lane, mode and item": "운송 구간, 운송 수단, 품목",
    "limit and period": "한도, 기간",
  },
  cycle: {
    "{name} needs {name2}": "{name} → {name2}",
    "{name} needs {cycle}": "{name} → {cycle}",
  },
  hindrance: {
    "it is valid only before the start": "유효 기간이 계획 시작 전에 끝납니다",
    "it is valid only after the horizon": "유효 기간이 계획 기간 이후에 시작됩니다",
    "it would finish after the horizon": "계획 기간 안에 끝나지 않습니다",
    "{site} is never open at a time of the calendar {quoted}":
      "{site}의 운영 시간이 {quoted} 달력과 전혀 겹치지 않습니다",
    "{site} is never open": "{site} 거점에 운영 시간이 없습니다",
    "{site} has no shift": "{site} 거점에 근무조가 없습니다",
    "{hindrance} while it is valid": "유효 기간 중에는 {hindrance}",
    "none of its components gets there": "부품이 하나도 그 거점에 공급되지 않습니다",
    "no {item} gets there": "{item} 부품이 그 거점에 공급되지 않습니다",
    "{item} gets there too late": "{item} 부품이 너무 늦게 도착합니다",
    "a lot of {n} is more than {limit} allows in any period": "로트 크기 {n}개가 모든 기간에서 {limit}를 넘습니다",
    "{resource} gives no time in a shift that it must work": "작업해야 하는 근무조에 {resource} 가용 시간이 없습니다",
    "no shift can hold a lot of {n}: {resource} has time for {n2}":
      "{n}개 로트가 들어가는 근무조가 없습니다. {resource} 가용 시간은 {n2}개분입니다",
    "one unit takes {duration} of {resource}, which never fits in the shifts that it works":
      "한 개에 {resource} 작업 시간이 {duration} 필요하여 작업이 걸치는 근무조 안에 들어가지 않습니다",
  },
  unitEffect: {
    "the row is set aside": "이 행은 제외합니다",
    "the bill's item is not made": "이 자재 명세서의 모품목은 생산하지 않습니다",
  },
};
