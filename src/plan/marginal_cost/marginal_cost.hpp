// Lee and Han: lot sizes that share containers, by marginal cost. See docs/methods/marginal-cost.md.
#pragma once

#include "plan/marginal_cost/lots.hpp"
#include "plan/search.hpp"

namespace troth::plan::marginal_cost {

/// These throw Misfit.
void check_fit(const Problem& problem);
void run(Search& search);

/// Goes through the periods, sizing each lot by marginal cost. While `may_fit` says so, it also fits each period's
/// load to its containers.
Grid forward_pass(const LotSizing& sizing, const std::function<bool()>& may_fit);

/// The paper's three adjustments. Each makes one pass, keeps only the changes that save cost, and says whether any did.
bool merge_lots(const LotSizing& sizing, Grid& lots);
bool empty_part_containers(const LotSizing& sizing, Grid& lots);
bool postpone_surplus(const LotSizing& sizing, Grid& lots);

}  // namespace troth::plan::marginal_cost
