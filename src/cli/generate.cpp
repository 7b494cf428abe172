#include "generate/generate.hpp"

#include <fmt/core.h>

#include "cli/common.hpp"
#include "model/names.hpp"

namespace troth::cli {
namespace {

generate::Sizes sizes_of(const Arguments& arguments) {
  generate::Sizes sizes;
  if (!arguments.has("SIZES")) return sizes;
  for (const std::string& pair : arguments.values.at("SIZES")) {
    const std::size_t equals = pair.find('=');
    if (equals == std::string::npos) throw InputError(in_quotes(pair) + " has no value", "Write it like periods=20.");
    try {
      sizes[pair.substr(0, equals)] = io::parse_integer(pair.substr(equals + 1), 0, std::int64_t{1} << 53U);
    } catch (const io::BadValue& bad) {
      throw InputError(in_quotes(pair) + ": " + bad.what(), bad.mend());
    }
  }
  return sizes;
}

int run_generate(const Arguments& arguments) {
  const generate::Instance instance = generate::draw(arguments.text("FAMILY"), sizes_of(arguments));
  instance.write(arguments.text("FOLDER"));
  print(fmt::format("Wrote {} tables to {}.\n", instance.tables.size(), printable(arguments.text("FOLDER"))));
  return kAnswered;
}

std::string families_help() {
  std::string help = "one of these, shown with the defaults of its sizes:";
  for (const generate::Family& family : generate::families()) {
    help += "\n" + family.name + ": " + family.summary + (family.sizes.empty() ? "" : "\n   ");
    for (const generate::Size& size : family.sizes) help += fmt::format(" {}={}", size.name, size.usual);
  }
  return help;
}

}  // namespace

Command generate_command() {
  return {"generate",
          "Write the tables of a seeded test problem",
          {{"FAMILY", "", families_help(), Flag::required},
           {"FOLDER", "", "a new or empty folder", Flag::required},
           {"SIZES", "", "NAME=N, for each size to change", Flag::repeated}},
          {"troth generate distribution tree seed=7 nodes=50 periods=100"},
          run_generate};
}

}  // namespace troth::cli
