#include "book/replan/replan.hpp"

#include "book/views/replan_output.hpp"
#include "cli/book_common.hpp"

namespace troth::cli {
namespace {

int run_replan(const Arguments& arguments) {
  ReplanOptions options{.dry_run = arguments.has("--dry-run"), .seed = seed(arguments)};
  options.time_limit = time_limit(arguments).value_or(options.time_limit);
  // A book that can't be written is refused before the search, not after.
  if (!options.dry_run) book::open_store(arguments.text("BOOK"), Book::Access::write);
  const ReplanReport report = book::replan([&](Book::Access access) { return open_book(arguments, access); }, options);
  print_either(
      arguments, [&](io::JsonWriter& json) { book::write_replan(json, report); },
      [&] { return book::replan_text(report); });
  return kAnswered;
}

}  // namespace

Command replan_command() {
  return {"replan",
          "Lower the cost of a book's plan, keeping every promise",
          book_flags({{"--time-limit", "SECONDS", "for the whole command (default 60)"},
                      {"--seed", "N", "for the search (default 1)"},
                      {"--dry-run", "", "show what it would save, and change nothing"}}),
          {"troth replan shop.book --time-limit 10", "troth replan shop.book --dry-run"},
          run_replan};
}

}  // namespace troth::cli
