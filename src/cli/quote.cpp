// The commands that answer in memory: quote, atp and replay.
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <memory>

#include "cli/book_common.hpp"
#include "cli/quoting.hpp"
#include "io/files/files.hpp"
#include "report/answer_json.hpp"
#include "report/answer_sheet.hpp"
#include "report/answer_text.hpp"
#include "report/plan_report.hpp"

namespace troth::cli {
namespace {

/// A replay reads all over its plan, and is a sixth quicker on huge pages. Most systems give them only on request.
void ask_for_huge_pages() {
#ifdef __GLIBC__
  constexpr std::size_t kHugePage = 2 << 20;
  constexpr int kHeap = 256 << 20;  // of address space; it takes no memory until it is used
  constexpr int kUsualPad = 128 << 10;
  mallopt(M_MMAP_THRESHOLD, 8 * kHugePage);
  mallopt(M_TRIM_THRESHOLD, 2 * kHeap);
  rlimit space{};
  if (getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur != RLIM_INFINITY) return;
  void* begin = sbrk(0);
  mallopt(M_TOP_PAD, kHeap);
  void* volatile first = ::operator new(kHugePage);
  ::operator delete(first);
  mallopt(M_TOP_PAD, kUsualPad);
  std::size_t size = static_cast<char*>(sbrk(0)) - static_cast<char*>(begin);
  if (std::align(kHugePage, kHugePage, begin, size) != nullptr) madvise(begin, size, MADV_HUGEPAGE);
#endif
}

int run_quote(const Arguments& arguments) {
  const QuoteOptions options = quote_options(arguments);
  const auto quote = [&](promise::PromiseEngine& engine) {
    const Order order = order_from_flags(engine.chain(), arguments);
    print_answer(engine.chain(), order, engine.answer({&order, 1}, options, false)[0], arguments);
  };
  if (!book::is_book(arguments.text("SOURCE"))) {
    with_engine(arguments, quote);
    return kAnswered;
  }
  with_state(arguments, "SOURCE", [&](book::State& state, book::Store& store) {
    const book::Record* record = state.find(arguments.text("--order"));
    if (record == nullptr || !record->is_open()) return quote(state.engine());
    book::Columns changes = given_columns(arguments);
    changes.erase("group");
    print(amended_text(state.chain(), book::Transaction(state, store).amend(record->terms.id, changes, options),
                       arguments));
  });
  return kAnswered;
}

int run_atp(const Arguments& arguments) {
  const QuoteOptions options = quote_options(arguments);
  with_engine(arguments, [&](promise::PromiseEngine& engine) {
    const Chain& chain = engine.chain();
    const SiteId site = site_id(chain, arguments.text("--site"));
    const ItemId item = item_id(chain, arguments.text("--item"));
    const std::vector<Availability> periods = engine.available(site, item, options);
    print_either(
        arguments, [&](io::JsonWriter& json) { report::write_availability(json, chain, periods); },
        [&] { return report::availability_text(chain, periods); });
  });
  return kAnswered;
}

int run_replay(const Arguments& arguments) {
  const auto began = std::chrono::steady_clock::now();
  ask_for_huge_pages();
  QuoteOptions options = quote_options(arguments);
  options.with_supply = arguments.has("--explain");
  if (arguments.has("--plan-out")) io::require_writable(arguments.text("--plan-out"));
  const bool has_out = arguments.has("--out");
  if (has_out) {
    io::require_sheets_writable(arguments.text("--out"), std::array{arguments.text("DATA"), arguments.text("ORDERS")});
  }
  ChainPtr chain = load_data(arguments);
  const LoadedOrders orders =
      load_orders(*chain, arguments.text("ORDERS"), {.strict = arguments.has("--strict"), .adds_items = true});
  if (orders.chain) chain = orders.chain;
  report_findings(orders.warnings);
  // The program ends with this command, and taking a large plan apart would only delay that.
  static Promiser& promiser = *new Promiser(chain);
  report_findings(promiser.warnings());
  std::vector<io::Sheet> sheets{report::answer_sheet()};
  promise::Promising promising = [&](std::span<const Order> group) { return promiser.promise_group(group, options); };
  std::optional<BatchAnswers> batch;
  if (arguments.has("--batch")) {
    std::vector<Order> lines;
    for (const std::vector<Order>& group : promise::orders_in_turn(orders.rows))
      lines.insert(lines.end(), group.begin(), group.end());
    batch = promiser.promise_batch(lines, with_time_left(options, began));
    promising = [next = std::make_move_iterator(batch->answers.begin())](std::span<const Order> group) mutable {
      const auto first = std::exchange(next, next + std::ssize(group));
      return std::vector<Answer>(first, next);
    };
  }
  const promise::Tally tally =
      print_answers(*chain, orders.rows, promising, arguments, has_out ? &sheets.front() : nullptr);
  const Plan plan = promiser.plan();
  if (arguments.has("--plan-out")) save_plan(*chain, plan, arguments.text("--plan-out"));
  if (has_out) {
    for (io::Sheet& sheet : report::plan_sheets(*chain, plan, promiser.promises())) sheets.push_back(std::move(sheet));
    io::write_sheets(arguments.text("--out"), sheets, chain->settings.spelling);
  }
  print_summary(tally, plan.cost.total(),
                std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count(), arguments);
  if (batch) print_batch_summary(*batch, arguments);
  return tally.errors == 0 ? kAnswered : kBadInput;
}

}  // namespace

Command quote_command() {
  return {"quote",
          "Answer one order, reserving nothing",
          source_flags(with_quote_flags(order_flags(true))),
          {"troth quote examples/bicycles --site Lyon --item Tourer --quantity 120 --due 2027-03-05",
           "troth quote examples/bicycles --site Lyon --item Tourer --quantity 120 --due 5 --partial no --json"},
          run_quote};
}

Command atp_command() {
  return {"atp",
          "Show available-to-promise, period by period",
          source_flags(with_quote_flags({{"--site", "SITE", "where it is wanted", Flag::required},
                                         {"--item", "ITEM", "what is wanted", Flag::required}})),
          {"troth atp examples/bicycles --site Lyon --item Tourer"},
          run_atp};
}

Command replay_command() {
  return {"replay",
          "Promise a file of orders in memory, in turn or as a batch",
          data_flags(with_quote_flags(
              {{"ORDERS", "", "a file of orders: CSV, a workbook or JSON; - for standard input", Flag::required},
               batch_flag(),
               {"--out", "PATH",
                "write the answers and the plan to a .xlsx file or a folder; the answers alone to a .csv file"},
               {"--plan-out", "FILE", "write the final plan here, as JSON"},
               {"--explain", "", "show every reason, and where each order's units come from"}})),
          {"troth replay examples/bicycles examples/bicycles/orders.csv --explain",
           "troth replay examples/bicycles examples/bicycles/orders.csv --batch",
           "troth replay examples/bicycles examples/bicycles/orders.csv --json --plan-out plan.json > answers.jsonl"},
          run_replay};
}

}  // namespace troth::cli
