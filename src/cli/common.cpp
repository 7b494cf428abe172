#include "cli/common.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "model/chain.hpp"
#include "model/names.hpp"

namespace troth::cli {

std::vector<Flag> data_flags(std::vector<Flag> own) {
  own.insert(own.begin(), {"DATA", "", "the tables: a folder, a workbook (xlsx, xls, ods) or JSON", Flag::required});
  own.push_back({"--set", "NAME=VALUE", "override a setting; may be repeated", Flag::repeated});
  own.push_back({"--strict", "", "make an error of every row that would be set aside"});
  own.push_back({"--json", "", "print JSON, for programs"});
  return own;
}

LoadOptions load_options(const Arguments& arguments) {
  LoadOptions options{.strict = arguments.has("--strict")};
  if (!arguments.has("--set")) return options;
  for (const std::string& pair : arguments.values.at("--set")) {
    const std::size_t equals = pair.find('=');
    if (equals == std::string::npos) {
      throw InputError("--set " + in_quotes(pair) + " has no value", "Write it like --set lead_times=round_up.");
    }
    options.settings[pair.substr(0, equals)] = pair.substr(equals + 1);
  }
  return options;
}

ChainPtr load_data(const Arguments& arguments) {
  LoadedChain loaded = validate(arguments.text("DATA"), load_options(arguments));
  if (!loaded.chain) throw InputError(std::move(loaded.findings));
  if (loaded.chain->fixes_moves()) {
    loaded.findings.push_back({.is_error = false,
                               .message = "released orders and the frozen zone count only in a book, and are left out",
                               .mend = "Make one with troth init BOOK DATA."});
  }
  report_findings(loaded.findings);
  return loaded.chain;
}

std::optional<double> time_limit(const Arguments& arguments) {
  return flag_value(arguments, "--time-limit", io::parse_money);
}

std::uint64_t seed(const Arguments& arguments) {
  const auto parse = [](std::string_view text) { return io::parse_integer(text, 0, std::int64_t{1} << 53U); };
  return flag_value(arguments, "--seed", parse).value_or(1);
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "can't write to standard output");
  }
}

void report_findings(const std::vector<Finding>& findings) {
  constexpr std::size_t kMostShown = 30;
  std::size_t count = 0;
  for (const bool errors : {true, false}) {
    for (const Finding& finding : findings) {
      if (finding.is_error == errors && count++ < kMostShown) {
        fmt::print(stderr, "{}: {}\n", errors ? "error" : "warning", finding.text());
      }
    }
  }
  if (count > kMostShown)
    fmt::print(stderr, "... and {} more; troth validate lists all that are in the tables.\n", count - kMostShown);
}

}  // namespace troth::cli
