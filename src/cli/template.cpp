#include <fmt/core.h>

#include <filesystem>

#include "cli/common.hpp"
#include "generate/starter.hpp"
#include "io/files/files.hpp"
#include "model/names.hpp"

namespace troth::cli {
namespace {

int run_template(const Arguments& arguments) {
  const std::string file = arguments.text("FILE");
  const std::vector<io::Sheet> sheets = generate::starter_sheets(arguments.text("KIND"));
  if (io::extension_of(file) != ".xlsx") {
    throw InputError({{.file = file, .message = "a template is a workbook", .mend = "End the name in .xlsx."}});
  }
  if (std::error_code ignored; std::filesystem::exists(file, ignored)) {
    throw InputError({{.file = file, .message = "it is there already", .mend = "Name a new file."}});
  }
  io::require_writable(file);
  io::write_sheets(file, sheets);
  print(fmt::format("Wrote {}. Its first sheet says how to fill it in and run it.\n", printable(file)));
  return kAnswered;
}

}  // namespace

Command template_command() {
  return {"template",
          "Write a commented starter workbook",
          {{"KIND", "", "promising, planning, factory, lot-sizing, distribution or network-design", Flag::required},
           {"FILE", "", "a new .xlsx file", Flag::required}},
          {"troth template promising chain.xlsx"},
          run_template};
}

}  // namespace troth::cli
