#include "book/replan/replan.hpp"

#include <fmt/core.h>

#include "book/replan/proposal.hpp"
#include "plan/methods.hpp"

namespace troth::book {
namespace {

// All that follows a search grows with the book, as what comes before it does. So it is given a multiple of that time.
constexpr double kFinishingInPreparations = 2.5;  // to find the change, make it and commit it
constexpr double kFinishingInOpenings = 2.5;      // to close the book, open it for writing, and write a snapshot
constexpr double kSecondsToSync = 0.05;

Deadline deadline_of(const ReplanOptions& options) {
  if (!(options.time_limit >= 0)) throw InputError("the time limit is negative or not a number", "Give it in seconds.");
  return Deadline(std::min(options.time_limit, 1e9));
}

Proposal propose(OpenBook& open_book, const ReplanOptions& options, const Deadline& deadline) {
  const double at_first = deadline.seconds_left();
  const SearchStart start(*open_book.read());
  const double left = deadline.seconds_left();
  const double seconds = left - kFinishingInPreparations * (at_first - left) - kSecondsToSync;
  const Problem& problem = start.problem();
  if (problem.now >= problem.chain->calendar().horizon())
    return start.proposal_for({.reasons = {"The horizon has ended, so no move can change. Update the book."}});
  if (seconds <= 0) {
    return start.proposal_for(
        {.reasons = {fmt::format("Reading and writing this book leave no time to search. Give it more than {:.2g} s.",
                                 options.time_limit - seconds)}});
  }
  return start.proposal_for(plan::solve(problem, {.time_limit = seconds, .seed = options.seed}, start.plan()));
}

}  // namespace

ReplanReport replan(OpenBook& open_book, const ReplanOptions& options) {
  const Deadline deadline = deadline_of(options);
  open_book.refresh();
  return adopt_and_report(open_book, propose(open_book, options, deadline), options.dry_run);
}

ReplanReport replan(const std::function<std::unique_ptr<OpenBook>(Book::Access)>& open, const ReplanOptions& options) {
  const Deadline deadline = deadline_of(options);
  const double at_first = deadline.seconds_left();
  std::unique_ptr<OpenBook> reader = open(Book::Access::read);
  const double left = deadline.seconds_left();
  const Proposal proposal = propose(*reader, options, deadline.within(left - kFinishingInOpenings * (at_first - left)));
  if (options.dry_run || proposal.gain <= proposal.least.in_all) {
    ReplanReport report = adopt_and_report(*reader, proposal, true);
    if (options.dry_run || report.saved() <= 0) return report;
  }
  reader.reset();
  return adopt_and_report(*open(Book::Access::write), proposal, false);
}

}  // namespace troth::book
