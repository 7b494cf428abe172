// Which places and operations a least-cost plan may use, between which minutes, and for how much at most.
#pragma once

#include <stdexcept>

#include "model/deadline.hpp"
#include "model/problem.hpp"

namespace troth::plan::exact {

/// Building a model was given up: time ran out, or it would not fit in memory. The text is a sentence for the user.
struct Abandoned : std::runtime_error {
  using std::runtime_error::runtime_error;
};
void keep_to(const Deadline& deadline);

/// One item at one site.
struct Place {
  SiteId site = 0;
  ItemId item = 0;
  bool is_dead_end = false;    // a customer from which nothing moves on
  Minute latest = -1;          // nothing that arrives later is of use
  std::vector<int> ways_in;    // indices into Scope::ways
  std::vector<double> wanted;  // by period: the needs whose windows hold it; [0] is all of them. May be empty.
};

struct Input {
  int place = 0;
  double quantity = 0;
};

/// An operation, with the places that it joins.
struct Way {
  Operation operation;
  int to = 0;
  std::vector<Input> inputs;
  Minute earliest = 1;  // start
  Minute latest = 0;
  Minute lead = 0;  // until the first units arrive
  Minute over = 0;  // under `proportional`: the part of the lead time that spreads arrivals over two periods
  std::vector<LimitUse> limits;
};

/// A change to stock that no plan can alter: opening stock, a receipt, either end of a started move.
struct Given {
  int place = 0;
  Minute minute = 0;
  double quantity = 0;
};

class Scope {
 public:
  /// `open_items` may be ordered at any site in any period, beyond the problem's needs. `most` knows nothing of those.
  Scope(const Problem& problem, std::span<const ItemId> open_items, const Deadline& deadline);

  int place_of(SiteId site, ItemId item) const;  // kNone where it is out of scope
  /// Some least-cost plan has no more than this on the way, in all its moves that finish in the period or later; at a
  /// dead end, in those that finish in that very period. Period 0 stands for all.
  double most(const Way& way, Period finish) const;
  /// Components before the items that they go into.
  const std::vector<ItemId>& items_upward() const { return upward_; }

  std::vector<Place> places;
  std::vector<Way> ways;
  std::vector<Given> given;
  Money started_cost = 0;  // set-ups and open sites aside
  bool spreads = false;    // some move's arrivals do

 private:
  struct ItemFacts {
    double surplus = 0;         // what may be there without any need asking for it
    double waste = 0;           // what it may pay to make, only to use up surplus components
    bool is_restless = false;   // it may pay to move its surplus
    double spread = 1;          // how many units may have to move so that one arrives early
    std::vector<double> later;  // by period: all that is needed from then on, as itself or as a component
  };

  int add_place(SiteId site, ItemId item);
  void add_given();
  void add_started();
  void find_surplus();
  void add_needs(std::span<const ItemId> open_items);
  void walk_back(const Deadline& deadline);
  void find_bounds();

  const Problem& problem_;
  const Chain& chain_;
  std::unordered_map<std::uint64_t, int> index_;
  std::vector<ItemId> upward_;
  std::vector<ItemFacts> items_;
  std::vector<std::vector<const Operation*>> makers_;  // by item
  std::vector<bool> is_dead_end_;                      // by site
};

}  // namespace troth::plan::exact
