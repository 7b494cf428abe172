// Quotes by solver, each from the whole model: the best answer, and available-to-promise.
#pragma once

#include "model/deadline.hpp"
#include "model/problem.hpp"
#include "troth/promise.hpp"

namespace troth::prove {

/// For each line of an order, its promise; none at all for a refusal.
using Lines = std::vector<std::vector<Line>>;

/// Nodes bound the solver's work in a way that repeats; -1 is no bound.
struct Budget {
  Deadline deadline;
  int proof_nodes = -1;           // for what `proven` speaks of
  int cost_nodes = 500;           // for the cost, where that only breaks ties
  const Plan* current = nullptr;  // a plan that keeps the promises, to search near where arrivals spread
  bool only_nearby = false;       // and then to trust to that search and the LP's bound
  bool is_quick = false;          // the prover keeps to its LP over routes, and calls Cbc only for a tiny factory
};

struct Solved {
  /// `refused` is always proven. `unknown`: the budget ran out, or the solver failed, before any answer.
  enum class Status : std::uint8_t { accepted, refused, unknown };
  Status status = Status::unknown;
  bool proven = false;
  Lines lines;
  Plan plan;                     // where accepted: the whole new plan, started moves included, passed by the checker
  bool is_out_of_range = false;  // the sizes of the numbers kept the solver from a proof
};

/// How an answer ranks by date; less is better.
struct Rank {
  Period complete = 0;
  double late = 0;  // unit-periods
  auto operator<=>(const Rank&) const = default;
};
Rank rank_of(std::span<const Order> orders, const Lines& lines);

/// The best answer to the lines of one order, among all plans that keep what is `promised`. By date, a group is
/// complete when its last line is, and its unit-periods late are those of all its lines.
Solved best_answer(const Problem& promised, std::span<const Order> orders, Objective objective,
                   const Budget& budget = {});
/// The same by date, among the answers that rank before `known`: `refused` says that there is none.
Solved better_answer(const Problem& promised, std::span<const Order> orders, Rank known, const Budget& budget = {});

/// The periods in which a new order may be delivered: none that has ended. `first` may lie after `last`.
Window open_window(const Problem& promised, const Order& order);
/// The promises that a plan's deliveries amount to, and the plan with its cost; `unknown` if the checker rejects it.
Solved accept(const Problem& promised, std::span<const Order> orders, Plan plan);

/// The most that a new order due in the period, neither early nor late, could be given. Where it is not proven, that
/// much is known to fit.
Availability most_available(const Problem& promised, SiteId site, ItemId item, Period period,
                            const Budget& budget = {});

}  // namespace troth::prove
