#include "io/chain/chain_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "io/chain/advice.hpp"
#include "io/chain/bom.hpp"
#include "io/chain/limits.hpp"
#include "io/chain/orders.hpp"
#include "io/chain/settings.hpp"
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
    read_sites();
    read_items();
    read_units(draft_);
    read_stock(draft_);
    read_receipts(draft_);
    const std::vector<Stock> owed = settle_negative_stock(draft_);
    read_production();
    read_bom(draft_);
    read_lanes();
    read_released(draft_);
    prepare_demand(draft_, is_set("quantities", draft_.table("settings"), options));
    data_.sites.resize(data_.site_names.size());
    data_.items.resize(data_.item_names.size());
    read_limits(draft_.table("limits"), data_, findings_);
    auto chain = std::make_shared<Chain>(std::move(data_));
    LoadedChain loaded;
    const std::vector<std::size_t> demand_rows = read_demand(draft_.table("demand"), *chain, loaded, findings_);
    if (has_errors(findings_)) return {};
    advise(*chain,
           {draft_.table("demand").file(), demand_rows, draft_.table("stock").file(), draft_.table("settings").file(),
            draft_.table("production").file()},
           findings_);
    order_owed_stock(*chain, owed);
    loaded.chain = std::move(chain);
    return loaded;
  }

 private:
  Minute lead_time(Rows& rows) const {
    const Minute lead =
        rows.read("lead_time",
                  [&](std::string_view text) { return parse_duration(text, lead_time_unit(data_.settings)); })
            .value_or(0);
    if (lead >= data_.settings.calendar.horizon()) {
      rows.warn("lead_time",
                fmt::format("the lead time {} does not fit in the horizon, so this row can't be used",
                            in_quotes(rows.text("lead_time"))),
                "A bare number counts periods. Add a unit (90m, 10h), set lead_time_unit (frePPLe writes seconds), or "
                "raise the setting periods.");
    }
    return lead;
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
      const Site read{kind, rows.money("fixed_cost"), kind == "customer", rows.read("frozen", duration)};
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

  void read_production() {
    RowNumbers seen;
    for (Rows rows = draft_.rows_of("production"); rows.next();) {
      const SiteId at = draft_.site_or_only(rows);
      const Operation row{Activity::make,
                          at,
                          at,
                          draft_.item(rows, "item"),
                          kNone,
                          lead_time(rows),
                          rows.money("unit_cost"),
                          rows.money("setup_cost"),
                          rows.quantity("load", Quantity::units(1), kLargestFactor)};
      if (at != kNone && row.item != kNone && rows.is_first(seen, pair_key(at, row.item), "item", "site and item")) {
        data_.production.push_back(row);
      }
    }
  }

  void read_lanes() {
    std::map<std::tuple<SiteId, SiteId, ItemId>, std::size_t> seen;
    std::unordered_map<std::uint64_t, LaneId> ids;
    for (Rows rows = draft_.rows_of("lanes"); rows.next();) {
      const SiteId from = draft_.site(rows, "from");
      const SiteId to = draft_.site(rows, "to");
      const ItemId carried = draft_.item(rows, "item");
      const LaneTerms terms{lead_time(rows), rows.money("unit_cost")};
      const Quantity size = rows.quantity("container_size", {}, kLargestQuantity, Rounding::down);
      const Money cost = rows.money("container_cost");
      if (from == to && from != kNone)
        rows.error("to", "the lane ends where it starts", "Correct one end, or remove the row.");
      if (rows.is_sound() && size.is_zero() && cost > 0) {
        rows.error("container_size", "a container cost needs a container size above 0",
                   "Give the size, or remove the cost.");
      }
      if (!rows.is_sound() || !rows.is_first(seen, std::tuple(from, to, carried), "to", "lane and item")) continue;
      const auto [at, is_new] = ids.try_emplace(pair_key(from, to), data_.lanes.size());
      if (is_new) data_.lanes.push_back({from, to});
      Lane& lane = data_.lanes[at->second];
      (carried == kNone ? lane.any_item.emplace() : lane.by_item[carried]) = terms;
      if (size.is_zero()) continue;
      if (!lane.container_size.is_zero() && (size != lane.container_size || cost != lane.container_cost)) {
        rows.error(size != lane.container_size ? "container_size" : "container_cost",
                   fmt::format("an earlier row gives this lane containers of {} at {}", lane.container_size.text(),
                               lane.container_cost),
                   "Give every row of a lane the same container.");
        continue;
      }
      lane.container_size = size;
      lane.container_cost = cost;
    }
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
