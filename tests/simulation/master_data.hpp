// What the simulated company can make and ship, and the rules that its shop works by. It shares no logic with the
// product.
#pragma once

#include <cstdint>
#include <tuple>

#include "simulation/timetable.hpp"

namespace troth::testing {

/// Stock is counted in millionths, as a yield leaves parts of a unit.
inline constexpr std::int64_t kOne = 1'000'000;

/// A site and an item.
using Shelf = std::pair<std::string, std::string>;

/// Making where `site` is `to`, and else shipping.
struct Task {
  std::string id;
  std::string site;
  std::string to;
  std::string item;
  std::string way;  // its recipe or mode
  int start = 0;
  std::int64_t quantity = 0;

  bool operator==(const Task&) const = default;
  std::string text() const;
};

inline bool is_same_lot(const Task& a, const Task& b) {
  return std::tie(a.site, a.to, a.item, a.way, a.start) == std::tie(b.site, b.to, b.item, b.way, b.start);
}

/// A recipe, or a lane for every item.
struct Way {
  struct Step {
    std::string machine;
    int minutes = 0;
    int setup = 0;
  };
  std::string site;
  std::string to;
  std::string item;
  std::string name;
  int hours = 0;  // its lead time is one of these two
  int days = 0;
  int cost = 1;
  int yield = 100;  // per cent
  int min_lot = 0;
  int multiple = 1;
  int last_day = 0;  // 0 for none
  std::string calendar;
  std::vector<Step> routing;

  bool allows(std::int64_t quantity) const { return quantity >= min_lot && quantity % multiple == 0; }
};

/// Minutes, by machine and by when the shift opens and closes.
using Workload = std::map<std::tuple<std::string, int, int>, double>;

struct MasterData {
  struct Part {
    std::string item;
    int quantity = 1;
    int per = 1;
  };

  /// Always open, with one way to do each thing.
  static MasterData workshop();
  static MasterData factory();

  std::vector<Way> ways;
  std::map<std::pair<std::string, std::string>, std::vector<Part>> bills;  // by item and recipe
  std::map<std::string, Timetable> calendars;                              // a site's or a machine's has its name
  std::map<std::string, double> machines;                                  // how many of each there are at Works
  std::map<Shelf, int> safety_stock;

  const Timetable& hours(const std::string& name) const;
  const Way& way_of(const Task& task) const;
  /// From the task's own start on; empty where its way has ended by then.
  std::optional<int> next_start(const Task& task) const;
  int finish(const Task& task) const;
  /// In millionths, by item.
  std::map<std::string, std::int64_t> inputs(const Task& task) const;
  Workload workload(const Task& task, bool with_setup = true) const;
  /// All but `stock` and `limits`, as CSV. The calendars leave out the dates that are over.
  std::map<std::string, std::string> tables(int today) const;

 private:
  int lead_ends(const Way& way, int start) const;
  Spans shifts_worked(const Task& task) const;
};

bool is_customer(const std::string& site);

}  // namespace troth::testing
