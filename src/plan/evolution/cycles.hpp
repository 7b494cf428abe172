// Finds rounds of changes that keep every balance and save cost: negative cycles in a residual network, by Bellman and
// Ford's labels. Both repairs use it. The labels stay good from one cycle to the next, so a search after a small change
// is short.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

namespace troth::plan::evolution {

/// Twice an arc's number to raise its flow, and one more to lower it.
using Step = std::int32_t;
inline std::int32_t arc_of(Step step) { return step >> 1; }
inline bool lowers(Step step) { return (step & 1) != 0; }

class CycleSearch {
 public:
  CycleSearch(std::size_t nodes, std::size_t arcs) : labels_(nodes), barred_in_(2 * arcs) {}

  /// Starts afresh on the nodes from `first` to before `end`.
  void reset(std::int32_t first, std::int32_t end) {
    queue_.clear();
    ++search_;
    ++tree_;
    work_ = 0;
    for (std::int32_t node = first; node < end; ++node) {
      labels_[node] = {};
      touch(node);
    }
  }
  /// The steps out of the node may have changed.
  void touch(std::int32_t node) {
    if (!labels_[node].is_queued) queue_.push_back(node);
    labels_[node].is_queued = true;
  }
  /// Leaves the step out until the next `reset`.
  void bar(Step step) { barred_in_[step] = search_; }
  /// Steps looked at since the last `reset`.
  std::int64_t work() const { return work_; }

  /// The next cycle; empty where there is none, or `work` has reached `most_work`. `steps(node, visit)` must call
  /// `visit(step, to, price)` for each step out of the node.
  template <class Steps>
  const std::vector<Step>& next(Steps steps, std::int64_t most_work) {
    cycle_.clear();
    ++tree_;
    while (!queue_.empty() && cycle_.empty() && work_ < most_work) {
      const std::int32_t node = queue_.front();
      queue_.pop_front();
      labels_[node].is_queued = false;
      const std::int64_t here = labels_[node].price;
      steps(node, [&](Step step, std::int32_t to, std::int64_t price) {
        ++work_;
        if (here + price < labels_[to].price) relax(node, step, to, here + price);
      });
      if (!cycle_.empty()) touch(node);
    }
    return cycle_;
  }

 private:
  struct Label {
    std::int64_t price = 0;
    std::int64_t tree = 0;  // `from` and `step` count only while this is `tree_`
    std::int32_t from = 0;
    Step step = 0;
    bool is_queued = false;
  };

  void relax(std::int32_t node, Step step, std::int32_t to, std::int64_t price) {
    if (!cycle_.empty() || barred_in_[step] == search_) return;
    // Raising an arc and lowering it again changes nothing, even where the two steps end at different nodes.
    if (labels_[node].tree == tree_ && labels_[node].step == (step ^ 1)) return;
    std::int32_t at = node;
    Step first = step;
    for (; at != to && labels_[at].tree == tree_; at = labels_[at].from, ++work_) first = labels_[at].step;
    if (at != to) {
      labels_[to] = {price, tree_, node, step, labels_[to].is_queued};
      touch(to);
    } else if (first != (step ^ 1)) {
      cycle_.push_back(step);
      for (at = node; at != to; at = labels_[at].from) cycle_.push_back(labels_[at].step);
    }
  }

  std::vector<Label> labels_;
  std::vector<std::int64_t> barred_in_;
  std::deque<std::int32_t> queue_;
  std::vector<Step> cycle_;
  std::int64_t search_ = 0, tree_ = 0, work_ = 0;
};

}  // namespace troth::plan::evolution
