#include "simulation/floor.hpp"

#include <fmt/core.h>

namespace troth::testing {
namespace {

const std::map<Shelf, int> kMakingHours{{{"Forge", "Rod"}, 30}, {{"Forge", "Tyre"}, 50}, {{"Works", "Frame"}, 5},
                                        {{"Works", "Cart"}, 9}, {{"Works", "Rack"}, 27}, {{"Annex", "Rack"}, 7}};
const std::map<std::pair<std::string, std::string>, int> kLaneHours{
    {{"Forge", "Works"}, 14}, {{"Forge", "Annex"}, 24}, {{"Works", "Hub"}, 6},   {{"Annex", "Hub"}, 19},
    {{"Hub", "Town"}, 3},     {{"Hub", "Coast"}, 31},   {{"Annex", "Coast"}, 11}};
const std::map<std::string, std::map<std::string, int>> kParts{
    {"Rod", {}}, {"Tyre", {}}, {"Frame", {{"Rod", 2}}}, {"Cart", {{"Frame", 1}, {"Tyre", 2}}}, {"Rack", {{"Rod", 3}}}};

}  // namespace

std::string Task::text() const {
  return fmt::format("{}: {} {}, {} to {}, at {}", id, quantity, item, site, to, start);
}

bool is_customer(const std::string& site) { return site == "Town" || site == "Coast"; }

int lead_minutes(const Task& task) {
  return 60 * (task.site == task.to ? kMakingHours.at({task.site, task.item}) : kLaneHours.at({task.site, task.to}));
}

void Floor::receive(int minute) {
  std::erase_if(under_way, [&](const Consignment& goods) {
    if ((is_customer(goods.shelf.first) ? day_of(goods.arrives) * kDay : goods.arrives) > minute) return false;
    stock[goods.shelf] += goods.quantity;
    return true;
  });
}

std::string Floor::take(const Shelf& shelf, std::int64_t quantity) {
  const std::int64_t left = stock[shelf] -= quantity;
  return left >= 0 ? "" : fmt::format("{} lacks {} {}. ", shelf.first, -left, shelf.second);
}

std::string Floor::start(const Task& task) {
  receive(task.start);
  std::string lacking;
  for (const auto& [part, each] : task.site == task.to ? kParts.at(task.item) : std::map{std::pair(task.item, 1)})
    lacking += take({task.site, part}, each * task.quantity);
  under_way.push_back({task.id, {task.to, task.item}, task.start + lead_minutes(task), task.quantity});
  return lacking;
}

std::map<std::string, std::string> master_data() {
  std::map<std::string, std::string> tables{
      {"sites", "site,kind\nForge,supplier\nWorks,plant\nAnnex,plant\nHub,dc\nTown,customer\nCoast,customer\n"},
      {"production", "site,item,lead_time,unit_cost\n"},
      {"bom", "item,component,quantity\n"},
      {"lanes", "from,to,lead_time,unit_cost\n"}};
  for (const auto& [shelf, hours] : kMakingHours)
    tables["production"] += fmt::format("{},{},{}h,4\n", shelf.first, shelf.second, hours);
  for (const auto& [lane, hours] : kLaneHours)
    tables["lanes"] += fmt::format("{},{},{}h,1\n", lane.first, lane.second, hours);
  for (const auto& [item, parts] : kParts) {
    for (const auto& [part, each] : parts) tables["bom"] += fmt::format("{},{},{}\n", item, part, each);
  }
  return tables;
}

}  // namespace troth::testing
