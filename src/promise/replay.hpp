// Promises a file of orders in turn.
#pragma once

#include <array>
#include <functional>

#include "troth/promise.hpp"
#include "troth/tables.hpp"

namespace troth::promise {

struct Tally {
  std::array<std::size_t, 4> outcomes{};  // by Outcome
  std::size_t errors = 0;
  std::size_t proven = 0;

  std::size_t count(Outcome outcome) const { return outcomes[static_cast<int>(outcome)]; }
  std::size_t answered() const { return accepted() + count(Outcome::refused); }
  std::size_t accepted() const { return count(Outcome::on_time) + count(Outcome::split) + count(Outcome::late); }
};

/// Answers the lines of one order, and reserves them.
using Promising = std::function<std::vector<Answer>(std::span<const Order>)>;
/// Gets each row in the file's order, with its answer; or with none, where the row has errors.
using RowListener = std::function<void(const OrderRow& row, const Answer* answer)>;

/// The rows of a group are answered together when its first row comes up. One bad row makes its whole group bad.
Tally replay(std::span<const OrderRow> rows, const Promising& promising, const RowListener& listener);

/// The orders and groups that `replay` would answer, in its turn.
std::vector<std::vector<Order>> orders_in_turn(std::span<const OrderRow> rows);

}  // namespace troth::promise
