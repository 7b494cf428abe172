#include "check/check.hpp"

#include <fmt/core.h>

#include "check/audit.hpp"

namespace troth {

std::string check::text_of(Exact amount) { return fmt::format("{:.15g}", value_of(amount)); }

check::Audit::Audit(const Chain& checked)
    : chain(checked), forgiven(Quantity::from_millionths(checked.settings.whole ? 0 : 100)) {
  for (LimitId id = 0; id < chain.limits.size(); ++id)
    limits[pair_key(chain.limits[id].site, chain.limits[id].item)].push_back(id);
}

std::vector<check::Counted> check::Audit::limits_matching(Activity activity, SiteId site, SiteId to, ItemId item,
                                                          Quantity load) const {
  std::vector<Counted> matching;
  for (const ItemId named : {kNone, item}) {
    const auto found = limits.find(pair_key(site, named));
    if (found == limits.end()) continue;
    for (const LimitId id : found->second) {
      const Limit& limit = chain.limits[id];
      if (limit.activity != activity || (limit.to != kNone && limit.to != to)) continue;
      matching.push_back({id, named == kNone ? load : Quantity::units(1)});
    }
  }
  return matching;
}

CheckResult check_plan(const Chain& chain, const Plan& plan, std::span<const Promise> promises) {
  std::vector<const Promise*> listed;
  listed.reserve(promises.size());
  for (const Promise& promise : promises) listed.push_back(&promise);
  return check::check_plan_for(chain, plan, listed);
}

CheckResult check::check_plan_for(const Chain& chain, const Plan& plan, std::span<const Promise* const> promises) {
  check::Audit audit(chain);
  check::check_moves(audit, plan.moves);
  check::check_resources(audit);
  check::check_deliveries(audit, plan.deliveries, promises);
  check::check_stock(audit);
  return std::move(audit.result);
}

}  // namespace troth
