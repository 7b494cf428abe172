// The fuzz targets, on their seeds and on mutations of them. TROTH_MUTATIONS sets how many, and TROTH_MUTATION_SEED
// which.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>

#include "../../fuzz/requests.hpp"
#include "../../fuzz/seeds.hpp"
#include "../../fuzz/targets.hpp"
#include "support/program.hpp"

namespace troth::testing {
namespace {

std::vector<io::NamedBytes> corpus_of(const std::string& target) {
  std::vector<io::NamedBytes> files;
  for (const auto& file : std::filesystem::directory_iterator(source_path("fuzz/corpus/" + target)))
    files.push_back({file.path().filename(), io::read_file(file.path())});
  std::ranges::sort(files, {}, &io::NamedBytes::name);
  return files;
}

std::vector<io::NamedBytes> seeds_of(const std::string& target) {
  std::vector<io::NamedBytes> seeds = corpus_of(target);
  if (target == "api") std::ranges::move(fuzz::route_seeds(), std::back_inserter(seeds));
  return seeds;
}

int number_in(const char* variable, int usual) {
  const char* given = std::getenv(variable);
  return given != nullptr ? std::atoi(given) : usual;
}

using Fuzzing = ::testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(, Fuzzing, ::testing::Values("csv", "json", "workbook", "book", "api"),
                         [](const auto& target) { return target.param; });

TEST_P(Fuzzing, TheCorpusIsTakenOrRefusedWholeAndCutShort) {
  const std::size_t cuts = GetParam() == "book" || GetParam() == "api" ? 2 : 15;
  for (const auto& [name, bytes] : corpus_of(GetParam())) {
    SCOPED_TRACE(name);
    EXPECT_EQ(fuzz::run_target(GetParam(), bytes) == 0, name.starts_with("bad-"));
    for (std::size_t size = 0; size < bytes.size(); size += 1 + bytes.size() / cuts)
      EXPECT_NO_THROW(fuzz::run_target(GetParam(), bytes.substr(0, size))) << size;
  }
}

TEST_P(Fuzzing, MutationsAreTakenOrRefused) {
  const std::vector<io::NamedBytes> corpus = corpus_of(GetParam());
  const std::vector<io::NamedBytes> seeds = seeds_of(GetParam());
  const int first = number_in("TROTH_MUTATION_SEED", 1);
  for (int seed = first, end = first + number_in("TROTH_MUTATIONS", 30); seed < end; ++seed) {
    Random random(seed);
    const auto pick = [&](const std::vector<io::NamedBytes>& from) {
      return from[random.below(std::ssize(from))].bytes;
    };
    std::string input = pick(random.chance(0.5) ? corpus : seeds);
    for (auto left = random.between(1, 6); left > 0; --left) input = fuzz::mutated(input, pick(seeds), random);
    try {
      fuzz::run_target(GetParam(), input);
    } catch (const std::exception& fault) {
      ADD_FAILURE() << "seed " << seed << ": " << fault.what() << "\n" << input;
    }
  }
}

/// A new route gets a seed from its entry in the table. If that is not enough for it, add one to fuzz/corpus/api.
TEST(FuzzSeeds, GetEveryRouteToAcceptARequest) {
  std::set<const server::Route*> accepted;
  for (const auto& [name, bytes] : seeds_of("api")) {
    SCOPED_TRACE(name);
    accepted.merge(fuzz::send_requests(fuzz::Start::with_factory, bytes));
  }
  for (const server::Route& route : server::routes()) {
    const bool needs_second_caller = route.path.starts_with("/v1/tasks/");
    EXPECT_TRUE(accepted.contains(&route) || needs_second_caller) << route.method << " " << route.path;
  }
}

}  // namespace
}  // namespace troth::testing
