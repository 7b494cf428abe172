#include "quote/search/replanner.hpp"

#include <array>

namespace troth::promise {

using namespace routes;

namespace {

// A small plan is searched thoroughly, afresh for every order. As the plan grows, an order gets less work and relies on
// the dead ends that earlier orders found, so that a quote takes no longer in a large book than in a small one.
constexpr std::int64_t kMostWork = 250'000;  // up to kFewLots, and then falling with their square
constexpr std::int64_t kFewLots = 400;
constexpr std::int64_t kThoroughWork = 10'000;
constexpr std::int64_t kLeastWork = 4'000;
constexpr int kHurriedSearchSteps = 150;
constexpr int kHurriedDiversions = 8;
constexpr std::int64_t kPlaceMemory = 50'000;  // in stamps, of which an order takes one for each period tried

constexpr std::int64_t kQuotesInStamp = 16;

/// One try at re-planning. Short chains of displacement come first, as they cost least. Which lot gives way first can
/// decide whether the next one can, so one deep pass takes them in the other order.
struct Pass {
  int depth;
  bool is_reversed;
};
constexpr std::array<Pass, 4> kPasses{{{1, false}, {2, false}, {9, true}, {9, false}}};
constexpr std::size_t kHurriedPasses = 2;

/// Bounds even plain supply, which a bill of materials that forks and rejoins at every level would make exponential.
constexpr std::int64_t kFinalWork = 30'000'000;
constexpr std::size_t kDeepestNesting = 2'000;

}  // namespace

Replanner::Result Replanner::deliver(ClaimId claim, Period first, Period last, Amount wanted, int round,
                                     const std::function<Amount(Amount got)>& ceiling) {
  const auto lots = std::max(kFewLots, static_cast<std::int64_t>(ledger_.lot_count()));
  const std::int64_t work = std::max(kLeastWork, kMostWork * kFewLots / lots * kFewLots / lots);
  is_thorough_ = work >= kThoroughWork;
  heed_from_ = std::max(forgotten_before_, ++stamp_ - lots / 4);
  if (round == 0) work_ = 0;

  const Calendar& calendar = ledger_.calendar();
  const Target target{ledger_.claim(claim).place, calendar.end_of(first), calendar.end_of(last), claim};
  if (target.place->earliest > target.last) return {0, true};
  Amount got = supply(target, wanted, kPlain);
  if (got < wanted && ceiling) wanted = std::clamp(ceiling(got), got, wanted);
  // A period in which free supply has turned up is worth as much work as the first.
  work_limit_ = work_ + (got > 0 ? work : work / (round + 1));
  is_exhaustive_ = false;
  for (const Pass& pass : std::span(kPasses).first(is_thorough_ ? kPasses.size() : kHurriedPasses)) {
    if (got == wanted || is_spent()) break;
    if (is_thorough_) heed_from_ = ++stamp_;
    is_reversed_ = pass.is_reversed;
    met_full_limit_ = false;
    got += supply(target, wanted - got, pass.depth);
    if (!met_full_limit_) break;
  }
  return {got, is_exhaustive_ || got == wanted};
}

Amount Replanner::supply(const Target& target, Amount wanted, int depth) {
  if (nesting_ == kDeepestNesting) return 0;
  if (nesting_ == found_.size()) found_.emplace_back();
  Found& found = found_[nesting_++];
  const bool is_deep = depth != kPlain;
  std::vector<Ban> bans;
  Query query{.place = target.place,
              .first = target.first,
              .last = target.last,
              .order = target.claim == kNone ? nullptr : ledger_.claim(target.claim).order,
              .is_deep = is_deep,
              .depth = depth,
              .heed_from = heed_from_,
              .heed_places_from = is_deep && !is_thorough_
                                      ? std::optional(std::max(forgotten_before_, stamp_ - kPlaceMemory))
                                      : std::nullopt,
              .most_diverted = is_thorough_ ? std::numeric_limits<int>::max() : kHurriedDiversions,
              .bans = &bans};
  Amount got = 0;
  bool is_exhaustive = false;
  while (got < wanted && work_ < kFinalWork && !(is_deep && is_spent())) {
    query.wanted = round_up(wanted - got);
    query.most_steps = !is_deep ? kFinalWork : is_thorough_ ? kMostWork : kHurriedSearchSteps;
    search_.run(query, found);
    work_ += found.steps + 1;
    met_full_limit_ = met_full_limit_ || found.met_full_limit;
    is_exhaustive = found.is_exhaustive;
    if (found.route.empty() && query.heed_places_from) {
      for (const Visit& visit : search_.last_visits()) {
        if (!visit.place->dead_end.holds(*query.heed_places_from, depth, visit.last))
          note(visit.place->dead_end, depth, visit.last);
      }
    }
    if (found.route.empty()) break;
    const std::size_t notes = noted_.size();
    const Amount more = carry(target, found, wanted - got, depth, bans);
    if (more < 0) break;
    got += more;
    if (nesting_ == 1 && more > 0 && !notes_before_gain_) notes_before_gain_ = notes;
  }
  is_exhaustive_ = is_exhaustive;
  --nesting_;
  return got;
}

/// Replaces a loan of stock with real supply, and returns how much of it.
Amount Replanner::repay(Place& place, Minute minute, Amount owed, int depth) {
  Amount got = 0;
  if (owed % ledger_.grain() != 0) {  // stock may be used to its last decimal, though only whole units move
    got = std::clamp<Amount>(place.stock.lowest(minute), 0, owed);
    ledger_.change_stock(place, minute, -got);
  }
  const Target target{&place, minute, minute};
  if (got < owed) got += supply(target, owed - got, kPlain);
  if (got < owed && depth != kPlain) got += supply(target, owed - got, depth);
  return got;
}

/// Sends as much along the route as can be settled. Zero means that the next search will avoid the route; below zero,
/// that it can't be made to.
Amount Replanner::carry(const Target& target, const Found& found, Amount wanted, int depth, std::vector<Ban>& bans) {
  const Mark mark = this->mark();
  const std::int64_t work_left = work_limit_ - work_;
  Amount amount = std::min(found.amount, round_up(wanted));
  Verdict verdict;
  bool has_probed = false;
  for (int tries = 0; amount > 0 && work_ < kFinalWork; ++tries) {
    verdict = attempt(target, found.route, amount, std::min(amount, wanted), depth);
    if (verdict.is_settled) {
      ++gains_;
      return std::min(amount, wanted);
    }
    roll_back(mark);
    Amount next = std::min(round_down(verdict.might_carry), amount - ledger_.grain());
    if (tries >= 3) next = std::min(next, round_down(amount / 2));
    if (next == 0 && verdict.is_guess && amount > ledger_.grain()) {
      // One component may have taken what another needed. If the least amount works, halving finds a larger one.
      const Amount least = std::min(amount / 2, std::max(ledger_.grain(), kUnit / 1000));
      has_probed = has_probed ||
                   attempt(target, found.route, round_up(least), std::min(round_up(least), wanted), depth).is_settled;
      roll_back(mark);
      if (has_probed) next = round_down(amount / 2);
    }
    // Doing again what has just worked must not fail for want of work.
    if (next > 0 && tries == 0)
      work_limit_ = std::max(work_limit_, work_ + std::min(work_left, work_ - (work_limit_ - work_left)));
    amount = next;
  }
  if (verdict.stuck != nullptr && !is_spent()) {
    note(*verdict.stuck, depth, verdict.until);
    return 0;
  }
  for (auto step = found.route.rbegin(); step != found.route.rend() && !verdict.ban; ++step) {
    if (step->arc != nullptr) verdict.ban = {step->arc, step->minute, step->minute};
    if (step->lot != nullptr) verdict.ban = {step->lot->arc, step->lot->start, step->lot->start, true};
  }
  if (!verdict.ban) return -1;
  bans.push_back(*verdict.ban);
  return 0;
}

/// `taken` is less than `amount` where whole units move to meet a need with decimals.
Replanner::Verdict Replanner::attempt(const Target& target, const std::vector<Step>& route, Amount amount, Amount taken,
                                      int depth) {
  const Load store_excess = ledger_.store_excess();
  if (target.claim == kNone) {
    ledger_.change_stock(*target.place, route[0].minute, -taken);
  } else {
    ledger_.change_drop(target.claim, ledger_.calendar().period_of(route[0].minute), taken);
  }
  for (const Step& step : route) enter(step, amount);
  std::vector<Loan> loans = borrow_room(route, amount);
  const Step& source = route.back();
  if (source.kind == Step::Kind::make || source.kind == Step::Kind::release) {
    const Verdict verdict = source.kind == Step::Kind::make
                                ? supply_components(source, amount, depth)
                                : release(*route[route.size() - 2].place, source, amount, depth);
    if (!verdict.is_settled) return verdict;
  }
  for (Loan& loan : loans) {
    repay_room(loan);
    if (loan.owed > 0 && depth > 0) clear(loan, depth);
    if (loan.owed == 0) continue;
    // Room that the search took for free is short only where the route passes the limit twice.
    Verdict verdict{.might_carry = std::max<Amount>(0, amount - covering(loan.owed, loan.use.weight)),
                    .is_guess = !loan.step->is_full};
    if (loan.step->fulls > (loan.step - 1)->fulls) verdict.stuck = &loan.use.capacity->slot(loan.period).dead_end;
    verdict.until = loan.step->minute;
    return verdict;
  }
  if (ledger_.charges().excess_sites() > 0) return {};
  return {.is_settled = ledger_.store_excess() <= store_excess, .is_guess = true};
}

std::vector<Replanner::Loan> Replanner::borrow_room(const std::vector<Step>& route, Amount amount) {
  std::vector<Loan> loans;
  for (const Step& step : route) {
    if (step.arc == nullptr && step.kind != Step::Kind::hold) continue;
    const Period period = ledger_.calendar().period_of(step.minute);
    for (const Use& use : step.arc != nullptr ? step.arc->uses : step.place->stores) {
      const Load over = std::min(-use.capacity->room_at(period, step.minute), Load{amount} * use.weight);
      if (over <= 0) continue;
      ledger_.change_load(*use.capacity, step.minute, -over);
      loans.push_back({use, &step, period, over});
    }
  }
  if (is_reversed_) std::reverse(loans.begin(), loans.end());
  return loans;
}

void Replanner::enter(const Step& step, Amount amount) {
  if (step.arc != nullptr) ledger_.change_lot(*step.arc, step.minute, amount);
  if (step.kind == Step::Kind::divert) ledger_.change_lot(*step.lot->arc, step.lot->start, -amount);
  if (step.kind == Step::Kind::retime) {
    ledger_.change_drop(step.claim, ledger_.calendar().period_of(step.joins), -amount);
    ledger_.change_drop(step.claim, ledger_.calendar().period_of(step.minute), amount);
  }
}

Replanner::Verdict Replanner::supply_components(const Step& step, Amount amount, int depth) {
  const std::vector<Input>& inputs = step.arc->inputs;
  Lot& lot = *lots_from(step.arc->lots, step.minute)->lot;
  const Amount total = lot.amount;
  const auto owed = [&](const Input& input) {
    return times(total, input.per_unit) - times(total - amount, input.per_unit);
  };
  for (const Input& input : inputs) ledger_.change_stock(*input.place, step.minute, owed(input));
  for (const Input& input : inputs) {
    ++lot.busy;
    const Amount got = repay(*input.place, step.minute, owed(input), depth);
    --lot.busy;
    if (got == owed(input)) continue;
    // A component that can't be had by this start can't be had by an earlier one, unless it can't be stored till now.
    return {.might_carry = fitting(Load{got} * kUnit, input.per_unit),
            .is_guess = &input != &inputs.front(),
            .ban = Ban{step.arc, stored_since(*input.place, step.minute), step.minute}};
  }
  return {.is_settled = true};
}

Minute Replanner::stored_since(const Place& place, Minute minute) const {
  const Calendar& calendar = ledger_.calendar();
  Period end = calendar.period_of(minute) - 1;
  const auto has_room = [&](const Use& use) { return use.capacity->room(end) >= Load{ledger_.grain()} * use.weight; };
  while (end > 0 && std::all_of(place.stores.begin(), place.stores.end(), has_room)) --end;
  return calendar.end_of(end) + 1;
}

Replanner::Verdict Replanner::release(const Place& place, const Step& step, Amount amount, int depth) {
  Lot& lot = *step.lot;
  const std::vector<Input>& inputs = lot.arc->inputs;
  const Amount per_unit =
      std::find_if(inputs.begin(), inputs.end(), [&](const Input& input) { return input.place == &place; })->per_unit;
  const auto freed = [&](Amount less) { return times(lot.amount, per_unit) - times(lot.amount - less, per_unit); };
  Amount less = std::min(lot.amount, round_up(covering(Load{amount} * kUnit, per_unit)));
  if (freed(less) < amount) less = std::min(lot.amount, less + ledger_.grain());
  const Amount lacking = std::max<Amount>(0, amount - freed(less));  // rounding; stock's own decimals may cover it
  ledger_.change_stock(*lot.arc->to, step.minute, less);
  cancel(lot, less, &place);
  if (lacking > 0 && place.stock.lowest(lot.start) < 0) return {};
  ++lot.busy;
  const Amount got = repay(*lot.arc->to, step.minute, less, depth - 1);
  --lot.busy;
  return {.is_settled = got == less, .might_carry = times(got, per_unit), .stuck = &lot.dead_end, .until = kForever};
}

void Replanner::roll_back(const Mark& mark) {
  ledger_.roll_back(mark.ledger);
  // What was a dead end once the attempt had used up some supply need not be one without it.
  if (gains_ != mark.gains) take_back_notes(mark.notes);
  gains_ = mark.gains;
}

void Replanner::take_back_notes(std::size_t kept) {
  for (; noted_.size() > kept; noted_.pop_back()) *noted_.back().first = noted_.back().second;
}

void Replanner::keep_dead_ends() {
  noted_.clear();
  notes_before_gain_.reset();
  kept_stamp_ = stamp_;
}

void Replanner::discard_dead_ends() {
  take_back_notes(0);
  notes_before_gain_.reset();
  stamp_ = std::max(kept_stamp_, forgotten_before_);
}

void Replanner::learn_from_quote() {
  if (is_thorough_) return discard_dead_ends();
  take_back_notes(notes_before_gain_.value_or(noted_.size()));
  stamp_ = std::max(kept_stamp_, forgotten_before_) + (++quotes_ % kQuotesInStamp == 0 ? 1 : 0);
  for (const auto& [dead, before] : noted_) dead->stamp = stamp_;
  keep_dead_ends();
}

}  // namespace troth::promise
