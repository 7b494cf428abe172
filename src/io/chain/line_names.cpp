#include "io/chain/line_names.hpp"

#include <fmt/core.h>

namespace troth::io {

LineNames::LineNames(const Table& table, std::string_view prefix, bool takes_repeats)
    : table_(table),
      prefix_(prefix),
      takes_repeats_(takes_repeats || table.repeats_orders),
      order_at_(table.column("order")),
      line_at_(table.column("line")),
      item_at_(table.column("item")),
      customer_at_(table.column("customer")),
      documents_(order_at_ < table.header().size() ? table.rows() : 0) {
  for (std::size_t row = 0; row < table.rows() && line_at_ < table.header().size() && counts_in_tens_; ++row) {
    const std::string_view line = cell(row, line_at_);
    counts_in_tens_ = line.empty() || line.substr(0, line.find('/')).ends_with('0');
  }
}

std::string_view LineNames::cell(std::size_t row, std::size_t column) const {
  return column < table_.header().size() ? table_.cell(row, column) : std::string_view();
}

bool LineNames::is_same_row(std::size_t a, std::size_t b) const {
  for (std::size_t at = 0; at < table_.header().size(); ++at) {
    if (table_.cell(a, at) != table_.cell(b, at)) return false;
  }
  return true;
}

bool LineNames::is_first_line(std::string_view line) const {
  if (line.ends_with("/1")) line.remove_suffix(2);  // the first schedule line
  return line == "1" || (counts_in_tens_ && is_one_of(line, "10|10000"));
}

bool LineNames::name(Rows& rows, Order& order) {
  const std::size_t row = rows.index();
  const std::string_view id = cell(row, order_at_);
  const std::string_view line = cell(row, line_at_);
  const std::string_view customer = cell(row, customer_at_);
  if (id.empty()) {
    order.id = std::string(prefix_) + std::to_string(row + 1);
    if (order_at_ < table_.header().size()) require_new(rows, order.id);
    if (!customer.empty()) order.source = std::make_shared<OrderSource>(OrderSource{std::string(customer)});
    return true;
  }
  Document& document = documents_.try_emplace(id, {static_cast<std::uint32_t>(row)}).first->second;
  ++document.lines;
  order.id = id;
  if (!line.empty()) {
    NumberedLine& numbered = numbered_.try_emplace(fmt::format("{}\t{}", id, line), NumberedLine{row}).first->second;
    if (numbered.count > 0 && is_same_row(row, numbered.row)) {
      rows.tally("line", "the row only repeats an earlier one, and is skipped",
                 "Give it a line number of its own if it is more.", Finding::Kind::set_aside);
      return false;
    }
    // Further rows for one line number are its schedule lines.
    if (++numbered.count > 1 || !is_first_line(line) || document.has_bare_id) order.id.append("/").append(line);
    if (numbered.count > 1) order.id += "/" + std::to_string(numbered.count);
  } else if (document.lines > 1) {
    order.id += "/" + std::to_string(document.lines);
    const bool is_alike = cell(row, item_at_) == cell(document.first_row, item_at_);
    if (is_alike && !takes_repeats_) {
      order.id = id;
      rows.error("order", fmt::format("row {} has the same order id", table_.number_of(document.first_row)),
                 "Remove one of the two rows, or number them in a column line.");
    } else if (is_alike || !table_.repeats_orders) {
      rows.tally("order", "an earlier row has the same order, so this is its line " + in_quotes(order.id),
                 "Remove a row that is only a copy. Give the lines a group to have them accepted all or none.");
    }
  }
  const bool is_bare = order.id.size() == id.size();
  document.has_bare_id |= is_bare;
  if (!is_bare || (!made_up_.empty() && made_up_.contains(id))) require_new(rows, order.id);
  const bool is_line = !is_bare || table_.repeats_orders || !line.empty();
  if (is_line || !customer.empty()) {
    order.source = std::make_shared<OrderSource>(
        OrderSource{std::string(customer), std::string(is_line ? id : ""), std::string(line)});
  }
  return true;
}

void LineNames::require_new(Rows& rows, const std::string& id) {
  if (!rows.is_first(made_up_, id, "order", "order id") || !documents_.contains(id)) return;
  rows.error("order", "an earlier row has the id " + in_quotes(id), "Give one of the two another.");
}

}  // namespace troth::io
