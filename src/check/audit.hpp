// The checker's working state. Each part of a plan is checked in a file of its own.
//
// It reads the tables alone, and works out timing, inputs and limits for itself: a slip in network/ must not pass here.
#pragma once

#include "check/check.hpp"
#include "check/hours.hpp"
#include "model/hash_map.hpp"

namespace troth::check {

/// A product of two quantities, held exactly: twelve decimals.
__extension__ using Exact = __int128;

inline Exact times(Quantity a, Quantity b) { return Exact{a.millionths()} * b.millionths(); }
inline Exact exact(Quantity quantity) { return times(quantity, Quantity::units(1)); }
inline double value_of(Exact amount) { return static_cast<double>(amount) / 1e12; }
std::string text_of(Exact amount);

/// Packed, as a large plan has millions.
struct [[gnu::packed, gnu::aligned(4)]] Change {
  Minute minute = 0;
  Exact amount = 0;
};

/// A limit that counts a move or a stock, and what one unit weighs there.
struct Counted {
  LimitId limit = 0;
  Quantity weight;
};

struct ShiftLoad {
  OpeningHours::Span shift;
  double minutes = 0;
  double forgiven = 0;
};

struct Audit {
  explicit Audit(const Chain& checked);
  void fault(const char* rule, std::string message) { result.violations.push_back({rule, std::move(message)}); }
  void change(SiteId site, ItemId item, Minute minute, Exact amount) {
    changes[pair_key(site, item)].push_back({minute, amount});
  }
  /// Whether a move or delivery may hold this quantity.
  bool allows(Quantity quantity) const {
    return quantity >= Quantity() && (quantity.is_whole() || !chain.settings.whole);
  }

  /// The limits on an activity that match. `to` is kNone but for shipping. A limit that names no item counts `load`.
  std::vector<Counted> limits_matching(Activity activity, SiteId site, SiteId to, ItemId item, Quantity load) const;
  const OpeningHours& hours(CalendarId id) { return calendars.try_emplace(id, chain, id).first->second; }
  const OpeningHours& hours_at(SiteId site) { return hours(chain.sites[site].calendar); }
  /// Spreads a job's time over its shifts.
  void work(const Operation& make, Quantity quantity, const std::vector<OpeningHours::Span>& shifts);

  const Chain& chain;
  Quantity forgiven;  // an LP's rounding, in a fractional plan
  CheckResult result;
  HashMap<std::uint64_t, std::vector<Change>> changes;    // to stock, by site and item
  HashMap<std::uint64_t, std::vector<LimitId>> limits;    // by the site and the item that they name
  HashMap<std::uint64_t, std::vector<Change>> set_aside;  // as safety stock, by site and item
  std::map<CalendarId, OpeningHours> calendars;
  std::map<std::pair<ResourceId, std::int64_t>, ShiftLoad> shift_loads;  // by when the shift opens
};

void check_moves(Audit& audit, const std::vector<Move>& moves);
void check_deliveries(Audit& audit, const std::vector<Delivery>& deliveries, std::span<const Promise* const> promises);
void check_resources(Audit& audit);
/// Comes last, once moves and deliveries have noted their changes to stock.
void check_stock(Audit& audit);

}  // namespace troth::check
