#include "plan/improve/split_plan.hpp"

#include <algorithm>
#include <tuple>

namespace troth::plan {
namespace {

auto key_of(const Move& move) { return std::pair(move.operation, move.start); }

/// Sums the moves of each operation and start.
void merge_moves(std::vector<Move>& moves) {
  std::sort(moves.begin(), moves.end(), [](const Move& a, const Move& b) { return key_of(a) < key_of(b); });
  std::vector<Move> merged;
  for (const Move& move : moves) {
    const bool is_same = !merged.empty() && key_of(merged.back()) == key_of(move);
    is_same ? void(merged.back().quantity += move.quantity) : merged.push_back(move);
  }
  std::erase_if(merged, [](const Move& move) { return move.quantity.is_zero(); });
  moves = std::move(merged);
}

}  // namespace

SplitPlan::SplitPlan(const Problem& problem, const Plan& plan)
    : problem_(problem),
      chain_(*problem.chain),
      orders_(problem.orders.size()),
      items_(chain_.items.size()),
      has_store_limits_(std::any_of(chain_.limits.begin(), chain_.limits.end(),
                                    [](const Limit& limit) { return limit.activity == Activity::store; })),
      taken_(chain_) {
  for (const Order& order : problem.orders) orders_[order.id] = &order;
  for (int need = 0; need < problem.needs.size(); ++need)
    items_[problem.orders[problem.needs[need].order].item].needs.push_back(need);
  for (const Delivery& delivery : plan.deliveries)
    items_[orders_.at(delivery.order)->item].deliveries.push_back(delivery);
  for (const network::Given& given : network::given_by(chain_)) items_[given.item].given.push_back(given);
  const auto named = [&](const Move& move) {
    return chain_.operation_of(move).value().move(move.start, move.quantity);
  };
  for (const Move& move : plan.moves) items_[move.item].moves.push_back(named(move));
  for (const Move& move : problem.started) {
    items_[move.item].started.push_back(named(move));
    items_[move.item].moves.push_back(named(move));
    items_[move.item].moves.back().quantity = Quantity() - move.quantity;
  }
  for (ItemId item = 0; item < items_.size(); ++item) {
    for (const Component& component : chain_.parts_of(item)) items_[component.item].parents.push_back(item);
    for (std::vector<Move>* moves : {&items_[item].moves, &items_[item].started}) {
      merge_moves(*moves);
      for (const Move& move : *moves) taken_.add(move);
    }
  }
  for (ItemId item = 0; item < items_.size(); ++item) count_stock(item, 1, false);
}

/// Those of the item, and the making of its parents.
template <class Visit>
void SplitPlan::for_each_move_touching(ItemId item, const Visit& visit) const {
  const auto visit_all = [&](ItemId owner) {
    for (const std::vector<Move>* moves : {&items_[owner].moves, &items_[owner].started}) {
      for (const Move& move : *moves) {
        if (owner == item || move.activity == Activity::make) visit(move);
      }
    }
  };
  visit_all(item);
  for (const ItemId parent : items_[item].parents) visit_all(parent);
}

/// What is delivered as safety stock stays where it is, and so is left in the count while its item is lifted.
void SplitPlan::count_stock(ItemId item, int sign, bool with_safety_stock) {
  if (!has_store_limits_) return;
  std::map<std::pair<SiteId, Period>, Amount> changes;
  const auto add = [&](SiteId site, Minute minute, Amount amount) {
    changes[{site, chain_.calendar().period_of(minute)}] += amount;
  };
  for (const network::Given& given : items_[item].given) add(given.site, given.arrival.minute, given.arrival.amount);
  for_each_move_touching(item, [&](const Move& move) {
    const Operation operation = chain_.operation_of(move).value();
    for (const network::Usage& input : network::inputs_of(chain_, operation)) {
      if (input.item == item) add(move.site, move.start, -input.per_unit.times(move.quantity.millionths()));
    }
    if (move.item != item) return;
    for (const network::Arrival& share :
         network::arrivals_of(chain_, operation, move.start, move.quantity.millionths()))
      add(move.to, share.minute, share.amount);
  });
  for (const Delivery& delivery : items_[item].deliveries) {
    if (with_safety_stock || !is_safety_stock(delivery.order))
      changes[{orders_.at(delivery.order)->site, delivery.period}] -= delivery.quantity.millionths();
  }
  for (const auto& [key, amount] : changes) {
    if (amount != 0) taken_.add_stock(key.first, item, key.second, sign * amount);
  }
}

/// A line that must come with others of its group keeps its period, unless all items are planned.
void SplitPlan::add_needs(Lifted& lifted, ItemId item) const {
  Problem& problem = lifted.problem;
  std::map<int, int> copied;  // by the order's index in the whole problem
  for (const int index : items_[item].needs) {
    Need need = problem_.needs[index];
    const Order& order = problem_.orders[need.order];
    if (!order.partial && !order.group.empty() && !need.is_promised && lifted.planned.size() < items_.size()) {
      const std::vector<Delivery>& deliveries = items_[item].deliveries;
      const auto own = std::find_if(deliveries.begin(), deliveries.end(),
                                    [&](const Delivery& delivery) { return delivery.order == order.id; });
      if (own == deliveries.end()) continue;
      need.window = {own->period, own->period};
    }
    const auto [at, is_new] = copied.try_emplace(need.order, problem.orders.size());
    if (is_new) problem.orders.push_back(order);
    need.order = at->second;
    problem.needs.push_back(need);
  }
}

SplitPlan::Lifted SplitPlan::lift(const std::vector<ItemId>& items, Minute first, Minute last) {
  using Role = Part::Role;
  Lifted lifted{.part = {std::vector<Role>(items_.size()), first, last, {}, &taken_},
                .problem = {.chain = &chain_, .now = problem_.now, .has_frozen_zones = problem_.has_frozen_zones},
                .planned = items,
                .included = items};
  std::vector<Role>& roles = lifted.part.items;
  for (const ItemId item : lifted.planned) roles[item] = Role::planned;
  for (const ItemId item : lifted.planned) {
    for (const Component& component : chain_.parts_of(item)) {
      if (roles[component.item] != Role::left_out) continue;
      roles[component.item] = Role::counted;
      lifted.included.push_back(component.item);
    }
  }
  for (const ItemId item : lifted.included) count_stock(item, -1, true);
  for (const ItemId item : lifted.planned) {
    std::erase_if(items_[item].moves, [&](const Move& move) {
      if (move.start < first || move.start > last) return false;
      taken_.add(lifted.part.moves.emplace_back(move), -1);
      return true;
    });
  }
  std::set<ItemId> owners(lifted.included.begin(), lifted.included.end());
  for (const ItemId item : lifted.included) {
    add_needs(lifted, item);
    const std::vector<Delivery> deliveries = std::exchange(items_[item].deliveries, {});
    lifted.deliveries.insert(lifted.deliveries.end(), deliveries.begin(), deliveries.end());
    owners.insert(items_[item].parents.begin(), items_[item].parents.end());
  }
  for (const ItemId owner : owners) {
    const auto matters = [&](const Move& move) {
      return roles[owner] != Role::left_out || move.activity == Activity::make;
    };
    for (const std::vector<Move>* moves : {&items_[owner].moves, &items_[owner].started})
      std::copy_if(moves->begin(), moves->end(), std::back_inserter(lifted.problem.started), matters);
  }
  std::copy_if(problem_.safety_stock.begin(), problem_.safety_stock.end(),
               std::back_inserter(lifted.problem.safety_stock),
               [&](const SafetyStock& kept) { return roles[kept.item] != Role::left_out; });
  return lifted;
}

void SplitPlan::Lifted::replace(Plan plan) {
  std::set<std::tuple<OperationId, ItemId, Minute>> started;
  for (const Move& move : problem.started) started.emplace(move.operation, move.item, move.start);
  std::erase_if(plan.moves, [&](const Move& move) {
    return started.contains({move.operation, move.item, move.start});
  });
  part.moves = std::move(plan.moves);
  deliveries = std::move(plan.deliveries);
}

void SplitPlan::put_back(Lifted lifted) {
  for (const Move& move : lifted.part.moves) taken_.add(items_[move.item].moves.emplace_back(move));
  for (Delivery& delivery : lifted.deliveries)
    items_[orders_.at(delivery.order)->item].deliveries.push_back(std::move(delivery));
  for (const ItemId item : lifted.included) count_stock(item, 1, true);
}

Money SplitPlan::weight_of(ItemId item) const {
  constexpr Money kLittle = 1e-6;
  Money weight = kLittle * static_cast<double>(items_[item].moves.size() + items_[item].needs.size());
  for (const Move& move : items_[item].moves) {
    const Operation operation = chain_.operation_of(move).value();
    weight += operation.setup_cost + move.quantity.value() * (operation.unit_cost + chain_.holding_cost(move.to, item));
  }
  return weight;
}

Plan SplitPlan::plan() const {
  Plan plan;
  for (const ItemPlan& item : items_) {
    plan.moves.insert(plan.moves.end(), item.started.begin(), item.started.end());
    plan.moves.insert(plan.moves.end(), item.moves.begin(), item.moves.end());
    plan.deliveries.insert(plan.deliveries.end(), item.deliveries.begin(), item.deliveries.end());
  }
  std::stable_sort(plan.moves.begin(), plan.moves.end(),
                   [](const Move& a, const Move& b) { return a.start < b.start; });
  return plan;
}

}  // namespace troth::plan
