#include "io/text/durations.hpp"

#include <algorithm>

#include "io/text/numbers.hpp"
#include "io/text/values.hpp"
#include "model/names.hpp"

namespace troth::io {
namespace {

/// Far beyond any horizon. A longer time is cut to this, so that it gets the same warning and sums still fit.
constexpr Minute kLongest = 500'000'000;
constexpr double kLargestCount = 1e10;
constexpr std::int32_t kHour = 3'600;
constexpr std::int32_t kDay = 24 * kHour;

[[noreturn]] void reject(std::string_view text) {
  throw BadValue(in_quotes(text) + " is not a length of time",
                 "Write periods (1.4), or use a unit up to weeks: 90m, 10h, 1.5 days, 4d 3h, 2w.");
}

/// Takes the characters of a set off the front, or those that are not in it.
std::string_view take(std::string_view& text, const char* set, bool inside) {
  const std::string_view head = text.substr(0, inside ? text.find_first_not_of(set) : text.find_first_of(set));
  text.remove_prefix(head.size());
  return head;
}

/// The scaled seconds of ":30" or ":30:15.5", after the hours; negative where it is neither.
Scaled clock_rest(std::string_view text) {
  const std::string_view minutes = text.substr(1, 2);
  const std::string_view seconds = text.size() > 4 && text[3] == ':' ? text.substr(4) : "00";
  const bool is_shaped = minutes.size() == 2 && is_digits(minutes) && minutes < "60" && seconds.size() >= 2 &&
                         (text.size() == 3 || text.size() == 4 + seconds.size()) &&
                         (text.size() == 3 || text[3] == ':') && is_digits(seconds.substr(0, 2)) &&
                         plain_number(seconds).value_or(60) < 60;
  return is_shaped ? parse_scaled(minutes, 60) * 60 + parse_scaled(seconds, 60) : -1;
}

/// Each part must have a smaller unit than the one before it.
SpeltDuration sum_of_parts(std::string_view text) {
  const std::string words = folded(text);
  const bool is_iso = words.starts_with('p');
  std::string_view rest = std::string_view(words).substr(is_iso ? 1 : 0);
  // An M may mean months, which have no fixed length.
  if (rest.empty() ||
      (is_iso ? rest.find('m') < rest.find('t') : text.ends_with('M') && words.find('h') == words.npos)) {
    reject(text);
  }
  SpeltDuration total;
  std::int32_t previous = 8 * kDay;
  while (!rest.empty()) {
    if (is_iso && rest.starts_with('t')) rest.remove_prefix(1);
    const std::string_view number = take(rest, "0123456789.", true);
    if (!plain_number(number)) reject(text);
    if (rest.starts_with(':')) {
      if (previous <= kHour || !is_digits(number) || clock_rest(rest) < 0) reject(text);
      return {total.seconds + parse_scaled(number, kLargestCount) * kHour + clock_rest(rest),
              std::max(total.unit, kHour)};
    }
    std::string_view unit = take(rest, is_iso ? "0123456789t" : "0123456789", false);
    if (unit.ends_with('.') && !rest.empty()) reject(text);
    if (unit.ends_with(" and ")) unit.remove_suffix(5);
    unit = trimmed(unit.substr(0, unit.find_last_not_of(" ,.") + 1));
    // Databases write "1 12:00:00" for a day and a half.
    const std::int32_t seconds = unit.empty() && rest.find(':') != std::string_view::npos ? kDay : seconds_in(unit);
    if (seconds == 0 || seconds >= previous) reject(text);
    total = {total.seconds + parse_scaled(number, kLargestCount) * seconds, std::max(total.unit, seconds)};
    previous = seconds;
  }
  return total;
}

}  // namespace

std::int32_t seconds_in(std::string_view unit) {
  const std::string word = folded(unit);
  if (is_one_of(word, "d|day|days|day(s)|calendar days|tag|tage|일")) return kDay;
  if (is_one_of(word, "h|hr|hrs|hour|hours|hour(s)|std|시간")) return kHour;
  if (is_one_of(word, "m|min|mins|minute|minutes|분")) return 60;
  if (is_one_of(word, "w|wk|wks|week|weeks|week(s)|주")) return 7 * kDay;
  return is_one_of(word, "s|sec|secs|second|seconds|초") ? 1 : 0;
}

std::string_view without_per_unit(std::string_view text) {
  for (const std::string_view mark : {"/", " per "}) {
    const std::size_t at = text.find(mark);
    if (at != std::string_view::npos && at > 0 && is_count_word(folded(trimmed(text.substr(at + mark.size())))))
      return trimmed(text.substr(0, at));
  }
  return text;
}

SpeltDuration spelt_duration(std::string_view text, std::int32_t bare_seconds) {
  if (text.starts_with('-')) throw BadValue(in_quotes(text) + " is negative", "Give 0 or more.");
  const std::size_t end = std::min(text.find_first_not_of("0123456789.+-eE"), text.size());
  const std::string_view unit = trimmed(text.substr(end));
  const std::int32_t each = unit.empty() ? bare_seconds : unit == "M" ? 0 : seconds_in(unit);
  if (end == 0 || each == 0) return sum_of_parts(text);
  return {parse_scaled(text.substr(0, end), kLargestCount) * each, each};
}

Minute SpeltDuration::minutes() const {
  return static_cast<Minute>(std::min<Scaled>((seconds + 60 * kScale - 1) / (60 * kScale), kLongest));
}

}  // namespace troth::io
