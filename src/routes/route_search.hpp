// Finds one way to get more of an item to a place by a minute, searching backward from the need.
//
// This is an augmenting-path search on the time-expanded network of one item, which is never built. A unit needed at a
// place at some minute may arrive as early as the place can store it, and as late as the stock there lasts; so each
// label stands for a whole span of time, and only the latest start of each inbound operation needs trying.
//
// A plain search uses free stock and free room only. A deep one may also take a unit that an earlier shipment or
// delivery would have had, and find that one another; and it may pass through full limits, which its caller must then
// clear.
#pragma once

#include "routes/ledger.hpp"

namespace troth::routes {

/// How the unit that the step before needs is got, and what is needed in its stead.
struct Step {
  enum class Kind : std::uint8_t {
    need,     // the first step
    ship,     // ship more on `arc` at `minute`
    divert,   // ship less of `lot`; its destination now needs the unit
    retime,   // deliver `claim` at `minute` rather than at `joins`
    hold,     // keep the unit through the end of a period whose store is full
    stock,    // last step: free stock
    make,     // last step: make more on `arc` at `minute`; any components are still to be found
    release,  // last step: make less of `lot`, which uses this item; its product is still to be found
  };

  Place* place = nullptr;  // where a unit is needed after this step; null for a last step
  Minute minute = 0;       // and when
  Minute joins = 0;        // when the unit reaches the place of the step before
  Kind kind = Kind::need;
  bool is_full = false;      // this step passes through a full limit
  std::int16_t fulls = 0;    // how many do, up to here
  std::int16_t changes = 0;  // how many alter earlier supply, up to here
  std::int32_t parent = kNone;
  ClaimId claim = kNone;
  Minute floor = 0;  // for a ship: the earliest start that would serve as well
  Arc* arc = nullptr;
  Lot* lot = nullptr;
  Money cost = 0;  // a unit, up to here
};

/// Starts that a search must leave alone: new ones of an arc, or, with `of_lots`, the lots that it has.
struct Ban {
  const Arc* arc;
  Minute first;
  Minute last;
  bool of_lots = false;
};

struct Query {
  Place* place = nullptr;
  Minute first = 0;  // the unit may be needed at this minute, or at a later period end up to `last`
  Minute last = 0;
  const Order* order = nullptr;  // prices that choice
  Amount wanted = 0;
  bool is_deep = false;
  int depth = 0;                                 // above zero, a deep search may pass through full limits
  std::int64_t heed_from = 0;                    // dead ends noted since this stamp are avoided
  std::optional<std::int64_t> heed_places_from;  // and those at places, if any are
  int most_steps = 0;
  int most_diverted = 0;  // at each place
  const std::vector<Ban>* bans = nullptr;
};

struct Found {
  std::vector<Step> route;      // from the need to the source; empty if there is none
  Amount amount = 0;            // the most that it carries, counting full limits as cleared
  int steps = 0;                // the work done
  bool is_exhaustive = false;   // no route exists, however the other orders' supply is re-planned
  bool met_full_limit = false;  // one that a greater depth might clear
};

/// A span of time at one place that a search has looked at.
struct Visit {
  Place* place;
  Minute first;
  Minute last;
  Money cost;  // of a unit there in period 0
  std::int32_t previous;
};

class RouteSearch {
 public:
  explicit RouteSearch(Ledger& ledger) : ledger_(ledger), calendar_(ledger.calendar()) {}

  void run(const Query& query, Found& found);
  const std::vector<Visit>& last_visits() const { return visits_; }

 private:
  struct Waiting {
    std::int32_t rank;
    std::int32_t step;
    Money cost;
    bool operator<(const Waiting& other) const;
  };
  enum class Room : std::uint8_t { free, freed, full, none };

  void expand(std::int32_t index);
  Minute earliest_arrival(std::int32_t index);
  bool claim_span(std::int32_t index, Minute& first, Minute& last);
  void try_arc(std::int32_t index, Arc& arc, Minute earliest, Minute latest);
  void add_move(std::int32_t index, Arc& arc, Minute start, Minute earliest, Room room);
  void try_departures(std::int32_t index, Minute first, Minute last);
  void try_drops(std::int32_t index, Minute first, Minute last);
  Room room_for(std::int32_t index, const Arc& arc, Period period, Minute start, bool wants_full);
  bool is_freed(std::int32_t index, const Capacity& capacity, Period period) const;
  bool may_clear(const Slot* slot, Minute minute);
  bool is_banned(const Arc& arc, Minute start, bool of_lots);
  Step follow(std::int32_t index, Step::Kind kind, Minute joins) const;
  void add(const Step& step);
  Amount carried(const std::vector<Step>& route) const;
  Amount step_limit(const Step& before, const Step& step) const;

  Ledger& ledger_;
  const Calendar& calendar_;
  Query query_;
  Found* found_ = nullptr;
  Amount least_ = 0;  // anything less counts as nothing
  std::int64_t stamp_ = 0;
  std::vector<Step> steps_;
  std::vector<Visit> visits_;
  std::vector<Waiting> waiting_;
  std::optional<Step> best_;
};

}  // namespace troth::routes
