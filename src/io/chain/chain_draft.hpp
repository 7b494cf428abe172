// A chain while its tables are being read, and the names that they declare.
#pragma once

#include "io/chain/origins.hpp"
#include "io/chain/rows.hpp"

namespace troth::io {

/// For a size, a load or a component's quantity: these multiply other quantities.
inline constexpr Quantity kLargestFactor = Quantity::units(1'000'000'000);
/// The site of tables that name none.
inline constexpr std::string_view kUnnamedSite = "Main";

/// The row on which each key was first seen.
using RowNumbers = std::unordered_map<std::uint64_t, std::size_t>;

class ChainDraft {
 public:
  ChainDraft(const Tables& tables, std::vector<Finding>& all_findings, const Chain* earlier_chain)
      : findings(all_findings), earlier(earlier_chain), tables_(tables) {}

  /// An absent table has no columns and no rows.
  const Table& table(const std::string& name);
  Rows rows_of(const std::string& name) { return {table(name), schema_of(name), findings}; }

  /// The name in a cell. Without a table that lists the names, using one declares it. kNone where it is blank or
  /// unknown.
  SiteId site(Rows& rows, std::string_view column);
  ItemId item(Rows& rows, std::string_view column);
  /// The row's `site`; where it gives none, the only site that the tables have. With several, that is an error.
  SiteId site_or_only(Rows& rows);
  /// kNone where the tables name several sites.
  SiteId only_site();
  /// The row's `calendar`; kNone where it is blank or unknown.
  CalendarId calendar(Rows& rows) const;
  /// Adds a name just as it is given, unless it is there.
  std::int32_t declare(Rows& rows, std::string_view column, std::string_view name, Names& names);

  ChainData data;
  std::vector<Finding>& findings;
  const Chain* earlier;  // may be null
  Origins origins;
  Names calendar_names;
  bool lists_sites = false;
  std::unordered_map<ItemId, Quantity> supply;  // stock and receipts so far

 private:
  const Tables& tables_;
  Tables absent_;
  std::unordered_map<std::string, std::int32_t> likenesses_;
  std::optional<SiteId> only_site_;
};

/// Whether a recipe's name is `buy`, in any case.
inline bool names_buying(std::string_view recipe) { return recipe.size() == kBuy.size() && lowered(recipe) == kBuy; }

/// Reports a row that gives no site, where the tables have several.
void report_no_site(Rows& rows);

}  // namespace troth::io
