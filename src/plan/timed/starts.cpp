#include "plan/timed/starts.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

namespace troth::plan {
namespace {

/// Up to this many starts, a model also has the routes that come back to a site.
constexpr std::size_t kFewStarts = 6'000;

/// A set of sites that lie on loops of lanes, a bit for each.
using SiteSet = std::uint64_t;

/// By site: its bit; 0 for one that goods can't come back to. Sites beyond the 64th get none either, which only adds
/// starts.
std::vector<SiteSet> bits_of_loop_sites(const Chain& chain) {
  std::vector<SiteSet> bits(chain.sites.size(), 1);
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (SiteId site = 0; site < bits.size(); ++site) {
      const auto leads_on = [&](std::span<const LaneId> lanes) {
        return std::any_of(lanes.begin(), lanes.end(), [&](LaneId lane) {
          return (bits[chain.lanes[lane].from] & bits[chain.lanes[lane].to]) != 0;
        });
      };
      if (bits[site] == 0 || (leads_on(chain.lanes_into(site)) && leads_on(chain.lanes_from(site)))) continue;
      bits[site] = 0;
      has_changed = true;
    }
  }
  SiteSet next = 1;
  for (SiteSet& bit : bits) {
    if (bit != 0) bit = std::exchange(next, next << 1U);
  }
  return bits;
}

/// A minute at which goods are needed at a place, or at which a move starts.
struct Moment {
  Minute minute = 0;
  /// The sites that every route from here on has still to visit, and so does not come from. Without them, lanes that
  /// form a loop would fill in every minute of the day.
  SiteSet ahead = 0;
};

bool is_sooner(const Moment& a, const Moment& b) { return a.minute < b.minute; }

/// Passes the minutes at which goods are needed upstream, a place's whole batch at a time.
class StartFinder {
 public:
  StartFinder(const Scope& scope, std::vector<SiteSet> site_bits, Minute grid)
      : starts(scope.arc_indices()),
        scope_(scope),
        network_(scope.network),
        calendar_(network_.calendar()),
        site_bits_(std::move(site_bits)),
        grid_(grid),
        known_(network_.places().size()),
        waiting_(known_.size()) {
    for (const Arc* arc : scope.arcs) {
      if (arc->ships() && !scope.chain.lanes[arc->operation.lane].container_size.is_zero())
        sharing_[arc->operation.lane].push_back(arc);
    }
  }

  /// False where there are more than `most`.
  bool run(std::size_t most, const Deadline& deadline) {
    for (const Move& move : scope_.part != nullptr ? scope_.part->moves : std::span<const Move>()) {
      if (const Arc* arc = network_.arc_of(move)) add_starts(*arc, {{move.start}});
    }
    for (const auto& [lane, arcs] : sharing_) {
      for (const Minute start : scope_.taken().departures_with_room(lane)) {
        for (const Arc* arc : arcs) add_starts(*arc, {{start}});
      }
    }
    for (bool is_first = true, again = true; std::exchange(again, false); is_first = false) {
      // NOLINTNEXTLINE(modernize-loop-convert): Clang 14 can't read libstdc++'s reverse view
      for (auto at = scope_.places.rbegin(); at != scope_.places.rend(); ++at) {
        const Place& place = **at;
        if (is_first) add_period_ends(place);
        if (waiting_[place.index].empty()) continue;
        again = true;
        deadline.spend(kWorkOfAMoment * waiting_[place.index].size());
        keep_to(deadline);
        start_just_in_time(place, take_new_needs(place));
        if (count > most) return false;
      }
    }
    return true;
  }

  std::vector<std::vector<Minute>> starts;
  std::size_t count = 0;
  bool is_thinned = false;

 private:
  static constexpr std::size_t kWorkOfAMoment = 50;

  void add_period_ends(const Place& place) {
    for (Period period = 1; period <= calendar_.period_of(scope_.at(place).latest); ++period) {
      need(place, {calendar_.end_of(period)});
    }
    for (const network::Arrival& change : scope_.at(place).given) {
      if (change.amount < 0 && change.minute > scope_.problem.now) need(place, {change.minute});
    }
    for (const Arc* arc : scope_.at(place).arcs_in) {
      const StartRange range = scope_.range(*arc);
      std::vector<Moment> last;
      for (Minute start = arc->takes_resources() ? range.latest
                                                 : network_.last_start_in(*arc, calendar_.period_of(range.latest));
           start >= range.earliest; start = network_.start_before(*arc, start))
        last.push_back({start});
      std::reverse(last.begin(), last.end());
      add_starts(*arc, last);
    }
  }

  void need(const Place& place, Moment moment) {
    if (scope_.at(place).arcs_in.empty()) return;
    const Minute off_grid = grid_ > 1 ? moment.minute % grid_ : 0;
    is_thinned |= off_grid != 0;
    moment.minute -= off_grid;
    waiting_[place.index].push_back(moment);
  }

  /// Of the place's waiting needs, those at a new minute or with fewer sites ahead than was known; by minute.
  std::vector<Moment> take_new_needs(const Place& place) {
    std::vector<Moment> waiting = std::exchange(waiting_[place.index], {});
    std::stable_sort(waiting.begin(), waiting.end(), is_sooner);
    std::vector<Moment>& known = known_[place.index];
    const auto old = std::ssize(known);
    std::vector<Moment> fresh;
    for (auto next = waiting.begin(); next != waiting.end();) {
      Moment moment = *next;
      for (; next != waiting.end() && next->minute == moment.minute; ++next) moment.ahead &= next->ahead;
      const auto same = std::lower_bound(known.begin(), known.begin() + old, moment, is_sooner);
      if (same == known.begin() + old || same->minute != moment.minute) {
        known.push_back(fresh.emplace_back(moment));
      } else if ((same->ahead & ~moment.ahead) != 0) {
        same->ahead &= moment.ahead;
        fresh.push_back(*same);
      }
    }
    std::inplace_merge(known.begin(), known.begin() + old, known.end(), is_sooner);
    return fresh;
  }

  void start_just_in_time(const Place& place, const std::vector<Moment>& needs) {
    std::vector<Moment> moments;
    for (const Arc* arc : scope_.at(place).arcs_in) {
      const SiteSet origin = arc->ships() ? site_bits_[arc->operation.site] : 0;
      moments.clear();
      for (const Moment& needed : needs) {
        if ((needed.ahead & origin) == 0) moments.push_back({network_.latest_start(*arc, needed.minute), needed.ahead});
      }
      add_starts(*arc, moments);
    }
  }

  /// The moments must be in order. Other items on a lane with containers may leave at the same ones.
  void add_starts(const Arc& arc, const std::vector<Moment>& moments) {
    const StartRange range = scope_.range(arc);
    const PlaceScope& to = scope_.at(*arc.to);
    const auto sharing = sharing_.find(arc.operation.lane);
    std::vector<Minute>& own = starts[arc.index];
    const auto old = std::ssize(own);
    std::vector<Moment> departures;
    for (auto [start, ahead] : moments) {
      if (start > range.latest) continue;
      while (start >= range.earliest && scope_.is_started(arc, start)) start = network_.last_start(arc, start - 1);
      if (start < range.earliest) continue;
      if (to.is_dead_end && (to.wanted.empty() || to.wanted[calendar_.period_of(network_.finish(arc, start))] == 0))
        continue;
      if (arc.takes_resources() && network_.largest_lot(arc, start) == 0) continue;
      own.push_back(start);
      const SiteSet onward = arc.ships() ? ahead | site_bits_[arc.to->site] : 0;
      for (const network::Input& input : arc.inputs) need(*input.place, {start, onward});
      if (sharing != sharing_.end() && departures_.emplace(sharing->first, start).second) departures.push_back({start});
    }
    std::inplace_merge(own.begin(), own.begin() + old, own.end());
    own.erase(std::unique(own.begin(), own.end()), own.end());
    count += own.size() - old;
    if (departures.empty()) return;
    for (const Arc* other : sharing->second) {
      if (other != &arc) add_starts(*other, departures);
    }
  }

  const Scope& scope_;
  const network::Network& network_;
  const Calendar& calendar_;
  std::vector<SiteSet> site_bits_;
  Minute grid_;
  std::vector<std::vector<Moment>> known_, waiting_;  // by place: needs that have been passed upstream, and not yet
  std::map<LaneId, std::vector<const Arc*>> sharing_;
  std::set<std::pair<LaneId, Minute>> departures_;
};

}  // namespace

Starts find_starts(const Scope& scope, StartLimit limit, const Deadline& deadline) {
  const Minute period = scope.chain.calendar().minutes;
  const std::vector<SiteSet> bits = bits_of_loop_sites(scope.chain);
  // Most arcs have a few starts in each period, so the finer grids are not tried where even that would be too many.
  // One into a dead end has about one for each period in which something is wanted there.
  std::size_t arc_periods = 0;
  for (const Arc* arc : scope.arcs) {
    const std::vector<double>& wanted = scope.at(*arc->to).wanted;
    arc_periods += scope.at(*arc->to).is_dead_end
                       ? std::count_if(wanted.begin(), wanted.end(), [](double units) { return units > 0; }) / 3
                       : (scope.range(*arc).latest - scope.range(*arc).earliest) / period + 1;
  }
  for (Minute grid = limit.may_thin && 3 * arc_periods > limit.most ? period : 1;;) {
    const std::size_t most = limit.may_thin && grid == period ? 3 * limit.most : limit.most;
    StartFinder direct(scope, bits, grid);
    if (direct.run(most, deadline)) {
      const std::vector<SiteSet> none(bits.size());
      if (direct.count < kFewStarts && bits != none) {
        if (StartFinder all(scope, none, grid); all.run(kFewStarts, deadline))
          return {std::move(all.starts), all.is_thinned};
      }
      return {std::move(direct.starts), direct.is_thinned};
    }
    if (!limit.may_thin || grid == period) {
      throw Abandoned(fmt::format(
          "The model would have more than {:g} million moves. Use coarser lead times, or fewer periods or items.",
          static_cast<double>(most) / 1e6));
    }
    for (grid = std::min(period, std::max(30, grid * 4)); period % grid != 0;) ++grid;
  }
}

}  // namespace troth::plan
