#include "promise/repair/cut.hpp"

#include <set>
#include <unordered_set>

namespace troth::promise {

using namespace routes;

namespace {

class Cutter {
 public:
  Cutter(Ledger& ledger, Replanner& replanner, std::vector<Spare> spare)
      : ledger_(ledger), replanner_(replanner), slack_(forgiven(ledger)), spare_(std::move(spare)) {
    // The network hands out its places as constant only to keep them from being added to or removed.
    for (const Place& place : ledger.network().places()) places_.push_back(const_cast<Place*>(&place));
  }

  std::size_t run() {
    close_sites();
    fit_limits();
    unsettled_ = places_;
    do {
      settle();
      // Trimming can't split an arrival; under `proportional` a solver plans all that has not started.
      if (ledger_.chain().settings.lead_times != LeadTimeRule::proportional) {
        for (const Spare& spare : spare_) replanner_.trim(*spare.place, spare.amount);
      }
      spare_.clear();
      if (ledger_.store_excess() > 0) fit_stores();
    } while (!unsettled_.empty());
    return undone_.size();
  }

 private:
  Amount round_up(Amount amount) const { return (amount + ledger_.grain() - 1) / ledger_.grain() * ledger_.grain(); }

  void cut(Lot& lot, Amount amount) {
    amount = std::min(lot.amount, round_up(amount));
    if (amount <= 0) return;
    if (lot.start <= ledger_.now()) undone_.insert(&lot);
    ledger_.change_lot(*lot.arc, lot.start, -amount);
    unsettled_.push_back(lot.arc->to);
    for (const Input& input : lot.arc->inputs) {
      spare_.push_back({input.place, round_up(times(amount, input.per_unit))});
      if (input.place->customer) unsettled_.push_back(input.place);
    }
  }

  void close_sites() {
    if (ledger_.charges().excess_sites() == 0) return;
    const auto is_capped = [&](SiteId site) {
      return ledger_.chain().settings.max_open.contains(ledger_.chain().sites[site].kind);
    };
    for (Place* place : places_) {
      for (Arc& arc : place->arcs) {
        if (!is_capped(arc.operation.site) && !is_capped(arc.operation.to)) continue;
        for (auto at = lots_from(arc.lots, ledger_.now() + 1); at != arc.lots.end(); ++at) cut(*at->lot, kPlenty);
      }
    }
  }

  void fit_limits() {
    std::unordered_set<const Capacity*> seen;
    for (Place* place : places_) {
      for (const Arc& arc : place->arcs) {
        for (const Use& use : arc.uses) {
          if (arc.lots.empty() || !seen.insert(use.capacity).second) continue;
          for (Period period = 1; period <= ledger_.calendar().periods; ++period) fit_limit(*use.capacity, period);
        }
      }
    }
  }

  void fit_limit(Capacity& capacity, Period period) {
    const Load least = -Load{slack_} * kUnit;
    if (capacity.used_slot(period) == nullptr) return;
    std::vector<Lot*> lots = capacity.slot(period).lots;
    std::stable_sort(lots.begin(), lots.end(), [](const Lot* a, const Lot* b) { return a->start < b->start; });
    // Earliest first, each keeps what the limit has accrued by its start.
    Load used = 0;
    for (Lot* lot : lots) {
      const std::vector<Use>& uses = lot->arc->uses;
      const Amount weight =
          std::find_if(uses.begin(), uses.end(), [&](const Use& use) { return use.capacity == &capacity; })->weight;
      const Load over = used + Load{lot->amount} * weight - capacity.allowed_at(period, lot->start);
      if (over > -least) cut(*lot, covering(over, weight));
      used += Load{lot->amount} * weight;
    }
  }

  void settle() {
    while (!unsettled_.empty()) {
      Place& place = *unsettled_.back();
      unsettled_.pop_back();
      while (cut_shortage(place)) {
      }
      if (place.customer) cut_leftovers(place);
    }
  }

  /// Cuts the last thing to leave before the stock first runs short. False if it never does.
  bool cut_shortage(Place& place) {
    const Minute minute = place.stock.runs_out(0, -slack_);
    if (minute == kForever) return false;
    const Amount lack = -place.stock.at(minute);
    auto departure = lots_from(place.departures, minute + 1);
    while (departure != place.departures.begin() && (departure - 1)->lot->amount == 0) --departure;
    const Lot* last = departure == place.departures.begin() ? nullptr : (departure - 1)->lot;
    const auto after = drops_from(place.drops, minute / ledger_.calendar().minutes + 1);
    if (after != place.drops.begin() &&
        (last == nullptr || ledger_.calendar().end_of((after - 1)->period) >= last->start)) {
      const Drop drop = *(after - 1);
      ledger_.change_drop(drop.claim, drop.period, -std::min(drop.amount, round_up(lack)));
      return true;
    }
    if (last == nullptr) return false;
    const std::vector<Input>& inputs = last->arc->inputs;
    const auto input =
        std::find_if(inputs.begin(), inputs.end(), [&](const Input& own) { return own.place == &place; });
    cut(*(departure - 1)->lot, covering(Load{lack} * kUnit, input->per_unit));
    return true;
  }

  void cut_leftovers(Place& place) {
    const Calendar& calendar = ledger_.calendar();
    const bool spreads = ledger_.chain().settings.lead_times == LeadTimeRule::proportional;
    for (const bool has_started : {false, true}) {
      for (Arc& arc : place.arcs) {
        for (const LotAt& at : arc.lots) {
          if (at.lot->amount == 0 || (at.start <= ledger_.now()) != has_started) continue;
          if (spreads && has_started) continue;  // its shares are for the solver to find takers for
          const Amount left = place.stock.at(calendar.end_of(calendar.period_of(at.start + arc.operation.lead)));
          if (left > slack_) cut(*at.lot, left);
        }
      }
    }
  }

  void fit_stores() {
    const Calendar& calendar = ledger_.calendar();
    for (Place* place : places_) {
      for (const Use& use : place->stores) {
        for (Period period = 1; period <= calendar.periods; ++period) {
          if (use.capacity->room(period) < -Load{slack_} * kUnit) fit_store(*place, use, period);
        }
      }
    }
  }

  void fit_store(Place& place, const Use& use, Period period) {
    const Minute end = ledger_.calendar().end_of(period);
    for (Arc& arc : place.arcs) {
      for (auto at = lots_from(arc.lots, end - arc.operation.lead + 1);
           at != arc.lots.begin() && (at - 1)->start > ledger_.now() && use.capacity->room(period) < 0; --at) {
        const Amount waiting = place.stock.lowest((at - 1)->start + arc.operation.lead, end + 1);
        if (waiting > slack_) cut(*(at - 1)->lot, std::min(waiting, covering(-use.capacity->room(period), use.weight)));
      }
    }
  }

  Ledger& ledger_;
  Replanner& replanner_;
  Amount slack_;
  std::vector<Spare> spare_;
  std::vector<Place*> places_;
  std::vector<Place*> unsettled_;
  std::unordered_set<const Lot*> undone_;
};

}  // namespace

std::size_t cut_to_fit(Ledger& ledger, Replanner& replanner, std::vector<Spare> spare) {
  return Cutter(ledger, replanner, std::move(spare)).run();
}

}  // namespace troth::promise
