#include "promise/draw.hpp"

namespace troth::testing {
namespace {

/// Its horizon begins on a Thursday, so that a weekend comes soon.
Draw factory_draw(std::uint64_t seed, const char* periods) {
  Draw draw(seed,
            {{{"settings", "setting,value\nstart,2027-03-04\n"},
              {"calendars", "calendar,day,hours\n"},
              {"sites", "site,kind,calendar\n"},
              {"stock", "site,item,on_hand,holding_cost,safety_stock\n"},
              {"receipts", "site,item,period,quantity\n"},
              {"resources", "site,resource,count,calendar\n"},
              {"routings", "site,item,recipe,resource,time,setup_time\n"},
              {"production",
               "site,item,recipe,lead_time,unit_cost,setup_cost,yield,min_lot,lot_multiple,valid_from,valid_to\n"},
              {"bom", "item,recipe,component,quantity,per\n"},
              {"lanes", "from,to,item,mode,calendar,lead_time,unit_cost,min_lot,lot_multiple\n"},
              {"limits", "activity,site,item,limit\n"}},
             "site,item,quantity,due,max_early,max_late,partial,use_safety_stock\n"});
  draw.row("settings", 1, {"periods", periods});
  return draw;
}

void add_calendars(Draw& draw) {
  draw.row("calendars", 1,
           {"works", "Mon-Fri",
            draw.pick(
                {"06:00-14:00 14:00-22:00", "08:00-16:00", "08:00-12:00 13:00-17:00", "14:00-22:00 22:00-06:00", ""})});
  draw.row("calendars", 0.3, {"works", "Sat", "06:00-11:00"});
  draw.row("calendars", 0.3, {"works", "2027-03-09", "closed"});
  draw.row("calendars", 1, {"office", draw.pick({"Mon-Fri", "Mon-Sat"}), draw.pick({"08:00-17:00", "07:00-23:00"})});
  draw.row(
      "calendars", 1,
      {"carrier", draw.pick({"Mon-Fri", "Mon-Sun", "Thu-Fri"}), draw.pick({"16:00", "10:00 15:00", "09:00-11:00"})});
}

}  // namespace

RandomCase tiny_factory(std::uint64_t seed) {
  Draw draw = factory_draw(seed, "3");
  draw.row("calendars", 1, {"works", "Thu", "08:00-16:00"});
  draw.row("calendars", 1, {"works", draw.pick({"Fri", "Sat", "Fri-Sat"}), "06:00-14:00"});
  draw.row("calendars", 1, {"carrier", "Thu-Sat", draw.pick({"14:00", "16:00"})});
  draw.row("sites", 1, {"P", "plant", "works"});
  draw.row("sites", 1, {"V", draw.pick({"dc", "customer"}), ""});
  draw.row("resources", 1, {"P", "Saw", draw.pick({"1", "1", "0.5"}), ""});
  draw.row("stock", 1, {"P", "R", draw.number(1, 6), "0", ""});
  draw.row("stock", 1, {"P", "A", draw.number(0, 2), "0", ""});
  draw.row("receipts", 0.6, {"P", "R", draw.pick({"1", "2027-03-05T06:00", "2027-03-05T07:00"}), draw.number(1, 4)});
  const auto recipe = [&](const char* item, const char* name) {
    draw.row("production", 1,
             {"P", item, name, draw.pick({"0", "0", "10h"}), "1", "0", draw.pick({"1", "1", "0.75"}),
              draw.pick({"", "", "2"}), draw.pick({"", "", "2"}), draw.pick({"", "", "2"}), ""});
    draw.row("routings", 1,
             {"P", item, name, "Saw", draw.pick({"100m", "150m", "200m"}), draw.pick({"0m", "1h", "2h"})});
  };
  recipe("A", "");
  draw.row("bom", 1, {"A", "", "R", "1", "1"});
  const std::int64_t shape = draw.below(3);
  if (shape == 0) {
    recipe("B", "");
    draw.row("bom", 0.5, {"B", "", "R", "1", "2"});
  } else if (shape == 1) {
    recipe("A", "spare");
  } else {
    draw.row("lanes", 1,
             {"P", "V", "A", "", "carrier", draw.pick({"2h", "12h", "1d"}), "0", draw.pick({"", "2"}),
              draw.pick({"", "", "2"})});
  }
  for (int order = 0; order < 3; ++order) {
    draw.row("orders", 1,
             {shape == 2 && order != 1 ? "V" : "P", shape == 0 && order == 1 ? "B" : "A", draw.number(1, 3),
              draw.number(1, 2), "0", draw.pick({"", "", "1"}), draw.pick({"yes", "yes", "no"}), "no"});
  }
  return draw.drawn;
}

RandomCase mixed_factory(std::uint64_t seed, bool has_batches, bool has_safety_stock) {
  Draw draw = factory_draw(seed, "8");
  const double batches = has_batches ? 1 : 0;
  const auto lot = [&](const char* size) { return draw.chance(0.3 * batches) ? size : ""; };
  draw.row("settings", 0.25, {"quantities", "fractional"});
  add_calendars(draw);
  draw.row("sites", 1, {"P", "plant", draw.pick({"works", "works", "works", ""})});
  draw.row("sites", 1, {"W", "dc", draw.pick({"office", ""})});
  draw.row("sites", 1, {"C", "customer", draw.pick({"office", ""})});
  draw.row("resources", batches, {"P", "Saw", draw.pick({"1", "2"}), draw.pick({"", "", "office"})});
  draw.row("resources", batches, {"P", "Crew", draw.pick({"0.5", "1.5"}), ""});
  const auto recipe = [&](const char* item, const char* name, bool may_route) {
    draw.row("production", 1,
             {"P", item, name, draw.pick({"0", "0", "5h", "10h", "1d", "1.5"}), draw.number(0, 4),
              draw.pick({"0", "0", "6"}), draw.pick({"1", "1", "0.8", "0.9"}), lot("8"), lot("3"),
              draw.pick({"", "", "", "3"}), draw.pick({"", "", "", "6"})});
    if (!may_route || !draw.chance(0.75 * batches)) return;
    draw.row("routings", 1, {"P", item, name, "Saw", draw.pick({"20m", "47.3m"}), draw.pick({"0m", "45m"})});
    draw.row("routings", 0.5, {"P", item, name, "Crew", "1500s", "0m"});
  };
  for (const char* item : {"A", "B", "S"}) {
    recipe(item, "", true);
    if (draw.chance(0.3)) recipe(item, "other", true);
    draw.row("bom", 1, {item, "", item[0] == 'S' ? "R" : "S", draw.pick({"1", "2"}), draw.pick({"1", "1", "3"})});
    draw.row("bom", item[0] == 'A' ? 0.5 : 0, {item, "", "R", "1", "1"});
  }
  if (draw.chance(0.7)) recipe("R", "buy", false);
  if (draw.chance(0.2)) recipe("S", "buy", false);
  const auto safety = [&] { return has_safety_stock ? draw.pick({"", "4", "9"}) : ""; };
  for (const char* item : {"A", "B", "S", "R"})
    draw.row("stock", 1, {"P", item, draw.number(0, item[0] == 'R' ? 40 : 10), draw.pick({"0", "0.1"}), safety()});
  draw.row("stock", 1, {"W", "A", draw.number(0, 8), "0.3", safety()});
  draw.row("receipts", 0.7, {"P", "R", draw.pick({"2", "3", "2027-03-08T13:30"}), draw.number(5, 30)});
  draw.row("limits", 0.4, {"make", "P", draw.pick({"", "A"}), draw.number(8, 30)});
  draw.row("limits", 0.3, {"ship", draw.pick({"P", "W"}), "", draw.number(6, 20)});
  draw.row("limits", 0.2, {"store", "W", "", "14"});
  const auto lane = [&](double chance, const char* from, const char* to, const char* mode) {
    draw.row("lanes", chance,
             {from, to, "", mode, draw.pick({"", "carrier"}), draw.pick({"0", "5h", "1d", "30h"}), draw.number(0, 3),
              lot("5"), lot("2")});
  };
  lane(1, "P", "W", "");
  lane(0.3, "W", "P", "");
  lane(1, "W", "C", "road");
  lane(0.4, "W", "C", "air");
  for (int order = 0; order < 8; ++order) {
    draw.row("orders", 1,
             {draw.pick({"C", "C", "W", "P"}), draw.pick({"A", "A", "B"}), draw.number(1, 14), draw.number(1, 7),
              draw.pick({"0", "0", "2"}), draw.pick({"", "", "2"}), draw.pick({"yes", "yes", "yes", "no"}),
              draw.pick({"no", "no", "yes"})});
  }
  return draw.drawn;
}

}  // namespace troth::testing
