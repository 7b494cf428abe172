// The design of Lee and Han's experiment (their section 5).
#include <array>

#include "generate/families.hpp"

namespace troth::generate {
namespace {

/// A standard normal draw in thousandths, as the sum of twelve uniform ones.
std::int64_t normal_thousandths(Random& random) {
  std::int64_t sum = -6000;
  for (int n = 0; n < 12; ++n) sum += random.between(0, 1000);
  return sum;
}

}  // namespace

Instance lot_sizing(const Sizes& sizes) {
  Random random(sizes.at("seed"));
  Instance instance;
  Sheet(instance, "settings", {"setting", "value"}).add({"periods", sizes.at("periods")});
  Sheet(instance, "lanes", {"from", "to", "container_size", "container_cost"})
      .add({"plant", "depot", sizes.at("container"), sizes.at("freight")});
  Sheet(instance, "limits", {"activity", "site", "limit"}).add({"store", "plant", 0});
  Sheet production(instance, "production", {"site", "item", "setup_cost"});
  Sheet stock(instance, "stock", {"site", "item", "holding_cost"});
  Sheet demand(instance, "demand", {"site", "item", "quantity", "due"});
  for (std::int64_t n = 0; n < sizes.at("items"); ++n) {
    const std::string item = numbered("I", n);
    const std::int64_t mean = random.between(25, 100);
    const std::int64_t deviation_fifths = random.below(2) == 0 ? 5 * mean : mean;
    const std::int64_t cycle = std::array{1, 3, 6}[random.below(3)];
    production.add({"plant", item, hundredths(50 * cycle * cycle * mean)});
    stock.add({"depot", item, 1});
    for (Period period = 1; period <= sizes.at("periods"); ++period) {
      const std::int64_t quantity = (5000 * mean + deviation_fifths * normal_thousandths(random) + 2500) / 5000;
      if (quantity > 0) demand.add({"depot", item, quantity, period});
    }
  }
  return instance;
}

}  // namespace troth::generate
