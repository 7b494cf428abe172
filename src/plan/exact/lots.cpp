// What depends on a move's size as a whole: lot rules, the time that it takes of resources, and rounded components.
#include "plan/exact/model_builder.hpp"

namespace troth::plan::exact {
namespace {

Formulation::LotColumns add_lot(ModelBuilder& b, int move) {
  const Arc& arc = b.arc_of(move);
  const network::LotRule rule = arc.batching->lot;
  const auto name = [&] { return fmt::format("({},{})", b.arc_name(arc), b.time_name(b.timed.moves[move].start)); };
  const double step = units_of(rule.step);
  const double most = std::floor(b.most(move, move + 1) / step + 1e-6) * step;
  Formulation::LotColumns lot{move};
  if (most < units_of(rule.least) - 1e-7) {
    b.model.fix(move, 0);
    return lot;
  }
  if (rule.step > b.scope.network.grain()) {
    lot.steps = b.column({0, 0, std::round(most / step), true}, [&] { return "multiples" + name(); });
    const int row = b.row({0, 0}, [&] { return "lot_multiple" + name(); });
    b.model.add(row, move, 1);
    b.model.add(row, lot.steps, -step);
  }
  if (rule.least == rule.step && !arc.batching->has_setup_time) {
    // Resources bound any plan, where `most` bounds only the cheapest.
    if (arc.takes_resources())
      b.model.columns[move].upper = units_of(b.scope.network.largest_lot(arc, b.timed.moves[move].start));
    return lot;
  }
  lot.runs = b.column({0, 0, 1, true}, [&] { return "runs" + name(); });
  const int at_most = b.row({.upper = 0}, [&] { return "needs_run" + name(); });
  b.model.add(at_most, move, 1);
  b.model.add(at_most, lot.runs, -most);
  if (rule.least == b.scope.network.grain()) return lot;
  const int at_least = b.row({.lower = 0}, [&] { return "min_lot" + name(); });
  b.model.add(at_least, move, 1);
  b.model.add(at_least, lot.runs, -units_of(rule.least));
  return lot;
}

/// Without costs, any of many starts would do for a set-up or a multiple, and branching on one only moves it to the
/// next. Branching on the total so far settles them together.
void add_running_total(ModelBuilder& b, Formulation::LotColumns& lot) {
  const auto name = [&] {
    return fmt::format("lots_so_far({},{})", b.arc_name(b.arc_of(lot.move)),
                       b.time_name(b.timed.moves[lot.move].start));
  };
  lot.so_far = b.column({0, 0, kInfinity, true}, name);
  const int row = b.row({0, 0}, name);
  b.model.add(row, lot.so_far, 1);
  b.model.add(row, lot.steps != kNone ? lot.steps : lot.runs, -1);
  if (!b.form.lots.empty() && &b.arc_of(b.form.lots.back().move) == &b.arc_of(lot.move))
    b.model.add(row, b.form.lots.back().so_far, -1);
}

/// The fewest units that take the component to its sixth decimal exactly; 0 if that is very many.
Amount exact_lot(const network::PerUnit& each) {
  constexpr Amount kMost = 1'000;
  for (Amount units = 1; units <= kMost; ++units) {
    if (each.times(units * network::kUnit) * kMost * kMost == each.times(units * network::kUnit * kMost * kMost))
      return units;
  }
  return 0;
}

}  // namespace

/// A move that is no multiple of the exact lot takes a little more: more than rounding up can add, and than the solver
/// overlooks.
void add_roundings(ModelBuilder& b) {
  constexpr double kMargin = 2e-5;
  for (int move = 0; move < b.timed.moves.size(); ++move) {
    const std::span<const int> tails = b.timed.tails(b.timed.moves[move]);
    for (std::size_t n = 0; n < tails.size(); ++n) {
      const network::PerUnit each = b.arc_of(move).inputs[n].per_unit;
      if (each.is_decimal()) continue;
      const auto name = [&] { return fmt::format("rounding({},{})", move, n); };
      const auto lot = static_cast<double>(each.value() < 1e3 ? exact_lot(each) : 0);
      const int rest = b.column({0, 0, lot == 0 ? kInfinity : lot - 1}, name);
      const int row = b.row({0, 0}, name);
      b.model.add(row, move, 1);
      b.model.add(row, rest, -1);
      if (lot != 0) b.model.add(row, b.column({0, 0, kInfinity, true}, name), -lot);
      b.model.add(tails[n], rest, -kMargin);
    }
  }
}

void add_lots_and_resources(ModelBuilder& b) {
  for (auto cell = static_cast<int>(b.form.cell_rows.size()); cell < b.timed.cells.size(); ++cell) {
    const CapacityCell& shift = b.timed.cells[cell];
    b.form.cell_rows.push_back(b.row({.upper = shift.allowance}, [&] {
      const Resource& resource = *b.scope.network.capacity(shift.capacity).resource;
      return fmt::format("resource({},{},{})", b.chain.site_names[resource.site], resource.name,
                         b.time_name(shift.minute));
    }));
  }
  for (int move = 0; move < b.timed.moves.size(); ++move) {
    if (b.arc_of(move).batching == nullptr) continue;
    Formulation::LotColumns lot = add_lot(b, move);
    if ((lot.steps != kNone || lot.runs != kNone) && !b.options.with_charges) add_running_total(b, lot);
    if (lot.runs != kNone || lot.steps != kNone) b.form.lots.push_back(lot);
    for (const TimedWork& work : b.timed.work_of(b.timed.moves[move])) {
      b.model.add(b.form.cell_rows[work.cell], move, work.each);
      if (work.setup > 0 && lot.runs != kNone) b.model.add(b.form.cell_rows[work.cell], lot.runs, work.setup);
    }
  }
}

}  // namespace troth::plan::exact
