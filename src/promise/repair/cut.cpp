#include "promise/repair/cut.hpp"

#include <set>
#include <utility>

namespace troth::promise {

using namespace quote;

namespace {

class PlanCutter {
 public:
  PlanCutter(PromiseEngine& engine, const Standings& standings, std::vector<Spare> spare)
      : engine_(engine),
        standings_(standings),
        ledger_(engine.ledger()),
        network_(ledger_.network()),
        slack_(forgiven(ledger_)),
        spare_(std::move(spare)) {}

  std::size_t run(bool is_new) {
    close_sites();
    for (LimitId limit = 0; limit < ledger_.chain().limits.size(); ++limit) {
      for (Period period = 1; period <= ledger_.calendar().periods; ++period)
        fit_limit(network_.capacity(limit), period);
    }
    fit_lot_rules();
    for (const Capacity& capacity : network_.capacities().subspan(ledger_.chain().limits.size())) {
      for (network::Slot shift = 1; shift <= capacity.slots; ++shift) fit_resource(capacity, shift);
    }
    for (const Place* place : engine_.changed_places()) unsettle(*place);
    for (std::size_t n = 0; is_new && n < network_.places().size(); ++n) unsettle(network_.places()[n]);
    do {
      for (settle(); !loans_.empty(); settle()) settle_first_loans();
      trim_spare(engine_, std::exchange(spare_, {}));
      if (ledger_.store_excess() > 0) fit_stores();
    } while (!unsettled_.empty());
    return undone_.size();
  }

 private:
  /// By start and arc.
  using LotName = std::pair<Minute, std::int32_t>;
  /// Stock that a fixed lot lacks, and is lent until it is known whether it can be had.
  struct Loan {
    LotKey lot;
    const Place* place;
    Amount owed;
  };

  static LotName name_of(const LotKey& key) { return {key.start, key.arc->index}; }

  /// A copy, as cutting changes the ledger's.
  std::vector<Lot> lots_of(const Arc& arc) const { return {ledger_.lots(arc).begin(), ledger_.lots(arc).end()}; }

  /// Components are settled before their parents, so that a shortage climbs a bill of materials once.
  void unsettle(const Place& place) { unsettled_.try_emplace({-place.level, place.item, place.site}, &place); }

  void cut(const LotKey& key, Amount amount) {
    const Lot lot = ledger_.lot(key);
    amount = std::min(lot.amount, round_up(amount, ledger_.grain()));
    if (amount <= 0) return;
    if (key.arc->has_lot_rule()) amount = LotSizes(ledger_, key).cut_at_least(amount);
    if (lot.is_firm && lot.start > ledger_.now()) amount = lot.amount;
    if (lot.start <= ledger_.now()) undone_.insert(name_of(key));
    ledger_.change_lot(*key.arc, lot.start, -amount);
    unsettle(*key.arc->to);
    for (const Input& input : key.arc->inputs) {
      spare_.push_back({input.place, input.per_unit.times(amount)});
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

  bool stands(const LotKey& key) const { return key.start <= ledger_.now() || ledger_.lot(key).is_firm; }

  void fit_lot_rules() {
    for (const Arc* arc : ledger_.used_arcs()) {
      for (const Lot& lot : arc->has_lot_rule() ? lots_of(*arc) : std::vector<Lot>()) {
        const Amount odd = lot.amount - arc->batching->lot.down(lot.amount + slack_);
        if (odd > slack_ && !stands({arc, lot.start})) cut({arc, lot.start}, odd);
      }
    }
  }

  /// The lots that start last give way first.
  void fit_resource(const Capacity& resource, network::Slot shift) {
    constexpr Load kRounding = Load{4'000'000} * kUnit;  // 4 ms; a solver's plan may be over by so much
    const auto over = [&] { return -ledger_.account(resource).room(shift); };
    if (over() <= kRounding) return;
    std::vector<LotKey> scratch;
    const std::span<const LotKey> listed = ledger_.lots_in(resource, shift, scratch);
    const std::vector<LotKey> lots(listed.rbegin(), listed.rend());
    for (const LotKey& key : lots) {
      const Amount weight = network_.weight_in(*key.arc, key.start, resource, shift);
      if (over() > std::max(kRounding, Load{slack_} * weight) && !stands(key)) cut(key, covering(over(), weight));
    }
  }

  /// Firm and started lots stand, as the limit has been made to allow them. Of the rest, earliest first, each keeps
  /// what the limit has accrued by its start, and by those of the standing lots after it.
  void fit_limit(const Capacity& capacity, Period period) {
    std::vector<LotKey> scratch;
    const std::span<const LotKey> listed = ledger_.lots_in(capacity, period, scratch);
    if (listed.empty()) return;
    const auto counted_at = [&](const LotKey& key) { return network_.counted_at(*key.arc, key.start); };
    const auto is_sooner = [&](const LotKey& a, const LotKey& b) { return counted_at(a) < counted_at(b); };
    const Minute first = counted_at(*std::min_element(listed.begin(), listed.end(), is_sooner));
    if (ledger_.account(capacity).room_at(period, first) >= 0) return;
    std::vector<LotKey> lots(listed.begin(), listed.end());
    std::stable_sort(lots.begin(), lots.end(), is_sooner);
    const auto load_of = [&](const LotKey& key) {
      return Load{ledger_.lot(key).amount} * weight_in(key.arc->uses, capacity);
    };
    std::vector<Load> allowed(lots.size());
    Load later = network_.allowed_by(capacity, period, ledger_.calendar().end_of(period));
    for (std::size_t n = lots.size(); n-- > 0;) {
      allowed[n] = std::min(later, network_.allowed_by(capacity, period, counted_at(lots[n])));
      if (stands(lots[n])) later = allowed[n] - load_of(lots[n]);
    }
    Load used = 0;
    for (std::size_t n = 0; n < lots.size(); ++n) {
      const Load over = used + load_of(lots[n]) - allowed[n];
      if (over > Load{slack_} * kUnit && !stands(lots[n]))
        cut(lots[n], covering(over, weight_in(lots[n].arc->uses, capacity)));
      used += load_of(lots[n]);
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

  /// The last lot to take from the place by the minute; with `only_free`, of those that may change.
  LotKey last_taker(const Place& place, Minute minute, bool only_free) const {
    LotKey last;
    for (const Arc* arc : ledger_.account(place).takers) {
      const std::span<const Lot> lots = ledger_.lots(*arc);
      auto after = lots_from(lots, minute + 1);
      while (only_free && after != lots.begin() && (after - 1)->is_firm) --after;
      if (after == lots.begin() || (only_free && ledger_.is_fixed(*arc, *(after - 1)))) continue;
      if ((after - 1)->start > last.start) last = {arc, (after - 1)->start};
    }
    return last;
  }

  /// The last delivery from `first` to `minute`. Of one period's, stranded goods go first, and shipped ones last.
  std::optional<Drop> last_drop(const Place& place, Minute first, Minute minute) const {
    const std::vector<Drop>& drops = ledger_.account(place).drops;
    const auto after = drops_from(drops, network_.last_delivered(place, minute) + 1);
    if (after == drops.begin() || network_.delivery_minute(place, (after - 1)->period) < first) return {};
    std::optional<Drop> open;
    for (auto drop = drops_from(drops, (after - 1)->period); drop != after; ++drop) {
      const Standing standing = standings_(ledger_.claim(drop->claim).order->id);
      if (standing.is_stranded) return *drop;
      if (standing.priority != Standing::kGone) open = *drop;
    }
    return open.value_or(*(after - 1));
  }

  /// Shipped goods that have been taken from the stock, which not even a firm lot can have back.
  bool has_left(const Drop& drop) const {
    const Standing standing = standings_(ledger_.claim(drop.claim).order->id);
    return standing.priority == Standing::kGone && !standing.is_stranded &&
           drop.period <= ledger_.next_delivery(*ledger_.claim(drop.claim).place);
  }

  /// Cuts the last thing to leave before the stock first runs short, or lends to it. False if it never does.
  bool cut_shortage(const Place& place) {
    const Minute minute = ledger_.stock(place).runs_out(0, -slack_);
    if (minute == kForever) return false;
    const Amount lack = -ledger_.stock(place).at(minute);
    LotKey lot = last_taker(place, minute, false);
    std::optional<Drop> drop = last_drop(place, lot.start, minute);
    if (drop && lot.start == minute && minute > ledger_.now() && has_left(*drop)) drop.reset();
    if (!drop && lot.start > ledger_.now() && ledger_.is_fixed(*lot.arc, ledger_.lot(lot))) {
      const auto verdict = takes_from_others_.find(name_of(lot));
      if (verdict == takes_from_others_.end()) {
        ledger_.change_stock(place, minute, lack);
        loans_.emplace(name_of(lot), Loan{lot, &place, lack});
        return true;
      }
      if (verdict->second) {
        const LotKey other = last_taker(place, minute, true);
        drop = last_drop(place, std::max(other.start, ledger_.now() + 1), minute);
        if (drop && has_left(*drop)) drop.reset();
        if (other.arc != nullptr) lot = other;
      }
    }
    if (drop) {
      ledger_.change_drop(drop->claim, drop->period, -std::min(drop->amount, round_up(lack, ledger_.grain())));
    } else if (lot.arc != nullptr) {
      cut(lot, lot.arc->per_unit(place).covering(lack));
    }
    return drop || lot.arc != nullptr;
  }

  /// What lots that may change, and deliveries yet to be made, take from the place by the minute.
  Amount taken_by_others(const Place& place, Minute minute) const {
    Amount taken = 0;
    for (const Arc* arc : ledger_.account(place).takers) {
      for (const Lot& lot : ledger_.lots(*arc))
        taken += lot.start <= minute && !ledger_.is_fixed(*arc, lot) ? arc->per_unit(place).times(lot.amount) : 0;
    }
    for (const Drop& drop : ledger_.account(place).drops) {
      const Minute leaves = network_.delivery_minute(place, drop.period);
      taken += ledger_.now() < leaves && leaves <= minute && !has_left(drop) ? drop.amount : 0;
    }
    return taken;
  }

  /// Those of the earliest lot that has any. Nothing is planned or cut for a firm lot that can't run anyway.
  void settle_first_loans() {
    const LotName name = loans_.begin()->first;
    std::vector<Loan> loans;
    while (!loans_.empty() && loans_.begin()->first == name) loans.push_back(loans_.extract(loans_.begin()).mapped());
    const Lot lot = ledger_.lot(loans[0].lot);
    const Ledger::Mark mark = ledger_.mark();
    bool can_run = lot.amount > 0;
    std::vector<Loan> left = loans;
    for (Loan& loan : can_run ? std::span(left) : std::span<Loan>()) {
      if (!network_.spreads_arrivals()) loan.owed -= engine_.search().cover(*loan.place, loan.lot.start, loan.owed);
      can_run = can_run && (!lot.is_firm || loan.owed <= taken_by_others(*loan.place, loan.lot.start));
    }
    if (!can_run) ledger_.roll_back(mark);
    for (const Loan& loan : can_run ? left : loans) {
      ledger_.change_stock(*loan.place, loan.lot.start, -loan.owed);
      unsettle(*loan.place);
    }
    if (!can_run && lot.amount > 0) cut(loans[0].lot, lot.amount);
    takes_from_others_[name] = can_run;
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

  PromiseEngine& engine_;
  const Standings& standings_;
  Ledger& ledger_;
  const Network& network_;
  Amount slack_;
  std::vector<Spare> spare_;
  std::map<std::tuple<std::int32_t, ItemId, SiteId>, const Place*> unsettled_;
  std::multimap<LotName, Loan> loans_;
  std::map<LotName, bool> takes_from_others_;  // for each fixed lot whose loans have been settled
  std::set<LotName> undone_;
};

}  // namespace

std::size_t cut_to_fit(PromiseEngine& engine, const Standings& standings, std::vector<Spare> spare, bool is_new) {
  return PlanCutter(engine, standings, std::move(spare)).run(is_new);
}

void trim_spare(PromiseEngine& engine, const std::vector<Spare>& spare) {
  // Trimming can't split an arrival; under `proportional` a solver plans all that has not started.
  Ledger& ledger = engine.ledger();
  if (spare.empty() || ledger.network().spreads_arrivals()) return;
  // Safety stock that has been released is not spare: the moves that rebuild it stay.
  const bool is_released = std::all_of(ledger.safety_places().begin(), ledger.safety_places().end(),
                                       [&](const Place* place) { return ledger.account(*place).set_aside.empty(); });
  set_safety_stock_aside(ledger);
  for (const Spare& own : spare) trim(ledger, {own});
  if (is_released) release_safety_stock(ledger);
}

}  // namespace troth::promise
