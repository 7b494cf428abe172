#include "cli/quoting.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "cli/method_flags.hpp"
#include "io/tables/schema.hpp"
#include "model/names.hpp"
#include "report/answer_json.hpp"
#include "report/answer_sheet.hpp"
#include "report/answer_text.hpp"
#include "report/batch_summary.hpp"
#include "report/text_table.hpp"

namespace troth::cli {
namespace {

using Clock = std::chrono::steady_clock;

std::string flag_of(std::string column) {
  std::replace(column.begin(), column.end(), '_', '-');
  return "--" + column;
}

/// Writes standard output in large pieces, yet often enough that a slow run shows signs of life. Where standard error
/// is a terminal, a progress bar stands below the output.
class Printer {
 public:
  explicit Printer(std::size_t total) : total_(total) {}

  void add(std::string_view text) {
    pending_ += text;
    ++done_;
    const bool is_due = Clock::now() >= next_;
    if (!is_due && pending_.size() < kLargestPiece) return;
    flush();
    if (is_due) next_ = Clock::now() + kPause;
    has_bar_ = is_terminal_ && (is_due || had_bar_);
    if (!has_bar_) return;
    const std::size_t filled = kBarWidth * done_ / total_;
    fmt::print(stderr, "[{}{}] {} of {} orders", std::string(filled, '#'), std::string(kBarWidth - filled, '.'),
               report::count_text(done_), report::count_text(total_));
  }

  void flush() {
    if (has_bar_) fmt::print(stderr, "\r\x1b[K");
    had_bar_ = std::exchange(has_bar_, false);
    print(pending_);
    pending_.clear();
  }

 private:
  static constexpr std::size_t kLargestPiece = 1 << 20;
  static constexpr std::size_t kBarWidth = 30;
  static constexpr std::chrono::milliseconds kPause{200};

  std::size_t total_;
  std::size_t done_ = 0;
  std::string pending_;
  Clock::time_point next_ = Clock::now() + kPause;
  bool is_terminal_ = ::isatty(STDERR_FILENO) != 0;
  bool has_bar_ = false;
  bool had_bar_ = false;
};

}  // namespace

std::vector<Flag> with_quote_flags(std::vector<Flag> own) {
  own.push_back({"--effort", "quick|prove", "quick (default) searches for microseconds; prove also asks a solver"});
  own.push_back({"--objective", "date|cost|service",
                 "what the best answer has: the earliest date (default), the least cost,\nor the least earliness and "
                 "lateness cost"});
  own.push_back({"--method", "METHOD", "auto (default), exact or genetic"});
  own.push_back({"--time-limit", "SECONDS", "for each order; by default there is none"});
  own.push_back({"--seed", "N", "for a method's random choices (default 1)"});
  for (Flag& flag : quote_parameter_flags()) own.push_back(std::move(flag));
  return own;
}

QuoteOptions quote_options(const Arguments& arguments) {
  const auto choice = [&](const char* flag, std::initializer_list<std::string_view> words) {
    return flag_value(arguments, flag, [&](std::string_view text) { return io::parse_choice(text, words); })
        .value_or(0);
  };
  QuoteOptions options;
  options.effort = Effort(choice("--effort", {"quick", "prove"}));
  options.objective = Objective(choice("--objective", {"date", "cost", "service"}));
  options.method = arguments.text("--method", options.method);
  options.time_limit = time_limit(arguments);
  options.seed = seed(arguments);
  options.parameters = given_parameters(arguments);
  return options;
}

std::vector<Flag> order_flags(bool are_required) {
  std::vector<Flag> flags;
  for (const io::ColumnSchema& column : io::schema_of("demand").columns) {
    flags.push_back({flag_of(column.name), "VALUE", column.meaning,
                     column.required && column.name != "site" && are_required ? Flag::required : Flag::optional});
    if (column.name == "use_safety_stock")
      flags.back() = {flags.back().name, "[yes|no]", "let it take safety stock; alone, it means yes",
                      Flag::yes_if_bare};
  }
  return flags;
}

Order order_from_flags(const Chain& chain, const Arguments& arguments) {
  std::map<std::string, std::string> columns;
  for (const io::ColumnSchema& column : io::schema_of("demand").columns)
    columns[column.name] = arguments.text(flag_of(column.name));
  try {
    return parse_order(chain, columns);
  } catch (const InputError& error) {
    std::vector<Finding> findings = error.findings();
    for (Finding& finding : findings) {
      if (!finding.column.empty()) finding.file = flag_of(std::exchange(finding.column, ""));
    }
    throw InputError(std::move(findings));
  }
}

void print_answer(const Chain& chain, const Order& order, const Answer& answer, const Arguments& arguments) {
  if (!arguments.has("--json")) {
    Order shown = order;
    if (!arguments.has("--order")) shown.id.clear();
    return print(report::answer_text(chain, shown, answer));
  }
  io::JsonWriter json;
  report::write_answer_members(json.begin_object(), chain, answer, true);
  print(json.end_object().end_line().str());
}

promise::Tally print_answers(const Chain& chain, std::span<const OrderRow> rows, const promise::Promising& promising,
                             const Arguments& arguments, io::Sheet* answers) {
  const bool as_json = arguments.has("--json");
  const bool explains = arguments.has("--explain");
  const report::AnswerRows table(chain, as_json || explains ? std::span<const OrderRow>() : rows);
  if (!as_json && !explains) print(table.header());
  Printer printer(rows.size());
  io::JsonWriter json;
  const auto text_of = [&](const OrderRow& row, const Answer* answer) {
    if (!explains) return table.row(row, answer);
    if (answer != nullptr) return report::answer_text(chain, row.order, *answer) + "\n";
    return fmt::format("{}\n  Error: {}\n\n", printable(row.order.id), row.errors[0].text());
  };
  try {
    const promise::Tally tally = promise::replay(rows, promising, [&](const OrderRow& row, const Answer* answer) {
      if (answers != nullptr) report::add_answer(*answers, chain, row, answer);
      if (!as_json) return printer.add(text_of(row, answer));
      json.clear();
      if (answer == nullptr) {
        report::write_bad_row(json, row);
      } else {
        report::write_answer_members(json.begin_object(), chain, *answer, explains);
        json.end_object();
      }
      printer.add(json.end_line().str());
    });
    printer.flush();
    if (!as_json && !explains) print("\n");
    std::vector<Finding> errors;
    for (const OrderRow& row : rows) errors.insert(errors.end(), row.errors.begin(), row.errors.end());
    report_findings(errors);
    return tally;
  } catch (...) {
    printer.flush();  // the answers so far stand
    throw;
  }
}

void print_summary(const promise::Tally& tally, Money cost, double seconds, const Arguments& arguments) {
  using report::count_text;
  const auto share = [&](std::size_t count) { return report::percent_text(count, tally.answered()); };
  std::string text = fmt::format(
      "{} orders: {} on time, {} split, {} late, {} refused{}.\nOn time {}, accepted {}, plan cost {}; {} quotes a "
      "second.\n",
      count_text(tally.answered() + tally.errors), count_text(tally.count(Outcome::on_time)),
      count_text(tally.count(Outcome::split)), count_text(tally.count(Outcome::late)),
      count_text(tally.count(Outcome::refused)),
      tally.errors == 0 ? "" : fmt::format(", {} with errors", count_text(tally.errors)),
      share(tally.count(Outcome::on_time)), share(tally.accepted()), report::money_text(cost),
      count_text(static_cast<std::int64_t>(tally.answered() / std::max(seconds, 1e-6))));
  arguments.has("--json") ? fmt::print(stderr, "{}", text) : print(text);
}

Flag batch_flag() {
  return {"--batch", "",
          "answer the file as a whole: for each priority in turn, the most units accepted and then\nthe fewest "
          "unit-periods late. --time-limit is then for the whole file"};
}

QuoteOptions with_time_left(QuoteOptions options, Clock::time_point began) {
  const double gone = std::chrono::duration<double>(Clock::now() - began).count();
  if (options.time_limit) options.time_limit = std::max(0.0, *options.time_limit - gone);
  return options;
}

void print_batch_summary(const BatchAnswers& batch, const Arguments& arguments) {
  if (!arguments.has("--json")) return print(report::batch_summary_text(batch));
  io::JsonWriter json;
  report::write_batch_summary(json.begin_object().key("batch"), batch);
  fmt::print(stderr, "{}", json.end_object().end_line().str());
}

}  // namespace troth::cli
