#include "plan/auto/routes/master.hpp"

#include <algorithm>

namespace troth::plan::automatic {
namespace {

constexpr double kOverrunTolerance = 1e-6;

}  // namespace

Master::Master(const Timetable& table, Pricer& pricer, Estimate start)
    : table_(table),
      problem_(table.layout.problem),
      pricer_(pricer),
      fixed_rows_(static_cast<int>(problem_.needs.size() + table.supplies.size())),
      routes_of_(problem_.needs.size()),
      row_of_(table.capacity.size(), kNone),
      duals_(std::move(start.duals)),
      shortfall_(problem_.needs.size()) {
  const auto add_row = [&](double quantity) {
    const solver::Term term{lp_.add_row({quantity, quantity}), 1};
    lp_.add_column({}, {&term, 1});
  };
  for (const Need& need : problem_.needs) add_row(need.quantity.value());
  for (const Supply& supply : table.supplies) add_row(supply.quantity);
  update_costs();
  std::vector<std::int32_t> priced;
  for (std::int32_t cell = 0; cell < row_of_.size(); ++cell) {
    if (duals_.cells[cell] > 0) priced.push_back(cell);
  }
  add_limits(priced);
  for (Loaded& loaded : start.loaded) add(std::move(loaded));
}

void Master::update_costs() {
  for (int row = 0; row < fixed_rows_; ++row) {
    lp_.set_cost(row, row < problem_.needs.size() ? pricer_.shortfall_cost(row) : pricer_.penalty);
  }
  for (int route = 0; route < loaded_.size(); ++route)
    lp_.set_cost(fixed_rows_ + route, pricer_.tolled_cost(loaded_[route].route));
}

void Master::add(Loaded loaded) {
  const Route& route = loaded.route;
  std::vector<solver::Term> terms;
  if (route.need != kNone) {
    terms.push_back({route.need, 1});
    routes_of_[route.need].push_back(static_cast<std::int32_t>(loaded_.size()));
  }
  for (const Weighted& use : route.supplies)
    terms.push_back({static_cast<int>(problem_.needs.size()) + use.index, use.weight});
  for (const Weighted& use : route.cells) {
    for (std::int32_t cell = use.index, end = table_.end_of(cell); cell < end; ++cell) {
      if (row_of_[cell] != kNone) terms.push_back({row_of_[cell], use.weight});
    }
  }
  lp_.add_column({.cost = pricer_.tolled_cost(route)}, terms);
  loaded_.push_back(std::move(loaded));
}

void Master::set_least(std::size_t route, double units) {
  const Route& own = loaded_[route].route;
  lp_.set_bounds(fixed_rows_ + static_cast<int>(route), units,
                 own.need == kNone || pricer_.is_allowed(own.need, own.period) ? kInfinity : units);
}

void Master::allow(std::int32_t need, std::vector<bool> periods) {
  pricer_.allowed[need] = std::move(periods);
  if (problem_.needs[need].window.may_stay_unmet) lp_.set_cost(need, pricer_.shortfall_cost(need));
  for (const std::int32_t route : routes_of_[need]) set_least(route, 0);
}

void Master::add_limits(const std::vector<std::int32_t>& cells) {
  std::vector<std::int32_t> place_in_batch(row_of_.size(), kNone);
  for (std::int32_t n = 0; n < cells.size(); ++n) place_in_batch[cells[n]] = n;
  std::vector<std::vector<solver::Term>> terms(cells.size());
  for (int route = 0; route < loaded_.size(); ++route) {
    for (const Weighted& use : loaded_[route].route.cells) {
      for (std::int32_t cell = use.index, end = table_.end_of(cell); cell < end; ++cell) {
        if (place_in_batch[cell] != kNone) terms[place_in_batch[cell]].push_back({fixed_rows_ + route, use.weight});
      }
    }
  }
  for (std::size_t n = 0; n < cells.size(); ++n)
    row_of_[cells[n]] = lp_.add_row({.upper = table_.capacity[cells[n]]}, terms[n]);
}

bool Master::add_overrun_limits() {
  const std::vector<double> load = loads_of(table_, loaded_);
  std::vector<std::int32_t> overrun;
  for (std::int32_t cell = 0; cell < load.size(); ++cell) {
    if (row_of_[cell] == kNone && load[cell] > table_.capacity[cell] + kOverrunTolerance) overrun.push_back(cell);
  }
  if (!overrun.empty()) add_limits(overrun);
  return !overrun.empty();
}

bool Master::solve(const Deadline& deadline) {
  do {
    if (lp_.solve(deadline) != solver::LpStatus::optimal) return false;
    for (std::size_t route = 0; route < loaded_.size(); ++route) {
      loaded_[route].units = std::max(0.0, lp_.values()[fixed_rows_ + route]);
    }
  } while (add_overrun_limits());
  const std::span<const double> values = lp_.values();
  const std::span<const double> duals = lp_.duals();
  const std::size_t needs = problem_.needs.size();

  shortfall_.assign(values.begin(), values.begin() + needs);
  is_feasible_ = true;
  for (int row = 0; row < fixed_rows_; ++row) {
    is_feasible_ &= values[row] <= kOverrunTolerance || (row < needs && pricer_.may_stay_unmet(row));
  }
  duals_.needs.assign(duals.begin(), duals.begin() + needs);
  for (std::size_t supply = 0; supply < duals_.supplies.size(); ++supply)
    duals_.supplies[supply] = -duals[needs + supply];
  for (std::size_t cell = 0; cell < row_of_.size(); ++cell) {
    duals_.cells[cell] = row_of_[cell] == kNone ? 0 : std::max(0.0, -duals[row_of_[cell]]);
  }
  return true;
}

bool Master::optimise(const Deadline& deadline, const std::function<void(Money)>& on_bound) {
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

}  // namespace troth::plan::automatic
