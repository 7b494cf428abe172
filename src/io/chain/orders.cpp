#include "io/chain/orders.hpp"

#include <fmt/core.h>

#include <cmath>
#include <unordered_set>
#include <utility>

#include "io/chain/line_names.hpp"
#include "io/chain/units.hpp"
#include "io/tables/sources.hpp"
#include "io/text/dates.hpp"
#include "io/text/durations.hpp"
#include "model/problem.hpp"

namespace troth {
namespace io {
namespace {

enum class OrderTable : std::uint8_t { demand, file, single };

/// Reads all of an order but its id and source.
class OrderReader {
 public:
  OrderReader(const Chain& chain, Rows& rows, OrderTable kind)
      : chain_(chain), rows_(rows), kind_(kind), has_unit_(rows.has("unit")) {}

  /// False where the row is set aside, as its unit can't be converted.
  bool read(Order& order) {
    order.site = read_site();
    order.item = rows_.known("item", chain_.item_names, "item");
    const bool is_counted = read_quantity(order);
    read_terms(order);
    read_due(order);
    if (!is_counted || !rows_.is_sound()) return is_counted;
    const Period due = std::exchange(order.due, std::min(order.due, chain_.periods()));
    for (const Finding& error : order_errors(chain_, order)) rows_.error(error.column, error.message, error.mend);
    order.due = due;
    return true;
  }

 private:
  SiteId read_site() {
    const Names& sites = chain_.site_names;
    if (!rows_.text("site").empty()) return rows_.known("site", sites, "site");
    if (sites.size() == 1) return 0;
    if (!rows_.text("customer").empty()) return rows_.known("customer", sites, "site");
    report_no_site(rows_);
    return kNone;
  }

  bool read_quantity(Order& order) {
    if (has_unit_) {
      const std::optional<Scaled> quantity = read_converted(rows_, "quantity", chain_, order.item);
      if (!quantity) return false;
      order.quantity = rows_.round("quantity", *quantity, Rounding::up);
    } else {
      order.quantity = rows_.quantity("quantity");
    }
    // Someone who types 2.5 pieces has made a mistake; an export has only used another unit.
    const bool is_exported = kind_ == OrderTable::demand || (kind_ == OrderTable::file && has_unit_);
    if (is_exported && chain_.settings.whole && !order.quantity.is_whole()) {
      order.quantity = Quantity::units(order.quantity.millionths() / Quantity::kScale + 1);
      rows_.tally("quantity", "the quantity is rounded up to a whole number",
                  "Set quantities to fractional to keep it.");
    }
    return true;
  }

  void read_terms(Order& order) {
    const Minute period = chain_.calendar().minutes;
    const auto count = [&](std::string_view text) {
      if (is_digits(text) || text.find_first_not_of("0123456789.+-eE") == std::string_view::npos) {
        return static_cast<Period>(parse_integer(text, 0, 1'000'000'000));
      }
      const Minute minutes = parse_duration(text, period * 60);
      if (minutes % period == 0) return minutes / period;
      throw BadValue(in_quotes(text) + " is not a whole number of periods", "Round it to whole periods.");
    };
    const auto rank = [](std::string_view text) { return parse_integer(text, -1'000'000'000, 1'000'000'000); };
    order.max_early = rows_.read("max_early", count).value_or(0);
    order.max_late = rows_.read("max_late", count);
    order.early_cost = rows_.money("early_cost");
    order.late_cost = rows_.money("late_cost");
    order.backlog_cost = rows_.read("backlog_cost", parse_money);
    order.unmet_cost = rows_.money("unmet_cost");
    order.partial = rows_.read("partial", parse_yes_no).value_or(true);
    order.priority = rows_.read("priority", rank).value_or(0);
    order.group = rows_.text("group");
    order.use_safety_stock = rows_.read("use_safety_stock", parse_yes_no).value_or(false);
  }

  void read_due(Order& order) {
    const auto parse = [&](std::string_view text) {
      const Period period = parse_periods(text, chain_.calendar()).last;
      const bool is_too_soon = period < 1 && kind_ == OrderTable::single && text.size() < 5;  // a number, not a date
      if (!is_too_soon && (period <= chain_.periods() || kind_ == OrderTable::demand)) return period;
      throw BadValue(
          fmt::format("{} is outside the horizon, {}", in_quotes(text), chain_.calendar().label(1, chain_.periods())),
          "Correct it, or change the settings start and periods.");
    };
    const std::optional<Period> due = rows_.read("due", parse);
    order.due = std::max(due.value_or(1), 1);
    order.overdue = order.due - due.value_or(1);
    if (!rows_.is_sound() || (due && order.overdue == 0)) return;
    if (due) {
      order.max_late.reset();
      rows_.tally("due", "the order was due before the start, and is still owed", "It gets the earliest date.");
    } else {
      rows_.tally("due", "the order has no due date, and is wanted as soon as can be", "Give it one if it can wait.");
    }
    if (kind_ == OrderTable::demand && !order.max_late && !order.backlog_cost) order.max_late = kAnyLateness;
  }

  const Chain& chain_;
  Rows& rows_;
  OrderTable kind_;
  bool has_unit_;
};

/// A closed or cancelled row has this quantity, and nothing else in it matters.
bool is_closed(const Rows& rows) { return rows.text("quantity") == "0"; }

/// The chain with the table's unknown items added; null where there are none.
ChainPtr with_new_items(const Chain& chain, const Table& table, std::vector<Finding>& warnings) {
  std::optional<ChainData> data;
  std::vector<Finding> findings;
  for (Rows rows(table, schema_of("demand"), findings); rows.next();) {
    findings.clear();  // the next reading reports them
    const std::string_view name = spelt_item(chain.item_names, rows.text("item"));
    if (name.empty() || is_closed(rows) || chain.item_names.find(name) != kNone) continue;
    const std::string close = data ? "" : nearest_name(name, chain.item_names.all());
    if (!data) data.emplace(chain);
    data->item_names.add(name);
    rows.tally("item",
               fmt::format("no table has the item {}, so nothing supplies it{}", in_quotes(name),
                           close.empty() ? "" : " (did you mean " + in_quotes(close) + "?)"),
               "With a table items, an unknown item is an error.");
  }
  if (!data) return nullptr;
  warnings.push_back(findings.back());
  data->items.resize(data->item_names.size());
  return std::make_shared<Chain>(std::move(*data));
}

}  // namespace

void prepare_demand(ChainDraft& draft, bool has_quantities_setting) {
  ChainData& data = draft.data;
  const bool may_be_fractional = data.settings.whole && !has_quantities_setting;
  std::vector<Finding> findings;
  for (Rows rows(draft.table("demand"), schema_of("demand"), findings); rows.next();) {
    findings.clear();  // `read_demand` reports them
    if (!data.lists_items) draft.item(rows, "item");
    if (is_closed(rows)) continue;
    const bool has_site = !rows.text("site").empty();
    if (!draft.lists_sites && (has_site || draft.only_site() == kNone))
      draft.site(rows, has_site ? "site" : "customer");
    if (!may_be_fractional || draft.earlier != nullptr || !data.settings.whole || counts_pieces(rows.text("unit")))
      continue;
    const double quantity = plain_number(rows.text("quantity")).value_or(0);
    if (quantity == std::floor(quantity)) continue;
    data.settings.whole = false;
    draft.findings.push_back(rows.warning(
        "quantity",
        fmt::format("{} {} is ordered, so all quantities may be fractional", quantity, in_quotes(rows.text("unit"))),
        "Set quantities to fractional, or to whole to have such orders rounded up."));
  }
  if (may_be_fractional && draft.earlier != nullptr) data.settings.whole = draft.earlier->settings.whole;
}

std::vector<std::size_t> read_demand(const Table& table, Chain& chain, LoadedChain& loaded,
                                     std::vector<Finding>& findings) {
  std::vector<std::size_t> numbers;
  Rows rows(table, schema_of("demand"), findings);
  LineNames names(table, "D", true);
  OrderReader reader(chain, rows, OrderTable::demand);
  while (rows.next()) {
    Order order;
    if (!names.name(rows, order) || is_closed(rows)) continue;
    if (!reader.read(order)) {
      loaded.set_aside.push_back(std::move(order));
    } else if (order.due > chain.periods()) {
      rows.tally("due", "the order is due after the horizon, so it has no date yet",
                 "A book dates it when the horizon reaches it.");
      loaded.after_horizon.push_back(std::move(order));
    } else {
      chain.demand.push_back(std::move(order));
      numbers.push_back(rows.number());
    }
  }
  return numbers;
}

LoadedOrders read_orders(const Chain& chain, const Table& table, bool adds_items) {
  std::vector<Finding> findings;
  Rows rows(table, schema_of("demand"), findings);
  if (has_errors(findings)) throw InputError(findings);
  LoadedOrders loaded;
  loaded.warnings.swap(findings);
  loaded.rows.reserve(table.rows());
  std::unordered_set<std::string_view> demand;
  for (const Order& order : chain.demand) demand.insert(order.id);
  LineNames names(table, "", false);
  OrderReader reader(chain, rows, OrderTable::file);
  bool has_unknown_item = false;
  while (rows.next()) {
    OrderRow& row = loaded.rows.emplace_back();
    const bool counts = names.name(rows, row.order) && !is_closed(rows) && reader.read(row.order);
    if (counts && !demand.empty() && demand.contains(row.order.id)) {
      rows.error("order", "a row of demand has the id " + in_quotes(row.order.id), "Give this order another.");
    }
    has_unknown_item |= row.order.item == kNone;
    row.errors.swap(findings);
    if (!counts) loaded.rows.pop_back();
  }
  loaded.warnings.insert(loaded.warnings.end(), findings.begin(), findings.end());
  if (!has_unknown_item || !adds_items || chain.lists_items) return loaded;
  findings.clear();
  const ChainPtr wider = with_new_items(chain, table, findings);
  if (!wider) return loaded;
  loaded = read_orders(*wider, table);
  loaded.chain = wider;
  loaded.warnings.push_back(findings.back());
  return loaded;
}

}  // namespace io

LoadedOrders load_orders(const Chain& chain, const std::string& file) { return load_orders(chain, file, {}); }

LoadedOrders load_orders(const Chain& chain, const std::string& file, const OrderFileOptions& options) {
  return io::parse_orders(chain, file == "-" ? "standard input" : file, io::read_file(file), options);
}

Order parse_order(const Chain& chain, const std::map<std::string, std::string>& columns) {
  std::vector<std::string> header;
  std::vector<std::string> cells;
  for (const auto& [name, value] : columns) {
    if (io::utf8_prefix(value) < value.size()) throw InputError(name + " is not UTF-8 text", "Write it in UTF-8.");
    header.push_back(name);
    cells.push_back(io::composed(io::trimmed(value)));
    if (const auto date = name == "due" ? io::spelt_date(cells.back()) : std::nullopt; date && !date->has_zone) {
      const io::Spelling spelling(chain.settings.spelling, "orders");
      if (const auto day = date->day_under(io::date_orders(spelling.setting("date_order"))))
        cells.back() = date->iso(*day);
    }
  }
  if (header.empty()) throw InputError("the order has no columns", "Give site, item, quantity and due.");
  io::Table table("", header, 0);
  table.add_row(0, cells);
  std::vector<Finding> findings;
  io::Rows rows(table, io::schema_of("demand"), findings);
  for (Finding& finding : findings) finding.is_error = true;  // in a single order, an unknown column is a mistake
  Order order;
  if (rows.next()) {
    order.id = rows.text("order").empty() ? "1" : rows.text("order");
    if (!rows.text("customer").empty() || !rows.text("line").empty()) {
      order.source = std::make_shared<OrderSource>(OrderSource{std::string(rows.text("customer")),
                                                               rows.text("line").empty() ? "" : order.id,
                                                               std::string(rows.text("line"))});
    }
    if (!io::OrderReader(chain, rows, io::OrderTable::single).read(order)) {
      rows.error("unit", in_quotes(rows.text("unit")) + " is not the item's unit, and can't be converted",
                 "Give the factor in the table units (item, unit, factor).");
    }
  }
  if (!findings.empty()) throw InputError(findings);
  return order;
}

}  // namespace troth
