// Shipments that come with a stock count. Their goods are in neither the count nor the plan that follows it, so they
// take nothing from other orders.
#pragma once

#include "book/updates/draft.hpp"

namespace troth::book {

/// Records the rows of the extract's `shipments`, but for those whose references are on record. Throws InputError.
void ship_as_listed(Draft& draft, Extract& extract);
/// Takes what the plan had delivered by the count as shipped.
void ship_as_planned(Draft& draft, Minute count);

}  // namespace troth::book
