#include "prove/route_lp.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace troth::prove {
namespace {

using Terms = std::vector<solver::Term>;

/// Above the solver's own tolerance, so that a route which it has declined is not offered again.
constexpr double kGain = 1e-6;
constexpr double kOverrun = 1e-6;
/// A guard against numerical cycling; a solve takes tens of rounds.
constexpr int kMostRounds = 2'000;
constexpr int kMostRoundings = 60;

double fraction_of(double value) { return value - std::floor(value + 1e-6); }

}  // namespace

RouteLp::RouteLp(const Problem& problem, Pricing& pricing, bool with_costs)
    : problem_(problem),
      pricing_(pricing),
      with_costs_(with_costs),
      penalty_(1000 * (with_costs ? 1 + pricing.dearest_step : 1)),
      cell_rows_(pricing.cells.size(), kNone),
      cell_loads_(pricing.cells.size()),
      prices_{std::vector<double>(pricing.cells.size()), {}, with_costs ? 1.0 : 0.0} {
  const std::vector<plan::exact::Node>& nodes = pricing.network.nodes;
  for (const int node : pricing.supplies) {
    const int row = lp_.add_row({nodes[node].given, nodes[node].given});
    stand_ins_.push_back(lp_.add_column({penalty_}, Terms{{row, 1}}));
  }
  for (int supply = 0; supply < pricing.supplies.size(); ++supply) {
    if (std::optional<Route> route = pricing.staying(supply)) add_route(std::move(*route), kNone, 0);
  }
  for (int node = 0; node < nodes.size(); ++node) {
    if (nodes[node].given < 0) change(add_sink({.ends = {{node, 0}}}), -nodes[node].given);  // a started move takes it
  }
}

int RouteLp::add_sink(Sink sink) {
  sink.row = lp_.add_row({0, 0});
  stand_ins_.push_back(lp_.add_column({penalty_}, Terms{{sink.row, 1}}));
  if (!with_costs_) sink.spare = lp_.add_column({-1, 0, 0}, Terms{{sink.row, -1}});
  sinks_.push_back(std::move(sink));
  return static_cast<int>(sinks_.size()) - 1;
}

int RouteLp::sink_of(const Order& order, Window window) {
  const int place = pricing_.network.scope.place_of(order.site, order.item);
  const Order& terms = with_costs_ ? order : Order();
  const auto [at, is_new] = sink_index_.try_emplace(
      {place, window.first, window.last, terms.due, terms.early_cost, terms.late_cost, terms.backlog_cost.value_or(0)});
  if (!is_new) return at->second;
  Sink sink{place, window.first};
  for (Period period = window.first; period <= window.last; ++period) {
    sink.ends.push_back({pricing_.network.delivery_node(place, period), delivery_cost(terms, period)});
  }
  return at->second = add_sink(std::move(sink));
}

void RouteLp::change(int sink, double quantity) {
  double& total = sinks_[sink].quantity;
  total = Quantity::nearest(total + quantity).value();
  lp_.set_row_bounds(sinks_[sink].row, total, total);
}

void RouteLp::catch_up() {
  for (; needs_taken_ < problem_.needs.size(); ++needs_taken_) {
    const Need& need = problem_.needs[needs_taken_];
    const Order& order = problem_.orders[need.order];
    const int sink = sink_of(order, need.window);
    change(sink, need.quantity.value());
    if (with_costs_) sinks_[sink].members.push_back({order.id, need.quantity.value()});
  }
}

void RouteLp::add_route(Route route, int sink, Period period) {
  Terms terms = route.supplies;
  if (sink != kNone) terms.push_back({sinks_[sink].row, 1});
  for (const solver::Term& load : route.cells) {
    const Cell& cell = pricing_.cells[load.index];
    cell_loads_[cell.first].push_back({lp_.columns(), load.index, load.value});
    for (int later = load.index; later < cell.end; ++later) {
      if (cell_rows_[later] != kNone) terms.push_back({cell_rows_[later], load.value});
    }
  }
  const int column = lp_.add_column({with_costs_ ? route.cost : 0}, terms);
  routes_.push_back({std::move(route), column, sink, period});
}

bool RouteLp::add_overrun_limits() {
  const std::vector<Cell>& cells = pricing_.cells;
  const std::span<const double> values = lp_.values();
  std::vector<double> loads(cells.size());
  for (const Used& used : routes_) {
    if (values[used.column] == 0) continue;
    for (const solver::Term& load : used.route.cells) loads[load.index] += load.value * values[used.column];
  }
  const int rows_before = lp_.rows();
  for (int first = 0; first < cells.size(); first = cells[first].end) {
    int worst = kNone;
    double most = kOverrun;
    double so_far = 0;
    for (int cell = first; cell < cells[first].end; ++cell) {
      so_far += loads[cell];
      if (cell_rows_[cell] != kNone || so_far - cells[cell].allowance <= most) continue;
      most = so_far - cells[cell].allowance;
      worst = cell;
    }
    if (worst == kNone) continue;
    Terms terms;
    for (const CellLoad& load : cell_loads_[first]) {
      if (load.cell <= worst) terms.push_back({load.column, load.weight});
    }
    cell_rows_[worst] = lp_.add_row({.upper = cells[worst].allowance}, terms);
  }
  return lp_.rows() > rows_before;
}

bool RouteLp::add_better_routes() {
  const std::vector<double> duals(lp_.duals().begin(), lp_.duals().end());
  prices_.supplies.resize(pricing_.supplies.size());
  for (int supply = 0; supply < prices_.supplies.size(); ++supply) prices_.supplies[supply] = -duals[supply];
  for (int cell = 0; cell < cell_rows_.size(); ++cell) {
    if (cell_rows_[cell] != kNone) prices_.cells[cell] = std::max(0.0, -duals[cell_rows_[cell]]);
  }
  pricing_.search(prices_);
  const std::size_t routes_before = routes_.size();
  for (int index = 0; index < sinks_.size(); ++index) {
    const Sink& sink = sinks_[index];
    if (sink.quantity == 0 && !sink.is_probed) continue;
    const auto price = [&](const solver::Term& end) { return pricing_.price_at(end.index) + end.value; };
    const auto best = std::min_element(sink.ends.rbegin(), sink.ends.rend(),
                                       [&](const auto& a, const auto& b) { return price(a) < price(b); });
    if (price(*best) >= duals[sink.row] - kGain * (1 + 1e-3 * std::abs(duals[sink.row]))) continue;
    Route route = pricing_.route_to(best->index);
    route.cost += best->value;
    add_route(std::move(route), index, sink.first + static_cast<Period>(sink.ends.rend() - best) - 1);
  }
  // Stock that nobody needs may do better elsewhere. One such route an item is enough for a round.
  const plan::exact::Network& network = pricing_.network;
  std::map<ItemId, int> keeping;
  for (const int node : pricing_.last_nodes) {
    if (pricing_.price_to_keep(node) >= -kGain) continue;
    int& best = keeping.try_emplace(network.scope.places[network.nodes[node].place].item, node).first->second;
    if (pricing_.price_to_keep(node) < pricing_.price_to_keep(best)) best = node;
  }
  for (const auto& [item, node] : keeping) add_route(pricing_.route_to_keep(node), kNone, 0);
  return routes_.size() > routes_before;
}

bool RouteLp::optimise(const Deadline& deadline) {
  using Algorithm = solver::Lp::Algorithm;
  Algorithm algorithm = Algorithm::primal;
  for (int round = 0; round < kMostRounds; ++round) {
    if (lp_.solve(deadline, algorithm) != solver::LpStatus::optimal) return false;
    deadline.spend(10 * (pricing_.network.arcs.size() + pricing_.network.nodes.size()));
    algorithm = add_overrun_limits() ? Algorithm::dual : Algorithm::primal;
    if (algorithm == Algorithm::primal && !add_better_routes()) return true;
  }
  return false;
}

double RouteLp::shortfall() const {
  double most = 0;
  for (const int column : stand_ins_) most = std::max(most, lp_.values()[column]);
  return most;
}

std::optional<Prices> RouteLp::probe(const Order& order, Window window, double wanted, const Deadline& deadline) {
  const int sink = sink_of(order, window);
  sinks_[sink].is_probed = true;
  lp_.set_bounds(sinks_[sink].spare, 0, wanted);
  const bool is_solved = optimise(deadline);
  lp_.set_bounds(sinks_[sink].spare, 0, 0);
  sinks_[sink].is_probed = false;
  return is_solved ? std::optional(prices_) : std::nullopt;
}

/// Rounds up one route after another, and lets the rest make room.
bool RouteLp::make_whole(const Deadline& deadline, std::vector<int>& raised) {
  std::map<int, double> least;
  std::set<int> declined;
  for (int step = 0; step < kMostRoundings; ++step) {
    int chosen = kNone;
    bool is_whole = true;
    const std::span<const double> values = lp_.values();
    for (const Used& used : routes_) {
      if (used.route.arcs.empty() && used.sink == kNone) continue;
      if (fraction_of(values[used.column]) < 1e-6) continue;
      is_whole = false;
      if (declined.contains(used.column)) continue;
      if (chosen == kNone || fraction_of(values[used.column]) > fraction_of(values[chosen])) chosen = used.column;
    }
    if (chosen == kNone) return is_whole;
    const double up = std::ceil(values[chosen]);
    raised.push_back(chosen);
    lp_.set_bounds(chosen, up, kInfinity);
    if (optimise(deadline) && shortfall() < 1e-6) {
      least[chosen] = up;
      continue;
    }
    declined.insert(chosen);
    lp_.set_bounds(chosen, least[chosen], kInfinity);
    if (!optimise(deadline)) return false;
  }
  return false;
}

std::optional<Plan> RouteLp::plan_with(std::span<const Promise> promises, const Deadline& deadline) {
  Problem added{.chain = problem_.chain};
  for (const Promise& promise : promises) added.add(promise);
  std::vector<int> sinks;
  for (Need& need : added.needs) {
    const Order& order = added.orders[need.order];
    need.window.first = std::max(need.window.first, problem_.now / problem_.chain->calendar().minutes + 1);
    sinks.push_back(sink_of(order, need.window));
    change(sinks.back(), need.quantity.value());
    sinks_[sinks.back()].members.push_back({order.id, need.quantity.value()});
  }
  std::optional<Plan> plan;
  std::vector<int> raised;
  if (optimise(deadline) && shortfall() < 2e-5) {
    bound_ = lp_.objective() + pricing_.network.scope.started_cost;
    if (!problem_.chain->settings.whole || make_whole(deadline, raised)) plan = read_plan();
  }
  for (const int column : raised) lp_.set_bounds(column, 0, kInfinity);
  for (const int sink : sinks) {
    change(sink, -sinks_[sink].members.back().quantity);
    sinks_[sink].members.pop_back();
  }
  return plan;
}

Plan RouteLp::read_plan() const {
  const plan::exact::Network& network = pricing_.network;
  std::map<int, double> moved;
  std::vector<std::map<Period, double>> delivered(sinks_.size());
  for (const Used& used : routes_) {
    const double units = lp_.values()[used.column];
    if (units < 1e-9) continue;
    for (const solver::Term& arc : used.route.arcs) moved[arc.index] += arc.value * units;
    if (used.sink != kNone) delivered[used.sink][used.period] += units;
  }
  const auto amount = [&](double value) {
    return problem_.chain->settings.whole ? Quantity::units(std::llround(value)) : Quantity::nearest(value);
  };
  Plan plan{.moves = problem_.started};
  for (const auto& [index, units] : moved) {
    const plan::exact::Arc& arc = network.arcs[index];
    if (!amount(units).is_zero())
      plan.moves.push_back(network.scope.ways[arc.way].operation.move(arc.start, amount(units)));
  }
  for (std::size_t sink = 0; sink < sinks_.size(); ++sink) {
    auto next = delivered[sink].begin();
    for (const Member& member : sinks_[sink].members) {
      for (double left = member.quantity; left > 1e-9 && next != delivered[sink].end();) {
        const double part = std::min(left, next->second);
        if (!amount(part).is_zero()) plan.deliveries.push_back({member.order, next->first, amount(part)});
        left -= part;
        if ((next->second -= part) < 1e-9) ++next;
      }
    }
  }
  return plan;
}

}  // namespace troth::prove
