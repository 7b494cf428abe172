#include "io/chain/limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "io/chain/chain_draft.hpp"
#include "io/files/input_limits.hpp"

namespace troth::io {
namespace {

__extension__ using Wide = __int128;

constexpr Quantity kLargestLimit = Quantity::units(1'000'000'000'000);

/// Which periods a row speaks of. A narrower scope wins.
struct PeriodScope {
  enum Scope { always, weekday, day, period } scope = always;
  Period first = 0;  // the weekday, for that scope
  Period last = 0;
};

struct LimitRow {
  LimitId limit = 0;
  PeriodScope when;
  Quantity most;
};

PeriodScope parse_when(std::string_view text, const Calendar& calendar) {
  if (const std::optional<int> weekday = parse_weekday(text)) {
    if (!calendar.start) throw BadValue("a weekday needs the setting start", "Set start to the date of period 1.");
    if (calendar.minutes > kMinutesPerDay) throw BadValue("a weekday is shorter than a period", "Give a week's date.");
    return {PeriodScope::weekday, *weekday, *weekday};
  }
  const PeriodRange range = parse_periods(text, calendar);
  return {range.first == range.last ? PeriodScope::period : PeriodScope::day, range.first, range.last};
}

void apply(const LimitRow& row, const Calendar& calendar, Limit& limit) {
  const bool is_range = row.when.scope >= PeriodScope::day;
  const Period last = is_range ? std::min(row.when.last, calendar.periods) : calendar.periods;
  for (Period period = is_range ? std::max(row.when.first, 1) : 1; period <= last; ++period) {
    if (row.when.scope != PeriodScope::weekday || weekday_of(calendar.last_day_of(period)) == row.when.first) {
      limit.by_period[period] = row.most;
    }
  }
}

/// Knows which limits count some operation.
class LimitScopes {
 public:
  explicit LimitScopes(const ChainData& data) : data_(data) {
    const auto add = [&](Activity activity, SiteId site, SiteId to, ItemId item) {
      for (const SiteId end : {kNone, to}) counted_.insert({{activity, site, end, kNone}, {activity, site, end, item}});
    };
    for (const Operation& make : data.production) add(Activity::make, make.site, kNone, make.item);
    for (const Lane& lane : data.lanes) {
      if (lane.any_item) add(Activity::ship, lane.from, lane.to, kEveryItem);
      for (const auto& [item, terms] : lane.by_item) add(Activity::ship, lane.from, lane.to, item);
    }
  }

  void warn_if_idle(Rows& rows, const Limit& limit) const {
    const auto counts = [&](ItemId item) { return counted_.contains({limit.activity, limit.site, limit.to, item}); };
    const bool ships = limit.activity == Activity::ship;
    if (limit.activity == Activity::store) {
      if (!data_.sites[limit.site].customer || rows.text("limit") == "0") return;
      rows.tally("site", "a customer holds no stock, so its store limit does nothing",
                 "Remove the row, or change the site's kind.");
    } else if (counts(kNone)) {
      if (counts(limit.item) || counts(kEveryItem)) return;
      rows.tally("item",
                 ships ? "no such lane carries this item, so the limit does nothing"
                       : "this item is not made at this site, so its make limit does nothing",
                 ships ? "Check the item and the sites in the table lanes."
                       : "Check the item and the site in the table production.");
    } else if (limit.to != kNone) {
      rows.warn("to", "no lane joins these two sites, so the limit does nothing", "Check both names, or add the lane.");
    } else if (ships) {
      rows.tally("site", "no lane starts at this site, so its ship limit does nothing: orders placed there ignore it",
                 "To limit deliveries, add a lane to a customer site, and place the orders there.");
    } else {
      rows.tally("site", "nothing is made at this site, so its make limit does nothing", "Check the table production.");
    }
  }

 private:
  static constexpr ItemId kEveryItem = -2;

  const ChainData& data_;
  std::set<std::tuple<Activity, SiteId, SiteId, ItemId>> counted_;
};

void raise_to_opening_stock(ChainData& data, const Table& table, const std::vector<std::size_t>& first_rows,
                            std::vector<Finding>& findings) {
  std::unordered_map<std::uint64_t, Wide> opening;  // by site and item, or kNone for all items by size
  for (const Stock& row : data.stock) {
    opening[pair_key(row.site, row.item)] += Wide{row.on_hand.millionths()} * Quantity::kScale;
    opening[pair_key(row.site, kNone)] += Wide{row.on_hand.millionths()} * data.items[row.item].size.millionths();
  }
  for (LimitId id = 0; id < data.limits.size(); ++id) {
    Limit& limit = data.limits[id];
    if (limit.activity != Activity::store) continue;
    const Wide load = (opening[pair_key(limit.site, limit.item)] + Quantity::kScale - 1) / Quantity::kScale;
    const Quantity held =
        Quantity::from_millionths(static_cast<std::int64_t>(std::min<Wide>(load, kUnlimited.millionths())));
    const Quantity least = *std::min_element(limit.by_period.begin(), limit.by_period.end());
    if (least >= held) continue;
    for (Quantity& most : limit.by_period) most = std::max(most, held);
    findings.push_back(
        {false, table.file(), first_rows[id], "limit",
         fmt::format("{} starts with {} in stock, above its store limit of {}, so the limit is raised to that",
                     data.site_names[limit.site], held.text(), least.text()),
         "Check the limit and the stock."});
  }
}

}  // namespace

void read_limits(const Table& table, ChainData& data, std::vector<Finding>& findings) {
  if (table.header().empty()) return;
  const Calendar& calendar = data.settings.calendar;
  const LimitScopes scopes(data);
  std::map<std::tuple<Activity, SiteId, SiteId, ItemId>, LimitId> ids;
  std::map<std::tuple<LimitId, PeriodScope::Scope, Period>, std::size_t> seen;
  std::vector<std::size_t> first_rows;
  std::vector<LimitRow> read;
  for (Rows rows(table, schema_of("limits"), findings); rows.next();) {
    const auto activity = rows.read("activity", [](std::string_view text) {
      return Activity(parse_choice(
          text, {"make|production|produce|생산", "ship|shipping|transport|운송|수송", "store|storage|보관|저장"}));
    });
    const bool has_site = !rows.text("site").empty();
    if (!has_site && data.site_names.size() != 1) report_no_site(rows);
    const SiteId site = has_site ? rows.known("site", data.site_names, "site") : 0;
    const SiteId to = rows.known("to", data.site_names, "site");
    const ItemId item = rows.known("item", data.item_names, "item");
    const PeriodScope when =
        rows.read("period", [&](std::string_view text) { return parse_when(text, calendar); }).value_or(PeriodScope());
    const Quantity most = rows.quantity("limit", {}, kLargestLimit, Rounding::down);
    if (activity && activity != Activity::ship && to != kNone) {
      rows.error("to", "only a ship limit has a destination", "Leave the cell blank.");
    }
    if (!rows.is_sound()) continue;
    scopes.warn_if_idle(rows, {*activity, site, to, item});
    if (when.scope >= PeriodScope::day && (when.last < 1 || when.first > calendar.periods)) {
      rows.tally("period", "it is outside the horizon, so the row does nothing", "Correct it, or remove the row.");
      continue;
    }
    const auto [at, is_new] = ids.try_emplace({*activity, site, to, item}, data.limits.size());
    if (is_new) {
      data.limits.push_back({*activity, site, to, item, {}});
      first_rows.push_back(rows.number());
    }
    if (rows.is_first(seen, std::tuple(at->second, when.scope, when.first), "period", "limit and period")) {
      read.push_back({at->second, when, most});
    }
  }
  if (data.limits.size() * calendar.periods > kMostLimitPeriods && !has_errors(findings)) {
    findings.push_back({.file = table.file(),
                        .message = fmt::format("{} limits over {} periods are more than the {} in all that Troth holds",
                                               data.limits.size(), calendar.periods, kMostLimitPeriods),
                        .mend = "Use fewer or longer periods, or limits that name no item."});
  }
  if (has_errors(findings)) return;
  for (Limit& limit : data.limits) limit.by_period.assign(calendar.periods + 1, kUnlimited);
  std::stable_sort(read.begin(), read.end(),
                   [](const LimitRow& a, const LimitRow& b) { return a.when.scope < b.when.scope; });
  for (const LimitRow& row : read) apply(row, calendar, data.limits[row.limit]);
  raise_to_opening_stock(data, table, first_rows, findings);
}

}  // namespace troth::io
