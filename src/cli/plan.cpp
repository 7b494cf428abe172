#include "troth/plan.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <csignal>
#include <filesystem>
#include <thread>

#include "cli/common.hpp"
#include "cli/method_flags.hpp"
#include "io/files/files.hpp"
#include "io/plans/plan_json.hpp"
#include "plan/exact/exact.hpp"
#include "plan/methods.hpp"
#include "report/plan_picture.hpp"
#include "report/plan_report.hpp"

namespace troth::cli {
namespace {

constexpr std::size_t kPlanRowsShown = 20;

bool has_plan(const Plan& plan) { return plan.status == PlanStatus::optimal || plan.status == PlanStatus::feasible; }

PlanOptions plan_options(const Arguments& arguments) {
  PlanOptions options;
  options.method = plan::method_named(arguments.text("--method", options.method)).name;
  options.time_limit = time_limit(arguments).value_or(options.time_limit);
  options.seed = seed(arguments);
  const auto objective = [](std::string_view text) { return io::parse_choice(text, {"cost", "date"}); };
  options.objective = PlanObjective(flag_value(arguments, "--objective", objective).value_or(0));
  options.parameters = given_parameters(arguments);
  return options;
}

/// The first Ctrl-C ends the search, and the best plan so far is given; a second one ends the program.
const std::atomic<bool>* stop_on_signal() {
  static std::atomic<bool> stop = false;
  struct sigaction action {};
  action.sa_handler = [](int) { stop = true; };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
  return &stop;
}

/// Shows the best cost and the bound once a search has run for a second: on a terminal in one line that counts the
/// seconds, elsewhere in a line for each second that brought a change.
class Ticker {
 public:
  explicit Ticker(PlanOptions& options) : thread_([this](const std::stop_token& done) { tick(done); }) {
    options.on_progress = [this](const PlanProgress& step) {
      const std::lock_guard lock(mutex_);
      if (step.best && (!best_ || *step.best < *best_)) best_ = step.best;
      if (step.bound) bound_ = step.bound;
    };
  }

 private:
  void tick(const std::stop_token& done) {
    const bool is_terminal = ::isatty(STDERR_FILENO) != 0;
    std::condition_variable_any alarm;
    std::string shown;
    std::unique_lock lock(mutex_);
    for (int seconds = 1; !alarm.wait_for(lock, done, std::chrono::seconds(1), [&] { return done.stop_requested(); });
         ++seconds) {
      const std::string standing = report::standing_text(best_, bound_);
      if (!is_terminal && standing == shown) continue;
      shown = standing;
      lock.unlock();  // a full pipe must not hold up the search
      fmt::print(stderr, "{}{} s: {}{}", is_terminal ? "\r\x1b[K" : "", seconds, shown, is_terminal ? "" : "\n");
      lock.lock();
    }
    if (is_terminal && !shown.empty()) fmt::print(stderr, "\r\x1b[K");
  }

  std::mutex mutex_;
  std::optional<Money> best_, bound_;
  std::jthread thread_;
};

void write_model(const Chain& chain, const std::string& file) try {
  io::write_file(file, plan::model_text(planning_problem(chain)));
} catch (const plan::Abandoned& abandoned) {
  throw InputError({{.file = file, .message = "no model was written", .mend = abandoned.what()}});
}

void print_plan(const Chain& chain, const Plan& plan, const Arguments& arguments) {
  if (!arguments.has("--json"))
    return print(report::plan_text(chain, plan, arguments.has("--all") ? SIZE_MAX : kPlanRowsShown));
  io::JsonWriter json;
  io::write_plan_members(json.begin_object(), chain, plan);
  json.key("gap_percent");
  has_plan(plan) && plan.bound ? json.number(report::gap_percent(plan.cost.total(), *plan.bound)) : json.null();
  print(json.end_object().end_line().str());
}

int run_plan(const Arguments& arguments) {
  const Deadline clock(0);
  PlanOptions options = plan_options(arguments);
  if (arguments.has("--out")) io::require_sheets_writable(arguments.text("--out"), arguments.values.at("DATA"));
  if (arguments.has("--write-model")) io::require_writable(arguments.text("--write-model"));
  if (arguments.has("--report")) io::require_writable(arguments.text("--report"));
  const ChainPtr chain = load_data(arguments);
  if (chain->demand.empty()) fmt::print(stderr, "warning: there is no demand to plan for. Add the table demand.\n");
  if (arguments.has("--write-model")) write_model(*chain, arguments.text("--write-model"));
  options.stop = stop_on_signal();
  // The limit is on the whole command. Tenths of a second keep a small delay out of the messages.
  options.time_limit = std::max(0.0, options.time_limit + std::ceil(10 * clock.seconds_left()) / 10);
  std::optional<Ticker> ticker(std::in_place, options);
  ProgressFiles progress(arguments, options);
  const Plan plan = make_plan(*chain, options);
  ticker.reset();
  if (*options.stop && plan.status == PlanStatus::feasible)
    fmt::print(stderr, "Stopped; this is the best plan so far.\n");
  if (options.objective == PlanObjective::date && has_plan(plan) && !arguments.has("--json"))
    print("Planned by date: what follows compares it only with plans whose dates are as good.\n");
  print_plan(*chain, plan, arguments);
  progress.write();
  if (arguments.has("--report")) {
    const std::string title = std::filesystem::weakly_canonical(arguments.text("DATA")).filename();
    io::write_file(arguments.text("--report"),
                   report::plan_page(*chain, plan, {title, options.method, -clock.seconds_left(), progress.steps()}));
  }
  if (arguments.has("--out") && has_plan(plan)) {
    io::write_sheets(arguments.text("--out"), report::plan_sheets(*chain, plan), chain->settings.spelling);
  } else if (arguments.has("--out")) {
    fmt::print(stderr, "Nothing was written to {}.\n", printable(arguments.text("--out")));
  }
  return has_plan(plan) ? kAnswered : kNoPlan;
}

}  // namespace

Command plan_command() {
  std::string methods = "how to plan (default auto)";
  for (const plan::Method& method : plan::methods()) methods += fmt::format("\n{}: {}", method.name, method.summary);
  std::vector<Flag> flags{{"--method", "METHOD", methods},
                          {"--objective", "cost|date",
                           "the least cost (default); or, priority by priority, the fewest units\nunmet and the fewest "
                           "unit-periods late, and then the least cost"},
                          {"--time-limit", "SECONDS", "give the best plan so far after this long (default 60)"},
                          {"--seed", "N", "for a method's random choices (default 1)"},
                          {"--all", "", "show every row of the results"},
                          {"--out", "FOLDER", "write the results as CSV files, or as a workbook if it ends in .xlsx"},
                          {"--report", "FILE", "write the plan's charts as one HTML file, to send to someone"},
                          {"--write-model", "FILE", "write the exact model as MPS, for any other solver"}};
  for (Flag& flag : ProgressFiles::flags()) flags.push_back(std::move(flag));
  for (Flag& flag : parameter_flags()) flags.push_back(std::move(flag));
  return {"plan",
          "Make the least-cost plan for the demand table",
          data_flags(flags),
          {"troth plan examples/kwon2005", "troth plan examples/lim2003 --out results",
           "troth plan examples/lim2003 --method exact --write-model model.mps"},
          run_plan};
}

}  // namespace troth::cli
