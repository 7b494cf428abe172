// The forward pass. It works in place: before the current period the grid holds lots, and after it the demand that no
// lot has yet taken in.
#include <algorithm>
#include <tuple>
#include <utility>

#include "plan/marginal_cost/marginal_cost.hpp"

namespace troth::plan::marginal_cost {
namespace {

/// Extends each lot that must start in the period, for as long as its cost a period falls.
void size_lots(const LotSizing& sizing, Grid& grid, Period period) {
  for (std::size_t item = 0; item < grid.size(); ++item) {
    const Product& product = sizing.products()[item];
    std::vector<std::int64_t>& row = grid[item];
    Money held = 0;
    for (Period next = period + 1; row[period] > 0 && next <= sizing.periods(); ++next) {
      const double wait = next - period;
      // The paper divides this by n (n - 1), which leaves its sign alone.
      if (product.setup + held - product.holding * wait * wait * row[next] <= 0) break;
      held += product.holding * wait * row[next];
      row[period] += std::exchange(row[next], 0);
    }
  }
}

/// Fills the last container with later demand of the items that are set up anyway, cheapest to hold first.
Grid filled(const LotSizing& sizing, Grid grid, Period period) {
  std::vector<std::tuple<Money, Period, std::size_t>> offers;
  for (std::size_t item = 0; item < grid.size(); ++item) {
    const Product& product = sizing.products()[item];
    if (grid[item][period] == 0 || product.size == 0) continue;
    for (Period next = period + 1; next <= sizing.periods(); ++next) {
      if (grid[item][next] == 0) continue;
      offers.emplace_back(product.holding * (next - period) / static_cast<double>(product.size), next, item);
    }
  }
  std::sort(offers.begin(), offers.end());
  Load room = sizing.spare_room(sizing.load_in(grid, period));
  for (const auto& [price, next, item] : offers) {
    const Load size = sizing.products()[item].size;
    const auto taken = static_cast<std::int64_t>(std::min<Load>(grid[item][next], room / size));
    grid[item][next] -= taken;
    grid[item][period] += taken;
    room -= taken * size;
  }
  return grid;
}

/// Drops the last container by giving back what the lots took in, dearest to hold first. `before` is the grid as it was
/// before they did. Empty where the period's own demand needs that container.
std::optional<Grid> dropped(const LotSizing& sizing, Grid grid, const Grid& before, Period period) {
  std::vector<std::tuple<Money, Period, std::size_t>> taken;
  for (std::size_t item = 0; item < grid.size(); ++item) {
    const Product& product = sizing.products()[item];
    for (Period next = period + 1; next <= sizing.periods() && product.size > 0; ++next) {
      if (before[item][next] == grid[item][next]) continue;
      taken.emplace_back(product.holding * (next - period) / static_cast<double>(product.size), next, item);
    }
  }
  std::sort(taken.rbegin(), taken.rend());
  Load excess = sizing.part_load(sizing.load_in(grid, period));
  for (const auto& [price, next, item] : taken) {
    const Load size = sizing.products()[item].size;
    const auto given = static_cast<std::int64_t>(std::min<Load>(before[item][next], (excess + size - 1) / size));
    grid[item][next] += given;
    grid[item][period] -= given;
    if ((excess -= given * size) <= 0) return grid;
  }
  return std::nullopt;
}

/// What the whole plan would cost if the later periods were sized by marginal cost alone.
Money cost_ahead(const LotSizing& sizing, Grid grid, Period period) {
  while (++period <= sizing.periods()) size_lots(sizing, grid, period);
  return sizing.cost_of(grid);
}

void fit_to_containers(const LotSizing& sizing, Grid& grid, const Grid& before, Period period) {
  if (sizing.part_load(sizing.load_in(grid, period)) == 0) return;
  std::vector<Grid> choices{filled(sizing, grid, period)};
  if (std::optional<Grid> choice = dropped(sizing, grid, before, period)) choices.push_back(std::move(*choice));
  Money least = cost_ahead(sizing, grid, period);
  for (Grid& choice : choices) {
    const Money cost = cost_ahead(sizing, choice, period);
    if (cost >= least) continue;
    least = cost;
    grid = std::move(choice);
  }
}

}  // namespace

Grid forward_pass(const LotSizing& sizing, const std::function<bool()>& may_fit) {
  Grid grid = sizing.demand();
  for (Period period = 1; period <= sizing.periods(); ++period) {
    const Grid before = may_fit() ? grid : Grid();
    size_lots(sizing, grid, period);
    if (!before.empty()) fit_to_containers(sizing, grid, before, period);
  }
  return grid;
}

}  // namespace troth::plan::marginal_cost
