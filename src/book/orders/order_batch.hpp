// Orders that a book answers as a whole, in one decision.
#pragma once

#include <set>

#include "book/orders/transaction.hpp"

namespace troth::book {

class OrderBatch {
 public:
  /// Throws InputError for options that a batch can't have.
  OrderBatch(Transaction& transaction, QuoteOptions options, std::optional<Minute> hold);

  /// The lines of one order. Where the book can't take them, it throws InputError and leaves them out.
  void add(std::span<const Columns> lines) { add(transaction_.request(lines, hold_)); }
  void add(std::span<const Order> lines) { add(transaction_.request(lines, hold_)); }

  struct Placed {
    std::vector<Taken> taken;  // for each `add` that did not throw
    BatchAnswers summary;      // of the orders that are new; without their answers
  };
  /// Call it once.
  Placed place();

 private:
  void add(Request request);

  Transaction& transaction_;
  QuoteOptions options_;
  std::optional<Minute> hold_;
  std::vector<Request> requests_;
  std::set<std::string> ids_;
};

/// As `Book::promise_batch`.
BatchAnswers place_batch(Transaction& transaction, std::span<const Columns> lines, const QuoteOptions& options,
                         std::optional<Minute> hold);

}  // namespace troth::book
