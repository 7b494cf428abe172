// Writes JSON straight into a string, as a long replay has no time to build a document for each answer.
#pragma once

#include <string>
#include <string_view>

#include "model/calendar.hpp"

namespace troth::io {

/// Calls chain: `json.begin_object().key("site").text(name).end_object()`.
class JsonWriter {
 public:
  JsonWriter& begin_object() { return open('{'); }
  JsonWriter& end_object() { return close('}'); }
  JsonWriter& begin_array() { return open('['); }
  JsonWriter& end_array() { return close(']'); }
  JsonWriter& key(std::string_view name);
  JsonWriter& text(std::string_view value);
  JsonWriter& integer(std::int64_t value);
  /// To six decimals; null where it is not finite.
  JsonWriter& number(double value);
  JsonWriter& quantity(Quantity value) { return raw(value.text()); }
  JsonWriter& boolean(bool value) { return raw(value ? "true" : "false"); }
  JsonWriter& null() { return raw("null"); }
  /// The members "period" and, where the calendar has a start, "date".
  JsonWriter& period(const Calendar& calendar, Period value);
  /// A value that is JSON already.
  JsonWriter& raw(std::string_view json);
  /// Ends a document, so that another can follow.
  JsonWriter& end_line();

  const std::string& str() const { return out_.erase(size_); }
  void clear() { size_ = 0; }

 private:
  static constexpr std::size_t kSpareRoom = 256;

  void append(std::string_view bytes);
  void append_escaped(std::string_view value);
  JsonWriter& open(char bracket);
  JsonWriter& close(char bracket);

  mutable std::string out_;  // has spare room after `size_`, so that a short append is only a copy
  std::size_t size_ = 0;
  bool needs_comma_ = false;
};

}  // namespace troth::io
