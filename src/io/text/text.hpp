// Trimming, case folding and Unicode normalisation of UTF-8 text.
#pragma once

#include <string>
#include <string_view>

namespace troth::io {

/// Without the white space at either end, be it no-break, ideographic or zero-width, and without NUL padding.
std::string_view trimmed(std::string_view text);
/// ASCII letters only.
std::string lowered(std::string_view text);
/// With accents and Hangul composed (NFC), so that names which look the same are the same.
std::string composed(std::string_view text);
/// In lower case, with full-width and other look-alike forms made plain (NFKC). For words and numbers, never names.
std::string folded(std::string_view text);
/// Folded, and without spaces and punctuation: "On-Hand Qty." gives "onhandqty".
std::string key_of(std::string_view text);

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
/// False for empty text.
bool is_digits(std::string_view text);
bool is_ascii(std::string_view text);
/// Whether the word is one of a list like "yes|y|true".
bool is_one_of(std::string_view word, std::string_view list);
/// The length of the longest start of the text that is UTF-8 without a NUL.
std::size_t utf8_prefix(std::string_view text);

}  // namespace troth::io
