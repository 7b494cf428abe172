#include "quote/reasons/explain.hpp"

#include "model/problem.hpp"

namespace troth::quote {
namespace {

using enum Obstacle::Kind;

constexpr std::size_t kDeepestWalk = 2'000;

/// The arc's lead time as an obstacle. `onward` are the arcs from the delivery back to it.
Obstacle too_slow(const Ledger& ledger, const Arc& arc, Minute ready, std::span<const Arc* const> onward) {
  const Network& network = ledger.network();
  Obstacle obstacle{.kind = lead_time, .arc = &arc, .arrival = std::max(ready, ledger.first_free_start(arc))};
  for (std::size_t n = onward.size() + 1; n-- > 0;) {
    const Arc& next = n == onward.size() ? arc : *onward[n];
    const std::int64_t start = network.earliest_start(next, obstacle.arrival);
    obstacle.arrival =
        next.timing != nullptr ? next.timing->finish(static_cast<Minute>(start)) : start + first_lead(next);
    if (&next != &arc) obstacle.onward += first_lead(next);
  }
  return obstacle;
}

/// The first departure that is too late, for a lane that has a calendar.
void add_departure(const Ledger& ledger, const Arc& arc, Minute latest, std::vector<Obstacle>& obstacles) {
  if (arc.operation.terms().calendar == kNone) return;
  const Minute from = std::max({latest + 1, arc.earliest, ledger.first_free_start(arc)});
  obstacles.push_back({.kind = departure, .arc = &arc, .minute = arc.timing->next_start(from)});
}

void add_stock(const Ledger& ledger, const Place& place, Minute minute, Period period,
               std::vector<Obstacle>& obstacles) {
  const bool is_kept = !ledger.account(place).set_aside.empty();
  if (is_kept) obstacles.push_back({.kind = safety_stock, .place = &place, .last = period});
  if (!ledger.account(place).given.empty())
    obstacles.push_back({.kind = stock, .place = &place, .last = period, .minute = minute});
}

class ObstacleFinder {
 public:
  ObstacleFinder(const Ledger& ledger, const Order& order)
      : ledger_(ledger), network_(ledger.network()), calendar_(ledger.calendar()), order_(order) {}

  std::vector<Obstacle> run(const Place& place) {
    obstacles_.reserve(8);
    if (place.hours != nullptr && !ledger_.can_deliver(place, order_.due) &&
        order_.due >= ledger_.first_open_period()) {
      obstacles_.push_back({.kind = closed, .place = &place, .last = order_.due});
      if (!ledger_.can_deliver(place, calendar_.period_of(network_.delivery_minute(place, order_.due))) ||
          network_.delivery_minute(place, order_.due) <=
              calendar_.end_of(quote_window(ledger_.chain(), order_).first - 1))
        return std::move(obstacles_);
    }
    walk(place, network_.delivery_minute(place, order_.due), least());
    return std::move(obstacles_);
  }

 private:
  struct Walked {
    Period period = 0;
    bool is_blocked = true;
  };

  /// `need` is what the least more of the order takes here. True if anything is in the way. A place is walked again
  /// only for a later period.
  bool walk(const Place& place, Minute minute, Amount need) {
    const bool is_component = place.item != order_.item || need > least();
    const bool has_stock = ledger_.stock(place).lowest(minute) >= need;
    if (has_stock && is_component) return false;
    const Period period = calendar_.period_of(minute);
    Walked& walked = walked_[&place];
    if (walked.period >= period || onward_.size() == kDeepestWalk) return walked.is_blocked;
    walked = {period};
    const std::size_t before = obstacles_.size();
    if (!has_stock) add_stock(ledger_, place, minute, period, obstacles_);
    Period full = place.is_customer ? period - 1 : 0;
    const Use* store = nullptr;
    for (const Use& use : place.stores) {
      const Period own = ledger_.account(*use.capacity).last_full(period - 1, Load{least()} * use.weight);
      if (own > full) std::tie(full, store) = std::pair(own, &use);
    }
    // Stock that is there serves now, if more can come before it runs out.
    const Minute by =
        is_component && !has_stock && !place.is_customer ? ledger_.stock(place).runs_out(minute, need) : minute;
    bool is_open = false;
    for (const Arc& arc : network_.arcs_into(place))
      is_open = !walk(arc, calendar_.end_of(full) + 1, network_.latest_start(arc, by + arc.spread), need) || is_open;
    if (is_open && is_component) {
      obstacles_.resize(std::min(before, obstacles_.size()));
    } else if (store != nullptr && calendar_.end_of(full) >= std::max(place.earliest, ledger_.now() + 1)) {
      add_limit(*store, full, full);
    }
    return walked.is_blocked = !is_open;
  }

  bool walk(const Arc& arc, Minute first_finish, Minute latest, Amount need) {
    const Minute earliest =
        std::max(arc.timing != nullptr ? network_.latest_start(arc, first_finish - 1 + arc.spread) + 1
                                       : first_finish - first_lead(arc),
                 ledger_.first_free_start(arc));
    if (latest < (arc.timing != nullptr ? earliest : ledger_.first_free_start(arc))) {
      const Terms& terms = arc.operation.terms();
      const bool is_dated =
          terms.valid_from > ledger_.first_open_period() || terms.valid_to < ledger_.first_open_period();
      add_departure(ledger_, arc, latest, obstacles_);
      obstacles_.push_back(is_dated ? Obstacle{.kind = validity, .arc = &arc}
                                    : too_slow(ledger_, arc, std::max(arc.earliest, latest + 1), onward_));
      return true;
    }
    if (arc.has_charges && ledger_.charges().barred_site(arc.operation) != kNone) {
      obstacles_.push_back({.kind = max_open, .arc = &arc});
      return true;
    }
    const Period period = calendar_.period_of(latest);
    const LotSizes sizes(ledger_, {&arc, latest});
    const Amount moved = arc.has_lot_rule() ? sizes.growth_at_least(need) : need;
    if (latest >= arc.earliest && arc.takes_resources() && sizes.room() < sizes.growth_at_least(least())) {
      const bool lacks_inputs = walk_inputs(arc, latest, moved, need);
      if (lacks_resources(arc, latest, sizes) || lacks_inputs) return true;
    }
    for (const Use& use : latest >= arc.earliest ? arc.uses : std::span<const Use>()) {
      const ledger::CapacityAccount& account = ledger_.account(*use.capacity);
      const Load room = account.room_at(period, network_.counted_at(arc, latest));
      if (moved > need && room >= Load{least()} * use.weight && room < Load{moved} * use.weight) {
        add_lot(arc, latest, moved, fitting(room, use.weight)).capacity = use.capacity;
        return true;
      }
      if (room >= Load{least()} * use.weight) continue;
      // The same limit is named for as far back as it is full.
      const Period first = calendar_.period_of(earliest);
      const Period with_room = account.last_with_room(period - 1, first, Load{least()} * use.weight);
      add_limit(use, with_room == 0 ? std::min(first, period) : with_room + 1, period);
      const Minute start = network_.last_start_in(arc, with_room);
      if (start >= std::max(earliest, arc.earliest)) walk(arc, first_finish, start, need);
      return true;
    }
    if (walk_inputs(arc, latest, moved, need)) return true;
    if (moved > need && arc.to->is_customer) add_lot(arc, latest, moved, 0).place = arc.to;
    return moved > need && arc.to->is_customer;
  }

  /// `moved` is what a lot rule makes of `need`.
  bool walk_inputs(const Arc& arc, Minute start, Amount moved, Amount need) {
    constexpr Amount kMost = kLargestQuantity.millionths() / 10'000;
    bool is_blocked = false;
    const auto before = std::ssize(obstacles_);
    onward_.push_back(&arc);
    for (const Input& input : arc.inputs) {
      if (!walk(*input.place, start, std::max<Amount>(1, input.per_unit.times(std::min(moved, kMost))))) continue;
      is_blocked = true;
      const Amount enough = input.per_unit.fitting(ledger_.stock(*input.place).lowest(start));
      if (moved > need && enough >= least()) {
        add_lot(arc, start, moved, enough).place = input.place;
      } else if (!arc.ships()) {
        obstacles_.push_back(
            {.kind = component, .place = input.place, .arc = &arc, .last = calendar_.period_of(start)});
      }
    }
    onward_.pop_back();
    // Where the goods lack a component, a departure that they miss is of no interest.
    const auto is_shortage = [](const Obstacle& obstacle) { return obstacle.kind < resource; };
    if (is_blocked && std::none_of(obstacles_.begin() + before, obstacles_.end(), is_shortage))
      add_departure(ledger_, arc, start, obstacles_);
    return is_blocked;
  }

  /// Notes the resource that has the least room, if that is too little for the least lot.
  bool lacks_resources(const Arc& arc, Minute start, const LotSizes& sizes) {
    const Amount smallest = sizes.growth_at_least(least());
    std::optional<Work> tightest;
    Amount enough = smallest;
    network_.for_each_work(arc, start, [&](const Work& work) {
      const Amount own = sizes.fitting(work, ledger_.account(*work.capacity).room(work.slot));
      if (own < enough) std::tie(tightest, enough) = std::pair(work, own);
    });
    if (!tightest) return false;
    if (enough >= least()) add_lot(arc, start, smallest, enough).capacity = tightest->capacity;
    obstacles_.push_back({.kind = resource,
                          .arc = &arc,
                          .capacity = tightest->capacity,
                          .last = calendar_.period_of(start),
                          .minute = start,
                          .least = least()});
    return true;
  }

  Obstacle& add_lot(const Arc& arc, Minute start, Amount moved, Amount enough) {
    const network::LotRule rule = arc.batching->lot;
    return obstacles_.emplace_back(Obstacle{.kind = lot,
                                            .arc = &arc,
                                            .last = calendar_.period_of(start),
                                            .least = moved == rule.least ? moved : rule.step,
                                            .enough = round_down(enough, ledger_.grain())});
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
  std::vector<const Arc*> onward_;  // from the delivery back to where the walk is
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
  std::vector<const Arc*> onward;
  const Cut::Need* made = nullptr;  // the last need before the shortage that is met by making
  for (const Cut::Need& need : std::span(cut.needs).first(cut.needs.size() - 1)) {
    // A start that is earlier than the need asks for shows that the limit is full in between.
    const Minute started = (&need + 1)->minute;
    if (need.start > started) obstacles.push_back(full_limit(network, need, started + 1));
    if (!need.arc->ships()) made = &need;
    add_departure(ledger, *need.arc, need.start, obstacles);
    onward.push_back(need.arc);
  }
  const Cut::Need& last = cut.needs.back();
  if (made != nullptr) {
    const Cut::Need& taken = *(made + 1);
    obstacles.push_back(
        {.kind = component, .place = taken.place, .arc = made->arc, .last = calendar.period_of(taken.minute)});
  }
  if (last.arc != nullptr) {
    const Minute first = ledger.first_free_start(*last.arc);
    const Obstacle slow = too_slow(ledger, *last.arc, first, onward);
    if (last.start >= first) obstacles.push_back(full_limit(network, last, first));
    if (slow.arrival > network.delivery_minute(*cut.needs[0].place, order.due)) {
      add_departure(ledger, *last.arc, last.start, obstacles);
      obstacles.push_back(too_slow(ledger, *last.arc, last.arc->earliest, onward));
    }
  }
  const Period period = std::min(order.due, calendar.period_of(last.minute));
  add_stock(ledger, *last.place, last.minute, period, obstacles);
  if (obstacles.empty())
    obstacles.push_back({.kind = stock, .place = last.place, .last = period, .minute = last.minute});
  return reasons_for(ledger, order, std::move(obstacles));
}

}  // namespace troth::quote
