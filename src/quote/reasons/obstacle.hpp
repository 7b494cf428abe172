// What stands in an order's way, and how that is put to a sales desk.
#pragma once

#include "quote/vocabulary.hpp"
#include "troth/promise.hpp"

namespace troth::quote {

struct Obstacle {
  /// In the order in which they are told.
  enum class Kind : std::uint8_t {
    closed,
    lot,
    component,
    resource,
    limit,
    max_open,
    validity,
    departure,
    lead_time,
    safety_stock,
    stock
  };

  Kind kind;
  const Place* place = nullptr;
  const Arc* arc = nullptr;
  const Capacity* capacity = nullptr;
  Period first = 0;
  Period last = 0;
  bool is_part_of_last = false;  // for a limit: only the early part of its last period is full
  std::int64_t onward = 0;       // for a lead time: the minutes that the steps after the arc take,
  std::int64_t arrival = 0;      // and when the goods could be delivered at the soonest
  /// For stock: when it is needed. For a departure: the next. For a resource: the last start that would serve.
  Minute minute = 0;
  Amount least = 0;   // for a resource: the least worth making; for a lot: the least that could be added to it,
  Amount enough = 0;  // and what its `place` or its `capacity` is enough for
};

/// The minutes until the first of a move's units arrive, not counting any wait.
inline Minute first_lead(const Arc& arc) { return arc.operation.lead - arc.spread; }

/// The first few, in words: by kind, and within a kind the nearest to the due period first.
std::vector<Reason> reasons_for(const Ledger& ledger, const Order& order, std::vector<Obstacle> obstacles);

/// For an item that nothing brings to the order's site.
Reason unreachable(const Network& network, const Order& order);
/// For a line that could have come on time by itself.
Reason held_by_group(bool is_accepted);
/// For an answer that the search might have bettered with more work or time.
Reason search_cut_short();
inline constexpr std::string_view kCutShort = "cut_short";

}  // namespace troth::quote
