// Finding orders, and their histories.
#pragma once

#include <functional>

#include "book/state/state.hpp"
#include "book/storage/store.hpp"

namespace troth::book {

struct QueryField {
  std::string name;
  std::string help;
};

/// The fields of a query, which are flags on the command line and parameters over HTTP.
const std::vector<QueryField>& query_fields();
/// `text_of` gives a field's text, blank where it is absent. Throws InputError, with the field as the column.
OrderQuery parse_query(const std::function<std::string(const std::string&)>& text_of);

/// Tells which orders are in trouble, at a state's clock.
class Concerns {
 public:
  explicit Concerns(const State& state);
  bool has(const Record& record, OrderQuery::Concern concern) const;

 private:
  Period present_;  // on the book's scale
  Period last_;
};

OrderPage list_orders(const State& state, OrderQuery query);
std::vector<OrderEvent> history_of(const State& state, Store& store, const std::string& id);

}  // namespace troth::book
