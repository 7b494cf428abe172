// The generators, the progress files and the experiments, through the real program.
#include <filesystem>

#include "io/files/files.hpp"
#include "published/support.hpp"

namespace troth::testing {
namespace {

TEST(Generate, GivesValidTablesAtTheLeastSizesToo) {
  for (const generate::Family& family : generate::families()) {
    generate::Sizes least;
    for (const generate::Size& size : family.sizes) least[size.name] = size.least;
    EXPECT_NO_THROW(generate::draw(family.name, least).chain()) << family.name;
    const generate::Instance usual = generate::draw(family.name);
    const ChainPtr chain = usual.chain();
    EXPECT_FALSE(chain->demand.empty() && usual.orders(*chain).empty()) << family.name;
  }
}

/// This also pins the draws, on whatever platform it runs.
TEST(Generate, WritesThePapersExamples) {
  const std::map<std::string, std::vector<std::string>> recipes{{"kim2009", {"promising"}},
                                                                {"kim2010", {"kim2010", "periods=50"}},
                                                                {"lim2003", {"lim2003"}},
                                                                {"lee-han", {"lot-sizing", "items=6", "periods=8"}},
                                                                {"kwon2005", {"kwon2005"}}};
  for (const auto& [example, recipe] : recipes) {
    const Scratch scratch;
    std::vector<std::string> command{"generate", recipe.front(), scratch.path()};
    command.insert(command.end(), recipe.begin() + 1, recipe.end());
    ASSERT_EQ(run_troth(command).status, 0);
    for (const auto& file : std::filesystem::directory_iterator(source_path("examples/" + example))) {
      const std::string name = file.path().filename();
      if (name == "README.md" || (example == "kim2009" && name == "settings.csv")) continue;
      EXPECT_EQ(io::read_file(scratch.file(name)), io::read_file(file.path())) << file.path();
    }
  }
}

TEST(Generate, RefusesBadSizesAndNeverReplacesTables) {
  const Scratch scratch(CsvTables{{"bom", "mine"}});
  for (const auto& [argument, message] : {std::pair{"nodes=1", "Give 2 to"}, std::pair{"node=5", "unknown size"},
                                          std::pair{"nodes", "has no value"}, std::pair{"nodes=5", "there already"}}) {
    const Ran ran = run_troth({"generate", "distribution", scratch.path(), argument});
    EXPECT_EQ(ran.status, 2);
    EXPECT_TRUE(says(ran.err, message));
  }
  EXPECT_FALSE(std::filesystem::exists(scratch.file("settings.csv")));
}

TEST(Progress, IsWrittenForEveryKindOfMethod) {
  const std::map<std::string, std::string> examples{{"tabu", "kwon2005"},         {"myopic", "kwon2005"},
                                                    {"exact", "kwon2005"},        {"genetic", "kwon2005"},
                                                    {"marginal-cost", "lee-han"}, {"genetic-design", "lim2003"}};
  for (const auto& [method, example] : examples) {
    const Scratch scratch;
    const Ran ran = run_troth({"plan", source_path("examples/" + example), "--method", method, "--progress-csv",
                               scratch.file("steps.csv"), "--progress-svg", scratch.file("chart.svg")});
    ASSERT_EQ(ran.status, 0) << ran.err;
    const std::string table = io::read_file(scratch.file("steps.csv"));
    const std::string chart = io::read_file(scratch.file("chart.svg"));
    EXPECT_TRUE(says(table, "iteration,seconds,best,mean,bound\n0,")) << method;
    EXPECT_TRUE(says(chart, "<polyline") && chart.ends_with("</svg>\n") && !says(chart, "nan")) << method;
    if (method == "tabu") {
      EXPECT_TRUE(says(table, ",175,175,\n1,") && says(table, ",85,85,\n"));
    }
  }
  EXPECT_EQ(run_troth({"plan", source_path("examples/kwon2005"), "--progress-svg", "/no/such/chart.svg"}).status, 2);
}

TEST(Experiments, PrintOurFiguresBesideThePapers) {
  const Ran ran = run_troth({"experiments", "kim2009", "kwon2005", "--sample"});
  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_TRUE(says(ran.out, "Holds: with whole lead times the answers are the same"));
  EXPECT_TRUE(says(ran.out, "myopic 175, tabu 85, exact 85, auto 85"));
  EXPECT_TRUE(says(ran.out, "0.83 0.78 0.69 0.51"));
  EXPECT_TRUE(says(run_troth({"experiments", "kim"}).err, "Use one of kim2009, kim2010"));
}

}  // namespace
}  // namespace troth::testing
