// The words that every part of Troth shares: quantities, orders, plans and errors. See docs/model.md.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace troth {

using SiteId = std::int32_t;
using ItemId = std::int32_t;
using OperationId = std::int32_t;  // of a way to make an item or to ship goods, in one chain
using Period = std::int32_t;       // 1..T
using Minute = std::int32_t;       // since the horizon began; period t is ((t-1)P, tP]
using Money = double;

/// An exact amount with six decimals.
class Quantity {
 public:
  static constexpr std::int64_t kScale = 1'000'000;

  constexpr Quantity() = default;
  static constexpr Quantity units(std::int64_t count) { return Quantity(count * kScale); }
  static constexpr Quantity from_millionths(std::int64_t count) { return Quantity(count); }
  static Quantity nearest(double value);

  constexpr std::int64_t millionths() const { return millionths_; }
  constexpr double value() const { return static_cast<double>(millionths_) / kScale; }
  constexpr bool is_whole() const { return millionths_ % kScale == 0; }
  constexpr bool is_zero() const { return millionths_ == 0; }
  /// Without trailing zeros: "33.6".
  std::string text() const;

  constexpr Quantity operator+(Quantity other) const { return Quantity(millionths_ + other.millionths_); }
  constexpr Quantity operator-(Quantity other) const { return Quantity(millionths_ - other.millionths_); }
  constexpr Quantity& operator+=(Quantity other) { return *this = *this + other; }
  constexpr Quantity& operator-=(Quantity other) { return *this = *this - other; }
  constexpr auto operator<=>(const Quantity&) const = default;

 private:
  constexpr explicit Quantity(std::int64_t count) : millionths_(count) {}
  std::int64_t millionths_ = 0;
};

/// A supply chain that has passed validation. It never changes, so threads may share it. See troth/tables.hpp.
class Chain;
using ChainPtr = std::shared_ptr<const Chain>;

/// These two throw InputError, suggesting the nearest name, for one that the chain does not have.
SiteId site_id(const Chain& chain, std::string_view name);
ItemId item_id(const Chain& chain, std::string_view name);
const std::string& site_name(const Chain& chain, SiteId site);
const std::string& item_name(const Chain& chain, ItemId item);
/// The ISO date on which a period ends (with the hour, for hourly periods); empty where `start` is not set.
std::string period_date(const Chain& chain, Period period);

/// What an ERP knows an order by, beside its id. Any of these may be blank.
struct OrderSource {
  std::string customer;  // a label; the order's site says where the goods are wanted
  std::string document;  // the number of the sales order that this is a line of
  std::string line;      // the line's number there
  bool operator==(const OrderSource&) const = default;
};

struct Order {
  std::string id;
  SiteId site = 0;
  ItemId item = 0;
  Quantity quantity;
  Period due = 1;
  Period max_early = 0;
  std::optional<Period> max_late;
  Money early_cost = 0;
  Money late_cost = 0;
  std::optional<Money> backlog_cost;
  Money unmet_cost = 0;
  bool partial = true;
  int priority = 0;
  std::string group;
  Period overdue = 0;                         // how many periods before period 1 it was due; `due` is then 1
  std::shared_ptr<const OrderSource> source;  // null where all of it is blank
  bool use_safety_stock = false;              // it may take safety stock, and delay its rebuilding

  Period own_due() const { return due - overdue; }
  std::string_view customer() const { return source ? source->customer : std::string_view(); }
};

/// Part of a promise: this much by this period.
struct Line {
  Period period = 0;
  Quantity quantity;
  bool operator==(const Line&) const = default;
};

/// A move makes or ships; a limit may also be on what a site stores.
enum class Activity : std::uint8_t { make, ship, store };

struct Move {
  Activity activity = Activity::make;
  SiteId site = 0;
  SiteId to = 0;  // the same as `site` when making
  ItemId item = 0;
  Minute start = 0;
  Quantity quantity;
  /// Every method sets it. Where it is -1, the move means the chain's one operation with this activity, sites and item;
  /// of several, the one that names no recipe or mode.
  OperationId operation = -1;

  /// A move that leaves `operation` out equals one that gives it.
  bool operator==(const Move& other) const {
    return activity == other.activity && site == other.site && to == other.to && item == other.item &&
           start == other.start && quantity == other.quantity &&
           (operation == other.operation || operation < 0 || other.operation < 0);
  }
};

/// The move's recipe or, for shipping, its mode; blank where its operation names none.
std::string recipe_or_mode(const Chain& chain, const Move& move);
/// What to put in `Move::operation` for this recipe or mode. Throws InputError where the chain has no such operation.
OperationId operation_id(const Chain& chain, const Move& move, std::string_view recipe_or_mode);

struct Delivery {
  std::string order;
  Period period = 0;
  Quantity quantity;
  bool operator==(const Delivery&) const = default;
};

struct Cost {
  Money production = 0;
  Money transport = 0;
  Money setup = 0;
  Money containers = 0;
  Money fixed = 0;
  Money holding = 0;
  Money earliness = 0;
  Money lateness = 0;
  Money total() const { return production + transport + setup + containers + fixed + holding + earliness + lateness; }
};

/// Safety stock that a plan leaves short for a while.
struct SafetyShortfall {
  SiteId site = 0;
  ItemId item = 0;
  Quantity quantity;              // what is missing in the first period
  std::optional<Period> rebuilt;  // from when all of it is there; empty if not inside the horizon
  Quantity at_end;                // what is still missing in the last period
};

enum class PlanStatus : std::uint8_t { optimal, feasible, infeasible, unknown };

struct Plan {
  PlanStatus status = PlanStatus::unknown;
  std::optional<Money> bound;  // no plan costs less
  Cost cost;
  std::vector<Move> moves;
  std::vector<Delivery> deliveries;
  std::vector<std::string> reasons;  // what clashes where there is no plan; else what the search left out, if anything
  std::vector<SafetyShortfall> safety_shortfalls;
};

/// Something wrong with the input, where it is, and how to mend it.
struct Finding {
  bool is_error = true;  // else a warning
  std::string file;
  std::size_t row = 0;  // as a spreadsheet counts, the header being 1; 0 for the whole file
  std::string column;
  std::string message;
  std::string mend;
  /// A `doubt` says that a table may not mean what it was read as; such warnings come first.
  enum class Kind : std::uint8_t { other, doubt, set_aside } kind = Kind::other;
  std::string text() const;
};

/// Bad tables, orders or options.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Finding> findings);
  InputError(std::string message, std::string mend);
  const std::vector<Finding>& findings() const { return *findings_; }

 private:
  std::shared_ptr<const std::vector<Finding>> findings_;  // shared, so that copying the exception cannot throw
};

/// Tables that are well formed, but allow no plan. The findings name the rule that can't be kept.
class NoPlanError : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace troth
