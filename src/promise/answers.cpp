#include "promise/answers.hpp"

#include <fmt/core.h>

#include "promise/lines.hpp"
#include "quote/quick.hpp"
#include "quote/reasons/explain.hpp"

namespace troth::promise {

void explain_answer(const ledger::Ledger& ledger, const Order& order, Answer& answer) {
  answer.outcome = quote::outcome_of(order, answer.lines);
  answer.available_by_due = total_by(answer.lines, order.due);
  answer.reasons = answer.outcome == Outcome::on_time ? std::vector<Reason>() : quote::explain(ledger, order);
  if (order.overdue > 0) mark_overdue(ledger.chain(), order, answer);
}

void drop_cut_short(Answer& answer) {
  if (answer.reasons.empty() || answer.reasons.back().kind != quote::kCutShort) return;
  answer.reasons.pop_back();
  if (answer.reasons.empty())
    answer.reasons.push_back({"other", "No plan that keeps the promises brings more in time."});
}

void mark_overdue(const Chain& chain, const Order& order, Answer& answer) {
  if (!answer.lines.empty()) answer.outcome = Outcome::late;
  answer.available_by_due = {};
  answer.reasons.insert(answer.reasons.begin(), {"other", fmt::format("It was due {}, before the start.",
                                                                      chain.calendar().label(order.own_due()))});
}

}  // namespace troth::promise
