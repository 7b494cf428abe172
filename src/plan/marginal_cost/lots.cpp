#include "plan/marginal_cost/lots.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "plan/published/fit.hpp"

namespace troth::plan::marginal_cost {
namespace {

void check_shape(const Chain& chain) {
  if (chain.lanes.size() != 1) throw Misfit(fmt::format("there are {} lanes, not one", chain.lanes.size()));
  require_no_components(chain);
  require_no_site_choice(chain);
  const Lane& lane = chain.lanes.front();
  const std::string& depot = chain.site_names[lane.to];
  if (chain.sites[lane.to].customer) throw Misfit(depot + " is a customer, so it can't hold a lot");
  for (const Limit& limit : chain.limits) {
    if (!bars_storing(limit) || limit.site == lane.to) throw Misfit("it knows nothing of " + describe(chain, limit));
  }
  for (const Operation& make : chain.production) {
    if (make.site != lane.from) throw Misfit(describe(chain, make) + " is not at the start of the lane");
  }
  const auto require_at_depot = [&](SiteId site, Quantity quantity) {
    if (site == lane.to || quantity.is_zero()) return;
    throw Misfit(fmt::format("{} has stock, which only {} may have", chain.site_names[site], depot));
  };
  for (const Stock& row : chain.stock) require_at_depot(row.site, row.on_hand);
  for (const Receipt& row : chain.receipts) require_at_depot(row.site, row.quantity);
}

}  // namespace

LotSizing::LotSizing(const Problem& problem)
    : problem_(problem), chain_(*problem.chain), grain_(network::grain_of(chain_)) {
  check_shape(chain_);
  require_nothing_started(problem);
  const Lane& lane = chain_.lanes.front();
  if (!lane.container_size.is_zero()) container_ = Load{lane.container_size.millionths()} * Quantity::kScale;
  std::map<ItemId, std::vector<std::int64_t>> wanted;
  Quantity total;
  for (const Need& need : problem.needs) {
    const Order& order = problem.orders[need.order];
    if (order.site != lane.to) throw Misfit(fmt::format("order {} is not at the end of the lane", order.id));
    if (need.window.last > order.due || need.window.may_stay_unmet) {
      throw Misfit(fmt::format("order {} may be late, and the method has no backlog", order.id));
    }
    if ((total += need.quantity) > kUnlimited) throw Misfit("demand adds up to more than it can count");
    wanted[order.item].resize(periods() + 1);
    wanted[order.item][order.due] += need.quantity.millionths();
  }
  for (const Receipt& row : chain_.receipts) {
    if (wanted.contains(row.item)) wanted[row.item][row.period] -= row.quantity.millionths();
  }
  for (auto& [item, by_period] : wanted) read_product(item, std::move(by_period));
}

void LotSizing::read_product(ItemId item, std::vector<std::int64_t> wanted) {
  const Lane& lane = chain_.lanes.front();
  std::int64_t stock = chain_.on_hand(lane.to, item).millionths();
  for (std::int64_t& quantity : wanted) {
    stock -= quantity;
    quantity = stock < 0 ? (grain_ - 1 - stock) / grain_ : 0;
    stock += quantity * grain_;
  }
  if (std::all_of(wanted.begin(), wanted.end(), [](std::int64_t quantity) { return quantity == 0; })) return;
  const std::optional<Operation> make = chain_.operation_of({Activity::make, lane.from, lane.from, item});
  const std::optional<Operation> ship = chain_.shipping(0, item);
  if (!make || !ship) throw Misfit(chain_.item_names[item] + " can't be both made and shipped");
  require_whole_lead_time(chain_, *make);
  require_whole_lead_time(chain_, *ship);
  const auto differ = [&](const Operation& a, const Operation& b) {
    return network::periods_taken(chain_, a) != network::periods_taken(chain_, b);
  };
  if (!products_.empty() && (differ(*ship, products_.front().ship) || differ(*make, products_.front().make))) {
    throw Misfit(fmt::format("{} and {} have different lead times", chain_.item_names[products_.front().make.item],
                             chain_.item_names[item]));
  }
  products_.push_back({*make, *ship, make->setup_cost, chain_.holding_cost(lane.to, item) * grain_ / Quantity::kScale,
                       Load{ship->load.millionths()} * grain_});
  demand_.push_back(std::move(wanted));
}

std::vector<std::string> LotSizing::shortages() const {
  std::vector<std::string> reasons;
  for (std::size_t index = 0; index < products_.size(); ++index) {
    const Product& product = products_[index];
    const Period lead = network::periods_taken(chain_, product.make) + network::periods_taken(chain_, product.ship);
    for (Period period = 1; period <= std::min(lead, periods()); ++period) {
      if (demand_[index][period] == 0) continue;
      reasons.push_back(fmt::format("{} runs short in {}, and a lot takes {} to arrive.",
                                    chain_.item_names[product.make.item], chain_.calendar().label(period),
                                    duration_text(chain_.calendar().end_of(lead))));
      break;
    }
  }
  return reasons;
}

Load LotSizing::load_in(const Grid& lots, Period period) const {
  Load load = 0;
  for (std::size_t item = 0; item < products_.size(); ++item) load += products_[item].size * lots[item][period];
  return load;
}

Money LotSizing::freight(Load load) const {
  const Load containers = (load + container_ - 1) / container_;
  return chain_.lanes.front().container_cost * static_cast<double>(containers);
}

Money LotSizing::cost_of(const Grid& lots) const {
  Money cost = 0;
  for (Period period = 1; period <= periods(); ++period) cost += freight(load_in(lots, period));
  for (std::size_t item = 0; item < products_.size(); ++item) {
    std::int64_t ahead = 0;
    for (Period period = 1; period <= periods(); ++period) {
      ahead += lots[item][period] - demand_[item][period];
      cost += products_[item].holding * ahead + (lots[item][period] > 0 ? products_[item].setup : 0);
    }
  }
  return cost;
}

Grid LotSizing::lots_of(const Plan& plan) const {
  Grid lots(products_.size(), std::vector<std::int64_t>(periods() + 1));
  for (std::size_t item = 0; item < products_.size(); ++item) {
    const Operation& ship = products_[item].ship;
    for (const Move& move : plan.moves) {
      if (move.activity != Activity::ship || move.item != ship.item) continue;
      lots[item][chain_.calendar().period_of(network::finish_of(chain_, ship, move.start))] +=
          move.quantity.millionths() / grain_;
    }
  }
  return lots;
}

Plan LotSizing::plan_of(const Grid& lots) const {
  Plan plan;
  for (Period period = 1; period <= periods(); ++period) {
    for (std::size_t item = 0; item < products_.size(); ++item) {
      if (lots[item][period] == 0) continue;
      const Product& product = products_[item];
      const Quantity quantity = Quantity::from_millionths(lots[item][period] * grain_);
      const Minute leaves = network::latest_start_of(chain_, product.ship, chain_.calendar().end_of(period));
      plan.moves.push_back(product.make.move(network::latest_start_of(chain_, product.make, leaves), quantity));
      plan.moves.push_back(product.ship.move(leaves, quantity));
    }
  }
  for (const Need& need : problem_.needs) {
    const Order& order = problem_.orders[need.order];
    plan.deliveries.push_back({order.id, order.due, need.quantity});
  }
  return plan;
}

}  // namespace troth::plan::marginal_cost
