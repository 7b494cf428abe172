#include "quote/demand.hpp"

#include <numeric>
#include <tuple>

#include "model/problem.hpp"
#include "quote/search/supply_search.hpp"

namespace troth::quote {

namespace {

class DemandPlanner {
 public:
  DemandPlanner(const Chain& chain, const Deadline& deadline) : chain_(chain), ledger_(chain), search_(ledger_) {
    search_.set_limits({deadline});
    for (const Order& order : chain.demand) {
      windows_.push_back(demand_window(chain, order));
      left_.push_back(order.quantity.millionths());
      ledger_.add_claim(order, windows_.back().first, order.due);
      if (!order.partial && !order.group.empty()) groups_[order.group].push_back(ledger_.claims() - 1);
    }
  }

  /// Rows that must be met go first. Within each kind, all that can be on time is placed before anything may be late;
  /// then every row's window opens, so that a row with time to spare gives way to one without.
  DemandPlan run() {
    std::vector<ClaimId> rows(chain_.demand.size());
    std::iota(rows.begin(), rows.end(), 0);
    const auto rank = [&](ClaimId row) {
      return std::tuple(windows_[row].may_stay_unmet, chain_.demand[row].priority, chain_.demand[row].due);
    };
    std::stable_sort(rows.begin(), rows.end(), [&](ClaimId a, ClaimId b) { return rank(a) < rank(b); });
    const auto optional =
        std::partition_point(rows.begin(), rows.end(), [&](ClaimId row) { return !windows_[row].may_stay_unmet; });
    for (const std::span<ClaimId> part : {std::span(rows.begin(), optional), std::span(optional, rows.end())}) {
      for (const ClaimId row : part) serve(row, chain_.demand[row].due);
      for (const ClaimId row : part) {
        if (chain_.demand[row].partial) ledger_.set_window(row, windows_[row].first, windows_[row].last);
      }
      search_.forget_dead_ends();
      for (const ClaimId row : part) {
        // What is overdue, or wanted at once, gets the earliest dates even where lateness costs nothing.
        for (Period period = 2; chain_.demand[row].due == 1 && period < windows_[row].last; ++period)
          serve(row, period);
        serve(row, windows_[row].last);
      }
    }
    DemandPlan result{ledger_.plan(), {}, ledger_.store_excess() == 0};
    for (const Amount left : left_) result.unmet.push_back(Quantity::from_millionths(left));
    const bool all_met = std::all_of(left_.begin(), left_.end(), [](Amount left) { return left == 0; });
    const bool all_partial =
        std::all_of(chain_.demand.begin(), chain_.demand.end(), [](const Order& order) { return order.partial; });
    result.is_complete = result.is_complete && (all_met || (all_partial && is_proven_));
    return result;
  }

 private:
  void serve(ClaimId row, Period last) {
    if (left_[row] == 0) return;
    if (search_.limits().deadline.passed()) return void(is_proven_ = false);
    const Order& order = chain_.demand[row];
    if (order.partial) {
      const SupplySearch::Result result = search_.deliver(row, windows_[row].first, last, left_[row], 0);
      left_[row] -= result.amount;
      const bool is_final = ledger_.claim(row).last == windows_[row].last && last == windows_[row].last;
      if (left_[row] > 0 && is_final && !result.is_most) is_proven_ = false;
    } else {
      serve_whole(order.group.empty() ? std::vector{row} : groups_[order.group], last);
    }
    ledger_.commit();
    search_.keep_dead_ends();
  }

  void serve_whole(const std::vector<ClaimId>& rows, Period last) {
    Period first = 1;
    for (const ClaimId row : rows) {
      first = std::max(first, windows_[row].first);
      last = std::min(last, windows_[row].last);
    }
    for (Period period = first; period <= last; ++period) {
      const Ledger::Mark mark = ledger_.mark();
      const bool fits = std::all_of(rows.begin(), rows.end(), [&](ClaimId row) {
        ledger_.set_window(row, period, period);
        return search_.deliver(row, period, period, left_[row], period - first).amount == left_[row];
      });
      if (fits) {
        for (const ClaimId row : rows) left_[row] = 0;
        return;
      }
      ledger_.roll_back(mark);
    }
  }

  const Chain& chain_;
  Ledger ledger_;
  SupplySearch search_;
  std::vector<Window> windows_;  // by row, which is also its claim
  std::vector<Amount> left_;
  std::map<std::string, std::vector<ClaimId>> groups_;  // the rows that must share a period
  bool is_proven_ = true;
};

}  // namespace

DemandPlan plan_demand_quickly(const Chain& chain, const Deadline& deadline) {
  return DemandPlanner(chain, deadline).run();
}

}  // namespace troth::quote
