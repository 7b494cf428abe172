#include "quote/reasons/explain.hpp"

namespace troth::quote {
namespace {

using enum Obstacle::Kind;

constexpr int kDeepestWalk = 2'000;

class ObstacleFinder {
 public:
  ObstacleFinder(const Ledger& ledger, const Order& order)
      : ledger_(ledger), network_(ledger.network()), calendar_(ledger.calendar()), order_(order) {}

  std::vector<Obstacle> run(const Place& place) {
    obstacles_.reserve(8);
    walk(place, network_.delivery_minute(place, order_.due), 0, least());
    return std::move(obstacles_);
  }

 private:
  struct Walked {
    Period period = 0;
    bool is_blocked = true;
  };

  /// `onward` is the time that it takes from this place to the delivery, and `need` what the least more of the order
  /// takes here. True if anything is in the way. A place is walked again only for a later period.
  bool walk(const Place& place, Minute minute, std::int64_t onward, Amount need) {
    const bool is_component = place.item != order_.item;
    const bool has_stock = ledger_.stock(place).lowest(minute) >= need;
    if (has_stock && is_component) return false;
    const Period period = calendar_.period_of(minute);
    Walked& walked = walked_[&place];
    if (walked.period >= period || depth_ == kDeepestWalk) return walked.is_blocked;
    walked = {period};
    const std::size_t before = obstacles_.size();
    if (!has_stock && !ledger_.account(place).given.empty())
      obstacles_.push_back({.kind = stock, .place = &place, .last = period});
    Period full = place.is_customer ? period - 1 : 0;
    const Use* store = nullptr;
    for (const Use& use : place.stores) {
      const Period own = ledger_.account(*use.capacity).last_full(period - 1, Load{least()} * use.weight);
      if (own > full) std::tie(full, store) = std::pair(own, &use);
    }
    bool is_open = false;
    ++depth_;
    for (const Arc& arc : network_.arcs_into(place))
      is_open = !walk(arc, calendar_.end_of(full) + 1, minute, onward, need) || is_open;
    --depth_;
    if (is_open && is_component) {
      obstacles_.resize(std::min(before, obstacles_.size()));
    } else if (store != nullptr && calendar_.end_of(full) >= std::max(place.earliest, ledger_.now() + 1)) {
      add_limit(*store, full, full);
    }
    return walked.is_blocked = !is_open;
  }

  bool walk(const Arc& arc, Minute first_finish, Minute last_finish, std::int64_t onward, Amount need) {
    const Minute lead = first_lead(network_, arc);
    const Minute latest = network_.latest_start(arc, last_finish + network_.finish(arc, 0) - lead);
    const Minute earliest = std::max(first_finish - lead, ledger_.first_free_start(arc));
    if (latest < ledger_.first_free_start(arc)) {
      obstacles_.push_back({.kind = lead_time, .arc = &arc, .onward = onward});
      return true;
    }
    if (arc.has_charges && ledger_.charges().barred_site(arc.operation) != kNone) {
      obstacles_.push_back({.kind = max_open, .arc = &arc});
      return true;
    }
    const Period period = calendar_.period_of(latest);
    for (const Use& use : latest >= arc.earliest ? arc.uses : std::span<const Use>()) {
      const ledger::CapacityAccount& account = ledger_.account(*use.capacity);
      if (account.room_at(period, latest) >= Load{least()} * use.weight) continue;
      // The same limit is named for as far back as it is full.
      const Period first = calendar_.period_of(earliest);
      const Period with_room = account.last_with_room(period - 1, first, Load{least()} * use.weight);
      add_limit(use, with_room == 0 ? std::min(first, period) : with_room + 1, period);
      const Minute start = network_.last_start_in(arc, with_room);
      if (start >= std::max(earliest, arc.earliest)) walk(arc, first_finish, start + lead, onward, need);
      return true;
    }
    bool is_blocked = false;
    for (const Input& input : arc.inputs) {
      const Amount taken =
          std::max<Amount>(1, input.per_unit.times(std::min(need, kLargestQuantity.millionths() / 10'000'000)));
      if (!walk(*input.place, latest, onward + lead, taken)) continue;
      if (!arc.ships()) obstacles_.push_back({.kind = component, .place = input.place, .arc = &arc, .last = period});
      is_blocked = true;
    }
    return is_blocked;
  }

  Amount least() const { return std::max<Amount>(ledger_.grain(), kUnit / 1000); }

  void add_limit(const Use& use, Period first, Period last) {
    const auto is_joined = [&](const Obstacle& known) {
      return known.capacity == use.capacity && first <= known.last + 1 && last >= known.first - 1;
    };
    auto known = std::find_if(obstacles_.begin(), obstacles_.end(), is_joined);
    if (known == obstacles_.end())
      known = obstacles_.insert(known, {.kind = limit, .capacity = use.capacity, .first = first, .last = last});
    known->first = std::min(known->first, first);
    known->last = std::max(known->last, last);
    known->is_part_of_last =
        use.capacity->accrues && ledger_.account(*use.capacity).room(known->last) >= Load{least()} * use.weight;
  }

  const Ledger& ledger_;
  const Network& network_;
  const Calendar& calendar_;
  const Order& order_;
  int depth_ = 0;
  std::unordered_map<const Place*, Walked> walked_;
  std::vector<Obstacle> obstacles_;
};

/// The need's tightest limit, as full from a minute up to the need's latest start.
Obstacle full_limit(const Network& network, const Cut::Need& need, Minute from) {
  const Calendar& calendar = network.calendar();
  const Period last = calendar.period_of(need.start);
  const auto allows_less = [&](const Use& a, const Use& b) {
    return network.allowed_by(*a.capacity, last, need.start) / a.weight <
           network.allowed_by(*b.capacity, last, need.start) / b.weight;
  };
  const Capacity* capacity = std::min_element(need.arc->uses.begin(), need.arc->uses.end(), allows_less)->capacity;
  return {.kind = limit,
          .capacity = capacity,
          .first = calendar.period_of(from),
          .last = last,
          .is_part_of_last =
              capacity->accrues && need.start != calendar.end_of(last) && !capacity->limit->by_period[last].is_zero()};
}

}  // namespace

std::vector<Reason> explain(const Ledger& ledger, const Order& order) {
  const Place& place = ledger.network().place(order.site, order.item);
  if (place.earliest == kForever) return {unreachable(ledger.network(), order)};
  std::vector<Reason> reasons = reasons_for(ledger, order, ObstacleFinder(ledger, order).run(place));
  if (reasons.empty())
    reasons.push_back(
        {"other", "No way was found to bring more in time that fits the limits and components which its steps share."});
  return reasons;
}

std::vector<Reason> explain(const Ledger& ledger, const Order& order, const Cut& cut) {
  const Network& network = ledger.network();
  const Calendar& calendar = ledger.calendar();
  std::vector<Obstacle> obstacles;
  std::int64_t onward = 0;
  const Cut::Need* made = nullptr;  // the last need before the shortage that is met by making
  for (const Cut::Need& need : std::span(cut.needs).first(cut.needs.size() - 1)) {
    // A start that is earlier than the need asks for shows that the limit is full in between.
    const Minute started = (&need + 1)->minute;
    if (need.start > started) obstacles.push_back(full_limit(network, need, started + 1));
    if (!need.arc->ships()) made = &need;
    onward += first_lead(network, *need.arc);
  }
  const Cut::Need& last = cut.needs.back();
  if (made != nullptr) {
    const Cut::Need& taken = *(made + 1);
    obstacles.push_back(
        {.kind = component, .place = taken.place, .arc = made->arc, .last = calendar.period_of(taken.minute)});
  }
  if (last.arc != nullptr) {
    const Minute first = ledger.first_free_start(*last.arc);
    const std::int64_t arrival = network.earliest_start(*last.arc, first) + first_lead(network, *last.arc) + onward;
    if (last.start >= first) obstacles.push_back(full_limit(network, last, first));
    if (arrival > network.delivery_minute(*cut.needs[0].place, order.due))
      obstacles.push_back({.kind = lead_time, .arc = last.arc, .onward = onward});
  }
  if (!ledger.account(*last.place).given.empty() || obstacles.empty())
    obstacles.push_back(
        {.kind = stock, .place = last.place, .last = std::min(order.due, calendar.period_of(last.minute))});
  return reasons_for(ledger, order, std::move(obstacles));
}

}  // namespace troth::quote
