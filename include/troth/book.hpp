// The order book: promises that outlive the process. See docs/book.md.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "troth/promise.hpp"
#include "troth/tables.hpp"

namespace troth {

enum class OrderState : std::uint8_t { held, promised, shipped, cancelled, expired, refused };

/// An order as the book has it now. Periods count from the start of the book's present tables, so they may be below 1.
struct BookedOrder {
  Order terms;  // as requested. Its ids for site and item mean nothing: new tables renumber them
  std::string site;
  std::string item;
  OrderState state = OrderState::refused;
  Outcome outcome = Outcome::refused;    // the promise against the request
  std::vector<Line> lines;               // what is promised and not yet shipped
  std::optional<Period> first_promised;  // the period in which it was first to be complete,
  std::optional<Period> promised;        // and is now; empty where some of it has no date
  Quantity shipped;
  Quantity unplanned;             // owed, but without a date: supply no longer covers it inside the horizon
  Quantity stranded;              // cancelled too late to be called back
  std::optional<Minute> expires;  // of a hold, on the book's clock
  std::vector<Reason> reasons;    // why it is not on time, as last found; only `kind` and `message` are kept

  bool is_open() const { return state == OrderState::held || state == OrderState::promised; }
};

struct OrderQuery {
  enum class Sort : std::uint8_t { taken, order, site, item, quantity, due, promised, priority };
  std::string search;  // each word is part of the id, group, site, item or customer, in either case
  std::vector<OrderState> states;
  std::vector<Outcome> outcomes;
  std::string site;
  std::string item;
  std::string group;
  Sort sort = Sort::taken;
  bool descending = false;
  std::size_t offset = 0;
  std::size_t limit = 50;
  /// Open orders that are not on time; that come later than first promised; or whose day has passed unshipped.
  enum class Concern : std::uint8_t { late, slipped, overdue };
  std::optional<Concern> concern = std::nullopt;
  /// The lines of a group, or of one order in an ERP's export, count once and come together if any of them matches.
  bool as_wholes = false;
  std::string part_of;  // only the lines of this group or exported order
};

struct OrderPage {
  std::size_t total = 0;  // that match
  std::vector<BookedOrder> orders;
};

/// One step in an order's life.
struct OrderEvent {
  std::int64_t sequence = 0;  // in the book's log
  std::string time;           // UTC, as RFC 3339
  std::string kind;           // init, promise, confirm, amend, ship, void, cancel, clock, update, improve or replan
  std::string note;
  BookedOrder order;  // afterwards
};

struct UpdateOptions {
  LoadOptions load;
  bool dry_run = false;
  bool merge = false;       // rows replace the book's rows with the same key, not its whole table
  bool recount = false;     // `stock` is what is there now, not at the start
  bool as_planned = false;  // what the plan had begun before the new start did happen, and the tables leave it out
  std::optional<double> time_limit;  // seconds; after it, promises that are short get only the supply that is free
  bool offers = false;               // also list the late orders that could come earlier under the new tables
  bool improve = false;              // and give them those dates
  /// A file of `order`, `shipment` and `quantity`: what left before the new count, recorded in the same decision.
  std::string shipments;
};

/// A promise that an update or an offer changes.
struct Redating {
  /// One of: slipped, earlier, added, changed, withdrawn. The last three are rows of `demand`.
  std::string change;
  BookedOrder order;  // afterwards
  std::vector<Line> before;
  std::vector<std::string> reasons;
};

struct UpdateReport {
  bool is_applied = false;
  std::size_t kept = 0;  // open orders whose promise stands as it was
  std::vector<Redating> changes;
  std::vector<Finding> warnings;
  std::map<std::string, std::size_t> removed_rows;  // by table: those that the new one has no row for
  std::vector<SafetyShortfall> safety_shortfalls;   // afterwards; the ids and periods are the new tables'
  Cost cost_before;                                 // of the book's plan
  Cost cost_after;                                  // in a dry run, what it would be
  std::optional<std::vector<Redating>> offers;      // where an update was asked for them
  std::optional<bool> offers_complete;              // where they were looked for: whether the search ran to its end
};

struct ReplanOptions {
  double time_limit = 60;  // seconds, for the whole call
  bool dry_run = false;
  std::uint64_t seed = 1;
};

struct ReplanReport {
  bool is_applied = false;
  Cost before;
  Cost after;                  // in a dry run, what it would be
  std::optional<Money> bound;  // no plan that keeps the promises and the fixed moves costs less
  std::size_t moves_added = 0;
  std::size_t moves_changed = 0;
  std::size_t moves_dropped = 0;
  std::size_t stale_parts = 0;       // of the new plan, which did not fit the book as it stood at the end
  std::vector<std::string> reasons;  // what was left alone, and why

  Money saved() const { return before.total() - after.total(); }
};

struct ShipOptions {
  std::optional<Quantity> quantity;  // without it, all that is left
  std::string reference;             // the same again records nothing more; it is needed to void the shipment
  std::optional<Minute> at;          // when it left, in minutes since the present tables' start; else the book's clock
  bool dry_run = false;
};

struct ShipReport {
  BookedOrder order;
  std::vector<Redating> changes;  // the promises that it leaves without their goods
};

/// A released or started move is firm. A blocked one is released, but the tables can't carry it out.
enum class MoveStatus : std::uint8_t { planned, frozen, released, started, blocked };

/// A move, as the shop sees it. Minutes count from the present tables' start.
struct WorkItem {
  struct Served {
    std::string order;
    Quantity quantity;     // of the move's own item
    bool is_gone = false;  // they are on record as shipped, or are stranded
  };
  std::string id;
  std::string reference;  // the ERP's
  MoveStatus status = MoveStatus::planned;
  Activity activity = Activity::make;
  bool is_purchase = false;  // making at a site of kind `supplier`, or by the recipe `buy` or `buy from ...`
  std::string site;
  std::string to;
  std::string item;
  Minute start = 0;
  Minute finish = 0;
  Quantity quantity;
  std::vector<Served> orders;
  std::string recipe_or_mode;
  std::vector<std::string> resources;  // that its routing names
  bool is_released = false;            // whether or not it has started since
  bool is_listed = false;              // the ERP has sent it back as a row of `released`
};

struct WorkQuery {
  std::string site;  // where the move starts
  std::string item;
  std::optional<Activity> activity;
  bool only_purchases = false;
  std::optional<Period> first;  // the periods in which it starts
  std::optional<Period> last;
  std::vector<MoveStatus> statuses;  // without any, all that has not finished
  std::size_t offset = 0;
  std::size_t limit = 50;
  bool without_purchases = false;
  std::string resource;
  /// The minute at which a shift of the move's site opens: what is being made in that shift, or leaves in it.
  std::optional<Minute> shift;
};

struct WorkPage {
  std::size_t total = 0;  // that match
  std::vector<WorkItem> moves;
};

struct PromiseChange {
  std::int64_t sequence = 0;  // of the decision, which may change many promises
  std::string time;           // UTC, as RFC 3339
  std::string kind;           // as in OrderEvent
  /// As in Redating; or confirmed, amended, shipped, reopened, voided, cancelled or expired.
  std::string change;
  std::string reason;
  std::vector<Line> before;
  BookedOrder order;  // afterwards
};

struct ChangePage {
  std::vector<PromiseChange> changes;
  std::int64_t next = 0;  // the last decision read: ask for what comes after it
  bool has_more = false;
};

struct ArchiveReport {
  std::int64_t through = 0;  // the last decision in the archive
  std::size_t archived = 0;  // orders
  std::size_t kept = 0;
};

struct AuditReport {
  std::int64_t decisions = 0;
  std::size_t orders = 0;
  Cost cost;
  std::vector<Violation> violations;  // the checker's rules, and also `log`, `snapshot`, `order` and `units`
};

class UnknownOrderError : public InputError {
 public:
  using InputError::InputError;
};

/// The request is sound, but the order or the book is not in a state to take it.
class ConflictError : public InputError {
 public:
  using InputError::InputError;
};

/// The book is damaged, too new, in use, full or out of reach. A change that ends in this was not acknowledged, and is
/// safe to try again.
class StorageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// `address` is a SQLite file or a postgresql:// address. Any thread may call any method. A change returns once it is
/// synced to disk; one that throws has changed nothing, unless it throws StorageError.
class Book {
 public:
  enum class Access : std::uint8_t { read, write };

  /// Makes a book from DATA, and returns the warnings. Never overwrites one.
  static std::vector<Finding> create(const std::string& address, const std::string& data,
                                     const LoadOptions& options = {});
  explicit Book(const std::string& address, Access access = Access::write);
  ~Book();
  Book(Book&& other) noexcept;
  Book& operator=(Book&& other) noexcept;

  /// An order's columns, written as in a file: {{"site", "Lyon"}, {"due", "2027-03-05"}, ...}.
  using Columns = std::map<std::string, std::string>;

  /// The present tables, which the ids and periods in answers and plans refer to.
  ChainPtr chain() const;
  /// The lines of one order: all are accepted or none. A line that names an open order is a dry run of amending it.
  std::vector<Answer> quote(std::span<const Columns> lines, const QuoteOptions& options = {}) const;
  std::vector<Availability> available_to_promise(const std::string& site, const std::string& item,
                                                 const QuoteOptions& options = {}) const;
  /// The same ids and columns again give the first answers. With `hold`, the order lapses after so many minutes.
  std::vector<Answer> promise(std::span<const Columns> lines, const QuoteOptions& options = {},
                              std::optional<Minute> hold = {});
  /// As `Promiser::promise_batch`, in one decision. Orders that the book has from the same columns get their first
  /// answers, and are not counted in `priorities`. A line that it can't take throws, and then none is placed.
  BatchAnswers promise_batch(std::span<const Columns> lines, const QuoteOptions& options = {},
                             std::optional<Minute> hold = {});
  BookedOrder confirm(const std::string& order);
  /// If the answer is a refusal, the order and its promise stay as they were.
  Answer amend(const std::string& order, const Columns& changes, const QuoteOptions& options = {});
  /// Without a quantity, all that is left. The same `reference` again records nothing more.
  BookedOrder ship(const std::string& order, std::optional<Quantity> quantity = {}, const std::string& reference = "");
  /// The same with every option, and with the promises that slip because of it.
  ShipReport record_shipment(const std::string& order, const ShipOptions& options);
  /// The order is owed those units again.
  ShipReport void_shipment(const std::string& order, const std::string& reference, bool dry_run = false);
  BookedOrder cancel(const std::string& order);
  /// What `amend` would answer.
  Answer preview_amend(const std::string& order, const Columns& changes, const QuoteOptions& options = {}) const;

  /// The work list, by start.
  WorkPage moves(const WorkQuery& query = {}) const;
  /// Makes a move firm. It is known by its id or, once released, by its reference. Throws UnknownOrderError.
  WorkItem release(const std::string& move, const std::string& reference = "");
  /// Promises can slip only where the move had overloaded a limit.
  UpdateReport unrelease(const std::string& move);
  /// The changes to promises after a decision, or from the oldest. If there are none, it waits so long for one.
  ChangePage changes(std::optional<std::int64_t> after = {}, std::size_t limit = 1000, double wait_seconds = 0) const;

  BookedOrder order(const std::string& id) const;
  OrderPage orders(const OrderQuery& query = {}) const;
  std::vector<OrderEvent> history(const std::string& order) const;
  Plan plan() const;
  /// The safety stock that is not all there in the present period.
  std::vector<SafetyShortfall> safety_shortfalls() const;

  /// Minutes since the present tables' start.
  Minute now() const;
  void set_clock(Minute now);
  /// Makes the clock follow the wall clock in an IANA time zone; a blank one stops it. Giving the zone again
  /// confirms a jump of several days, which is not believed until then.
  void follow_wall_clock(const std::string& zone);

  UpdateReport update(const std::string& data, const UpdateOptions& options = {});
  /// Earlier dates for late orders: for those named, or else for all. With `accept`, they become the promises.
  UpdateReport improve(bool accept, const std::vector<std::string>& orders = {});
  /// Lowers the plan's cost, keeping every promise and every started, firm or frozen move. Other calls go on meanwhile.
  ReplanReport replan(const ReplanOptions& options = {});

  AuditReport audit() const;
  /// Copies the book as it stands to a new one, of either kind.
  void backup(const std::string& address) const;
  /// Makes such a copy, and then drops from the book the closed orders and the history that the copy holds.
  ArchiveReport archive(const std::string& address);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace troth
