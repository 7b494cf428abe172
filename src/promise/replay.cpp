#include "promise/replay.hpp"

#include <algorithm>
#include <unordered_map>

#include "model/names.hpp"

namespace troth::promise {

Tally replay(std::span<const OrderRow> rows, const Promising& promising, const RowListener& listener) {
  std::unordered_map<std::string_view, std::vector<std::size_t>> groups;
  for (std::size_t n = 0; n < rows.size(); ++n) {
    if (!rows[n].order.group.empty()) groups[rows[n].order.group].push_back(n);
  }
  Tally tally;
  const auto tell = [&](const OrderRow& row, const Answer* answer) {
    ++(answer != nullptr ? tally.outcomes[static_cast<int>(answer->outcome)] : tally.errors);
    if (answer != nullptr && answer->proven) ++tally.proven;
    listener(row, answer);
  };
  std::unordered_map<std::size_t, Answer> ahead;  // answers to rows that have not come up yet
  std::unordered_map<std::string_view, Finding> spoilt;
  for (std::size_t n = 0; n < rows.size(); ++n) {
    const OrderRow& row = rows[n];
    const std::string& group = row.order.group;
    if (!group.empty() && groups[group].front() == n) {
      std::vector<Order> orders;
      for (const std::size_t member : groups[group]) {
        orders.push_back(rows[member].order);
        if (rows[member].errors.empty()) continue;
        const Finding& cause = rows[member].errors[0];
        spoilt.try_emplace(group,
                           Finding{true, cause.file, cause.row, cause.column,
                                   "this error holds up every line of group " + in_quotes(group), "Mend that row."});
      }
      std::vector<Answer> answers = spoilt.contains(group) ? std::vector<Answer>() : promising(orders);
      for (std::size_t line = 0; line < answers.size(); ++line) ahead[groups[group][line]] = std::move(answers[line]);
    }
    if (!row.errors.empty()) {
      tell(row, nullptr);
    } else if (group.empty()) {
      tell(row, promising({&row.order, 1}).data());
    } else if (spoilt.contains(group)) {
      tell({row.order, {spoilt.at(group)}}, nullptr);
    } else {
      tell(row, &ahead.extract(n).mapped());
    }
  }
  return tally;
}

std::vector<std::vector<Order>> orders_in_turn(std::span<const OrderRow> rows) {
  std::vector<std::vector<Order>> orders;
  const auto note = [&](std::span<const Order> lines) {
    orders.emplace_back(lines.begin(), lines.end());
    return std::vector<Answer>(lines.size());
  };
  replay(rows, note, [](const OrderRow&, const Answer*) {});
  return orders;
}

}  // namespace troth::promise
