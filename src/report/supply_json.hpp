// The chain and its working plan, as a planner looks at them: names, the network, the use of limits and
// resources, and stock.
#pragma once

#include "io/output/json_writer.hpp"
#include "ledger/ledger.hpp"

namespace troth::report {

/// The sites or items that hold `search`, in either case: an exact match, then those that begin with it, and customers
/// before other sites.
void write_names(io::JsonWriter& json, const Chain& chain, bool of_sites, std::string_view search, std::size_t most);
/// A lane's lead time is that of its quickest item.
void write_network(io::JsonWriter& json, const Chain& chain);
/// One page of the limits whose sites or item hold `search`, the fullest first.
void write_limits(io::JsonWriter& json, const ledger::Ledger& ledger, std::string_view search, std::size_t offset,
                  std::size_t most);
/// The same for the resources whose site or name holds `search`.
void write_resources(io::JsonWriter& json, const ledger::Ledger& ledger, std::string_view search, std::size_t offset,
                     std::size_t most);
void write_stock(io::JsonWriter& json, const ledger::Ledger& ledger, SiteId site, ItemId item);
/// Stock at the ends of `count` periods, for each item at each site that keeps, receives or makes it. Those that fall
/// under their safety stock come first.
void write_stock_rows(io::JsonWriter& json, const ledger::Ledger& ledger, std::string_view search, std::size_t offset,
                      std::size_t most, Period first, Period count);
/// A site's resources and, unless it is always open, its shifts.
void write_workplace(io::JsonWriter& json, const Chain& chain, SiteId site);

}  // namespace troth::report
