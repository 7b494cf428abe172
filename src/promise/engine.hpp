// The promises made so far and the plan that keeps them: what stands behind a Promiser.
#pragma once

#include <deque>

#include "model/hash_map.hpp"
#include "model/problem.hpp"
#include "promise/solvers/by_solver.hpp"
#include "quote/quick.hpp"
#include "quote/safety_stock.hpp"
#include "troth/promise.hpp"

namespace troth::promise {

class PromiseEngine {
 public:
  /// Plans `demand`, which then stands as promises. Throws NoPlanError.
  explicit PromiseEngine(ChainPtr chain);
  /// An empty engine for a book to edit. It keeps every change in its undo log, answers included, until `commit`.
  PromiseEngine(ChainPtr chain, Minute now);
  PromiseEngine(const PromiseEngine&) = delete;
  PromiseEngine& operator=(const PromiseEngine&) = delete;

  /// Answers the lines of one order. An exception leaves everything as it was. `is_hasty` spares a quick answer the
  /// second opinion that a small book gets from a solver.
  std::vector<Answer> answer(std::span<const Order> orders, const QuoteOptions& options, bool reserve,
                             bool is_hasty = false);
  /// Throws InputError for an order that does not fit the chain or, if it is to be reserved, whose id is taken.
  void require_new(std::span<const Order> orders, bool reserve) const;
  std::vector<Availability> available(SiteId site, ItemId item, const QuoteOptions& options);

  const Chain& chain() const { return *chain_; }
  bool is_edited() const { return is_edited_; }
  Minute now() const { return ledger_->now(); }
  /// One that has been removed stays as a blank: no id, quantity or lines.
  const std::deque<Promise>& promises() const { return promises_; }
  const std::vector<Finding>& warnings() const { return warnings_; }
  /// What every later plan must keep.
  Problem problem() const;
  /// With the checker's cost. Throws std::logic_error if the checker rejects it.
  Plan plan() const;
  /// The same cost, from the ledger's running totals.
  Cost cost() const;

  /// Frees safety stock, so that it gives way before any promise does. An answer or a commit sets aside what is left.
  void release_safety_stock() { quote::release_safety_stock(*ledger_); }
  /// Sets it aside, and plans what is missing as early as the promises leave room for.
  void rebuild_safety_stock();
  std::vector<SafetyShortfall> safety_shortfalls() const { return quote::safety_shortfalls(*ledger_); }

  ledger::Ledger& ledger() { return *ledger_; }
  const ledger::Ledger& ledger() const { return *ledger_; }
  quote::SupplySearch& search() { return quoter_->search; }

  // Editing, in engine_edits.cpp; only for an engine that began empty. These search for nothing and check nothing.

  struct Mark {
    ledger::Ledger::Mark ledger;
    std::size_t promises = 0;
    std::size_t removed = 0;
    std::size_t commits = 0;
  };
  Mark mark() const { return {ledger_->mark(), promises_.size(), removed_.size(), commits_}; }
  /// Does nothing if there has been a commit since the mark.
  void roll_back(const Mark& mark);
  void commit();
  /// The net change to each move since the last commit, by start.
  std::vector<Move> changed_moves() const;
  /// The ids of the standing promises whose deliveries have been touched since then.
  std::vector<std::string_view> changed_promises() const;

  /// Null for an id that has no promise.
  const Promise* find(std::string_view id) const;
  /// The claim of the promise's first line; the other lines have the next ones.
  ledger::ClaimId first_claim(std::string_view id) const { return first_claims_[index_.at(id)]; }
  /// What the plan delivers to it, by period.
  std::vector<Line> deliveries(std::string_view id) const;
  /// Replaces any promise with the same id. One for no quantity is only removed.
  void put(Promise promise, std::vector<Line> deliveries);
  /// Replaces what the plan delivers to a standing promise. The lines are by period, and must keep it.
  void set_deliveries(std::string_view id, const std::vector<Line>& lines) { set_deliveries_of(index_.at(id), lines); }
  /// Takes away the promise and its deliveries, but leaves their supply.
  void remove(std::string_view id);
  /// Adds the move's quantity, which may be negative. False where the chain can never run the move.
  bool change_move(const Move& move);
  /// No search changes a firm move. False where the plan does not have it.
  bool set_firm(const Move& move, bool is_firm);
  /// Whether another plan leaves the started, frozen and firm moves as they are, and takes no stock that is held back.
  /// Only such a plan may be followed.
  bool keeps_fixed_moves(const Plan& plan) const;
  /// Whether any move is firm or frozen, and has not started. A solver's proofs do not hold beside those.
  bool has_fixed_future() const;
  /// Makes the plan this one, which must keep the same promises.
  void follow(const Plan& plan);
  void set_now(Minute now);
  /// Keeps so much of the place's stock from moves until the open period's deliveries leave, in place of what it kept
  /// before. Not undone by a rollback.
  void hold_back(const network::Place& place, network::Amount amount);
  network::Amount held_back(const network::Place& place) const;
  /// Takes a chain that differs only in its stock on hand, receipts, limits' values and resources' counts, and commits.
  /// False, with nothing changed, where it has goods at a place that none could reach: that takes a new engine.
  bool take_quantities(ChainPtr chain);
  /// Where a plan that kept every rule may now be short of goods, or leave some over: the places whose stock that call,
  /// or holding back, or a change since the last commit has touched. Some may be listed twice.
  std::vector<const network::Place*> changed_places() const;

  // For trying one set of new promises after another, in any engine.

  struct Checkpoint {
    Mark mark;
    Plan plan;  // of an engine that is not edited, which keeps no undo log
  };
  Checkpoint checkpoint();
  /// Drops the promises made since, and has the plan that it had then.
  void return_to(const Checkpoint& checkpoint);
  /// Adds the promises, each with the ledger's next claims, and makes the plan this one, which must keep them all.
  void take_on(std::vector<Promise> promises, const Plan& plan);

 private:
  std::vector<ledger::Drop> drops_of(std::size_t promise) const;
  void set_deliveries_of(std::size_t promise, const std::vector<Line>& lines);
  void plan_demand();
  void set_safety_stock_aside();
  std::vector<Answer> decide(std::span<const Order> orders, const QuoteOptions& options, bool reserve, bool is_hasty);
  void adopt(std::unique_ptr<ledger::Ledger> ledger);
  /// `if_proven` is a quick search that reserves only answers which it has proven.
  enum class Keep : std::uint8_t { never, if_proven, always };
  std::vector<Answer> answer_quickly(std::size_t from, const QuoteOptions& options, Keep keep,
                                     const quote::Ceiling& ceiling);
  std::vector<Answer> answer_with(Decision decision, std::vector<Answer> answers, std::size_t from,
                                  const QuoteOptions& options, bool reserve);
  Cost checked_cost(const Plan& plan, std::size_t promises) const;

  ChainPtr chain_;
  ChainPtr first_chain_ = chain_;  // which the ledger's network was built from
  std::deque<Promise> promises_;   // an order being answered stands at its end, for the ledger's claims to point at
  HashMap<std::string_view, std::size_t> index_;  // by order id
  std::unique_ptr<ledger::Ledger> ledger_;
  std::unique_ptr<quote::Quoter> quoter_;
  Solvers solvers_;
  std::vector<Finding> warnings_;
  bool is_edited_ = false;
  std::size_t commits_ = 0;
  std::vector<ledger::ClaimId> first_claims_;             // by promise, where the engine is edited
  std::vector<std::pair<std::size_t, Promise>> removed_;  // since the last commit, and where each stood
  std::vector<const network::Place*> restocked_;          // by the last new quantities
  std::map<std::int32_t, network::Arrival> held_back_;    // by place: until when, and how much
};

}  // namespace troth::promise
