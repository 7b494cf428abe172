// Rows that every plan keeps, but that the LP would break: they raise its bound.
#include <algorithm>
#include <cmath>
#include <queue>
#include <tuple>

#include "plan/exact/model_builder.hpp"

namespace troth::plan::exact {
namespace {

using Handover = Formulation::Handover;

/// Beyond this many pairs of a lot and a need, the larger LP costs more than its bound gives.
constexpr std::size_t kMostAssignments = 400'000;
/// Container cuts cover stretches of up to this many periods, and those that begin with the first.
constexpr Period kLongestStretch = 12;

/// The making of one item that starts at one site in one period.
struct Lot {
  int first = 0;  // moves
  int end = 0;
  int setup = kNone;
  int row = kNone;
};

/// Needs of one place with the same window and due period.
struct Bucket {
  const Place* place = nullptr;
  Window window;
  double quantity = 0;
  std::vector<const Handover*> handovers;
};

std::vector<Bucket> buckets_of(const ModelBuilder& b) {
  std::map<std::tuple<int, Period, Period, Period>, Bucket> buckets;
  int last_need = kNone;
  for (const Handover& handover : b.form.handovers) {
    const Need& need = b.problem.needs[handover.need];
    const Order& order = b.problem.orders[need.order];
    const Place& place = b.scope.place_of(order);
    Bucket& bucket = buckets[{place.index, need.window.first, need.window.last, order.due}];
    bucket.place = &place;
    bucket.window = need.window;
    if (handover.need != last_need) bucket.quantity += need.quantity.value();
    last_need = handover.need;
    if (handover.period != 0) bucket.handovers.push_back(&handover);
  }
  std::vector<Bucket> list;
  list.reserve(buckets.size());
  for (auto& [key, bucket] : buckets) list.push_back(std::move(bucket));
  return list;
}

/// By the index of each place that can feed this one: the fewest minutes from there.
std::unordered_map<int, std::int64_t> lags_to(const Scope& scope, const Place& place) {
  std::unordered_map<int, std::int64_t> lags;
  std::priority_queue<std::pair<std::int64_t, int>> nearest;
  for (nearest.emplace(0, place.index); !nearest.empty();) {
    const auto [before, at] = nearest.top();
    nearest.pop();
    if (!lags.try_emplace(at, -before).second) continue;
    for (const Arc* arc : scope.at(scope.network.places()[at]).arcs_in) {
      for (const network::Input& input : arc->inputs)
        nearest.emplace(before - scope.network.least_lead(*arc), input.place->index);
    }
  }
  return lags;
}

/// Every unit of the item inside a delivery was either there from the outset or made in a lot that finished in time.
/// A lot gives a bucket no more than the bucket's size times its set-up.
class Assignment {
 public:
  Assignment(ModelBuilder& builder, ItemId item, std::vector<Lot> lots)
      : b_(builder), item_(item), lots_(std::move(lots)), content_(b_.chain.items.size()) {
    std::vector<double> most(content_.size());  // by any recipe
    content_[item] = most[item] = 1;
    for (const ItemId parent : b_.scope.items_upward) {
      for (const Component& part : b_.chain.parts_of(parent)) most[parent] += part.quantity.value() * most[part.item];
      if (parent == item || most[parent] == 0) continue;
      content_[parent] = most[parent];
      for (const Operation* make : b_.scope.makers(parent)) {
        double held = 0;
        for (const network::Usage& input : network::inputs_of(b_.chain, *make))
          held += input.per_unit.value() * content_[input.item];
        content_[parent] = std::min(content_[parent], held);
      }
    }
    for (const Place* place : b_.scope.places) {
      for (const network::Arrival& change : b_.scope.at(*place).given)
        given_ += std::max(0.0, units_of(change.amount)) * most[place->item];
    }
  }

  double content_of(const Place* place) const { return content_[place->item]; }
  std::size_t lots() const { return lots_.size(); }

  void add(const Bucket& bucket, const std::unordered_map<int, std::int64_t>& lags) {
    const Window& window = bucket.window;
    const double content = content_of(bucket.place);
    const auto name = [&] {
      return fmt::format("{},for,{},p{}", b_.chain.item_names[item_], b_.place_name(*bucket.place), window.first);
    };
    const int first_row = static_cast<int>(b_.model.rows.size());
    for (Period period = window.first; period <= window.last; ++period) {
      const int row = b_.row({0, 0}, [&] { return fmt::format("served({},p{})", name(), period); });
      if (period == window.first) continue;
      const int waiting = b_.column({}, [&] { return fmt::format("waiting({},p{})", name(), period); });
      b_.model.add(row - 1, waiting, -1);
      b_.model.add(row, waiting, 1);
    }
    for (const Handover* handover : bucket.handovers) {
      b_.model.add(first_row + handover->period - window.first, handover->column, -content * handover->units);
    }
    if (given_ > 0) {
      if (given_row_ == kNone) given_row_ = b_.row({.upper = given_}, [&] { return "given(" + name() + ")"; });
      const int taken = b_.column({}, [&] { return "from_given(" + name() + ")"; });
      b_.model.add(given_row_, taken, 1);
      b_.model.add(first_row, taken, 1);
    }
    for (Lot& lot : lots_) {
      const Arc& arc = b_.arc_of(lot.first);
      const auto lag = lags.find(arc.to->index);
      if (lag == lags.end()) continue;
      const std::int64_t arrival =
          std::int64_t{b_.timed.moves[lot.first].start} + b_.scope.network.least_lead(arc) + lag->second;
      if (arrival > b_.calendar.end_of(window.last)) continue;
      const Period period = std::max(window.first, b_.calendar.period_of(static_cast<Minute>(arrival)));
      b_.model.add(first_row + period - window.first, assign(lot, content * bucket.quantity, name), 1);
    }
  }

 private:
  template <class Name>
  int assign(Lot& lot, double most, const Name& bucket_name) {
    const auto lot_name = [&] {
      const Operation& make = b_.arc_of(lot.first).operation;
      return fmt::format("{}{}{},p{}", b_.chain.site_names[make.site], make.terms().recipe.empty() ? "" : ",",
                         make.terms().recipe, b_.start_period(lot.first));
    };
    if (lot.row == kNone) {
      lot.row = b_.row({.upper = 0}, [&] { return "lot(" + lot_name() + "," + b_.chain.item_names[item_] + ")"; });
      for (int move = lot.first; move < lot.end; ++move) b_.model.add(lot.row, move, -1);
    }
    const int share = b_.column({}, [&] { return "assign(" + lot_name() + "," + bucket_name() + ")"; });
    b_.model.add(lot.row, share, 1);
    if (lot.setup == kNone) return share;
    const int row = b_.row({.upper = 0}, [&] { return "needs_setup(" + lot_name() + "," + bucket_name() + ")"; });
    b_.model.add(row, share, 1);
    b_.model.add(row, lot.setup, -most);
    return share;
  }

  ModelBuilder& b_;
  ItemId item_;
  std::vector<Lot> lots_;
  std::vector<double> content_;  // by item: how many of this one a unit holds at least
  double given_ = 0;
  int given_row_ = kNone;
};

/// What the container cuts of one site count, by period, all in units of size.
struct Intake {
  bool has_other_ways = false;
  double largest = 0;  // container
  std::map<Period, std::vector<int>> containers;
  std::map<Period, std::vector<solver::Term>> stock;
  std::map<Period, std::map<Period, double>> needed;  // by a window's last period, then its first
  std::map<Period, double> given;
};

std::map<SiteId, Intake> intakes_of(const ModelBuilder& b) {
  std::map<SiteId, Intake> intakes;
  std::map<std::pair<LaneId, Minute>, int> columns;
  for (const Formulation::Containers& count : b.form.containers) {
    columns[{count.lane, count.start}] = count.column;
    Intake& intake = intakes[b.chain.lanes[count.lane].to];
    intake.largest = std::max(intake.largest, b.chain.lanes[count.lane].container_size.value());
  }
  const auto at = [&](SiteId site) { return intakes.contains(site) ? &intakes[site] : nullptr; };
  for (int move = 0; move < b.timed.moves.size(); ++move) {
    const Arc& arc = b.arc_of(move);
    Intake* intake = at(arc.operation.to);
    if (intake == nullptr) continue;
    const auto count = columns.find({arc.operation.lane, b.timed.moves[move].start});
    if (count == columns.end() || arc.spread != 0 ||
        b.scope.taken().room_left(arc.operation.lane, b.timed.moves[move].start) > 0) {
      intake->has_other_ways = true;
    } else if (auto& known = intake->containers[b.finish_period(move)];
               std::find(known.begin(), known.end(), count->second) == known.end()) {
      known.push_back(count->second);
    }
  }
  for (int index = 0; index < b.timed.nodes.size(); ++index) {
    const StockNode& node = b.timed.nodes[index];
    const Place& place = b.timed.place_of(node);
    Intake* intake = at(place.site);
    if (intake == nullptr || b.scope.at(place).wanted.empty()) continue;
    const double size = b.chain.items[place.item].size.value();
    intake->given[node.first] += node.given * size;
    for (Period period = node.first; period < node.after; ++period) {
      intake->stock[period].push_back({b.form.stock[index], size});
    }
  }
  for (const Need& need : b.problem.needs) {
    const Order& order = b.problem.orders[need.order];
    if (need.window.may_stay_unmet || at(order.site) == nullptr) continue;
    at(order.site)->needed[need.window.last][need.window.first] +=
        need.quantity.value() * b.chain.items[order.item].size.value();
  }
  return intakes;
}

/// Stock before the stretch and containers during it must cover its needs; rounded as a mixed-integer cut.
void add_stretch(ModelBuilder& b, SiteId site, Intake& intake, Window stretch, double needed) {
  const double count = std::ceil(needed / intake.largest);
  const double rest = needed - (count - 1) * intake.largest;
  if (needed <= 0 || rest < 1e-3 * intake.largest || rest > 0.99 * intake.largest) return;
  const int row = b.row({.lower = rest * count}, [&] {
    return fmt::format("enough_containers({},p{},p{})", b.chain.site_names[site], stretch.first, stretch.last);
  });
  for (const solver::Term& term : intake.stock[stretch.first - 1]) b.model.add(row, term.index, term.value);
  for (Period period = stretch.first; period <= stretch.last; ++period) {
    for (const int column : intake.containers[period]) b.model.add(row, column, rest);
  }
}

}  // namespace

void add_lot_assignments(ModelBuilder& b) {
  if (b.form.setups.empty()) return;
  std::map<std::pair<OperationId, Period>, int> setups;
  std::map<ItemId, std::vector<Lot>> lots;
  for (const Formulation::Setup& setup : b.form.setups) {
    setups[{setup.operation, setup.period}] = setup.column;
    lots[setup.item];
  }
  b.for_each_run([&](int move) { return b.start_period(move); },
                 [&](int first, int end) {
                   const Operation& make = b.arc_of(first).operation;
                   if (make.activity != Activity::make || !lots.contains(make.item)) return;
                   const auto setup = setups.find({make.id, b.start_period(first)});
                   lots[make.item].push_back({first, end, setup == setups.end() ? kNone : setup->second});
                 });
  const std::vector<Bucket> buckets = buckets_of(b);
  std::size_t pairs = 0;
  for (auto& [item, own] : lots) {
    keep_to(b.deadline);
    Assignment assignment(b, item, std::move(own));
    const auto holds_it = [&](const Bucket& bucket) { return assignment.content_of(bucket.place) > 0; };
    const std::size_t more = assignment.lots() * std::count_if(buckets.begin(), buckets.end(), holds_it);
    if (pairs + more > kMostAssignments) continue;
    pairs += more;
    std::unordered_map<int, std::int64_t> lags;
    const Place* lags_place = nullptr;
    for (const Bucket& bucket : buckets) {
      if (!holds_it(bucket)) continue;
      keep_to(b.deadline);
      if (bucket.place != lags_place) lags = lags_to(b.scope, *(lags_place = bucket.place));
      assignment.add(bucket, lags);
    }
  }
}

void add_container_cuts(ModelBuilder& b) {
  if (b.form.containers.empty() || !b.form.roundings.empty()) return;
  for (auto& [site, intake] : intakes_of(b)) {
    if (intake.has_other_ways || intake.needed.empty()) continue;
    for (Period first = 1; first <= b.chain.periods(); ++first) {
      double needed = 0;
      const Period end = std::min(b.chain.periods(), first == 1 ? b.chain.periods() : first + kLongestStretch - 1);
      for (Period last = first; last <= end; ++last) {
        needed -= intake.given[last];
        const std::map<Period, double>& due = intake.needed[last];
        for (auto need = due.lower_bound(first); need != due.end(); ++need) needed += need->second;
        if (!due.empty()) add_stretch(b, site, intake, {first, last}, needed);
      }
    }
  }
}

}  // namespace troth::plan::exact
