#include "book/replan/proposal.hpp"

#include <fmt/core.h>

#include "book/state/audit.hpp"
#include "book/updates/draft.hpp"
#include "model/task.hpp"
#include "report/text_table.hpp"

namespace troth::book {
namespace {

using promise::Adoption;
using promise::PlanChange;

/// A change is trifling below this share of the plan's cost; but never if it saves what so many average moves cost.
constexpr double kLeastShareInAll = 0.001;
constexpr double kMovesThatAreNoTrifle = 100;
/// A part is trifling if it saves, for each move that it touches, less than this share of what an average move costs.
constexpr double kLeastShareOfAMove = 0.005;

bool is_gone(std::string_view order) { return own_id(order) != order; }

Cost cost_with_unplanned(Cost cost, Money unplanned) {
  cost.lateness += unplanned;
  return cost;
}

/// A move whose names the new tables lack is left out. What depended on it then does not fit.
PlanChange carried_change(PlanChange change, const Supply& from, const Supply& to) {
  change.moves = carried(std::move(change.moves), from, to);
  for (PlanChange::Deliveries& deliveries : change.deliveries)
    deliveries.lines = promise::shifted(std::move(deliveries.lines), from.offset - to.offset);
  return change;
}

/// Without a transaction, it only reports.
Adoption adopt_into(State& state, Transaction* transaction, const Proposal& proposal) {
  task::begin(Task::Stage::planning);
  const RollbackGuard guard(state.engine());
  Adoption adoption = promise::adopt_change(state.engine(),
                                            state.image().supply == proposal.supply
                                                ? proposal.change
                                                : carried_change(proposal.change, *proposal.supply, state.supply()),
                                            proposal.least);
  if (transaction == nullptr || !adoption.is_made) return adoption;
  Event event{.kind = "replan"};
  std::vector<Record> records;
  for (const std::string& id : adoption.redelivered) {
    records.push_back(*state.find(id));
    event.notes[id] = "A cheaper plan brings its goods in other periods. The promise stands.";
  }
  transaction->enter(std::move(event), std::move(records));
  return adoption;
}

}  // namespace

SearchStart::SearchStart(State& state)
    : supply_(state.image().supply), sequence_(state.sequence()), unplanned_cost_(unplanned_cost(state.image())) {
  promise::PromiseEngine& engine = state.engine();
  const RollbackGuard guard(engine);
  quote::set_safety_stock_aside(engine.ledger());  // the clock may have moved
  problem_ = promise::problem_of(engine);
  plan_ = engine.plan();
  // Shipped and stranded units stay with the deliveries that they have.
  for (Need& need : problem_.needs) {
    if (is_gone(problem_.orders[need.order].id)) need.window.first = need.window.last;
  }
}

Proposal SearchStart::proposal_for(const Plan& found) const {
  Proposal proposal{supply_, sequence_, cost_with_unplanned(plan_.cost, unplanned_cost_)};
  proposal.reasons = found.reasons;
  if (found.status != PlanStatus::feasible && found.status != PlanStatus::optimal) return proposal;
  proposal.change = promise::change_between(plan_, found);
  std::erase_if(proposal.change.deliveries, [](const PlanChange::Deliveries& own) { return is_gone(own.order); });
  const Money cost = plan_.cost.total();
  const Money a_move = cost / static_cast<double>(std::max<std::size_t>(1, plan_.moves.size()));
  proposal.gain = cost - found.cost.total();
  proposal.least = {std::min(kLeastShareInAll * cost, kMovesThatAreNoTrifle * a_move), kLeastShareOfAMove * a_move};
  if (found.bound) proposal.bound = *found.bound + unplanned_cost_;
  return proposal;
}

Adoption adopt(OpenBook& open_book, const Proposal& proposal, bool dry_run) {
  if (proposal.change.empty()) return {};
  if (dry_run) return adopt_into(*open_book.read(OpenBook::Pace::searching), nullptr, proposal);
  return open_book.write(
      [&](Transaction& transaction) { return adopt_into(transaction.state(), &transaction, proposal); });
}

ReplanReport adopt_and_report(OpenBook& open_book, const Proposal& proposal, bool dry_run) {
  ReplanReport report{.before = proposal.cost, .bound = proposal.bound, .reasons = proposal.reasons};
  open_book.refresh();
  if (open_book.feed_end().head != proposal.sequence) {
    report.before = plan_cost(*open_book.read());
    if (std::exchange(report.bound, std::nullopt))
      report.reasons.emplace_back("The book has changed since the search began, so its bound no longer holds.");
  }
  const Adoption adoption = adopt(open_book, proposal, dry_run);
  report.is_applied = adoption.is_made && !dry_run;
  report.after = report.before;
  for (Money Cost::*part : {&Cost::production, &Cost::transport, &Cost::setup, &Cost::containers, &Cost::fixed,
                            &Cost::holding, &Cost::earliness, &Cost::lateness})
    report.after.*part = std::max<Money>(0, report.after.*part + adoption.added.*part);
  // The search saw to it that the bound is no higher than its plan's cost, which was summed in another order.
  if (report.bound && *report.bound <= report.after.total() * (1 + 1e-6) + 1e-3) {
    report.bound = std::min(*report.bound, report.after.total());
  } else if (std::exchange(report.bound, std::nullopt)) {
    report.reasons.emplace_back("The search's bound was dropped, as the book's plan costs less.");
  }
  report.moves_added = adoption.moves_added;
  report.moves_changed = adoption.moves_changed;
  report.moves_dropped = adoption.moves_dropped;
  report.stale_parts = adoption.stale_parts;
  if (adoption.stale_parts > 0) {
    report.reasons.insert(report.reasons.begin(),
                          adoption.stale_parts == 1
                              ? fmt::format("One part of the new plan does not fit the book: {}.", adoption.obstacle)
                              : fmt::format("{} parts of the new plan do not fit the book. For one, {}.",
                                            adoption.stale_parts, adoption.obstacle));
  }
  if (adoption.forgone >= 0.005) {
    report.reasons.push_back(
        fmt::format("A gain of {} is too small to change the work list for.", report::money_text(adoption.forgone)));
  }
  return report;
}

}  // namespace troth::book
