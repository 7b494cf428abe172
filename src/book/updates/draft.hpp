// The records as an update is changing them, before it is known whether it will stand.
#pragma once

#include "book/state/state.hpp"
#include "book/updates/extract.hpp"

namespace troth::book {

class Draft {
 public:
  struct Edit {
    Record record;
    std::string change;  // as in Redating; blank until it is known
    std::vector<std::string> reasons;
    bool is_unsettled = false;    // its deliveries may no longer fit its lines
    Quantity after_safety_stock;  // of what is unplanned: it was never promised, so safety stock comes first
    std::vector<std::string> shipment_notes;  // for its history, whatever else becomes of it
  };

  explicit Draft(const State& state) : state_(state) {}

  std::size_t size() const { return state_.records().size() + added_.size(); }
  const Record& operator[](std::size_t number) const {
    const auto found = edits_.find(number);
    return found != edits_.end() ? found->second.record : *state_.records()[number];
  }
  /// Null for an unknown id.
  const Record* find(std::string_view id) const {
    if (const Record* record = state_.find(id)) return &(*this)[record->number];
    const auto found = added_.find(id);
    return found == added_.end() ? nullptr : &(*this)[found->second];
  }
  Edit& edit(std::size_t number) {
    const auto found = edits_.find(number);
    return found != edits_.end() ? found->second : edits_[number] = {*state_.records()[number]};
  }
  Edit& add(Record record) {
    const std::size_t number = record.number = size();
    added_[record.terms.id] = number;
    return edits_[number] = {std::move(record)};
  }
  Edit& unsettle(std::size_t number) {
    edit(number).is_unsettled = true;
    return edit(number);
  }
  bool is_unsettled(std::size_t number) const {
    const auto found = edits_.find(number);
    return found != edits_.end() && found->second.is_unsettled;
  }
  /// The record that takes such goods at the place: "stranded" or "issued".
  Record& internal(std::string_view kind, const std::string& site, const std::string& item);
  std::map<std::size_t, Edit>& edits() { return edits_; }
  const std::map<std::size_t, Edit>& edits() const { return edits_; }
  /// The numbers of these records and of those that have been edited, in order.
  std::vector<std::size_t> edited_or(const std::set<std::size_t>& numbers) const;
  const State& state() const { return state_; }

 private:
  const State& state_;
  std::map<std::size_t, Edit> edits_;
  std::map<std::string, std::size_t, std::less<>> added_;
};

/// What the engine's plan costs, with what the draft's rows of demand pay for units that have no date.
Cost plan_cost(const promise::PromiseEngine& engine, const Supply& supply, const Draft& draft);
/// The same for the book as it stands.
Cost plan_cost(State& state);
/// Gives the state's engine. It is asked for only when it is needed, as building one takes time.
using OldEngine = std::function<promise::PromiseEngine&()>;
/// Matches the rows of `demand` with the orders by id. What rows no longer ask for is given back on the state's engine,
/// uncommitted; what they newly ask for is left `unplanned`. Without a new table, only rows for negative stock count.
/// In demand.cpp.
void match_demand(State& state, Draft& draft, Extract& extract, const OldEngine& engine);

}  // namespace troth::book
