#include "quote/pegging.hpp"

#include <map>
#include <tuple>

namespace troth::quote {

namespace {

/// Where a bill of materials forks and rejoins, an order's units can lie scattered through a lot in as many runs as
/// there are paths. More runs than this are taken as one.
constexpr std::size_t kMostRuns = 32;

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
  LotKey lot;  // without an arc for stock, a receipt, a delivery or safety stock
  ClaimId claim = kNone;
  Amount offset = 0;  // how much of the lot arrived before this part
  Load before = 0;    // how much passed before it
};
using Queue = std::vector<Passage>;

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
  explicit Pegger(const Ledger& ledger) : ledger_(ledger), network_(ledger.network()) {}

  const Queue& arrivals(const Place& place) {
    const auto [found, is_new] = arrivals_.try_emplace(&place);
    Queue& queue = found->second;
    if (!is_new) return queue;
    for (const auto& [minute, amount] : ledger_.account(place).given) {
      if (amount < 0) break;  // the rest is stock that a book holds back for some hours
      queue.push_back({minute, amount});
    }
    for (const Arc& arc : network_.arcs_into(place)) {
      for (const Lot& lot : ledger_.lots(arc)) {
        const auto parts = network_.arrivals(arc, lot.start, lot.amount);
        queue.push_back({parts[0].minute, parts[0].amount, {&arc, lot.start}});
        if (parts[1].amount > 0)
          queue.push_back({parts[1].minute, parts[1].amount, {&arc, lot.start}, kNone, parts[0].amount});
      }
    }
    return lined_up(queue);
  }

  const Queue& departures(const Place& place) {
    const auto [found, is_new] = departures_.try_emplace(&place);
    Queue& queue = found->second;
    if (!is_new) return queue;
    for (const auto& [minute, amount] : ledger_.account(place).set_aside) queue.push_back({minute, amount});
    for (const Arc* arc : ledger_.account(place).takers) {
      const network::PerUnit per_unit = arc->per_unit(place);
      for (const Lot& lot : ledger_.lots(*arc))
        queue.push_back({lot.start, per_unit.times(lot.amount), {arc, lot.start}});
    }
    for (const Drop& drop : ledger_.account(place).drops)
      queue.push_back({network_.delivery_minute(place, drop.period), drop.amount, {}, drop.claim});
    return lined_up(queue);
  }

  void add(const Span& span) {
    if (span.first < span.end) waiting_[{span.place->level, span.place->item, span.place->site}].push_back(span);
  }

  /// Adds what units `first` to `end` of the lot took from each of its inputs.
  void add_inputs(const LotKey& lot, Amount first, Amount end) {
    for (const Input& input : lot.arc->inputs) {
      const Queue& queue = departures(*input.place);
      const auto own =
          std::find_if(first_from(queue, lot.start), queue.end(), [&](const Passage& one) { return one.lot == lot; });
      if (own != queue.end())
        add({input.place, own->before + input.per_unit.times(first), own->before + input.per_unit.times(end)});
    }
  }

  /// Adds those units where they arrive.
  void add_output(const LotKey& lot, Amount first, Amount end, double weight) {
    const Queue& queue = arrivals(*lot.arc->to);
    const auto parts = network_.arrivals(*lot.arc, lot.start, 0);
    for (auto at = first_from(queue, parts[0].minute); at != queue.end() && at->minute <= parts[1].minute; ++at) {
      if (at->lot != lot) continue;
      const auto position = [&](Amount unit) {
        return at->before + std::clamp<Amount>(unit - at->offset, 0, at->amount);
      };
      add({lot.arc->to, position(first), position(end), weight});
    }
  }

  /// Calls `follow` with each passage that the spans meet, and the run of it that they cover, until no more are added.
  /// Going upstream it takes parents before their components, and else the other way, so each item has one turn.
  template <class Follow>
  void drain(bool goes_upstream, Follow follow) {
    while (!waiting_.empty()) {
      const std::vector<Span> spans =
          std::move(waiting_.extract(goes_upstream ? waiting_.begin() : --waiting_.end()).mapped());
      const Place& place = *spans[0].place;
      std::map<const Passage*, std::vector<Span>> runs;
      for (const Span& span : spans) {
        for_overlaps(goes_upstream ? arrivals(place) : departures(place), span,
                     [&](const Passage& passage, Amount from, Amount to) {
                       runs[&passage].push_back({&place, from, to, span.weight});
                     });
      }
      for (auto& [passage, own] : runs) {
        for (const Span& run : joined(std::move(own), passage->amount)) follow(*passage, run);
      }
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

  static std::vector<Span> joined(std::vector<Span> runs, Amount amount) {
    std::sort(runs.begin(), runs.end(), [](const Span& a, const Span& b) { return a.first < b.first; });
    std::vector<Span> kept;
    Load units = 0;
    double load = 0;
    for (const Span& run : runs) {
      const bool goes_on = !kept.empty() && kept.back().end == run.first && kept.back().weight == run.weight;
      goes_on ? void(kept.back().end = run.end) : kept.push_back(run);
      units += run.end - run.first;
      load += run.weight * static_cast<double>(run.end - run.first);
    }
    if (kept.size() <= kMostRuns) return kept;
    const Load end = std::min<Load>(kept[0].first + units, amount);
    return {{kept[0].place, kept[0].first, end, load / static_cast<double>(end - kept[0].first)}};
  }

  const Ledger& ledger_;
  const Network& network_;
  std::map<std::tuple<std::int32_t, ItemId, SiteId>, std::vector<Span>> waiting_;  // by the item's level
  std::map<const Place*, Queue> arrivals_, departures_;
};

/// Follows the units that the pegger has been given to their orders.
std::vector<Share> shares_downstream(const Ledger& ledger, Pegger& pegger) {
  std::map<const Order*, double> loads;
  pegger.drain(false, [&](const Passage& departure, const Span& run) {
    if (departure.lot.arc == nullptr) {
      if (departure.claim != kNone)
        loads[ledger.claim(departure.claim).order] += run.weight * units_of(static_cast<Amount>(run.end - run.first));
      return;
    }
    const network::PerUnit each = departure.lot.arc->per_unit(*run.place);
    pegger.add_output(departure.lot, each.fitting(run.first), each.fitting(run.end), run.weight * each.value());
  });
  std::vector<Share> shares;
  shares.reserve(loads.size());
  for (const auto& [order, load] : loads) shares.push_back({order, load});
  std::sort(shares.begin(), shares.end(), [](const Share& a, const Share& b) {
    return std::tie(b.load, a.order->id) < std::tie(a.load, b.order->id);
  });
  return shares;
}

}  // namespace

std::vector<SupplyStep> supply_of(const Ledger& ledger, ClaimId first, ClaimId end) {
  if (first == end) return {};
  Pegger pegger(ledger);
  const Place& destination = *ledger.claim(first).place;
  for (const Passage& drop : pegger.departures(destination)) {
    if (drop.claim >= first && drop.claim < end) pegger.add({&destination, drop.before, drop.before + drop.amount});
  }
  std::map<std::tuple<Minute, Minute, SupplyStep::Kind, SiteId, SiteId, ItemId, std::string_view>, Amount> totals;
  pegger.drain(true, [&](const Passage& arrival, const Span& run) {
    using enum SupplyStep::Kind;
    const Place& place = *run.place;
    const auto from = static_cast<Amount>(run.first);
    const auto to = static_cast<Amount>(run.end);
    const Arc* arc = arrival.lot.arc;
    if (arc == nullptr) {
      totals[{arrival.minute,
              arrival.minute,
              arrival.minute == 0 ? stock : receipt,
              place.site,
              place.site,
              place.item,
              {}}] += to - from;
      return;
    }
    totals[{arrival.lot.start, arrival.minute, arc->ships() ? ship : make, arc->operation.site, place.site, place.item,
            ledger.chain().recipe_or_mode(arc->operation)}] += to - from;
    pegger.add_inputs(arrival.lot, arrival.offset + from, arrival.offset + to);
  });
  std::vector<SupplyStep> steps;
  for (const auto& [key, amount] : totals) {
    const auto [start, finish, kind, site, to, item, name] = key;
    steps.push_back({kind, site, to, item, start, finish, Quantity::from_millionths(amount), std::string(name)});
  }
  return steps;
}

std::vector<Share> shares_of(const Ledger& ledger, std::int32_t id, Period period) {
  const Capacity& capacity = ledger.network().capacity(id);
  Pegger pegger(ledger);
  std::vector<LotKey> scratch;
  for (const LotKey& lot : ledger.lots_in(capacity, period, scratch)) {
    const auto weight = static_cast<double>(ledger.network().weight_in(*lot.arc, lot.start, capacity, period));
    pegger.add_output(lot, 0, ledger.lot(lot).amount,
                      weight / (capacity.resource != nullptr ? network::kNanosecondsInMinute : kUnit));
  }
  const Minute end = ledger.calendar().end_of(period);
  for (const Place* place : ledger.places_in(capacity)) {
    const Queue& queue = pegger.departures(*place);
    const auto next = first_from(queue, end + 1);
    if (next != queue.end())
      pegger.add({place, next->before, next->before + ledger.stock(*place).at(end),
                  units_of(weight_in(place->stores, capacity))});
  }
  return shares_downstream(ledger, pegger);
}

std::vector<std::vector<Share>> orders_served(const Ledger& ledger, std::span<const LotKey> lots) {
  Pegger pegger(ledger);
  std::vector<std::vector<Share>> served;
  served.reserve(lots.size());
  for (const LotKey& lot : lots) {
    pegger.add_output(lot, 0, ledger.lot(lot).amount, 1);
    served.push_back(shares_downstream(ledger, pegger));
  }
  return served;
}

}  // namespace troth::quote
