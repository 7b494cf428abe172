#include "io/text/search.hpp"

#include <algorithm>

#include "io/text/values.hpp"

namespace troth::io {
namespace {

bool has_word(std::string_view text, std::string_view word) {
  const auto is_alike = [](char a, char lower) { return (a >= 'A' && a <= 'Z' ? a - 'A' + 'a' : a) == lower; };
  return text.size() >= word.size() &&
         std::search(text.begin(), text.end(), word.begin(), word.end(), is_alike) != text.end();
}

}  // namespace

Search::Search(std::string_view typed) {
  while (!typed.empty()) {
    const std::string_view word = typed.substr(0, typed.find(' '));
    if (!word.empty()) words_.push_back(lowered(word));
    typed.remove_prefix(std::min(typed.size(), word.size() + 1));
  }
}

bool Search::matches(std::span<const std::string_view> texts) const {
  return std::all_of(words_.begin(), words_.end(), [&](const std::string& word) {
    return std::any_of(texts.begin(), texts.end(), [&](std::string_view text) { return has_word(text, word); });
  });
}

}  // namespace troth::io
