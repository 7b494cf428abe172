#include "plan/genetic_design/genetic_design.hpp"

#include <algorithm>

#include "plan/genetic_design/routing.hpp"
#include "plan/methods.hpp"
#include "plan/published/fit.hpp"

namespace troth::plan::genetic_design {
namespace {

using evolution::Genes;
using evolution::Score;

class SitesAndFlows final : public evolution::Species {
 public:
  SitesAndFlows(const DesignGraph& graph, const Search& search, std::size_t closings)
      : graph_(graph), search_(search), sites_(graph.chain.sites.size()), closings_(closings), routing_(graph) {}

  Genes draw(std::size_t /*index*/, Random& random) override {
    Genes genes(graph_.genes());
    for (std::size_t gene = 0; gene < genes.size(); ++gene) genes[gene] = redraw(gene, 0, random);
    return genes;
  }

  std::int64_t redraw(std::size_t gene, std::int64_t /*value*/, Random& random) override {
    if (gene < sites_) return random.below(2);
    return random.between(0, graph_.stages[graph_.ways[graph_.carriers[gene - sites_]].to].most_wanted);
  }

  Score repair(Genes& genes, Random& random) override {
    keep_to_caps(genes, random);
    std::vector<StageId> orders = graph_.orders;
    random.shuffle(orders);
    routing_.lay(genes, orders, true);
    if (closings_ > 0 || !routing_.score().is_feasible) routing_.reroute(search_);
    routing_.write(genes);
    Score score = routing_.score();
    Genes trial;
    for (const SiteId site : least_worthwhile(random)) {
      if (genes[site] == 0 || search_.should_stop()) continue;
      trial = genes;
      trial[site] = 0;
      routing_.lay(trial, orders, false);
      if (const Score closed = routing_.score(); closed.beats(score)) {
        score = closed;
        routing_.write(genes);
      }
    }
    return score;
  }

 private:
  /// Clears bits at random where a kind has too many.
  void keep_to_caps(Genes& genes, Random& random) const {
    std::vector<SiteId> open;
    for (SiteId site = 0; site < sites_; ++site) {
      if (genes[site] != 0) open.push_back(site);
    }
    random.shuffle(open);
    std::vector<int> left = graph_.most_open;
    for (const SiteId site : open) genes[site] = left[graph_.kind_of[site]]-- > 0 ? 1 : 0;
  }

  /// The open sites with the highest fixed cost for what they handle, give or take a half.
  std::vector<SiteId> least_worthwhile(Random& random) const {
    const std::vector<double> used = routing_.throughput();
    std::vector<std::pair<Money, SiteId>> ranked;
    for (SiteId site = 0; site < sites_; ++site) {
      const Money fixed = graph_.chain.sites[site].fixed_cost;
      if (used[site] > 0 && fixed > 0) ranked.emplace_back(fixed / used[site] * (0.5 + random.fraction()), site);
    }
    std::sort(ranked.rbegin(), ranked.rend());
    std::vector<SiteId> sites;
    for (std::size_t index = 0; index < std::min(closings_, ranked.size()); ++index)
      sites.push_back(ranked[index].second);
    return sites;
  }

  const DesignGraph& graph_;
  const Search& search_;
  std::size_t sites_;
  std::size_t closings_;
  Routing routing_;
};

}  // namespace

void check_fit(const Problem& problem) { const DesignGraph graph(problem); }

void run(Search& search) {
  const std::size_t closings = integer_parameter(search, "improve", 0, 1'000'000);
  const DesignGraph graph(search.problem());
  const evolution::Individual best = evolution::evolve(search, evolution::breeding_of(search, graph.genes()), [&] {
    return std::make_unique<SitesAndFlows>(graph, search, closings);
  });
  if (best.score.is_feasible) offer_or_misfit(search, graph.plan_of(best.genes));
}

}  // namespace troth::plan::genetic_design
