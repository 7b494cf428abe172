// Which part of a solution to set free next: some items, some periods, or some sites.
#pragma once

#include "model/random.hpp"
#include "plan/exact/formulation.hpp"

namespace troth::plan::automatic {

class Neighbourhoods {
 public:
  struct Drawn {
    std::size_t kind = 0;
    std::vector<solver::Column> columns;  // those outside it fixed
  };

  Neighbourhoods(const exact::Formulation& form, const solver::PackedColumns& packed, std::uint64_t seed);

  /// A set-up, a count of containers or multiples, a lot, a site, or the period of an order with `partial = no`.
  bool is_decision(int column) const { return tags_[column].is_decision; }
  std::size_t decisions() const { return decisions_; }
  /// The kinds take turns.
  Drawn draw(std::span<const double> values);
  /// A kind grows while the solver can search it through, and shrinks when it can't.
  void adapt(std::size_t kind, bool was_easy);

 private:
  struct Tag {
    bool is_known = false;  // the others only help to state the model
    bool is_decision = false;
    ItemId item = kNone;
    Period first = 0, last = 0;  // 0 for the whole horizon
    SiteId site = kNone;
  };
  struct Kind {
    bool by_item = false, by_period = false, by_site = false;
    bool holds_decisions = false;
    double share = 1;
  };

  void tag_columns();
  std::vector<bool> draw_items(double share);
  std::vector<bool> draw_sites(double share, std::span<const double> values);
  void free_helpers(std::vector<bool>& is_free) const;

  const exact::Formulation& form_;
  const solver::PackedColumns& packed_;
  const Chain& chain_;
  Random random_;
  std::vector<Tag> tags_;  // by column
  std::vector<ItemId> items_;
  std::vector<SiteId> sites_;
  std::size_t decisions_ = 0;
  std::vector<Kind> kinds_;
  std::size_t turn_ = 0;
};

}  // namespace troth::plan::automatic
