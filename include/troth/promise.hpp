// Order promising: the earliest date that the chain allows, why, and the reservation. See docs/promising.md.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "troth/check.hpp"
#include "troth/model.hpp"

namespace troth {

enum class Effort : std::uint8_t { quick, prove };
enum class Objective : std::uint8_t { date, cost, service };
enum class Outcome : std::uint8_t { on_time, split, late, refused };

struct QuoteOptions {
  Effort effort = Effort::quick;
  Objective objective = Objective::date;
  std::string method = "auto";
  std::optional<double> time_limit;  // seconds for each order; the quick search is bounded by work as well
  std::uint64_t seed = 1;
  std::vector<std::pair<std::string, std::string>> parameters;  // a method's own, by the names of their flags
  bool with_supply = true;                                      // fill Answer::supply
};

/// One thing that keeps an order from being on time.
struct Reason {
  /// One of: lead_time, make_limit, ship_limit, store_limit, stock, component, no_route, max_open, group, cut_short,
  /// resource, departure, closed, lot, validity, safety_stock, other.
  std::string kind;
  std::string message;  // a sentence to read out
  std::optional<SiteId> site;
  std::optional<SiteId> to;
  std::optional<ItemId> item;
  std::optional<Period> period;       // the first period that it concerns
  std::optional<Period> last_period;  // and the last
  std::string resource;               // for `resource`: its name
  /// For `resource`, the first minute of the next shift with room; for `departure` and `closed`, the next start.
  std::optional<Minute> minute;
  std::optional<Quantity> lot;     // for `lot`: the least that can be moved,
  std::optional<Quantity> enough;  // and for how many units there are components or room
};

/// One step on the way to an order's delivery.
struct SupplyStep {
  enum class Kind : std::uint8_t { stock, receipt, make, ship };
  Kind kind = Kind::stock;
  SiteId site = 0;
  SiteId to = 0;
  ItemId item = 0;
  Minute start = 0;  // 0 for opening stock
  Minute finish = 0;
  Quantity quantity;
  std::string recipe_or_mode;
};

struct Answer {
  std::string order;
  Outcome outcome = Outcome::refused;
  bool proven = false;
  Money added_cost = 0;
  std::vector<Line> lines;
  Quantity available_by_due;  // how much could come by the due period
  std::vector<Reason> reasons;
  std::vector<SupplyStep> supply;
};

/// How the orders of one priority fare in a batch.
struct BatchPriority {
  struct Service {
    Quantity accepted;
    double late = 0;  // unit-periods, of the accepted orders
  };
  int priority = 0;
  Quantity ordered;
  Service batch;
  Service in_turn;  // had the orders been answered one by one, in the order given
  /// Of the answers that serve the earlier priorities as well as these do, none accepts more; and none that accepts as
  /// much as these is less late.
  Service bound;
  bool proven = false;  // this priority and all earlier ones meet their bounds
};

struct BatchAnswers {
  std::vector<Answer> answers;            // in the order given
  std::vector<BatchPriority> priorities;  // lowest number first
  bool proven = false;                    // all of them are
};

struct Availability {
  Period period = 0;
  std::optional<Quantity> available;  // empty where nothing limits it
  bool proven = false;                // no plan gives more
};

/// Holds a plan and the promises that it keeps. Use one from one thread at a time.
class Promiser {
 public:
  /// Plans the chain's `demand` first. Throws NoPlanError where the tables allow no plan at all.
  explicit Promiser(ChainPtr chain);
  ~Promiser();
  Promiser(Promiser&& other) noexcept;
  Promiser& operator=(Promiser&& other) noexcept;

  /// Answers, reserving nothing. Throws InputError for an order that does not fit the chain.
  Answer quote(const Order& order, const QuoteOptions& options = {});
  /// Answers and, unless the order is refused, reserves. Its id must be new.
  Answer promise(const Order& order, const QuoteOptions& options = {});
  /// The same for the lines of one order: all are accepted or none, and those with `partial = no` share a period.
  std::vector<Answer> quote_group(std::span<const Order> orders, const QuoteOptions& options = {});
  std::vector<Answer> promise_group(std::span<const Order> orders, const QuoteOptions& options = {});
  /// Answers the orders as a whole, and reserves: for each priority in turn, the most units accepted and then the
  /// fewest unit-periods late. Orders with the same `group` are accepted all or none. `time_limit` is for the whole
  /// batch.
  BatchAnswers promise_batch(std::span<const Order> orders, const QuoteOptions& options = {});

  /// For each period, the most that a new order due then could be given.
  std::vector<Availability> available_to_promise(SiteId site, ItemId item, const QuoteOptions& options = {});

  /// The plan that keeps every promise so far, with its cost. Throws std::logic_error if the checker rejects it.
  Plan plan() const;
  std::vector<Promise> promises() const;
  /// The rows of `demand` that could not be met in full.
  const std::vector<Finding>& warnings() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace troth
