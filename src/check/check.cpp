#include "troth/check.hpp"

#include <fmt/core.h>

#include "check/audit.hpp"

namespace troth {

std::string check::text_of(Exact amount) { return fmt::format("{:.15g}", value_of(amount)); }

check::Audit::Audit(const Chain& checked)
    : chain(checked), forgiven(Quantity::from_millionths(checked.settings.whole ? 0 : 100)) {}

CheckResult check_plan(const Chain& chain, const Plan& plan, std::span<const Promise> promises) {
  check::Audit audit(chain);
  check::check_moves(audit, plan.moves);
  check::check_deliveries(audit, plan.deliveries, promises);
  check::check_stock(audit);
  return std::move(audit.result);
}

}  // namespace troth
