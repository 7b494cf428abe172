#include <fmt/core.h>

#include "cli/common.hpp"
#include "io/output/finding_json.hpp"
#include "model/chain.hpp"

namespace troth::cli {
namespace {

std::string counted(std::size_t count, const char* noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string listing(const LoadedChain& loaded) {
  std::string out;
  std::size_t errors = 0;
  for (const Finding& finding : loaded.findings) {
    out += fmt::format("{}: {}\n", finding.is_error ? "error" : "warning", finding.text());
    errors += finding.is_error ? 1 : 0;
  }
  if (const ChainPtr& chain = loaded.chain) {
    out += fmt::format("The tables are valid: {}, {}, {}, {} of demand, {}. ", counted(chain->sites.size(), "site"),
                       counted(chain->items.size(), "item"), counted(chain->lanes.size(), "lane"),
                       counted(chain->demand.size(), "row"), counted(chain->periods(), "period"));
  }
  return out + fmt::format("{}, {}.\n", counted(errors, "error"), counted(loaded.findings.size() - errors, "warning"));
}

int run_validate(const Arguments& arguments) {
  const LoadedChain loaded = validate(arguments.text("DATA"), load_options(arguments));
  if (arguments.has("--json")) {
    io::JsonWriter json;
    io::write_findings(json.begin_object().key("valid").boolean(loaded.chain != nullptr).key("problems"),
                       loaded.findings);
    print(json.end_object().end_line().str());
  } else {
    print(listing(loaded));
  }
  return loaded.chain ? kAnswered : kBadInput;
}

}  // namespace

Command validate_command() {
  return {"validate",
          "List every problem in the tables",
          data_flags({}),
          {"troth validate examples/bicycles"},
          run_validate};
}

}  // namespace troth::cli
