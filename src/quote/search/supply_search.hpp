// Gets as much as it can of an item to a place by a time, without making any promise late.
//
// It takes one route after another from the route search: first those that are free, then paths through earlier supply,
// and last those that borrow room in full limits. A route is entered in the ledger first, and what it leaves owing is
// settled after: components to be supplied, and full limits to be cleared by displacing other lots, whose own supply is
// then found in the same way. Entering it first lets the displaced lots use whatever the route itself set free. If the
// debts can't all be settled, the route is rolled back and tried with less.
//
// All work is counted in steps, so without a deadline the result never depends on the clock.
#pragma once

#include <functional>

#include "model/deadline.hpp"
#include "quote/search/route_search.hpp"
#include "quote/search/ship_room.hpp"

namespace troth::quote {

class SupplySearch {
 public:
  struct Result {
    Amount amount = 0;
    bool is_most = false;       // it is all that was wanted, or no plan that keeps the promises gives more
    bool is_max_flow = false;   // a minimum cut shows that
    bool is_cut_short = false;  // it ran out of work or time
  };
  /// What the next searches may spend, where that is less than usual.
  struct Limits {
    Deadline deadline;
    std::int64_t replanning = std::numeric_limits<std::int64_t>::max();  // steps for each call, beyond free supply
  };

  explicit SupplySearch(Ledger& ledger)
      : ledger_(ledger), network_(ledger.network()), search_(ledger, memory_), ship_room_(ledger, memory_) {}

  /// Delivers up to `wanted` to the claim in periods `first` to `last`. `round` counts this order's earlier calls, each
  /// of which leaves less work for the next.
  /// `ceiling` is told what came without re-planning, and gives an amount that no plan exceeds.
  Result deliver(ClaimId claim, Period first, Period last, Amount wanted, int round,
                 const std::function<Amount(Amount got)>& ceiling = {});
  /// Replaces a loan of stock that a fixed lot has taken at a minute with real supply, and returns how much of it.
  Amount cover(const Place& place, Minute minute, Amount owed);
  /// Sets up to `wanted` aside as safety stock from the minute on, and returns how much.
  Amount set_aside(const Place& place, Minute minute, Amount wanted, std::int64_t replanning);
  /// Returns those that held before.
  Limits set_limits(Limits limits) { return std::exchange(limits_, std::move(limits)); }
  const Limits& limits() const { return limits_; }
  /// For tests: searches as in a large plan.
  void always_hurry() { always_hurries_ = true; }
  /// The steps taken since the last call whose round was 0.
  std::int64_t work() const { return work_; }
  /// Those of every call so far.
  std::int64_t all_work() const { return earlier_work_ + work_; }

  /// Dead ends outlive the order that found them. A quote takes its own back, so that asking changes no later answer.
  void keep_dead_ends();
  void discard_dead_ends();
  /// For a large plan that mostly answers quotes: keeps those found before the quote took anything, as they are dead
  /// ends without it too. A quote changes nothing, so it hardly ages the ones that are known.
  void learn_from_quote();
  /// Lets the next order re-plan, whatever those before it have spent. For where orders come one at a time.
  void end_rest() { memory_.resting().stamp = std::numeric_limits<std::int32_t>::min(); }
  /// After supply has been set free.
  void forget_dead_ends() { forgotten_before_ = stamp_ += kLongestGivenUp + 1; }

 private:
  /// Where units are wanted: for a claim, or at a minute, to repay a loan of stock or to be set aside.
  struct Target {
    const Place* place;
    Minute minute = 0;
    ClaimId claim = kNone;
    Period first = 0;
    Period last = 0;
    bool is_component = false;  // of a lot that an attempt further out is settling
    bool is_safety_stock = false;
  };
  /// How an attempt at a route ended.
  struct Verdict {
    bool is_settled = false;
    Amount might_carry = 0;    // if not: what to try next
    bool is_guess = false;     // less than that may work even if it is zero
    DeadEnd* stuck = nullptr;  // the limit or lot to blame,
    Minute until = 0;          // and up to which start
    std::optional<Ban> ban;
    bool blames_last = false;  // `might_carry` is what the last step's lot might grow by
    LotKey stuck_lot;          // the shipment that found no room, if it stood in for a diverted one
  };
  /// Room that a route has borrowed from a limit or a resource that it overflows.
  struct Loan {
    Use use;
    const Step* step;
    network::Slot slot;
    Minute minute;  // at which the capacity counts it
    Load owed;
  };
  /// Stock of a component that a new lot has borrowed.
  struct Debt {
    const Place* place;
    Minute minute;
    Amount owed;
  };
  struct Mark {
    Ledger::Mark ledger;
    std::size_t notes;
    std::int64_t gains;
    std::size_t debts;
    std::size_t busy;
  };
  static constexpr int kFree = -1;  // as a depth: no re-planning at all
  static constexpr int kPathDepth = 2;
  static constexpr std::int64_t kLeastWork = 4'000;
  static constexpr std::int64_t kLongestGivenUp = 50'000;  // in stamps, of which an order takes one a period tried

  // In supply_search.cpp: routes, and how much to try on each.
  Amount replan(const Target& target, Amount wanted, std::int64_t borrowing, bool is_first_try, Result& result);
  void restart_count();
  bool may_replan();
  void charge_replanning(std::int64_t work);
  Query query_for(const Target& target, int depth, bool is_path) const;
  Amount supply(const Target& target, Amount wanted, int depth, bool is_path = false);
  Amount carry(const Target& target, const Found& found, Amount wanted, int depth, std::vector<Ban>& bans);
  Verdict attempt(const Target& target, const std::vector<Step>& route, Amount amount, Amount taken, int depth);
  Verdict settle(const Target& target, const std::vector<Step>& route, Amount amount, Amount last, int depth);
  void enter(const Step& step, Amount amount);

  // In proofs.cpp.
  void look_ahead(Target target);
  bool prove_committed(const std::vector<Step>& route);
  bool use_stranded(const Target& target, Found& found);
  void note_swept(const Found& found);
  void note_failure(const Query& query, const Found& found);

  // In components.cpp.
  void borrow_components(const Step& step, Amount amount, int depth);
  bool leaves_debts(const Target& target, const std::vector<Step>& route) const;
  Verdict settle_debts(std::size_t first, const std::vector<Step>& route, Amount amount, int depth);
  Amount repay(const Target& target, Amount owed, int depth);
  Minute stored_since(const Arc& arc, Minute minute) const;
  Verdict release(const Place& place, const Step& step, Amount amount, int depth);

  // In displace.cpp.
  std::vector<Loan> borrow_room(const std::vector<Step>& route, Amount amount, Amount last);
  void clear(Loan& loan, int depth);
  bool clear_by_relay(Loan& loan, int depth);
  Load pass_on(const Cell& from, const Cell& to, Load wanted, const Loan& first, int depth);
  bool displace_start(const LotKey& key, Loan& loan, int depth);
  void clear_starts(Loan& loan, int depth);
  void clear_store(Loan& loan, int depth);
  void repay_room(Loan& loan);
  bool displace(const LotKey& lot, Amount amount, Minute needed_at, Loan& loan, int depth);
  Load added_to_full_plants(const Ledger::Mark& since) const;
  void trim_inputs(const Arc& arc, Amount amount, const Place* kept = nullptr);

  void note(DeadEnd& dead, int depth, Minute until) { memory_.write(dead, {stamp_, depth, until}); }
  Mark mark() const { return {ledger_.mark(), memory_.written(), gains_, debts_.size(), busy_.size()}; }
  void roll_back(const Mark& mark);
  Amount round_down(Amount amount) const { return quote::round_down(amount, ledger_.grain()); }
  Amount round_up(Amount amount) const { return quote::round_up(amount, ledger_.grain()); }
  bool is_spent() const { return work_ >= work_limit_; }
  bool must_stop();

  Ledger& ledger_;
  const Network& network_;
  SearchMemory memory_;
  RouteSearch search_;
  ShipRoom ship_room_;
  Limits limits_;
  std::deque<Found> found_;  // one for each level of nesting, to keep their memory
  std::size_t nesting_ = 0;
  std::vector<Debt> debts_;                        // a stack: each attempt settles those above where it began
  std::vector<RouteSearch::Reached> full_plants_;  // while `use_stranded` frees room in them
  std::vector<LotKey> busy_;                       // see Query::busy
  std::vector<const Arc*> settling_;               // see Query::settling

  std::int64_t work_ = 0;
  std::int64_t earlier_work_ = 0;
  std::int64_t work_limit_ = 0;       // for re-planning
  std::int64_t borrowing_done_ = 0;   // of `work_`
  std::int64_t backtrack_until_ = 0;  // see `leaves_debts`
  std::int64_t next_clock_check_ = 0;
  bool is_out_of_time_ = false;
  bool is_thorough_ = true;
  bool always_hurries_ = false;
  bool is_reversed_ = false;
  bool is_exhaustive_ = false;  // the last search showed that nothing more can come
  bool is_cut_short_ = false;
  bool met_full_limit_ = false;

  std::int64_t gains_ = 0;  // routes carried and not rolled back
  std::int64_t stamp_ = 0;
  std::int64_t kept_stamp_ = 0;
  std::int64_t quotes_ = 0;
  std::optional<std::size_t> notes_before_gain_;  // of the order being answered
  std::int64_t heed_from_ = 0;
  std::int64_t forgotten_before_ = 0;
};

}  // namespace troth::quote
