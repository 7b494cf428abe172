#include "support/plain_model.hpp"

#include <tuple>

#include "network/rules.hpp"

namespace troth::testing {
namespace {

using Terms = std::vector<solver::Term>;

constexpr double kMostMoved = 200;

class PlainModel {
 public:
  explicit PlainModel(const Problem& problem) : chain_(*problem.chain), calendar_(chain_.calendar()) {
    std::map<std::string, Terms> kinds;
    for (const Site& site : chain_.sites) {
      open_.push_back(model.add_column({site.fixed_cost, 0, 1, true}));
      kinds[site.kind].push_back({open_.back(), 1});
    }
    for (const auto& [kind, most] : chain_.settings.max_open) model.add_row({.upper = 1.0 * most}, kinds[kind]);
    for (SiteId site = 0; site < chain_.sites.size(); ++site) {
      for (ItemId item = 0; item < chain_.items.size(); ++item) add_stock(site, item);
    }
    for (const Receipt& row : chain_.receipts) give(row.site, row.item, calendar_.end_of(row.period), row.quantity);
    const Minute step = chain_.settings.lead_times == LeadTimeRule::exact ? step_ : calendar_.minutes;
    for (SiteId site = 0; site < chain_.sites.size(); ++site) {
      for (ItemId item = 0; item < chain_.items.size(); ++item) {
        for (const Operation& operation : network::operations_into(chain_, site, item)) {
          for (Minute start = step; start + operation.lead <= calendar_.horizon(); start += step)
            add_move(operation, start);
        }
      }
    }
    for (const Need& need : problem.needs) add_need(problem.orders[need.order], need);
  }

  solver::LinearModel model;

 private:
  void give(SiteId site, ItemId item, Minute minute, Quantity quantity) {
    solver::Row& row = model.rows[balances_.at({site, item, minute})];
    row.lower = row.upper = row.lower - quantity.value();
  }
  void flow(SiteId site, ItemId item, Minute minute, int column, double units) {
    model.add(balances_.at({site, item, minute}), column, units);
  }

  void count(const network::LimitUse& use, Minute minute, int column) {
    const Limit& limit = chain_.limits[use.limit];
    const Period period = calendar_.period_of(minute);
    const Minute end = calendar_.end_of(period);
    for (Minute by = limit.activity == Activity::make ? minute : end; by <= end; by += step_) {
      const double share = 1 - 1.0 * (end - by) / calendar_.minutes;
      const auto [row, is_new] = limits_.try_emplace({use.limit, by});
      const Quantity most = limit.by_period[period];
      if (is_new) row->second = model.add_row({.upper = most == kUnlimited ? kInfinity : most.value() * share});
      model.add(row->second, column, use.weight.value());
    }
  }

  void add_stock(SiteId site, ItemId item) {
    int before = kNone;
    for (Minute minute = step_; minute <= calendar_.horizon(); minute += step_) {
      const bool is_end = minute % calendar_.minutes == 0;
      balances_[{site, item, minute}] = model.add_row({0, 0});
      if (before != kNone) flow(site, item, minute, before, 1);
      before = model.add_column(
          {is_end ? chain_.holding_cost(site, item) : 0, 0, is_end && chain_.sites[site].customer ? 0 : kInfinity});
      flow(site, item, minute, before, -1);
      for (const network::LimitUse& use :
           is_end ? network::store_limits(chain_, site, item) : std::vector<network::LimitUse>())
        count(use, minute, before);
    }
    give(site, item, step_, chain_.on_hand(site, item));
  }

  void add_move(const Operation& operation, Minute start) {
    const bool whole = chain_.settings.whole;
    const Period period = calendar_.period_of(start);
    const Period last = calendar_.period_of(start + operation.lead);
    const Money carrying = network::carrying_cost(chain_, operation);
    const int move = model.add_column({operation.unit_cost + carrying * (last - period), 0, kMostMoved, whole});
    for (const network::Usage& input : network::inputs_of(chain_, operation))
      flow(operation.site, input.item, start, move, -input.per_unit.value());
    const Minute over = operation.lead % calendar_.minutes;
    if (chain_.settings.lead_times == LeadTimeRule::proportional && over != 0) {
      const int early = model.add_column({-carrying, 0, kMostMoved, whole});
      model.add_row({0, whole ? 0.75 : 0}, Terms{{move, 1 - 1.0 * over / calendar_.minutes}, {early, -1}});
      flow(operation.to, operation.item, calendar_.end_of(last - 1), early, 1);
      flow(operation.to, operation.item, calendar_.end_of(last), early, -1);
      flow(operation.to, operation.item, calendar_.end_of(last), move, 1);
    } else {
      flow(operation.to, operation.item, start + operation.lead, move, 1);
    }
    for (const network::LimitUse& use : network::limits_on(chain_, operation)) count(use, start, move);
    const auto needs = [&](int choice) { model.add_row({.upper = 0}, Terms{{move, 1}, {choice, -kMostMoved}}); };
    needs(open_[operation.site]);
    if (!chain_.sites[operation.to].customer) needs(open_[operation.to]);
    if (operation.setup_cost > 0) {
      const auto [setup, is_new] = setups_.try_emplace({operation.site, operation.item, period});
      if (is_new) setup->second = model.add_column({operation.setup_cost, 0, 1, true});
      needs(setup->second);
    }
    if (operation.lane == kNone || chain_.lanes[operation.lane].container_size.is_zero()) return;
    const Lane& lane = chain_.lanes[operation.lane];
    const auto [room, is_new] = rooms_.try_emplace({operation.lane, start});
    if (is_new) {
      const int containers = model.add_column({lane.container_cost, 0, kInfinity, true});
      room->second = model.add_row({.upper = 0}, Terms{{containers, -lane.container_size.value()}});
    }
    model.add(room->second, move, operation.load.value());
  }

  void add_need(const Order& order, const Need& need) {
    const double units = order.partial ? 1 : need.quantity.value();
    const int row = model.add_row({need.quantity.value(), need.quantity.value()});
    const auto add = [&](Money cost) {
      return model.add_column({cost * units, 0, kInfinity, chain_.settings.whole || !order.partial},
                              Terms{{row, units}});
    };
    if (need.window.may_stay_unmet) add(unmet_cost(chain_, order));
    for (Period period = need.window.first; period <= need.window.last; ++period) {
      const int delivery = add(delivery_cost(order, period));
      flow(order.site, order.item, calendar_.end_of(period), delivery, -units);
      if (order.partial || order.group.empty()) continue;
      for (const solver::Term& other : groups_[order.group]) {
        if (other.value != period) model.add_row({.upper = 1}, Terms{{delivery, 1}, {other.index, 1}});
      }
      groups_[order.group].push_back({delivery, 1.0 * period});
    }
  }

  const Chain& chain_;
  const Calendar& calendar_;
  Minute step_ = calendar_.minutes / 4;
  std::vector<int> open_;
  std::map<std::tuple<SiteId, ItemId, Minute>, int> balances_, setups_;
  std::map<std::pair<int, Minute>, int> limits_, rooms_;
  std::map<std::string, Terms> groups_;  // each delivery's column and period
};

}  // namespace

solver::MipResult solve_plainly(const Problem& problem) {
  return solver::solve_mip(PlainModel(problem).model, {.node_limit = 300, .with_cuts = false, .is_brief = true});
}

}  // namespace troth::testing
