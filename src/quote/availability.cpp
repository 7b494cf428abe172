#include "quote/availability.hpp"

#include <map>

namespace troth::promise {

using namespace routes;

namespace {

/// Finds whether some route, with all its components, meets no limit at all.
class Boundless {
 public:
  explicit Boundless(Ledger& ledger) : ledger_(ledger), calendar_(ledger.calendar()) {}

  bool at(Place& place, Minute minute) {
    const auto [known, is_new] = known_.try_emplace({&place, minute}, false);
    if (!is_new || depth_ == kDeepest) return known->second;
    Period stored = calendar_.period_of(minute) - 1;
    while (stored > 0 && !place.customer && is_unlimited(place.stores, stored)) --stored;
    ++depth_;
    for (Arc& arc : ledger_.network().arcs_into(place)) {
      if (!known->second) known->second = runs(arc, calendar_.end_of(stored) + 1, minute);
    }
    --depth_;
    return known->second;
  }

 private:
  static constexpr int kDeepest = 2'000;

  static bool is_unlimited(const std::vector<Use>& uses, Period period) {
    return std::all_of(uses.begin(), uses.end(),
                       [&](const Use& use) { return use.capacity->limit().by_period[period] == kUnlimited; });
  }

  bool runs(Arc& arc, Minute first_finish, Minute last_finish) {
    const Minute earliest = std::max({first_finish - arc.operation.lead, arc.earliest, ledger_.now() + 1});
    if (last_finish - arc.operation.lead < earliest || ledger_.charges().barred_site(arc.operation) != kNone)
      return false;
    for (Minute start = ledger_.start_by(last_finish - arc.operation.lead); start >= earliest;
         start = calendar_.end_of(calendar_.period_of(start) - 1)) {
      if (is_unlimited(arc.uses, calendar_.period_of(start)) &&
          std::all_of(arc.inputs.begin(), arc.inputs.end(),
                      [&](const Input& input) { return at(*input.place, start); })) {
        return true;
      }
    }
    return false;
  }

  Ledger& ledger_;
  const Calendar& calendar_;
  std::map<std::pair<const Place*, Minute>, bool> known_;
  int depth_ = 0;
};

}  // namespace

std::vector<Availability> available_quickly(Ledger& ledger, Replanner& replanner, SiteId site, ItemId item) {
  std::vector<Availability> periods;
  Boundless boundless(ledger);
  // A route may open more sites than `max_open` allows though none of its steps does alone; a trial settles that.
  const bool needs_trial = !ledger.chain().settings.max_open.empty();
  for (Period period = 1; period <= ledger.chain().periods(); ++period) {
    const Minute end = ledger.calendar().end_of(period);
    const bool is_boundless = end > ledger.now() && boundless.at(ledger.network().place(site, item), end);
    Replanner::Result result{end <= ledger.now() ? 0 : kPlenty, true};
    if (end > ledger.now() && (!is_boundless || needs_trial)) {
      const Order probe{.site = site, .item = item, .due = period};
      const Ledger::Mark mark = ledger.mark();
      result = replanner.deliver(ledger.add_claim(probe, period, period), period, period, kPlenty, 0);
      ledger.roll_back(mark);
      replanner.discard_dead_ends();
    }
    if (is_boundless && result.amount >= kLargestQuantity.millionths()) {
      periods.push_back({period, std::nullopt, true});
    } else {
      periods.push_back({period, Quantity::from_millionths(result.amount), result.is_most});
    }
  }
  return periods;
}

}  // namespace troth::promise
