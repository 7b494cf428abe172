#include "quote/quick.hpp"

#include "model/problem.hpp"
#include "quote/explain.hpp"

namespace troth::promise {

using namespace routes;

namespace {

class QuickQuote {
 public:
  QuickQuote(Ledger& ledger, Replanner& replanner, std::span<const Order* const> orders, const Ceiling& ceiling)
      : ledger_(ledger), replanner_(replanner), orders_(orders), ceiling_(ceiling), answers_(orders.size()) {}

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
    for (Period period = first; period != 0 && period <= last && !is_accepted; ++period)
      is_accepted = serve_all(period);
    for (std::size_t n = 0; n < orders_.size(); ++n) conclude(*orders_[n], answers_[n], is_accepted);
    for (Answer& answer : answers_)
      answer.proven = (is_proven_ && orders_.size() == 1) || answer.outcome == Outcome::on_time;
    return std::move(answers_);
  }

 private:
  bool serve_all(Period shared) {
    const Ledger::Mark mark = ledger_.mark();
    bool is_served = true;
    // On the first try every line is looked at, so that each can say what holds it up.
    for (std::size_t n = 0; n < orders_.size() && (is_served || tries_ == 0); ++n) {
      const Money cost = ledger_.added_cost();
      const Ledger::Mark before = ledger_.mark();
      answers_[n].lines.clear();
      round_ = tries_;
      if (orders_[n]->partial ? serve_in_parts(*orders_[n], answers_[n])
                              : serve_whole(*orders_[n], answers_[n], shared)) {
        answers_[n].added_cost = ledger_.added_cost() - cost;
      } else {
        ledger_.roll_back(before);
        is_served = false;
      }
    }
    ++tries_;
    if (!is_served) ledger_.roll_back(mark);
    return is_served;
  }

  bool serve_in_parts(const Order& order, Answer& answer) {
    const Window window = quote_window(ledger_.chain(), order);
    const Ledger::Mark start = ledger_.mark();
    Amount left = order.quantity.millionths();
    for (Period period = order.due; period <= window.last && left > 0; ++period) {
      const Amount got = deliver(order, window.first, period, left, answer);
      if (got > 0) answer.lines.push_back({period, Quantity::from_millionths(got)});
      left -= got;
    }
    if (is_proven_ || answer.lines.empty()) return left == 0;
    // Being complete sooner counts for more than bringing a part early; and where items share limits or components,
    // the early part can be just what keeps the rest from coming.
    const Period earliest = answer.lines[0].period;
    for (Period period = left == 0 ? answer.lines.back().period - 1 : window.last; period > earliest; --period) {
      if (!serves_at_once(start, order, window.first, period)) break;
      answer.lines = {{period, order.quantity}};
      left = 0;
    }
    return left == 0;
  }

  /// Tries the whole order in one period, in place of all that has been done for it since `start`.
  bool serves_at_once(const Ledger::Mark& start, const Order& order, Period first, Period period) {
    const Amount whole = order.quantity.millionths();
    const Ledger::Undone undone = ledger_.take_back(start);
    if (replanner_.deliver(ledger_.add_claim(order, first, period), period, period, whole, round_).amount == whole)
      return true;
    ledger_.roll_back(start);
    ledger_.redo(undone);
    return false;
  }

  bool serve_whole(const Order& order, Answer& answer, Period period) {
    if (period > order.due && tries_ == 0) {  // held back by another line; still say what could come on time
      const Ledger::Mark mark = ledger_.mark();
      deliver(order, order.due, order.due, order.quantity.millionths(), answer);
      ledger_.roll_back(mark);
    }
    answer.lines = {{period, order.quantity}};
    return deliver(order, period, period, order.quantity.millionths(), answer) == order.quantity.millionths();
  }

  /// Claims what can come by `period`. After the due period, earlier ones are known to be exhausted.
  Amount deliver(const Order& order, Period first, Period period, Amount wanted, Answer& answer) {
    const Ledger::Mark mark = ledger_.mark();
    const ClaimId claim = ledger_.add_claim(order, first, period);
    const Period open = std::max(first, ledger_.now() / ledger_.calendar().minutes + 1);
    const Amount before = order.quantity.millionths() - wanted;
    std::function<Amount(Amount)> ceiling;
    if (ceiling_) {
      ceiling = [&](Amount got) {
        return ceiling_(order, period, Quantity::from_millionths(before + got)).millionths() - before;
      };
    }
    const Replanner::Result result =
        replanner_.deliver(claim, period == order.due ? open : std::max(open, period), period, wanted, round_, ceiling);
    if (ledger_.claim(claim).place->earliest <= ledger_.calendar().end_of(period)) ++round_;
    if (result.amount < wanted) is_proven_ = is_proven_ && result.is_most;
    if (period == order.due) {
      answer.available_by_due = Quantity::from_millionths(result.amount);
      answer.reasons = result.amount < wanted ? explain(ledger_, order) : std::vector<Reason>();
    }
    if (result.amount == 0) ledger_.roll_back(mark);
    return result.amount;
  }

  static void conclude(const Order& order, Answer& answer, bool is_accepted) {
    answer.order = order.id;
    if (!is_accepted) {
      answer.lines.clear();
      answer.added_cost = 0;
    }
    answer.outcome = outcome_of(order, answer.lines);
    if (answer.outcome != Outcome::on_time && answer.reasons.empty())
      answer.reasons.push_back(held_by_group(is_accepted));
  }

  Ledger& ledger_;
  Replanner& replanner_;
  std::span<const Order* const> orders_;
  const Ceiling& ceiling_;
  std::vector<Answer> answers_;
  int tries_ = 0;
  int round_ = 0;
  bool is_proven_ = true;  // every shortfall so far was shown to be unavoidable
};

}  // namespace

std::vector<Answer> answer_quickly(Ledger& ledger, Replanner& replanner, std::span<const Order* const> orders,
                                   const Ceiling& ceiling) {
  return QuickQuote(ledger, replanner, orders, ceiling).run();
}

Outcome outcome_of(const Order& order, const std::vector<Line>& lines) {
  if (lines.empty()) return Outcome::refused;
  if (lines.back().period <= order.due) return Outcome::on_time;
  return lines.front().period <= order.due ? Outcome::split : Outcome::late;
}

}  // namespace troth::promise
