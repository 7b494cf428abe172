// The LP of a problem over whole routes. It holds only the routes that pricing has asked for and the limits that they
// have overrun, so it stays small, and it keeps both from one solve to the next.
#pragma once

#include <tuple>

#include "prove/pricing.hpp"
#include "solver/lp.hpp"

namespace troth::prove {

class RouteLp {
 public:
  /// Without costs, it only finds out what fits. The problem may gain needs; `catch_up` takes them in.
  RouteLp(const Problem& problem, Pricing& pricing, bool with_costs);

  void catch_up();
  /// Delivers as much as fits of one more need, up to `wanted`. Gives the prices that show that no more does, with the
  /// pricing searched at them; none if stopped.
  std::optional<Prices> probe(const Order& order, Window window, double wanted, const Deadline& deadline);
  /// A plan, not yet checked, that also keeps these promises; none where none was found. It is the cheapest, but for
  /// rounding to whole units.
  std::optional<Plan> plan_with(std::span<const Promise> promises, const Deadline& deadline);
  /// The cost of the last plan before it was rounded: no plan that keeps its promises is cheaper.
  Money bound() const { return bound_; }

 private:
  struct Member {
    std::string order;
    double quantity = 0;
  };
  /// Needs that are alike but for their size share a row.
  struct Sink {
    int place = 0;
    Period first = 0;                // of the window
    std::vector<solver::Term> ends;  // for each period in it, the node and what a delivery pays
    int row = 0;
    int spare = 0;  // the column that a probe delivers through
    double quantity = 0;
    bool is_probed = false;
    std::vector<Member> members;
  };
  struct Used {
    Route route;
    int column = 0;
    int sink = kNone;
    Period period = 0;
  };
  struct CellLoad {
    int column = 0;
    int cell = 0;
    double weight = 0;
  };

  int add_sink(Sink sink);
  int sink_of(const Order& order, Window window);
  void change(int sink, double quantity);
  void add_route(Route route, int sink, Period period);
  bool add_overrun_limits();
  bool add_better_routes();
  bool optimise(const Deadline& deadline);
  double shortfall() const;
  bool make_whole(const Deadline& deadline, std::vector<int>& raised);
  Plan read_plan() const;

  const Problem& problem_;
  Pricing& pricing_;
  bool with_costs_;
  solver::Lp lp_;  // its first rows are the supplies
  double penalty_;
  std::vector<int> stand_ins_;  // columns that fill a row at the penalty, so that there is always a solution
  std::size_t needs_taken_ = 0;
  std::vector<Sink> sinks_;
  std::map<std::tuple<int, Period, Period, Period, Money, Money, Money>, int> sink_index_;
  std::vector<Used> routes_;
  std::vector<int> cell_rows_;                     // by cell; kNone until it is overrun
  std::vector<std::vector<CellLoad>> cell_loads_;  // by the first cell of a limit's period
  Prices prices_;
  Money bound_ = 0;
};

}  // namespace troth::prove
