// The part of the Netting that turns a shortage into an inequality.
//
// What a node has started by a minute is, at least, what it needs by its binding need, less its stock and receipts and
// the room in between; and in the netted schedule it is exactly that. Following these needs from the shortage up to the
// order adds up to a linear bound on the shortage, whatever the order is delivered.
#include <tuple>

#include "quote/netting/netting.hpp"

namespace troth::quote {

/// Lists, for each node under the order's, the parents that are under it too.
void Netting::survey() {
  surveyed_ = root_;
  has_whole_bill_ = true;
  root_->survey = ++surveys_;
  root_->parents.clear();
  for (std::vector<NettingNode*> open{root_}; !open.empty();) {
    NettingNode& parent = *open.back();
    open.pop_back();
    for (const auto& [node, per_unit] : parent.inputs) {
      if (std::exchange(node->survey, surveys_) != surveys_) {
        node->parents.clear();
        open.push_back(node);
      }
      node->parents.push_back({&parent, per_unit});
      has_whole_bill_ = has_whole_bill_ && per_unit % kUnit == 0;
    }
  }
}

Cut Netting::cut_from(const NettingNode& failed) {
  if (surveyed_ != root_) survey();
  Cut cut{.most = -static_cast<long double>(failed.shortage())};
  if (failed.survey != surveys_) return cut;  // the promises alone do not fit
  // Components before parents, so that each need is followed once, with all its weight.
  const auto key = [&](std::int32_t entry) {
    return std::tuple(weighted_[entry].node->rank, weighted_[entry].need->minute, -entry);
  };
  const auto is_later = [&](std::int32_t a, std::int32_t b) { return key(a) < key(b); };
  weighted_.assign({{&failed, failed.binding_need(failed.first_start() - 1), 1, kNone}});
  std::vector<std::int32_t> open{0};
  std::int32_t latest = kNone;  // of the order's own needs
  while (!open.empty()) {
    const std::int32_t entry = open.front();
    Weighted own = weighted_[entry];
    own.weight = 0;
    for (; !open.empty() && weighted_[open.front()].need == own.need; open.pop_back()) {
      own.weight += weighted_[open.front()].weight;
      std::pop_heap(open.begin(), open.end(), is_later);
    }
    if (!has_whole_bill_ && own.node != root_) cut.doubt += own.weight * own.need->spare;
    if (own.node == root_) {
      cut.terms.push_back({own.need->minute, own.weight});
      if (latest == kNone) latest = entry;
    }
    for (const auto& [parent, per_unit] : own.node->parents) {
      const NettingNode::Point* need = parent->binding_need(own.need->minute);
      if (need == nullptr) continue;
      open.push_back(static_cast<std::int32_t>(weighted_.size()));
      weighted_.push_back({parent, need, own.weight * per_unit / kUnit, entry});
      std::push_heap(open.begin(), open.end(), is_later);
    }
  }
  for (const Cut::Term& term : cut.terms) {
    for (const auto& [minute, amount] : tried_) cut.most += minute <= term.minute ? term.weight * amount : 0;
  }
  cut.most += cut.doubt;
  for (std::int32_t entry = latest; entry != kNone; entry = weighted_[entry].from) {
    const Weighted& own = weighted_[entry];
    cut.needs.push_back({own.node->place, own.node->quickest_arc(), own.need->minute, own.need->start});
  }
  return cut;
}

}  // namespace troth::quote
