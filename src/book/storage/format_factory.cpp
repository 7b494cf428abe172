#include "book/storage/format_factory.hpp"

namespace troth::book {
namespace {

constexpr std::array<std::string_view, 3> kCountings{"elapsed", "days", "hours"};

void terms_fields(auto& io, auto& terms) {
  io("recipe", terms.recipe)("yield", terms.yield, Quantity::units(1))("min_lot", terms.min_lot);
  io("lot_multiple", terms.lot_multiple)("valid_from", terms.valid_from, 1);
  io("valid_to", terms.valid_to, std::numeric_limits<Period>::max())("calendar", terms.calendar, kNone);
}

void routing_fields(auto& io, auto& row) {
  io("resource", row.resource)("seconds", row.seconds)("setup_seconds", row.setup_seconds);
}

void resource_fields(auto& io, auto& resource, const ChainData& data) {
  io("site", Named{resource.site, data.site_names})("name", resource.name);
  io("count", resource.count, Quantity::units(1))("calendar", resource.calendar, kNone);
}

void overload_fields(auto& io, auto& overload) { io("shift", overload.shift)("minutes", overload.minutes); }

void odd_lot_fields(auto& io, auto& move, const ChainData& data) {
  io("activity", Worded{move.activity, kActivities})("site", Named{move.site, data.site_names});
  io("to", Named{move.to, data.site_names})("item", Named{move.item, data.item_names});
  io("operation", move.operation)("start", move.start)("quantity", move.quantity);
}

/// Each shift's opening and closing, in turn.
std::vector<Minute> times_of(const std::vector<DailyShift>& shifts) {
  std::vector<Minute> times;
  for (const DailyShift& shift : shifts) times.insert(times.end(), {shift.opens, shift.closes});
  return times;
}

void read_day(Reader& reader, bool is_date, WorkCalendar& calendar) {
  Day day = 0;
  std::vector<Minute> times;
  reader("day", day)("times", times);
  if (times.size() % 2 != 0 || (!is_date && (day < 0 || day >= std::ssize(calendar.weekdays)))) reader.fail();
  std::vector<DailyShift>& shifts = is_date ? calendar.dates[day] : calendar.weekdays[day];
  for (std::size_t n = 0; n < times.size(); n += 2) shifts.push_back({times[n], times[n + 1]});
}

}  // namespace

void require_calendar(const Reader& reader, CalendarId id, const ChainData& data) {
  if (id < kNone || id >= std::ssize(data.calendars)) reader.fail();
}

void write_terms(Writer& writer, const TermsPtr& terms) {
  if (!terms) return;
  terms_fields(writer, *terms);
  if (terms->counting != Counting::elapsed) writer("counting", Worded{terms->counting, kCountings});
  for (const Routing& row : terms->routing) routing_fields(writer.line("routing"), row);
}

TermsPtr read_terms(Reader& reader, const ChainData& data) {
  Terms terms;
  terms_fields(reader, terms);
  reader("counting", Worded{terms.counting, kCountings});
  require_calendar(reader, terms.calendar, data);
  return share(std::move(terms));
}

void write_calendars(Writer& writer, const ChainData& data) {
  for (const WorkCalendar& calendar : data.calendars) {
    writer.line("calendar")("name", calendar.name);
    for (std::size_t day = 0; day < calendar.weekdays.size(); ++day) {
      if (!calendar.weekdays[day].empty())
        writer.line("weekday")("day", day)("times", times_of(calendar.weekdays[day]));
    }
    for (const auto& [day, shifts] : calendar.dates) writer.line("date")("day", day)("times", times_of(shifts));
  }
}

void write_resources(Writer& writer, const ChainData& data) {
  for (const Resource& resource : data.resources) {
    resource_fields(writer.line("resource"), resource, data);
    for (const Resource::Overload& overload : resource.overloads) overload_fields(writer.line("overload"), overload);
  }
}

void write_odd_lots(Writer& writer, const ChainData& data) {
  for (const Move& move : data.odd_lots) odd_lot_fields(writer.line("odd_lot"), move, data);
}

bool read_factory_line(Reader& reader, std::string_view tag, ChainData& data) {
  if (tag == "calendar") {
    reader("name", data.calendars.emplace_back().name);
  } else if ((tag == "weekday" || tag == "date") && !data.calendars.empty()) {
    read_day(reader, tag == "date", data.calendars.back());
  } else if (tag == "resource") {
    resource_fields(reader, data.resources.emplace_back(), data);
    require_calendar(reader, data.resources.back().calendar, data);
  } else if (tag == "overload" && !data.resources.empty()) {
    overload_fields(reader, data.resources.back().overloads.emplace_back());
  } else if (tag == "routing" && !data.production.empty()) {
    Terms terms = data.production.back().terms();
    Routing& row = terms.routing.emplace_back();
    routing_fields(reader, row);
    if (row.resource < 0 || row.resource >= std::ssize(data.resources)) reader.fail();
    data.production.back().shared_terms = share(std::move(terms));
  } else if (tag == "odd_lot") {
    odd_lot_fields(reader, data.odd_lots.emplace_back(), data);
  } else {
    return false;
  }
  return true;
}

}  // namespace troth::book
