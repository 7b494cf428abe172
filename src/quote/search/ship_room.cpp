#include "quote/search/ship_room.hpp"

namespace troth::quote {

bool ShipRoom::has_room(const Cell& cell) const {
  return cell.capacity == nullptr || ledger_.account(*cell.capacity).room(cell.period) > 0;
}

/// The first lots that leave on one lane at one minute. As a rule they have the same ways.
std::span<const LotKey> ShipRoom::take_run(std::span<const LotKey>& lots) const {
  const auto end = std::partition_point(lots.begin(), lots.end(), [&](const LotKey& lot) {
    return lot.start == lots[0].start && lot.arc->operation.id == lots[0].arc->operation.id;
  });
  const std::span<const LotKey> run(lots.begin(), end);
  lots = lots.subspan(run.size());
  return run;
}

/// Lists the cells by which the lot's deliveries could leave. True if those are all, and a unit weighs the same in
/// each.
bool ShipRoom::find_ways(const LotKey& lot, const Capacity& capacity) {
  const Calendar& calendar = network_.calendar();
  const Place& place = *lot.arc->to;
  const ledger::PlaceAccount& account = ledger_.account(place);
  const Period period = calendar.period_of(network_.finish(*lot.arc, lot.start));
  ways_.clear();
  if (!place.is_customer) return false;
  bool is_all = account.given.empty() && account.takers.empty();
  for (auto drop = drops_from(account.drops, period); drop != account.drops.end() && drop->period == period; ++drop)
    is_all = is_all && drop->first == drop->last;
  for (const Arc& way : network_.arcs_into(place)) {
    const Minute earliest = std::max(
        {network_.latest_start(way, calendar.end_of(period - 1)) + 1, way.earliest, ledger_.first_free_start(way)});
    for (Minute start = network_.latest_start(way, calendar.end_of(period)); start >= earliest;
         start = network_.last_start_in(way, calendar.period_of(start) - 1)) {
      const bool is_plain = way.ships() && way.uses.size() == 1;
      is_all = is_all && is_plain && way.uses[0].weight == weight_in(lot.arc->uses, capacity);
      if (is_plain || way.uses.empty())
        ways_.push_back(is_plain ? Cell{way.uses[0].capacity, calendar.period_of(start)} : Cell());
    }
  }
  return is_all;
}

/// Adds the ways that are new. True, with that cell last, as soon as one has room.
bool ShipRoom::reach_ways(std::int32_t from) {
  for (const Cell& way : ways_) {
    if (way.capacity != nullptr && ledger_.is_committed(*way.capacity, way.period)) continue;
    if (std::any_of(reached_.begin(), reached_.end(), [&](const Reached& known) { return known.cell == way; }))
      continue;
    reached_.push_back({way, from});
    if (has_room(way)) return true;
  }
  return false;
}

ShipRoom::Relay ShipRoom::find_relay(const Cell& from, const LotFilter& may_move) {
  Relay relay;
  reached_.assign({{from, kNone}});
  for (std::int32_t next = 0; next < reached_.size(); ++next) {
    const Cell cell = reached_[next].cell;
    if (next > 0 && memory_.of(*cell.capacity, cell.period).busy_until > 0) continue;
    for (auto lots = ledger_.lots_in(*cell.capacity, cell.period, scratch_); !lots.empty();) {
      const std::span<const LotKey> run = take_run(lots);
      const auto lot = std::find_if(run.rbegin(), run.rend(), may_move);
      if (lot == run.rend()) continue;
      relay.has_others = !find_ways(*lot, *cell.capacity) || relay.has_others;
      if (!reach_ways(next)) continue;
      for (auto at = static_cast<std::int32_t>(reached_.size()) - 1; at != kNone; at = reached_[at].from)
        relay.cells.insert(relay.cells.begin(), reached_[at].cell);
      return relay;
    }
  }
  return relay;
}

std::vector<LotKey> ShipRoom::passable(const Cell& from, const Cell& to) {
  std::vector<LotKey> passed;
  for (auto lots = ledger_.lots_in(*from.capacity, from.period, scratch_); !lots.empty();) {
    const std::span<const LotKey> run = take_run(lots);
    find_ways(run.back(), *from.capacity);
    if (std::find(ways_.begin(), ways_.end(), to) != ways_.end()) passed.insert(passed.end(), run.begin(), run.end());
  }
  return passed;
}

bool ShipRoom::prove_committed(const Cell& cell) {
  // A relay takes a look at one lot of each run, where the proof must see them all.
  if (has_room(cell) || ledger_.is_committed(*cell.capacity, cell.period)) return false;
  const auto is_free = [&](const LotKey& lot) { return !ledger_.is_fixed(*lot.arc, ledger_.lot(lot)); };
  if (const Relay relay = find_relay(cell, is_free); relay.has_others || !relay.cells.empty()) return false;
  for (std::int32_t next = 0; next < reached_.size(); ++next) {
    const Cell own = reached_[next].cell;
    for (const LotKey& lot : ledger_.lots_in(*own.capacity, own.period, scratch_)) {
      if (is_free(lot) && (!find_ways(lot, *own.capacity) || reach_ways(next))) return false;
    }
  }
  for (const Reached& own : reached_) ledger_.note_committed(*own.cell.capacity, own.cell.period);
  return true;
}

}  // namespace troth::quote
