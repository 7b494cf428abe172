// What new tables give that the old ones did not, and which orders that could reach.
#pragma once

#include "book/state/record.hpp"

namespace troth::book {

class Gains {
 public:
  /// The chains must differ only in quantities.
  Gains(const Chain& before, const Chain& after);

  bool empty() const { return gains_.empty(); }
  /// Whether more goods or capacity are there for its item, somewhere on the way to its site, before it is complete.
  bool could_help(const Record& record, Period offset) const;

 private:
  /// By site and item: the orders that one gain could reach.
  struct Gain {
    Period first = 0;
    std::vector<bool> sites;
    std::vector<bool> items;
  };

  void add_goods(const Chain& before);
  void add_limit(const Limit& before, const Limit& limit);
  void add(SiteId site, std::span<const ItemId> items, Period first);

  const Chain& chain_;
  std::vector<Gain> gains_;
};

}  // namespace troth::book
