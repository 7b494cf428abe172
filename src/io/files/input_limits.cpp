#include "io/files/input_limits.hpp"

#include "troth/model.hpp"

namespace troth::io {

void reject_size(const std::string& file, std::size_t most, std::string_view what) {
  std::string count = std::to_string(most);
  for (std::size_t at = count.size(); at > 3; at -= 3) count.insert(at - 3, 1, ',');
  throw InputError({{.file = file,
                     .message = "it has more than " + count + " " + std::string(what) + ", the most that Troth reads",
                     .mend = "Check that it is the right file, and leave out what the plan does not need."}});
}

}  // namespace troth::io
