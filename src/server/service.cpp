#include "server/service.hpp"

#include "io/tables/schema.hpp"
#include "server/log.hpp"

namespace troth::server {
namespace {

constexpr int kWorkers = 4;
constexpr int kOtherWorkers = 8;
/// Two for searches, beside the two that the OpenBook keeps from them.
constexpr int kLeastReaders = 4;
/// For a quote on a network thread.
constexpr double kHurriedSeconds = 0.025;
/// A longer body is no single order, and only to find its faults may take long.
constexpr std::size_t kMostHurriedBytes = 16 << 10;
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
  own.readers = std::max(kLeastReaders, options.threads + 1);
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

void read_body(Call& call) {
  const Route& route = *call.route;
  // What a body asks of a change, such as a dry run, must not be passed over.
  const bool must_be_empty = route.takes.empty() && route.method != "GET";
  if (route.takes == "file" || (route.takes.empty() && !must_be_empty)) return;
  if (call.request.body.empty() && (must_be_empty || route.takes.ends_with('?'))) return;
  call.json = book::parse_json(call.request.body, kMostValues);
  if (must_be_empty && !call.json.elements.empty()) call.require_members({});
}

/// `later()` where no copy of the book is free, or the call takes too long.
Response run_hurried(Call& call) {
  Response response = later();
  if (call.request.body.size() > kMostHurriedBytes) return response;
  call.is_hurried = true;
  call.book->open_book.read_if_free([&](book::State& state) {
    call.state = &state;
    Task task(call.route->runs == Runs::searching ? Deadline(kHurriedSeconds) : Deadline());
    const Task::Scope scope(&task);
    try {
      response = call.route->handle(call);
      if (!task.settle()) response = later();
    } catch (const CancelledError&) {
    }
  });
  call.is_hurried = false;
  return response;
}

Response run_on_worker(Call& call) {
  const Task::Scope scope(call.task.get());
  const Runs runs = call.route->runs;
  try {
    task::check();
    if (call.book && call.book->open_book.store().is_shared()) call.book->open_book.try_refresh();
    const auto handle = [&] {
      Response response = call.route->handle(call);
      task::check();  // an answer whose search was cut short is no answer
      return response;
    };
    if (runs == Runs::apart || runs == Runs::without_book) return handle();
    using Pace = book::OpenBook::Pace;
    if (runs == Runs::searching) task::begin(Task::Stage::planning);
    const book::OpenBook::Lease state =
        call.book->open_book.read(runs == Runs::searching ? Pace::searching : Pace::slow);
    call.state = &*state;
    return handle();
  } catch (...) {
    return problem_of(std::current_exception());
  }
}

}  // namespace

Service::Service(std::unique_ptr<book::Store> store, const ServerOptions& options)
    : options_(options),
      access_(options.host, options.allowed_hosts, options.tokens),
      reading_(kWorkers),
      searching_(kWorkers),
      others_(kOtherWorkers) {
  if (store) serve(std::move(store), options.is_throwaway);
  // Built now, rather than by whichever requests come first.
  routes();
  io::schemas();
  watcher_ = std::thread([this] { watch(); });
}

Service::~Service() {
  if (const auto own = served(); own && own->replanner) own->replanner->stop();
  {
    const std::lock_guard lock(mutex_);
    is_stopping_ = true;
  }
  parked_.notify_all();
  watcher_.join();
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
    if (route.takes.empty()) return limits().header_bytes;  // it may need no token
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
    if (!call.book && route.right != Right::none && route.runs != Runs::without_book && route.runs != Runs::always)
      throw ConflictError("this server has no book yet", "Make one on its web page, or with POST /v1/book.");
    read_body(call);
    if (route.runs == Runs::at_once || route.runs == Runs::always) response = route.handle(call);
    if (route.runs == Runs::quickly || route.runs == Runs::searching) response = run_hurried(call);
    if (response.status == later().status) start_task(call);
  } catch (...) {
    response = problem_of(std::current_exception());
  }
  if (response.status != later().status) return reply(std::move(response));
  if (route.runs == Runs::writing) {
    const auto decided = std::make_shared<Response>();
    const auto decide = [&call, decided](book::Transaction& transaction) {
      call.transaction = &transaction;
      call.state = &transaction.state();
      *decided = call.route->handle(call);
    };
    const Task::Scope scope(call.task.get());
    return call.book->open_book.submit(decide, [decided, reply](const std::exception_ptr& error) {
      reply(error ? problem_of(error) : std::move(*decided));
    });
  }
  enqueue(call, reply);
}

void Service::start_task(Call& call) {
  call.task = std::make_shared<Task>();
  if (const std::string_view id = call.request.header("troth-task"); !id.empty())
    tasks_.add(id, {call.task, access_.right_of(call.request)});
}

void Service::cancel(Task& task) {
  if (!task.cancel()) return;
  for (Workers* workers : {&reading_, &searching_, &others_}) workers->end_cancelled();
  if (const auto own = served()) own->open_book.end_cancelled();
}

void Service::enqueue(Call& call, const std::function<void(Response)>& reply) {
  const Runs runs = call.route->runs;
  Workers& workers = runs == Runs::searching                         ? searching_
                     : runs == Runs::quickly || runs == Runs::slowly ? reading_
                                                                     : others_;
  workers.add(*call.task, [this, &call, reply] {
    Response response = run_on_worker(call);
    if (response.status != later().status) return reply(std::move(response));
    const std::lock_guard lock(mutex_);
    waiting_.emplace_back(&call, reply);
    parked_.notify_one();
  });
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
      if (!may_wait_ || call.book != own || call.task->is_cancelled()) call.waits_until = Deadline(0);
      const bool is_due = head > call.waits_after || call.waits_until.value_or(Deadline(0)).passed();
      if (is_due) enqueue(call, waiter.second);
      return is_due;
    });
  }
}

void Service::conclude(const Call& call, Response& response, double seconds) {
  if (call.task) tasks_.remove(call.request.header("troth-task"), *call.task);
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
