// When each operation may start: the minutes that get a gene.
#pragma once

#include "model/problem.hpp"

namespace troth::plan::genetic {

struct Timetable {
  Operation operation;
  std::vector<Minute> starts;  // in order
};

/// By item. Starts are period ends and, under exact lead times, those that finish just as the goods are needed; and
/// those of `seed`. Throws Misfit where there are too many.
std::vector<std::vector<Timetable>> timetables(const Problem& problem, const Plan& seed);

/// The minute at which the first of a move arrives, and the minutes by which its lead time runs over that.
struct Arrival {
  Minute minute = 0;
  Minute over = 0;
};
Arrival arrival_of(const Chain& chain, const Operation& operation, Minute start);

}  // namespace troth::plan::genetic
