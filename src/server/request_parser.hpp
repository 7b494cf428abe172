// Beast's parser, filling in a Request. Only server.cpp includes it, as Boost is slow to compile.
#pragma once

#include <algorithm>
#include <utility>

#include <boost/beast/http/basic_parser.hpp>

#include "io/text/values.hpp"
#include "server/http.hpp"

namespace troth::server {

class RequestParser : public boost::beast::http::basic_parser<true> {
 public:
  RequestParser(Request& request, const Limits& limits) : request_(request), most_head_(limits.header_bytes) {
    header_limit(static_cast<std::uint32_t>(limits.header_bytes));
    body_limit(std::numeric_limits<std::uint64_t>::max());  // each route has its own
  }

  /// As Beast's, which holds only each piece to the limit on headers, and not their sum.
  std::size_t put(boost::asio::const_buffer piece, boost::beast::error_code& error) {
    if (is_header_done()) return basic_parser::put(piece, error);
    const std::size_t used = basic_parser::put(piece, error);
    const bool needs_more = error == boost::beast::http::error::need_more;
    if (head_bytes_ + (needs_more ? piece.size() : used) > most_head_) error = boost::beast::http::error::header_limit;
    head_bytes_ += used;
    return used;
  }

  bool is_head() const { return is_head_; }
  bool is_http_1_0() const { return is_http_1_0_; }

 private:
  using Error = boost::beast::error_code;
  using Text = boost::beast::string_view;

  void on_request_impl(boost::beast::http::verb /*verb*/, Text method, Text target, int version,
                       Error& /*error*/) override {
    is_head_ = method == "HEAD";
    is_http_1_0_ = version < 11;
    request_.method = is_head_ ? "GET" : std::string(method);
    request_.target = std::string(target);
  }
  void on_field_impl(boost::beast::http::field /*field*/, Text name, Text value, Error& error) override {
    if (is_header_done()) return;  // a trailer comes too late to be checked
    std::string lowered = io::lowered({name.data(), name.size()});
    // With two of any of these, a proxy and this server might heed different ones.
    const bool is_single = lowered == "host" || lowered == "origin" || lowered == "authorization";
    const auto is_same = [&](const auto& header) { return header.first == lowered; };
    if (is_single && std::ranges::any_of(request_.headers, is_same)) error = boost::beast::http::error::bad_field;
    if (lowered == "transfer-encoding" && io::lowered({value.data(), value.size()}) != "chunked")
      error = boost::beast::http::error::bad_transfer_encoding;
    request_.headers.emplace_back(std::move(lowered), std::string(value));
  }
  std::size_t on_body_impl(Text body, Error& /*error*/) override {
    request_.body.append(body.data(), body.size());
    return body.size();
  }
  std::size_t on_chunk_body_impl(std::uint64_t /*left*/, Text body, Error& error) override {
    return on_body_impl(body, error);
  }
  void on_response_impl(int /*status*/, Text /*reason*/, int /*version*/, Error& /*error*/) override {}
  void on_header_impl(Error& /*error*/) override {}
  void on_body_init_impl(const boost::optional<std::uint64_t>& /*length*/, Error& /*error*/) override {}
  void on_chunk_header_impl(std::uint64_t /*size*/, Text /*extensions*/, Error& /*error*/) override {}
  void on_finish_impl(Error& /*error*/) override {}

  Request& request_;
  std::size_t most_head_;
  std::size_t head_bytes_ = 0;  // taken so far
  bool is_head_ = false;
  bool is_http_1_0_ = false;
};

}  // namespace troth::server
