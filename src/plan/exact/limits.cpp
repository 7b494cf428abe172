// Make, ship and store limits.
#include "plan/exact/model_builder.hpp"

namespace troth::plan::exact {
namespace {

using CellLoads = std::vector<std::vector<solver::Term>>;  // by cell: the columns whose load starts there

std::string limit_name(const ModelBuilder& b, const Limit& limit, Minute minute) {
  std::string name = fmt::format("{}_limit({}", name_of(limit.activity), b.chain.site_names[limit.site]);
  if (limit.to != kNone) name += "," + b.chain.site_names[limit.to];
  if (limit.item != kNone) name += "," + b.chain.item_names[limit.item];
  return name + "," + b.time_name(minute) + ")";
}

CellLoads loads_by_cell(const ModelBuilder& b) {
  CellLoads loads(b.timed.cells.size());
  for (int move = 0; move < b.timed.moves.size(); ++move) {
    if (move % 4096 == 0) keep_to(b.deadline);
    const std::span<const int> cells = b.timed.cells_of(b.timed.moves[move]);
    for (std::size_t n = 0; n < cells.size(); ++n) {
      if (cells[n] != kNone) loads[cells[n]].push_back({move, units_of(b.arc_of(move).uses[n].weight)});
    }
  }
  for (int index = 0; index < b.timed.nodes.size(); ++index) {
    const StockNode& node = b.timed.nodes[index];
    b.timed.for_each_store(b.timed.place_of(node), node.first, node.after, [&](int cell, double weight) {
      loads[cell].push_back({b.form.stock[index], weight});
    });
  }
  return loads;
}

/// The column that opens the limit's site, or kNone. A closed site has no capacity, and saying so raises the bound,
/// unless the limit is too high to matter.
int site_column(const ModelBuilder& b, const Limit& limit, const Bundle& all) {
  if (limit.activity == Activity::store || b.form.open[limit.site] == kNone) return kNone;
  double most = 0;
  for (const solver::Term& load : all.loads) most += load.value * b.scope.most(b.arc_of(load.index), 0);
  return all.room < most ? b.form.open[limit.site] : kNone;
}

/// One row for each cell of a limit's period. What an accruing limit has to spare passes to its next row.
void add_period(ModelBuilder& b, int first, const CellLoads& loads) {
  const std::vector<CapacityCell>& cells = b.timed.cells;
  const Limit& limit = b.chain.limits[cells[first].capacity];
  Bundle all{.room = cells[cells[first].end - 1].allowance};
  for (int cell = first; cell < cells[first].end; ++cell)
    all.loads.insert(all.loads.end(), loads[cell].begin(), loads[cell].end());
  TROTH_ASSERT(!all.loads.empty());
  const bool overflows = limit.activity == Activity::store && b.options.may_overflow;
  const int open = site_column(b, limit, all);
  if (all.room == 0 && limit.activity == Activity::store && !overflows) {
    for (const solver::Term& load : all.loads) b.model.columns[load.index].upper = 0;
  } else {
    b.bundles.push_back(std::move(all));
  }
  for (int cell = first; cell < cells[first].end; ++cell) {
    const auto name = [&] { return limit_name(b, limit, cells[cell].minute); };
    const double accrued = cells[cell].allowance - (cell == first ? 0 : cells[cell - 1].allowance);
    const int row = b.row({-kInfinity, open == kNone ? accrued : 0}, name);
    if (open != kNone) b.model.add(row, open, -accrued);
    b.form.cell_rows.push_back(row);
    if (cell > first) {
      const int spare = b.column({}, [&] { return "spare_" + name(); });
      b.model.add(row - 1, spare, 1);
      b.model.add(row, spare, -1);
      b.has_nested_limits = true;
    }
    if (overflows) {
      b.form.overflows.push_back(b.column({}, [&] { return "over_" + name(); }));
      b.model.add(row, b.form.overflows.back(), -1);
    }
    for (const solver::Term& load : loads[cell]) b.model.add(row, load.index, load.value);
  }
}

}  // namespace

void add_limits(ModelBuilder& b) {
  const CellLoads loads = loads_by_cell(b);
  const auto is_limit = [&](int cell) {
    return cell < loads.size() && b.timed.cells[cell].capacity < b.chain.limits.size();
  };
  for (int first = 0; is_limit(first); first = b.timed.cells[first].end) add_period(b, first, loads);
}

}  // namespace troth::plan::exact
