#include "promise/replan/adoption.hpp"

#include "promise/engine.hpp"
#include "promise/replan/fit.hpp"

namespace troth::promise {
namespace {

/// No part is worth making for less.
constexpr Money kOneCent = 0.01;

class PartChooser {
 public:
  PartChooser(PromiseEngine& engine, Adoption& adoption) : engine_(engine), adoption_(adoption) {}

  void make_all(std::vector<PlanChange> parts) {
    for (PlanChange& part : parts) {
      if (const std::string obstacle = what_forbids(engine_, part); !obstacle.empty()) {
        note_stale(obstacle);
        continue;
      }
      const Money gain = -cost_of_making(part);
      made_.push_back({std::move(part), gain});
    }
    std::ranges::stable_sort(made_, {}, &Part::gain);
  }

  /// A part may have counted on room that another frees, so each that goes can take more with it.
  void take_back_what_is_short() {
    const auto goes = [&](const Part& part) {
      const std::string obstacle = what_is_short(engine_, part.change);
      if (obstacle.empty()) return false;
      make_change(engine_, reversed(part.change));
      note_stale(obstacle);
      return true;
    };
    while (std::erase_if(made_, goes) > 0) {
    }
  }

  /// A part's gain is what would be lost without it. So one that earns nothing itself stays if it makes room for
  /// others, or fills their container.
  void take_back_trifles(Money for_each_move) {
    const auto goes = [&](const Part& part) {
      const PromiseEngine::Mark mark = engine_.mark();
      const PlanChange back = reversed(part.change);
      const Money gain = cost_of_making(back);
      const Money least = std::max(kOneCent, for_each_move * static_cast<double>(part.change.moves.size()));
      if (gain < least && what_is_short(engine_, back).empty()) {
        adoption_.forgone += std::max<Money>(0, gain);
        return true;
      }
      engine_.roll_back(mark);
      return false;
    };
    while (std::erase_if(made_, goes) > 0) {
    }
  }

  /// Counts the moves, and what they and the deliveries add to the costs that go by the unit.
  void tally() const {
    const ledger::Ledger& ledger = engine_.ledger();
    Cost& added = adoption_.added;
    for (const Part& part : made_) {
      for (const Move& move : part.change.moves) {
        const network::Arc& arc = *ledger.network().arc_of(move);
        const network::Amount now = ledger.lot({&arc, move.start}).amount;
        const bool is_new = now == move.quantity.millionths();
        ++(now == 0 ? adoption_.moves_dropped : is_new ? adoption_.moves_added : adoption_.moves_changed);
        (arc.ships() ? added.transport : added.production) += arc.operation.unit_cost * move.quantity.value();
      }
      for (const PlanChange::Deliveries& deliveries : part.change.deliveries) {
        const Order& order = engine_.find(deliveries.order)->order;
        for (const Line& line : deliveries.lines)
          (line.period > order.due ? added.lateness : added.earliness) +=
              delivery_cost(order, line.period) * line.quantity.value();
        adoption_.redelivered.push_back(deliveries.order);
      }
    }
  }

 private:
  struct Part {
    PlanChange change;
    Money gain = 0;  // as it was made, after the parts before it
  };

  Money cost_of_making(const PlanChange& change) {
    const Money before = engine_.ledger().added_cost();
    make_change(engine_, change);
    return engine_.ledger().added_cost() - before;
  }

  void note_stale(const std::string& obstacle) {
    if (adoption_.stale_parts++ == 0) adoption_.obstacle = obstacle;
  }

  PromiseEngine& engine_;
  Adoption& adoption_;
  std::vector<Part> made_;
};

}  // namespace

Adoption adopt_change(PromiseEngine& engine, const PlanChange& change, const LeastGain& least) {
  const ledger::Ledger& ledger = engine.ledger();
  quote::set_safety_stock_aside(engine.ledger());  // the clock may have moved
  const PromiseEngine::Mark mark = engine.mark();
  const Cost charged = ledger.charges().total();
  Adoption adoption;
  PartChooser chooser(engine, adoption);
  chooser.make_all(independent_parts(engine, change));
  chooser.take_back_what_is_short();
  chooser.take_back_trifles(least.for_each_move);
  const Money gain = mark.ledger.cost - ledger.added_cost();
  if (gain < std::max(kOneCent, least.in_all)) {
    adoption.forgone += std::max<Money>(0, gain);
    engine.roll_back(mark);
    return adoption;
  }
  adoption.is_made = true;
  chooser.tally();
  Cost& added = adoption.added;
  for (Money Cost::*part : {&Cost::setup, &Cost::containers, &Cost::fixed})
    added.*part = ledger.charges().total().*part - charged.*part;
  added.holding = -gain - added.total();
  engine.search().forget_dead_ends();
  return adoption;
}

}  // namespace troth::promise
