// The validated supply chain, as the tables give it, and look-ups into it. The rules are in network/ and, apart, in
// check/.
#pragma once

#include <limits>
#include <map>
#include <span>
#include <unordered_map>

#include "model/hours.hpp"
#include "model/names.hpp"
#include "troth/model.hpp"

namespace troth {

using LaneId = std::int32_t;
using LimitId = std::int32_t;
using ResourceId = std::int32_t;
inline constexpr std::int32_t kNone = -1;  // no site, item, lane or limit in particular
inline constexpr Quantity kUnlimited = Quantity::from_millionths(std::numeric_limits<std::int64_t>::max() / 4);
/// The most that one order, stock row or receipt may hold; it leaves room for sums in 64 bits.
inline constexpr Quantity kLargestQuantity = Quantity::units(10'000'000'000);

enum class LeadTimeRule : std::uint8_t { exact, proportional, round_up, nearest };

struct Settings {
  Calendar calendar;
  LeadTimeRule lead_times = LeadTimeRule::exact;
  bool whole = true;
  bool holding_in_transit = true;
  bool rolling = false;                         // a book keeps the horizon's length ahead of its clock
  Minute frozen = 0;                            // for sites without a frozen zone of their own
  std::map<std::string, int> max_open;          // by kind of site
  std::map<std::string, std::string> spelling;  // how files are written, so that orders are read like the tables
};

struct Site {
  std::string kind;
  Money fixed_cost = 0;
  bool customer = false;
  std::optional<Minute> frozen;
  CalendarId calendar = kNone;
};

struct Component {
  ItemId item = 0;
  Quantity quantity;
  Quantity per = Quantity::units(1);  // `quantity` is for this many units
};

/// The recipe that takes no components.
inline constexpr std::string_view kBuy = "buy";

struct Item {
  Quantity size = Quantity::units(1);
  std::vector<Component> components;                          // the bill that names no recipe
  std::map<std::string, std::vector<Component>> named_bills;  // by recipe
};

struct Stock {
  SiteId site = 0;
  ItemId item = 0;
  Quantity on_hand;
  Money holding_cost = 0;
  Quantity safety_stock;  // whole, where quantities are; none at a customer
};

struct Receipt {
  SiteId site = 0;
  ItemId item = 0;
  Period period = 0;
  Quantity quantity;
  Minute minute = 0;        // inside the period; 0 where it has no time
  std::string id;           // of the ERP's order and line; may be blank
  bool is_assumed = false;  // no table lists it: a book has taken it from its own plan
};

/// An order that the ERP has released, and that has not started. Only a book counts these.
struct Released {
  std::string id;
  Move move;              // of no quantity where the order is closed
  bool has_time = false;  // else it starts as its period ends
};

/// A machine, a line or a crew.
struct Resource {
  /// Where a book's firm moves overload a shift: the minutes that they take, which are then allowed.
  struct Overload {
    Minute shift = 0;  // its first minute
    double minutes = 0;
  };

  SiteId site = 0;
  std::string name;
  Quantity count = Quantity::units(1);
  CalendarId calendar = kNone;
  std::vector<Overload> overloads;
};

/// What a recipe takes of one resource. A recipe names a resource once at most.
struct Routing {
  ResourceId resource = 0;
  Quantity seconds;  // for each unit, good or scrapped
  Quantity setup_seconds;
  bool operator==(const Routing&) const = default;
};

/// What a row of `production` or `lanes` says beyond its lead time and costs.
struct Terms {
  std::string recipe;
  Quantity yield = Quantity::units(1);  // above 0 and at most 1
  Quantity min_lot;
  Quantity lot_multiple;  // zero for none
  Period valid_from = 1;  // either may lie outside the horizon
  Period valid_to = std::numeric_limits<Period>::max();
  CalendarId calendar = kNone;            // a lane's own
  Counting counting = Counting::elapsed;  // matters only with a calendar: the lane's, or for making the site's
  std::vector<Routing> routing;

  bool has_lot_rule() const { return !min_lot.is_zero() || !lot_multiple.is_zero(); }
  bool is_dated() const { return valid_from > 1 || valid_to != std::numeric_limits<Period>::max(); }
  bool operator==(const Terms&) const = default;
};
/// Null where all of it is as `Terms` has it by default, as it is for most operations.
using TermsPtr = std::shared_ptr<const Terms>;
TermsPtr share(Terms terms);
const Terms& terms_of(const TermsPtr& terms);

/// One way to make an item or to ship it.
struct Operation {
  Activity activity = Activity::make;
  SiteId site = 0;
  SiteId to = 0;  // the same as `site` when making
  ItemId item = 0;
  LaneId lane = kNone;
  Minute lead = 0;  // as written; in the network's operations, as `lead_times` rounds it
  Money unit_cost = 0;
  Money setup_cost = 0;
  Quantity load = Quantity::units(1);  // what a unit weighs in a limit that names no item; its size when shipping
  OperationId id = kNone;              // the rows of `production` are numbered first, and then the lanes
  TermsPtr shared_terms;

  const Terms& terms() const { return terms_of(shared_terms); }
  Move move(Minute start, Quantity quantity) const { return {activity, site, to, item, start, quantity, id}; }
};

struct LaneTerms {
  Minute lead = 0;
  Money unit_cost = 0;
  TermsPtr shared_terms;
};

struct Lane {
  SiteId from = 0;
  SiteId to = 0;
  std::optional<LaneTerms> any_item;
  std::map<ItemId, LaneTerms> by_item;
  Quantity container_size;  // zero where the lane has no containers
  Money container_cost = 0;
  std::string mode;  // lanes between the same two sites differ by it
};

struct Limit {
  Activity activity = Activity::make;
  SiteId site = 0;
  SiteId to = kNone;
  ItemId item = kNone;
  std::vector<Quantity> by_period;  // indexed 1..T; kUnlimited where no row applies
  /// Where a book's firm moves overload a period: their load, which is allowed from its first minute on.
  std::vector<Line> overloads;
};

/// Units of measure. Only reading looks at them: every quantity in a chain is in its item's own unit.
struct Units {
  std::map<ItemId, std::string> own;
  std::map<std::pair<ItemId, std::string>, double> factors;  // own units in another; kNone stands for every item
};

/// What the tables say, with names turned into ids.
struct ChainData {
  Settings settings;
  Names site_names;
  Names item_names;
  std::vector<Site> sites;
  std::vector<Item> items;
  std::vector<Stock> stock;
  std::vector<Receipt> receipts;
  std::vector<Operation> production;
  std::vector<Lane> lanes;
  std::vector<Limit> limits;
  std::vector<Order> demand;
  std::vector<Released> released;
  std::vector<WorkCalendar> calendars;  // these and resources need the setting `start`, and exact lead times
  std::vector<Resource> resources;
  /// A book's firm and started moves that stand at a size which their lot rule does not allow.
  std::vector<Move> odd_lots;
  Units units;
  bool lists_items = false;  // there is a table `items`, so any other name is a mistake
};

/// Lanes times items can run to millions, so shipping operations are made on request rather than stored.
class Chain : public ChainData {
 public:
  explicit Chain(ChainData data);

  const Calendar& calendar() const { return settings.calendar; }
  Period periods() const { return settings.calendar.periods; }
  /// kNone gives hours that are always open.
  const Hours& hours(CalendarId id) const { return hours_[id + 1]; }
  const Hours& hours_at(SiteId site) const { return hours(sites[site].calendar); }
  /// When the period's deliveries leave the site: its last open minute in it. Empty where it is closed throughout.
  std::optional<Minute> closing(SiteId site, Period period) const;
  Minute arrival(const Receipt& row) const {
    return row.minute > 0 ? row.minute : closing(row.site, row.period).value_or(calendar().end_of(row.period));
  }
  /// Within this time of a book's clock, no move that starts at the site is added, changed or dropped.
  Minute frozen_at(SiteId site) const { return sites[site].frozen.value_or(settings.frozen); }
  /// Whether the tables have firm orders or a frozen zone.
  bool fixes_moves() const;

  /// The site's recipes for the item, as indices into `production`, in the order of their rows.
  std::span<const OperationId> recipes(SiteId site, ItemId item) const;
  std::optional<Operation> shipping(LaneId lane, ItemId item) const;
  /// Empty where there is none, or where the id that the move carries is not that of its sites and item. A move without
  /// an id means the only such operation, or else the one with no recipe or mode.
  std::optional<Operation> operation_of(const Move& move) const;
  /// The same for the operation with this recipe or mode, whatever id the move carries.
  std::optional<Operation> operation_named(const Move& move, std::string_view recipe_or_mode) const;
  const std::string& recipe_or_mode(const Operation& operation) const;
  /// The rows of `bom` that a recipe takes, before its yield.
  std::span<const Component> bill_of(const Operation& make) const;
  /// Every component of any of the item's recipes, with the most that a good unit takes, rounded up; `per` is 1.
  std::span<const Component> parts_of(ItemId item) const;

  /// One for each mode.
  std::span<const LaneId> lanes_between(SiteId from, SiteId to) const;
  std::span<const LaneId> lanes_into(SiteId site) const { return lanes_into_[site]; }
  std::span<const LaneId> lanes_from(SiteId site) const { return lanes_from_[site]; }

  /// The limits whose rows name this site and destination, which may be kNone; in the order of their items.
  std::span<const LimitId> limits_at(SiteId site, SiteId to) const;

  Quantity on_hand(SiteId site, ItemId item) const;
  Money holding_cost(SiteId site, ItemId item) const;
  Quantity safety_stock(SiteId site, ItemId item) const;
  bool has_safety_stock() const { return has_safety_stock_; }

 private:
  void gather_parts();
  std::vector<Operation> operations_like(const Move& move) const;

  bool has_safety_stock_ = false;
  std::vector<Hours> hours_;
  std::unordered_map<ItemId, std::vector<Component>> parts_;  // where they are not just the item's `components`
  std::unordered_map<std::uint64_t, std::int32_t> stock_at_;
  std::unordered_map<std::uint64_t, std::vector<std::int32_t>> production_at_, lanes_between_;
  std::unordered_map<std::uint64_t, std::vector<LimitId>> limits_at_;  // by site and `to`, ordered by item
  std::vector<std::vector<LaneId>> lanes_into_, lanes_from_;
};

/// Two ids as one key.
inline std::uint64_t pair_key(std::int32_t first, std::int32_t second) {
  return std::uint64_t{static_cast<std::uint32_t>(first)} << 32U | static_cast<std::uint32_t>(second);
}

const char* name_of(Activity activity);
const char* name_of(LeadTimeRule rule);
/// "the make limit at Leeds", "the ship limit from Leeds to Lyon for Frame".
std::string describe(const Chain& chain, const Limit& limit);
/// "making A at Leeds", "making A at Leeds by recipe turned", "the lane from Leeds to Lyon", "the air lane from ...".
std::string describe(const Chain& chain, const Operation& operation);

}  // namespace troth
