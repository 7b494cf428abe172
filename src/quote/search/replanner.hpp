// Gets as much as it can of an item to a place by a time, without making any promise late.
//
// It takes one route after another from the route search. A route is entered in the ledger first, and what it leaves
// owing is settled after: components to be supplied, full limits to be cleared by displacing other lots, whose own
// supply is then found in the same way. Entering it first lets the displaced lots use whatever the route itself set
// free. If the debts can't all be settled, the route is rolled back and tried with less.
#pragma once

#include <functional>

#include "routes/route_search.hpp"

namespace troth::promise {

using routes::Amount;

class Replanner {
 public:
  struct Result {
    Amount amount = 0;
    bool is_most = false;  // if it is short: no plan that keeps the promises gives more
  };

  explicit Replanner(routes::Ledger& ledger) : ledger_(ledger), search_(ledger) {}

  /// Delivers up to `wanted` to the claim in periods `first` to `last`. `round` counts this order's earlier calls, each
  /// of which leaves less work for the next. All the work is counted in steps, so the result never depends on the
  /// clock.
  /// `ceiling` is told what came without re-planning, and gives an amount that no plan exceeds.
  Result deliver(routes::ClaimId claim, Period first, Period last, Amount wanted, int round,
                 const std::function<Amount(Amount got)>& ceiling = {});
  /// Cancels the lots, and those that feed them, that only brought `amount` of the stock now spare at the place.
  void trim(routes::Place& place, Amount amount);

  /// Dead ends outlive the order that found them. A quote takes its own back, so that asking changes no later answer.
  void keep_dead_ends();
  void discard_dead_ends();
  /// For a large plan that mostly answers quotes: keeps those found before the quote took anything, as they are dead
  /// ends without it too. A quote changes nothing, so it hardly ages the ones that are known.
  void learn_from_quote();
  /// After supply has been set free.
  void forget_dead_ends() { forgotten_before_ = ++stamp_; }

 private:
  /// Where units are wanted: for a claim, or to repay a loan of stock.
  struct Target {
    routes::Place* place;
    Minute first;
    Minute last;
    routes::ClaimId claim = kNone;
  };
  /// How an attempt at a route ended.
  struct Verdict {
    bool is_settled = false;
    Amount might_carry = 0;            // if not: what to try next
    bool is_guess = false;             // less than that may work even if it is zero
    routes::DeadEnd* stuck = nullptr;  // the limit or lot to blame,
    Minute until = 0;                  // and up to which start
    std::optional<routes::Ban> ban;
  };
  /// Room that a route has borrowed from a limit that it overflows.
  struct Loan {
    routes::Use use;
    const routes::Step* step;
    Period period;
    routes::Load owed;
  };
  struct Mark {
    routes::Ledger::Mark ledger;
    std::size_t notes;
    std::int64_t gains;
  };
  static constexpr int kPlain = -1;  // as a depth: no re-planning at all

  Amount supply(const Target& target, Amount wanted, int depth);
  Amount repay(routes::Place& place, Minute minute, Amount owed, int depth);
  Amount carry(const Target& target, const routes::Found& found, Amount wanted, int depth,
               std::vector<routes::Ban>& bans);
  Verdict attempt(const Target& target, const std::vector<routes::Step>& route, Amount amount, Amount taken, int depth);
  std::vector<Loan> borrow_room(const std::vector<routes::Step>& route, Amount amount);
  void enter(const routes::Step& step, Amount amount);
  Verdict supply_components(const routes::Step& step, Amount amount, int depth);
  Minute stored_since(const routes::Place& place, Minute minute) const;
  Verdict release(const routes::Place& place, const routes::Step& step, Amount amount, int depth);

  // In displace.cpp.
  void clear(Loan& loan, int depth);
  void clear_starts(Loan& loan, int depth);
  void clear_store(Loan& loan, int depth);
  void repay_room(Loan& loan);
  bool displace(routes::Lot& lot, Amount amount, Minute needed_at, Loan& loan, int depth);
  void cancel(routes::Lot& lot, Amount amount, const routes::Place* kept = nullptr);
  void trim_lots(routes::Place& place, Amount amount);
  bool is_dead_end(const routes::DeadEnd& dead, int depth) const {
    return dead.stamp >= heed_from_ && dead.depth >= depth;
  }
  void note(routes::DeadEnd& dead, int depth, Minute until);

  Mark mark() const { return {ledger_.mark(), noted_.size(), gains_}; }
  void roll_back(const Mark& mark);
  void take_back_notes(std::size_t kept);

  Amount round_down(Amount amount) const { return amount - amount % ledger_.grain(); }
  Amount round_up(Amount amount) const { return round_down(amount + ledger_.grain() - 1); }
  bool is_spent() const { return work_ >= work_limit_; }

  routes::Ledger& ledger_;
  routes::RouteSearch search_;
  std::deque<routes::Found> found_;  // one for each level of nesting, to keep their memory
  std::size_t nesting_ = 0;

  std::int64_t work_ = 0;
  std::int64_t work_limit_ = 0;  // for re-planning
  bool is_thorough_ = true;
  bool is_reversed_ = false;
  bool is_exhaustive_ = false;  // the last search showed that nothing more can come
  bool met_full_limit_ = false;

  std::int64_t gains_ = 0;  // routes carried and not rolled back
  std::int64_t stamp_ = 0;
  std::int64_t kept_stamp_ = 0;
  std::int64_t quotes_ = 0;
  std::optional<std::size_t> notes_before_gain_;  // of the order being answered
  std::int64_t heed_from_ = 0;
  std::int64_t forgotten_before_ = 0;
  std::vector<std::pair<routes::DeadEnd*, routes::DeadEnd>> noted_;  // and what each was before
};

}  // namespace troth::promise
