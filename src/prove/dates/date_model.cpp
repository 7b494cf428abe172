#include "prove/dates/date_model.hpp"

#include <algorithm>

namespace troth::prove {

using plan::exact::Formulation;

DateModel::DateModel(const Ranking& ranking, const plan::exact::FormulationOptions& options, const Deadline& deadline)
    : form(ranking.problem(), options, deadline),
      model(form.without_costs()),
      aims(ranking.aims() + 1),
      ranking_(ranking) {
  if (form.problem.chain->settings.whole) {
    for (const int column : form.amounts) model.columns[column].is_integer = true;
  }
  add_choices();
  for (int column = 0; column < form.model.columns.size(); ++column) {
    const double cost = form.model.columns[column].cost;
    if (cost != 0 && model.columns[column].cost == 0 && model.columns[column].upper > 0)
      aims.back().push_back({column, cost});
  }
  // A row of costs is dense, and slows every solve; only a model with charges is asked to hold them.
  for (const Terms& aim : aims)
    aim_rows.push_back(model.add_row({}, &aim == &aims.back() && !options.with_charges ? Terms() : aim));
}

void DateModel::add_choices() {
  const bool is_batch = ranking_.rule() == Ranking::Rule::batch;
  std::map<std::string_view, std::size_t> groups;
  std::vector<int> asked_of(form.problem.needs.size(), kNone);
  for (const Ranking::Asked& own : ranking_.asked()) {
    const Order& order = ranking_.order_of(own);
    asked_of[own.need] = static_cast<int>(choice_of_.size());
    const std::size_t next = choices.size();
    const bool has_choice = is_batch || !order.partial;
    choice_of_.push_back(!has_choice || order.group.empty() ? next
                                                            : groups.try_emplace(order.group, next).first->second);
    if (!has_choice) continue;
    if (choice_of_.back() == next) choices.push_back({.level = own.level, .due = order.due, .item = order.item});
    Choice& choice = choices[choice_of_.back()];
    const double units = form.problem.needs[own.need].quantity.value();
    choice.level = std::min(choice.level, own.level);
    choice.units += units;
    if (!is_batch) continue;
    if (choice.refusal == kNone) choice.columns.push_back(choice.refusal = model.add_column({0, 0, 1, true}));
    model.add(form.need_rows[own.need], choice.refusal, order.partial ? units : 1);
    Terms& unmet = aims[Ranking::unmet_aim(own)];
    const auto is_same = [&](const solver::Term& term) { return term.index == choice.refusal; };
    const auto known = choice_of_.back() == next ? unmet.rend() : std::find_if(unmet.rbegin(), unmet.rend(), is_same);
    (known == unmet.rend() ? unmet.emplace_back(solver::Term{choice.refusal}) : *known).value += units;
  }
  for (const Formulation::Handover& handover : form.handovers) {
    const int asked = asked_of[handover.need];
    if (asked == kNone) continue;
    const Ranking::Asked& own = ranking_.asked()[asked];
    if (handover.period == 0 && is_batch) {
      model.fix(handover.column, 0);  // the refusal stands in for it
      continue;
    }
    if (!ranking_.order_of(own).partial) choices[choice_of_[asked]].columns.push_back(handover.column);
    if (handover.period == 0) aims[Ranking::unmet_aim(own)].push_back({handover.column, handover.units});
    if (const Period late = ranking_.periods_late(own, handover.period); late > 0)
      aims[Ranking::late_aim(own.level)].push_back({handover.column, late * handover.units});
  }
}

std::vector<double> DateModel::values_of(const Plan& plan) const {
  Plan whole = plan;
  for (const Need& need : form.problem.needs) {
    const std::string& id = form.problem.orders[need.order].id;
    if (is_safety_stock(id)) whole.deliveries.push_back({id, need.window.last, need.quantity});
  }
  std::vector<double> values = form.values_of(whole);
  if (ranking_.rule() != Ranking::Rule::batch) return values;
  values.resize(model.columns.size());
  for (const Formulation::Handover& handover : form.handovers) {
    if (handover.period == 0) values[handover.column] = 0;
  }
  const std::vector<std::vector<Line>> lines = ranking_.lines_in(plan);
  for (std::size_t n = 0; n < lines.size(); ++n) values[choices[choice_of_[n]].refusal] = lines[n].empty() ? 1 : 0;
  return values;
}

std::int64_t DateModel::size() const {
  return static_cast<std::int64_t>(model.rows.size() + model.columns.size() + model.entries.size());
}

}  // namespace troth::prove
