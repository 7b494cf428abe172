#include "plan/auto/flow/network.hpp"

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

class Network::Builder {
 public:
  explicit Builder(Network& network)
      : network_(network),
        layout_(*network.layout_),
        chain_(layout_.chain),
        periods_(chain_.periods()),
        flow_(network.flow_),
        sharers_(chain_.limits.size()) {}

  bool run() {
    if ((layout_.steps.size() + layout_.places.size()) * periods_ > kMostArcs) return false;
    if (!find_gates() || !stores_are_separate()) return false;
    add_nodes(layout_.places.size() * periods_);
    add_moves();
    for (PlaceId place = 0; place < layout_.places.size(); ++place) {
      add_stock(place);
      add_needs(place);
    }
    long double volume = 0;
    for (const std::int64_t supply : flow_.supply) volume += std::abs(supply);
    return 4 * volume < kUnbounded && !overflows_ && scale_costs();
  }

 private:
  /// Steps that share limits, and leave the same place, pass through a node of their own.
  struct Gate {
    std::vector<LimitUse> limits;
    std::int32_t first_node = kNone;
  };

  static PlaceId source_of(const Step& step) { return step.inputs.empty() ? kNone : step.inputs[0].place; }
  std::int32_t node(PlaceId place, Period period) const {
    return place == kNone ? kOutside : place * periods_ + period;
  }
  std::int64_t grains(Quantity quantity) const { return quantity.millionths() / layout_.grain().millionths(); }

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

  std::int64_t room(const std::vector<LimitUse>& limits, Period period) const {
    long double most = kUnbounded;
    for (const LimitUse& use : limits) {
      const Quantity limit = chain_.limits[use.limit].by_period[period];
      if (limit == kUnlimited || use.weight.is_zero()) continue;
      most = std::min(
          most, static_cast<long double>(limit.millionths()) * grains(Quantity::units(1)) / use.weight.millionths());
    }
    return static_cast<std::int64_t>(most);
  }

  bool find_gates() {
    for (StepId id = 0; id < layout_.steps.size(); ++id) {
      const Step& step = layout_.steps[id];
      if (step.inputs.size() > 1 || (step.inputs.size() == 1 && step.inputs[0].quantity != Quantity::units(1))) {
        return false;
      }
      for (const LimitUse& use : step.limits) sharers_[use.limit].push_back({id, use.weight});
    }
    gate_of_.assign(layout_.steps.size(), kNone);
    std::vector<std::size_t> sizes;
    for (LimitId limit = 0; limit < sharers_.size(); ++limit) {
      if (sharers_[limit].size() < 2) continue;
      const auto [first, weight] = sharers_[limit][0];
      const std::int32_t known = gate_of_[first];
      if (known == kNone) {
        gates_.emplace_back();
        sizes.push_back(sharers_[limit].size());
      }
      const std::int32_t gate = known == kNone ? static_cast<std::int32_t>(gates_.size()) - 1 : known;
      if (sizes[gate] != sharers_[limit].size()) return false;
      for (const auto& [id, own_weight] : sharers_[limit]) {
        if (own_weight != weight || gate_of_[id] != known) return false;
        if (source_of(layout_.steps[id]) != source_of(layout_.steps[first])) return false;
        gate_of_[id] = gate;
      }
      gates_[gate].limits.push_back({limit, weight});
    }
    return true;
  }

  /// A store limit that several places share is no matter where it allows all or nothing.
  bool stores_are_separate() const {
    std::vector<int> users(chain_.limits.size());
    for (const Place& place : layout_.places) {
      for (const LimitUse& use : place.limits) {
        const std::vector<Quantity>& limit = chain_.limits[use.limit].by_period;
        if (++users[use.limit] == 2 &&
            std::any_of(limit.begin() + 1, limit.end(), [](Quantity q) { return q != kUnlimited && !q.is_zero(); })) {
          return false;
        }
      }
    }
    return true;
  }

  void add_moves() {
    for (StepId id = 0; id < layout_.steps.size(); ++id) {
      const Step& step = layout_.steps[id];
      Gate* gate = gate_of_[id] == kNone ? nullptr : &gates_[gate_of_[id]];
      if (gate != nullptr && gate->first_node == kNone) {
        gate->first_node = add_nodes(periods_);
        for (Period period = 1; period <= periods_; ++period) {
          add_arc(node(source_of(step), period), gate->first_node + period - 1, 0, room(gate->limits, period));
        }
      }
      std::vector<LimitUse> own = step.limits;
      std::erase_if(own, [&](const LimitUse& use) { return sharers_[use.limit].size() > 1; });
      const Period lead = step.operation.lead / chain_.calendar().minutes;
      const Money cost = step.operation.unit_cost + step.carrying_cost * lead;
      for (Period period = 1; period + lead <= periods_; ++period) {
        const std::int32_t tail = gate != nullptr ? gate->first_node + period - 1 : node(source_of(step), period);
        network_.moves_.push_back(
            {add_arc(tail, node(step.output, period + lead), cost, room(own, period)), id, period});
      }
    }
  }

  void add_stock(PlaceId id) {
    const Place& place = layout_.places[id];
    for (const Line& line : place.given) add_supply(node(id, std::max(1, line.period)), grains(line.quantity));
    for (Period period = 1; place.may_hold && period <= periods_; ++period) {
      const std::int64_t most = room(place.limits, period);
      if (most > 0)
        add_arc(node(id, period), period < periods_ ? node(id, period + 1) : kOutside, place.holding_cost, most);
    }
  }

  void add_needs(PlaceId place) {
    std::map<std::tuple<Money, bool, Money>, std::vector<std::int32_t>> alike;
    for (const std::int32_t id : layout_.places[place].needs) {
      const Need& need = layout_.problem.needs[id];
      const Order& order = layout_.problem.orders[need.order];
      const Window& window = need.window;
      if (window.first == window.last && !window.may_stay_unmet && delivery_cost(order, window.first) == 0) {
        add_supply(node(place, window.first), -grains(need.quantity));
        network_.deliveries_.push_back({kNone, id, window.first});
      } else if (window.last == periods_ && window.first <= order.due) {
        alike[{order.backlog_cost.value_or(0), window.may_stay_unmet, order.unmet_cost}].push_back(id);
      } else {
        add_own_arcs(place, id, window.last, window.may_stay_unmet);
      }
    }
    for (const auto& [terms, needs] : alike) add_backlog(place, needs);
  }

  /// Returns the need's node.
  std::int32_t add_own_arcs(PlaceId place, std::int32_t id, Period last, bool may_stay_unmet) {
    const Need& need = layout_.problem.needs[id];
    const Order& order = layout_.problem.orders[need.order];
    const std::int32_t at = add_nodes(1);
    add_supply(at, -grains(need.quantity));
    for (Period period = need.window.first; period <= last; ++period) {
      network_.deliveries_.push_back({add_arc(node(place, period), at, delivery_cost(order, period)), id, period});
    }
    if (may_stay_unmet) add_arc(kOutside, at, unmet_cost(chain_, order));
    return at;
  }

  void add_backlog(PlaceId place, const std::vector<std::int32_t>& needs) {
    const auto order_of = [&](std::int32_t id) -> const Order& {
      return layout_.problem.orders[layout_.problem.needs[id].order];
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
    if (layout_.problem.needs[needs[0]].window.may_stay_unmet)
      add_arc(kOutside, base + periods_, rate + terms.unmet_cost);
    for (const std::int32_t id : needs) {
      const Need& need = layout_.problem.needs[id];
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
    network_.backlogs_.push_back(std::move(backlog));
  }

  /// By the least power of ten that makes every cost whole, or the greatest that can't overflow.
  bool scale_costs() {
    const double dearest = costs_.empty() ? 0 : *std::max_element(costs_.begin(), costs_.end());
    const double most = std::min(1e14, static_cast<double>(solver::FlowSolver::largest_cost(
                                           flow_.supply.size(), layout_.traits.has_site_choices)));
    if (dearest > most) return false;
    double& scale = network_.cost_scale_;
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

  Network& network_;
  const Layout& layout_;
  const Chain& chain_;
  Period periods_;
  solver::FlowProblem& flow_;
  std::vector<std::vector<std::pair<StepId, Quantity>>> sharers_;  // by limit: the steps that it counts
  std::vector<Gate> gates_;
  std::vector<std::int32_t> gate_of_;  // by step
  std::vector<Money> costs_;           // by arc
  bool overflows_ = false;
};

std::optional<Network> Network::of(const Layout& layout) {
  Network network(layout);
  if (layout.traits.has_part_periods || layout.traits.has_odd_amounts || !Builder(network).run()) return std::nullopt;
  return network;
}

void Network::deliver(std::int32_t need, Period period, std::int64_t grains, Plan& plan) const {
  const Problem& problem = layout_->problem;
  if (grains == 0) return;
  plan.deliveries.push_back({problem.orders[problem.needs[need].order].id, period,
                             Quantity::from_millionths(grains * layout_->grain().millionths())});
}

/// First come, first served: all matchings cost the same, and the units that stay unmet are the last.
void Network::deliver_backlog(const Backlog& backlog, const std::vector<std::int64_t>& flows, Plan& plan) const {
  std::size_t at = 0;
  std::int64_t in_hand = flows[backlog.arcs[0]];
  for (const Backlog::Claim& claim : backlog.claims) {
    std::int64_t wanted =
        claim.arc != kNone ? flows[claim.arc]
                           : layout_->problem.needs[claim.need].quantity.millionths() / layout_->grain().millionths();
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

Plan Network::plan(const std::vector<std::int64_t>& flows) const {
  Plan plan;
  const std::int64_t grain = layout_->grain().millionths();
  for (const MoveArc& move : moves_) {
    if (flows[move.arc] == 0) continue;
    plan.moves.push_back(layout_->steps[move.step].operation.move(layout_->chain.calendar().end_of(move.period),
                                                                  Quantity::from_millionths(flows[move.arc] * grain)));
  }
  for (const DeliveryArc& delivery : deliveries_) {
    const Quantity whole = layout_->problem.needs[delivery.need].quantity;
    deliver(delivery.need, delivery.period, delivery.arc == kNone ? whole.millionths() / grain : flows[delivery.arc],
            plan);
  }
  for (const Backlog& backlog : backlogs_) deliver_backlog(backlog, flows, plan);
  return plan;
}

}  // namespace troth::plan::automatic
