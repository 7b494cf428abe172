// Sockets. Each network thread has an event loop of its own, and a connection stays on one of them.
#include "server/server.hpp"

#include <fmt/core.h>
#include <poll.h>

#include <list>
#include <utility>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>

#include "server/request_parser.hpp"

namespace troth::server {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using Error = boost::system::error_code;
using Tcp = asio::ip::tcp;
using Socket = asio::basic_stream_socket<Tcp, asio::io_context::executor_type>;

constexpr std::size_t kReadBytes = 16 << 10;
constexpr auto kTick = 100ms;
/// For a refused caller to finish sending, and for any caller to finish once the server is stopping.
constexpr std::chrono::milliseconds kGrace = 2s;
/// A body gets a second more for each of these that it has.
constexpr std::int64_t kBytesASecond = 100'000;

/// Has one operation under way at a time, and is removed by its loop once it has closed.
class Connection {
 public:
  Connection(Socket socket, Service& service) : socket_(std::move(socket)), service_(service) {
    Error ignored;
    socket_.set_option(Tcp::no_delay(true), ignored);
    begin();
    if (++service_.metrics().connections <= service_.limits().connections) {
      read();
    } else {
      refuse(problem(503, fmt::format("the server has its {} connections already", service_.limits().connections)));
    }
  }

  bool is_closed() const { return stage_ == Stage::closed; }

  void tick(Clock::time_point now, bool is_stopping) {
    if (is_stopping && !is_stopping_) deadline_ = std::min(deadline_, is_idle() ? now : now + kGrace);
    is_stopping_ = is_stopping;
    Error ignored;
    if (stage_ != Stage::handling && stage_ != Stage::closed && now >= deadline_) socket_.cancel(ignored);
    if (stage_ == Stage::handling && call_.task && now - began_ >= kTick && has_gone()) service_.cancel(*call_.task);
  }

 private:
  enum class Stage : std::uint8_t { reading, handling, writing, draining, closed };

  bool is_idle() const { return stage_ == Stage::reading && !parser_->got_some(); }

  void say_continue() {
    constexpr std::string_view kGoOn = "HTTP/1.1 100 Continue\r\n\r\n";
    ::send(socket_.native_handle(), kGoOn.data(), kGoOn.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
  }

  /// A caller that has closed its end may still be listening. It is sent an interim response: one that listens passes
  /// over that, and the system of one that has gone resets the connection.
  bool has_gone() {
    pollfd state{socket_.native_handle(), POLLRDHUP, 0};
    if (::poll(&state, 1, 0) <= 0) return false;
    if (state.revents != POLLRDHUP || parser_->is_http_1_0()) return true;
    if (!std::exchange(is_probed_, true)) say_continue();
    return false;
  }

  static std::chrono::microseconds time_for(std::size_t bytes) { return 1'000'000us / kBytesASecond * bytes; }
  void start_timing() { deadline_ = Clock::now() + (is_stopping_ ? kGrace : service_.limits().idle); }

  void begin() {
    call_ = {};
    parser_.emplace(call_.request, service_.limits());
    most_body_.reset();
    stage_ = Stage::reading;
    start_timing();
  }

  void read() {
    socket_.async_read_some(asio::buffer(space_), [this](Error error, std::size_t size) {
      if (error == asio::error::operation_aborted && !is_idle())
        return refuse(problem(408, "the request took too long to arrive"));
      if (error) return close();
      if (is_idle()) start_timing();
      if (!is_stopping_) deadline_ += time_for(size);
      input_.append(space_.data(), size);
      parse();
    });
  }

  void parse() {
    // Some clients end a body with a line break that its length leaves out.
    if (is_idle()) input_.erase(0, input_.find_first_not_of("\r\n"));
    try {
      Error error;
      while (!error && !parser_->is_done() && !input_.empty()) {
        input_.erase(0, parser_->put(asio::buffer(input_), error));
        if (!error && parser_->is_header_done() && !most_body_) admit();
        require_small(call_.request.body.size());
      }
      const std::size_t most = service_.limits().header_bytes;
      if (error == http::error::header_limit || (error == http::error::need_more && input_.size() > most))
        throw HttpError(431, fmt::format("the headers are over {} bytes", most), "Send fewer.");
      if (error && error != http::error::need_more)
        throw HttpError(400, "this is not HTTP: " + error.message(), "Send HTTP/1.1, without TLS.");
    } catch (...) {
      return refuse(problem_of(std::current_exception()));
    }
    parser_->is_done() ? handle() : read();
  }

  void admit() {
    most_body_ = service_.admit(call_);
    require_small(parser_->content_length().value_or(0));
    const bool is_waiting = !parser_->is_done() && io::lowered(call_.request.header("expect")) == "100-continue";
    if (is_waiting && !parser_->is_http_1_0()) say_continue();
  }

  void require_small(std::size_t bytes) const {
    if (most_body_ && bytes > *most_body_)
      throw HttpError(413, fmt::format("the body is over {} bytes", *most_body_), "Send it in parts.");
  }

  void handle() {
    stage_ = Stage::handling;
    began_ = Clock::now();
    service_.handle(call_, [this, loop = socket_.get_executor()](Response response) {
      if (loop.running_in_this_thread()) return respond(std::move(response), parser_->keep_alive());
      asio::post(loop, [this, own = std::move(response)]() mutable { respond(std::move(own), parser_->keep_alive()); });
    });
  }

  void refuse(Response response) {
    began_ = Clock::now();
    // A request without a body has been read in full, so the next can follow it.
    const bool goes_on = parser_->is_done() && parser_->keep_alive() && response.status < 408;
    respond(std::move(response), goes_on);
  }

  void write_head(const Response& response, bool goes_on) {
    head_ = fmt::format("HTTP/1.1 {} {}\r\nContent-Type: {}\r\nContent-Length: {}\r\n", response.status,
                        reason_of(response.status), response.type, response.body.size());
    head_.append("Date: ").append(date_header()).append("\r\nX-Content-Type-Options: nosniff\r\n");
    bool is_cached = false;
    for (const auto& [name, value] : response.headers) {
      head_.append(name).append(": ").append(value).append("\r\n");
      is_cached = is_cached || name == "Cache-Control";
    }
    if (!is_cached) head_ += "Cache-Control: no-store\r\n";
    head_ += !goes_on                 ? "Connection: close\r\n\r\n"
             : parser_->is_http_1_0() ? "Connection: keep-alive\r\n\r\n"
                                      : "\r\n";
  }

  void respond(Response response, bool goes_on) {
    service_.conclude(call_, response, std::chrono::duration<double>(Clock::now() - began_).count());
    write_head(response, goes_on && !is_stopping_);
    body_ = parser_->is_head() ? std::string() : std::move(response.body);
    stage_ = Stage::writing;
    start_timing();
    if (!is_stopping_) deadline_ += time_for(body_.size());
    const auto then = [this, goes_on](Error error, std::size_t /*size*/) {
      std::string().swap(body_);
      if (error) return close();
      if (goes_on && !is_stopping_) {
        begin();
        return parse();
      }
      // Closing with bytes unread would reset the connection, and the caller might never see the response.
      socket_.shutdown(Socket::shutdown_send, error);
      stage_ = Stage::draining;
      deadline_ = Clock::now() + (parser_->is_done() && input_.empty() ? kTick : kGrace);
      drain();
    };
    asio::async_write(socket_, std::array{asio::buffer(head_), asio::buffer(body_)}, then);
  }

  void drain() {
    socket_.async_read_some(asio::buffer(space_), [this](Error error, std::size_t) {
      error || Clock::now() > deadline_ ? close() : drain();
    });
  }

  void close() {
    Error ignored;
    socket_.close(ignored);
    stage_ = Stage::closed;
    --service_.metrics().connections;
  }

  Socket socket_;
  Service& service_;
  Stage stage_ = Stage::reading;
  bool is_stopping_ = false;
  bool is_probed_ = false;  // see `has_gone`
  Clock::time_point deadline_;
  Clock::time_point began_;
  Call call_;
  std::optional<RequestParser> parser_;
  std::optional<std::size_t> most_body_;  // once the head has been admitted
  std::string input_;
  std::string head_;
  std::string body_;
  std::array<char, kReadBytes> space_;
};

class Loop {
 public:
  Loop() { tick(); }

  asio::io_context& context() { return context_; }
  void add(Socket socket, Service& service) { connections_.emplace_back(std::move(socket), service); }
  void start() {
    thread_ = std::thread([this] { context_.run(); });
  }
  /// `join` then waits for its connections to close.
  void stop() {
    asio::post(context_, [this] {
      is_stopping_ = true;
      timer_.cancel();
    });
  }
  void join() { thread_.join(); }

 private:
  /// One timer for all its connections costs far less than one set and cancelled for each request.
  void tick() {
    const Clock::time_point now = Clock::now();
    connections_.remove_if([](const Connection& connection) { return connection.is_closed(); });
    for (Connection& connection : connections_) connection.tick(now, is_stopping_);
    if (is_stopping_ && connections_.empty()) return;
    timer_.expires_after(is_stopping_ ? 5ms : kTick);
    timer_.async_wait([this](Error) { tick(); });
  }

  asio::io_context context_{1};
  asio::steady_timer timer_{context_};
  std::list<Connection> connections_;
  bool is_stopping_ = false;
  std::thread thread_;
};

}  // namespace

class Server::Listener {
 public:
  Listener(std::unique_ptr<book::Store> store, const ServerOptions& options)
      : loops_(options.threads),
        acceptor_(loops_[0].context()),
        pause_(loops_[0].context()),
        service_(std::make_unique<Service>(std::move(store), options)) {
    try {
      const std::string host = options.host == "localhost" ? "127.0.0.1" : options.host;
      const auto places = Tcp::resolver(loops_[0].context()).resolve(host, std::to_string(options.port));
      acceptor_ = Tcp::acceptor(loops_[0].context(), places.begin()->endpoint());
      port_ = acceptor_.local_endpoint().port();
    } catch (const boost::system::system_error& error) {
      throw InputError(
          fmt::format("can't listen on {} port {}: {}", in_quotes(options.host), options.port, error.code().message()),
          "Choose another with --host and --port.");
    }
    accept();
    for (Loop& loop : loops_) loop.start();
  }

  ~Listener() {
    service_->end_waits();
    // In the accepting loop, so that no connection is handed to a loop that has stopped.
    asio::post(loops_[0].context(), [this] {
      Error ignored;
      acceptor_.close(ignored);
      for (Loop& loop : loops_) loop.stop();
    });
    for (Loop& loop : loops_) loop.join();
  }

  int port() const { return port_; }

 private:
  void accept() {
    Loop& loop = loops_[next_++ % loops_.size()];
    acceptor_.async_accept(loop.context().get_executor(), [this, &loop](Error error, Socket socket) {
      if (!acceptor_.is_open()) return;
      if (error) {  // out of descriptors, most likely
        pause_.expires_after(kTick);
        return pause_.async_wait([this](Error) { accept(); });
      }
      asio::post(loop.context(),
                 [this, &loop, own = std::move(socket)]() mutable { loop.add(std::move(own), *service_); });
      accept();
    });
  }

  std::vector<Loop> loops_;
  Tcp::acceptor acceptor_;
  asio::steady_timer pause_;
  std::unique_ptr<Service> service_;  // ends before the loops, as its threads may still be returning from a post to one
  std::size_t next_ = 0;
  int port_ = 0;
};

Server::Server(std::unique_ptr<book::Store> store, ServerOptions options) {
  if (options.threads == 0) options.threads = std::clamp(static_cast<int>(std::thread::hardware_concurrency()), 1, 4);
  listener_ = std::make_unique<Listener>(std::move(store), options);
}

Server::~Server() = default;

int Server::port() const { return listener_->port(); }

}  // namespace troth::server
