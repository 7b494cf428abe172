#include "promise/engine.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "check/check.hpp"
#include "model/task.hpp"
#include "promise/adopt.hpp"
#include "promise/answers.hpp"
#include "promise/demand_dates.hpp"
#include "promise/solvers/by_method.hpp"
#include "quote/availability.hpp"
#include "quote/pegging.hpp"
#include "quote/quick.hpp"
#include "quote/reasons/explain.hpp"
#include "solver/range.hpp"

namespace troth::promise {

using namespace quote;

namespace {

bool is_proportional(const Chain& chain) { return chain.settings.lead_times == LeadTimeRule::proportional; }

Deadline deadline_of(const QuoteOptions& options) { return task::deadline(options.time_limit.value_or(kInfinity)); }

/// The answers' lines are the ledger's last claims.
void add_supply(const Ledger& ledger, std::vector<Answer>& answers) {
  ClaimId end = ledger.claims();
  for (std::size_t n = answers.size(); n-- > 0;) {
    const auto first = static_cast<ClaimId>(end - answers[n].lines.size());
    answers[n].supply = supply_of(ledger, first, end);
    end = first;
  }
}

bool uses_safety_stock(std::span<const Order> orders) {
  return std::any_of(orders.begin(), orders.end(), [](const Order& order) { return order.use_safety_stock; });
}

}  // namespace

PromiseEngine::PromiseEngine(ChainPtr chain) : chain_(std::move(chain)) {
  if (!chain_) throw InputError("there is no chain", "Load one with load_chain().");
  if (chain_->demand.empty()) adopt(std::make_unique<Ledger>(*chain_));
  if (!ledger_ || ledger_->store_excess() > 0) plan_demand();
  rebuild_safety_stock();
}

PromiseEngine::PromiseEngine(ChainPtr chain, Minute now) : chain_(std::move(chain)), is_edited_(true) {
  adopt(std::make_unique<Ledger>(*chain_));
  ledger_->set_now(now);
  for (SiteId site = 0; site < chain_->sites.size(); ++site) {
    if (chain_->frozen_at(site) > 0) ledger_->set_frozen(site, chain_->frozen_at(site));
  }
}

void PromiseEngine::plan_demand() {
  DemandDates dates(*chain_, task::deadline());
  task::check();
  for (Promise& promise : dates.promises(warnings_)) {
    promises_.push_back(std::move(promise));
    index_[promises_.back().order.id] = promises_.size() - 1;
  }
  adopt(ledger_of(*chain_, dates.search().plan(), promises_, 0));
}

PromiseEngine::Checkpoint PromiseEngine::checkpoint() {
  set_safety_stock_aside();
  return {mark(), is_edited_ ? Plan() : ledger_->plan()};
}

void PromiseEngine::return_to(const Checkpoint& checkpoint) {
  if (is_edited_) {
    roll_back(checkpoint.mark);
    quoter_ = std::make_unique<Quoter>(*ledger_);
    return;
  }
  for (; promises_.size() > checkpoint.mark.promises; promises_.pop_back()) index_.erase(promises_.back().order.id);
  take_on({}, checkpoint.plan);
  set_safety_stock_aside();
}

void PromiseEngine::take_on(std::vector<Promise> promises, const Plan& plan) {
  for (Promise& promise : promises) {
    const Promise& stood = promises_.emplace_back(std::move(promise));
    index_[stood.order.id] = promises_.size() - 1;
    if (is_edited_) first_claims_.push_back(add_claims(*ledger_, stood));
  }
  is_edited_ ? follow(plan) : adopt(ledger_of(*chain_, plan, promises_, ledger_->now()));
  solvers_.forget();
}

void PromiseEngine::adopt(std::unique_ptr<Ledger> ledger) {
  quoter_ = std::make_unique<Quoter>(*ledger);
  ledger_ = std::move(ledger);
}

void PromiseEngine::require_new(std::span<const Order> orders, bool reserve) const {
  std::set<std::string_view> ids;
  for (const Order& order : orders) {
    if (std::vector<Finding> errors = order_errors(*chain_, order); !errors.empty())
      throw InputError(std::move(errors));
    if (!reserve) continue;
    if (order.id.empty() || index_.contains(order.id) || (orders.size() > 1 && !ids.insert(order.id).second)) {
      throw InputError({{.column = "order",
                         .message = fmt::format("the id {} is blank or taken", in_quotes(order.id)),
                         .mend = "Give the order an id of its own."}});
    }
  }
}

std::vector<Answer> PromiseEngine::answer(std::span<const Order> orders, const QuoteOptions& options, bool reserve,
                                          bool is_hasty) {
  task::check();
  require_new(orders, reserve);
  if (!chain_->has_safety_stock()) return decide(orders, options, reserve, is_hasty);
  set_safety_stock_aside();
  if (!uses_safety_stock(orders)) return decide(orders, options, reserve, is_hasty);
  const Ledger::Mark mark = ledger_->mark();
  release_safety_stock();
  try {
    std::vector<Answer> answers = decide(orders, options, reserve, is_hasty);
    reserve && !answers.empty() && !answers[0].lines.empty() ? rebuild_safety_stock() : ledger_->roll_back(mark);
    return answers;
  } catch (...) {
    ledger_->roll_back(mark);
    throw;
  }
}

void PromiseEngine::set_safety_stock_aside() {
  quote::set_safety_stock_aside(*ledger_);
  if (!is_edited_) ledger_->commit();
}

void PromiseEngine::rebuild_safety_stock() {
  if (!chain_->has_safety_stock()) return;
  quote::rebuild_safety_stock(*ledger_, quoter_->search);
  quoter_->search.keep_dead_ends();
  if (!is_edited_) ledger_->commit();
}

std::vector<Answer> PromiseEngine::decide(std::span<const Order> orders, const QuoteOptions& options, bool reserve,
                                          bool is_hasty) {
  const bool by_method = is_by_method(options);
  const std::size_t from = promises_.size();
  const Ledger::Mark mark = ledger_->mark();
  const auto stand = [&] {
    for (const Order& order : orders) {
      Promise& promise = promises_.emplace_back(Promise{order, {}});
      // A quote's id may be blank or taken, but plans tell orders apart by it. No id from a table holds a NUL.
      if (!reserve) promise.order.id = std::string(1, '\0') + std::to_string(promises_.size());
      if (!reserve && !order.group.empty()) promise.order.group = std::string(1, '\0');
    }
  };
  std::vector<Answer> answers;
  bool is_out_of_range = false;
  try {
    const bool may_decide =
        by_method || (is_hasty ? Solvers::may_decide(*chain_, options) : Solvers::take_part(*this, options));
    Ceiling ceiling = may_decide && !by_method ? solvers_.begin(*this, options) : Ceiling();
    const bool is_hemmed_in = may_decide && has_fixed_future();
    if (is_hemmed_in) ceiling = {};
    const Keep keep = !reserve || (may_decide && !ceiling) ? Keep::never : ceiling ? Keep::if_proven : Keep::always;
    stand();
    answers = answer_quickly(from, options, keep, ceiling);
    if (may_decide && !(ceiling && are_proven(answers))) {
      std::vector<Order> asked;
      for (std::size_t n = from; n < promises_.size(); ++n) asked.push_back(promises_[n].order);
      promises_.resize(from);
      Decision decision =
          by_method ? decide_by_method(*this, asked, options) : solvers_.decide(*this, asked, answers, options);
      if (is_edited_ && !decision.lines.empty() && !keeps_fixed_moves(decision.plan))
        decision = {.confirms_quick = !is_proportional(*chain_)};
      if (is_hemmed_in) decision.proven = decision.confirms_quick && are_proven(answers);
      is_out_of_range = decision.is_out_of_range;
      stand();
      if (!decision.confirms_quick) {
        answers = answer_with(std::move(decision), std::move(answers), from, options, reserve);
      } else {
        const std::vector<Answer> judged = answers;
        if (reserve && !judged[0].lines.empty()) answers = answer_quickly(from, options, Keep::always, ceiling);
        const bool is_same = std::equal(answers.begin(), answers.end(), judged.begin(),
                                        [](auto& a, auto& b) { return a.lines == b.lines; });
        for (Answer& answer : answers) answer.proven = decision.proven && is_same;
      }
    }
  } catch (...) {
    ledger_->roll_back(mark);
    // An error may have cut it off mid-search; cancelling never does.
    if (!task::is_cancelled()) quoter_ = std::make_unique<Quoter>(*ledger_);
    if (is_edited_) first_claims_.resize(from);
    promises_.resize(from);
    throw;
  }
  if (!reserve || answers.empty() || answers[0].lines.empty()) promises_.resize(from);
  for (std::size_t n = 0; n < answers.size(); ++n) {
    if (is_out_of_range && !answers[n].proven) answers[n].reasons.push_back({"other", solver::kOutOfRange});
    if (answers[n].proven) drop_cut_short(answers[n]);
    answers[n].order = orders[n].id;
    if (orders[n].overdue > 0) mark_overdue(*chain_, orders[n], answers[n]);
  }
  if (is_edited_) first_claims_.resize(from);
  auto claim = static_cast<ClaimId>(mark.claims);
  for (std::size_t n = from; n < promises_.size(); ++n) {
    promises_[n].lines = answers[n - from].lines;
    if (is_edited_) first_claims_.push_back(claim);
    claim += static_cast<ClaimId>(promises_[n].lines.size());
    index_[promises_[n].order.id] = n;
    solvers_.add(promises_[n]);
  }
  return answers;
}

/// Answers the orders that stand in `promises_` from `from` on.
std::vector<Answer> PromiseEngine::answer_quickly(std::size_t from, const QuoteOptions& options, Keep keep,
                                                  const Ceiling& ceiling) {
  std::vector<const Order*> orders;
  for (std::size_t n = from; n < promises_.size(); ++n) orders.push_back(&promises_[n].order);
  if (is_proportional(*chain_)) return std::vector<Answer>(orders.size());  // the route search can't split an arrival
  const Ledger::Mark mark = ledger_->mark();
  if (is_edited_) quoter_->search.end_rest();
  const SupplySearch::Limits usual = quoter_->search.limits();
  quoter_->search.set_limits({deadline_of(options), usual.replanning});
  std::vector<Answer> answers = quote::answer_quickly(*quoter_, orders, ceiling);
  quoter_->search.set_limits(usual);
  const auto is_allowed = [](const Order* order) { return order->use_safety_stock; };
  if (std::any_of(orders.begin(), orders.end(), is_allowed) && !answers[0].lines.empty()) {
    const Money before = ledger_->added_cost();
    quote::rebuild_safety_stock(*ledger_, quoter_->search);
    answers[0].added_cost += ledger_->added_cost() - before;
  }
  if (options.with_supply) add_supply(*ledger_, answers);
  if (task::is_cancelled()) {  // what looked like a dead end may only have been the end of the search
    ledger_->roll_back(mark);
    quoter_->search.discard_dead_ends();
    throw CancelledError();
  }
  if (keep == Keep::always || (keep == Keep::if_proven && are_proven(answers))) {
    if (!is_edited_) ledger_->commit();
    quoter_->search.keep_dead_ends();
  } else {
    ledger_->roll_back(mark);
    // A book's copy may answer nothing but quotes, and would try the same dead ends for ever if it forgot them.
    is_edited_ ? quoter_->search.learn_from_quote() : quoter_->search.discard_dead_ends();
    if (!is_edited_) ledger_->forget_proofs(mark);
  }
  return answers;
}

/// Turns another method's decision into answers. `answers` are the quick ones, whose reasons mostly still hold.
std::vector<Answer> PromiseEngine::answer_with(Decision decision, std::vector<Answer> answers, std::size_t from,
                                               const QuoteOptions& options, bool reserve) {
  const bool is_accepted = !decision.lines.empty();
  std::unique_ptr<Ledger> ledger;
  Money added = 0;
  if (is_accepted) {
    for (std::size_t n = 0; n < answers.size(); ++n) promises_[from + n].lines = decision.lines[n];
    added = checked_cost(decision.plan, promises_.size()).total() - checked_cost(ledger_->plan(), from).total();
    ledger = ledger_of(*chain_, decision.plan, promises_, ledger_->now());
    quote::set_safety_stock_aside(*ledger);
  }
  for (std::size_t n = 0; n < answers.size(); ++n) {
    const Order& order = promises_[from + n].order;
    Answer& answer = answers[n];
    answer.lines = promises_[from + n].lines;
    answer.outcome = outcome_of(order, answer.lines);
    answer.proven = decision.proven;
    answer.supply.clear();
    answer.added_cost = added / static_cast<double>(answers.size());
    if (is_accepted && answer.lines[0].period == order.due)
      answer.available_by_due = std::max(answer.available_by_due, answer.lines[0].quantity);
    if (answer.outcome == Outcome::on_time) {
      answer.reasons.clear();
    } else if (answer.reasons.empty() && answer.available_by_due < order.quantity) {
      answer.reasons = explain(ledger ? *ledger : *ledger_, order);
    } else if (answer.reasons.empty()) {
      answer.reasons = {
          {"other", "All of it could come on time, but the objective or method asked for chose otherwise."}};
    }
  }
  if (is_accepted && options.with_supply) add_supply(*ledger, answers);
  if (!is_accepted || !reserve) return answers;
  if (is_edited_) {
    for (std::size_t n = from; n < promises_.size(); ++n) first_claims_.push_back(add_claims(*ledger_, promises_[n]));
    follow(decision.plan);
  } else {
    adopt(std::move(ledger));
  }
  return answers;
}

std::vector<Availability> PromiseEngine::available(SiteId site, ItemId item, const QuoteOptions& options) {
  const Order probe{.site = site, .item = item, .quantity = Quantity::units(1)};
  require_new({&probe, 1}, false);
  if (is_by_method(options))
    throw InputError("this method gives no available-to-promise", "Use the method auto or exact.");
  set_safety_stock_aside();
  std::vector<Availability> periods;
  quoter_->search.set_limits({deadline_of(options)});
  if (is_edited_) quoter_->search.end_rest();
  if (!is_proportional(*chain_)) periods = available_quickly(*quoter_, site, item);
  quoter_->search.set_limits({});
  if (Solvers::may_decide(*chain_, options) && (periods.empty() || !has_fixed_future()))
    available_by_solver(*this, site, item, options, periods);
  return periods;
}

Problem PromiseEngine::problem() const {
  Problem problem{.chain = chain_.get(), .now = ledger_->now()};
  add_safety_stock(*ledger_, problem);
  for (const Promise& promise : promises_) {
    if (!promise.order.quantity.is_zero()) problem.add(promise);
  }
  problem.has_frozen_zones = is_edited_;
  for (const Arc* arc : is_edited_ ? ledger_->used_arcs() : std::span<const Arc* const>()) {
    for (const Lot& lot : ledger_->lots(*arc)) {
      if (ledger_->is_fixed(*arc, lot))
        problem.started.push_back(arc->operation.move(lot.start, Quantity::from_millionths(lot.amount)));
    }
  }
  net_moves(problem.started);
  return problem;
}

Cost PromiseEngine::checked_cost(const Plan& plan, std::size_t promises) const {
  std::vector<const Promise*> listed(promises);
  for (std::size_t n = 0; n < promises; ++n) listed[n] = &promises_[n];
  const CheckResult result = check::check_plan_for(*chain_, plan, listed);
  if (!result.passed()) throw std::logic_error("the checker rejects the plan: " + result.violations[0].message);
  return result.cost;
}

Plan PromiseEngine::plan() const {
  Plan plan = ledger_->plan();
  plan.status = PlanStatus::feasible;
  plan.cost = checked_cost(plan, promises_.size());
  plan.safety_shortfalls = safety_shortfalls();
  return plan;
}

}  // namespace troth::promise
