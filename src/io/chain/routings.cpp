#include "io/chain/routings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/chain/calendars.hpp"
#include "io/files/input_limits.hpp"
#include "io/text/durations.hpp"
#include "model/buying.hpp"

namespace troth::io {
namespace {

constexpr Quantity kMostAtOnce = Quantity::units(1'000'000);

/// In seconds.
Quantity parse_work_time(std::string_view cell) {
  const std::string_view text = without_per_unit(cell);
  if (plain_number(text).value_or(0) > 0) {
    throw BadValue(in_quotes(text) + " has no unit",
                   "Write it like 12s, 3.5m or 2h, or put the unit in the column's title, like \"time (min)\".");
  }
  if (std::count(text.begin(), text.end(), ':') == 1) {
    throw BadValue(in_quotes(text) + " may be hours and minutes, or minutes and seconds",
                   "Write it like 1h 30m, 1m 30s or 1:30:00.");
  }
  const Scaled seconds = spelt_duration(text, 1).seconds;
  if (seconds <= Scaled{kLargestFactor.millionths()} * Quantity::kScale) return rounded(seconds, Rounding::up);
  throw BadValue(in_quotes(text) + " is too long", "Check its unit.");
}

std::size_t shifts_at(const ChainData& data, SiteId site) {
  const Calendar& periods = data.settings.calendar;
  if (site >= std::ssize(data.sites) || data.sites[site].calendar == kNone) return periods.periods;
  const WorkCalendar& calendar = data.calendars[data.sites[site].calendar];
  std::size_t weekly = 0;
  for (const std::vector<DailyShift>& day : calendar.weekdays) weekly += day.size();
  return weekly * (periods.horizon() / (7 * kMinutesPerDay) + 1) + calendar.dates.size();
}

class RoutingReader {
 public:
  RoutingReader(ChainDraft& draft, std::vector<Recipe>& recipes, const RecipeIndex& index)
      : draft_(draft), data_(draft.data), recipes_(recipes), index_(index), usual_(recipes.size()) {}

  void read() {
    for (Rows rows = draft_.rows_of("resources"); rows.next();) read_resource(rows);
    for (Rows rows = draft_.rows_of("routings"); rows.next();) read_routing(rows);
    for (std::size_t n = 0; n < recipes_.size(); ++n) {
      if (recipes_[n].terms.routing.empty()) recipes_[n].terms.routing = std::move(usual_[n]);
    }
    report_strays();
    report_idle_resources();
  }

 private:
  struct SiteResources {
    Names names;
    std::vector<ResourceId> ids;
  };
  /// A row for a recipe that `production` lacks.
  struct Stray {
    Finding finding;
    std::uint64_t place = 0;
  };

  void read_resource(Rows& rows) {
    if (rows.index() == 0) require_exact_lead_times(rows, data_.settings, "resources");
    const Resource resource{draft_.site_or_only(rows), std::string(rows.text("resource")),
                            rows.quantity("count", Quantity::units(1), kMostAtOnce, Rounding::down),
                            draft_.calendar(rows)};
    if (resource.site == kNone || resource.name.empty()) return;
    SiteResources& here = resources_[resource.site];
    const std::uint64_t key = pair_key(resource.site, here.names.add(resource.name));
    if (!rows.is_first(seen_, key, "resource", "site and resource")) return;
    here.ids.push_back(static_cast<ResourceId>(data_.resources.size()));
    data_.resources.push_back(resource);
    idle_.emplace(here.ids.back(), rows.number());
    if (shifts_ <= kMostResourceShifts && (shifts_ += shifts_at(data_, resource.site)) > kMostResourceShifts) {
      rows.error("resource",
                 fmt::format("the resources have more than the {} shifts in all that Troth holds", kMostResourceShifts),
                 "Give like machines one row with a count, or use fewer periods.");
    }
  }

  ResourceId resource_of(Rows& rows, SiteId site) {
    const std::string_view name = rows.text("resource");
    if (site == kNone || name.empty()) return kNone;
    const SiteResources& here = resources_[site];
    if (const std::int32_t at = here.names.find(name); at != kNone) return here.ids[at];
    constexpr int kMostSuggested = 200;  // each reads all the site's names
    const std::string close = ++unknown_ <= kMostSuggested ? nearest_name(name, here.names.all()) : "";
    rows.error("resource", fmt::format("{} has no resource {}", in_quotes(data_.site_names[site]), in_quotes(name)),
               close.empty() ? "Add it to the table resources." : "Did you mean " + in_quotes(close) + "?");
    return kNone;
  }

  void read_routing(Rows& rows) {
    const SiteId site = draft_.site_or_only(rows);
    const ItemId item = draft_.item(rows, "item");
    const Routing step{resource_of(rows, site), rows.read("time", parse_work_time).value_or(Quantity()),
                       rows.read("setup_time", parse_work_time).value_or(Quantity())};
    idle_.erase(step.resource);
    if (!rows.is_sound()) return;
    const std::string_view name = names_buying(rows.text("recipe")) ? kBuy : rows.text("recipe");
    const auto found = index_.find(pair_key(site, item));
    bool is_taken = false;
    for (const std::size_t n : found == index_.end() ? std::span<const std::size_t>() : found->second) {
      const bool is_own = recipes_[n].terms.recipe == name;
      if (!is_own && !(name.empty() && recipes_[n].is_implied)) continue;
      if (rows.is_sound()) add_step(rows, step, is_own ? recipes_[n].terms.routing : usual_[n]);
      is_taken = true;
    }
    if (is_taken) return;
    const std::string made =
        fmt::format("{} at {}", in_quotes(data_.item_names[item]), in_quotes(data_.site_names[site]));
    const bool is_made = found != index_.end();
    strays_.push_back({rows.warning(is_made ? "recipe" : "item",
                                    !is_made       ? "no row of production makes " + made
                                    : name.empty() ? "every row of production names a recipe for " + made
                                                   : fmt::format("{} has no recipe {}", made, in_quotes(name)),
                                    "Give the routing the site, item and recipe of its row of production."),
                       pair_key(site, item)});
  }

  /// Two steps on one resource are added up.
  static void add_step(Rows& rows, const Routing& step, std::vector<Routing>& routing) {
    const auto same = std::find_if(routing.begin(), routing.end(),
                                   [&](const Routing& other) { return other.resource == step.resource; });
    if (same != routing.end()) {
      same->seconds = std::min(same->seconds + step.seconds, kLargestFactor);
      same->setup_seconds = std::min(same->setup_seconds + step.setup_seconds, kLargestFactor);
    } else if (routing.size() < kMostRecipeResources) {
      routing.push_back(step);
    } else {
      rows.error("resource", fmt::format("the recipe takes more than {} resources", kMostRecipeResources),
                 "Keep those that can be a bottleneck.");
    }
  }

  /// Beside a recipe without a routing, a stray row is most likely meant for it, and to ignore it would promise too
  /// much.
  void report_strays() {
    const auto lacks_routing = [&](std::size_t n) {
      return recipes_[n].terms.routing.empty() && !is_buying(recipes_[n].terms.recipe);
    };
    RowCount harmless;
    Finding first;
    for (Stray& stray : strays_) {
      const auto found = index_.find(stray.place);
      stray.finding.is_error =
          found != index_.end() && std::any_of(found->second.begin(), found->second.end(), lacks_routing);
      if (stray.finding.is_error) {
        draft_.findings.push_back(std::move(stray.finding));
        continue;
      }
      if (harmless.count() == 0) first = stray.finding;
      harmless.add(stray.finding.row);
    }
    if (harmless.count() == 0) return;
    first.message += ", so the row does nothing" + (harmless.count() > 1 ? " (" + harmless.text() + ")" : "");
    draft_.findings.push_back(std::move(first));
  }

  void report_idle_resources() {
    if (idle_.empty() || has_errors(draft_.findings)) return;
    RowCount rows;
    for (const auto& [resource, row] : idle_) rows.add(row);
    draft_.findings.push_back({false, draft_.table("resources").file(), rows.first(), "resource",
                               fmt::format("no routing takes {}, so it limits nothing{}",
                                           in_quotes(data_.resources[idle_.begin()->first].name),
                                           rows.count() > 1 ? " (" + rows.text() + ")" : ""),
                               "Say in the table routings what is made on it."});
  }

  ChainDraft& draft_;
  ChainData& data_;
  std::vector<Recipe>& recipes_;
  const RecipeIndex& index_;
  std::vector<std::vector<Routing>> usual_;  // by recipe: the rows that name none, where it is implied
  std::unordered_map<SiteId, SiteResources> resources_;
  RowNumbers seen_;
  std::map<ResourceId, std::size_t> idle_;  // the rows of those that no routing has named
  std::vector<Stray> strays_;
  std::size_t shifts_ = 0;
  int unknown_ = 0;
};

}  // namespace

void read_routings(ChainDraft& draft, std::vector<Recipe>& recipes, const RecipeIndex& index) {
  RoutingReader(draft, recipes, index).read();
}

}  // namespace troth::io
