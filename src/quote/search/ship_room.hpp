// Which periods of ship limits can pass shipments to which others, whatever the items.
//
// A customer holds no stock, so what it is delivered in a period must leave on one of a few lanes in a few periods. A
// full period gets room if it can pass a shipment on, from period to period, to one that has some. If every shipment in
// some full periods could only move among them, then every plan fills them for the same deliveries: they are committed.
#pragma once

#include "quote/search/memory.hpp"

namespace troth::quote {

/// One period of a capacity. One without a capacity stands for a way that has no limit.
struct Cell {
  const Capacity* capacity = nullptr;
  Period period = 0;
  bool operator==(const Cell&) const = default;
};

class ShipRoom {
 public:
  struct Relay {
    std::vector<Cell> cells;  // each can pass shipments to the next, and the last has room; empty if none was found
    bool has_others = false;  // some shipments were passed over, as they might move in other ways
  };
  using LotFilter = std::function<bool(const LotKey&)>;

  ShipRoom(Ledger& ledger, SearchMemory& memory) : ledger_(ledger), network_(ledger.network()), memory_(memory) {}

  /// The shortest relay from a full cell, by shipments that `may_move`.
  Relay find_relay(const Cell& from, const LotFilter& may_move);
  /// The shipments in one cell that have a way through the other.
  std::vector<LotKey> passable(const Cell& from, const Cell& to);
  /// Notes it in the ledger, which must have no loans. False if the cell is not committed, or was known to be.
  bool prove_committed(const Cell& cell);

 private:
  struct Reached {
    Cell cell;
    std::int32_t from;
  };

  bool has_room(const Cell& cell) const;
  std::span<const LotKey> take_run(std::span<const LotKey>& lots) const;
  bool find_ways(const LotKey& lot, const Capacity& capacity);
  bool reach_ways(std::int32_t from);

  Ledger& ledger_;
  const Network& network_;
  SearchMemory& memory_;
  std::vector<Reached> reached_;
  std::vector<Cell> ways_;
  std::vector<LotKey> scratch_;
};

}  // namespace troth::quote
