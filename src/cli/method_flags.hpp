// The flags that belong to the methods: their parameters, and the files that record a search's progress.
#pragma once

#include "cli/command.hpp"
#include "troth/plan.hpp"

namespace troth::cli {

/// Methods may share a parameter's name, each with its own default.
std::vector<Flag> parameter_flags();
/// Those of the method that can also quote, with the defaults that a quote has.
std::vector<Flag> quote_parameter_flags();
std::vector<std::pair<std::string, std::string>> given_parameters(const Arguments& arguments);

class ProgressFiles {
 public:
  static std::vector<Flag> flags();

  /// Listens to the search, after any listener that `options` has. Throws InputError where a file can't be written.
  ProgressFiles(const Arguments& arguments, PlanOptions& options);
  ProgressFiles(const ProgressFiles&) = delete;
  ProgressFiles& operator=(const ProgressFiles&) = delete;
  void write() const;
  /// Kept where any file needs them, the report included.
  const std::vector<PlanProgress>& steps() const { return steps_; }

 private:
  std::string table_, chart_, method_;
  std::vector<PlanProgress> steps_;
};

}  // namespace troth::cli
