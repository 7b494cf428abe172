#include "io/tables/known_titles.hpp"

#include <array>
#include <utility>

namespace troth::io {
namespace {

constexpr std::array kColumns = std::to_array<SynonymList>({
    {"settings", "setting", "name|parameter|key|설정|항목"},
    {"settings", "value", "값"},
    {"production", "site", "supplier|vendor|공급처|공급업체"},
    {"", "site",
     "site code|site id|site name|plant|plnt|werks|werk|warehouse|warehouse code|warehouse name|delivery warehouse|"
     "target warehouse|location|location code|location id|location "
     "name|facility|depot|거점|사업장|플랜트|공장|창고|창고코드|창고명"},
    {"demand", "customer",
     "ship to|ship-to party|destination|deliver to|납품처|배송지|customer code|customer id|customer name|"
     "sold-to party|sold to|kunnr|client|partner|고객|고객명|고객코드|거래처|거래처명|거래처코드"},
    {"receipts", "site", "destination|destination location|deliver to|입고창고"},
    {"sites", "site", "code|name|id|customer|supplier|거래처"},
    {"sites", "kind", "type|site type|location type|warehouse type|유형|구분|종류"},
    {"", "fixed_cost", "opening cost|고정비|고정비용"},
    {"bom", "item", "parent|parent item|parent item code|assembly|finished good|모품목|상위품목|모품목코드"},
    {"", "item",
     "item code|item id|item no|item number|sku|material|material number|material no|material code|matnr|part number|"
     "part no|part|product code|product id|internal reference|product/internal reference|default code|article|"
     "article number|stock code|품목코드|품번|자재코드|제품코드|품목|자재|제품|product|product variant|item name|"
     "product name|품목명|품명|제품명"},
    {"items", "item", "code|name|id"},
    {"items", "size", "unit size|unit volume|?volume|부피|크기"},
    {"stock", "on_hand",
     "unrestricted|unrestricted use|unrestricted stock|labst|quantity on hand|qty on hand|on hand quantity|on hand qty|"
     "stock on hand|actual qty|actual quantity|balance qty|opening stock|stock|stock qty|inventory|quantity|qty|현재고|"
     "inventoried quantity|bal qty|재고수량|재고량|기초재고|재고|수량|available|available quantity|가용재고"},
    {"stock", "holding_cost", "carrying cost|storage cost|재고유지비|재고유지비용|보관비"},
    {"stock", "lot",
     "batch|batch no|lot no|lot number|lot/serial number|serial no|storage "
     "location|sloc|lgort|charg|bin|package|로트|저장위치"},
    {"receipts", "period",
     "receipt date|arrival date|arrival|eta|expected arrival|expected date|expected delivery date|delivery date|"
     "deliv. date|eindt|scheduled date|schedule date|required by|end date|due date|due|입고예정일|입고일|납기|납기일|"
     "기간|date|일자|날짜"},
    {"receipts|released", "id",
     "order|order id|order no|order number|order reference|reference|purchase order|po|po no|po number|"
     "purchasing document|purch.doc.|ebeln|work order|production order|manufacturing order|aufnr|transfer order|"
     "발주번호|작업지시번호|오더번호"},
    {"receipts|released", "line", "line no|line number|line id|order line|po line|po item|ebelp|순번|행번호|라인|항번"},
    {"released", "activity", "work|활동"},
    {"released", "site", "from|origin|source warehouse|supplier|vendor|출발지|공급처"},
    {"released", "start",
     "start date|start time|planned start|planned start date|scheduled start|scheduled date|basic start date|gstrp|"
     "release date|착수일|시작일|착수예정일|period|date"},
    {"sites", "frozen", "frozen zone|frozen period|time fence|planning time fence|확정구간|동결기간"},
    {"bom", "quantity",
     "!qty (items)|!bom lines/quantity|quantity per|qty per|quantity per unit|component "
     "quantity|usage|소요량|소요수량"},
    {"demand|receipts|released", "quantity",
     "order quantity|order qty|ordered quantity|ordered qty|quantity ordered|qty ordered|"
     "scheduled quantity|requested quantity|product uom qty|product "
     "qty|po quantity|kwmeng|demand|주문수량|수주수량|발주수량|입고수량|"
     "주문량|수요량|수요"},
    {"", "quantity", "qty|menge|수량|?units"},
    {"bom", "component",
     "!item code (items)|!bom lines/component|component code|component item|bom component|child|child "
     "item|idnrk|자품목|"
     "하위품목|자품목코드|구성품|부품"},
    {"", "lead_time",
     "transit time|transport time|delivery time|production time|duration|planned deliv. time@d|planned delivery time@d|"
     "plifz@d|in-house production time@d|in-house production@d|dzeit@d|delivery lead time@d|manuf. lead time@d|"
     "manufacturing lead time@d|리드타임|조달기간|소요시간|소요일수@d"},
    {"", "unit_cost", "cost per unit|단가|단위비용|?cost|?unit price|?price|?비용"},
    {"production", "unit_cost", "production cost|생산비|생산단가"},
    {"lanes", "unit_cost", "transport cost|shipping cost|운송비|운송단가|수송비"},
    {"production", "setup_cost", "changeover cost|ordering cost|준비비|준비비용|셋업비용"},
    {"production", "load", "capacity per unit|부하"},
    {"lanes", "from",
     "origin|source|from site|from location|from warehouse|source warehouse|source location|ship from|supplying plant|"
     "출발지|출발"},
    {"lanes|limits|released", "to",
     "destination|to site|to location|to warehouse|destination location|ship to|receiving plant|도착지|도착"},
    {"lanes", "to", "target warehouse|location"},
    {"lanes", "container_size", "container capacity|truck capacity|컨테이너용량"},
    {"lanes", "container_cost", "cost per container|truck cost|컨테이너비용"},
    {"limits", "activity", "type|limit type|활동|구분|유형"},
    {"limits", "site", "from"},
    {"limits", "period", "date|day|weekday|기간|일자|날짜|요일"},
    {"limits", "limit", "capacity|maximum|max|한도|용량|능력|생산능력"},
    {"demand", "order",
     "order id|order no|order number|order reference|order ref|sales order|sales document|sales doc|vbeln|so number|"
     "주문번호|수주번호|오더번호|주문|reference|id|name"},
    {"demand", "line",
     "line no|line number|line id|order line|order item|sales order item|sales document item|posnr|schedule line|"
     "schedule line number|sched. line|etenr|순번|행번호|라인|라인번호|항번"},
    {"demand", "due",
     "due date|due period|requested date|request date|requested delivery date|req. deliv. date|required date|"
     "required by|need date|need by|delivery date|deliv. date|vdatu|edatu|commitment "
     "date|납기|납기일|납기일자|납품요청일|"
     "납품일|period|기간|expected date|?ship date|?date|?일자|?날짜"},
    {"demand", "max_late", "max lateness@s|허용지연"},
    {"demand", "partial", "allow partial|partial delivery|partial allowed|분할납품|분납"},
    {"demand", "priority", "delivery priority|우선순위"},
    {"demand", "group", "delivery group|order group|그룹"},
    {"bom", "unit",
     "!bom lines/product unit of measure|!bom lines/unit of measure|!bom lines/unit|!uom (items)|component unit"},
    {"demand", "unit", "sales unit|vrkme|판매단위|주문단위|수주단위"},
    {"receipts", "unit", "order unit|oun|purchase unit|bstme|발주단위|구매단위"},
    {"units", "unit",
     "alternative unit|alternative unit of measure|alt uom|aun|meinh|from unit|from uom|대체단위|환산단위"},
    {"", "unit",
     "uom|unit of measure|units of measure|unit of measurement|u/m|uom code|product uom|product unit of measure|"
     "stock uom|default unit of measure|base unit|base unit of measure|base "
     "uom|bun|meins|einheit|단위|기본단위|재고단위"},
    {"units", "factor",
     "conversion factor|conversion|ratio|qty per unit of measure|qty per "
     "unit|multiplier|환산계수|환산율|환산수량|입수|계수"},
    {"bom", "per",
     "base quantity|base qty|batch size|batch quantity|bom quantity|output quantity|bmeng|기준수량|기준량"},
    {"bom", "recipe",
     "bom|bom id|bom no|bom number|bom version|alternative bom|alt bom|stlal|레시피|대체bom|bom번호|bom버전"},
    {"stock", "safety_stock",
     "safety stock level|safety stock qty|safety stock "
     "quantity|eisbe|sicherheitsbestand|안전재고|안전재고량|안전재고수량"},
    {"calendars", "calendar", "calendar name|calendar id|name|kalender|달력|캘린더|근무달력|달력명"},
    {"calendars", "day", "days|weekday|weekdays|day of week|date|dates|tag|wochentag|datum|요일|날짜|일자|근무일"},
    {"calendars", "hours", "shifts|working hours|opening hours|time|times|arbeitszeit|근무시간|작업시간|운영시간|시간"},
    {"calendars", "opens", "start time|start|from|work from|shift start|beginn|von|시작|시작시간|시작시각"},
    {"calendars", "closes", "end time|end|to|work to|shift end|ende|bis|종료|종료시간|종료시각"},
    {"sites|lanes|resources", "calendar", "calendar name|work calendar|shift calendar|달력|캘린더|근무달력"},
    {"resources", "calendar", "working hours"},
    {"resources|routings", "resource",
     "resource code|resource id|resource name|work center|work centre|work center code|work ctr|arbpl|arbeitsplatz|"
     "workstation|workstation name|machine|설비|설비코드|설비명|작업장|작업장코드|자원"},
    {"resources", "resource", "code|name|id"},
    {"resources", "count",
     "number of machines|no of machines|machines|no. of indiv. cap.|headcount|anzahl|대수|설비대수|인원|인원수"},
    {"routings", "time",
     "time per unit|run time|unit time|cycle time|machine time|processing time|operation time|standard time|"
     "minutes per unit@m|seconds per unit@s|hours per "
     "unit@h|stückzeit|가공시간|표준시간|작업시간|사이클타임|duration|소요시간"},
    {"routings", "setup_time", "setup|changeover|changeover time|rüstzeit|준비시간|셋업시간|교체시간"},
    {"production|routings|released", "recipe",
     "bom|bom id|bom no|bom number|alternative bom|alt bom|stlal|레시피|대체bom|bom번호"},
    {"production", "yield", "yield rate|good share|ausbeute|수율|양품률|양품율"},
    {"production|lanes", "min_lot",
     "minimum lot|minimum lot size|min lot size|minimum order quantity|minimum order qty|min order quantity|"
     "min order qty|moq|bstmi|size "
     "minimum|mindestlosgröße|최소로트|최소로트크기|최소발주량|최소발주수량|최소주문수량|최소생산량"},
    {"production|lanes", "lot_multiple",
     "order multiple|lot size multiple|rounding value|bstrf|size multiple|rundungswert|로트배수|발주배수|생산배수"},
    {"production|lanes", "valid_from", "effective from|effective start|gültig ab|유효시작일|적용시작일"},
    {"production|lanes", "valid_to",
     "valid until|valid upto|effective to|effective end|gültig bis|유효종료일|적용종료일"},
    {"lanes|released", "mode",
     "transport mode|mode of transport|shipping mode|ship mode|shipping method|versandart|운송수단|운송방법"},
    {"demand", "use_safety_stock", "안전재고사용"},
    {"stock", "expires",
     "expiry|expiry date|expiration|expiration date|expires on|exp date|best before|best before date|use by|sled/bbd|"
     "shelf life expiration date|vfdat|유효기간|유효기한|유통기한|사용기한|만료일"},
    {"stock", "status",
     "stock status|stock type|lot status|batch status|quality status|qc status|inventory "
     "status|상태|재고상태|품질상태"},
    {"stock", "blocked",
     "blocked stock|blocked qty|blocked quantity|quality insp.|in quality insp.|quality inspection|in inspection|"
     "inspection|restricted-use|quarantine|quarantined|quarantine qty|damaged|damaged qty|on hold|expired|expired qty|"
     "speme|insme|보류|보류수량|보류재고|검사중|검사재고|검사수량|불량|불량수량"},
    {"demand|receipts|released", "open",
     "open quantity|open qty|qty open|qty to deliver|quantity to deliver|qty to receive|quantity to receive|pending "
     "qty|"
     "pending quantity|still to be delivered (qty)|still to be del.|to be delivered|outstanding|outstanding qty|"
     "outstanding quantity|remaining|remaining qty|remaining quantity|qty remaining|balance qty|미납수량|미출고수량|"
     "미입고수량|미결수량|잔량|잔여수량|주문잔량|수주잔량|발주잔량"},
    {"demand|receipts|released", "delivered",
     "delivered qty|delivered quantity|qty delivered|quantity delivered|delivery quantity|납품수량|기납품수량"},
    {"demand", "delivered",
     "shipped|shipped qty|shipped quantity|qty shipped|quantity shipped|fulfilled quantity|출고수량|출하수량"},
    {"receipts", "delivered",
     "received|received qty|received quantity|qty received|quantity received|gr "
     "quantity|wemng|기입고수량|입고완료수량"},
    {"demand", "confirmed",
     "confirmed quantity|confirmed qty|confirmed quantity (item)|confirmd qty|bmeng|확정수량|확인수량"},
    {"demand|receipts|released", "status",
     "order status|line status|document status|overall status|delivery status|receipt status|po status|상태|"
     "진행상태|주문상태|수주상태|발주상태"},
    {"demand|receipts|released", "type",
     "order type|document type|sales document type|saty|auart|line type|display type|product type|item category|구분|"
     "유형|주문유형|수주유형|발주유형"},
    {"demand|receipts|released", "cancelled",
     "canceled|is cancelled|deleted|deletion indicator|deletion flag|loekz|reason for rejection|rejection reason|abgru|"
     "취소|취소여부|삭제|삭제여부"},
    {"demand|receipts|released", "closed", "is closed|completed|delivery completed|elikz|마감|마감여부|종결|완료여부"},
    {"demand|receipts|released", "return", "is return|returns item|retpo|반품|반품여부"},
});

constexpr std::array<std::pair<std::string_view, std::string_view>, 16> kTables{{
    {"settings", "setting|parameters|설정"},
    {"sites", "site|locations|location|warehouses|거점|사업장"},
    {"items", "item|products|materials|itemmaster|품목"},
    {"units", "unit|uom|uoms|unitsofmeasure|uomconversion|uomconversions|unitconversions|단위|단위환산"},
    {"stock", "stocks|inventory|onhand|buffer|buffers|재고"},
    {"receipts", "receipt|scheduledreceipts|purchaseorders|입고|입고예정"},
    {"released", "releasedorders|firmorders|확정오더"},
    {"production", "itemsupplier|itemsuppliers|생산"},
    {"bom", "boms|billofmaterials|billofmaterial|자재명세서"},
    {"calendars", "calendar|shifts|workinghours|달력|캘린더|근무달력"},
    {"resources", "resource|workcenters|workcentres|workstations|설비|작업장"},
    {"routings", "routing|라우팅|공정"},
    {"lanes", "lane|itemdistribution|itemdistributions|운송"},
    {"limits", "limit|capacity|capacities|한도"},
    {"demand", "demands|수요"},
    {"orders", "order|salesorders|주문|수주"},
}};

}  // namespace

std::span<const SynonymList> column_synonyms() { return kColumns; }

std::string_view table_synonyms(std::string_view table) {
  for (const auto& [ours, theirs] : kTables) {
    if (ours == table) return theirs;
  }
  return {};
}

}  // namespace troth::io
