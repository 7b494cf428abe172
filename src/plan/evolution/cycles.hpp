// Finds cycles of changes that keep every balance and save cost: negative cycles in a residual network, by Bellman and
// Ford's labels with Tarjan's subtree disassembly. Both repairs use it. The labels stay good from one cycle to the
// next, so a search after a small change is short.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "plan/search.hpp"

namespace troth::plan::evolution {

/// A step is numbered 2 x its arc where it raises the flow, and 2 x its arc + 1 where it lowers it.
using Step = std::int32_t;
inline std::int32_t arc_of(Step step) { return step >> 1; }
inline bool lowers(Step step) { return (step & 1) != 0; }

class CycleSearch {
 public:
  CycleSearch(std::size_t nodes, std::size_t arcs) : labels_(nodes), barred_in_(2 * arcs) {}

  /// Starts afresh. It looks first only for cycles that save more than `toll` a step, and lowers that by stages to
  /// nothing; large savings made early spare many small ones.
  void reset(std::int64_t toll);
  /// The steps out of the node may have changed.
  void touch(std::int32_t node) {
    Label& label = labels_[node];
    if (!label.is_queued) queue_.push_back(node);
    label.is_queued = true;
    label.is_stale = false;
  }
  /// Leaves the step out until the next `reset`.
  void bar(Step step) { barred_in_[step] = search_; }

  /// The next cycle; empty where there is none, or `most_work` steps have been looked at since the last `reset`, or the
  /// search should stop. `steps(node, visit)` must call `visit(step, to, price)` for each step out of the node.
  template <class Steps>
  const std::vector<Step>& next(Steps steps, std::int64_t most_work, const Search& search) {
    cycle_.clear();
    for (unsigned scans = 0; !queue_.empty() && cycle_.empty() && work_ < most_work; ++scans) {
      if (scans % 4096 == 0 && search.should_stop()) break;
      const std::int32_t node = queue_.front();
      queue_.pop_front();
      labels_[node].is_queued = false;
      if (labels_[node].is_stale) {
        skipped_.push_back(node);
      } else {
        const std::int64_t here = labels_[node].price + toll_;
        steps(node, [&](Step step, std::int32_t to, std::int64_t price) {
          ++work_;
          if (here + price < labels_[to].price) relax(node, step, to, here + price);
        });
      }
      if (queue_.empty()) refill_queue();
    }
    return cycle_;
  }

 private:
  /// The steps that set the labels form a forest. Each tree is a ring in depth-first order.
  struct Label {
    std::int64_t price = 0;
    std::int32_t from = -1;
    Step step = -1;
    std::int32_t before = 0, after = 0, depth = 0;
    bool is_queued = false;
    bool is_stale = false;  // an ancestor's label has fallen, so this one is about to
  };

  void relax(std::int32_t node, Step step, std::int32_t to, std::int64_t price);
  void cut_below(std::int32_t top, bool is_stale);
  void refill_queue();
  void start_stage();

  std::vector<Label> labels_;
  std::vector<std::int64_t> barred_in_;
  std::deque<std::int32_t> queue_;
  std::vector<std::int32_t> skipped_;
  std::vector<Step> cycle_;
  std::int64_t search_ = 0, work_ = 0, toll_ = 0, least_toll_ = 0;
};

}  // namespace troth::plan::evolution
