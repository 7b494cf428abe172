// How long orders take to load, and how time and memory grow with ten times the rows.
// Usage: bench-reading [ROWS]   (default 1,000,000). The peer only splits the same CSV into cells, with getline.
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <filesystem>
#include <fstream>
#include <functional>
#include <sstream>

#include "io/files/files.hpp"
#include "io/output/sheet.hpp"
#include "model/calendar.hpp"
#include "troth/tables.hpp"

namespace {

using namespace troth;

constexpr int kItems = 3'000;
constexpr int kSites = 40;

struct Usage {
  double seconds = 0;
  double megabytes = 0;
};

/// In a process of its own, so that each has its own peak of memory.
Usage measured(const std::function<void()>& work) {
  std::fflush(stdout);
  const auto began = std::chrono::steady_clock::now();
  const pid_t child = ::fork();
  if (child == 0) {
    work();
    std::_Exit(0);
  }
  int status = 0;
  rusage usage{};
  if (::wait4(child, &status, 0, &usage) != child || status != 0) throw std::runtime_error("a measurement failed");
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count(),
          static_cast<double>(usage.ru_maxrss) / 1024};
}

void write_orders(const std::string& file, int count) {
  io::Sheet sheet{"orders", {{"order"}, {"site"}, {"item"}, {"quantity", io::Sheet::number}, {"due", io::Sheet::date}}};
  std::string text = file.ends_with(".txt") ? "Order No;Customer;SKU;Qty;Delivery Date\r\n" : "";
  for (int n = 0; n < count; ++n) {
    const std::vector<std::string> row{fmt::format("SO-{}", n), fmt::format("C{}", n % kSites),
                                       fmt::format("I{}", n % kItems), std::to_string(1 + n % 97),
                                       iso_date(20'878 + n % 90)};
    if (file.ends_with(".txt")) {
      text += fmt::format("{};{};{};{},00;{}.{}.{}\r\n", row[0], row[1], row[2], row[3], row[4].substr(8),
                          row[4].substr(5, 2), row[4].substr(0, 4));
    } else if (file.ends_with(".jsonl")) {
      text += fmt::format(R"({{"order":"{}","site":"{}","item":"{}","quantity":{},"due":"{}"}})", row[0], row[1],
                          row[2], row[3], row[4]);
      text += '\n';
    } else {
      sheet.rows.push_back(row);
    }
  }
  text.empty() ? io::write_sheets(file, {&sheet, 1}) : io::write_file(file, text);
}

void split_with_getline(const std::string& file) {
  std::vector<std::vector<std::string>> rows;
  std::ifstream in(file);
  for (std::string line; std::getline(in, line);) {
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(cell);
  }
}

void run(const std::string& folder, int most) {
  std::string stock = "site,item,on_hand\n";
  for (int n = 0; n < kItems; ++n) stock += fmt::format("C{},I{},0\n", n % kSites, n);
  io::write_file(folder + "/stock.csv", stock);
  const ChainPtr chain = load_chain(folder, {{{"periods", "90"}, {"start", "2027-03-01"}}});
  fmt::print("{:<14}{:>10}{:>10}{:>8}\n", "file", "rows", "seconds", "MB");
  for (const std::string name : {"orders.csv", "german.txt", "orders.jsonl", "orders.xlsx"}) {
    const std::string file = std::filesystem::path(folder) / name;
    const int largest = name.ends_with(".xlsx") ? most / 10 : most;  // writing one is slow
    for (const int count : {largest / 10, largest}) {
      measured([&] { write_orders(file, count); });
      const Usage usage = measured([&] {
        const LoadedOrders orders = load_orders(*chain, file);
        if (orders.rows.size() != count || !orders.rows.back().errors.empty()) std::_Exit(1);
      });
      fmt::print("{:<14}{:>10}{:>10.2f}{:>8.0f}", name, count, usage.seconds, usage.megabytes);
      if (name == "orders.csv") {
        fmt::print("   {:.1f} times the peer's time",
                   usage.seconds / measured([&] { split_with_getline(file); }).seconds);
      }
      fmt::print("\n");
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  try {
    std::string folder = std::filesystem::temp_directory_path() / "troth-bench-XXXXXX";
    if (::mkdtemp(folder.data()) == nullptr) throw std::runtime_error("can't make " + folder);
    run(folder, argc > 1 ? std::stoi(argv[1]) : 1'000'000);
    std::filesystem::remove_all(folder);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 1;
  }
}
