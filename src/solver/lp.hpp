// A linear programme that is changed and solved again, each time from the last basis. Runs Clp in this process.
#pragma once

#include <cstdint>
#include <memory>

#include "solver/linear_model.hpp"

namespace troth::solver {

enum class LpStatus : std::uint8_t { optimal, infeasible, unbounded, stopped, failed };

/// Use one from one thread at a time. Whether a column is integer is ignored.
class Lp {
 public:
  /// `automatic` presolves a first solve, then takes the primal simplex after new columns or costs, else the dual.
  /// `diving` is the dual simplex with its work kept for the next solve; only bounds may change after it.
  enum class Algorithm : std::uint8_t { automatic, primal, dual, diving };

  explicit Lp(const LinearModel& model = {});
  ~Lp();
  Lp(Lp&& other) noexcept;
  Lp& operator=(Lp&& other) noexcept;

  int columns() const;
  int rows() const;
  /// Additions are gathered and handed to the solver together, so adding one at a time is cheap.
  int add_column(Column column, std::span<const Term> terms = {});
  int add_row(Row row, std::span<const Term> terms = {});
  /// Later columns move down to close the gaps.
  void remove_columns(std::span<const int> columns);
  void set_cost(int column, double cost);
  void set_bounds(int column, double lower, double upper);
  void set_row_bounds(int row, double lower, double upper);

  LpStatus solve(const Deadline& deadline = Deadline(), Algorithm algorithm = Algorithm::automatic);

  /// These describe the last solve; a span lasts until the next change.
  double objective() const;
  std::int64_t iterations() const;
  std::span<const double> values() const;

  /// A column's reduced cost is its cost less the sum of dual x coefficient; a full upper limit has a dual <= 0.
  std::span<const double> duals() const;

  bool is_basic(int column) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace troth::solver
