// Make, ship and store limits.
#include <algorithm>

#include "plan/exact/builder.hpp"

namespace troth::plan::exact {
namespace {

std::string limit_name(const Builder& b, const Limit& limit, Minute minute) {
  std::string name = fmt::format("{}_limit({}", name_of(limit.activity), b.chain.site_names[limit.site]);
  if (limit.to != kNone) name += "," + b.chain.site_names[limit.to];
  if (limit.item != kNone) name += "," + b.chain.item_names[limit.item];
  return name + "," + b.time_name(minute) + ")";
}

std::vector<std::vector<Load>> loads_by_limit(const Builder& b) {
  std::vector<std::vector<Load>> loads(b.chain.limits.size());
  const auto add = [&](const LimitUse& use, Minute minute, int column) {
    if (use.weight.is_zero() || b.chain.limits[use.limit].by_period[b.calendar.period_of(minute)] == kUnlimited) return;
    loads[use.limit].push_back({b.network.counted_at(use.limit, minute), column, use.weight.value()});
  };
  for (int move = 0; move < b.network.arcs.size(); ++move) {
    for (const LimitUse& use : b.way_of(move).limits) add(use, b.network.arcs[move].start, move);
  }
  std::vector<LimitUse> uses;
  for (int index = 0; index < b.network.nodes.size(); ++index) {
    const Node& node = b.network.nodes[index];
    const Place& place = b.scope.places[node.place];
    if (index == 0 || b.network.is_last(index - 1)) uses = b.chain.store_limits(place.site, place.item);
    for (const LimitUse& use : uses) {
      for (Period period = node.first; period < node.after; ++period) {
        add(use, b.calendar.end_of(period), b.form.stock[index]);
      }
    }
  }
  return loads;
}

/// A closed site has no capacity. Saying so raises the bound, unless the limit is too high to matter.
int switch_of(const Builder& b, const Limit& limit, std::span<const Load> loads, double allowed) {
  if (limit.activity == Activity::store || b.form.open[limit.site] == kNone) return kNone;
  double most = 0;
  for (const Load& load : loads) most += load.weight * b.scope.most(b.way_of(load.column), 0);
  return allowed < most ? b.form.open[limit.site] : kNone;
}

/// One row for each minute that counts. What an accruing limit has to spare passes to its next row.
void add_period(Builder& b, LimitId id, std::span<const Load> loads) {
  const Limit& limit = b.chain.limits[id];
  const double in_all = b.network.allowance(id, loads.back().minute);
  const bool overflows = limit.activity == Activity::store && b.options.may_overflow;
  if (in_all == 0 && limit.activity == Activity::store && !overflows) {
    for (const Load& load : loads) b.model.columns[load.column].upper = 0;
  } else {
    b.bundles.push_back({{loads.begin(), loads.end()}, in_all});
  }
  const int open = switch_of(b, limit, loads, in_all);
  double before = 0;
  int row = kNone;
  for (std::size_t n = 0; n < loads.size(); ++n) {
    const Minute minute = loads[n].minute;
    if (n == 0 || minute != loads[n - 1].minute) {
      const auto name = [&] { return limit_name(b, limit, minute); };
      const double allowed = b.network.allowance(id, minute);
      const int last_row = row;
      row = b.row({-kInfinity, open == kNone ? allowed - before : 0}, name);
      if (open != kNone) b.model.add(row, open, before - allowed);
      before = allowed;
      b.form.limit_rows.push_back({id, b.calendar.period_of(minute), row});
      if (last_row != kNone) {
        const int spare = b.column({}, [&] { return "spare_" + name(); });
        b.model.add(last_row, spare, 1);
        b.model.add(row, spare, -1);
        b.has_nested_limits = true;
      }
      if (overflows) {
        b.form.overflows.push_back(b.column({}, [&] { return "over_" + name(); }));
        b.model.add(row, b.form.overflows.back(), -1);
      }
    }
    b.model.add(row, loads[n].column, loads[n].weight);
  }
}

}  // namespace

void add_limits(Builder& b) {
  std::vector<std::vector<Load>> by_limit = loads_by_limit(b);
  for (LimitId id = 0; id < by_limit.size(); ++id) {
    keep_to(b.deadline);
    std::vector<Load>& loads = by_limit[id];
    std::stable_sort(loads.begin(), loads.end(), [](const Load& x, const Load& y) { return x.minute < y.minute; });
    for (auto first = loads.begin(), end = first; first != loads.end(); first = end) {
      const Minute last = b.calendar.end_of(b.calendar.period_of(first->minute));
      end = std::find_if(first, loads.end(), [&](const Load& load) { return load.minute > last; });
      add_period(b, id, {first, end});
    }
  }
}

}  // namespace troth::plan::exact
