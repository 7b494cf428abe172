// The instances whose figures the papers print. What they leave out is marked as made up.
#include <array>

#include "generate/families.hpp"

namespace troth::generate {
namespace {

/// Kim 2010, table 2.
constexpr std::array kKimDemand{0,   0,   0,   24,  69,  35,  5,   155, 55,  169, 250, 309, 244, 157, 276, 187, 301,
                                274, 0,   276, 172, 229, 165, 216, 105, 306, 273, 268, 212, 261, 297, 3,   199, 5,
                                315, 264, 53,  32,  235, 241, 28,  53,  21,  309, 36,  17,  268, 143, 85,  4};

/// The paper has one demand series. Made up: each further customer and item reads it seven periods further on.
void add_kim_demand(Instance& instance, const Sizes& sizes) {
  constexpr std::int64_t kQuiet = 3;
  Sheet demand(instance, "demand",
               {"site", "item", "quantity", "due", "max_early", "max_late", "early_cost", "late_cost", "backlog_cost"});
  const std::int64_t items = sizes.at("items");
  for (std::int64_t series = 0; series < sizes.at("customers") * items; ++series) {
    for (std::int64_t index = kQuiet; index < sizes.at("periods"); ++index) {
      const int quantity = kKimDemand[kQuiet + (index - kQuiet + 7 * series) % (kKimDemand.size() - kQuiet)];
      if (quantity == 0) continue;
      demand.add({numbered("C", series / items), numbered("I", series % items), quantity, index + 1, 1, 3, "0.03",
                  "0.03", "0.2"});
    }
  }
}

}  // namespace

/// Unit costs are those of the paper's table 1. Lead times, the make limit and the windows are made up.
Instance kim2010(const Sizes& sizes) {
  const std::int64_t plants = sizes.at("plants");
  const std::int64_t items = sizes.at("items");
  const std::int64_t customers = sizes.at("customers");
  Instance instance;
  Sheet(instance, "settings", {"setting", "value"})
      .add({"periods", sizes.at("periods")})
      .add({"lead_times", "proportional"})
      .add({"holding_in_transit", "no"});
  Sheet sites(instance, "sites", {"site", "kind"});
  Sheet stock(instance, "stock", {"site", "item", "holding_cost"});
  Sheet production(instance, "production", {"site", "item", "lead_time", "unit_cost"});
  Sheet lanes(instance, "lanes", {"from", "to", "lead_time", "unit_cost"});
  Sheet limits(instance, "limits", {"activity", "site", "limit"});
  for (std::int64_t plant = 0; plant < plants; ++plant) {
    const std::string site = numbered("P", plant);
    sites.add({site, "plant"});
    limits.add({"make", site, 260 * items * customers / plants});
    for (std::int64_t item = 0; item < items; ++item) {
      stock.add({site, numbered("I", item), "0.7"});
      production.add({site, numbered("I", item), hundredths(40 + 20 * ((plant + item) % 3)), "0.2"});
    }
  }
  for (std::int64_t dc = 0; dc < sizes.at("dcs"); ++dc) {
    const std::string site = numbered("W", dc);
    sites.add({site, "dc"});
    for (std::int64_t item = 0; item < items; ++item) stock.add({site, numbered("I", item), "0.7"});
    for (std::int64_t plant = 0; plant < plants; ++plant) {
      lanes.add({numbered("P", plant), site, (plant + dc) % 2 == 0 ? "0.8" : "1.3", "0.05"});
    }
    for (std::int64_t customer = 0; customer < customers; ++customer) {
      lanes.add({site, numbered("C", customer), (dc + customer) % 2 == 0 ? "0" : "0.5", "0.05"});
    }
  }
  for (std::int64_t customer = 0; customer < customers; ++customer) sites.add({numbered("C", customer), "customer"});
  add_kim_demand(instance, sizes);
  return instance;
}

/// The paper's figure 2 and table 1.
Instance kwon2005(const Sizes& /*sizes*/) {
  Instance instance;
  Sheet(instance, "settings", {"setting", "value"}).add({"periods", 5}).add({"holding_in_transit", "no"});
  Sheet(instance, "production", {"site", "item"}).add({"supplier", "A"});
  Sheet(instance, "limits", {"activity", "site", "limit"}).add({"make", "supplier", 30}).add({"store", "supplier", 0});
  Sheet stock(instance, "stock", {"site", "item", "holding_cost"});
  Sheet lanes(instance, "lanes", {"from", "to", "lead_time"});
  Sheet receipts(instance, "receipts", {"site", "item", "period", "quantity"});
  for (int n = 0; n < 3; ++n) {
    stock.add({numbered("N", n), "A", n == 0 ? 1 : 2});
    lanes.add({n == 0 ? "supplier" : "N1", numbered("N", n), 1});
    receipts.add({numbered("N", n), "A", 1, n == 0 ? 30 : 15});
  }
  Sheet demand(instance, "demand", {"site", "item", "quantity", "due", "backlog_cost"});
  for (int n = 0; n < 5; ++n) demand.add({"N2", "A", std::array{15, 15, 10, 20, 35}[n], n + 1, 10});
  for (int n = 0; n < 5; ++n) demand.add({"N3", "A", std::array{15, 15, 10, 20, 5}[n], n + 1, 5});
  return instance;
}

/// The paper's tables 2 to 6. Made up: a product takes one unit of its own material.
Instance lim2003(const Sizes& /*sizes*/) {
  struct Row {
    int fixed_cost;
    std::array<int, 2> limit;                     // by item
    std::array<std::array<int, 3>, 2> unit_cost;  // by item and destination
  };
  constexpr std::array<Row, 9> kRows{{{50000, {600, 450}, {{{90, 130, 60}, {95, 105, 120}}}},
                                      {60000, {480, 360}, {{{60, 45, 45}, {65, 65, 60}}}},
                                      {45000, {360, 510}, {{{30, 45, 50}, {75, 50, 55}}}},
                                      {100000, {240, 270}, {{{90, 130, 60}, {95, 105, 120}}}},
                                      {120000, {210, 210}, {{{60, 45, 45}, {65, 65, 60}}}},
                                      {80000, {180, 240}, {{{30, 45, 50}, {75, 50, 55}}}},
                                      {30000, {120, 150}, {{{80, 70, 80}, {80, 90, 95}}}},
                                      {20000, {180, 120}, {{{30, 20, 30}, {70, 65, 60}}}},
                                      {15000, {90, 180}, {{{35, 30, 20}, {55, 50, 55}}}}}};
  constexpr std::array kPrefixes{"S", "P", "D", "C"};
  Instance instance;
  Sheet(instance, "settings", {"setting", "value"})
      .add({"periods", 1})
      .add({"max_open_plant", 3})
      .add({"max_open_dc", 3});
  Sheet(instance, "bom", {"item", "component", "quantity"}).add({"I1", "R1", 1}).add({"I2", "R2", 1});
  Sheet sites(instance, "sites", {"site", "kind", "fixed_cost"});
  Sheet production(instance, "production", {"site", "item"});
  Sheet lanes(instance, "lanes", {"from", "to", "item", "unit_cost"});
  Sheet limits(instance, "limits", {"activity", "site", "item", "limit"});
  for (std::size_t n = 0; n < kRows.size(); ++n) {
    const std::size_t tier = n / 3;
    const std::string site = numbered(kPrefixes[tier], n % 3);
    sites.add({site, std::array{"supplier", "plant", "dc"}[tier], kRows[n].fixed_cost});
    for (int index = 0; index < 2; ++index) {
      const std::string item = numbered(tier == 0 ? "R" : "I", index);
      if (tier < 2) production.add({site, item});
      limits.add({"ship", site, item, kRows[n].limit[index]});
      for (int to = 0; to < 3; ++to) {
        lanes.add({site, numbered(kPrefixes[tier + 1], to), item, kRows[n].unit_cost[index][to]});
      }
    }
  }
  Sheet demand(instance, "demand", {"site", "item", "quantity", "due"});
  for (int n = 0; n < 3; ++n) {
    sites.add({numbered("C", n), "customer", 0});
    demand.add({numbered("C", n), "I1", std::array{60, 70, 80}[n], 1});
    demand.add({numbered("C", n), "I2", std::array{70, 50, 40}[n], 1});
  }
  return instance;
}

}  // namespace troth::generate
