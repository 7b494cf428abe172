#include "plan/auto/general/neighbourhoods.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace troth::plan::automatic {
namespace {

/// Up to this many moves, all quantities stay free whichever decisions do.
constexpr std::size_t kFewMoves = 2500;
constexpr double kFirstDecisions = 40;
constexpr double kFirstMoves = 500;

}  // namespace

Neighbourhoods::Neighbourhoods(const exact::Formulation& form, const solver::PackedColumns& packed, std::uint64_t seed)
    : form_(form), packed_(packed), chain_(*form.problem.chain), random_(seed), tags_(form.model.columns.size()) {
  tag_columns();
  std::set<ItemId> items;
  for (const Order& order : form.problem.orders) items.insert(order.item);
  items_.assign(items.begin(), items.end());
  for (SiteId site = 0; site < form.open.size(); ++site) {
    if (form.open[site] != kNone) sites_.push_back(site);
  }
  decisions_ = std::count_if(tags_.begin(), tags_.end(), [](const Tag& tag) { return tag.is_decision; });
  const double of_moves = std::min(0.5, kFirstMoves / static_cast<double>(form.timed.moves.size() + 1));
  const double share = std::min(of_moves, kFirstDecisions / static_cast<double>(decisions_ + 1));
  const bool has_items = items_.size() > 1;
  const bool has_periods = chain_.periods() > 2;
  if (has_periods) kinds_.push_back({.by_period = true, .share = share});
  if (has_items) kinds_.push_back({.by_item = true, .share = share});
  if (has_items && has_periods) kinds_.push_back({.by_item = true, .by_period = true, .share = share});
  if (!sites_.empty())
    kinds_.push_back({.by_site = true, .share = std::min(0.5, 8.0 / static_cast<double>(sites_.size()))});
  const bool counts_units = !form.amounts.empty() && form.model.columns[form.amounts[0]].is_integer;
  if (kinds_.empty() || (counts_units && decisions_ > 0))
    kinds_.push_back({has_items, has_periods, false, true, of_moves});
}

void Neighbourhoods::tag_columns() {
  const TimedNetwork& timed = form_.timed;
  const Calendar& calendar = chain_.calendar();
  for (std::size_t n = 0; n < timed.moves.size(); ++n) {
    const Operation& operation = timed.moves[n].arc->operation;
    const Period period = calendar.period_of(timed.moves[n].start);
    tags_[n] = {true, false, operation.item, period, period};
  }
  for (std::size_t n = 0; n < timed.nodes.size(); ++n) {
    const StockNode& node = timed.nodes[n];
    tags_[form_.stock[n]] = {true, false, timed.place_of(node).item, node.first, node.after};
  }
  for (const auto& handover : form_.handovers) {
    const Order& order = form_.problem.orders[form_.problem.needs[handover.need].order];
    // A late delivery is set free with the periods from its due one, so that it can be brought forward.
    const Period period = handover.period == 0 ? calendar.periods : handover.period;
    tags_[handover.column] = {true, !order.partial && form_.model.columns[handover.column].is_integer, order.item,
                              std::min(period, order.due), period};
  }
  for (const auto& setup : form_.setups) tags_[setup.column] = {true, true, setup.item, setup.period, setup.period};
  for (const auto& lot : form_.lots) {
    for (const int column : {lot.runs, lot.steps}) {
      if (column != kNone) (tags_[column] = tags_[lot.move]).is_decision = true;
    }
  }
  for (const auto& count : form_.containers) {
    tags_[count.column] = {true, true, kNone, calendar.period_of(count.start), calendar.period_of(count.start)};
  }
  for (SiteId site = 0; site < form_.open.size(); ++site) {
    if (form_.open[site] != kNone) tags_[form_.open[site]] = {.is_known = true, .is_decision = true, .site = site};
  }
}

/// By item: whether it was drawn, or goes into one that was.
std::vector<bool> Neighbourhoods::draw_items(double share) {
  random_.shuffle(items_);
  const auto count =
      static_cast<std::ptrdiff_t>(std::max(1.0, share * static_cast<double>(items_.size()) + random_.fraction()));
  std::vector<ItemId> open(items_.begin(), items_.begin() + std::min<std::ptrdiff_t>(count, std::ssize(items_)));
  std::vector<bool> chosen(chain_.items.size());
  while (!open.empty()) {
    const ItemId item = open.back();
    open.pop_back();
    if (chosen[item]) continue;
    chosen[item] = true;
    for (const Component& part : chain_.parts_of(item)) open.push_back(part.item);
  }
  return chosen;
}

/// By site: whether it was drawn. Half of those drawn are open, where there are that many.
std::vector<bool> Neighbourhoods::draw_sites(double share, std::span<const double> values) {
  random_.shuffle(sites_);
  std::array<double, 2> left;
  left.fill(share * static_cast<double>(sites_.size()) / 2);
  std::vector<bool> chosen(chain_.sites.size());
  for (const SiteId site : sites_) chosen[site] = left[values[form_.open[site]] > 0.5 ? 1 : 0]-- > 0;
  return chosen;
}

/// Frees each column that only helps to state the model, where it shares a row with a free move, stock or decision.
void Neighbourhoods::free_helpers(std::vector<bool>& is_free) const {
  std::vector<bool> is_touched(form_.model.rows.size());
  for (const bool is_known : {true, false}) {
    for (std::size_t n = 0; n < tags_.size(); ++n) {
      if (tags_[n].is_known != is_known || is_free[n] != is_known) continue;
      for (int at = packed_.starts[n]; at < packed_.starts[n + 1]; ++at) {
        if (is_known) is_touched[packed_.rows[at]] = true;
        if (is_touched[packed_.rows[at]]) is_free[n] = true;
      }
    }
  }
}

Neighbourhoods::Drawn Neighbourhoods::draw(std::span<const double> values) {
  Drawn drawn{turn_++ % kinds_.size(), form_.model.columns};
  const Kind& kind = kinds_[drawn.kind];
  const Period periods = chain_.periods();
  const double of_periods = !kind.by_period ? 1 : kind.by_item ? std::sqrt(kind.share) : kind.share;
  const Period length = std::min(periods, std::max(2, static_cast<Period>(of_periods * periods + random_.fraction())));
  const Period first =
      std::clamp(static_cast<Period>(random_.between(1 - length / 2, periods - length / 2)), 1, periods - length + 1);
  const std::vector<bool> items =
      kind.by_item ? draw_items(kind.share * periods / length) : std::vector<bool>(chain_.items.size(), true);
  const std::vector<bool> sites =
      kind.by_site ? draw_sites(kind.share, values) : std::vector<bool>(chain_.sites.size());
  const bool frees_amounts = decisions_ > 0 && !kind.holds_decisions && form_.timed.moves.size() <= kFewMoves;
  std::vector<bool> is_free(tags_.size());
  for (std::size_t n = 0; n < tags_.size(); ++n) {
    const Tag& tag = tags_[n];
    // Quantities are free a little further out, to feed the decisions and carry off what they make.
    const Period margin = tag.is_decision ? 0 : 2;
    const bool is_inside =
        (tag.item == kNone || items[tag.item]) && tag.last + margin >= first && tag.first - margin < first + length;
    if (tag.site != kNone) {
      is_free[n] = sites[tag.site];
    } else if (tag.is_decision) {
      is_free[n] = is_inside && !kind.holds_decisions;
    } else {
      is_free[n] = tag.is_known && (is_inside || frees_amounts);
    }
  }
  free_helpers(is_free);
  for (std::size_t n = 0; n < tags_.size(); ++n) {
    if (!is_free[n]) drawn.columns[n].lower = drawn.columns[n].upper = values[n];
  }
  return drawn;
}

void Neighbourhoods::adapt(std::size_t kind, bool was_easy) {
  kinds_[kind].share = std::clamp(kinds_[kind].share * (was_easy ? 1.15 : 0.75), 1e-4, 1.0);
}

}  // namespace troth::plan::automatic
