#include "quote/demand.hpp"

#include <numeric>
#include <tuple>

#include "quote/redate.hpp"

namespace troth::quote {

namespace {

class DemandPlanner {
 public:
  DemandPlanner(const Chain& chain, const Deadline& deadline) : chain_(chain), ledger_(chain), search_(ledger_) {
    search_.set_limits({deadline});
    for (const Order& order : chain.demand) {
      if (!order.partial && !order.group.empty()) groups_[order.group].push_back(windows_.size());
      windows_.push_back(demand_window(chain, order));
      left_.push_back(order.quantity.millionths());
    }
  }

  /// Rows that may not be late go first. Then each priority gets all that it can, one period after another, which in
  /// one flow leaves the fewest units unmet and the fewest unit-periods late. Empty where a row misses its window, and
  /// going by windows might have spared it.
  std::optional<DemandPlan> by_dates(bool oldest_first) {
    std::vector<std::size_t> rows = in_turn();
    const auto may_wait = [&](std::size_t row) {
      return windows_[row].may_stay_unmet || windows_[row].last > due(row);
    };
    const auto waiting = std::stable_partition(rows.begin(), rows.end(), std::not_fn(may_wait));
    for (const std::size_t row : std::span(rows.begin(), waiting)) serve(row, due(row));
    for (auto first = waiting, end = first; first != rows.end(); first = end) {
      const int priority = chain_.demand[*first].priority;
      end = std::find_if(first, rows.end(), [&](std::size_t row) { return chain_.demand[row].priority != priority; });
      if (!serve_by_period({first, end}, oldest_first)) return {};
    }
    return result();
  }

  /// Where that has given nothing: the last period of the window that was missed.
  Period missed_in() const { return missed_in_; }

  /// Only the rows that must be met. All that can be on time is placed first; then every row's window opens, so that a
  /// row with time to spare gives way to one without.
  DemandPlan by_windows() {
    std::vector<std::size_t> rows = in_turn();
    std::erase_if(rows, [&](std::size_t row) { return windows_[row].may_stay_unmet; });
    for (const std::size_t row : rows) serve(row, due(row));
    for (ClaimId claim = 0; claim < ledger_.claims(); ++claim) {
      const Order& order = *ledger_.claim(claim).order;
      if (order.partial) ledger_.set_window(claim, ledger_.claim(claim).first, demand_window(chain_, order).last);
    }
    search_.forget_dead_ends();
    for (const std::size_t row : rows) {
      const Window window = windows_[row];
      if (chain_.demand[row].partial) serve(row, window.last, window.first);
      for (Period period = due(row); !chain_.demand[row].partial && period <= window.last; ++period) serve(row, period);
    }
    return result();
  }

 private:
  Period due(std::size_t row) const { return chain_.demand[row].due; }

  std::vector<std::size_t> in_turn() const {
    std::vector<std::size_t> rows(chain_.demand.size());
    std::iota(rows.begin(), rows.end(), 0);
    const auto rank = [&](std::size_t row) { return std::pair(chain_.demand[row].priority, due(row)); };
    std::stable_sort(rows.begin(), rows.end(), [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); });
    return rows;
  }

  DemandPlan result() const {
    DemandPlan made{ledger_.plan()};
    for (std::size_t row = 0; row < left_.size(); ++row)
      made.is_enough = made.is_enough && (left_[row] == 0 || windows_[row].may_stay_unmet);
    return made;
  }

  /// The rows are by due period. Of those that wait, the ones that must be met go first, and those that must come whole
  /// before those that can take what is left. Serving the newest first leaves the fewest rows late.
  bool serve_by_period(std::span<const std::size_t> rows, bool oldest_first) {
    const auto rank = [&](std::size_t row) {
      const bool is_optional = windows_[row].may_stay_unmet;
      return std::tuple(is_optional, oldest_first && !is_optional ? windows_[row].last : -due(row),
                        chain_.demand[row].partial);
    };
    const auto is_before = [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); };
    std::vector<std::size_t> waiting;
    auto next = rows.begin();
    for (Period period = due(*next); period <= chain_.periods() && (next != rows.end() || !waiting.empty()); ++period) {
      const auto known = static_cast<std::ptrdiff_t>(waiting.size());
      for (; next != rows.end() && due(*next) == period; ++next) waiting.push_back(*next);
      std::stable_sort(waiting.begin() + known, waiting.end(), is_before);
      std::inplace_merge(waiting.begin(), waiting.begin() + known, waiting.end(), is_before);
      HashMap<std::uint64_t, Amount> too_much;  // by place: the least that is known not to fit in this period
      for (const std::size_t row : waiting) {
        const Order& order = chain_.demand[row];
        Amount& least = too_much.try_emplace(pair_key(order.site, order.item), kPlenty).first.value();
        if (period == order.due || (order.partial ? 1 : left_[row]) < least) serve(row, period);
        if (left_[row] == 0) continue;
        if (period == windows_[row].last && !windows_[row].may_stay_unmet) {
          missed_in_ = period;
          return false;
        }
        if (order.partial || order.group.empty()) least = std::min(least, order.partial ? 1 : left_[row]);
      }
      std::erase_if(waiting, [&](std::size_t row) { return left_[row] == 0; });
    }
    return true;
  }

  /// What is late is sought in the period alone, as the earlier ones are exhausted; or else from `first` on.
  void serve(std::size_t row, Period period, Period first = 0) {
    if (left_[row] == 0 || search_.limits().deadline.passed()) return;
    const Order& order = chain_.demand[row];
    const Ledger::Mark mark = ledger_.mark();
    if (order.partial) {
      if (first == 0) first = period == order.due ? windows_[row].first : period;
      const ClaimId claim = ledger_.add_claim(order, windows_[row].first, period);
      const Amount got = search_.deliver(claim, first, period, left_[row], 0).amount;
      left_[row] -= got;
      if (got == 0) ledger_.roll_back(mark);
    } else if (!serve_whole(order.group.empty() ? std::vector{row} : groups_[order.group], period)) {
      ledger_.roll_back(mark);
    }
    ledger_.commit();
    search_.keep_dead_ends();
  }

  bool serve_whole(const std::vector<std::size_t>& rows, Period period) {
    const auto is_open = [&](std::size_t row) { return windows_[row].first <= period && period <= windows_[row].last; };
    const auto fits = [&](std::size_t row) {
      const ClaimId claim = ledger_.add_claim(chain_.demand[row], period, period);
      return search_.deliver(claim, period, period, left_[row], 0).amount == left_[row];
    };
    if (!std::all_of(rows.begin(), rows.end(), is_open) || !std::all_of(rows.begin(), rows.end(), fits)) return false;
    for (const std::size_t row : rows) left_[row] = 0;
    return true;
  }

  const Chain& chain_;
  Ledger ledger_;
  SupplySearch search_;
  std::vector<Window> windows_;  // by row
  std::vector<Amount> left_;
  Period missed_in_ = 0;
  std::map<std::string, std::vector<std::size_t>> groups_;  // the rows that must share a period
};

}  // namespace

DemandPlan plan_demand_quickly(const Chain& chain, const Deadline& deadline) {
  for (const bool oldest_first : {false, true}) {
    DemandPlanner planner(chain, deadline);
    if (std::optional<DemandPlan> made = planner.by_dates(oldest_first)) return std::move(*made);
    if (planner.missed_in() == chain.periods()) break;  // no other turn brings more by the horizon's end
  }
  DemandPlan made = DemandPlanner(chain, deadline).by_windows();
  if (made.is_enough) made.plan = redate_demand(chain, made.plan, false, deadline);
  return made;
}

Plan redate_demand(const Chain& chain, const Plan& plan, bool keeps_cost, const Deadline& deadline) {
  Ledger ledger(chain);
  for (const Move& move : plan.moves) {
    if (const Arc* arc = ledger.network().arc_of(move)) ledger.change_lot(*arc, move.start, move.quantity.millionths());
    ledger.commit();
  }
  HashMap<std::string_view, std::vector<Line>> delivered;
  for (const Delivery& delivery : plan.deliveries)
    delivered[delivery.order].push_back({delivery.period, delivery.quantity});
  SupplySearch search(ledger);
  Redater redater(ledger, search);
  for (const Order& order : chain.demand) redater.add(order, demand_window(chain, order), delivered[order.id]);
  ledger.commit();
  redater.run(keeps_cost, deadline);
  return ledger.plan();
}

}  // namespace troth::quote
