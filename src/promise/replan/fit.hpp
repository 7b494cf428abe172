// Whether a change fits the working plan. Each test reads only what the change touches.
#pragma once

#include "promise/replan/plan_change.hpp"

namespace troth::promise {

/// Before the change is made: which fixed move, lot rule or promise it would break. Blank where it may be made.
std::string what_forbids(const PromiseEngine& engine, const PlanChange& change);

/// The change must not be forbidden. Stock may then be short, and limits overfull.
void make_change(PromiseEngine& engine, const PlanChange& change);

/// Once it is made: what has run short of the stock and room that it takes. Blank where nothing has. Safety stock and
/// stock that is held back don't count as there.
std::string what_is_short(const PromiseEngine& engine, const PlanChange& change);

}  // namespace troth::promise
