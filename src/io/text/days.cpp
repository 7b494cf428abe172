#include "io/text/days.hpp"

#include <algorithm>
#include <array>

#include "io/text/dates.hpp"
#include "io/text/values.hpp"
#include "model/names.hpp"

namespace troth::io {
namespace {

constexpr std::size_t kLongestDayList = 1'000;
/// Of a range of two dates with their months and weekdays spelt out.
constexpr std::size_t kLongestDayRange = 80;
constexpr std::array kRangeMarks = std::to_array<std::string_view>(
    {"-", "--", "–", "—", "−", "－", "~", "～", "∼", "..", "...", "…", " to ", " through ", " thru ", " bis "});
constexpr std::array kListMarks =
    std::to_array<std::string_view>({",", ";", "/", "&", "+", "|", "·", "ㆍ", "、", "，", " and ", " und ", " ", "\n"});

using Weekdays = std::bitset<7>;

std::optional<int> weekday_named(std::string_view text) {
  constexpr std::array kOthers{"mo|montag",  "tu|di|dienstag", "we|weds|mi|mittwoch", "th|do|donnerstag",
                               "fr|freitag", "sa|samstag",     "su|so|sonntag"};
  std::string word = folded(text);
  if (word.ends_with('.')) word.pop_back();
  for (int day = 0; day < 7; ++day) {
    if (is_one_of(word, kOthers[day])) return day;
  }
  return parse_weekday(text);
}

/// One weekday, a word for several, or Korean ones run together: 월수금.
Weekdays weekdays_named(std::string_view text) {
  const std::string key = key_of(text);
  if (is_one_of(key, "daily|everyday|alldays|all|täglich|매일")) return 0b1111111;
  if (is_one_of(key, "weekday|weekdays|평일|주중")) return 0b0011111;
  if (is_one_of(key, "weekend|weekends|wochenende|주말")) return 0b1100000;
  if (const std::optional<int> day = weekday_named(text)) return Weekdays().set(*day);
  constexpr std::size_t kSyllable = 3;
  Weekdays days;
  for (std::size_t at = 0; at < text.size(); at += kSyllable) {
    const std::optional<int> day =
        is_ascii(text.substr(at, 1)) ? std::nullopt : parse_weekday(text.substr(at, kSyllable));
    if (!day) return {};
    days.set(*day);
  }
  return days;
}

/// A date may name its own weekday, but "Mon-Fri, 2027-03-06" is no date.
bool is_one_date(std::string_view text) {
  if (is_digits(text)) return text.size() == 5 || text.size() == 8;  // a spreadsheet's own number, or 20270305
  const std::optional<SpeltDate> date = spelt_date(text);
  if (!date) return false;
  const std::string words = lowered(text);
  constexpr const char* kLetters = "abcdefghijklmnopqrstuvwxyz";
  for (std::size_t from = words.find_first_of(kLetters); from != std::string::npos;) {
    const std::size_t end = words.find_first_not_of(kLetters, from);
    const std::optional<int> named = parse_weekday(words.substr(from, end - from));
    const auto fits = [&](const std::optional<Day>& day) { return day && weekday_of(*day) == named; };
    if (named && std::none_of(date->by_order.begin(), date->by_order.end(), fits)) return false;
    from = words.find_first_of(kLetters, end);
  }
  return true;
}

/// One entry of a list.
struct DayRange {
  Weekdays weekdays;
  std::string_view first_date;
  std::string_view last_date;  // empty for a single date
};

std::optional<DayRange> range_between(std::string_view first, std::string_view last) {
  const std::optional<int> from = weekday_named(first);
  const std::optional<int> to = weekday_named(last);
  if (!from || !to)
    return is_one_date(first) && is_one_date(last) ? std::optional(DayRange{{}, first, last}) : std::nullopt;
  DayRange range;
  for (int day = *from; !range.weekdays[*to]; day = (day + 1) % 7) range.weekdays.set(day);
  return range;
}

/// Dates hold hyphens too, so each mark is tried as the middle of a range.
std::optional<DayRange> day_range(std::string_view text) {
  if (const Weekdays named = weekdays_named(text); named.any()) return DayRange{named};
  if (is_one_date(text)) return DayRange{{}, text};
  const std::string words = lowered(text);
  for (std::size_t at = 1; at < text.size(); ++at) {
    const auto split = [&](std::string_view mark) {
      return words.compare(at, mark.size(), mark) != 0
                 ? std::nullopt
                 : range_between(trimmed(text.substr(0, at)), trimmed(text.substr(at + mark.size())));
    };
    for (const std::string_view mark : kRangeMarks) {
      if (const std::optional<DayRange> range = split(mark)) return range;
    }
    // ISO 8601 writes a range of dates with a slash, but Sat/Mon is a list.
    if (const std::optional<DayRange> range = split("/"); range && range->weekdays.none()) return range;
  }
  return {};
}

std::size_t list_mark_at(std::string_view text, std::size_t at) {
  for (const std::string_view mark : kListMarks) {
    if (text.substr(at).starts_with(mark)) return mark.size();
  }
  return 0;
}

/// Takes the longest entry that it can each time, as a date may hold commas and spaces. Empty where it is no list.
std::vector<DayRange> day_ranges(std::string_view text) {
  std::vector<DayRange> ranges;
  while (!text.empty() && text.size() <= kLongestDayList) {
    std::optional<DayRange> range;
    std::size_t end = std::min(text.size(), kLongestDayRange) + 1;
    while (!range && --end > 0) {
      if (end == text.size() || list_mark_at(text, end) > 0) range = day_range(trimmed(text.substr(0, end)));
    }
    if (!range) return {};
    ranges.push_back(*range);
    text.remove_prefix(end);
    while (list_mark_at(text, 0) > 0) text.remove_prefix(list_mark_at(text, 0));
  }
  return ranges;
}

}  // namespace

Days parse_days(std::string_view text) {
  Days days;
  for (const DayRange& range : day_ranges(text)) {
    days.weekdays |= range.weekdays;
    if (range.first_date.empty()) continue;
    const Day first = parse_date(range.first_date);
    const Day last = range.last_date.empty() ? first : parse_date(range.last_date);
    if (last < first) throw BadValue(in_quotes(text) + " ends before it begins", "Put the earlier date first.");
    days.dates.emplace_back(first, last);
  }
  if (days.weekdays.any() && !days.dates.empty()) {
    throw BadValue(in_quotes(text) + " has both weekdays and dates, or a date with the wrong weekday",
                   "Give the weekdays and the dates rows of their own.");
  }
  if (days.weekdays.none() && days.dates.empty()) {
    throw BadValue(in_quotes(text) + " is not a weekday, a date, or a range of either",
                   "Write it like Mon, Mon-Fri, 2027-12-24 or 2027-12-24..2027-12-31.");
  }
  return days;
}

std::vector<std::string_view> dates_in(std::string_view text) {
  std::vector<std::string_view> dates;
  for (const DayRange& range : day_ranges(text)) {
    if (!range.first_date.empty()) dates.push_back(range.first_date);
    if (!range.last_date.empty()) dates.push_back(range.last_date);
  }
  return dates;
}

}  // namespace troth::io
