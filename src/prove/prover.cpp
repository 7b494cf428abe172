// Any prices on limits and stock give an inequality that every plan keeps: the deliveries, each at the price of its
// cheapest route, are worth no more than the limits and the stock. The LP finds prices under which the promises leave
// little of that worth. The inequality then bounds later orders too, at the cost of a division.
#include "prove/prover.hpp"

#include <algorithm>
#include <cmath>
#include <list>

#include "prove/route_lp.hpp"

namespace troth::prove {
namespace {

using plan::exact::Abandoned;
using plan::exact::Network;

/// Up to this many items, all are laid out at once; else the network is laid out again for each new one.
constexpr std::size_t kFewItems = 64;
constexpr std::size_t kMostKeptPrices = 4'000'000;
constexpr std::size_t kMostCuts = 200;
/// Below this many moves, a better plan comes from the whole model where there are fixed charges to weigh.
constexpr std::size_t kFewMoves = 20'000;
/// A fractional answer within this of its bound is the best: the checker forgives as much.
constexpr double kForgiven = 1e-4;

bool has_charges(const Chain& chain) {
  return std::any_of(chain.sites.begin(), chain.sites.end(), [](const Site& site) { return site.fixed_cost > 0; }) ||
         std::any_of(chain.lanes.begin(), chain.lanes.end(),
                     [](const Lane& lane) { return lane.container_cost > 0; }) ||
         std::any_of(chain.production.begin(), chain.production.end(), [](auto& make) { return make.setup_cost > 0; });
}

Quantity total_by(const std::vector<Line>& lines, Period period) {
  Quantity total;
  for (const Line& line : lines) total += line.period <= period ? line.quantity : Quantity();
  return total;
}

struct Cut {
  std::vector<double> prices;  // by place, then period
  double worth = 0;            // what the needs taken so far leave of it
  double doubt = 0;            // from rounding
  std::size_t needs_taken = 0;
};

/// The network, its LPs and its cuts, for some of the chain's items.
class Bounds {
 public:
  Bounds(const Problem& problem, std::span<const ItemId> items, const Deadline& deadline)
      : problem_(problem),
        chain_(*problem.chain),
        network_(problem, items, deadline),
        pricing_(chain_, network_),
        fitting_(problem, pricing_, false) {}

  std::size_t moves() const { return network_.arcs.size(); }

  /// No plan gives the order more than this in the window. It is the LP's own bound, or else at most `enough`.
  double most(const Order& order, Window window, double enough, const Deadline& deadline, Prover::Counts& counts) {
    double most = order.quantity.value();
    if (window.first > window.last || most <= enough) return window.first > window.last ? 0 : most;
    for (auto cut = cuts_.begin(); cut != cuts_.end(); ++cut) {
      most = std::min(most, bound(*cut, order, window));
      if (most > enough) continue;
      cuts_.splice(cuts_.begin(), cuts_, cut);
      ++counts.by_kept_cut;
      return most;
    }
    ++counts.by_lp;
    fitting_.catch_up();
    const std::optional<Prices> prices = fitting_.probe(order, window, order.quantity.value(), deadline);
    plan::exact::keep_to(deadline);
    if (!prices) return most;
    Cut cut = cut_from(*prices);
    const double own = bound(cut, order, window);
    if (own >= order.quantity.value()) return most;
    if (cuts_.size() >= std::min(kMostCuts, 1 + kMostKeptPrices / cut.prices.size())) cuts_.pop_back();
    cuts_.push_front(std::move(cut));
    return std::min(most, own);
  }

  std::optional<Plan> plan_with(std::span<const Promise> promises, const Deadline& deadline) {
    if (!costing_) costing_.emplace(problem_, pricing_, true);
    costing_->catch_up();
    return costing_->plan_with(promises, deadline);
  }

 private:
  Cut cut_from(const Prices& prices) const {
    Cut cut{std::vector<double>(network_.scope.places.size() * chain_.periods())};
    const auto add = [&](double worth) {
      cut.worth += worth;
      cut.doubt += 1e-12 * std::abs(worth);
    };
    for (int cell = 0; cell < prices.cells.size(); ++cell) add(prices.cells[cell] * pricing_.cells[cell].allowance);
    // Stock left after the horizon counts too, where the LP's tolerance has left it a price below nothing.
    double least = 0;
    for (const int node : pricing_.last_nodes) least = std::min(least, pricing_.price_to_keep(node));
    for (int supply = 0; supply < prices.supplies.size(); ++supply) {
      add((prices.supplies[supply] - least) * network_.nodes[pricing_.supplies[supply]].given);
    }
    for (int node = 0; node < network_.nodes.size(); ++node) {
      const double given = network_.nodes[node].given;
      if (given < 0 && pricing_.price_at(node) != kInfinity) add(given * pricing_.price_at(node));
    }
    for (int place = 0; place < network_.scope.places.size(); ++place) {
      for (Period period = 1; period < network_.scope.places[place].wanted.size(); ++period) {
        if (network_.scope.places[place].wanted[period] == 0) continue;
        cut.prices[place * chain_.periods() + period - 1] = pricing_.price_at(network_.delivery_node(place, period));
      }
    }
    return cut;
  }

  double price_of(const Cut& cut, const Order& order, Window window) const {
    const auto first = cut.prices.begin() + network_.scope.place_of(order.site, order.item) * chain_.periods();
    return *std::min_element(first + window.first - 1, first + window.last);
  }

  double bound(Cut& cut, const Order& order, Window window) const {
    for (; cut.needs_taken < problem_.needs.size(); ++cut.needs_taken) {
      const Need& need = problem_.needs[cut.needs_taken];
      // A promise that rests on a route which comes back to a site has no price; leaving it out only loosens the cut.
      const double price = price_of(cut, problem_.orders[need.order], need.window);
      if (price != kInfinity) cut.worth -= price * need.quantity.value();
    }
    const double price = price_of(cut, order, window);
    if (price < 1e-6) return kInfinity;
    const double most = std::max(0.0, cut.worth + cut.doubt) / price;
    return chain_.settings.whole ? std::floor(most + 1e-6) : most;
  }

  const Problem& problem_;
  const Chain& chain_;
  Network network_;
  Pricing pricing_;
  RouteLp fitting_;
  std::optional<RouteLp> costing_;
  std::list<Cut> cuts_;  // the last one used comes first
};

}  // namespace

class Prover::State {
 public:
  explicit State(Problem promised) : problem(std::move(promised)), chain_(*problem.chain) {}

  std::optional<Solved> improve(std::span<const Order> orders, const Lines& quick, const Budget& budget) {
    if (chain_.settings.lead_times != LeadTimeRule::proportional) {
      lay_out(orders, budget.deadline);
      const Lines ideal = ideal_lines(orders, quick, budget.deadline);
      if (!is_better(orders, ideal, quick)) return std::nullopt;
      Solved solved = reach(orders, ideal, budget);
      if (solved.proven) return solved;
      if (budget.only_routes) return is_better(orders, solved.lines, quick) ? solved : Solved();
    }
    ++counts.in_full;
    Solved solved = best_answer(problem, orders, Objective::date, budget);
    if (solved.status == Solved::Status::unknown || is_better(orders, solved.lines, quick)) return solved;
    return solved.proven ? std::nullopt : std::optional(Solved());
  }

  Quantity ceiling(const Order& order, Period period, Quantity known, const Deadline& deadline) {
    lay_out({&order, 1}, deadline);
    const Period open = open_window(problem, order).first;
    const double all = order.quantity.value();
    const double enough = std::min(known.value() + kForgiven, all - 5e-7);
    const double bound = most(order, {order.partial ? open : std::max(open, period), period}, enough, deadline);
    if (bound <= enough) return known;
    return bound >= all ? order.quantity : Quantity::nearest(chain_.settings.whole ? bound : bound - 4.9e-7);
  }

  Problem problem;
  Counts counts;

 private:
  bool is_better(std::span<const Order> orders, const Lines& lines, const Lines& than) const {
    const Rank own = rank_of(orders, lines);
    const Rank other = rank_of(orders, than);
    return own.complete != other.complete ? own.complete < other.complete
                                          : own.late < other.late - kForgiven * chain_.periods();
  }

  void lay_out(std::span<const Order> orders, const Deadline& deadline) {
    const std::size_t before = items_.size();
    const auto include = [&](ItemId item) {
      if (std::find(items_.begin(), items_.end(), item) == items_.end()) items_.push_back(item);
    };
    for (ItemId item = 0; before == 0 && chain_.items.size() <= kFewItems && item < chain_.items.size(); ++item)
      include(item);
    for (; orders_seen_ < problem.orders.size(); ++orders_seen_) include(problem.orders[orders_seen_].item);
    for (const Order& order : orders) include(order.item);
    if (items_.size() == before && bounds_) return;
    if (is_too_large_) throw Abandoned("The network is too large.");
    try {
      bounds_.emplace(problem, items_, deadline);
    } catch (const Abandoned&) {
      is_too_large_ = !deadline.passed() || !deadline.affords(0);
      throw;
    }
  }

  double most(const Order& order, Window window, double enough, const Deadline& deadline) {
    return bounds_->most(order, window, enough, deadline, counts);
  }

  bool may_fit(const Order& order, Window window, const Deadline& deadline) {
    const double short_of_all = order.quantity.value() - 5e-7;
    return most(order, window, short_of_all, deadline) > short_of_all;
  }

  /// The first period in which all the lines with `partial = no` may come; 0 for none.
  Period shared_period(std::span<const Order> orders, const Lines& quick, const Deadline& deadline) {
    Window shared{1, chain_.periods()};
    Period known = 0;
    for (std::size_t n = 0; n < orders.size(); ++n) {
      if (orders[n].partial) continue;
      const Window own = open_window(problem, orders[n]);
      shared = {std::max(shared.first, own.first), std::min(shared.last, own.last)};
      if (!quick.empty()) known = quick[n][0].period;
    }
    for (Period period = shared.first; period <= shared.last; ++period) {
      const auto fits = [&](const Order& order) { return order.partial || may_fit(order, {period, period}, deadline); };
      if (period == known || std::all_of(orders.begin(), orders.end(), fits)) return period;
    }
    return 0;
  }

  /// By each period, as much as the bounds allow. Later periods go first, as their cuts often settle the earlier.
  std::vector<Line> ideal_parts(const Order& order, const std::vector<Line>& quick, const Deadline& deadline) {
    const Window window = open_window(problem, order);
    if (quick.empty() && !may_fit(order, window, deadline)) return {};
    std::vector<Line> lines;
    Quantity by_then = order.quantity;
    for (Period period = quick.empty() ? window.last : quick.back().period; !by_then.is_zero(); --period) {
      const Quantity before =
          period == order.due ? Quantity()
                              : std::min(by_then, ceiling(order, period - 1, total_by(quick, period - 1), deadline));
      if (before < by_then) lines.insert(lines.begin(), {period, by_then - before});
      by_then = before;
    }
    return lines;
  }

  /// An answer than which none is better. It gives each line what it could have alone, so it may be out of reach.
  Lines ideal_lines(std::span<const Order> orders, const Lines& quick, const Deadline& deadline) {
    const Period shared = shared_period(orders, quick, deadline);
    if (shared == 0) return {};
    Lines lines;
    for (std::size_t n = 0; n < orders.size(); ++n) {
      lines.push_back(orders[n].partial
                          ? ideal_parts(orders[n], quick.empty() ? std::vector<Line>() : quick[n], deadline)
                          : std::vector<Line>{{shared, orders[n].quantity}});
      if (lines.back().empty()) return {};
    }
    return lines;
  }

  Solved reach(std::span<const Order> orders, const Lines& ideal, const Budget& budget) {
    if (!budget.only_routes && bounds_->moves() < kFewMoves && has_charges(chain_)) return {};
    std::vector<Promise> promises;
    for (std::size_t n = 0; n < orders.size(); ++n) promises.push_back({orders[n], ideal[n]});
    std::optional<Plan> plan = bounds_->plan_with(promises, budget.deadline);
    Solved solved = plan ? accept(problem, orders, std::move(*plan)) : Solved();
    solved.proven = solved.status == Solved::Status::accepted && !is_better(orders, ideal, solved.lines);
    if (solved.proven) ++counts.replanned;
    return solved;
  }

  const Chain& chain_;
  std::vector<ItemId> items_;
  std::size_t orders_seen_ = 0;
  std::optional<Bounds> bounds_;
  bool is_too_large_ = false;
};

Prover::Prover(Problem promised) : state_(std::make_unique<State>(std::move(promised))) {}
Prover::~Prover() = default;

void Prover::add(const Promise& promise) {
  Problem& problem = state_->problem;
  const std::size_t first = problem.needs.size();
  problem.add(promise);
  for (std::size_t need = first; need < problem.needs.size(); ++need) {
    Window& window = problem.needs[need].window;
    window.first = std::min(window.last, std::max(window.first, open_window(problem, promise.order).first));
  }
}

std::optional<Solved> Prover::improve(std::span<const Order> orders, const Lines& quick, const Budget& budget) try {
  return state_->improve(orders, quick, budget);
} catch (const Abandoned&) {
  return Solved();
}

Quantity Prover::ceiling(const Order& order, Period period, Quantity known, const Deadline& deadline) try {
  return state_->ceiling(order, period, known, deadline);
} catch (const Abandoned&) {
  return order.quantity;
}

const Prover::Counts& Prover::counts() const { return state_->counts; }

}  // namespace troth::prove
