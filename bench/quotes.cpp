// The latency of quick quotes on a stream of orders, beside a conventional promiser.
//
//   bench-quotes FOLDER [ORDERS]   where FOLDER holds the tables and, if no other file is named, orders.csv
#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <chrono>

#include "model/problem.hpp"
#include "network/rules.hpp"
#include "quote/quick.hpp"
#include "report/answer_json.hpp"
#include "report/text_table.hpp"

namespace {

using namespace troth;
using Clock = std::chrono::steady_clock;

/// Whole-period lead times, the first route that fits, and no re-planning. It knows no components, receipts or stores.
class FirstFit {
 public:
  explicit FirstFit(const Chain& chain) : chain_(chain), limits_(chain.limits) {}

  Outcome promise(const Order& order) {
    const Window window = quote_window(chain_, order);
    std::vector<Line> lines;
    Quantity left = order.quantity;
    taken_.clear();
    for (Period period = order.due; period <= window.last && left > Quantity(); ++period) {
      const Quantity got = take(order.site, order.item, period, left, 0);
      if (got > Quantity()) lines.push_back({period, got});
      left -= got;
    }
    if (left.is_zero()) return quote::outcome_of(order, lines);
    for (const auto& [from, quantity] : taken_) *from += quantity;
    return Outcome::refused;
  }

 private:
  struct Place {
    Quantity free;
    std::vector<std::pair<Operation, std::vector<network::LimitUse>>> ways;
  };

  Quantity take(SiteId site, ItemId item, Period period, Quantity wanted, int legs) {
    const auto [at, is_new] = places_.try_emplace(pair_key(site, item));
    Place& place = at->second;
    if (is_new) {
      place.free = chain_.on_hand(site, item);
      for (const Operation& way : network::operations_into(chain_, site, item))
        place.ways.emplace_back(way, network::limits_on(chain_, way));
    }
    Quantity got = use(place.free, std::min(place.free, wanted));
    for (const auto& [way, uses] : place.ways) {
      const Period latest = period - way.lead / chain_.calendar().minutes;
      const Period earliest = chain_.sites[site].customer ? std::max(latest, 1) : 1;
      for (Period start = latest; start >= earliest && got < wanted && legs < 4; --start) {
        Quantity room = wanted - got;
        for (const network::LimitUse& limit : uses) room = std::min(room, limits_[limit.limit].by_period[start]);
        if (room.is_zero()) continue;
        const Quantity moved = way.activity == Activity::make ? room : take(way.site, item, start, room, legs + 1);
        for (const network::LimitUse& limit : uses) use(limits_[limit.limit].by_period[start], moved);
        got += moved;
        if (moved < room) break;
      }
    }
    return got;
  }

  Quantity use(Quantity& from, Quantity quantity) {
    from -= quantity;
    if (!quantity.is_zero()) taken_.emplace_back(&from, quantity);
    return quantity;
  }

  const Chain& chain_;
  std::vector<Limit> limits_;
  std::unordered_map<std::uint64_t, Place> places_;
  std::vector<std::pair<Quantity*, Quantity>> taken_;
};

struct Timed {
  Outcome outcome;
  double micros;
};

double seconds_since(Clock::time_point began) { return std::chrono::duration<double>(Clock::now() - began).count(); }

template <class Promise>
std::vector<Timed> time_each(const std::vector<OrderRow>& rows, Promise promise) {
  std::vector<Timed> timings;
  for (const OrderRow& row : rows) {
    if (!row.errors.empty()) throw InputError(row.errors);
    const auto began = Clock::now();
    const Outcome outcome = promise(row.order);
    timings.push_back({outcome, seconds_since(began) * 1e6});
  }
  return timings;
}

std::vector<double> sorted_micros(std::span<const Timed> timings, std::optional<Outcome> only) {
  std::vector<double> micros;
  for (const Timed& timed : timings) {
    if (!only || timed.outcome == *only) micros.push_back(timed.micros);
  }
  std::sort(micros.begin(), micros.end());
  return micros;
}

std::string quantile(const std::vector<double>& sorted, double share) {
  return sorted.empty() ? "-" : fmt::format("{:.1f}", sorted[static_cast<std::size_t>(share * (sorted.size() - 1))]);
}

constexpr std::array<std::optional<Outcome>, 5> kOutcomes{Outcome::on_time, Outcome::split, Outcome::late,
                                                          Outcome::refused, std::nullopt};

void print_latencies(const std::vector<Timed>& timings) {
  report::TextTable table({"Outcome", ">Orders", ">Median us", ">99% us", ">Worst us",
                           ">Median, each fifth of the stream", "", "", "", ""});
  for (const std::optional<Outcome> outcome : kOutcomes) {
    const std::vector<double> micros = sorted_micros(timings, outcome);
    std::vector<std::string> cells{outcome ? report::name_of(*outcome) : "all", report::count_text(micros.size()),
                                   quantile(micros, 0.5), quantile(micros, 0.99), quantile(micros, 1)};
    const std::size_t fifth = timings.size() / 5;
    for (std::size_t n = 0; n < 5; ++n)
      cells.push_back(quantile(sorted_micros(std::span(timings).subspan(n * fifth, fifth), outcome), 0.5));
    table.add(cells);
  }
  fmt::print("{}\n", table.text());
}

double print_service(const char* name, const std::vector<Timed>& timings) {
  double micros = 0;
  for (const Timed& timed : timings) micros += timed.micros;
  const std::size_t refused = sorted_micros(timings, Outcome::refused).size();
  fmt::print("{:<13} on time {}, accepted {}, mean {:.1f} us a quote\n", name,
             report::percent_text(sorted_micros(timings, Outcome::on_time).size(), timings.size()),
             report::percent_text(timings.size() - refused, timings.size()), micros / timings.size());
  return micros;
}

/// For the sites and items of some fifty orders, beside all the promises.
void print_charts(Promiser& promiser, const std::vector<OrderRow>& rows) {
  std::vector<Timed> timings;
  for (std::size_t n = 0; n < rows.size(); n += rows.size() / 50 + 1) {
    const auto began = Clock::now();
    promiser.available_to_promise(rows[n].order.site, rows[n].order.item);
    timings.push_back({Outcome::on_time, seconds_since(began) * 1e6});
  }
  const std::vector<double> micros = sorted_micros(timings, std::nullopt);
  fmt::print("A whole chart of available-to-promise: median {} us, worst {} us\n\n", quantile(micros, 0.5),
             quantile(micros, 1));
}

void run(const std::string& folder, const std::string& file) {
  const auto began = Clock::now();
  const ChainPtr chain = load_chain(folder);
  const LoadedOrders orders = load_orders(*chain, file);
  Promiser promiser(chain);
  const double loading = seconds_since(began);
  const std::vector<Timed> ours = time_each(
      orders.rows, [&](const Order& order) { return promiser.promise(order, {.with_supply = false}).outcome; });
  const Money cost = promiser.plan().cost.total();
  const double seconds = seconds_since(began);
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  print_latencies(ours);
  fmt::print(
      "{:.2f} s with loading ({:.2f} s) and checking the plan: {} quotes a second; cost {}; peak memory {} MB\n\n",
      seconds, loading, report::count_text(static_cast<std::int64_t>(ours.size() / seconds)), report::money_text(cost),
      usage.ru_maxrss / 1024);

  print_charts(promiser, orders.rows);

  const ChainPtr rounded = load_chain(folder, {.settings = {{"lead_times", "round_up"}}});
  FirstFit peer(*rounded);
  const double our_time = print_service("Troth", ours);
  const double peer_time =
      print_service("Conventional", time_each(orders.rows, [&](const Order& order) { return peer.promise(order); }));
  fmt::print("Troth takes {:.1f} times as long.\n", our_time / peer_time);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc < 2 || argc > 3) throw InputError("bench-quotes takes a folder", "Name one with tables and orders.csv.");
    run(argv[1], argc == 3 ? argv[2] : std::string(argv[1]) + "/orders.csv");
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 2;
  }
}
