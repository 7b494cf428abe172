#include "support/streams.hpp"

#include "troth/tables.hpp"

namespace troth::bench {

Stream load_stream(const std::string& folder) {
  Stream stream{load_chain(folder)};
  for (const OrderRow& row : load_orders(*stream.chain, folder + "/orders.csv").rows) {
    if (!row.errors.empty()) throw InputError(row.errors);
    stream.orders.push_back(row.order);
  }
  return stream;
}

Problem problem_of(const Chain& chain, std::span<const Promise> promises) {
  Problem problem{.chain = &chain};
  for (const Promise& promise : promises) problem.add(promise);
  return problem;
}

}  // namespace troth::bench
