#include "io/chain/orders.hpp"

#include <fmt/core.h>

#include <unordered_set>

#include "io/chain/id_map.hpp"
#include "io/tables/sources.hpp"
#include "io/text/dates.hpp"
#include "io/text/durations.hpp"
#include "model/problem.hpp"

namespace troth {

Order io::read_order(Rows& rows, const Chain& chain, std::string_view prefix, bool may_be_zero) {
  const auto count = [&](std::string_view text) {
    if (text.find_first_not_of("0123456789.+-eE") == std::string_view::npos) {
      return static_cast<Period>(parse_integer(text, 0, 1'000'000'000));
    }
    const Minute minutes = parse_duration(text, chain.calendar().minutes * 60);
    if (minutes % chain.calendar().minutes == 0) return minutes / chain.calendar().minutes;
    throw BadValue(in_quotes(text) + " is not a whole number of periods", "Round it to whole periods.");
  };
  const auto due = [&](std::string_view text) {
    const Period period = parse_periods(text, chain.calendar()).last;
    if (period >= 1 && period <= chain.periods()) return period;
    throw BadValue(
        fmt::format("{} is outside the horizon, {}", in_quotes(text), chain.calendar().label(1, chain.periods())),
        "Correct it, or change the settings start and periods.");
  };
  const auto rank = [](std::string_view text) { return parse_integer(text, -1'000'000'000, 1'000'000'000); };
  Order order;
  order.id = rows.text("order");
  if (order.id.empty()) order.id = std::string(prefix) + std::to_string(rows.index() + 1);
  order.site = rows.known("site", chain.site_names, "site");
  order.item = rows.known("item", chain.item_names, "item");
  order.quantity = rows.quantity("quantity");
  order.due = rows.read("due", due).value_or(1);
  order.max_early = rows.read("max_early", count).value_or(0);
  order.max_late = rows.read("max_late", count);
  order.early_cost = rows.money("early_cost");
  order.late_cost = rows.money("late_cost");
  order.backlog_cost = rows.read("backlog_cost", parse_money);
  order.unmet_cost = rows.money("unmet_cost");
  order.partial = rows.read("partial", parse_yes_no).value_or(true);
  order.priority = rows.read("priority", rank).value_or(0);
  order.group = rows.text("group");
  if (rows.is_sound() && !(may_be_zero && order.quantity.is_zero())) {
    for (const Finding& error : order_errors(chain, order)) rows.error(error.column, error.message, error.mend);
  }
  return order;
}

LoadedOrders io::read_orders(const Chain& chain, const Table& table) {
  std::vector<Finding> findings;
  Rows rows(table, schema_of("demand"), findings);
  if (has_errors(findings)) throw InputError(findings);
  LoadedOrders loaded;
  loaded.warnings.swap(findings);
  loaded.rows.reserve(table.rows());  // never outgrown, so the views in `seen` stay good
  std::unordered_set<std::string_view> demand;
  for (const Order& order : chain.demand) demand.insert(order.id);
  IdMap<std::string_view, std::size_t> seen(table.rows());
  while (rows.next()) {
    OrderRow& row = loaded.rows.emplace_back(OrderRow{read_order(rows, chain, "")});
    if (demand.contains(row.order.id)) {
      rows.error("order", "a row of demand has the id " + in_quotes(row.order.id), "Give this order another.");
    }
    rows.is_first(seen, std::string_view(row.order.id), "order", "order id");
    row.errors.swap(findings);
  }
  return loaded;
}

LoadedOrders load_orders(const Chain& chain, const std::string& file) {
  return io::parse_orders(chain, file == "-" ? "standard input" : file, io::read_file(file));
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
  Order order = rows.next() ? io::read_order(rows, chain, "") : Order();
  for (Finding& finding : findings) finding.is_error = true;  // in a single order, so is an unknown column
  if (!findings.empty()) throw InputError(findings);
  return order;
}

}  // namespace troth
