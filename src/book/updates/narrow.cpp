#include "book/updates/narrow.hpp"

#include <unordered_set>

namespace troth::book {

bool may_be_narrow(const State& state, const Extract& extract) {
  if (extract.is_rebuilt || extract.count || !extract.chain->released.empty()) return false;
  std::unordered_set<std::string_view> known;
  for (const Receipt& row : state.chain().receipts) {
    if (row.id.starts_with('M')) known.insert(row.id);
  }
  return std::none_of(extract.chain->receipts.begin(), extract.chain->receipts.end(),
                      [&](const Receipt& row) { return row.id.starts_with('M') && !known.contains(row.id); });
}

std::vector<Move> fixed_moves(State& state) {
  const Chain& chain = state.chain();
  const std::vector<Move>& moves = state.moves();
  const Minute now = engine_minute(state.now(), state.supply());
  Minute longest = 0;
  for (SiteId site = 0; site < chain.sites.size(); ++site) longest = std::max(longest, chain.frozen_at(site));
  const auto free =
      std::partition_point(moves.begin(), moves.end(), [&](const Move& move) { return move.start <= now + longest; });
  std::set<LotKey> firm;
  for (const auto& [id, own] : state.image().firm) {
    if (const std::optional<Move> move = move_of(state.supply(), own)) firm.insert(lot_key(*move));
  }
  std::vector<Move> fixed(moves.begin(), free);
  for (const LotKey& key : firm) {
    const auto lot = std::partition_point(free, moves.end(), [&](const Move& move) { return lot_key(move) < key; });
    if (lot != moves.end() && lot_key(*lot) == key) fixed.push_back(*lot);
  }
  return fixed;
}

bool upsets_customers(const Draft& draft, const Chain& chain) {
  const auto arriving = [](const Chain& own) {
    std::vector<std::tuple<SiteId, ItemId, Period, Quantity>> rows;
    for (const Receipt& row : own.receipts) {
      if (own.sites[row.site].customer) rows.emplace_back(row.site, row.item, row.period, row.quantity);
    }
    std::sort(rows.begin(), rows.end());
    return rows;
  };
  const std::vector<RecordPtr>& records = draft.state().records();
  const auto is_redelivered = [&](const auto& edit) {
    const Record& record = edit.second.record;
    if (record.number >= records.size()) return !record.gone.empty();
    return record.planned != records[record.number]->planned || record.gone != records[record.number]->gone;
  };
  return arriving(draft.state().chain()) != arriving(chain) ||
         std::any_of(draft.edits().begin(), draft.edits().end(), is_redelivered);
}

}  // namespace troth::book
