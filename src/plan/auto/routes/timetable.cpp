#include "plan/auto/routes/timetable.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include "model/deadline.hpp"

namespace troth::plan::automatic {
namespace {

/// These keep one search of every route near a tenth of a second, and the timetable under 100 MB.
constexpr std::size_t kMostTimedLegs = 20'000'000;
constexpr std::size_t kMostLegs = 500'000;

class Builder {
 public:
  explicit Builder(Timetable& table)
      : table_(table), layout_(table.layout), chain_(layout_.chain), minutes_(chain_.calendar().minutes) {}

  void run() {
    table_.spreads_arrivals =
        chain_.settings.lead_times == LeadTimeRule::proportional && layout_.traits.has_part_periods;
    Minute grid = table_.spreads_arrivals ? minutes_ : 1;
    while (!find_starts(grid)) {
      for (grid = std::min(minutes_, grid * 3); minutes_ % grid != 0;) ++grid;
    }
    table_.is_complete = grid == 1;
    add_slots();
    add_gauges();
    add_legs();
    add_capacities();
  }

 private:
  /// False where there are too many.
  bool find_starts(Minute grid) {
    const std::size_t most = std::min(kMostLegs, kMostTimedLegs / table_.periods);
    wanted_.assign(layout_.places.size(), {0});
    starts_.assign(layout_.steps.size(), {0});
    std::vector<std::pair<PlaceId, Minute>> open;
    open.reserve(layout_.places.size());
    for (PlaceId place = 0; place < layout_.places.size(); ++place) open.emplace_back(place, 0);
    for (std::size_t count = 0; !open.empty();) {
      const auto [place, offset] = open.back();
      open.pop_back();
      for (const StepId id : layout_.places[place].steps_in) {
        const Step& step = layout_.steps[id];
        const Minute start = (offset + step.operation.lead + grid - 1) / grid * grid % minutes_;
        if (!starts_[id].insert(start).second) continue;
        if (++count > most) return false;
        for (const Input& input : step.inputs) {
          if (wanted_[input.place].insert(start).second) open.emplace_back(input.place, start);
        }
      }
    }
    return true;
  }

  /// By place: an order in which a step that takes no time comes after its inputs; kNone on or after a loop.
  std::vector<std::int32_t> ranks() const {
    std::vector<std::vector<PlaceId>> after(layout_.places.size());
    std::vector<std::int32_t> waiting(layout_.places.size());
    for (const Step& step : layout_.steps) {
      for (const Input& input : step.inputs) {
        if (step.operation.lead > 0) continue;
        after[input.place].push_back(step.output);
        ++waiting[step.output];
      }
    }
    std::vector<PlaceId> order;
    for (PlaceId place = 0; place < waiting.size(); ++place) {
      if (waiting[place] == 0) order.push_back(place);
    }
    std::vector<std::int32_t> rank(waiting.size(), kNone);
    for (std::int32_t n = 0; n < order.size(); ++n) {
      rank[order[n]] = n;
      for (const PlaceId next : after[order[n]]) {
        if (--waiting[next] == 0) order.push_back(next);
      }
    }
    return rank;
  }

  /// By item: one item of its family.
  std::vector<ItemId> heads() const {
    std::vector<ItemId> head(chain_.items.size());
    std::iota(head.begin(), head.end(), 0);
    const auto find = [&](ItemId item) {
      while (head[item] != item) item = head[item] = head[head[item]];
      return item;
    };
    for (const Step& step : layout_.steps) {
      for (const Input& input : step.inputs) head[find(layout_.places[input.place].item)] = find(step.operation.item);
    }
    for (ItemId item = 0; item < head.size(); ++item) head[item] = find(item);
    return head;
  }

  void add_slots() {
    const std::vector<std::int32_t> rank = ranks();
    const std::vector<ItemId> head = heads();
    std::vector<Slot>& slots = table_.slots;
    for (PlaceId place = 0; place < layout_.places.size(); ++place) {
      for (const Minute offset : wanted_[place]) slots.push_back({place, offset});
    }
    const auto head_of = [&](const Slot& slot) { return head[layout_.places[slot.place].item]; };
    const auto key = [&](const Slot& slot) {
      return std::tuple(head_of(slot), -slot.offset, static_cast<std::uint32_t>(rank[slot.place]), slot.place);
    };
    std::sort(slots.begin(), slots.end(), [&](const Slot& a, const Slot& b) { return key(a) < key(b); });
    slot_at_.resize(layout_.places.size());
    for (std::int32_t id = 0; id < slots.size(); ++id) slot_at_[slots[id].place][slots[id].offset] = id;
    table_.last_slot.resize(layout_.places.size());
    for (std::int32_t id = 0; id < slots.size(); ++id) {
      Slot& slot = slots[id];
      const std::map<Minute, std::int32_t>& own = slot_at_[slot.place];
      const auto earlier = own.upper_bound(slot.offset);
      slot.is_first = earlier == own.end();
      slot.before = (slot.is_first ? own.begin() : earlier)->second;
      if (id == 0 || head_of(slots[id - 1]) != head_of(slot)) table_.families.push_back({id});
      Family& family = table_.families.back();
      family.end_slot = id + 1;
      family.has_loop |= rank[slot.place] == kNone;
      if (slot.offset > 0) continue;
      const Place& place = layout_.places[slot.place];
      table_.last_slot[slot.place] = id;
      family.needs.insert(family.needs.end(), place.needs.begin(), place.needs.end());
      for (const Line& line : place.given) {
        family.supplies.push_back(static_cast<std::int32_t>(table_.supplies.size()));
        table_.supplies.push_back(
            {line.period == 0 ? own.rbegin()->second : id, std::max(1, line.period), line.quantity.value()});
      }
    }
  }

  std::int32_t gauge(Gauge::Kind kind, std::int32_t id, Minute offset) {
    const auto count = static_cast<std::int32_t>(table_.gauges.size());
    const auto [at, is_new] = gauge_at_.try_emplace({kind, id, offset}, count);
    if (is_new) table_.gauges.push_back({kind, id, offset, count + 1});
    return at->second;
  }

  void count_limits(const std::vector<LimitUse>& uses, Minute offset, std::vector<Weighted>& gauges) {
    for (const LimitUse& use : uses) {
      if (use.weight.is_zero()) continue;
      gauges.push_back({gauge(Gauge::Kind::limit, use.limit, offset), use.weight.value()});
      least_load_[use.limit] = std::gcd(least_load_[use.limit], use.weight.millionths());
    }
  }

  void add_gauges() {
    least_load_.resize(chain_.limits.size());
    std::map<LimitId, std::set<Minute, std::greater<>>> accruing;
    for (StepId id = 0; id < layout_.steps.size(); ++id) {
      if (layout_.steps[id].operation.activity != Activity::make) continue;
      for (const LimitUse& use : layout_.steps[id].limits)
        accruing[use.limit].insert(starts_[id].begin(), starts_[id].end());
    }
    for (const auto& [limit, offsets] : accruing) {
      const auto end = static_cast<std::int32_t>(table_.gauges.size() + offsets.size());
      for (const Minute offset : offsets) {
        const std::int32_t id = gauge(Gauge::Kind::limit, limit, offset);
        table_.gauges[id].end = end;
      }
    }
    for (const Place& place : layout_.places) count_limits(place.limits, 0, table_.stored.emplace_back());
  }

  Leg leg_of(StepId id, Minute offset) {
    const Step& step = layout_.steps[id];
    const Operation& operation = step.operation;
    Leg leg{id, offset, (operation.lead - offset + minutes_ - 1) / minutes_};
    leg.cost = operation.unit_cost + step.carrying_cost * leg.periods +
               table_.early_share(step) * (layout_.places[step.output].holding_cost - step.carrying_cost);
    for (const Input& input : step.inputs)
      leg.inputs.push_back({slot_at_[input.place].at(offset), input.quantity.value()});
    count_limits(step.limits, operation.activity == Activity::make ? offset : 0, leg.gauges);
    if (operation.setup_cost > 0) leg.gauges.push_back({gauge(Gauge::Kind::setup, id, 0), 1});
    if (operation.lane != kNone && !chain_.lanes[operation.lane].container_size.is_zero() &&
        !operation.load.is_zero()) {
      leg.gauges.push_back({gauge(Gauge::Kind::container, operation.lane, offset), operation.load.value()});
    }
    for (const SiteId site : layout_.choices_opened(operation))
      leg.gauges.push_back({gauge(Gauge::Kind::site, site, 0), 1});
    return leg;
  }

  void add_legs() {
    std::vector<std::vector<Leg>> into(table_.slots.size());
    for (StepId id = 0; id < layout_.steps.size(); ++id) {
      const Step& step = layout_.steps[id];
      for (const Minute offset : starts_[id]) {
        Leg leg = leg_of(id, offset);
        const Minute finish = leg.periods * minutes_ + offset - step.operation.lead;
        into[std::prev(slot_at_[step.output].upper_bound(finish))->second].push_back(std::move(leg));
      }
    }
    for (std::size_t id = 0; id < into.size(); ++id) {
      table_.slots[id].first_leg = static_cast<std::int32_t>(table_.legs.size());
      std::move(into[id].begin(), into[id].end(), std::back_inserter(table_.legs));
      table_.slots[id].end_leg = static_cast<std::int32_t>(table_.legs.size());
    }
  }

  void add_capacities() {
    const bool is_whole = chain_.settings.whole && !layout_.traits.has_odd_amounts;
    for (Period period = 1; period <= table_.periods; ++period) {
      for (const Gauge& counted : table_.gauges) {
        const Quantity limit =
            counted.kind == Gauge::Kind::limit ? chain_.limits[counted.id].by_period[period] : kUnlimited;
        if (limit == kUnlimited) {
          table_.capacity.push_back(kInfinity);
          continue;
        }
        long double accrued = static_cast<long double>(limit.millionths()) * (minutes_ - counted.offset) / minutes_;
        // Whole units can fill a limit only to a multiple of what their weights have in common.
        const std::int64_t least = least_load_[counted.id];
        if (is_whole && least > 0) accrued = std::floor(accrued / least) * least;
        table_.capacity.push_back(static_cast<double>(accrued / Quantity::kScale));
      }
    }
  }

  Timetable& table_;
  const Layout& layout_;
  const Chain& chain_;
  Minute minutes_;
  std::vector<std::set<Minute>> wanted_;                 // by place: the offsets at which something may take from it
  std::vector<std::set<Minute>> starts_;                 // by step
  std::vector<std::map<Minute, std::int32_t>> slot_at_;  // by place and offset
  std::map<std::tuple<Gauge::Kind, std::int32_t, Minute>, std::int32_t> gauge_at_;
  std::vector<std::int64_t> least_load_;  // by limit, in millionths
};

}  // namespace

Timetable::Timetable(const Layout& of) : layout(of), periods(of.chain.periods()) { Builder(*this).run(); }

double Timetable::early_share(const Step& step) const {
  const Minute minutes = layout.chain.calendar().minutes;
  const Minute over = step.operation.lead % minutes;
  return spreads_arrivals && over != 0 ? static_cast<double>(minutes - over) / minutes : 0;
}

}  // namespace troth::plan::automatic
