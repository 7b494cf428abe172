// One period's worth of the moments at which goods can move. Every period repeats it, so the graph over the whole
// horizon is never built.
#pragma once

#include "plan/auto/layout.hpp"

namespace troth::plan::automatic {

/// Something that is counted in every period: a limit, or the use of something that has a fixed charge.
struct Gauge {
  enum class Kind : std::uint8_t { limit, setup, container, site };
  Kind kind = Kind::limit;
  std::int32_t id = 0;  // of the limit, step, lane or site
  Minute offset = 0;    // before the period's end
  /// A make limit accrues, so it has a gauge for each start, in time order; a load counts in all up to `end`.
  std::int32_t end = 0;
};

struct Weighted {
  std::int32_t index = 0;
  double weight = 0;
  bool operator==(const Weighted&) const = default;
};

/// A place at one moment of the period.
struct Slot {
  PlaceId place = 0;
  Minute offset = 0;
  std::int32_t before = 0;                  // the place's previous slot
  bool is_first = false;                    // so that `before` lies in the previous period
  std::int32_t first_leg = 0, end_leg = 0;  // those that finish here, or since the slot before
};

/// A step at one moment of the period.
struct Leg {
  StepId step = 0;
  Minute offset = 0;
  Period periods = 0;  // period ends that pass between its start and its finish
  Money cost = 0;
  std::vector<Weighted> inputs;  // slots
  std::vector<Weighted> gauges;
};

/// Stock or a receipt.
struct Supply {
  std::int32_t slot = 0;
  Period period = 0;
  double quantity = 0;
};

/// Items that bills of materials join.
struct Family {
  std::int32_t first_slot = 0, end_slot = 0;  // in time order, inputs before outputs
  bool has_loop = false;                      // of steps that take no time
  std::vector<std::int32_t> needs, supplies;
};

/// A move starts at a period's end, or so as to finish at one, or just as a move that takes its output starts. Any
/// other could start later at no cost and with no more use of a limit.
struct Timetable {
  explicit Timetable(const Layout& of);

  const Layout& layout;
  Period periods;
  /// False where starts were thinned out to fit in memory, or where arrivals that are spread over two periods are taken
  /// to come in the later one. Plans are still good, but the cheapest route bounds nothing.
  bool is_complete = true;
  bool spreads_arrivals = false;
  std::vector<Slot> slots;
  std::vector<Leg> legs;
  std::vector<Family> families;
  std::vector<Supply> supplies;
  std::vector<Gauge> gauges;
  std::vector<std::int32_t> last_slot;        // by place: the one at the period's end
  std::vector<std::vector<Weighted>> stored;  // by place: the gauges of its store limits
  std::vector<double> capacity;               // by cell; infinite where there is no limit

  /// A cell is a gauge in a period.
  std::int32_t cell(std::int32_t gauge, Period period) const {
    return (period - 1) * static_cast<std::int32_t>(gauges.size()) + gauge;
  }
  const Gauge& gauge_of(std::int32_t cell) const { return gauges[cell % gauges.size()]; }
  /// One past the last cell in which a load on this one counts.
  std::int32_t end_of(std::int32_t cell) const {
    const auto gauge = static_cast<std::int32_t>(cell % gauges.size());
    return cell - gauge + gauges[gauge].end;
  }
  /// Under `proportional`, the share of a step's output that comes a period before the rest.
  double early_share(const Step& step) const;
};

}  // namespace troth::plan::automatic
