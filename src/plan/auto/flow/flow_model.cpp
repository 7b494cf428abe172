#include "plan/auto/flow/flow_model.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace troth::plan::automatic {
namespace {

constexpr std::int64_t kUnbounded = solver::FlowProblem::kUnbounded;
constexpr std::int32_t kOutside = 0;
/// About 2 GB with the solver's own arrays.
constexpr std::size_t kMostArcs = 20'000'000;

}  // namespace

class FlowModel::FlowBuilder {
 public:
  FlowBuilder(FlowModel& model, const Shape& shape)
      : model_(model),
        shape_(shape),
        scope_(*model.scope_),
        chain_(scope_.chain),
        periods_(chain_.periods()),
        flow_(model.flow_),
        sharers_(chain_.limits.size()) {}

  bool run() {
    if ((scope_.arcs.size() + scope_.network.places().size()) * periods_ > kMostArcs) return false;
    if (!find_gates() || !stores_are_separate()) return false;
    add_nodes(scope_.network.places().size() * periods_);
    add_moves();
    for (const Place& place : scope_.network.places()) {
      add_stock(place);
      add_needs(place);
    }
    long double volume = 0;
    for (const std::int64_t supply : flow_.supply) volume += std::abs(supply);
    return 4 * volume < kUnbounded && !overflows_ && scale_costs();
  }

 private:
  /// Arcs that share limits, and leave the same place, pass through a node of their own.
  struct Gate {
    std::vector<network::Use> limits;
    std::int32_t first_node = kNone;
  };

  static const Place* source_of(const Arc& arc) { return arc.inputs.empty() ? nullptr : arc.inputs[0].place; }
  std::int32_t node(const Place& place, Period period) const { return place.index * periods_ + period; }
  std::int32_t origin(const Arc& arc, Period period) const {
    return arc.inputs.empty() ? kOutside : node(*source_of(arc), period);
  }
  std::int64_t grains(Quantity quantity) const { return quantity.millionths() / scope_.network.grain(); }

  std::int32_t add_nodes(std::size_t count) {
    flow_.supply.resize(flow_.supply.size() + count);
    return static_cast<std::int32_t>(flow_.supply.size() - count);
  }

  std::int32_t add_arc(std::int32_t tail, std::int32_t head, Money cost, std::int64_t capacity = kUnbounded) {
    flow_.arcs.push_back({tail, head, 0, capacity});
    costs_.push_back(cost);
    return static_cast<std::int32_t>(costs_.size()) - 1;
  }

  void add_supply(std::int32_t at, std::int64_t amount) {
    overflows_ |= __builtin_add_overflow(flow_.supply[at], amount, &flow_.supply[at]);
  }

  std::int64_t room(const std::vector<network::Use>& limits, Period period) const {
    std::int64_t most = kUnbounded;
    for (const network::Use& use : limits) {
      if (!use.capacity->is_limited_in(period)) continue;
      const network::Load allowed = scope_.network.allowed_by(*use.capacity, period, chain_.calendar().end_of(period));
      most = std::min(most, network::fitting(allowed, use.weight) / scope_.network.grain());
    }
    return most;
  }

  bool find_gates() {
    for (const Arc* arc : scope_.arcs) {
      if (arc->inputs.size() > 1 || (arc->inputs.size() == 1 && !arc->inputs[0].per_unit.is_one())) return false;
      for (const network::Use& use : arc->uses) sharers_[use.capacity->id].emplace_back(arc, use.weight);
    }
    gate_of_.assign(scope_.arc_indices(), kNone);
    std::vector<std::size_t> sizes;
    for (LimitId limit = 0; limit < sharers_.size(); ++limit) {
      if (sharers_[limit].size() < 2) continue;
      const auto [first, weight] = sharers_[limit][0];
      const std::int32_t known = gate_of_[first->index];
      if (known == kNone) {
        gates_.emplace_back();
        sizes.push_back(sharers_[limit].size());
      }
      const std::int32_t gate = known == kNone ? static_cast<std::int32_t>(gates_.size()) - 1 : known;
      if (sizes[gate] != sharers_[limit].size()) return false;
      for (const auto& [arc, own_weight] : sharers_[limit]) {
        if (own_weight != weight || gate_of_[arc->index] != known || source_of(*arc) != source_of(*first)) return false;
        gate_of_[arc->index] = gate;
      }
      gates_[gate].limits.push_back({&scope_.network.capacity(limit), weight});
    }
    return true;
  }

  /// A flow can't share a store limit among places, unless the limit is zero or absent in every period.
  bool stores_are_separate() const {
    std::vector<int> users(chain_.limits.size());
    for (const Place* place : scope_.places) {
      for (const network::Use& use : place->stores) {
        const std::vector<Quantity>& limit = chain_.limits[use.capacity->id].by_period;
        if (++users[use.capacity->id] == 2 &&
            std::any_of(limit.begin() + 1, limit.end(), [](Quantity q) { return q != kUnlimited && !q.is_zero(); })) {
          return false;
        }
      }
    }
    return true;
  }

  void add_moves() {
    const Calendar& calendar = chain_.calendar();
    for (const Arc* arc : scope_.arcs) {
      Gate* gate = gate_of_[arc->index] == kNone ? nullptr : &gates_[gate_of_[arc->index]];
      if (gate != nullptr && gate->first_node == kNone) {
        gate->first_node = add_nodes(periods_);
        for (Period period = 1; period <= periods_; ++period) {
          add_arc(origin(*arc, period), gate->first_node + period - 1, 0, room(gate->limits, period));
        }
      }
      std::vector<network::Use> own = arc->uses;
      std::erase_if(own, [&](const network::Use& use) { return sharers_[use.capacity->id].size() > 1; });
      const StartRange range = scope_.range(*arc);
      for (Period period = calendar.period_of(range.earliest); calendar.end_of(period) <= range.latest; ++period) {
        const Minute start = calendar.end_of(period);
        const std::int32_t tail = gate != nullptr ? gate->first_node + period - 1 : origin(*arc, period);
        const std::int32_t head = node(*arc->to, calendar.period_of(scope_.network.finish(*arc, start)));
        model_.moves_.push_back(
            {add_arc(tail, head, scope_.network.unit_cost(*arc, start), room(own, period)), arc, period});
      }
    }
  }

  void add_stock(const Place& place) {
    for (const network::Arrival& given : scope_.at(place).given) {
      add_supply(node(place, std::max(1, chain_.calendar().period_of(given.minute))),
                 given.amount / scope_.network.grain());
    }
    for (Period period = 1; !place.is_customer && period <= periods_; ++period) {
      const std::int64_t most = room(place.stores, period);
      if (most > 0)
        add_arc(node(place, period), period < periods_ ? node(place, period + 1) : kOutside, place.holding, most);
    }
  }

  void add_needs(const Place& place) {
    std::map<std::tuple<Money, bool, Money>, std::vector<std::int32_t>> alike;
    for (const std::int32_t id : scope_.at(place).needs) {
      const Need& need = scope_.problem.needs[id];
      const Order& order = scope_.problem.orders[need.order];
      const Window& window = need.window;
      if (window.first == window.last && !window.may_stay_unmet && delivery_cost(order, window.first) == 0) {
        add_supply(node(place, window.first), -grains(need.quantity));
        model_.deliveries_.push_back({kNone, id, window.first});
      } else if (window.last == periods_ && window.first <= order.due) {
        alike[{order.backlog_cost.value_or(0), window.may_stay_unmet, order.unmet_cost}].push_back(id);
      } else {
        add_own_arcs(place, id, window.last, window.may_stay_unmet);
      }
    }
    for (const auto& [terms, needs] : alike) add_backlog(place, needs);
  }

  /// Returns the need's node.
  std::int32_t add_own_arcs(const Place& place, std::int32_t id, Period last, bool may_stay_unmet) {
    const Need& need = scope_.problem.needs[id];
    const Order& order = scope_.problem.orders[need.order];
    const std::int32_t at = add_nodes(1);
    add_supply(at, -grains(need.quantity));
    for (Period period = need.window.first; period <= last; ++period) {
      model_.deliveries_.push_back({add_arc(node(place, period), at, delivery_cost(order, period)), id, period});
    }
    if (may_stay_unmet) add_arc(kOutside, at, unmet_cost(chain_, order));
    return at;
  }

  void add_backlog(const Place& place, const std::vector<std::int32_t>& needs) {
    const auto order_of = [&](std::int32_t id) -> const Order& {
      return scope_.problem.orders[scope_.problem.needs[id].order];
    };
    Backlog backlog{.first = periods_};
    for (const std::int32_t id : needs) backlog.first = std::min(backlog.first, order_of(id).due);
    const Order& terms = order_of(needs[0]);
    const Money rate = terms.backlog_cost.value_or(0);
    const std::int32_t base = add_nodes(periods_ - backlog.first + 1) - backlog.first;
    for (Period period = backlog.first; period <= periods_; ++period) {
      backlog.arcs.push_back(add_arc(node(place, period), base + period, 0));
      if (period > backlog.first) add_arc(base + period, base + period - 1, rate);
    }
    if (scope_.problem.needs[needs[0]].window.may_stay_unmet)
      add_arc(kOutside, base + periods_, rate + terms.unmet_cost);
    for (const std::int32_t id : needs) {
      const Need& need = scope_.problem.needs[id];
      const Order& order = order_of(id);
      if (need.window.first == order.due && order.late_cost == 0) {
        add_supply(base + order.due, -grains(need.quantity));
        backlog.claims.push_back({id, order.due});
      } else {
        const std::int32_t at = add_own_arcs(place, id, order.due, false);
        backlog.claims.push_back({id, order.due, add_arc(base + order.due, at, order.late_cost)});
      }
    }
    std::stable_sort(backlog.claims.begin(), backlog.claims.end(), [](auto& a, auto& b) { return a.from < b.from; });
    model_.backlogs_.push_back(std::move(backlog));
  }

  /// By the least power of ten that makes every cost whole, or the greatest that can't overflow.
  bool scale_costs() {
    const double dearest = costs_.empty() ? 0 : *std::max_element(costs_.begin(), costs_.end());
    const double most = std::min(
        1e14, static_cast<double>(solver::FlowSolver::largest_cost(flow_.supply.size(), shape_.has_site_choices)));
    if (dearest > most) return false;
    double& scale = model_.cost_scale_;
    const auto is_whole = [](double value) { return std::abs(value - std::round(value)) <= 1e-14 * value; };
    for (const Money cost : costs_) {
      while (!is_whole(cost * scale) && dearest * scale * 10 <= most) scale *= 10;
    }
    for (std::size_t arc = 0; arc < costs_.size(); ++arc) {
      const double cost = costs_[arc] * scale;
      flow_.arcs[arc].cost = static_cast<std::int64_t>(is_whole(cost) ? std::round(cost) : cost);
    }
    return true;
  }

  FlowModel& model_;
  const Shape& shape_;
  const Scope& scope_;
  const Chain& chain_;
  Period periods_;
  solver::FlowProblem& flow_;
  std::vector<std::vector<std::pair<const Arc*, Amount>>> sharers_;  // by limit: the arcs that it counts
  std::vector<Gate> gates_;
  std::vector<std::int32_t> gate_of_;  // by the index of an operation's arc
  std::vector<Money> costs_;           // by arc of the flow
  bool overflows_ = false;
};

std::optional<FlowModel> FlowModel::of(const Scope& scope, const Shape& shape) {
  FlowModel model(scope);
  if (!shape.is_by_period || !FlowBuilder(model, shape).run()) return std::nullopt;
  return model;
}

void FlowModel::deliver(std::int32_t need, Period period, std::int64_t grains, Plan& plan) const {
  const Problem& problem = scope_->problem;
  if (grains == 0) return;
  plan.deliveries.push_back({problem.orders[problem.needs[need].order].id, period,
                             Quantity::from_millionths(grains * scope_->network.grain())});
}

/// First come, first served: all matchings cost the same, and the units that stay unmet are the last.
void FlowModel::deliver_backlog(const Backlog& backlog, const std::vector<std::int64_t>& flows, Plan& plan) const {
  std::size_t at = 0;
  std::int64_t in_hand = flows[backlog.arcs[0]];
  for (const Backlog::Claim& claim : backlog.claims) {
    std::int64_t wanted = claim.arc != kNone
                              ? flows[claim.arc]
                              : scope_->problem.needs[claim.need].quantity.millionths() / scope_->network.grain();
    while (wanted > 0) {
      const std::int64_t taken = std::min(wanted, in_hand);
      deliver(claim.need, backlog.first + static_cast<Period>(at), taken, plan);
      wanted -= taken;
      in_hand -= taken;
      if (wanted == 0) break;
      if (++at == backlog.arcs.size()) return;
      in_hand = flows[backlog.arcs[at]];
    }
  }
}

Plan FlowModel::plan(const std::vector<std::int64_t>& flows) const {
  Plan plan;
  const std::int64_t grain = scope_->network.grain();
  for (const MoveArc& move : moves_) {
    if (flows[move.arc] == 0) continue;
    plan.moves.push_back(move.runs->operation.move(scope_->chain.calendar().end_of(move.period),
                                                   Quantity::from_millionths(flows[move.arc] * grain)));
  }
  for (const DeliveryArc& delivery : deliveries_) {
    const Quantity whole = scope_->problem.needs[delivery.need].quantity;
    deliver(delivery.need, delivery.period, delivery.arc == kNone ? whole.millionths() / grain : flows[delivery.arc],
            plan);
  }
  for (const Backlog& backlog : backlogs_) deliver_backlog(backlog, flows, plan);
  return plan;
}

}  // namespace troth::plan::automatic
