// Days and hours as people write them, and the table `calendars`.
#include <fmt/core.h>

#include "io/reading.hpp"
#include "io/text/days.hpp"
#include "io/text/shifts.hpp"
#include "io/text/values.hpp"
#include "model/random.hpp"

namespace troth::testing {
namespace {

/// "08:00-17:00", with hours past 24 for the next day.
std::string shifts_text(const std::vector<DailyShift>& shifts) {
  std::string text;
  for (const auto [opens, closes] : shifts) {
    text += fmt::format("{}{:02}:{:02}", text.empty() ? "" : " ", opens / 60, opens % 60);
    if (closes != opens) text += fmt::format("-{:02}:{:02}", closes / 60, closes % 60);
  }
  return text;
}

std::string hours_read(const std::string& text) {
  try {
    return shifts_text(io::parse_shifts(text));
  } catch (const io::BadValue& bad) {
    return fmt::format("{}. {}", bad.what(), bad.mend());
  }
}

std::string days_read(const std::string& text) {
  try {
    const io::Days days = io::parse_days(text);
    std::string read;
    for (int day = 0; day < 7 && days.dates.empty(); ++day) read += days.weekdays[day] ? "MTWTFSS"[day] : '.';
    for (const auto& [first, last] : days.dates) read += fmt::format("{}+{};", iso_date(first), last - first);
    return read;
  } catch (const io::BadValue& bad) {
    return bad.what();
  }
}

/// Each weekday of the first calendar, and then each date; or what is wrong.
std::string calendar_read(const std::string& table) {
  const LoadedChain loaded = read_csv_tables(with_settings({{"calendars", table}}));
  if (!loaded.chain) return said(loaded.findings);
  std::string text;
  for (const std::vector<DailyShift>& day : loaded.chain->calendars.at(0).weekdays) text += shifts_text(day) + "|";
  for (const auto& [date, shifts] : loaded.chain->calendars[0].dates)
    text += fmt::format("{}={}|", iso_date(date), shifts_text(shifts));
  return text;
}

TEST(Hours, AreReadAsPeopleTypeThem) {
  const std::map<std::string, std::vector<std::string>> spellings{
      {"08:00-17:00",
       {"8-17", "08:00–17:00", "8:00 - 17:00", "8am-5pm", "8 a.m. to 5 p.m.", "8-5pm", "8 AM-5", "0800-1700",
        "8.00-17.00", "8h-17h", "8h00-17h00", "8 bis 17 Uhr", "08:00:00-17:00:00", "８：００～１７：００", "8시~17시",
        "오전 8시 ~ 오후 5시", "8시부터 17시까지"}},
      {"09:30-18:05", {"9시 30분~18시 5분", "9시 반-오후 6:05", "9:30am-6:05pm"}},
      {"13:00-17:00", {"1-5pm", "1pm-5"}},
      {"12:00-24:00", {"noon-midnight", "12pm-12am", "12-24", "12:00-00:00", "12-0"}},
      {"22:00-30:00", {"22-6", "22:00-06:00", "10pm-6am", "10-6am", "22시~익일 6시"}},
      {"06:00-30:00", {"06:00-06:00", "6am-6am"}},
      {"00:00-24:00", {"0-24", "00:00-24:00", "24h", "24/7", "All day", "종일"}},
      {"06:00-14:00 14:00-22:00",
       {"06:00-14:00 14:00-22:00", "06:00-14:00, 14:00-22:00", "6-14; 14-22", "6-14 and 14-22", "6-14/14-22",
        "6-14\n14-22", "6시~14시 14시~22시"}},
      {"16:00", {"16:00", "16:00:00", "4pm", "4:00:00 PM", "16시", "16 Uhr"}},
      {"10:00 16:30", {"10:00 16:30", "10am, 4:30pm"}},
      {"", {"closed", "Closed.", "OFF", "휴무", "geschlossen", "-", "0"}}};
  for (const auto& [meant, texts] : spellings) {
    for (const std::string& text : texts) EXPECT_EQ(hours_read(text), meant) << text;
  }
}

TEST(Hours, ThatCouldMeanTwoThingsAreRefused) {
  EXPECT_TRUE(says(hours_read("9-5"), "Write 09:00-17:00, or 09:00-05:00."));
  EXPECT_TRUE(says(hours_read("9시~6시"), "in the afternoon or on the next morning"));
  for (const char* count : {"8", "8h", "7.50", "450"}) EXPECT_TRUE(says(hours_read(count), "or a number of hours"));
  for (const char* date : {"2027-08-17", "17-Aug", "8/17/2027", "08월 17일"})
    EXPECT_TRUE(says(hours_read(date), "a spreadsheet may have made"));
  for (const char* text : {"8-", "8-25", "8:60-17", "8.5-17", "0.6667", "13am-2pm", "days", "8-12-17", "16:00:30", ","})
    EXPECT_TRUE(says(hours_read(text), "is not a list of shifts")) << text;
}

TEST(Days, AreReadAsPeopleTypeThem) {
  const std::map<std::string, std::vector<std::string>> spellings{
      {"MTWTF..",
       {"Mon-Fri", "Mon–Fri", "monday to friday", "MON - FRI", "Mo.-Fr.", "월-금", "월요일~금요일", "weekdays",
        "평일"}},
      {"M...FSS", {"Fri-Mon", "Mon, Fri-Sun"}},
      {".....SS", {"Sat,Sun", "Sat & Sun", "Sat/Sun", "Sa So", "토·일", "weekend"}},
      {"M.W.F..", {"Mon/Wed/Fri", "월수금", "Mon, Wed and Fri"}},
      {"MTWTFSS", {"daily", "Mon-Sun", "Sun-Sat", "매일"}},
      {"2027-03-05+0;",
       {"2027-03-05", "Fri, 5 Mar 2027", "March 5, 2027", "2027년 3월 5일", "2027-03-05(금)", "20270305", "46451"}},
      {"2027-12-24+9;",
       {"2027-12-24..2028-01-02", "2027-12-24 - 2028-01-02", "2027-12-24-2028-01-02", "2027-12-24/2028-01-02",
        "2027.12.24~2028.01.02", "24 Dec 2027 to 2 Jan 2028"}},
      {"2027-03-05+0;2027-03-08+1;", {"2027-03-05, 2027-03-08..2027-03-09"}}};
  for (const auto& [meant, texts] : spellings) {
    for (const std::string& text : texts) EXPECT_EQ(days_read(text), meant) << text;
  }
  EXPECT_TRUE(says(days_read("2027-03-08..2027-03-05"), "ends before it begins"));
  for (const char* text : {"Mon-Fri, 2027-03-05", "Mon 2027-03-05"})
    EXPECT_TRUE(says(days_read(text), "both weekdays and dates"));
  for (const char* text : {"5", "Mon-", "Mon-Fry", "Dec 24", "2027-02-30", "Mon-2027-03-05x"})
    EXPECT_TRUE(says(days_read(text), "is not a weekday")) << text;
}

TEST(Hours, AnyTextGivesShiftsWithinADayOrAnError) {
  const std::vector<std::string> pieces{"0",  "1",  "8",  "12", "24", "30", ":",   "-", " ",
                                        "am", "pm", "시", "분", ".",  "h",  "Mon", "~"};
  Random random(1);
  for (int n = 0; n < 5'000; ++n) {
    std::string text;
    for (std::int64_t left = random.between(1, 7); left > 0; --left) text += pieces[random.below(std::ssize(pieces))];
    days_read(text);
    if (hours_read(text).starts_with('"')) continue;
    for (const auto [opens, closes] : io::parse_shifts(text))
      EXPECT_TRUE(0 <= opens && opens <= 1440 && opens <= closes && closes <= opens + 1440) << text;
  }
}

TEST(Calendars, TheRowWithFewerDaysWinsAndRowsAsWideAddUp) {
  const std::string head = "calendar,day,hours\n";
  for (const char* rows : {"c,Mon-Wed,8-17\nc,Wed,8-12\nc,Sun,", "c,Sun,\nc,Wed,8-12\nc,Mon-Wed,8-17"})
    EXPECT_EQ(calendar_read(head + rows), "08:00-17:00|08:00-17:00|08:00-12:00||||00:00-24:00|");
  EXPECT_EQ(calendar_read(head + "c,Mon,14-22\nc,Mon,6-14"), "06:00-14:00 14:00-22:00|||||||");
  EXPECT_EQ(calendar_read(head + "c,2027-03-03,9-10\nc,2027-03-02..2027-03-04,closed"),
            "|||||||2027-03-02=|2027-03-03=09:00-10:00|2027-03-04=|");
  EXPECT_TRUE(
      says(calendar_read(head + "c,Mon,8-17\nc,Mon,closed"), "row 3, column hours: row 2 gives one of these days"));
  EXPECT_TRUE(
      says(problems({{"calendars", head + "c,Mon-Sat,6-14\nc,Mon-Fri,14-22"}}), "the row with fewer days wins"));
}

TEST(Calendars, TakeOtherTitlesAndDateOrders) {
  EXPECT_EQ(calendar_read("달력,요일,근무시간\nc,월,9시~18시"), "09:00-18:00|||||||");
  EXPECT_EQ(calendar_read("Name,Day of Week,Work from,Work to\nc,Monday,8.0,12\nc,Monday,13:00:00,17:00:00"),
            "08:00-12:00 13:00-17:00|||||||");
  EXPECT_EQ(calendar_read("calendar;day;hours\nc;02.03.2027 - 03.03.2027;8-9\nc;25.03.2027;closed"),
            "|||||||2027-03-02=08:00-09:00|2027-03-03=08:00-09:00|2027-03-25=|");
  EXPECT_TRUE(says(calendar_read("calendar,day\nc,02/03/2027-03/03/2027"), "Set date_order"));
  EXPECT_TRUE(
      says(calendar_read("calendar,day,opens,closes\nc,Mon,8.0,16.50"), "\"16.50\" may have minutes or a fraction"));
  // A blank would open the whole of each holiday.
  EXPECT_TRUE(
      says(calendar_read("calendar,date,Holiday\nc,2027-03-08,Women's Day"), "column hours: this column is missing"));
}

TEST(Calendars, NeedAStartExactLeadTimesAndKnownNames) {
  const std::string table = "calendar,day\nworks,Mon\nworks,Tue";
  EXPECT_EQ(said(read_csv_tables({{"settings", "setting,value\nperiods,5"}, {"calendars", table}}).findings),
            "error: calendars.csv, row 2, column day: calendars need the setting start. Set start to the date on which "
            "period 1 begins.\n");
  for (const auto& [name, text] : SettingMap{{"calendars", table}, {"resources", "site,resource\nP,Saw"}}) {
    EXPECT_TRUE(says(said(read_csv_tables(with_settings({{name, text}}, "lead_times,round_up")).findings),
                     name + " need exact lead times"));
  }
  EXPECT_TRUE(says(problems({{"calendars", table}, {"sites", "site,calendar\nP,Works"}}),
                   R"(sites.csv, row 2, column calendar: unknown calendar "Works". Did you mean "works"?)"));
}

TEST(Calendars, ARangeWithoutAnEndIsCutToWhatAHorizonCanReach) {
  const ChainPtr endless =
      chain_from(with_settings({{"calendars", "calendar,day,hours\nc,1900-01-01..9999-12-31,6-14"}}));
  EXPECT_LT(endless->calendars[0].dates.size(), 21'000);
  EXPECT_EQ(endless->hours(0).next_open(900), 1440 + 360);
}

}  // namespace
}  // namespace troth::testing
