#include "io/chain/supply.hpp"

#include <fmt/core.h>

#include <utility>

#include <algorithm>

#include "io/chain/settings.hpp"
#include "io/chain/units.hpp"
#include "network/reach.hpp"

namespace troth::io {
namespace {

constexpr Quantity kLargestSupply = Quantity::units(1'000'000'000'000);
constexpr std::string_view kOwedStock = "(negative stock) ";

bool has_expired(Rows& rows, const Calendar& calendar) {
  if (rows.text("expires").empty()) return false;
  if (!calendar.start && !is_digits(rows.text("expires"))) {
    rows.tally("expires", "without the setting start, Troth can't tell whether the lot has expired",
               "Set start to the date of period 1.", Finding::Kind::doubt);
    return false;
  }
  const std::optional<Period> last =
      rows.read("expires", [&](std::string_view text) { return parse_periods(text, calendar).last; });
  if (!last || *last >= calendar.periods) return false;
  if (*last < 1) {
    rows.tally("expires", "the lot has expired, and is left out", "Correct the date if it can still be used.",
               Finding::Kind::set_aside);
  } else {
    rows.tally("expires", "the lot expires inside the horizon, but counts for all of it",
               "See that it is used in time.");
  }
  return *last < 1;
}

/// The period in which the row's receipt counts; 0 where it does not.
Period receipt_period(Rows& rows, const Settings& settings) {
  if (rows.text("period").empty()) {
    rows.tally("period", "the receipt has no date, and is left out", "Give the date on which it will come.",
               Finding::Kind::set_aside);
    return 0;
  }
  const auto parse = [&](std::string_view text) { return last_period(text, settings.calendar); };
  const std::optional<Period> due = rows.read("period", parse);
  if (!due) return 0;
  const Period period = *due < 1 ? overdue_receipts(settings) : *due;
  if (period < 1) {
    rows.tally("period", "the receipt was due before the start, and is left out",
               "Give it a new date, or set overdue_receipts to the period in which such receipts come.",
               Finding::Kind::set_aside);
  } else if (period > settings.calendar.periods) {
    rows.tally("period", "it is after the horizon, so the receipt is not counted",
               "Raise the setting periods to count it.");
    return 0;
  } else if (*due < 1) {
    rows.tally("period",
               "the receipt was due before the start, and is counted on for " + settings.calendar.label(period),
               "The setting overdue_receipts says so.");
  }
  return period;
}

/// ERPs repeat a place's safety stock on each of its lots, so the rows are not added up.
void read_safety_stock(const ChainData& data, Rows& rows, Stock& all) {
  const Scaled given = read_converted(rows, "safety_stock", data, all.item).value_or(0);
  if (given < 0) rows.error("safety_stock", in_quotes(rows.text("safety_stock")) + " is negative", "Give 0 or more.");
  if (given <= 0) return;
  if (all.site < std::ssize(data.sites) && data.sites[all.site].customer) {
    rows.tally("safety_stock", "a customer holds no stock, so its safety stock is set aside",
               "Keep it at the site that serves the customer.", Finding::Kind::set_aside);
    return;
  }
  const Quantity level = rows.round("safety_stock", given, Rounding::up);
  if (!all.safety_stock.is_zero() && level != all.safety_stock) {
    rows.tally("safety_stock", "another row for this item here has another safety stock, and the higher is used",
               "Give the whole of it on one row, or the same on each.");
  }
  all.safety_stock = std::max(all.safety_stock, level);
}

}  // namespace

Quantity read_supply(ChainDraft& draft, Rows& rows, std::string_view column, ItemId item) {
  const Quantity quantity =
      rows.round(column, read_converted(rows, column, draft.data, item).value_or(0), Rounding::down);
  if (!rows.is_sound()) return {};
  const Quantity total = draft.supply[item] + std::max(quantity, Quantity() - quantity);
  if (total <= kLargestSupply) {
    draft.supply[item] = total;
    return quantity;
  }
  rows.error(column, fmt::format("the item's stock and receipts add up to more than {}", kLargestSupply.text()),
             "Count it in a larger unit.");
  return {};
}

std::string order_line_id(const Rows& rows) {
  std::string id(rows.text("id"));
  return id.empty() || rows.text("line").empty() ? id : id.append("/").append(rows.text("line"));
}

void read_stock(ChainDraft& draft) {
  std::vector<Stock>& stock = draft.data.stock;
  std::unordered_map<std::uint64_t, std::size_t> places;
  for (Rows rows = draft.rows_of("stock"); rows.next();) {
    Stock row{draft.site_or_only(rows), draft.item(rows, "item")};
    row.on_hand = read_supply(draft, rows, "on_hand", row.item);
    row.holding_cost = rows.money("holding_cost");
    if (row.site == kNone || row.item == kNone) continue;
    if (row.on_hand > Quantity() && has_expired(rows, draft.data.settings.calendar)) row.on_hand = {};
    const auto [place, is_new] = places.try_emplace(pair_key(row.site, row.item), stock.size());
    if (is_new) stock.push_back({row.site, row.item});
    Stock& all = stock[place->second];
    if (all.holding_cost > 0 && row.holding_cost > 0 && all.holding_cost != row.holding_cost) {
      rows.tally("holding_cost", "another row for this item here has another holding cost, and the higher is used",
                 "Give them all the same.");
    }
    read_safety_stock(draft.data, rows, all);
    all.on_hand += row.on_hand;
    all.holding_cost = std::max(all.holding_cost, row.holding_cost);
  }
}

void read_receipts(ChainDraft& draft) {
  for (Rows rows = draft.rows_of("receipts"); rows.next();) {
    if (rows.text("quantity") == "0") continue;  // closed or cancelled, so nothing else in it matters
    Receipt row{draft.site_or_only(rows), draft.item(rows, "item"), receipt_period(rows, draft.data.settings)};
    row.quantity = read_supply(draft, rows, "quantity", row.item);
    if (row.period < 1 || row.quantity <= Quantity()) continue;
    row.minute = std::max(0, minute_in(rows.text("period"), draft.data.settings.calendar).value_or(0));
    row.id = order_line_id(rows);
    draft.data.receipts.push_back(std::move(row));
  }
}

void settle_safety_stock(ChainData& data) {
  for (Stock& row : data.stock) {
    if (data.settings.whole && !row.safety_stock.is_whole())
      row.safety_stock = Quantity::units(row.safety_stock.millionths() / Quantity::kScale + 1);
  }
}

std::vector<Stock> settle_negative_stock(ChainDraft& draft) {
  ChainData& data = draft.data;
  std::map<std::pair<SiteId, ItemId>, Quantity> owed;
  for (Stock& row : data.stock) {
    if (row.on_hand < Quantity()) owed[{row.site, row.item}] = Quantity() - std::exchange(row.on_hand, {});
  }
  if (owed.empty()) return {};
  const auto& [place, first] = *owed.begin();
  draft.findings.push_back(
      {false, draft.table("stock").file(), 0, "",
       fmt::format("negative stock is owed, and comes out of the first supply: {} of {} at {}{}", first.text(),
                   in_quotes(data.item_names[place.second]), in_quotes(data.site_names[place.first]),
                   owed.size() == 1 ? "" : fmt::format(", and {} more", owed.size() - 1)),
       "Post what is missing, or count it again."});
  std::vector<Receipt*> receipts;
  for (Receipt& row : data.receipts) {
    if (owed.contains({row.site, row.item})) receipts.push_back(&row);
  }
  std::stable_sort(receipts.begin(), receipts.end(),
                   [](const Receipt* a, const Receipt* b) { return a->period < b->period; });
  for (Receipt* row : receipts) {
    Quantity& left = owed[{row->site, row->item}];
    const Quantity taken = std::min(left, row->quantity);
    left -= taken;
    row->quantity -= taken;
  }
  std::vector<Stock> rest;
  for (const auto& [at, left] : owed) {
    if (!left.is_zero()) rest.push_back({at.first, at.second, left});
  }
  return rest;
}

void order_owed_stock(Chain& chain, const std::vector<Stock>& owed) {
  if (owed.empty()) return;
  Reach reach(chain);
  for (const Stock& row : owed) {
    const Reach::Best best = reach.at(row.site, row.item);
    if (!best.is_reached()) continue;
    const std::int64_t whole_units = (row.on_hand.millionths() + Quantity::kScale - 1) / Quantity::kScale;
    // It may stay unmet, so that it never rules out a plan; but not because that is cheaper.
    constexpr Money kUnmetFactor = 1'000;
    chain.demand.push_back(
        {.id = fmt::format("{}{} at {}", kOwedStock, chain.item_names[row.item], chain.site_names[row.site]),
         .site = row.site,
         .item = row.item,
         .quantity = std::min(chain.settings.whole ? Quantity::units(whole_units) : row.on_hand, kLargestQuantity),
         .backlog_cost = 0,
         .unmet_cost = kUnmetFactor * (1 + best.cost),
         .priority = -1'000'000'000});
  }
}

bool is_owed_stock(std::string_view order) { return order.starts_with(kOwedStock); }

}  // namespace troth::io
