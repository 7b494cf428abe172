#include "generate/starter.hpp"

#include <algorithm>

#include "generate/generate.hpp"
#include "io/tables/schema.hpp"
#include "io/text/text.hpp"
#include "model/names.hpp"

namespace troth::generate {
namespace {

struct Starter {
  std::string kind;
  std::string question;
  Sizes sizes;
};

const std::vector<Starter>& starters() {
  const Sizes network{{"plants", 1}, {"dcs", 2}, {"customers", 2}, {"items", 2}, {"periods", 8}, {"orders", 6}};
  static const std::vector<Starter> all{
      {"promising", "By when can each new order be delivered?", network},
      {"planning", "What should be made and shipped, and when, to meet demand at the least cost?", network},
      {"factory",
       "By when can each new order be made, given shifts, work centres, recipes and lots?",
       {{"products", 2}, {"parts", 2}, {"materials", 2}, {"customers", 2}, {"orders", 8}, {"load", 60}}},
      {"lot-sizing", "How much of each item should be ordered in each period, given set-ups and containers?", {}},
      {"distribution",
       "How should a limited supply of one item flow through the sites?",
       {{"nodes", 5}, {"periods", 6}}},
      {"network-design",
       "Which plants and distribution centres should be open?",
       {{"suppliers", 2}, {"plants", 2}, {"dcs", 3}, {"customers", 4}, {"items", 1}}}};
  return all;
}

io::Sheet guide(const Starter& starter, bool has_orders) {
  io::Sheet sheet{"read me", {{starter.question}}};
  for (const char* line :
       {"Each of the other sheets is a table, filled with a small example. Replace the rows with your own.",
        "Point at a column's title to read what it means. Columns that are not required may be left blank or removed.",
        "Keep the sheets' names. Sheets with other names, like this one, are left alone.",
        "In settings, periods is the horizon's length, and period is hour, day or week.",
        "Add the setting start, the date on which period 1 begins, to write dates in place of period numbers.",
        "Shifts and holidays go in calendars, which needs start; machines go in resources and routings.",
        "List what is wrong with:  troth validate FILE"}) {
    sheet.rows.push_back({line});
  }
  sheet.rows.push_back({has_orders ? "Promise the orders with:  troth replay FILE FILE --out answers.xlsx"
                                   : "Make the plan with:  troth plan FILE --out plan.xlsx"});
  return sheet;
}

io::Sheet sheet_of(const std::string& name, const io::Table& table) {
  io::Sheet sheet{name};
  sheet.rows.resize(table.rows());
  for (const io::ColumnSchema& column : io::schema_of(name).columns) {
    const bool may_be_date = column.kind == io::ColumnSchema::period || column.name == "value";
    sheet.columns.push_back({column.name,
                             may_be_date              ? io::Sheet::date
                             : column.holds_numbers() ? io::Sheet::number
                                                      : io::Sheet::text,
                             (column.required ? "Required: " : "Optional: ") + column.meaning + "."});
    const std::size_t at = table.column(column.name);
    for (std::size_t row = 0; row < table.rows(); ++row) {
      sheet.rows[row].emplace_back(at < table.header().size() ? table.cell(row, at) : "");
    }
  }
  return sheet;
}

}  // namespace

std::vector<io::Sheet> starter_sheets(std::string_view kind) {
  std::string kinds;
  for (const Starter& starter : starters()) {
    kinds += (kinds.empty() ? "" : ", ") + starter.kind;
    if (starter.kind != kind) continue;
    const io::Tables tables = draw(kind, starter.sizes).tables;
    const io::Table blank;
    std::vector<io::Sheet> sheets{guide(starter, tables.contains("orders"))};
    for (const io::TableSchema& schema : io::schemas()) {
      const auto table = tables.find(schema.name);
      // The narrower kinds show only the tables that they use, as a method for one may refuse the others.
      if (table == tables.end() && !io::is_one_of(kind, "promising|planning|factory")) continue;
      sheets.push_back(sheet_of(schema.name, table == tables.end() ? blank : table->second));
    }
    if (tables.contains("orders")) sheets.push_back(sheet_of("orders", tables.at("orders")));
    return sheets;
  }
  throw InputError("unknown kind " + in_quotes(kind), "Use one of " + kinds + ".");
}

}  // namespace troth::generate
