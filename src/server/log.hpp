// The log: one JSON object a line, on standard error.
#pragma once

#include <cstdio>
#include <functional>

#include "book/state/clock.hpp"
#include "io/output/json_writer.hpp"

namespace troth::server {

/// `members` adds to time, level and event. One write a line keeps threads' lines apart.
inline void log(std::string_view level, std::string_view event,
                const std::function<void(io::JsonWriter&)>& members = {}) {
  io::JsonWriter json;
  json.begin_object().key("time").text(book::time_text(book::wall_time()));
  json.key("level").text(level).key("event").text(event);
  if (members) members(json);
  const std::string& line = json.end_object().end_line().str();
  std::fwrite(line.data(), 1, line.size(), stderr);
}

}  // namespace troth::server
