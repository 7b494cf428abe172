#include "report/answer_sheet.hpp"

#include <fmt/core.h>

#include "model/chain.hpp"
#include "report/answer_json.hpp"

namespace troth::report {
namespace {

using io::Sheet;

/// The answer stands after this many of the order's columns, where it is seen without scrolling.
constexpr std::size_t kMainColumns = 5;

std::string period_cell(const Chain& chain, Period period) {
  return chain.calendar().start ? chain.calendar().date_of(period) : std::to_string(period);
}

std::string cost_cell(Money cost) { return cost == 0 ? "" : fmt::format("{}", cost); }

std::vector<std::string> answer_cells(const Chain& chain, const Order& order, const Answer& answer) {
  Quantity on_time;
  std::string lines;
  for (const Line& line : answer.lines) {
    if (line.period <= order.own_due()) on_time += line.quantity;
    lines +=
        fmt::format("{}{} by {}", lines.empty() ? "" : ", ", line.quantity.text(), chain.calendar().label(line.period));
  }
  std::string reasons;
  for (const Reason& reason : answer.reasons) reasons += (reasons.empty() ? "" : " ") + reason.message;
  return {name_of(answer.outcome),
          answer.lines.empty() ? "" : period_cell(chain, answer.lines.back().period),
          on_time.text(),
          lines,
          fmt::format("{:.2f}", answer.added_cost),
          answer.proven ? "yes" : "no",
          reasons};
}

std::vector<Sheet::Column> order_columns() {
  return {{"order"},
          {"site"},
          {"item"},
          {"quantity", Sheet::number},
          {"due", Sheet::date},
          {"max_early", Sheet::number},
          {"max_late", Sheet::number},
          {"early_cost", Sheet::money},
          {"late_cost", Sheet::money},
          {"backlog_cost", Sheet::money},
          {"unmet_cost", Sheet::money},
          {"partial"},
          {"priority", Sheet::number},
          {"group"},
          {"customer"},
          {"use_safety_stock"}};
}

std::vector<std::string> order_cells(const Chain& chain, const Order& order) {
  return {order.id,
          chain.site_names[order.site],
          chain.item_names[order.item],
          order.quantity.text(),
          period_cell(chain, order.own_due()),
          order.max_early == 0 ? "" : std::to_string(order.max_early),
          order.max_late ? std::to_string(*order.max_late) : "",
          cost_cell(order.early_cost),
          cost_cell(order.late_cost),
          order.backlog_cost ? fmt::format("{}", *order.backlog_cost) : "",
          cost_cell(order.unmet_cost),
          order.partial ? "" : "no",
          order.priority == 0 ? "" : std::to_string(order.priority),
          order.group,
          std::string(order.customer()),
          order.use_safety_stock ? "yes" : ""};
}

}  // namespace

Sheet answer_sheet() {
  Sheet sheet{"orders", order_columns()};
  sheet.columns.insert(sheet.columns.begin() + kMainColumns,
                       {{"outcome"},
                        {"promised", Sheet::date, "When the order is complete."},
                        {"on_due_date", Sheet::number, "How much is promised by the due date."},
                        {"promise"},
                        {"added_cost", Sheet::money},
                        {"proven", Sheet::text, "Whether it is known that no plan gives a better answer."},
                        {"reason"}});
  return sheet;
}

void add_answer(Sheet& sheet, const Chain& chain, const OrderRow& row, const Answer* answer) {
  if (answer == nullptr) {
    sheet.rows.push_back({row.order.id, "", "", "", "", "error", "", "", "", "", "", row.errors.front().text()});
    sheet.rows.back().resize(sheet.columns.size());
    sheet.rows.back()[sheet.columns.size() - 3] = row.order.group;
    return;
  }
  std::vector<std::string>& cells = sheet.rows.emplace_back(order_cells(chain, row.order));
  const std::vector<std::string> own = answer_cells(chain, row.order, *answer);
  cells.insert(cells.begin() + kMainColumns, own.begin(), own.end());
}

}  // namespace troth::report
