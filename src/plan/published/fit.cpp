#include "plan/published/fit.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace troth::plan {

namespace {

/// Completes "It has ...".
const char* rule_in(const Terms& terms) {
  if (!terms.routing.empty()) return "a routing";
  if (!terms.min_lot.is_zero()) return "a minimum lot";
  if (!terms.lot_multiple.is_zero()) return "a lot multiple";
  if (terms.yield != Quantity::units(1)) return "a yield";
  if (terms.calendar != kNone) return "a calendar";
  return terms.is_dated() ? "validity dates" : nullptr;
}

}  // namespace

std::string factory_rule(const Chain& chain) {
  for (SiteId site = 0; site < chain.sites.size(); ++site) {
    if (chain.sites[site].calendar != kNone) return chain.site_names[site] + " has a calendar";
  }
  for (const Operation& make : chain.production) {
    if (const char* rule = rule_in(make.terms())) return fmt::format("{} has {}", describe(chain, make), rule);
    if (chain.recipes(make.site, make.item).size() > 1)
      return fmt::format("{} has several recipes at {}", chain.item_names[make.item], chain.site_names[make.site]);
  }
  for (const Lane& lane : chain.lanes) {
    const char* rule = chain.lanes_between(lane.from, lane.to).size() > 1 ? "several modes" : nullptr;
    if (rule == nullptr && lane.any_item) rule = rule_in(terms_of(lane.any_item->shared_terms));
    for (const auto& [item, own] : lane.by_item) rule = rule != nullptr ? rule : rule_in(terms_of(own.shared_terms));
    if (rule != nullptr)
      return fmt::format("the lane from {} to {} has {}", chain.site_names[lane.from], chain.site_names[lane.to], rule);
  }
  for (const Stock& row : chain.stock) {
    if (!row.safety_stock.is_zero())
      return fmt::format("{} has safety stock at {}", chain.item_names[row.item], chain.site_names[row.site]);
  }
  return {};
}

void require_no_factory_rules(const Chain& chain) {
  if (const std::string rule = factory_rule(chain); !rule.empty()) throw Misfit(rule);
}

void require_no_components(const Chain& chain) {
  for (ItemId item = 0; item < chain.items.size(); ++item) {
    if (!chain.parts_of(item).empty()) throw Misfit(chain.item_names[item] + " has a bill of materials");
  }
}

void require_no_setups(const Chain& chain) {
  for (const Operation& make : chain.production) {
    if (make.setup_cost > 0) throw Misfit(describe(chain, make) + " has a set-up cost");
  }
}

void require_no_containers(const Chain& chain) {
  for (const Lane& lane : chain.lanes) {
    if (lane.container_cost == 0) continue;
    throw Misfit(
        fmt::format("the lane from {} to {} has containers", chain.site_names[lane.from], chain.site_names[lane.to]));
  }
}

void require_no_site_choice(const Chain& chain) {
  for (SiteId site = 0; site < chain.sites.size(); ++site) {
    if (chain.sites[site].fixed_cost > 0) throw Misfit(chain.site_names[site] + " has a fixed cost");
  }
  if (!chain.settings.max_open.empty()) throw Misfit("max_open_" + chain.settings.max_open.begin()->first + " is set");
}

void require_nothing_started(const Problem& problem) {
  if (problem.now > 0 || !problem.started.empty()) throw Misfit("the clock has moved on from minute 0");
}

void require_whole_lead_time(const Chain& chain, const Operation& operation) {
  if (network::takes_whole_periods(chain, operation)) return;
  throw Misfit(fmt::format("{} takes {}, which is not a whole number of periods (lead_times=round_up makes it one)",
                           describe(chain, operation), duration_text(operation.lead)));
}

void offer_or_misfit(Search& search, Plan plan) {
  const CheckResult verdict = search.offer(std::move(plan));
  if (!verdict.passed()) throw Misfit("in its plan " + verdict.violations.front().message);
}

bool bars_storing(const Limit& limit) {
  return limit.activity == Activity::store &&
         std::all_of(limit.by_period.begin() + 1, limit.by_period.end(), [](Quantity most) { return most.is_zero(); });
}

}  // namespace troth::plan
