// Settles a draft of the records on an engine, after new tables, a shipment or a void: shipments get their goods, as
// many promises as can be are kept, and the rest get new dates.
#pragma once

#include "book/orders/transaction.hpp"
#include "book/updates/draft.hpp"
#include "promise/repair/repair.hpp"

namespace troth::book {

class Replanning {
 public:
  Replanning(promise::PromiseEngine& engine, const Supply& supply, Draft& draft, Deadline deadline = {})
      : engine_(engine), supply_(supply), draft_(draft), deadline_(std::move(deadline)) {}

  /// Puts a record on the engine with as many of its deliveries as still fit its lines. `run` finds the rest.
  void put(std::size_t number);
  /// Goods at the place have lost their use.
  void add_spare(SiteId site, ItemId item, Quantity quantity);
  /// Takes out of the plan what the tables do not allow. Returns how many moves it cut although they had started.
  std::size_t cut(bool is_new_engine = false);
  /// The record's shipments take what lies in stock at its site, whatever that was planned for.
  void take_from_stock(std::size_t number);
  /// `shipped` are the records whose shipments may lack goods, or get them later than they could. Safety stock
  /// must have been released.
  void run(const std::vector<std::size_t>& shipped);
  /// Once safety stock is set aside again, dates what has never been promised.
  void date_new_orders();

 private:
  promise::Standing standing_of(std::string_view id) const;
  void put_gone(std::size_t number, const Lines& deliveries);
  void take_from_overdue(const network::Place& place, network::Amount wanted, const std::string& taker);
  void supply_shipments(const std::vector<std::size_t>& shipped);
  void keep_promises();

  promise::PromiseEngine& engine_;
  const Supply& supply_;
  Draft& draft_;
  Deadline deadline_;
  promise::Standings standings_ = [this](std::string_view id) { return standing_of(id); };
  std::vector<std::string> unsettled_;
  std::vector<promise::Spare> spare_;
  std::unordered_map<std::string, std::string> taken_by_;  // the order whose shipment took an order's goods
  std::string taker_;                                      // and the one that took them from anybody
  bool has_cut_ = false;
};

// In safety_stock.cpp.
/// Adds what a lowered safety stock no longer needs.
void spare_safety_stock(const Chain& old, const Chain& chain, std::vector<Stock>& spare);
/// Sets safety stock aside on the update's engine, and plans what is missing, as far as the update brings news.
void rebuild_after_update(State& state, const Extract& extract, promise::PromiseEngine& engine);

/// Of the move's whole lot.
Quantity quantity_planned(const promise::PromiseEngine& engine, const Move& move);
/// Returns, as blocked, the firm moves that the engine's plan has lost. One that was cut and planned again stays firm.
std::vector<FirmMove> block_lost_moves(promise::PromiseEngine& engine, const Supply& supply, const FirmMoves& firm);
/// Lists the promises that the draft changes, sets their outcomes and reasons, and notes them in the event.
UpdateReport report_changes(const State& state, const Supply& supply, Draft& draft, Event& event);
/// The draft's records that differ from the state's.
std::vector<Record> changed_records(const State& state, Draft& draft, const Event& event);

}  // namespace troth::book
