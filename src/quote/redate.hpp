// Brings late and unmet units forward in a plan that is already made, priority by priority.
#pragma once

#include "model/problem.hpp"
#include "quote/search/supply_search.hpp"

namespace troth::quote {

/// An order of a later priority gives way, inside its window, to one of an earlier. No change makes its own priority
/// worse off. The changes are left uncommitted in the ledger.
class Redater {
 public:
  Redater(Ledger& ledger, SupplySearch& search) : ledger_(ledger), search_(search), first_claim_(ledger.claims()) {}

  /// Enters the order's deliveries, whose supply the ledger has. What they leave out is unmet. The order must outlive
  /// the ledger's claims.
  void add(const Order& order, Window window, std::span<const Line> deliveries);
  /// With `keeps_cost`, it makes only the changes that cost nothing. Its work is bounded, and repeats.
  void run(bool keeps_cost, const Deadline& deadline);

 private:
  struct Row {
    const Order* order;
    Window window;
    std::vector<ClaimId> claims;  // until its priority's turn, one for its whole window
    Amount unmet;
  };

  std::vector<Drop> drops_of(const Row& row) const;
  /// What a unit pays in the period; after the horizon, for being unmet.
  Money cost_in(const Row& row, Period period) const;
  void trade_places(Row& row);
  void pin(Row& row);
  void bring_in_parts(Row& row);
  void bring_whole(std::span<Row* const> rows);
  Amount deliver(const Row& row, Period period, Amount wanted, std::vector<ClaimId>& claims);
  void lift(std::span<const Drop> drops);
  /// Keeps what was done since the mark, or else rolls it back.
  bool keep(bool is_better, const Ledger::Mark& mark, Load store_excess, Money saved);

  Ledger& ledger_;
  SupplySearch& search_;
  ClaimId first_claim_;  // that of the first row; each next row has the next
  std::vector<Row> rows_;
  std::unordered_map<const Place*, Period> exhausted_;  // nothing more comes there by then, for the present priority
  bool keeps_cost_ = false;
  std::int64_t work_ = 0;
};

}  // namespace troth::quote
