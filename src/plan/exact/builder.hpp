// The working state while a Formulation is built. Each part of the model is added in a file of its own.
#pragma once

#include <fmt/core.h>

#include "plan/exact/formulation.hpp"

namespace troth::plan::exact {

/// One column's share in a limit or a container.
struct Load {
  Minute minute = 0;
  int column = 0;
  double weight = 0;
};

/// Columns whose weighted sum may not pass a multiple of `room`.
struct Bundle {
  std::vector<Load> loads;
  double room = 0;
};

struct Builder {
  Builder(Formulation& built, const FormulationOptions& chosen, const Deadline& end)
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

  const Way& way_of(int arc) const { return scope.ways[network.arcs[arc].way]; }
  Period start_period(int arc) const { return calendar.period_of(network.arcs[arc].start); }
  Period finish_period(int arc) const { return calendar.period_of(network.arcs[arc].start + way_of(arc).lead); }
  /// Cuts the arcs into runs of one way and one key, and calls `visit(first, end)` for each.
  template <class Key, class Visit>
  void for_each_run(const Key& key, const Visit& visit) const {
    for (int first = 0, end = 0; first < network.arcs.size(); first = end) {
      const auto is_alike = [&] { return network.arcs[end].way == network.arcs[first].way && key(end) == key(first); };
      while (end < network.arcs.size() && is_alike()) ++end;
      visit(first, end);
    }
  }
  /// The most that a run of arcs carries in some least-cost plan.
  double most(int first, int end) const;

  std::string place_name(int place) const;  // "Leeds,Frame"
  std::string way_name(const Way& way) const;
  std::string time_name(Minute minute) const;  // "p3" for a period's end, "p3+600m" inside it

  Formulation& form;
  const FormulationOptions& options;
  const Deadline& deadline;
  solver::LinearModel& model = form.model;
  const Problem& problem = form.problem;
  const Chain& chain = *problem.chain;
  const Calendar& calendar = chain.calendar();
  const Network& network = form.network;
  const Scope& scope = network.scope;
  std::vector<Bundle> bundles;
  bool has_nested_limits = false;  // an accruing limit with several starts in a period, which `bundles` leaves out
};

void add_open_sites(Builder& builder);
void add_limits(Builder& builder);
void add_setups(Builder& builder);
void add_containers(Builder& builder);
/// The facility-location form: which set-up serves which need.
void add_lot_assignments(Builder& builder);
void add_container_cuts(Builder& builder);

}  // namespace troth::plan::exact
