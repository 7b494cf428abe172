// What a user types into a search box.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace troth::io {

/// Each of its words must be part of one of the texts, in either case.
class Search {
 public:
  explicit Search(std::string_view typed);

  bool empty() const { return words_.empty(); }
  bool matches(std::span<const std::string_view> texts) const;
  bool matches(std::initializer_list<std::string_view> texts) const { return matches(std::span(texts)); }

 private:
  std::vector<std::string> words_;
};

}  // namespace troth::io
