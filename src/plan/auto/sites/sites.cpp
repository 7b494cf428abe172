// Simulated annealing over the open sites. Each set is priced exactly, by a few pivots from the last set's flow.
#include "plan/auto/sites/sites.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "model/random.hpp"
#include "plan/auto/together.hpp"

namespace troth::plan::automatic {
namespace {

struct SiteChoice {
  SiteId site = 0;
  Money fixed_cost = 0;
  std::size_t tier = 0;
  std::vector<std::int32_t> arcs;
  double capacity = 0;  // the most that it can ship; infinite where no limit says
  double share = 1;     // how far the LP opens it
  std::uint64_t key = 0;
};

/// The sites of one kind.
struct Tier {
  int most = std::numeric_limits<int>::max();
  std::vector<std::size_t> choices;
};

struct SiteChoices {
  std::vector<SiteChoice> all;
  std::vector<Tier> tiers;
};

SiteChoices choices_of(const Scope& scope, const FlowModel& model) {
  const Chain& chain = scope.chain;
  SiteChoices choices;
  std::map<SiteId, std::vector<std::int32_t>> arcs;
  for (const FlowModel::MoveArc& move : model.moves()) {
    for (const SiteId site : choices_opened(scope, move.runs->operation)) arcs[site].push_back(move.arc);
  }
  std::vector<double> capacity(chain.sites.size());
  for (const Limit& limit : chain.limits) {
    if (limit.activity == Activity::store || limit.to != kNone) continue;
    for (Period period = 1; period <= chain.periods(); ++period)
      capacity[limit.site] += limit.by_period[period].value();
  }
  std::map<std::string, std::size_t> tier_of;
  Random keys(0);
  for (auto& [site, own] : arcs) {
    const std::string& kind = chain.sites[site].kind;
    const std::size_t tier = tier_of.try_emplace(kind, tier_of.size()).first->second;
    choices.tiers.resize(tier_of.size());
    if (const auto cap = chain.settings.max_open.find(kind); cap != chain.settings.max_open.end()) {
      choices.tiers[tier].most = cap->second;
    }
    choices.tiers[tier].choices.push_back(choices.all.size());
    choices.all.push_back({site, chain.sites[site].fixed_cost, tier, std::move(own), capacity[site], 1, keys.next()});
  }
  return choices;
}

struct BestSites {
  Money cost = kInfinity;
  std::vector<bool> is_open;
  std::vector<std::int64_t> flows;
};

class SiteAnnealing {
 public:
  /// `solver` holds the best flow with every site open.
  SiteAnnealing(const SiteChoices& choices, const FlowModel& model, solver::FlowSolver solver, const Search& search,
                std::uint64_t seed)
      : choices_(choices),
        model_(model),
        search_(search),
        solver_(std::move(solver)),
        basis_(solver_.basis()),
        random_(seed),
        is_open_(choices.all.size(), true),
        tiers_(choices.tiers.size()) {
    for (const SiteChoice& choice : choices.all) count(choice, 1);
    flow_cost_ = model.money(solver_.cost());
    excess_cost_ = 10 * (flow_cost_ + fixed_cost_ + 1);
    note();
  }

  /// Closes each site that it pays to close, those that the LP opens least first.
  void close_greedily() {
    std::vector<std::pair<double, std::size_t>> order;
    for (std::size_t id = 0; id < is_open_.size(); ++id) {
      const SiteChoice& choice = choices_.all[id];
      const double thrift = choice.capacity > 0 ? choice.fixed_cost / choice.capacity : 0;
      order.emplace_back(choice.share - 1e-6 * thrift * (1 + 0.2 * random_.fraction()), id);
    }
    std::sort(order.begin(), order.end());
    for (const auto& [share, id] : order) {
      if (!search_.should_stop()) attempt({id}, 0);
    }
  }

  /// `work` is in the solver's measure, with an allowance for each set that needs no solving.
  const BestSites& run(std::int64_t work) {
    constexpr std::int64_t kWorkOfAStep = 200;
    // Temperatures, as shares of the cost for each open site.
    constexpr double kHottest = 0.03;
    constexpr double kColdest = 0.003;
    const double scale = (flow_cost_ + fixed_cost_) / static_cast<double>(std::max<std::ptrdiff_t>(
                                                          1, std::count(is_open_.begin(), is_open_.end(), true)));
    const std::int64_t began = solver_.work();

    for (std::int64_t step = 0; !search_.should_stop(); ++step) {
      const double done = static_cast<double>(solver_.work() - began + step * kWorkOfAStep) / static_cast<double>(work);
      if (done >= 1) break;
      const double heat = scale * kHottest * std::pow(kColdest / kHottest, done);
      attempt(draw_change(), -heat * std::log(1 - random_.fraction()));
    }
    return best_;
  }

 private:
  struct TierState {
    int open = 0;
    double capacity = 0;
    double least_enough = kInfinity;  // the least capacity that has had a flow
    int failures = 0;                 // in a row, of sets with less
  };

  void count(const SiteChoice& choice, int sign) {
    fixed_cost_ += sign * choice.fixed_cost;
    tiers_[choice.tier].open += sign;
    tiers_[choice.tier].capacity += sign * choice.capacity;
    key_ ^= choice.key;
  }

  void flip(const std::vector<std::size_t>& change) {
    for (const std::size_t id : change) {
      is_open_[id] = !is_open_[id];
      count(choices_.all[id], is_open_[id] ? 1 : -1);
    }
  }

  void tell_solver(const std::vector<std::size_t>& change) {
    for (const std::size_t id : change) {
      for (const std::int32_t arc : choices_.all[id].arcs) is_open_[id] ? solver_.free(arc) : solver_.block(arc);
    }
  }

  int excess() const {
    int sites = 0;
    for (std::size_t tier = 0; tier < tiers_.size(); ++tier)
      sites += std::max(0, tiers_[tier].open - choices_.tiers[tier].most);
    return sites;
  }

  void note() {
    for (TierState& tier : tiers_) {
      if (tier.capacity < tier.least_enough) tier = {tier.open, tier.capacity, tier.capacity, tier.failures / 2};
    }
    if (excess() == 0 && flow_cost_ + fixed_cost_ < best_.cost - 1e-6)
      best_ = {flow_cost_ + fixed_cost_, is_open_, solver_.flows()};
  }

  /// A set with less capacity than has ever been enough is tried ever more rarely.
  bool looks_too_small() {
    for (TierState& tier : tiers_) {
      if (tier.capacity >= tier.least_enough) continue;
      if (tier.failures > 20 && !random_.chance(tier.capacity > 0.98 * tier.least_enough ? 0.2 : 0.01)) return true;
      ++tier.failures;
    }
    return false;
  }

  /// Makes the change if it adds no more than `allowed` to the cost.
  void attempt(const std::vector<std::size_t>& change, Money allowed) {
    const Money ceiling = flow_cost_ + fixed_cost_ + excess() * excess_cost_ + allowed;
    flip(change);
    const Money most = ceiling - fixed_cost_ - excess() * excess_cost_;
    const auto known = known_.find(key_);
    if (change.empty() || most < 0 || (known != known_.end() ? known->second > most : looks_too_small()))
      return flip(change);
    tell_solver(change);
    const bool has_flow = solver_.solve([&] { return search_.should_stop(); }) == solver::FlowStatus::optimal;
    const Money cost = known_[key_] = has_flow ? model_.money(solver_.cost()) : kInfinity;

    if (cost <= most) {
      flow_cost_ = cost;
      basis_ = solver_.basis();
      return note();
    }
    flip(change);
    tell_solver(change);
    solver_.restore(basis_);
  }

  /// Sites that the LP would have the other way come up most.
  void draw_site(const Tier& tier, bool is_open, std::vector<std::size_t>& change) {
    for (std::size_t tries = 0; tries < 20 * tier.choices.size(); ++tries) {
      const std::size_t id = tier.choices[random_.below(static_cast<std::int64_t>(tier.choices.size()))];
      const double share = choices_.all[id].share;
      if (is_open_[id] != is_open || std::find(change.begin(), change.end(), id) != change.end()) continue;
      if (random_.chance(is_open ? 1.3 - share : 0.05 + 3 * share)) return change.push_back(id);
    }
  }

  std::vector<std::size_t> draw_change() {
    constexpr std::array<std::pair<int, int>, 10> kClosedAndOpened{
        {{1, 0}, {0, 1}, {1, 1}, {1, 1}, {1, 1}, {1, 1}, {1, 1}, {2, 1}, {1, 2}, {2, 2}}};
    std::vector<std::size_t> change;
    do {
      const Tier& tier = choices_.tiers[choices_.all[random_.below(static_cast<std::int64_t>(is_open_.size()))].tier];
      const auto [closed, opened] = kClosedAndOpened[random_.below(kClosedAndOpened.size())];
      for (int n = 0; n < closed + opened; ++n) draw_site(tier, n < closed, change);
    } while (tiers_.size() > 1 && random_.chance(0.1));
    return change;
  }

  const SiteChoices& choices_;
  const FlowModel& model_;
  const Search& search_;
  solver::FlowSolver solver_;
  solver::FlowSolver::Basis basis_;
  Random random_;
  std::vector<bool> is_open_;
  std::vector<TierState> tiers_;
  std::uint64_t key_ = 0;
  std::unordered_map<std::uint64_t, Money> known_;  // by key: the cost of a set's flow
  Money flow_cost_ = 0;
  Money fixed_cost_ = 0;
  Money excess_cost_ = 0;  // for each site too many
  BestSites best_;
};

}  // namespace

void plan_sites(Search& search, const Scope& scope, const FlowModel& model,
                const std::function<std::vector<double>()>& relax) {
  solver::FlowSolver all_open(model.flow());
  if (all_open.solve([&] { return search.should_stop(); }) != solver::FlowStatus::optimal) return;
  search.raise_bound(model.money(all_open.cost()));
  search.offer(model.plan(all_open.flows()));
  SiteChoices choices = choices_of(scope, model);
  if (choices.all.empty()) return;
  Random seeds(search.options().seed);
  const auto anneal = [&](std::uint64_t seed, std::int64_t work) {
    SiteAnnealing annealing(choices, model, all_open, search, seed);
    annealing.close_greedily();
    return annealing.run(work);
  };
  const auto offer = [&](const BestSites& found) {
    if (found.cost < kInfinity) search.offer(model.plan(found.flows));
  };
  // Enough to try each exchange of two sites some times over, up to a few seconds' worth.
  const auto count = static_cast<double>(choices.all.size());
  const auto longest =
      static_cast<std::int64_t>(std::min(2e9, 10 * count * count * static_cast<double>(model.flow().arcs.size())));
  std::array<BestSites, 2> found;
  std::vector<double> shares;
  const std::uint64_t first_seed = seeds.next();
  together(search, [&](int half) {
    if (half == 0) found[0] = anneal(first_seed, longest / 8);
    if (half == 1) shares = relax();
  });
  offer(found[0]);
  for (SiteChoice& choice : choices.all) choice.share = shares.empty() ? 1 : shares[choice.site];
  for (const std::int64_t work : {longest / 8, longest, longest}) {
    if (search.should_stop()) return;
    const std::array<std::uint64_t, 2> seed{seeds.next(), seeds.next()};
    together(search, [&](int half) { found[half] = anneal(seed[half], work); });
    for (const BestSites& one : found) offer(one);
  }
}

}  // namespace troth::plan::automatic
