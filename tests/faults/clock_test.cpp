// The real program, on a book whose clock follows a wall clock or a time zone that has gone wrong.
#include "book/books.hpp"
#include "book/open_book.hpp"
#include "book/views/json_value.hpp"

namespace troth::testing {
namespace {

constexpr std::int64_t kMillisecondsADay = 86'400'000;

/// It was last used so many days ago, when it took a hold for an hour.
class FollowingBook {
 public:
  FollowingBook(int days_ago, const std::string& zone) {
    const Day start = static_cast<Day>(book::wall_time() / kMillisecondsADay) - days_ago;
    const Scratch data(depot({{"settings", "setting,value\nperiods,10\nstart," + iso_date(start) + "\n"},
                              {"receipts", "site,item,period,quantity\n"}}));
    Book::create(file_, data.path());
    book::OpenBook open_book(book::open_store(file_, Book::Access::write),
                             {.wall_time = [&] { return start * kMillisecondsADay; }});
    open_book.write_and_wait([&](book::Transaction& transaction) {
      const Columns held = line("held", 5, 3);
      transaction.promise({&held, 1}, {}, 60);
      transaction.enter({.kind = "clock", .clock = book::Clock{0, zone}}, {});
    });
  }

  /// The command must succeed.
  book::JsonValue run(std::vector<std::string> words) const {
    words.insert(words.begin() + 1, {file_, "--json"});
    const Ran ran = run_troth(words);
    EXPECT_EQ(ran.status, 0) << ran.err;
    return book::parse_json(ran.out);
  }

  void expect_it_stands_still(const std::string& doubt) const {
    const book::JsonValue answer = run(
        {"promise", "--order", "O1", "--site", "Shop", "--item", "A", "--quantity", "1", "--due", "3", "--hold", "1h"});
    EXPECT_EQ(answer["outcome"].text, "on_time");
    const book::JsonValue clock = run({"clock"});
    EXPECT_EQ(clock["minute"].text, "0");
    EXPECT_HOLDS(clock["doubt"].text, doubt);
    EXPECT_EQ(run({"orders", "--order", "held"})["state"].text, "held");
    EXPECT_EQ(run({"clock", "--follow", "off"})["minute"].text, "0");
    EXPECT_EQ(run({"clock", "--by", "90m"})["minute"].text, "90");
    EXPECT_EQ(run({"audit"})["passed"].text, "true");
  }

 private:
  Scratch scratch_;
  std::string file_ = scratch_.file("a.book");
};

TEST(WallClock, ASystemTimeThatIsAYearAheadIsNotBelieved) {
  FollowingBook(365, "UTC").expect_it_stands_still("has jumped");
}

TEST(WallClock, ABookWhoseZoneIsGoneOpensAndCanStopFollowing) {
  FollowingBook(1, "US/Nowhere").expect_it_stands_still("no time zone");
}

}  // namespace
}  // namespace troth::testing
