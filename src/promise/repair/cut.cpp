#include "promise/repair/cut.hpp"

#include <set>

namespace troth::promise {

using namespace quote;

namespace {

class PlanCutter {
 public:
  PlanCutter(Ledger& ledger, std::vector<Spare> spare)
      : ledger_(ledger), network_(ledger.network()), slack_(forgiven(ledger)), spare_(std::move(spare)) {}

  std::size_t run() {
    close_sites();
    for (LimitId limit = 0; limit < ledger_.chain().limits.size(); ++limit) {
      for (Period period = 1; period <= ledger_.calendar().periods; ++period)
        fit_limit(network_.capacity(limit), period);
    }
    for (const Place& place : network_.places()) unsettle(place);
    do {
      settle();
      // Trimming can't split an arrival; under `proportional` a solver plans all that has not started.
      for (const Spare& spare : network_.spreads_arrivals() ? std::span<Spare>() : spare_) trim(ledger_, {spare});
      spare_.clear();
      if (ledger_.store_excess() > 0) fit_stores();
    } while (!unsettled_.empty());
    return undone_.size();
  }

 private:
  /// A copy, as cutting changes the ledger's.
  std::vector<Lot> lots_of(const Arc& arc) const { return {ledger_.lots(arc).begin(), ledger_.lots(arc).end()}; }

  /// Components are settled before their parents, so that a shortage climbs a bill of materials once.
  void unsettle(const Place& place) { unsettled_.try_emplace({-place.level, place.item, place.site}, &place); }

  void cut(const LotKey& key, Amount amount) {
    const Lot lot = ledger_.lot(key);
    amount = std::min(lot.amount, round_up(amount, ledger_.grain()));
    if (amount <= 0) return;
    if (lot.start <= ledger_.now()) undone_.emplace(key.arc->index, key.start);
    ledger_.change_lot(*key.arc, lot.start, -amount);
    unsettle(*key.arc->to);
    for (const Input& input : key.arc->inputs) {
      spare_.push_back({input.place, times(amount, input.per_unit)});
      if (input.place->is_customer) unsettle(*input.place);
    }
  }

  void close_sites() {
    if (ledger_.charges().excess_sites() == 0) return;
    const auto is_capped = [&](SiteId site) {
      return ledger_.chain().settings.max_open.contains(ledger_.chain().sites[site].kind);
    };
    for (const Arc* arc : ledger_.used_arcs()) {
      if (!is_capped(arc->operation.site) && !is_capped(arc->operation.to)) continue;
      for (const Lot& lot : lots_of(*arc)) {
        if (!ledger_.is_fixed(*arc, lot)) cut({arc, lot.start}, kPlenty);
      }
    }
  }

  /// Earliest first, each lot keeps what the limit has accrued by its start.
  void fit_limit(const Capacity& capacity, Period period) {
    std::vector<LotKey> scratch;
    const std::span<const LotKey> listed = ledger_.lots_in(capacity, period, scratch);
    if (listed.empty() || ledger_.account(capacity).room_at(period, listed[0].start) >= 0) return;
    Load used = 0;
    for (const LotKey& key : std::vector(listed.begin(), listed.end())) {
      const Amount weight = weight_in(key.arc->uses, capacity);
      const Load over =
          used + Load{ledger_.lot(key).amount} * weight - network_.allowed_by(capacity, period, key.start);
      if (over > Load{slack_} * kUnit) cut(key, covering(over, weight));
      used += Load{ledger_.lot(key).amount} * weight;
    }
  }

  void settle() {
    while (!unsettled_.empty()) {
      const Place& place = *unsettled_.extract(unsettled_.begin()).mapped();
      while (cut_shortage(place)) {
      }
      if (place.is_customer) cut_leftovers(place);
    }
  }

  /// Cuts the last thing to leave before the stock first runs short. False if it never does.
  bool cut_shortage(const Place& place) {
    const ledger::PlaceAccount& account = ledger_.account(place);
    const Minute minute = account.stock.runs_out(0, -slack_);
    if (minute == kForever) return false;
    const Amount lack = -account.stock.at(minute);
    LotKey last;
    for (const Arc* arc : account.takers) {
      const std::span<const Lot> lots = ledger_.lots(*arc);
      const auto after = lots_from(lots, minute + 1);
      if (after != lots.begin() && (after - 1)->start > last.start) last = {arc, (after - 1)->start};
    }
    const auto after = drops_from(account.drops, minute / ledger_.calendar().minutes + 1);
    if (after != account.drops.begin() && network_.delivery_minute(place, (after - 1)->period) >= last.start) {
      const Drop drop = *(after - 1);
      ledger_.change_drop(drop.claim, drop.period, -std::min(drop.amount, round_up(lack, ledger_.grain())));
      return true;
    }
    if (last.arc != nullptr) cut(last, covering(Load{lack} * kUnit, last.arc->per_unit(place)));
    return last.arc != nullptr;
  }

  void cut_leftovers(const Place& place) {
    const Calendar& calendar = ledger_.calendar();
    for (const bool is_fixed : {false, true}) {
      if (is_fixed && network_.spreads_arrivals()) return;  // their shares are for the solver to find takers for
      for (const Arc& arc : network_.arcs_into(place)) {
        for (const Lot& lot : lots_of(arc)) {
          if (ledger_.is_fixed(arc, lot) != is_fixed) continue;
          const Amount left =
              ledger_.stock(place).at(calendar.end_of(calendar.period_of(network_.finish(arc, lot.start))));
          if (left > slack_) cut({&arc, lot.start}, left);
        }
      }
    }
  }

  void fit_stores() {
    for (LimitId limit = 0; limit < ledger_.chain().limits.size(); ++limit) {
      const Capacity& store = network_.capacity(limit);
      for (const Place* place : ledger_.places_in(store)) {
        for (Period period = 1; period <= ledger_.calendar().periods; ++period) {
          if (ledger_.account(store).room(period) < -Load{slack_} * kUnit) fit_store(*place, store, period);
        }
      }
    }
  }

  void fit_store(const Place& place, const Capacity& store, Period period) {
    const Minute end = ledger_.calendar().end_of(period);
    for (const Arc& arc : network_.arcs_into(place)) {
      const std::vector<Lot> lots = lots_of(arc);
      for (auto lot = lots.rbegin(); lot != lots.rend() && ledger_.account(store).room(period) < 0; ++lot) {
        if (ledger_.is_fixed(arc, *lot) || network_.finish(arc, lot->start) > end) continue;
        const Amount waiting = ledger_.stock(place).lowest(network_.finish(arc, lot->start), end + 1);
        const Amount over = covering(-ledger_.account(store).room(period), weight_in(place.stores, store));
        if (waiting > slack_) cut({&arc, lot->start}, std::min(waiting, over));
      }
    }
  }

  Ledger& ledger_;
  const Network& network_;
  Amount slack_;
  std::vector<Spare> spare_;
  std::map<std::tuple<std::int32_t, ItemId, SiteId>, const Place*> unsettled_;
  std::set<std::pair<std::int32_t, Minute>> undone_;  // by arc and start
};

}  // namespace

std::size_t cut_to_fit(Ledger& ledger, std::vector<Spare> spare) { return PlanCutter(ledger, std::move(spare)).run(); }

}  // namespace troth::promise
