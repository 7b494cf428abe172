// Repeats each paper's experiment with fixed seeds, and sets our figures beside its own. See docs/experiments.md.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace troth::experiments {

struct Options {
  bool is_sample = false;                         // only the smallest sizes and a few draws
  std::function<void(const std::string&)> print;  // gets each table as soon as it is ready
};

struct Experiment {
  std::string name;
  std::string title;
  void (*run)(const Options&);
};

const std::vector<Experiment>& all();

}  // namespace troth::experiments
