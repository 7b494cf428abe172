#include "solver/lp.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSolve.hpp>
#include <CoinError.hpp>
#include <cmath>

#include "solver/clp.hpp"
#include "solver/range.hpp"

namespace troth::solver {
namespace {

/// Clp's options to keep its arrays and factorisation at the end, and to start from them.
constexpr int kKeepWork = 1 | 2 | 4;

double to_coin(double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); }

template <class Part>
std::vector<double> each(const std::vector<Part>& parts, double Part::*member) {
  std::vector<double> values;
  values.reserve(parts.size());
  for (const Part& part : parts) values.push_back(to_coin(part.*member));
  return values;
}

/// Work, as `Deadline` counts it, for each row, column and entry.
constexpr std::size_t kWorkOfAPivot = 2;
constexpr std::size_t kWorkOfAStart = 60;

std::size_t size_of(const ClpSimplex& simplex) {
  return 1000 + simplex.numberRows() + simplex.numberColumns() + simplex.getNumElements();
}

/// Clp aborts the process at 1e25, and its presolve may add costs up.
constexpr double kLargestSafeCost = 1e20;

/// False too where a cost is not a number.
bool has_costs_within(const ClpSimplex& simplex, double most) {
  const std::span<const double> costs(simplex.getObjCoefficients(), simplex.numberColumns());
  return std::ranges::all_of(costs, [&](double cost) { return std::abs(cost) <= most; });
}

class DeadlineWatch : public ClpEventHandler {
 public:
  explicit DeadlineWatch(const Deadline* const* deadline) : deadline_(deadline) {}
  ClpEventHandler* clone() const override { return new DeadlineWatch(*this); }
  int event(Event event) override {
    if (event != endOfIteration || *deadline_ == nullptr) return -1;
    (*deadline_)->spend(kWorkOfAPivot * size_of(*model_));
    return (*deadline_)->passed() ? 0 : -1;
  }

 private:
  const Deadline* const* deadline_;
};

/// Clp prints some messages whatever its log level.
class SilentMessages : public CoinMessageHandler {
 public:
  SilentMessages() { setLogLevel(0); }
  CoinMessageHandler* clone() const override { return new SilentMessages(*this); }
  int print() override { return 0; }
};

}  // namespace

void load(ClpSimplex& simplex, const LinearModel& model) {
  const PackedColumns packed(model);
  simplex.loadProblem(static_cast<int>(model.columns.size()), static_cast<int>(model.rows.size()), packed.starts.data(),
                      packed.rows.data(), packed.values.data(), each(model.columns, &Column::lower).data(),
                      each(model.columns, &Column::upper).data(), each(model.columns, &Column::cost).data(),
                      each(model.rows, &Row::lower).data(), each(model.rows, &Row::upper).data());
}

void solve_from_cold(ClpSimplex& simplex) {
  ClpSolve options;
  options.setSolveType(ClpSolve::useDual);
  options.setSpecialOption(2, 1);
  simplex.initialSolve(options);
}

struct Lp::State {
  /// Hands over the new rows with their entries in old columns, then the new columns with all of theirs.
  void flush() {
    const int old_rows = simplex.numberRows();
    if (!new_rows.empty()) {
      LinearModel turned{.columns = std::vector<Column>(new_rows.size())};
      for (const Entry& entry : in_old_columns) turned.add(entry.column, entry.row - old_rows, entry.value);
      const PackedColumns packed(turned);
      simplex.addRows(static_cast<int>(new_rows.size()), each(new_rows, &Row::lower).data(),
                      each(new_rows, &Row::upper).data(), packed.starts.data(), packed.rows.data(),
                      packed.values.data());
    }
    if (!fresh.columns.empty()) {
      const PackedColumns packed(fresh);
      simplex.addColumns(static_cast<int>(fresh.columns.size()), each(fresh.columns, &Column::lower).data(),
                         each(fresh.columns, &Column::upper).data(), each(fresh.columns, &Column::cost).data(),
                         packed.starts.data(), packed.rows.data(), packed.values.data());
    }
    new_rows.clear();
    in_old_columns.clear();
    fresh = {};
  }

  Column* fresh_column(int column) {
    return column < simplex.numberColumns() ? nullptr : &fresh.columns[column - simplex.numberColumns()];
  }

  SilentMessages silence;
  ClpSimplex simplex;
  const Deadline* deadline = nullptr;
  std::vector<Row> new_rows;
  std::vector<Entry> in_old_columns;
  LinearModel fresh;  // the new columns, counted from 0

  double constant = 0;
  bool has_basis = false;
  bool prefers_primal = false;
};

Lp::Lp(const LinearModel& model) : state_(std::make_unique<State>()) {
  state_->simplex.passInMessageHandler(&state_->silence);
  load(state_->simplex, model);
  const DeadlineWatch watch(&state_->deadline);
  state_->simplex.passInEventHandler(&watch);
  state_->constant = model.constant;
}

Lp::~Lp() = default;
Lp::Lp(Lp&& other) noexcept = default;
Lp& Lp::operator=(Lp&& other) noexcept = default;

int Lp::columns() const { return state_->simplex.numberColumns() + static_cast<int>(state_->fresh.columns.size()); }
int Lp::rows() const { return state_->simplex.numberRows() + static_cast<int>(state_->new_rows.size()); }

int Lp::add_column(Column column, std::span<const Term> terms) {
  state_->fresh.add_column(column, terms);

  state_->prefers_primal = true;
  return columns() - 1;
}

int Lp::add_row(Row row, std::span<const Term> terms) {
  const int index = rows();
  const int old_columns = state_->simplex.numberColumns();
  state_->new_rows.push_back(row);
  for (const Term& term : terms) {
    if (term.index < old_columns) {
      state_->in_old_columns.push_back({index, term.index, term.value});
    } else {
      state_->fresh.add(index, term.index - old_columns, term.value);
    }
  }
  return index;
}

void Lp::remove_columns(std::span<const int> columns) {
  state_->flush();
  state_->simplex.deleteColumns(static_cast<int>(columns.size()), columns.data());
}

void Lp::set_cost(int column, double cost) {
  state_->prefers_primal = true;
  if (Column* fresh = state_->fresh_column(column)) {
    fresh->cost = cost;
  } else {
    state_->simplex.setObjectiveCoefficient(column, cost);
  }
}

void Lp::set_bounds(int column, double lower, double upper) {
  if (Column* fresh = state_->fresh_column(column)) {
    fresh->lower = lower;
    fresh->upper = upper;
  } else {
    state_->simplex.setColumnBounds(column, to_coin(lower), to_coin(upper));
  }
}

void Lp::set_row_bounds(int row, double lower, double upper) {
  if (row < state_->simplex.numberRows()) {
    state_->simplex.setRowBounds(row, to_coin(lower), to_coin(upper));
  } else {
    state_->new_rows[row - state_->simplex.numberRows()] = {lower, upper};
  }
}

LpStatus Lp::solve(const Deadline& deadline, Algorithm algorithm) {
  if (deadline.passed()) return LpStatus::stopped;
  ClpSimplex& simplex = state_->simplex;
  int status = 4;
  try {
    state_->flush();
    if (!has_costs_within(simplex, kLargestSafeCost)) return LpStatus::failed;
    state_->deadline = &deadline;
    deadline.spend(kWorkOfAStart * size_of(simplex));
    if (algorithm == Algorithm::automatic && !state_->has_basis && simplex.getNumElements() > 0) {
      solve_from_cold(simplex);
    } else if (algorithm == Algorithm::primal || (algorithm == Algorithm::automatic && state_->prefers_primal)) {
      simplex.primal();
    } else if (algorithm == Algorithm::diving) {
      simplex.dual(0, kKeepWork);
    } else {
      simplex.dual();
    }
    // Optimal when scaled may be a little off when not.
    if (algorithm != Algorithm::diving && simplex.status() == 0 && simplex.secondaryStatus() >= 2 &&
        simplex.secondaryStatus() <= 4)
      simplex.cleanup(3);
    status = simplex.status();
  } catch (const CoinError&) {
    simplex.allSlackBasis(true);
  }
  state_->deadline = nullptr;
  state_->has_basis = true;
  state_->prefers_primal = false;
  if (status == 0) return LpStatus::optimal;
  if (deadline.passed()) return LpStatus::stopped;
  // Clp takes a row for impossible once keeping it costs more than its own price on breaking it.
  if (status == 1) return has_costs_within(simplex, kLargestCostInRange) ? LpStatus::infeasible : LpStatus::failed;
  return status == 2 ? LpStatus::unbounded : LpStatus::failed;
}

double Lp::objective() const { return state_->simplex.objectiveValue() + state_->constant; }
std::int64_t Lp::iterations() const { return state_->simplex.numberIterations(); }

std::span<const double> Lp::values() const {
  return {state_->simplex.getColSolution(), static_cast<std::size_t>(state_->simplex.numberColumns())};
}

std::span<const double> Lp::duals() const {
  return {state_->simplex.getRowPrice(), static_cast<std::size_t>(state_->simplex.numberRows())};
}

bool Lp::is_basic(int column) const {
  const ClpSimplex& simplex = state_->simplex;
  return column < simplex.numberColumns() && simplex.statusExists() &&
         simplex.getColumnStatus(column) == ClpSimplex::basic;
}

}  // namespace troth::solver
