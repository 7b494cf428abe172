// Orders, their histories and the book's reports, for people.
#pragma once

#include "book/state/record.hpp"

namespace troth::book {

/// "30 by Fri 2027-03-05, 10 by Sat 2027-03-06".
std::string lines_text(const Chain& chain, const Lines& lines, Quantity unplanned = {});
/// The columns that can be amended, as text; `blank` stands for one without a value.
std::vector<std::pair<const char*, std::string>> terms_of(const BookedOrder& order, const std::string& due,
                                                          const char* blank);
/// "quantity 30 to 40; due Fri 2027-03-05 to Mon 2027-03-08."
std::string changes_text(const Chain& chain, const BookedOrder& before, const BookedOrder& after);

std::string order_text(const Chain& chain, const BookedOrder& order);
std::string page_text(const Chain& chain, const OrderPage& page, const OrderQuery& query);
std::string history_text(const Chain& chain, const std::vector<OrderEvent>& events);
/// The changes alone.
std::string redatings_text(const Chain& chain, const std::vector<Redating>& changes);

}  // namespace troth::book
