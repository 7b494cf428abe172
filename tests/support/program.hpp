// Runs the real `troth` program on files in a folder of the test's own.
#pragma once

#include <string>
#include <vector>

#include "support/tables.hpp"

namespace troth::testing {

/// A new folder that is removed with the object.
class Scratch {
 public:
  explicit Scratch(const CsvTables& tables = {});
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();
  const std::string& path() const { return path_; }
  std::string file(const std::string& name) const { return path_ + "/" + name; }

 private:
  std::string path_;
};

struct Ran {
  int status = 0;
  std::string out;
  std::string err;
};

Ran run_troth(const std::vector<std::string>& arguments);
std::string program_path();
/// A path in the source tree, such as "examples/bicycles".
std::string source_path(const std::string& relative);

}  // namespace troth::testing
