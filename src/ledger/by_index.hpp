// Something kept for each place or arc of a network, which numbers them as it builds them.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace troth::ledger {

/// Grows on demand, and a reference into it stays valid.
template <class Value>
class ByIndex {
 public:
  Value& operator[](std::int32_t index) {
    const auto page = static_cast<std::size_t>(index) / kPageSize;
    if (page >= pages_.size()) grow(page);
    return (*pages_[page])[static_cast<std::size_t>(index) % kPageSize];
  }

 private:
  static constexpr std::size_t kPageSize = 128;
  using Page = std::array<Value, kPageSize>;

  [[gnu::noinline]] void grow(std::size_t page) {
    while (pages_.size() <= page) pages_.push_back(std::make_unique<Page>());
  }

  std::vector<std::unique_ptr<Page>> pages_;
};

}  // namespace troth::ledger
