// Seeded small chains that mix every feature of the model.
#pragma once

#include <fmt/core.h>

#include "model/random.hpp"
#include "support/tables.hpp"

namespace troth::testing {

/// Small tables in which each feature is there or not by chance, so that every planner gets its turn.
class Mix {
 public:
  explicit Mix(std::uint64_t seed) : random_(seed) {
    const std::string rule = pick({"exact", "exact", "proportional", "round_up", "nearest"});
    has_part_periods_ = random_.chance(0.5);
    tables["settings"] =
        fmt::format("setting,value\nperiods,{}\nlead_times,{}\nquantities,{}\nholding_in_transit,{}\n{}", kPeriods,
                    rule, pick({"whole", "whole", "fractional"}), pick({"yes", "no"}), maybe(0.1, "max_open_dc,1\n"));
    const bool has_fixed_costs = random_.chance(0.3);
    tables["sites"] = "site,kind,fixed_cost\nC1,customer,\nC2,customer,\n";
    for (const std::string site : {"P1", "P2", "W1", "W2"}) {
      add("sites",
          fmt::format("{},{},{}", site, site[0] == 'P' ? "plant" : "dc", has_fixed_costs ? random_.below(40) : 0));
    }
    items_ = random_.chance(0.4) ? std::vector<std::string>{"A"} : std::vector<std::string>{"A", "B"};
    tables["items"] = fmt::format("item,size\nA,1\nB,{}\nR,1\n", pick({"1", "2", "0.5"}));
    add_supply();
    add_lanes();
    add_demand(rule != "proportional" && random_.chance(0.25));
  }

  std::string text() const {
    std::string all;
    for (const auto& [name, csv] : tables) all += fmt::format("-- {}\n{}", name, csv);
    return all;
  }

  CsvTables tables;

 private:
  static constexpr int kPeriods = 5;

  std::string pick(const std::vector<std::string>& words) { return words[random_.below(std::ssize(words))]; }
  std::string maybe(double chance, const std::string& text) { return random_.chance(chance) ? text : ""; }
  std::string number(int least, int most) { return std::to_string(random_.between(least, most)); }
  std::string lead() { return has_part_periods_ ? pick({"0", "0.25", "0.5", "0.75"}) : pick({"0", "0", "1"}); }
  void add(const std::string& table, const std::string& row) { tables[table] += row + "\n"; }

  void add_supply() {
    tables["production"] = "site,item,lead_time,unit_cost,setup_cost,load\n";
    tables["stock"] = "site,item,on_hand,holding_cost\n";
    tables["limits"] = "activity,site,to,item,limit\n";
    const bool has_setups = random_.chance(0.25);
    const bool has_parts = random_.chance(0.3);
    if (has_parts) tables["bom"] = fmt::format("item,component,quantity\nA,R,{}\n", pick({"1", "2", "0.5"}));
    for (const std::string site : {"P1", "P2", "W1", "W2"}) {
      const bool is_plant = site[0] == 'P';
      for (const std::string& item : items_) {
        add("stock", fmt::format("{},{},{},{}", site, item, maybe(0.3, number(1, 6)), pick({"0.5", "1", "2"})));
        if (!is_plant) continue;
        add("production", fmt::format("{},{},{},{},{},{}", site, item, lead(), number(1, 4),
                                      has_setups ? number(5, 25) : "", pick({"1", "1", "2"})));
      }
      if (is_plant && has_parts) {
        add("production", fmt::format("{},R,{},1,,", site, lead()));
        add("stock", fmt::format("{},R,{},0.25", site, number(0, 5)));
      }
      if (random_.chance(0.5))
        add("limits", fmt::format("{},{},,{},{}", is_plant ? "make" : "ship", site, maybe(0.3, "A"), number(5, 14)));
      if (random_.chance(0.2)) add("limits", fmt::format("store,{},,,{}", site, number(0, 12)));
    }
    if (random_.chance(0.3))
      tables["receipts"] =
          fmt::format("site,item,period,quantity\n{},A,{},{}\n", pick({"W1", "W1", "C1"}), number(1, 4), number(1, 7));
  }

  void add_lanes() {
    tables["lanes"] = "from,to,lead_time,unit_cost,container_size,container_cost\n";
    const bool has_containers = random_.chance(0.2);
    std::vector<std::string> lanes{"P1,W1", "P2,W2", "P1,W2", "W1,C1", "W2,C2", "W1,C2", "W2,C1"};
    if (random_.chance(0.2)) lanes.insert(lanes.end(), {"W1,W2", "W2,W1"});
    for (const std::string& lane : lanes) {
      add("lanes",
          fmt::format("{},{},{},{}", lane, lead(), number(1, 3), has_containers && lane[0] == 'P' ? "6,7" : ","));
      if (random_.chance(0.2)) add("limits", fmt::format("ship,{},,{}", lane, number(4, 12)));
    }
  }

  void add_demand(bool has_whole_orders) {
    tables["demand"] =
        "site,item,quantity,due,max_early,max_late,early_cost,late_cost,backlog_cost,unmet_cost,partial,group\n";
    const double optional = random_.chance(0.5) ? 1 : 0.5;
    for (int order = 0; order < 5; ++order) {
      const bool may_wait = random_.chance(optional);
      add("demand", fmt::format("{},{},{},{},{},{},{},{},{},{},{}", pick({"C1", "C1", "C2", "W1"}), pick(items_),
                                number(1, 9), number(may_wait ? 1 : 3, kPeriods), number(0, 1),
                                may_wait ? "" : number(0, 2), number(0, 1), pick({"0", "2"}), pick({"3", "8"}),
                                pick({"10", "30"}), has_whole_orders ? pick({"yes,", "no,", "no,G"}) : ","));
    }
  }

  Random random_;
  bool has_part_periods_ = false;
  std::vector<std::string> items_;
};

}  // namespace troth::testing
