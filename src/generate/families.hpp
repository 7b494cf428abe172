// Each family's builder, and what they share. They draw and compute in integers, which no platform rounds its own way.
#pragma once

#include <initializer_list>

#include "generate/generate.hpp"
#include "model/random.hpp"

namespace troth::generate {

struct Cell {
  Cell(std::string words) : text(std::move(words)) {}
  Cell(const char* words) : text(words) {}
  template <std::integral Number>
  Cell(Number number) : text(std::to_string(number)) {}
  std::string text;
};

/// Adds rows to one table. Cells come in braces, so that the draws in them are made from left to right.
class Sheet {
 public:
  Sheet(Instance& instance, const std::string& name, std::vector<std::string> header);
  Sheet& add(std::initializer_list<Cell> cells);

 private:
  io::Table& table_;
};

/// ("P", 0) is "P1".
inline std::string numbered(const char* prefix, std::int64_t index) { return prefix + std::to_string(index + 1); }
inline std::string hundredths(std::int64_t count) { return Quantity::from_millionths(count * 10'000).text(); }

Instance promising(const Sizes& sizes);
Instance maker(const Sizes& sizes);
Instance factory(const Sizes& sizes);
Instance factory_planning(const Sizes& sizes);
Instance planning(const Sizes& sizes);
Instance lot_sizing(const Sizes& sizes);
Instance distribution(const Sizes& sizes);
Instance network_design(const Sizes& sizes);
Instance kim2010(const Sizes& sizes);
Instance kwon2005(const Sizes& sizes);
Instance lim2003(const Sizes& sizes);

}  // namespace troth::generate
