#include <array>

#include "seeds.hpp"

namespace troth::fuzz {
namespace {

constexpr std::string_view kMarks = ",;\t\n\r\"{}[]=&?/";

/// By kind, the values at which something is apt to change.
constexpr std::array kNumbers{"0",
                              "1",
                              "-1",
                              "2",
                              "3",
                              "7",
                              "14",
                              "15",
                              "0.5",
                              "0.000001",
                              "1e-9",
                              "50",
                              "1000",
                              "1440",
                              "20000",
                              "1000000",
                              "1e9",
                              "2147483647",
                              "2147483648",
                              "1e12",
                              "1e13",
                              "1e308",
                              "9223372036854775807"};
constexpr std::array kDates{"2027-02-28",       "2027-03-01",       "2027-03-02", "2027-03-05",
                            "2027-03-06",       "2027-03-14",       "2027-03-15", "2028-02-29",
                            "2027-03-01T00:00", "2027-03-03T14:00", "0001-01-01", "9999-12-31"};
constexpr std::array kWords{"",     "null", "true", "no",  "buy", "closed",      "1m",          "1s",
                            "8h",   "3d",   "999w", "Sat", "1%",  "00:00-24:00", "22:00-06:00", "12:00",
                            "\xff", "%00",  "한글", "[]"};

template <class Values>
std::string any_of(const Values& values, Random& random) {
  return values[random.below(std::ssize(values))];
}

/// The stretch between two of the marks around a random byte.
std::string_view stretch_of(std::string_view text, std::string_view marks, Random& random) {
  if (text.empty()) return text;
  const auto at = static_cast<std::size_t>(random.below(std::ssize(text)));
  const std::size_t first = at == 0 ? 0 : text.find_last_of(marks, at - 1) + 1;
  return text.substr(first, text.find_first_of(marks, at) - first);
}

/// A value in a row or a request. Names outnumber numbers, and a changed title only gets a refusal, so digits go first.
std::string_view value_of(std::string_view text, Random& random) {
  std::string_view value;
  for (auto tries = random.between(1, 12); tries > 0; --tries) {
    value = stretch_of(text, kMarks, random);
    if (value.starts_with(": ")) value.remove_prefix(2);
    if (value.empty() || (value[0] >= '0' && value[0] <= '9')) break;
  }
  return value;
}

std::string like(std::string_view value, Random& random) {
  if (value.starts_with("202")) return any_of(kDates, random);
  return value.find_first_not_of("0123456789.") == std::string_view::npos ? any_of(kNumbers, random)
                                                                          : any_of(kWords, random);
}

}  // namespace

std::string mutated(std::string input, std::string_view other, Random& random) {
  const auto replace = [&](std::string_view old, const std::string& with) {
    return input.replace(old.data() - input.data(), old.size(), with);
  };
  const std::string_view value = value_of(input, random);
  const std::string_view line = stretch_of(input, "\n", random);
  switch (random.below(12)) {
    case 0:
      return replace(value, any_of(kWords, random));
    case 1:
      return replace(value, std::string(value_of(input, random)));
    case 2:
      return replace(line, "");
    case 3:
      return replace(line, std::string(line) + '\n' + mutated(std::string(line), "", random));
    case 4:
      return replace(value.substr(0, 1), std::string(1, static_cast<char>(random.below(256))));
    case 5:
    case 6: {
      const std::size_t from = other.find("\n--- ", random.below(std::ssize(other) + 1));
      const std::size_t at = std::min(input.find("\n--- ", line.data() - input.data()), input.size());
      return from == std::string_view::npos
                 ? input
                 : input.insert(at, other.substr(from, other.find("\n--- ", from + 1) - from));
    }
    default:
      return replace(value, like(value, random));
  }
}

}  // namespace troth::fuzz
