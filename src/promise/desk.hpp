// The promises made so far and the plan that keeps them: what stands behind a Promiser.
#pragma once

#include <deque>
#include <unordered_map>

#include "model/problem.hpp"
#include "promise/by_solver.hpp"
#include "promise/replanner.hpp"
#include "troth/promise.hpp"

namespace troth::promise {

class Desk {
 public:
  /// Plans `demand`, which then stands as promises. Throws NoPlanError.
  explicit Desk(ChainPtr chain);
  Desk(const Desk&) = delete;
  Desk& operator=(const Desk&) = delete;

  /// Answers the lines of one order. An exception leaves everything as it was.
  std::vector<Answer> answer(std::span<const Order> orders, const QuoteOptions& options, bool reserve);
  std::vector<Availability> available(SiteId site, ItemId item, const QuoteOptions& options);

  const Chain& chain() const { return *chain_; }
  Minute now() const { return ledger_->now(); }
  const std::deque<Promise>& promises() const { return promises_; }
  const std::vector<Finding>& warnings() const { return warnings_; }
  /// What every later plan must keep.
  Problem problem() const;
  /// With the checker's cost. Throws std::logic_error if the checker rejects it.
  Plan plan() const;

 private:
  void plan_demand();
  void adopt(std::unique_ptr<routes::Ledger> ledger);
  void require_new(std::span<const Order> orders, bool reserve) const;
  std::vector<Answer> answer_quickly(std::size_t from, const QuoteOptions& options, bool reserve);
  std::vector<Answer> answer_with(Decision decision, std::vector<Answer> answers, std::size_t from,
                                  const QuoteOptions& options, bool reserve);
  Cost checked_cost(const Plan& plan, std::size_t promises) const;

  ChainPtr chain_;
  std::deque<Promise> promises_;  // an order being answered stands at its end, for the ledger's claims to point at
  std::unordered_map<std::string_view, std::size_t> index_;  // by order id
  std::unique_ptr<routes::Ledger> ledger_;
  std::unique_ptr<Replanner> replanner_;
  Solvers solvers_;
  std::vector<Finding> warnings_;
};

}  // namespace troth::promise
