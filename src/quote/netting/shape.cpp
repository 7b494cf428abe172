// The part of the Netting that works out, once, how closely it can follow a chain.
#include <numeric>

#include "quote/netting/netting.hpp"

namespace troth::quote {
namespace {

/// By site, with each lane's destination before its origin; empty where the lanes form a cycle.
std::vector<std::int32_t> ranks_upstream(const Chain& chain) {
  std::vector<std::int32_t> ranks(chain.sites.size());
  std::vector<std::size_t> lanes_left(chain.sites.size());
  std::vector<SiteId> ranked;
  for (SiteId site = 0; site < chain.sites.size(); ++site) {
    if ((lanes_left[site] = chain.lanes_from(site).size()) == 0) ranked.push_back(site);
  }
  for (std::int32_t rank = 0; rank < ranked.size(); ++rank) {
    ranks[ranked[rank]] = rank;
    for (const LaneId lane : chain.lanes_into(ranked[rank])) {
      if (--lanes_left[chain.lanes[lane].from] == 0) ranked.push_back(chain.lanes[lane].from);
    }
  }
  return ranked.size() == ranks.size() ? ranks : std::vector<std::int32_t>();
}

std::vector<double> explosions(const Network& network) {
  const Chain& chain = network.chain();
  std::vector<ItemId> upward(chain.items.size());
  std::iota(upward.begin(), upward.end(), 0);
  std::sort(upward.begin(), upward.end(), [&](ItemId a, ItemId b) { return network.level(a) > network.level(b); });
  std::vector<double> explosion(chain.items.size());
  for (const ItemId item : upward) {
    for (const Component& part : chain.parts_of(item)) explosion[item] += part.quantity.value() * explosion[part.item];
    explosion[item] = std::max(1.0, explosion[item]);
  }
  return explosion;
}

bool has_decimal_bills(const Chain& chain) {
  return std::all_of(chain.production.begin(), chain.production.end(), [&](const Operation& make) {
    const std::span<const Component> bill = chain.bill_of(make);
    return std::all_of(bill.begin(), bill.end(),
                       [&](const Component& part) { return network::PerUnit(part, make.terms().yield).is_decimal(); });
  });
}

}  // namespace

void Netting::find_shape() {
  const Chain& chain = network_.chain();
  if (network_.spreads_arrivals()) return;
  for (ItemId item = 0; item < chain.items.size(); ++item) has_bills_ = has_bills_ || !chain.parts_of(item).empty();
  is_timed_ = network::has_timed_operations(chain);
  const bool is_plain = has_plain_limits() && !network::has_batches(chain) && (!is_timed_ || chain.limits.empty()) &&
                        has_decimal_bills(chain);
  if (!has_bills_ && !is_plain) return;
  site_ranks_ = ranks_upstream(chain);
  pools_sites_ = site_ranks_.empty() || has_choice_of_supply();
  is_exact_ = is_plain && !pools_sites_;
  explosion_ = explosions(network_);
  making_sites_.resize(pools_sites_ ? chain.items.size() : 0);
  for (const Operation& make : chain.production) {
    has_charges_ = has_charges_ || make.setup_cost > 0;
    if (pools_sites_ && chain.recipes(make.site, make.item)[0] == make.id)
      making_sites_[make.item].push_back(make.site);
  }
  for (const Lane& lane : chain.lanes) has_charges_ = has_charges_ || lane.container_cost > 0;
}

bool Netting::has_choice_of_supply() const {
  const Chain& chain = network_.chain();
  const auto has_choice = [&](SiteId site, ItemId item) {
    return (!chain.lanes_into(site).empty() || chain.recipes(site, item).size() > 1) &&
           network_.arcs_into(network_.place(site, item)).size() > 1;
  };
  for (const Operation& make : chain.production) {
    if (has_choice(make.site, make.item)) return true;
  }
  std::vector<int> open_lanes(chain.sites.size());  // into each site, that carry any item
  for (const Lane& lane : chain.lanes) {
    for (const auto& [item, terms] : lane.by_item) {
      if (chain.lanes_into(lane.to).size() > 1 && has_choice(lane.to, item)) return true;
    }
    if (!lane.any_item || ++open_lanes[lane.to] != 2) continue;
    for (ItemId item = 0; item < chain.items.size(); ++item) {
      if (has_choice(lane.to, item)) return true;
    }
  }
  return false;
}

/// No limit is shared, and nothing keeps goods from waiting where an early start leaves them.
bool Netting::has_plain_limits() const {
  const Chain& chain = network_.chain();
  const auto is_customer = [&](SiteId site) { return chain.sites[site].customer; };
  for (LimitId id = 0; id < chain.limits.size(); ++id) {
    const Limit& limit = chain.limits[id];
    if (network_.capacity(id).is_shared) return false;
    if (limit.activity != Activity::ship) continue;
    for (const LaneId lane : chain.lanes_from(limit.site)) {
      const SiteId to = chain.lanes[lane].to;
      if ((limit.to == kNone || limit.to == to) && is_customer(to)) return false;
    }
  }
  const std::vector<network::Given> given = network::given_by(chain);
  return chain.settings.max_open.empty() &&
         std::none_of(given.begin(), given.end(), [&](const auto& own) { return is_customer(own.site); }) &&
         std::none_of(chain.lanes.begin(), chain.lanes.end(),
                      [&](const Lane& lane) { return is_customer(lane.from); }) &&
         std::none_of(chain.production.begin(), chain.production.end(),
                      [&](const Operation& make) { return is_customer(make.site); });
}

}  // namespace troth::quote
