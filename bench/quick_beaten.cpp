// How often a solver finds a better date than the quick search. The stream follows the quick answers.
//
//   bench-quick_beaten SEEDS       that many generated chains, with loads, items, lead times and windows varied
//   bench-quick_beaten FOLDER...   each with tables and orders.csv
#include <fmt/core.h>

#include <array>
#include <ctime>

#include "generate/generate.hpp"
#include "prove/prover.hpp"
#include "report/text_table.hpp"
#include "support/streams.hpp"

namespace {

using namespace troth;

struct Score {
  std::size_t orders = 0;
  std::size_t not_on_time = 0;
  std::size_t proven = 0;
  std::size_t beaten = 0;
  std::size_t undecided = 0;
  double seconds = 0;  // of CPU
  double slowest = 0;
};

void run(const ChainPtr& chain, const std::vector<Order>& orders, Score& score) {
  Promiser promiser(chain);
  prove::Prover prover(bench::problem_of(*chain, promiser.promises()));
  for (const Order& order : orders) {
    const std::clock_t began = std::clock();
    const Answer answer = promiser.promise(order, {.with_supply = false});
    const double seconds = static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC;
    score.seconds += seconds;
    score.slowest = std::max(score.slowest, seconds);
    ++score.orders;
    if (answer.outcome != Outcome::on_time) {
      ++score.not_on_time;
      score.proven += answer.proven ? 1 : 0;
      const auto better = prover.improve(
          {&order, 1}, answer.lines.empty() ? prove::Lines() : prove::Lines{answer.lines}, {Deadline(2)});
      if (better) ++(better->status == prove::Solved::Status::unknown ? score.undecided : score.beaten);
      if (better && better->status == prove::Solved::Status::accepted && answer.proven) {
        throw std::logic_error("the answer to " + order.id + " says that it is proven, but is beaten");
      }
    }
    if (!answer.lines.empty()) prover.add({order, answer.lines});
  }
}

void run_seed(std::int64_t seed, Score& score) {
  const generate::Instance instance =
      generate::draw("promising", {{"seed", seed},
                                   {"load", std::array{90, 110, 140, 200, 125}[seed % 5]},
                                   {"items", std::array{1, 3, 6, 2}[seed % 4]},
                                   {"lead_step", std::array{144, 60, 720, 1080, 360, 480, 240}[seed % 7]},
                                   {"max_late", std::array{2, 0, 4}[seed % 3]}});
  const ChainPtr chain = instance.chain();
  run(chain, instance.orders(*chain), score);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc < 2) throw InputError("bench-quick_beaten needs an argument", "Give a number of seeds, or folders.");
    Score score;
    if (std::string_view(argv[1]).find_first_not_of("0123456789") == std::string_view::npos) {
      for (std::int64_t seed = 1; seed <= std::stoll(argv[1]); ++seed) run_seed(seed, score);
    } else {
      for (int n = 1; n < argc; ++n) {
        const bench::Stream stream = bench::load_stream(argv[n]);
        run(stream.chain, stream.orders, score);
      }
    }
    fmt::print(
        "{} orders, {:.0f} us a quote, {:.1f} ms at most; {} not on time, {} of them proven, {} beaten ({} of all "
        "orders), {} undecided\n",
        score.orders, score.seconds * 1e6 / score.orders, score.slowest * 1e3, score.not_on_time, score.proven,
        score.beaten, report::percent_text(score.beaten, score.orders), score.undecided);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 2;
  }
}
