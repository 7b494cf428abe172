// Two pieces of work at once.
#pragma once

#include <future>

#include "plan/search.hpp"

namespace troth::plan::automatic {

/// Calls `work(0)` and `work(1)`, side by side where the search has two threads. The split is the same with one, and
/// neither half may depend on the other or offer a plan, so that the result does not depend on timing.
template <typename Work>
void together(const Search& search, const Work& work) {
  std::future<void> second = std::async(search.threads() > 1 ? std::launch::async : std::launch::deferred, work, 1);
  work(0);
  second.get();
}

}  // namespace troth::plan::automatic
