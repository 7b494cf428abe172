// A problem as a flow network over time, for problems that are one once set-ups, containers and sites are left out.
#pragma once

#include "plan/auto/shape.hpp"
#include "solver/flow.hpp"

namespace troth::plan::automatic {

/// A node for each place and period. Flow is counted in grains, and costs are rounded down to integers, so that the
/// least cost of a flow never overstates that of a plan.
class FlowModel {
 public:
  struct MoveArc {
    std::int32_t arc = 0;
    const Arc* runs = nullptr;
    Period period = 0;
  };

  /// Empty where it is no flow: a lead time is not a whole number of periods, making takes anything but one unit of
  /// one component, or a limit is shared by goods that start from different places.
  static std::optional<FlowModel> of(const Scope& scope, const Shape& shape);

  const solver::FlowProblem& flow() const { return flow_; }
  const std::vector<MoveArc>& moves() const { return moves_; }
  Money money(double flow_cost) const { return flow_cost * units_of(scope_->network.grain()) / cost_scale_; }
  Plan plan(const std::vector<std::int64_t>& flows) const;

 private:
  class FlowBuilder;
  struct DeliveryArc {
    std::int32_t arc = 0;
    std::int32_t need = 0;
    Period period = 0;
  };
  /// Late needs of one place that pay the same for each period share a chain of nodes that runs back in time, which
  /// takes one arc a need rather than one for each of its late periods.
  struct Backlog {
    struct Claim {
      std::int32_t need = 0;
      Period from = 0;           // its first period on the chain
      std::int32_t arc = kNone;  // kNone where the whole need lies on the chain
    };
    std::vector<Claim> claims;  // by `from`
    Period first = 0;
    std::vector<std::int32_t> arcs;  // from stock into the chain, for each period from `first`
  };

  explicit FlowModel(const Scope& scope) : scope_(&scope) {}
  void deliver_backlog(const Backlog& backlog, const std::vector<std::int64_t>& flows, Plan& plan) const;
  void deliver(std::int32_t need, Period period, std::int64_t grains, Plan& plan) const;

  const Scope* scope_;
  solver::FlowProblem flow_;
  std::vector<MoveArc> moves_;
  std::vector<DeliveryArc> deliveries_;  // an arc of kNone stands for the whole need
  std::vector<Backlog> backlogs_;
  double cost_scale_ = 1;
};

}  // namespace troth::plan::automatic
