// Tables beyond a limit on their size are refused at the row that passes it. bench/sizes tries them at the limit.
#include <fmt/core.h>

#include "io/chain/chain_reader.hpp"
#include "io/reading.hpp"

namespace troth::testing {
namespace {

/// `row` has {0} for the number of each.
std::string repeated_rows(std::string header, int count, std::string_view row) {
  for (int n = 1; n <= count; ++n) header += '\n' + fmt::format(fmt::runtime(row), n);
  return header;
}

/// Where the only error is, and what it says: "lanes.csv 7 mode: the two sites...". Blank where there is none.
std::string only_error(const CsvTables& tables, const std::string& periods = "14") {
  std::string text;
  for (const Finding& finding : read_csv_tables(with_settings(tables), {.settings = {{"periods", periods}}}).findings) {
    EXPECT_NE(finding.mend, "");
    if (finding.is_error)
      text += fmt::format("{} {} {}: {}", finding.file, finding.row, finding.column, finding.message);
  }
  return text;
}

std::string day_of_shifts(int count) {
  std::string hours = "calendar,day,hours\nc,Mon-Sun,";
  for (int n = 0; n < count; ++n)
    hours += fmt::format("{:02}:{:02}-{:02}:{:02} ", n / 60, n % 60, (n + 1) / 60, (n + 1) % 60);
  return hours;
}

TEST(Sizes, OfCalendars) {
  EXPECT_EQ(only_error({{"calendars", day_of_shifts(48)}}), "");
  for (const int shifts : {49, 1440})
    EXPECT_EQ(only_error({{"calendars", day_of_shifts(shifts)}}),
              "calendars.csv 2 hours: a day has more than 48 shifts");
  // 5,000,000 / (20,000 + 372) is 245.4.
  EXPECT_EQ(only_error({{"calendars", repeated_rows("calendar,day", 300, "c{},Mon")}}, "20000"),
            "calendars.csv 247 day: the calendars have more than the 5000000 shifts in all that Troth holds");
  // A horizon of weeks can reach 140,374 days of each range.
  std::string endless = "calendar,day\nc,Mon\nc,";
  for (int n = 0; n < 8; ++n) endless += "0001-01-01..9999-12-31;";
  EXPECT_TRUE(says(said(read_csv_tables(with_settings({{"calendars", endless}}, "period,week\n")).findings),
                   "calendars.csv, row 3, column day: the calendars name more than the 1000000 dates"));
}

TEST(Sizes, OfResourcesAndRoutings) {
  EXPECT_EQ(only_error({{"resources", repeated_rows("site,resource", 1'010, "P,r{}")}}, "20000"),
            "resources.csv 1002 resource: the resources have more than the 20000000 shifts in all that Troth holds");
  EXPECT_TRUE(says(only_error({{"resources", "site,resource,count\nP,r,1e12"}}), "resources.csv 2 count: "));
  const auto routed = [](int resources, const std::string& production, const std::string& time = "1m") {
    return CsvTables{{"production", "site,item,lead_time\n" + production},
                     {"resources", repeated_rows("site,resource", resources, "P,r{}")},
                     {"routings", repeated_rows("site,item,resource,time", resources, "P,A,r{}," + time)}};
  };
  EXPECT_EQ(only_error(routed(101, "P,A,1")), "routings.csv 102 resource: the recipe takes more than 100 resources");
  EXPECT_TRUE(says(only_error(routed(1, "P,A,1", "1000000001s")), "routings.csv 2 time: "));
  EXPECT_EQ(only_error(routed(100, "P,A,50"), "60"), "");
  EXPECT_EQ(only_error(routed(100, "P,A,51"), "60"),
            "production.csv 2 lead_time: a move works 51 shifts on 100 resources, which is more than 5000 in all");
  EXPECT_EQ(only_error(routed(100, "P,A,61"), "60"), "") << "it can never run, which is only a warning";
  // Each lead time has 20,001 shifts.
  EXPECT_TRUE(says(only_error({{"production", repeated_rows("site,item,lead_time", 1'010, "P,I{0},{0}m")},
                               {"resources", "site,resource\nP,r"},
                               {"routings", repeated_rows("site,item,resource,time", 1'010, "P,I{},r,1m")}},
                              "20000"),
                   "production.csv 1001 lead_time: the recipes' lead times"));
}

TEST(Sizes, OfRecipesModesAndLots) {
  EXPECT_EQ(only_error({{"production", repeated_rows("site,item,recipe", 1'002, "P,A,w{}")}}),
            "production.csv 1002 recipe: the site has more than 1000 recipes for the item");
  EXPECT_EQ(only_error({{"bom", repeated_rows("item,component,quantity,recipe", 1'001, "A,B,1,w{}")}}),
            "bom.csv 1002 recipe: the item has more than 1000 bills");
  EXPECT_EQ(only_error({{"lanes", repeated_rows("from,to,mode", 1'005, "P,C,m{}")}}),
            "lanes.csv 1002 mode: the two sites have more than 1000 modes");
  EXPECT_TRUE(says(only_error({{"production", "site,item,min_lot\nP,A,1e13"}}), "production.csv 2 min_lot: "));
  EXPECT_TRUE(says(only_error({{"lanes", "from,to,lot_multiple\nP,C,1e12"}}), "lanes.csv 2 lot_multiple: "));
  EXPECT_TRUE(says(only_error({{"units", "unit,factor\nload,1e12"}}), "units.csv 2 factor: "));
}

TEST(Sizes, OfWholeTables) {
  for (const auto& [name, most] : std::map<std::string, std::size_t>{{"calendars", 100'000},
                                                                     {"resources", 100'000},
                                                                     {"released", 100'000},
                                                                     {"units", 500'000},
                                                                     {"routings", 1'000'000}}) {
    io::Tables tables{{name, io::Table(name + ".csv", {"a"})}};
    const std::vector<std::string> cells{"b"};
    for (std::size_t row = 0; row <= most; ++row) tables[name].add_row(row + 2, cells);
    const std::string text = said(io::read_chain(tables, {.settings = {{"periods", "5"}}}, {}).findings);
    EXPECT_TRUE(says(text, fmt::format("{}.csv, row {}, column ", name, most + 2)));
    EXPECT_TRUE(says(text, fmt::format("more than the {} rows", most)));
  }
}

TEST(Sizes, ALongCycleIsNamedByItsEnds) {
  std::string bom = "item,component,quantity\nI2000,I0,1";
  for (int n = 0; n < 2'000; ++n) bom += fmt::format("\nI{},I{},1", n, n + 1);
  const std::string error = only_error({{"bom", bom}});
  EXPECT_TRUE(says(error, "cycle: I2000 needs I0 needs I1 needs"));
  EXPECT_TRUE(error.ends_with("... needs I1999 needs I2000")) << error;
  EXPECT_LT(error.size(), 700);
}

}  // namespace
}  // namespace troth::testing
