// What an update takes away by replacing a table.
#include <fmt/core.h>

#include "book/storage/format.hpp"
#include "book/updates/extract.hpp"
#include "io/text/values.hpp"

namespace troth::book {
namespace {

/// A hash of each row's names and period, leaving out the rows for periods up to `over`. Periods count from the book's
/// first start.
std::vector<std::uint64_t> row_keys(const std::string& name, const Supply& supply, Period over) {
  const auto found = supply.tables.find(name);
  if (found == supply.tables.end()) return {};
  const io::Table& table = found->second;
  std::vector<std::uint64_t> keys(table.rows(), 1);
  const std::size_t id = table.column("id");
  const auto has_id = [&](std::size_t row) { return id < table.header().size() && !table.cell(row, id).empty(); };
  for (std::size_t column = 0; column < table.header().size(); ++column) {
    const std::string& title = table.header()[column];
    if (title != "order" && title != "id" && title != "line" && !is_key_column(name, title)) continue;
    const std::uint64_t weight = hash_of(title) | 1U;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const std::string_view cell = table.cell(row, column);
      if (cell.empty() || keys[row] == 0) continue;
      std::uint64_t part = hash_of(cell);
      try {
        if (title == "period" && !io::parse_weekday(cell)) {
          const Period period = supply.offset + io::parse_periods(cell, supply.chain->calendar()).last;
          part = has_id(row) ? 0 : static_cast<std::uint64_t>(period);  // with a new date, it is the same receipt
          if (period <= over) keys[row] = part = 0;
        }
      } catch (const io::BadValue&) {  // a row that was set aside
      }
      keys[row] += weight * part;
    }
  }
  std::erase(keys, 0);
  return keys;
}

}  // namespace

bool is_key_column(std::string_view table, std::string_view column) {
  static const std::set<std::string_view> kKeys{"setting",   "activity", "site",   "from", "to",  "item",
                                                "component", "period",   "recipe", "mode", "day", "resource"};
  return kKeys.contains(column) || (table == "units" && column == "unit") ||
         (table == "calendars" && column == "calendar");
}

void count_removed_rows(const Supply& before, Extract& extract, const std::set<std::string>& replaced) {
  const Supply& after = *extract.supply;
  for (const std::string& name : replaced) {
    std::vector<std::uint64_t> kept = row_keys(name, after, after.offset);
    std::sort(kept.begin(), kept.end());
    const std::vector<std::uint64_t> had = row_keys(name, before, after.offset);
    const std::size_t removed = std::count_if(
        had.begin(), had.end(), [&](std::uint64_t key) { return !std::binary_search(kept.begin(), kept.end(), key); });
    note_removed_rows(extract, name, removed, had.size());
  }
}

void note_removed_rows(Extract& extract, const std::string& table, std::size_t removed, std::size_t had) {
  if (removed == 0) return;
  extract.removed_rows[table] = removed;
  if (table != "limits" && table != "resources" && table != "routings") return;
  extract.warnings.insert(extract.warnings.begin(),
                          {.is_error = false,
                           .file = table,
                           .message = fmt::format("this removes {} of the book's {} rows, which loosens promises: "
                                                  "later quotes will count on capacity that they ruled out",
                                                  removed, had),
                           .mend = "To change some rows and keep the rest, merge.",
                           .kind = Finding::Kind::doubt});
}

}  // namespace troth::book
