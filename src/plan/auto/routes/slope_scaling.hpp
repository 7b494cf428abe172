// Slope scaling: fixed charges spread over the units that last paid them, so that an LP can see them.
#pragma once

#include "plan/auto/routes/timetable.hpp"

namespace troth::plan::automatic {

class SlopeScaling {
 public:
  /// At first they never exceed a plan's true charges, so that the LP gives a bound.
  explicit SlopeScaling(const Timetable& table);

  const std::vector<Money>& by_cell() const { return tolls_; }
  /// What was not used keeps its toll.
  void spread_over(const std::vector<double>& loads);
  /// Where a kind has more sites than may open, puts the toll on a third of the excess, least used first.
  /// False where no kind has.
  bool close_sites(const std::vector<double>& loads, Money toll);
  /// Prices the sites that are closed out of a route search.
  void forbid_closed_sites(std::vector<Money>& prices) const;

 private:
  double total(const std::vector<double>& loads, std::int32_t gauge) const;
  void set_everywhere(std::vector<Money>& prices, std::int32_t gauge, Money toll) const;

  const Timetable& table_;
  const Chain& chain_;
  std::vector<Money> tolls_;
  std::vector<bool> is_closed_;  // by gauge
  bool is_first_ = true;
};

}  // namespace troth::plan::automatic
