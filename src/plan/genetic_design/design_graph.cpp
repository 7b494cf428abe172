#include "plan/genetic_design/design_graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "network/rules.hpp"
#include "plan/published/fit.hpp"

namespace troth::plan::genetic_design {
namespace {

/// Far more than any chain of tiers and components; it bounds the recursion here and in the repair.
constexpr int kDeepest = 200;

void check_shape(const Problem& problem) {
  const Chain& chain = *problem.chain;
  if (chain.periods() != 1) throw Misfit(fmt::format("there are {} periods, not one", chain.periods()));
  require_no_setups(chain);
  require_no_containers(chain);
  require_nothing_started(problem);
  for (const Need& need : problem.needs) {
    const Order& order = problem.orders[need.order];
    if (!order.partial && need.window.may_stay_unmet) {
      throw Misfit(fmt::format("order {} has partial = no and may stay unmet", order.id));
    }
  }
}

/// Works back from the orders.
class DesignGraphBuilder {
 public:
  explicit DesignGraphBuilder(DesignGraph& graph) : graph_(graph), chain_(graph.chain) {
    for (const Stock& row : chain_.stock) stock_[pair_key(row.site, row.item)] += row.on_hand;
    for (const Receipt& row : chain_.receipts) stock_[pair_key(row.site, row.item)] += row.quantity;
    for (const Stock& row : chain_.stock) {
      graph_.base_cost += row.holding_cost * stock_[pair_key(row.site, row.item)].value();
    }
    graph_.stages.emplace_back();
  }

  void add_order(const Need& need) {
    const Order& order = graph_.problem.orders[need.order];
    const bool may = need.window.may_stay_unmet;
    const StageId stage =
        add_stage({{.kind = Way::deliver, .inputs = {{stock_stage(order.site, order.item, 0)}}},
                   {.kind = Way::unmet, .is_fault = !may, .cost = may ? unmet_cost(chain_, order) : 0}});
    graph_.stages[stage].most_wanted = need.quantity.millionths() / graph_.grain;
    graph_.orders.push_back(stage);
  }

 private:
  /// A stage comes after all that it draws on.
  StageId add_stage(std::vector<Way> ways) {
    const auto id = static_cast<StageId>(graph_.stages.size());
    std::vector<std::pair<Money, WayId>> by_cost;
    for (Way& way : ways) {
      const auto number = static_cast<WayId>(graph_.ways.size());
      Money cost = way.cost;
      for (const StageInput& input : way.inputs) {
        cost += graph_.stages[input.stage].least_cost * input.per_unit / Quantity::kScale;
      }
      way.to = id;
      if (way.inputs.empty()) way.from = kSource;
      if (way.inputs.size() == 1 && way.inputs[0].per_unit == Quantity::kScale) way.from = way.inputs[0].stage;
      if (way.from != kNone) graph_.stages[way.from].out.push_back(number);
      if (way.kind == Way::move || way.kind == Way::deliver) graph_.carriers.push_back(number);
      by_cost.emplace_back(cost, number);
      graph_.ways.push_back(std::move(way));
    }
    std::sort(by_cost.begin(), by_cost.end());
    Stage& stage = graph_.stages.emplace_back();
    for (const auto& [cost, way] : by_cost) stage.in.push_back(way);
    stage.least_cost = by_cost.empty() ? 0 : by_cost.front().first;
    return id;
  }

  std::vector<network::LimitUse> limits_on(const Operation& operation, bool on_lane) const {
    std::vector<network::LimitUse> uses = network::limits_on(chain_, operation);
    std::erase_if(uses, [&](const network::LimitUse& use) {
      const Limit& limit = chain_.limits[use.limit];
      return (limit.to != kNone) != on_lane || limit.by_period[1] == kUnlimited || use.weight.is_zero();
    });
    return uses;
  }

  StageId dispatch_stage(const Operation& ship, int depth) {
    const std::uint64_t key = pair_key(ship.site, ship.item);
    if (const auto known = dispatches_.find(key); known != dispatches_.end()) return known->second;
    const StageId from = stock_stage(ship.site, ship.item, depth);
    return dispatches_[key] = add_stage(
               {{.kind = Way::dispatch, .site = ship.site, .inputs = {{from}}, .limits = limits_on(ship, false)}});
  }

  StageId stock_stage(SiteId site, ItemId item, int depth) {
    const std::uint64_t key = pair_key(site, item);
    if (const auto [known, is_new] = stages_.try_emplace(key, kNone); !is_new) {
      if (known->second == kNone) throw Misfit("lanes lead from " + chain_.site_names[site] + " back to it");
      return known->second;
    }
    if (depth > kDeepest) throw Misfit(fmt::format("goods pass more than {} stages", kDeepest));
    std::vector<Way> ways;
    if (const Quantity stock = stock_[key]; !stock.is_zero()) {
      ways.push_back(
          {.kind = Way::stock, .cost = -chain_.holding_cost(site, item), .most = stock.millionths() / graph_.grain});
    }
    for (const Operation& operation : network::operations_into(chain_, site, item)) {
      if (network::periods_taken(chain_, operation) > 0) throw Misfit(describe(chain_, operation) + " has a lead time");
      const bool ships = operation.activity == Activity::ship;
      Way way{.site = ships && chain_.sites[site].customer ? kNone : site,
              .cost = operation.unit_cost,
              .limits = limits_on(operation, ships),
              .move_made = operation.move(chain_.calendar().end_of(1), {})};
      for (const network::Usage& part : network::inputs_of(chain_, operation)) {
        way.inputs.push_back({ships ? dispatch_stage(operation, depth + 1) : stock_stage(site, part.item, depth + 1),
                              part.per_unit.times(Quantity::kScale)});
      }
      ways.push_back(std::move(way));
    }
    return stages_[key] = add_stage(std::move(ways));
  }

  DesignGraph& graph_;
  const Chain& chain_;
  std::unordered_map<std::uint64_t, Quantity> stock_;
  std::unordered_map<std::uint64_t, StageId> stages_, dispatches_;
};

/// Bounds each stage's flow, which is the range of its genes, and the cost of a unit there, which sets the penalty.
void set_ranges(DesignGraph& graph) {
  std::vector<double> dearest(graph.stages.size());
  for (const Way& way : graph.ways) {
    Money cost = std::abs(way.cost);
    for (const StageInput& input : way.inputs) cost += dearest[input.stage] * input.per_unit / Quantity::kScale;
    dearest[way.to] = std::max(dearest[way.to], cost);
  }
  std::vector<double> wanted(graph.stages.size());
  for (const StageId order : graph.orders) wanted[order] = graph.stages[order].most_wanted;
  for (auto way = graph.ways.rbegin(); way != graph.ways.rend(); ++way) {
    graph.stages[way->to].most_wanted = static_cast<std::int64_t>(std::min(wanted[way->to], 1e17));
    for (const StageInput& input : way->inputs)
      wanted[input.stage] += wanted[way->to] * input.per_unit / Quantity::kScale;
  }
  graph.penalty = 1 + 100 * *std::max_element(dearest.begin(), dearest.end());
  const double scale = std::pow(10, std::floor(12 - std::log10(graph.penalty)));
  graph.toll = std::llround(scale * graph.penalty / 2000);
  for (Way& way : graph.ways) way.price = std::llround(scale * (way.is_fault ? graph.penalty : way.cost));
}

}  // namespace

DesignGraph::DesignGraph(const Problem& asked) : problem(asked), chain(*asked.chain), grain(network::grain_of(chain)) {
  check_shape(problem);
  DesignGraphBuilder builder(*this);
  for (const Need& need : problem.needs) builder.add_order(need);
  set_ranges(*this);
  const std::map<std::string, int>& caps = chain.settings.max_open;
  for (const auto& [kind, most] : caps) most_open.push_back(most);
  most_open.push_back(chain.sites.size());
  for (const Site& site : chain.sites) {
    kind_of.push_back(std::distance(caps.begin(), caps.find(site.kind)));
    is_choice.push_back(site.fixed_cost > 0 || caps.contains(site.kind));
  }
}

Plan DesignGraph::plan_of(const std::vector<std::int64_t>& genes) const {
  Plan plan;
  for (std::size_t index = 0; index < carriers.size(); ++index) {
    const Way& way = ways[carriers[index]];
    const Quantity quantity = Quantity::from_millionths(genes[chain.sites.size() + index] * grain);
    if (quantity.is_zero()) continue;
    if (way.kind == Way::move) {
      plan.moves.emplace_back(way.move_made).quantity = quantity;
    } else {
      const auto need = std::lower_bound(orders.begin(), orders.end(), way.to) - orders.begin();
      plan.deliveries.push_back({problem.orders[problem.needs[need].order].id, 1, quantity});
    }
  }
  return plan;
}

}  // namespace troth::plan::genetic_design
