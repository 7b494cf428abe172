// The working state while a Formulation is built. Each part of the model is added in a file of its own.
#pragma once

#include <fmt/core.h>

#include "model/invariant.hpp"
#include "plan/exact/formulation.hpp"

namespace troth::plan::exact {

/// Columns whose weighted sum may not pass a multiple of `room`.
struct Bundle {
  std::vector<solver::Term> loads;
  double room = 0;
};

struct ModelBuilder {
  ModelBuilder(Formulation& built, const FormulationOptions& chosen, const Deadline& end)
      : form(built), options(chosen), deadline(end) {}

  /// `name` is called only where names are wanted.
  template <class Name>
  int column(solver::Column column, const Name& name) {
    if (model.columns.size() % 4096 == 0) keep_to(deadline);
    if (options.with_names) model.column_names.push_back(name());
    return model.add_column(column);
  }
  template <class Name>
  int row(solver::Row row, const Name& name) {
    if (model.rows.size() % 4096 == 0) keep_to(deadline);
    if (options.with_names) model.row_names.push_back(name());
    return model.add_row(row);
  }

  const Arc& arc_of(int move) const { return *timed.moves[move].arc; }
  Period start_period(int move) const { return calendar.period_of(timed.moves[move].start); }
  /// The period in which its first units arrive.
  Period finish_period(int move) const { return timed.nodes[timed.moves[move].head].first; }

  /// Cuts the moves into runs of one arc and one key, and calls `visit(first, end)` for each.
  template <class Key, class Visit>
  void for_each_run(const Key& key, const Visit& visit) const {
    for (int first = 0, end = 0; first < timed.moves.size(); first = end) {
      const auto is_alike = [&] { return timed.moves[end].arc == timed.moves[first].arc && key(end) == key(first); };
      while (end < timed.moves.size() && is_alike()) ++end;
      visit(first, end);
    }
  }

  /// The most that a run of moves carries in some least-cost plan.
  double most(int first, int end) const;

  std::string place_name(const Place& place) const;  // "Leeds,Frame"
  std::string arc_name(const Arc& arc) const;
  std::string time_name(Minute minute) const;  // "p3" for a period's end, "p3+600m" inside it

  Formulation& form;
  const FormulationOptions& options;
  const Deadline& deadline;
  solver::LinearModel& model = form.model;
  const Problem& problem = form.problem;
  const Chain& chain = *problem.chain;
  const Calendar& calendar = chain.calendar();
  const TimedNetwork& timed = form.timed;
  const Scope& scope = form.scope;
  std::vector<Bundle> bundles;
  /// What `bundles` leaves out: an accruing limit with several starts in a period, or room in a started move's
  /// container.
  bool has_nested_limits = false;
};

void add_open_sites(ModelBuilder& builder);
void add_limits(ModelBuilder& builder);
/// Comes after `add_limits`.
void add_lots_and_resources(ModelBuilder& builder);
void add_roundings(ModelBuilder& builder);
void add_setups(ModelBuilder& builder);
void add_containers(ModelBuilder& builder);
/// The facility-location form: which set-up serves which need.
void add_lot_assignments(ModelBuilder& builder);
void add_container_cuts(ModelBuilder& builder);

}  // namespace troth::plan::exact
