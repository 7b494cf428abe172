// A command as data, so that only command_line.cpp has to see the argument parser.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace troth::cli {

enum ExitStatus { kAnswered = 0, kNoPlan = 1, kBadInput = 2, kFailed = 3 };

struct Flag {
  enum Use { optional, required, repeated, yes_if_bare };
  std::string name;   // "--due", or "DATA" for a positional argument
  std::string value;  // what to call its value in the help; empty for a switch or a positional argument
  std::string help;
  Use use = optional;
};

/// What was given, by each flag's name.
struct Arguments {
  std::map<std::string, std::vector<std::string>> values;

  bool has(const std::string& name) const { return values.contains(name); }
  std::string text(const std::string& name, const std::string& absent = "") const {
    return has(name) ? values.at(name).back() : absent;
  }
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Flag> flags;
  std::vector<std::string> examples;
  std::function<int(const Arguments&)> run;
};

/// Parses the command line and runs the command that it names.
int dispatch(const std::vector<Command>& commands, int argc, char** argv);

/// Adds `manual` and `completion`, which describe all the commands.
std::vector<Command> with_reference(std::vector<Command> commands);

Command validate_command();
Command quote_command();
Command atp_command();
Command replay_command();
Command check_command();
Command plan_command();
Command compare_command();
Command generate_command();
Command init_command();
Command promise_command();
Command confirm_command();
Command amend_command();
Command ship_command();
Command cancel_command();
Command orders_command();
Command history_command();
Command changes_command();
Command moves_command();
Command release_command();
Command export_command();
Command clock_command();
Command update_command();
Command improve_command();
Command replan_command();
Command audit_command();
Command backup_command();
Command archive_command();
Command serve_command();
Command template_command();
Command experiments_command();

}  // namespace troth::cli
