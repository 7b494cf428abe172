// A cheaper plan for a book, as a search finds it on a copy and as the book later takes it in.
#pragma once

#include "book/open_book.hpp"
#include "promise/replan/adoption.hpp"

namespace troth::book {

struct Proposal {
  SupplyPtr supply;       // whose terms the change is in
  Sequence sequence = 0;  // the book's when the search began,
  Cost cost;              // and what its plan cost
  promise::PlanChange change;
  Money gain = 0;  // of the whole change
  promise::LeastGain least;
  std::optional<Money> bound;
  std::vector<std::string> reasons;
};

/// What a search begins from. It keeps no hold on the state.
class SearchStart {
 public:
  explicit SearchStart(State& state);

  /// The book's promises and fixed moves.
  const Problem& problem() const { return problem_; }
  const Plan& plan() const { return plan_; }
  /// For a search's result; it changes nothing where that has no plan.
  Proposal proposal_for(const Plan& found) const;

 private:
  SupplyPtr supply_;
  Sequence sequence_;
  Problem problem_;
  Plan plan_;
  Money unplanned_cost_;
};

/// Makes as much of the change as fits the book as it is now, as one decision.
promise::Adoption adopt(OpenBook& open_book, const Proposal& proposal, bool dry_run = false);

/// The same with a full report, which takes a pass over the plan if the book has changed since the search began.
ReplanReport adopt_and_report(OpenBook& open_book, const Proposal& proposal, bool dry_run);

}  // namespace troth::book
