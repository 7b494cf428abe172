// Large LPs go to the primal-dual hybrid gradient method, with Halpern's anchor, reflection and restarts.
// A step costs one pass over the matrix, and any prices at all give a Lagrangian bound.
#include "plan/auto/general/relaxation.hpp"

#include <algorithm>
#include <cmath>

namespace troth::plan::automatic {
namespace {

using solver::Column;
using solver::PackedColumns;

constexpr std::size_t kFewColumns = 3000;
constexpr double kMostWork = 8e9;  // entries visited
constexpr int kMostSteps = 40'000;

/// Upper bounds that some best plan keeps. The Lagrangian bound needs one for each column that looks a little too
/// cheap.
std::vector<Column> bounded_columns(const exact::Formulation& form, const PackedColumns& packed) {
  constexpr int kMostPasses = 200;
  std::vector<Column> columns = form.model.columns;
  const std::vector<solver::Row>& rows = form.model.rows;
  for (std::size_t n = 0; n < form.timed.moves.size(); ++n) {
    columns[n].upper = std::min(columns[n].upper, form.scope.most(*form.timed.moves[n].arc, 0));
  }
  for (int pass = 0, changes = 1; pass < kMostPasses && changes > 0; ++pass) {
    std::vector<double> least(rows.size());
    std::vector<double> most(rows.size());
    for (const solver::Entry& entry : form.model.entries) {
      const Column& column = columns[entry.column];
      if (entry.value == 0) continue;
      least[entry.row] += entry.value * (entry.value > 0 ? column.lower : column.upper);
      most[entry.row] += entry.value * (entry.value > 0 ? column.upper : column.lower);
    }
    changes = 0;
    for (std::size_t n = 0; n < columns.size(); ++n) {
      for (int at = packed.starts[n]; at < packed.starts[n + 1]; ++at) {
        const int row = packed.rows[at];
        const double room = packed.values[at] > 0 ? rows[row].upper - least[row] : rows[row].lower - most[row];
        const double upper = columns[n].lower + std::max(0.0, room / packed.values[at]);
        changes += static_cast<int>(upper < 0.5 * columns[n].upper);
        columns[n].upper = std::min(columns[n].upper, upper);
      }
    }
  }
  // No lane needs more containers than hold all that may go.
  for (const auto& count : form.containers) {
    double most = 0;
    for (const Arc* arc : form.scope.arcs) {
      if (arc->operation.lane == count.lane) most += arc->operation.load.value() * form.scope.most(*arc, 0);
    }
    Column& column = columns[count.column];
    column.upper =
        std::min(column.upper, std::ceil(most / form.problem.chain->lanes[count.lane].container_size.value()));
  }
  return columns;
}

class PrimalDualMethod {
 public:
  PrimalDualMethod(const solver::LinearModel& model, const PackedColumns& packed, std::vector<Column> columns)
      : model_(model), packed_(packed), columns_(std::move(columns)) {
    set_steps();
    now_ = {std::vector<double>(columns_.size()), std::vector<double>(model.rows.size()),
            std::vector<double>(model.rows.size())};
    next_ = anchor_ = now_;
  }

  Relaxation run(const Deadline& deadline) {
    constexpr int kStepsBetweenLooks = 40;
    const int most = std::min<double>(
        kMostSteps, std::max(1000.0, kMostWork / static_cast<double>(packed_.rows.size() +
                                                                     2 * (columns_.size() + model_.rows.size()))));
    Relaxation result;
    double first_change = 0;
    double last_change = 0;
    for (int done = 1, since = 0; done <= most && !deadline.passed(); ++done) {
      step();
      if (since == 0) first_change = last_change = change();
      if (done % kStepsBetweenLooks == 0) {
        result = {next_.values, std::max(result.bound, bound())};
        if (is_near(result.bound)) break;
        const double now = change();
        if (now <= 0.2 * first_change || (now <= 0.8 * first_change && now > last_change) || since >= 0.36 * done) {
          restart();
          since = 0;
          continue;
        }
        last_change = now;
      }
      const double pull = 1.0 / (++since + 1);
      for (const auto part : {&Point::values, &Point::prices, &Point::loads}) {
        std::vector<double>& own = now_.*part;
        for (std::size_t n = 0; n < own.size(); ++n)
          own[n] = (1 - pull) * (2 * (next_.*part)[n] - own[n]) + pull * (anchor_.*part)[n];
      }
    }
    return result;
  }

 private:
  struct Point {
    std::vector<double> values;         // by column
    std::vector<double> prices, loads;  // by row
  };

  /// Ruiz's equilibration, then one pass of Pock and Chambolle's, which makes a step of 1 safe.
  void set_steps() {
    constexpr int kPasses = 8;
    value_step_.assign(columns_.size(), 1);
    price_step_.assign(model_.rows.size(), 1);
    for (int pass = 0; pass <= kPasses; ++pass) {
      const auto gather = [&](double& norm, double size) {
        norm = pass < kPasses ? std::max(norm, size) : norm + size;
      };
      std::vector<double> row_norm(price_step_.size());
      for (std::size_t n = 0; n < columns_.size(); ++n) {
        double norm = 0;
        for (int at = packed_.starts[n]; at < packed_.starts[n + 1]; ++at) {
          const double size = std::abs(packed_.values[at]) * value_step_[n] * price_step_[packed_.rows[at]];
          gather(norm, size);
          gather(row_norm[packed_.rows[at]], size);
        }
        if (norm > 0) value_step_[n] /= std::sqrt(norm);
      }
      for (std::size_t row = 0; row < row_norm.size(); ++row)
        price_step_[row] /= row_norm[row] > 0 ? std::sqrt(row_norm[row]) : 1;
    }
    double costs = 1e-9;
    double limits = 1e-9;
    for (std::size_t n = 0; n < columns_.size(); ++n) costs += std::pow(columns_[n].cost * value_step_[n], 2);
    for (std::size_t n = 0; n < model_.rows.size(); ++n) {
      if (std::isfinite(model_.rows[n].upper)) limits += std::pow(model_.rows[n].upper * price_step_[n], 2);
    }
    balance_ = std::clamp(std::sqrt(costs / limits), 1e-4, 1e4);
    for (double& step : value_step_) step *= step;
    for (double& step : price_step_) step *= step;
  }

  double reduced_cost(std::size_t column, const std::vector<double>& prices) const {
    double cost = columns_[column].cost;
    for (int at = packed_.starts[column]; at < packed_.starts[column + 1]; ++at)
      cost -= packed_.values[at] * prices[packed_.rows[at]];
    return cost;
  }

  void step() {
    std::fill(next_.loads.begin(), next_.loads.end(), 0);
    const double ease = 1 / balance_;
    for (std::size_t n = 0; n < columns_.size(); ++n) {
      const double wanted = now_.values[n] - ease * value_step_[n] * reduced_cost(n, now_.prices);
      const double value = next_.values[n] = std::min(std::max(wanted, columns_[n].lower), columns_[n].upper);
      if (value == 0) continue;
      for (int at = packed_.starts[n]; at < packed_.starts[n + 1]; ++at)
        next_.loads[packed_.rows[at]] += packed_.values[at] * value;
    }
    for (std::size_t n = 0; n < model_.rows.size(); ++n) {
      const double step = balance_ * price_step_[n];
      const double price = now_.prices[n] - step * (2 * next_.loads[n] - now_.loads[n]);
      next_.prices[n] =
          std::max(0.0, price + step * model_.rows[n].lower) + std::min(0.0, price + step * model_.rows[n].upper);
    }
  }

  static double distance(const std::vector<double>& from, const std::vector<double>& to,
                         const std::vector<double>& steps) {
    double sum = 0;
    for (std::size_t n = 0; n < from.size(); ++n) sum += (to[n] - from[n]) * (to[n] - from[n]) / steps[n];
    return std::sqrt(sum);
  }

  double change() const {
    return std::hypot(distance(now_.values, next_.values, value_step_) * balance_,
                      distance(now_.prices, next_.prices, price_step_));
  }

  void restart() {
    const double moved = distance(anchor_.values, next_.values, value_step_);
    const double repriced = distance(anchor_.prices, next_.prices, price_step_);
    if (moved > 1e-10 && repriced > 1e-10) balance_ = std::sqrt(balance_ * repriced / moved);
    now_ = anchor_ = next_;
  }

  /// The values keep nearly every row, and cost nearly the bound.
  bool is_near(Money bound) const {
    constexpr double kNear = 2e-4;
    double broken = 0;
    double size = 1;
    for (std::size_t n = 0; n < model_.rows.size(); ++n) {
      const double load = next_.loads[n];
      broken += std::max({0.0, model_.rows[n].lower - load, load - model_.rows[n].upper});
      size += std::abs(load);
    }
    return broken <= kNear * size && std::abs(model_.objective_of(next_.values) - bound) <= kNear * bound;
  }

  Money bound() const {
    Money bound = model_.constant;
    for (std::size_t n = 0; n < model_.rows.size(); ++n) {
      const double price = next_.prices[n];
      if (price != 0) bound += price * (price > 0 ? model_.rows[n].lower : model_.rows[n].upper);
    }
    for (std::size_t n = 0; n < columns_.size(); ++n) {
      const double cost = reduced_cost(n, next_.prices);
      if (cost != 0) bound += cost * (cost > 0 ? columns_[n].lower : columns_[n].upper);
    }
    return bound;
  }

  const solver::LinearModel& model_;
  const PackedColumns& packed_;
  std::vector<Column> columns_;
  std::vector<double> value_step_, price_step_;
  double balance_ = 1;  // of prices against values
  Point now_, next_, anchor_;
};

}  // namespace

Relaxation relax(const exact::Formulation& form, const PackedColumns& packed, const Deadline& deadline) {
  if (form.model.columns.size() > kFewColumns)
    return PrimalDualMethod(form.model, packed, bounded_columns(form, packed)).run(deadline);
  solver::LinearModel loose = form.model;
  for (Column& column : loose.columns) column.is_integer = false;
  solver::MipResult result = solver::solve_mip(loose, {.deadline = deadline});
  return {std::move(result.values), std::max(0.0, result.bound)};
}

}  // namespace troth::plan::automatic
