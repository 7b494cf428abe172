// A batch of decisions on a book. Each changes the state at once and joins a list, which the OpenBook commits as one.
// A method that throws leaves the state as it was.
#pragma once

#include "book/state/state.hpp"
#include "book/storage/store.hpp"

namespace troth::book {

using Columns = Book::Columns;

/// What became of the lines of one order.
struct Taken {
  bool is_retry = false;
  std::vector<Answer> answers;
  std::vector<std::string> json;  // each answer, to the byte as it was first given
};

/// The lines of one order, as a book may take them.
struct Request {
  std::vector<Order> orders;
  std::vector<std::uint64_t> text_hashes;
  std::optional<Taken> first;  // for a retry, which has neither of those
};

struct Amended {
  Answer answer;
  BookedOrder order;
};

/// The quantities of moves, by id, as a user saw them.
using SeenMoves = std::map<std::string, Quantity>;

class Draft;

/// Takes back whatever the engine has not committed when it goes out of scope.
class RollbackGuard {
 public:
  explicit RollbackGuard(promise::PromiseEngine& engine) : engine_(engine), mark_(engine.mark()) {}
  RollbackGuard(const RollbackGuard&) = delete;
  RollbackGuard& operator=(const RollbackGuard&) = delete;
  ~RollbackGuard() { engine_.roll_back(mark_); }
  /// Keeps the changes so far.
  void keep() { mark_ = engine_.mark(); }

 private:
  promise::PromiseEngine& engine_;
  promise::PromiseEngine::Mark mark_;
};

/// Puts the engine's clock back to the state's when it goes out of scope.
class ClockGuard {
 public:
  explicit ClockGuard(State& state) : state_(state) {}
  ClockGuard(const ClockGuard&) = delete;
  ClockGuard& operator=(const ClockGuard&) = delete;
  ~ClockGuard() { state_.engine().set_now(engine_minute(state_.now(), state_.supply())); }

 private:
  State& state_;
};

class Transaction {
 public:
  /// Brings a clock that follows the wall up to `time`.
  Transaction(State& state, Store& store, std::int64_t time);
  /// A dry run, for `amend`, `ship` and `void_shipment`: they decide nothing, and the engine is put back at its end.
  Transaction(State& state, Store& store);

  State& state() { return state_; }
  const std::vector<EventPtr>& events() const { return events_; }
  const std::vector<Entry>& entries() const { return entries_; }

  // In orders.cpp.
  Taken promise(std::span<const Columns> lines, const QuoteOptions& options, std::optional<Minute> hold);
  Taken promise(std::span<const Order> orders, const QuoteOptions& options, std::optional<Minute> hold);
  /// The two halves of `promise`, for a batch. The first changes nothing, and throws where the book can't take the
  /// lines.
  Request request(std::span<const Columns> lines, std::optional<Minute> hold);
  Request request(std::span<const Order> orders, std::optional<Minute> hold);
  Taken enter_answers(const Request& request, std::vector<Answer> answers, std::optional<Minute> hold);
  /// Confirms the whole of its group.
  BookedOrder confirm(const std::string& id);
  BookedOrder cancel(const std::string& id);
  /// Where there is no such group, the lines of the exported order of that number.
  std::vector<BookedOrder> cancel_group(const std::string& group);

  // In shipments.cpp.
  ShipReport ship(const std::string& id, const ShipOptions& options);
  ShipReport void_shipment(const std::string& id, const std::string& reference);

  // In release.cpp.
  WorkItem release_move(const std::string& id, const std::string& given_reference);
  /// Releases all that match the query, on any page; or of those only the ones `seen`, and then all or none. Returns
  /// how many were not firm before.
  std::size_t release_moves(WorkQuery query, const std::optional<SeenMoves>& seen);
  UpdateReport unrelease_move(const std::string& id);

  // In amend.cpp.
  Amended amend(const std::string& id, const Columns& changes, const QuoteOptions& options);

  /// Enters the time that has passed, lets the holds lapse that are due, and rolls the horizon.
  void keep_time();
  /// In minutes since the present tables' start.
  void set_clock(Minute now);
  void follow_wall_clock(const std::string& zone);
  /// Either, as a user writes it. `how` is to, minute, by, follow or confirm.
  void change_clock(const std::string& how, const std::string& text);

  /// Adds the engine's changes to the event, and enters it. `records` are the orders that the decision is about,
  /// with their lines set; `engine`, if given, replaces the state's.
  void enter(Event event, std::vector<Record> records, std::unique_ptr<promise::PromiseEngine> engine = nullptr);

 private:
  /// A decision's answers, with their orders as they were then.
  struct FirstAnswers {
    Sequence sequence = 0;
    std::map<std::string, std::pair<std::string, RecordPtr>> by_order;
  };

  Request admit(Request request, std::optional<Minute> hold);
  Taken take(Request request, const QuoteOptions& options, std::optional<Minute> hold);
  Taken first_answers(std::span<const Record* const> records);
  bool is_dry_run() const { return dry_run_.has_value(); }
  ShipReport conclude(Event event, Draft& draft, std::size_t number);
  void enter_firm(std::vector<FirmMove> moves);
  void roll_horizon();
  Minute expiry(Minute hold) const;
  void close(std::vector<Record> records);
  void move_clock(const Clock& clock);

  State& state_;
  Store& store_;
  std::int64_t time_;
  std::vector<EventPtr> events_;
  std::vector<Entry> entries_;
  std::optional<RollbackGuard> dry_run_;
  FirstAnswers last_read_;
};

/// Gives back what the record is promised beyond its earliest `kept` units. What can't be called back is `stranded`.
void give_back(promise::PromiseEngine& engine, const Supply& supply, Record& record, Quantity kept);
/// Gives back all of it, and closes the order.
void release(promise::PromiseEngine& engine, const Supply& supply, Record& record, OrderState state);
/// The same for a hold. It lapses in its own minute, so that what would have started for it since never does; the
/// engine's clock is left there.
void lapse(State& state, Record& record);
/// A new record for an order in the supply's terms, with no promise yet.
Record record_of(const Order& order, const Supply& supply);
/// Why the book can't take these lines as one new order, or as a retry of one; empty where it can.
std::vector<Finding> obstacles(const State& state, std::span<const Order> orders, std::optional<Minute> hold);
/// Answers the lines of one order, reserving nothing. One that names an open order is a dry run of amending it.
std::vector<Answer> quote_lines(State& state, Store& store, std::span<const Columns> lines,
                                const QuoteOptions& options);
/// A shipment's quantity, as a user writes it. Throws io::BadValue.
Quantity parse_shipped(std::string_view text);
[[noreturn]] void throw_closed(const Record& record, std::string_view verb, const std::string& mend);
/// Throws InputError unless the text can serve as an id.
void require_id(std::string_view id, const std::string& column);
/// Parses the lines of one order; several get a group if they have none. Throws InputError.
std::vector<Order> parse_lines(const Chain& chain, std::span<const Columns> lines);

}  // namespace troth::book
