#include "experiments/theorems.hpp"

#include <algorithm>

namespace troth::experiments {
namespace {

/// A flow that could be both raised and lowered. Node 0 is the source, node t a period's load, and each later node an
/// item in a period.
struct Edge {
  std::size_t from = 0, to = 0;
  std::int64_t can_fall = 0;
  std::int64_t can_rise = kUnlimited.millionths();
  bool is_lot = false;
};

/// An edge, and 1 or -1 for the way that the loop runs along it.
using Loop = std::vector<std::pair<Edge, int>>;

std::vector<Edge> edges_of(const LotSizing& sizing, const Grid& lots, bool with_containers) {
  const std::size_t periods = sizing.periods();
  std::vector<Edge> edges;
  for (std::size_t item = 0; item < lots.size(); ++item) {
    std::int64_t stock = 0;
    for (std::size_t period = 1; period <= periods; ++period) {
      const std::size_t node = (item + 1) * periods + period;
      stock += lots[item][period] - sizing.demand()[item][period];
      if (lots[item][period] > 0)
        edges.push_back({.from = period, .to = node, .can_fall = lots[item][period], .is_lot = true});
      if (stock > 0 && period < periods) edges.push_back({node, node + 1, stock});
    }
  }
  for (std::size_t period = 1; with_containers && period <= periods && !lots.empty(); ++period) {
    const auto load = sizing.load_in(lots, period);
    const auto size = sizing.products().front().size;
    if (sizing.part_load(load) == 0) continue;
    edges.push_back({0, period, static_cast<std::int64_t>(sizing.part_load(load) / size),
                     static_cast<std::int64_t>(sizing.spare_room(load) / size)});
  }
  return edges;
}

/// Extends the path through a forest from `at` to `goal`.
bool find_path(std::span<const Edge> forest, std::size_t at, std::size_t came_from, std::size_t goal, Loop& path) {
  if (at == goal) return true;
  for (const Edge& edge : forest) {
    const std::size_t next = edge.from == at ? edge.to : edge.from;
    if ((edge.from != at && edge.to != at) || next == came_from) continue;
    path.emplace_back(edge, edge.from == at ? 1 : -1);
    if (find_path(forest, next, at, goal, path)) return true;
    path.pop_back();
  }
  return false;
}

Loop first_loop(const std::vector<Edge>& edges) {
  for (std::size_t count = 0; count < edges.size(); ++count) {
    const Edge& edge = edges[count];
    Loop loop{{edge, 1}};
    if (find_path({edges.data(), count}, edge.to, edge.to, edge.from, loop)) return loop;
  }
  return {};
}

Grid turned(const LotSizing& sizing, Grid lots, const Loop& loop, int way) {
  std::int64_t quantity = kUnlimited.millionths();
  for (const auto& [edge, sign] : loop) quantity = std::min(quantity, sign == way ? edge.can_rise : edge.can_fall);
  for (const auto& [edge, sign] : loop) {
    if (edge.is_lot) lots[(edge.to - edge.from) / sizing.periods() - 1][edge.from] += quantity * sign * way;
  }
  return lots;
}

}  // namespace

bool has_one_part_load_a_run(const LotSizing& sizing, const Grid& lots) {
  for (std::size_t item = 0; item < lots.size(); ++item) {
    std::int64_t stock = 0;
    int part_loads = 0;
    for (Period period = 1; period <= sizing.periods(); ++period) {
      if (lots[item][period] > 0 && sizing.part_load(sizing.load_in(lots, period)) > 0 && ++part_loads > 1)
        return false;
      stock += lots[item][period] - sizing.demand()[item][period];
      if (stock == 0) part_loads = 0;
    }
  }
  return true;
}

bool has_no_loop(const LotSizing& sizing, const Grid& lots) {
  return first_loop(edges_of(sizing, lots, false)).empty();
}

Grid with_loops_broken(const LotSizing& sizing, Grid lots) {
  for (Loop loop; !(loop = first_loop(edges_of(sizing, lots, true))).empty();) {
    Grid forward = turned(sizing, lots, loop, 1);
    Grid backward = turned(sizing, lots, loop, -1);
    lots = std::move(sizing.cost_of(forward) <= sizing.cost_of(backward) ? forward : backward);
  }
  return lots;
}

}  // namespace troth::experiments
