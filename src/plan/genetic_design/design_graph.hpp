// Lim, Jung, Kim and Park's network for one period: stages that goods pass, and the ways into each.
#pragma once

#include "model/problem.hpp"
#include "network/rules.hpp"

namespace troth::plan::genetic_design {

using StageId = std::int32_t;
using WayId = std::int32_t;
/// Where whatever takes no input comes from.
inline constexpr StageId kSource = 0;

struct StageInput {
  StageId stage = 0;
  std::int64_t per_unit = Quantity::kScale;  // in millionths
};

struct Way {
  /// `dispatch` stands for all that a site sends of an item, and bears the limits on that.
  enum Kind : std::uint8_t { move, dispatch, stock, deliver, unmet };
  Kind kind = move;
  bool is_fault = false;  // leaves unmet what must be met
  StageId to = 0;
  StageId from = kNone;  // set where a unit takes just one unit from there
  SiteId site = kNone;   // which must be open
  Money cost = 0;        // for a unit
  std::int64_t price = 0;
  std::int64_t most = kUnlimited.millionths();  // in grains
  std::vector<StageInput> inputs;
  std::vector<network::LimitUse> limits;
  Move move_made;
};

struct Stage {
  std::vector<WayId> in;   // cheapest first, counting the way there
  std::vector<WayId> out;  // those whose `from` is this stage
  Money least_cost = 0;
  std::int64_t most_wanted = 0;  // in grains
};

struct DesignGraph {
  /// Throws Misfit.
  explicit DesignGraph(const Problem& asked);

  /// A chromosome has a bit for each site, then a quantity for each move and each order.
  std::size_t genes() const { return chain.sites.size() + carriers.size(); }
  Plan plan_of(const std::vector<std::int64_t>& genes) const;

  const Problem& problem;
  const Chain& chain;
  std::int64_t grain;
  std::vector<Stage> stages;
  std::vector<Way> ways;
  std::vector<WayId> carriers;  // the ways that have a gene
  std::vector<StageId> orders;  // by need
  std::vector<int> kind_of;     // by site: an index into `most_open`
  std::vector<int> most_open;
  std::vector<bool> is_choice;  // by site: opening it costs something, or counts towards a cap
  Money base_cost = 0;          // of holding all the stock that there is
  std::int64_t toll = 0;        // a large saving for one step, as a price
  Money penalty = 0;            // for a unit of a fault
};

}  // namespace troth::plan::genetic_design
