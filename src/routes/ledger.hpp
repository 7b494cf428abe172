// The working plan: its moves and deliveries, the stock and room that they leave, and an undo log.
//
// The ledger only keeps accounts. It lets stock go short and limits overflow; whoever changes it sees to it that they
// do not stay so. No unit is tied to an order, which is what leaves earlier supply free to be re-planned.
#pragma once

#include "routes/charges.hpp"

namespace troth::routes {

/// One line of a promise: it may be delivered in any of these periods.
struct Claim {
  const Order* order = nullptr;
  Place* place = nullptr;
  Period first = 0;
  Period last = 0;
};

class Ledger {
 public:
  /// A state to come back to. Marks are rolled back in the reverse of the order in which they were taken.
  struct Mark {
    std::size_t changes = 0;
    std::size_t claims = 0;
    Money cost = 0;
  };

  /// One entry of the undo log.
  struct Change {
    enum class Kind : std::uint8_t { stock, lot, new_lot, drop, load };
    Kind kind;
    std::int32_t when;  // a minute; a period for a drop
    ClaimId claim;
    Amount amount;
    Place* place;
    Lot* lot;
    Capacity* capacity = nullptr;
    Load load = 0;
  };

  /// Changes that leave no loan unpaid.
  struct Undone {
    std::vector<Claim> claims;
    std::vector<Lot> lots;  // each with the change as its amount
    std::vector<Change> drops;
  };

  /// Starts with opening stock and receipts.
  explicit Ledger(const Chain& chain);

  const Chain& chain() const { return chain_; }
  const Calendar& calendar() const { return chain_.calendar(); }
  Network& network() { return network_; }
  const Charges& charges() const { return charges_; }
  /// Every move and delivery is a multiple of this.
  Amount grain() const { return chain_.settings.whole ? kUnit : 1; }
  /// Lots that start by this minute, and drops due by it, are fixed.
  Minute now() const { return now_; }
  void set_now(Minute now) { now_ = now; }

  /// The order must outlive the claim.
  ClaimId add_claim(const Order& order, Period first, Period last);
  const Claim& claim(ClaimId id) const { return claims_[id]; }
  ClaimId claims() const { return static_cast<ClaimId>(claims_.size()); }
  /// Not undone by a rollback.
  void set_window(ClaimId id, Period first, Period last);
  /// Appends what the claim gets, by period.
  void list_drops(ClaimId id, std::vector<Drop>& drops) const;

  Lot& change_lot(Arc& arc, Minute start, Amount change);
  void change_drop(ClaimId claim, Period period, Amount change);
  /// Stock from nowhere, or to nowhere: a loan that stands in for supply yet to be found, and its repayment.
  void change_stock(Place& place, Minute minute, Amount change);
  /// The same for room in a limit: a negative load lends it.
  void change_load(Capacity& capacity, Minute minute, Load change);

  Mark mark() const { return {log_.size(), claims_.size(), cost_}; }
  void roll_back(const Mark& mark);
  /// The same, but it can be done again from the same mark.
  Undone take_back(const Mark& mark);
  void redo(const Undone& undone);
  const std::vector<Change>& uncommitted() const { return log_; }
  /// Forgets the undo log.
  void commit();
  /// The change in the plan's cost since the last commit.
  Money added_cost() const { return cost_; }

  /// By how much stock exceeds store limits or stays with customers, over all periods.
  Load store_excess() const { return store_excess_; }
  std::size_t lot_count() const { return lot_count_; }
  /// When, and how much of, a lot arrives: in one part, or in two under `proportional`.
  std::array<std::pair<Minute, Amount>, 2> arrivals(const Arc& arc, Minute start, Amount amount) const;
  /// The last minute, up to this one, at which the lead-time rule lets a move start.
  Minute start_by(Minute minute) const {
    return chain_.settings.lead_times == LeadTimeRule::exact ? minute : minute - minute % calendar().minutes;
  }
  /// What one unit costs to move, holding on the way included.
  Money unit_cost(const Arc& arc, Minute start) const {
    const Period ends =
        arc.carrying == 0 ? 0 : calendar().period_of(start + arc.operation.lead) - calendar().period_of(start);
    return arc.operation.unit_cost + arc.carrying * ends;
  }

  /// The moves by start, and the deliveries by period; no status or cost.
  Plan plan() const;

 private:
  Lot& open_lot(Arc& arc, Minute start, std::vector<LotAt>::iterator at);
  void close_last_lot();
  void add_stock(Place& place, Minute minute, Amount change);
  void add_load(Capacity& capacity, Minute minute, Load change);
  void add_to_lot(Lot& lot, Amount change);
  void add_to_drop(ClaimId id, Period period, Amount change);

  const Chain& chain_;
  Network network_;
  Charges charges_;
  std::deque<Lot> lots_;  // those rolled back stay at its end, for reuse, so that no pointer to one dangles
  std::size_t lot_count_ = 0;
  std::vector<Claim> claims_;
  std::vector<Change> log_;
  Money cost_ = 0;
  Load store_excess_ = 0;
  Minute now_ = 0;
};

}  // namespace troth::routes
