#include "io/output/json_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "io/text/values.hpp"

namespace troth::io {

inline void JsonWriter::append(std::string_view bytes) {
  if (out_.size() - size_ < bytes.size()) out_.resize(size_ + bytes.size() + kSpareRoom);
  size_ += bytes.copy(out_.data() + size_, bytes.size());
}

JsonWriter& JsonWriter::raw(std::string_view json) {
  if (std::exchange(needs_comma_, true)) append(", ");
  append(json);
  return *this;
}

JsonWriter& JsonWriter::open(char bracket) {
  raw({&bracket, 1});
  needs_comma_ = false;
  return *this;
}

JsonWriter& JsonWriter::close(char bracket) {
  append({&bracket, 1});
  needs_comma_ = true;
  return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  text(name);
  append(": ");
  needs_comma_ = false;
  return *this;
}

JsonWriter& JsonWriter::text(std::string_view value) {
  const auto is_plain = [](char c) { return static_cast<signed char>(c) >= 0x20 && c != '"' && c != '\\'; };
  std::exchange(needs_comma_, true) ? append(", \"") : append("\"");
  std::all_of(value.begin(), value.end(), is_plain) ? append(value) : append_escaped(value);
  append("\"");
  return *this;
}

void JsonWriter::append_escaped(std::string_view value) {
  while (!value.empty()) {
    const std::size_t good = utf8_prefix(value);
    for (const char c : value.substr(0, good)) {
      if (c == '"' || c == '\\') append("\\");
      static_cast<unsigned char>(c) < 0x20 ? append(fmt::format("\\u{:04x}", static_cast<int>(c))) : append({&c, 1});
    }
    if (good == value.size()) break;
    append(value[good] == '\0' ? "\\u0000" : "\\ufffd");
    value.remove_prefix(good + 1);
  }
}

JsonWriter& JsonWriter::integer(std::int64_t value) {
  std::array<char, 20> digits{};
  return raw({digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr});
}

JsonWriter& JsonWriter::number(double value) {
  if (!std::isfinite(value)) return null();
  return std::abs(value) < 1e9 ? quantity(Quantity::nearest(value)) : raw(fmt::format("{}", value));
}

JsonWriter& JsonWriter::period(const Calendar& calendar, Period value) {
  key("period").integer(value);
  return calendar.start ? key("date").text(calendar.date_of(value)) : *this;
}

JsonWriter& JsonWriter::end_line() {
  append("\n");
  needs_comma_ = false;
  return *this;
}

}  // namespace troth::io
