// Lowers the cost of a plan of any size, one neighbourhood at a time: some items over some periods are planned anew by
// local search, while the rest stays as it is. A small problem is one neighbourhood, searched for longer each time.
#pragma once

#include <memory>

#include "model/problem.hpp"
#include "model/random.hpp"
#include "plan/improve/local_search.hpp"
#include "plan/improve/split_plan.hpp"

namespace troth::plan {

/// Gives a plan the deliveries that a method's plan has for the problem's safety stock; see `is_safety_stock`.
void add_safety_stock(const Problem& problem, Plan& plan);

class Improver {
 public:
  /// The plan holds the problem's started moves, and may leave out the deliveries to its safety stock. Where it fails
  /// the checker, only a small problem gets one that passes. The problem must outlive the improver.
  Improver(const Problem& problem, Plan plan, std::uint64_t seed);

  /// One neighbourhood, on the calling thread. True where the plan is now cheaper. The same steps give the same plan,
  /// unless a deadline is near enough to hurry one.
  bool step(const Deadline& deadline);
  /// A long run of neighbourhoods has gained next to nothing.
  bool is_spent() const;
  /// The best that has passed the checker, with its cost; or one with the status `unknown`. It has deliveries to safety
  /// stock, as a method's plan does.
  Plan plan() const;
  Money saved() const;
  /// Whether it plans all items at once.
  bool is_whole() const { return is_whole_; }

 private:
  struct Neighbourhood {
    std::vector<ItemId> items;
    Minute first = 1;
    Minute last = 0;
  };

  void begin_sweep();
  Neighbourhood draw_stretch(Period length);
  Neighbourhood draw();
  Pass next_pass(const exact::Formulation& form, std::span<const double> known, double seconds_left);
  Money replan(SplitPlan::Lifted& lifted, const Deadline& deadline);
  void check() const;

  const Problem& problem_;
  const Chain& chain_;
  std::vector<Promise> promises_;
  Random random_;
  bool is_whole_;
  int steps_ = 0;
  int idle_ = 0;                 // steps, or where it plans by parts sweeps through all items, since the last real gain
  int patience_ = 1;             // the most that `idle_` gets
  std::vector<ItemId> waiting_;  // in this sweep
  int sweeps_ = 0;
  Money gained_in_sweep_ = 0;
  double size_;                          // of a part, in items times periods
  double work_in_a_second_ = kInfinity;  // in the last pass
  int stretches_left_ = 0;               // passes over all items in some periods, before the next over all periods
  int stretches_due_ = 0;
  double last_work_ = 0;
  Money first_cost_ = kInfinity;

  // Checking a large plan takes longer than a step, so steps are checked some at a time, and taken back if they fail.
  mutable std::unique_ptr<SplitPlan> working_;
  mutable Plan checked_;
  mutable double unchecked_work_ = 0;
  mutable bool is_changed_ = false;
};

}  // namespace troth::plan
