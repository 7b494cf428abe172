// What a batch gains over answering in turn, and how far it is from its bound. See docs/benchmarks/batches.md.
//
//   bench-batch [SEEDS] [FOLDER...]    that many streams of the family `promising` at load=150 (30 unless given),
//                                      and then each folder, with its tables and orders.csv
#include <fmt/core.h>

#include <array>
#include <cmath>

#include "generate/generate.hpp"
#include "model/deadline.hpp"
#include "report/text_table.hpp"
#include "support/streams.hpp"
#include "troth/promise.hpp"

namespace {

using namespace troth;

struct Figures {
  double ordered = 0;
  std::array<double, 3> accepted{};  // in turn, as a batch, and the bound
  std::array<double, 3> late{};
  Money cost_in_turn = 0;
  Money cost = 0;
  int proven = 0;
  double seconds = 0;
};

/// Adds the stream's figures, over all its priorities.
void measure(const bench::Stream& stream, Figures& figures, Figures& total) {
  Promiser in_turn(stream.chain);
  for (const Order& order : stream.orders) in_turn.promise(order, {.with_supply = false});
  const Deadline clock(0);
  Promiser promiser(stream.chain);
  const BatchAnswers batch = promiser.promise_batch(stream.orders, {.with_supply = false});
  const double seconds = -clock.seconds_left();
  for (Figures* own : {&figures, &total}) {
    for (const BatchPriority& level : batch.priorities) {
      own->ordered += level.ordered.value();
      const std::array services{level.in_turn, level.batch, level.bound};
      for (std::size_t n = 0; n < services.size(); ++n) {
        own->accepted[n] += services[n].accepted.value();
        own->late[n] += services[n].late;
      }
    }
    own->cost_in_turn += in_turn.plan().cost.total();
    own->cost += promiser.plan().cost.total();  // the checker's turn
    own->proven += batch.proven ? 1 : 0;
    own->seconds += seconds;
  }
}

void add_row(report::TextTable& table, const std::string& name, const Figures& own) {
  const auto count = [](double value) { return report::count_text(std::llround(value)); };
  table.add({name, count(own.ordered), count(own.accepted[0]), count(own.accepted[1]),
             report::percent_text(own.accepted[1] - own.accepted[0], own.accepted[0]), count(own.accepted[2]),
             count(own.late[0]), count(own.late[1]), count(own.late[2]), count(own.cost_in_turn), count(own.cost),
             std::to_string(own.proven), fmt::format("{:.1f}", own.seconds)});
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const bool has_seeds =
        argc > 1 && std::string_view(argv[1]).find_first_not_of("0123456789") == std::string_view::npos;
    const int seeds = has_seeds ? std::stoi(argv[1]) : 30;
    report::TextTable table({"Stream", ">Ordered", ">Accepted in turn", ">Batch", ">Gain", ">Bound", ">Late in turn",
                             ">Batch", ">Bound", ">Cost in turn", ">Batch", ">Proven", ">Seconds"});
    Figures total;
    for (int seed = 1; seed <= seeds; ++seed) {
      const generate::Instance instance = generate::draw("promising", {{"seed", seed}, {"load", 150}});
      const ChainPtr chain = instance.chain();
      Figures figures;
      measure({chain, instance.orders(*chain)}, figures, total);
      add_row(table, fmt::format("seed {}", seed), figures);
    }
    if (seeds > 0) add_row(table, "all seeds", total);
    for (int n = has_seeds ? 2 : 1; n < argc; ++n) {
      Figures figures;
      measure(bench::load_stream(argv[n]), figures, total);
      add_row(table, argv[n], figures);
    }
    fmt::print("{}", table.text());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 2;
  }
}
