#include <CLI/CLI.hpp>

#include "cli/command.hpp"
#include "model/names.hpp"

namespace troth::cli {
namespace {

void declare(CLI::App& app, const Flag& flag) {
  if (flag.name.starts_with("--") && flag.value.empty()) {
    app.add_flag(flag.name)->description(flag.help)->disable_flag_override();
    return;
  }
  CLI::Option* option = app.add_option(flag.name)->description(flag.help)->type_name(flag.value);
  option->required(flag.use == Flag::required);
  if (flag.use == Flag::yes_if_bare) option->expected(0, 1);
  if (flag.use == Flag::repeated) option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (flag.use == Flag::repeated && !flag.name.starts_with("--")) option->expected(0, -1)->allow_extra_args();
}

std::string examples_text(const std::vector<std::string>& examples) {
  std::string text = "Examples:";
  for (const std::string& example : examples) text += "\n  " + example;
  return text;
}

}  // namespace

int dispatch(const std::vector<Command>& commands, int argc, char** argv) {
  CLI::App app("Troth promises orders and plans supply chains.", "troth");
  app.set_version_flag("--version", "troth " TROTH_VERSION);
  app.require_subcommand(1);
  std::vector<std::string> names;
  std::vector<std::string> examples;
  for (const Command& command : commands) {
    CLI::App* own = app.add_subcommand(command.name, command.summary);
    for (const Flag& flag : command.flags) declare(*own, flag);
    own->footer(examples_text(command.examples));
    names.push_back(command.name);
    examples.push_back(command.examples.front());
  }
  app.footer(examples_text(examples) + "\n\nRun troth COMMAND --help for a command's flags.");
  if (argc == 1) {
    std::cerr << app.help();
    return kBadInput;
  }
  if (argv[1][0] != '-' && std::find(names.begin(), names.end(), argv[1]) == names.end()) {
    const std::string close = nearest_name(argv[1], names);
    std::cerr << "error: unknown command " << in_quotes(argv[1]) << ". "
              << (close.empty() ? "Run troth --help for the list." : "Did you mean " + in_quotes(close) + "?") << '\n';
    return kBadInput;
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    std::cerr << "error: " << printable(error.what()) << ". Add --help to see the flags.\n";
    return kBadInput;
  }
  const CLI::App* chosen = app.get_subcommands().front();
  const Command& command = commands[std::find(names.begin(), names.end(), chosen->get_name()) - names.begin()];
  Arguments arguments;
  for (const Flag& flag : command.flags) {
    const CLI::Option* option = chosen->get_option(flag.name);
    if (option->count() > 0) arguments.values[flag.name] = option->results();
    if (flag.use == Flag::yes_if_bare && arguments.has(flag.name) && arguments.text(flag.name).empty())
      arguments.values[flag.name] = {"yes"};
  }
  return command.run(arguments);
}

}  // namespace troth::cli
