#include "plan/published/fit.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace troth::plan {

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
