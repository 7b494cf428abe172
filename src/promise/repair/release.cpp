#include "promise/repair/release.hpp"

#include "model/task.hpp"
#include "plan/methods.hpp"
#include "quote/search/trim.hpp"

namespace troth::promise {

using namespace quote;

namespace {

constexpr std::size_t kMostLotsForSolver = 3'000;
constexpr double kSolverSeconds = 10;

bool is_proportional(const Ledger& ledger) { return ledger.chain().settings.lead_times == LeadTimeRule::proportional; }

/// The last period in which something that has started arrives at the place; 0 if there is none.
Period last_started_arrival(Ledger& ledger, const Place& place) {
  Period last = 0;
  for (const Arc& arc : ledger.network().arcs_into(place)) {
    for (const Lot& lot : ledger.lots(arc)) {
      if (ledger.is_fixed(arc, lot))
        last = std::max(last, ledger.calendar().period_of(ledger.network().finish(arc, lot.start)));
    }
  }
  return last;
}

/// Plans all the other promises afresh, beside this one cut down to `stuck`. False, with nothing changed, if it can't.
bool replan_with(PromiseEngine& engine, Order order, const Lines& stuck) {
  const PromiseEngine::Mark mark = engine.mark();
  order.quantity = total_of(stuck);
  order.partial = true;
  order.max_early = order.due;
  engine.put({std::move(order), stuck}, stuck);
  const Plan plan =
      plan::solve(problem_of(engine), {.method = "exact", .time_limit = kSolverSeconds, .stop = task::stop_flag()});
  const bool is_found =
      (plan.status == PlanStatus::optimal || plan.status == PlanStatus::feasible) && engine.keeps_fixed_moves(plan);
  is_found ? engine.follow(plan) : engine.roll_back(mark);
  return is_found;
}

}  // namespace

bool suits_solver(const PromiseEngine& engine) {
  return is_proportional(engine.ledger()) || engine.ledger().lot_count() <= kMostLotsForSolver;
}

Amount free_drop(Ledger& ledger, const Drop& drop) {
  const Place& place = *ledger.claim(drop.claim).place;
  const Minute end = ledger.calendar().end_of(drop.period);
  const Ledger::Mark mark = ledger.mark();
  const Load store_excess = ledger.store_excess();
  const Amount held = ledger.stock(place).at(end);
  const auto frees = [&](Amount amount) {
    ledger.change_drop(drop.claim, drop.period, -amount);
    trim(ledger, {{&place, amount}});
    return ledger.store_excess() <= store_excess && (!place.is_customer || ledger.stock(place).at(end) <= held);
  };
  if (frees(drop.amount)) return drop.amount;
  Amount fits = 0;
  for (Amount fails = drop.amount; fails - fits >= 2 * ledger.grain();) {
    ledger.roll_back(mark);
    const Amount middle = (fits + fails) / 2 / ledger.grain() * ledger.grain();
    (frees(middle) ? fits : fails) = middle;
  }
  ledger.roll_back(mark);
  if (fits > 0) frees(fits);
  return fits;
}

Lines withdraw(PromiseEngine& engine, const std::string& id) {
  if (engine.find(id) == nullptr) return {};
  const Promise promise = *engine.find(id);
  Ledger& ledger = engine.ledger();
  if (!is_proportional(ledger)) {  // trimming can't split an arrival
    std::vector<Drop> drops;
    for (ClaimId line = 0; line < promise.lines.size(); ++line) ledger.list_drops(engine.first_claim(id) + line, drops);
    for (std::size_t n = drops.size(); n-- > 0;) free_drop(ledger, drops[n]);
  }
  const Lines stuck = engine.deliveries(id);
  if (!stuck.empty() && suits_solver(engine)) {
    // Another plan may find room for what a store can't hold. What has left for a customer can only arrive.
    const Place& place = ledger.network().place(promise.order.site, promise.order.item);
    const Period last = place.is_customer ? last_started_arrival(ledger, place) : 0;
    Lines under_way = stuck;
    std::erase_if(under_way, [&](const Line& line) { return line.period > last; });
    const bool is_settled = under_way == stuck && !is_proportional(ledger);
    if (!is_settled && !replan_with(engine, promise.order, {}) && !under_way.empty() && under_way != stuck)
      replan_with(engine, promise.order, under_way);
  }
  Lines left = engine.deliveries(id);
  engine.remove(id);
  return left;
}

}  // namespace troth::promise
