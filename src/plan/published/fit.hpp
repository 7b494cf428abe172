// Each published method is for one special case of the model. These say what in a problem lies outside it.
#pragma once

#include <stdexcept>

#include "network/rules.hpp"
#include "plan/search.hpp"

namespace troth::plan {

/// Its text completes "The method can't plan these tables: ...".
class Misfit : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The first thing in the tables that none of the papers' models has, such as "Leeds has a calendar"; else blank.
std::string factory_rule(const Chain& chain);

/// Each of these throws Misfit, naming the first row at fault.
void require_no_factory_rules(const Chain& chain);
void require_no_components(const Chain& chain);
void require_no_setups(const Chain& chain);
void require_no_containers(const Chain& chain);
void require_no_site_choice(const Chain& chain);
void require_nothing_started(const Problem& problem);
void require_whole_lead_time(const Chain& chain, const Operation& operation);

/// For a method that builds its plan without watching every rule: throws Misfit with the first that the plan breaks.
void offer_or_misfit(Search& search, Plan plan);

/// True for a store limit of 0 in every period, which is how tables say that a site only passes goods on.
bool bars_storing(const Limit& limit);

}  // namespace troth::plan
