#include "quote/search/supply_search.hpp"

#include <array>

#include "model/invariant.hpp"
#include "quote/search/trim.hpp"

namespace troth::quote {
namespace {

// Borrowing room in a small plan is tried afresh for every order. As the plan grows, an order gets less work and relies
// on the dead ends that earlier orders found, so that a quote takes no longer in a large book than in a small one.
constexpr std::int64_t kMostWork = 20'000;  // up to kFewLots, and then falling with their square
constexpr std::int64_t kFewLots = 1'400;
constexpr std::int64_t kThoroughWork = 10'000;
constexpr int kHurriedSearchSteps = 150;
constexpr int kHurriedDiversions = 4;
constexpr std::int64_t kQuotesInStamp = 16;
/// See `charge_replanning`.
constexpr std::int64_t kWorkTimesLots = 1'000'000;
constexpr std::int64_t kMostWorkSaved = 200'000;

/// A search for a path may see the whole plan.
constexpr std::int64_t kPathStepsPerLot = 30;
constexpr int kMostFailedPaths = 4;

/// One try at borrowing. Short chains of displacement come first, as they cost least. Which lot gives way first can
/// decide whether the next one can, so one deep pass takes them in the other order.
struct Pass {
  int depth;
  bool is_reversed;
};
constexpr std::array<Pass, 4> kPasses{{{1, false}, {2, false}, {9, true}, {9, false}}};
constexpr std::size_t kHurriedPasses = 2;

constexpr std::int64_t kBacktrackWork = 3'000;
/// Bounds even free supply, for one order.
constexpr std::int64_t kFinalWork = 10'000'000;
constexpr std::int64_t kStepsPerClockCheck = 10'000;
constexpr std::size_t kDeepestNesting = 2'000;

}  // namespace

SupplySearch::Result SupplySearch::deliver(ClaimId claim, Period first, Period last, Amount wanted, int round,
                                           const std::function<Amount(Amount got)>& ceiling) {
  TROTH_ASSERT(nesting_ == 0 && debts_.empty());
  const auto lots = std::max(kFewLots, static_cast<std::int64_t>(ledger_.lot_count()));
  const std::int64_t work = std::max(kLeastWork, kMostWork * kFewLots / lots * kFewLots / lots);
  is_thorough_ = work >= kThoroughWork && !always_hurries_;
  heed_from_ = std::max(forgotten_before_, ++stamp_ - lots / 4);
  if (round == 0) restart_count();
  is_cut_short_ = is_out_of_time_ = false;

  const Target target{.place = ledger_.claim(claim).place, .claim = claim, .first = first, .last = last};
  if (first > last || target.place->earliest > network_.delivery_minute(*target.place, last)) return {0, true, true};
  Result result{supply(target, wanted, kFree)};
  if (result.amount < wanted && ceiling) wanted = std::clamp(ceiling(result.amount), result.amount, wanted);
  if (result.amount < wanted && may_replan()) {
    // A period in which free supply has turned up is worth as much work as the first, up to twice that for the order.
    const std::int64_t share = result.amount > 0 ? work : work / (round + 1);
    const std::int64_t borrowing = std::min(share, std::max(kLeastWork / (round + 1), 2 * work - borrowing_done_));
    const std::int64_t began = work_;
    result.amount += replan(target, wanted - result.amount, borrowing, round == 0, result);
    charge_replanning(work_ - began);
  }
  result.is_most = result.is_max_flow || result.amount == wanted;
  result.is_cut_short = !result.is_most && is_cut_short_;
  return result;
}

void SupplySearch::restart_count() {
  earlier_work_ += work_;
  work_ = borrowing_done_ = next_clock_check_ = 0;
}

bool SupplySearch::may_replan() {
  if (is_thorough_ || memory_.resting().stamp <= stamp_) return true;
  is_cut_short_ = true;
  return false;
}

/// No proof ends a search among full resources, and most find nothing. So in a large plan they share an allowance of
/// work, which a run of refusals can use up. Each order adds to it, and the less the larger the plan.
void SupplySearch::charge_replanning(std::int64_t work) {
  if (is_thorough_ || ledger_.chain().resources.empty()) return;
  const std::int64_t for_a_stamp = 1 + kWorkTimesLots / std::max<std::int64_t>(kFewLots, ledger_.lot_count());
  const std::int64_t since = std::max(memory_.resting().stamp, stamp_ - kMostWorkSaved / for_a_stamp);
  memory_.write(memory_.resting(), {since + work / for_a_stamp});
}

Amount SupplySearch::cover(const Place& place, Minute minute, Amount owed) {
  TROTH_ASSERT(nesting_ == 0 && debts_.empty());
  forget_dead_ends();
  heed_from_ = ++stamp_;
  restart_count();
  is_cut_short_ = is_out_of_time_ = is_reversed_ = false;
  is_thorough_ = true;
  work_limit_ = std::min(limits_.replanning, kMostWork);
  return repay({.place = &place, .minute = minute}, owed, kPasses[1].depth);
}

Amount SupplySearch::set_aside(const Place& place, Minute minute, Amount wanted, std::int64_t replanning) {
  TROTH_ASSERT(nesting_ == 0 && debts_.empty());
  heed_from_ = ++stamp_;
  restart_count();
  is_cut_short_ = is_out_of_time_ = is_reversed_ = false;
  is_thorough_ = true;
  const Target target{.place = &place, .minute = minute, .is_safety_stock = true};
  const Amount free = supply(target, wanted, kFree);
  work_limit_ = work_ + std::min(replanning, kLeastWork);
  return free + supply(target, wanted - free, kPasses[1].depth);
}

Amount SupplySearch::replan(const Target& target, Amount wanted, std::int64_t borrowing, bool is_first_try,
                            Result& result) {
  const std::int64_t began = work_;
  const std::int64_t for_paths =
      (is_thorough_ ? borrowing : kMostWork) + kPathStepsPerLot * static_cast<std::int64_t>(ledger_.lot_count());
  work_limit_ = work_ + std::min(limits_.replanning, for_paths);
  met_full_limit_ = is_reversed_ = false;
  if (is_thorough_) heed_from_ = ++stamp_;
  if (!is_thorough_ && is_first_try) look_ahead(target);
  Amount got = supply(target, wanted, kPathDepth, true);
  result.is_max_flow = is_exhaustive_;
  if (is_exhaustive_ && target.last > memory_.hopeless().until) note(memory_.hopeless(), 0, target.last);
  met_full_limit_ = met_full_limit_ || is_thorough_;
  if (is_exhaustive_) return got;

  const std::int64_t before = work_;
  work_limit_ = work_ + std::min(limits_.replanning - (work_ - began), borrowing);
  for (const Pass& pass : std::span(kPasses).first(is_thorough_ ? kPasses.size() : kHurriedPasses)) {
    if (got == wanted || !met_full_limit_) break;
    if (is_thorough_) heed_from_ = ++stamp_;
    is_reversed_ = pass.is_reversed;
    met_full_limit_ = false;
    got += supply(target, wanted - got, pass.depth);
  }
  is_cut_short_ = is_cut_short_ || (met_full_limit_ && !is_thorough_);
  borrowing_done_ += work_ - before;
  return got;
}

bool SupplySearch::must_stop() {
  if (work_ >= next_clock_check_) {
    next_clock_check_ = work_ + kStepsPerClockCheck;
    is_out_of_time_ = work_ > 0 && limits_.deadline.passed();
  }
  if (is_out_of_time_) next_clock_check_ = 0;
  return is_out_of_time_ || work_ >= kFinalWork + kPathStepsPerLot * static_cast<std::int64_t>(ledger_.lot_count());
}

Query SupplySearch::query_for(const Target& target, int depth, bool is_path) const {
  using enum Query::Reach;
  const bool is_outermost = target.claim != kNone;
  Query query{.place = target.place,
              .first = target.first,
              .last = target.last,
              .order = is_outermost ? ledger_.claim(target.claim).order : nullptr,
              .minute = target.minute,
              .reach = depth == kFree ? free
                       : is_path      ? path
                                      : borrow,
              .depth = depth,
              .has_no_loans = is_outermost,
              .heed_from = heed_from_,
              .heeds_arcs = !is_thorough_,
              .most_steps = kFinalWork,
              .most_diverted = std::numeric_limits<int>::max()};
  if (query.reach == free || is_thorough_) return query;
  if (query.reach == path) {
    query.heed_places_from = stamp_;
  } else {
    if (full_plants_.empty()) query.heed_places_from = std::max(forgotten_before_, stamp_ - kLongestGivenUp);
    query.most_steps = kHurriedSearchSteps;
    query.most_diverted = kHurriedDiversions;
  }
  return query;
}

Amount SupplySearch::supply(const Target& target, Amount wanted, int depth, bool is_path) {
  if (nesting_ == found_.size()) found_.emplace_back();
  Found& found = found_[nesting_++];
  std::vector<Ban> bans;
  Query query = query_for(target, depth, is_path);
  const std::int64_t most_steps = query.most_steps;
  Amount got = 0;
  bool is_exhaustive = false;
  // One lot for the whole need is better than many small ones, each just as some earlier surplus runs out.
  const std::span<const Arc> ways = network_.arcs_into(*target.place);
  query.wants_all = depth == kFree && target.is_component && !ways.empty() && ways[0].has_lot_rule();
  for (int failures = 0; got < wanted;) {
    if (must_stop() || (depth != kFree && is_spent()) || nesting_ > kDeepestNesting) {
      is_cut_short_ = true;
      break;
    }
    query.wanted = round_up(wanted - got);
    query.most_steps = depth == kFree ? most_steps : std::min(most_steps, work_limit_ - work_ + kHurriedSearchSteps);
    query.bans = bans;
    query.busy = busy_;
    query.settling = settling_;
    search_.run(query, found);
    work_ += found.steps + 1;
    met_full_limit_ =
        met_full_limit_ || found.met_full_limit || (!is_path && !found.route.empty() && found.route.back().fulls > 0);
    if (std::exchange(query.wants_all, false) && found.route.empty()) continue;
    if (found.route.empty() && found.needs_sweep) {
      memory_.begin_sweep();
      continue;
    }
    if (is_path && !is_thorough_ && !found.is_exhaustive) note_swept(found);
    if (found.route.empty()) {
      is_exhaustive = found.is_exhaustive;
      is_cut_short_ = is_cut_short_ || found.is_cut_short;
      const std::size_t notes = memory_.written();
      note_failure(query, found);
      if (use_stranded(target, found)) {
        memory_.take_back(notes);
        continue;
      }
      break;
    }
    const std::size_t notes = memory_.written();
    if (nesting_ == 1) backtrack_until_ = work_ + kBacktrackWork;
    // The work that a search for a path is allowed is not for borrowing.
    const std::int64_t limit = work_limit_;
    if (is_path) work_limit_ = std::min(limit, work_ + kLeastWork);
    const Amount more = carry(target, found, wanted - got, depth, bans);
    if (is_path) work_limit_ = limit;
    if (more <= 0 && is_path && prove_committed(found.route)) {
      bans.clear();
      continue;
    }
    if (more <= 0 && is_path) met_full_limit_ = true;
    if (more < 0 || (more == 0 && is_path && ++failures == kMostFailedPaths)) break;
    got += more;
    if (nesting_ == 1 && more > 0 && !notes_before_gain_) notes_before_gain_ = notes;
  }
  is_exhaustive_ = is_exhaustive;
  --nesting_;
  return got;
}

/// Sends as much along the route as can be settled. Zero means that the next search will avoid the route; below zero,
/// that it can't be made to.
Amount SupplySearch::carry(const Target& target, const Found& found, Amount wanted, int depth, std::vector<Ban>& bans) {
  const Mark mark = this->mark();
  const std::int64_t work_left = work_limit_ - work_;
  Amount amount = std::min(found.amount, round_up(wanted));
  const auto taken = [&](Amount moved) { return !full_plants_.empty() && nesting_ == 1 ? 0 : std::min(moved, wanted); };
  Verdict verdict;
  bool has_probed = false;
  const bool ends_in_batch = found.route.back().arc != nullptr && found.route.back().arc->batching != nullptr;
  for (int tries = 0; amount > 0 && !must_stop(); ++tries) {
    verdict = attempt(target, found.route, amount, taken(amount), depth);
    if (verdict.is_settled) {
      ++gains_;
      for (const Step& step : found.route) {
        if (step.capacity != nullptr)
          note(memory_.of(*step.capacity, ledger_.calendar().period_of(step.start)).resume, 0, step.passed);
      }
      return std::min(amount, wanted);
    }
    roll_back(mark);
    Amount next = std::min(round_down(verdict.might_carry), amount - ledger_.grain());
    if (tries >= 3) next = std::min(next, round_down(amount / 2));
    if (next == 0 && verdict.is_guess && amount > ledger_.grain() && (is_thorough_ || !ends_in_batch)) {
      // One component may have taken what another needed. If the least amount works, halving finds a larger one.
      const Amount least = round_up(std::min(amount / 2, std::max(ledger_.grain(), kUnit / 1000)));
      has_probed = has_probed || attempt(target, found.route, least, taken(least), depth).is_settled;
      roll_back(mark);
      if (has_probed) next = round_down(amount / 2);
    }
    // Doing again what has just worked must not fail for want of work.
    if (next > 0 && tries == 0)
      work_limit_ = std::max(work_limit_, work_ + std::min(work_left, work_ - (work_limit_ - work_left)));
    amount = next;
  }
  if (verdict.stuck != nullptr && (!is_spent() || (nesting_ == 1 && !is_thorough_))) {
    note(*verdict.stuck, depth, verdict.until);
    if (verdict.stuck_lot.arc != nullptr && nesting_ == 1) note(memory_.of(verdict.stuck_lot), depth, kForever);
    return 0;
  }
  for (auto step = found.route.rbegin(); step != found.route.rend() && !verdict.ban; ++step) {
    if (step->arc != nullptr) verdict.ban = {step->arc, step->start, step->start};
    if (step->lot.arc != nullptr) verdict.ban = {step->lot.arc, step->lot.start, step->lot.start, Ban::Kind::cuts};
  }
  if (!verdict.ban) return -1;
  if (const Ban& ban = *verdict.ban; verdict.blames_last && ban.arc->batching != nullptr && !is_thorough_ &&
                                     ban.kind == Ban::Kind::starts && ban.first == 1 && (depth == kFree || !is_spent()))
    note(memory_.of(*ban.arc), depth, ban.last);
  bans.push_back(*verdict.ban);
  return 0;
}

/// `taken` is less than `amount` where whole units move to meet a need with decimals.
SupplySearch::Verdict SupplySearch::attempt(const Target& target, const std::vector<Step>& route, Amount amount,
                                            Amount taken, int depth) {
  const Load store_excess = ledger_.store_excess();
  const Step& last = route.back();
  std::optional<LotSizes> sizes;
  if (last.arc != nullptr && last.arc->has_lot_rule()) sizes.emplace(ledger_, LotKey{last.arc, last.start});
  const Amount grown = sizes ? sizes->growth_at_least(amount) : amount;
  if (target.is_safety_stock) {
    ledger_.change_set_aside(*target.place, target.minute, taken);
  } else if (target.claim == kNone) {
    ledger_.change_stock(*target.place, target.minute, -taken);
  } else {
    ledger_.change_drop(target.claim, ledger_.calendar().period_of(route[0].minute), taken);
  }
  Verdict verdict = settle(target, route, amount, grown, depth);
  if (verdict.is_settled && ledger_.store_excess() > store_excess)
    verdict = {.might_carry = grown > amount ? amount : 0, .is_guess = true, .blames_last = grown > amount};
  if (verdict.is_settled || !sizes || !verdict.blames_last) return verdict;
  verdict.might_carry = sizes->growth_at_most(std::min(verdict.might_carry, grown - ledger_.grain()));
  if (verdict.ban && sizes->needs_minimum()) verdict.ban->kind = Ban::Kind::new_lots;
  return verdict;
}

/// Enters the route, and settles what it owes. Its last step moves `last`, which a lot rule may make more than
/// `amount`.
SupplySearch::Verdict SupplySearch::settle(const Target& target, const std::vector<Step>& route, Amount amount,
                                           Amount last, int depth) {
  const Mark before = mark();
  const auto moved = [&](const Step& step) { return &step == &route.back() ? last : amount; };
  for (const Step& step : route) enter(step, moved(step));
  for (const Step& step : route) {
    if (step.lot.arc != nullptr && ledger_.lot(step.lot).amount < 0) return {.is_guess = true};  // it gave way twice
  }
  std::vector<Loan> loans = borrow_room(route, amount, last);
  for (const Step& step : route) {
    if (step.arc != nullptr && step.kind != Step::Kind::ship) borrow_components(step, moved(step), depth);
  }
  for (const Step& step : route) {
    if (step.kind == Step::Kind::displace) trim_inputs(*step.lot.arc, amount);
  }
  // What is over may do for a later lot.
  if (last > amount) work_ += trim(ledger_, {{route.back().arc->to, last - amount}});
  if (route.back().kind == Step::Kind::release) {
    const Verdict verdict = release(*route[route.size() - 2].place, route.back(), amount, depth);
    if (!verdict.is_settled) return verdict;
  }
  if (debts_.size() > before.debts && !leaves_debts(target, route)) {
    const bool ships = route.back().arc != nullptr && route.back().arc->ships();
    if (ships) settling_.push_back(route.back().arc);
    const Verdict verdict = settle_debts(before.debts, route, last, depth);
    if (ships) settling_.pop_back();
    if (!verdict.is_settled) return verdict;
    busy_.resize(before.busy);
  }
  if (debts_.size() == before.debts) busy_.resize(before.busy);
  for (Loan& loan : loans) {
    repay_room(loan);
    if (loan.owed > 0 && depth > 0) clear(loan, depth);
    if (loan.owed == 0) continue;
    // Room that the search took for free is short only where the route passes the limit twice.
    Verdict verdict{.might_carry = std::max<Amount>(0, moved(*loan.step) - covering(loan.owed, loan.use.weight)),
                    .is_guess = !loan.step->is_full,
                    .blames_last = loan.step == &route.back()};
    if (loan.step->fulls > (loan.step - 1)->fulls) verdict.stuck = &memory_.of(*loan.use.capacity, loan.slot).dead_end;
    verdict.until = loan.minute;
    if ((loan.step - 1)->kind == Step::Kind::divert) verdict.stuck_lot = {loan.step->arc, loan.step->start};
    return verdict;
  }
  return {.is_settled = ledger_.charges().excess_sites() == 0};
}

void SupplySearch::enter(const Step& step, Amount amount) {
  if (step.arc != nullptr) ledger_.change_lot(*step.arc, step.start, amount);
  if (step.kind == Step::Kind::divert || step.kind == Step::Kind::displace)
    ledger_.change_lot(*step.lot.arc, step.lot.start, -amount);
  if (step.kind == Step::Kind::retime)
    ledger_.move_drop(step.claim, ledger_.calendar().period_of(step.joins), ledger_.calendar().period_of(step.minute),
                      amount);
}

void SupplySearch::roll_back(const Mark& mark) {
  ledger_.roll_back(mark.ledger);
  // What was a dead end once the attempt had used up some supply need not be one without it.
  if (gains_ != mark.gains) memory_.take_back(mark.notes);
  gains_ = mark.gains;
  debts_.resize(mark.debts);
  busy_.resize(mark.busy);
}

void SupplySearch::keep_dead_ends() {
  memory_.keep(stamp_, stamp_);
  notes_before_gain_.reset();
  kept_stamp_ = stamp_;
}

void SupplySearch::discard_dead_ends() {
  memory_.take_back(0);
  notes_before_gain_.reset();
  stamp_ = std::max(kept_stamp_, forgotten_before_);
}

void SupplySearch::learn_from_quote() {
  if (is_thorough_) return discard_dead_ends();
  memory_.take_back(notes_before_gain_.value_or(memory_.written()));
  const std::int64_t asked = stamp_;
  stamp_ = std::max(kept_stamp_, forgotten_before_) + (++quotes_ % kQuotesInStamp == 0 ? 1 : 0);
  memory_.keep(asked, stamp_);
  keep_dead_ends();
}

}  // namespace troth::quote
