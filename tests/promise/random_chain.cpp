#include "promise/random_chain.hpp"

#include "promise/draw.hpp"

namespace troth::testing {
namespace {

Draw chain_draw(std::uint64_t seed) {
  return {seed,
          {{{"settings", "setting,value\n"},
            {"sites", "site,kind,fixed_cost\n"},
            {"items", "item,size\n"},
            {"stock", "site,item,on_hand,holding_cost\n"},
            {"receipts", "site,item,period,quantity\n"},
            {"production", "site,item,lead_time,unit_cost,setup_cost,load\n"},
            {"bom", "item,component,quantity\n"},
            {"lanes", "from,to,lead_time,unit_cost,container_size,container_cost\n"},
            {"limits", "activity,site,to,item,period,limit\n"}},
           "site,item,quantity,due,max_early,max_late,partial,early_cost,late_cost,backlog_cost\n"}};
}

void add_mixed_sites(Draw& draw) {
  for (const char* site : {"P", "Q", "W", "V"}) {
    const bool is_plant = site[0] < 'V';
    draw.row("sites", 1, {site, is_plant ? "plant" : "dc", draw.pick({"0", "0", "25"})});
    draw.row("limits", 0.8, {is_plant ? "make" : "ship", site, "", "", "", draw.number(10, 50)});
    draw.row("limits", 0.3, {"ship", site, "", "", draw.number(1, 6), "0"});
    draw.row("limits", 0.3, {is_plant ? "make" : "ship", site, "", "A", "", draw.number(3, 15)});
    const bool is_small = draw.chance(0.5);
    draw.row("limits", is_small ? 1 : 0,
             {"store", site, "", draw.pick({"", "", "B"}), "", draw.pick({"0", "10", "40"})});
    for (const char* item : {"A", "B", "S", "R"}) {
      draw.row("stock", 0.8, {site, item, draw.pick({"0", "0", "4", "7.5", "20"}), draw.pick({"0", "0.1", "0.7"})});
      draw.row("receipts", is_small ? 0 : 0.2, {site, item, draw.number(1, 6), draw.number(1, 30)});
      draw.row("production", is_plant ? 0.75 : 0.05,
               {site, item, draw.pick({"0", "5h", "0.4", "1", "31h"}), draw.number(0, 5), draw.pick({"0", "0", "12"}),
                draw.pick({"1", "1", "0", "0.3", "2"})});
    }
  }
}

}  // namespace

std::uint64_t seeds_to_try(std::uint64_t usual) {
  const char* asked = std::getenv("TROTH_TEST_SEEDS");
  return asked != nullptr ? std::stoull(asked) : usual;
}

RandomCase tiny_case(std::uint64_t seed) {
  Draw draw = chain_draw(seed);
  draw.row("settings", 1, {"periods", "3"});
  draw.row("settings", 0.25, {"lead_times", draw.pick({"round_up", "nearest"})});
  draw.drawn.tables["sites"] += "P,plant\nQ,plant\nW,dc\nC,customer\n";
  draw.drawn.tables["items"] += "A\nB\n";
  const auto lead = [&] { return draw.pick({"0", "0.5", "0.5", "1"}); };
  for (const char* plant : {"P", "Q"}) {
    for (const char* item : {"A", "B"}) draw.row("production", 0.65, {plant, item, lead(), draw.number(1, 3)});
    draw.row("limits", 1, {"make", plant, "", "", "", draw.pick({"1", "1", "2"})});
    draw.row("limits", 0.3, {"store", plant, "", "", "", draw.number(0, 1)});
  }
  draw.row("bom", 0.2, {"A", "B", "1"});
  draw.row("stock", 0.6, {"W", draw.pick({"A", "B"}), draw.number(1, 2)});
  draw.row("receipts", 0.3, {"W", draw.pick({"A", "B"}), draw.number(1, 2), "1"});
  for (const auto& [from, to] : {std::pair{"P", "W"}, {"W", "C"}, {"Q", "C"}}) {
    draw.row("lanes", 1, {from, to, lead(), draw.number(1, 3)});
    draw.row("limits", 0.5, {"ship", from, to, "", "", draw.number(1, 2)});
  }
  for (int n = 0; n < 4; ++n) {
    draw.row("orders", 1,
             {draw.pick({"C", "C", "W"}), draw.pick({"A", "B"}), draw.pick({"1", "1", "2"}), draw.number(1, 3),
              draw.number(0, 1), draw.pick({"", "0", "1"}), draw.pick({"yes", "yes", "no"})});
  }
  return draw.drawn;
}

RandomCase mixed_case(std::uint64_t seed) {
  Draw draw = chain_draw(seed);
  const bool is_fractional = draw.chance(0.3);
  draw.row("settings", 1, {"periods", "8"});
  draw.row("settings", 0.3, {"lead_times", draw.pick({"round_up", "nearest"})});
  draw.row("settings", is_fractional ? 1 : 0, {"quantities", "fractional"});
  draw.row("settings", 0.3, {"holding_in_transit", "no"});
  draw.row("settings", 0.15, {draw.pick({"max_open_dc", "max_open_plant"}), "1"});
  add_mixed_sites(draw);
  draw.drawn.tables["sites"] += "C,customer\nD,customer\n";
  for (const char* item : {"A", "B", "S", "R"})
    draw.row("items", 1, {item, draw.pick({"1", "1", "0.5", "2", "0.333"})});
  for (const auto& [item, part] : {std::pair{"A", "S"}, {"A", "R"}, {"B", "R"}, {"S", "R"}}) {
    draw.row("bom", 0.4, {item, part, draw.pick({"1", "1", "2", "0.5", "1.37"})});
  }
  for (const char* lane : {"PW", "PV", "QW", "QV", "WC", "WD", "VC", "VD", "WV", "VW", "PQ", "WP", "QC", "CD"}) {
    const bool has_containers = draw.chance(0.2);
    const std::string from(1, lane[0]);
    const std::string to(1, lane[1]);
    const std::size_t before = draw.drawn.tables["lanes"].size();
    draw.row("lanes", 0.7,
             {from, to, draw.pick({"0", "3h", "0.3", "0.6", "1", "37h"}), draw.number(0, 4), has_containers ? "10" : "",
              has_containers ? "15" : ""});
    draw.row("limits", draw.drawn.tables["lanes"].size() > before ? 0.4 : 0,
             {"ship", from, to, "", "", draw.number(5, 25)});
  }
  for (int n = 0; n < 25; ++n) {
    draw.row("orders", 1,
             {draw.pick({"C", "C", "D", "D", "W", "P"}), draw.pick({"A", "A", "B", "B", "S", "R"}),
              draw.number(1, 20) + (is_fractional ? ".37" : ""), draw.number(1, 8), draw.number(0, 2),
              draw.pick({"", "0", "2"}), draw.pick({"yes", "yes", "no"}), draw.pick({"0", "0.2"}),
              draw.pick({"0", "1"}), draw.pick({"", "0.5"})});
  }
  return draw.drawn;
}

RandomCase bill_case(std::uint64_t seed, bool shares_a_limit) {
  Draw draw = chain_draw(seed);
  const bool has_decimals = draw.chance(0.3);
  draw.row("settings", 1, {"periods", "7"});
  draw.row("settings", 0.2, {"lead_times", "round_up"});
  draw.row("settings", 0.2, {"quantities", "fractional"});
  draw.drawn.tables["sites"] += "P,plant\nC,customer\n";
  draw.row("lanes", 1, {"P", "C", draw.pick({"0", "0.3", "1"}), "1"});
  draw.row("limits", shares_a_limit ? 1 : 0, {"make", "P", "", "", "", draw.number(40, 120)});
  const std::string items = "ABCDEF";
  for (std::size_t n = 0; n < items.size(); ++n) {
    const std::string item(1, items[n]);
    draw.row("items", 1, {item});
    draw.row("production", n < 4 ? 1 : 0.7,
             {"P", item, draw.pick({"0", "0.25", "0.5", "1", "1.5"}), "1", draw.pick({"0", "0", "0", "0", "0", "9"})});
    draw.row("limits", 0.6, {"make", "P", "", item, "", draw.number(4, 10 + 10 * static_cast<int>(n))});
    draw.row("limits", 0.2, {"make", "P", "", item, draw.number(1, 7), "0"});
    draw.row("stock", 0.7, {"P", item, draw.number(0, 5 + 15 * static_cast<int>(n)), "0.1"});
    draw.row("receipts", 0.4, {"P", item, draw.number(1, 6), draw.number(1, 40)});
    for (std::size_t part = std::max<std::size_t>(n + 1, 2); part < items.size(); ++part)
      draw.row("bom", 0.5,
               {item, std::string(1, items[part]),
                has_decimals ? draw.pick({"1", "0.5", "1.37"}) : draw.pick({"1", "1", "2"})});
  }
  for (int n = 0; n < 8; ++n) {
    draw.row("orders", 1,
             {draw.pick({"C", "P"}), draw.pick({"A", "A", "B", "C"}), draw.number(1, 18), draw.number(1, 5),
              draw.number(0, 1), draw.pick({"", "", "2"}), draw.pick({"yes", "yes", "yes", "no"})});
  }
  return draw.drawn;
}

RandomCase dock_case(std::uint64_t seed) {
  Draw draw = chain_draw(seed);
  draw.drawn.tables = flow_case(seed).tables;
  for (const char* store : {"W", "V"}) draw.row("limits", 1, {"ship", store, "", "", "", draw.number(3, 12)});
  for (int n = 0; n < 30; ++n) {
    draw.row("orders", 1,
             {draw.pick({"C", "D"}), draw.pick({"A", "B", "E"}), draw.number(1, 9), draw.number(2, 6),
              draw.pick({"0", "0", "0", "0", "0", "1"}), draw.pick({"0", "0", "1"}), draw.pick({"yes", "yes", "no"})});
  }
  return draw.drawn;
}

RandomCase flow_case(std::uint64_t seed) {
  Draw draw = chain_draw(seed);
  draw.row("settings", 1, {"periods", "7"});
  draw.drawn.tables["sites"] += "P,plant\nQ,plant\nW,dc\nV,dc\nC,customer\nD,customer\n";
  const auto lead = [&] { return draw.pick({"0", "0.25", "0.5", "0.75", "1.25"}); };
  for (const char* item : {"A", "B", "E"}) {
    draw.row("items", 1, {item});
    for (const char* plant : {"P", "Q"}) draw.row("production", 0.7, {plant, item, lead(), draw.number(1, 3)});
    for (const char* store : {"W", "V"}) draw.row("stock", 0.6, {store, item, draw.number(0, 12), "0.1"});
    draw.row("receipts", 0.3, {"W", item, draw.number(1, 6), draw.number(1, 10)});
  }
  for (const char* plant : {"P", "Q"}) draw.row("limits", 1, {"make", plant, "", "", "", draw.number(5, 14)});
  draw.row("limits", 0.5, {"ship", "W", "", "", draw.number(1, 7), "0"});
  draw.row("limits", 0.5, {"ship", "P", "W", "A", "", draw.number(2, 6)});
  for (const char* lane : {"PW", "PV", "QW", "QV", "WC", "WD", "VC", "VD"})
    draw.row("lanes", 0.85, {std::string(1, lane[0]), std::string(1, lane[1]), lead(), draw.number(0, 4)});
  for (int n = 0; n < 20; ++n) {
    draw.row("orders", 1,
             {draw.pick({"C", "D", "D", "W"}), draw.pick({"A", "B", "E"}), draw.number(1, 18), draw.number(1, 6),
              draw.number(0, 1), draw.pick({"", "1", "2"}), draw.pick({"yes", "yes", "yes", "no"})});
  }
  return draw.drawn;
}

}  // namespace troth::testing
