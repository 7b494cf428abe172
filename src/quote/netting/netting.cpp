#include "quote/netting/netting.hpp"

#include "model/invariant.hpp"

namespace troth::quote {
namespace {

/// Keeps every sum of needs inside 64 bits.
constexpr double kMostVolume = 4e18;

}  // namespace

Netting::Netting(Ledger& ledger) : ledger_(ledger), network_(ledger.network()) { find_shape(); }

Amount Netting::begin(const Place& place) {
  TROTH_ASSERT(is_useful());
  if (footing_ != ledger_.footing()) rebuild();
  for (const auto& [minute, amount] : tried_) add_demand(*root_, minute, -amount);
  tried_.clear();
  ledger_.take_journal(journal_);
  for (const Place* changed : journal_.deliveries) catch_up(*changed);
  for (const Arc* arc : is_exact_ ? std::span(journal_.lots) : std::span<const Arc*>()) {
    NettingNode& node = node_of(*arc->to);
    note_changed(node);
    node.first_changed = 1;
    node.last_changed = kForever;
  }
  journal_.deliveries.clear();
  journal_.lots.clear();
  root_ = &node_of(place);
  const double most = std::clamp((kMostVolume - volume_) / explosion_[place.item], 0.0, 1.0 * kPlenty);
  return round_down(static_cast<Amount>(most), ledger_.grain());
}

void Netting::rebuild() {
  footing_ = ledger_.footing();
  fixed_.clear();
  nodes_.clear();
  node_at_ = {};
  told_ = {};
  queue_.clear();
  changed_.clear();
  tried_.clear();
  surveyed_ = nullptr;
  early_places_ = 0;
  volume_ = 0;
  // NOLINTNEXTLINE(modernize-loop-convert): the network may build more places meanwhile
  for (std::size_t index = 0; index < network_.places().size(); ++index) {
    const Place& place = network_.places()[index];
    const ledger::PlaceAccount& account = ledger_.account(place);
    // A node is netted only once something is asked of it.
    for (const auto& [minute, amount] : account.given) node_of(place).add_demand(minute, -amount);
    if (!account.drops.empty() || !account.set_aside.empty()) journal_.deliveries.push_back(&place);
  }
  for (const Arc* arc : ledger_.used_arcs()) add_fixed_lots(*arc);
}

void Netting::add_fixed_lots(const Arc& arc) {
  journal_.lots.push_back(&arc);
  for (const Lot& lot : ledger_.lots(arc)) {
    if (!ledger_.is_fixed(arc, lot)) continue;
    node_of(*arc.to).add_demand(network_.finish(arc, lot.start), -lot.amount);
    volume_ += static_cast<double>(lot.amount) * explosion_[arc.operation.item];
    for (const Input& input : arc.inputs)
      add_demand(node_of(*input.place), lot.start, input.per_unit.times(lot.amount));
    for (const Use& use : arc.uses) {
      ledger::CapacityAccount& load = fixed_.try_emplace(use.capacity->id, network_, *use.capacity, 0).first->second;
      load.take(network_.calendar().period_of(lot.start), network_.counted_at(arc, lot.start),
                Load{lot.amount} * use.weight);
    }
  }
}

/// A promise is needed by the last period of its window; what has been delivered was needed then.
void Netting::catch_up(const Place& place) {
  Told& told = told_[place.index];
  const Period open = ledger_.first_open_period();
  bool has_early_drop = false;
  scratch_ = ledger_.account(place).set_aside;
  for (const Drop& drop : ledger_.account(place).drops) {
    const Period period = drop.period < open ? drop.period : drop.last;
    has_early_drop = has_early_drop || period != drop.period;
    const Minute minute = network_.delivery_minute(place, period);
    auto at = scratch_.end();
    while (at != scratch_.begin() && (at - 1)->minute >= minute) --at;
    if (at == scratch_.end() || at->minute != minute) at = scratch_.insert(at, {minute, 0});
    at->amount += drop.amount;
  }
  early_places_ +=
      static_cast<int>(has_early_drop) - static_cast<int>(std::exchange(told.has_early_drop, has_early_drop));
  NettingNode& node = node_of(place);
  const auto tell = [&](Minute minute, Amount change) {
    if (change == 0) return;
    add_demand(node, minute, change);
    volume_ += static_cast<double>(change) * explosion_[place.item];
  };
  auto was = told.deliveries.begin();
  for (const auto& [minute, amount] : scratch_) {
    for (; was != told.deliveries.end() && was->minute < minute; ++was) tell(was->minute, -was->amount);
    tell(minute, amount - (was != told.deliveries.end() && was->minute == minute ? was++->amount : 0));
  }
  for (; was != told.deliveries.end(); ++was) tell(was->minute, -was->amount);
  told.deliveries = scratch_;
}

NettingNode& Netting::node_of(const Place& place) {
  NettingNode*& node = node_at_[pools_sites_ ? place.item : place.index];
  if (node != nullptr) return *node;
  // The item settles ties, so that the order in which places were built has no say.
  const std::uint64_t site = pools_sites_ ? 0 : site_ranks_[place.site];
  const std::uint64_t items = explosion_.size();
  return *(node = &nodes_.emplace_back(place, (place.level * items + place.item) * (site_ranks_.size() + 1) + site));
}

void Netting::find_arcs(NettingNode& node) {
  std::vector<const Arc*> arcs;
  if (pools_sites_) {
    for (const SiteId site : making_sites_[node.place->item]) {
      for (const Arc& arc : network_.arcs_into(network_.place(site, node.place->item))) {
        if (!arc.ships()) arcs.push_back(&arc);
      }
    }
  } else {
    for (const Arc& arc : network_.arcs_into(*node.place)) arcs.push_back(&arc);
    TROTH_ASSERT(arcs.size() <= 1);
  }
  // Of several recipes, the least that any of them takes.
  for (const Input& input : arcs.empty() ? std::span<const Input>() : arcs[0]->inputs) {
    Amount least = input.per_unit.millionths();
    for (const Arc* other : std::span(arcs).subspan(1)) {
      const auto is_it = [&](const Input& own) { return own.place->item == input.place->item; };
      const auto same = std::find_if(other->inputs.begin(), other->inputs.end(), is_it);
      least = same == other->inputs.end() ? 0 : std::min(least, same->per_unit.millionths());
    }
    if (least > 0) node.inputs.push_back({&node_of(*input.place), least});
  }
  node.set_arcs(std::move(arcs), ledger_, fixed_);
  surveyed_ = nullptr;
}

void Netting::add_demand(NettingNode& node, Minute minute, Amount change) {
  node.add_demand(minute, change);
  enqueue(node);
}

void Netting::enqueue(NettingNode& node) {
  if (std::exchange(node.is_queued, true)) return;
  queue_.emplace_back(node.rank, &node);
  std::push_heap(queue_.begin(), queue_.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
}

void Netting::note_changed(NettingNode& node) {
  if (!std::exchange(node.is_changed, true)) changed_.push_back(&node);
}

/// Stops at the first node that falls short. It and the nodes after it stay in the queue, where the next try's changes
/// may well cancel this one's.
NettingNode* Netting::settle() {
  const Amount forgiven = ledger_.grain() == 1 ? kDust : 0;
  while (!queue_.empty()) {
    NettingNode& node = *queue_.front().second;
    std::pop_heap(queue_.begin(), queue_.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
    queue_.pop_back();
    node.is_queued = false;
    if (!node.has_arcs) find_arcs(node);
    if (node.net()) {
      if (is_exact_) note_changed(node);
      for (const NettingNode::Link& input : node.inputs) enqueue(*input.node);
    }
    if (node.shortage() <= forgiven) continue;
    enqueue(node);
    return &node;
  }
  return nullptr;
}

std::optional<Cut> Netting::try_out(std::span<const Arrival> deliveries) {
  for (const auto& [minute, amount] : tried_) add_demand(*root_, minute, -amount);
  tried_.assign(deliveries.begin(), deliveries.end());
  for (const auto& [minute, amount] : tried_) add_demand(*root_, minute, amount);
  const NettingNode* failed = settle();
  return failed == nullptr ? std::nullopt : std::optional(cut_from(*failed));
}

void Netting::copy_to_ledger() {
  TROTH_ASSERT(is_exact() && queue_.empty());
  ledger_.take_journal(journal_);
  TROTH_ASSERT(journal_.lots.empty());  // no lot has changed since `begin`
  for (NettingNode* node : changed_) copy_to_ledger(*node);
  changed_.clear();
  ledger_.take_journal(journal_);
  journal_.lots.clear();
}

void Netting::copy_to_ledger(NettingNode& node) {
  if (!node.has_arcs) find_arcs(node);
  node.is_changed = false;
  const Minute first = std::max(node.first_start(), std::exchange(node.first_changed, kForever));
  const Minute last = std::exchange(node.last_changed, 0);
  const Arc* arc = node.quickest_arc();
  if (arc == nullptr) return;
  const std::span<const Lot> lots = ledger_.lots(*arc);
  auto lot = lots_from(lots, first);
  auto point = lots_from(node.points(), first);
  scratch_.clear();
  for (;;) {
    const Minute start =
        std::min(lot != lots.end() ? lot->start : kForever, point != node.points().end() ? point->start : kForever);
    if (start > last || start == kForever) break;
    Amount change = 0;
    for (; point != node.points().end() && point->start == start; ++point) change += point->started;
    for (; lot != lots.end() && lot->start == start; ++lot) change -= lot->is_firm ? 0 : lot->amount;
    if (change != 0) scratch_.push_back({start, change});
  }
  for (const auto& [start, change] : scratch_) ledger_.change_lot(*arc, start, change);
}

}  // namespace troth::quote
