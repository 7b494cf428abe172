// Kim's network of plants, DCs and customers. Kim 2009 gives its size, and Kim 2010 the unit costs that
// these draws centre on. Lead times, limits and orders are ours.
#include <algorithm>
#include <numeric>

#include "generate/families.hpp"

namespace troth::generate {
namespace {

constexpr std::int64_t kMeanOrder = 30;

class DrawnChain {
 public:
  explicit DrawnChain(const Sizes& sizes)
      : sizes_(sizes),
        random_(sizes.at("seed")),
        plants_(sizes.at("plants")),
        dcs_(sizes.at("dcs")),
        customers_(sizes.at("customers")),
        items_(sizes.at("items")),
        daily_(std::max<std::int64_t>(1, sizes.at("orders") * kMeanOrder / sizes.at("periods"))),
        limits_(instance_, "limits", {"activity", "site", "to", "limit"}) {
    Sheet(instance_, "settings", {"setting", "value"}).add({"periods", sizes.at("periods")});
    add_sites();
    add_production();
    add_lanes();
  }

  Instance with_orders(const std::string& table, const Cell& max_late, const Cell& backlog_cost) {
    Sheet orders(instance_, table,
                 {"order", "site", "item", "quantity", "due", "max_early", "max_late", "early_cost", "late_cost",
                  "backlog_cost"});
    for (std::int64_t n = 0; n < sizes_.at("orders"); ++n) {
      orders.add({numbered("O", n), numbered("C", random_.below(customers_)), numbered("I", random_.below(items_)),
                  random_.between(5, 2 * kMeanOrder - 5), random_.between(2, sizes_.at("periods")), 1, max_late, "0.03",
                  "0.03", backlog_cost});
    }
    return std::move(instance_);
  }

 private:
  /// At least one step, and up to `most` minutes.
  std::string lead_time(std::int64_t most) {
    const std::int64_t step = sizes_.at("lead_step");
    return std::to_string(step * random_.between(1, std::max<std::int64_t>(1, most / step))) + "m";
  }
  std::int64_t about(std::int64_t amount) { return std::max<std::int64_t>(1, amount * random_.between(75, 125) / 100); }
  /// From `least` to three different numbers below `count`.
  std::vector<std::int64_t> a_few(std::int64_t count, std::int64_t least) {
    std::vector<std::int64_t> all(count);
    std::iota(all.begin(), all.end(), 0);
    random_.shuffle(all);
    all.resize(std::min(count, random_.between(least, 3)));
    std::sort(all.begin(), all.end());
    return all;
  }

  void add_sites() {
    Sheet sites(instance_, "sites", {"site", "kind"});
    Sheet stock(instance_, "stock", {"site", "item", "on_hand", "holding_cost"});
    const auto add = [&](const std::string& site, const char* kind, std::int64_t most_on_hand) {
      sites.add({site, kind});
      limits_.add({"store", site, "", 10 * daily_ / dcs_ + 10 * items_});
      for (std::int64_t item = 0; item < items_; ++item) {
        stock.add({site, numbered("I", item), random_.between(0, most_on_hand), "0.7"});
      }
    };
    for (std::int64_t n = 0; n < plants_; ++n) add(numbered("P", n), "plant", 0);
    for (std::int64_t n = 0; n < dcs_; ++n) add(numbered("W", n), "dc", 1 + 3 * daily_ / (dcs_ * items_));
    for (std::int64_t n = 0; n < customers_; ++n) sites.add({numbered("C", n), "customer"});
  }

  void add_production() {
    Sheet production(instance_, "production", {"site", "item", "lead_time", "unit_cost"});
    for (std::int64_t item = 0; item < items_; ++item) {
      for (const std::int64_t plant : a_few(plants_, 1)) {
        production.add(
            {numbered("P", plant), numbered("I", item), lead_time(1300), hundredths(random_.between(15, 25))});
      }
    }
    for (std::int64_t plant = 0; plant < plants_; ++plant) {
      limits_.add({"make", numbered("P", plant), "", about(100 * daily_ / (sizes_.at("load") * plants_))});
    }
  }

  void add_lanes() {
    Sheet lanes(instance_, "lanes", {"from", "to", "lead_time", "unit_cost"});
    const auto add = [&](const std::string& from, const std::string& to, std::int64_t longest, std::int64_t limit) {
      lanes.add({from, to, lead_time(longest), hundredths(random_.between(2, 8))});
      limits_.add({"ship", from, to, about(limit)});
    };
    for (std::int64_t dc = 0; dc < dcs_; ++dc) {
      for (const std::int64_t plant : a_few(plants_, 3)) {
        add(numbered("P", plant), numbered("W", dc), 2800, 3 * daily_ / (4 * dcs_));
      }
    }
    for (std::int64_t customer = 0; customer < customers_; ++customer) {
      for (const std::int64_t dc : a_few(dcs_, 1)) {
        add(numbered("W", dc), numbered("C", customer), 2200, std::max(2 * kMeanOrder, 2 * daily_ / customers_));
      }
    }
  }

  const Sizes& sizes_;
  Random random_;
  std::int64_t plants_, dcs_, customers_, items_;
  std::int64_t daily_;  // units ordered for a period, on average
  Instance instance_;
  Sheet limits_;
};

}  // namespace

Instance promising(const Sizes& sizes) { return DrawnChain(sizes).with_orders("orders", sizes.at("max_late"), "0.2"); }

Instance planning(const Sizes& sizes) { return DrawnChain(sizes).with_orders("demand", "", 3); }

}  // namespace troth::generate
