// `--method auto` beside Clp, Cbc and HiGHS, which get the model that `--write-model` writes. Run it by bench/planning.
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <set>

#include "generate/generate.hpp"
#include "io/files/files.hpp"
#include "plan/exact/exact.hpp"
#include "report/text_table.hpp"
#include "solver/channel.hpp"

namespace {

using namespace troth;
namespace fs = std::filesystem;
constexpr double kNothing = std::numeric_limits<double>::quiet_NaN();

struct Case {
  std::string part;
  std::string name;    // a folder of this name among the cases is used where there is one
  std::string family;  // else it is drawn from here; empty for a published case
  generate::Sizes sizes;
  double seconds = 0;  // Troth's time limit
  double coin_seconds = 0, highs_seconds = 0;
  bool is_fractional = false;
  double best_known = kNothing;
};

std::vector<Case> cases() {
  const generate::Sizes planning{{"plants", 3},   {"dcs", 6},       {"customers", 40}, {"items", 20},
                                 {"periods", 30}, {"orders", 2000}, {"lead_step", 60}};
  std::vector<Case> all{{"distribution",
                         "distribution-50x100",
                         "distribution",
                         {{"nodes", 50}, {"periods", 100}, {"spread", 50}},
                         5,
                         30,
                         30},
                        {"distribution",
                         "distribution-1000x100",
                         "distribution",
                         {{"nodes", 1000}, {"periods", 100}, {"spread", 50}},
                         5,
                         30,
                         30},
                        {"planning", "planning-2000", "planning", planning, 20, 45, 45, true},
                        {"planning", "planning-2000", "planning", planning, 20, 20, 20}};
  for (int seed = 1; seed <= 5; ++seed) {
    all.push_back({"lot-sizing",
                   fmt::format("lot-sizing-20x24-{}", seed),
                   "lot-sizing",
                   {{"seed", seed}, {"items", 20}, {"periods", 24}},
                   5,
                   15,
                   60});
  }
  all.push_back({"lot-sizing",
                 "lot-sizing-100x52",
                 "lot-sizing",
                 {{"items", 100}, {"periods", 52}, {"container", 1000}, {"freight", 3000}},
                 10,
                 10,
                 10});
  for (const auto& [name, best] : {std::pair("c1", 722'178.0), {"c3", 2'688'951.0}, {"c5", 2'775'499.0}}) {
    all.push_back({"sites", fmt::format("fernandes-psc1-{}-50", name), "", {}, 30, 30, 30, false, best});
  }
  all.push_back({"sites", "orlib-cap124", "", {}, 30, 30, 30, false, 946'051.325});
  all.push_back({"small", "lot-sizing-6x8", "lot-sizing", {{"items", 6}, {"periods", 8}}, 30, 30, 30});
  all.push_back({"small", "network-design", "network-design", {}, 30, 30, 30});
  return all;
}

struct Run {
  bool is_proven = false;
  double cost = kNothing;
  double bound = kNothing;
  double seconds = kNothing;
  double megabytes = kNothing;
};

ChainPtr load(const Case& one, const std::string& folder) {
  LoadOptions options;
  if (one.is_fractional) options.settings = {{"quantities", "fractional"}};
  return load_chain(folder, options);
}

/// In a process of its own, so that its peak memory is its own. Returns the numbers that the work does.
std::vector<double> apart(const std::function<std::vector<double>()>& work) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) throw std::runtime_error("can't start a run");
  const pid_t child = fork();  // safe, as this process has one thread
  if (child == 0) _exit(solver::send_message(ends[1], solver::Message().put(work())) ? 0 : 1);
  close(ends[1]);
  std::optional<solver::Message> numbers = solver::receive_message(ends[0]);
  close(ends[0]);
  waitpid(child, nullptr, 0);
  if (!numbers) throw std::runtime_error("a run ended without a result");
  return numbers->take_list<double>();
}

Run run_troth(const Case& one, const std::string& folder) {
  const std::vector<double> numbers = apart([&] {
    const auto began = std::chrono::steady_clock::now();
    const Plan plan = make_plan(*load(one, folder), {.time_limit = one.seconds});
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return std::vector<double>{plan.status == PlanStatus::optimal ? 1.0 : 0.0,
                               plan.deliveries.empty() ? kNothing : plan.cost.total(), plan.bound.value_or(kNothing),
                               took.count(), static_cast<double>(usage.ru_maxrss) / 1024};
  });
  return {numbers[0] > 0, numbers[1], numbers[2], numbers[3], numbers[4]};
}

std::string output_of(const std::vector<std::string>& words) {
  std::string command;
  for (const std::string& word : words) {
    command += " '";
    for (const char letter : word) command += letter == '\'' ? "'\\''" : std::string(1, letter);
    command += "'";
  }
  const std::unique_ptr<FILE, int (*)(FILE*)> pipe(popen((command + " 2>/dev/null </dev/null").c_str(), "r"), pclose);
  std::string output;
  std::array<char, 4096> line{};
  while (pipe && std::fgets(line.data(), line.size(), pipe.get()) != nullptr) output += line.data();
  return output;
}

/// Peers overrun their limits, and need time to read the model.
std::string output_within(double seconds, std::vector<std::string> words) {
  words.insert(words.begin(), {"timeout", "-s", "KILL", std::to_string(seconds + 20), "stdbuf", "-oL"});
  return output_of(words);
}

double number_after(const std::string& text, const std::string& label) {
  const std::size_t at = text.rfind(label);
  return at == std::string::npos ? kNothing : std::strtod(text.c_str() + at + label.size(), nullptr);
}

Run run_clp(const std::string& model, double seconds) {
  const std::string log = output_within(seconds, {"clp", model, "-seconds", std::to_string(seconds), "-solve"});
  const double cost = number_after(log, "Optimal objective ");
  return {!std::isnan(cost), cost, cost, std::isnan(cost) ? seconds : number_after(log, "iterations time ")};
}

Run run_cbc(const std::string& model, double seconds) {
  const std::string log =
      output_within(seconds, {"cbc", model, "-timeMode", "elapsed", "-seconds", std::to_string(seconds), "-solve"});
  const bool is_proven = log.find("Result - Optimal solution found") != std::string::npos;
  const double cost = number_after(log, "Objective value:");
  const double took = number_after(log, "Time (Wallclock seconds):");
  return {is_proven, cost, is_proven ? cost : number_after(log, "Lower bound:"), std::isnan(took) ? seconds : took};
}

Run run_highs(const std::string& script, const std::string& model, double seconds) {
  const std::string line = output_within(seconds, {"node", script, model, std::to_string(seconds)});
  if (line.empty()) return {};
  std::array<double, 4> numbers{};
  const char* at = line.c_str();
  for (double& number : numbers) {
    char* end = nullptr;
    number = std::strtod(at, &end);
    at = end;
  }
  return {numbers[0] > 0, numbers[1], numbers[2], numbers[3]};
}

/// The median of five where one run is too short to time well.
Run steady(const std::function<Run()>& run) {
  std::vector<Run> runs{run()};
  while (runs[0].seconds < 1 && runs.size() < 5) runs.push_back(run());
  std::sort(runs.begin(), runs.end(), [](const Run& a, const Run& b) { return a.seconds < b.seconds; });
  return runs[runs.size() / 2];
}

std::string money(double amount) { return std::isfinite(amount) ? report::money_text(amount) : "-"; }
std::string excess(double cost, double base) {
  return std::isfinite(cost / base) ? fmt::format("{:+.3f}%", 100 * (cost / base - 1)) : "-";
}

void print(const Case& one, const std::vector<std::pair<std::string, Run>>& runs) {
  const Run& own = runs[0].second;
  report::TextTable table(
      {"", ">Cost", ">Bound", ">Gap", ">Seconds", ">Cost beside Troth", ">Time to proof beside Troth"});
  for (const auto& [name, run] : runs) {
    const bool is_peer = &run != &own;
    const bool has_ratio = is_peer && own.is_proven && !std::isnan(run.seconds);
    table.add({name, money(run.cost), money(run.bound), run.is_proven ? "proven" : excess(run.cost, run.bound),
               std::isnan(run.seconds) ? "no answer" : fmt::format("{:.3f}", run.seconds),
               is_peer ? excess(run.cost, own.cost) : "",
               has_ratio ? fmt::format("{}{:.2f}x", run.is_proven ? "" : "at least ", run.seconds / own.seconds) : ""});
  }
  fmt::print("\n{}{}: Troth's peak memory {:.0f} MB{}\n{}", one.name, one.is_fractional ? ", fractional" : "",
             own.megabytes,
             std::isnan(one.best_known) ? "" : ", cost beside the best known " + excess(own.cost, one.best_known),
             table.text(2));
  std::fflush(stdout);
}

void measure(const Case& one, const std::string& highs, const fs::path& given, const fs::path& scratch) {
  const std::string folder = (fs::exists(given / one.name) || one.family.empty() ? given : scratch) / one.name;
  if (!fs::exists(folder) && one.family.empty()) return fmt::print("\n{}: not among the cases\n", one.name);
  const std::string model = scratch / "model.mps";
  const bool is_mip = apart([&] {
                        if (!fs::exists(folder)) generate::draw(one.family, one.sizes).write(folder);
                        const ChainPtr chain = load(one, folder);
                        const std::string text = plan::model_text(planning_problem(*chain));
                        io::write_file(model, text);
                        return std::vector<double>{text.find("INTORG") != std::string::npos ? 1.0 : 0.0};
                      })[0] > 0;
  print(one, {{"Troth", steady([&] { return run_troth(one, folder); })},
              {is_mip ? "Cbc" : "Clp", steady([&] { return (is_mip ? run_cbc : run_clp)(model, one.coin_seconds); })},
              {"HiGHS", steady([&] { return run_highs(highs, model, one.highs_seconds); })}});
}

}  // namespace

int main(int count, char** arguments) try {
  const std::set<std::string> chosen(arguments + std::min(count, 3), arguments + count);
  std::vector<Case> all = cases();
  std::erase_if(all, [&](const Case& one) {
    return !chosen.empty() && !chosen.contains(one.part) && !chosen.contains(one.name);
  });
  if (count < 3 || all.empty()) {
    fmt::print(stderr,
               "usage: bench/planning [CASES] [distribution] [planning] [lot-sizing] [sites] [small] [NAME...]\n");
    return 2;
  }
  const std::string clp = output_of({"clp", "-quit"});
  const std::string cbc = output_of({"cbc", "-quit"});
  const std::string highs = output_of({"node", arguments[1], "--version"});
  if (clp.empty() || cbc.empty() || highs.empty()) throw std::runtime_error("clp, cbc or HiGHS does not run");
  fmt::print("{}\nCbc {}\n{}", clp.substr(0, clp.find('\n')),
             cbc.substr(cbc.find("Version"), cbc.find('\n', cbc.find("Version")) - cbc.find("Version")), highs);
  const fs::path scratch = fs::temp_directory_path() / fmt::format("troth-bench-{}", getpid());
  fs::create_directory(scratch);
  for (const Case& one : all) measure(one, arguments[1], arguments[2], scratch);
  fs::remove_all(scratch);
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "error: {}\n", error.what());
  return 3;
}
