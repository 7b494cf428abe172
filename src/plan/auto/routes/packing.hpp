// Routes loaded into the limits a whole grain at a time, and the plan that they make.
#pragma once

#include <set>

#include "plan/columns/pricer.hpp"

namespace troth::plan::automatic {

class Packing {
 public:
  /// With `keeps_leftovers`, a supply that no route takes stays where it is, and fills store limits there.
  Packing(Pricer& pricer, bool keeps_leftovers);

  /// Without regard to limits.
  void load(const Route& route, double units);
  /// The most whole grains that the route could carry as well.
  double room(const Route& route);
  /// Loads as many units as fit, up to `most`, with components in whole units where they must be. Returns the route as
  /// it was last tried.
  LoadedRoute fit(Route route, double most);
  /// Serves what it can of the needs that are still short, each by its cheapest routes that have room.
  void fill(Prices prices, const Deadline& deadline);

  const std::vector<LoadedRoute>& loaded() const { return loaded_; }

 private:
  /// Leaves the net load of one unit in `change_`, for the cells in `touched_`.
  void weigh(const Route& route);
  /// Opens the route's sites, in these copies or originals of `open_` and `may_open_`. Returns those beyond a cap.
  std::vector<SiteId> open_sites(const Route& route, std::set<SiteId>& open,
                                 std::map<std::string, int>& may_open) const;
  std::vector<SiteId> sites_beyond_caps(const Route& route) const;
  void close_what_is_full(const Route& route, Prices& prices);
  bool serve(std::int32_t need, Prices& prices);
  void drop_part_orders();

  Pricer& pricer_;
  const TimedNetwork& timed_;
  const Chain& chain_;
  const Problem& problem_;
  double grain_;
  bool rounds_components_;                     // units are whole, but stock or a bill of materials is not
  std::vector<std::optional<Route>> stays_;    // by supply
  std::vector<double> free_, short_, unused_;  // by cell, need and supply
  std::vector<Period> period_of_;              // by order: the period of its first route
  std::vector<std::int32_t> leader_;           // by order: the first of those that must come in the same period
  std::vector<LoadedRoute> loaded_;
  std::set<SiteId> open_;
  std::map<std::string, int> may_open_;         // by kind of site
  std::map<std::int32_t, Route> last_refused_;  // by need
  std::vector<double> change_;
  std::vector<std::int32_t> touched_;
};

/// By order: the first order of its group where it has `partial = no`, else itself.
std::vector<std::int32_t> group_leaders(const Problem& problem);

}  // namespace troth::plan::automatic
