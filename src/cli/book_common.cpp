#include "cli/book_common.hpp"

#include <csignal>
#include <utility>

#include "cli/quoting.hpp"

namespace troth::cli {
namespace {

std::string column_of(const Flag& flag) {
  std::string column = flag.name.substr(2);
  std::replace(column.begin(), column.end(), '-', '_');
  return column;
}

}  // namespace

book::Columns given_columns(const Arguments& arguments) {
  book::Columns columns;
  for (const Flag& flag : order_flags(false)) {
    if (arguments.has(flag.name)) columns[column_of(flag)] = arguments.text(flag.name);
  }
  return columns;
}

int with_flags_named(const std::function<int()>& run) {
  try {
    return run();
  } catch (const InputError& error) {
    std::vector<Finding> findings = error.findings();
    for (Finding& finding : findings) {
      if (!finding.file.empty() || finding.column.empty()) continue;
      finding.file = "--" + std::exchange(finding.column, "");
      std::replace(finding.file.begin(), finding.file.end(), '_', '-');
    }
    throw InputError(std::move(findings));
  }
}

std::vector<Flag> book_flags(std::vector<Flag> own) {
  own.insert(own.begin(), {"BOOK", "", "a book: a SQLite file or a postgresql:// address", Flag::required});
  own.push_back({"--json", "", "print JSON, for programs"});
  return own;
}

std::unique_ptr<book::OpenBook> open_book(const Arguments& arguments, Book::Access access, const std::string& name) {
  if (name != "BOOK" && arguments.has("--set"))
    throw InputError("a book keeps its own settings", "Change them with troth update BOOK --set NAME=VALUE.");
  std::signal(SIGXFSZ, SIG_IGN);  // a file that may grow no more is then an error like a full disk
  const auto warn = [](std::string_view what, std::string_view error) {
    report_findings({{.is_error = false, .file = std::string(what), .message = std::string(error)}});
  };
  auto book = std::make_unique<book::OpenBook>(book::open_store(arguments.text(name), access),
                                               book::OpenBookOptions{.access = access, .on_trouble = warn});
  const auto state = book->read();
  if (!state->clock_doubt().empty()) {
    report_findings({{.is_error = false,
                      .message = "the book's clock is standing still, as " + state->clock_doubt(),
                      .mend = "If that time is right, run troth clock BOOK --confirm; or follow another zone."}});
  }
  return book;
}

void with_state(const Arguments& arguments, const std::string& name,
                const std::function<void(book::State&, book::Store&)>& work) {
  const auto book = open_book(arguments, Book::Access::read, name);
  const auto state = book->read();
  // No writer may have rolled the horizon yet. These decisions stay in this copy, which is never used again.
  if (state->is_roll_due()) book::Transaction(*state, book->store(), book::wall_time()).keep_time();
  work(*state, book->store());
}

void print_either(const Arguments& arguments, const std::function<void(io::JsonWriter&)>& write,
                  const std::function<std::string()>& text) {
  if (!arguments.has("--json")) return print(text());
  io::JsonWriter json;
  write(json);
  print(json.end_line().str());
}

void with_engine(const Arguments& arguments, const std::function<void(promise::PromiseEngine&)>& work) {
  if (book::is_book(arguments.text("SOURCE")))
    return with_state(arguments, "SOURCE", [&](book::State& state, book::Store&) { work(state.engine()); });
  Arguments as_data = arguments;
  as_data.values["DATA"] = {arguments.text("SOURCE")};
  promise::PromiseEngine engine(load_data(as_data));
  report_findings(engine.warnings());
  work(engine);
}

std::vector<Flag> source_flags(std::vector<Flag> own) {
  own = data_flags(std::move(own));
  own[0].name = "SOURCE";
  own[0].help += "; or a book";
  return own;
}

}  // namespace troth::cli
