#include "quote/netting/order_bounds.hpp"

#include <cmath>

#include "model/task.hpp"
#include "solver/lp.hpp"

namespace troth::quote {
namespace {

/// Where whole units of components keep the cuts from closing in, halving takes over after this many.
constexpr int kCutsBeforeHalving = 8;
/// An order that takes longer than this to complete is given lines in only so many of the periods.
constexpr Period kMostLines = 400;
constexpr int kMostRounds = 4 * kMostLines;
constexpr int kMostBranches = 2'000;

/// Maximises the sum of the columns in whole numbers, depth first. False if it ran out of branches.
bool branch(solver::Lp& lp, std::vector<solver::Column>& columns, std::vector<double>& best, double& best_sum,
            int& left) {
  if (left-- <= 0) return false;
  const solver::LpStatus status = lp.solve({}, solver::Lp::Algorithm::dual);
  if (status != solver::LpStatus::optimal) return status == solver::LpStatus::infeasible;
  if (-lp.objective() < best_sum + 1 - 1e-4) return true;
  const std::span<const double> values = lp.values();
  const auto split = std::find_if(values.begin(), values.end(),
                                  [](double value) { return std::abs(value - std::round(value)) > 1e-6; });
  if (split == values.end()) {
    best.assign(values.begin(), values.end());
    best_sum = std::round(-lp.objective());
    return true;
  }
  const int column = static_cast<int>(split - values.begin());
  const double below = std::floor(*split);
  const solver::Column before = columns[column];
  bool is_complete = true;
  for (const solver::Column part :
       {solver::Column{-1, before.lower, below}, solver::Column{-1, below + 1, before.upper}}) {
    columns[column] = part;
    lp.set_bounds(column, part.lower, part.upper);
    is_complete = branch(lp, columns, best, best_sum, left) && is_complete;
  }
  columns[column] = before;
  lp.set_bounds(column, before.lower, before.upper);
  return is_complete;
}

}  // namespace

OrderBounds::OrderBounds(Netting& netting, const Network& network, const Place& place, Amount wanted)
    : netting_(netting),
      network_(network),
      place_(place),
      largest_(netting.begin(place)),
      wanted_(std::min(wanted, largest_)),
      is_usable_(largest_ > 0) {}

Amount OrderBounds::whole(long double amount) const {
  // Weights with decimals are not exact in binary, so a hair is allowed. A proposal that it lets through is netted
  // anyway.
  const long double allowed = amount + 1e-3L + 1e-16L * std::abs(amount);
  return allowed >= wanted_ ? wanted_ : allowed <= 0 ? 0 : round_down(static_cast<Amount>(allowed), network_.grain());
}

Amount OrderBounds::allowed_by(const Cut& cut, Period period) const {
  long double weight = 0;
  for (const Cut::Term& term : cut.terms) weight += term.minute >= minute_of(period) ? term.weight : 0;
  return weight == 0 ? wanted_ : whole(cut.most / weight);
}

Amount OrderBounds::allowed_by(Period period) const {
  if (minute_of(period) < place_.earliest) return 0;
  const Cut* cut = tightest_at(period);
  return cut == nullptr ? wanted_ : allowed_by(*cut, period);
}

const Cut* OrderBounds::tightest_at(Period period) const {
  const Cut* tightest = nullptr;
  Amount least = wanted_;
  for (const Cut& cut : cuts_) {
    // Of equal ones, the one that binds soonest is nearest to the period.
    const Amount allowed = allowed_by(cut, period);
    if (allowed > least || allowed == wanted_) continue;
    if (allowed < least || cut.needs.front().minute < tightest->needs.front().minute) tightest = &cut;
    least = allowed;
  }
  return tightest;
}

bool OrderBounds::fits(std::span<const Arrival> deliveries) {
  is_usable_ = is_usable_ && !task::is_cancelled();
  std::optional<Cut> cut = is_usable_ ? netting_.try_out(deliveries) : std::nullopt;
  if (!cut) return is_usable_;
  // Each line of a fractional order is rounded on its way down the bill, and the cut knows nothing of that.
  is_usable_ =
      !cut->terms.empty() && cut->most > (network_.grain() == 1 ? -1e-6L * kUnit * cut->terms[0].weight * kDust : -1);
  if (is_usable_) cuts_.push_back(std::move(*cut));
  return false;
}

bool OrderBounds::fits_at(Period period, Amount amount) {
  if (amount == 0 || (period >= fitted_period_ && amount <= fitted_)) return true;
  const Arrival delivery{minute_of(period), amount};
  if (amount > allowed_by(period) || !fits({&delivery, 1})) return false;
  fitted_period_ = period;
  fitted_ = amount;
  return true;
}

bool OrderBounds::fits(const std::vector<Line>& lines) {
  std::vector<Arrival> deliveries;
  deliveries.reserve(lines.size());
  for (const Line& line : lines) deliveries.push_back({minute_of(line.period), line.quantity.millionths()});
  return fits(deliveries);
}

Amount OrderBounds::most_by(Period period) {
  const Amount grain = network_.grain();
  Amount most = allowed_by(period);
  for (int cuts = 0; cuts < kCutsBeforeHalving && is_usable_; ++cuts) {
    if (fits_at(period, most)) return most;
    const Amount next = allowed_by(period);
    if (next == std::exchange(most, next)) break;
  }
  Amount least = 0;
  while (least < most && is_usable_) {
    const Amount middle = round_up(least + (most - least + 1) / 2, grain);
    if (fits_at(period, middle)) {
      least = middle;
    } else if (is_usable_) {
      most = std::min(middle - grain, allowed_by(period));
    }
  }
  if (is_usable_ && least < allowed_by(period))
    cuts_.push_back({{{minute_of(period), 1}}, static_cast<long double>(least), 0, cuts_.back().needs});
  return least;
}

Period OrderBounds::first_complete(Period first, Period last) {
  if (first > last || !fits_at(last, wanted_)) return 0;
  while (first < last && is_usable_) {
    const Period middle = first + (last - first) / 2;
    fits_at(middle, wanted_) ? last = middle : first = middle + 1;
  }
  return last;
}

/// The last period is the complete one, whose total is known.
OrderBounds::Row OrderBounds::row_of(const Cut& cut, const std::vector<Period>& periods) const {
  Row row{.most = cut.most};
  for (const Cut::Term& term : cut.terms) {
    const auto after = std::partition_point(periods.begin(), periods.end(),
                                            [&](Period period) { return minute_of(period) <= term.minute; });
    if (after == periods.end()) {
      row.most -= term.weight * wanted_;
    } else if (after != periods.begin()) {
      row.terms.emplace_back(after - periods.begin() - 1, term.weight);
    }
  }
  std::sort(row.terms.begin(), row.terms.end());
  return row;
}

bool OrderBounds::keeps(const Row& row, const std::vector<Amount>& totals) const {
  long double sum = 0;
  for (const auto& [index, weight] : row.terms) sum += weight * totals[index];
  return row.terms.empty() ||
         sum <= std::max(0.0L, row.most) * (1 + 1e-15L) + 1e-2L * row.terms.size() * row.terms[0].second;
}

/// Lowers each total to the most that the row allows it, were nothing delivered sooner and nothing more until the end.
void OrderBounds::tighten(const Row& row, std::vector<Amount>& totals) const {
  long double weight = 0;
  auto term = row.terms.rbegin();
  for (std::size_t index = row.terms.empty() ? 0 : term->first + 1; index-- > 0;) {
    for (; term != row.terms.rend() && term->first == index; ++term) weight += term->second;
    totals[index] = std::min(totals[index], whole(row.most / weight));
  }
}

/// Where a bill reaches a scarce component along paths of different lengths, the totals by different periods draw on
/// the same units, and each one's most can't all be had. The best of them is then a small integer programme.
std::vector<Amount> OrderBounds::trade_off(const std::vector<Row>& rows, const std::vector<Amount>& most,
                                           bool& is_proven) const {
  solver::LinearModel model;
  for (const Amount total : most) model.add_column({-1, 0, units_of(total)});
  for (int column = 1; column < most.size(); ++column)
    model.add_row({.upper = 0}, std::array<solver::Term, 2>{{{column - 1, 1}, {column, -1}}});
  for (const Row& row : rows) {
    if (keeps(row, most)) continue;
    const int index = model.add_row({.upper = static_cast<double>(std::max(0.0L, row.most) / kUnit)});
    for (const auto& [column, weight] : row.terms)
      model.add(index, static_cast<int>(column), static_cast<double>(weight));
  }
  solver::Lp lp(model);
  std::vector<double> best(most.size());
  if (network_.grain() == kUnit) {
    double sum = 0;
    int left = kMostBranches;
    is_proven = branch(lp, model.columns, best, sum, left) && is_proven;
  } else if (lp.solve() == solver::LpStatus::optimal) {
    best.assign(lp.values().begin(), lp.values().end());
  } else {
    is_proven = false;
  }
  // The LP's tolerance is a whole unit's worth near a billion.
  is_proven = is_proven && units_of(most.back()) < 1e8;
  std::vector<Amount> totals;
  totals.reserve(best.size());
  for (const double total : best)
    totals.push_back(std::max(totals.empty() ? 0 : totals.back(),
                              whole((network_.grain() == kUnit ? std::round(total) : total) * kUnit)));
  return totals;
}

OrderBounds::Best OrderBounds::best_lines(Period due, Period complete, const Deadline& deadline) {
  Period first = due;  // the first by which any can come
  for (Period last = complete; first < last && complete - due > kMostLines && is_usable_;) {
    const Period middle = first + (last - first) / 2;
    fits_at(middle, network_.grain()) ? last = middle : first = middle + 1;
  }
  const Period stride = (complete - first) / kMostLines + 1;
  Best best{.is_proven = stride == 1};
  std::vector<Period> periods;
  std::vector<Amount> most;  // by each period but the last
  for (Period period = first; period < complete; period += stride) {
    periods.push_back(period);
    most.push_back(minute_of(period) < place_.earliest ? 0 : wanted_);
  }
  periods.push_back(complete);
  std::vector<Row> rows;
  long double step = 0;
  for (int round = 0; round < kMostRounds && is_usable_ && (round == 0 || !deadline.passed()); ++round) {
    while (rows.size() < cuts_.size()) tighten(rows.emplace_back(row_of(cuts_[rows.size()], periods)), most);
    const bool is_at_most = std::all_of(rows.begin(), rows.end(), [&](const Row& row) { return keeps(row, most); });
    const std::vector<Amount> totals = is_at_most ? most : trade_off(rows, most, best.is_proven);
    best.lines.clear();
    for (std::size_t n = 0; n < periods.size(); ++n) {
      const Amount part = (n < totals.size() ? totals[n] : wanted_) - (n == 0 ? 0 : totals[n - 1]);
      if (part > 0) best.lines.push_back({periods[n], Quantity::from_millionths(part)});
    }
    if (best.lines.size() == 1 || fits(best.lines)) return best;
    if (!is_usable_ || !keeps(row_of(cuts_.back(), periods), totals)) continue;
    // Rounding has kept the cut from ruling these lines out. A period's own most is sure; taking more off is a guess.
    const std::size_t doubtful = cuts_.size() - 1;
    for (const auto& [index, weight] : row_of(cuts_[doubtful], periods).terms) most_by(periods[index]);
    const auto is_kept = [&](const Cut& cut) { return keeps(row_of(cut, periods), totals); };
    if (!std::all_of(cuts_.begin(), cuts_.end(), is_kept)) continue;
    step = std::max<long double>(2 * step, network_.grain());
    cuts_[doubtful].most -= cuts_[doubtful].doubt + step;
    best.is_proven = false;
  }
  return {{{complete, Quantity::from_millionths(wanted_)}}, false};
}

}  // namespace troth::quote
