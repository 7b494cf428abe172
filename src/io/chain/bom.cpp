#include "io/chain/bom.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "io/chain/units.hpp"

namespace troth::io {
namespace {

/// A depth-first walk with its own stack, as a bill of materials may be deep.
void report_cycles(ChainDraft& draft, const RowNumbers& rows) {
  const ChainData& data = draft.data;
  enum Mark : char { unseen, on_path, done };
  std::vector<Mark> marks(data.items.size(), unseen);
  std::vector<std::pair<ItemId, std::size_t>> path;
  constexpr int kMostCycles = 100;  // each is as long as the bill is deep
  int cycles = 0;
  for (ItemId root = 0; root < marks.size(); ++root) {
    if (marks[root] == unseen) path.emplace_back(root, 0);
    while (!path.empty()) {
      const auto [parent, next] = path.back();
      ++path.back().second;
      marks[parent] = next < data.items[parent].components.size() ? on_path : done;
      if (marks[parent] == done) {
        path.pop_back();
        continue;
      }
      const ItemId part = data.items[parent].components[next].item;
      if (marks[part] == unseen) path.emplace_back(part, 0);
      if (marks[part] != on_path) continue;
      if (++cycles > kMostCycles) return;
      std::string cycle;
      for (const auto& step : path) {
        if (step.first == part || !cycle.empty()) cycle += data.item_names[step.first] + " needs ";
      }
      draft.findings.push_back({true, draft.table("bom").file(), rows.at(pair_key(parent, part)), "component",
                                "the bill of materials has a cycle: " + cycle + data.item_names[part],
                                "Remove one of these rows."});
    }
  }
}

/// What one unit of the item takes of the row's component. Empty where the row's unit can't be converted.
std::optional<Quantity> read_usage(Rows& rows, const ChainData& data, ItemId component) {
  const std::optional<Scaled> quantity =
      read_converted(rows, "quantity", data, component, "the bill's item is not made");
  const Quantity per = rows.quantity("per", Quantity::units(1), kLargestFactor, Rounding::down);
  if (per.is_zero()) rows.error("per", "it is 0", "Give how many units the bill makes.");
  if (!quantity || !rows.is_sound()) return {};
  if (*quantity < 0) {
    rows.tally("quantity", "a negative quantity is a by-product, and is not counted on",
               "Give it as a receipt if it is sure.", Finding::Kind::set_aside);
    return Quantity();
  }
  const Scaled each = *quantity * Quantity::kScale / per.millionths();
  if (each <= Scaled{kLargestFactor.millionths()} * Quantity::kScale) return rows.round("quantity", each, Rounding::up);
  rows.error("quantity", "it is too large", fmt::format("The most for one unit is {}.", kLargestFactor.text()));
  return {};
}

}  // namespace

void read_bom(ChainDraft& draft) {
  ChainData& data = draft.data;
  RowNumbers seen;
  std::unordered_map<ItemId, std::string_view> recipes;
  std::unordered_map<std::uint64_t, std::size_t> places;  // in the item's components
  std::unordered_set<ItemId> unusable;
  for (Rows rows = draft.rows_of("bom"); rows.next();) {
    const ItemId parent = draft.item(rows, "item");
    const ItemId component = draft.item(rows, "component");
    data.items.resize(data.item_names.size());
    if (parent != kNone && rows.has("recipe") &&
        recipes.try_emplace(parent, rows.text("recipe")).first->second != rows.text("recipe")) {
      rows.tally("recipe", fmt::format("{} has a second bill, which is set aside", in_quotes(data.item_names[parent])),
                 "Troth makes an item by its first bill; put first the one to plan with.", Finding::Kind::set_aside);
      continue;
    }
    const std::optional<Quantity> usage = read_usage(rows, data, component);
    if (!usage) unusable.insert(parent);
    if (parent == kNone || component == kNone || !usage || usage->is_zero()) continue;
    std::vector<Component>& parts = data.items[parent].components;
    const auto [place, is_new] = places.try_emplace(pair_key(parent, component), parts.size());
    seen.try_emplace(place->first, rows.number());
    if (is_new) parts.push_back({component});
    if ((parts[place->second].quantity += *usage) <= kLargestFactor) continue;
    parts[place->second].quantity = kLargestFactor;
    rows.error("quantity", "the component's rows add up to more than " + kLargestFactor.text(),
               "Count it in a larger unit.");
  }
  std::erase_if(data.production, [&](const Operation& make) { return unusable.contains(make.item); });
  report_cycles(draft, seen);
}

}  // namespace troth::io
