#include "plan/timed/timed_network.hpp"

#include <numeric>
#include <utility>

#include "model/invariant.hpp"

namespace troth::plan {
namespace {

/// As `Deadline` counts it.
constexpr std::size_t kWorkOfAMove = 150;

/// Sorts by minute, with arrivals before departures.
std::int64_t event(Minute minute, bool is_departure) { return std::int64_t{minute} * 2 + (is_departure ? 1 : 0); }

/// The values come in rising runs, which suits a merge sort.
template <class Value>
void sort_uniquely(std::vector<Value>& values) {
  std::stable_sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace

TimedNetwork::TimedNetwork(const Scope& of, const Deadline& deadline, StartLimit limit) : scope(of) {
  const Starts starts = find_starts(scope, limit, deadline);
  is_thinned = starts.is_thinned;
  add_nodes(starts, deadline);
  add_given();
  add_cells(starts, deadline);
  set_allowances();
  add_shifts();
  add_moves(starts, deadline);
  deadline.spend(kWorkOfAMove * moves.size());
}

void TimedNetwork::add_nodes(const Starts& starts, const Deadline& deadline) {
  const network::Network& network = scope.network;
  const Calendar& calendar = network.calendar();
  std::vector<std::vector<const Arc*>> arcs_out(network.places().size());
  for (const Arc* arc : scope.arcs) {
    for (const network::Input& input : arc->inputs) arcs_out[input.place->index].push_back(arc);
  }
  first_node_.push_back(0);
  std::vector<std::int64_t> events;
  for (const Place& place : network.places()) {
    keep_to(deadline);
    const PlaceScope& own = scope.at(place);
    events.clear();
    for (const network::Arrival& change : own.given) events.push_back(event(change.minute, change.amount < 0));
    for (const Arc* arc : own.arcs_in) {
      for (const Minute start : starts.by_arc[arc->index]) {
        const auto parts = network.arrivals(*arc, start, 0);
        events.push_back(event(parts[0].minute, false));
        if (arc->spread != 0) events.push_back(event(parts[1].minute, false));
      }
    }
    for (const Arc* arc : arcs_out[place.index]) {
      for (const Minute start : starts.by_arc[arc->index]) events.push_back(event(start, true));
    }
    for (Period period = 1; period < own.wanted.size(); ++period) {
      if (own.wanted[period] > 0) events.push_back(event(network.delivery_minute(place, period), true));
    }
    sort_uniquely(events);
    for (std::size_t n = 0; n < events.size(); ++n) {
      const auto minute = static_cast<Minute>(events[n] / 2);
      const Period period = std::max(1, calendar.period_of(minute));
      if (n == 0 || period != nodes.back().first || events[n - 1] % 2 > events[n] % 2) {
        if (n > 0) nodes.back().after = period;
        nodes.push_back({.place = place.index, .first = period, .after = calendar.periods + 1});
      }
      nodes.back().minute = minute;
    }
    first_node_.push_back(static_cast<int>(nodes.size()));
    std::vector<int>& by_period = delivery_nodes_.emplace_back(own.wanted.size(), kNone);
    for (Period period = 1; period < own.wanted.size(); ++period) {
      if (own.wanted[period] > 0)
        by_period[period] = node_at(place, network.delivery_minute(place, period), by_period[period - 1]);
    }
  }
}

/// Within a minute arrivals come first, so no minute is split between two nodes. It is not before `from`.
int TimedNetwork::node_at(const Place& place, Minute minute, int from) const {
  const auto [first, end] = nodes_of(place);
  // The node is mostly near, so steps double until they pass it.
  int low = std::max(first, from);
  int step = 1;
  for (; low + step < end && nodes[low + step - 1].minute < minute; step *= 2) low += step;
  const auto is_over = [&](const StockNode& node) { return node.minute < minute; };
  const auto node = static_cast<int>(
      std::partition_point(nodes.begin() + low, nodes.begin() + std::min(end, low + step), is_over) - nodes.begin());
  TROTH_ASSERT(node < end);
  return node;
}

void TimedNetwork::add_given() {
  for (const Place* place : scope.places) {
    for (const network::Arrival& change : scope.at(*place).given) {
      nodes[node_at(*place, change.minute)].given += units_of(change.amount);
    }
  }
  // Started moves of a fractional plan may take a rounding more than was there.
  double level = 0;
  for (int node = 0; node < nodes.size(); ++node) {
    level += nodes[node].given;
    if (level < 0 && level > -2e-4) nodes[node].given -= std::exchange(level, 0);
    if (is_last(node)) level = 0;
  }
}

void TimedNetwork::add_cells(const Starts& starts, const Deadline& deadline) {
  const network::Network& network = scope.network;
  const Calendar& calendar = network.calendar();
  std::vector<std::vector<const Arc*>> counted(scope.chain.limits.size());
  for (const Arc* arc : scope.arcs) {
    for (const network::Use& use : arc->uses) counted[use.capacity->id].push_back(arc);
  }
  std::vector<Period> first_held(counted.size(), calendar.periods + 1);
  for (const Place* place : scope.places) {
    const auto [first, end] = nodes_of(*place);
    for (const network::Use& use : place->stores) {
      if (first < end) first_held[use.capacity->id] = std::min(first_held[use.capacity->id], nodes[first].first);
    }
  }
  std::vector<Minute> minutes;
  for (LimitId limit = 0; limit < counted.size(); ++limit) {
    keep_to(deadline);
    const network::Capacity& capacity = network.capacity(limit);
    minutes.clear();
    for (Period period = first_held[limit]; period <= calendar.periods; ++period)
      minutes.push_back(calendar.end_of(period));
    for (std::size_t sorted = 0; const Arc* arc : counted[limit]) {
      for (const Minute start : starts.by_arc[arc->index])
        minutes.push_back(network.counted_at(capacity, network.counted_at(*arc, start)));
      if (minutes.size() < 2 * sorted + 1000) continue;  // many arcs share few minutes
      sort_uniquely(minutes);
      sorted = minutes.size();
    }
    sort_uniquely(minutes);
    first_cell_.push_back(static_cast<int>(cells.size()));
    for (auto minute = minutes.begin(); minute != minutes.end();) {
      const Period period = calendar.period_of(*minute);
      const auto next = std::upper_bound(minute, minutes.end(), calendar.end_of(period));
      const auto first = static_cast<int>(cells.size());
      const auto end = static_cast<int>(first + (next - minute));
      for (; minute != next; ++minute) {
        if (capacity.is_limited_in(period)) cells.push_back({limit, *minute, first, end});
      }
    }
  }
  first_cell_.push_back(static_cast<int>(cells.size()));
}

void TimedNetwork::set_allowances() {
  const Chain& chain = scope.chain;
  // Whole units can fill a limit only to a multiple of what their weights have in common.
  std::vector<Amount> common(chain.limits.size());
  const auto weigh = [&](const std::vector<network::Use>& uses) {
    for (const network::Use& use : uses) common[use.capacity->id] = std::gcd(common[use.capacity->id], use.weight);
  };
  for (const Arc* arc : scope.arcs) {
    if (chain.settings.whole) weigh(arc->uses);
  }
  for (const Place* place : scope.places) {
    if (scope.stock_is_whole) weigh(place->stores);
  }
  for (CapacityCell& cell : cells) {
    const Period period = chain.calendar().period_of(cell.minute);
    const network::Capacity& capacity = scope.network.capacity(cell.capacity);
    // A load must leave room for each fixed one that starts later in the period.
    const network::Load allowed = scope.network.allowed_by(capacity, period, cell.minute);
    network::Load left = allowed;
    network::Load taken = 0;
    scope.taken().for_each_load(cell.capacity, period, [&](Minute minute, network::Load load) {
      taken += load;
      left =
          std::min(left, (minute > cell.minute ? scope.network.allowed_by(capacity, period, minute) : allowed) - taken);
    });
    left = std::max<network::Load>(0, left);
    if (common[cell.capacity] != 0) left -= left % (network::Load{common[cell.capacity]} * network::kUnit);
    cell.allowance = static_cast<double>(static_cast<long double>(left) / network::kUnit / network::kUnit);
  }
}

void TimedNetwork::add_shifts() {
  const Chain& chain = scope.chain;
  for (ResourceId id = 0; id < chain.resources.size(); ++id) {
    const Resource& resource = chain.resources[id];
    for (std::int32_t number = 0; const Shift& shift : chain.hours_at(resource.site).shifts()) {
      const auto cell = static_cast<int>(cells.size());
      const double left = network::minutes_given(chain, resource, shift) - scope.taken().minutes(id, number++);
      cells.push_back(
          {static_cast<std::int32_t>(first_cell_.size()) - 1, shift.first, cell, cell + 1, std::max(0.0, left)});
    }
    first_cell_.push_back(static_cast<int>(cells.size()));
  }
}

void TimedNetwork::add_work(const TimedMove& move) {
  const double largest = move.arc->takes_resources() ? units_of(scope.network.largest_lot(*move.arc, move.start)) : 0;
  for (const network::ShiftWork& work : network::work_of(scope.chain, move.arc->operation, move.start)) {
    work_.push_back({first_cell_[scope.network.capacity_of(work.resource).id] + work.shift, work.each, work.setup,
                     work.each + work.setup / largest});
  }
  first_work_.push_back(static_cast<int>(work_.size()));
}

int TimedNetwork::cell_at(const network::Capacity& capacity, Minute start) const {
  const Minute minute = scope.network.counted_at(capacity, start);
  const auto end = cells.begin() + first_cell_[capacity.id + 1];
  const auto found = std::partition_point(cells.begin() + first_cell_[capacity.id], end,
                                          [&](const CapacityCell& cell) { return cell.minute < minute; });
  return found != end && found->minute == minute ? static_cast<int>(found - cells.begin()) : kNone;
}

void TimedNetwork::add_moves(const Starts& starts, const Deadline& deadline) {
  first_move_.push_back(0);
  for (const std::vector<Minute>& own : starts.by_arc)
    first_move_.push_back(first_move_.back() + static_cast<int>(own.size()));
  moves.reserve(first_move_.back());
  for (const Arc* arc : scope.arcs) {
    keep_to(deadline);
    TROTH_ASSERT(moves.size() == first_move_[arc->index]);
    int head = 0;
    std::vector<int> tails(arc->inputs.size());
    for (const Minute start : starts.by_arc[arc->index]) {
      const auto parts = scope.network.arrivals(*arc, start, 0);
      head = node_at(*arc->to, parts[0].minute, head);
      const int late_head = arc->spread == 0 ? head : node_at(*arc->to, parts[1].minute, head);
      moves.push_back({arc, start, head, late_head, static_cast<int>(links_.size())});
      for (std::size_t n = 0; n < tails.size(); ++n)
        links_.push_back(tails[n] = node_at(*arc->inputs[n].place, start, tails[n]));
      for (const network::Use& use : arc->uses)
        links_.push_back(cell_at(*use.capacity, scope.network.counted_at(*arc, start)));
      if (!scope.chain.resources.empty()) add_work(moves.back());
    }
  }
}

void TimedNetwork::accrue(std::span<double> loads) const {
  for (int cell = 1; cell < cells.size(); ++cell) {
    if (cells[cell].first < cell) loads[cell] += loads[cell - 1];
  }
}

void TimedNetwork::sum_later(std::span<double> prices) const {
  for (auto cell = static_cast<int>(cells.size()) - 1; cell > 0; --cell) {
    if (cells[cell].first < cell) prices[cell - 1] += prices[cell];
  }
}

}  // namespace troth::plan
