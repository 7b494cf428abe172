#include <fmt/core.h>

#include "model/names.hpp"
#include "troth/model.hpp"

namespace troth {
namespace {

std::string first_error(const std::vector<Finding>& findings) {
  for (const Finding& finding : findings) {
    if (finding.is_error) return finding.text();
  }
  return "bad input";
}

}  // namespace

std::string Finding::text() const {
  std::string place = file;
  if (row != 0) place += fmt::format("{}row {}", place.empty() ? "" : ", ", row);
  if (!column.empty()) place += fmt::format("{}{}", place.empty() ? "" : ", column ", column);
  return printable(
      fmt::format("{}{}{}.{}{}", place, place.empty() ? "" : ": ", message, mend.empty() ? "" : " ", mend));
}

InputError::InputError(std::vector<Finding> findings)
    : std::runtime_error(first_error(findings)),
      findings_(std::make_shared<const std::vector<Finding>>(std::move(findings))) {}

InputError::InputError(std::string message, std::string mend)
    : InputError(std::vector<Finding>{{.message = std::move(message), .mend = std::move(mend)}}) {}

}  // namespace troth
