// A stream with --effort prove, beside one LP from cold for each order. See docs/benchmarks/proofs.md.
//
//   bench-prove FOLDER [N]     tables and orders.csv; with N, only every Nth LP is solved, and the rest are estimated
#include <fmt/core.h>
#include <sys/resource.h>

#include "plan/exact/formulation.hpp"
#include "prove/answer.hpp"
#include "solver/lp.hpp"
#include "support/streams.hpp"

namespace {

using namespace troth;

/// The solver's child processes count too.
double cpu_seconds() {
  double seconds = 0;
  for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage usage{};
    getrusage(who, &usage);
    for (const timeval& time : {usage.ru_utime, usage.ru_stime}) seconds += time.tv_sec + time.tv_usec / 1e6;
  }
  return seconds;
}

struct Replayed {
  std::vector<Answer> answers;
  double seconds = 0;
};

Replayed replay(const bench::Stream& stream, Effort effort) {
  const double began = cpu_seconds();
  Promiser promiser(stream.chain);
  Replayed replayed;
  for (const Order& order : stream.orders) {
    replayed.answers.push_back(promiser.promise(order, {.effort = effort, .with_supply = false}));
  }
  promiser.plan();  // the checker's turn
  replayed.seconds = cpu_seconds() - began;
  return replayed;
}

/// Clp's time alone for the order's least lateness and then, at a small weight, the least cost. The LP's lateness must
/// not be above that of the answer.
double solve_cold(Problem problem, const Order& order, const Answer& answer, double cost_weight) {
  problem.add(order, prove::open_window(problem, order));
  const plan::exact::Formulation form(problem, {.with_charges = false});
  solver::LinearModel model = form.model;
  for (solver::Column& column : model.columns) column.cost *= cost_weight;
  for (const auto& handover : form.handovers) {
    if (handover.need + 1 < problem.needs.size()) continue;
    model.columns[handover.column].cost += std::max(0, handover.period - order.due) * handover.units;
  }
  const double began = cpu_seconds();
  solver::Lp lp(model);
  const bool is_solved = lp.solve() == solver::LpStatus::optimal;
  const double seconds = cpu_seconds() - began;
  if (cost_weight == 0 && !answer.lines.empty() &&
      (!is_solved || lp.objective() > prove::rank_of({&order, 1}, {answer.lines}).late + 1e-3)) {
    throw std::logic_error("the LP contradicts the answer to " + order.id);
  }
  return seconds;
}

void run(const std::string& folder, std::size_t stride) {
  const bench::Stream stream = bench::load_stream(folder);
  const Replayed quick = replay(stream, Effort::quick);
  const Replayed proved = replay(stream, Effort::prove);
  std::size_t proven = 0;
  std::size_t on_time = 0;
  for (const Answer& answer : proved.answers) {
    proven += answer.proven ? 1 : 0;
    on_time += answer.outcome == Outcome::on_time ? 1 : 0;
  }
  fmt::print("{} orders, {} on time, {} proven\nquick {:.2f} s\nprove {:.2f} s\n", stream.orders.size(), on_time,
             proven, quick.seconds, proved.seconds);
  for (const double cost_weight : {0.0, 1e-3}) {
    Problem problem = bench::problem_of(*stream.chain, Promiser(stream.chain).promises());
    double seconds = 0;
    std::size_t solved = 0;
    for (std::size_t n = 0; n < stream.orders.size(); ++n) {
      if (n % stride == stride / 2) {
        seconds += solve_cold(problem, stream.orders[n], proved.answers[n], cost_weight);
        ++solved;
      }
      if (!proved.answers[n].lines.empty()) problem.add({stream.orders[n], proved.answers[n].lines});
    }
    seconds *= 1.0 * stream.orders.size() / solved;
    fmt::print("cold LP, {} {:.1f} s ({} solved): {:.0f} times as long as prove\n",
               cost_weight == 0 ? "date alone" : "date, then cost", seconds, solved, seconds / proved.seconds);
  }
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc < 2) throw InputError("bench-prove needs a folder", "Give one with tables and orders.csv.");
    run(argv[1], argc > 2 ? std::max(1, std::stoi(argv[2])) : 1);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 2;
  }
}
