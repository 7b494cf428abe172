#include "io/chain/chain_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "io/chain/advice.hpp"
#include "io/chain/limits.hpp"
#include "io/chain/orders.hpp"
#include "io/chain/settings.hpp"
#include "io/tables/sources.hpp"
#include "io/text/durations.hpp"

namespace troth {
namespace io {
namespace {

/// For a size, a load or a component's quantity: these multiply other quantities.
constexpr Quantity kLargestFactor = Quantity::units(1'000'000'000);
constexpr Quantity kLargestSupply = Quantity::units(1'000'000'000'000);

using RowNumbers = std::unordered_map<std::uint64_t, std::size_t>;

class ChainReader {
 public:
  ChainReader(const Tables& tables, std::vector<Finding>& findings) : tables_(tables), findings_(findings) {}

  ChainPtr read(const LoadOptions& options) {
    data_.settings = read_settings(table("settings"), options, findings_);
    read_sites();
    read_items();
    read_stock();
    read_receipts();
    read_production();
    read_bom();
    read_lanes();
    name_demand();
    data_.sites.resize(data_.site_names.size());
    data_.items.resize(data_.item_names.size());
    read_limits(table("limits"), data_, findings_);
    auto chain = std::make_shared<Chain>(std::move(data_));
    const std::vector<std::size_t> demand_rows = read_demand(*chain);
    if (has_errors(findings_)) return nullptr;
    advise(*chain, {table("demand").file(), demand_rows, table("stock").file(), table("settings").file()}, findings_);
    return chain;
  }

 private:
  const Table& table(const std::string& name) {
    const auto found = tables_.find(name);
    return found != tables_.end() ? found->second : absent_.try_emplace(name, Table(name + ".csv", {})).first->second;
  }
  Rows rows_of(const std::string& name) { return {table(name), schema_of(name), findings_}; }

  /// Without a table that lists the names, using one declares it.
  std::int32_t name_in(Rows& rows, std::string_view column, Names& names, bool listed, std::string_view what) {
    if (listed) return rows.known(column, names, what);
    const std::string_view name = rows.text(column);
    if (name.empty()) return kNone;
    if (const std::int32_t id = names.find(name); id != kNone) return id;
    // Names are exact, but those that differ only in case, form or leading zeros are seldom meant to be two.
    std::string likeness = folded(name);
    if (likeness.ends_with('.')) likeness.pop_back();
    likeness.replace(0, likeness.find_first_not_of('0'), std::string(what) + ":");
    const auto [twin, is_new] = likenesses_.try_emplace(likeness, names.add(name));
    if (!is_new) {
      findings_.push_back(rows.warning(
          column, fmt::format("{} and {} are read as two {}s", in_quotes(name), in_quotes(names[twin->second]), what),
          "Spell them alike if they are one."));
    }
    return names.size() - 1;
  }
  SiteId site(Rows& rows, std::string_view column) {
    return name_in(rows, column, data_.site_names, sites_listed_, "site");
  }
  ItemId item(Rows& rows, std::string_view column) {
    return name_in(rows, column, data_.item_names, items_listed_, "item");
  }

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
    for (Rows rows = rows_of("sites"); rows.next();) {
      const std::string kind = kind_of(rows);
      const Site read{kind, rows.money("fixed_cost"), kind == "customer"};
      const SiteId id = site(rows, "site");
      if (id != kNone && rows.is_first(seen, id, "site", "site")) data_.sites.push_back(read);
    }
    sites_listed_ = !seen.empty();
  }

  void read_items() {
    RowNumbers seen;
    for (Rows rows = rows_of("items"); rows.next();) {
      const Item read{rows.quantity("size", Quantity::units(1), kLargestFactor)};
      const ItemId id = item(rows, "item");
      if (id != kNone && rows.is_first(seen, id, "item", "item")) data_.items.push_back(read);
    }
    items_listed_ = !seen.empty();
  }

  bool fits_in_supply(Rows& rows, std::string_view column, ItemId id, Quantity quantity) {
    if (supply_[id] + quantity <= kLargestSupply) {
      supply_[id] += quantity;
      return true;
    }
    rows.error(column, fmt::format("the item's stock and receipts add up to more than {}", kLargestSupply.text()),
               "Count it in a larger unit.");
    return false;
  }

  void read_stock() {
    std::map<std::pair<std::uint64_t, std::string_view>, std::size_t> seen;
    std::unordered_map<std::uint64_t, std::size_t> places;
    for (Rows rows = rows_of("stock"); rows.next();) {
      const Stock row{site(rows, "site"), item(rows, "item"), rows.quantity("on_hand"), rows.money("holding_cost")};
      const std::uint64_t key = pair_key(row.site, row.item);
      const std::string_view lot = rows.text("lot");
      if (row.site == kNone || row.item == kNone ||
          !rows.is_first(seen, std::pair(key, lot), "item", lot.empty() ? "site and item" : "site, item and lot") ||
          !fits_in_supply(rows, "on_hand", row.item, row.on_hand)) {
        continue;
      }
      const auto [place, is_new] = places.try_emplace(key, data_.stock.size());
      if (is_new) data_.stock.push_back({row.site, row.item});
      Stock& all = data_.stock[place->second];
      if (all.holding_cost > 0 && row.holding_cost > 0 && all.holding_cost != row.holding_cost) {
        rows.error("holding_cost", "another lot of this item here has another holding cost", "Give them all the same.");
      }
      all.on_hand += row.on_hand;
      all.holding_cost = std::max(all.holding_cost, row.holding_cost);
    }
  }

  void read_receipts() {
    const Calendar& calendar = data_.settings.calendar;
    const auto period = [&](std::string_view text) { return parse_periods(text, calendar).last; };
    for (Rows rows = rows_of("receipts"); rows.next();) {
      const Receipt row{site(rows, "site"), item(rows, "item"), rows.read("period", period).value_or(1),
                        rows.quantity("quantity")};
      if (row.period < 1) {
        rows.error("period", "it is before period 1", "Give the period in which it will come, or add it to on_hand.");
      } else if (row.period > calendar.periods) {
        rows.warn("period", "it is after the horizon, so the receipt is not counted",
                  "Raise the setting periods to count it.");
      } else if (rows.is_sound() && fits_in_supply(rows, "quantity", row.item, row.quantity)) {
        data_.receipts.push_back(row);
      }
    }
  }

  void read_production() {
    RowNumbers seen;
    for (Rows rows = rows_of("production"); rows.next();) {
      const SiteId at = site(rows, "site");
      const Operation row{Activity::make,
                          at,
                          at,
                          item(rows, "item"),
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

  void read_bom() {
    RowNumbers seen;
    for (Rows rows = rows_of("bom"); rows.next();) {
      const ItemId parent = item(rows, "item");
      const Component part{item(rows, "component"), rows.quantity("quantity", {}, kLargestFactor)};
      data_.items.resize(data_.item_names.size());
      if (parent != kNone && part.item != kNone &&
          rows.is_first(seen, pair_key(parent, part.item), "component", "item and component") &&
          !part.quantity.is_zero()) {
        data_.items[parent].components.push_back(part);
      }
    }
    report_cycles(seen);
  }

  /// A depth-first walk with its own stack, as a bill of materials may be deep.
  void report_cycles(const RowNumbers& rows) {
    enum Mark : char { unseen, on_path, done };
    std::vector<Mark> marks(data_.items.size(), unseen);
    std::vector<std::pair<ItemId, std::size_t>> path;
    constexpr int kMostCycles = 100;  // each is as long as the bill is deep
    int cycles = 0;
    for (ItemId root = 0; root < marks.size(); ++root) {
      if (marks[root] == unseen) path.emplace_back(root, 0);
      while (!path.empty()) {
        const auto [parent, next] = path.back();
        ++path.back().second;
        marks[parent] = next < data_.items[parent].components.size() ? on_path : done;
        if (marks[parent] == done) {
          path.pop_back();
          continue;
        }
        const ItemId part = data_.items[parent].components[next].item;
        if (marks[part] == unseen) path.emplace_back(part, 0);
        if (marks[part] != on_path) continue;
        if (++cycles > kMostCycles) return;
        std::string cycle;
        for (const auto& step : path) {
          if (step.first == part || !cycle.empty()) cycle += data_.item_names[step.first] + " needs ";
        }
        findings_.push_back({true, table("bom").file(), rows.at(pair_key(parent, part)), "component",
                             "the bill of materials has a cycle: " + cycle + data_.item_names[part],
                             "Remove one of these rows."});
      }
    }
  }

  void read_lanes() {
    std::map<std::tuple<SiteId, SiteId, ItemId>, std::size_t> seen;
    std::unordered_map<std::uint64_t, LaneId> ids;
    for (Rows rows = rows_of("lanes"); rows.next();) {
      const SiteId from = site(rows, "from");
      const SiteId to = site(rows, "to");
      const ItemId carried = item(rows, "item");
      const LaneTerms terms{lead_time(rows), rows.money("unit_cost")};
      const Quantity size = rows.quantity("container_size");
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

  /// Demand may be the only table to name a site or an item. Its findings come from `read_demand`.
  void name_demand() {
    std::vector<Finding> ignored;
    for (Rows rows(table("demand"), schema_of("demand"), ignored); rows.next();) {
      if (!sites_listed_) site(rows, "site");
      if (!items_listed_) item(rows, "item");
    }
  }

  std::vector<std::size_t> read_demand(Chain& chain) {
    std::unordered_map<std::string, std::size_t> seen;
    std::vector<std::size_t> numbers;
    for (Rows rows = rows_of("demand"); rows.next();) {
      Order order = read_order(rows, chain, "D", true);
      if (!rows.is_first(seen, order.id, "order", "order id") || order.quantity.is_zero()) continue;
      chain.demand.push_back(std::move(order));
      numbers.push_back(rows.number());
    }
    return numbers;
  }

  const Tables& tables_;
  std::vector<Finding>& findings_;
  Tables absent_;
  ChainData data_;
  std::unordered_map<ItemId, Quantity> supply_;
  std::unordered_map<std::string, std::int32_t> likenesses_;
  bool sites_listed_ = false;
  bool items_listed_ = false;
};

}  // namespace

LoadedChain read_chain(const Tables& tables, const LoadOptions& options, std::vector<Finding> findings) {
  ChainPtr chain = ChainReader(tables, findings).read(options);
  return {std::move(chain), std::move(findings)};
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
