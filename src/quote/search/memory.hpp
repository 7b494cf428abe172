// What searches remember from one order to the next. It steers them and nothing else: a wrong note can cost a better
// date, never a promise or a proof.
#pragma once

#include "quote/vocabulary.hpp"

namespace troth::quote {

/// A note that an attempt failed, so that it is not made again at once.
struct DeadEnd {
  std::int64_t stamp = -1;  // when it was noted
  int depth = 0;            // how many other moves the attempt was allowed to displace in turn
  Minute until = 0;         // it holds up to this minute

  bool holds(std::int64_t since, int at_depth, Minute minute) const {
    return stamp >= since && depth >= at_depth && until >= minute;
  }
};

struct PlaceNotes {
  DeadEnd dead_end;         // for searches that borrow room
  DeadEnd given_up;         // for searches for a path; stamped with the last stamp at which it holds
  DeadEnd swept;            // see SearchMemory::sweep
  std::int64_t search = 0;  // the last search that came here,
  std::int32_t visit = 0;   // and its latest visit;
  Minute reached = 0;       // it has been here for every minute up to this one
};

/// For one period of a limit, or one shift of a resource.
struct PeriodNotes {
  DeadEnd dead_end;
  DeadEnd resume;         // `until` counts the lots that the last path through here passed over
  DeadEnd swept;          // see SearchMemory::sweep
  Minute busy_until = 0;  // room is being made here for a start at this minute
};

struct CapacityNotes {
  DeadEnd given_up;
  std::vector<PeriodNotes> periods;
};

class SearchMemory {
 public:
  PlaceNotes& of(const Place& place) { return places_[place.index]; }
  CapacityNotes& of(const Capacity& capacity) { return capacities_[capacity.id]; }
  PeriodNotes& of(const Capacity& capacity, Period period) {
    std::vector<PeriodNotes>& periods = of(capacity).periods;
    if (periods.empty()) periods.resize(capacity.slots + 1);
    return periods[period];
  }
  /// For an arc with batches: no inputs were found for its starts up to `until`.
  DeadEnd& of(const Arc& arc) { return arcs_[arc.index]; }
  DeadEnd& of(const LotKey& lot) { return lots_[pair_key(lot.arc->index, lot.start)]; }
  bool is_dead_end(const LotKey& lot, std::int64_t since, int depth) const {
    const auto found = lots_.find(pair_key(lot.arc->index, lot.start));
    return found != lots_.end() && found->second.holds(since, depth, 0);
  }

  /// `until` is the last period by which some order was shown to get no more.
  DeadEnd& hopeless() { return hopeless_; }

  /// `stamp` is the first at which a large factory's plan may be re-planned again.
  DeadEnd& resting() { return resting_; }

  /// Searches for a path pass over the places and periods in which others have found nothing. Only when that leaves
  /// none does a new sweep begin, so between them they see the plan once, however many paths they find.
  int sweep() const { return sweep_.depth; }
  void begin_sweep() { write(sweep_, {.depth = sweep_.depth + 1}); }
  void note_swept(DeadEnd& note, Minute until) {
    if (!is_swept(note, until)) write(note, {.depth = sweep(), .until = until});
  }
  bool is_swept(const DeadEnd& note, Minute minute) const { return note.depth == sweep() && note.until >= minute; }

  /// Changes a note, in a way that can be taken back.
  void write(DeadEnd& note, const DeadEnd& value) { written_.emplace_back(&note, std::exchange(note, value)); }
  std::size_t written() const { return written_.size(); }
  void take_back(std::size_t kept) {
    for (; written_.size() > kept; written_.pop_back()) *written_.back().first = written_.back().second;
  }
  /// Lets the notes written so far stand. Those stamped up to `asked` are dated as of `now`.
  void keep(std::int64_t asked, std::int64_t now) {
    for (const auto& [note, before] : written_)
      note->stamp = note->stamp <= asked ? std::min(note->stamp, now) : note->stamp;
    written_.clear();
  }

 private:
  DeadEnd hopeless_;
  DeadEnd resting_{.stamp = std::numeric_limits<std::int32_t>::min()};
  DeadEnd sweep_{.depth = 1};
  ledger::ByIndex<PlaceNotes> places_;
  ledger::ByIndex<DeadEnd> arcs_;
  ledger::ByIndex<CapacityNotes> capacities_;
  std::unordered_map<std::uint64_t, DeadEnd> lots_;
  std::vector<std::pair<DeadEnd*, DeadEnd>> written_;  // and what each was before
};

}  // namespace troth::quote
