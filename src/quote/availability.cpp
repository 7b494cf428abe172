#include "quote/availability.hpp"

#include <map>

#include "quote/netting/order_bounds.hpp"
#include "quote/search/trim.hpp"

namespace troth::quote {
namespace {

/// The steps of re-planning for a whole chart: about what one order that fails may take.
constexpr std::int64_t kChartWork = 30'000;
/// A period that took more work than this hands its supply on to the next, which then adds only what is new.
constexpr std::int64_t kWorthCarrying = 300;

/// Finds whether some route, with all its components, meets no limit at all.
class UnlimitedSupply {
 public:
  explicit UnlimitedSupply(const Ledger& ledger)
      : ledger_(ledger), network_(ledger.network()), calendar_(ledger.calendar()) {}

  bool at(const Place& place, Minute minute) {
    Known& known = known_[place.index];
    // Where any amount can wait, what is unlimited at one minute is so at every later one.
    const bool can_wait = !place.is_customer && place.stores.empty();
    if (can_wait && (minute >= known.unlimited_from || minute <= known.limited_until))
      return minute >= known.unlimited_from;
    if (minute < place.earliest || depth_ == kDeepest || !is_ever_unlimited(place)) return false;
    const auto [found, is_new] = by_minute_.try_emplace({place.index, minute}, false);
    if (!is_new) return found->second;
    Period stored = can_wait ? 0 : calendar_.period_of(minute) - 1;
    while (stored > 0 && !place.is_customer && is_unlimited(place.stores, stored)) --stored;
    const std::span<const Arc> arcs = network_.arcs_into(place);
    ++depth_;
    found->second = std::any_of(arcs.begin(), arcs.end(),
                                [&](const Arc& arc) { return runs(arc, calendar_.end_of(stored) + 1, minute); });
    --depth_;
    if (found->second) known.unlimited_from = minute;
    if (!found->second && depth_ == 0)
      known.limited_until = minute;  // further in, a loop of lanes may have cut it short
    return found->second;
  }

 private:
  static constexpr int kDeepest = 2'000;
  struct Known {
    Minute unlimited_from = kForever;
    Minute limited_until = 0;
    std::optional<bool> is_ever_unlimited;
  };

  static bool is_unlimited(const std::vector<Use>& uses, Period period) {
    return std::all_of(uses.begin(), uses.end(),
                       [&](const Use& use) { return use.capacity->limit->by_period[period] == kUnlimited; });
  }

  /// False only where it is limited at every minute.
  bool is_ever_unlimited(const Place& place) {
    std::optional<bool>& known = known_[place.index].is_ever_unlimited;
    if (known || depth_ == kDeepest) return known.value_or(true);
    known = true;
    const auto is_ever_open = [&](const Arc& arc) {
      Period period = 1;
      while (period <= calendar_.periods && !is_unlimited(arc.uses, period)) ++period;
      return period <= calendar_.periods && !arc.takes_resources() &&
             std::all_of(arc.inputs.begin(), arc.inputs.end(),
                         [&](const Input& input) { return is_ever_unlimited(*input.place); });
    };
    const std::span<const Arc> arcs = network_.arcs_into(place);
    ++depth_;
    known = std::any_of(arcs.begin(), arcs.end(), is_ever_open);
    --depth_;
    return *known;
  }

  bool runs(const Arc& arc, Minute first_finish, Minute last_finish) {
    if (arc.takes_resources() || ledger_.charges().barred_site(arc.operation) != kNone) return false;
    const Minute earliest =
        std::max({network_.latest_start(arc, first_finish - 1) + 1, arc.earliest, ledger_.first_free_start(arc)});
    const auto all_inputs = [&](auto holds) { return std::all_of(arc.inputs.begin(), arc.inputs.end(), holds); };
    const bool inputs_can_wait =
        all_inputs([](const Input& input) { return !input.place->is_customer && input.place->stores.empty(); });
    for (Minute start = network_.latest_start(arc, last_finish); start >= earliest;
         start = network_.last_start_in(arc, calendar_.period_of(start) - 1)) {
      if (!is_unlimited(arc.uses, calendar_.period_of(start))) continue;
      if (all_inputs([&](const Input& input) { return at(*input.place, start); })) return true;
      if (inputs_can_wait) break;
    }
    return false;
  }

  const Ledger& ledger_;
  const Network& network_;
  const Calendar& calendar_;
  ledger::ByIndex<Known> known_;
  std::map<std::pair<std::int32_t, Minute>, bool> by_minute_;
  int depth_ = 0;
};

class Chart {
 public:
  Chart(Quoter& quoter, SiteId site, ItemId item)
      : quoter_(quoter),
        ledger_(quoter.ledger),
        probe_{.site = site, .item = item},
        place_(ledger_.network().place(site, item)) {}

  std::vector<Availability> run() {
    const Period periods = ledger_.chain().periods();
    std::vector<Availability> chart;
    UnlimitedSupply unlimited(ledger_);
    for (Period period = 1; period <= periods; ++period) {
      const bool is_open = ledger_.can_deliver(place_, period);
      const bool has_no_limit = is_open && unlimited.at(place_, ledger_.network().delivery_minute(place_, period));
      chart.push_back({period, has_no_limit ? std::nullopt : std::optional(Quantity()), !is_open || has_no_limit});
    }
    const std::vector<Amount> most = ceilings(chart);
    const SupplySearch::Limits usual = quoter_.search.limits();
    // A route may open more sites than `max_open` allows though none of its steps does alone; a trial settles that.
    const bool needs_trial = !ledger_.chain().settings.max_open.empty();
    for (Availability& entry : chart) {
      if (entry.proven && (entry.available || !needs_trial)) continue;
      quoter_.search.set_limits({usual.deadline, work_left_ / std::max(1, (periods - entry.period + 1) / 2)});
      const SupplySearch::Result result = search(entry.period, most[entry.period]);
      if (entry.available || result.amount < kLargestQuantity.millionths())
        entry = {entry.period, Quantity::from_millionths(result.amount), result.is_most && result.amount < kPlenty};
    }
    quoter_.search.set_limits(usual);
    ledger_.roll_back(start_);
    ledger_.forget_proofs(start_);
    quoter_.search.discard_dead_ends();
    return chart;
  }

 private:
  /// By period, from netting; the last period's cuts hold for all before it. Where it is exact, it fills in the chart.
  std::vector<Amount> ceilings(std::vector<Availability>& chart) {
    std::vector<Amount> most(chart.size() + 1, kPlenty);
    if (!quoter_.netting.is_useful() || place_.earliest == kForever) return most;
    OrderBounds bounds(quoter_.netting, ledger_.network(), place_, kPlenty);
    for (auto entry = chart.rbegin(); entry != chart.rend() && !quoter_.search.limits().deadline.passed(); ++entry) {
      if (entry->proven) continue;
      const Amount bound = bounds.most_by(entry->period);
      if (!bounds.is_usable()) break;
      if (bound < bounds.largest()) most[entry->period] = bound;
      if (bound < bounds.largest() && quoter_.netting.is_exact() && !quoter_.netting.may_come_early(place_))
        *entry = {entry->period, Quantity::from_millionths(bound), true};
    }
    return most;
  }

  SupplySearch::Result search(Period period, Amount most) {
    if (quoter_.search.limits().deadline.passed()) return {};
    if (held_ == 0 || period_work_ < kWorthCarrying || !carry_to(period)) {
      ledger_.roll_back(start_);
      quoter_.search.discard_dead_ends();
      claim_ = ledger_.add_claim(probe_, period, period);
      held_ = period_work_ = 0;
    }
    SupplySearch::Result result = quoter_.search.deliver(claim_, period, period, most - held_, 0);
    result.amount = held_ += result.amount;
    period_work_ += quoter_.search.work();
    work_left_ -= std::min(quoter_.search.work(), quoter_.search.limits().replanning);
    return result;
  }

  /// Keeps the goods that the last period's probe had: at the place or, as a customer can't hold them, one step back.
  bool carry_to(Period period) {
    const Load store_excess = ledger_.store_excess();
    ledger_.change_drop(claim_, ledger_.claim(claim_).last, -held_);
    claim_ = ledger_.add_claim(probe_, period, period);
    if (place_.is_customer) {
      const Minute end = ledger_.calendar().end_of(ledger_.claim(claim_ - 1).last);
      trim_arrivals(ledger_, {&place_, std::exchange(held_, 0)});
      if (ledger_.stock(place_).at(end) > 0) return false;
    }
    ledger_.change_drop(claim_, period, held_);
    return ledger_.store_excess() <= store_excess;
  }

  Quoter& quoter_;
  Ledger& ledger_;
  const Order probe_;
  const Place& place_;
  const Ledger::Mark start_ = ledger_.mark();
  ClaimId claim_ = kNone;
  Amount held_ = 0;  // by the claim
  std::int64_t period_work_ = 0;
  std::int64_t work_left_ = kChartWork;
};

}  // namespace

std::vector<Availability> available_quickly(Quoter& quoter, SiteId site, ItemId item) {
  return Chart(quoter, site, item).run();
}

}  // namespace troth::quote
