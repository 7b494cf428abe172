// Flows on a graph that always balance: whatever a stage sends on, it has drawn from the stages before it.
#pragma once

#include "plan/evolution/cycles.hpp"
#include "plan/evolution/evolution.hpp"
#include "plan/genetic_design/design_graph.hpp"

namespace troth::plan::genetic_design {

class Routing {
 public:
  explicit Routing(const DesignGraph& graph);

  /// Opens the sites that the genes name and serves the orders in turn: first along the genes' flows, as far as they
  /// fit, and then by the cheapest ways with room. With `may_open`, it opens more sites for what must be met.
  void lay(const evolution::Genes& genes, const std::vector<StageId>& orders, bool may_open);
  /// Makes the flows between the open sites as cheap as exchanges of load can.
  void reroute(const Search& search);

  evolution::Score score() const;
  /// By site: what it makes, takes in and sends; 0 for a site that need not open.
  std::vector<double> throughput() const;
  /// With the bits of unused sites cleared.
  void write(evolution::Genes& genes) const;

 private:
  enum Reach : std::uint8_t { along_genes, open_sites, any_site };

  /// A way out of a stage between open sites, in little memory, as rerouting reads these many times over.
  struct Exit {
    WayId way;
    StageId to;
    std::int64_t price;
    bool is_limited;
  };

  bool is_open(const Way& way) const { return way.site == kNone || open_[way.site] != 0; }
  bool try_to_open(SiteId site);
  std::int64_t room(WayId id) const;
  void add(WayId id, std::int64_t quantity);
  std::int64_t draw(StageId stage, std::int64_t quantity, Reach reach);
  std::int64_t raise(WayId id, std::int64_t quantity, Reach reach);
  void give_back(StageId stage, std::int64_t quantity);
  void list_exits();
  bool turn_cycle(const std::vector<evolution::Step>& cycle);

  const DesignGraph& graph_;
  std::vector<std::int64_t> flow_, wish_;  // by way
  std::vector<__int128> room_;             // by limit: grains times millionths
  std::vector<std::int64_t> open_;         // by site
  std::vector<int> open_count_;            // by kind
  std::vector<std::uint8_t> dry_;          // by stage: the reaches below this have found nothing more
  std::vector<Exit> exits_;
  std::vector<std::size_t> first_exit_;  // by stage
  evolution::CycleSearch cycles_;
};

}  // namespace troth::plan::genetic_design
