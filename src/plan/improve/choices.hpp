// The columns of a formulation that must be whole, and how they bear on each other: what a local search moves over.
#pragma once

#include "model/random.hpp"
#include "plan/exact/formulation.hpp"

namespace troth::plan {

/// From the choices that shape a plan to those that only round it. A search settles them in this order.
enum class Tier : std::uint8_t {
  charges,  // set-ups, containers, sites, minimum lots, and the periods of orders with `partial = no`
  runs,     // whether a job takes its set-up time
  units,    // moves and deliveries in whole units, or multiples
};

struct Choice {
  int column = 0;
  Tier tier = Tier::charges;
  Minute minute = 0;
  int series = 0;
  int run = kNone;         // for a move, the column that says whether it takes its set-up time
  bool is_switch = false;  // it lets moves run, and is nothing without them
  bool follows = false;    // it mostly comes out whole once the others are
  bool is_share = false;   // of a move whose arrivals spread: the part that comes early
  std::vector<int> moves;  // those that it lets run
  // Other switches, by their indices.
  std::vector<int> feeders;  // the last that bring its inputs in time
  std::vector<int> users;    // those that it is a feeder of
};

class Choices {
 public:
  explicit Choices(const exact::Formulation& form);

  const Choice& operator[](int index) const { return all_[index]; }
  int size() const { return static_cast<int>(all_.size()); }
  /// kNone where the column need not be whole, or is not the formulation's.
  int of_column(int column) const { return column < of_column_.size() ? of_column_[column] : kNone; }
  /// The one so many places later in its series; kNone where there is none.
  int later(int choice, int places) const;
  /// A switch of another series that takes the same limit or resource at that time; kNone where it finds none.
  int draw_rival(int choice, Random& random) const;
  /// The choices near one: on about so many related operations, and within so many minutes of it.
  void draw_region(int choice, int operations, Minute reach, Random& random, std::vector<int>& region) const;

 private:
  /// The same choice at one time after another. They are first..end-1.
  using Series = IndexRange;

  template <class Key>
  Choice& add(int column, Tier tier, Minute minute, const Key& key);
  void add_switches();
  void add_deliveries();
  void add_units();
  void link_feeders(int choice);
  void link_operations();

  const exact::Formulation& form_;
  const TimedNetwork& timed_;
  std::vector<Choice> all_;
  std::vector<int> of_column_;
  std::vector<Series> series_;
  std::pair<int, std::int64_t> last_key_{kNone, 0};
  std::vector<std::vector<int>> switches_of_;  // by move
  std::vector<std::vector<int>> moves_in_;     // by the first cell of a limit's period, or a shift's

  // Operations are related by groups: those that use one place, one limit or one resource, or share containers.
  struct Related {
    std::vector<int> series;
    std::vector<int> groups;
  };
  std::vector<Related> arcs_;              // by the arc's index; then by place, for its deliveries
  std::vector<std::vector<int>> groups_;   // indices into `arcs_`
  std::vector<std::vector<int>> arcs_of_;  // by series
};

}  // namespace troth::plan
