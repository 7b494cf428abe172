// A long vector with few entries, which can be walked in order without looking at the zeros.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

namespace troth::solver {

class SparseVector {
 public:
  /// Less than this is what rounding has left of a zero.
  static constexpr double kTiny = 1e-12;

  explicit SparseVector(std::size_t size) : values_(size), marks_(size / kBits + 1) {}

  double operator[](int index) const { return values_[index]; }
  void add(int index, double value) { set(index, values_[index] + value); }
  void set(int index, double value) {
    values_[index] = value;
    marks_[static_cast<unsigned>(index) / kBits] |= std::uint64_t{1} << (static_cast<unsigned>(index) % kBits);
  }

  /// Calls `visit(index, value)` by rising index. It may add to later entries.
  template <class Visit>
  void rising(const Visit& visit) const {
    for (std::size_t word = 0; word < marks_.size(); ++word) {
      for (std::uint64_t left = marks_[word]; left != 0;) {
        const int bit = std::countr_zero(left);
        visit_unless_tiny(word, bit, visit);
        left = marks_[word] & (~std::uint64_t{1} << bit);
      }
    }
  }
  /// The same by falling index. It may add to earlier entries.
  template <class Visit>
  void falling(const Visit& visit) const {
    for (std::size_t word = marks_.size(); word-- > 0;) {
      for (std::uint64_t left = marks_[word]; left != 0;) {
        const int bit = static_cast<int>(kBits) - 1 - std::countl_zero(left);
        visit_unless_tiny(word, bit, visit);
        left = marks_[word] & ((std::uint64_t{1} << bit) - 1);
      }
    }
  }
  /// Visits each entry, and leaves the vector empty.
  template <class Visit>
  void drain(const Visit& visit) {
    for (std::size_t word = 0; word < marks_.size(); ++word) {
      if (marks_[word] == 0) continue;
      for (std::uint64_t left = std::exchange(marks_[word], 0); left != 0; left &= left - 1) {
        const auto index = static_cast<int>(word * kBits + std::countr_zero(left));
        const double value = std::exchange(values_[index], 0);
        if (std::abs(value) > kTiny) visit(index, value);
      }
    }
  }
  void clear() {
    drain([](int, double) {});
  }

 private:
  static constexpr unsigned kBits = 64;

  template <class Visit>
  void visit_unless_tiny(std::size_t word, int bit, const Visit& visit) const {
    const auto index = static_cast<int>(word * kBits + bit);
    if (std::abs(values_[index]) > kTiny) visit(index, values_[index]);
  }

  std::vector<double> values_;
  std::vector<std::uint64_t> marks_;  // a bit for each entry that may not be zero
};

}  // namespace troth::solver
