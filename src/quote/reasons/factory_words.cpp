#include "quote/reasons/factory_words.hpp"

#include <fmt/core.h>

#include <array>

namespace troth::quote {
namespace {

std::string amount_text(Amount amount) { return Quantity::from_millionths(amount).text(); }

class FactoryWording {
 public:
  explicit FactoryWording(const Ledger& ledger)
      : ledger_(ledger), chain_(ledger.chain()), calendar_(ledger.calendar()) {}

  Reason tell_closed(const Obstacle& obstacle) const {
    const Place& place = *obstacle.place;
    const bool has_left = ledger_.network().delivers_in(place, obstacle.last);
    const std::string day = calendar_.label(obstacle.last);
    Reason reason{"closed",
                  has_left ? fmt::format("{} has closed for {}.", site(place.site), day)
                           : fmt::format("{} is closed on {}.", site(place.site), day),
                  place.site};
    reason.period = obstacle.last;
    const Minute opens = place.hours->next_open(calendar_.end_of(obstacle.last) + 1);
    if (opens <= calendar_.horizon()) reason.minute = opens;
    return reason;
  }

  Reason tell_resource(const Obstacle& obstacle) const {
    const Capacity& capacity = *obstacle.capacity;
    const Resource& resource = *capacity.resource;
    const std::span<const Shift> shifts = capacity.hours->shifts();
    const Network& network = ledger_.network();
    const Arc& arc = *obstacle.arc;
    const auto fits = [&](Minute start) {
      const LotSizes sizes(ledger_, {&arc, start});
      bool has_room = true;
      network.for_each_work(arc, start, [&](const Work& work) {
        has_room = has_room &&
                   (work.capacity != &capacity || ledger_.account(capacity).room(work.slot) >=
                                                      sizes.added_load(work, sizes.growth_at_least(obstacle.least)));
      });
      return has_room;
    };
    // Most shifts can be passed over at a glance.
    const auto is_it = [&](const network::Batching::Task& task) { return task.capacity == &capacity; };
    const network::Batching::Task& task = *std::find_if(arc.batching->tasks.begin(), arc.batching->tasks.end(), is_it);
    const auto least = static_cast<Load>((task.each * static_cast<double>(obstacle.least) + task.setup * kUnit) *
                                         arc.timing->least_first_share() * 0.999);
    network::Slot slot = network.slot_of(capacity, obstacle.minute) + 1;
    const ledger::CapacityAccount& account = ledger_.account(capacity);
    while (slot <= capacity.slots && (account.room(slot) < least || !fits(shifts[slot - 1].first))) ++slot;
    Reason reason{"resource", fmt::format("{} at {} ", resource.name, site(resource.site)), resource.site};
    reason.item = obstacle.arc->operation.item;
    reason.period = reason.last_period = obstacle.last;
    reason.resource = resource.name;
    if (slot > capacity.slots || shifts[slot - 1].closes > calendar_.horizon()) {
      reason.message += fmt::format("has no later shift with room for {}.", item(*reason.item));
    } else {
      reason.minute = shifts[slot - 1].first;
      reason.last_period = calendar_.period_of(shifts[slot - 2].first);
      reason.message += fmt::format("is full until {}.", shift_name(*capacity.hours, slot - 1));
    }
    return reason;
  }

  Reason tell_lot(const Obstacle& obstacle) const {
    const Operation& operation = obstacle.arc->operation;
    const network::LotRule rule = obstacle.arc->batching->lot;
    const bool is_multiple = rule.least == rule.step || obstacle.least < rule.least;
    std::string message = fmt::format(
        "A lot of {}{} is {} {}, and ", item(operation.item),
        obstacle.arc->ships() ? fmt::format(" from {} to {}", site(operation.site), site(operation.to)) : "",
        is_multiple ? "a multiple of" : "at least", amount_text(obstacle.least));
    if (obstacle.capacity != nullptr) {
      const Resource* resource = obstacle.capacity->resource;
      message += fmt::format("{} has room for {}.",
                             resource != nullptr ? resource->name : describe(chain_, *obstacle.capacity->limit),
                             amount_text(obstacle.enough));
    } else if (obstacle.place == obstacle.arc->to) {
      message += fmt::format("{} can't keep what is over.", site(operation.to));
    } else if (obstacle.arc->ships()) {
      message += fmt::format("there are only {} to send.", amount_text(obstacle.enough));
    } else {
      message += fmt::format("there is {} for {}.", item(obstacle.place->item), amount_text(obstacle.enough));
    }
    Reason reason = about(operation, "lot", std::move(message));
    reason.period = obstacle.last;
    reason.lot = Quantity::from_millionths(obstacle.least);
    reason.enough = Quantity::from_millionths(obstacle.enough);
    return reason;
  }

  Reason tell_validity(const Obstacle& obstacle) const {
    const Operation& operation = obstacle.arc->operation;
    const bool is_over = operation.terms().valid_to < ledger_.first_open_period();
    const Period period = is_over ? operation.terms().valid_to : operation.terms().valid_from;
    Reason reason = about(operation, "validity", describe(chain_, operation));
    reason.message[0] = static_cast<char>(std::toupper(reason.message[0]));
    reason.message +=
        is_over ? " is no longer valid." : fmt::format(" is not valid until {}.", calendar_.label(period));
    if (!is_over) reason.period = period;
    return reason;
  }

  Reason tell_departure(const Obstacle& obstacle) const {
    const Operation& operation = obstacle.arc->operation;
    const std::string& mode = chain_.recipe_or_mode(operation);
    const std::string vehicle = mode.empty() || mode == "road" || mode == "truck" ? "truck" : mode + " shipment";
    const std::string way = fmt::format("{} from {} to {}", vehicle, site(operation.site), site(operation.to));
    if (obstacle.minute > calendar_.horizon())
      return about(operation, "departure", fmt::format("No later {} leaves inside the horizon.", way));
    const Day day = days_in(obstacle.minute);
    Reason reason = about(operation, "departure",
                          fmt::format("The next {} leaves on {} {} at {}.", way, weekday(day),
                                      iso_date(*calendar_.start + day), clock(obstacle.minute)));
    reason.period = calendar_.period_of(obstacle.minute);
    reason.minute = obstacle.minute;
    return reason;
  }

  Reason tell_safety_stock(const Obstacle& obstacle) const {
    const Place& place = *obstacle.place;
    return {"safety_stock",
            fmt::format("{} keeps {} {} as safety stock.", site(place.site),
                        chain_.safety_stock(place.site, place.item).text(), item(place.item)),
            place.site,
            std::nullopt,
            place.item,
            obstacle.last};
  }

 private:
  const std::string& site(SiteId id) const { return chain_.site_names[id]; }
  const std::string& item(ItemId id) const { return chain_.item_names[id]; }

  static Reason about(const Operation& operation, const char* kind, std::string message) {
    return {kind, std::move(message), operation.site,
            operation.activity == Activity::ship ? std::optional(operation.to) : std::nullopt, operation.item};
  }

  static std::string clock(Minute minute) {
    return fmt::format("{:02}:{:02}", minute % kMinutesPerDay / 60, minute % 60);
  }

  const char* weekday(Day day) const {
    constexpr std::array kNames{"Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"};
    return kNames[weekday_of(*calendar_.start + day)];
  }

  /// "Thursday's late shift (2027-03-04, 14:00)". A day's only shift is neither early nor late.
  std::string shift_name(const Hours& hours, std::size_t index) const {
    const std::span<const Shift> shifts = hours.shifts();
    const Minute opens = shifts[index].opens;
    if (hours.is_always_open()) return calendar_.label(calendar_.period_of(shifts[index].first));
    const auto is_that_day = [&](std::size_t other) {
      return other < shifts.size() && days_in(shifts[other].opens) == days_in(opens);
    };
    const int hour = opens % kMinutesPerDay / 60;
    const char* part = hour < 4 || hour >= 20 ? "night " : hour < 12 ? "early " : "late ";
    return fmt::format("{}'s {}shift ({}, {})", weekday(days_in(opens)),
                       is_that_day(index - 1) || is_that_day(index + 1) ? part : "",
                       iso_date(*calendar_.start + days_in(opens)), clock(opens));
  }

  const Ledger& ledger_;
  const Chain& chain_;
  const Calendar& calendar_;
};

}  // namespace

Reason tell_factory_obstacle(const Ledger& ledger, const Obstacle& obstacle) {
  const FactoryWording wording(ledger);
  switch (obstacle.kind) {
    case Obstacle::Kind::closed:
      return wording.tell_closed(obstacle);
    case Obstacle::Kind::resource:
      return wording.tell_resource(obstacle);
    case Obstacle::Kind::lot:
      return wording.tell_lot(obstacle);
    case Obstacle::Kind::validity:
      return wording.tell_validity(obstacle);
    case Obstacle::Kind::departure:
      return wording.tell_departure(obstacle);
    default:
      return wording.tell_safety_stock(obstacle);
  }
}

}  // namespace troth::quote
