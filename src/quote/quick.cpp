#include "quote/quick.hpp"

#include "model/problem.hpp"
#include "quote/netting/order_bounds.hpp"
#include "quote/reasons/explain.hpp"

namespace troth::quote {
namespace {

/// Netting knows nothing of resources, so in a larger plan that has them its bounds seldom repay their time.
constexpr std::size_t kMostLotsToNet = 50'000;
constexpr Period kPeriodsPerClockCheck = 16;

/// How one line of an order has fared.
struct Attempt {
  bool is_served = false;
  bool is_proven = true;  // no plan serves it better; or, if it is not served, at all
  bool is_cut_short = false;
  Period next = 0;  // for a line that must come whole: no earlier period can serve it
};

/// Answers one line, beside all that the ledger holds.
class LineQuote {
 public:
  /// A line with `partial = no` is tried in the `shared` period alone. Only the first try says what could come on time.
  LineQuote(Quoter& quoter, const Order& order, const Ceiling& ceiling, Answer& answer, Period shared, int tries)
      : quoter_(quoter),
        ledger_(quoter.ledger),
        order_(order),
        place_(ledger_.network().place(order.site, order.item)),
        ceiling_(ceiling),
        answer_(answer),
        wanted_(order.quantity.millionths()),
        window_(quote_window(ledger_.chain(), order)),
        open_(ledger_.first_open_period()),
        shared_(shared),
        explains_(tries == 0 || order.partial),
        round_(tries) {}

  Attempt run() {
    answer_.lines.clear();
    if (quoter_.netting.is_useful() && !is_large_factory_ && place_.earliest != kForever) {
      bounds_.emplace(quoter_.netting, ledger_.network(), place_, wanted_);
      if (bounds_->largest() < wanted_) bounds_.reset();
    }
    // Netting takes what comes by a closed period to be delivered in it.
    const bool is_open = place_.hours == nullptr || (ledger_.can_deliver(place_, order_.due) &&
                                                     (order_.partial || ledger_.can_deliver(place_, shared_)));
    if (bounds_ && quoter_.netting.is_exact() && is_open && serve_by_netting()) return attempt_;
    attempt_ = {};
    answer_.lines.clear();
    order_.partial ? search_in_parts() : search_whole();
    return attempt_;
  }

 private:
  bool has_bounds() const { return bounds_ && bounds_->is_usable(); }

  /// False where the netting has turned out to be of no use.
  bool serve_by_netting() {
    const Amount by_due = !explains_ || order_.due < open_ ? 0 : bounds_->most_by(order_.due);
    if (explains_) {
      answer_.available_by_due = Quantity::from_millionths(by_due);
      answer_.reasons.clear();
      const Cut* cut = by_due < wanted_ ? bounds_->tightest_at(order_.due) : nullptr;
      if (by_due < wanted_)
        answer_.reasons = cut != nullptr ? explain(ledger_, order_, *cut) : explain(ledger_, order_);
    }
    const Period first = std::max(open_, order_.partial ? order_.due : shared_);
    const Period complete = by_due == wanted_ ? first : bounds_->first_complete(first, window_.last);
    attempt_.next = complete == 0 ? window_.last + 1 : complete;
    if (complete == 0 || (!order_.partial && complete != shared_)) return bounds_->is_usable();
    answer_.lines = {{complete, order_.quantity}};
    if (complete > first) {
      OrderBounds::Best best = bounds_->best_lines(first, complete, quoter_.search.limits().deadline);
      answer_.lines = std::move(best.lines);
      attempt_.is_proven = best.is_proven;
      attempt_.is_cut_short = !best.is_proven;
    }
    return attempt_.is_served =
               bounds_->is_usable() && ((quoter_.netting.has_charges() && add_free_supply()) || add_netted_supply());
  }

  ClaimId claim_for(Period period) {
    return ledger_.add_claim(order_, order_.partial ? window_.first : period, period);
  }

  /// Netting's schedule takes no notice of set-ups and containers, so it replaces a plan that does only if it must.
  bool add_free_supply() {
    const Ledger::Mark mark = ledger_.mark();
    const SupplySearch::Limits usual = quoter_.search.set_limits({quoter_.search.limits().deadline, 0});
    const bool is_added = std::all_of(answer_.lines.begin(), answer_.lines.end(), [&](const Line& line) {
      const Amount wanted = line.quantity.millionths();
      return quoter_.search.deliver(claim_for(line.period), line.period, line.period, wanted, 0).amount == wanted;
    });
    quoter_.search.set_limits(usual);
    if (is_added) return true;
    ledger_.roll_back(mark);
    bounds_.emplace(quoter_.netting, ledger_.network(), place_, wanted_);
    return false;
  }

  bool add_netted_supply() {
    const Ledger::Mark mark = ledger_.mark();
    const Load store_excess = ledger_.store_excess();
    if (!bounds_->fits(answer_.lines)) return false;
    quoter_.netting.copy_to_ledger();
    for (const Line& line : answer_.lines)
      ledger_.change_drop(claim_for(line.period), line.period, line.quantity.millionths());
    if (ledger_.store_excess() <= store_excess) return true;
    ledger_.roll_back(mark);  // a firm lot has pushed a shipment to a customer into the period before
    return false;
  }

  /// As much as possible by the due period, then as much as possible in each period after it. In one flow, that greedy
  /// order is the best there is, for the complete period and for lateness alike. So it is where each total meets a
  /// bound.
  void search_in_parts() {
    const Ledger::Mark start = ledger_.mark();
    Amount left = wanted_;
    for (Period period = order_.due; period <= window_.last && left > 0; ++period) {
      if (is_out_of_time(period - order_.due)) return;
      const Amount got = deliver(period, left);
      if (got > 0) answer_.lines.push_back({period, Quantity::from_millionths(got)});
      left -= got;
      if (left > 0 && period == order_.due && has_bounds() && bounds_->most_by(window_.last) < wanted_ && has_bounds())
        return;
      if (left > 0 && period == order_.due && is_large_factory_ && !can_complete(left)) return;
    }
    attempt_.is_served = left == 0;
    attempt_.is_proven = is_max_flow_ || (meets_bounds_ && (!bounds_ || has_bounds()));
    if (attempt_.is_proven || answer_.lines.empty()) return;
    // Being complete sooner counts for more than bringing a part early; and where items share limits or components,
    // the early part can be just what keeps the rest from coming.
    const Period earliest = answer_.lines[0].period;
    for (Period period = left == 0 ? answer_.lines.back().period - 1 : window_.last; period > earliest; --period) {
      if (is_out_of_time(window_.last - period) || !serves_at_once(start, period)) break;
      answer_.lines = {{period, order_.quantity}};
      attempt_.is_served = true;
    }
  }

  /// For a loop over periods, each of which may take long although its search does not.
  bool is_out_of_time(Period tried) {
    if (tried % kPeriodsPerClockCheck != kPeriodsPerClockCheck - 1 || !quoter_.search.limits().deadline.passed())
      return false;
    attempt_.is_proven = false;
    return attempt_.is_cut_short = true;
  }

  /// In place of a bound: one search of all the later periods spares a refused order one for each.
  bool can_complete(Amount left) {
    const Period first = std::max(open_, order_.due + 1);
    if (first >= window_.last) return true;
    const Ledger::Mark mark = ledger_.mark();
    const SupplySearch::Result result =
        quoter_.search.deliver(claim_for(window_.last), first, window_.last, left, round_);
    ledger_.roll_back(mark);
    if (result.amount == left) return true;
    attempt_.is_proven = is_max_flow_ && result.is_max_flow;
    attempt_.is_cut_short = attempt_.is_cut_short || result.is_cut_short;
    return false;
  }

  /// Tries the whole order in one period, in place of all that has been done for it since `start`.
  bool serves_at_once(const Ledger::Mark& start, Period period) {
    if (has_bounds() && bounds_->most_by(period) < wanted_) return false;
    const Ledger::Undone undone = ledger_.take_back(start);
    if (quoter_.search.deliver(claim_for(period), period, period, wanted_, round_).amount == wanted_) return true;
    ledger_.roll_back(start);
    ledger_.redo(undone);
    return false;
  }

  void search_whole() {
    if (shared_ > order_.due && explains_) {  // held back by another line; still say what could come on time
      const Ledger::Mark mark = ledger_.mark();
      deliver(order_.due, wanted_);
      ledger_.roll_back(mark);
      is_max_flow_ = meets_bounds_ = true;
    }
    answer_.lines = {{shared_, order_.quantity}};
    attempt_.is_served = deliver(shared_, wanted_) == wanted_;
    attempt_.is_proven = is_max_flow_ || meets_bounds_;
    if (attempt_.is_served || !has_bounds()) return;
    const Period complete = bounds_->first_complete(std::max(open_, shared_), window_.last);
    if (!has_bounds()) return;
    attempt_.next = complete == 0 ? window_.last + 1 : complete;
    attempt_.is_proven = attempt_.is_proven || complete != shared_;
  }

  /// Claims what can come by `period`. After the due period, earlier ones are known to be exhausted.
  Amount deliver(Period period, Amount left) {
    const Ledger::Mark mark = ledger_.mark();
    const Amount before = wanted_ - left;
    const bool is_possible = period >= open_ && place_.earliest <= ledger_.network().delivery_minute(place_, period);
    Amount most = is_possible ? left : 0;
    if (is_possible && has_bounds()) {
      const Amount bound = bounds_->most_by(period);
      if (has_bounds()) most = std::max<Amount>(0, bound - before);
    }
    SupplySearch::Result result;
    if (most > 0) {
      const auto ceiling = [&](Amount got) {
        return most = std::min(most,
                               ceiling_(order_, period, Quantity::from_millionths(before + got)).millionths() - before);
      };
      const Period first = period == order_.due && order_.partial ? std::max(open_, window_.first) : period;
      result = quoter_.search.deliver(claim_for(period), first, period, most, round_++,
                                      ceiling_ ? std::cref(ceiling) : std::function<Amount(Amount)>());
    }
    if (result.amount < left && (is_possible || before > 0)) {
      is_max_flow_ = is_max_flow_ && (result.is_max_flow || (most == 0 && before == 0));
      meets_bounds_ = meets_bounds_ && result.amount >= most;
      attempt_.is_cut_short = attempt_.is_cut_short || result.is_cut_short;
    }
    if (period == order_.due && explains_) {
      answer_.available_by_due = Quantity::from_millionths(result.amount);
      answer_.reasons = result.amount < left ? explain(ledger_, order_) : std::vector<Reason>();
    }
    if (result.amount == 0) ledger_.roll_back(mark);
    return result.amount;
  }

  Quoter& quoter_;
  Ledger& ledger_;
  const Order& order_;
  const Place& place_;
  const Ceiling& ceiling_;
  Answer& answer_;
  Amount wanted_;
  Window window_;
  Period open_;
  Period shared_;
  bool explains_;
  int round_;
  bool is_large_factory_ = !ledger_.chain().resources.empty() && ledger_.lot_count() > kMostLotsToNet;
  std::optional<OrderBounds> bounds_;
  Attempt attempt_;
  bool is_max_flow_ = true;   // a minimum cut has stopped each period that fell short
  bool meets_bounds_ = true;  // each has met a bound on the total by then
};

class GroupQuote {
 public:
  GroupQuote(Quoter& quoter, std::span<const Order* const> orders, const Ceiling& ceiling)
      : quoter_(quoter), ledger_(quoter.ledger), orders_(orders), ceiling_(ceiling), answers_(orders.size()) {}

  std::vector<Answer> run() {
    // Lines with `partial = no` share a period, so each such period is tried in turn for all the lines together.
    Period first = 0;
    Period last = ledger_.chain().periods();
    for (const Order* order : orders_) {
      if (order->partial) continue;
      first = std::max(first, order->due);
      last = std::min(last, quote_window(ledger_.chain(), *order).last);
    }
    bool is_accepted = first == 0 && serve_all(0);
    for (Period period = first; period != 0 && period <= last && !is_accepted; period = std::max(period + 1, next_)) {
      if (period > first && quoter_.search.limits().deadline.passed()) {
        is_cut_short_ = !(is_proven_ = false);
        break;
      }
      is_accepted = serve_all(period);
    }
    for (std::size_t n = 0; n < orders_.size(); ++n) conclude(*orders_[n], answers_[n], is_accepted);
    return std::move(answers_);
  }

 private:
  bool serve_all(Period shared) {
    const Ledger::Mark mark = ledger_.mark();
    bool is_served = true;
    // On the first try every line is looked at, so that each can say what holds it up.
    for (std::size_t n = 0; n < orders_.size() && (is_served || tries_ == 0); ++n) {
      const Ledger::Mark before = ledger_.mark();
      const Attempt attempt = LineQuote(quoter_, *orders_[n], ceiling_, answers_[n], shared, tries_).run();
      is_proven_ = is_proven_ && attempt.is_proven;
      is_cut_short_ = is_cut_short_ || attempt.is_cut_short;
      if (attempt.is_served) {
        answers_[n].added_cost = ledger_.added_cost() - before.cost;
        continue;
      }
      ledger_.roll_back(before);
      is_served = false;
      if (before.changes != mark.changes) continue;
      // It fails even with no other line in its way.
      next_ = std::max(next_, orders_[n]->partial && attempt.is_proven ? ledger_.chain().periods() + 1 : attempt.next);
      is_refusal_proven_ = is_refusal_proven_ || next_ > quote_window(ledger_.chain(), *orders_[n]).last;
    }
    ++tries_;
    if (!is_served) ledger_.roll_back(mark);
    return is_served;
  }

  void conclude(const Order& order, Answer& answer, bool is_accepted) const {
    answer.order = order.id;
    if (!is_accepted) {
      answer.lines.clear();
      answer.added_cost = 0;
    }
    answer.outcome = outcome_of(order, answer.lines);
    answer.proven = answer.outcome == Outcome::on_time || (is_proven_ && orders_.size() == 1) ||
                    (!is_accepted && is_refusal_proven_ && tries_ == 1);
    if (answer.outcome == Outcome::on_time) return;
    if (!answer.proven && is_cut_short_) {
      std::erase_if(answer.reasons, [](const Reason& reason) { return reason.kind == "other"; });
      answer.reasons.push_back(search_cut_short());
    }
    if (answer.reasons.empty()) answer.reasons.push_back(held_by_group(is_accepted));
  }

  Quoter& quoter_;
  Ledger& ledger_;
  std::span<const Order* const> orders_;
  const Ceiling& ceiling_;
  std::vector<Answer> answers_;
  int tries_ = 0;
  Period next_ = 0;        // no earlier shared period can serve every line
  bool is_proven_ = true;  // every shortfall so far was shown to be unavoidable
  bool is_refusal_proven_ = false;
  bool is_cut_short_ = false;
};

}  // namespace

std::vector<Answer> answer_quickly(Quoter& quoter, std::span<const Order* const> orders, const Ceiling& ceiling) {
  return GroupQuote(quoter, orders, ceiling).run();
}

Outcome outcome_of(const Order& order, const std::vector<Line>& lines) {
  if (lines.empty()) return Outcome::refused;
  if (lines.back().period <= order.due) return Outcome::on_time;
  return lines.front().period <= order.due ? Outcome::split : Outcome::late;
}

}  // namespace troth::quote
