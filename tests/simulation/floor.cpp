#include "simulation/floor.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace troth::testing {

void Floor::receive(int minute) {
  std::erase_if(under_way, [&](const Consignment& goods) {
    const std::string& site = goods.shelf.first;
    if (goods.arrives > minute || (is_customer(site) && data->hours(site).closing(day_of(goods.arrives)) > minute))
      return false;
    stock[goods.shelf] += goods.quantity * kOne;
    return true;
  });
}

std::string Floor::take(const Shelf& shelf, std::int64_t millionths) {
  const std::int64_t left = stock[shelf] -= millionths;
  return left >= 0 ? "" : fmt::format("{} lacks {} {}. ", shelf.first, static_cast<double>(-left) / kOne, shelf.second);
}

std::string Floor::start(const Task& task) {
  receive(task.start);
  std::string wrong = data->next_start(task) == task.start ? "" : task.text() + " can't start then. ";
  for (const auto& [part, taken] : data->inputs(task)) wrong += take({task.site, part}, taken);
  const bool sets_up = std::none_of(under_way.begin(), under_way.end(),
                                    [&](const Consignment& goods) { return is_same_lot(goods.task, task); });
  under_way.push_back(
      {task, {task.to, task.item}, data->finish(task), task.quantity, data->workload(task, sets_up), sets_up});
  return wrong;
}

void Floor::follow_calendars(int now) {
  for (Consignment& goods : under_way) {
    if (goods.arrives <= now) continue;
    if (!goods.has_date) {
      goods.arrives = data->finish(goods.task);
      goods.workload = data->workload(goods.task, goods.sets_up);
    } else if (is_customer(goods.shelf.first)) {
      goods.arrives = data->hours(goods.shelf.first).next_open(goods.arrives);
    }
  }
}

}  // namespace troth::testing
