// The inverse of a simplex basis: sparse LU factors, and then one update for each pivot since (the product form).
// Updates can be taken back, latest first, which is what makes a trial cheap to undo.
#pragma once

#include "solver/linear_model.hpp"
#include "solver/sparse_vector.hpp"

namespace troth::solver {

/// Lists of terms, stored end to end.
class TermLists {
 public:
  std::span<const Term> operator[](std::size_t list) const {
    return {terms_.data() + starts_[list], terms_.data() + starts_[list + 1]};
  }
  std::size_t size() const { return starts_.size() - 1; }
  std::size_t terms() const { return terms_.size(); }
  std::span<Term> all() { return terms_; }

  /// Adds to the list that `end_list` ends.
  void add(int index, double value) { terms_.push_back({index, value}); }
  void end_list() { starts_.push_back(static_cast<int>(terms_.size())); }
  void keep_first(std::size_t lists) {
    starts_.resize(lists + 1);
    terms_.resize(starts_.back());
  }
  /// Becomes the rows of a matrix whose columns are given, or the other way about.
  void transpose(const TermLists& other, std::size_t lists);

 private:
  std::vector<int> starts_{0};
  std::vector<Term> terms_;
};

/// Each basic column has a position, and so has each row. Vectors go in and come out by position.
class Basis {
 public:
  explicit Basis(int rows);

  /// Factorises these columns of the matrix, and reorders them by their new positions. False where they are singular.
  bool factorise(const TermLists& matrix, std::vector<int>& basic);
  int position_of(int row) const { return position_of_[row]; }
  int row_at(int position) const { return row_at_[position]; }

  /// From a column of the matrix to its terms in the basic columns.
  void solve(SparseVector& vector) const;
  /// From weights on the basic columns to prices on the rows.
  void solve_transposed(SparseVector& vector) const;

  /// Puts another column in the position. `solved` is that column after `solve`.
  void update(int position, const SparseVector& solved);
  std::size_t updates() const { return pivots_.size(); }
  void keep_first(std::size_t updates);
  /// What the updates add to each solve.
  std::size_t update_terms() const { return updates_.terms() + pivots_.size(); }

 private:
  void take_singletons(const TermLists& matrix, std::span<const int> basic);
  bool eliminate(std::span<const Term> column, int slot);
  void place(int row, int slot, double pivot);

  std::vector<int> position_of_, row_at_;
  std::vector<double> diagonal_;
  TermLists lower_, upper_, lower_rows_, upper_rows_;  // by position, without the diagonal
  TermLists updates_;
  std::vector<Term> pivots_;  // by update

  // While factorising. A slot is a column's index among the basic ones as they were given.
  TermLists by_slot_, by_row_;
  std::vector<int> slot_at_, left_in_slot_, left_in_row_;
  SparseVector placed_, open_;  // a column's entries in rows that have a position, by that; and in the others, by row
};

}  // namespace troth::solver
