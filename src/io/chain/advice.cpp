#include "io/chain/advice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/chain/operation_advice.hpp"
#include "io/tables/row_count.hpp"
#include "model/problem.hpp"
#include "network/reach.hpp"
#include "network/rules.hpp"

namespace troth::io {
namespace {

void advise_on_demand(const Chain& chain, Reach& reach, const Origins& origins, std::vector<Finding>& findings) {
  std::vector<std::size_t> cheap_to_drop;
  RowCount unreached;
  std::string first;
  for (std::size_t n = 0; n < chain.demand.size(); ++n) {
    const Order& order = chain.demand[n];
    const Reach::Best& best = reach.at(order.site, order.item);
    if (!best.is_reached()) {
      if (first.empty())
        first = fmt::format("no route brings {} to {}", chain.item_names[order.item], chain.site_names[order.site]);
      unreached.add(origins.demand.rows[n]);
    } else if (demand_window(chain, order).may_stay_unmet && unmet_cost(chain, order) < best.cost) {
      cheap_to_drop.push_back(origins.demand.rows[n]);
    }
  }
  if (unreached.count() > 0) {
    findings.push_back(
        {false, origins.demand.file, unreached.first(), "item",
         unreached.count() == 1 ? first : fmt::format("{}, nor the items of the others ({})", first, unreached.text()),
         "Add stock, a receipt, production (with its components) or a lane."});
  }
  if (cheap_to_drop.empty()) return;
  findings.push_back(
      {false, origins.demand.file, cheap_to_drop.front(), "backlog_cost",
       fmt::format("this row{} cheaper to leave unmet than to serve",
                   cheap_to_drop.size() == 1 ? " is" : fmt::format(" and {} more are", cheap_to_drop.size() - 1)),
       "Give an unmet_cost, or a max_late, if it must be served."});
}

void advise_on_components(const Chain& chain, const Origins& origins, std::vector<Finding>& findings) {
  std::set<std::pair<SiteId, ItemId>> reported;
  for (const Operation& make : chain.production) {
    Money parts = 0;
    for (const network::Usage& part : network::inputs_of(chain, make))
      parts += part.per_unit.value() * chain.holding_cost(make.site, part.item);
    if (chain.holding_cost(make.site, make.item) >= parts - 1e-9 || !reported.emplace(make.site, make.item).second)
      continue;
    findings.push_back(
        {false, origins.stock_file, 0, "holding_cost",
         fmt::format("{} is cheaper to hold at {} than its components, so making it for nobody could pay",
                     chain.item_names[make.item], chain.site_names[make.site]),
         "Give it at least its components' holding cost."});
  }
}

/// Finds a lane by which an item that costs something to hold can reach a site that stores it for nothing.
void advise_on_free_storage(const Chain& chain, const Origins& origins, std::vector<Finding>& findings) {
  const auto has_room = [&](SiteId site, ItemId item) {
    const std::vector<network::LimitUse> uses = network::store_limits(chain, site, item);
    return std::none_of(uses.begin(), uses.end(), [&](const network::LimitUse& use) {
      const std::vector<Quantity>& most = chain.limits[use.limit].by_period;
      return std::all_of(most.begin() + 1, most.end(), [](Quantity limit) { return limit.is_zero(); });
    });
  };
  std::vector<std::vector<const Stock*>> costly(chain.sites.size());
  for (const Stock& row : chain.stock) {
    if (row.holding_cost > 0) costly[row.site].push_back(&row);
  }
  for (SiteId site = 0; site < chain.sites.size(); ++site) {
    if (chain.sites[site].customer) continue;
    const Stock* example = nullptr;
    for (const LaneId lane : chain.lanes_into(site)) {
      for (const Stock* row : costly[chain.lanes[lane].from]) {
        if (!example && chain.holding_cost(site, row->item) == 0 && chain.shipping(lane, row->item) &&
            has_room(site, row->item)) {
          example = row;
        }
      }
    }
    if (!example) continue;
    findings.push_back(
        {false, origins.stock_file, 0, "holding_cost",
         fmt::format("{} stores {} for nothing while {} does not, so shipping it there for nobody could pay",
                     chain.site_names[site], chain.item_names[example->item], chain.site_names[example->site]),
         "Give the site a holding cost, or the kind customer."});
  }
}

void advise_on_settings(const Chain& chain, const Origins& origins, std::vector<Finding>& findings) {
  const LeadTimeRule rule = chain.settings.lead_times;
  if (rule == LeadTimeRule::proportional || rule == LeadTimeRule::nearest) {
    findings.push_back(
        {.is_error = false,
         .message = fmt::format("{} lead times can promise what no real schedule delivers", name_of(rule)),
         .mend = "Use exact lead times for promises that must hold."});
  }
  for (const auto& cap : chain.settings.max_open) {
    if (std::any_of(chain.sites.begin(), chain.sites.end(), [&](const Site& site) { return site.kind == cap.first; }))
      continue;
    findings.push_back({.is_error = false,
                        .file = origins.settings_file,
                        .message = fmt::format("max_open_{0} does nothing, as no site has the kind {0}", cap.first),
                        .mend = "Check the kinds in the sites table."});
  }
}

}  // namespace

void advise(const Chain& chain, const Origins& origins, std::vector<Finding>& findings) {
  advise_on_settings(chain, origins, findings);
  Reach reach(chain);
  advise_on_demand(chain, reach, origins, findings);
  advise_on_operations(chain, reach, origins, findings);
  advise_on_components(chain, origins, findings);
  advise_on_free_storage(chain, origins, findings);
}

}  // namespace troth::io
