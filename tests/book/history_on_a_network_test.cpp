// Random histories on a network, where the checker judges every step.
#include "book/history.hpp"

namespace troth::testing {
namespace {

/// Plants, components, limits and stores, with groups, later starts and new counts.
class OnANetwork : public History {
 public:
  using History::History;

  static CsvTables tables(std::uint64_t seed) {
    const std::array rules{"exact", "round_up", "exact", "proportional", "exact", "nearest", "exact", "proportional"};
    return {
        {"settings", fmt::format("setting,value\nperiods,9\nstart,2027-03-01\nlead_times,{}\nquantities,{}\n",
                                 rules[seed % 8], seed % 3 == 1 ? "fractional" : "whole")},
        {"sites", "site,kind\nP1,plant\nP2,plant\nDC,dc\nC1,customer\nC2,customer\n"},
        {"stock", "site,item,on_hand,holding_cost\nDC,A,30,0.2\nDC,B,10,0.3\nP1,Part,60,0.1\nP2,Part,20,0.1\n"},
        {"receipts", "site,item,period,quantity\nP1,Part,4,80\nDC,B,5,15\n"},
        {"production", "site,item,lead_time,unit_cost\nP1,A,0.4,2\nP1,B,1,3\nP2,A,0.7,3\n"},
        {"bom", "item,component,quantity\nA,Part,1.5\nB,Part,1\n"},
        {"lanes",
         "from,to,lead_time,unit_cost\nP1,DC,0.6,1\nP2,DC,1.2,1\nP1,P2,1,1\nDC,C1,0.3,1\nDC,C2,1.5,1\nP2,C2,0.5,2\n"},
        {"limits", "activity,site,period,limit\nmake,P1,,14\nmake,P2,,8\nmake,P1,Sun,0\nship,DC,,40\nstore,DC,,70\n"}};
  }

 private:
  std::vector<Columns> draw_lines() override {
    const bool may_be_whole = image_.supply->chain->settings.lead_times != LeadTimeRule::proportional;
    std::vector<Columns> lines(random_.chance(0.2) ? 2 : 1);
    const bool is_whole = may_be_whole && random_.chance(0.3);
    for (Columns& line : lines) {
      line = {{"site", std::array{"C1", "C2", "DC"}[random_.below(3)]},
              {"item", random_.chance(0.6) ? "A" : "B"},
              {"quantity", std::to_string(random_.between(1, 18))},
              {"due", std::to_string(random_.between(1, image_.supply->chain->periods()))},
              {"max_early", std::to_string(random_.below(3))},
              {"partial", is_whole ? "no" : "yes"}};
    }
    return lines;
  }

  book::Given draw_tables(UpdateOptions& options) override {
    const auto number = [&](int least, int most) { return random_.between(least, most); };
    const std::string count =
        fmt::format("site,item,on_hand\nDC,A,{}\nDC,B,{}\nP1,Part,{}\n", number(0, 25), number(0, 15), number(0, 90));
    CsvTables tables;
    switch (random_.below(7)) {
      case 0:
        tables["receipts"] = fmt::format("site,item,period,quantity\nP1,Part,{},{}\nDC,B,{},15\n", number(1, 8),
                                         number(0, 120), number(1, 8));
        break;
      case 1:
        options.merge = true;
        tables["limits"] =
            fmt::format("activity,site,period,limit\nmake,P1,{},0\nship,DC,,{}\n", number(1, 8), number(5, 40));
        break;
      case 2:
        options.merge = true;
        tables["lanes"] = fmt::format("from,to,lead_time\nP1,DC,{}h\nDC,C2,{}h\n", number(0, 50), number(0, 50));
        break;
      case 3:
        options.merge = true;
        tables["limits"] = fmt::format("activity,site,limit\nstore,DC,{}\n", number(45, 80));
        break;
      case 4:
        tables["stock"] = count;
        options.recount = random_.chance(0.5);
        options.as_planned = options.recount && random_.chance(0.5);
        break;
      default:
        tables["stock"] = count;
        options.as_planned = random_.chance(0.5);
        options.load.settings = {{"start", iso_date(*image_.supply->chain->calendar().start + number(1, 2))},
                                 {"periods", std::to_string(number(8, 10))}};
    }
    return book::read_given(Scratch(tables).path(), options.load);
  }
};

TEST_P(Histories, OnANetworkEveryStepLeavesAPlanThatTheCheckerPasses) {
  for_each_seed(2, [&](std::uint64_t seed) {
    OnANetwork(new_book(OnANetwork::tables(seed)), seed).run(seed % 4 == 3 ? 20 : 60);
  });
}

}  // namespace
}  // namespace troth::testing
