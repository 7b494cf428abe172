// The outline of Kwon, Baek and Kim's experiment: a tree whose leaves and some inner sites sell, demand uniform about
// its mean, holding dearer downstream, backlog dearer than holding, and every lane full at the start. The paper gives
// no figures for these; as in its example, supply equals mean demand.
#include <algorithm>

#include "generate/families.hpp"

namespace troth::generate {
namespace {

constexpr std::int64_t kMeanDemand = 50;

struct Node {
  std::int64_t parent = 0;
  std::int64_t lead = 1;
  std::int64_t depth = 1;
  bool is_leaf = true;
  std::vector<std::int64_t> flow;  // by period: what must arrive here for this site and those below it
};

std::vector<Node> draw_tree(std::int64_t count, Random& random) {
  std::vector<Node> nodes(count);
  for (std::int64_t n = 1; n < count; ++n) {
    Node& node = nodes[n];
    node.parent = random.between((n - 1) / 5, (n - 1) / 2);
    node.lead = random.between(1, 2);
    node.depth = nodes[node.parent].depth + 1;
    nodes[node.parent].is_leaf = false;
  }
  return nodes;
}

}  // namespace

Instance distribution(const Sizes& sizes) {
  Random random(sizes.at("seed"));
  const std::int64_t periods = sizes.at("periods");
  const std::int64_t spread = sizes.at("spread");
  std::vector<Node> nodes = draw_tree(sizes.at("nodes"), random);
  std::int64_t deepest = 0;
  for (Node& node : nodes) {
    deepest = std::max(deepest, node.depth);
    node.flow.resize(periods + 1);
  }

  Instance instance;
  Sheet(instance, "settings", {"setting", "value"}).add({"periods", periods}).add({"holding_in_transit", "no"});
  Sheet(instance, "production", {"site", "item"}).add({"supplier", "A"});
  Sheet stock(instance, "stock", {"site", "item", "holding_cost"});
  Sheet lanes(instance, "lanes", {"from", "to", "lead_time"});
  Sheet demand(instance, "demand", {"site", "item", "quantity", "due", "backlog_cost"});
  std::int64_t sellers = 0;
  for (std::int64_t n = 0; n < nodes.size(); ++n) {
    const std::string site = numbered("N", n);
    stock.add({site, "A", nodes[n].depth});
    lanes.add({n == 0 ? "supplier" : numbered("N", nodes[n].parent), site, nodes[n].lead});
    if (n == 0 || (!nodes[n].is_leaf && random.below(4) != 0)) continue;
    ++sellers;
    const std::int64_t backlog_cost = random.between(2 * deepest, 10 * deepest);
    for (Period period = 1; period <= periods; ++period) {
      const std::int64_t quantity = kMeanDemand + random.between(-spread, spread);
      if (quantity > 0) demand.add({site, "A", quantity, period, backlog_cost});
      nodes[n].flow[period] = sizes.at("foresight") != 0 ? quantity : kMeanDemand;
    }
  }
  Sheet(instance, "limits", {"activity", "site", "limit"})
      .add({"make", "supplier", sellers * kMeanDemand * sizes.at("supply") / 100})
      .add({"store", "supplier", 0});

  for (std::size_t n = nodes.size() - 1; n > 0; --n) {
    for (Period period = 1; period + nodes[n].lead <= periods; ++period) {
      nodes[nodes[n].parent].flow[period] += nodes[n].flow[period + nodes[n].lead];
    }
  }
  Sheet receipts(instance, "receipts", {"site", "item", "period", "quantity"});
  for (std::int64_t n = 0; n < nodes.size(); ++n) {
    for (Period period = 1; period <= nodes[n].lead; ++period) {
      if (nodes[n].flow[period] > 0) receipts.add({numbered("N", n), "A", period, nodes[n].flow[period]});
    }
  }
  return instance;
}

}  // namespace troth::generate
