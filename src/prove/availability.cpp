// Available-to-promise from the whole model.
#include <cmath>

#include "plan/exact/formulation.hpp"
#include "prove/answer.hpp"

namespace troth::prove {
namespace {

/// Where sites must be chosen, a quantity multiplies a yes or no, so the solver is asked for this much before more.
constexpr double kModestQuantity = 1e7;

/// More than can be had of the last need's item, unless some route to it takes no stock and meets no limit.
double beyond_finite_supply(const Problem& problem, const Deadline& deadline) {
  const plan::Scope scope(problem, deadline);
  const Chain& chain = scope.chain;
  std::vector<double> content(chain.items.size(), kInfinity);  // the least that any path of the bill takes of an item
  content[problem.orders.back().item] = 1;
  for (std::size_t n = content.size(); n-- > 0;) {
    const ItemId parent = scope.items_upward[n];
    for (const auto& [part, each] : scope.least_parts(parent))
      content[part] = std::min(content[part], content[parent] * each);
  }
  double most = 0;
  const auto add_limits = [&](const std::vector<network::Use>& uses, ItemId item) {
    for (const auto [capacity, weight] : uses) {
      for (Period period = 1; period <= chain.periods(); ++period) {
        if (capacity->is_limited_in(period))
          most += capacity->limit->by_period[period].value() / network::units_of(weight) / content[item];
      }
    }
  };
  for (const plan::Arc* arc : scope.arcs) {
    add_limits(arc->uses, arc->to->item);
    most += network::units_of(scope.network.lot_rule(*arc).least) * (arc->has_lot_rule() ? 1 : 0);
    for (Minute start = scope.range(*arc).latest; arc->takes_resources() && start > 0;
         start = scope.network.start_before(*arc, start))
      most += network::units_of(scope.network.largest_lot(*arc, start)) / content[arc->to->item];
  }
  for (const plan::Place* place : scope.places) {
    add_limits(place->stores, place->item);
    for (const network::Arrival& given : scope.at(*place).given)
      most += std::max(0.0, network::units_of(given.amount)) / content[place->item];
  }
  return std::min(std::ceil(2 * most) + 10, network::units_of(network::kPlenty));
}

/// The most that the problem's last need can get, up to `cap`, as an LP or in full; and whether that is proven.
std::pair<double, bool> most_for_last_need(Problem problem, double cap, bool is_relaxed, const Budget& budget) {
  problem.needs.back().quantity = Quantity::nearest(cap);
  const plan::exact::Formulation form(problem, {.with_charges = false}, budget.deadline);
  solver::LinearModel model = form.without_costs();
  model.rows[form.need_rows.back()].lower = -kInfinity;
  std::vector<int> delivered;
  for (const auto& handover : form.handovers) {
    if (handover.need + 1 == problem.needs.size()) delivered.push_back(handover.column);
  }
  for (const int column : delivered) model.columns[column].cost = -1;
  for (solver::Column& column : model.columns) column.is_integer = column.is_integer && !is_relaxed;
  const solver::MipOptions options{.deadline = budget.deadline, .node_limit = budget.proof_nodes};
  const solver::MipResult result =
      is_relaxed ? solver::solve_mip(model, options) : form.solve(std::move(model), options);
  double most = 0;
  for (const int column : delivered) most += result.has_solution ? result.values[column] : 0;
  return {most, result.status == solver::MipStatus::optimal};
}

}  // namespace

Availability most_available(const Problem& promised, SiteId site, ItemId item, Period period,
                            const Budget& budget) try {
  const Chain& chain = *promised.chain;
  const Order probe{.site = site, .item = item, .quantity = Quantity::units(1), .due = period, .max_late = 0};
  const Window window = open_window(promised, probe);
  if (window.first > window.last || !chain.closing(site, period)) return {period, Quantity(), true};
  Problem problem = promised;
  problem.add(probe, window);
  const double endless = beyond_finite_supply(problem, budget.deadline);
  // The LP with every site open is a ceiling, which keeps the numbers of the full model small.
  std::optional<Chain> all_open;
  if (!chain.settings.max_open.empty()) {
    ChainData data = chain;
    data.settings.max_open.clear();
    problem.chain = &all_open.emplace(std::move(data));
  }
  auto [most, is_proven] = most_for_last_need(problem, endless, true, budget);
  if (!is_proven) return {period, Quantity(), false};
  problem.chain = &chain;
  if (most >= 1e-6 && (all_open || (chain.settings.whole && most < endless - 1))) {
    const double ceiling = std::ceil(most);
    const double cap = all_open ? std::min(ceiling, kModestQuantity) : ceiling;
    std::tie(most, is_proven) = most_for_last_need(problem, cap, false, budget);
    if (cap < ceiling && most > cap - 1) {
      const auto [more, is_most] = most_for_last_need(problem, ceiling, false, budget);
      is_proven = is_most && more >= most;
      most = std::max(most, more);
    }
  }
  if (most >= endless - 1) return {period, std::nullopt, true};
  return {period, Quantity::nearest(chain.settings.whole ? std::round(most) : std::max(0.0, most - 4.9e-7)), is_proven};
} catch (const plan::Abandoned&) {
  return {period, Quantity(), false};
}

}  // namespace troth::prove
