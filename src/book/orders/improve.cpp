// Earlier dates for late orders, as a decision of their own.
#include "book/updates/offers.hpp"
#include "book/updates/update.hpp"
#include "model/task.hpp"

namespace troth::book {
namespace {

/// Without a transaction, it only reports.
Updated offer(State& state, Transaction* transaction, const std::vector<std::string>& orders,
              const Deadline& deadline) {
  std::vector<std::size_t> numbers;
  numbers.reserve(orders.size());
  for (const std::string& id : orders) numbers.push_back(state.record(id).number);
  if (orders.empty()) numbers.assign(state.late().begin(), state.late().end());

  promise::PromiseEngine& engine = state.engine();
  const RollbackGuard guard(engine);
  UpdateReport report{.is_applied = transaction != nullptr, .cost_before = plan_cost(state)};
  Draft draft(state);
  // A look at several orders is for a screen, which must not wait for a search of the whole plan for each.
  const bool is_hasty = transaction == nullptr && orders.size() > 1;
  Offers offers = make_offers(engine, state.supply(), draft, numbers, deadline, is_hasty);
  if (!offers.changes.empty()) engine.rebuild_safety_stock();
  report.kept = state.count(OrderState::held) + state.count(OrderState::promised) - offers.changes.size();
  report.cost_after = plan_cost(engine, state.supply(), draft);
  report.offers_complete = offers.is_complete;
  report.changes = std::move(offers.changes);
  task::check();
  if (transaction != nullptr && !report.changes.empty()) {
    std::vector<Record> changed;
    changed.reserve(report.changes.size());
    for (const Redating& change : report.changes) changed.push_back(*draft.find(change.order.terms.id));
    transaction->enter({.kind = "improve"}, std::move(changed));
  }
  return {std::move(report), state.supply().chain};
}

}  // namespace

Updated improve(OpenBook& open_book, bool accept, const std::vector<std::string>& orders,
                std::optional<double> time_limit) {
  const Deadline deadline = task::deadline(time_limit.value_or(kInfinity));
  if (!accept) return offer(*open_book.read(OpenBook::Pace::searching), nullptr, orders, deadline);
  return open_book.write(
      [&](Transaction& transaction) { return offer(transaction.state(), &transaction, orders, deadline); });
}

}  // namespace troth::book
