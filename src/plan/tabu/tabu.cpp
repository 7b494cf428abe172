#include "plan/tabu/tabu.hpp"

#include <algorithm>
#include <deque>

#include "plan/methods.hpp"
#include "plan/published/fit.hpp"
#include "plan/tabu/schedule.hpp"

namespace troth::plan::tabu {
namespace {

/// What the tabu list remembers of a move.
struct Trace {
  std::int32_t job = 0;
  std::int64_t quantity = 0;
  Slot from = 0;
  Slot to = 0;
  bool operator==(const Trace&) const = default;
};

bool is_below(Money cost, Money other) { return cost < other - 1e-9 * (1 + other); }

/// Jobs may be split, so this halves the move while that is cheaper. Returns the cost after it.
std::optional<Money> size_move(Schedule& schedule, Insertion& move) {
  std::optional<Money> least = schedule.cost_after(move);
  for (Insertion half = move; move.estimate < 0 && (half.quantity /= 2) > 0;) {
    const std::optional<Money> cost = schedule.cost_after(half);
    if (!cost || (least && !is_below(*cost, *least))) break;
    least = cost;
    move = half;
  }
  return least;
}

/// The cheapest neighbour that is not barred, even where it costs more than the schedule does now.
std::optional<Insertion> best_move(const Search& search, Schedule& schedule, std::size_t neighbours,
                                   const std::deque<Trace>& recent, Money best_cost) {
  std::optional<Insertion> chosen;
  Money least = 0;
  for (Insertion move : schedule.neighbours(neighbours)) {
    if (search.should_stop()) break;
    const std::optional<Money> cost = size_move(schedule, move);
    if (!cost || (chosen && !is_below(*cost, least))) continue;
    const Piece& piece = schedule.pieces()[move.piece];
    const Trace reverse{piece.job, move.quantity, move.to, piece.slot};
    if (std::find(recent.begin(), recent.end(), reverse) != recent.end() && !is_below(*cost, best_cost)) continue;
    chosen = move;
    least = *cost;
  }
  return chosen;
}

}  // namespace

void check_fit(const Problem& problem) { const Tree tree(problem); }

void run_myopic(Search& search) {
  const Tree tree(search.problem());
  offer_or_misfit(search, tree.plan_of(myopic_schedule(tree)));
  search.report(0, search.best_cost(), search.best_cost());
}

void run(Search& search) {
  const std::int64_t iterations = integer_parameter(search, "iterations", 0, 1'000'000'000);
  const std::size_t remembered = integer_parameter(search, "tabu-list", 0, 1'000'000);
  const std::size_t neighbours = integer_parameter(search, "neighbours", 1, 1'000'000'000);
  const Tree tree(search.problem());
  Schedule schedule(tree, myopic_schedule(tree));
  offer_or_misfit(search, tree.plan_of(schedule.pieces()));
  // What the goods already in the tree cost is the same in every schedule.
  const Money sunk = search.best_cost().value_or(0) - schedule.cost();
  std::vector<Piece> best = schedule.pieces();
  Money best_cost = schedule.cost();
  search.report(0, sunk + best_cost, sunk + best_cost);
  std::deque<Trace> recent;
  for (std::int64_t iteration = 1; iteration <= iterations && !search.should_stop(); ++iteration) {
    const std::optional<Insertion> move = best_move(search, schedule, neighbours, recent, best_cost);
    if (!move) break;
    const Piece& piece = schedule.pieces()[move->piece];
    recent.push_back({piece.job, move->quantity, piece.slot, move->to});
    if (recent.size() > remembered) recent.pop_front();
    schedule.apply(*move);
    if (is_below(schedule.cost(), best_cost)) {
      best = schedule.pieces();
      best_cost = schedule.cost();
    }
    search.report(iteration, sunk + best_cost, sunk + schedule.cost());
  }
  search.offer(tree.plan_of(best));
}

}  // namespace troth::plan::tabu
