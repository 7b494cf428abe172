#include "io/text/text.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdlib>
#include <memory>

namespace troth::io {
namespace {

using namespace std::string_view_literals;

constexpr std::array kSpaces{" "sv,      "\t"sv,     "\r"sv,     "\n"sv,     "\0"sv,     "\u00A0"sv, "\u2007"sv,
                             "\u2009"sv, "\u202F"sv, "\u3000"sv, "\u200B"sv, "\u200E"sv, "\u200F"sv, "\uFEFF"sv};
/// Normalising sorts each run of accents, in quadratic time. No name is this long.
constexpr std::size_t kLongestNormalised = 1'000;

bool is_visible_ascii(char c) { return c > ' ' && c < 0x7F; }

std::string normalised(std::string_view text, int options) {
  if (text.size() > kLongestNormalised) return std::string(text);
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), static_cast<utf8proc_ssize_t>(text.size()),
                   &result, static_cast<utf8proc_option_t>(options | UTF8PROC_COMPOSE | UTF8PROC_STABLE));
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(result, std::free);
  return size < 0 ? std::string(text) : std::string(reinterpret_cast<const char*>(result), size);
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && !(is_visible_ascii(text.front()) && is_visible_ascii(text.back()))) {
    const std::size_t before = text.size();
    for (const std::string_view space : kSpaces) {
      while (text.starts_with(space)) text.remove_prefix(space.size());
      while (text.ends_with(space)) text.remove_suffix(space.size());
    }
    if (text.size() == before) break;
  }
  return text;
}

std::string lowered(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

std::string composed(std::string_view text) { return is_ascii(text) ? std::string(text) : normalised(text, 0); }

std::string folded(std::string_view text) {
  return is_ascii(text) ? lowered(text) : normalised(text, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD);
}

std::string key_of(std::string_view text) {
  std::string key = folded(text);
  std::erase_if(key, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; });
  return key;
}

bool is_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), [](char c) { return is_digit(c); });
}

bool is_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

bool is_one_of(std::string_view word, std::string_view list) {
  for (std::size_t from = 0; from < list.size();) {
    const std::size_t end = std::min(list.find('|', from), list.size());
    if (list.substr(from, end - from) == word) return true;
    from = end + 1;
  }
  return false;
}

std::size_t utf8_prefix(std::string_view text) {
  const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
  std::size_t at = 0;
  while (at < text.size() && bytes[at] != 0) {
    utf8proc_int32_t code = 0;
    const utf8proc_ssize_t length =
        bytes[at] < 0x80 ? 1 : utf8proc_iterate(bytes + at, static_cast<utf8proc_ssize_t>(text.size() - at), &code);
    if (length < 0) break;
    at += length;
  }
  return at;
}

}  // namespace troth::io
