#include "prove/prover.hpp"

#include <algorithm>
#include <cmath>

#include "prove/bounds.hpp"

namespace troth::prove {
namespace {

using plan::Abandoned;

/// Up to this many items, all are laid out at once; else the network is laid out again for each new one.
constexpr std::size_t kFewItems = 64;
/// Where the work is counted, a larger network would take all of it to build.
constexpr std::size_t kMostQuickMoves = 30'000;
/// Below this many moves, a better plan comes from the whole model where there are fixed charges to weigh.
constexpr std::size_t kFewMoves = 20'000;
/// An LP can't pack shifts or size lots, so a quick quote asks Cbc for that where there are no more moves than this.
constexpr std::size_t kTinyFactory = 1'000;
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

}  // namespace

class Prover::State {
 public:
  explicit State(Problem promised) : problem(std::move(promised)), chain_(*problem.chain) {}

  std::optional<Solved> improve(std::span<const Order> orders, const Lines& quick, const Budget& budget) {
    if (chain_.settings.lead_times == LeadTimeRule::proportional) return in_full(orders, quick, budget);
    lay_out(orders, budget.deadline);
    const bool is_tiny = has_batches_ && bounds_->moves() <= kTinyFactory;
    Budget uncounted = budget;
    if (is_tiny) uncounted.deadline = Deadline(budget.deadline.seconds_left());
    const Lines ideal = ideal_lines(orders, quick, uncounted.deadline);
    if (!is_better(orders, ideal, quick)) return std::nullopt;
    Solved solved = reach(orders, ideal, uncounted);
    if (solved.proven) return solved;
    if (budget.is_quick && !is_tiny) return is_better(orders, solved.lines, quick) ? solved : Solved();
    return in_full(orders, quick, uncounted);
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

  std::optional<Solved> in_full(std::span<const Order> orders, const Lines& quick, const Budget& budget) {
    ++counts.in_full;
    Solved solved = quick.empty() ? best_answer(problem, orders, Objective::date, budget)
                                  : better_answer(problem, orders, rank_of(orders, quick), budget);
    if (solved.status == Solved::Status::unknown || is_better(orders, solved.lines, quick)) return solved;
    return solved.proven ? std::nullopt : std::optional(Solved{.is_out_of_range = solved.is_out_of_range});
  }

  void lay_out(std::span<const Order> orders, const Deadline& deadline) {
    const std::size_t before = items_.size();
    const auto include = [&](ItemId item) {
      if (!is_included_[item]) items_.push_back(item);
      is_included_[item] = true;
    };
    for (ItemId item = 0; before == 0 && chain_.items.size() <= kFewItems && item < chain_.items.size(); ++item)
      include(item);
    for (; orders_seen_ < problem.orders.size(); ++orders_seen_) include(problem.orders[orders_seen_].item);
    for (const Order& order : orders) include(order.item);
    const std::size_t most_moves = deadline.counts_work() ? kMostQuickMoves : plan::StartLimit().most;
    if (items_.size() != before) bounds_.reset();
    if (most_moves <= too_few_moves_ || (bounds_ && bounds_->moves() > most_moves))
      throw Abandoned("The network is too large.");
    if (bounds_) return;
    try {
      bounds_.emplace(problem, items_, most_moves, deadline);
    } catch (const Abandoned&) {
      if (!deadline.passed() || deadline.work_left() < 0) too_few_moves_ = most_moves;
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

  /// The order's lines if it got, by each period, as much as the bounds allow. Later periods go first, as their cuts
  /// often settle the earlier.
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

  /// An answer that no plan can better. It gives each line what it could have alone, so it may be out of reach.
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
    if (!budget.is_quick && bounds_->moves() < kFewMoves && has_charges(chain_)) return {};
    std::vector<Promise> promises;
    for (std::size_t n = 0; n < orders.size(); ++n) promises.push_back({orders[n], ideal[n]});
    std::optional<Plan> plan = bounds_->plan_with(promises, budget.deadline);
    Solved solved = plan ? accept(problem, orders, std::move(*plan)) : Solved();
    solved.proven = solved.status == Solved::Status::accepted && !is_better(orders, ideal, solved.lines);
    if (solved.proven) ++counts.replanned;
    return solved;
  }

  const Chain& chain_;
  bool has_batches_ = network::has_batches(chain_);
  std::vector<ItemId> items_;
  std::vector<bool> is_included_ = std::vector<bool>(chain_.items.size());
  std::size_t orders_seen_ = 0;
  std::optional<RouteBounds> bounds_;
  std::size_t too_few_moves_ = 0;  // a limit on moves under which the network could not be built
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
