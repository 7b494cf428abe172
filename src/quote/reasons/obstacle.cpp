#include "quote/reasons/obstacle.hpp"

#include <fmt/core.h>

#include <set>

#include "model/buying.hpp"
#include "quote/reasons/factory_words.hpp"

namespace troth::quote {
namespace {

constexpr std::size_t kMostReasons = 6;
/// Of a longer run of full periods, only the end is of interest.
constexpr Period kLongestRun = 7;

class Wording {
 public:
  Wording(const Ledger& ledger, const Order& order)
      : ledger_(ledger), chain_(ledger.chain()), calendar_(ledger.calendar()), order_(order) {}

  Reason tell(const Obstacle& obstacle) const {
    if (obstacle.kind == Obstacle::Kind::limit) return tell_limit(obstacle);
    if (obstacle.kind == Obstacle::Kind::stock) return tell_stock(*obstacle.place, obstacle.last, obstacle.minute);
    if (obstacle.kind == Obstacle::Kind::lead_time) return tell_lead_time(obstacle);
    if (obstacle.kind != Obstacle::Kind::max_open && obstacle.kind != Obstacle::Kind::component)
      return tell_factory_obstacle(ledger_, obstacle);
    const Operation& operation = obstacle.arc->operation;
    if (obstacle.kind == Obstacle::Kind::max_open) {
      const SiteId barred = ledger_.charges().barred_site(operation);
      return {"max_open",
              fmt::format("{} can't be opened, as max_open_{} is reached.", site(barred), chain_.sites[barred].kind),
              barred};
    }
    return {"component",
            fmt::format("{} has no more {} in time to make {} by {}.", site(operation.site), item(obstacle.place->item),
                        item(operation.item), calendar_.label(obstacle.last)),
            operation.site,
            std::nullopt,
            obstacle.place->item,
            obstacle.last};
  }

 private:
  const std::string& site(SiteId id) const { return chain_.site_names[id]; }
  const std::string& item(ItemId id) const { return chain_.item_names[id]; }

  Reason tell_limit(const Obstacle& obstacle) const {
    const Limit& limit = *obstacle.capacity->limit;
    const auto id = [](std::int32_t value) { return value == kNone ? std::nullopt : std::optional(value); };
    const Period last_full = obstacle.last - (obstacle.is_part_of_last ? 1 : 0);
    const bool is_long = last_full - obstacle.first >= kLongestRun;
    std::string message = describe(chain_, limit);
    if (last_full >= obstacle.first) {
      const bool is_shut = std::all_of(&limit.by_period[obstacle.first], &limit.by_period[last_full] + 1,
                                       [](Quantity most) { return most.is_zero(); });
      message += is_shut ? " is zero " : " is used up ";
      message += is_long
                     ? fmt::format("for {} periods, to {}", last_full - obstacle.first + 1, calendar_.label(last_full))
                     : "for " + calendar_.label(obstacle.first, last_full);
      if (obstacle.is_part_of_last) message += ", and";
    }
    if (obstacle.is_part_of_last) {
      message += calendar_.start ? " has no room early enough on " : " has no room early enough in ";
      message += calendar_.label(obstacle.last);
    }
    message[0] = 'T';
    return {std::string(name_of(limit.activity)) + "_limit",
            std::move(message += '.'),
            limit.site,
            id(limit.to),
            id(limit.item),
            is_long ? last_full : obstacle.first,
            obstacle.last};
  }

  Reason tell_stock(const Place& place, Period period, Minute needed) const {
    const Minute end = std::min(calendar_.end_of(period), needed + 1);
    bool has_had = false;
    Minute next = kForever;
    for (const auto& [minute, amount] : ledger_.account(place).given) {
      if (amount < 0) break;  // the rest is stock that a book holds back for some hours
      has_had = has_had || minute < end;
      if (minute >= end && ledger_.stock(place).lowest(minute) > 0) next = std::min(next, minute);
    }
    std::string message =
        site(place.site) + (has_had ? " has no more free " : " has no free ") + item(place.item) + " in stock";
    if (next != kForever) {
      message += next % calendar_.minutes == 0
                     ? " until a receipt at the end of " + calendar_.label(calendar_.period_of(next))
                     : " until a receipt on " + calendar_.moment(next);
    }
    return {"stock", std::move(message += '.'), place.site, std::nullopt, place.item, period};
  }

  Reason tell_lead_time(const Obstacle& obstacle) const {
    const Arc& arc = *obstacle.arc;
    const Operation& operation = arc.operation;
    const std::int64_t arrival = obstacle.arrival;
    const std::string& way = chain_.recipe_or_mode(operation);
    const bool buys = !arc.ships() && is_buying(way);
    const std::string by = buys          ? way.substr(kBuy.size())
                           : way.empty() ? ""
                                         : (arc.ships() ? " by " : " by recipe ") + way;
    const std::string route = arc.ships() ? fmt::format("Shipping {} from {} to {}{}", item(operation.item),
                                                        site(operation.site), site(operation.to), by)
                                          : fmt::format("{} {} at {}{}", buys ? "Buying" : "Making",
                                                        item(operation.item), site(operation.site), by);
    const bool is_last = operation.to == order_.site && operation.item == order_.item;
    Reason reason{"lead_time", "", operation.site, std::nullopt, operation.item};
    if (arrival <= calendar_.horizon()) reason.period = calendar_.period_of(static_cast<Minute>(arrival));
    const std::int64_t start =
        ledger_.network().earliest_start(arc, std::max(arc.earliest, ledger_.first_free_start(arc)));
    const std::int64_t minutes = first_lead(arc) + obstacle.onward;
    std::string takes =
        fmt::format("{} {}", is_last ? " takes" : " and the steps after it take", duration_text(minutes));
    if (arc.timing != nullptr && start > calendar_.horizon()) {
      takes = " can't start inside the horizon";
    } else if (arc.timing != nullptr) {
      // Calendars make it longer than the sum of the lead times.
      const Minute finish = ledger_.network().finish(arc, static_cast<Minute>(start));
      if (is_last && arc.ships() && arc.to->is_customer &&
          finish <= calendar_.end_of(std::max(0, order_.due - order_.max_early - 1))) {
        // There is time enough, but a customer holds no stock, so the goods must arrive on the day.
        reason.message = fmt::format("No shipment from {} can arrive at {} on {}, and the order may not come earlier.",
                                     site(operation.site), site(order_.site), calendar_.label(order_.due));
        return reason;
      }
      reason.minute = static_cast<Minute>(start);
      takes = finish > calendar_.horizon()
                  ? " can't be finished inside the horizon"
                  : fmt::format(" can start on {} and be done on {} at the earliest",
                                calendar_.start_moment(*reason.minute), calendar_.moment(finish));
    }
    reason.message = fmt::format("{}{}, so {} can't have it that way {}.", route, takes, site(order_.site),
                                 reason.period ? "before " + calendar_.label(*reason.period) : "inside the horizon");
    return reason;
  }

  const Ledger& ledger_;
  const Chain& chain_;
  const Calendar& calendar_;
  const Order& order_;
};

}  // namespace

std::vector<Reason> reasons_for(const Ledger& ledger, const Order& order, std::vector<Obstacle> obstacles) {
  // There are few, and mostly in order already.
  const auto is_before = [](const Obstacle& a, const Obstacle& b) {
    return a.kind != b.kind ? a.kind < b.kind : a.last > b.last;
  };
  for (auto next = obstacles.begin(); next != obstacles.end(); ++next)
    std::rotate(std::upper_bound(obstacles.begin(), next, *next, is_before), next, next + 1);
  const Wording wording(ledger, order);
  std::vector<Reason> reasons;
  reasons.reserve(std::min(kMostReasons, obstacles.size()));
  for (const Obstacle& obstacle : obstacles) {
    if (reasons.size() == kMostReasons) break;
    Reason reason = wording.tell(obstacle);
    const auto is_same = [&](const Reason& told) { return told.message == reason.message; };
    if (std::none_of(reasons.begin(), reasons.end(), is_same)) reasons.push_back(std::move(reason));
  }
  return reasons;
}

/// Follows the lanes upstream to a site that could make the item but for a component, and so on down.
Reason unreachable(const Network& network, const Order& order) {
  const Chain& chain = network.chain();
  ItemId wanted = order.item;
  Reason reason{"no_route",
                fmt::format("No stock, receipt, production or lane brings {} to {}.", chain.item_names[wanted],
                            chain.site_names[order.site]),
                order.site, std::nullopt, wanted};
  std::set<SiteId> seen{order.site};
  for (std::vector<SiteId> waiting{order.site}; !waiting.empty();) {
    const SiteId at = waiting.back();
    waiting.pop_back();
    const std::span<const OperationId> recipes = chain.recipes(at, wanted);
    const std::span<const Component> parts =
        recipes.empty() ? std::span<const Component>() : chain.bill_of(chain.production[recipes[0]]);
    const auto missing = std::find_if(parts.begin(), parts.end(), [&](const Component& part) {
      return network.place(at, part.item).earliest == kForever;
    });
    if (missing != parts.end()) {
      reason = {"component",
                fmt::format("{} needs {} to make {}, and nothing brings it there.", chain.site_names[at],
                            chain.item_names[missing->item], chain.item_names[wanted]),
                at, std::nullopt, missing->item};
      wanted = missing->item;
      seen = {at};
      waiting = {at};
      continue;
    }
    for (const LaneId lane : chain.lanes_into(at)) {
      if (chain.shipping(lane, wanted) && seen.insert(chain.lanes[lane].from).second)
        waiting.push_back(chain.lanes[lane].from);
    }
  }
  return reason;
}

Reason held_by_group(bool is_accepted) {
  return {"group", is_accepted ? "It must come in the same period as another line of its group."
                               : "The lines of its group can't all be delivered, and they are accepted all or none."};
}

Reason search_cut_short() {
  return {std::string(kCutShort), "The search reached its limit of work or time, so a better answer may exist."};
}

}  // namespace troth::quote
