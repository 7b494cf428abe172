// Merges given rows with the book's own.
#include <fmt/core.h>

#include "book/updates/extract.hpp"
#include "book/updates/table_draft.hpp"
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
    if (column == "site") return std::string(spelt_site(book.site_names, cell));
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

void merge_demand(const io::Tables& own, io::Tables& given) {
  TableDraft sheet("demand");
  const std::size_t line = sheet.column("line");
  const std::size_t item = sheet.column("item");
  std::set<Cells> keys;
  for (const Cells& row : sheet.add(given).rows) {
    if (row[0].empty()) {
      throw InputError({{.file = given.at("demand").file(),
                         .column = "order",
                         .message = "rows can't be merged without their ids",
                         .mend = "Give each row one."}});
    }
    keys.insert({{row[0], row[line]}, {row[0], row[line].empty() ? "" : "numbered", row[item]}});
    if (!row[line].empty()) keys.insert({row[0] + "/" + row[line]});
  }
  TableDraft kept("demand");
  std::map<std::string, int> lines;
  for (const Cells& row : kept.add(own).rows) ++lines[row[0]];
  const bool goes_by_id = !given.at("demand").repeats_orders;
  for (std::size_t n = 0; n < kept.rows.size(); ++n) {
    Cells& row = kept.rows[n];
    const bool is_alone = row[0].empty() || lines[row[0]] == 1;
    if (row[0].empty()) row[0] = fmt::format("D{}", n + 1);
    const bool is_replaced =
        keys.contains({row[0], "", row[item]}) ||
        (row[line].empty() ? keys.contains({row[0], "numbered", row[item]}) || keys.contains({row[0]}) ||
                                 (goes_by_id && is_alone && keys.contains(Cells{row[0], ""}))
                           : keys.contains(Cells{row[0], row[line]}));
    if (!is_replaced) sheet.rows.push_back(std::move(row));
  }
  sheet.put(given);
}

}  // namespace troth::book
