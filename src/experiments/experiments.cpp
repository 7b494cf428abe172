#include <fmt/core.h>
#include <sys/resource.h>

#include <chrono>
#include <cmath>
#include <limits>

#include "experiments/trial.hpp"
#include "plan/evolution/thread_pool.hpp"

namespace troth::experiments {

namespace {

double processor_seconds() {
  double total = 0;
  for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage usage{};
    ::getrusage(who, &usage);
    for (const timeval& time : {usage.ru_utime, usage.ru_stime}) total += time.tv_sec + time.tv_usec / 1e6;
  }
  return total;
}

}  // namespace

const std::vector<Experiment>& all() {
  static const std::vector<Experiment> table{
      {"kim2009", "Kim 2009: order promising with non-integer lead times", kim2009},
      {"kim2010", "Kim 2010: a genetic algorithm for whole units", kim2010},
      {"lim2003", "Lim, Jung, Kim and Park 2003: which sites to open", lim2003},
      {"lee-han", "Lee and Han: lot sizes that share containers", lee_han},
      {"kwon2005", "Kwon, Baek and Kim 2005: distribution from a limited supplier", kwon2005},
  };
  return table;
}

Money Trial::cost() const { return has_plan() ? plan.cost.total() : std::numeric_limits<Money>::infinity(); }

Trial try_method(const Chain& chain, const PlanOptions& options) {
  const auto began = std::chrono::steady_clock::now();
  const double used = processor_seconds();
  Plan plan = make_plan(chain, options);
  return {std::move(plan), std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count(),
          processor_seconds() - used};
}

void in_parallel(std::size_t jobs, const std::function<void(std::size_t)>& job) {
  plan::evolution::ThreadPool(std::thread::hardware_concurrency()).run(jobs, [&](std::size_t index, std::size_t) {
    job(index);
  });
}

double gap(Money cost, Money bound) {
  return std::abs(cost - bound) < 1e-5 ? 0 : 100 * (cost - bound) / std::max(bound, 1.0);
}

std::string fixed(double value, int decimals) {
  return std::isfinite(value) ? fmt::format("{:.{}f}", value, decimals) : "-";
}

std::string verdict(bool holds, const std::string& claim) {
  return (holds ? "Holds: " : "Does not hold: ") + claim + "\n";
}

}  // namespace troth::experiments
