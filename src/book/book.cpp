#include "troth/book.hpp"

#include "book/open_book.hpp"
#include "book/orders/order_batch.hpp"
#include "book/replan/replan.hpp"
#include "book/state/audit.hpp"
#include "book/updates/update.hpp"
#include "book/views/listing.hpp"
#include "book/views/work_list.hpp"

namespace troth {

using book::Transaction;

class Book::State : public book::OpenBook {
 public:
  using OpenBook::OpenBook;

  Lease latest() {
    refresh();
    return read();
  }
};

std::vector<Finding> Book::create(const std::string& address, const std::string& data, const LoadOptions& options) {
  const book::Extract extract = book::first_extract(book::read_given(data, options), options);
  std::vector<Finding> warnings;
  book::create_store(address, [&](book::Store& store) { warnings = book::found_book(store, extract); });
  return warnings;
}

Book::Book(const std::string& address, Access access)
    : state_(std::make_unique<State>(book::open_store(address, access), book::OpenBookOptions{access})) {}
Book::~Book() = default;
Book::Book(Book&& other) noexcept = default;
Book& Book::operator=(Book&& other) noexcept = default;

ChainPtr Book::chain() const { return state_->latest()->supply().chain; }

std::vector<Answer> Book::quote(std::span<const Columns> lines, const QuoteOptions& options) const {
  const auto state = state_->latest();
  return book::quote_lines(*state, state_->store(), lines, options);
}

std::vector<Availability> Book::available_to_promise(const std::string& site, const std::string& item,
                                                     const QuoteOptions& options) const {
  const auto state = state_->latest();
  return state->engine().available(site_id(state->chain(), site), item_id(state->chain(), item), options);
}

std::vector<Answer> Book::promise(std::span<const Columns> lines, const QuoteOptions& options,
                                  std::optional<Minute> hold) {
  return state_->write([&](Transaction& transaction) { return transaction.promise(lines, options, hold).answers; });
}

BatchAnswers Book::promise_batch(std::span<const Columns> lines, const QuoteOptions& options,
                                 std::optional<Minute> hold) {
  return state_->write([&](Transaction& transaction) { return book::place_batch(transaction, lines, options, hold); });
}

BookedOrder Book::confirm(const std::string& order) {
  return state_->write([&](Transaction& transaction) { return transaction.confirm(order); });
}

Answer Book::amend(const std::string& order, const Columns& changes, const QuoteOptions& options) {
  return state_->write([&](Transaction& transaction) { return transaction.amend(order, changes, options).answer; });
}

BookedOrder Book::ship(const std::string& order, std::optional<Quantity> quantity, const std::string& reference) {
  return record_shipment(order, {quantity, reference}).order;
}

ShipReport Book::record_shipment(const std::string& order, const ShipOptions& options) {
  if (options.dry_run) return Transaction(*state_->latest(), state_->store()).ship(order, options);
  return state_->write([&](Transaction& transaction) { return transaction.ship(order, options); });
}

ShipReport Book::void_shipment(const std::string& order, const std::string& reference, bool dry_run) {
  if (dry_run) return Transaction(*state_->latest(), state_->store()).void_shipment(order, reference);
  return state_->write([&](Transaction& transaction) { return transaction.void_shipment(order, reference); });
}

Answer Book::preview_amend(const std::string& order, const Columns& changes, const QuoteOptions& options) const {
  return Transaction(*state_->latest(), state_->store()).amend(order, changes, options).answer;
}

WorkPage Book::moves(const WorkQuery& query) const { return book::list_work(*state_->latest(), query); }

WorkItem Book::release(const std::string& move, const std::string& reference) {
  return state_->write([&](Transaction& transaction) { return transaction.release_move(move, reference); });
}

UpdateReport Book::unrelease(const std::string& move) {
  return state_->write([&](Transaction& transaction) { return transaction.unrelease_move(move); });
}

ChangePage Book::changes(std::optional<std::int64_t> after, std::size_t limit, double wait_seconds) const {
  return state_->changes(after, limit, wait_seconds);
}

ArchiveReport Book::archive(const std::string& address) { return state_->archive(address); }

BookedOrder Book::cancel(const std::string& order) {
  return state_->write([&](Transaction& transaction) { return transaction.cancel(order); });
}

BookedOrder Book::order(const std::string& id) const {
  const auto state = state_->latest();
  return state->shown(state->record(id));
}

OrderPage Book::orders(const OrderQuery& query) const { return book::list_orders(*state_->latest(), query); }

std::vector<OrderEvent> Book::history(const std::string& order) const {
  return book::history_of(*state_->latest(), state_->store(), order);
}

Plan Book::plan() const {
  state_->refresh();
  return book::plan_of(state_->image());
}

std::vector<SafetyShortfall> Book::safety_shortfalls() const { return state_->latest()->engine().safety_shortfalls(); }

Minute Book::now() const {
  const auto state = state_->latest();
  return state->now() - state->supply().origin();
}

void Book::set_clock(Minute now) {
  state_->write_and_wait([&](Transaction& transaction) { transaction.set_clock(now); });
}

void Book::follow_wall_clock(const std::string& zone) {
  state_->write_and_wait([&](Transaction& transaction) { transaction.follow_wall_clock(zone); });
}

UpdateReport Book::update(const std::string& data, const UpdateOptions& options) {
  return book::update(*state_, book::read_given(data, options.load, chain().get()), options).report;
}

UpdateReport Book::improve(bool accept, const std::vector<std::string>& orders) {
  state_->refresh();
  return book::improve(*state_, accept, orders).report;
}

ReplanReport Book::replan(const ReplanOptions& options) { return book::replan(*state_, options); }

AuditReport Book::audit() const { return book::audit(state_->store()); }

void Book::backup(const std::string& address) const { book::back_up(state_->store(), address); }

}  // namespace troth
