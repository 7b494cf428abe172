// Earlier dates for late orders: it asks again for the late part of each, and keeps the answer only where no unit comes
// later.
#pragma once

#include "book/updates/draft.hpp"

namespace troth::book {

struct Offers {
  std::vector<Redating> changes;
  bool is_complete = true;  // every one of the orders was tried, and in full
};

/// Tries these records, the most important first, and makes each offer in the draft and on the engine. Where the
/// deadline counts work, a unit is one step of the quick search. If it `is_hasty`, then in a large plan it re-plans
/// only the supply that is near each order's own.
Offers make_offers(promise::PromiseEngine& engine, const Supply& supply, Draft& draft,
                   const std::vector<std::size_t>& numbers, const Deadline& deadline, bool is_hasty);
/// The same for an update's new tables, in a bounded amount of work. Where only quantities have changed in a large
/// plan, it tries just the late orders that the added stock, receipts or capacity could reach.
Offers make_offers_after_update(promise::PromiseEngine& engine, const Supply& supply, Draft& draft,
                                bool has_same_network, const Deadline& deadline);

}  // namespace troth::book
