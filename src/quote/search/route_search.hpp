// Finds one way to get more of an item to a place by a minute, searching backward from the need.
//
// This is an augmenting-path search on the time-expanded network, which is never built. A unit needed at a place at
// some minute may arrive as early as the place can store it, and as late as the stock there lasts; so each label stands
// for a whole span of time, and only the latest start of each inbound operation needs trying.
//
// Where a unit of every item weighs the same at a plant, the plant's capacity is just one more node of that network,
// and the items together are one flow. A search for a path that finds none has then found a minimum cut, which proves
// that no plan has another unit. To keep that true, it also goes through the other shared limits as if they had room.
#pragma once

#include "quote/search/memory.hpp"

namespace troth::quote {

/// How the unit that the step before needs is got, and what is needed in its stead.
struct Step {
  enum class Kind : std::uint8_t {
    need,      // the first step
    ship,      // ship more on `arc` at `minute`
    divert,    // ship less of `lot`; its destination now needs the unit
    displace,  // make more on `arc` at `start`, and less of `lot` at the same plant; that product is now needed
    retime,    // deliver `claim` at `minute` rather than at `joins`
    hold,      // keep the unit through the end of a period whose store is full
    stock,     // last step: free stock
    make,      // last step: make more on `arc` at `start`, or ship more by a lot rule; any inputs are still to be found
    release,   // last step: the same, but less of `lot`, which takes this item; its output is still to be found
  };

  const Place* place = nullptr;  // where a unit is needed after this step; null for a last step
  Minute minute = 0;             // and when
  Minute joins = 0;              // when the unit reaches the place of the step before
  Kind kind = Kind::need;
  bool is_full = false;         // this step passes through a full limit
  bool is_imagined = false;     // it, or one before it, can't be taken, and is followed only for the proof
  bool is_behind_full = false;  // a step since the last `displace` passes through one
  std::int16_t fulls = 0;       // how many steps, up to here, pass through a full limit
  std::int16_t changes = 0;     // how many alter earlier supply
  std::int32_t parent = kNone;
  ClaimId claim = kNone;
  Minute start = 0;
  Minute floor = 0;         // for a ship: the earliest start that would serve as well
  std::int32_t passed = 0;  // for a displace: where `lot` stands among those of its period
  const Arc* arc = nullptr;
  const Capacity* capacity = nullptr;  // for a displace
  LotKey lot;
  Money cost = 0;  // a unit, up to here
};

/// What a search must leave alone of one arc, between two starts.
struct Ban {
  enum class Kind : std::uint8_t {
    starts,    // adding anything
    new_lots,  // beginning a lot, though one that there is may grow
    cuts,      // taking from its lots
  };

  const Arc* arc;
  Minute first;
  Minute last;
  Kind kind = Kind::starts;
};

struct Query {
  enum class Reach : std::uint8_t {
    free,    // free stock and free room only
    path,    // also what other moves and deliveries have, where they can be given something else; seeks a proof
    borrow,  // the same and, at a depth above 0, through full limits, which the caller must clear
  };

  const Place* place = nullptr;
  Period first = 0;  // the unit may be delivered in any of these periods,
  Period last = 0;
  const Order* order = nullptr;  // at what this order pays;
  Minute minute = 0;             // without one, it is needed at this minute
  Amount wanted = 0;
  bool wants_all = false;  // only a route that carries all of it will do
  Reach reach = Reach::free;
  int depth = 0;
  bool has_no_loans = false;                     // the ledger's proofs hold only for a plan that keeps every rule
  std::int64_t heed_from = 0;                    // dead ends noted since this stamp are avoided
  std::optional<std::int64_t> heed_places_from;  // and those at places, if any are
  bool heeds_arcs = false;                       // and those of arcs with batches
  std::int64_t most_steps = 0;
  int most_diverted = 0;  // at each place
  std::span<const Ban> bans;
  std::span<const LotKey> busy;          // lots whose components or product are being found
  std::span<const Arc* const> settling;  // lanes with a lot rule whose goods are, lest a loop of lanes never end
};

struct Found {
  std::vector<Step> route;          // from the need to the source; empty if there is none
  Amount amount = 0;                // the most that it carries, counting full limits as cleared
  std::int64_t steps = 0;           // the work done
  bool is_exhaustive = false;       // no route exists, however the other orders' supply is re-planned
  bool is_cut_short = false;        // for want of work, or at a dead end that an earlier search noted
  std::int64_t given_up_until = 0;  // the first stamp at which one of those runs out
  bool needs_sweep = false;         // a new sweep might find a route, or a proof
  bool met_full_limit = false;      // one that borrowing, or a greater depth, might clear
  /// Where nothing else stands in the way of a proof: routes by which stock behind a full limit could stand in for a
  /// lot at a full plant. Each begins where that lot gives way.
  std::vector<std::vector<Step>> stranded;
};

class RouteSearch {
 public:
  /// A span of time at one place that a search has looked at.
  struct Visit {
    const Place* place;
    Minute first;
    Minute last;
    Money cost;  // of a unit there in period 0
    std::int32_t previous;
    bool reaches_back;  // every earlier minute there is within reach too
    bool is_imagined;
  };
  /// A full capacity whose lots, up to a minute, a search has tried to displace.
  struct Reached {
    const Capacity* capacity;
    Minute until;
    bool is_imagined;
  };

  RouteSearch(const Ledger& ledger, SearchMemory& memory)
      : ledger_(ledger), network_(ledger.network()), calendar_(ledger.calendar()), memory_(memory) {}

  void run(const Query& query, Found& found);
  /// The most that the route carries now, counting full limits as cleared.
  Amount carried(const std::vector<Step>& route) const;
  /// These speak of the last search.
  const std::vector<Visit>& visits() const { return visits_; }
  const std::vector<Reached>& capacities_reached() const { return reached_; }
  /// The periods whose lots it offered, up to a minute.
  const std::vector<std::pair<DeadEnd*, Minute>>& periods_scanned() const { return scanned_; }

 private:
  struct Waiting {
    std::int32_t rank;
    std::int32_t index;  // of a step; or, counting down from -1, of a scan
    Money cost;
    bool operator<(const Waiting& other) const;
  };
  /// Lots that might give way, to be offered a few at a time, the latest first. Most searches end before they have
  /// seen many.
  struct Scan {
    std::int32_t step;
    const Arc* arc;            // whose lots; or, with a use, the arc that would take their room
    Minute after;              // they start after this minute,
    Minute until;              // and by this one
    const Use* use = nullptr;  // the capacity whose lots
    Minute earliest = 0;       // the starts that would serve `arc`
    Minute latest = 0;
    std::int32_t offered = 0;     // so far; with a use, in the period of `until`
    std::uint64_t open_ways = 0;  // for shipments to a customer: its inbound arcs that a later one has had no use of
  };
  /// `full` may be borrowed from; `imagined` may not.
  enum class Room : std::uint8_t { free, freed, full, imagined, none };

  // In route_search.cpp: the search, and new moves.
  void expand(std::int32_t index);
  bool is_given_up(const DeadEnd& note, Minute minute);
  bool is_swept(std::int32_t index, const DeadEnd& note, Minute minute);
  Minute earliest_arrival(std::int32_t index);
  bool claim_span(std::int32_t index, Minute& first, Minute& last, bool reaches_back);
  void try_arc(std::int32_t index, const Arc& arc, Minute earliest, Minute latest);
  void add_move(std::int32_t index, const Arc& arc, Minute start, Minute earliest, Room room);
  Room room_for(std::int32_t index, const Arc& arc, Period period, Minute start, bool wants_full);
  bool may_swap_committed(const Step& step) const;
  bool is_freed(std::int32_t index, const Capacity& capacity, Period period) const;
  Room room_if_full(const Use& use, Period period, Minute minute, const Arc* swapped = nullptr);
  bool is_banned(const Arc& arc, Minute start, bool is_cut);
  Step follow(std::int32_t index, Step::Kind kind, Minute joins) const;
  static void pass(Step& step, Room room);
  std::int32_t rank_of(const Step& step) const;
  void add(const Step& step);
  void add(const Scan& scan);
  template <class Node>
  Minute exhausted_until(const Node& node) const {
    return query_->has_no_loans ? ledger_.exhausted_until(node) : 0;
  }
  Load least_load(const Use& use) const { return Load{least_} * use.weight; }

  // In route_batches.cpp.
  void try_batches(std::int32_t index, const Arc& arc, Minute earliest, Minute latest);
  Minute emptier_shift(const Arc& arc, Minute start, Minute earliest);
  Minute next_to_try(const Arc& arc, Minute start, Minute earliest, bool wants_full) const;
  Room room_for_batch(const Arc& arc, Minute start, const LotSizes& sizes, bool wants_full);
  void add_batch(std::int32_t index, const Arc& arc, Minute start, const LotSizes& sizes, Room room);
  Amount inputs_limit(const Arc& arc, Minute start) const;
  Amount batch_limit(const Step& step) const;

  // In route_changes.cpp: steps that alter earlier supply, and what a route can carry.
  void try_departures(std::int32_t index, Minute first, Minute last);
  void scan_departures(Scan scan);
  bool is_plain_customer(const Place& place) const;
  bool is_seen_beyond(const Arc& arc, Minute start);
  bool is_reached(const Place& place, Minute minute);
  bool is_open_in(const Place& customer, Period period) const;
  bool is_open(const Arc& way, Minute start) const;
  bool has_more_to_offer(Scan& scan, Minute start) const;
  void try_displacing(std::int32_t index, const Arc& arc, Minute earliest, Minute latest);
  bool is_full_until(const Use& use, const Arc& arc, Minute latest) const;
  void scan_plant(Scan scan);
  void add_displacement(const Scan& scan, const LotKey& lot, std::int32_t passed);
  void try_drops(std::int32_t index, Minute first, Minute last);
  bool note_stranded(const Step& last);
  Amount step_limit(const Step& before, const Step& step) const;

  const Ledger& ledger_;
  const Network& network_;
  const Calendar& calendar_;
  SearchMemory& memory_;
  const Query* query_ = nullptr;
  Found* found_ = nullptr;
  Amount least_ = 0;  // anything less counts as nothing
  std::int64_t searches_ = 0;
  bool has_skipped_imagined_ = false;
  std::vector<Step> steps_;
  std::vector<Scan> scans_;
  std::vector<Visit> visits_;
  std::vector<Reached> reached_;
  std::vector<std::pair<DeadEnd*, Minute>> scanned_;
  std::vector<Waiting> waiting_;
  std::vector<LotKey> scratch_;
  std::optional<Step> best_;
};

}  // namespace troth::quote
