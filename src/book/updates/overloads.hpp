// What firm and started moves are allowed beyond the tables: more than a limit or a resource gives, and odd lots.
#pragma once

#include "model/chain.hpp"

namespace troth::book {

/// The load of such moves, wherever it is more than they are given.
class Overloads {
 public:
  Overloads() = default;
  /// The moves are summed, and by start.
  Overloads(const Chain& chain, const std::vector<Move>& committed);

  bool empty() const { return limits_.empty() && shifts_.empty(); }
  bool counts(const Chain& chain, const Move& move) const;
  /// Lets those moves stand, and leaves no room beside them.
  void allow(Chain& chain) const;
  /// Such as "the make limit at Leeds on Thu 2027-03-04", for each that is not over by the minute.
  std::vector<std::string> after(const Chain& chain, Minute now) const;

 private:
  void add_limits(const Chain& chain, const std::vector<Move>& committed);
  void add_shifts(const Chain& chain, const std::vector<Move>& committed);

  std::map<std::pair<LimitId, Period>, Quantity> limits_;
  std::map<std::pair<ResourceId, std::int32_t>, double> shifts_;  // minutes, by the shift's place among its site's
};

/// Those of a size that their lot rule does not allow.
std::vector<Move> odd_lots_among(const Chain& chain, const std::vector<Move>& moves);

}  // namespace troth::book
