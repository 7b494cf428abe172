#include "io/chain/released.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/chain/supply.hpp"
#include "model/buying.hpp"

namespace troth::io {
namespace {

class ReleasedReader {
 public:
  explicit ReleasedReader(ChainDraft& draft) : draft_(draft), data_(draft.data) {
    for (OperationId id = 0; id < std::ssize(data_.production); ++id)
      recipes_[pair_key(data_.production[id].site, data_.production[id].item)].push_back(id);
    for (LaneId id = 0; id < std::ssize(data_.lanes); ++id)
      lanes_[pair_key(data_.lanes[id].from, data_.lanes[id].to)].push_back(id);
  }

  void read() {
    std::unordered_map<std::string, int> turns;
    for (Rows rows = draft_.rows_of("released"); rows.next();) {
      Released row{order_line_id(rows)};
      if (const int turn = ++turns[row.id]; turn > 1) row.id += "/" + std::to_string(turn);
      if (rows.text("quantity") == "0" || read_move(rows, row)) data_.released.push_back(std::move(row));
    }
  }

 private:
  enum class Work : std::uint8_t { make, buy, ship };
  /// An operation with its recipe or mode.
  using Way = std::pair<OperationId, std::string_view>;

  SiteId site(const Rows& rows, std::string_view column) {
    return rows.text(column).empty() ? draft_.only_site()
                                     : data_.site_names.find(spelt_site(data_.site_names, rows.text(column)));
  }

  bool read_move(Rows& rows, Released& row) {
    const Calendar& calendar = data_.settings.calendar;
    const auto parse_work = [](std::string_view text) {
      return Work(parse_choice(text, {"make|production|생산", "buy|purchase|구매", "ship|transfer|운송|이동"}));
    };
    const Work work = rows.read("activity", parse_work).value_or(Work::make);
    Move& move = row.move;
    move.activity = work == Work::ship ? Activity::ship : Activity::make;
    move.site = site(rows, "site");
    move.to = work == Work::ship ? site(rows, "to") : move.site;
    move.item = data_.item_names.find(spelt_item(data_.item_names, rows.text("item")));
    // Without a start, it starts as soon as it can.
    const Period period =
        rows.read("start", [&](std::string_view text) { return last_period(text, calendar); }).value_or(0);
    if (!rows.is_sound()) return false;
    if (std::min({move.site, move.to, move.item}) == kNone) {
      const char* column = move.site == kNone ? "site" : move.to == kNone ? "to" : "item";
      rows.tally(column, "the other tables lack this name, so the released order is not counted on",
                 "Correct it, or add the row of production or lanes that it needs.", Finding::Kind::set_aside);
      return false;
    }
    const std::optional<Minute> minute = minute_in(rows.text("start"), calendar);
    row.has_time = minute.has_value();
    move.start = minute.value_or(calendar.end_of(period));
    move.quantity = read_supply(draft_, rows, "quantity", move.item);
    return move.quantity > Quantity() && choose_operation(rows, work, move);
  }

  std::vector<Way> ways_of(const Move& move) {
    std::vector<Way> ways;
    if (move.activity == Activity::make) {
      for (const OperationId id : recipes_[pair_key(move.site, move.item)])
        ways.emplace_back(id, data_.production[id].terms().recipe);
      return ways;
    }
    for (const LaneId id : lanes_[pair_key(move.site, move.to)]) {
      const Lane& lane = data_.lanes[id];
      if (lane.any_item || lane.by_item.contains(move.item)) ways.emplace_back(data_.production.size() + id, lane.mode);
    }
    return ways;
  }

  /// False where the row is set aside.
  bool choose_operation(Rows& rows, Work work, Move& move) {
    std::vector<Way> ways = ways_of(move);
    if (ways.empty() || (ways.size() == 1 && ways[0].second.empty())) return true;
    const char* column = work == Work::ship ? "mode" : "recipe";
    const std::string_view name = work != Work::ship && names_buying(rows.text(column)) ? kBuy : rows.text(column);
    const auto choose = [&](std::string_view wanted) {
      const auto found = std::find_if(ways.begin(), ways.end(), [&](const Way& way) { return way.second == wanted; });
      if (found != ways.end()) move.operation = found->first;
      return found != ways.end();
    };
    if ((name.empty() && work == Work::buy && choose(kBuy)) || choose(name)) return true;
    if (ways.size() > 1 && work == Work::make)
      std::erase_if(ways, [](const Way& way) { return is_buying(way.second); });
    if (name.empty() && ways.size() == 1) return choose(ways[0].second);
    rows.tally(column,
               name.empty()
                   ? fmt::format("the order names none of several {}s, so it is not counted on", column)
                   : fmt::format("there is no {} {} for it, so the order is not counted on", column, in_quotes(name)),
               fmt::format("Name its {} as the table {} does.", column, work == Work::ship ? "lanes" : "production"),
               Finding::Kind::set_aside);
    return false;
  }

  ChainDraft& draft_;
  ChainData& data_;
  std::unordered_map<std::uint64_t, std::vector<std::int32_t>> recipes_, lanes_;
};

}  // namespace

void read_released(ChainDraft& draft) {
  if (!draft.table("released").header().empty()) ReleasedReader(draft).read();
}

}  // namespace troth::io
