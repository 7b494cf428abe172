// The validated supply chain, as the tables give it, and look-ups into it. The rules are in network/ and, apart, in
// check/.
#pragma once

#include <limits>
#include <map>
#include <span>
#include <unordered_map>

#include "model/calendar.hpp"
#include "model/names.hpp"
#include "troth/model.hpp"

namespace troth {

using LaneId = std::int32_t;
using LimitId = std::int32_t;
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
  std::map<std::string, int> max_open;          // by kind of site
  std::map<std::string, std::string> spelling;  // how files are written, so that orders are read like the tables
};

struct Site {
  std::string kind;
  Money fixed_cost = 0;
  bool customer = false;
};

struct Component {
  ItemId item = 0;
  Quantity quantity;
};

struct Item {
  Quantity size = Quantity::units(1);
  std::vector<Component> components;
};

struct Stock {
  SiteId site = 0;
  ItemId item = 0;
  Quantity on_hand;
  Money holding_cost = 0;
};

struct Receipt {
  SiteId site = 0;
  ItemId item = 0;
  Period period = 0;
  Quantity quantity;
};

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

  Move move(Minute start, Quantity quantity) const { return {activity, site, to, item, start, quantity, id}; }
};

struct LaneTerms {
  Minute lead = 0;
  Money unit_cost = 0;
};

struct Lane {
  SiteId from = 0;
  SiteId to = 0;
  std::optional<LaneTerms> any_item;
  std::map<ItemId, LaneTerms> by_item;
  Quantity container_size;  // zero where the lane has no containers
  Money container_cost = 0;
};

struct Limit {
  Activity activity = Activity::make;
  SiteId site = 0;
  SiteId to = kNone;
  ItemId item = kNone;
  std::vector<Quantity> by_period;  // indexed 1..T; kUnlimited where no row applies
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
  Units units;
  bool lists_items = false;  // there is a table `items`, so any other name is a mistake
};

/// Lanes times items can run to millions, so shipping operations are made on request rather than stored.
class Chain : public ChainData {
 public:
  explicit Chain(ChainData data);

  const Calendar& calendar() const { return settings.calendar; }
  Period periods() const { return settings.calendar.periods; }

  std::optional<Operation> making(SiteId site, ItemId item) const;
  std::optional<Operation> shipping(LaneId lane, ItemId item) const;
  /// Empty where there is none, or where the id that the move carries is not that of its sites and item.
  std::optional<Operation> operation_of(const Move& move) const;

  LaneId lane_between(SiteId from, SiteId to) const;
  std::span<const LaneId> lanes_into(SiteId site) const { return lanes_into_[site]; }
  std::span<const LaneId> lanes_from(SiteId site) const { return lanes_from_[site]; }

  /// The limits whose rows name this site and destination, which may be kNone; in the order of their items.
  std::span<const LimitId> limits_at(SiteId site, SiteId to) const;

  Quantity on_hand(SiteId site, ItemId item) const;
  Money holding_cost(SiteId site, ItemId item) const;

 private:
  std::unordered_map<std::uint64_t, std::int32_t> stock_at_, production_at_, lane_at_;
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

}  // namespace troth
