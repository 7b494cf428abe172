// The man page and the shell completion, both made from the table of commands so that they can't drift from it.
#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "cli/common.hpp"

namespace troth::cli {
namespace {

bool is_positional(const Flag& flag) { return !flag.name.starts_with("--"); }

std::string roff(std::string_view text) {
  std::string out = "\\&";  // so that a dot at the start is text
  for (const char c : text) {
    out += c == '\\' ? "\\e" : c == '-' ? "\\-" : c == '\n' ? "\n.br\n\\&" : c == '\'' ? "\\(aq" : std::string(1, c);
  }
  return out;
}

std::string manual_of(const Command& command) {
  std::string usage = "troth " + command.name;
  std::string flags;
  for (const Flag& flag : command.flags) {
    const std::string words = flag.value.empty() ? flag.name : flag.name + " " + flag.value;
    if (flag.use == Flag::required || is_positional(flag)) {
      usage += flag.use == Flag::required ? " " + words : " [" + words + "]";
    }
    flags += fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(words), roff(flag.help));
  }
  std::string text = fmt::format(".SS \"{}\"\n{}.\n{}.PP\n.RS\n", roff(usage), roff(command.summary), flags);
  for (const std::string& example : command.examples) text += roff("$ " + example) + "\n.br\n";
  return text + ".RE\n";
}

std::string manual(const std::vector<Command>& commands) {
  std::string text = R"(.TH TROTH 1 "" Troth "User Commands"
.nh
.ad l
.SH NAME
troth \- promise orders and plan supply chains
.SH SYNOPSIS
.B troth
.I COMMAND
[\fIARGUMENT\fR...]
.SH DESCRIPTION
Troth tells by when an order can be delivered, and makes least\-cost plans, from tables of sites, stock, production,
lanes and limits. Results go to standard output; progress and warnings go to standard error.
.SH COMMANDS
)";
  for (const Command& command : commands) text += manual_of(command);
  return text + R"(.SH EXIT STATUS
0 for an answer (a refusal is one), 1 for no feasible plan or a failed check, 2 for bad input or usage, 3 for any other
failure.
.SH FILES
.TP
.I /usr/share/troth/examples
The tables that the examples use.
.TP
.I /usr/share/doc/troth
The full manual.
)";
}

std::string completion_of(const Command& command) {
  std::string flags = "--help";
  std::string choices;
  for (const Flag& flag : command.flags) {
    if (is_positional(flag)) continue;
    flags += " " + flag.name;
    if (flag.value.find('|') == std::string::npos) continue;
    std::string words = flag.value;
    std::replace(words.begin(), words.end(), '|', ' ');
    choices += fmt::format("      [[ $previous != {} ]] || words='{}'\n", flag.name, words);
  }
  return fmt::format("    {})\n      [[ $word != -* ]] || words='{}'\n{}      ;;\n", command.name, flags, choices);
}

std::string completion(const std::vector<Command>& commands) {
  std::string names = "--help --version";
  std::string cases;
  for (const Command& command : commands) {
    names += " " + command.name;
    cases += completion_of(command);
  }
  return fmt::format(R"sh(# shellcheck shell=bash
_troth() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} words=''
  case ${{COMP_WORDS[1]}} in
{}  esac
  ((COMP_CWORD > 1)) || words='{}'
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _troth troth
)sh",
                     cases, names);
}

}  // namespace

std::vector<Command> with_reference(std::vector<Command> commands) {
  const auto all = std::make_shared<std::vector<Command>>();
  const auto printing = [all](auto make) {
    return [all, make](const Arguments& /*none*/) {
      print(make(*all));
      return kAnswered;
    };
  };
  commands.push_back({"manual", "Print the man page", {}, {"troth manual | man -l -"}, printing(manual)});
  commands.push_back(
      {"completion", "Print the completion script for bash", {}, {"source <(troth completion)"}, printing(completion)});
  *all = commands;
  for (Command& command : *all) command.run = nullptr;  // or the list would own itself
  return commands;
}

}  // namespace troth::cli
