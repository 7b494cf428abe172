#include "prove/dates/ranking.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "model/hash_map.hpp"
#include "network/network.hpp"
#include "plan/search.hpp"

namespace troth::prove {
namespace {

/// In a fractional plan, a delivery below the first is an LP's rounding, and so is a shortfall up to the second.
constexpr Quantity kLeastDelivery = Quantity::from_millionths(5);
constexpr Quantity kForgivenShortfall = Quantity::from_millionths(100);
constexpr double kFractionalStep = 1e-3;

Quantity sum_of(const std::vector<Line>& lines) {
  Quantity total;
  for (const Line& line : lines) total += line.quantity;
  return total;
}

/// Turns deliveries into lines: by period, none before the due one, and without a solver's rounding.
void make_lines(const Order& order, Quantity wanted, std::vector<Line>& lines) {
  std::sort(lines.begin(), lines.end(), [](const Line& a, const Line& b) { return a.period < b.period; });
  std::size_t kept = 0;
  for (const Line line : lines) {
    const Period period = std::max(line.period, order.due);
    if (kept == 0 || lines[kept - 1].period != period) lines[kept++] = {period, {}};
    lines[kept - 1].quantity += line.quantity;
  }
  lines.resize(kept);
  std::erase_if(lines, [&](const Line& line) { return line.quantity < std::min(kLeastDelivery, wanted); });
  const Quantity missing = wanted - sum_of(lines);
  if (!lines.empty() && missing <= kForgivenShortfall) lines.back().quantity += missing;
}

}  // namespace

Ranking::Ranking(Problem problem, Rule rule) : problem_(std::move(problem)), rule_(rule) {
  std::set<int> priorities;
  for (const Need& need : problem_.needs) {
    if (!need.is_promised) priorities.insert(problem_.orders[need.order].priority);
  }
  priorities_.assign(priorities.begin(), priorities.end());
  std::vector<std::int64_t> divisors(aims());  // of the orders that are met whole, in millionths
  for (int index = 0; index < problem_.needs.size(); ++index) {
    Need& need = problem_.needs[index];
    if (need.is_promised) continue;
    const auto level = std::lower_bound(priorities_.begin(), priorities_.end(), problem_.orders[need.order].priority);
    asked_.push_back({index, static_cast<std::size_t>(level - priorities_.begin()),
                      rule != Rule::batch && !need.window.may_stay_unmet});
    need.window.may_stay_unmet = true;
    std::int64_t& divisor = divisors[unmet_aim(asked_.back())];
    if (rule == Rule::batch) divisor = std::gcd(divisor, need.quantity.millionths());
  }
  const double least = problem_.chain->settings.whole ? 1 : kFractionalStep;
  for (const std::int64_t divisor : divisors)
    steps_.push_back(divisor > 0 ? Quantity::from_millionths(divisor).value() : least);
}

Period Ranking::periods_late(const Asked& own, Period period) const {
  return rule_ == Rule::units_only ? 0 : std::max(0, period - order_of(own).due);
}

std::vector<std::vector<Line>> Ranking::lines_in(const Plan& plan) const {
  HashMap<std::string_view, std::size_t> index;
  index.reserve(asked_.size());
  for (std::size_t n = 0; n < asked_.size(); ++n) index[order_of(asked_[n]).id] = n;
  std::vector<std::vector<Line>> lines(asked_.size());
  for (const Delivery& delivery : plan.deliveries) {
    if (const auto found = index.find(delivery.order); found != index.end())
      lines[found->second].push_back({delivery.period, delivery.quantity});
  }
  for (std::size_t n = 0; n < asked_.size(); ++n)
    make_lines(order_of(asked_[n]), problem_.needs[asked_[n].need].quantity, lines[n]);
  return lines;
}

Score Ranking::score_of(std::span<const std::vector<Line>> lines) const {
  Score score(aims());
  for (std::size_t n = 0; n < asked_.size(); ++n) {
    const Asked& own = asked_[n];
    score[unmet_aim(own)] += (problem_.needs[own.need].quantity - sum_of(lines[n])).value();
    for (const Line& line : lines[n])
      score[late_aim(own.level)] += periods_late(own, line.period) * line.quantity.value();
  }
  return score;
}

std::size_t Ranking::first_difference(const Score& a, const Score& b) const {
  std::size_t aim = 0;
  while (aim < aims() && std::abs(a[aim] - b[aim]) < steps_[aim] / 2) ++aim;
  return aim;
}

Score Ranking::least_by_lead_times() const {
  const Chain& chain = *problem_.chain;
  Score least(aims());
  if (chain.settings.lead_times == LeadTimeRule::proportional) return least;
  const network::Network network(chain);
  for (const Asked& own : asked_) {
    const Need& need = problem_.needs[own.need];
    const network::Place& place = network.place(order_of(own).site, order_of(own).item);
    Period period = need.window.first;
    while (period <= need.window.last &&
           (!network.delivers_in(place, period) || network.delivery_minute(place, period) < place.earliest))
      ++period;
    if (period > need.window.last) {
      least[unmet_aim(own)] += need.quantity.value();
    } else {
      least[late_aim(own.level)] += periods_late(own, period) * need.quantity.value();
    }
  }
  return least;
}

Problem Ranking::with_dates(std::span<const std::vector<Line>> lines) const {
  Problem dated = problem_;
  std::erase_if(dated.needs, [](const Need& need) { return !need.is_promised; });
  for (std::size_t n = 0; n < asked_.size(); ++n) {
    const Need& need = problem_.needs[asked_[n].need];
    Order& order = dated.orders[need.order];
    order.quantity = sum_of(lines[n]);
    for (const Line& line : lines[n])
      dated.needs.push_back(
          {need.order, line.quantity, {order.partial ? need.window.first : line.period, line.period}, true});
  }
  return dated;
}

CheckResult Ranking::check(const Plan& plan, std::span<const std::vector<Line>> lines) const {
  std::vector<Promise> promises = plan::promises_of(problem_);
  bool has_short_row = false;  // of `demand`, whose quantities the checker takes from the chain
  for (std::size_t n = 0; n < asked_.size(); ++n) {
    const Need& need = problem_.needs[asked_[n].need];
    Promise& promise = promises[need.order];
    promise.lines = lines[n];
    if (rule_ != Rule::batch || lines[n].empty()) promise.order.quantity = sum_of(lines[n]);
    if (rule_ == Rule::demand && asked_[n].is_required && promise.order.quantity < need.quantity) has_short_row = true;
  }
  std::erase_if(promises, [](const Promise& promise) { return is_safety_stock(promise.order.id); });
  CheckResult verdict = check_plan(*problem_.chain, plan, promises);
  const auto is_of_delivery = [](const Violation& violation) { return violation.rule == "delivery"; };
  if (has_short_row) std::erase_if(verdict.violations, is_of_delivery);
  return verdict;
}

}  // namespace troth::prove
