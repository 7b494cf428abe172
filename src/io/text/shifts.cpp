#include "io/text/shifts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/dates.hpp"
#include "io/text/values.hpp"
#include "model/names.hpp"

namespace troth::io {
namespace {

constexpr Minute kNoon = kMinutesPerDay / 2;

struct TimeOfDay {
  enum Half : std::uint8_t { unsaid, am, pm };

  Minute minute = 0;  // as written: 5pm has 300
  Half half = unsaid;
  bool is_padded = false;  // 05:00 is on the 24-hour clock, where 5:00 may not be
  bool is_count = false;   // 8 and 8h may as well be a number of hours

  bool may_be_pm() const { return half == unsaid && !is_padded && minute >= 60 && minute < kNoon + 60; }
  Minute in(Half of_day) const { return of_day == unsaid ? minute : minute % kNoon + (of_day == pm ? kNoon : 0); }
};

Minute minutes_between(Minute opens, Minute closes) {
  return closes > opens ? closes - opens : closes + kMinutesPerDay - opens;
}

class ShiftParser {
 public:
  explicit ShiftParser(std::string_view text) : text_(text), words_(folded(text)), rest_(words_) {}

  std::vector<DailyShift> parse() {
    std::vector<DailyShift> shifts;
    while (!rest_.empty()) {
      const TimeOfDay first = time();
      const bool is_range = take("--|-|–|—|−|~|∼|〜|...|..|to|until|till|bis|부터");
      shifts.push_back(is_range ? shift(first, time()) : instant(first));
      while (take("까지|,|;|/|&|+|、|·|and|und")) continue;
      rest_ = trimmed(rest_);
    }
    return shifts;
  }

 private:
  [[noreturn]] void reject() const {
    throw BadValue(in_quotes(text_) + " is not a list of shifts",
                   "Write them like 08:00-17:00 or 06:00-14:00 14:00-22:00, a time like 16:00, or closed.");
  }

  /// Takes the first of a list like "a.m.|am" that comes next, after any space.
  bool take(std::string_view marks) {
    const std::string_view next = trimmed(rest_);
    while (!marks.empty()) {
      const std::string_view mark = marks.substr(0, marks.find('|'));
      marks.remove_prefix(std::min(mark.size() + 1, marks.size()));
      if (!next.starts_with(mark)) continue;
      rest_ = next.substr(mark.size());
      return true;
    }
    return false;
  }

  std::string_view digits() {
    const std::string_view found = rest_.substr(0, rest_.find_first_not_of("0123456789"));
    rest_.remove_prefix(found.size());
    return found;
  }

  Minute minutes(std::string_view text) const {
    if (text.size() != 2 || text >= "60") reject();
    return std::stoi(std::string(text));
  }

  /// What follows an hour's digits, in minutes; empty where nothing shows that they are a time of day.
  std::optional<Minute> past_the_hour() {
    if (rest_.size() > 1 && is_digit(rest_[1]) && take(":|.|h")) {
      const Minute past = minutes(digits());
      if (rest_.starts_with(':') && take(":") && digits() != "00") reject();
      return past;
    }
    if (!take("시")) return take("uhr") ? std::optional(0) : std::nullopt;
    if (take("반")) return 30;
    const std::string_view before = rest_;
    rest_ = trimmed(rest_);
    const std::string past(digits());
    if (take("분")) return minutes(past.size() == 1 ? "0" + past : past);
    rest_ = before;
    return 0;
  }

  TimeOfDay time() {
    if (take("noon|정오")) return {kNoon, TimeOfDay::pm};
    if (take("midnight|자정")) return {0, TimeOfDay::am};
    TimeOfDay read;
    take("익일|다음날");
    read.half = take("오전") ? TimeOfDay::am : take("오후") ? TimeOfDay::pm : TimeOfDay::unsaid;
    rest_ = trimmed(rest_);
    const std::string_view number = digits();
    if (number.empty() || number.size() > 4) reject();
    const std::string_view hour = number.substr(0, number.size() > 2 ? number.size() - 2 : 2);
    const std::optional<Minute> past = number.size() > 2 ? minutes(number.substr(hour.size())) : past_the_hour();
    read.minute = std::stoi(std::string(hour)) * 60 + past.value_or(0);
    read.is_padded = hour.starts_with('0');
    take("uhr|hrs|h");
    if (take("a.m.|am")) read.half = TimeOfDay::am;
    if (take("p.m.|pm")) read.half = TimeOfDay::pm;
    read.is_count = (!past || number.size() == 3) && read.half == TimeOfDay::unsaid;
    if (read.minute > kMinutesPerDay || (read.half == TimeOfDay::am && read.minute >= kNoon + 60)) reject();
    return read;
  }

  DailyShift instant(const TimeOfDay& time) const {
    if (time.is_count || plain_number(words_)) {
      throw BadValue(in_quotes(text_) + " may be a time of day or a number of hours",
                     "Write a shift like 08:00-16:00, or an instant like 16:00.");
    }
    return {time.in(time.half), time.in(time.half)};
  }

  DailyShift shift(const TimeOfDay& first, const TimeOfDay& last) const {
    Minute opens = first.in(first.half) % kMinutesPerDay;
    Minute closes = last.in(last.half);
    // Where one end alone says am or pm, the other is the one that gives the shorter shift: 8-5pm, 1-5pm.
    if (first.may_be_pm() && last.half != TimeOfDay::unsaid) {
      opens = first.in(minutes_between(first.in(TimeOfDay::am), closes) <= kNoon ? TimeOfDay::am : TimeOfDay::pm);
    } else if (last.may_be_pm() && first.half != TimeOfDay::unsaid) {
      closes = last.in(minutes_between(opens, last.in(TimeOfDay::am)) <= kNoon ? TimeOfDay::am : TimeOfDay::pm);
    } else if (last.may_be_pm() && closes <= opens && opens < kNoon + 60) {
      const auto clock = [](Minute minute) { return fmt::format("{:02}:{:02}", minute / 60 % 24, minute % 60); };
      throw BadValue(in_quotes(text_) + " may end in the afternoon or on the next morning",
                     fmt::format("Write {0}-{1}, or {0}-{2}.", clock(opens), clock(closes + kNoon), clock(closes)));
    }
    return {opens, opens + minutes_between(opens, closes)};
  }

  std::string_view text_;
  std::string words_;
  std::string_view rest_;
};

/// What a spreadsheet makes of 8-17: 2027-08-17, 17-Aug or 8월 17일.
bool is_mangled_shift(std::string_view text) {
  std::string key = key_of(text);
  if (std::erase_if(key, is_digit) == 0) return false;
  return month_named(key) != 0 || key == "월일" ||
         (text.find(':') == std::string_view::npos && text.size() >= 8 && spelt_date(text));
}

}  // namespace

std::vector<DailyShift> parse_shifts(std::string_view text) {
  const std::string key = key_of(text);
  if (is_one_of(text, "-|–|—|0") ||
      is_one_of(key, "closed|off|none|holiday|shutdown|geschlossen|feiertag|fermé|휴무|휴무일|휴일|휴업|공휴일")) {
    return {};
  }
  if (text == "24/7" || is_one_of(key, "24h|24hours|24hrs|allday|ganztägig|24시간|종일")) return {kWholeDay};
  if (is_mangled_shift(text)) {
    throw BadValue(in_quotes(text) + " is a date, which a spreadsheet may have made of hours like 8-17",
                   "Write the hours like 08:00-17:00.");
  }
  return ShiftParser(text).parse();
}

}  // namespace troth::io
