#include "book/served.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <fstream>
#include <mutex>
#include <sstream>
#include <utility>

#include "io/files/files.hpp"
#include "io/output/json_writer.hpp"
#include "io/text/values.hpp"

namespace troth::testing {
namespace {

/// That is how `scripts/test thread` knows the suites that start a server.
void require_include_in_test_file() {
  const ::testing::TestInfo* test = ::testing::UnitTest::GetInstance()->current_test_info();
  ASSERT_NE(test, nullptr) << "start a server inside a test";
  const std::string file = test->file();
  const std::string source = io::read_file(source_path(file.substr(file.rfind("tests/"))));
  EXPECT_NE(source.find("#include \"book/served.hpp\""), std::string::npos) << file << " must include book/served.hpp";
}

/// 0 where the head gives none.
std::size_t content_length_in(std::string_view head) {
  constexpr std::string_view kField = "Content-Length: ";
  const std::size_t at = head.find(kField);
  return at == std::string::npos ? 0 : std::stoul(std::string(head.substr(at + kField.size(), 12)));
}

void record_reply(const std::string& request, const Reply& reply) {
  const char* folder = std::getenv("TROTH_TEST_REPLIES");
  if (folder == nullptr) return;
  std::string method;
  std::string target;
  std::istringstream(request.substr(0, request.find('\r'))) >> method >> target;
  io::JsonWriter json;
  json.begin_object().key("method").text(method).key("target").text(target);
  if (const std::size_t end = request.find("\r\n\r\n"); end != std::string::npos && request[end + 4] == '{')
    json.key("request").text(request.substr(end + 4));
  json.key("status").integer(reply.status).key("headers").begin_object();
  std::istringstream lines(reply.head.substr(reply.head.find('\n') + 1));
  for (std::string name, value; std::getline(lines, name, ':') >> std::ws && std::getline(lines, value, '\r');
       lines.ignore())
    json.key(io::lowered(name)).text(value);
  json.end_object();
  if (reply.head.find("json\r\n") != std::string::npos) json.key("body").text(reply.body);
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  std::ofstream file(fmt::format("{}/tests-{}.jsonl", folder, ::getpid()), std::ios::app);
  EXPECT_TRUE(file << json.end_object().end_line().str() << std::flush) << "can't write in " << folder;
}

}  // namespace

Served::Served(const std::string& book, const std::vector<std::string>& flags, const std::string& program) {
  require_include_in_test_file();
  const char* other = std::getenv("TROTH_TEST_SERVER");
  std::vector<std::string> words{
      !program.empty() ? program : other != nullptr ? other : program_path(), "serve", book, "--port", "0", "--json"};
  words.insert(words.end(), flags.begin(), flags.end());
  std::vector<char*> argv(words.size() + 1);
  for (std::size_t n = 0; n < words.size(); ++n) argv[n] = words[n].data();
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw std::runtime_error("can't make a pipe");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, scratch_.file("log").c_str(), O_WRONLY | O_CREAT, 0600);
  const int failed = posix_spawn(&id_, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  ::close(ends[1]);
  std::string line;
  for (char c = 0; c != '\n' && ::read(ends[0], &c, 1) == 1;) line += c;
  ::close(ends[0]);
  if (failed != 0 || line.empty()) throw std::runtime_error("the server did not start: " + log());
  const std::string url = book::parse_json(line)["url"].text;
  port_ = std::stoi(url.substr(url.rfind(':') + 1));
}

void Served::stop() {
  if (id_ == 0) return;
  ::kill(id_, SIGTERM);
  int status = 0;
  ::waitpid(std::exchange(id_, 0), &status, 0);
  EXPECT_EQ(status, 0) << log();
}

void Served::kill() {
  ::kill(id_, SIGKILL);
  ::waitpid(std::exchange(id_, 0), nullptr, 0);
}

std::string Served::log() const { return io::read_file(scratch_.file("log")); }

Client::Client(int port) : socket_(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
  const timeval patience{60, 0};
  ::setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  // Where the server has gone, each reply then has the status 0.
  if (::connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
    ::shutdown(socket_, SHUT_RDWR);
}

Client::~Client() { ::close(socket_); }

std::string Client::request(const std::string& line, const std::string& body, const std::string& headers) {
  return fmt::format("{} HTTP/1.1\r\n{}{}Content-Length: {}\r\n\r\n{}", line,
                     headers.find("Host:") == std::string::npos ? "Host: localhost\r\n" : "", headers, body.size(),
                     body);
}

Reply Client::ask(const std::string& line, const std::string& body, const std::string& headers) {
  send(request(line, body, headers));
  return receive();
}

void Client::send(std::string_view bytes) {
  unanswered_ += bytes;
  ::send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
}

/// The earliest that has had no answer, or as much of it as was sent.
std::string Client::take_request() {
  unanswered_.erase(0, unanswered_.find_first_not_of("\r\n"));
  const auto end_of = [&](std::string_view mark) {
    return std::min(unanswered_.find(mark), unanswered_.size()) + mark.size();
  };
  const std::string head = unanswered_.substr(0, end_of("\r\n\r\n"));
  const bool is_chunked = head.find("Transfer-Encoding: chunked") != std::string::npos;
  std::string request =
      unanswered_.substr(0, is_chunked ? end_of("\r\n0\r\n\r\n") : head.size() + content_length_in(head));
  unanswered_.erase(0, request.size());
  return request;
}

void Client::stop_sending() const { ::shutdown(socket_, SHUT_WR); }

Reply Client::receive() {
  std::array<char, 16384> space;
  for (;;) {
    if (const std::size_t end = input_.find("\r\n\r\n"); end != std::string::npos) {
      const std::size_t length = content_length_in(std::string_view(input_).substr(0, end));
      if (input_.size() >= end + 4 + length) {
        Reply reply{std::stoi(input_.substr(9, 3)), input_.substr(0, end + 2), input_.substr(end + 4, length)};
        input_.erase(0, end + 4 + length);
        if (reply.status >= 200) record_reply(take_request(), reply);
        return reply;
      }
    }
    const ssize_t got = ::recv(socket_, space.data(), space.size(), 0);
    if (got <= 0) return {};
    input_.append(space.data(), got);
  }
}

std::string form_of(const CsvTables& files, const std::map<std::string, std::string>& settings) {
  constexpr const char* kPart = "--a b\r\nContent-Disposition: form-data; name=\"{}\"{}\r\n\r\n{}\r\n";
  std::string body;
  for (const auto& [name, text] : files) body += fmt::format(kPart, "file", "; filename=\"" + name + ".csv\"", text);
  for (const auto& [name, value] : settings) body += fmt::format(kPart, name, "", value);
  return body + "--a b--\r\n";
}

std::string order_json(const std::string& id, int quantity, const std::string& more) {
  return fmt::format(R"({{"order": "{}", "site": "Shop", "item": "A", "quantity": {}, "due": 3{}}})", id, quantity,
                     more);
}

}  // namespace troth::testing
