// Chains and orders written inline, as CSV.
#pragma once

#include <map>
#include <string>

#include "model/chain.hpp"
#include "troth/check.hpp"
#include "troth/tables.hpp"

namespace troth::testing {

/// Each table's name and its CSV text.
using CsvTables = std::map<std::string, std::string>;

LoadedChain read_csv_tables(const CsvTables& tables, const LoadOptions& options = {});
/// Throws InputError where the tables have errors.
ChainPtr chain_from(const CsvTables& tables, const LoadOptions& options = {});
/// Throws InputError for a bad row.
std::vector<Order> orders_from(const Chain& chain, const std::string& csv);
/// The violations, one a line; empty for a plan that passes.
std::string violations_text(const Chain& chain, const Plan& plan, std::span<const Promise> promises = {});

}  // namespace troth::testing
