#include "io/chain/bom.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "io/chain/units.hpp"
#include "io/files/input_limits.hpp"

namespace troth::io {
namespace {

/// For each item, every component of any of its bills, with the first row that says so.
using PartRows = std::vector<std::vector<std::pair<ItemId, std::size_t>>>;

/// A depth-first walk with its own stack, as a bill of materials may be deep.
void report_cycles(ChainDraft& draft, const PartRows& parts) {
  const Names& names = draft.data.item_names;
  enum Mark : char { unseen, on_path, done };
  std::vector<Mark> marks(parts.size(), unseen);
  std::vector<std::pair<ItemId, std::size_t>> path;
  constexpr int kMostCycles = 100;
  int cycles = 0;
  for (ItemId root = 0; root < marks.size(); ++root) {
    if (marks[root] == unseen) path.emplace_back(root, 0);
    while (!path.empty()) {
      const auto [parent, next] = path.back();
      ++path.back().second;
      marks[parent] = next < parts[parent].size() ? on_path : done;
      if (marks[parent] == done) {
        path.pop_back();
        continue;
      }
      const auto [part, row] = parts[parent][next];
      if (marks[part] == unseen) path.emplace_back(part, 0);
      if (marks[part] != on_path) continue;
      if (++cycles > kMostCycles) return;
      constexpr std::size_t kLongestCycle = 500;
      std::string cycle;
      for (const auto& step : path) {
        if (step.first == part || !cycle.empty()) cycle += names[step.first] + " needs ";
        if (cycle.size() <= kLongestCycle || step.first == parent) continue;
        cycle += "... needs " + names[parent] + " needs ";
        break;
      }
      draft.findings.push_back({true, draft.table("bom").file(), row, "component",
                                "the bill of materials has a cycle: " + cycle + names[part],
                                "Remove one of these rows."});
    }
  }
}

/// What the component's quantity comes to for `per` units.
Scaled quantity_for(const Component& part, Quantity per) {
  const Scaled taken = Scaled{part.quantity.millionths()} * per.millionths();
  return (taken + part.per.millionths() - 1) / part.per.millionths();
}

/// The row's quantity and `per`. Empty where its unit can't be converted.
std::optional<Component> read_component(Rows& rows, const ChainData& data, ItemId component) {
  const std::optional<Scaled> quantity =
      read_converted(rows, "quantity", data, component, "the bill's item is not made");
  const Quantity per = rows.quantity("per", Quantity::units(1), kLargestFactor, Rounding::down);
  if (per.is_zero()) rows.error("per", "it is 0", "Give how many units the bill makes.");
  if (!quantity || !rows.is_sound()) return {};
  if (*quantity < 0) {
    rows.tally("quantity", "a negative quantity is a by-product, and is not counted on",
               "Give it as a receipt if it is sure.", Finding::Kind::set_aside);
    return Component{component};
  }
  const Component part{component, rows.round("quantity", *quantity, Rounding::up), per};
  if (quantity_for(part, Quantity::units(1)) <= kLargestFactor.millionths()) return part;
  rows.error("quantity", "it is too large", fmt::format("The most for one unit is {}.", kLargestFactor.text()));
  return {};
}

/// Adds a further row of the same component, counting both for the larger `per`.
void add_up(Rows& rows, const Component& more, Component& part) {
  const Quantity per = std::max(part.per, more.per);
  const Scaled sum = quantity_for(part, per) + quantity_for(more, per);
  if (sum <= kLargestQuantity.millionths() &&
      sum * Quantity::kScale <= Scaled{kLargestFactor.millionths()} * per.millionths()) {
    part = {part.item, Quantity::from_millionths(static_cast<std::int64_t>(sum)), per};
  } else {
    rows.error("quantity", "the component's rows add up to more than " + kLargestFactor.text(),
               "Count it in a larger unit.");
  }
}

/// The row's bill among its item's; null where there is no room for another.
Bill* bill_of_row(Rows& rows, std::vector<Bill>& bills) {
  const std::string_view recipe = rows.text("recipe");
  const auto found = std::find_if(bills.begin(), bills.end(), [&](const Bill& bill) { return bill.recipe == recipe; });
  if (found != bills.end()) return &*found;
  if (bills.size() < kMostRecipes) return &bills.emplace_back(Bill{recipe, rows.number()});
  rows.error("recipe", fmt::format("the item has more than {} bills", kMostRecipes), "Export only those in use.");
  return nullptr;
}

}  // namespace

Bills read_bom(ChainDraft& draft) {
  ChainData& data = draft.data;
  Bills bills;
  PartRows part_rows;
  RowNumbers seen;
  std::map<std::tuple<ItemId, ItemId, std::string_view>, std::size_t> places;  // in the bill
  for (Rows rows = draft.rows_of("bom"); rows.next();) {
    const ItemId parent = draft.item(rows, "item");
    const ItemId component = draft.item(rows, "component");
    data.items.resize(data.item_names.size());
    part_rows.resize(data.items.size());
    if (names_buying(rows.text("recipe"))) {
      rows.tally("recipe", "the recipe buy takes no components, so the row is set aside",
                 "Give the bill and its row of production another name.", Finding::Kind::set_aside);
      continue;
    }
    const std::optional<Component> part = read_component(rows, data, component);
    Bill* bill = parent == kNone ? nullptr : bill_of_row(rows, bills[parent]);
    if (bill == nullptr) continue;
    Item& item = data.items[parent];
    std::vector<Component>& parts =
        bill->recipe.empty() ? item.components : item.named_bills[std::string(bill->recipe)];
    bill->is_usable = bill->is_usable && part;
    if (component == kNone || !part || part->quantity.is_zero()) continue;
    if (seen.try_emplace(pair_key(parent, component)).second) part_rows[parent].emplace_back(component, rows.number());
    const auto [place, is_new] = places.try_emplace({parent, component, bill->recipe}, parts.size());
    is_new ? parts.push_back(*part) : add_up(rows, *part, parts[place->second]);
  }
  report_cycles(draft, part_rows);
  return bills;
}

}  // namespace troth::io
