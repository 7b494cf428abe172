#include "report/answer_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "model/chain.hpp"
#include "report/answer_json.hpp"
#include "report/recipes.hpp"
#include "report/text_table.hpp"

namespace troth::report {
namespace {

const std::vector<std::string> kTitles{"Order", "Site", "Item", "Quantity", "Due"};
constexpr std::size_t kQuantityColumn = 3;

const char* outcome_words(Outcome outcome) {
  return std::array{"on time", "split", "late", "refused"}[static_cast<int>(outcome)];
}

std::string lines_text(const Chain& chain, const std::vector<Line>& lines) {
  std::string text;
  for (const Line& line : lines)
    text +=
        fmt::format("{}{} by {}", text.empty() ? "" : ", ", line.quantity.text(), chain.calendar().label(line.period));
  return text;
}

std::string supply_text(const Chain& chain, const std::vector<SupplyStep>& supply) {
  TextTable table({"Step", ">Quantity", "Item", "Where", "Starts", "Ready"});
  const Calendar& calendar = chain.calendar();
  for (const SupplyStep& step : supply) {
    const bool moves = step.kind == SupplyStep::Kind::make || step.kind == SupplyStep::Kind::ship;
    table.add({name_of(step.kind), step.quantity.text(),
               with_recipe_or_mode(chain.item_names[step.item], step.recipe_or_mode),
               chain.site_names[step.site] + (step.to == step.site ? "" : " to " + chain.site_names[step.to]),
               moves ? calendar.start_moment(step.start) : "",
               step.finish == 0 ? "on hand" : calendar.moment(step.finish)});
  }
  return table.empty() ? "" : table.text(4);
}

}  // namespace

std::string answer_text(const Chain& chain, const Order& order, const Answer& answer) {
  std::string text = printable(fmt::format("{}{}{} {} for {}, due {}", order.id, order.id.empty() ? "" : ": ",
                                           order.quantity.text(), chain.item_names[order.item],
                                           chain.site_names[order.site], chain.calendar().label(order.own_due())));
  text += fmt::format("\n  {}: ", std::array{"On time", "Split", "Late", "Refused"}[static_cast<int>(answer.outcome)]);
  text += answer.lines.empty()
              ? "nothing is reserved."
              : fmt::format("{}. Added cost {}.", lines_text(chain, answer.lines), money_text(answer.added_cost));
  if (answer.outcome != Outcome::on_time) {
    if (answer.proven) text += " Proven best.";
    text += answer.available_by_due.is_zero()
                ? "\n  None can come by the due date:"
                : fmt::format("\n  {} can come by the due date:", answer.available_by_due.text());
  }
  for (const Reason& reason : answer.reasons) text += "\n    - " + printable(reason.message);
  return text + "\n" + supply_text(chain, answer.supply);
}

std::string availability_text(const Chain& chain, const std::vector<Availability>& periods) {
  const bool has_dates = chain.calendar().start.has_value();
  TextTable table({">Period", has_dates ? "Date" : "", ">Available", ""});
  for (const Availability& entry : periods) {
    table.add({std::to_string(entry.period), has_dates ? chain.calendar().label(entry.period) : "",
               entry.available ? entry.available->text() : "no limit", entry.proven ? "" : "at least"});
  }
  return table.text();
}

AnswerRows::AnswerRows(const Chain& chain, std::span<const OrderRow> rows) : chain_(chain) {
  for (const std::string& title : kTitles) widths_.push_back(title.size());
  for (const OrderRow& row : rows) {
    const std::vector<std::string> cells =
        row.errors.empty() ? cells_of(row.order) : std::vector{printable(row.order.id)};
    for (std::size_t n = 0; n < cells.size(); ++n)
      widths_[n] = std::clamp<std::size_t>(display_width(cells[n]), widths_[n], 40);
  }
}

std::vector<std::string> AnswerRows::cells_of(const Order& order) const {
  return {printable(order.id), printable(chain_.site_names[order.site]), printable(chain_.item_names[order.item]),
          order.quantity.text(), chain_.calendar().label(order.own_due())};
}

std::string AnswerRows::line(const std::vector<std::string>& cells, std::string_view outcome,
                             std::string_view rest) const {
  std::string text;
  for (std::size_t n = 0; n < cells.size(); ++n) {
    text += (n == kQuantityColumn ? fmt::format("{:>{}}", cells[n], widths_[n]) : padded(cells[n], widths_[n])) + "  ";
  }
  return fmt::format("{}{:<7}  {}\n", text, outcome, rest);
}

std::string AnswerRows::header() const { return line(kTitles, "Outcome", "Promise"); }

std::string AnswerRows::row(const OrderRow& row, const Answer* answer) const {
  if (answer == nullptr) return line({printable(row.order.id), "", "", "", ""}, "error", row.errors[0].text());
  std::string rest = lines_text(chain_, answer->lines);
  if (!answer->reasons.empty()) rest += (rest.empty() ? "" : ". ") + printable(answer->reasons[0].message);
  return line(cells_of(row.order), outcome_words(answer->outcome), rest);
}

}  // namespace troth::report
