#include "promise/quick.hpp"

#include "model/problem.hpp"
#include "promise/adopt.hpp"
#include "promise/explain.hpp"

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
      const bool has_earlier_lines = !answer.lines.empty();
      const Amount got = deliver(order, window.first, period, left, answer);
      if (got > 0) answer.lines.push_back({period, Quantity::from_millionths(got)});
      left -= got;
      if (left > 0 && has_earlier_lines && !is_proven_ && completes_by_yielding(start, period, left)) {
        answer.lines = restate(start, order, window.first);
        return true;
      }
    }
    return left == 0;
  }

  /// Being complete sooner counts for more than bringing a part early. Where items share limits or components, the
  /// order's own earlier lines can be what is in the way, so this lets them wait until `period` too.
  bool completes_by_yielding(const Ledger::Mark& start, Period period, Amount left) {
    const Ledger::Mark mark = ledger_.mark();
    std::vector<Claim> were;
    for (auto id = static_cast<ClaimId>(start.claims); id < ledger_.claims(); ++id) {
      were.push_back(ledger_.claim(id));
      ledger_.set_window(id, were.back().first, period);
    }
    if (replanner_.deliver(ledger_.claims() - 1, period, period, left, round_).amount == left) return true;
    ledger_.roll_back(mark);
    for (std::size_t n = 0; n < were.size(); ++n) ledger_.set_window(start.claims + n, were[n].first, were[n].last);
    return false;
  }

  /// Enters the changes since `start` again, with one claim for each line that the order's deliveries now amount to.
  std::vector<Line> restate(const Ledger::Mark& start, const Order& order, Period first) {
    std::vector<Line> delivered;
    for (const Drop& drop : ledger_.claim(start.claims).place->drops) {
      if (drop.claim >= start.claims) delivered.push_back({drop.period, Quantity::from_millionths(drop.amount)});
    }
    std::vector<std::pair<Lot, Amount>> lots;
    std::vector<Ledger::Change> drops;
    for (const Ledger::Change& change : std::span(ledger_.uncommitted()).subspan(start.changes)) {
      if (change.lot != nullptr) lots.emplace_back(*change.lot, change.amount);
      if (change.kind == Ledger::Change::Kind::drop && change.claim < start.claims) drops.push_back(change);
    }
    ledger_.roll_back(start);
    for (const auto& [lot, amount] : lots) ledger_.change_lot(*lot.arc, lot.start, amount);
    for (const Ledger::Change& drop : drops) ledger_.change_drop(drop.claim, drop.when, drop.amount);
    std::vector<Line> lines = lines_of(order, delivered);
    auto part = delivered.begin();
    for (const Line& line : lines) {
      const ClaimId claim = ledger_.add_claim(order, first, line.period);
      for (; part != delivered.end() && part->period <= line.period; ++part)
        ledger_.change_drop(claim, part->period, part->quantity.millionths());
    }
    return lines;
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
