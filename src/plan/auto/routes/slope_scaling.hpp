// Slope scaling: fixed charges spread over the units that last paid them, as tolls on moves, so that an LP can see
// them.
#pragma once

#include "plan/columns/route.hpp"

namespace troth::plan::automatic {

class SlopeScaling {
 public:
  /// At first the tolls never exceed a plan's true charges, so that the LP gives a bound.
  explicit SlopeScaling(const TimedNetwork& timed);

  /// By move; empty where there are no fixed charges.
  std::vector<Money> tolls() const;
  /// The highest toll, those of closed sites aside.
  Money highest_toll() const;
  /// Sums what the routes put on each charge, for the next two.
  void weigh(const std::vector<LoadedRoute>& loaded);
  /// What was not used keeps its toll.
  void spread();
  /// Where a kind has more sites than may open, puts the toll on a third of the excess, least used first.
  /// False where no kind has.
  bool close_sites(Money toll);
  /// Prices the sites that are closed out of a route search.
  void forbid_closed_sites(Prices& prices) const;

 private:
  /// An open site, the set-up of an arc in a period, or the containers of a lane at a minute.
  struct Charge {
    enum Kind : std::uint8_t { site, setup, containers };
    Kind kind = site;
    int series = 0;  // the site, arc or lane
    Money cost = 0;
    Money toll = 0;
    double load = 0;
    bool is_closed = false;
  };
  /// What one unit on a move puts on a charge.
  struct Share {
    int move = 0;
    int charge = 0;
    double weight = 1;
  };

  const TimedNetwork& timed_;
  const Chain& chain_;
  std::vector<Charge> charges_;
  std::vector<Share> shares_;
  bool is_first_ = true;
};

}  // namespace troth::plan::automatic
