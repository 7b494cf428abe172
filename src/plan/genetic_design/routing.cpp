#include "plan/genetic_design/routing.hpp"

#include <algorithm>

#include "network/rules.hpp"

namespace troth::plan::genetic_design {
namespace {

using evolution::arc_of;
using evolution::lowers;
using evolution::Step;

/// What a flow takes of an input, rounded up to a grain.
std::int64_t taken(const StageInput& input, std::int64_t flow) {
  if (input.per_unit == Quantity::kScale) return flow;
  const __int128 grains = (__int128{flow} * input.per_unit + Quantity::kScale - 1) / Quantity::kScale;
  return static_cast<std::int64_t>(std::min<__int128>(grains, kUnlimited.millionths()));
}

}  // namespace

Routing::Routing(const DesignGraph& graph) : graph_(graph), cycles_(graph.stages.size(), graph.ways.size()) {
  for (const Way& way : graph.ways) wish_.push_back(way.most);
}

bool Routing::try_to_open(SiteId site) {
  const int kind = graph_.kind_of[site];
  if (open_count_[kind] >= graph_.most_open[kind]) return false;
  ++open_count_[kind];
  open_[site] = 1;
  return true;
}

std::int64_t Routing::room(WayId id) const {
  const Way& way = graph_.ways[id];
  std::int64_t most = way.most - flow_[id];
  for (const network::LimitUse& use : way.limits) {
    const std::int64_t weight = use.weight.millionths();
    if (room_[use.limit] < __int128{most} * weight) most = static_cast<std::int64_t>(room_[use.limit] / weight);
  }
  return most;
}

void Routing::add(WayId id, std::int64_t quantity) {
  flow_[id] += quantity;
  for (const network::LimitUse& use : graph_.ways[id].limits)
    room_[use.limit] -= __int128{quantity} * use.weight.millionths();
}

/// Returns how much of the quantity it could get.
std::int64_t Routing::draw(StageId stage, std::int64_t quantity, Reach reach) {
  if (dry_[stage] > reach) return 0;
  std::int64_t left = quantity;
  for (const WayId id : graph_.stages[stage].in) {
    if (left == 0) break;
    const std::int64_t wanted = reach == along_genes ? std::min(left, wish_[id] - flow_[id]) : left;
    if (wanted <= 0) continue;
    const Way& way = graph_.ways[id];
    if (way.kind == Way::unmet) continue;
    const bool opens = !is_open(way);
    if (opens && (reach != any_site || !try_to_open(way.site))) continue;
    const std::int64_t got = raise(id, std::min(wanted, room(id)), reach);
    left -= got;
    if (!opens || got > 0) continue;
    open_[way.site] = 0;
    --open_count_[graph_.kind_of[way.site]];
  }
  if (left > 0) dry_[stage] = reach + 1;
  return quantity - left;
}

std::int64_t Routing::raise(WayId id, std::int64_t quantity, Reach reach) {
  const std::vector<StageInput>& inputs = graph_.ways[id].inputs;
  const std::int64_t before = flow_[id];
  add(id, quantity);
  for (std::size_t index = 0; index < inputs.size() && flow_[id] > before; ++index) {
    const StageInput& input = inputs[index];
    const std::int64_t wanted = taken(input, flow_[id]);
    std::int64_t held = taken(input, before);
    if (reach == any_site) held += draw(input.stage, wanted - held, open_sites);
    held += draw(input.stage, wanted - held, reach);
    if (held == wanted) continue;
    const auto possible = static_cast<std::int64_t>(__int128{held} * Quantity::kScale / input.per_unit);
    give_back(input.stage, held - taken(input, possible));
    for (std::size_t other = 0; other < index; ++other) {
      give_back(inputs[other].stage, taken(inputs[other], flow_[id]) - taken(inputs[other], possible));
    }
    add(id, possible - flow_[id]);
  }
  return flow_[id] - before;
}

/// From the dearest ways first.
void Routing::give_back(StageId stage, std::int64_t quantity) {
  const std::vector<WayId>& ways = graph_.stages[stage].in;
  for (auto id = ways.rbegin(); id != ways.rend() && quantity > 0; ++id) {
    const std::int64_t before = flow_[*id];
    const std::int64_t less = std::min(quantity, before);
    if (less == 0) continue;
    dry_[stage] = 0;
    add(*id, -less);
    quantity -= less;
    for (const StageInput& input : graph_.ways[*id].inputs) {
      give_back(input.stage, taken(input, before) - taken(input, before - less));
    }
  }
}

void Routing::lay(const evolution::Genes& genes, const std::vector<StageId>& orders, bool may_open) {
  const std::size_t sites = graph_.chain.sites.size();
  flow_.assign(graph_.ways.size(), 0);
  dry_.assign(graph_.stages.size(), 0);
  open_.assign(sites, 0);
  open_count_.assign(graph_.most_open.size(), 0);
  room_.clear();
  for (const Limit& limit : graph_.chain.limits) {
    room_.push_back(__int128{limit.by_period[1].millionths()} * (Quantity::kScale / graph_.grain));
  }
  for (SiteId site = 0; site < sites; ++site) {
    if (genes[site] != 0 || !graph_.is_choice[site]) try_to_open(site);
  }
  for (std::size_t index = 0; index < graph_.carriers.size(); ++index) {
    wish_[graph_.carriers[index]] = genes[sites + index];
  }
  std::vector<std::int64_t> left;
  for (const StageId order : orders) {
    const std::int64_t wanted = graph_.stages[order].most_wanted;
    left.push_back(wanted - draw(order, wanted, along_genes));
  }
  for (std::size_t index = 0; index < orders.size(); ++index) {
    const std::vector<WayId>& ways = graph_.stages[orders[index]].in;
    const WayId unmet = std::max(ways[0], ways[1]);
    const bool must = graph_.ways[unmet].is_fault;
    if (must || unmet == ways[1]) left[index] -= draw(orders[index], left[index], open_sites);
    if (must && may_open && left[index] > 0) {
      left[index] -= draw(orders[index], left[index], any_site);
      std::fill(dry_.begin(), dry_.end(), 0);
    }
    add(unmet, left[index]);
  }
}

bool Routing::turn_cycle(const std::vector<Step>& cycle) {
  std::int64_t quantity = kUnlimited.millionths();
  for (const Step step : cycle) quantity = std::min(quantity, lowers(step) ? flow_[arc_of(step)] : room(arc_of(step)));
  // A limit that items share may be met more than once on the way round.
  for (; quantity > 0; quantity /= 2) {
    for (const Step step : cycle) add(arc_of(step), lowers(step) ? -quantity : quantity);
    const auto overfills = [&](Step step) {
      const std::vector<network::LimitUse>& uses = graph_.ways[arc_of(step)].limits;
      return std::any_of(uses.begin(), uses.end(), [&](const network::LimitUse& use) { return room_[use.limit] < 0; });
    };
    if (std::none_of(cycle.begin(), cycle.end(), overfills)) return true;
    for (const Step step : cycle) add(arc_of(step), lowers(step) ? quantity : -quantity);
  }
  return false;
}

void Routing::list_exits() {
  exits_.clear();
  first_exit_.clear();
  for (const Stage& stage : graph_.stages) {
    first_exit_.push_back(exits_.size());
    if (stage.in.size() == 1 && !is_open(graph_.ways[stage.in[0]])) continue;  // nothing can leave a closed site
    for (const WayId id : stage.out) {
      const Way& way = graph_.ways[id];
      if (is_open(way)) exits_.push_back({id, way.to, way.price, way.kind == Way::stock || !way.limits.empty()});
    }
  }
  first_exit_.push_back(exits_.size());
}

void Routing::reroute(const Search& search) {
  constexpr std::int64_t kMostPasses = 200;
  list_exits();
  const auto steps = [&](StageId stage, auto visit) {
    for (std::size_t index = first_exit_[stage]; index < first_exit_[stage + 1]; ++index) {
      const Exit& exit = exits_[index];
      if (!exit.is_limited || room(exit.way) > 0) visit(2 * exit.way, exit.to, exit.price);
    }
    for (const WayId id : graph_.stages[stage].in) {
      if (flow_[id] == 0) continue;
      const Way& way = graph_.ways[id];
      if (way.from != kNone) visit(2 * id + 1, way.from, -way.price);
    }
  };
  cycles_.reset(graph_.toll);
  while (true) {
    const std::vector<Step>& cycle = cycles_.next(steps, kMostPasses * exits_.size(), search);
    if (cycle.empty()) return;
    if (!turn_cycle(cycle)) cycles_.bar(cycle.front());
    for (const Step step : cycle) cycles_.touch(graph_.ways[arc_of(step)].to);
    cycles_.touch(kSource);
  }
}

std::vector<double> Routing::throughput() const {
  std::vector<double> by_site(open_.size());
  for (std::size_t id = 0; id < flow_.size(); ++id) {
    if (flow_[id] > 0 && graph_.ways[id].site != kNone) by_site[graph_.ways[id].site] += flow_[id];
  }
  return by_site;
}

evolution::Score Routing::score() const {
  const double units = static_cast<double>(graph_.grain) / Quantity::kScale;
  evolution::Score score{graph_.base_cost, true};
  for (std::size_t id = 0; id < flow_.size(); ++id) {
    if (flow_[id] == 0) continue;
    const Way& way = graph_.ways[id];
    score.value += (way.is_fault ? graph_.penalty : way.cost) * flow_[id] * units;
    score.is_feasible = score.is_feasible && !way.is_fault;
  }
  const std::vector<double> used = throughput();
  // Leaving orders unmet must not pay by sparing a fixed cost, so an infeasible chromosome is charged them all.
  for (SiteId site = 0; site < used.size(); ++site) {
    if (used[site] > 0 || !score.is_feasible) score.value += graph_.chain.sites[site].fixed_cost;
  }
  return score;
}

void Routing::write(evolution::Genes& genes) const {
  const std::vector<double> used = throughput();
  for (SiteId site = 0; site < used.size(); ++site) genes[site] = used[site] > 0 ? 1 : 0;
  for (std::size_t index = 0; index < graph_.carriers.size(); ++index) {
    genes[used.size() + index] = flow_[graph_.carriers[index]];
  }
}

}  // namespace troth::plan::genetic_design
