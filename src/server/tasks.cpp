#include "server/tasks.hpp"

#include <fmt/core.h>

#include "server/service.hpp"

namespace troth::server {
namespace {

Response task_reply(const Task& task) {
  const Task::Progress progress = task.progress();
  io::JsonWriter json;
  json.begin_object().key("stage").text(name_of(progress.stage));
  json.key("done").integer(static_cast<std::int64_t>(progress.done));
  return reply(json.key("total").integer(static_cast<std::int64_t>(progress.total)).end_object());
}

Response show_task(Call& call) { return task_reply(*call.service->tasks().find(call.id).task); }

Response cancel_task(Call& call) {
  const NamedTasks::Named named = call.service->tasks().find(call.id);
  call.service->access().admit(call.request, named.right);
  call.service->cancel(*named.task);
  return task_reply(*named.task);
}

}  // namespace

void NamedTasks::add(std::string_view id, Named named) {
  book::require_id(id, "Troth-Task");
  const std::lock_guard lock(mutex_);
  if (!running_.emplace(id, std::move(named)).second)
    throw ConflictError(fmt::format("the task {} is running already", in_quotes(id)), "Give each request its own id.");
}

void NamedTasks::remove(std::string_view id, const Task& task) {
  const std::lock_guard lock(mutex_);
  const auto found = running_.find(id);
  if (found != running_.end() && found->second.task.get() == &task) running_.erase(found);
}

NamedTasks::Named NamedTasks::find(std::string_view id) {
  const std::lock_guard lock(mutex_);
  const auto found = running_.find(id);
  if (found == running_.end()) throw HttpError(404, "no such task is running", "It has ended, or has not yet begun.");
  return found->second;
}

std::vector<Route> task_routes() {
  const std::pair<const int, std::string> unknown{404, "No request with this Troth-Task header is running."};
  // clang-format off
  return {
      {"GET", "/v1/tasks/{id}", "getTask", "How far the request with this Troth-Task header has got", Right::read,
       Runs::always, show_task, "", "Task", {{200, "Its stage; the total is 0 where it is not known."}, unknown}},
      {"DELETE", "/v1/tasks/{id}", "cancelTask", "Cancel that request", Right::read, Runs::always, cancel_task, "",
       "Task", {{200, "The request now ends with 409 and has changed nothing, unless it was already saving."}, unknown}},
  };
  // clang-format on
}

}  // namespace troth::server
