// A map for a file's order ids. With a million of them, std::unordered_map's nodes cost a third of the reading time.
#pragma once

#include <bit>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "model/invariant.hpp"

namespace troth::io {

/// `Key` is std::string, or std::string_view where the text outlives the map.
template <class Key, class Value>
class IdMap {
 public:
  explicit IdMap(std::size_t most = 0) : slots_(std::bit_ceil(2 * most + 1)) { entries_.reserve(most); }

  /// The id's entry, and whether it is new.
  std::pair<std::pair<Key, Value>*, bool> try_emplace(std::string_view id, const Value& value) {
    const std::uint64_t hash = std::hash<std::string_view>{}(id);
    const auto tag = static_cast<std::uint32_t>(hash >> 32U);
    for (std::size_t at = hash;; ++at) {
      Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.entry == 0) {
        TROTH_ASSERT(entries_.size() < entries_.capacity());  // at most `most` ids, so that entries never move
        entries_.emplace_back(id, value);
        slot = {tag, static_cast<std::uint32_t>(entries_.size())};
        return {&entries_.back(), true};
      }
      if (slot.tag == tag && entries_[slot.entry - 1].first == id) return {&entries_[slot.entry - 1], false};
    }
  }

  bool contains(std::string_view id) const {
    for (std::size_t at = std::hash<std::string_view>{}(id);; ++at) {
      const Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.entry == 0 || entries_[slot.entry - 1].first == id) return slot.entry != 0;
    }
  }

 private:
  struct Slot {
    std::uint32_t tag = 0;
    std::uint32_t entry = 0;  // from 1; 0 for a free slot
  };
  std::vector<Slot> slots_;
  std::vector<std::pair<Key, Value>> entries_;
};

}  // namespace troth::io
