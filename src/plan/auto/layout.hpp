// The part of a chain that a problem can use, without time: where each item may be, and the steps between.
#pragma once

#include "model/problem.hpp"

namespace troth::plan::automatic {

using PlaceId = std::int32_t;
using StepId = std::int32_t;

/// One item at one site.
struct Place {
  SiteId site = 0;
  ItemId item = 0;
  Money holding_cost = 0;
  bool may_hold = true;
  std::vector<Line> given;  // opening stock, in period 0, and receipts; by period, each period once
  std::vector<LimitUse> limits;
  std::vector<std::int32_t> needs;
  std::vector<StepId> steps_in;
};

struct Input {
  PlaceId place = 0;
  Quantity quantity;
};

struct Step {
  Operation operation;
  PlaceId output = 0;
  std::vector<Input> inputs;
  std::vector<LimitUse> limits;
  Money carrying_cost = 0;
};

/// What makes a problem more than a flow of goods.
struct Traits {
  bool has_setups = false;
  bool has_containers = false;
  bool has_site_choices = false;    // a fixed cost, or a cap on open sites
  bool has_all_or_nothing = false;  // an order with `partial = no` and a choice of period
  bool has_part_periods = false;    // a lead time that is not a whole number of periods
  bool has_odd_amounts = false;     // units are whole, but stock or a bill of materials is not

  bool has_charges() const { return has_setups || has_containers || has_site_choices; }
};

/// It leaves out only what no plan gains by: steps that nothing can feed, and places that neither serve a need nor can
/// take stock that is already there.
struct Layout {
  explicit Layout(const Problem& of);

  const Problem& problem;
  const Chain& chain;
  std::vector<Place> places;
  std::vector<Step> steps;
  std::vector<PlaceId> place_of_need;
  Traits traits;

  /// The site has a fixed cost, or counts towards a cap on open sites.
  bool is_choice(SiteId site) const;
  /// The sites that are a choice and that the operation opens.
  std::vector<SiteId> choices_opened(const Operation& operation) const;
  /// The least amount that a plan may move.
  Quantity grain() const { return chain.settings.whole ? Quantity::units(1) : Quantity::from_millionths(1); }
};

}  // namespace troth::plan::automatic
