#include "quote/search/trim.hpp"

#include <tuple>

namespace troth::quote {
namespace {

/// What a lot with a lot rule can lose. It may be more than the stock that has just lost its use, if other stock is
/// spare too.
Amount cut_by_rule(const Ledger& ledger, const Arc& arc, const Lot& lot) {
  const ledger::Timeline& stock = ledger.stock(*arc.to);
  const auto cut = [&](Amount spare) { return lot.amount - arc.batching->lot.up(lot.amount - spare); };
  if (cut(stock.at(kForever)) <= 0) return 0;
  return std::max<Amount>(0, cut(stock.lowest(ledger.network().finish(arc, lot.start))));
}

/// The earliest arrivals go first: they wait longest, and their room is of use to the most orders.
std::int64_t trim_into(Ledger& ledger, const Place& place, Amount amount, std::vector<Spare>& freed) {
  const Network& network = ledger.network();
  std::int64_t trimmed = 0;
  for (; amount > 0; ++trimmed) {
    const Minute spare_from = ledger.stock(place).spare_from(ledger.grain());
    if (spare_from == kForever) break;
    const Arc* first = nullptr;
    Lot lot;
    Minute finish = kForever;
    for (const Arc& arc : network.arcs_into(place)) {
      const std::span<const Lot> lots = ledger.lots(arc);
      if (arc.has_lot_rule() && ledger.stock(place).at(kForever) < arc.batching->lot.step) continue;
      auto at = lots_from(lots, std::max(network.latest_start(arc, spare_from - 1) + 1, ledger.first_free_start(arc)));
      while (at != lots.end() && (at->is_firm || (arc.has_lot_rule() && cut_by_rule(ledger, arc, *at) == 0))) ++at;
      if (at == lots.end() || network.finish(arc, at->start) >= finish) continue;
      first = &arc;
      lot = *at;
      finish = network.finish(arc, at->start);
    }
    if (first == nullptr) break;
    const Amount less =
        first->has_lot_rule()
            ? cut_by_rule(ledger, *first, lot)
            : std::min({amount, lot.amount, round_down(ledger.stock(place).lowest(finish), ledger.grain())});
    if (less <= 0) break;
    ledger.change_lot(*first, lot.start, -less);
    for (const Input& input : first->inputs) freed.push_back({input.place, input.per_unit.times(less)});
    amount -= less;
  }
  return trimmed;
}

}  // namespace

std::int64_t trim(Ledger& ledger, std::vector<Spare> spare) {
  const Ledger::Mark mark = ledger.mark();
  const Load store_excess = ledger.store_excess();
  // Parents first, so that a component is trimmed once for all of them.
  const auto key = [](const Spare& own) { return std::tie(own.place->level, own.place->item, own.place->site); };
  const auto is_later = [&](const Spare& a, const Spare& b) { return key(a) > key(b); };
  std::make_heap(spare.begin(), spare.end(), is_later);
  std::int64_t trimmed = 0;
  while (!spare.empty()) {
    Spare next{spare.front().place, 0};
    for (; !spare.empty() && spare.front().place == next.place; spare.pop_back()) {
      next.amount = std::min(kPlenty, next.amount + spare.front().amount);
      std::pop_heap(spare.begin(), spare.end(), is_later);
    }
    std::size_t heaped = spare.size();
    trimmed += trim_into(ledger, *next.place, round_up(next.amount, ledger.grain()), spare);
    while (heaped < spare.size())
      std::push_heap(spare.begin(), spare.begin() + static_cast<std::ptrdiff_t>(++heaped), is_later);
  }
  if (ledger.store_excess() > store_excess) ledger.roll_back(mark);  // those lots were making room where they start
  return trimmed;
}

void trim_arrivals(Ledger& ledger, const Spare& spare) {
  std::vector<Spare> freed;
  trim_into(ledger, *spare.place, spare.amount, freed);
}

}  // namespace troth::quote
