#include "plan/exact/network.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "plan/exact/starts.hpp"

namespace troth::plan::exact {
namespace {

/// Sorts by minute, with arrivals before departures.
std::int64_t event(Minute minute, bool is_departure) { return std::int64_t{minute} * 2 + (is_departure ? 1 : 0); }

bool is_whole(double quantity) { return std::abs(quantity - std::round(quantity)) < 1e-9; }

}  // namespace

Network::Network(const Problem& problem, std::span<const ItemId> open_items, const Deadline& deadline)
    : scope(problem, open_items, deadline), problem_(problem), chain_(*problem.chain) {
  const std::vector<std::vector<Minute>> starts = find_starts(chain_, scope, deadline);
  add_nodes(starts, deadline);
  stock_is_whole = chain_.settings.whole;
  add_given();
  for (int index = 0; index < scope.ways.size(); ++index) {
    keep_to(deadline);
    const Way& way = scope.ways[index];
    carrying_.push_back(chain_.carrying_cost(way.operation));
    for (const Input& input : way.inputs) stock_is_whole = stock_is_whole && is_whole(input.quantity);
    for (const Minute start : starts[index]) {
      arcs.push_back({index, start, node_at(way.to, start + way.lead, false), static_cast<int>(tails.size())});
      for (const Input& input : way.inputs) tails.push_back(node_at(input.place, start, true));
    }
  }
  weigh_limits();
}

void Network::add_nodes(const std::vector<std::vector<Minute>>& starts, const Deadline& deadline) {
  const Calendar& calendar = chain_.calendar();
  std::vector<std::vector<std::int64_t>> events(scope.places.size());
  for (const Given& change : scope.given) events[change.place].push_back(event(change.minute, change.quantity < 0));
  for (int index = 0; index < scope.ways.size(); ++index) {
    const Way& way = scope.ways[index];
    for (const Minute start : starts[index]) {
      events[way.to].push_back(event(start + way.lead, false));
      if (way.over != 0) events[way.to].push_back(event(start + way.lead + calendar.minutes, false));
      for (const Input& input : way.inputs) events[input.place].push_back(event(start, true));
    }
  }
  for (int place = 0; place < events.size(); ++place) {
    keep_to(deadline);
    std::vector<std::int64_t> own = std::move(events[place]);
    const std::vector<double>& wanted = scope.places[place].wanted;
    for (Period period = 1; period < wanted.size(); ++period) {
      if (wanted[period] > 0) own.push_back(event(calendar.end_of(period), true));
    }
    std::sort(own.begin(), own.end());
    first_node_.push_back(static_cast<int>(nodes.size()));
    for (std::size_t n = 0; n < own.size(); ++n) {
      const auto minute = static_cast<Minute>(own[n] / 2);
      const Period period = std::max(1, calendar.period_of(minute));
      if (n == 0 || period != nodes.back().first || own[n - 1] % 2 > own[n] % 2) {
        if (n > 0) nodes.back().after = period;
        nodes.push_back({.place = place, .first = period, .after = calendar.periods + 1});
        last_events_.emplace_back();
      }
      nodes.back().minute = minute;
      last_events_.back() = own[n];
    }
  }
  first_node_.push_back(static_cast<int>(nodes.size()));
}

void Network::add_given() {
  for (const Given& change : scope.given) {
    nodes[node_at(change.place, change.minute, change.quantity < 0)].given += change.quantity;
    stock_is_whole = stock_is_whole && is_whole(change.quantity);
  }
  // Started moves of a fractional plan may take a rounding more than was there.
  double level = 0;
  for (int node = 0; node < nodes.size(); ++node) {
    level += nodes[node].given;
    if (level < 0 && level > -2e-4) nodes[node].given -= std::exchange(level, 0);
    if (is_last(node)) level = 0;
  }
}

void Network::weigh_limits() {
  grains_.resize(chain_.limits.size());
  const auto weigh = [&](const std::vector<LimitUse>& uses) {
    for (const LimitUse& use : uses) grains_[use.limit] = std::gcd(grains_[use.limit], use.weight.millionths());
  };
  if (chain_.settings.whole) {
    for (const Way& way : scope.ways) weigh(way.limits);
  }
  if (stock_is_whole) {
    for (const Place& place : scope.places) weigh(chain_.store_limits(place.site, place.item));
  }
  for (const Move& move : problem_.started) {
    for (const LimitUse& use : chain_.limits_on(*chain_.operation_of(move))) {
      started_loads_[{use.limit, chain_.calendar().period_of(move.start)}] +=
          static_cast<long double>(use.weight.millionths()) * move.quantity.millionths() / Quantity::kScale;
    }
  }
}

int Network::node_at(int place, Minute minute, bool is_departure) const {
  const auto begin = last_events_.begin();
  return static_cast<int>(
      std::lower_bound(begin + first_node_[place], begin + first_node_[place + 1], event(minute, is_departure)) -
      begin);
}

int Network::late_head(const Arc& arc) const {
  const Way& way = scope.ways[arc.way];
  return way.over == 0 ? arc.head : node_at(way.to, arc.start + way.lead + chain_.calendar().minutes, false);
}

Money Network::unit_cost(const Arc& arc) const {
  const Operation& operation = scope.ways[arc.way].operation;
  const Calendar& calendar = chain_.calendar();
  const Period ends = calendar.period_of(arc.start + operation.lead) - calendar.period_of(arc.start);
  return operation.unit_cost + carrying_[arc.way] * ends;
}

Minute Network::counted_at(LimitId limit, Minute start) const {
  const Calendar& calendar = chain_.calendar();
  return chain_.limits[limit].activity == Activity::make ? start : calendar.end_of(calendar.period_of(start));
}

double Network::allowance(LimitId limit, Minute minute) const {
  const Calendar& calendar = chain_.calendar();
  const Period period = calendar.period_of(minute);
  const Quantity all = chain_.limits[limit].by_period[period];
  if (all == kUnlimited) return kInfinity;
  long double left = static_cast<long double>(all.millionths()) * (minute - calendar.end_of(period - 1));
  left /= calendar.minutes;
  if (const auto started = started_loads_.find({limit, period}); started != started_loads_.end()) {
    left = std::max(0.0L, left - started->second);
  }
  if (grains_[limit] != 0) left = std::floor(left / grains_[limit]) * grains_[limit];
  return static_cast<double>(left / Quantity::kScale);
}

}  // namespace troth::plan::exact
