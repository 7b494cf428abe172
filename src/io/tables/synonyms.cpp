#include "io/tables/synonyms.hpp"

#include <algorithm>
#include <array>
#include <mutex>

#include "io/text/durations.hpp"
#include "io/text/text.hpp"
#include "model/names.hpp"

namespace troth::io {
namespace {

/// The best title comes first. "@d" gives the unit of its bare numbers, "?" marks a vague title, and "!" one that is
/// read even beside our own name.
struct SynonymList {
  std::string_view tables;  // empty for all
  std::string_view column;
  std::string_view titles;
};

constexpr std::array kColumns = std::to_array<SynonymList>({
    {"settings", "setting", "name|parameter|key|설정|항목"},
    {"settings", "value", "값"},
    {"production", "site", "supplier|vendor|공급처|공급업체"},
    {"", "site",
     "site code|site id|site name|plant|plnt|werks|werk|warehouse|warehouse code|warehouse name|delivery warehouse|"
     "target warehouse|location|location code|location id|location "
     "name|facility|depot|거점|사업장|플랜트|공장|창고|창고코드|창고명"},
    {"demand", "site",
     "ship to|ship-to party|destination|deliver to|납품처|배송지|customer|customer code|customer id|customer name|"
     "sold-to party|kunnr|고객|고객명|거래처|거래처명"},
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
     "재고수량|재고량|기초재고|재고|수량|available|available quantity|가용재고"},
    {"stock", "holding_cost", "carrying cost|storage cost|재고유지비|재고유지비용|보관비"},
    {"stock", "lot",
     "batch|batch no|lot no|lot number|lot/serial number|serial no|storage "
     "location|sloc|lgort|charg|bin|로트|저장위치"},
    {"receipts", "period",
     "receipt date|arrival date|arrival|eta|expected arrival|expected date|expected delivery date|delivery date|"
     "deliv. date|eindt|scheduled date|schedule date|required by|end date|due date|due|입고예정일|입고일|납기|납기일|"
     "기간|date|일자|날짜"},
    {"bom", "quantity",
     "!qty (items)|!bom lines/quantity|quantity per|qty per|quantity per unit|component "
     "quantity|usage|소요량|소요수량"},
    {"demand|receipts", "quantity",
     "open quantity|open qty|order quantity|order qty|ordered quantity|ordered qty|quantity ordered|qty ordered|"
     "scheduled quantity|requested quantity|product uom qty|product "
     "qty|kwmeng|demand|주문수량|수주수량|발주수량|입고수량|"
     "주문량|수요량|수요"},
    {"", "quantity", "qty|menge|수량|?units"},
    {"bom", "component",
     "!item code (items)|bom lines/component|component code|component item|bom component|child|child item|idnrk|자품목|"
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
    {"lanes|limits", "to",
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
    {"demand", "line", "line no|line number|order line|sales document item|posnr|schedule line|순번|행번호"},
    {"demand", "due",
     "due date|due period|requested date|request date|requested delivery date|req. deliv. date|required date|"
     "required by|need date|need by|delivery date|deliv. date|vdatu|edatu|commitment "
     "date|납기|납기일|납기일자|납품요청일|"
     "납품일|period|기간|expected date|?ship date|?date|?일자|?날짜"},
    {"demand", "max_late", "max lateness@s|허용지연"},
    {"demand", "partial", "allow partial|partial delivery|partial allowed|분할납품|분납"},
    {"demand", "priority", "delivery priority|우선순위"},
    {"demand", "group", "delivery group|order group|그룹"},
});

constexpr std::array<std::pair<std::string_view, std::string_view>, 11> kTables{{
    {"settings", "setting|parameters|설정"},
    {"sites", "site|locations|location|warehouses|거점|사업장"},
    {"items", "item|products|materials|itemmaster|품목"},
    {"stock", "stocks|inventory|onhand|buffer|buffers|재고"},
    {"receipts", "receipt|scheduledreceipts|purchaseorders|입고|입고예정"},
    {"production", "itemsupplier|itemsuppliers|생산"},
    {"bom", "boms|billofmaterials|billofmaterial|자재명세서"},
    {"lanes", "lane|itemdistribution|itemdistributions|운송"},
    {"limits", "limit|capacity|capacities|한도"},
    {"demand", "demands|수요"},
    {"orders", "order|salesorders|주문|수주"},
}};

constexpr std::size_t kLongestTitle = 200;
constexpr int kMappedRank = -2;
constexpr int kAboveOwnNameRank = -1;

/// "Lead time (days)" and "lead_time_in_days" both give "lead time" and "days".
std::pair<std::string, std::string> without_note(const std::string& title) {
  const std::size_t open = title.find_first_of("([");
  if (open != std::string::npos && (title.ends_with(')') || title.ends_with(']'))) {
    return {title.substr(0, open), std::string(trimmed(title.substr(open + 1, title.size() - open - 2)))};
  }
  const std::size_t gap = title.find_last_of(" _");
  if (gap == std::string::npos || seconds_in(title.substr(gap + 1)) == 0) return {title, ""};
  const std::string head = title.substr(0, gap);
  return {head.ends_with(" in") || head.ends_with("_in") ? head.substr(0, gap - 3) : head, title.substr(gap + 1)};
}

using Index = std::map<std::string, Synonyms::Match>;

std::vector<const ColumnSchema*> columns_of(const TableSchema& schema) {
  std::vector<const ColumnSchema*> columns;
  if (schema.name == "demand") columns.push_back(&line_column());
  for (const ColumnSchema& column : schema.columns) columns.push_back(&column);
  return columns;
}

void add(Index& index, const ColumnSchema& column, std::string_view synonyms) {
  while (!synonyms.empty()) {
    const std::string_view title = synonyms.substr(0, synonyms.find('|'));
    synonyms.remove_prefix(std::min(title.size() + 1, synonyms.size()));
    const std::size_t unit = title.find('@');
    const int rank = title.starts_with('!') ? kAboveOwnNameRank : static_cast<int>(index.size()) + 2;
    index.try_emplace(key_of(title.substr(0, unit)),
                      Synonyms::Match{&column, rank, title.starts_with('?'),
                                      std::string(unit == std::string_view::npos ? "" : title.substr(unit + 1))});
  }
}

/// Made once for each table, and never changed after that.
const Index& index_of(const TableSchema& schema) {
  static std::mutex mutex;
  static std::map<std::string, Index> indexes;
  const std::lock_guard lock(mutex);
  Index& index = indexes[schema.name];
  if (!index.empty()) return index;
  const std::vector<const ColumnSchema*> columns = columns_of(schema);
  for (const ColumnSchema* column : columns) index[key_of(column->name)] = {column, 1};
  for (const SynonymList& entry : kColumns) {
    for (const ColumnSchema* column : columns) {
      if (column->name == entry.column && (entry.tables.empty() || is_one_of(schema.name, entry.tables))) {
        add(index, *column, entry.titles);
      }
    }
  }
  return index;
}

}  // namespace

Synonyms::Synonyms(const Spelling& spelling) : by_key_(index_of(schema_of(spelling.table()))) {
  for (const ColumnSchema* column : columns_of(schema_of(spelling.table()))) {
    const std::string_view title = spelling.title_of(column->name);
    if (title == "none") {
      left_out_.push_back(column);
    } else if (!title.empty()) {
      mapped_[folded(title)] = column;
    }
  }
}

Synonyms::Match Synonyms::find_key(const std::string& key) const {
  const auto found = by_key_.find(key);
  const bool is_read =
      found != by_key_.end() && std::count(left_out_.begin(), left_out_.end(), found->second.column) == 0;
  return is_read ? found->second : Match();
}

Synonyms::Match Synonyms::find(std::string_view title) const {
  if (title.empty() || title.size() > kLongestTitle) return {};
  std::string words = folded(title);
  if (const auto found = mapped_.find(words); found != mapped_.end()) {
    return {found->second, kMappedRank, false, without_note(words).second};
  }
  for (const std::string_view prefix : {"order lines/", "order_line/"}) {  // as Odoo names a line's fields
    if (words.starts_with(prefix)) words.erase(0, prefix.size());
  }
  if (Match match = find_key(key_of(words)); match.column != nullptr) {
    if (words == match.column->name) match.rank = 0;
    if (words.find('%') != std::string::npos) match.note = "%";
    return match;
  }
  const auto [head, note] = without_note(words);
  Match match = note.empty() ? Match() : find_key(key_of(head));
  if (match.column == nullptr) return {};
  const bool is_time = match.column->kind == ColumnSchema::duration || match.column->kind == ColumnSchema::span;
  if (!is_time && !words.ends_with(')') && !words.ends_with(']')) return {};  // "Stock days" is not stock
  if (seconds_in(note) > 0 || match.note.empty()) match.note = note;
  return match;
}

std::string Synonyms::nearest(std::string_view title) const {
  std::vector<std::string> names;
  std::vector<std::string> synonyms;
  for (const auto& [key, match] : by_key_) (match.rank == 1 ? names : synonyms).push_back(key);
  std::string close = nearest_name(key_of(title), names);
  if (close.empty()) close = nearest_name(key_of(title), synonyms);
  return close.empty() ? "" : by_key_.at(close).column->name;
}

bool is_table_synonym(std::string_view table, std::string_view name) {
  for (const auto& [ours, theirs] : kTables) {
    if (ours == table) return is_one_of(key_of(name), theirs);
  }
  return false;
}

}  // namespace troth::io
