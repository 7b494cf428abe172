#include "plan/evolution/cycles.hpp"

#include <algorithm>

namespace troth::plan::evolution {

void CycleSearch::reset(std::int64_t toll) {
  ++search_;
  work_ = 0;
  toll_ = toll;
  least_toll_ = toll / 256;
  std::fill(labels_.begin(), labels_.end(), Label());
  queue_.clear();
  skipped_.clear();
  start_stage();
}

void CycleSearch::start_stage() {
  for (std::int32_t node = 0; node < labels_.size(); ++node) {
    labels_[node] = {.price = labels_[node].price, .before = node, .after = node};
    touch(node);
  }
}

void CycleSearch::refill_queue() {
  // A cycle may have taken away the step by which a skipped node's label was to fall.
  for (const std::int32_t node : skipped_) {
    if (labels_[node].is_stale) touch(node);
  }
  skipped_.clear();
  if (!queue_.empty() || toll_ == 0) return;
  toll_ = toll_ / 4 > least_toll_ ? toll_ / 4 : 0;
  start_stage();
}

/// Makes `top` and each node under it a tree of its own.
void CycleSearch::cut_below(std::int32_t top, bool is_stale) {
  const std::int32_t depth = labels_[top].depth;
  const std::int32_t before = labels_[top].before;
  std::int32_t at = top;
  do {
    Label& label = labels_[at];
    const std::int32_t after = label.after;
    label = {label.price, -1, -1, at, at, 0, label.is_queued, is_stale};
    at = after;
  } while (labels_[at].depth > depth);
  if (depth == 0) return;
  labels_[before].after = at;
  labels_[at].before = before;
}

void CycleSearch::relax(std::int32_t node, Step step, std::int32_t to, std::int64_t price) {
  // Raising an arc and lowering it again changes nothing, even where the two steps end at different nodes.
  if (!cycle_.empty() || barred_in_[step] == search_ || labels_[node].step == (step ^ 1)) return;
  std::int32_t at = node;
  Step first = step;
  if (labels_[labels_[to].after].depth > labels_[to].depth) {
    for (; labels_[at].depth > labels_[to].depth; at = labels_[at].from) first = labels_[at].step;
  }
  if (at == to) {
    if (first == (step ^ 1)) return;
    cycle_.push_back(step);
    for (at = node; at != to; at = labels_[at].from) cycle_.push_back(labels_[at].step);
    for (at = node; labels_[at].from != to;) at = labels_[at].from;
    cut_below(at, false);
    touch(node);
    return;
  }
  cut_below(to, true);
  Label& parent = labels_[node];
  labels_[to] = {price, node, step, node, parent.after, parent.depth + 1, labels_[to].is_queued};
  labels_[parent.after].before = to;
  parent.after = to;
  touch(to);
}

}  // namespace troth::plan::evolution
