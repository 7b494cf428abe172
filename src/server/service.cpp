#include "server/service.hpp"

#include "io/tables/schema.hpp"
#include "server/log.hpp"

namespace troth::server {
namespace {

constexpr int kWorkers = 8;
constexpr std::size_t kMostValues = 50'000;

void log_trouble(std::string_view what, std::string_view error) {
  log("error", "trouble", [&](io::JsonWriter& json) { json.key("in").text(what).key("error").text(error); });
}

void log_adoption(const promise::Adoption& adoption) {
  log("info", "replanned", [&](io::JsonWriter& json) {
    json.key("saved").number(-adoption.added.total());
    json.key("moves_added").integer(static_cast<std::int64_t>(adoption.moves_added));
    json.key("moves_changed").integer(static_cast<std::int64_t>(adoption.moves_changed));
    json.key("moves_dropped").integer(static_cast<std::int64_t>(adoption.moves_dropped));
  });
}

book::OpenBookOptions open_book_options(const ServerOptions& options) {
  book::OpenBookOptions own = options.open_book;
  own.readers = options.threads + 1;
  own.on_trouble = log_trouble;
  return own;
}

std::string_view path_of(const Request& request) {
  return std::string_view(request.target).substr(0, request.target.find('?'));
}

/// What the path has for the pattern's parameter, blank if it has none; empty where the two do not match.
std::optional<std::string_view> match(std::string_view pattern, std::string_view path) {
  const std::size_t open = pattern.find('{');
  if (open == std::string_view::npos) return pattern == path ? std::optional<std::string_view>("") : std::nullopt;
  const std::string_view after = pattern.substr(pattern.find('}') + 1);
  if (path.size() <= open + after.size() || !path.starts_with(pattern.substr(0, open)) || !path.ends_with(after))
    return std::nullopt;
  const std::string_view value = path.substr(open, path.size() - open - after.size());
  return value.find('/') == std::string_view::npos ? std::optional(value) : std::nullopt;
}

std::string methods_for(std::string_view path) {
  std::string methods;
  for (const Route& route : routes()) {
    if (match(route.path, path)) methods += (methods.empty() ? "" : ", ") + route.method;
  }
  return methods;
}

void read_query(Call& call) {
  const std::vector<Parameter>& known = call.route->parameters;
  std::string_view rest = std::string_view(call.request.target).substr(path_of(call.request).size());
  while (!rest.empty()) {
    const std::string_view pair = rest.substr(1, rest.find('&', 1) - 1);
    rest.remove_prefix(pair.size() + 1);
    if (pair.empty() || call.route->right == Right::none) continue;  // a page's own address may carry anything
    const std::size_t equals = pair.find('=');
    const std::string name = url_decoded(pair.substr(0, equals), true);
    const auto own = std::find_if(known.begin(), known.end(), [&](const Parameter& one) { return one.name == name; });
    if (own == known.end()) throw InputError("unknown parameter " + in_quotes(name), "/openapi.json lists them.");
    std::string value = equals == std::string_view::npos ? "" : url_decoded(pair.substr(equals + 1), true);
    if (value.empty() && own->type == "boolean") value = "true";
    if (!call.query.emplace(name, std::move(value)).second)
      throw InputError("the parameter " + in_quotes(name) + " is given twice", "Give it once.");
  }
  for (const Parameter& parameter : known) {
    if (parameter.is_required && call.parameter(parameter.name).empty())
      throw InputError(
          {{.column = parameter.name, .message = "the parameter is missing", .mend = "Add it to the query."}});
  }
}

}  // namespace

Service::Service(std::unique_ptr<book::Store> store, const ServerOptions& options)
    : options_(options), access_(options.host, options.allowed_hosts, options.tokens) {
  if (store) serve(std::move(store), options.is_throwaway);
  // Built now, rather than by whichever requests come first.
  routes();
  io::schemas();
  for (int n = 0; n < kWorkers; ++n) workers_.emplace_back([this] { work(); });
  workers_.emplace_back([this] { watch(); });
}

Service::~Service() {
  if (const auto own = served(); own && own->replanner) own->replanner->stop();
  {
    const std::lock_guard lock(mutex_);
    is_stopping_ = true;
  }
  queued_.notify_all();
  parked_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

std::shared_ptr<ServedBook> Service::served() {
  const std::lock_guard lock(served_mutex_);
  return served_;
}

void Service::serve(std::unique_ptr<book::Store> store, bool is_throwaway) {
  auto next = std::make_shared<ServedBook>(std::move(store), open_book_options(options_), is_throwaway);
  if (options_.replans) {
    const auto on_trouble = [](std::string_view error) { log_trouble("re-planning", error); };
    next->replanner = std::make_unique<book::BackgroundReplanner>(next->open_book, log_adoption, on_trouble);
  }
  const std::lock_guard lock(served_mutex_);
  served_.swap(next);  // the one before closes after the lock is given up
}

std::shared_ptr<ServedBook> Service::make_book(const std::function<void(book::Store&)>& fill, bool is_throwaway) {
  const std::lock_guard lock(making_mutex_);
  if (const auto own = served(); own && !own->is_throwaway)
    throw ConflictError("this server has a book already", "Send new tables as an update, or serve another file.");
  if (is_throwaway || options_.new_book.empty()) {
    auto store = book::memory_store();
    fill(*store);
    serve(std::move(store), true);
  } else {
    book::create_store(options_.new_book, fill);
    serve(book::open_store(options_.new_book, Book::Access::write), false);
  }
  return served();
}

std::size_t Service::admit(Call& call) {
  call.service = this;
  const std::string_view path = path_of(call.request);
  for (const Route& route : routes()) {
    const auto id = route.method == call.request.method ? match(route.path, path) : std::nullopt;
    if (!id) continue;
    call.route = &route;
    access_.admit(call.request, route.right);
    call.id = url_decoded(*id, false);
    read_query(call);
    return route.takes == "file" ? limits().upload_bytes : limits().body_bytes;
  }
  if (const std::string methods = methods_for(path); !methods.empty())
    throw HttpError(405, "this route takes only " + methods, "/openapi.json lists the routes.");
  throw HttpError(404, "there is no such route", "/openapi.json lists them.");
}

void Service::handle(Call& call, const std::function<void(Response)>& reply) {
  const Route& route = *call.route;
  Response response = later();
  try {
    call.book = served();
    if (!call.book && route.right != Right::none && route.runs != Runs::without_book)
      throw ConflictError("this server has no book yet", "Make one on its web page, or with POST /v1/book.");
    if (!route.takes.empty() && route.takes != "file" && !(route.takes.ends_with('?') && call.request.body.empty()))
      call.json = book::parse_json(call.request.body, kMostValues);
    call.is_hurried = route.runs == Runs::quickly;
    if (route.runs == Runs::at_once) response = route.handle(call);
    if (route.runs == Runs::quickly) {
      const book::OpenBook::Lease state = call.book->open_book.read(book::OpenBook::Pace::quick);
      call.state = &*state;
      response = route.handle(call);
    }
  } catch (...) {
    response = problem_of(std::current_exception());
  }
  if (response.status != later().status) return reply(std::move(response));
  call.is_hurried = false;
  if (route.runs == Runs::writing) {
    const auto decided = std::make_shared<Response>();
    const auto decide = [&call, decided](book::Transaction& transaction) {
      call.transaction = &transaction;
      call.state = &transaction.state();
      *decided = call.route->handle(call);
    };
    return call.book->open_book.submit(decide, [decided, reply](const std::exception_ptr& error) {
      reply(error ? problem_of(error) : std::move(*decided));
    });
  }
  const std::lock_guard lock(mutex_);
  enqueue(call, reply);
}

/// The caller holds the mutex.
void Service::enqueue(Call& call, const std::function<void(Response)>& reply) {
  queue_.emplace_back([this, &call, reply] {
    Response response = run_on_worker(call);
    if (response.status != later().status) return reply(std::move(response));
    const std::lock_guard lock(mutex_);
    waiting_.emplace_back(&call, reply);
    parked_.notify_one();
  });
  queued_.notify_one();
}

void Service::watch() {
  constexpr std::chrono::milliseconds kPause{20};
  std::unique_lock lock(mutex_);
  while (!is_stopping_) {
    parked_.wait(lock, [&] { return is_stopping_ || !waiting_.empty(); });
    lock.unlock();
    std::this_thread::sleep_for(kPause);
    const std::shared_ptr<ServedBook> own = served();
    const book::Sequence head = own ? own->open_book.feed_end().head : 0;
    lock.lock();
    std::erase_if(waiting_, [&](const auto& waiter) {
      Call& call = *waiter.first;
      if (!may_wait_ || call.book != own) call.waits_until = Deadline(0);
      const bool is_due = head > call.waits_after || call.waits_until.value_or(Deadline(0)).passed();
      if (is_due) enqueue(call, waiter.second);
      return is_due;
    });
  }
}

Response Service::run_on_worker(Call& call) {
  try {
    if (call.book && call.book->open_book.store().is_shared()) call.book->open_book.try_refresh();
    if (call.route->runs == Runs::apart || call.route->runs == Runs::without_book) return call.route->handle(call);
    const book::OpenBook::Lease state = call.book->open_book.read();
    call.state = &*state;
    return call.route->handle(call);
  } catch (...) {
    return problem_of(std::current_exception());
  }
}

void Service::work() {
  std::unique_lock lock(mutex_);
  for (;;) {
    queued_.wait(lock, [&] { return is_stopping_ || !queue_.empty(); });
    if (queue_.empty()) return;
    const std::function<void()> task = std::move(queue_.front());
    queue_.pop_front();
    lock.unlock();
    task();
    lock.lock();
  }
}

void Service::conclude(const Call& call, Response& response, double seconds) {
  const int status = response.status;
  if (status == 405) response.headers.emplace_back("Allow", methods_for(path_of(call.request)));
  metrics_.count(call.route, status, seconds);
  const bool is_denied = status == 401 || status == 403;
  if (!options_.logs_requests && status < 500 && !is_denied) return;
  // Neither headers nor the query are logged, nor a path that matches no route: any of them might hold a token.
  log(status >= 500 ? "error"
      : is_denied   ? "warning"
                    : "info",
      "request", [&](io::JsonWriter& json) {
        if (call.route != nullptr) json.key("method").text(call.route->method).key("route").text(call.route->path);
        const std::string& id = call.id.empty() ? call.json["order"].text : call.id;
        if (!id.empty() && status < 400) json.key("id").text(id);
        json.key("status").integer(status).key("seconds").number(seconds);
        if (status >= 500) json.key("problem").raw(response.body);
      });
}

}  // namespace troth::server
