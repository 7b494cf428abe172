#include "io/text/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

#include "io/text/text.hpp"
#include "model/names.hpp"

namespace troth::io {
namespace {

using namespace std::string_view_literals;

constexpr const char* kMend =
    "Save the file as \"CSV UTF-8\", or name its code page in the setting encoding (cp1252, cp949, cp1251, gbk, ...).";

bool is_open(iconv_t converter) { return reinterpret_cast<std::intptr_t>(converter) != -1; }

/// False where the bytes are not all in that encoding; `out` then holds the text before the fault.
bool convert(std::string_view bytes, const std::string& encoding, std::string& out) {
  out.clear();
  iconv_t converter = ::iconv_open("UTF-8", encoding.c_str());
  if (!is_open(converter)) return false;
  char* in = const_cast<char*>(bytes.data());
  std::size_t left = bytes.size();
  std::array<char, 1 << 14> buffer{};
  for (bool goes_on = true; goes_on && left > 0;) {
    char* end = buffer.data();
    std::size_t room = buffer.size();
    goes_on = ::iconv(converter, &in, &left, &end, &room) != static_cast<std::size_t>(-1) || errno == E2BIG;
    out.append(buffer.data(), end);
  }
  ::iconv_close(converter);
  return left == 0;
}

/// The row on which the text ends.
std::size_t last_row(std::string_view text) {
  return std::max(std::count(text.begin(), text.end(), '\n'), std::count(text.begin(), text.end(), '\r')) + 1;
}

/// The whole text's length where it is UTF-8, be it padded with NULs.
std::size_t good_length(std::string_view text) {
  std::size_t at = utf8_prefix(text);
  while (at < text.size() && text[at] == '\0') at += 1 + utf8_prefix(text.substr(at + 1));
  return at;
}

/// By its mark or, without one, by the zero bytes that go with ASCII characters.
std::string wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 400);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < sample; ++at) zeros[at % 2] += bytes[at] == '\0' ? 1 : 0;
  if (zeros[1] * 8 > sample && zeros[1] > 4 * zeros[0]) return "UTF-16LE";
  return zeros[0] * 8 > sample && zeros[0] > 4 * zeros[1] ? "UTF-16BE" : "";
}

/// Korean text is nearly all the common syllables and signs of KS X 1001; other text decodes to rare ones or to Hanja.
bool looks_korean(std::string_view bytes) {
  std::size_t syllables = 0;
  std::size_t rare = 0;
  for (std::size_t at = 0; at + 1 < bytes.size(); ++at) {
    const auto lead = static_cast<unsigned char>(bytes[at]);
    if (lead < 0x80) continue;
    const bool is_common = static_cast<unsigned char>(bytes[++at]) >= 0xA1 && lead >= 0xA1 && lead <= 0xC8;
    rare += is_common ? 0 : 1;
    syllables += is_common && lead >= 0xB0 ? 1 : 0;
  }
  return syllables > 5 * rare;
}

/// Western text has its accented letters one or two at a time, within words, and its signs alone.
bool looks_western(std::string_view bytes) {
  const auto byte = [&](std::size_t at) { return at < bytes.size() ? static_cast<unsigned char>(bytes[at]) : 0U; };
  const auto is_ascii_letter = [&](std::size_t at) { return (byte(at) | 0x20U) >= 'a' && (byte(at) | 0x20U) <= 'z'; };
  std::size_t likely = 0;
  std::size_t unlikely = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if (byte(at) < 0x80) continue;
    const std::size_t from = at;
    bool are_letters = true;
    bool has_space = false;  // as between an amount and its currency
    for (; byte(at) >= 0x80; ++at) {
      are_letters &= byte(at) >= 0xC0;
      has_space |= byte(at) == 0xA0;
    }
    const bool in_word = is_ascii_letter(from - 1) || is_ascii_letter(at);
    const bool is_likely = at - from == 1 || (at - from <= 3 && ((are_letters && in_word) || has_space));
    ++(is_likely ? likely : unlikely);
  }
  return likely > 5 * unlikely;
}

/// Whether most of what is not ASCII is sound UTF-8, as when a line was added in another editor.
bool is_mostly_utf8(std::string_view bytes) {
  std::size_t sound = 0;
  std::size_t stray = 0;
  while (!bytes.empty()) {
    const std::size_t good = good_length(bytes);
    sound += std::count_if(bytes.begin(), bytes.begin() + good, [](unsigned char c) { return c >= 0xC0; });
    stray += good < bytes.size() ? 1 : 0;
    bytes.remove_prefix(std::min(good + 1, bytes.size()));
  }
  return sound >= stray;
}

Finding guess_warning(const std::string& file, std::string_view text, const char* encoding) {
  const std::size_t at =
      std::find_if(text.begin(), text.end(), [](unsigned char c) { return c >= 0x80; }) - text.begin();
  const std::size_t from = text.find_last_of(",;\t\r\n\"", at) + 1;
  return {.is_error = false,
          .file = file,
          .row = last_row(text.substr(0, at)),
          .message = fmt::format("the text is not UTF-8, and is read as {}, which gives {}", encoding,
                                 in_quotes(text.substr(from, text.find_first_of(",;\t\r\n\"", at) - from))),
          .mend = "If that is wrong, name the code page in the setting encoding."};
}

}  // namespace

std::string_view decode(const std::string& file, std::string_view bytes, std::string_view encoding,
                        std::string& storage, std::vector<Finding>& findings) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  const auto fault = [&](std::string_view before, const std::string& message) {
    return InputError({{.file = file, .row = last_row(before), .message = message, .mend = kMend}});
  };
  std::string chosen = wide_encoding(bytes);
  if (chosen.empty()) {
    const std::size_t good = good_length(bytes);
    if (good == bytes.size()) return bytes.substr(bytes.starts_with(kMark) ? kMark.size() : 0);
    const bool is_korean = encoding.empty() && looks_korean(bytes) && convert(bytes, "CP949", storage);
    if (bytes.starts_with(kMark) || (encoding.empty() && !is_korean && is_mostly_utf8(bytes))) {
      throw InputError({{.file = file,
                         .row = last_row(bytes.substr(0, good)),
                         .message = "the file is UTF-8, but this row has a letter in another encoding",
                         .mend = "Type the row's accented letters again, and save the file as \"CSV UTF-8\"."}});
    }
    if (encoding.empty()) {
      if (is_korean == looks_western(bytes) || (!is_korean && !convert(bytes, "CP1252", storage))) {
        throw fault(bytes.substr(0, good), "the text is not UTF-8, and its encoding can't be told from it");
      }
      findings.push_back(guess_warning(file, storage, is_korean ? "Korean (cp949)" : "Western European (cp1252)"));
      return storage;
    }
    chosen = encoding;
  }
  if (!convert(bytes, chosen, storage) || good_length(storage) < storage.size()) {
    throw fault(storage, "the text is not in the encoding " + chosen);
  }
  return storage;
}

bool is_known_encoding(const std::string& name) {
  // A slash would bring in iconv's own options, such as //IGNORE.
  if (name.empty() || name.find_first_of("/\0"sv) != std::string::npos || key_of(name).empty()) return false;
  iconv_t converter = ::iconv_open("UTF-8", name.c_str());
  if (is_open(converter)) ::iconv_close(converter);
  return is_open(converter);
}

}  // namespace troth::io
