#include "plan/genetic/starts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "network/reach.hpp"
#include "network/rules.hpp"
#include "plan/published/fit.hpp"

namespace troth::plan::genetic {
namespace {

constexpr std::size_t kMostStarts = 1'500'000;

/// Every operation that can get the item, but for those that end at a customer with no use for it.
std::vector<OperationStarts> useful_operations(const Chain& chain, ItemId item, const std::set<SiteId>& ordering,
                                               Reach& reach) {
  std::vector<OperationStarts> tables;
  for (SiteId site = 0; site < chain.sites.size(); ++site) {
    if (chain.sites[site].customer && chain.lanes_from(site).empty() && !ordering.contains(site)) continue;
    for (const Operation& operation : network::operations_into(chain, site, item)) {
      if (operation.activity == Activity::make && ordering.empty()) continue;
      if (reach.at(operation.site, item).is_reached()) tables.push_back({operation});
    }
  }
  return tables;
}

/// For each operation, the minutes before a period's end at which it starts just in time.
std::vector<std::set<Minute>> offsets_of(const Chain& chain, const std::vector<OperationStarts>& tables) {
  std::vector<std::set<Minute>> offsets(tables.size(), {0});
  if (chain.settings.lead_times != LeadTimeRule::exact) return offsets;
  std::multimap<SiteId, std::size_t> into;
  std::set<std::pair<SiteId, Minute>> needed;
  for (std::size_t index = 0; index < tables.size(); ++index) {
    into.emplace(tables[index].operation.to, index);
    needed.emplace(tables[index].operation.to, 0);
  }
  for (std::vector waiting(needed.begin(), needed.end()); !waiting.empty();) {
    const auto [site, offset] = waiting.back();
    waiting.pop_back();
    for (auto [at, end] = into.equal_range(site); at != end; ++at) {
      const Operation& operation = tables[at->second].operation;
      const bool is_exact = chain.settings.lead_times == LeadTimeRule::exact;
      const Minute start = is_exact ? (offset + operation.lead) % chain.calendar().minutes : 0;
      offsets[at->second].insert(start);
      if (operation.activity == Activity::ship && needed.emplace(operation.site, start).second) {
        waiting.emplace_back(operation.site, start);
      }
    }
  }
  return offsets;
}

}  // namespace

std::vector<std::vector<OperationStarts>> gene_starts(const Problem& problem, const Plan& seed) {
  const Chain& chain = *problem.chain;
  const Calendar& calendar = chain.calendar();
  std::vector<std::set<SiteId>> ordering(chain.items.size());
  for (const Order& order : problem.orders) ordering[order.item].insert(order.site);
  std::map<std::tuple<ItemId, SiteId, SiteId>, std::set<Minute>> seeded;
  for (const Move& move : seed.moves) {
    if (move.start > problem.now) seeded[{move.item, move.site, move.to}].insert(move.start);
  }
  Reach reach(chain);
  std::vector<std::vector<OperationStarts>> all;
  std::size_t count = 0;
  for (ItemId item = 0; item < chain.items.size(); ++item) {
    std::vector<OperationStarts>& tables = all.emplace_back(useful_operations(chain, item, ordering[item], reach));
    const std::vector<std::set<Minute>> offsets = offsets_of(chain, tables);
    for (std::size_t index = 0; index < tables.size(); ++index) {
      const Operation& operation = tables[index].operation;
      const std::int64_t ready = operation.activity == Activity::make ? 0 : reach.at(operation.site, item).minute;
      std::set<Minute> starts = seeded[{item, operation.site, operation.to}];
      for (Period period = 1; period <= calendar.periods; ++period) {
        for (const Minute offset : offsets[index]) {
          const Minute start = calendar.end_of(period) - offset;
          if (start > problem.now && start >= ready &&
              start <= network::latest_start_of(chain, operation, calendar.horizon()))
            starts.insert(start);
        }
      }
      tables[index].starts.assign(starts.begin(), starts.end());
      if ((count += starts.size()) > kMostStarts) {
        throw Misfit(fmt::format("a chromosome would have more than {} genes", kMostStarts));
      }
    }
  }
  return all;
}

}  // namespace troth::plan::genetic
