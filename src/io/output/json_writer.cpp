#include "io/output/json_writer.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/text/values.hpp"

namespace troth::io {

JsonWriter& JsonWriter::raw(std::string_view json) {
  if (needs_comma_) out_ += ", ";
  out_ += json;
  needs_comma_ = true;
  return *this;
}

JsonWriter& JsonWriter::open(char bracket) {
  raw({&bracket, 1});
  needs_comma_ = false;
  return *this;
}

JsonWriter& JsonWriter::close(char bracket) {
  out_ += bracket;
  needs_comma_ = true;
  return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  text(name);
  out_ += ": ";
  needs_comma_ = false;
  return *this;
}

JsonWriter& JsonWriter::text(std::string_view value) {
  raw("\"");
  while (!value.empty()) {
    const std::size_t good = utf8_prefix(value);
    for (const char c : value.substr(0, good)) {
      if (c == '"' || c == '\\') out_ += '\\';
      if (static_cast<unsigned char>(c) < 0x20) {
        out_ += fmt::format("\\u{:04x}", static_cast<int>(c));
      } else {
        out_ += c;
      }
    }
    if (good == value.size()) break;
    out_ += value[good] == '\0' ? "\\u0000" : "\\ufffd";
    value.remove_prefix(good + 1);
  }
  out_ += '"';
  return *this;
}

JsonWriter& JsonWriter::integer(std::int64_t value) { return raw(std::to_string(value)); }

JsonWriter& JsonWriter::number(double value) {
  if (!std::isfinite(value)) return null();
  return std::abs(value) < 1e9 ? quantity(Quantity::nearest(value)) : raw(fmt::format("{}", value));
}

JsonWriter& JsonWriter::period(const Calendar& calendar, Period value) {
  key("period").integer(value);
  return calendar.start ? key("date").text(calendar.date_of(value)) : *this;
}

JsonWriter& JsonWriter::end_line() {
  out_ += '\n';
  needs_comma_ = false;
  return *this;
}

}  // namespace troth::io
