// A job that has become a receipt is no longer a move, but it still takes its resources until it finishes.
#include <cmath>

#include "book/updates/shifts.hpp"
#include "book/updates/under_way.hpp"
#include "promise/adopt.hpp"

namespace troth::book {
namespace {

/// Closes the calendar from one minute of the horizon to another.
void close_between(WorkCalendar& calendar, Day start, Minute from, Minute to) {
  for (Day day = days_in(from) - 1; day <= days_in(to); ++day) {
    const Minute midnight = day * kMinutesPerDay;
    DayShifts left;
    for (const DailyShift& own : shifts_on(calendar, start + day)) {
      for (const DailyShift& part : {DailyShift{own.opens, std::min(own.closes, from - midnight)},
                                     DailyShift{std::max(own.opens, to - midnight), own.closes}}) {
        if (part.opens < part.closes) left.push_back(part);
      }
    }
    calendar.dates[start + day] = std::move(left);
  }
}

std::vector<WorkInProcess> work_left(const Supply& old, std::vector<Move> received) {
  const Chain& chain = *old.chain;
  std::vector<WorkInProcess> all = old.work_in_process;
  if (chain.resources.empty()) return all;
  promise::net_moves(received);  // the parts of one lot share its set-up
  for (const Move& move : received) {
    const std::optional<Operation> operation = chain.operation_of(move);
    if (!operation) continue;
    for (const network::ShiftWork& work : network::work_of(chain, *operation, move.start)) {
      all.push_back({chain.site_names[move.site], chain.item_names[move.item], chain.resources[work.resource].name,
                     old.origin() + chain.hours_at(move.site).shifts()[work.shift].first,
                     work.each * move.quantity.value() + work.setup});
    }
  }
  return all;
}

}  // namespace

void keep_work_in_process(const State& state, Extract& extract, const DraftPlan& plan) {
  Supply& supply = *extract.supply;
  Chain& chain = *extract.chain;
  std::vector<WorkInProcess> all = work_left(state.supply(), plan.received);
  if (all.empty()) return;
  const Minute now = engine_minute(state.now(), supply);
  std::set<std::pair<SiteId, ItemId>> awaited;
  for (const Receipt& row : chain.receipts) {
    if (chain.arrival(row) > now && !row.quantity.is_zero()) awaited.emplace(row.site, row.item);
  }
  std::map<ResourceId, std::map<std::int32_t, double>> taken;  // by shift
  for (WorkInProcess& work : all) {
    const SiteId site = chain.site_names.find(work.site);
    const auto resource = std::find_if(chain.resources.begin(), chain.resources.end(), [&](const Resource& own) {
      return own.site == site && own.name == work.resource;
    });
    if (work.shift - supply.origin() <= now || resource == chain.resources.end() || resource->count.is_zero() ||
        !awaited.contains({site, chain.item_names.find(work.item)}))
      continue;
    // Where its shift is gone, the work is done in the next.
    const Hours& hours = chain.hours_at(site);
    const std::int32_t shift = hours.shifts_by(work.shift - supply.origin() - 1);
    if (shift == std::ssize(hours.shifts())) continue;
    taken[static_cast<ResourceId>(resource - chain.resources.begin())][shift] += work.minutes;
    work.shift = supply.origin() + hours.shifts()[shift].first;
    supply.work_in_process.push_back(std::move(work));
  }
  for (const auto& [id, by_shift] : taken) {
    Resource& resource = chain.resources[id];
    WorkCalendar calendar = calendar_of(chain, resource.calendar);
    for (const auto& [number, minutes] : by_shift) {
      const Shift& shift = chain.hours_at(resource.site).shifts()[number];
      // Rounded down, so that the jobs which were planned beside it still fit.
      const auto busy =
          static_cast<Minute>(std::min<double>(shift.length(), std::floor(minutes / resource.count.value())));
      const Minute until = chain.hours(resource.calendar).after(shift.opens, busy, Counting::hours);
      close_between(calendar, *chain.calendar().start, shift.opens, std::min(until, shift.closes));
    }
    resource.calendar = static_cast<CalendarId>(chain.calendars.size());
    chain.calendars.push_back(std::move(calendar));
  }
  if (!taken.empty()) lay_out_hours(chain);
}

}  // namespace troth::book
