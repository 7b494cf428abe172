// Kwon, Baek and Kim's view of a distribution tree as one machine: each row of demand is a job, and each period's
// supply is a slot. See docs/methods/tabu.md.
#pragma once

#include "model/problem.hpp"

namespace troth::plan::tabu {

/// The period in which making starts. Slot T + 1 holds what is never served.
using Slot = std::int32_t;

struct Job {
  std::int32_t need = 0;
  std::int64_t quantity = 0;  // in grains; what the goods already in the tree leave to supply
  Slot due = 0;               // may lie before slot 1
  Slot last = 0;              // the last that still arrives inside the horizon
  Money on_time = 0;          // these five are for one grain
  Money holding = 0;
  Money late = 0;
  Money backlog = 0;
  Money unmet = 0;

  Money cost_in(Slot slot) const {
    if (slot > last) return unmet;
    return on_time + (slot <= due ? holding * (due - slot) : late + backlog * (slot - due));
  }
};

/// Part of a job, in one slot.
struct Piece {
  std::int32_t job = 0;
  Slot slot = 0;
  std::int64_t quantity = 0;
};

class Tree {
 public:
  /// Throws Misfit.
  explicit Tree(const Problem& problem);

  const std::vector<Job>& jobs() const { return jobs_; }
  /// By slot, from 1 to `never`.
  const std::vector<std::int64_t>& supply() const { return supply_; }
  Slot never() const { return chain_.periods() + 1; }
  Plan plan_of(const std::vector<Piece>& pieces) const;

 private:
  struct Node {
    std::optional<Operation> way_in;
    Period offset = 0;        // from the start of making to arrival here
    Money cost = 0;           // of bringing a unit here
    SiteId waits_at = kNone;  // the cheapest site on the way that may hold stock
  };
  /// A piece, and the site whose stock it comes from; kNone for new supply.
  struct Shipment {
    Piece piece;
    SiteId from = kNone;
  };

  void read_sites();
  void read_supply();
  void read_jobs();
  void share_out_stock();
  void share_out(SiteId site, const std::vector<Quantity>& arrivals, std::vector<std::int32_t> below);
  const Order& order_of(const Job& job) const { return problem_.orders[problem_.needs[job.need].order]; }
  SiteId parent_of(SiteId site) const;

  const Problem& problem_;
  const Chain& chain_;
  std::int64_t grain_;
  ItemId item_ = 0;
  std::vector<Node> nodes_;       // by site
  std::vector<SiteId> top_down_;  // parents first
  std::vector<Job> jobs_;
  std::vector<std::int64_t> supply_;
  std::vector<Shipment> from_stock_;
};

/// Each slot serves what is due or overdue, dearest backlog first.
std::vector<Piece> myopic_schedule(const Tree& tree);

}  // namespace troth::plan::tabu
