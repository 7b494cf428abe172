// A hash map without nodes, for the few maps that every order or move looks into. An insertion or an erasure moves the
// entries, and a value is changed through `operator[]` or an iterator's `value()`.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <string_view>

namespace troth {

struct KeyHash {
  using is_transparent = void;
  std::size_t operator()(std::string_view text) const { return std::hash<std::string_view>{}(text); }
  /// The map takes the low bits, so those of a `pair_key` must depend on both its halves.
  std::size_t operator()(std::uint64_t key) const { return (key ^ key >> 29U) * 0x9E3779B97F4A7C15ULL >> 32U; }
};

template <class Key, class Value>
using HashMap = tsl::robin_map<Key, Value, KeyHash, std::equal_to<>, std::allocator<std::pair<Key, Value>>, true>;

}  // namespace troth
