// A JSON document that keeps each number as it was written, so that no decimal is lost on the way to a quantity.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace troth::book {

struct JsonValue {
  enum class Kind : std::uint8_t { null, boolean, number, string, array, object };
  static constexpr std::size_t kDeepest = 16;

  Kind kind = Kind::null;
  std::string key;                  // where it is a member of an object
  std::string text;                 // of a number or a string; "true" or "false"; else blank
  std::vector<JsonValue> elements;  // or members

  bool is_scalar() const { return kind != Kind::array && kind != Kind::object; }
  /// A null where there is no such member.
  const JsonValue& operator[](std::string_view name) const;
};

/// Throws InputError for what is not JSON, repeats a key, nests deeper than kDeepest or has more than `most_values`.
JsonValue parse_json(std::string_view text, std::size_t most_values = SIZE_MAX);

}  // namespace troth::book
