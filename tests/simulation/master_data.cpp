#include "simulation/master_data.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace troth::testing {
namespace {

Way recipe(const std::string& site, const std::string& item, Way way) {
  way.site = way.to = site;
  way.item = item;
  way.cost += 3;
  return way;
}

Way lane(const std::string& from, const std::string& to, Way way) {
  way.site = from;
  way.to = to;
  return way;
}

std::string blank_if(int value, int usual) { return value == usual ? "" : std::to_string(value); }

}  // namespace

std::string Task::text() const {
  return fmt::format("{}: {} {} {}, {} to {}, at {}", id, quantity, way, item, site, to, start);
}

bool is_customer(const std::string& site) { return site == "Town" || site == "Coast"; }

MasterData MasterData::workshop() {
  return {
      .ways = {recipe("Annex", "Rack", {.hours = 7}), recipe("Forge", "Rod", {.hours = 30}),
               recipe("Forge", "Tyre", {.hours = 50}), recipe("Works", "Cart", {.hours = 9}),
               recipe("Works", "Frame", {.hours = 5}), recipe("Works", "Rack", {.hours = 27}),
               lane("Annex", "Coast", {.hours = 11}), lane("Annex", "Hub", {.hours = 19}),
               lane("Forge", "Annex", {.hours = 24}), lane("Forge", "Works", {.hours = 14}),
               lane("Hub", "Coast", {.hours = 31}), lane("Hub", "Town", {.hours = 3}),
               lane("Works", "Hub", {.hours = 6})},
      .bills = {{{"Cart", ""}, {{"Frame"}, {"Tyre", 2}}}, {{"Frame", ""}, {{"Rod", 2}}}, {{"Rack", ""}, {{"Rod", 3}}}}};
}

MasterData MasterData::factory() {
  constexpr int kHour = 60;
  MasterData data{
      .ways = {recipe("Forge", "Rod", {.days = 1, .min_lot = 40, .multiple = 20}),
               recipe("Forge", "Tyre", {.hours = 12, .multiple = 10}),
               recipe("Works", "Frame", {.name = "welded", .hours = 5, .yield = 90, .routing = {{"Saw", 22, 30}}}),
               recipe("Works", "Frame", {.name = "bolted", .hours = 3, .cost = 3, .routing = {{"Bench", 20}}}),
               recipe("Works", "Frame", {.name = "buy", .days = 3, .cost = 30, .min_lot = 10}),
               recipe("Works", "Cart", {.hours = 9, .routing = {{"Bench", 55, 20}}}),
               recipe("Works", "Rack", {.hours = 20, .min_lot = 4, .routing = {{"Saw", 70, 45}, {"Bench", 5}}}),
               recipe("Annex", "Rack", {.hours = 7, .cost = 6}), lane("Forge", "Works", {.hours = 14}),
               lane("Forge", "Annex", {.days = 1}),
               lane("Works", "Hub", {.name = "truck", .hours = 6, .calendar = "truck"}),
               lane("Works", "Hub", {.name = "van", .hours = 3, .cost = 4, .multiple = 2}),
               lane("Annex", "Hub", {.hours = 19}), lane("Hub", "Town", {.hours = 3}),
               lane("Hub", "Coast", {.name = "road", .days = 1, .calendar = "haulier"}),
               lane("Hub", "Coast", {.name = "air", .hours = 8, .cost = 9}), lane("Annex", "Coast", {.hours = 11})},
      .bills = {{{"Frame", ""}, {{"Rod", 2}}},
                {{"Frame", "bolted"}, {{"Rod", 3}}},
                {{"Cart", ""}, {{"Frame"}, {"Tyre", 2}}},
                {{"Rack", ""}, {{"Rod", 5, 2}}}},
      .calendars = {{"Forge", Timetable::weekly(5, {{8 * kHour, 17 * kHour}})},
                    {"Works", Timetable::weekly(5, {{6 * kHour, 14 * kHour}, {14 * kHour, 22 * kHour}})},
                    {"Annex", Timetable::weekly(5, {{22 * kHour, 30 * kHour}})},
                    {"Hub", Timetable::weekly(6, {{7 * kHour, 18 * kHour}})},
                    {"Town", Timetable::weekly(6, {{9 * kHour, 19 * kHour}})},
                    {"truck", Timetable::weekly(5, {{16 * kHour, 16 * kHour}})},
                    {"haulier", Timetable::weekly(5, {{10 * kHour, 10 * kHour}})},
                    {"Saw", Timetable::always()}},
      .machines = {{"Saw", 1}, {"Bench", 1.5}},
      .safety_stock = {{{"Hub", "Cart"}, 4}, {{"Works", "Rod"}, 20}}};
  data.calendars["Town"].weekdays[0].clear();
  return data;
}

const Timetable& MasterData::hours(const std::string& name) const {
  static const Timetable always = Timetable::always();
  return calendars.contains(name) ? calendars.at(name) : always;
}

const Way& MasterData::way_of(const Task& task) const {
  for (const Way& way : ways) {
    if (way.site == task.site && way.to == task.to && way.name == task.way &&
        (way.item.empty() || way.item == task.item))
      return way;
  }
  throw std::logic_error("there is no way to do " + task.text());
}

std::optional<int> MasterData::next_start(const Task& task) const {
  const Way& way = way_of(task);
  const Timetable& site = hours(task.site);
  int start = task.start;
  if (way.routing.empty()) {
    while (site.next_open(start) != start || hours(way.calendar).next_open(start) != start)
      start = hours(way.calendar).next_open(site.next_open(start));
  } else {
    start = shifts_worked(task).front().opens;
  }
  return way.last_day == 0 || day_of(start) <= way.last_day ? std::optional(start) : std::nullopt;
}

int MasterData::lead_ends(const Way& way, int start) const {
  const bool makes = way.site == way.to;
  if (way.days > 0) return hours(makes ? way.site : way.calendar).after_days(start, way.days);
  return makes ? hours(way.site).after_hours(start, 60 * way.hours) : start + 60 * way.hours;
}

Spans MasterData::shifts_worked(const Task& task) const {
  Spans worked;
  for (int day = day_of(task.start);; ++day) {
    for (const Span& shift : hours(task.site).shifts(day)) {
      if (!worked.empty() && shift.opens >= lead_ends(way_of(task), worked.front().opens)) return worked;
      if (shift.opens >= task.start) worked.push_back(shift);
    }
  }
}

int MasterData::finish(const Task& task) const {
  const Way& way = way_of(task);
  return way.routing.empty() ? hours(task.to).next_open(lead_ends(way, task.start)) : shifts_worked(task).back().closes;
}

std::map<std::string, std::int64_t> MasterData::inputs(const Task& task) const {
  if (task.site != task.to) return {{task.item, task.quantity * kOne}};
  auto bill = bills.find({task.item, task.way});
  if (bill == bills.end()) bill = bills.find({task.item, ""});
  std::map<std::string, std::int64_t> taken;
  for (const Part& part : bill == bills.end() || task.way == "buy" ? std::vector<Part>() : bill->second) {
    const int good = part.per * way_of(task).yield;
    taken[part.item] = (task.quantity * part.quantity * kOne * 100 + good - 1) / good;
  }
  return taken;
}

Workload MasterData::workload(const Task& task, bool with_setup) const {
  const Way& way = way_of(task);
  if (way.routing.empty()) return {};
  const Spans shifts = shifts_worked(task);
  const int length = hours(task.site).minutes_within({shifts.front().opens, shifts.back().closes});
  Workload load;
  for (const Way::Step& step : way.routing) {
    const double minutes =
        (with_setup ? step.setup : 0) + 100.0 * static_cast<double>(task.quantity) * step.minutes / way.yield;
    for (const auto& [opens, closes] : shifts)
      load[{step.machine, opens, closes}] = minutes * (closes - opens) / length;
  }
  return load;
}

std::map<std::string, std::string> MasterData::tables(int today) const {
  std::map<std::string, std::string> text{
      {"sites", "site,kind,calendar\n"},
      {"production", "site,item,setup_cost,yield,recipe,lead_time,unit_cost,min_lot,lot_multiple,valid_to\n"},
      {"bom", "item,recipe,component,quantity,per\n"},
      {"lanes", "from,to,calendar,mode,lead_time,unit_cost,min_lot,lot_multiple,valid_to\n"}};
  const auto own_calendar = [&](const std::string& name) { return calendars.contains(name) ? name : ""; };
  for (const auto& [site, kind] : std::vector<Shelf>{{"Forge", "supplier"},
                                                     {"Works", "plant"},
                                                     {"Annex", "plant"},
                                                     {"Hub", "dc"},
                                                     {"Town", "customer"},
                                                     {"Coast", "customer"}})
    text["sites"] += fmt::format("{},{},{}\n", site, kind, own_calendar(site));
  for (const auto& [key, parts] : bills) {
    for (const Part& part : parts)
      text["bom"] += fmt::format("{},{},{},{},{}\n", key.first, key.second, part.item, part.quantity, part.per);
  }
  if (!calendars.empty()) {
    text.insert({{"calendars", "calendar,day,hours\n"},
                 {"resources", "site,resource,count,calendar\n"},
                 {"routings", "site,item,recipe,resource,time,setup_time\n"}});
  }
  for (const auto& [name, table] : calendars) text["calendars"] += table.rows(name, today);
  for (const auto& [name, count] : machines)
    text["resources"] += fmt::format("Works,{},{},{}\n", name, count, own_calendar(name));
  for (const Way& way : ways) {
    const std::string terms = fmt::format("{},{}{},{},{},{},{}\n", way.name, way.days + way.hours,
                                          way.days > 0 ? "d" : "h", way.cost, blank_if(way.min_lot, 0),
                                          blank_if(way.multiple, 1), way.last_day == 0 ? "" : date_of(way.last_day));
    way.site == way.to ? text["production"] += fmt::format("{},{},8,{}%,{}", way.site, way.item, way.yield, terms)
                       : text["lanes"] += fmt::format("{},{},{},{}", way.site, way.to, way.calendar, terms);
    for (const Way::Step& step : way.routing)
      text["routings"] +=
          fmt::format("{},{},{},{},{}m,{}m\n", way.site, way.item, way.name, step.machine, step.minutes, step.setup);
  }
  return text;
}

}  // namespace troth::testing
