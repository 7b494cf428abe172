// What changes in a factory's master data, and how its ERP tells the book.
#include <fmt/core.h>

#include "simulation/company.hpp"

namespace troth::testing {

void Company::change_factory() {
  const std::int64_t draw = random_.below(10);
  const bool lacks_goods = !mistakes_.empty();  // any update may then make a shipment good at a promise's cost
  if (draw < 2) return step("holiday", true, [&] { declare_holiday(); });
  if (draw == 2)
    return step("Saturday shift", true, [&] { set_hours("Works", today() + 7 - (today() + 1) % 7, {{360, 840}}); });
  if (draw == 3)
    return step("machine down", true, [&] { set_hours("Saw", today() + static_cast<int>(random_.below(3)), {}); });
  if (draw == 4) return step("new weekly hours", true, [&] { change_weekly_hours(); });
  if (draw == 5) return step("new recipe", lacks_goods, [&] { add_recipe(); });
  if (draw == 6) return step("new minimum lot", true, [&] { change_lot(); });
  if (draw == 7) return step("recipe or mode ends", true, [&] { end_way(); });
  if (draw == 8) return step("new safety stock", lacks_goods, [&] { change_safety_stock(); });
  step("the same master data", lacks_goods, [&] { send(data_.tables(today()), {.merge = random_.chance(0.5)}); });
}

/// A released order takes the next start that there is.
void Company::send_master_data(const std::vector<std::string>& names) {
  floor_.follow_calendars(now_);
  for (auto& [reference, task] : released_) task.start = data_.next_start(task).value_or(task.start);
  CsvTables tables;
  for (const std::string& name : names) tables[name] = data_.tables(today()).at(name);
  send(tables, {.merge = random_.chance(0.5)});
}

void Company::set_hours(const std::string& calendar, int day, const Spans& hours) {
  say(fmt::format("  {} on day {}", calendar, day));
  data_.calendars.at(calendar).days[day] = hours;
  send_master_data({"calendars"});
}

void Company::declare_holiday() {
  const std::array kCalendars{"Works", "Works", "Hub", "Town", "Forge", "haulier"};
  const char* calendar = kCalendars[random_.below(kCalendars.size())];
  set_hours(calendar, today() + static_cast<int>(random_.between(1, 4)), {});
}

/// From tomorrow on. The ERP's table has no rows for the days that are over, so it seems to change those too.
void Company::change_weekly_hours() {
  const char* name = std::array{"Works", "Hub", "truck"}[random_.below(3)];
  Timetable& table = data_.calendars.at(name);
  for (int day = 0; day <= today(); ++day) table.days.try_emplace(day, table.written(day));
  const int by = table.weekdays[0][0].opens % 60 == 0 ? 30 : -30;
  for (Spans& day : table.weekdays) {
    for (Span& span : day) span = {span.opens + by, span.closes + by};
  }
  say(fmt::format("  {} opens at minute {}", name, table.weekdays[0][0].opens));
  send_master_data({"calendars"});
}

/// It is listed first, so that every operation gets another number.
void Company::add_recipe() {
  if (data_.ways.front().name == "glued") return;
  data_.ways.insert(data_.ways.begin(), {"Works", "Works", "Cart", "glued", 4, 0, 9, 80});
  data_.bills[{"Cart", "glued"}] = {{"Frame"}, {"Tyre", 3}};
  send_master_data({"production", "bom"});
}

void Company::change_lot() {
  Way& way = data_.ways[random_.below(std::ssize(data_.ways))];
  way.min_lot = way.multiple * static_cast<int>(random_.below(way.multiple > 2 ? 4 : 8));
  say(fmt::format("  {} {} at {}: {}", way.name, way.item, way.site, way.min_lot));
  send_master_data({"production", "lanes"});
}

void Company::end_way() {
  Way& way = data_.ways[random_.below(std::ssize(data_.ways))];
  if (way.name.empty() || way.name == "buy" || way.name == "truck" || way.last_day != 0) return;
  way.last_day = today() + static_cast<int>(random_.below(4));
  say(fmt::format("  {} until day {}", way.name, way.last_day));
  send_master_data({"production", "lanes"});
}

void Company::change_safety_stock() {
  const Shelf shelf = std::array<Shelf, 3>{{{"Hub", "Cart"}, {"Hub", "Rack"}, {"Works", "Frame"}}}[random_.below(3)];
  data_.safety_stock[shelf] = static_cast<int>(random_.below(12));
  say(fmt::format("  {} at {}: {}", shelf.second, shelf.first, data_.safety_stock[shelf]));
  send({{"stock", stock_table(counted_, false)}}, {});
}

}  // namespace troth::testing
