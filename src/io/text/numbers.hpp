// Numbers as people write them: 1.234,56 and 1,200.00 and 1 200 and $4.50 and 12- and (12).
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace troth::io {

/// The plain number under each decimal mark; empty under one that does not fit the text.
struct SpeltNumber {
  std::string with_point;
  std::string with_comma;
  std::string before;  // folded words or signs around it, such as a currency or a unit
  std::string after;

  bool shows_point() const { return with_comma.empty(); }
  bool shows_comma() const { return with_point.empty(); }
  bool is_ambiguous() const { return !shows_point() && !shows_comma() && with_point != with_comma; }
};

/// Empty where the text does not hold a number.
std::optional<SpeltNumber> spelt_number(std::string_view text);

/// These take folded words.
bool is_currency(std::string_view word);
bool is_count_word(std::string_view word);

}  // namespace troth::io
