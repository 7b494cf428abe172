// What each column of the tables means.
import type { Catalogue } from "../pattern";

export const columns: Catalogue = {
  meaning: {
    // Several tables.
    "the quantity's unit, where it is not the item's own": "수량의 단위(품목의 기본 단위와 다를 때)",
    "how much is still to come": "미납 잔량",
    "how much of the quantity has come": "수량 중 납품이 끝난 양",
    "such as open, closed or cancelled": "open(미결), closed(마감), cancelled(취소) 등",
    "such as return, service or section": "return(반품), service(서비스), section(구분 행) 등",
    "marked where the row is cancelled or deleted": "취소되거나 삭제된 행의 표시",
    "marked where no more will come": "납품이 마감된 행의 표시",
    "marked where the row is a return": "반품 행의 표시",
    "the shipment's own reference": "출하 번호",
    "how many units": "수량",
    "where it is": "소재 거점",
    "where it starts": "출발하거나 시작하는 거점",
    "what is made": "생산 품목",
    "the number of the order's line": "주문의 항목 번호",
    "blank for every item": "비워 두면 모든 품목",
    "periods, or with a unit: 90m, 10h, 1.5d, 2w": "기간 수, 또는 90m, 10h, 1.5d, 2w처럼 단위를 붙인 시간",
    "the least in one move": "작업 한 건의 최소 수량",
    "a move is a multiple of this": "작업 수량의 배수 단위",
    "the first period or date in which a move may start": "작업을 시작할 수 있는 첫 기간 또는 날짜",
    "the last period or date in which a move may start": "작업을 시작할 수 있는 마지막 기간 또는 날짜",

    // settings, sites, calendars, items and units.
    "the setting's name": "설정 이름",
    "its value": "설정값",
    "the site's name": "거점 이름",
    "supplier, plant, dc, customer, or any word":
      "supplier(공급업체), plant(공장), dc(물류센터), customer(고객) 또는 임의의 단어",
    "paid once if the site is used": "거점을 쓰면 한 번 드는 비용",
    "a book changes no move that starts here within this time of its clock":
      "동결 구간. 장부의 현재 시각부터 이 시간 안에 여기서 시작하는 작업은 바꾸지 않음",
    "when it is open; blank for always": "운영 달력. 비워 두면 상시 운영",
    "the calendar's name": "달력 이름",
    "a weekday, a date, or a range of either, like Mon-Fri": "요일, 날짜 또는 Mon-Fri 같은 범위",
    "shifts like 06:00-14:00 14:00-22:00, an instant like 16:00, or closed; blank for the whole day":
      "06:00-14:00 14:00-22:00 같은 근무조, 16:00 같은 시각, 또는 closed(휴무). 비워 두면 종일",
    "in place of hours: when one shift opens": "hours 대신 쓰는 근무조 시작 시각",
    "and when it closes": "근무조 종료 시각",
    "the item's name": "품목 이름",
    "the room that a unit takes (default 1)": "한 개가 차지하는 공간(기본값 1)",
    "the unit that it is counted in": "품목의 기본 단위",
    "another unit that rows may use": "행에서 쓸 수 있는 다른 단위",
    "how many of the item's own unit that is": "기본 단위로 환산한 수량",

    // stock, receipts and released.
    "what it is": "재고 품목",
    "units there at the start": "기초 재고 수량",
    "for a unit at each period's end": "기말 재고 한 개당 비용",
    "a batch or bin; the lots of one site and item are added up": "배치 또는 보관 위치. 거점과 품목이 같은 로트는 합산",
    "the lot's last day; an expired lot is left out": "로트의 유효 기한. 기한이 지난 로트는 제외",
    "units that new orders do not get": "새 주문에 배정하지 않는 수량",
    "such as available, blocked or in inspection": "available(가용), blocked(보류), in inspection(검사 중) 등",
    "how much is blocked or in inspection, or a mark for all of it": "보류 또는 검사 중인 수량, 또는 전량 보류 표시",
    "where it arrives": "입고 거점",
    "what arrives": "입고 품목",
    "the period or date at whose end it arrives, or a date and time":
      "입고 기간이나 날짜(그 마감 시점에 입고), 또는 일시",
    "the purchase, work or transfer order": "구매 발주, 작업 지시 또는 이송 지시 번호",
    "the number of that order's line": "그 발주나 지시의 항목 번호",
    "the order's number, or the id of the move that it releases": "지시 번호, 또는 지시로 확정하는 작업의 ID",
    "make, buy or ship": "make(생산), buy(구매) 또는 ship(운송)",
    "where a shipment ends": "운송의 도착 거점",
    "what is made or shipped": "생산하거나 운송하는 품목",
    "how it is made": "생산 레시피",
    "how it is shipped": "운송 수단",
    "the period or date in which it starts, or a date and time": "시작 기간이나 날짜, 또는 일시",

    // production, bom, resources and routings.
    "where it is made or bought": "생산하거나 구매하는 거점",
    "for each unit made": "한 개당 생산 비용",
    "once for each period in which making starts": "생산을 시작하는 기간마다 한 번 드는 비용",
    "what a unit takes of the site's make limit (default 1)": "한 개가 차지하는 거점의 생산 한도(기본값 1)",
    "tells apart the ways to make the item here; buy takes no components":
      "이 거점에서 품목을 만드는 방법을 구분하는 이름. buy는 부품을 쓰지 않음",
    "the share of good units, like 0.8 or 80% (default 1)": "0.8이나 80% 같은 양품 비율(기본값 1)",
    "what goes into it": "투입 부품",
    "how much, for one unit or for `per` units": "한 개당 또는 per 수량당 소요량",
    "how many units the quantity is for (default 1)": "소요량의 기준 수량(기본값 1)",
    "the recipe that takes it; blank for those without rows of their own":
      "이 부품을 쓰는 레시피. 비워 두면 전용 행이 없는 레시피에 적용",
    "the name of the machine, line or crew": "설비, 라인 또는 작업반 이름",
    "how many of them work at once (default 1)": "동시에 가동하는 수(기본값 1)",
    "when it works, within its site's shifts; blank for all of them":
      "거점의 근무조 중 가동하는 시간의 달력. 비워 두면 모든 근무조",
    "where it is made": "생산 거점",
    "as in production": "production 표의 레시피와 같은 이름",
    "what it is made on": "생산에 쓰는 설비·인력",
    "for each unit, with a unit of time: 12s, 3.5m, 2h": "한 개당 작업 시간. 12s, 3.5m, 2h처럼 단위 포함",
    "for each move, with a unit of time": "작업 한 건당 준비 시간. 단위 포함",

    // lanes and limits.
    "where it ends": "도착 거점",
    "for each unit shipped": "한 개당 운송 비용",
    "the total size that one container holds": "컨테이너 하나의 적재 용량",
    "for each container": "컨테이너당 비용",
    "tells apart the lanes between two sites, such as road and air":
      "육상, 항공처럼 두 거점 사이의 운송 구간을 구분하는 이름",
    "when shipments leave, and which days the lead time counts": "출발 시각과 리드타임에 넣을 날을 정하는 달력",
    "make, ship or store": "make(생산), ship(운송) 또는 store(보관)",
    where: "거점",
    "for a ship limit: the lane's end; blank for all lanes from the site":
      "운송 한도의 도착 거점. 비워 두면 이 거점에서 출발하는 모든 구간",
    "blank for all items together": "비워 두면 전 품목 합계",
    "a period, date or weekday; blank for every period": "기간, 날짜 또는 요일. 비워 두면 모든 기간",
    "the most in one period": "한 기간의 최대량",

    // demand.
    "the order's id": "주문 번호",
    "where it is wanted": "납품 거점",
    "what is wanted": "주문 품목",
    "the period or date by which it is wanted": "요청 납기(기간 또는 날짜)",
    "how many periods early it may come (default 0)": "조기 납품을 허용하는 기간 수(기본값 0)",
    "how many periods late it may come": "지연을 허용하는 기간 수",
    "for a unit and period early": "한 개를 한 기간 일찍 납품할 때의 비용",
    "once for each late unit": "지연된 한 개당 한 번 드는 비용",
    "for a unit and period late": "한 개가 한 기간 늦을 때의 비용",
    "for each unit that is never delivered": "끝내 납품하지 못한 한 개당 비용",
    "yes (default), or no to have it all in one period": "분할 납품은 yes(기본값), 한 기간에 일괄 납품은 no",
    "the lower number keeps its date when supply falls short": "공급이 부족하면 숫자가 작은 주문의 납기를 먼저 지킴",
    "lines with the same group are accepted all or none": "묶음이 같은 행은 전부 접수하거나 전부 거절",
    "a label to search by; where no site is given, it may name the site":
      "검색용 이름. 거점이 비어 있으면 거점 이름으로도 쓰임",
    "yes to let it take safety stock (default no)": "안전재고 사용을 허용하려면 yes(기본값 no)",
    "what a schedule line owes": "납품 일정 행의 확정 수량",

    // A plan's moves and deliveries.
    "make or ship": "make(생산) 또는 ship(운송)",
    "what is moved": "작업 품목",
    "minutes since the horizon began": "계획 시작부터 지난 시간(분)",
    "the period at whose end it is delivered": "납품 기간(그 마감 시점에 납품)",
  },
};
