#include "book/views/order_text.hpp"

#include <fmt/core.h>

#include "book/state/clock.hpp"
#include "book/views/order_json.hpp"
#include "report/answer_json.hpp"
#include "report/text_table.hpp"

namespace troth::book {
namespace {

std::string period_text(const Chain& chain, std::optional<Period> period) {
  return period ? label_of(chain.calendar(), *period) : "-";
}

std::string outcome_text(const BookedOrder& order) {
  std::string text = report::name_of(order.outcome);
  std::replace(text.begin(), text.end(), '_', ' ');
  return text;
}

/// Short enough for a column.
std::string brief_text(const Chain& chain, const Lines& lines, Quantity unplanned = {}) {
  if (lines.size() <= 2) return lines_text(chain, lines, unplanned);
  return fmt::format("{} from {} to {}{}", promise::total_of(lines).text(), period_text(chain, lines.front().period),
                     period_text(chain, lines.back().period),
                     unplanned.is_zero() ? "" : ", " + lines_text(chain, {}, unplanned));
}

}  // namespace

std::string lines_text(const Chain& chain, const Lines& lines, Quantity unplanned) {
  std::string text;
  for (const Line& line : lines)
    text += fmt::format(", {} by {}", line.quantity.text(), period_text(chain, line.period));
  if (!unplanned.is_zero()) text += fmt::format(", {} without a date", unplanned.text());
  return text.empty() ? "-" : text.substr(2);
}

std::vector<std::pair<const char*, std::string>> terms_of(const BookedOrder& order, const std::string& due,
                                                          const char* blank) {
  const Order& terms = order.terms;
  const auto text = [&](const auto& value) { return value ? fmt::format("{}", *value) : blank; };
  return {{"site", order.site},
          {"item", order.item},
          {"quantity", terms.quantity.text()},
          {"due", due},
          {"max_early", std::to_string(terms.max_early)},
          {"max_late", text(terms.max_late)},
          {"early_cost", fmt::format("{}", terms.early_cost)},
          {"late_cost", fmt::format("{}", terms.late_cost)},
          {"backlog_cost", text(terms.backlog_cost)},
          {"unmet_cost", fmt::format("{}", terms.unmet_cost)},
          {"partial", terms.partial ? "yes" : "no"},
          {"priority", std::to_string(terms.priority)},
          {"use_safety_stock", terms.use_safety_stock ? "yes" : "no"}};
}

std::string changes_text(const Chain& chain, const BookedOrder& before, const BookedOrder& after) {
  const auto were = terms_of(before, period_text(chain, before.terms.due), "blank");
  const auto are = terms_of(after, period_text(chain, after.terms.due), "blank");
  std::string text;
  for (std::size_t n = 0; n < are.size(); ++n) {
    if (were[n] != are[n]) text += fmt::format("; {} from {} to {}", are[n].first, were[n].second, are[n].second);
  }
  return text.empty() ? "Asked again." : "Changed" + text.substr(1) + ".";
}

std::string order_text(const Chain& chain, const BookedOrder& order) {
  std::string text = fmt::format("{}: {} {} to {}, due {}\n  State: {}", printable(order.terms.id),
                                 order.terms.quantity.text(), printable(order.item), printable(order.site),
                                 period_text(chain, order.terms.due), name_of(order.state));
  if (order.state == OrderState::held) text += " until " + chain.calendar().moment(order.expires.value_or(0));
  text += '\n';
  if (order.is_open())
    text += fmt::format("  Promised: {} ({})\n", lines_text(chain, order.lines, order.unplanned), outcome_text(order));
  if (order.is_open() && order.first_promised != order.promised && order.first_promised)
    text += fmt::format("  First promised: complete by {}\n", period_text(chain, order.first_promised));
  for (const Reason& reason : order.reasons) text += "  Why: " + printable(reason.message) + '\n';
  if (!order.terms.customer().empty()) text += fmt::format("  Customer: {}\n", printable(order.terms.customer()));
  if (order.terms.use_safety_stock) text += "  It may use safety stock.\n";
  if (!order.shipped.is_zero()) text += fmt::format("  Shipped: {}\n", order.shipped.text());
  if (!order.stranded.is_zero()) {
    text += fmt::format("  Stranded: {}, on their way already or with no store to hold them\n", order.stranded.text());
  }
  return text;
}

std::string page_text(const Chain& chain, const OrderPage& page, const OrderQuery& query) {
  if (page.orders.empty()) return page.total == 0 ? "No orders match.\n" : fmt::format("Only {} match.\n", page.total);
  report::TextTable table({"Order", "Site", "Item", ">Quantity", ">Shipped", "Due", "Promised", "Outcome", "State"});
  for (const BookedOrder& order : page.orders) {
    table.add({printable(order.terms.id), printable(order.site), printable(order.item), order.terms.quantity.text(),
               order.shipped.text(), period_text(chain, order.terms.due), period_text(chain, order.promised),
               outcome_text(order), name_of(order.state)});
  }
  const std::size_t end = query.offset + page.orders.size();
  return table.text() + fmt::format("\nOrders {} to {} of {}{}.\n", query.offset + 1, end,
                                    report::count_text(page.total),
                                    end < page.total ? fmt::format("; --offset {} shows the next", end) : "");
}

std::string history_text(const Chain& chain, const std::vector<OrderEvent>& events) {
  report::TextTable table({"Time (UTC)", "Decision", "State", "Promised", "Note"});
  for (const OrderEvent& event : events) {
    table.add({event.time.substr(0, 19), event.kind, name_of(event.order.state),
               lines_text(chain, event.order.lines, event.order.unplanned), printable(event.note)});
  }
  return table.text();
}

std::string redatings_text(const Chain& chain, const std::vector<Redating>& changes) {
  report::TextTable table({"Order", ">Priority", "Change", ">By", "Was", "Now", "Why"});
  for (const Redating& change : changes) {
    const std::optional<Period> moved = periods_moved(change);
    table.add({printable(change.order.terms.id), std::to_string(change.order.terms.priority), change.change,
               moved ? fmt::format("{:+}", *moved) : "", brief_text(chain, change.before),
               brief_text(chain, change.order.lines, change.order.unplanned),
               change.reasons.empty() ? "" : printable(change.reasons[0])});
    for (std::size_t n = 1; n < change.reasons.size(); ++n)
      table.add({"", "", "", "", "", "", printable(change.reasons[n])});
  }
  return table.empty() ? "" : table.text() + "\n";
}

}  // namespace troth::book
