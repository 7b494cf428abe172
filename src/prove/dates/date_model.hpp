// The exact formulation of a ranking's problem, with a row for each aim and a yes or no for each order of a batch.
#pragma once

#include "plan/exact/formulation.hpp"
#include "prove/dates/ranking.hpp"

namespace troth::prove {

class DateModel {
 public:
  using Terms = std::vector<solver::Term>;
  /// What is decided for one order or group: whether it is refused, and when its lines with `partial = no` come.
  struct Choice {
    std::vector<int> columns;
    int refusal = kNone;    // one of them, in a batch
    std::size_t level = 0;  // of its first priority
    Period due = 0;
    ItemId item = 0;
    double units = 0;
  };

  /// Throws plan::Abandoned. The ranking must outlive it.
  DateModel(const Ranking& ranking, const plan::exact::FormulationOptions& options, const Deadline& deadline);

  /// What the tables' own costs come to, less `model.constant`.
  const Terms& costs() const { return aims.back(); }
  /// The plan's choices, and as much else of it as the model has columns for.
  std::vector<double> values_of(const Plan& plan) const;
  /// Rows, columns and entries, which a solver's work follows.
  std::int64_t size() const;

  const plan::exact::Formulation form;
  /// It has no objective but the price of `form.roundings`. Every column that must be whole is marked so.
  solver::LinearModel model;
  std::vector<Terms> aims;    // the ranking's, and then the cost
  std::vector<int> aim_rows;  // each sums an aim, and has no bounds
  std::vector<Choice> choices;

 private:
  void add_choices();

  const Ranking& ranking_;
  std::vector<std::size_t> choice_of_;  // by need that is ranked, for those that have one
};

}  // namespace troth::prove
