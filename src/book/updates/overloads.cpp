#include "book/updates/overloads.hpp"

#include <fmt/core.h>

#include "network/rules.hpp"

namespace troth::book {
namespace {

using network::Load;

/// What the limit has given by a minute of the period.
Load accrued(const Chain& chain, const Limit& limit, Period period, Minute minute) {
  const Load whole = Load{limit.by_period[period].millionths()} * Quantity::kScale;
  const Hours& hours = chain.hours_at(limit.site);
  const auto worked = [&](Minute by) {
    return hours.counted(Counting::hours, by) - hours.counted(Counting::hours, chain.calendar().end_of(period - 1));
  };
  const Minute length = worked(chain.calendar().end_of(period));
  return limit.activity != Activity::make || length == 0 ? whole : whole * worked(minute) / length;
}

const Shift& shift_of(const Chain& chain, std::pair<ResourceId, std::int32_t> key) {
  return chain.hours_at(chain.resources[key.first].site).shifts()[key.second];
}

}  // namespace

Overloads::Overloads(const Chain& chain, const std::vector<Move>& committed) {
  if (!chain.limits.empty()) add_limits(chain, committed);
  if (!chain.resources.empty()) add_shifts(chain, committed);
}

void Overloads::add_limits(const Chain& chain, const std::vector<Move>& committed) {
  const Calendar& calendar = chain.calendar();
  std::map<std::pair<LimitId, Period>, Load> loads;
  // Jobs that take resources count as their period ends, and so after the others.
  for (const bool is_job : {false, true}) {
    for (const Move& move : is_job&& chain.resources.empty() ? std::span<const Move>() : committed) {
      const std::optional<Operation> operation = chain.operation_of(move);
      const Period period = calendar.period_of(move.start);
      if (!operation || period > chain.periods() || operation->terms().routing.empty() == is_job) continue;
      for (const network::LimitUse& use : network::limits_on(chain, *operation)) {
        const Limit& limit = chain.limits[use.limit];
        if (limit.by_period[period] == kUnlimited) continue;
        const Load load = loads[{use.limit, period}] += Load{move.quantity.millionths()} * use.weight.millionths();
        const Load allowed = accrued(chain, limit, period, is_job ? calendar.end_of(period) : move.start);
        const bool is_over = load > allowed + (chain.settings.whole ? 0 : 100 * Quantity::kScale);
        if (!is_over) continue;
        limits_[{use.limit, period}] = Quantity::from_millionths(static_cast<std::int64_t>(
            std::min<Load>((load + Quantity::kScale - 1) / Quantity::kScale, kUnlimited.millionths() - 1)));
      }
    }
  }
}

void Overloads::add_shifts(const Chain& chain, const std::vector<Move>& committed) {
  constexpr double kRounding = 1e-4;  // minutes; the checker forgives as much
  for (const Move& move : committed) {
    const std::optional<Operation> operation = chain.operation_of(move);
    if (!operation) continue;
    for (const network::ShiftWork& work : network::work_of(chain, *operation, move.start))
      shifts_[{work.resource, work.shift}] += work.each * move.quantity.value() + work.setup;
  }
  std::erase_if(shifts_, [&](const auto& load) {
    return load.second <=
           network::minutes_given(chain, chain.resources[load.first.first], shift_of(chain, load.first)) + kRounding;
  });
}

bool Overloads::counts(const Chain& chain, const Move& move) const {
  const std::optional<Operation> operation = chain.operation_of(move);
  if (!operation) return false;
  const std::vector<network::LimitUse> uses = network::limits_on(chain, *operation);
  const std::vector<network::ShiftWork> work = network::work_of(chain, *operation, move.start);
  const Period period = chain.calendar().period_of(move.start);
  return std::any_of(uses.begin(), uses.end(),
                     [&](const auto& use) {
                       return limits_.contains({use.limit, period});
                     }) ||
         std::any_of(work.begin(), work.end(), [&](const auto& own) {
           return shifts_.contains({own.resource, own.shift});
         });
}

void Overloads::allow(Chain& chain) const {
  for (const auto& [key, load] : limits_) {
    Limit& limit = chain.limits[key.first];
    limit.by_period[key.second] = std::max(limit.by_period[key.second], load);
    limit.overloads.push_back({key.second, load});
  }
  for (const auto& [key, minutes] : shifts_)
    chain.resources[key.first].overloads.push_back({shift_of(chain, key).first, minutes});
}

std::vector<std::string> Overloads::after(const Chain& chain, Minute now) const {
  const Calendar& calendar = chain.calendar();
  std::vector<std::string> names;
  for (const auto& [key, load] : limits_) {
    if (calendar.end_of(key.second) > now)
      names.push_back(describe(chain, chain.limits[key.first]) + " on " + calendar.label(key.second));
  }
  for (const auto& [key, minutes] : shifts_) {
    const Resource& resource = chain.resources[key.first];
    if (shift_of(chain, key).closes <= now) continue;
    names.push_back(fmt::format("{} at {} in the shift from {}", resource.name, chain.site_names[resource.site],
                                calendar.start_moment(shift_of(chain, key).opens)));
  }
  return names;
}

std::vector<Move> odd_lots_among(const Chain& chain, const std::vector<Move>& moves) {
  const network::Amount forgiven = chain.settings.whole ? 0 : 100;
  std::vector<Move> odd;
  for (const Move& move : network::has_batches(chain) ? moves : std::span<const Move>()) {
    const std::optional<Operation> operation = chain.operation_of(move);
    if (!operation || !operation->terms().has_lot_rule()) continue;
    const network::Amount amount = move.quantity.millionths();
    if (amount - network::lot_rule_of(chain, *operation).down(amount + forgiven) > forgiven) odd.push_back(move);
  }
  return odd;
}

}  // namespace troth::book
