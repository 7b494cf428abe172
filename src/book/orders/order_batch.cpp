#include "book/orders/order_batch.hpp"

#include "io/text/values.hpp"
#include "promise/batch/batch.hpp"
#include "promise/batch/sequences.hpp"

namespace troth::book {

OrderBatch::OrderBatch(Transaction& transaction, QuoteOptions options, std::optional<Minute> hold)
    : transaction_(transaction), options_(std::move(options)), hold_(hold) {
  promise::require_batch_options(options_);
}

void OrderBatch::add(Request request) {
  if (!request.first) transaction_.state().engine().require_new(request.orders, true);
  for (const Order& order : request.orders) {
    if (!ids_.contains(order.id)) continue;
    throw ConflictError({{.column = "order",
                          .message = "the batch has order " + in_quotes(order.id) + " twice",
                          .mend = "Give each line an id of its own."}});
  }
  for (const Order& order : request.orders) ids_.insert(order.id);
  requests_.push_back(std::move(request));
}

OrderBatch::Placed OrderBatch::place() {
  Request all;
  for (const Request& request : requests_) {
    all.orders.insert(all.orders.end(), request.orders.begin(), request.orders.end());
    all.text_hashes.insert(all.text_hashes.end(), request.text_hashes.begin(), request.text_hashes.end());
  }
  const RollbackGuard guard(transaction_.state().engine());
  Placed placed{.summary = promise::promise_batch(transaction_.state().engine(), all.orders, options_)};
  Taken taken;
  if (!all.orders.empty()) taken = transaction_.enter_answers(all, std::exchange(placed.summary.answers, {}), hold_);
  std::size_t next = 0;
  for (Request& request : requests_) {
    Taken& own = placed.taken.emplace_back(std::move(request.first).value_or(Taken()));
    for (const std::size_t end = next + request.orders.size(); next < end; ++next) {
      own.answers.push_back(std::move(taken.answers[next]));
      own.json.push_back(std::move(taken.json[next]));
    }
  }
  return placed;
}

BatchAnswers place_batch(Transaction& transaction, std::span<const Columns> lines, const QuoteOptions& options,
                         std::optional<Minute> hold) {
  std::vector<Order> named(lines.size());
  for (std::size_t n = 0; n < lines.size(); ++n) {
    if (const auto group = lines[n].find("group"); group != lines[n].end()) named[n].group = io::trimmed(group->second);
  }
  const promise::Groups groups = promise::groups_of(named);
  OrderBatch batch(transaction, options, hold);
  for (const std::vector<std::size_t>& members : groups) {
    std::vector<Columns> own;
    own.reserve(members.size());
    for (const std::size_t n : members) own.push_back(lines[n]);
    batch.add(own);
  }
  OrderBatch::Placed placed = batch.place();
  placed.summary.answers.resize(lines.size());
  for (std::size_t group = 0; group < groups.size(); ++group) {
    for (std::size_t line = 0; line < groups[group].size(); ++line)
      placed.summary.answers[groups[group][line]] = std::move(placed.taken[group].answers[line]);
  }
  return std::move(placed.summary);
}

}  // namespace troth::book
