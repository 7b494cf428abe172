// A small maker's physical goods: what lies where, and what is on its way. It shares no logic with the product.
#pragma once

#include "simulation/master_data.hpp"

namespace troth::testing {

struct Consignment {
  Task task;
  Shelf shelf;
  int arrives = 0;
  std::int64_t quantity = 0;
  Workload workload;
  bool sets_up = true;    // the first task of its lot does
  bool has_date = false;  // the ERP has given it one, which no new calendar moves
};

using Stocks = std::map<Shelf, std::int64_t>;  // in millionths

struct Floor {
  const MasterData* data = nullptr;
  Stocks stock{{{"Works", "Rod"}, 90 * kOne}, {{"Works", "Tyre"}, 40 * kOne}, {{"Annex", "Rod"}, 30 * kOne},
               {{"Hub", "Cart"}, 12 * kOne},  {{"Hub", "Rack"}, 15 * kOne},   {{"Works", "Frame"}, 4 * kOne}};
  std::vector<Consignment> under_way;

  /// What has come by the minute goes into stock. What reaches a customer does so as it closes.
  void receive(int minute);
  /// These two return what is wrong, in words; blank where nothing is.
  std::string take(const Shelf& shelf, std::int64_t millionths);
  std::string start(const Task& task);
  /// After a calendar has changed, work under way goes on in the shifts that there now are.
  void follow_calendars(int now);
};

}  // namespace troth::testing
