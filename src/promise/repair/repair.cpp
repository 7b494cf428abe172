#include "promise/repair/repair.hpp"

#include <fmt/core.h>

#include "model/task.hpp"
#include "promise/repair/keep.hpp"
#include "quote/reasons/explain.hpp"

namespace troth::promise {

using namespace quote;

namespace {

constexpr std::size_t kMostReasons = 3;

/// A job with units that need a new date.
struct Slip {
  Job* job;
  Order order;  // a copy, as the promise is replaced
  Lines lines;  // those kept, and then the new ones
  Amount left;  // without a date so far
  Period from;  // the first period that may yet have some
  std::vector<ClaimId> claims;
  std::vector<std::string> reasons;
};

class Repair {
 public:
  Repair(PromiseEngine& engine, const Standings& standings, const Deadline& deadline)
      : engine_(engine), ledger_(engine.ledger()), keeper_(engine, standings, deadline) {}

  std::vector<Redated> run(const std::vector<std::string>& unsettled) {
    for (const std::string_view id : engine_.changed_promises()) keeper_.job(id).was_cut = true;
    for (const std::string& id : unsettled) {
      if (engine_.find(id) != nullptr) keeper_.job(id).was_cut = true;
    }
    keeper_.run();

    for (Job* job : keeper_.jobs()) note_slip(*job);
    const bool by_solver = engine_.chain().settings.lead_times == LeadTimeRule::proportional;
    task::begin(Task::Stage::planning, slips_.size());
    for (Slip& slip : by_solver ? std::span<Slip>() : slips_) {
      task::advance();
      slip.order.partial ? date_in_parts(slip) : date_whole(slip);
      engine_.search().keep_dead_ends();
    }
    for (const Slip& slip : slips_) restate(slip);
    std::vector<Redated> changes;
    for (Slip& slip : slips_) {
      if (by_solver) date_by_solver(slip);
      changes.push_back({slip.order.id, std::move(slip.lines), std::move(slip.reasons)});
    }
    return changes;
  }

 private:
  void note_slip(Job& job) {
    const Promise& promise = *job.promise;
    const Lines lost = keeper_.shortfall(job);
    const Quantity undated = promise.order.quantity - total_of(promise.lines);
    if (lost.empty() && undated.is_zero()) return;
    Slip slip{&job, promise.order, promise.lines, (total_of(lost) + undated).millionths()};
    for (const Line& line : lost) add_line(slip.lines, {line.period, Quantity() - line.quantity});
    std::erase_if(slip.lines, [](const Line& line) { return line.quantity.is_zero(); });
    // A line that is held back by its group was never tried in its own period.
    const Period after_lost = lost.empty() ? 0 : lost[0].period + (promise.order.partial ? 1 : 0);
    slip.from = std::max({keeper_.open(promise), promise.order.due, undated.is_zero() ? after_lost : 0});
    if (!lost.empty()) slip.reasons = reasons_for(job, lost[0].period);
    places_[&job] = slips_.size();
    slips_.push_back(std::move(slip));
  }

  std::vector<std::string> reasons_for(const Job& job, Period period) {
    if (period < ledger_.first_open_period())
      return {fmt::format("The supply planned for {} is no longer there.", ledger_.calendar().label(period))};
    std::vector<std::string> reasons;
    if (!job.was_cut) {
      const auto is_cut = [](const Job* line) { return line->was_cut; };
      if (std::any_of(job.together.begin(), job.together.end(), is_cut)) return {held_by_group(true).message};
      reasons.emplace_back("It gives way to other orders, which are at least as important.");
    }
    Order order = job.promise->order;
    order.max_early += period - order.due;
    order.due = period;
    for (Reason& reason : explain(ledger_, order)) {
      if (reasons.size() < kMostReasons) reasons.push_back(std::move(reason.message));
    }
    return reasons;
  }

  /// Claims up to `slip.left` by the period, and returns how much.
  Amount claim(Slip& slip, Period first, Period period, int round) {
    const Order& order = slip.job->promise->order;
    const Ledger::Mark mark = ledger_.mark();
    const ClaimId id =
        ledger_.add_claim(order, order.partial ? quote_window(engine_.chain(), order).first : period, period);
    const Amount got = keeper_.deliver(id, first, period, slip.left, round).amount;
    got > 0 ? slip.claims.push_back(id) : ledger_.roll_back(mark);
    return got;
  }

  void date_in_parts(Slip& slip) {
    const Period soonest = std::max(keeper_.open(*slip.job->promise), quote_window(engine_.chain(), slip.order).first);
    for (Period period = slip.from; period <= engine_.chain().periods() && slip.left > 0; ++period) {
      const Amount got = claim(slip, period == slip.from ? soonest : period, period, period - slip.from);
      add_line(slip.lines, {period, Quantity::from_millionths(got)});
      slip.left -= got;
    }
  }

  void date_whole(Slip& slip) {
    std::vector<Slip*> together;
    Period from = 0;
    for (const Job* line : slip.job->together) {
      if (!places_.contains(line) || slips_[places_[line]].left == 0) continue;
      together.push_back(&slips_[places_[line]]);
      from = std::max(from, together.back()->from);
    }
    for (Period period = from; period <= engine_.chain().periods() && !together.empty(); ++period) {
      const Ledger::Mark mark = ledger_.mark();
      const auto fits = [&](Slip* line) { return claim(*line, period, period, period - from) == line->left; };
      const bool all_fit = std::all_of(together.begin(), together.end(), fits);
      for (Slip* line : together) {
        all_fit ? add_line(line->lines, {period, Quantity::from_millionths(line->left)}) : line->claims.clear();
      }
      if (all_fit) break;
      ledger_.roll_back(mark);
    }
    for (Slip* line : together) line->left = 0;  // dated or not, they have had their turn
  }

  /// Replaces the promise by one with the slip's lines.
  void restate(const Slip& slip, Lines deliveries = {}) {
    deliveries = joined(std::move(deliveries), engine_.deliveries(slip.order.id));
    std::vector<Drop> drops;
    for (const ClaimId id : slip.claims) ledger_.list_drops(id, drops);
    for (const Drop& drop : drops) {
      add_line(deliveries, {drop.period, Quantity::from_millionths(drop.amount)});
      ledger_.change_drop(drop.claim, drop.period, -drop.amount);
    }
    Promise promise{slip.order, slip.lines};
    promise.order.quantity = total_of(slip.lines);
    promise.order.max_late.reset();  // the lines bind now, not the request
    promise.order.group.clear();
    promise.order.partial = promise.order.partial || slip.lines.size() > 1;
    engine_.put(std::move(promise), std::move(deliveries));
  }

  void date_by_solver(Slip& slip) {
    if (slip.from > engine_.chain().periods() || !check_plan(engine_.chain(), ledger_.plan(), standing()).passed())
      return;
    Order rest{"\t(rest)", slip.order.site, slip.order.item, Quantity::from_millionths(slip.left), slip.from};
    rest.use_safety_stock = true;
    rest.max_early = slip.from - quote_window(engine_.chain(), slip.order).first;
    slip.lines = joined(std::move(slip.lines), engine_.answer({&rest, 1}, {.with_supply = false}, true)[0].lines);
    const Lines deliveries = engine_.deliveries(rest.id);
    engine_.remove(rest.id);
    restate(slip, deliveries);
  }

  std::vector<Promise> standing() const { return {engine_.promises().begin(), engine_.promises().end()}; }

  PromiseEngine& engine_;
  Ledger& ledger_;
  PromiseKeeper keeper_;
  std::vector<Slip> slips_;  // the most important first
  std::unordered_map<const Job*, std::size_t> places_;
};

}  // namespace

std::vector<Redated> repair(PromiseEngine& engine, const Standings& standings,
                            const std::vector<std::string>& unsettled, const Deadline& deadline) {
  return Repair(engine, standings, deadline).run(unsettled);
}

}  // namespace troth::promise
