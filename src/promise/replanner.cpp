#include "promise/replanner.hpp"

namespace troth::promise {

using namespace routes;

namespace {

// A small plan is searched thoroughly, afresh for every order. As the plan grows, an order gets less work and relies on
// the dead ends that earlier orders found, so that a quote takes no longer in a large book than in a small one.
constexpr std::int64_t kWorkTimesLots = 20'000'000;
constexpr std::int64_t kMostWork = 200'000;
constexpr std::int64_t kLeastWork = 1'500;
constexpr std::int64_t kThoroughWork = 10'000;
constexpr int kHurriedSearchSteps = 150;
constexpr int kHurriedDiversions = 8;
constexpr int kHurriedDepth = 1;
constexpr std::int64_t kMemory = 4;
constexpr int kThoroughDepth = 4;
/// Bounds even plain supply, which a bill of materials that forks and rejoins at every level would make exponential.
constexpr std::int64_t kFinalWork = 30'000'000;
constexpr std::size_t kDeepestNesting = 2'000;

}  // namespace

Replanner::Result Replanner::deliver(ClaimId claim, Period first, Period last, Amount wanted, int round) {
  const auto lots = static_cast<std::int64_t>(ledger_.lot_count());
  const std::int64_t work = std::clamp(kWorkTimesLots / (lots + 1), kLeastWork, kMostWork);
  is_thorough_ = work >= kThoroughWork;
  ++stamp_;
  heed_from_ = is_thorough_ ? stamp_ : std::max(forgotten_before_, stamp_ - lots / kMemory);
  if (round == 0) work_ = 0;

  const Calendar& calendar = ledger_.calendar();
  const Target target{ledger_.claim(claim).place, calendar.end_of(first), calendar.end_of(last), claim};
  if (target.place->earliest > target.last) return {0, true};
  Amount got = supply(target, wanted, kPlain);
  work_limit_ = work_ + work / (round + 1);
  is_exhaustive_ = false;
  for (int depth = 1; got < wanted && !is_spent() && depth <= (is_thorough_ ? kThoroughDepth : kHurriedDepth);
       ++depth) {
    met_full_limit_ = false;
    got += supply(target, wanted - got, depth);
    if (!met_full_limit_) break;
  }
  return {got, is_exhaustive_};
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
    if (found.route.empty()) break;
    const Amount more = carry(target, found, wanted - got, depth, bans);
    if (more < 0) break;
    got += more;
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
  const Ledger::Mark mark = ledger_.mark();
  const std::int64_t work_left = work_limit_ - work_;
  Amount amount = std::min(found.amount, round_up(wanted));
  Verdict verdict;
  bool has_probed = false;
  for (int tries = 0; amount > 0 && work_ < kFinalWork; ++tries) {
    verdict = attempt(target, found.route, amount, std::min(amount, wanted), depth);
    if (verdict.is_settled) return std::min(amount, wanted);
    ledger_.roll_back(mark);
    Amount next = std::min(round_down(verdict.might_carry), amount - ledger_.grain());
    if (tries >= 3) next = std::min(next, round_down(amount / 2));
    if (next == 0 && verdict.is_guess && amount > ledger_.grain()) {
      // One component may have taken what another needed. If the least amount works, halving finds a larger one.
      const Amount least = std::min(amount / 2, std::max(ledger_.grain(), kUnit / 1000));
      has_probed = has_probed ||
                   attempt(target, found.route, round_up(least), std::min(round_up(least), wanted), depth).is_settled;
      ledger_.roll_back(mark);
      if (has_probed) next = round_down(amount / 2);
    }
    // Doing again what has just worked must not fail for want of work.
    if (next > 0 && tries == 0)
      work_limit_ = std::max(work_limit_, work_ + std::min(work_left, work_ - (work_limit_ - work_left)));
    amount = next;
  }
  if (verdict.is_noted) return 0;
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
  const std::vector<Strain> strains = strains_of(route, amount);
  if (target.claim == kNone) {
    ledger_.change_stock(*target.place, route[0].minute, -taken);
  } else {
    ledger_.change_drop(target.claim, ledger_.calendar().period_of(route[0].minute), taken);
  }
  for (const Step& step : route) enter(step, amount);
  const Step& source = route.back();
  if (source.kind == Step::Kind::make || source.kind == Step::Kind::release) {
    const Verdict verdict = source.kind == Step::Kind::make
                                ? make(source, amount, depth)
                                : release(*route[route.size() - 2].place, source, amount, depth);
    if (!verdict.is_settled) return verdict;
  }
  for (const Strain& strain : strains) {
    if (strain.use.capacity->least_room(strain.period) >= strain.target) continue;
    if (depth > 0 && clear(strain, depth)) continue;
    const Load over = strain.target - strain.use.capacity->least_room(strain.period);
    Verdict verdict{.might_carry = std::max<Amount>(0, amount - covering(over, strain.use.weight))};
    if (round_down(verdict.might_carry) == 0 && strain.was_full && depth > 0 && !is_spent()) {
      note(strain.use.capacity->slot(strain.period).dead_end, depth, strain.minute);
      verdict.is_noted = true;
    }
    verdict.is_guess = !strain.was_full;  // the route passes this limit twice
    return verdict;
  }
  if (ledger_.charges().excess_sites() > 0) return {};
  return {.is_settled = ledger_.store_excess() <= store_excess, .is_guess = true};
}

std::vector<Replanner::Strain> Replanner::strains_of(const std::vector<Step>& route, Amount amount) const {
  std::vector<Strain> strains;
  const auto add = [&](const Use& use, const Step& step) {
    const Period period = ledger_.calendar().period_of(step.minute);
    const Load room = use.capacity->room_at(period, step.minute);
    // Only a limit that would overflow if every step used it needs watching.
    if (room >= Load{amount} * use.weight * static_cast<int>(route.size())) return;
    const bool was_full = step.is_full && room < Load{amount} * use.weight;
    strains.push_back(
        {use, period, step.minute, std::min<Load>(0, use.capacity->least_room(period)), step.arc, was_full});
  };
  for (const Step& step : route) {
    if (step.arc == nullptr && step.kind != Step::Kind::hold) continue;
    for (const Use& use : step.arc != nullptr ? step.arc->uses : step.place->stores) add(use, step);
  }
  return strains;
}

void Replanner::enter(const Step& step, Amount amount) {
  if (step.kind == Step::Kind::ship) ledger_.change_lot(*step.arc, step.minute, amount);
  if (step.kind == Step::Kind::divert) ledger_.change_lot(*step.lot->arc, step.lot->start, -amount);
  if (step.kind == Step::Kind::retime) {
    ledger_.change_drop(step.claim, ledger_.calendar().period_of(step.joins), -amount);
    ledger_.change_drop(step.claim, ledger_.calendar().period_of(step.minute), amount);
  }
}

Replanner::Verdict Replanner::make(const Step& step, Amount amount, int depth) {
  const std::vector<Input>& inputs = step.arc->inputs;
  const Amount total = ledger_.change_lot(*step.arc, step.minute, amount).amount;
  const auto owed = [&](const Input& input) {
    return times(total, input.per_unit) - times(total - amount, input.per_unit);
  };
  for (const Input& input : inputs) ledger_.change_stock(*input.place, step.minute, owed(input));
  for (const Input& input : inputs) {
    const Amount got = repay(*input.place, step.minute, owed(input), depth);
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
  const Amount got = repay(*lot.arc->to, step.minute, less, depth - 1);
  return {.is_settled = got == less, .might_carry = times(got, per_unit)};
}

void Replanner::keep_dead_ends() {
  noted_.clear();
  kept_stamp_ = stamp_;
}

void Replanner::discard_dead_ends() {
  for (; !noted_.empty(); noted_.pop_back()) *noted_.back().first = noted_.back().second;
  stamp_ = std::max(kept_stamp_, forgotten_before_);
}

}  // namespace troth::promise
