// The commands on a book as a whole: init, export, clock, update, improve, audit and backup.
#include <fmt/core.h>

#include "book/state/audit.hpp"
#include "book/updates/update.hpp"
#include "book/views/order_json.hpp"
#include "book/views/order_text.hpp"
#include "book/views/sheets.hpp"
#include "cli/book_common.hpp"
#include "io/plans/plan_json.hpp"
#include "report/plan_report.hpp"
#include "report/safety_stock.hpp"
#include "report/text_table.hpp"

namespace troth::cli {
namespace {

using report::count_text;

constexpr std::size_t kRowsShown = 30;

std::string shortfalls_before_summary(const Chain& chain, const std::vector<SafetyShortfall>& shortfalls) {
  return shortfalls.empty() ? "" : report::shortfalls_text(chain, shortfalls, kRowsShown) + '\n';
}

int run_init(const Arguments& arguments) {
  report_findings(Book::create(arguments.text("BOOK"), arguments.text("DATA"), load_options(arguments)));
  const auto book = open_book(arguments, Book::Access::read);
  const book::Image image = book->image();
  const Chain& chain = *image.supply->chain;
  const std::string name = book->store().name();
  const std::size_t orders = book->read()->count(OrderState::promised);
  const std::vector<SafetyShortfall> shortfalls =
      chain.has_safety_stock() ? book->read()->engine().safety_shortfalls() : std::vector<SafetyShortfall>();
  const auto write = [&](io::JsonWriter& json) {
    json.begin_object().key("book").text(name).key("periods").integer(chain.periods());
    json.key("orders").integer(static_cast<std::int64_t>(orders));
    io::write_shortfalls(json.key("safety_stock_short"), chain, shortfalls);
    json.end_object();
  };
  print_either(arguments, write, [&] {
    return shortfalls_before_summary(chain, shortfalls) +
           fmt::format("Made the book {} for {}, with {} orders from demand.\n", printable(name),
                       chain.calendar().label(1, chain.periods()), count_text(orders));
  });
  return kAnswered;
}

int run_export(const Arguments& arguments) {
  if (const std::string out = arguments.text("--out"); !out.empty() && io::extension_of(out) != ".json") {
    io::require_sheets_writable(out, arguments.values.at("BOOK"));
  }
  const book::Image image = open_book(arguments, Book::Access::read)->image();
  const Chain& chain = *image.supply->chain;
  const Plan plan = book::plan_of(image);
  if (const std::string out = arguments.text("--out"); io::extension_of(out) == ".json") {
    save_plan(chain, plan, out);
  } else if (!out.empty()) {
    io::write_sheets(out, book::export_sheets(image, plan), chain.settings.spelling);
  }
  const auto write = [&](io::JsonWriter& json) {
    io::write_plan_members(json.begin_object(), chain, plan);
    json.end_object();
  };
  print_either(arguments, write, [&] {
    return report::plan_text(chain, plan, arguments.has("--all") ? SIZE_MAX : kRowsShown, book::promises_of(image));
  });
  return kAnswered;
}

int run_clock(const Arguments& arguments) {
  std::vector<std::string> changes{"to", "minute", "by", "follow", "confirm"};
  std::erase_if(changes, [&](const std::string& how) { return !arguments.has("--" + how); });
  if (changes.size() > 1)
    throw InputError("the clock takes one change", "Give --to, --minute, --by, --follow or --confirm.");
  const auto book = open_book(arguments, changes.empty() ? Book::Access::read : Book::Access::write);
  for (const std::string& how : changes)
    book->write_and_wait(
        [&](book::Transaction& transaction) { transaction.change_clock(how, arguments.text("--" + how)); });
  const auto state = book->read();
  print_either(
      arguments, [&](io::JsonWriter& json) { book::write_clock(json, *state); },
      [&] {
        const Minute now = state->now() - state->supply().origin();
        const std::string& zone = state->image().clock.zone;
        return fmt::format("The clock is at {} (minute {}), and {}.\n", state->chain().calendar().moment(now), now,
                           zone.empty() ? "moves by command" : "follows the wall clock in " + zone);
      });
  return kAnswered;
}

void print_changes(const book::Updated& updated, const Arguments& arguments, const std::string& summary) {
  report_findings(updated.report.warnings);
  print_either(
      arguments, [&](io::JsonWriter& json) { book::write_update(json, *updated.chain, updated.report); },
      [&] {
        return book::redatings_text(*updated.chain, updated.report.changes) +
               shortfalls_before_summary(*updated.chain, updated.report.safety_shortfalls) + summary + '\n';
      });
}

int run_update(const Arguments& arguments) {
  const UpdateOptions options{load_options(arguments),    arguments.has("--dry-run"),    arguments.has("--merge"),
                              arguments.has("--recount"), arguments.has("--as-planned"), time_limit(arguments),
                              arguments.has("--offers"),  arguments.has("--improve"),    arguments.text("--shipments")};
  const auto book = open_book(arguments, options.dry_run ? Book::Access::read : Book::Access::write);
  const ChainPtr chain = book->read()->supply().chain;
  const book::Updated updated = book::update(
      *book,
      arguments.has("DATA") ? book::read_given(arguments.text("DATA"), options.load, chain.get()) : book::Given(),
      options);
  std::map<std::string, std::size_t> counts{{"slipped", 0}};
  for (const Redating& change : updated.report.changes) ++counts[change.change];
  std::string summary = fmt::format("Promises: {} kept", count_text(updated.report.kept));
  for (const auto& [change, count] : counts) summary += fmt::format(", {} {}", count_text(count), change);
  std::string removed;
  for (const auto& [table, rows] : updated.report.removed_rows)
    removed += fmt::format(", {} of {}", count_text(rows), table);
  if (const UpdateReport& report = updated.report; report.offers && !options.improve) {
    summary =
        fmt::format("{}Offers: {}. Add --improve to make them promises.\n{}",
                    book::redatings_text(*updated.chain, *report.offers), count_text(report.offers->size()), summary);
  }
  if (!updated.report.offers_complete.value_or(true))
    summary = "Not every late order was tried; troth improve tries them all.\n" + summary;
  if (!removed.empty()) summary = fmt::format("Rows removed:{}.\n{}", removed.substr(1), summary);
  print_changes(updated, arguments, summary + (options.dry_run ? ". A dry run: the book is unchanged." : "."));
  return kAnswered;
}

int run_improve(const Arguments& arguments) {
  const bool accepts = arguments.has("--accept");
  const auto book = open_book(arguments, accepts ? Book::Access::write : Book::Access::read);
  const book::Updated updated = book::improve(
      *book, accepts, arguments.has("--order") ? arguments.values.at("--order") : std::vector<std::string>(),
      time_limit(arguments));
  if (!updated.report.offers_complete.value_or(true)) {
    report_findings({{.is_error = false,
                      .message = "the search was cut short, so more orders may be able to come sooner",
                      .mend = "Give it longer, or name one order."}});
  }
  const std::string count = count_text(updated.report.changes.size());
  print_changes(updated, arguments,
                updated.report.changes.empty() ? "No late order can come sooner."
                : accepts                      ? "Promises brought forward: " + count + "."
                                               : "Offers: " + count + ". Add --accept to make them promises.");
  return kAnswered;
}

int run_audit(const Arguments& arguments) {
  const AuditReport report = book::audit(*book::open_store(arguments.text("BOOK"), Book::Access::read));
  print_either(
      arguments, [&](io::JsonWriter& json) { book::write_audit(json, report); },
      [&] {
        std::string text;
        for (const Violation& violation : report.violations)
          text += fmt::format("{}: {}\n", violation.rule, printable(violation.message));
        if (!text.empty()) return text + "The book fails its audit.\n";
        return fmt::format("The book passes its audit: {} decisions, {} orders, plan cost {}.\n",
                           count_text(report.decisions), count_text(report.orders),
                           report::money_text(report.cost.total()));
      });
  return report.violations.empty() ? kAnswered : kNoPlan;
}

int run_backup(const Arguments& arguments) {
  const book::Sequence head =
      book::back_up(*book::open_store(arguments.text("BOOK"), Book::Access::read), arguments.text("COPY"));
  print_either(
      arguments, [&](io::JsonWriter& json) { json.begin_object().key("decisions").integer(head).end_object(); },
      [&] { return fmt::format("Copied the book's {} decisions.\n", count_text(head)); });
  return kAnswered;
}

}  // namespace

Command init_command() {
  std::vector<Flag> flags = data_flags({});
  flags.insert(flags.begin(), book_flags({})[0]);
  return {"init",
          "Make an order book from tables",
          flags,
          {"troth init shop.book examples/bicycles", "troth init postgresql://localhost/shop examples/bicycles"},
          run_init};
}

Command export_command() {
  return {
      "export",
      "Show or write the book's plan",
      book_flags(
          {{"--out", "FILE",
            "also write it as .json, or with the orders to a .xlsx file or a folder; the orders alone to a .csv file"},
           {"--all", "", "show every row, not only the first of each table"}}),
      {"troth export shop.book --json > plan.json", "troth export shop.book --out plan.xlsx"},
      run_export};
}

Command clock_command() {
  return {"clock",
          "Show or move the book's clock",
          book_flags({{"--to", "MOMENT", "2027-03-05T14:30, or a date for its first minute"},
                      {"--minute", "N", "minutes since the tables' start"},
                      {"--by", "TIME", "periods, or with a unit: 90m, 10h, 1.5d"},
                      {"--follow", "ZONE", "follow the wall clock in a time zone such as Europe/Paris; off stops it"},
                      {"--confirm", "", "believe a wall clock that has jumped by several days"}}),
          {"troth clock shop.book --to 2027-03-02T08:00", "troth clock shop.book --follow Europe/Paris"},
          run_clock};
}

Command update_command() {
  std::vector<Flag> flags = data_flags(
      {{"--dry-run", "", "only show what would happen"},
       {"--merge", "", "rows replace the book's rows with the same key, not whole tables"},
       {"--recount", "", "stock is what is there now, not at the start"},
       {"--as-planned", "", "what the plan had begun before the count did happen, and the tables leave it out"},
       {"--shipments", "FILE", "what left before the count: the columns order, shipment and quantity"},
       {"--offers", "", "also list the late orders that could come earlier under the new tables"},
       {"--improve", "", "and give them those dates"},
       {"--time-limit", "SECONDS", "after it, promises that are short get only the supply that is free"}});
  flags[0] = {"DATA", "", "new tables: all of them, or only those that have changed"};
  flags.insert(flags.begin(), book_flags({})[0]);
  return {"update",
          "Take new tables, and list who slips",
          flags,
          {"troth update shop.book tonight/ --dry-run", "troth update shop.book late-receipt/ --merge"},
          run_update};
}

Command improve_command() {
  return {"improve",
          "Offer earlier dates to late orders",
          book_flags({{"--accept", "", "make the offers promises"},
                      {"--order", "ID", "only for this order; may be repeated", Flag::repeated},
                      {"--time-limit", "SECONDS", "after it, no more orders are tried"}}),
          {"troth improve shop.book", "troth improve shop.book --accept --order SO-1"},
          run_improve};
}

Command audit_command() {
  return {
      "audit", "Play the book's whole log, and check its plan", book_flags({}), {"troth audit shop.book"}, run_audit};
}

Command backup_command() {
  return {"backup",
          "Copy a book, even while it is served",
          book_flags({{"COPY", "", "the new book: a file, or a postgresql:// address", Flag::required}}),
          {"troth backup shop.book monday.book"},
          run_backup};
}

}  // namespace troth::cli
