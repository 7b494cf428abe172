// Quotes by solver: the best answer to an order, and the proof that it is the best.
#pragma once

#include <memory>

#include "model/problem.hpp"
#include "solver/deadline.hpp"
#include "troth/promise.hpp"

namespace troth::prove {

/// For each line of an order, its promise; none at all for a refusal.
using Lines = std::vector<std::vector<Line>>;

struct Solved {
  /// `refused` is always proven. `unknown`: time ran out, or the solver failed, before any answer.
  enum class Status : std::uint8_t { accepted, refused, unknown };
  Status status = Status::unknown;
  bool proven = false;
  Lines lines;
  Plan plan;  // where accepted: the whole new plan, started moves included, passed by the checker
};

/// The best answer to the lines of one order, among all plans that keep what is `promised`.
Solved best_answer(const Problem& promised, std::span<const Order> orders, Objective objective,
                   const solver::Deadline& deadline = {});

struct Most {
  std::optional<Quantity> quantity;  // empty where nothing limits it
  bool proven = false;               // else only this much is known to fit
};

/// The most that a new order due in the period, neither early nor late, could be given.
Most most_available(const Problem& promised, SiteId site, ItemId item, Period period,
                    const solver::Deadline& deadline = {});

struct BasePlan {
  /// `infeasible`, with the broken rule among its reasons, where the tables allow no plan even without demand.
  Plan plan;
  std::vector<Quantity> unmet;  // by need
};

/// Leaves the fewest units unmet, then costs least. Any need that is not yet promised may fall short.
BasePlan base_plan(const Problem& problem, const solver::Deadline& deadline = {});

/// Tests quick answers against a programme that stays warm from one order to the next. Make a new one after anything
/// but a new promise: a cancellation, a move of the clock, a change of supply.
class Prover {
 public:
  explicit Prover(Problem promised);
  ~Prover();

  void add(const Promise& promise);
  /// Empty where no plan gives a better answer than `quick`, by date. Else the better one, or `unknown`.
  std::optional<Solved> improve(std::span<const Order> orders, const Lines& quick,
                                const solver::Deadline& deadline = {});

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace troth::prove
