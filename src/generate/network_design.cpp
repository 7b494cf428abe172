// The shape of Lim, Jung, Kim and Park's test problem at any size: three tiers that may open, each able to send about
// three times the demand, with each product made from a material of its own. Sites lie on a grid of roads.
#include <array>
#include <cstdlib>

#include "generate/families.hpp"

namespace troth::generate {
namespace {

constexpr std::int64_t kMeanCustomerDemand = 60;

struct Tier {
  const char* kind;
  const char* prefix;
  const char* sends;  // the prefix of its items
  std::vector<std::pair<std::int64_t, std::int64_t>> places;
};

}  // namespace

Instance network_design(const Sizes& sizes) {
  Random random(sizes.at("seed"));
  const std::int64_t items = sizes.at("items");
  std::array<Tier, 4> tiers{{{"supplier", "S", "R"}, {"plant", "P", "I"}, {"dc", "D", "I"}, {"customer", "C", ""}}};
  for (Tier& tier : tiers) {
    tier.places.resize(sizes.at(tier.kind + std::string("s")));
    for (auto& place : tier.places) place = {random.below(80), random.below(80)};
  }

  Instance instance;
  Sheet(instance, "settings", {"setting", "value"}).add({"periods", 1});
  Sheet sites(instance, "sites", {"site", "kind", "fixed_cost"});
  Sheet production(instance, "production", {"site", "item", "unit_cost"});
  Sheet lanes(instance, "lanes", {"from", "to", "item", "unit_cost"});
  Sheet limits(instance, "limits", {"activity", "site", "item", "limit"});
  const std::int64_t customers = sizes.at("customers");
  for (std::size_t level = 0; level + 1 < tiers.size(); ++level) {
    const Tier& tier = tiers[level];
    const Tier& next = tiers[level + 1];
    for (std::int64_t n = 0; n < tier.places.size(); ++n) {
      const std::string site = numbered(tier.prefix, n);
      const std::int64_t room =
          1 + customers * kMeanCustomerDemand * random.between(200, 400) / 100 / tier.places.size();
      sites.add({site, tier.kind, room * items * random.between(20, 60)});
      for (std::int64_t index = 0; index < items; ++index) {
        const std::string item = numbered(tier.sends, index);
        limits.add({"ship", site, item, 1 + room * random.between(85, 115) / 100});
        if (level < 2) production.add({site, item, random.between(10, 30)});
        for (std::int64_t to = 0; to < next.places.size(); ++to) {
          const std::int64_t distance = std::abs(tier.places[n].first - next.places[to].first) +
                                        std::abs(tier.places[n].second - next.places[to].second);
          lanes.add({site, numbered(next.prefix, to), item, distance + random.between(1, 10)});
        }
      }
    }
  }
  Sheet bom(instance, "bom", {"item", "component", "quantity"});
  for (std::int64_t item = 0; item < items; ++item) bom.add({numbered("I", item), numbered("R", item), 1});
  Sheet demand(instance, "demand", {"site", "item", "quantity", "due"});
  for (std::int64_t n = 0; n < customers; ++n) {
    sites.add({numbered("C", n), "customer", 0});
    for (std::int64_t item = 0; item < items; ++item) {
      demand.add({numbered("C", n), numbered("I", item), kMeanCustomerDemand + random.between(-20, 20), 1});
    }
  }
  return instance;
}

}  // namespace troth::generate
