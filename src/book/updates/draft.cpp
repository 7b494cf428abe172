#include "book/updates/draft.hpp"

#include <fmt/core.h>

#include "book/state/audit.hpp"

namespace troth::book {

using namespace promise;

Record& Draft::internal(std::string_view kind, const std::string& site, const std::string& item) {
  Record record;
  record.terms.id = fmt::format("({}) {} at {}", kind, item, site);
  for (const Record* known = find(record.terms.id); known != nullptr; known = find(record.terms.id += '+')) {
    if (known->is_internal && known->site == site) return unsettle(known->number).record;
  }
  record.site = site;
  record.item = item;
  record.state = OrderState::cancelled;
  record.is_internal = true;
  return unsettle(add(std::move(record)).record.number).record;
}

std::vector<std::size_t> Draft::edited_or(const std::set<std::size_t>& numbers) const {
  std::vector<std::size_t> all(numbers.begin(), numbers.end());
  for (const auto& [number, own] : edits_) {
    if (!numbers.contains(number)) all.push_back(number);
  }
  std::inplace_merge(all.begin(), all.begin() + std::ssize(numbers), all.end());
  return all;
}

Cost plan_cost(const PromiseEngine& engine, const Supply& supply, const Draft& draft) {
  Cost cost = engine.cost();
  for (const std::size_t number : draft.edited_or(draft.state().unusual()))
    cost.lateness += unplanned_cost(draft[number], supply);
  return cost;
}

Cost plan_cost(State& state) { return plan_cost(state.engine(), state.supply(), Draft(state)); }

void ship_as_planned(const State& state, Draft& draft, Minute count) {
  const Chain& chain = state.chain();
  const Period ended = count / chain.calendar().minutes;
  for (std::size_t number = 0; number < draft.size(); ++number) {
    if (draft[number].planned.empty()) continue;
    const std::optional<Minute> closing =
        chain.closing(site_id(chain, draft[number].site), ended + 1 - state.supply().offset);
    const bool has_closed = closing && state.supply().origin() + *closing <= count;
    const Quantity delivered = total_by(draft[number].planned, ended + (has_closed ? 1 : 0));
    if (draft[number].state != OrderState::promised || delivered.is_zero()) continue;
    Draft::Edit& edit = draft.unsettle(number);
    Record& record = edit.record;
    record.gone = joined(record.gone, take_earliest(record.planned, delivered));
    const Lines lines = take_earliest(record.lines, record.planned.empty() ? kUnlimited : delivered);
    const Quantity shipped = total_of(lines);
    record.shipped += shipped;
    record.shipments.push_back({"", shipped, count, state.sequence(), lines});
    if (record.shipped == record.terms.quantity) record.state = OrderState::shipped;
    edit.reasons = {shipped.text() + " taken as shipped, as planned."};
  }
}

}  // namespace troth::book
