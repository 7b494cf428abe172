#include "report/plan_picture.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "io/plans/plan_json.hpp"
#include "report/plan_facts.hpp"
#include "report/recipes.hpp"
#include "web/assets.hpp"

namespace troth::report {
namespace {

constexpr std::size_t kMostRows = 40;
constexpr std::size_t kMostBars = 100;  // in a row

struct Bar {
  Minute start = 0;
  Minute finish = 0;
  double quantity = 0;
  ItemId item = kNone;  // where it has but one
};

struct Row {
  Activity activity = Activity::make;
  SiteId site = 0;
  SiteId to = 0;
  double quantity = 0;
  std::vector<Bar> bars;  // by start
};

/// Bars that start in the same stretch of `minutes` become one.
std::vector<Bar> merged(const std::vector<Bar>& bars, Minute minutes) {
  std::vector<Bar> fewer;
  for (const Bar& bar : bars) {
    if (fewer.empty() || (fewer.back().start - 1) / minutes != (bar.start - 1) / minutes) {
      fewer.push_back(bar);
      continue;
    }
    Bar& last = fewer.back();
    last = {last.start, std::max(last.finish, bar.finish), last.quantity + bar.quantity,
            last.item == bar.item ? bar.item : kNone};
  }
  return fewer;
}

void write_rows(io::JsonWriter& json, const Chain& chain, const PlanFacts& facts) {
  std::map<std::tuple<SiteId, Activity, SiteId>, Row> by_route;
  for (const auto& [move, finish, recipe_or_mode] : facts.moves) {
    Row& row =
        by_route.try_emplace({move.site, move.activity, move.to}, Row{move.activity, move.site, move.to}).first->second;
    row.quantity += move.quantity.value();
    row.bars.push_back({move.start, finish, move.quantity.value(), move.item});
  }
  std::vector<const Row*> rows;
  rows.reserve(by_route.size());
  for (const auto& [route, row] : by_route) rows.push_back(&row);
  std::stable_sort(rows.begin(), rows.end(), [](const Row* a, const Row* b) { return a->quantity > b->quantity; });
  rows.resize(std::min(rows.size(), kMostRows));
  std::sort(rows.begin(), rows.end(), [](const Row* a, const Row* b) {
    return std::tie(a->site, a->activity, a->to) < std::tie(b->site, b->activity, b->to);
  });
  json.key("row_count").integer(static_cast<std::int64_t>(by_route.size())).key("rows").begin_array();
  for (const Row* row : rows) {
    json.begin_object().key("activity").text(name_of(row->activity));
    json.key("site")
        .text(chain.site_names[row->site])
        .key("to")
        .text(chain.site_names[row->to])
        .key("bars")
        .begin_array();
    const Minute stretch = chain.calendar().end_of(std::max<Period>(1, chain.periods() / kMostBars));
    for (const Bar& bar : merged(row->bars, row->bars.size() > kMostBars ? stretch : 1)) {
      json.begin_object().key("start_minute").integer(bar.start).key("finish_minute").integer(bar.finish);
      json.key("quantity").number(bar.quantity).key("item");
      (bar.item == kNone ? json.null() : json.text(chain.item_names[bar.item])).end_object();
    }
    json.end_array().end_object();
  }
  json.end_array();
}

void write_containers(io::JsonWriter& json, const Chain& chain, const PlanFacts& facts) {
  std::map<LaneId, PlanFacts::Departure> totals;
  for (const PlanFacts::Departure& departure : facts.departures) {
    totals[departure.lane].containers += departure.containers;
    totals[departure.lane].size += departure.size;
  }
  json.key("containers").begin_array();
  for (const auto& [id, total] : totals) {
    const Lane& lane = chain.lanes[id];
    if (total.containers == 0) continue;
    json.begin_object().key("from").text(chain.site_names[lane.from]).key("to").text(chain.site_names[lane.to]);
    write_recipe_or_mode(json, Activity::ship, lane.mode);
    json.key("containers").integer(total.containers).key("size").number(total.size);
    json.key("room").number(static_cast<double>(total.containers) * lane.container_size.value()).end_object();
  }
  json.end_array();
}

/// Those that are open, and those that could have been.
void write_sites(io::JsonWriter& json, const Chain& chain, const PlanFacts& facts) {
  const std::set<SiteId> open(facts.open_sites.begin(), facts.open_sites.end());
  json.key("sites").begin_array();
  for (SiteId id = 0; id < chain.sites.size(); ++id) {
    const Site& site = chain.sites[id];
    if (site.customer && !open.contains(id)) continue;
    json.begin_object().key("site").text(chain.site_names[id]).key("kind").text(site.kind);
    json.key("fixed_cost").number(site.fixed_cost).key("open").boolean(open.contains(id)).end_object();
  }
  json.end_array();
}

void write_money(io::JsonWriter& json, std::string_view name, std::optional<Money> amount) {
  amount ? json.key(name).number(*amount) : json.key(name).null();
}

}  // namespace

void write_picture(io::JsonWriter& json, const Chain& chain, const Plan& plan) {
  const Calendar& calendar = chain.calendar();
  json.begin_object().key("periods").integer(calendar.periods).key("period_minutes").integer(calendar.minutes);
  calendar.start ? json.key("start").text(iso_date(*calendar.start)) : json.key("start").null();
  write_money(json.key("status").text(io::name_of(plan.status)), "bound", plan.bound);
  io::write_cost(json.key("cost"), plan.cost);
  const PlanFacts facts(chain, {.moves = plan.moves});
  write_rows(json, chain, facts);
  write_containers(json, chain, facts);
  write_sites(json, chain, facts);
  json.end_object();
}

void write_progress(io::JsonWriter& json, std::span<const PlanProgress> points) {
  json.begin_array();
  for (const PlanProgress& point : points) {
    json.begin_object().key("seconds").number(point.seconds).key("iteration").integer(point.iteration);
    write_money(json, "best", point.best);
    write_money(json, "mean", point.mean);
    write_money(json, "bound", point.bound);
    json.end_object();
  }
  json.end_array();
}

std::string plan_page(const Chain& chain, const Plan& plan, const PlanRun& run) {
  std::vector<PlanProgress> gains;
  for (const PlanProgress& point : run.progress) {
    if (gains.empty() || point.best != gains.back().best || point.bound != gains.back().bound) gains.push_back(point);
  }
  io::JsonWriter json;
  json.begin_object().key("title").text(run.title).key("method").text(run.method).key("seconds").number(run.seconds);
  write_progress(json.key("progress"), gains);
  json.key("reasons").begin_array();
  for (const std::string& reason : plan.reasons) json.text(reason);
  write_picture(json.end_array().key("picture"), chain, plan);
  std::string data;
  for (const char c : json.end_object().str())
    data += c == '<' ? "\\u003c" : std::string(1, c);  // no name can end the element
  constexpr std::string_view kSlot = R"(<script id="plan" type="application/json">)";
  std::string page(web::report_html());
  return page.insert(page.find(kSlot) + kSlot.size(), data);
}

}  // namespace troth::report
