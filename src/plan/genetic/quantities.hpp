// Kim's chromosome, which holds the quantities themselves: how one is drawn, and how it is repaired.
#pragma once

#include "plan/evolution/cycles.hpp"
#include "plan/genetic/flow.hpp"

namespace troth::plan::genetic {

class Quantities final : public evolution::Species {
 public:
  /// `seed`, unless it is empty, is the first of the population. `effort` bounds the work that a repair spends on
  /// lowering cost, in passes over the network.
  Quantities(const GeneGraph& graph, const Search& search, const evolution::Genes& seed, std::int64_t effort);

  evolution::Genes draw(std::size_t index, Random& random) override;
  std::int64_t redraw(std::size_t gene, std::int64_t value, Random& random) override;
  evolution::Score repair(evolution::Genes& genes, Random& random) override;

 private:
  std::int64_t effort() const;
  const std::vector<ArcId>& walk_back(NodeId node, bool in_use, Random& random);
  template <class Visit>
  void steps_from(NodeId node, Visit visit) const;
  void reroute(Random& random);
  bool turn_cycle(std::vector<evolution::Step> cycle, Random& random);
  void shift_lots(Random& random);

  const GeneGraph& graph_;
  const Search& search_;
  const evolution::Genes& seed_;
  std::int64_t effort_;
  Flow flow_;
  evolution::CycleSearch cycles_;
  std::vector<ArcId> walk_;
};

}  // namespace troth::plan::genetic
