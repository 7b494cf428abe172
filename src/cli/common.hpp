// What several commands share.
#pragma once

#include <string_view>

#include "cli/command.hpp"
#include "io/text/values.hpp"
#include "troth/tables.hpp"

namespace troth::cli {

/// DATA, then the command's own flags, then --set and --json.
std::vector<Flag> data_flags(std::vector<Flag> own);
LoadOptions load_options(const Arguments& arguments);
/// Loads DATA and reports its warnings. Throws InputError.
ChainPtr load_data(const Arguments& arguments);

/// The parsed value of a flag; empty where it was not given. Throws InputError, naming the flag.
template <class Parse>
auto flag_value(const Arguments& arguments, const std::string& name, Parse parse)
    -> std::optional<decltype(parse(name))> {
  if (!arguments.has(name)) return std::nullopt;
  try {
    return parse(arguments.text(name));
  } catch (const io::BadValue& bad) {
    throw InputError({{.file = name, .message = bad.what(), .mend = bad.mend()}});
  }
}
std::optional<double> time_limit(const Arguments& arguments);
std::uint64_t seed(const Arguments& arguments);

/// To standard output. Throws where that fails, so that a full disk is never taken for success.
void print(std::string_view text);
/// To standard error, errors first; a long list is cut short.
void report_findings(const std::vector<Finding>& findings);

}  // namespace troth::cli
