// Workbooks, while the temporary folder is short of room.
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <sys/resource.h>

#include <csignal>
#include <filesystem>
#include <set>

#include "io/files/files.hpp"
#include "io/output/sheet.hpp"
#include "support/program.hpp"

namespace troth::testing {
namespace {

/// Empty where writing fails. A limit on the size of files stands in for the disk, as it needs no privilege.
std::optional<std::string> workbook_within(rlim_t bytes, const io::Sheet& sheet) {
  rlimit usual{};
  ::getrlimit(RLIMIT_FSIZE, &usual);
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  const rlimit limit{std::min(bytes, usual.rlim_max), usual.rlim_max};
  ::setrlimit(RLIMIT_FSIZE, &limit);
  std::optional<std::string> workbook;
  try {
    workbook = io::workbook_bytes({&sheet, 1});
  } catch (const std::runtime_error&) {
  }
  ::setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  return workbook;
}

TEST(FullFolder, AWorkbookIsWholeOrAnError) {
  io::Sheet sheet{"orders", {{"order", io::Sheet::text, "its id"}, {"quantity", io::Sheet::number}}};
  for (int n = 0; n < 500; ++n) sheet.rows.push_back({fmt::format("\x01\uFFFF<O{}", n), std::to_string(n)});
  const std::string whole = io::workbook_bytes({&sheet, 1});
  std::set<bool> outcomes;
  for (rlim_t bytes = 0; bytes < 100'000; bytes += 3'001) {
    const std::optional<std::string> workbook = workbook_within(bytes, sheet);
    EXPECT_TRUE(!workbook || *workbook == whole) << bytes;
    outcomes.insert(workbook.has_value());
  }
  EXPECT_EQ(outcomes.size(), 2);
}

TEST(FullFolder, ACommandThatRunsOutOfRoomFailsAndLeavesNoFile) {
  const Scratch scratch;
  const Scratch small;
  // The file system exists only for that command, and goes with it.
  const auto with_room = [&](int kilobytes, const std::string& command) {
    return std::system(fmt::format("unshare -rm sh -c 'mount -t tmpfs -o size={0}k none \"{1}\" && TMPDIR=\"{1}\" {2}' "
                                   ">/dev/null 2>'{3}'",
                                   kilobytes, small.path(), command, scratch.file("errors"))
                           .c_str());
  };
  if (with_room(4, fmt::format(R"(test -x "{}")", program_path())) != 0)
    GTEST_SKIP() << "this machine lets no process mount a file system of its own";
  ASSERT_EQ(run_troth({"template", "factory", scratch.file("whole.xlsx")}).status, 0);
  const std::string file = scratch.file("a.xlsx");
  int kilobytes = 4;
  for (; with_room(kilobytes, fmt::format(R"("{}" template factory "{}")", program_path(), file)) != 0;
       kilobytes += 8) {
    ASSERT_PRED_FORMAT2(::testing::IsSubstring, "Make room", io::read_file(scratch.file("errors")));
    ASSERT_FALSE(std::filesystem::exists(file));
    ASSERT_LT(kilobytes, 1'000);
  }
  EXPECT_GT(kilobytes, 4);
  EXPECT_TRUE(io::read_file(file) == io::read_file(scratch.file("whole.xlsx")));
}

}  // namespace
}  // namespace troth::testing
