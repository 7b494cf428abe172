// Simulated annealing over set-ups. Each choice of set-ups is priced with its best filling of containers, where goods
// that would start a part-empty container may go a period sooner.
#include "plan/auto/lots/lots.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "model/random.hpp"
#include "plan/auto/together.hpp"

namespace troth::plan::automatic {
namespace {

/// Set-ups, and the loads that they give when each lot covers the demand up to the next.
class SetupSchedule {
 public:
  SetupSchedule(const LotProblem& lots, const Setups& setups)
      : lots_(lots),
        setups_(setups.size(), std::vector<std::uint8_t>(lots.periods + 2)),
        loads_(lots.periods + 2),
        options_(lots.periods + 2) {
    for (std::size_t item = 0; item < setups.size(); ++item) {
      setups_[item].front() = setups_[item].back() = 1;
      count(item, 0, lots.periods + 1, 1);
      for (Period period = 1; period <= lots.periods; ++period) {
        if (setups[item][period] != 0) toggle(item, period);
      }
    }
    options_.back().count = 1;
    trial_ = options_;
  }

  const Setups& setups() const { return setups_; }
  /// The cost of set-ups and holding.
  Money cost() const { return cost_; }
  bool meets_demand() const { return uncovered_ == 0; }

  Period before(std::size_t item, Period period) const {
    while (setups_[item][--period] == 0) {
    }
    return period;
  }
  Period after(std::size_t item, Period period) const {
    while (setups_[item][++period] == 0) {
    }
    return period;
  }

  void toggle(std::size_t item, Period period) {
    const Period from = before(item, period);
    const Period until = after(item, period);
    const int sign = setups_[item][period] != 0 ? -1 : 1;
    // The next lot can go sooner only where there is one in the period before it.
    if (until == period + 1 && until <= lots_.periods) count_carrier(item, until, after(item, until), sign);
    count(item, from, until, -sign);
    count(item, from, period, sign);
    setups_[item][period] ^= 1U;
    if (period > 1 && from == period - 1) count_carrier(item, period, until, sign);
    count_lot(item, period, until, sign);
  }

  /// The cost of unfilled containers and of goods sent sooner, where no load has changed after period `last` since
  /// `keep`. It works back in time, as only the first container of a run of full ones need be part empty.
  Money waste(Period last) {
    const double size = lots_.container_size;
    const Money freight = lots_.container_cost / size;
    const double slack = 1e-9 * size;
    for (Period period = last; period > 0; --period) {
      const Options& later = (period == last ? options_ : trial_)[period + 1];
      Options& now = trial_[period];
      const Load& load = loads_[period];
      const double part = load.volume - std::floor(load.volume / size) * size;
      const Money rate = load.movable > slack ? load.holding / load.movable : 0;
      Option closed{0, kInfinity};
      std::array<Option, kMostOptions> open;
      for (int n = 0; n < later.count; ++n) {
        double rest = part + later.all[n].carried;
        rest = rest >= size - slack ? rest - size : rest;
        const Money cost = later.all[n].cost + (rest > slack ? freight * (size - rest) : 0);
        if (cost < closed.cost) closed = {0, cost, n};
        open[n] = {rest, later.all[n].cost + rate * rest, n};
      }
      now.all[0] = closed;
      now.count = 1;
      for (int n = 0; n < later.count && now.count < kMostOptions; ++n) {
        const Option& option = open[n];
        now.all[now.count] = option;
        now.count += static_cast<int>(option.carried > slack && option.carried <= load.movable + slack &&
                                      option.cost - freight * option.carried < closed.cost);
      }
    }
    return trial_[1].all[0].cost;
  }
  void keep(Period last) { std::copy_n(trial_.begin(), last + 1, options_.begin()); }

  /// By period: the volume that goes a period sooner.
  std::vector<double> carried() {
    waste(lots_.periods);
    std::vector<double> carried(lots_.periods + 1);
    for (Period period = 1, way = 0; period <= lots_.periods; way = trial_[period++].all[way].from) {
      carried[period] = trial_[period].all[way].carried;
    }
    return carried;
  }

 private:
  static constexpr int kMostOptions = 10;
  struct Load {
    double volume = 0;
    double movable = 0;  // the volume that could go a period sooner
    Money holding = 0;   // what that would cost
  };
  /// One way to ship this period and all later ones.
  struct Option {
    double carried;
    Money cost;
    int from;
  };
  struct Options {
    int count = 0;
    std::array<Option, kMostOptions> all{};
  };

  void count_carrier(std::size_t item, Period from, Period until, int sign) {
    const LotItem& own = lots_.items[item];
    if (own.size == 0) return;
    loads_[from].movable += sign * own.size * own.lot(from, until);
    loads_[from].holding += sign * own.holding_cost * own.lot(from, until);
  }

  void count_lot(std::size_t item, Period from, Period until, int sign) {
    const LotItem& own = lots_.items[item];
    cost_ += sign * (own.setup_cost + own.holding(from, until));
    loads_[from].volume += sign * own.size * own.lot(from, until);
  }

  /// Period 0 stands for no lot at all.
  void count(std::size_t item, Period from, Period until, int sign) {
    if (from == 0) {
      uncovered_ += lots_.items[item].demand[until] > 0 ? sign : 0;
      return;
    }
    count_lot(item, from, until, sign);
    if (from > 1 && setups_[item][from - 1] != 0) count_carrier(item, from, until, sign);
  }

  const LotProblem& lots_;
  Setups setups_;  // with one at each end, in periods 0 and T + 1
  std::vector<Load> loads_;
  std::vector<Options> options_, trial_;  // by period
  Money cost_ = 0;
  int uncovered_ = 0;
};

struct BestSetups {
  Money cost = kInfinity;
  Setups setups;
};

class SetupAnnealing {
 public:
  SetupAnnealing(const LotProblem& lots, const Setups& start, std::uint64_t seed)
      : lots_(lots), schedule_(lots, start), random_(seed) {}

  BestSetups run(std::int64_t steps, double hottest, double coldest, const Search& search) {
    Money waste = schedule_.waste(lots_.periods);
    schedule_.keep(lots_.periods);
    BestSetups best{schedule_.cost() + waste, schedule_.setups()};
    double heat = hottest;

    for (std::int64_t step = 0; step < steps; ++step) {
      if (step % 1024 == 0) {
        if (search.should_stop()) break;
        heat = hottest * std::pow(coldest / hottest, static_cast<double>(step) / static_cast<double>(steps));
      }
      const Money before = schedule_.cost();
      const auto period = static_cast<Period>(random_.between(1, lots_.periods));
      toggled_.clear();
      last_ = 1;
      change(period);
      if (random_.chance(0.3)) change(std::clamp<Period>(period + random_.between(-1, 1), 1, lots_.periods));
      const Money allowed = before - schedule_.cost() - heat * std::log(1 - random_.fraction());
      // A change rarely saves most of a container's price, so one that could pay only by doing so is skipped.
      if (schedule_.meets_demand() && !toggled_.empty() && -allowed < std::min(waste, lots_.container_cost / 2)) {
        if (const Money now = schedule_.waste(last_); now - waste <= allowed) {
          schedule_.keep(last_);
          waste = now;
          if (schedule_.cost() + waste < best.cost - 1e-6) best = {schedule_.cost() + waste, schedule_.setups()};
          continue;
        }
      }
      // NOLINTNEXTLINE(modernize-loop-convert): Clang 14 can't read libstdc++'s reverse view
      for (auto at = toggled_.rbegin(); at != toggled_.rend(); ++at) schedule_.toggle(at->first, at->second);
    }
    return best;
  }

 private:
  bool can_start(std::size_t item, Period period) const {
    const LotItem& own = lots_.items[item];
    return period >= own.first && period <= lots_.periods && own.lot(period, lots_.periods + 1) > 0;
  }

  void toggle(std::size_t item, Period period) {
    if (!can_start(item, period)) return;
    schedule_.toggle(item, period);
    toggled_.emplace_back(item, period);
    last_ = std::max(last_, std::min(period + 1, lots_.periods));
  }

  /// Adds, drops or shifts one of an item's lots, or makes two of one or one of two.
  void change(Period period) {
    const std::size_t item = random_.below(static_cast<std::int64_t>(lots_.items.size()));
    const std::int64_t kind = random_.below(8);
    if (kind < 2) return toggle(item, period);
    if (schedule_.setups()[item][period] == 0) period = schedule_.before(item, period);
    if (period == 0) return;
    const Period previous = schedule_.before(item, period);
    const Period next = schedule_.after(item, period);
    const Period way = random_.chance(0.5) ? 1 : -1;
    toggle(item, period);
    if (kind < 6) {
      toggle(item, period + way);
      if (kind == 5 && next > period + 1 && next <= lots_.periods) {
        toggle(item, next);
        toggle(item, next + way);
      }
    } else if (kind == 6 && next <= lots_.periods) {
      toggle(item, next);
      toggle(item, static_cast<Period>(random_.between(period, next)));
    } else if (kind == 7) {
      toggle(item, static_cast<Period>(random_.between((previous + period + 1) / 2, period)));
      toggle(item, static_cast<Period>(random_.between(period, (period + next) / 2)));
    }
  }

  const LotProblem& lots_;
  SetupSchedule schedule_;
  Random random_;
  std::vector<std::pair<std::size_t, Period>> toggled_;
  Period last_ = 1;  // the latest period whose load has changed
};

/// The scale of the temperature: the cost of holding one item's demand for a period, or a container if that is less.
Money cost_scale(const LotProblem& lots) {
  Money sum = 0;
  for (const LotItem& item : lots.items)
    sum += std::min(item.holding_cost * item.demand.back() / lots.periods, lots.container_cost);
  return std::max(sum / static_cast<double>(lots.items.size()), 1e-3 * lots.container_cost);
}

}  // namespace

void plan_lots(Search& search, const LotProblem& lots) {
  const Setups separate = lots.separate_lots();
  const auto offer = [&](const Setups& setups) {
    search.offer(lots.plan(setups, SetupSchedule(lots, setups).carried()));
  };
  if (lots.is_exact) search.raise_bound(lots.sunk_cost + lots.cost_of(separate) + lots.least_freight());
  offer(separate);
  if (lots.container_cost == 0 || lots.items.empty()) return;

  // Short runs first, so that a short time limit gets a finished one. Small problems need no long ones.
  const auto choices = static_cast<std::int64_t>(lots.items.size()) * lots.periods;
  const std::int64_t longest = std::min<std::int64_t>(20 * choices * choices, 4'000'000);
  const Money scale = cost_scale(lots);
  Random seeds(search.options().seed);
  for (const std::int64_t steps : {longest / 32, longest / 4, longest, longest}) {
    if (search.should_stop()) return;
    const std::array<std::uint64_t, 2> seed{seeds.next(), seeds.next()};
    std::array<BestSetups, 2> found;
    together(search, [&](int half) {
      found[half] = SetupAnnealing(lots, separate, seed[half]).run(steps, scale, scale / 10, search);
    });
    for (const BestSetups& one : found) offer(one.setups);
  }
}

}  // namespace troth::plan::automatic
