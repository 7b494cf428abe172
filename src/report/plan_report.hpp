// A plan for people: as tables for a spreadsheet or a page, and as text for a terminal.
#pragma once

#include "io/output/sheet.hpp"
#include "report/plan_facts.hpp"

namespace troth::report {

/// moves, deliveries, stock_levels, limit_use, containers, open_sites, late_and_unmet and summary; each is there even
/// when empty. resource_load and safety_stock_short are there where the tables have resources and safety stock. None
/// has the name of an input table, so none can replace one.
std::vector<io::Sheet> plan_sheets(const Chain& chain, const Plan& plan, std::span<const Promise> promises = {});

/// The verdict, the cost, and up to `most_rows` of each table; or, without a plan, the reasons.
std::string plan_text(const Chain& chain, const Plan& plan, std::size_t most_rows,
                      std::span<const Promise> promises = {});

/// How far a cost may be above the best, as a percentage of it.
double gap_percent(Money cost, Money bound);
/// "best 1,234.50, bound 1,200.00, gap 2.79%", with what there is of these.
std::string standing_text(std::optional<Money> cost, std::optional<Money> bound);

}  // namespace troth::report
