#include "solver/basis.hpp"

#include <algorithm>
#include <numeric>

namespace troth::solver {
namespace {

constexpr int kUnplaced = -1;
/// A pivot is at least this share of the largest entry that could be one.
constexpr double kPivotShare = 0.05;
constexpr double kLeastPivot = 1e-10;

}  // namespace

void TermLists::transpose(const TermLists& other, std::size_t lists) {
  starts_.assign(lists + 2, 0);
  for (const Term& term : other.terms_) ++starts_[term.index + 2];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  terms_.resize(other.terms_.size());
  for (int list = 0; list < other.size(); ++list) {
    for (const Term& term : other[list]) terms_[starts_[term.index + 1]++] = {list, term.value};
  }
  starts_.pop_back();
}

Basis::Basis(int rows) : placed_(rows), open_(rows) {}

/// A plan's basis is nearly triangular, so most columns are placed without any arithmetic.
bool Basis::factorise(const TermLists& matrix, std::vector<int>& basic) {
  const std::size_t size = basic.size();
  position_of_.assign(size, kUnplaced);
  row_at_.clear();
  slot_at_.clear();
  diagonal_.clear();
  lower_.keep_first(0);
  upper_.keep_first(0);
  keep_first(0);
  take_singletons(matrix, basic);

  std::vector<int> rest;
  for (int slot = 0; slot < size; ++slot) {
    if (left_in_slot_[slot] != kUnplaced) rest.push_back(slot);
  }
  std::stable_sort(rest.begin(), rest.end(), [&](int a, int b) { return left_in_slot_[a] < left_in_slot_[b]; });
  if (!std::all_of(rest.begin(), rest.end(), [&](int slot) { return eliminate(by_slot_[slot], slot); })) return false;

  for (Term& term : lower_.all()) term.index = position_of_[term.index];
  lower_rows_.transpose(lower_, size);
  upper_rows_.transpose(upper_, size);
  for (int& slot : slot_at_) slot = basic[slot];
  basic = slot_at_;
  return true;
}

void Basis::place(int row, int slot, double pivot) {
  position_of_[row] = static_cast<int>(row_at_.size());
  row_at_.push_back(row);
  slot_at_.push_back(slot);
  diagonal_.push_back(pivot);
  left_in_slot_[slot] = kUnplaced;
  lower_.end_list();
  upper_.end_list();
}

/// Places each column that has one row left, and then each row that has one column left.
void Basis::take_singletons(const TermLists& matrix, std::span<const int> basic) {
  by_slot_.keep_first(0);
  for (const int column : basic) {
    for (const Term& term : matrix[column]) by_slot_.add(term.index, term.value);
    by_slot_.end_list();
  }
  by_row_.transpose(by_slot_, basic.size());
  left_in_slot_.resize(basic.size());
  left_in_row_.resize(basic.size());
  std::vector<int> ready;
  for (int n = 0; n < basic.size(); ++n) {
    left_in_row_[n] = static_cast<int>(by_row_[n].size());
    left_in_slot_[n] = static_cast<int>(by_slot_[n].size());
    if (left_in_slot_[n] == 1) ready.push_back(n);
  }
  for (std::size_t next = 0; next < ready.size(); ++next) {
    const int slot = ready[next];
    if (left_in_slot_[slot] != 1) continue;
    Term pivot;
    for (const Term& term : by_slot_[slot]) {
      position_of_[term.index] == kUnplaced ? void(pivot = term) : upper_.add(position_of_[term.index], term.value);
    }
    place(pivot.index, slot, pivot.value);
    for (const Term& other : by_row_[pivot.index]) {
      if (left_in_slot_[other.index] > 0 && --left_in_slot_[other.index] == 1) ready.push_back(other.index);
    }
  }
  ready.clear();
  for (int row = 0; row < basic.size(); ++row) {
    if (position_of_[row] == kUnplaced && left_in_row_[row] == 1) ready.push_back(row);
  }
  for (std::size_t next = 0; next < ready.size(); ++next) {
    const int row = ready[next];
    if (left_in_row_[row] != 1) continue;
    const std::span<const Term> terms = by_row_[row];
    const Term pivot =
        *std::find_if(terms.begin(), terms.end(), [&](const Term& term) { return left_in_slot_[term.index] >= 0; });
    for (const Term& term : by_slot_[pivot.index]) {
      if (position_of_[term.index] != kUnplaced) {
        upper_.add(position_of_[term.index], term.value);
      } else if (term.index != row) {
        lower_.add(term.index, term.value / pivot.value);
        if (--left_in_row_[term.index] == 1) ready.push_back(term.index);
      }
    }
    place(row, pivot.index, pivot.value);
  }
}

/// One step of left-looking elimination. Of the rows with a large enough entry, it takes the one in fewest columns.
bool Basis::eliminate(std::span<const Term> column, int slot) {
  const auto add = [&](int row, double value) {
    position_of_[row] == kUnplaced ? open_.add(row, value) : placed_.add(position_of_[row], value);
  };
  for (const Term& term : column) {
    add(term.index, term.value);
    --left_in_row_[term.index];
  }
  placed_.rising([&](int position, double value) {
    for (const Term& term : lower_[position]) add(term.index, -term.value * value);
  });
  placed_.drain([&](int position, double value) { upper_.add(position, value); });
  double largest = 0;
  open_.rising([&](int, double value) { largest = std::max(largest, std::abs(value)); });
  Term pivot{kUnplaced};
  open_.rising([&](int row, double value) {
    if (std::abs(value) < std::max(kLeastPivot, kPivotShare * largest)) return;
    if (pivot.index == kUnplaced || left_in_row_[row] < left_in_row_[pivot.index]) pivot = {row, value};
  });
  open_.drain([&](int row, double value) {
    if (pivot.index != kUnplaced && row != pivot.index) lower_.add(row, value / pivot.value);
  });
  if (pivot.index != kUnplaced) place(pivot.index, slot, pivot.value);
  return pivot.index != kUnplaced;
}

void Basis::solve(SparseVector& vector) const {
  const auto take = [&](std::span<const Term> terms, double value) {
    for (const Term& term : terms) vector.add(term.index, -term.value * value);
  };
  vector.rising([&](int position, double value) { take(lower_[position], value); });
  vector.falling([&](int position, double value) {
    vector.set(position, value /= diagonal_[position]);
    take(upper_[position], value);
  });
  for (std::size_t n = 0; n < pivots_.size(); ++n) {
    double value = vector[pivots_[n].index];
    if (std::abs(value) <= SparseVector::kTiny) continue;
    vector.set(pivots_[n].index, value /= pivots_[n].value);
    take(updates_[n], value);
  }
}

void Basis::solve_transposed(SparseVector& vector) const {
  for (std::size_t n = pivots_.size(); n-- > 0;) {
    const double was = vector[pivots_[n].index];
    double value = was;
    for (const Term& term : updates_[n]) value -= term.value * vector[term.index];
    if (value != 0 || was != 0) vector.set(pivots_[n].index, value / pivots_[n].value);
  }
  const auto take = [&](std::span<const Term> terms, double value) {
    for (const Term& term : terms) vector.add(term.index, -term.value * value);
  };
  vector.rising([&](int position, double value) {
    vector.set(position, value /= diagonal_[position]);
    take(upper_rows_[position], value);
  });
  vector.falling([&](int position, double value) { take(lower_rows_[position], value); });
}

void Basis::update(int position, const SparseVector& solved) {
  pivots_.push_back({position, solved[position]});
  solved.rising([&](int other, double value) {
    if (other != position) updates_.add(other, value);
  });
  updates_.end_list();
}

void Basis::keep_first(std::size_t updates) {
  pivots_.resize(updates);
  updates_.keep_first(updates);
}

}  // namespace troth::solver
