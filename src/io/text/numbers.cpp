#include "io/text/numbers.hpp"

#include <algorithm>

#include "io/text/text.hpp"

namespace troth::io {
namespace {

constexpr std::size_t kLongestNumber = 100;
constexpr const char* kDigits = "0123456789";

/// The digits of a whole number in groups of three (or, as in India, of two before the last); empty if it is not one.
std::string ungrouped(std::string_view text) {
  const std::size_t first = text.find_first_not_of(kDigits);
  if (first == std::string_view::npos) return text.empty() ? "0" : std::string(text);
  if (first == 0 || first > 3 || text[0] == '0') return {};
  const char mark = text[first];
  std::string digits(text.substr(0, first));
  for (std::size_t from = first + 1; from <= text.size();) {
    const std::size_t end = std::min(text.find(mark, from), text.size());
    const std::string_view group = text.substr(from, end - from);
    if (!is_digits(group) || !(group.size() == 3 || (group.size() == 2 && mark == ',' && end < text.size()))) return {};
    digits += group;
    from = end + 1;
  }
  return digits;
}

std::string plain(std::string_view body, char decimal_mark, bool is_negative, std::string_view exponent) {
  const std::size_t mark = std::min(body.find(decimal_mark), body.size());
  std::string number = ungrouped(body.substr(0, mark));
  if (number.empty() || (mark < body.size() && !is_digits(body.substr(mark + 1)))) return {};
  if (mark < body.size()) number.append(".").append(body.substr(mark + 1));
  return (is_negative ? "-" : "") + number.append(exponent);
}

void replace_all(std::string& text, std::string_view what, std::string_view with) {
  for (std::size_t at = 0; (at = text.find(what, at)) != std::string::npos;) text.replace(at, what.size(), with);
}

/// Takes the sign off either end of the text.
bool take(std::string_view& text, char sign) {
  if (!text.starts_with(sign) && !text.ends_with(sign)) return false;
  text = trimmed(text.substr(text.starts_with(sign) ? 1 : 0, text.size() - 1));
  return true;
}

}  // namespace

std::optional<SpeltNumber> spelt_number(std::string_view text) {
  if (text.size() > kLongestNumber) return {};
  // Folding would make 10² into 102, and 1½ into 11⁄2.
  for (const char* sign : {"²", "³", "¹", "\xE2\x81"}) {
    if (text.find(sign) != std::string_view::npos) return {};
  }
  std::string whole = folded(text);
  replace_all(whole, "−", "-");
  replace_all(whole, "’", "'");
  std::string_view rest = whole;
  int minus_signs = rest.starts_with('(') && rest.ends_with(')') ? 1 : 0;
  if (minus_signs > 0) rest = rest.substr(1, rest.size() - 2);
  std::size_t from = rest.find_first_of(kDigits);
  if (from == std::string_view::npos) return {};
  const std::size_t end = rest.find_last_of(kDigits, rest.find_first_not_of("0123456789.,' ", from)) + 1;
  const bool follows_word = from > 1 && rest[from - 2] >= 'a' && rest[from - 2] <= 'z';  // as in Rs.500
  if (from > 0 && (rest[from - 1] == '.' || rest[from - 1] == ',') && !follows_word) --from;
  std::string_view before = trimmed(rest.substr(0, from));
  std::string_view after = rest.substr(end);
  std::string_view exponent;
  const std::size_t power = after.starts_with("e+") || after.starts_with("e-") ? 2 : 1;
  if (after.starts_with('e') && is_digits(after.substr(power, 1))) {
    exponent = after.substr(0, after.find_first_not_of(kDigits, power));
  }
  after = trimmed(after.substr(exponent.size()));
  take(before, '+');
  minus_signs += (take(before, '-') ? 1 : 0) + (take(after, '-') ? 1 : 0);
  const std::string_view body = rest.substr(from, end - from);
  SpeltNumber number{plain(body, '.', minus_signs > 0, exponent), plain(body, ',', minus_signs > 0, exponent),
                     std::string(before), std::string(after)};
  if (minus_signs > 1 || (number.with_point.empty() && number.with_comma.empty())) return {};
  if (!exponent.empty() && number.is_ambiguous()) {  // 1.234E+03 has no groups
    (body.find('.') == std::string_view::npos ? number.with_point : number.with_comma).clear();
  }
  return number;
}

bool is_currency(std::string_view word) {
  return is_one_of(word,
                   "$|€|£|¥|₩|₹|원|円|元|us$|r$|rs|rs.|kr|zł|usd|eur|gbp|krw|jpy|cny|inr|chf|cad|aud|sek|pln|brl|mxn");
}

bool is_count_word(std::string_view word) {
  return is_one_of(word, "pc|pcs|pcs.|pce|piece|pieces|ea|each|unit|units|unit(s)|nos|st|stk|stück|개");
}

}  // namespace troth::io
