// The commands for an order's life: promise, confirm, amend, ship, cancel, orders and history.
#include <fmt/core.h>

#include <utility>

#include "book/orders/line_ids.hpp"
#include "book/orders/order_batch.hpp"
#include "book/state/audit.hpp"
#include "book/views/listing.hpp"
#include "book/views/order_json.hpp"
#include "book/views/order_text.hpp"
#include "cli/book_common.hpp"
#include "cli/quoting.hpp"
#include "io/text/durations.hpp"
#include "report/answer_text.hpp"

namespace troth::cli {
namespace {

using book::Transaction;

/// Orders of a file are committed together until there are this many, or this much time has gone.
constexpr std::size_t kOrdersACommit = 1'000;
constexpr std::chrono::milliseconds kTimeACommit{200};

const Flag kOrder{"--order", "ID", "the order's id", Flag::required};
const Flag kDryRun{"--dry-run", "", "only show what would happen"};

void print_order(const Chain& chain, const BookedOrder& order, const Arguments& arguments) {
  print_either(
      arguments, [&](io::JsonWriter& json) { book::write_order(json, chain, order); },
      [&] { return book::order_text(chain, order); });
}

/// The answer in full, where the tables can still name the order's site and item.
std::string answer_text(const Chain& chain, const BookedOrder& order, const Answer& answer) {
  Order terms = order.terms;
  terms.site = chain.site_names.find(order.site);
  terms.item = chain.item_names.find(order.item);
  if (terms.site == kNone || terms.item == kNone || terms.due < 1) return book::order_text(chain, order);
  terms.quantity -= order.shipped;
  return report::answer_text(chain, terms, answer);
}

int promise_one(book::OpenBook& book, const Arguments& arguments, const QuoteOptions& options,
                std::optional<Minute> hold) {
  const book::Columns columns = given_columns(arguments);
  print(book.write([&](Transaction& transaction) {
    const book::Taken taken = transaction.promise({&columns, 1}, options, hold);
    if (arguments.has("--json")) return taken.json[0] + '\n';
    const Chain& chain = transaction.state().chain();
    const BookedOrder order = transaction.state().shown(transaction.state().record(taken.answers[0].order));
    if (taken.is_retry) return "The book has this order already.\n" + book::order_text(chain, order);
    const std::string until = order.expires ? "  Held until " + chain.calendar().moment(*order.expires) + ".\n" : "";
    return answer_text(chain, order, taken.answers[0]) + until;
  }));
  return kAnswered;
}

/// The file's orders and groups, in the turn in which they are answered. Rows that the book can't take get errors.
std::vector<std::vector<Order>> orders_to_take(const book::State& state, std::vector<OrderRow>& rows,
                                               const std::string& file, std::optional<Minute> hold) {
  std::vector<std::vector<Order>> orders = promise::orders_in_turn(rows);
  std::map<std::string, Finding> errors;
  for (const std::vector<Order>& lines : orders) {
    for (Finding& error : book::obstacles(state, lines, hold)) errors[lines[0].id] = std::move(error);
  }
  for (OrderRow& row : rows) {
    const auto found = errors.find(row.order.id);
    if (found == errors.end() || !row.errors.empty()) continue;
    row.errors = {found->second};
    row.errors[0].file = file;
  }
  if (!errors.empty()) orders = promise::orders_in_turn(rows);
  return orders;
}

int promise_file(book::OpenBook& book, const Arguments& arguments, const QuoteOptions& options,
                 std::optional<Minute> hold) {
  const auto began = std::chrono::steady_clock::now();
  const book::SupplyPtr supply = book.read()->image().supply;
  LoadedOrders loaded = load_orders(*supply->chain, arguments.text("--orders"), {.strict = arguments.has("--strict")});
  report_findings(loaded.warnings);
  std::vector<Order*> lines;
  for (OrderRow& row : loaded.rows) {
    if (row.errors.empty()) lines.push_back(&row.order);
  }
  book::keep_line_ids(*book.read(), *supply->chain, supply->offset, lines);
  const auto orders = orders_to_take(*book.read(), loaded.rows, arguments.text("--orders"), hold);
  std::size_t next = 0;
  std::deque<std::vector<Answer>> committed;  // and not yet printed
  const auto require_same_tables = [&](Transaction& transaction) {
    if (transaction.state().image().supply != supply)
      throw ConflictError("the book's tables have just been updated", "Run this again; no order will be doubled.");
  };
  std::optional<BatchAnswers> summary;
  const auto take_all = [&](Transaction& transaction) {
    require_same_tables(transaction);
    book::OrderBatch batch(transaction, with_time_left(options, began), hold);
    for (const std::vector<Order>& own : orders) batch.add(own);
    book::OrderBatch::Placed placed = batch.place();
    for (book::Taken& taken : placed.taken) committed.push_back(std::move(taken.answers));
    summary = std::move(placed.summary);
  };
  if (arguments.has("--batch")) book.write_and_wait(take_all);
  const auto take_some = [&](Transaction& transaction) {
    require_same_tables(transaction);
    const auto until = std::chrono::steady_clock::now() + kTimeACommit;
    do {
      committed.push_back(transaction.promise(orders[next++], options, hold).answers);
    } while (next < orders.size() && committed.size() < kOrdersACommit && std::chrono::steady_clock::now() < until);
  };
  const auto answers = [&](std::span<const Order>) {
    if (committed.empty()) book.write_and_wait(take_some);
    std::vector<Answer> first = std::move(committed.front());
    committed.pop_front();
    return first;
  };
  Arguments printing = arguments;
  if (arguments.has("--json")) printing.values["--explain"] = {""};
  const promise::Tally tally = print_answers(*supply->chain, loaded.rows, answers, printing);
  print_summary(tally, book::plan_of(book.image()).cost.total(),
                std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count(), arguments);
  if (summary) print_batch_summary(*summary, arguments);
  return tally.errors == 0 ? kAnswered : kBadInput;
}

int run_promise(const Arguments& arguments) {
  const QuoteOptions options = quote_options(arguments);
  const auto hold = flag_value(arguments, "--hold", [](std::string_view text) { return io::parse_duration(text, 60); });
  if (arguments.has("--orders") == !given_columns(arguments).empty())
    throw InputError("promise takes one order, or a file of them", "Give --order, --site and so on, or else --orders.");
  if (arguments.has("--batch") && !arguments.has("--orders"))
    throw InputError("--batch answers a file of orders", "Give it with --orders.");
  const auto book = open_book(arguments, Book::Access::write);
  if (arguments.has("--orders")) return promise_file(*book, arguments, options, hold);
  return with_flags_named([&] { return promise_one(*book, arguments, options, hold); });
}

/// Makes one change, and prints the orders that it returns.
int change(const Arguments& arguments, const std::function<std::vector<BookedOrder>(Transaction&)>& work) {
  return with_flags_named([&] {
    const auto [orders, chain] = open_book(arguments, Book::Access::write)->write([&](Transaction& transaction) {
      return std::pair(work(transaction), transaction.state().supply().chain);
    });
    for (const BookedOrder& order : orders) print_order(*chain, order, arguments);
    return kAnswered;
  });
}

int run_confirm(const Arguments& arguments) {
  return change(arguments,
                [&](Transaction& transaction) { return std::vector{transaction.confirm(arguments.text("--order"))}; });
}

/// Prints what `work` returns, having run it as a decision or, under --dry-run, as none.
int decide(const Arguments& arguments, const std::function<std::string(Transaction&)>& work) {
  return with_flags_named([&] {
    if (!arguments.has("--dry-run")) {
      print(open_book(arguments, Book::Access::write)->write(work));
      return kAnswered;
    }
    with_state(arguments, "BOOK", [&](book::State& state, book::Store& store) {
      Transaction dry_run(state, store);
      print(work(dry_run) + (arguments.has("--json") ? "" : "A dry run: the book is unchanged.\n"));
    });
    return kAnswered;
  });
}

int run_ship(const Arguments& arguments) {
  const auto quantity = flag_value(arguments, "--quantity", book::parse_shipped);
  if (arguments.has("--void") && (quantity || arguments.has("--at") || !arguments.has("--shipment")))
    throw InputError("a shipment is voided whole, by its reference", "Give --order, --shipment and --void.");
  return decide(arguments, [&](Transaction& transaction) {
    const Chain& chain = transaction.state().chain();
    const auto at = flag_value(arguments, "--at",
                               [&](std::string_view text) { return book::parse_departure(text, chain.calendar()); });
    const std::string id = arguments.text("--order");
    const ShipReport report = arguments.has("--void")
                                  ? transaction.void_shipment(id, arguments.text("--shipment"))
                                  : transaction.ship(id, {quantity, arguments.text("--shipment"), at});
    io::JsonWriter json;
    book::write_shipped(json, chain, report);
    if (arguments.has("--json")) return json.end_line().str();
    return book::order_text(chain, report.order) +
           (report.changes.empty() ? "" : "\n" + book::redatings_text(chain, report.changes));
  });
}

int run_cancel(const Arguments& arguments) {
  if (arguments.has("--order") == arguments.has("--group"))
    throw InputError("cancel takes one order or one group", "Give --order or --group.");
  return change(arguments, [&](Transaction& transaction) {
    return arguments.has("--group") ? transaction.cancel_group(arguments.text("--group"))
                                    : std::vector{transaction.cancel(arguments.text("--order"))};
  });
}

int run_amend(const Arguments& arguments) {
  const QuoteOptions options = quote_options(arguments);
  return decide(arguments, [&](Transaction& transaction) {
    const book::Amended amended = transaction.amend(arguments.text("--order"), given_columns(arguments), options);
    return amended_text(transaction.state().chain(), amended, arguments);
  });
}

int run_orders(const Arguments& arguments) {
  return with_flags_named([&] {
    const OrderQuery query = book::parse_query([&](const std::string& name) { return arguments.text("--" + name); });
    const auto book = open_book(arguments, Book::Access::read);
    const auto state = book->read();
    if (arguments.has("--order")) {
      print_order(state->chain(), state->shown(state->record(arguments.text("--order"))), arguments);
      return kAnswered;
    }
    const OrderPage page = book::list_orders(*state, query);
    print_either(
        arguments, [&](io::JsonWriter& json) { book::write_page(json, state->chain(), page, query); },
        [&] { return book::page_text(state->chain(), page, query); });
    return kAnswered;
  });
}

int run_history(const Arguments& arguments) {
  const auto book = open_book(arguments, Book::Access::read);
  const auto state = book->read();
  const std::vector<OrderEvent> events = book::history_of(*state, book->store(), arguments.text("--order"));
  print_either(
      arguments, [&](io::JsonWriter& json) { book::write_history(json, state->chain(), events); },
      [&] {
        return book::order_text(state->chain(), events.back().order) + '\n' +
               book::history_text(state->chain(), events);
      });
  return kAnswered;
}

}  // namespace

std::string amended_text(const Chain& chain, const book::Amended& amended, const Arguments& arguments) {
  const auto& [answer, order] = amended;
  if (arguments.has("--json")) return book::answer_json(chain, answer, order) + '\n';
  if (answer.outcome != Outcome::refused)
    return order.is_open() ? answer_text(chain, order, answer) : book::order_text(chain, order);
  std::string text = "The change is refused.\n";
  for (const Reason& reason : answer.reasons) text += "  " + printable(reason.message) + '\n';
  return text + "The order stays as it was.\n" + book::order_text(chain, order);
}

Command promise_command() {
  std::vector<Flag> flags = order_flags(false);
  flags.push_back({"--orders", "FILE", "a file of orders, in place of the flags above"});
  flags.push_back(batch_flag());
  flags.push_back({"--strict", "", "with --orders: make an error of every row that would be set aside"});
  flags.push_back({"--hold", "TIME", "only hold it, for this long on the book's clock: 30m, 4h, 2d"});
  flags.push_back({"--explain", "", "with --orders: show every reason, and where each order's units come from"});
  return {"promise",
          "Answer orders and reserve for them, durably",
          book_flags(with_quote_flags(flags)),
          {"troth promise shop.book --order SO-1 --site Lyon --item Tourer --quantity 30 --due 2027-03-05",
           "troth promise shop.book --orders examples/bicycles/orders.csv"},
          run_promise};
}

Command confirm_command() {
  return {"confirm",
          "Turn a hold into a promise",
          book_flags({kOrder}),
          {"troth confirm shop.book --order SO-1"},
          run_confirm};
}

Command amend_command() {
  std::vector<Flag> flags = order_flags(false);
  std::erase_if(flags, [](const Flag& flag) { return flag.name == "--order" || flag.name == "--group"; });
  flags.insert(flags.begin(), kOrder);
  flags.push_back(kDryRun);
  return {"amend",
          "Change an order; if that is refused, its promise stands",
          book_flags(with_quote_flags(flags)),
          {"troth amend shop.book --order SO-1 --quantity 40"},
          run_amend};
}

Command ship_command() {
  return {
      "ship",
      "Record a full or partial shipment, or void one",
      book_flags({kOrder,
                  {"--quantity", "N", "how many units left (default: all that remain)"},
                  {"--shipment", "ID", "its own reference, so that recording it again changes nothing"},
                  {"--at", "MOMENT", "when it left: 2027-03-05T14:30, a date, or a minute (default: the book's clock)"},
                  {"--void", "", "take back the shipment with that reference"},
                  kDryRun}),
      {"troth ship shop.book --order SO-1 --quantity 10 --shipment DN-7",
       "troth ship shop.book --order SO-1 --shipment DN-7 --void"},
      run_ship};
}

Command cancel_command() {
  return {"cancel",
          "Cancel what an order has not shipped",
          book_flags({{"--order", "ID", "the order's id"}, {"--group", "ID", "or a group, for all its lines"}}),
          {"troth cancel shop.book --order SO-1"},
          run_cancel};
}

Command orders_command() {
  std::vector<Flag> flags{{"--order", "ID", "show this one order"}};
  for (const book::QueryField& field : book::query_fields()) flags.push_back({"--" + field.name, "VALUE", field.help});
  return {"orders",
          "List and search the book's orders",
          book_flags(flags),
          {"troth orders shop.book --outcome split,late --sort promised"},
          run_orders};
}

Command history_command() {
  return {"history",
          "Show each decision on an order",
          book_flags({kOrder}),
          {"troth history shop.book --order SO-1"},
          run_history};
}

}  // namespace troth::cli
