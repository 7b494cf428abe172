// Clean tables: what they mean, and how their faults are reported.
#include "io/reading.hpp"
#include "io/text/dates.hpp"
#include "io/text/durations.hpp"
#include "io/text/values.hpp"

namespace troth::testing {
namespace {

TEST(Tables, ListsEveryProblemAtOnceWithItsPlaceAndMend) {
  const LoadedChain loaded =
      read_csv_tables(with_settings({{"sites", "site\nLeeds\nLyon\nLeeds\n"},
                                     {"items", "item,size\nTourer,big\n"},
                                     {"stock", "site,item,on_hand\nLeeds,Tourer,five\nLion,Tourer,1\n"},
                                     {"lanes", "from,to,lead_time\nLeeds,Lyon,soon\nLyon,Lyon,1\n"},
                                     {"demand", "site,item,quantity,due\nLyon,,1,never\n"}}));
  EXPECT_EQ(loaded.chain, nullptr);
  std::vector<std::string> places;
  for (const Finding& finding : loaded.findings) {
    places.push_back(finding.file + " " + std::to_string(finding.row) + " " + finding.column);
    EXPECT_TRUE(finding.is_error && !finding.mend.empty()) << finding.text();
  }
  EXPECT_EQ(places, (std::vector<std::string>{"sites.csv 4 site", "items.csv 2 size", "stock.csv 2 on_hand",
                                              "stock.csv 3 site", "lanes.csv 2 lead_time", "lanes.csv 3 to",
                                              "demand.csv 2 item", "demand.csv 2 due"}));
  EXPECT_TRUE(says(said(loaded.findings), R"(unknown site "Lion". Did you mean "Lyon"?)"));
}

TEST(Tables, RejectsBadNumbers) {
  for (const auto& [number, cause] : SettingMap{{"1e400", "too large"},
                                                {"99999999999999999999", "too large"},
                                                {"NaN", "not a number"},
                                                {"inf", "not a number"},
                                                {"0x10", "not a number"},
                                                {"about 5", "not a number"},
                                                {"5k", "not a number"},
                                                {"5%", "not a number"},
                                                {"10²", "not a number"},
                                                {"1½", "not a number"},
                                                {"1 2", "not a number"},
                                                {"10-12", "not a number"},
                                                {"#DIV/0!", "holds the error"}}) {
    EXPECT_TRUE(says(problems({{"stock", "site,item,on_hand\nA,X," + number}}), cause)) << number;
  }
  for (const std::string number : {"-1", "12-", "(12)"})
    EXPECT_TRUE(says(problems({{"items", "item,size\nX," + number}}), "is negative")) << number;
  std::string receipts = "site,item,period,quantity\n";
  for (int n = 0; n < 101; ++n) receipts += "A,X,1,10000000000\n";
  EXPECT_TRUE(
      says(problems({{"receipts", receipts}}), "row 102, column quantity: the item's stock and receipts add up"));
}

TEST(Tables, RejectsDuplicates) {
  for (const auto& [table, text] : CsvTables{{"items", "item\nX\nX"},
                                             {"production", "site,item\nA,X\nA,X"},
                                             {"lanes", "from,to\nA,B\nA,B"},
                                             {"limits", "activity,site,limit\nmake,A,1\nmake,A,2"},
                                             {"units", "unit,factor\nBox,2\nboxes,3"}}) {
    const std::string found = problems({{"sites", "site\nA\nB"}, {table, text}});
    EXPECT_TRUE(says(found, "error: " + table + ".csv, row 3"));
    EXPECT_TRUE(says(found, "row 2 has the same"));
  }
  EXPECT_TRUE(says(problems({{"stock", "site,item,Item\nA,X,Y"}}), "this column twice"));
}

TEST(Tables, NamesTheItemsOfACycle) {
  EXPECT_TRUE(says(problems({{"bom", "item,component,quantity\nA,B,1\nB,C,1\nC,A,1\nC,D,1"}}),
                   "bom.csv, row 4, column component: the bill of materials has a cycle: A needs B needs C needs A"));
  EXPECT_EQ(problems({{"bom", "item,component,quantity\nA,B,1\nA,C,1\nB,D,1\nC,D,1"}}), "");
}

TEST(Tables, TheMostSpecificLimitWins) {
  const ChainPtr chain = chain_from(with_settings(
      {{"sites", "site\nA"},
       {"limits",
        "activity,site,period,limit\nmake,A,2027-03-14,7\nmake,A,Sun,0\nmake,A,,30\nmake,A,2,9\nmake,A,토,1"}}));
  std::string limits;
  for (Period period = 1; period <= 14; ++period) limits += chain->limits.at(0).by_period[period].text() + " ";
  EXPECT_EQ(limits, "30 9 30 30 30 1 0 30 30 30 30 30 1 7 ");
}

TEST(Tables, DatesAndWeekdaysNeedAStart) {
  const std::string found = said(read_csv_tables({{"settings", "setting,value\nperiods,5"},
                                                  {"receipts", "site,item,period,quantity\nA,X,2027-03-01,1"},
                                                  {"limits", "activity,site,period,limit\nmake,A,Sun,0"}})
                                     .findings);
  EXPECT_TRUE(says(found, "is a date, but the setting start is missing"));
  EXPECT_TRUE(says(found, "a weekday needs the setting start"));
}

TEST(Tables, WarnsOfWhatIsValidButUnlikely) {
  const LoadedChain loaded = read_csv_tables(with_settings({{"stock", "site,item,on_hand\nA,0042,5\nA,42,1\na,42,1"},
                                                            {"lanes", "from,to,lead_time\nA,C,604800"},
                                                            {"demand", "site,item,quantity,due\nA,42,1,1\nB,42,1,1"}}));
  ASSERT_NE(loaded.chain, nullptr);
  EXPECT_EQ(loaded.chain->items.size(), 2);
  for (const char* part :
       {"demand.csv, row 3, column item: no route brings 42 to B", R"("42" and "0042" are read as two items)",
        R"("a" and "A" are read as two sites)", "set lead_time_unit (frePPLe writes seconds)"}) {
    EXPECT_TRUE(says(said(loaded.findings), part));
  }
  EXPECT_TRUE(says(problems({{"sites", "site,kind\nA,customers"}}), "Did you mean \"customer\""));
}

TEST(Tables, LeadTimeUnitAppliesOnlyToBareNumbers) {
  const ChainPtr chain =
      chain_from(with_settings({{"lanes", "from,to,lead_time\nA,B,86400\nB,C,2h"}}, "Lead time unit,seconds"));
  EXPECT_EQ(chain->lanes[0].any_item->lead, 1440);
  EXPECT_EQ(chain->lanes[1].any_item->lead, 120);
}

TEST(Tables, AddsUpLots) {
  const ChainPtr chain = chain_from(with_settings(
      {{"stock",
        "Plant,Storage Location,Material,Batch,Unrestricted\n1000,1,0042,a,5\n1000,2,0042,a,6\n1000,2,0042,b,7"}}));
  EXPECT_EQ(chain->on_hand(site_id(*chain, "1000"), item_id(*chain, "0042")), Quantity::units(18));
}

TEST(Tables, ChecksSettings) {
  const std::string found = said(read_csv_tables({{"settings",
                                                   "setting,value\nperiods,20001\nperiod,month\nlead_tmes,exact\n"
                                                   "encoding,klingon\ncolumn.stock.due,x\nstart,2027-02-30"}})
                                     .findings);
  for (const char* part : {"from 1 to 20000", "one of: hour, day, week", "Did you mean \"lead_times\"",
                           "not an encoding", "unknown setting \"column.stock.due\"", "is not a date"}) {
    EXPECT_TRUE(says(found, part));
  }
}

TEST(Tables, ABadOrderLeavesTheOthers) {
  const ChainPtr chain = chain_from(with_settings({{"stock", "site,item,on_hand\nA,X,0"}}));
  const LoadedOrders loaded =
      io::parse_orders(*chain, "o", "site,item,Qty,due,max_late,partial\nA,X,x,1\nA,X,2,3,1 week,N");
  EXPECT_TRUE(says(said(loaded.rows.at(0).errors), "o, row 2, column Qty"));
  const Order& order = loaded.rows.at(1).order;
  EXPECT_EQ(std::tuple(order.id, order.due, order.max_late, order.partial), std::tuple("2", 3, 7, false));
}

TEST(Values, Durations) {
  for (const auto& [text, minutes] : std::map<std::string, Minute>{{"1.4", 2016},
                                                                   {"90m", 90},
                                                                   {"1e1h", 600},
                                                                   {"1.5 days", 2160},
                                                                   {"4d 3h", 5940},
                                                                   {"4d3h", 5940},
                                                                   {"2 Weeks", 20160},
                                                                   {"1 day 12:00:00", 2160},
                                                                   {"1 day, 0:30:00", 1470},
                                                                   {"1 12:00:00", 2160},
                                                                   {"36:00", 2160},
                                                                   {"0:00:01", 1},
                                                                   {"P1DT12H", 2160},
                                                                   {"PT36H00M00S", 2160},
                                                                   {"1일 2시간", 1560},
                                                                   {"1 hr. and 5 min", 65},
                                                                   {"0.416666666666667", 600}}) {
    EXPECT_EQ(io::parse_duration(text, 86'400), minutes) << text;
  }
  for (const char* text : {"1 month", "2M", "P1M", "3h 4d", "1d 2", "d", "1:60", "1:5", "-1d", "1d -2h", "1.12:00:00",
                           "3-5 days", "2 working days", "1e30", "1,5 days"}) {
    EXPECT_THROW(io::parse_duration(text, 86'400), io::BadValue) << text;
  }
}

TEST(Values, Periods) {
  const Calendar days{14, kMinutesPerDay, day_from(2027, 3, 1)};
  for (const char* text :
       {"5", "5.0", "P5", "Day 5", "2027-03-05", "2027/3/5", "2027. 3. 5.", "20270305", "46451", "5 Mar 2027",
        "5-Mar-27", "05MAR2027", "Friday, March 5th, 2027", "2027년 3월 5일 (금)", "2027-03-05 23:59:59.999"}) {
    EXPECT_EQ(io::parse_periods(text, days).last, 5) << text;
  }
  for (const char* text :
       {"5/3/2027", "5 Mar", "Mar 2027", "2027-03", "Week 1", "2027-W09", "2027-02-29", "5.5", "2027-03-05T25:00"}) {
    EXPECT_THROW(io::parse_periods(text, days), io::BadValue) << text;
  }
  const Calendar hours{99, 60, days.start};
  EXPECT_EQ(io::parse_periods("2027-03-02", hours).first, 25);
  EXPECT_EQ(io::parse_periods("2027-03-02", hours).last, 48);
  EXPECT_EQ(io::parse_periods("2027-03-02T14:00", hours).last, 38);
  EXPECT_EQ(io::parse_periods("Mar 2, 2027 2:01 PM", hours).last, 39);
  EXPECT_EQ(io::parse_periods("2027-W10", {9, 7 * kMinutesPerDay, days.start}).last, 2);
}

TEST(Values, ADateIsReadRightlyOrNotAtAll) {
  for (Day day = *day_from(2027, 1, 1); day < *day_from(2029, 1, 1); ++day) {
    const std::string iso = iso_date(day);
    const std::string year = iso.substr(0, 4);
    const std::string month = iso.substr(5, 2);
    const std::string of_month = iso.substr(8);
    const auto joined = [](const std::string& a, const std::string& b, const std::string& c) {
      return std::string(a).append("/").append(b).append("/").append(c);
    };
    for (const auto& [order, text] : SettingMap{{"dmy", joined(of_month, month, year)},
                                                {"mdy", joined(month, of_month, year.substr(2))},
                                                {"ymd", joined(year.substr(2), month, of_month)}}) {
      const io::SpeltDate date = io::spelt_date(text).value_or(io::SpeltDate());
      ASSERT_EQ(date.day_under(io::date_orders(order)), day) << text;
      ASSERT_EQ(date.day_under(io::kAnyDateOrder).value_or(day), day) << text;
    }
  }
}

}  // namespace
}  // namespace troth::testing
