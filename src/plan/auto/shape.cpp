#include "plan/auto/shape.hpp"

#include "plan/published/fit.hpp"

namespace troth::plan::automatic {

Shape::Shape(const Scope& scope)
    : is_by_period(scope.problem.now == 0 && scope.problem.started.empty() &&
                   scope.stock_is_whole == scope.chain.settings.whole && factory_rule(scope.chain).empty()) {
  for (const Arc* arc : scope.arcs) {
    const Operation& operation = arc->operation;
    has_lots |= arc->has_lot_rule() || (arc->batching != nullptr && arc->batching->has_setup_time);
    has_setups |= operation.setup_cost > 0;
    has_containers |= arc->ships() && !scope.chain.lanes[operation.lane].container_size.is_zero() &&
                      scope.chain.lanes[operation.lane].container_cost > 0;
    has_site_choices = has_site_choices || !choices_opened(scope, operation).empty();
    is_by_period &= network::takes_whole_periods(scope.chain, operation);
  }
  for (const Need& need : scope.problem.needs) {
    has_all_or_nothing |= !scope.problem.orders[need.order].partial &&
                          (need.window.first < need.window.last || need.window.may_stay_unmet);
  }
}

std::vector<SiteId> choices_opened(const Scope& scope, const Operation& operation) {
  std::vector<SiteId> sites;
  for (const SiteId site : scope.network.sites_opened(operation)) {
    if (site != kNone && scope.network.is_choice(site)) sites.push_back(site);
  }
  return sites;
}

}  // namespace troth::plan::automatic
