#include "io/chain/chain_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/chain/advice.hpp"
#include "io/chain/calendars.hpp"
#include "io/chain/lanes.hpp"
#include "io/chain/limits.hpp"
#include "io/chain/orders.hpp"
#include "io/chain/production.hpp"
#include "io/chain/released.hpp"
#include "io/chain/settings.hpp"
#include "io/chain/sizes.hpp"
#include "io/chain/supply.hpp"
#include "io/chain/units.hpp"
#include "io/tables/sources.hpp"
#include "io/text/durations.hpp"

namespace troth {
namespace io {
namespace {

class ChainReader {
 public:
  explicit ChainReader(ChainDraft& draft) : draft_(draft), data_(draft.data), findings_(draft.findings) {}

  LoadedChain read(const LoadOptions& options) {
    data_.settings = read_settings(draft_.table("settings"), options, findings_);
    if (!check_row_counts(draft_)) return {};
    read_calendars(draft_);
    read_sites();
    read_items();
    read_units(draft_);
    read_stock(draft_);
    read_receipts(draft_);
    const std::vector<Stock> owed = settle_negative_stock(draft_);
    read_production(draft_);
    read_lanes(draft_);
    read_released(draft_);
    prepare_demand(draft_, is_set("quantities", draft_.table("settings"), options));
    settle_safety_stock(data_);
    data_.sites.resize(data_.site_names.size());
    data_.items.resize(data_.item_names.size());
    Origins& origins = name_files();
    read_limits(draft_.table("limits"), data_, findings_);
    if (has_errors(findings_)) drop_calendars();
    auto chain = std::make_shared<Chain>(std::move(data_));
    LoadedChain loaded;
    origins.demand.rows = read_demand(draft_.table("demand"), *chain, loaded, findings_);
    if (!has_errors(findings_)) check_shifts_worked(*chain, origins.production, findings_);
    if (has_errors(findings_)) return {};
    advise(*chain, origins, findings_);
    order_owed_stock(*chain, owed);
    loaded.chain = std::move(chain);
    return loaded;
  }

 private:
  /// A faulty chain is built only to check its demand, and its calendars may be too many to lay out.
  void drop_calendars() {
    data_.calendars.clear();
    for (Site& site : data_.sites) site.calendar = kNone;
  }

  Origins& name_files() {
    Origins& origins = draft_.origins;
    origins.calendars.file = draft_.table("calendars").file();
    origins.production.file = draft_.table("production").file();
    origins.lanes.file = draft_.table("lanes").file();
    origins.demand.file = draft_.table("demand").file();
    origins.stock_file = draft_.table("stock").file();
    origins.settings_file = draft_.table("settings").file();
    return origins;
  }

  /// Any word is a valid kind, so a misspelt "customer", the one kind with rules of its own, needs a warning.
  static std::string kind_of(Rows& rows) {
    std::string kind = folded(rows.text("kind"));
    if (kind.ends_with('.')) kind.pop_back();
    if (kind == "고객") return "customer";
    if (kind != "customer" && (kind.starts_with("cust") || kind.starts_with("costum") || kind == "client")) {
      rows.warn("kind", in_quotes(kind) + " is a kind of its own, which may hold stock", "Did you mean \"customer\"?");
    }
    return kind;
  }

  void read_sites() {
    RowNumbers seen;
    for (Rows rows = draft_.rows_of("sites"); rows.next();) {
      const std::string kind = kind_of(rows);
      const auto duration = [&](std::string_view text) {
        return parse_duration(text, data_.settings.calendar.minutes * 60);
      };
      const Site read{kind, rows.money("fixed_cost"), kind == "customer", rows.read("frozen", duration),
                      draft_.calendar(rows)};
      const SiteId id = draft_.declare(rows, "site", rows.text("site"), data_.site_names);
      if (id != kNone && rows.is_first(seen, id, "site", "site")) data_.sites.push_back(read);
    }
    draft_.lists_sites = !seen.empty();
  }

  void read_items() {
    RowNumbers seen;
    for (Rows rows = draft_.rows_of("items"); rows.next();) {
      const Item read{rows.quantity("size", Quantity::units(1), kLargestFactor)};
      const ItemId id = draft_.item(rows, "item");
      if (id != kNone && rows.is_first(seen, id, "item", "item")) data_.items.push_back(read);
    }
    data_.lists_items = !seen.empty();
  }

  ChainDraft& draft_;
  ChainData& data_;
  std::vector<Finding>& findings_;
};

/// A missing start or site column is a fault of every row; the first in each file says all there is to say.
void drop_echoes(std::vector<Finding>& findings) {
  std::set<std::pair<std::string, std::string>> seen;
  std::erase_if(findings, [&](const Finding& finding) {
    const bool is_general = finding.mend.starts_with("Set start to") || finding.message.starts_with("no site is given");
    return is_general && !seen.emplace(finding.file, finding.mend).second;
  });
}

}  // namespace

LoadedChain read_chain(const Tables& tables, const LoadOptions& options, std::vector<Finding> findings,
                       const Chain* earlier) {
  ChainDraft draft(tables, findings, earlier);
  LoadedChain loaded = ChainReader(draft).read(options);
  drop_echoes(findings);
  conclude(findings, options.strict);
  if (has_errors(findings)) loaded = {};
  loaded.findings = std::move(findings);
  return loaded;
}

}  // namespace io

LoadedChain validate(const std::string& data, const LoadOptions& options) {
  std::vector<Finding> findings;
  const io::Tables tables = io::read_tables(data, findings, options);
  if (tables.empty() && io::has_errors(findings)) return {nullptr, std::move(findings)};
  return io::read_chain(tables, options, std::move(findings));
}

ChainPtr load_chain(const std::string& data, const LoadOptions& options) {
  LoadedChain loaded = validate(data, options);
  if (!loaded.chain) throw InputError(std::move(loaded.findings));
  return loaded.chain;
}

}  // namespace troth
