// The paper's adjustment mechanism.
#include <algorithm>
#include <tuple>

#include "plan/marginal_cost/marginal_cost.hpp"

namespace troth::plan::marginal_cost {
namespace {

/// Moves load between periods, and takes the moves back unless together they save cost.
class Adjuster {
 public:
  Adjuster(const LotSizing& sizing, Grid& lots) : sizing_(sizing), lots_(lots), loads_(sizing.periods() + 1) {
    for (Period period = 1; period <= sizing.periods(); ++period) loads_[period] = sizing.load_in(lots, period);
  }

  bool has_saved() const { return has_saved_; }
  Load part_load(Period period) const { return sizing_.part_load(loads_[period]); }
  Load spare_room(Period period) const { return sizing_.spare_room(loads_[period]); }
  /// The nearest period in the direction `step` whose last container is part full; 0 where there is none.
  Period part_full_beside(Period period, Period step) const {
    for (period += step; period >= 1 && period <= sizing_.periods(); period += step) {
      if (part_load(period) > 0) return period;
    }
    return 0;
  }

  /// The change in set-up and holding cost.
  Money item_change(std::size_t item, Period from, Period to, std::int64_t quantity) const {
    const Product& product = sizing_.products()[item];
    const int setups = (lots_[item][to] == 0 ? 1 : 0) - (lots_[item][from] == quantity ? 1 : 0);
    return product.setup * setups + product.holding * quantity * (from - to);
  }

  void move(std::size_t item, Period from, Period to, std::int64_t quantity) {
    const Money freight = sizing_.freight(loads_[from]) + sizing_.freight(loads_[to]);
    change_ += item_change(item, from, to, quantity);
    shift({item, from, to, quantity});
    change_ += sizing_.freight(loads_[from]) + sizing_.freight(loads_[to]) - freight;
    tried_.push_back({item, to, from, quantity});
  }

  void keep_if_cheaper() {
    if (change_ < -1e-6) {
      has_saved_ = true;
    } else {
      std::for_each(tried_.rbegin(), tried_.rend(), [&](const Shift& back) { shift(back); });
    }
    tried_.clear();
    change_ = 0;
  }

 private:
  struct Shift {
    std::size_t item;
    Period from, to;
    std::int64_t quantity;
  };

  void shift(const Shift& step) {
    const Load load = sizing_.products()[step.item].size * step.quantity;
    lots_[step.item][step.from] -= step.quantity;
    lots_[step.item][step.to] += step.quantity;
    loads_[step.from] -= load;
    loads_[step.to] += load;
  }

  const LotSizing& sizing_;
  Grid& lots_;
  std::vector<Load> loads_;
  std::vector<Shift> tried_;  // each the reverse of a move
  Money change_ = 0;
  bool has_saved_ = false;
};

}  // namespace

bool merge_lots(const LotSizing& sizing, Grid& lots) {
  Adjuster adjuster(sizing, lots);
  for (std::size_t item = 0; item < lots.size(); ++item) {
    Period before = 0;
    for (Period period = 1; period <= sizing.periods(); ++period) {
      if (before != 0 && lots[item][period] > 0) {
        adjuster.move(item, period, before, lots[item][period]);
        adjuster.keep_if_cheaper();
      }
      if (lots[item][period] > 0) before = period;
    }
  }
  return adjuster.has_saved();
}

bool empty_part_containers(const LotSizing& sizing, Grid& lots) {
  Adjuster adjuster(sizing, lots);
  for (Period period = sizing.periods(); period > 1; --period) {
    const Period before = adjuster.part_full_beside(period, -1);
    Load left = adjuster.part_load(period);
    if (before == 0 || left > adjuster.spare_room(before)) continue;
    while (left > 0) {
      // The item that clears room most cheaply goes next.
      std::size_t chosen = 0;
      std::int64_t chosen_quantity = 0;
      Money least = 0;
      for (std::size_t item = 0; item < lots.size(); ++item) {
        const Load size = sizing.products()[item].size;
        if (size == 0) continue;
        const auto quantity = static_cast<std::int64_t>(
            std::min({Load{lots[item][period]}, (left + size - 1) / size, adjuster.spare_room(before) / size}));
        if (quantity == 0) continue;
        const Money price = adjuster.item_change(item, period, before, quantity) / static_cast<double>(size * quantity);
        if (chosen_quantity == 0 || price < least)
          std::tie(chosen, chosen_quantity, least) = std::tie(item, quantity, price);
      }
      if (chosen_quantity == 0) break;
      adjuster.move(chosen, period, before, chosen_quantity);
      left -= sizing.products()[chosen].size * chosen_quantity;
    }
    adjuster.keep_if_cheaper();
  }
  return adjuster.has_saved();
}

bool postpone_surplus(const LotSizing& sizing, Grid& lots) {
  Adjuster adjuster(sizing, lots);
  for (std::size_t item = 0; item < lots.size(); ++item) {
    const Load size = sizing.products()[item].size;
    const std::vector<std::int64_t>& demand = sizing.demand()[item];
    std::int64_t stock = 0;  // at the end of the period before
    for (Period period = 1; period < sizing.periods() && size > 0; ++period) {
      // The surplus is the least stock from here until the item's next lot with room beside it.
      std::int64_t level = stock + lots[item][period] - demand[period];
      std::int64_t surplus = std::min(lots[item][period], level);
      for (Period next = period + 1; next <= sizing.periods() && surplus > 0; ++next) {
        const auto quantity = static_cast<std::int64_t>(std::min<Load>(surplus, adjuster.spare_room(next) / size));
        if (lots[item][next] > 0 && quantity > 0) {
          adjuster.move(item, period, next, quantity);
          adjuster.keep_if_cheaper();
          break;
        }
        level += lots[item][next] - demand[next];
        surplus = std::min(surplus, level);
      }
      stock += lots[item][period] - demand[period];
    }
  }
  return adjuster.has_saved();
}

}  // namespace troth::plan::marginal_cost
