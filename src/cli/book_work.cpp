// The commands that the shop and the ERP live by: moves, release, changes and archive.
#include <fmt/core.h>

#include "book/views/change_feed.hpp"
#include "book/views/order_json.hpp"
#include "book/views/order_text.hpp"
#include "book/views/work_list.hpp"
#include "cli/book_common.hpp"
#include "io/files/files.hpp"
#include "report/text_table.hpp"

namespace troth::cli {
namespace {

int run_moves(const Arguments& arguments) {
  const std::string out = arguments.text("--out");
  if (!out.empty()) io::require_sheets_writable(out, arguments.values.at("BOOK"));
  const auto book = open_book(arguments, Book::Access::read);
  const auto state = book->read();
  const Chain& chain = state->chain();
  WorkQuery query = book::parse_work_query(chain, [&](const std::string& name) { return arguments.text("--" + name); });
  if (!out.empty()) {
    WorkQuery all = query;
    if (!arguments.has("--limit")) all.limit = SIZE_MAX;
    io::write_sheets(out, book::work_sheets(chain, book::list_work(*state, all), io::extension_of(out) == ".csv"),
                     chain.settings.spelling);
  }
  const WorkPage page = book::list_work(*state, query);
  print_either(
      arguments, [&](io::JsonWriter& json) { book::write_work_page(json, chain, page, query); },
      [&] { return book::work_text(chain, page, query); });
  return kAnswered;
}

int run_release(const Arguments& arguments) {
  const auto book = open_book(arguments, Book::Access::write);
  const std::string id = arguments.text("--move");
  if (arguments.has("--undo")) {
    if (arguments.has("--reference")) throw InputError("undoing takes no reference", "Give --reference or --undo.");
    const UpdateReport report =
        book->write([&](book::Transaction& transaction) { return transaction.unrelease_move(id); });
    const ChainPtr chain = book->read()->supply().chain;
    print_either(
        arguments, [&](io::JsonWriter& json) { book::write_update(json, *chain, report); },
        [&] { return book::redatings_text(*chain, report.changes) + "The move is no longer firm.\n"; });
    return kAnswered;
  }
  const WorkItem item = book->write(
      [&](book::Transaction& transaction) { return transaction.release_move(id, arguments.text("--reference")); });
  const ChainPtr chain = book->read()->supply().chain;
  print_either(
      arguments, [&](io::JsonWriter& json) { book::write_work_item(json, *chain, item); },
      [&] {
        return book::work_text(*chain, {1, {item}}, {});
      });
  return kAnswered;
}

int run_changes(const Arguments& arguments) {
  const auto whole = [](std::int64_t least) {
    return [least](std::string_view text) { return io::parse_integer(text, least, std::int64_t{1} << 53U); };
  };
  std::optional<book::Sequence> after = flag_value(arguments, "--after", whole(0));
  const std::size_t limit = flag_value(arguments, "--limit", whole(1)).value_or(1'000);
  const double seconds = flag_value(arguments, "--wait", io::parse_money).value_or(0);
  const auto book = open_book(arguments, Book::Access::read);
  const ChangePage page = book->changes(after, limit, seconds);
  const ChainPtr chain = book->feed_end().supply->chain;
  print_either(
      arguments, [&](io::JsonWriter& json) { book::write_changes(json, *chain, page); },
      [&] { return book::feed_text(*chain, page); });
  return kAnswered;
}

int run_archive(const Arguments& arguments) {
  const ArchiveReport report = open_book(arguments, Book::Access::write)->archive(arguments.text("FILE"));
  print_either(
      arguments, [&](io::JsonWriter& json) { book::write_archive(json, report); },
      [&] {
        return fmt::format("Archived the history up to decision {1}. Orders: {0} archived, {2} kept.\n",
                           report::count_text(report.archived), report.through, report::count_text(report.kept));
      });
  return kAnswered;
}

}  // namespace

Command moves_command() {
  std::vector<Flag> flags;
  for (const book::QueryField& field : book::work_query_fields())
    flags.push_back({"--" + field.name, "VALUE", field.help});
  flags.push_back({"--out", "FILE",
                   "also write all that match: to a .xlsx file or a folder, as make, buy and ship; or to a .csv file"});
  return {"moves",
          "List what to make, buy and ship",
          book_flags(flags),
          {"troth moves shop.book --site Leeds --to 2027-03-05", "troth moves shop.book --out work.xlsx"},
          [](const Arguments& arguments) { return with_flags_named([&] { return run_moves(arguments); }); }};
}

Command release_command() {
  return {"release",
          "Make a move firm, so that no quote or update changes it",
          book_flags({{"--move", "ID", "the move's id, from troth moves; or its reference", Flag::required},
                      {"--reference", "TEXT", "the ERP's own number for it"},
                      {"--undo", "", "leave it to the plan again"}}),
          {"troth release shop.book --move M7K2Q9XW4HT5B --reference WO-1001"},
          [](const Arguments& arguments) { return with_flags_named([&] { return run_release(arguments); }); }};
}

Command changes_command() {
  return {"changes",
          "List each change to a promise, in order",
          book_flags({{"--after", "N", "only those after this decision"},
                      {"--limit", "N", "stop at the end of the decision that makes this many (default 1000)"},
                      {"--wait", "SECONDS", "if there are none, wait this long for one"}}),
          {"troth changes shop.book --after 120"},
          run_changes};
}

Command archive_command() {
  return {
      "archive",
      "Move closed orders and old history to a file of their own",
      book_flags({{"FILE", "", "the archive: a new book, which every command that reads can open", Flag::required}}),
      {"troth archive shop.book 2027-03.book"},
      run_archive};
}

}  // namespace troth::cli
