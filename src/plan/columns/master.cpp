#include "plan/columns/master.hpp"

#include <utility>

#include "model/invariant.hpp"

namespace troth::plan {
namespace {

using Terms = std::vector<solver::Term>;

constexpr double kOverrunTolerance = 1e-6;

}  // namespace

MasterLp::MasterLp(Pricer& pricer, std::vector<LoadedRoute> routes, Duals duals)
    : pricer_(pricer), timed_(pricer.timed), row_of_(timed_.cells.size(), kNone), duals_(std::move(duals)) {
  for (const RouteFinder::Supply& supply : pricer.finder.supplies) {
    lp_.add_column({pricer.penalty}, Terms{{lp_.add_row({supply.quantity, supply.quantity}), 1}});
  }
  while (rows_.size() < pricer.needs.size()) add_need_row();
  std::vector<int> priced;
  for (int cell = 0; cell < row_of_.size(); ++cell) {
    if (duals_.cells[cell] > 0) priced.push_back(cell);
  }
  add_limits(priced);
  for (LoadedRoute& loaded : routes) add(std::move(loaded));
}

void MasterLp::add_need_row() {
  const auto need = static_cast<int>(rows_.size());
  const int row = lp_.add_row({pricer_.needs[need].quantity, pricer_.needs[need].quantity});
  rows_.push_back({row, lp_.add_column({pricer_.shortfall_cost(need)}, Terms{{row, 1}})});
}

void MasterLp::set_quantity(int need, double quantity) {
  TROTH_ASSERT(need <= rows_.size() && quantity >= 0);
  if (need == rows_.size()) add_need_row();
  pricer_.needs[need].quantity = quantity;
  lp_.set_row_bounds(rows_[need].row, quantity, quantity);
}

void MasterLp::update_costs() {
  for (int supply = 0; supply < duals_.supplies.size(); ++supply) lp_.set_cost(supply, pricer_.penalty);
  for (int need = 0; need < rows_.size(); ++need) lp_.set_cost(rows_[need].short_column, pricer_.shortfall_cost(need));
  for (int route = 0; route < loaded_.size(); ++route)
    lp_.set_cost(column_of_[route], pricer_.cost_of(loaded_[route].route));
}

void MasterLp::add(LoadedRoute loaded) {
  const Route& route = loaded.route;
  Terms terms = route.supplies;
  if (route.need != kNone) {
    terms.push_back({rows_[route.need].row, 1});
    rows_[route.need].routes.push_back(static_cast<int>(loaded_.size()));
  }
  for (const solver::Term& load : route.cells) {
    for (int cell = load.index; cell < timed_.cells[load.index].end; ++cell) {
      if (row_of_[cell] != kNone) terms.push_back({row_of_[cell], load.value});
    }
  }
  column_of_.push_back(lp_.add_column({.cost = pricer_.cost_of(route)}, terms));
  loaded_.push_back(std::move(loaded));
}

void MasterLp::set_least(std::size_t route, double units) {
  const Route& own = loaded_[route].route;
  const bool is_allowed = own.need == kNone || pricer_.needs[own.need].allows(own.period);
  lp_.set_bounds(column_of_[route], units, is_allowed ? kInfinity : units);
}

void MasterLp::allow(int need, std::vector<bool> periods) {
  pricer_.needs[need].allowed = std::move(periods);
  if (pricer_.needs[need].window.may_stay_unmet) lp_.set_cost(rows_[need].short_column, pricer_.shortfall_cost(need));
  for (const int route : rows_[need].routes) set_least(route, 0);
}

void MasterLp::drop_idle_routes() {
  std::vector<int> gone;
  for (NeedRow& row : rows_) row.routes.clear();
  const std::vector<int> columns = std::exchange(column_of_, {});
  std::vector<LoadedRoute> all = std::exchange(loaded_, {});
  for (std::size_t n = 0; n < all.size(); ++n) {
    if (all[n].units == 0 && !lp_.is_basic(columns[n]) && !all[n].route.only_stays()) {
      gone.push_back(columns[n]);
      continue;
    }
    if (all[n].route.need != kNone) rows_[all[n].route.need].routes.push_back(static_cast<int>(loaded_.size()));
    column_of_.push_back(columns[n] - static_cast<int>(gone.size()));
    loaded_.push_back(std::move(all[n]));
  }
  lp_.remove_columns(gone);
  for (NeedRow& row : rows_) {
    for (int* column : {&row.short_column, &row.probe_column}) {
      *column -= static_cast<int>(std::lower_bound(gone.begin(), gone.end(), *column) - gone.begin());
    }
  }
}

/// The cells must be in order.
void MasterLp::add_limits(const std::vector<int>& cells) {
  // By cell: the first of the new ones at or after it.
  std::vector<int> next(row_of_.size(), static_cast<int>(cells.size()));
  for (int n = 0; n < cells.size(); ++n)
    std::fill(next.begin() + (n == 0 ? 0 : cells[n - 1] + 1), next.begin() + cells[n] + 1, n);
  std::vector<Terms> terms(cells.size());
  for (int route = 0; route < loaded_.size(); ++route) {
    for (const solver::Term& load : loaded_[route].route.cells) {
      for (int n = next[load.index]; n < cells.size() && cells[n] < timed_.cells[load.index].end; ++n) {
        terms[n].push_back({column_of_[route], load.value});
      }
    }
  }
  for (std::size_t n = 0; n < cells.size(); ++n)
    row_of_[cells[n]] = lp_.add_row({.upper = timed_.cells[cells[n]].allowance}, terms[n]);
}

/// The cells of one limit and period say nearly the same, so only the one that is most overrun gets a row.
bool MasterLp::add_overrun_limits() {
  const std::vector<double> loads = loads_of(timed_, loaded_);
  std::vector<int> overrun;
  for (int first = 0; first < loads.size(); first = timed_.cells[first].end) {
    std::pair<double, int> worst{kOverrunTolerance, kNone};
    for (int cell = first; cell < timed_.cells[first].end; ++cell) {
      if (row_of_[cell] == kNone) worst = std::max(worst, {loads[cell] - timed_.cells[cell].allowance, cell});
    }
    if (worst.second != kNone) overrun.push_back(worst.second);
  }
  if (!overrun.empty()) add_limits(overrun);
  return !overrun.empty();
}

bool MasterLp::solve(const Deadline& deadline) {
  // Without costs nearly every pivot of the dual simplex is degenerate, so it is kept for new rows.
  using Algorithm = solver::Lp::Algorithm;
  for (Algorithm algorithm = pricer_.weighs_costs ? Algorithm::automatic : Algorithm::primal;;
       algorithm = Algorithm::dual) {
    if (lp_.solve(deadline, algorithm) != solver::LpStatus::optimal) return false;
    const std::span<const double> values = lp_.values();
    for (std::size_t route = 0; route < loaded_.size(); ++route)
      loaded_[route].units = std::max(0.0, values[column_of_[route]]);
    if (!add_overrun_limits()) break;
  }
  const std::span<const double> values = lp_.values();
  const std::span<const double> duals = lp_.duals();
  infeasibility_ = 0;
  for (std::size_t supply = 0; supply < duals_.supplies.size(); ++supply) {
    duals_.supplies[supply] = -duals[supply];
    infeasibility_ = std::max(infeasibility_, values[supply]);
  }
  duals_.needs.resize(rows_.size());
  for (int need = 0; need < rows_.size(); ++need) {
    duals_.needs[need] = duals[rows_[need].row];
    rows_[need].shortfall = values[rows_[need].short_column];
    if (!pricer_.may_stay_unmet(need)) infeasibility_ = std::max(infeasibility_, rows_[need].shortfall);
  }
  for (std::size_t cell = 0; cell < row_of_.size(); ++cell) {
    duals_.cells[cell] = row_of_[cell] == kNone ? 0 : std::max(0.0, -duals[row_of_[cell]]);
  }
  return true;
}

bool MasterLp::optimise(const Deadline& deadline, const std::function<void(Money)>& on_bound) {
  TROTH_ASSERT(rows_.size() == pricer_.needs.size());
  // Clp's tolerances can make a route look worth adding for ever.
  constexpr int kMostIdleRounds = 3;
  for (int idle = 0; solve(deadline);) {
    idle = lp_.iterations() == 0 ? idle + 1 : 0;
    const std::size_t known = loaded_.size();
    const std::optional<Money> bound = pricer_.price(duals_, deadline, [&](Route route) { add({std::move(route)}); });
    if (!bound) return false;
    if (on_bound) on_bound(*bound);
    if (loaded_.size() == known || idle > kMostIdleRounds) return true;
  }
  return false;
}

bool MasterLp::probe(int need, double wanted, const Deadline& deadline) {
  NeedRow& own = rows_[need];
  if (own.probe_column == kNone) own.probe_column = lp_.add_column({-1}, Terms{{own.row, -1}});
  lp_.set_bounds(own.probe_column, 0, wanted);
  pricer_.needs[need].is_probed = true;
  const bool is_solved = optimise(deadline);
  pricer_.needs[need].is_probed = false;
  lp_.set_bounds(own.probe_column, 0, 0);
  return is_solved;
}

}  // namespace troth::plan
