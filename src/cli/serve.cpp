#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <thread>

#include "book/updates/update.hpp"
#include "cli/book_common.hpp"
#include "io/files/files.hpp"
#include "io/output/finding_json.hpp"
#include "server/log.hpp"
#include "server/server.hpp"

namespace troth::cli {
namespace {

server::ServerOptions server_options(const Arguments& arguments) {
  const auto number = [&](const char* flag, std::int64_t least, std::int64_t most, std::int64_t usual) {
    return flag_value(arguments, flag, [&](std::string_view text) { return io::parse_integer(text, least, most); })
        .value_or(usual);
  };
  server::ServerOptions options;
  server::Limits& limits = options.limits;
  options.host = arguments.text("--host", options.host);
  options.port = number("--port", 0, 65'535, options.port);
  options.threads = number("--threads", 1, 64, options.threads);
  limits.connections = number("--max-connections", 1, 1'000'000, limits.connections);
  limits.upload_bytes = number("--max-upload", 1, 500, limits.upload_bytes >> 20U) << 20U;
  limits.idle = std::chrono::seconds(number("--idle-timeout", 1, 86'400, limits.idle.count() / 1'000));
  options.logs_requests = arguments.has("--log-requests");
  options.replans = arguments.has("--replan");
  if (arguments.has("--allow-host")) options.allowed_hosts = arguments.values.at("--allow-host");
  options.tokens = server::tokens_from_environment();
  if (arguments.has("--tokens")) {
    const std::string file = arguments.text("--tokens");
    for (server::Token& token : server::parse_tokens(io::read_file(file), file))
      options.tokens.push_back(std::move(token));
  }
  const server::AccessControl gate(options.host, {},
                                   options.tokens);  // refuses an open host before a large book is read
  const std::string source = arguments.text("BOOK");
  options.is_throwaway = !book::is_book(source);
  std::error_code error;
  if (!options.is_throwaway && !book::is_postgres(source) &&
      std::filesystem::symlink_status(source, error).type() == std::filesystem::file_type::not_found) {
    io::require_writable(source);
    options.new_book = source;
  }
  return options;
}

std::unique_ptr<book::Store> throwaway_store(const Arguments& arguments) {
  const LoadOptions options = load_options(arguments);
  auto store = book::memory_store();
  const book::Extract extract = book::first_extract(book::read_given(arguments.text("BOOK"), options), options);
  for (const Finding& warning : book::found_book(*store, extract))
    server::log("warning", "tables", [&](io::JsonWriter& json) { json.key("message").text(warning.text()); });
  return store;
}

/// A program that starts a server holds the other end of its input, which closes however that program ends.
void stop_at_end_of_input() {
  std::thread([] {
    for (char ignored = 0; ::read(STDIN_FILENO, &ignored, 1) > 0;) continue;
    ::kill(::getpid(), SIGTERM);
  }).detach();
}

int serve(const Arguments& arguments) {
  const server::ServerOptions options = server_options(arguments);
  if (!options.is_throwaway && arguments.has("--set"))
    throw InputError("a book keeps its own settings", "Change them with troth update BOOK --set NAME=VALUE.");
  std::unique_ptr<book::Store> store;
  if (options.new_book.empty()) {
    store = options.is_throwaway ? throwaway_store(arguments)
                                 : book::open_store(arguments.text("BOOK"), Book::Access::write);
  }
  const std::string name = store ? store->name() : options.new_book;

  // Blocked before any thread starts, so that only this one hears them.
  sigset_t stops;
  sigemptyset(&stops);
  sigaddset(&stops, SIGTERM);
  sigaddset(&stops, SIGINT);
  pthread_sigmask(SIG_BLOCK, &stops, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  if (rlimit files{}; getrlimit(RLIMIT_NOFILE, &files) == 0) {
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
  }
  {
    const server::Server server(std::move(store), options);
    const bool is_v6 = options.host.find(':') != std::string::npos;
    const std::string url = fmt::format("http://{}:{}", is_v6 ? "[" + options.host + "]" : options.host, server.port());
    const auto describe = [&](io::JsonWriter& json) {
      json.key("url").text(url).key("book").text(name).key("throwaway").boolean(options.is_throwaway);
    };
    server::log("info", "serving", describe);
    print_either(
        arguments,
        [&](io::JsonWriter& json) {
          describe(json.begin_object());
          json.end_object();
        },
        [&] {
          if (!options.new_book.empty())
            return fmt::format("There is no book {} yet. Make it from your tables at {}\n", printable(name), url);
          if (!options.is_throwaway) return fmt::format("Serving {} at {}\n", printable(name), url);
          return fmt::format(
              "Serving a throwaway book at {}\nIts orders are lost when the server stops; troth init makes a book that "
              "lasts.\n",
              url);
        });
    if (arguments.has("--stop-with-input")) stop_at_end_of_input();
    int heard = 0;
    sigwait(&stops, &heard);
    pthread_sigmask(SIG_UNBLOCK, &stops, nullptr);  // a second one ends it at once, which loses nothing either
    server::log("info", "stopping");
  }
  server::log("info", "stopped");
  return kAnswered;
}

/// With --json, the program that starts a server reads its address, or else the findings that say why there is none.
int run_serve(const Arguments& arguments) {
  try {
    return serve(arguments);
  } catch (const InputError& error) {
    const auto write = [&](io::JsonWriter& json) {
      io::write_findings(json.begin_object().key("problems"), error.findings());
      json.end_object();
    };
    print_either(arguments, write, [] { return std::string(); });
    throw;
  }
}

}  // namespace

Command serve_command() {
  std::vector<Flag> flags = book_flags({
      {"--port", "N", "default 8080; 0 takes any that is free"},
      {"--host", "HOST", "what to listen on (default 127.0.0.1); any but loopback needs tokens"},
      {"--tokens", "FILE", "lines of read TOKEN or write TOKEN; or set TROTH_READ_TOKEN and TROTH_WRITE_TOKEN"},
      {"--allow-host", "NAME", "a name by which callers know this server; may be repeated", Flag::repeated},
      {"--threads", "N", "quotes at once, each with a copy of the plan (default: one a core, up to 4)"},
      {"--max-connections", "N", "default 1024"},
      {"--max-upload", "MIB", "for new tables (default 100)"},
      {"--idle-timeout", "SECONDS", "default 30"},
      {"--replan", "", "lower the plan's cost in the background, at the lowest priority"},
      {"--stop-with-input", "", "stop when standard input closes, and so with the program that started it"},
      {"--log-requests", "", "log every request, not only failures and denials"},
      {"--set", "NAME=VALUE", "override a setting of a throwaway book; may be repeated", Flag::repeated},
  });
  flags[0].help += "; a .book file that is not there yet, to make it on the page; or tables, for a throwaway book";
  return {"serve",
          "Serve the web page and the HTTP API",
          flags,
          {"troth serve shop.book --port 8080", "troth serve examples/cycle-works"},
          run_serve};
}

}  // namespace troth::cli
