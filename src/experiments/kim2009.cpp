#include <fmt/core.h>

#include <array>

#include "experiments/trial.hpp"
#include "troth/promise.hpp"

namespace troth::experiments {
namespace {

struct Way {
  const char* title;
  const char* rule;
  bool by_lp;
  const char* papers_accepted;
  const char* papers_cost;
};

constexpr std::array kWays{Way{"LP, rounded up", "round_up", true, "", ""},
                           Way{"LP, rounded to nearest", "nearest", true, "85.0%", "3,133"},
                           Way{"LP, non-integer", "proportional", true, "91.4%", "2,817"},
                           Way{"auto, exact lead times", "exact", false, "", ""}};
constexpr std::size_t kRounded = 1;
constexpr std::size_t kNonInteger = 2;

struct Stream {
  double orders = 0, accepted = 0, on_time = 0, units = 0;
  Money cost = 0, service_cost = 0;
  std::vector<std::vector<Line>> promises;
};

Stream promise_all(const generate::Sizes& sizes, const Way& way) {
  const generate::Instance instance = generate::draw("promising", sizes);
  const ChainPtr chain = instance.chain({{{"lead_times", way.rule}, {"quantities", "fractional"}}});
  QuoteOptions options{.with_supply = false};
  if (way.by_lp) options = {.objective = Objective::service, .method = "exact", .with_supply = false};
  Promiser promiser(chain);
  Stream stream;
  for (const Order& order : instance.orders(*chain)) {
    const Answer answer = promiser.promise(order, options);
    ++stream.orders;
    stream.promises.push_back(answer.lines);
    if (answer.outcome == Outcome::refused) continue;
    ++stream.accepted;
    stream.on_time += answer.outcome == Outcome::on_time ? 1 : 0;
    stream.units += order.quantity.value();
  }
  const Cost cost = promiser.plan().cost;
  stream.cost = cost.total();
  stream.service_cost = cost.earliness + cost.lateness;
  return stream;
}

Stream sum_of(const std::vector<Stream>& streams, std::size_t way) {
  Stream sum;
  for (std::size_t index = way; index < streams.size(); index += kWays.size()) {
    const Stream& stream = streams[index];
    sum = {sum.orders + stream.orders, sum.accepted + stream.accepted, sum.on_time + stream.on_time,
           sum.units + stream.units,   sum.cost + stream.cost,         sum.service_cost + stream.service_cost};
  }
  return sum;
}

}  // namespace

void kim2009(const Options& options) {
  const std::size_t draws = options.is_sample ? 1 : 10;
  const std::int64_t orders = options.is_sample ? 15 : 70;
  std::vector<Stream> streams(draws * kWays.size());
  in_parallel(streams.size(), [&](std::size_t index) {
    streams[index] = promise_all({{"seed", 1 + index / kWays.size()}, {"orders", orders}}, kWays[index % kWays.size()]);
  });
  report::TextTable table(
      {"Way", ">Accepted", ">Paper", ">On time", ">Plan cost", ">Paper", ">Cost a unit", ">Early and late cost"});
  for (std::size_t way = 0; way < kWays.size(); ++way) {
    const Stream sum = sum_of(streams, way);
    table.add({kWays[way].title, report::percent_text(sum.accepted, sum.orders), kWays[way].papers_accepted,
               report::percent_text(sum.on_time, sum.orders), report::money_text(sum.cost / draws),
               kWays[way].papers_cost, fixed(sum.cost / sum.units, 3), report::money_text(sum.service_cost / draws)});
  }
  options.print(fmt::format("Means of {} draws of 2 plants, 3 DCs, 12 periods and {} orders.\n{}\n", draws, orders,
                            table.text()));

  const Stream ours = sum_of(streams, kNonInteger);
  for (const std::size_t way : {kRounded, std::size_t{0}}) {
    const Stream other = sum_of(streams, way);
    const char* name = way == kRounded ? "rounding to nearest, as the paper does" : "rounding up";
    options.print(
        verdict(ours.accepted > other.accepted, fmt::format("non-integer lead times accept more than {}.", name)));
    options.print(verdict(ours.cost < other.cost, fmt::format("non-integer lead times cost less than {}.", name)));
  }

  std::vector<Stream> whole(2 * draws);
  in_parallel(whole.size(), [&](std::size_t index) {
    whole[index] =
        promise_all({{"seed", 1 + index / 2}, {"orders", orders}, {"lead_step", 1440}}, kWays[kRounded + index % 2]);
  });
  std::size_t same = 0;
  for (std::size_t index = 0; index < whole.size(); index += 2) {
    for (std::int64_t order = 0; order < orders; ++order) {
      same += whole[index].promises[order] == whole[index + 1].promises[order] ? 1 : 0;
    }
  }
  options.print(
      verdict(same == draws * orders,
              fmt::format("with whole lead times the answers are the same ({} of {}).", same, draws * orders)));
}

}  // namespace troth::experiments
