#include "plan/improve/choices.hpp"

#include <algorithm>
#include <set>

namespace troth::plan {
namespace {

using exact::Formulation;

enum SeriesKind { kSetups, kRuns, kMultiples, kContainers, kSite, kPeriods, kMoves, kEarlyShares, kDeliveries };

template <class T>
const T& draw_one(const std::vector<T>& list, Random& random) {
  return list[random.below(std::ssize(list))];
}

void add_once(std::vector<int>& list, int value) {
  if (std::find(list.begin(), list.end(), value) == list.end()) list.push_back(value);
}

/// The cells that count a move, each as the first of its period.
std::vector<int> cells_taken(const TimedNetwork& timed, const TimedMove& move) {
  std::vector<int> cells;
  for (const int cell : timed.cells_of(move)) {
    if (cell != kNone) cells.push_back(timed.cells[cell].first);
  }
  for (const TimedWork& work : timed.work_of(move)) cells.push_back(work.cell);
  return cells;
}

}  // namespace

Choices::Choices(const Formulation& form)
    : form_(form),
      timed_(form.timed),
      of_column_(form.model.columns.size(), kNone),
      switches_of_(timed_.moves.size()),
      moves_in_(timed_.cells.size()),
      arcs_(form.scope.arc_indices() + form.scope.network.places().size()) {
  add_switches();
  add_units();
  add_deliveries();
  for (int choice = 0; choice < size(); ++choice) {
    for (const int move : all_[choice].moves) {
      add_once(arcs_of_[all_[choice].series], timed_.moves[move].arc->index);
      if (all_[choice].is_switch) switches_of_[move].push_back(choice);
    }
  }
  for (int move = 0; move < timed_.moves.size(); ++move) {
    if (switches_of_[move].empty()) continue;
    for (const int cell : cells_taken(timed_, timed_.moves[move])) moves_in_[cell].push_back(move);
  }
  for (int choice = 0; choice < size(); ++choice) {
    if (all_[choice].is_switch) link_feeders(choice);
  }
  link_operations();
}

/// Those of one series must be added one after another, in the order of time.
template <class Key>
Choice& Choices::add(int column, Tier tier, Minute minute, const Key& key) {
  if (std::exchange(last_key_, key) != decltype(last_key_)(key)) {
    series_.push_back({size(), size()});
    arcs_of_.emplace_back();
  }
  ++series_.back().end;
  of_column_[column] = size();
  return all_.emplace_back(Choice{column, tier, minute, static_cast<int>(series_.size()) - 1});
}

void Choices::add_switches() {
  const auto add_switch = [&](int column, Tier tier, std::vector<int> moves, const auto& key) {
    Choice& choice = add(column, tier, timed_.moves[moves.back()].start, key);
    choice.is_switch = true;
    choice.moves = std::move(moves);
  };
  for (const Formulation::Setup& setup : form_.setups)
    add_switch(setup.column, Tier::charges, setup.moves, std::pair(kSetups, setup.operation));
  for (const Formulation::Containers& count : form_.containers)
    add_switch(count.column, Tier::charges, count.moves, std::pair(kContainers, count.lane));
  for (const Formulation::LotColumns& lot : form_.lots) {
    const Arc& arc = *timed_.moves[lot.move].arc;
    if (lot.runs != kNone)
      add_switch(lot.runs, arc.has_lot_rule() ? Tier::charges : Tier::runs, {lot.move}, std::pair(kRuns, arc.index));
  }
  for (const Formulation::LotColumns& lot : form_.lots) {
    const TimedMove& move = timed_.moves[lot.move];
    if (lot.steps == kNone) continue;
    if (lot.runs == kNone) {
      add_switch(lot.steps, Tier::charges, {lot.move}, std::pair(kMultiples, move.arc->index));
    } else {
      Choice& choice = add(lot.steps, Tier::units, move.start, std::pair(kMultiples, move.arc->index));
      choice.follows = !move.arc->takes_resources();
      choice.moves = {lot.move};
    }
  }
  for (SiteId site = 0; site < form_.open.size(); ++site) {
    if (form_.open[site] == kNone) continue;
    add(form_.open[site], Tier::charges, form_.scope.network.calendar().horizon() / 2, std::pair(kSite, site));
    for (const Arc* arc : form_.scope.arcs) {
      if (arc->operation.site == site || arc->operation.to == site) arcs_of_.back().push_back(arc->index);
    }
  }
}

void Choices::add_units() {
  if (!form_.scope.chain.settings.whole) return;
  for (int index = 0; index < timed_.moves.size(); ++index) {
    const TimedMove& move = timed_.moves[index];
    if (move.arc->batching != nullptr && move.arc->batching->lot.step > network::kUnit) continue;  // it has multiples
    Choice& choice = add(index, Tier::units, move.start, std::pair(kMoves, move.arc->index));
    choice.follows = move.arc->uses.empty() && !move.arc->takes_resources() && move.arc->spread == 0;
    choice.moves = {index};
  }
  for (const Formulation::LotColumns& lot : form_.lots) {
    const int choice = of_column_[lot.steps != kNone ? lot.steps : lot.move];
    if (lot.runs != kNone && all_[of_column_[lot.runs]].tier == Tier::runs) all_[choice].run = lot.runs;
  }
  for (int index = 0, share = static_cast<int>(timed_.moves.size()); index < timed_.moves.size(); ++index) {
    const TimedMove& move = timed_.moves[index];
    if (move.arc->spread == 0) continue;
    Choice& choice = add(form_.amounts[share++], Tier::units, move.start, std::pair(kEarlyShares, move.arc->index));
    choice.is_share = true;
    choice.follows = true;
    choice.moves = {index};
  }
}

void Choices::add_deliveries() {
  const Problem& problem = form_.problem;
  const Calendar& calendar = problem.chain->calendar();
  for (const Formulation::Handover& handover : form_.handovers) {
    const Need& need = problem.needs[handover.need];
    const Order& order = problem.orders[need.order];
    const bool is_yes_or_no = !order.partial && !need.is_promised;
    if (!is_yes_or_no && !problem.chain->settings.whole) continue;
    const Minute minute = calendar.end_of(handover.period == 0 ? calendar.periods : handover.period);
    add(handover.column, is_yes_or_no ? Tier::charges : Tier::units, minute, std::pair(kDeliveries, handover.need))
        .follows = !is_yes_or_no;
    arcs_of_.back() = {static_cast<int>(form_.scope.arc_indices()) + form_.scope.place_of(order).index};
  }
}

/// Walks upstream from the switch's inputs, as far as the next switches that are not containers.
void Choices::link_feeders(int choice) {
  constexpr std::size_t kMostPlaces = 40;
  std::set<int> feeders;
  std::set<int> places;
  std::vector<int> nodes;
  const auto reach = [&](int move, bool is_own) {
    feeders.insert(switches_of_[move].begin(), switches_of_[move].end());
    const std::span<const int> tails = timed_.tails(timed_.moves[move]);
    if (is_own || switches_of_[move].empty() || timed_.moves[move].arc->ships())
      nodes.insert(nodes.end(), tails.begin(), tails.end());
  };
  for (const int move : all_[choice].moves) reach(move, true);
  for (std::size_t next = 0; next < nodes.size() && places.size() < kMostPlaces; ++next) {
    const int node = nodes[next];
    if (!places.insert(timed_.nodes[node].place).second) continue;
    for (const Arc* arc : form_.scope.at(timed_.place_of(timed_.nodes[node])).arcs_in) {
      const auto [first, end] = timed_.moves_of(*arc);
      const auto late = std::partition_point(timed_.moves.begin() + first, timed_.moves.begin() + end,
                                             [&](const TimedMove& move) { return move.head <= node; });
      if (late != timed_.moves.begin() + first) reach(static_cast<int>(late - timed_.moves.begin()) - 1, false);
    }
  }
  for (const int feeder : feeders) {
    if (all_[feeder].series == all_[choice].series) continue;
    all_[choice].feeders.push_back(feeder);
    all_[feeder].users.push_back(choice);
  }
}

void Choices::link_operations() {
  const network::Network& network = form_.scope.network;
  const auto places = static_cast<int>(network.places().size());
  const auto capacities = static_cast<int>(network.capacities().size());
  groups_.resize(places + capacities + form_.scope.chain.lanes.size());
  const auto join = [&](int member, int group) {
    groups_[group].push_back(member);
    arcs_[member].groups.push_back(group);
  };
  for (const Arc* arc : form_.scope.arcs) {
    join(arc->index, arc->to->index);
    for (const network::Input& input : arc->inputs) join(arc->index, input.place->index);
    for (const network::Use& use : arc->uses) join(arc->index, places + use.capacity->id);
    for (std::size_t n = 0; arc->takes_resources() && n < arc->batching->tasks.size(); ++n)
      join(arc->index, places + arc->batching->tasks[n].capacity->id);
    if (arc->ships() && !form_.scope.chain.lanes[arc->operation.lane].container_size.is_zero())
      join(arc->index, places + capacities + arc->operation.lane);
  }
  for (const Place* place : form_.scope.places) {
    if (!form_.scope.at(*place).needs.empty())
      join(static_cast<int>(form_.scope.arc_indices()) + place->index, place->index);
  }
  for (int series = 0; series < series_.size(); ++series) {
    for (const int arc : arcs_of_[series]) arcs_[arc].series.push_back(series);
  }
}

int Choices::later(int choice, int places) const {
  const Series series = series_[all_[choice].series];
  return choice + places >= series.first && choice + places < series.end ? choice + places : kNone;
}

int Choices::draw_rival(int choice, Random& random) const {
  if (!all_[choice].is_switch) return kNone;
  const std::vector<int> cells = cells_taken(timed_, timed_.moves[draw_one(all_[choice].moves, random)]);
  if (cells.empty()) return kNone;
  const int rival = draw_one(switches_of_[draw_one(moves_in_[draw_one(cells, random)], random)], random);
  return all_[rival].series == all_[choice].series ? kNone : rival;
}

void Choices::draw_region(int choice, int operations, Minute reach, Random& random, std::vector<int>& region) const {
  const std::vector<int>& own = arcs_of_[all_[choice].series];
  if (own.empty()) return region.push_back(choice);
  std::vector<int> arcs{draw_one(own, random)};
  for (int tries = 0; arcs.size() < operations && tries < 6 * operations; ++tries) {
    const std::vector<int>& groups = arcs_[draw_one(arcs, random)].groups;
    if (!groups.empty()) add_once(arcs, draw_one(groups_[draw_one(groups, random)], random));
  }
  const auto first_after = [&](const Series& series, Minute minute) {
    const auto is_by = [&](const Choice& other) { return other.minute <= minute; };
    return static_cast<int>(std::partition_point(all_.begin() + series.first, all_.begin() + series.end, is_by) -
                            all_.begin());
  };
  const Minute first = all_[choice].minute - static_cast<Minute>(random.between(reach / 4, 3 * reach / 4));
  for (const int arc : arcs) {
    for (const int series : arcs_[arc].series) {
      const int end = first_after(series_[series], first + reach);
      for (int other = first_after(series_[series], first - 1); other < end; ++other) region.push_back(other);
    }
  }
}

}  // namespace troth::plan
