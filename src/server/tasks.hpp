// The running requests that their callers have named with the header Troth-Task, so as to watch or cancel them.
#pragma once

#include <mutex>

#include "model/task.hpp"
#include "server/access.hpp"

namespace troth::server {

class NamedTasks {
 public:
  struct Named {
    std::shared_ptr<Task> task;
    Right right = Right::read;  // of its caller
  };

  /// Throws InputError for a bad id, and ConflictError for one that is in use.
  void add(std::string_view id, Named named);
  /// Does nothing where the id is another task's.
  void remove(std::string_view id, const Task& task);
  /// Throws HttpError where there is none.
  Named find(std::string_view id);

 private:
  std::mutex mutex_;
  std::map<std::string, Named, std::less<>> running_;
};

}  // namespace troth::server
