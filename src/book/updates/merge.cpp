#include "book/updates/merge.hpp"

#include <fmt/core.h>

#include "book/updates/extract.hpp"
#include "io/text/days.hpp"

namespace troth::book {
namespace {

/// The same for every way to write the same days.
std::string days_key(const std::string& cell) {
  try {
    const io::Days days = io::parse_days(cell);
    std::string key = days.weekdays.to_string();
    for (const auto& [first, last] : days.dates) key += fmt::format(" {} {}", first, last);
    return key;
  } catch (const io::BadValue&) {
    return cell;
  }
}

}  // namespace

void merge_rows(const std::string& name, const io::Tables& own, io::Tables& given, const Chain& book,
                const Calendar& calendar) {
  const auto key_part = [&](const std::string& column, const std::string& cell) {
    if (column == "setting" || column == "activity" || column == "unit") return io::lowered(cell);
    if (column == "day") return days_key(cell);
    if (column == "item" || column == "component") return std::string(spelt_item(book.item_names, cell));
    if (column == "site" && cell.empty() && book.site_names.size() == 1) return book.site_names[0];
    if (column == "site" || column == "from" || column == "to") return std::string(spelt_site(book.site_names, cell));
    const auto range = column == "period" ? periods_in(cell, calendar) : std::nullopt;
    const auto weekday = column == "period" ? io::parse_weekday(cell) : std::nullopt;
    return range ? fmt::format("{}-{}", range->first, range->last) : weekday ? std::to_string(*weekday) : cell;
  };
  const auto key_of = [&](const Cells& row) {
    Cells key;
    for (std::size_t n = 0; n < row.size(); ++n) {
      const std::string& column = io::schema_of(name).columns[n].name;
      if (is_key_column(name, column)) key.push_back(key_part(column, row[n]));
    }
    return key;
  };
  TableDraft sheet(name);
  std::set<Cells> keys;
  TableDraft kept(name);
  kept.add(own);
  // A receipt is known by its id, and by its item too where that id stands for a whole order of several.
  std::map<Cells, std::set<std::string>> items;
  const auto id_of = [&](const Cells& row) {
    return name == "receipts" && !row[sheet.column("id")].empty()
               ? Cells{row[sheet.column("id")], row[sheet.column("line")]}
               : Cells();
  };
  const auto full_id = [&](const Cells& row) {
    Cells id = id_of(row);
    if (items[id].size() > 1) id.push_back(key_part("item", row[sheet.column("item")]));
    id.insert(id.begin(), "\tid");
    return id;
  };
  for (const Cells& row : kept.rows) {
    if (!id_of(row).empty()) items[id_of(row)].insert(row[sheet.column("item")]);
  }
  for (const Cells& row : sheet.add(given).rows) keys.insert(id_of(row).empty() ? key_of(row) : full_id(row));
  for (Cells& row : kept.rows) {
    const bool is_replaced = keys.contains(key_of(row)) || (!id_of(row).empty() && keys.contains(full_id(row)));
    if (!is_replaced) sheet.rows.push_back(std::move(row));
  }
  sheet.put(given);
}

DemandKeys::DemandKeys(const io::Table& given, const Chain& chain)
    : items_(chain.item_names), goes_by_id_(!given.repeats_orders) {
  std::vector<Finding> ignored;  // reading the chain reports them
  for (io::Rows rows(given, io::schema_of("demand"), ignored); rows.next();) {
    const std::string order(rows.text("order"));
    const std::string line(rows.text("line"));
    if (order.empty()) {
      throw InputError({{.file = given.file(),
                         .column = "order",
                         .message = "rows can't be merged without their ids",
                         .mend = "Give each row one."}});
    }
    keys_.insert(Cells{order, line});
    keys_.insert(Cells{order, line.empty() ? "" : "numbered", std::string(spelt_item(items_, rows.text("item")))});
    if (!line.empty()) keys_.insert(Cells{fmt::format("{}/{}", order, line)});
  }
}

bool DemandKeys::covers(std::string_view order, std::string_view line, std::string_view item, bool is_alone) const {
  item = spelt_item(items_, item);
  if (has({order, "", item})) return true;
  if (!line.empty()) return has({order, line});
  return has({order, "numbered", item}) || has({order}) || (goes_by_id_ && is_alone && has({order, ""}));
}

void merge_demand(const io::Tables& own, io::Tables& given, const Chain& book) {
  const DemandKeys keys(given.at("demand"), book);
  TableDraft sheet("demand");
  const std::size_t line = sheet.add(given).column("line");
  const std::size_t item = sheet.column("item");
  TableDraft kept("demand");
  std::map<std::string, int> lines;
  for (const Cells& row : kept.add(own).rows) ++lines[row[0]];
  for (std::size_t n = 0; n < kept.rows.size(); ++n) {
    Cells& row = kept.rows[n];
    const bool is_alone = row[0].empty() || lines[row[0]] == 1;
    if (row[0].empty()) row[0] = fmt::format("D{}", n + 1);
    if (!keys.covers(row[0], row[line], row[item], is_alone)) sheet.rows.push_back(std::move(row));
  }
  sheet.put(given);
}

}  // namespace troth::book
