#include "io/chain/lanes.hpp"

#include <fmt/core.h>

#include <tuple>

#include "io/chain/terms.hpp"
#include "io/files/input_limits.hpp"

namespace troth::io {
namespace {

LaneTerms read_lane_terms(ChainDraft& draft, Rows& rows) {
  const Settings& settings = draft.data.settings;
  Terms terms;
  terms.calendar = draft.calendar(rows);
  const Minute lead = read_lead_time(rows, settings, Activity::ship, terms.calendar, terms);
  read_lots_and_validity(rows, settings.calendar, terms);
  return {lead, rows.money("unit_cost"), share(std::move(terms))};
}

void set_container(Rows& rows, Quantity size, Money cost, Lane& lane) {
  if (!lane.container_size.is_zero() && (size != lane.container_size || cost != lane.container_cost)) {
    rows.error(size != lane.container_size ? "container_size" : "container_cost",
               fmt::format("an earlier row gives this lane containers of {} at {}", lane.container_size.text(),
                           lane.container_cost),
               "Give every row of a lane the same container.");
    return;
  }
  lane.container_size = size;
  lane.container_cost = cost;
}

}  // namespace

void read_lanes(ChainDraft& draft) {
  std::vector<Lane>& lanes = draft.data.lanes;
  RowNumbers seen;
  std::unordered_map<std::uint64_t, std::size_t> modes;  // by the two ends
  std::map<std::tuple<SiteId, SiteId, std::string_view>, LaneId> ids;
  for (Rows rows = draft.rows_of("lanes"); rows.next();) {
    const SiteId from = draft.site(rows, "from");
    const SiteId to = draft.site(rows, "to");
    const ItemId carried = draft.item(rows, "item");
    LaneTerms terms = read_lane_terms(draft, rows);
    const Quantity size = rows.quantity("container_size", {}, kLargestQuantity, Rounding::down);
    const Money cost = rows.money("container_cost");
    if (from == to && from != kNone)
      rows.error("to", "the lane ends where it starts", "Correct one end, or remove the row.");
    if (rows.is_sound() && size.is_zero() && cost > 0)
      rows.error("container_size", "a container cost needs a container size above 0",
                 "Give the size, or remove the cost.");
    if (!rows.is_sound()) continue;
    const auto [at, is_new] = ids.try_emplace({from, to, rows.text("mode")}, lanes.size());
    if (is_new) {
      lanes.push_back({.from = from, .to = to, .mode = std::string(rows.text("mode"))});
      draft.origins.lanes.rows.push_back(rows.number());
      if (++modes[pair_key(from, to)] == kMostModes + 1)
        rows.error("mode", fmt::format("the two sites have more than {} modes", kMostModes), "Give only those in use.");
    }
    const char* key = rows.has("mode") ? "lane, mode and item" : "lane and item";
    if (!rows.is_first(seen, pair_key(at->second, carried), "to", key,
                       "Remove one of the two rows, or give each a mode of its own."))
      continue;
    Lane& lane = lanes[at->second];
    (carried == kNone ? lane.any_item.emplace() : lane.by_item[carried]) = std::move(terms);
    if (!size.is_zero()) set_container(rows, size, cost, lane);
  }
}

}  // namespace troth::io
