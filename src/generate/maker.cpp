// One works that makes its products through several levels of shared components.
#include <algorithm>

#include "generate/families.hpp"
#include "model/calendar.hpp"

namespace troth::generate {
namespace {

/// An item's components are drawn from this far to either side of it, so that products come in families.
constexpr std::int64_t kFamilyReach = 4;
/// One bought item in so many is a standard part, which any item may take.
constexpr std::int64_t kItemsPerStandardPart = 100;
constexpr std::int64_t kLargestOrder = 20;

struct MadeItem {
  std::int64_t lead = 0;                                     // minutes
  std::int64_t demand = 0;                                   // in thousandths of a unit a day
  std::int64_t value = 0;                                    // in hundredths, with its components'
  std::vector<std::pair<std::int64_t, std::int64_t>> parts;  // and how many of each
};

/// Level by level, the products first.
std::vector<MadeItem> draw_bills(Random& random, std::int64_t levels, std::int64_t width, std::int64_t lead_step) {
  std::vector<MadeItem> items(levels * width);
  for (std::int64_t index = 0; index < items.size(); ++index) {
    MadeItem& item = items[index];
    item.lead = lead_step * random.between(1, std::max<std::int64_t>(1, 2 * kMinutesPerDay / lead_step));
    const std::int64_t below = (index / width + 1) * width;
    const auto take = [&](std::int64_t part) {
      if (std::none_of(item.parts.begin(), item.parts.end(), [&](const auto& own) { return own.first == part; }))
        item.parts.emplace_back(part, random.chance(0.1) ? 2 : 1);
    };
    if (below == items.size()) continue;
    for (std::int64_t count = random.between(2, 3); count > 0; --count)
      take(below + (index + kFamilyReach * width + random.between(-kFamilyReach, kFamilyReach)) % width);
    if (random.chance(0.1)) take((levels - 1) * width + random.below(1 + width / kItemsPerStandardPart));
  }
  return items;
}

}  // namespace

Instance maker(const Sizes& sizes) {
  Random random(sizes.at("seed"));
  const std::int64_t levels = sizes.at("levels");
  const std::int64_t width = std::max<std::int64_t>(1, sizes.at("items") / levels);
  const std::int64_t periods = sizes.at("periods");
  const std::int64_t orders = sizes.at("orders");
  std::vector<MadeItem> items = draw_bills(random, levels, width, sizes.at("lead_step"));
  for (std::int64_t index = 0; index < items.size(); ++index) {
    if (index < width) items[index].demand = 1 + 500 * (1 + kLargestOrder) * orders / width / periods;
    for (const auto& [part, quantity] : items[index].parts) items[part].demand += quantity * items[index].demand;
  }
  std::vector<std::int64_t> unit_costs(items.size());
  for (std::size_t index = items.size(); index-- > 0;) {
    items[index].value = unit_costs[index] = random.between(10, 100);
    for (const auto& [part, quantity] : items[index].parts) items[index].value += quantity * items[part].value;
  }

  Instance instance;
  Sheet(instance, "settings", {"setting", "value"}).add({"periods", periods});
  Sheet production(instance, "production", {"site", "item", "lead_time", "unit_cost"});
  Sheet bom(instance, "bom", {"item", "component", "quantity"});
  Sheet stock(instance, "stock", {"site", "item", "on_hand", "holding_cost"});
  Sheet limits(instance, "limits", {"activity", "site", "item", "limit"});
  for (std::int64_t index = 0; index < items.size(); ++index) {
    const MadeItem& item = items[index];
    const std::string name = numbered("I", index);
    production.add({"Works", name, std::to_string(item.lead) + "m", hundredths(unit_costs[index])});
    for (const auto& [part, quantity] : item.parts) bom.add({name, numbered("I", part), quantity});
    stock.add(
        {"Works", name, item.demand * random.between(1, 5) / 1000, Quantity::from_millionths(5 * item.value).text()});
    if (random.chance(0.6))
      limits.add({"make", "Works", name, 1 + item.demand * random.between(90, 130) / sizes.at("load") / 1000});
  }
  Sheet rows(instance, "orders", {"order", "site", "item", "quantity", "due", "max_late"});
  for (std::int64_t order = 0; order < orders; ++order) {
    const std::int64_t due = std::min(periods, 1 + order * periods / orders + random.between(0, 10));
    rows.add(
        {numbered("O", order), "Works", numbered("I", random.below(width)), random.between(1, kLargestOrder), due, 7});
  }
  return instance;
}

}  // namespace troth::generate
