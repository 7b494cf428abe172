// The search that rebuilds safety stock may find a little more each time that it runs. So an update without news keeps
// the moves that the plan has for it, and adds others only for what would else never be rebuilt.
#include "book/storage/format.hpp"
#include "book/updates/replanning.hpp"

namespace troth::book {
namespace {

Quantity never_rebuilt(const std::vector<SafetyShortfall>& shortfalls) {
  Quantity total;
  for (const SafetyShortfall& own : shortfalls) total += own.at_end;
  return total;
}

bool is_any_later(State& state, const Supply& supply, const std::vector<SafetyShortfall>& shortfalls) {
  constexpr Period kNever = std::numeric_limits<Period>::max();
  using Place = std::pair<std::string_view, std::string_view>;
  const auto place_of = [](const Chain& chain, const SafetyShortfall& own) {
    return Place(chain.site_names[own.site], chain.item_names[own.item]);
  };
  std::map<Place, Period> before;
  for (const SafetyShortfall& own : state.engine().safety_shortfalls())
    before[place_of(state.chain(), own)] = own.rebuilt ? *own.rebuilt + state.supply().offset : kNever;
  return std::any_of(shortfalls.begin(), shortfalls.end(), [&](const SafetyShortfall& own) {
    return (own.rebuilt ? *own.rebuilt + supply.offset : kNever) > before[place_of(*supply.chain, own)];
  });
}

}  // namespace

void spare_safety_stock(const Chain& old, const Chain& chain, std::vector<Stock>& spare) {
  for (const Stock& row : old.has_safety_stock() ? std::span(old.stock) : std::span<const Stock>()) {
    const SiteId site = chain.site_names.find(old.site_names[row.site]);
    const ItemId item = chain.item_names.find(old.item_names[row.item]);
    if (site != kNone && item != kNone && row.safety_stock > chain.safety_stock(site, item))
      spare.push_back({site, item, row.safety_stock - chain.safety_stock(site, item)});
  }
}

void rebuild_after_update(State& state, const Extract& extract, promise::PromiseEngine& engine) {
  if (!extract.chain->has_safety_stock()) return;
  quote::set_safety_stock_aside(engine.ledger());
  const std::vector<SafetyShortfall> shortfalls = engine.safety_shortfalls();
  if (shortfalls.empty()) return;
  const bool has_other_tables =
      !extract.count && !extract.is_refresh && supply_text(*extract.supply) != state.supply().text;
  if (extract.is_first || has_other_tables || !engine.changed_moves().empty() ||
      is_any_later(state, *extract.supply, shortfalls))
    return engine.rebuild_safety_stock();
  if (never_rebuilt(shortfalls).is_zero()) return;
  RollbackGuard guard(engine);
  engine.rebuild_safety_stock();
  if (never_rebuilt(engine.safety_shortfalls()) < never_rebuilt(shortfalls)) guard.keep();
}

}  // namespace troth::book
