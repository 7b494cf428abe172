#include "support/program.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>

#include "io/files/files.hpp"

namespace troth::testing {

Scratch::Scratch(const CsvTables& tables) : path_(std::filesystem::temp_directory_path() / "troth-test-XXXXXX") {
  if (::mkdtemp(path_.data()) == nullptr) throw std::runtime_error("can't make " + path_);
  for (const auto& [name, text] : tables) io::write_file(file(name + ".csv"), text);
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

Ran run_troth(const std::vector<std::string>& arguments) {
  const Scratch scratch;
  std::vector<std::string> words{program_path()};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> argv(words.size() + 1);
  for (std::size_t n = 0; n < words.size(); ++n) argv[n] = words[n].data();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, scratch.file("out").c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, scratch.file("err").c_str(), O_WRONLY | O_CREAT, 0600);
  pid_t child = 0;
  const int failed = posix_spawn(&child, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  if (failed != 0 || ::waitpid(child, &status, 0) != child) throw std::runtime_error("can't run " + words[0]);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), io::read_file(scratch.file("out")),
          io::read_file(scratch.file("err"))};
}

std::string program_path() { return TROTH_PROGRAM; }

std::string source_path(const std::string& relative) { return TROTH_SOURCE_DIR "/" + relative; }

}  // namespace troth::testing
