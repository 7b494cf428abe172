#include "plan/genetic/genetic.hpp"

#include "plan/genetic/quantities.hpp"
#include "plan/methods.hpp"

namespace troth::plan::genetic {

std::optional<Plan> evolve_from(Search& search, const Plan& seed, const Urgency& urgency) try {
  const std::int64_t effort = integer_parameter(search, "improve", 0, 1'000'000);
  const GeneGraph graph(search.problem(), seed, urgency, search.deadline());
  evolution::Breeding breeding = evolution::breeding_of(search, graph.genes);
  breeding.adaptive = true;
  const evolution::Genes start = seed.deliveries.empty() ? evolution::Genes() : graph.genes_of(seed);
  const evolution::Individual best =
      evolution::evolve(search, breeding, [&] { return std::make_unique<Quantities>(graph, search, start, effort); });
  if (!best.score.is_feasible) return std::nullopt;
  return graph.plan_of(best.genes);
} catch (const Abandoned&) {
  return std::nullopt;
}

std::vector<std::pair<std::string, std::string>> quote_parameters() {
  return {{"population", "6"}, {"generations", "4"}, {"mutation", "0.05"}, {"improve", "20"}};
}

void run(Search& search) {
  std::optional<Plan> plan = evolve_from(search, {}, [](std::size_t, Period) { return 0; });
  if (plan) search.offer(std::move(*plan));
}

}  // namespace troth::plan::genetic
