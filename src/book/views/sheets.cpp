#include "book/views/sheets.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "book/state/audit.hpp"
#include "book/state/clock.hpp"
#include "io/tables/schema.hpp"
#include "report/answer_json.hpp"
#include "report/plan_report.hpp"

namespace troth::book {

using io::Sheet;

namespace {

Sheet::Type type_of(std::string_view column) {
  if (column == "due" || column == "period" || column == "promised" || column == "expires" ||
      column.starts_with("valid_"))
    return Sheet::date;
  for (const char* text :
       {"order", "site", "item",   "from", "to", "component", "kind",     "group", "value", "customer",
        "unit",  "line", "recipe", "lot",  "id", "mode",      "calendar", "day",   "hours", "resource"}) {
    if (column == text) return Sheet::text;  // a name like 0042 must not become a number
  }
  return Sheet::number;
}

}  // namespace

Sheet order_sheet(const Chain& chain, std::span<const BookedOrder> orders) {
  Sheet sheet{"orders"};
  for (const char* title :
       {"order",        "site",       "item",    "quantity",  "due",      "promised",   "outcome",
        "state",        "shipped",    "promise", "max_early", "max_late", "early_cost", "late_cost",
        "backlog_cost", "unmet_cost", "partial", "priority",  "group",    "customer",   "use_safety_stock"}) {
    sheet.columns.push_back({title, type_of(title)});
  }
  const auto when = [&](Period period) {
    return chain.calendar().start ? date_of(chain.calendar(), period) : std::to_string(period);
  };
  const auto number = [](auto value) { return value == 0 ? std::string() : fmt::format("{}", value); };
  sheet.rows.reserve(orders.size());
  for (const BookedOrder& order : orders) {
    const Order& terms = order.terms;
    std::string lines;
    for (const Line& line : order.lines)
      lines += (lines.empty() ? "" : ", ") + line.quantity.text() + " by " + when(line.period);
    sheet.rows.push_back({terms.id,
                          order.site,
                          order.item,
                          terms.quantity.text(),
                          when(terms.due),
                          order.promised ? when(*order.promised) : "",
                          report::name_of(order.outcome),
                          name_of(order.state),
                          order.shipped.is_zero() ? "" : order.shipped.text(),
                          lines,
                          number(terms.max_early),
                          terms.max_late ? std::to_string(*terms.max_late) : "",
                          number(terms.early_cost),
                          number(terms.late_cost),
                          terms.backlog_cost ? fmt::format("{}", *terms.backlog_cost) : "",
                          number(terms.unmet_cost),
                          terms.partial ? "" : "no",
                          number(terms.priority),
                          terms.group,
                          std::string(terms.customer()),
                          terms.use_safety_stock ? "yes" : ""});
  }
  return sheet;
}

std::vector<Sheet> table_sheets(const io::Tables& tables) {
  std::vector<Sheet> sheets;
  for (const io::TableSchema& schema : io::schemas()) {
    const auto found = tables.find(schema.name);
    if (found == tables.end() || found->second.header().empty()) continue;
    const io::Table& table = found->second;
    Sheet& sheet = sheets.emplace_back(Sheet{schema.name});
    for (const std::string& title : table.header()) sheet.columns.push_back({title, type_of(title)});
    sheet.rows.resize(table.rows());
    for (std::size_t row = 0; row < table.rows(); ++row) {
      for (std::size_t column = 0; column < table.header().size(); ++column)
        sheet.rows[row].emplace_back(table.cell(row, column));
    }
  }
  return sheets;
}

std::vector<Sheet> export_sheets(const Image& image, const Plan& plan) {
  const Chain& chain = *image.supply->chain;
  std::vector<BookedOrder> orders;
  orders.reserve(image.records.size());
  for (const RecordPtr& record : image.records) {
    if (!record->is_internal) orders.push_back(shown(*record, *image.supply));
  }
  std::vector<Sheet> sheets = report::plan_sheets(chain, plan, promises_of(image));
  sheets.insert(sheets.begin(), order_sheet(chain, orders));
  return sheets;
}

}  // namespace troth::book
