#include "quote/pegging.hpp"

#include <map>
#include <tuple>

namespace troth::promise {

using namespace routes;

namespace {

/// Bounds the walk through a bill of materials that forks and rejoins at every level, or round a loop of lanes.
constexpr std::size_t kMostSpans = 200'000;

/// A run of units, counted in the order in which they pass a place.
struct Span {
  const Place* place;
  Load first;
  Load end;
  double weight = 0;  // what one of them took of a limit
};

/// Units that come to a place, or leave it, together.
struct Passage {
  Minute minute;
  Amount amount;
  const Lot* lot = nullptr;  // null for stock, a receipt or a delivery
  ClaimId claim = kNone;
  Amount offset = 0;  // how much of the lot arrived before this part
  Load before = 0;    // how much passed before it
};
using Queue = std::vector<Passage>;

Amount per_unit(const Lot& lot, const Place& place) {
  const std::vector<Input>& inputs = lot.arc->inputs;
  return std::find_if(inputs.begin(), inputs.end(), [&](const Input& input) { return input.place == &place; })
      ->per_unit;
}

/// Calls `visit` with each passage that the span meets, and the part of it that it covers.
template <class Visit>
void for_overlaps(const Queue& queue, const Span& span, Visit visit) {
  auto at = std::partition_point(queue.begin(), queue.end(),
                                 [&](const Passage& one) { return one.before + one.amount <= span.first; });
  for (; at != queue.end() && at->before < span.end && span.first < span.end; ++at) {
    visit(*at, static_cast<Amount>(std::max<Load>(span.first - at->before, 0)),
          static_cast<Amount>(std::min<Load>(span.end - at->before, at->amount)));
  }
}

Queue::const_iterator first_from(const Queue& queue, Minute minute) {
  return std::partition_point(queue.begin(), queue.end(), [&](const Passage& one) { return one.minute < minute; });
}

class Pegger {
 public:
  explicit Pegger(const Ledger& ledger) : ledger_(ledger) {}

  const Queue& arrivals(const Place& place) {
    const auto [found, is_new] = arrivals_.try_emplace(&place);
    Queue& queue = found->second;
    if (!is_new) return queue;
    for (const auto& [minute, amount] : place.given) queue.push_back({minute, amount});
    for (const Arc& arc : place.arcs) {
      for (const LotAt& at : arc.lots) {
        const auto parts = ledger_.arrivals(arc, at.start, at.lot->amount);
        queue.push_back({parts[0].first, parts[0].second, at.lot});
        if (parts[1].second > 0) queue.push_back({parts[1].first, parts[1].second, at.lot, kNone, parts[0].second});
      }
    }
    return lined_up(queue);
  }

  const Queue& departures(const Place& place) {
    const auto [found, is_new] = departures_.try_emplace(&place);
    Queue& queue = found->second;
    if (!is_new) return queue;
    for (const LotAt& at : place.departures)
      queue.push_back({at.start, times(at.lot->amount, per_unit(*at.lot, place)), at.lot});
    for (const Drop& drop : place.drops)
      queue.push_back({ledger_.calendar().end_of(drop.period), drop.amount, nullptr, drop.claim});
    return lined_up(queue);
  }

  void add(const Span& span) { waiting_.push_back(span); }

  /// Adds what units `first` to `end` of the lot took from each of its inputs.
  void add_inputs(const Lot& lot, Amount first, Amount end) {
    for (const Input& input : lot.arc->inputs) {
      const Queue& queue = departures(*input.place);
      const auto own =
          std::find_if(first_from(queue, lot.start), queue.end(), [&](const Passage& one) { return one.lot == &lot; });
      if (own != queue.end())
        add({input.place, own->before + times(first, input.per_unit), own->before + times(end, input.per_unit)});
    }
  }

  /// Adds those units where they arrive.
  void add_output(const Lot& lot, Amount first, Amount end, double weight) {
    const Queue& queue = arrivals(*lot.arc->to);
    const auto parts = ledger_.arrivals(*lot.arc, lot.start, lot.amount);
    for (auto at = first_from(queue, parts[0].first); at != queue.end() && at->minute <= parts[1].first; ++at) {
      if (at->lot != &lot) continue;
      const auto position = [&](Amount unit) {
        return at->before + std::clamp<Amount>(unit - at->offset, 0, at->amount);
      };
      add({lot.arc->to, position(first), position(end), weight});
    }
  }

  /// Calls `follow` with each span added, before or meanwhile.
  template <class Follow>
  void drain(Follow follow) {
    for (std::size_t count = 0; !waiting_.empty() && count < kMostSpans; ++count) {
      const Span span = waiting_.back();
      waiting_.pop_back();
      follow(span);
    }
  }

 private:
  static const Queue& lined_up(Queue& queue) {
    std::erase_if(queue, [](const Passage& one) { return one.amount <= 0; });
    std::stable_sort(queue.begin(), queue.end(),
                     [](const Passage& a, const Passage& b) { return a.minute < b.minute; });
    for (std::size_t n = 1; n < queue.size(); ++n) queue[n].before = queue[n - 1].before + queue[n - 1].amount;
    return queue;
  }

  const Ledger& ledger_;
  std::vector<Span> waiting_;
  std::map<const Place*, Queue> arrivals_, departures_;
};

}  // namespace

std::vector<SupplyStep> supply_of(const Ledger& ledger, ClaimId first, ClaimId end) {
  if (first == end) return {};
  Pegger pegger(ledger);
  const Place& destination = *ledger.claim(first).place;
  for (const Passage& drop : pegger.departures(destination)) {
    if (drop.claim >= first && drop.claim < end) pegger.add({&destination, drop.before, drop.before + drop.amount});
  }
  std::map<std::tuple<Minute, Minute, SupplyStep::Kind, SiteId, SiteId, ItemId>, Amount> totals;
  pegger.drain([&](const Span& span) {
    const Place& place = *span.place;
    for_overlaps(pegger.arrivals(place), span, [&](const Passage& arrival, Amount from, Amount to) {
      using enum SupplyStep::Kind;
      const Lot* lot = arrival.lot;
      if (lot == nullptr) {
        totals[{arrival.minute, arrival.minute, arrival.minute == 0 ? stock : receipt, place.site, place.site,
                place.item}] += to - from;
        return;
      }
      totals[{lot->start, arrival.minute, lot->arc->ships() ? ship : make, lot->arc->operation.site, place.site,
              place.item}] += to - from;
      pegger.add_inputs(*lot, arrival.offset + from, arrival.offset + to);
    });
  });
  std::vector<SupplyStep> steps;
  for (const auto& [key, amount] : totals) {
    const auto [start, finish, kind, site, to, item] = key;
    steps.push_back({kind, site, to, item, start, finish, Quantity::from_millionths(amount)});
  }
  return steps;
}

std::vector<Share> shares_of(Ledger& ledger, LimitId limit, Period period) {
  const Capacity* capacity = ledger.network().capacity(limit);
  if (capacity == nullptr) return {};
  Pegger pegger(ledger);
  if (const Slot* slot = capacity->used_slot(period)) {
    for (const Lot* lot : slot->lots)
      pegger.add_output(*lot, 0, lot->amount, units_of(weight_in(lot->arc->uses, *capacity)));
  }
  const Minute end = ledger.calendar().end_of(period);
  for (const Place* place : capacity->places) {
    const Queue& queue = pegger.departures(*place);
    const auto next = first_from(queue, end + 1);
    if (next != queue.end())
      pegger.add(
          {place, next->before, next->before + place->stock.at(end), units_of(weight_in(place->stores, *capacity))});
  }
  std::map<const Order*, double> loads;
  pegger.drain([&](const Span& span) {
    for_overlaps(pegger.departures(*span.place), span, [&](const Passage& departure, Amount from, Amount to) {
      if (departure.lot == nullptr) {
        loads[ledger.claim(departure.claim).order] += span.weight * units_of(to - from);
        return;
      }
      const Amount each = per_unit(*departure.lot, *span.place);
      pegger.add_output(*departure.lot, fitting(Load{from} * kUnit, each), fitting(Load{to} * kUnit, each),
                        span.weight * units_of(each));
    });
  });
  std::vector<Share> shares;
  shares.reserve(loads.size());
  for (const auto& [order, load] : loads) shares.push_back({order, load});
  std::sort(shares.begin(), shares.end(), [](const Share& a, const Share& b) {
    return std::tie(b.load, a.order->id) < std::tie(a.load, b.order->id);
  });
  return shares;
}

}  // namespace troth::promise
