#include <fmt/core.h>

#include <cmath>

#include "troth/model.hpp"

namespace troth {

Quantity Quantity::nearest(double value) { return Quantity(std::llround(value * kScale)); }

std::string Quantity::text() const {
  if (is_whole()) return std::to_string(millionths_ / kScale);
  const std::int64_t size = std::abs(millionths_);
  std::string digits = std::to_string(kScale + size % kScale);  // its leading 1 keeps the zeros
  digits.replace(0, 1, (millionths_ < 0 ? "-" : "") + std::to_string(size / kScale) + '.');
  digits.erase(digits.find_last_not_of('0') + 1);
  return digits;
}

}  // namespace troth
