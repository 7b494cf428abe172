#include "cli/book_common.hpp"

#include <csignal>

namespace troth::cli {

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
  return std::make_unique<book::OpenBook>(book::open_store(arguments.text(name), access),
                                          book::OpenBookOptions{.access = access, .on_trouble = warn});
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
    return work(open_book(arguments, Book::Access::read, "SOURCE")->read()->engine());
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
