// The difference between two plans for the same promises, which can be tried on a third.
#pragma once

#include "ledger/ledger.hpp"
#include "promise/lines.hpp"

namespace troth::promise {

/// Quantities to add or take away.
struct PlanChange {
  struct Deliveries {
    std::string order;
    Lines lines;  // they add up to nothing, but for rounding
  };
  std::vector<Move> moves;
  std::vector<Deliveries> deliveries;

  bool empty() const { return moves.empty() && deliveries.empty(); }
};

PlanChange change_between(const Plan& from, const Plan& to);
/// What undoes it.
PlanChange reversed(PlanChange change);

/// What one move or delivery of a change does to the stock of one place.
struct StockChange {
  const network::Place* place = nullptr;
  Minute minute = 0;
  network::Amount amount = 0;
  std::size_t cause = 0;  // the moves are numbered first, and then the deliveries
};

class PromiseEngine;

/// By place and minute. Leaves out moves that the engine's chain can't run, and orders that it does not have.
std::vector<StockChange> stock_changes(const PromiseEngine& engine, const PlanChange& change);

/// Splits the change so that no part needs another's goods: two moves or deliveries stay together only where one makes
/// up for what the other does to some stock. Parts may still share capacity, containers and sites.
std::vector<PlanChange> independent_parts(const PromiseEngine& engine, const PlanChange& change);

}  // namespace troth::promise
