#include "io/chain/operation_advice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "model/buying.hpp"
#include "network/rules.hpp"

namespace troth::io {
namespace {

/// Of shifts looked at in all, to see whether lots fit. Nearly every recipe fits at its first start.
constexpr std::int64_t kMostShiftsTried = 20'000'000;

/// The most good units that one move of a recipe can have, at its best start, and the resource that allows no more.
struct LargestMove {
  double units = -1;
  ResourceId resource = kNone;
  bool has_time = false;  // at some start, each resource gives some minutes in each shift worked
};

class OperationAdviser {
 public:
  OperationAdviser(const Chain& chain, Reach& reach, const Origins& origins)
      : chain_(chain), reach_(reach), origins_(origins), horizon_(chain.calendar().horizon()) {
    for (const Limit& limit : chain.limits)
      highest_limits_.push_back(*std::max_element(limit.by_period.begin() + 1, limit.by_period.end()));
  }

  void advise(std::vector<Finding>& findings) {
    advise_on_calendars();
    for (const Operation& make : chain_.production) {
      if (can_start(make) && gets_components(make) && fits_limits(make)) check_resources(make);
    }
    advise_on_missing_routings();
    for (LaneId lane = 0; lane < std::ssize(chain_.lanes); ++lane) advise_on_lane(lane);
    for (auto& [finding, count] : notes_) {
      if (count > 1) finding.message += fmt::format(" (and so with {} more)", count - 1);
      findings.push_back(std::move(finding));
    }
  }

 private:
  void note(const Origin& origin, std::size_t index, const char* column, std::string message, std::string_view mend) {
    const auto is_like = [&](const auto& own) { return own.first.mend == mend && own.first.file == origin.file; };
    if (const auto found = std::find_if(notes_.begin(), notes_.end(), is_like); found != notes_.end()) {
      ++found->second;
      return;
    }
    notes_.emplace_back(Finding{false, origin.file, origin.rows[index], column, std::move(message), std::string(mend)},
                        1);
  }

  /// Returns false, for the caller to pass on.
  bool never(const Operation& operation, const char* column, const std::string& why, std::string_view mend) {
    const bool ships = operation.activity == Activity::ship;
    const std::string item = ships && operation.item != kNone ? " for " + chain_.item_names[operation.item] : "";
    note(ships ? origins_.lanes : origins_.production, ships ? operation.lane : operation.id, column,
         fmt::format("{} can never {}{}, as {}", describe(chain_, operation), ships ? "be used" : "run", item, why),
         mend);
    return false;
  }

  bool is_ever_open(CalendarId calendar) const { return chain_.hours(calendar).next_open(1) <= horizon_; }

  void advise_on_calendars() {
    for (CalendarId id = 0; id < std::ssize(chain_.calendars); ++id) {
      if (is_ever_open(id)) continue;
      note(origins_.calendars, id, "hours",
           fmt::format("the calendar {} is never open in {}", in_quotes(chain_.calendars[id].name),
                       chain_.calendar().label(1, chain_.periods())),
           "A day without a row is closed, so add its working days, like Mon-Fri with 08:00-17:00.");
    }
  }

  Minute first_start(const network::Timing& timing) {
    const auto [known, is_new] = first_starts_.try_emplace(timing.key());
    return is_new ? known->second = timing.next_start(1) : known->second;
  }

  bool can_start(const Operation& operation) {
    if (operation.lead >= horizon_) return false;  // its row has had a warning
    if (!network::is_timed(chain_, operation)) return true;
    const Terms& terms = operation.terms();
    if (terms.valid_to < 1 || terms.valid_from > chain_.periods()) {
      return never(operation, terms.valid_to < 1 ? "valid_to" : "valid_from",
                   terms.valid_to < 1 ? "it is valid only before the start" : "it is valid only after the horizon",
                   "Correct the dates, or remove the row if it is not needed.");
    }
    const network::Timing timing(chain_, operation);
    const Minute start = first_start(timing);
    if (start <= horizon_) {
      return timing.finish(start) <= horizon_ ||
             never(operation, "lead_time", "it would finish after the horizon",
                   "Shorten the lead time, open more days in the calendars, or raise the setting periods.");
    }
    const std::string& site = chain_.site_names[operation.site];
    const char* when = terms.is_dated() ? " while it is valid" : "";
    if (terms.calendar != kNone) {
      return never(operation, "calendar",
                   fmt::format("{} is never open at a time of the calendar {}{}", site,
                               in_quotes(chain_.calendars[terms.calendar].name), when),
                   "A shipment leaves while both its site and its lane are open, so give them a time in common.");
    }
    return never(operation, operation.activity == Activity::ship ? "from" : "site",
                 fmt::format("{} {}{}", site, terms.routing.empty() ? "is never open" : "has no shift", when),
                 "Give the site's calendar a shift, like 08:00-17:00, on a day when it can be used.");
  }

  bool gets_components(const Operation& make) {
    const std::vector<network::Usage> parts = network::inputs_of(chain_, make);
    if (parts.empty()) return true;
    const auto arrival = [&](const network::Usage& part) { return reach_.at(make.site, part.item).minute; };
    const auto [soonest, latest] = std::ranges::minmax(parts, {}, arrival);
    if (arrival(soonest) == Reach::kNever) {  // the site is most likely meant to sell the item
      return never(make, "item", "none of its components gets there",
                   "Making takes the bill at every site. To buy the item, give the row the recipe buy.");
    }
    const std::string& name = chain_.item_names[latest.item];
    if (arrival(latest) == Reach::kNever) {
      return never(make, "item", fmt::format("no {} gets there", name),
                   "Add stock, a receipt, production or a lane for the component.");
    }
    if (!network::is_timed(chain_, make)) return true;
    const network::Timing timing(chain_, make);
    const Minute start =
        timing.next_start(static_cast<Minute>(std::clamp<std::int64_t>(arrival(latest), 1, kNoMinute)));
    return (start <= horizon_ && timing.finish(start) <= horizon_) ||
           never(make, "item", fmt::format("{} gets there too late", name),
                 "Bring the component sooner, extend valid_to, or raise the setting periods.");
  }

  Quantity least_lot(const Operation& operation) const {
    return Quantity::from_millionths(network::lot_rule_of(chain_, operation).least);
  }
  static const char* lot_column(const Operation& operation) {
    return operation.terms().min_lot.is_zero() ? "lot_multiple" : "min_lot";
  }

  bool fits_limits(const Operation& operation) {
    if (!operation.terms().has_lot_rule() || operation.item == kNone) return true;
    const Quantity lot = least_lot(operation);
    for (const network::LimitUse& use : network::limits_on(chain_, operation)) {
      if (lot.value() * use.weight.value() <= highest_limits_[use.limit].value() + kSlack) continue;
      return never(operation, lot_column(operation),
                   fmt::format("a lot of {} is more than {} allows in any period", lot.text(),
                               describe(chain_, chain_.limits[use.limit])),
                   "Lower the lot, or raise the limit.");
    }
    return true;
  }

  /// Stops at the first start that has room for `enough`. Empty once too many shifts have been tried.
  std::optional<LargestMove> largest_move(const Operation& make, double enough) {
    const network::Timing timing(chain_, make);
    LargestMove best;
    for (Minute start = first_start(timing);
         start <= horizon_ && timing.finish(start) <= horizon_ && best.units < enough;
         start = timing.next_start(start + 1)) {
      LargestMove here{enough, kNone, true};
      for (const network::ShiftWork& work : network::work_of(chain_, make, start)) {
        if (++shifts_tried_ > kMostShiftsTried) return {};
        const double given =
            network::minutes_given(chain_, chain_.resources[work.resource], timing.shifts()[work.shift]);
        const double left = given - work.setup + kSlack;
        const double units = left < 0 ? 0 : work.each > 0 ? left / work.each : enough;
        if (given == 0 && work.each + work.setup > 0) here = {0, work.resource, false};
        if (units < here.units) here = {units, work.resource, here.has_time};
      }
      if (std::pair(here.has_time, here.units) > std::pair(best.has_time, best.units)) best = here;
    }
    return best;
  }

  void check_resources(const Operation& make) {
    if (make.terms().routing.empty() || shifts_tried_ > kMostShiftsTried) return;
    const Quantity lot = least_lot(make);
    const std::optional<LargestMove> most = largest_move(make, lot.value());
    if (!most || most->units >= lot.value() || most->resource == kNone) return;
    const std::string& resource = chain_.resources[most->resource].name;
    const double units = chain_.settings.whole ? std::floor(most->units) : std::floor(most->units * 100) / 100;
    if (!most->has_time) {
      never(
          make, "item", fmt::format("{} gives no time in a shift that it must work", resource),
          "Check the resource's count, and that its calendar is open in each of the site's shifts that a move works.");
    } else if (units > 0) {
      never(make, lot_column(make),
            fmt::format("no shift can hold a lot of {}: {} has time for {}", lot.text(), resource,
                        Quantity::nearest(units).text()),
            "Lower the lot, or give the recipe a longer lead time, which spreads its work over more shifts.");
    } else {
      const auto step = std::ranges::find(make.terms().routing, most->resource, &Routing::resource);
      const double minutes = network::minutes_each(make, *step) + step->setup_seconds.value() / 60;
      never(make, "lead_time",
            fmt::format("one unit takes {} of {}, which never fits in the shifts that it works",
                        duration_text(std::llround(std::ceil(minutes))), resource),
            "Give the recipe a longer lead time, which spreads its work over more shifts.");
    }
  }

  /// Only at sites that have resources: a supplier may well make the same item without a routing.
  void advise_on_missing_routings() {
    std::set<SiteId> sites;
    std::set<ItemId> routed;
    for (const Resource& resource : chain_.resources) sites.insert(resource.site);
    for (const Operation& make : chain_.production) {
      if (!make.terms().routing.empty()) routed.insert(make.item);
    }
    for (const Operation& make : chain_.production) {
      if (!make.terms().routing.empty() || is_buying(make.terms().recipe)) continue;
      if (!routed.contains(make.item) || !sites.contains(make.site)) continue;
      note(origins_.production, make.id, "recipe",
           fmt::format("{} has no routing, and so takes no resource, while the item's other recipes do",
                       describe(chain_, make)),
           "A routing belongs only to the recipe that it names, so give this one rows of its own.");
    }
  }

  void advise_on_lane(LaneId id) {
    const Lane& lane = chain_.lanes[id];
    if (lane.any_item) {
      can_start({.activity = Activity::ship,
                 .site = lane.from,
                 .to = lane.to,
                 .item = kNone,
                 .lane = id,
                 .lead = lane.any_item->lead,
                 .shared_terms = lane.any_item->shared_terms});
    }
    for (const auto& [item, terms] : lane.by_item) {
      const std::optional<Operation> ship = chain_.shipping(id, item);
      if (ship && can_start(*ship)) fits_limits(*ship);
    }
  }

  static constexpr double kSlack = 1e-7;  // for floating-point rounding

  const Chain& chain_;
  Reach& reach_;
  const Origins& origins_;
  Minute horizon_;
  std::vector<Quantity> highest_limits_;
  std::map<decltype(std::declval<network::Timing>().key()), Minute> first_starts_;
  std::vector<std::pair<Finding, std::size_t>> notes_;  // each with how many it stands for
  std::int64_t shifts_tried_ = 0;
};

}  // namespace

void advise_on_operations(const Chain& chain, Reach& reach, const Origins& origins, std::vector<Finding>& findings) {
  OperationAdviser(chain, reach, origins).advise(findings);
}

}  // namespace troth::io
