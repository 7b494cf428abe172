// Kim 2010: a genetic algorithm for plans and promises in whole units. See docs/methods/genetic.md.
#pragma once

#include "plan/genetic/gene_graph.hpp"

namespace troth::plan::genetic {

/// Throws Misfit.
void run(Search& search);
/// The same from a plan that serves some of the problem, and with some deliveries wanted more than their cost says.
/// Empty where it finds no plan.
std::optional<Plan> evolve_from(Search& search, const Plan& seed, const Urgency& urgency);

/// The defaults that differ for a quote.
std::vector<std::pair<std::string, std::string>> quote_parameters();

}  // namespace troth::plan::genetic
