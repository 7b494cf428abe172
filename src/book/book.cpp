#include "troth/book.hpp"

#include "book/open_book.hpp"
#include "book/state/audit.hpp"
#include "book/updates/update.hpp"
#include "book/views/listing.hpp"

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
  return state->engine().answer(book::parse_lines(state->chain(), lines), options, false);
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

BookedOrder Book::confirm(const std::string& order) {
  return state_->write([&](Transaction& transaction) { return transaction.confirm(order); });
}

Answer Book::amend(const std::string& order, const Columns& changes, const QuoteOptions& options) {
  return state_->write([&](Transaction& transaction) { return transaction.amend(order, changes, options).answer; });
}

BookedOrder Book::ship(const std::string& order, std::optional<Quantity> quantity, const std::string& reference) {
  return state_->write([&](Transaction& transaction) { return transaction.ship(order, quantity, reference); });
}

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

AuditReport Book::audit() const { return book::audit(state_->store()); }

void Book::backup(const std::string& address) const { book::back_up(state_->store(), address); }

}  // namespace troth
