#include "book/updates/past.hpp"

#include "book/state/operations.hpp"
#include "book/updates/shifts.hpp"
#include "network/rules.hpp"

namespace troth::book {
namespace {

class PastKeeper {
 public:
  PastKeeper(const State& state, Extract& extract)
      : old_(state.chain()),
        chain_(*extract.chain),
        shift_(extract.supply->offset - state.supply().offset),
        now_(engine_minute(state.now(), *extract.supply)),
        ended_(now_ / chain_.calendar().minutes) {}

  void run(const std::vector<Move>& moves) {
    keep_limits();
    if (!network::has_timed_operations(old_) && !network::has_timed_operations(chain_)) return;
    for (SiteId site = 0; site < chain_.sites.size(); ++site) {
      const SiteId was = old_.site_names.find(chain_.site_names[site]);
      if (was != kNone) keep_hours(old_.sites[was].calendar, chain_.sites[site].calendar);
    }
    std::set<std::tuple<OperationId, ItemId, Period>> seen;
    for (const Move& move : moves) {
      const Minute start = move.start - old_.calendar().end_of(shift_);
      if (start > now_) break;
      if (start > 0 && seen.emplace(move.operation, move.item, chain_.calendar().period_of(start)).second)
        keep_terms(move, chain_.calendar().period_of(start));
    }
    if (chain_.calendars.size() > written_) lay_out_hours(chain_);
  }

 private:
  void keep_limits() {
    const auto key_of = [](const Chain& own, const Limit& limit) {
      return std::tuple(limit.activity, own.site_names[limit.site], limit.to == kNone ? "" : own.site_names[limit.to],
                        limit.item == kNone ? "" : own.item_names[limit.item]);
    };
    std::map<decltype(key_of(chain_, {})), const Limit*> had;
    for (const Limit& limit : old_.limits) had[key_of(old_, limit)] = &limit;
    for (Limit& limit : chain_.limits) {
      const auto found = had.find(key_of(chain_, limit));
      for (Period period = 1; period <= std::min(ended_, old_.periods() - shift_); ++period) {
        limit.by_period[period] = std::max(limit.by_period[period],
                                           found == had.end() ? kUnlimited : found->second->by_period[period + shift_]);
      }
    }
  }

  /// The old shifts that have begun by this minute of the day, and what the new ones have beyond them.
  static DayShifts joined(const DayShifts& before, const DayShifts& after, Minute minute) {
    DayShifts shifts;
    std::copy_if(before.begin(), before.end(), std::back_inserter(shifts),
                 [&](const DailyShift& own) { return minute > 0 && own.opens <= minute; });
    if (minute >= kMinutesPerDay) return shifts;
    for (const DailyShift& own : after) {
      const Minute opens =
          std::max({own.opens, minute > 0 ? minute + 1 : 0, shifts.empty() ? 0 : shifts.back().closes});
      if (opens < own.closes || opens == own.opens) shifts.push_back({opens, own.closes});
    }
    return shifts;
  }

  /// Where the two differ up to the clock, `id` becomes that of a calendar which changes from one to the other then.
  void keep_hours(CalendarId was, CalendarId& id) {
    if (was == kNone && id == kNone) return;
    const auto [entry, is_new] = joined_.try_emplace({was, id}, id);
    if (is_new) {
      const WorkCalendar before = calendar_of(old_, was);
      WorkCalendar after = calendar_of(chain_, id);
      bool differs = false;
      for (Day day = -1; day * kMinutesPerDay < now_; ++day) {
        const Day date = *chain_.calendar().start + day;
        if (shifts_on(before, date) == shifts_on(after, date)) continue;
        DayShifts shifts = joined(shifts_on(before, date), shifts_on(after, date), now_ - day * kMinutesPerDay);
        differs = differs || shifts != shifts_on(after, date);
        after.dates[date] = std::move(shifts);
      }
      if (differs) {
        entry->second = static_cast<CalendarId>(chain_.calendars.size());
        chain_.calendars.push_back(std::move(after));
      }
    }
    id = entry->second;
  }

  TermsPtr& stored_terms(const Operation& operation) {
    if (operation.lane == kNone) return chain_.production[operation.id].shared_terms;
    Lane& lane = chain_.lanes[operation.lane];
    const auto own = lane.by_item.find(operation.item);
    return (own != lane.by_item.end() ? own->second : *lane.any_item).shared_terms;
  }

  /// Validity is widened only by periods that have ended, in which nothing more can start.
  void keep_terms(const Move& move, Period period) {
    const std::optional<Operation> was = old_.operation_of(move);
    const std::optional<Operation> operation = chain_.operation_of(renumbered(move, old_, chain_));
    if (!was || !operation || (!was->shared_terms && !operation->shared_terms)) return;
    Terms terms = operation->terms();
    if (terms.calendar < static_cast<CalendarId>(written_)) keep_hours(was->terms().calendar, terms.calendar);
    if (period <= ended_) terms.valid_to = std::max(terms.valid_to, period);
    if (terms.valid_from <= ended_ + 1) terms.valid_from = std::min(terms.valid_from, period);
    if (terms != operation->terms()) stored_terms(*operation) = share(std::move(terms));
  }

  const Chain& old_;
  Chain& chain_;
  Period shift_;
  Minute now_;  // from the new start
  Period ended_;
  std::size_t written_ = chain_.calendars.size();  // those that the tables give
  std::map<std::pair<CalendarId, CalendarId>, CalendarId> joined_;
};

}  // namespace

void keep_past(const State& state, const std::vector<Move>& moves, Extract& extract) {
  // A count at the clock leaves no past in the plan.
  if (state.now() > extract.count.value_or(extract.supply->origin())) PastKeeper(state, extract).run(moves);
}

}  // namespace troth::book
