// What is said of an answer once its lines are known.
#pragma once

#include "ledger/ledger.hpp"
#include "troth/promise.hpp"

namespace troth::promise {

/// Gives an answer its outcome and its reasons, from a ledger that holds its lines.
void explain_answer(const ledger::Ledger& ledger, const Order& order, Answer& answer);
/// For an answer that has been proven since its search was cut short.
void drop_cut_short(Answer& answer);
/// The search took the order as due in period 1, but nothing can come by its own date.
void mark_overdue(const Chain& chain, const Order& order, Answer& answer);

}  // namespace troth::promise
