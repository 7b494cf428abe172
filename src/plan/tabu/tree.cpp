#include "plan/tabu/tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "network/rules.hpp"
#include "plan/published/fit.hpp"

namespace troth::plan::tabu {
namespace {

/// The jobs that are due and not yet served, dearest backlog first and then oldest first.
class Backlog {
 public:
  Backlog(const std::vector<Job>& jobs, std::vector<std::int32_t> members) : jobs_(jobs), coming_(std::move(members)) {
    std::sort(coming_.begin(), coming_.end(),
              [&](std::int32_t a, std::int32_t b) { return std::pair(jobs[a].due, a) > std::pair(jobs[b].due, b); });
  }

  /// Returns the quantity that falls due.
  std::int64_t advance_to(Slot slot) {
    std::int64_t quantity = 0;
    for (; !coming_.empty() && jobs_[coming_.back()].due <= slot; coming_.pop_back()) {
      const Job& job = jobs_[coming_.back()];
      waiting_.emplace(-job.backlog, job.due, coming_.back());
      quantity += job.quantity;
    }
    return quantity;
  }

  /// `give` lowers the job's quantity by what it can, and says whether there is more to give.
  template <class Give>
  void serve(Slot slot, Give give) {
    for (auto at = waiting_.begin(); at != waiting_.end();) {
      const std::int32_t job = std::get<2>(*at);
      const bool is_over = slot > jobs_[job].last;
      if (!is_over && jobs_[job].quantity > 0 && !give(job)) return;
      at = is_over || jobs_[job].quantity == 0 ? waiting_.erase(at) : std::next(at);
    }
  }

 private:
  const std::vector<Job>& jobs_;
  std::vector<std::int32_t> coming_;  // the next at the back
  std::set<std::tuple<Money, Slot, std::int32_t>> waiting_;
};

}  // namespace

Tree::Tree(const Problem& problem)
    : problem_(problem), chain_(*problem.chain), grain_(network::grain_of(chain_)), nodes_(chain_.sites.size()) {
  if (chain_.items.size() != 1) throw Misfit(fmt::format("there are {} items, not one", chain_.items.size()));
  if (chain_.production.size() != 1) {
    throw Misfit(fmt::format("{} sites make the item, not one", chain_.production.size()));
  }
  require_no_setups(chain_);
  require_no_containers(chain_);
  require_no_site_choice(chain_);
  require_nothing_started(problem);
  read_sites();
  read_supply();
  read_jobs();
  share_out_stock();
}

SiteId Tree::parent_of(SiteId site) const { return site == top_down_.front() ? kNone : nodes_[site].way_in->site; }

void Tree::read_sites() {
  const auto reach = [&](const Operation& way, Node node) {
    require_whole_lead_time(chain_, way);
    if (nodes_[way.to].way_in)
      throw Misfit(chain_.site_names[way.to] + " is supplied in two ways, so it is not a tree");
    node.way_in = way;
    const Period lead = network::periods_taken(chain_, way);
    node.offset += lead;
    node.cost += way.unit_cost + network::carrying_cost(chain_, way) * lead;
    const bool may_hold = !chain_.sites[way.to].customer && network::store_limits(chain_, way.to, item_).empty();
    if (may_hold &&
        (node.waits_at == kNone || chain_.holding_cost(way.to, item_) < chain_.holding_cost(node.waits_at, item_))) {
      node.waits_at = way.to;
    }
    nodes_[way.to] = node;
    top_down_.push_back(way.to);
  };
  reach(chain_.production.front(), {});
  for (std::size_t next = 0; next < top_down_.size();) {
    const SiteId site = top_down_[next++];
    for (const LaneId lane : chain_.lanes_from(site)) {
      if (const auto ship = chain_.shipping(lane, item_)) reach(*ship, nodes_[site]);
    }
  }
  for (const Lane& lane : chain_.lanes) {
    if (!nodes_[lane.from].way_in) throw Misfit("no lane leads from the supplier to " + chain_.site_names[lane.from]);
  }
}

void Tree::read_supply() {
  for (const Limit& limit : chain_.limits) {
    if (limit.activity != Activity::make && !bars_storing(limit)) {
      throw Misfit(describe(chain_, limit) + " is not a limit on supply");
    }
  }
  supply_.assign(never() + 1, kUnlimited.millionths());
  for (const network::LimitUse& use : network::limits_on(chain_, chain_.production.front())) {
    for (Slot slot = 1; slot < never(); ++slot) {
      const Quantity most = chain_.limits[use.limit].by_period[slot];
      if (most == kUnlimited || use.weight.is_zero()) continue;
      const __int128 fits = __int128{most.millionths()} * Quantity::kScale / use.weight.millionths() / grain_;
      supply_[slot] = static_cast<std::int64_t>(std::min<__int128>(supply_[slot], fits));
    }
  }
}

void Tree::read_jobs() {
  const double units = static_cast<double>(grain_) / Quantity::kScale;
  Quantity total;
  for (std::int32_t index = 0; index < problem_.needs.size(); ++index) {
    const Need& need = problem_.needs[index];
    const Order& order = problem_.orders[need.order];
    if (!need.window.may_stay_unmet || !order.partial) {
      throw Misfit(fmt::format(
          "order {} can't wait in backlog, which takes a backlog_cost, no max_late and partial = yes", order.id));
    }
    const Node& node = nodes_[order.site];
    if (!node.way_in) throw Misfit("no lane leads from the supplier to " + chain_.site_names[order.site]);
    if ((total += need.quantity) > kUnlimited) throw Misfit("demand adds up to more than it can count");
    const Money unmet = unmet_cost(chain_, order);
    // Where nothing on the way may hold stock, an early slot is made dearer than any other choice.
    const Money holding = node.waits_at == kNone ? 1e9 + unmet : chain_.holding_cost(node.waits_at, item_);
    jobs_.push_back({index, need.quantity.millionths() / grain_, order.due - node.offset,
                     chain_.periods() - node.offset, units * node.cost, units * holding, units * order.late_cost,
                     units * order.backlog_cost.value_or(0), units * unmet});
  }
}

/// From the leaves up, as stock lower in the tree has fewer uses and costs more to hold.
void Tree::share_out_stock() {
  std::vector<std::vector<Quantity>> arrivals(nodes_.size());
  const auto add = [&](SiteId site, Period period, Quantity quantity) {
    if (quantity.is_zero()) return;
    arrivals[site].resize(never());
    arrivals[site][period] += quantity;
  };
  for (const Stock& row : chain_.stock) add(row.site, 1, row.on_hand);
  for (const Receipt& row : chain_.receipts) add(row.site, row.period, row.quantity);
  std::vector<std::vector<std::int32_t>> below(nodes_.size());
  for (std::int32_t job = 0; job < jobs_.size(); ++job) below[order_of(jobs_[job]).site].push_back(job);
  for (std::size_t left = top_down_.size(); left > 0; --left) {
    const SiteId site = top_down_[left - 1];
    if (const SiteId parent = parent_of(site); parent != kNone) {
      below[parent].insert(below[parent].end(), below[site].begin(), below[site].end());
    }
    if (!arrivals[site].empty()) share_out(site, arrivals[site], std::move(below[site]));
    below[site] = {};
  }
}

void Tree::share_out(SiteId site, const std::vector<Quantity>& arrivals, std::vector<std::int32_t> below) {
  std::int64_t to_come = 0;
  for (const std::int32_t job : below) to_come += jobs_[job].quantity;
  Backlog backlog(jobs_, std::move(below));
  std::int64_t stock = 0;  // in millionths
  for (Period period = 1; period < never(); ++period) {
    const Slot slot = period - nodes_[site].offset;
    stock += arrivals[period].millionths();
    std::int64_t wanted = to_come;
    to_come -= backlog.advance_to(slot);
    // Once new supply could have served an overdue job sooner, that job gets only what later jobs will not want.
    backlog.serve(slot, [&](std::int32_t index) {
      Job& job = jobs_[index];
      const std::int64_t kept = slot > 1 && job.due < slot ? wanted : 0;
      const std::int64_t given = std::clamp<std::int64_t>(stock / grain_ - kept, 0, job.quantity);
      if (given > 0) from_stock_.push_back({{index, slot, given}, site});
      if (job.due == slot) wanted -= given;
      job.quantity -= given;
      stock -= given * grain_;
      return stock >= grain_;
    });
  }
}

Plan Tree::plan_of(const std::vector<Piece>& pieces) const {
  std::vector<Shipment> shipments = from_stock_;
  for (const Piece& piece : pieces) shipments.push_back({piece});
  std::map<std::pair<Period, SiteId>, Quantity> starts;  // of each site's way in
  std::map<std::pair<std::int32_t, Period>, Quantity> delivered;
  for (const auto& [piece, from] : shipments) {
    const Job& job = jobs_[piece.job];
    if (piece.slot > job.last || piece.quantity == 0) continue;
    const Quantity quantity = Quantity::from_millionths(piece.quantity * grain_);
    const SiteId seller = order_of(job).site;
    Slot slot = std::max(piece.slot, job.due);
    delivered[{piece.job, slot + nodes_[seller].offset}] += quantity;
    for (SiteId site = seller; site != from; site = parent_of(site)) {
      if (site == nodes_[seller].waits_at) slot = piece.slot;
      starts[{slot + (parent_of(site) == kNone ? 0 : nodes_[parent_of(site)].offset), site}] += quantity;
    }
  }
  Plan plan;
  for (const auto& [start, quantity] : starts) {
    plan.moves.push_back(nodes_[start.second].way_in->move(chain_.calendar().end_of(start.first), quantity));
  }
  for (const auto& [at, quantity] : delivered) {
    plan.deliveries.push_back({order_of(jobs_[at.first]).id, at.second, quantity});
  }
  return plan;
}

std::vector<Piece> myopic_schedule(const Tree& tree) {
  std::vector<Job> jobs = tree.jobs();
  std::vector<std::int32_t> all(jobs.size());
  std::iota(all.begin(), all.end(), 0);
  Backlog backlog(jobs, all);
  std::vector<Piece> pieces;
  for (Slot slot = 1; slot < tree.never(); ++slot) {
    std::int64_t room = tree.supply()[slot];
    backlog.advance_to(slot);
    backlog.serve(slot, [&](std::int32_t job) {
      const std::int64_t given = std::min(room, jobs[job].quantity);
      if (given > 0) pieces.push_back({job, slot, given});
      jobs[job].quantity -= given;
      room -= given;
      return room > 0;
    });
  }
  for (const std::int32_t job : all) {
    if (jobs[job].quantity > 0) pieces.push_back({job, tree.never(), jobs[job].quantity});
  }
  return pieces;
}

}  // namespace troth::plan::tabu
