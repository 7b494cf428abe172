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

}  // namespace troth::book
