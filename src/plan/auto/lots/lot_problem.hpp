// Lot sizing as a problem of its own: items that each come one way, with set-ups, and may share one lane's containers.
#pragma once

#include "plan/auto/shape.hpp"

namespace troth::plan::automatic {

/// By item and period, 1..T: whether there is a lot. A lot's period is that in which it sets out for the place of need.
using Setups = std::vector<std::vector<std::uint8_t>>;

struct LotItem {
  const Arc* make = nullptr;
  const Arc* ship = nullptr;  // null where it is made in place
  Period first = 1;           // no lot can be sooner
  Money setup_cost = 0;
  Money holding_cost = 0;
  double size = 0;  // 0 where it takes no container
  /// Sums over the periods before t, for t up to T + 1: of the demand that stock does not meet, and of that times its
  /// period.
  std::vector<double> demand, moment;

  double lot(Period from, Period until) const { return demand[until] - demand[from]; }
  /// The holding cost of one lot that covers the periods from..until-1.
  Money holding(Period from, Period until) const {
    return holding_cost * (moment[until] - moment[from] - from * lot(from, until));
  }
};

struct LotProblem {
  /// Empty where the problem has another shape.
  static std::optional<LotProblem> of(const Scope& scope, const Shape& shape);

  const Scope* scope = nullptr;
  Period periods = 0;
  std::vector<LotItem> items;
  double container_size = 1;
  Money container_cost = 0;
  Money sunk_cost = 0;  // what every plan pays
  /// False where the tables allow more, such as backlog or stock at the plant. Plans are still good; bounds are not.
  bool is_exact = true;

  /// Each item's best lots on its own, by Wagner and Whitin's recursion.
  Setups separate_lots() const;
  /// The cost of set-ups and holding.
  Money cost_of(const Setups& setups) const;
  /// What the goods would pay in full containers.
  Money least_freight() const;
  /// `carried` is by period: the volume that should go a period sooner, in the lots of items that have one in both.
  Plan plan(const Setups& setups, const std::vector<double>& carried) const;
};

}  // namespace troth::plan::automatic
