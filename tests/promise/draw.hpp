// Draws the rows of seeded tables.
#pragma once

#include "model/random.hpp"
#include "promise/random_chain.hpp"

namespace troth::testing {

class Draw : public Random {
 public:
  /// `headers` holds each table's first line.
  Draw(std::uint64_t seed, RandomCase headers) : Random(seed), drawn(std::move(headers)) {}

  std::string pick(std::initializer_list<const char*> choices) {
    return choices.begin()[below(static_cast<std::int64_t>(choices.size()))];
  }
  std::string number(std::int64_t least, std::int64_t most) { return std::to_string(between(least, most)); }

  /// Adds a row with this probability. A braced list is evaluated in order, so the draws are the same everywhere.
  void row(const std::string& table, double probability, std::initializer_list<std::string> cells) {
    if (!chance(probability)) return;
    std::string& text = table == "orders" ? drawn.orders : drawn.tables[table];
    for (const std::string& cell : cells) text += cell + ",";
    text.back() = '\n';
  }

  RandomCase drawn;
};

}  // namespace troth::testing
