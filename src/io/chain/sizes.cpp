#include "io/chain/sizes.hpp"

#include <fmt/core.h>

#include <array>
#include <map>

#include "io/files/input_limits.hpp"
#include "network/timing.hpp"

namespace troth::io {

bool check_row_counts(ChainDraft& draft) {
  struct Ceiling {
    const char* table;
    const char* column;
    std::size_t rows;
  };
  constexpr std::array kCeilings{
      Ceiling{"calendars", "day", kCeilingUnit / 10}, Ceiling{"units", "unit", kCeilingUnit / 2},
      Ceiling{"resources", "resource", kCeilingUnit / 10}, Ceiling{"routings", "resource", kCeilingUnit},
      Ceiling{"released", "id", kCeilingUnit / 10}};
  bool fits = true;
  for (const auto& [name, column, most] : kCeilings) {
    const Table& table = draft.table(name);
    if (table.rows() <= most) continue;
    fits = false;
    draft.findings.push_back({true, table.file(), table.number_of(most), column,
                              fmt::format("the table has more than the {} rows that Troth holds", most),
                              "Export only the rows that are in use."});
  }
  return fits;
}

void check_shifts_worked(const Chain& chain, const Origin& production, std::vector<Finding>& findings) {
  std::map<decltype(std::declval<network::Timing>().key()), std::size_t> worked;  // by a move at the first start
  std::size_t timed_shifts = 0;
  for (const Operation& make : chain.production) {
    const std::size_t resources = make.terms().routing.size();
    if (resources == 0) continue;
    const auto report = [&](std::string message, std::string mend) {
      findings.push_back(
          {true, production.file, production.rows[make.id], "lead_time", std::move(message), std::move(mend)});
    };
    const network::Timing timing(chain, make);
    const auto [shifts, is_new] = worked.try_emplace(timing.key());
    if (is_new) {
      const Minute start = timing.next_start(1);
      const auto [first, end] = timing.shifts_worked(start);
      if (timing.finish(start) <= chain.calendar().horizon()) shifts->second = end - first;
      timed_shifts += timing.shifts().size();
    }
    if (shifts->second * resources > kMostMoveShifts) {
      return report(fmt::format("a move works {} shifts on {} resources, which is more than {} in all", shifts->second,
                                resources, kMostMoveShifts),
                    "Give the steps items of their own, or the site fewer and longer shifts.");
    }
    if (timed_shifts > kMostRecipeShifts) {
      return report(fmt::format("the recipes' lead times and dates, each with its site's shifts, come to more than {}",
                                kMostRecipeShifts),
                    "Round the lead times so that more recipes share one, or use fewer periods.");
    }
  }
}

}  // namespace troth::io
