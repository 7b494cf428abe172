#include "promise/replan/plan_change.hpp"

#include <numeric>

#include "promise/adopt.hpp"
#include "promise/engine.hpp"

namespace troth::promise {
namespace {

/// Sets of numbers, which are joined two at a time.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0); }
  std::size_t root_of(std::size_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }
  void join(std::size_t one, std::size_t other) { parents_[root_of(one)] = root_of(other); }

 private:
  std::vector<std::size_t> parents_;
};

}  // namespace

PlanChange change_between(const Plan& from, const Plan& to) {
  PlanChange change{moves_between(from.moves, to.moves)};
  auto wanted = deliveries_by_order(to);
  for (const auto& [order, had] : deliveries_by_order(from)) {
    Lines lines = joined({}, wanted[order]);
    for (const Line& line : had) add_line(lines, {line.period, Quantity() - line.quantity});
    std::erase_if(lines, [](const Line& line) { return line.quantity.is_zero(); });
    if (!lines.empty()) change.deliveries.push_back({std::string(order), std::move(lines)});
  }
  std::ranges::sort(change.deliveries, {}, &PlanChange::Deliveries::order);
  return change;
}

PlanChange reversed(PlanChange change) {
  for (Move& move : change.moves) move.quantity = Quantity() - move.quantity;
  for (PlanChange::Deliveries& deliveries : change.deliveries) {
    for (Line& line : deliveries.lines) line.quantity = Quantity() - line.quantity;
  }
  return change;
}

std::vector<StockChange> stock_changes(const PromiseEngine& engine, const PlanChange& change) {
  const network::Network& network = engine.ledger().network();
  std::vector<StockChange> changes;
  for (std::size_t cause = 0; cause < change.moves.size(); ++cause) {
    const Move& move = change.moves[cause];
    const network::Arc* arc = network.arc_of(move);
    if (arc == nullptr || move.start > network.calendar().horizon()) continue;
    // Inputs and shares of arrivals are rounded lot by lot, so they depend on what the lot has already.
    const network::Amount amount = move.quantity.millionths();
    const network::Amount before = std::max(engine.ledger().lot({arc, move.start}).amount, -amount);
    for (const network::Input& input : arc->inputs)
      changes.push_back(
          {input.place, move.start, input.per_unit.times(before) - input.per_unit.times(before + amount), cause});
    if (!network.spreads_arrivals()) {
      changes.push_back({arc->to, network.finish(*arc, move.start), amount, cause});
      continue;
    }
    const auto were = network.arrivals(*arc, move.start, before);
    const auto are = network.arrivals(*arc, move.start, before + amount);
    for (std::size_t part = 0; part < are.size(); ++part) {
      if (are[part] != were[part])
        changes.push_back({arc->to, are[part].minute, are[part].amount - were[part].amount, cause});
    }
  }
  for (std::size_t n = 0; n < change.deliveries.size(); ++n) {
    const Promise* promise = engine.find(change.deliveries[n].order);
    if (promise == nullptr) continue;
    const network::Place& place = network.place(promise->order.site, promise->order.item);
    for (const Line& line : change.deliveries[n].lines) {
      const Period period = std::clamp(line.period, 1, network.calendar().periods);
      changes.push_back(
          {&place, network.delivery_minute(place, period), -line.quantity.millionths(), change.moves.size() + n});
    }
  }
  std::ranges::sort(changes, {}, [](const StockChange& own) {
    return std::tuple(own.place->site, own.place->item, own.minute, own.cause);
  });
  return changes;
}

std::vector<PlanChange> independent_parts(const PromiseEngine& engine, const PlanChange& change) {
  const std::size_t causes = change.moves.size() + change.deliveries.size();
  DisjointSets sets(causes);
  const std::vector<StockChange> changes = stock_changes(engine, change);
  network::Amount level = 0;  // of the place's stock, against what it was
  for (std::size_t n = 0; n < changes.size(); ++n) {
    if (n == 0 || changes[n].place != changes[n - 1].place) level = 0;
    if (level != 0) sets.join(changes[n].cause, changes[n - 1].cause);
    level += changes[n].amount;
  }
  std::vector<PlanChange> parts;
  std::vector<std::size_t> part_of(causes, SIZE_MAX);  // by root
  for (std::size_t cause = 0; cause < causes; ++cause) {
    std::size_t& part = part_of[sets.root_of(cause)];
    if (part == SIZE_MAX) {
      part = parts.size();
      parts.emplace_back();
    }
    cause < change.moves.size() ? parts[part].moves.push_back(change.moves[cause])
                                : parts[part].deliveries.push_back(change.deliveries[cause - change.moves.size()]);
  }
  return parts;
}

}  // namespace troth::promise
