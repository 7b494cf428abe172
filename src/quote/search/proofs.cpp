// The part of the SupplySearch that turns a search which found no route into a proof, or else into dead ends.
#include "quote/search/supply_search.hpp"

namespace troth::quote {
namespace {

constexpr int kLookAheadSteps = 400;
/// A search for a path that ends in a proof is never repeated. One that ends without is not repeated until its steps,
/// spread over the orders since, come to this many each.
constexpr std::int64_t kStepsPerStamp = 20;

}  // namespace

/// Where other orders have found nothing up to a later period, one proof for that period spares one for each before it.
void SupplySearch::look_ahead(Target target) {
  if (target.last >= memory_.hopeless().until) return;
  target.first = target.last = memory_.hopeless().until;
  Query query = query_for(target, kPathDepth, true);
  query.wanted = kUnit;
  query.most_steps = kLookAheadSteps;
  search_.run(query, found_[0]);
  work_ += found_[0].steps;
  if (found_[0].is_exhaustive) note_failure(query, found_[0]);
}

/// True if it has shown that some ship limit on the route can give no room.
bool SupplySearch::prove_committed(const std::vector<Step>& route) {
  return std::any_of(route.begin(), route.end(), [&](const Step& step) {
    return step.is_full && step.kind == Step::Kind::ship &&
           ship_room_.prove_committed({step.arc->uses[0].capacity, ledger_.calendar().period_of(step.start)});
  });
}

/// Has stock stand in for making, which brings the order nothing yet, but leaves room that the next search can find.
/// The lots that must leave the full limit find it too, so they are tried afresh. False if no stock could be used.
bool SupplySearch::use_stranded(const Target& target, Found& found) {
  if (found.stranded.empty()) return false;
  const std::int64_t limit = work_limit_;
  const std::int64_t heed_from = std::exchange(heed_from_, ++stamp_);
  const Ledger::Mark start = ledger_.mark();
  full_plants_ = search_.capacities_reached();
  bool has_ruled_out = false;
  for (std::vector<Step>& route : found.stranded) {
    std::vector<Ban> bans;
    has_ruled_out = prove_committed(route) || has_ruled_out;
    work_limit_ = std::min(limit, work_ + kLeastWork + found.steps / static_cast<std::int64_t>(found.stranded.size()));
    const Amount amount = search_.carried(route);
    carry(target, {.route = std::move(route), .amount = amount}, amount, kPathDepth, bans);
  }
  const bool has_freed = added_to_full_plants(start) < 0;
  full_plants_.clear();
  work_limit_ = limit;
  heed_from_ = heed_from;
  return has_freed || has_ruled_out;
}

/// The items on the route were left before all had been seen of them.
void SupplySearch::note_swept(const Found& found) {
  if (search_.capacities_reached().empty()) return;
  for (const RouteSearch::Visit& visit : search_.visits()) {
    const auto has_item = [&](const Step& step) {
      return step.place != nullptr && step.place->item == visit.place->item;
    };
    if (visit.reaches_back && visit.place->item != search_.visits()[0].place->item &&
        std::none_of(found.route.begin(), found.route.end(), has_item))
      memory_.note_swept(memory_.of(*visit.place).swept, visit.last);
  }
  for (const auto& [note, until] : search_.periods_scanned()) memory_.note_swept(*note, until);
  for (const Step& step : found.route) {
    if (step.capacity != nullptr)
      memory_.write(memory_.of(*step.capacity, ledger_.calendar().period_of(step.start)).swept, {});
  }
}

/// Notes what a search that found no route has shown, or else where it need not look again for a while.
void SupplySearch::note_failure(const Query& query, const Found& found) {
  if (found.is_exhaustive) {
    if (query.wanted < kDust) return;
    for (const RouteSearch::Visit& visit : search_.visits()) {
      if (visit.reaches_back) ledger_.note_exhausted(*visit.place, visit.last);
    }
    for (const auto& reached : search_.capacities_reached()) ledger_.note_exhausted(*reached.capacity, reached.until);
    return;
  }
  if (!query.heed_places_from) return;
  const bool is_path = query.reach == Query::Reach::path;
  const std::int64_t stamp =
      !is_path ? stamp_
               : std::max(found.given_up_until, stamp_ + std::min(kLongestGivenUp, found.steps / kStepsPerStamp));
  const auto give_up = [&](DeadEnd& dead, Minute until) {
    if (!dead.holds(*query.heed_places_from, query.depth, until)) memory_.write(dead, {stamp, query.depth, until});
  };
  for (const RouteSearch::Visit& visit : search_.visits()) {
    PlaceNotes& notes = memory_.of(*visit.place);
    if (!is_path || (visit.reaches_back && !visit.is_imagined))
      give_up(is_path ? notes.given_up : notes.dead_end, visit.last);
  }
  for (const auto& reached : search_.capacities_reached()) {
    if (is_path && !reached.is_imagined) give_up(memory_.of(*reached.capacity).given_up, reached.until);
  }
}

}  // namespace troth::quote
