#include "promise/pegging.hpp"

#include <map>
#include <tuple>

namespace troth::promise {

using namespace routes;

namespace {

/// Bounds the walk through a bill of materials that forks and rejoins at every level, or round a loop of lanes.
constexpr std::size_t kMostSpans = 200'000;

/// A run of units in the order in which they pass a place, or in which they make up a lot.
struct Span {
  Load first;
  Load end;
};

class Pegger {
 public:
  explicit Pegger(const Ledger& ledger) : ledger_(ledger), calendar_(ledger.calendar()) {}

  std::vector<SupplyStep> run(ClaimId first, ClaimId end) {
    const Place& place = *ledger_.claim(first).place;
    Load dropped = 0;
    for (const Drop& drop : place.drops) {
      if (drop.claim >= first && drop.claim < end) {
        const Load before = dropped + departed(place, calendar_.end_of(drop.period) + 1, nullptr);
        waiting_.push_back({&place, {before, before + drop.amount}});
      }
      dropped += drop.amount;
    }
    for (std::size_t count = 0; !waiting_.empty() && count < kMostSpans; ++count) {
      const auto [at, span] = waiting_.back();
      waiting_.pop_back();
      trace(*at, span);
    }
    std::vector<SupplyStep> steps;
    for (const auto& [key, amount] : steps_) {
      const auto [start, finish, kind, site, to, item] = key;
      steps.push_back({kind, site, to, item, start, finish, Quantity::from_millionths(amount)});
    }
    return steps;
  }

 private:
  struct Arrival {
    Minute minute;
    Amount amount;
    const Lot* lot;  // null for stock or a receipt
    Amount offset;   // how much of the lot came before this part
  };

  static Amount taken(const Lot& lot, const Place& place, Amount amount) {
    const std::vector<Input>& inputs = lot.arc->inputs;
    return times(amount, std::find_if(inputs.begin(), inputs.end(), [&](const Input& input) {
                           return input.place == &place;
                         })->per_unit);
  }

  /// What lots take from the place before this minute, or before this lot.
  static Load departed(const Place& place, Minute minute, const Lot* lot) {
    Load total = 0;
    for (auto at = place.departures.begin(); at != place.departures.end() && at->start < minute && at->lot != lot;
         ++at) {
      total += taken(*at->lot, place, at->lot->amount);
    }
    return total;
  }

  const std::vector<Arrival>& arrivals(const Place& place) {
    const auto [found, is_new] = arrivals_.try_emplace(&place);
    std::vector<Arrival>& list = found->second;
    if (!is_new) return list;
    for (const auto& [minute, amount] : place.given) list.push_back({minute, amount, nullptr, 0});
    for (const Arc& arc : place.arcs) {
      for (const LotAt& at : arc.lots) {
        Amount offset = 0;
        for (const auto& [minute, amount] : ledger_.arrivals(arc, at.start, at.lot->amount)) {
          if (amount > 0) list.push_back({minute, amount, at.lot, offset});
          offset += amount;
        }
      }
    }
    std::stable_sort(list.begin(), list.end(), [](const Arrival& a, const Arrival& b) { return a.minute < b.minute; });
    return list;
  }

  void trace(const Place& place, Span span) {
    Load come = 0;
    for (const Arrival& arrival : arrivals(place)) {
      const auto first = static_cast<Amount>(std::clamp<Load>(span.first - come, 0, arrival.amount));
      const auto end = static_cast<Amount>(std::clamp<Load>(span.end - come, 0, arrival.amount));
      come += arrival.amount;
      if (first < end && arrival.lot == nullptr) {
        const auto kind = arrival.minute == 0 ? SupplyStep::Kind::stock : SupplyStep::Kind::receipt;
        steps_[{arrival.minute, arrival.minute, kind, place.site, place.site, place.item}] += end - first;
      } else if (first < end) {
        trace(*arrival.lot, arrival.minute, arrival.offset + first, arrival.offset + end);
      }
      if (come >= span.end) return;
    }
  }

  void trace(const Lot& lot, Minute finish, Amount first, Amount end) {
    const Operation& operation = lot.arc->operation;
    const auto kind = lot.arc->ships() ? SupplyStep::Kind::ship : SupplyStep::Kind::make;
    steps_[{lot.start, finish, kind, operation.site, operation.to, operation.item}] += end - first;
    for (const Input& input : lot.arc->inputs) {
      Load before = departed(*input.place, kForever, &lot);
      for (const Drop& drop : input.place->drops) before += calendar_.end_of(drop.period) < lot.start ? drop.amount : 0;
      waiting_.push_back({input.place, {before + times(first, input.per_unit), before + times(end, input.per_unit)}});
    }
  }

  const Ledger& ledger_;
  const Calendar& calendar_;
  std::vector<std::pair<const Place*, Span>> waiting_;
  std::map<const Place*, std::vector<Arrival>> arrivals_;
  std::map<std::tuple<Minute, Minute, SupplyStep::Kind, SiteId, SiteId, ItemId>, Amount> steps_;
};

}  // namespace

std::vector<SupplyStep> supply_of(const Ledger& ledger, ClaimId first, ClaimId end) {
  return first == end ? std::vector<SupplyStep>() : Pegger(ledger).run(first, end);
}

}  // namespace troth::promise
