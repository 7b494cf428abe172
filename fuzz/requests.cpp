#include "requests.hpp"

#include <fmt/core.h>

#include <future>

#include "book/state/audit.hpp"
#include "factory.hpp"
#include "parts.hpp"
#include "server/service.hpp"

namespace troth::fuzz {
namespace {

using book::JsonValue;

/// A request may ask for a long search. It is cancelled after this, and must then end.
constexpr std::chrono::seconds kPatience{3};
constexpr std::chrono::seconds kHang{60};
constexpr double kJobSeconds = 3;

bool is_request(const io::NamedBytes& part) { return part.name.find(" /") != std::string::npos; }

/// A book that follows the wall clock must not move by itself.
server::ServerOptions still_options() {
  server::ServerOptions options{.threads = 1};
  options.open_book.wall_time = [] { return std::int64_t{1'803'988'800'000}; };  // 2027-03-02 at noon
  return options;
}

class Caller {
 public:
  /// It starts with a book of these decisions, if there are any.
  explicit Caller(std::span<const book::Entry> log = {}) : head_(std::ssize(log)) {
    service_.end_waits();
    if (!log.empty()) book_ = service_.make_book([&](book::Store& store) { store.append(log); }, true);
  }

  std::vector<book::Entry> log() const { return book_->open_book.store().read(1, head_); }

  std::set<const server::Route*> send_all(std::string_view input) {
    const std::vector<io::NamedBytes> parts = parts_of(input);
    std::set<const server::Route*> accepted;
    for (auto first = std::find_if(parts.begin(), parts.end(), is_request); first != parts.end();) {
      const auto end = std::find_if(first + 1, parts.end(), is_request);
      server::Call call{.request = request_of(*first, {first + 1, end})};
      line_ = call.request.method + " " + call.request.target;
      const server::Response response = respond(call);
      check_reply(response);
      check_book(call, response.status < 400);
      if (response.status < 400) accepted.insert(call.route);
      first = end;
    }
    return accepted;
  }

 private:
  void require(bool holds, std::string_view fault) const {
    if (!holds) throw std::logic_error(fmt::format("{}: {}", line_, fault));
  }

  std::string filled(std::string_view text, bool is_address) const {
    std::string whole;
    for (std::size_t open = 0; (open = text.find("${")) < text.size() && text.find('}', open) < text.size();) {
      const std::size_t close = text.find('}', open);
      const auto found = seen_.find(std::string(text.substr(open + 2, close - open - 2)));
      const std::string value = found == seen_.end() ? "" : found->second;
      whole.append(text.substr(0, open)).append(is_address ? server::url_encoded(value) : value);
      text.remove_prefix(close + 1);
    }
    return whole.append(text);
  }

  server::Request request_of(const io::NamedBytes& part, std::span<const io::NamedBytes> files) const {
    const std::size_t space = part.name.find(" /");
    server::Request request{part.name.substr(0, space), filled(part.name.substr(space + 1), true)};
    request.body = filled(part.bytes, false);
    if (!files.empty()) {
      request.body.clear();
      for (const io::NamedBytes& file : files) {
        request.body += fmt::format("--b\r\nContent-Disposition: form-data; name=\"f\"; filename=\"{}\"\r\n\r\n{}\r\n",
                                    file.name, filled(file.bytes, false));
      }
      request.body += "--b--\r\n";
    }
    if (request.body.starts_with("--")) {
      const std::string boundary = request.body.substr(2, request.body.find_first_of("\r\n") - 2);
      request.headers = {{"content-type", "multipart/form-data; boundary=" + boundary}};
    }
    return request;
  }

  server::Response respond(server::Call& call) {
    try {
      service_.admit(call);
    } catch (...) {
      return server::problem_of(std::current_exception());
    }
    const auto promise = std::make_shared<std::promise<server::Response>>();
    std::future<server::Response> reply = promise->get_future();
    service_.handle(call, [promise](server::Response response) { promise->set_value(std::move(response)); });
    if (reply.wait_for(kPatience) != std::future_status::ready) service_.cancel(*call.task);
    if (reply.wait_for(kHang) != std::future_status::ready) {
      fmt::print(stderr, "{}: it hangs\n", line_);
      std::abort();  // a worker still has the call, so nothing can be unwound
    }
    return reply.get();
  }

  void check_reply(const server::Response& response) {
    require(response.status < 500, response.body);
    if (!response.type.ends_with("json")) return;
    JsonValue json;
    try {
      json = book::parse_json(response.body);
    } catch (const InputError& error) {
      require(false, fmt::format("the reply is not JSON: {}: {}", error.what(), response.body));
    }
    for (const JsonValue& finding : json["problems"].elements)
      require(!finding["message"].text.empty() && !finding["mend"].text.empty(), "no mend in " + response.body);
    require(response.status < 400 || !json["detail"].text.empty(), "a refusal gives no cause");
    std::map<std::string, std::string> members;
    if (response.status < 400) gather(json, members);
    for (auto& [name, text] : members) seen_[name] = std::move(text);
  }

  /// The first of each name stays.
  static void gather(const JsonValue& value, std::map<std::string, std::string>& members) {
    if (!value.text.empty() && !value.key.empty()) members.try_emplace(value.key, value.text);
    if (value.kind == JsonValue::Kind::array && !value.elements.empty() && !value.elements[0].elements.empty())
      members.try_emplace("", value.elements[0].elements[0].text);
    for (const JsonValue& part : value.elements) gather(part, members);
  }

  /// So that the next request finds a job's plan.
  static void finish_jobs(server::Jobs& jobs) {
    for (const std::shared_ptr<server::Job>& job : jobs.all()) {
      while (job->status().stage == server::Job::Stage::running) {
        if (job->status().seconds > kJobSeconds) job->cancel();
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
      }
    }
  }

  void check_book(const server::Call& call, bool is_accepted) {
    server::Call look{.request = {"GET", "/healthz"}};
    respond(look);
    if (!look.book) return;
    finish_jobs(look.book->jobs);
    const book::Sequence head = look.book->open_book.store().head();
    if (std::exchange(head_, head) == head && look.book == book_) return;
    book_ = look.book;
    require(is_accepted, "it is refused, yet the book has changed");
    require(call.request.method != "GET", "a look has changed the book");
    require(call.parameter("dry_run") != "true" || !call.json["dry_run"].text.empty(),
            "a dry run has changed the book");
    for (const Violation& violation : book::audit(book_->open_book.store()).violations)
      require(false, "the book fails its audit: " + violation.message);
  }

  server::Service service_{nullptr, still_options()};
  std::shared_ptr<server::ServedBook> book_;
  book::Sequence head_;
  std::map<std::string, std::string> seen_;
  std::string line_;
};

}  // namespace

std::set<const server::Route*> send_requests(Start start, std::string_view input) {
  if (start == Start::without_book) return Caller().send_all(input);
  static const std::vector<book::Entry> factory = [] {
    Caller founder;
    if (founder.send_all(kFactory).size() < 3) throw std::logic_error("the factory or its orders are refused");
    return founder.log();
  }();
  return Caller(factory).send_all(input);
}

}  // namespace troth::fuzz
