// One stream of orders under each lead-time rule.
#pragma once

#include "model/chain.hpp"
#include "promise/replay.hpp"

namespace troth::compare {

struct Unkept {
  std::vector<std::string> orders;
  std::size_t unproven = 0;  // of them, those for which time ran out before a proof
};

struct RuleResult {
  LeadTimeRule rule = LeadTimeRule::exact;
  promise::Tally tally;
  Money cost = 0;
  std::optional<Unkept> unkept;  // empty where no real schedule exists even without promises
  std::vector<Finding> errors;   // of single rows
  std::vector<Finding> no_plan;  // where the rule allows the tables no plan, why; then there are no figures
};

/// The promises that can't be kept with exact lead times, taking them in turn and keeping each that can be. None comes
/// out exactly where one real schedule keeps them all. `promised` is the chain that they were made on.
Unkept unkept_promises(const Chain& real, const Chain& promised, std::span<const Promise> promises,
                       const QuoteOptions& options);

using Listener = std::function<void(LeadTimeRule rule, std::size_t done, std::size_t rows)>;

/// Replays the file of orders on DATA under `exact`, `proportional`, `round_up` and `nearest`. Throws InputError for
/// tables or options that are bad under the first.
std::vector<RuleResult> compare_rules(const std::string& data, LoadOptions load, const std::string& orders,
                                      QuoteOptions options, const Listener& listener = {});

}  // namespace troth::compare
