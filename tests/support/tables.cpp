#include "support/tables.hpp"

#include "io/chain/chain_reader.hpp"
#include "io/tables/sources.hpp"

namespace troth::testing {

LoadedChain read_csv_tables(const CsvTables& tables, const LoadOptions& options) {
  std::vector<Finding> findings;
  std::vector<io::NamedBytes> files;
  for (const auto& [name, text] : tables) files.push_back({name + ".csv", text});
  const io::Tables parsed = io::parse_tables(files, findings, options);
  return io::read_chain(parsed, options, findings);
}

ChainPtr chain_from(const CsvTables& tables, const LoadOptions& options) {
  LoadedChain loaded = read_csv_tables(tables, options);
  if (!loaded.chain) throw InputError(loaded.findings);
  return loaded.chain;
}

std::vector<Order> orders_from(const Chain& chain, const std::string& csv) {
  std::vector<Order> orders;
  for (const OrderRow& row : io::parse_orders(chain, "orders.csv", csv).rows) {
    if (!row.errors.empty()) throw InputError(row.errors);
    orders.push_back(row.order);
  }
  return orders;
}

std::string violations_text(const Chain& chain, const Plan& plan, std::span<const Promise> promises) {
  std::string text;
  for (const Violation& violation : check_plan(chain, plan, promises).violations) {
    text += violation.rule + ": " + violation.message + "\n";
  }
  return text;
}

}  // namespace troth::testing
