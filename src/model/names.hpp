// Names and their ids, and help for a misspelt one.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace troth {

/// Lets a map keyed by strings be searched with a view.
struct TextHash {
  using is_transparent = void;
  std::size_t operator()(std::string_view text) const { return std::hash<std::string_view>{}(text); }
};

class Names {
 public:
  /// The name's id; a new name gets the next one.
  std::int32_t add(std::string_view name);
  /// The name's id, or -1.
  std::int32_t find(std::string_view name) const;
  const std::string& operator[](std::int32_t id) const { return names_[id]; }
  const std::vector<std::string>& all() const { return names_; }
  std::int32_t size() const { return static_cast<std::int32_t>(names_.size()); }
  /// How to mend an unknown name. `what` is "site" or "item".
  std::string advice(std::string_view name, std::string_view what) const;

 private:
  std::vector<std::string> names_;
  std::unordered_map<std::string, std::int32_t, TextHash, std::equal_to<>> ids_;
};

/// A name as `names` spells it; for a new one, as it should be added. A name that is there exactly is kept. Otherwise
/// Odoo's bin WH/Stock/Shelf 1 is the warehouse WH, and SAP's 18-digit material is its number without the padding.
std::string_view spelt_site(const Names& names, std::string_view name);
std::string_view spelt_item(const Names& names, std::string_view name);

/// The choice that takes the fewest edits to reach, ignoring case; empty where none is close.
std::string nearest_name(std::string_view name, std::span<const std::string> choices);
/// A user's text with control characters spelt out, so that it can't steer a terminal or forge a log line.
std::string printable(std::string_view text);
/// The same in quotes, cut short where it is long.
std::string in_quotes(std::string_view text);

}  // namespace troth
