#include "plan/exact/starts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <set>

namespace troth::plan::exact {
namespace {

/// The solver takes about a kilobyte for each.
constexpr std::size_t kMostStarts = 4'000'000;
/// Up to this many starts, a model also has the routes that come back to a site.
constexpr std::size_t kFewStarts = 6'000;

/// Works out, for each way, how many minutes before a period's end it may start.
class Offsets {
 public:
  Offsets(const Chain& chain, const Scope& scope, bool may_come_back)
      : chain_(chain),
        scope_(scope),
        may_come_back_(may_come_back),
        by_way_(scope.ways.size()),
        by_place_(scope.places.size()) {
    for (int way = 0; way < scope.ways.size(); ++way) {
      const LaneId lane = scope.ways[way].operation.lane;
      if (lane != kNone && !chain.lanes[lane].container_size.is_zero()) sharing_[lane].push_back(way);
    }
  }

  /// False where they would give more than about `most` starts.
  bool work_out(std::size_t most, const Deadline& deadline) {
    for (int way = 0; way < scope_.ways.size(); ++way) start(way, 0, {});
    if (chain_.settings.lead_times != LeadTimeRule::exact) return starts_ <= most;
    for (int place = 0; place < scope_.places.size(); ++place) need(place, 0, {});
    for (; !changed_.empty() && starts_ <= most; changed_.pop_front()) {
      deadline.spend(1000);
      keep_to(deadline);
      const auto [place, offset] = changed_.front();
      const Sites ahead = by_place_[place][offset];
      for (const int way : scope_.places[place].ways_in) {
        const Operation& operation = scope_.ways[way].operation;
        if (operation.activity == Activity::ship && std::binary_search(ahead.begin(), ahead.end(), operation.site)) {
          continue;
        }
        start(way, (offset + operation.lead) % chain_.calendar().minutes, ahead);
      }
    }
    return starts_ <= most;
  }

  std::size_t starts() const { return starts_; }
  const std::set<Minute>& of(int way) const { return by_way_[way]; }

 private:
  /// The sites that every route behind an offset has still to visit, sorted. Without them, lanes that form a cycle
  /// would fill in every minute of the day.
  using Sites = std::vector<SiteId>;

  void start(int index, Minute offset, Sites ahead) {
    const Way& way = scope_.ways[index];
    if (way.latest < way.earliest) return;
    if (way.operation.activity == Activity::make || may_come_back_) {
      ahead.clear();
    } else {
      ahead.insert(std::lower_bound(ahead.begin(), ahead.end(), way.operation.to), way.operation.to);
    }
    for (const Input& input : way.inputs) need(input.place, offset, ahead);
    if (!by_way_[index].insert(offset).second) return;
    starts_ += (way.latest - way.earliest) / chain_.calendar().minutes + 1;
    const auto sharing = sharing_.find(way.operation.lane);
    if (sharing == sharing_.end() || !departures_.emplace(sharing->first, offset).second) return;
    for (const int other : sharing->second) start(other, offset, {});
  }

  void need(int place, Minute offset, const Sites& ahead) {
    const auto [at, is_new] = by_place_[place].try_emplace(offset, ahead);
    const auto is_avoided = [&](SiteId site) { return !std::binary_search(ahead.begin(), ahead.end(), site); };
    if (is_new || std::erase_if(at->second, is_avoided) > 0) changed_.emplace_back(place, offset);
  }

  const Chain& chain_;
  const Scope& scope_;
  bool may_come_back_;
  std::vector<std::set<Minute>> by_way_;
  std::vector<std::map<Minute, Sites>> by_place_;
  std::map<LaneId, std::vector<int>> sharing_;
  std::set<std::pair<LaneId, Minute>> departures_;
  std::deque<std::pair<int, Minute>> changed_;
  std::size_t starts_ = 0;
};

}  // namespace

std::vector<std::vector<Minute>> find_starts(const Chain& chain, const Scope& scope, const Deadline& deadline) {
  Offsets direct(chain, scope, false);
  if (!direct.work_out(kMostStarts, deadline)) {
    throw Abandoned(fmt::format(
        "The exact model would have more than {} million moves. Use coarser lead times, or fewer periods or "
        "items.",
        kMostStarts / 1'000'000));
  }
  deadline.spend(400 * direct.starts());
  keep_to(deadline);
  Offsets all(chain, scope, true);
  const Offsets& offsets = direct.starts() < kFewStarts && all.work_out(kFewStarts, deadline) ? all : direct;
  const Calendar& calendar = chain.calendar();
  std::vector<std::vector<Minute>> starts(scope.ways.size());
  for (int index = 0; index < starts.size(); ++index) {
    const Way& way = scope.ways[index];
    const Place& to = scope.places[way.to];
    for (Period period = calendar.period_of(way.earliest); period <= calendar.period_of(way.latest); ++period) {
      for (auto offset = offsets.of(index).rbegin(); offset != offsets.of(index).rend(); ++offset) {
        const Minute start = calendar.end_of(period) - *offset;
        if (start < way.earliest || start > way.latest) continue;
        if (to.is_dead_end && to.wanted[calendar.period_of(start + way.operation.lead)] == 0) continue;
        starts[index].push_back(start);
      }
    }
  }
  return starts;
}

}  // namespace troth::plan::exact
