// What a night's update costs beside opening the book and reading the extract, and how a book grows over a year.
// Usage: bench-nights [ORDERS|year]...   (default 50 190000 year),
// or bench-nights DATA ORDERS_FILE for tables of your own.
#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>
#include <future>
#include <numeric>

#include "book/updates/update.hpp"
#include "io/files/files.hpp"
#include "model/random.hpp"
#include "support/nights.hpp"

namespace {

using namespace troth;
using namespace troth::bench;
namespace fs = std::filesystem;

constexpr int kHorizon = 60;

double seconds_of(const std::function<void()>& work) {
  const auto began = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

/// The least of a few runs, each on a fresh copy of the book.
double best_of(int runs, const std::string& book, const std::function<void(const std::string&)>& work) {
  double best = kInfinity;
  for (int run = 0; run < runs; ++run) {
    fs::copy_file(book, book + ".copy", fs::copy_options::overwrite_existing);
    best = std::min(best, seconds_of([&] { work(book + ".copy"); }));
  }
  return best;
}

/// Each product is made from a part of its own, which takes two weeks to buy. The plant is busy about 90% of the time.
void write_maker(const std::string& folder, int products, int orders_a_day) {
  const int units_a_day = orders_a_day * 11 / 2;
  const int part_lot = std::max(15, 6 * units_a_day / products);
  std::string stock = "site,item,on_hand,holding_cost\n";
  std::string receipts = "site,item,period,quantity\n";
  std::string production = "site,item,lead_time,unit_cost\n";
  std::string bom = "item,component,quantity\n";
  for (int n = 0; n < products; ++n) {
    stock += fmt::format("Plant,Part{0},{1},0.01\nDepot,Product{0},{2},0.05\n", n, part_lot, part_lot / 2);
    receipts += fmt::format("Plant,Part{},{},{}\n", n, 4 + n % 3, 2 * part_lot);
    production += fmt::format("Vendor,Part{0},12d,2\nPlant,Product{0},7h,3\n", n);
    bom += fmt::format("Product{0},Part{0},1\n", n);
  }
  write_tables(folder,
               {{"settings", fmt::format("setting,value\nstart,2027-01-04\nperiods,{}\n", kHorizon)},
                {"sites", "site,kind\nVendor,supplier\nPlant,plant\nDepot,dc\nNorth,customer\nSouth,customer\n"},
                {"lanes", "from,to,lead_time\nVendor,Plant,2d\nPlant,Depot,5h\nDepot,North,9h\nDepot,South,30h\n"},
                {"limits", fmt::format("activity,site,limit\nmake,Plant,{}\n", units_a_day * 11 / 10)},
                {"stock", stock},
                {"receipts", receipts},
                {"production", production},
                {"bom", bom}});
}

std::string random_orders(Random& random, int first, int count, int products, int days) {
  std::string text = "order,site,item,quantity,due,priority\n";
  for (int n = first; n < first + count; ++n) {
    text += fmt::format("S{},{},Product{},{},{},{}\n", n, random.chance(0.5) ? "North" : "South",
                        random.below(products), random.between(1, 10), random.between(1, days), random.between(1, 3));
  }
  return text;
}

/// Quotes from another thread while the update runs, as a server would.
void quote_beside(const std::string& address, const std::string& extract, const Book::Columns& line) {
  book::OpenBook open_book(book::open_store(address, Book::Access::write), {.readers = 1});
  auto updating = std::async(std::launch::async, [&] { book::update(open_book, book::read_given(extract, {}), {}); });
  int quotes = 0;
  double longest = 0;
  for (; updating.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready; ++quotes) {
    longest =
        std::max(longest, seconds_of([&] {
                   book::quote_lines(*open_book.read(book::OpenBook::Pace::quick), open_book.store(), {&line, 1}, {});
                 }));
  }
  updating.get();
  fmt::print("  meanwhile, {} quotes are answered; the longest takes {:.1f} ms\n", quotes, longest * 1000);
}

void measure_nights(const std::string& folder, const std::string& data, const std::string& orders) {
  const std::string address = folder + "/book";
  Book::create(address, data);
  promise_file(address, orders);
  const Night night = end_day(address);
  write_night(folder + "/quiet", night);
  const OrderPage open = Book(address).orders({.states = {OrderState::promised}, .limit = 1});
  const Book::Columns line{
      {"site", open.orders.at(0).site}, {"item", open.orders[0].item}, {"quantity", "1"}, {"due", "20"}};
  const int runs = open.total < 10'000 ? 25 : 2;
  const double opening = best_of(runs, address, [&](const std::string& copy) {
    const Book book(copy);
    book::read_given(folder + "/quiet", {}, book.chain().get());
    book.quote({&line, 1});  // a book is open once it can answer
  });
  fmt::print("{} open orders\n  {:44} {:9.4f} s\n", open.total, "open the book and read the extract", opening);
  const auto measure = [&](const std::string& name, const std::string& extract, const UpdateOptions& options) {
    UpdateReport report;
    const double seconds =
        best_of(runs, address, [&](const std::string& copy) { report = Book(copy).update(extract, options); });
    fmt::print("  {:44} {:9.4f} s  {:5.2f} times; {} promises change\n", name, seconds, seconds / opening,
               report.changes.size());
    std::fflush(stdout);
  };
  measure("a quiet night", folder + "/quiet", {});

  // The largest receipt whose delay makes some order slip.
  std::vector<std::size_t> by_size(night.receipts.size());
  std::iota(by_size.begin(), by_size.end(), 0);
  std::stable_sort(by_size.begin(), by_size.end(), [&](std::size_t a, std::size_t b) {
    return night.receipts[a].quantity > night.receipts[b].quantity;
  });
  std::vector<Redating> slips;
  for (std::size_t n = 0; n < by_size.size() && slips.empty(); ++n) {
    Night late = night;
    late.receipts[by_size[n]].minute += 10 * kMinutesPerDay;
    write_night(folder + "/late", late);
    slips = Book(address).update(folder + "/late", {.dry_run = true}).changes;
  }
  if (slips.empty()) return;
  for (const auto& [name, priority] : {std::pair("lowest", "99"), {"highest", "-99"}}) {
    Book(address).amend(slips[0].order.terms.id, {{"priority", priority}});
    measure(fmt::format("a late receipt, for the {} priority", name), folder + "/late", {});
  }
  measure("the same, with a time limit of 0", folder + "/late", {.time_limit = 0});
  quote_beside(address, folder + "/late", line);
}

void measure_year(const std::string& folder) {
  constexpr int kProducts = 20;
  constexpr int kOrdersADay = 20;
  const std::string address = folder + "/book";
  write_maker(folder + "/data", kProducts, kOrdersADay);
  Book::create(address, folder + "/data");
  Random random(1);
  std::size_t changes = 0;
  fmt::print("{} orders a day, archived every 30 days\n", kOrdersADay);
  for (int day = 1; day <= 360; ++day) {
    io::write_file(folder + "/orders.csv", random_orders(random, day * kOrdersADay, kOrdersADay, kProducts, 25));
    promise_file(address, folder + "/orders.csv");
    write_night(folder + "/night", end_day(address));
    changes += Book(address).update(folder + "/night").changes.size();
    if (day % 30 != 0) continue;
    const std::uintmax_t before = fs::file_size(address);
    const ArchiveReport report = Book(address).archive(fmt::format("{}/{}.book", folder, day));
    if (day != 30 && day % 180 != 0) continue;
    fmt::print("  day {:3}: {:5} kB before archiving, {:5} kB after; {} orders kept; {} promises have changed\n", day,
               before / 1000, fs::file_size(address) / 1000, report.kept, changes);
  }
}

}  // namespace

int main(int count, char** words) try {
  std::vector<std::string> arguments(words + 1, words + count);
  const std::string root = fmt::format("{}/troth-nights-{}", fs::temp_directory_path().string(), ::getpid());
  const auto in_folder = [&](const std::function<void(const std::string&)>& measure) {
    fs::create_directories(root);
    measure(root);
    fs::remove_all(root);
  };
  if (arguments.size() == 2 && fs::exists(arguments[0])) {
    in_folder([&](const std::string& folder) { measure_nights(folder, arguments[0], arguments[1]); });
    return 0;
  }
  for (const std::string& size : arguments.empty() ? std::vector<std::string>{"50", "190000", "year"} : arguments) {
    in_folder([&](const std::string& folder) {
      if (size == "year") return measure_year(folder);
      const int orders = std::stoi(size);
      const int products = std::max(4, orders / 100);
      const int days = std::min(kHorizon - 10, 10 + orders / 10);
      Random random(1);
      write_maker(folder + "/data", products, orders / days + 1);
      io::write_file(folder + "/orders.csv", random_orders(random, 0, orders, products, days));
      measure_nights(folder, folder + "/data", folder + "/orders.csv");
    });
  }
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
