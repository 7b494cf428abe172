#include "quote/explain.hpp"

#include <fmt/core.h>

#include <set>

namespace troth::promise {

using namespace routes;

namespace {

constexpr std::size_t kMostPlaces = 200;
constexpr std::size_t kMostReasons = 6;

/// In the order in which they are told.
enum class Kind : std::uint8_t { component, limit, max_open, lead_time, stock };

struct Obstacle {
  Kind kind;
  const Place* place = nullptr;
  const Capacity* capacity = nullptr;
  const Arc* arc = nullptr;
  Period first = 0;
  Period last = 0;
  std::int64_t minutes = 0;  // for a lead time: how long the route takes,
  std::int64_t arrival = 0;  // and the soonest that it ends
};

class Explainer {
 public:
  Explainer(Ledger& ledger, const Order& order)
      : ledger_(ledger), chain_(ledger.chain()), calendar_(ledger.calendar()), order_(order) {}

  std::vector<Reason> run() {
    Place& place = ledger_.network().place(order_.site, order_.item);
    if (place.earliest == kForever) return {unreachable(order_.site, order_.item)};
    walk(place, calendar_.end_of(order_.due), 0);
    std::stable_sort(obstacles_.begin(), obstacles_.end(),
                     [](const Obstacle& a, const Obstacle& b) { return a.kind < b.kind; });
    std::vector<Reason> reasons;
    for (const Obstacle& obstacle : obstacles_) {
      if (reasons.size() == kMostReasons) break;
      Reason reason = tell(obstacle);
      const auto is_same = [&](const Reason& told) { return told.message == reason.message; };
      if (std::none_of(reasons.begin(), reasons.end(), is_same)) reasons.push_back(std::move(reason));
    }
    if (reasons.empty())
      reasons.push_back({"other", "The supply that could come in time is needed to keep earlier promises."});
    return reasons;
  }

 private:
  /// `onward` is the time that it takes from this place to the delivery. True if anything is in the way.
  bool walk(Place& place, Minute minute, std::int64_t onward) {
    const auto seen = std::find_if(walked_.begin(), walked_.end(),
                                   [&](const auto& entry) { return entry.place == &place && entry.minute >= minute; });
    if (seen != walked_.end()) return seen->is_blocked;
    if (walked_.size() == kMostPlaces) return true;
    const std::size_t entry = walked_.size();
    walked_.push_back({&place, minute, true});
    const std::size_t before = obstacles_.size();
    const bool is_component = place.item != order_.item;
    bool is_open = is_component && place.stock.lowest(minute) >= need_;
    if (!place.given.empty())
      obstacles_.push_back({Kind::stock, &place, nullptr, nullptr, calendar_.period_of(minute)});
    Period full = calendar_.period_of(minute) - 1;
    const Use* store = nullptr;
    while (!place.customer && full > 0 && (store = lacking(place.stores, full, calendar_.end_of(full))) == nullptr) {
      full = place.stores.empty() ? 0 : full - 1;
    }
    for (Arc& arc : ledger_.network().arcs_into(place)) {
      if (!walk(arc, calendar_.end_of(full) + 1, minute, onward)) is_open = true;
    }
    if (is_open && is_component) {
      obstacles_.resize(std::min(before, obstacles_.size()));
    } else if (store != nullptr && calendar_.end_of(full) >= std::max(place.earliest, ledger_.now() + 1)) {
      add_limit(*store, full, full);
    }
    return walked_[entry].is_blocked = !is_open;
  }

  bool walk(Arc& arc, Minute first_finish, Minute last_finish, std::int64_t onward) {
    const Minute lead = chain_.settings.lead_times == LeadTimeRule::proportional ? ledger_.start_by(arc.operation.lead)
                                                                                 : arc.operation.lead;
    const Minute latest = last_finish < lead ? 0 : ledger_.start_by(last_finish - lead);
    const Minute earliest = std::max(first_finish - lead, ledger_.now() + 1);
    if (latest <= ledger_.now()) {
      const std::int64_t ready = std::max(arc.earliest, ledger_.now() + 1);
      const std::int64_t start =
          ledger_.start_by(ready) == ready ? ready : ledger_.start_by(ready) + std::int64_t{calendar_.minutes};
      obstacles_.push_back({Kind::lead_time, arc.to, nullptr, &arc, 0, 0, lead + onward, start + lead + onward});
      return true;
    }
    if (arc.has_charges && ledger_.charges().barred_site(arc.operation) != kNone) {
      obstacles_.push_back({Kind::max_open, arc.to, nullptr, &arc});
      return true;
    }
    Minute start = latest;
    const Period last = calendar_.period_of(latest);
    Period period = last;
    if (const Use* full = latest >= arc.earliest ? lacking(arc.uses, last, latest) : nullptr) {
      // The same limit is named for as far back as it is full.
      do {
        start = calendar_.end_of(--period);
      } while (start >= earliest && full->capacity->room(period) < Load{least()} * full->weight);
      add_limit(*full, period + 1, last);
      if (start < std::max(earliest, arc.earliest)) return true;
      walk(arc, first_finish, start + lead, onward);
      return true;
    }
    bool is_blocked = false;
    for (const Input& input : arc.inputs) {
      const Amount need = need_;
      need_ = std::max<Amount>(1, times(std::min(need, kLargestQuantity.millionths() / 10'000'000), input.per_unit));
      const bool lacks = walk(*input.place, start, onward + lead);
      need_ = need;
      if (lacks && !arc.ships()) obstacles_.push_back({Kind::component, input.place, nullptr, &arc, period});
      is_blocked = is_blocked || lacks;
    }
    return is_blocked;
  }

  Amount least() const { return std::max<Amount>(ledger_.grain(), kUnit / 1000); }

  const Use* lacking(const std::vector<Use>& uses, Period period, Minute minute) const {
    for (const Use& use : uses) {
      if (use.capacity->room_at(period, minute) < Load{least()} * use.weight) return &use;
    }
    return nullptr;
  }

  void add_limit(const Use& use, Period first, Period last) {
    for (Obstacle& known : obstacles_) {
      if (known.capacity != use.capacity || first > known.last + 1 || last < known.first - 1) continue;
      known.first = std::min(known.first, first);
      known.last = std::max(known.last, last);
      return;
    }
    obstacles_.push_back({Kind::limit, nullptr, use.capacity, nullptr, first, last});
  }

  const std::string& site(SiteId id) const { return chain_.site_names[id]; }
  const std::string& item(ItemId id) const { return chain_.item_names[id]; }

  Reason tell(const Obstacle& obstacle) const {
    if (obstacle.kind == Kind::limit) return tell_limit(obstacle);
    if (obstacle.kind == Kind::stock) return tell_stock(*obstacle.place, obstacle.first);
    const Operation& operation = obstacle.arc->operation;
    if (obstacle.kind == Kind::lead_time) return tell_lead_time(obstacle, operation);
    if (obstacle.kind == Kind::max_open) {
      const SiteId barred = ledger_.charges().barred_site(operation);
      return {"max_open",
              fmt::format("{} can't be opened, as max_open_{} is reached.", site(barred), chain_.sites[barred].kind),
              barred};
    }
    return {"component",
            fmt::format("{} has no more {} in time to make {} by {}.", site(operation.site), item(obstacle.place->item),
                        item(operation.item), calendar_.label(obstacle.first)),
            operation.site,
            std::nullopt,
            obstacle.place->item,
            obstacle.first};
  }

  Reason tell_limit(const Obstacle& obstacle) const {
    const Limit& limit = obstacle.capacity->limit();
    const auto id = [](std::int32_t value) { return value == kNone ? std::nullopt : std::optional(value); };
    const bool is_shut = std::all_of(&limit.by_period[obstacle.first], &limit.by_period[obstacle.last] + 1,
                                     [](Quantity most) { return most.is_zero(); });
    // Part of the period may be too late to be of use, and still have room.
    const bool is_partly =
        obstacle.capacity->room(obstacle.last) >= Load{least()} * kUnit && limit.activity == Activity::make;
    const Period last_full = obstacle.last - (is_partly ? 1 : 0);
    std::string message = describe(chain_, limit);
    if (last_full >= obstacle.first) {
      message += fmt::format(" is {} for {}{}", is_shut ? "zero" : "used up",
                             calendar_.label(obstacle.first, last_full), is_partly ? ", and" : "");
    }
    message += is_partly ? fmt::format(" has no room early enough {} {}.", calendar_.start ? "on" : "in",
                                       calendar_.label(obstacle.last))
                         : ".";
    message[0] = 'T';
    return {fmt::format("{}_limit", name_of(limit.activity)),
            std::move(message),
            limit.site,
            id(limit.to),
            id(limit.item),
            obstacle.first,
            obstacle.last};
  }

  Reason tell_stock(const Place& place, Period period) const {
    bool has_had = false;
    Minute next = kForever;
    for (const auto& [minute, amount] : place.given) {
      has_had = has_had || minute < calendar_.end_of(period);
      if (minute >= calendar_.end_of(period) && place.stock.lowest(minute) > 0) next = std::min(next, minute);
    }
    std::string message =
        fmt::format("{} has no {} {} in stock", site(place.site), has_had ? "more free" : "free", item(place.item));
    if (next != kForever) message += " until a receipt at the end of " + calendar_.label(calendar_.period_of(next));
    return {"stock", message + ".", place.site, std::nullopt, place.item, period};
  }

  Reason tell_lead_time(const Obstacle& obstacle, const Operation& operation) const {
    const bool is_last = operation.to == order_.site && operation.item == order_.item;
    std::string route = fmt::format("Making {} at {}", item(operation.item), site(operation.site));
    if (obstacle.arc->ships())
      route = fmt::format("Shipping {} from {} to {}", item(operation.item), site(operation.site), site(operation.to));
    const char* onward = is_last ? " takes" : " and the steps after it take";
    Reason reason{"lead_time", "", operation.site, std::nullopt, operation.item};
    if (obstacle.arrival <= calendar_.horizon()) reason.period = calendar_.period_of(obstacle.arrival);
    reason.message = fmt::format("{}{} {}, so {} can't have it that way {}.", route, onward,
                                 duration_text(obstacle.minutes), site(order_.site),
                                 reason.period ? "before " + calendar_.label(*reason.period) : "inside the horizon");
    return reason;
  }

  /// Follows the lanes upstream to a site that could make the item but for a component, and so on down.
  Reason unreachable(SiteId wanted_at, ItemId wanted) const {
    Reason reason{"no_route",
                  fmt::format("No stock, receipt, production or lane brings {} to {}.", item(wanted), site(wanted_at)),
                  wanted_at, std::nullopt, wanted};
    std::set<SiteId> seen{wanted_at};
    for (std::vector<SiteId> waiting{wanted_at}; !waiting.empty();) {
      const SiteId at = waiting.back();
      waiting.pop_back();
      const std::vector<Component>& parts = chain_.items[wanted].components;
      const auto missing = std::find_if(parts.begin(), parts.end(), [&](const Component& part) {
        return !ledger_.network().reach().at(at, part.item).is_reached();
      });
      if (chain_.making(at, wanted) && missing != parts.end()) {
        reason = {"component",
                  fmt::format("{} needs {} to make {}, and nothing brings it there.", site(at), item(missing->item),
                              item(wanted)),
                  at, std::nullopt, missing->item};
        wanted = missing->item;
        seen = {at};
        waiting = {at};
        continue;
      }
      for (const LaneId lane : chain_.lanes_into(at)) {
        if (chain_.shipping(lane, wanted) && seen.insert(chain_.lanes[lane].from).second)
          waiting.push_back(chain_.lanes[lane].from);
      }
    }
    return reason;
  }

  struct Walked {
    const Place* place;
    Minute minute;
    bool is_blocked;
  };

  Ledger& ledger_;
  const Chain& chain_;
  const Calendar& calendar_;
  const Order& order_;
  Amount need_ = least();  // of the item being walked, for the least more of the order
  std::vector<Walked> walked_;
  std::vector<Obstacle> obstacles_;
};

}  // namespace

std::vector<Reason> explain(Ledger& ledger, const Order& order) { return Explainer(ledger, order).run(); }

Reason held_by_group(bool is_accepted) {
  return {"group", is_accepted ? "It must come in the same period as another line of its group."
                               : "The lines of its group can't all be delivered, and they are accepted all or none."};
}

}  // namespace troth::promise
