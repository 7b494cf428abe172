// A small maker's physical goods: what lies where, and what is on its way. It shares no logic with the product.
// Minutes and days count from the maker's first morning; day 1 ends at minute 1,440.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace troth::testing {

inline constexpr int kDay = 1440;
inline int day_of(int minute) { return (minute + kDay - 1) / kDay; }

/// A site and an item.
using Shelf = std::pair<std::string, std::string>;

/// Making where `site` is `to`, and else shipping.
struct Task {
  std::string id;
  std::string site;
  std::string to;
  std::string item;
  int start = 0;
  std::int64_t quantity = 0;

  bool operator==(const Task&) const = default;
  std::string text() const;
};

struct Consignment {
  std::string id;
  Shelf shelf;
  int arrives = 0;
  std::int64_t quantity = 0;
};

struct Floor {
  std::map<Shelf, std::int64_t> stock{{{"Works", "Rod"}, 90}, {{"Works", "Tyre"}, 40}, {{"Annex", "Rod"}, 30},
                                      {{"Hub", "Cart"}, 12},  {{"Hub", "Rack"}, 15},   {{"Works", "Frame"}, 4}};
  std::vector<Consignment> under_way;

  /// What has come by the minute goes into stock. What reaches a customer does so at the day's end.
  void receive(int minute);
  /// These two return what is lacking, in words; blank where nothing is.
  std::string take(const Shelf& shelf, std::int64_t quantity);
  std::string start(const Task& task);
};

bool is_customer(const std::string& site);
int lead_minutes(const Task& task);
/// `sites`, `production`, `bom` and `lanes`, as CSV.
std::map<std::string, std::string> master_data();

}  // namespace troth::testing
