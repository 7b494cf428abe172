#include "report/safety_stock.hpp"

#include <fmt/core.h>

#include "report/text_table.hpp"

namespace troth::report {

std::string shortfalls_text(const Chain& chain, std::span<const SafetyShortfall> shortfalls, std::size_t most_rows) {
  TextTable table({"Site", "Item", ">Safety stock", ">Short", "Rebuilt"});
  for (const SafetyShortfall& own : shortfalls.first(std::min(most_rows, shortfalls.size()))) {
    table.add({printable(chain.site_names[own.site]), printable(chain.item_names[own.item]),
               chain.safety_stock(own.site, own.item).text(), own.quantity.text(),
               own.rebuilt ? chain.calendar().label(*own.rebuilt) : own.at_end.text() + " still short at the end"});
  }
  return "Safety stock that is short\n" + table.text(2) +
         (shortfalls.size() > most_rows ? fmt::format("  ... and {} more\n", count_text(shortfalls.size() - most_rows))
                                        : "");
}

void warn_of_shortfalls(const Chain& chain, std::span<const SafetyShortfall> shortfalls,
                        std::vector<Finding>& warnings) {
  if (shortfalls.empty()) return;
  const SafetyShortfall& first = shortfalls.front();
  warnings.push_back(
      {.is_error = false,
       .message = fmt::format("the safety stock of {} at {} is {} short{}{}", chain.item_names[first.item],
                              chain.site_names[first.site], first.quantity.text(),
                              first.rebuilt ? " until " + chain.calendar().label(*first.rebuilt) : "",
                              shortfalls.size() == 1 ? "" : fmt::format("; {} more are short", shortfalls.size() - 1)),
       .mend = "It is rebuilt as early as supply allows, after the orders that are promised."});
}

}  // namespace troth::report
