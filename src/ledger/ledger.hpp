// The working plan: its moves and deliveries, the stock and room that they leave, and an undo log.
//
// The ledger only keeps accounts. It lets stock go short and limits overflow; whoever changes it sees to it that they
// do not stay so. No unit is tied to an order, which is what leaves earlier supply free to be re-planned.
#pragma once

#include "ledger/accounts.hpp"
#include "ledger/by_index.hpp"
#include "ledger/charges.hpp"

namespace troth::ledger {

/// In fractional units, less than this is rounding left by a solver, not supply.
inline constexpr Amount kDust = 20;

class Ledger {
 public:
  using Arc = network::Arc;
  using Place = network::Place;
  using Capacity = network::Capacity;

  /// The plan's costs that go by the unit.
  struct UnitCosts {
    Money production = 0;
    Money transport = 0;
    Money holding = 0;
    Money earliness = 0;
    Money lateness = 0;
  };

  /// A state to come back to. Marks are rolled back in the reverse of the order in which they were taken.
  struct Mark {
    std::size_t changes = 0;
    std::size_t claims = 0;
    std::size_t proofs = 0;
    std::int32_t epoch = 0;
    Money cost = 0;
    UnitCosts unit_costs;
  };

  /// One entry of the undo log.
  struct Change {
    enum class Kind : std::uint8_t { lot, firm, drop, stock, load, set_aside };
    Kind kind;
    Minute when;  // a period for a drop
    union {
      const Arc* arc;
      ClaimId claim;
      const Place* place;
      const Capacity* capacity;
    };
    Load amount;
  };

  /// The claims, lots and drops that were added since a mark, to be added again.
  struct Undone {
    std::vector<Claim> claims;
    std::vector<Change> changes;
  };

  /// What has changed since its one reader last took it, rollbacks included.
  struct Journal {
    std::vector<const Place*> deliveries;
    std::vector<const Arc*> lots;
  };

  /// Starts with opening stock and receipts.
  explicit Ledger(const Chain& chain);
  Ledger(const Ledger&) = delete;
  Ledger& operator=(const Ledger&) = delete;

  const network::Network& network() const { return network_; }
  const Chain& chain() const { return network_.chain(); }
  const Calendar& calendar() const { return network_.calendar(); }
  Amount grain() const { return network_.grain(); }

  // Reading the plan. A span lasts until the next change.

  const PlaceAccount& account(const Place& place) const { return places_[place.index]; }
  /// What is free: it leaves out what is set aside as safety stock.
  const Timeline& stock(const Place& place) const { return account(place).stock; }
  Amount set_aside_by(const Place& place, Minute minute) const;
  Amount on_hand(const Place& place, Minute minute) const {
    return stock(place).at(minute) + set_aside_by(place, minute);
  }
  std::span<const Lot> lots(const Arc& arc) const { return arcs_[arc.index].lots; }
  /// Those that have ever had a lot.
  std::span<const Arc* const> used_arcs() const { return used_arcs_; }
  /// Empty where there is none.
  Lot lot(const LotKey& key) const;
  const CapacityAccount& account(const Capacity& capacity) const { return account_of(capacity); }
  /// The lots that count in one slot of the capacity, by start. `scratch` may hold them.
  std::span<const LotKey> lots_in(const Capacity& capacity, network::Slot slot, std::vector<LotKey>& scratch) const;
  std::span<const Place* const> places_in(const Capacity& store) const { return users_[store.id].places; }
  const Claim& claim(ClaimId id) const { return claims_[id]; }
  ClaimId claims() const { return static_cast<ClaimId>(claims_.size()); }
  /// Appends what the claim gets, by period.
  void list_drops(ClaimId id, std::vector<Drop>& drops) const;
  const Charges& charges() const { return charges_; }
  /// By how much stock exceeds store limits or stays with customers, over all periods.
  Load store_excess() const;
  std::size_t lot_count() const { return lot_count_; }
  /// What the whole plan costs. It is kept up to date, so this takes no time.
  Cost cost() const;
  /// The moves by start, and the deliveries by period; no status or cost.
  Plan plan() const;

  // What may no longer change: lots that have started or are frozen or firm, and drops of periods that have ended.

  Minute now() const { return now_; }
  void set_now(Minute now);
  /// Within this time of the clock, no lot that starts at the site is added or changed.
  void set_frozen(SiteId site, Minute duration);
  /// The lot must exist.
  void set_firm(const LotKey& key, bool is_firm);
  Minute first_free_start(const Arc& arc) const { return now_ + frozen_[arc.operation.site] + 1; }
  bool is_fixed(const Arc& arc, const Lot& lot) const { return lot.is_firm || lot.start < first_free_start(arc); }
  /// The last start, up to this one, that is not a firm lot's.
  Minute free_start(const Arc& arc, Minute start) const {
    return has_firm_lots_ ? before_firm_lots(arc, start) : start;
  }
  Period first_open_period() const { return now_ / calendar().minutes + 1; }
  /// Whether the period has deliveries at the place, and they have yet to leave.
  bool can_deliver(const Place& place, Period period) const {
    return network_.delivery_minute(place, period) > std::max(now_, calendar().end_of(period - 1));
  }
  /// The first period whose deliveries have yet to leave the place, and do not leave before the minute; after the
  /// horizon where there is none. They leave as the site closes, so a closed day belongs to the next open one.
  Period next_delivery(const Place& place, Minute from = 0) const {
    Period period = std::max(first_open_period(), calendar().period_of(from));
    while (period <= calendar().periods &&
           (!can_deliver(place, period) || network_.delivery_minute(place, period) < from))
      ++period;
    return period;
  }
  Period next_delivery(const Order& order) const { return next_delivery(network_.place(order.site, order.item)); }
  /// Changes whenever what is fixed or given may have.
  std::int64_t footing() const { return footing_; }

  // Changing the plan.

  /// The order must outlive the claim.
  ClaimId add_claim(const Order& order, Period first, Period last);
  /// Not undone by a rollback.
  void set_window(ClaimId id, Period first, Period last);
  void change_lot(const Arc& arc, Minute start, Amount change);
  void change_drop(ClaimId claim, Period period, Amount change);
  /// To another period of the claim's window.
  void move_drop(ClaimId claim, Period from, Period to, Amount amount);
  /// Replaces the place's opening stock and receipts. Not undone by a rollback.
  void set_given(const Place& place, std::vector<network::Arrival> given);
  /// As the network's function of that name; the caller then sets what is given. Not undone by a rollback.
  void take_quantities(const Chain& chain, std::span<const ItemId> restocked);
  /// Stock from nowhere, or to nowhere: a loan that stands in for supply yet to be found, and its repayment.
  void change_stock(const Place& place, Minute minute, Amount change);
  /// The same for room in a limit, or in the shift of a resource that begins then: a negative load lends it.
  void change_load(const Capacity& capacity, Minute minute, Load change);

  // Safety stock. What is set aside stays where it is, paying holding and taking room, but is no longer free.

  void change_set_aside(const Place& place, Minute minute, Amount change);
  /// Those that have safety stock, in the order of their rows.
  std::span<const Place* const> safety_places() const { return safety_places_; }
  /// Those of them whose stock, or the clock, has changed since these were last forgotten.
  std::span<const Place* const> changed_safety_places() const { return changed_safety_places_; }
  void forget_safety_changes();

  Mark mark() const { return {log_.size(), claims_.size(), proofs_.size(), epoch_, cost_, unit_costs_}; }
  void roll_back(const Mark& mark);
  /// The same, but it can be done again from the same mark. No loan may be open.
  Undone take_back(const Mark& mark);
  void redo(const Undone& undone);
  const std::vector<Change>& uncommitted() const { return log_; }
  /// Forgets the undo log.
  void commit();
  /// The change in the plan's cost since the last commit.
  Money added_cost() const { return cost_; }
  /// Moves the journal's entries to the end of `into`.
  void take_journal(Journal& into);

  // Proofs. More promises leave one true, so it lasts until a delivery is given up or supply is added, or until the
  // changes made before it are rolled back.

  Minute exhausted_until(const Place& place) const { return until(account(place).exhausted); }
  Minute exhausted_until(const Capacity& capacity) const { return until(users_[capacity.id].exhausted); }
  void note_exhausted(const Place& place, Minute minute) { note(places_[place.index].exhausted, minute); }
  void note_exhausted(const Capacity& capacity, Minute minute) { note(users_[capacity.id].exhausted, minute); }
  /// Every plan fills this period of the capacity with shipments for the same deliveries.
  bool is_committed(const Capacity& capacity, Period period) const {
    return !users_[capacity.id].committed.empty() && until(users_[capacity.id].committed[period]) > 0;
  }
  void note_committed(const Capacity& capacity, Period period);
  /// Forgets even the proofs since the mark that still hold, so that later searches go as if they had not been found.
  void forget_proofs(const Mark& mark);

 private:
  struct Proof {
    Exhausted* noted;
    Exhausted before;
    std::size_t changes;  // in the undo log when it was noted
  };

  CapacityAccount& account_of(const Capacity& capacity) const {
    if (!capacities_[capacity.id]) open_account(capacity);
    return *capacities_[capacity.id];
  }
  void watch_customer(SiteId site);
  void open_account(const Capacity& capacity) const;
  void add_stock(const Place& place, Minute minute, Amount change);
  void add_set_aside(const Place& place, Minute minute, Amount change);
  void note_safety_change(const Place& place);
  void add_to_stores(const Place& place, Period period, Amount change);
  void add_to_lot(const Arc& arc, Minute start, Amount change);
  void list_arc(const Arc& arc);
  void list_lot(const LotKey& key, bool is_new);
  void add_to_drop(ClaimId id, Period period, Amount change);
  Minute before_firm_lots(const Arc& arc, Minute start) const;
  Minute until(const Exhausted& exhausted) const { return exhausted.epoch == epoch_ ? exhausted.until : 0; }
  void note(Exhausted& exhausted, Minute minute);
  void end_proofs() { epoch_ = ++epochs_; }
  /// For a change that no rollback undoes.
  void end_proofs_for_good() { oldest_epoch_ = epoch_ = ++epochs_; }

  network::Network network_;
  Charges charges_;
  mutable ByIndex<PlaceAccount> places_;
  mutable ByIndex<ArcAccount> arcs_;
  mutable std::vector<std::unique_ptr<CapacityAccount>> capacities_;  // by id; opened on first use
  std::vector<CapacityUsers> users_;                                  // by capacity
  std::vector<const Arc*> used_arcs_;
  std::vector<const CapacityAccount*> used_stores_;
  std::vector<const Place*> safety_places_, changed_safety_places_;
  Limit no_stock_;  // the store limit that every customer has
  Capacity customer_store_;
  std::vector<std::unique_ptr<CapacityAccount>> customer_stores_;  // by site; null where nothing could be left
  Load unit_load_ = 0;                                             // of the largest item
  std::size_t lot_count_ = 0;
  std::vector<Claim> claims_;
  std::vector<Change> log_;
  std::vector<Proof> proofs_;
  Journal journal_;
  Money cost_ = 0;
  UnitCosts unit_costs_;
  Money given_holding_ = 0;  // what `set_given` has added to those, which no rollback undoes
  Minute now_ = 0;
  std::vector<Minute> frozen_;  // by site
  bool has_firm_lots_ = false;
  std::int64_t footing_ = 0;
  std::int32_t epoch_ = 0;  // only proofs noted in this one hold
  std::int32_t epochs_ = 0;
  std::int32_t oldest_epoch_ = 0;  // that a rollback may return to
};

}  // namespace troth::ledger
