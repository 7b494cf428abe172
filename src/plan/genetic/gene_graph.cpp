#include "plan/genetic/gene_graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "network/network.hpp"
#include "plan/genetic/starts.hpp"
#include "plan/published/fit.hpp"

namespace troth::plan::genetic {
namespace {

/// An order's node: a need, or a started move's claim on its origin's stock.
struct Claim {
  std::int32_t need = kNone;
  SiteId site = 0;
  Quantity quantity;
  Minute start = 0;  // of the started move
};

/// All that the tables and the problem say of one item.
struct Goods {
  std::vector<OperationStarts> timetables;
  std::vector<Claim> claims;
  std::map<std::pair<SiteId, Minute>, Quantity> arrivals;
  std::map<std::pair<SiteId, Minute>, NodeId> nodes;
};

/// Sites in an order that goods can follow within one minute, as far as lanes in a circle allow.
void rank_sites(const Chain& chain, const Goods& goods, std::map<SiteId, int>& ranks) {
  for (int pass = 0, changed = 1; changed != 0 && pass < ranks.size(); ++pass) {
    changed = 0;
    for (const OperationStarts& table : goods.timetables) {
      const Operation& way = table.operation;
      if (way.site == way.to || network::arrivals_of(chain, way, 0, 0)[0].minute > 0 || ranks[way.to] > ranks[way.site])
        continue;
      ranks[way.to] = ranks[way.site] + 1;
      changed = 1;
    }
  }
}

class GeneGraphBuilder {
 public:
  GeneGraphBuilder(GeneGraph& graph, const Urgency& urgency, const Deadline& deadline)
      : graph_(graph),
        problem_(graph.problem),
        chain_(*problem_.chain),
        calendar_(chain_.calendar()),
        urgency_(urgency),
        deadline_(deadline),
        goods_(chain_.items.size()) {}

  void build(const Plan& seed) {
    gather(seed);
    add_move_cells();
    graph_.nodes.resize(1 + graph_.cells.size());
    for (Goods& goods : goods_) add_nodes(goods);
    for (ItemId item = 0; item < goods_.size(); ++item) add_moves(item);
    for (ItemId item = 0; item < goods_.size(); ++item) add_deliveries(item);
    graph_.genes = graph_.arcs.size();
    for (ItemId item = 0; item < goods_.size(); ++item) add_derived(item);
    add_allowances();
    set_prices();
  }

 private:
  void gather(const Plan& seed) {
    std::vector<std::vector<OperationStarts>> tables = gene_starts(problem_, seed);
    for (ItemId item = 0; item < goods_.size(); ++item) goods_[item].timetables = std::move(tables[item]);
    const auto arrive = [&](ItemId item, SiteId site, Minute minute, Quantity quantity) {
      if (!quantity.is_zero()) goods_[item].arrivals[{site, minute}] += quantity;
    };
    for (const Stock& row : chain_.stock) arrive(row.item, row.site, 0, row.on_hand);
    for (const Receipt& row : chain_.receipts) arrive(row.item, row.site, chain_.arrival(row), row.quantity);
    for (std::int32_t index = 0; index < problem_.needs.size(); ++index) {
      const Order& order = problem_.orders[problem_.needs[index].order];
      goods_[order.item].claims.push_back({index, order.site, problem_.needs[index].quantity});
    }
    std::map<std::tuple<ItemId, SiteId, SiteId, Minute>, Move> started;
    for (const Move& move : problem_.started) {
      const auto [at, is_new] = started.try_emplace({move.item, move.site, move.to, move.start}, move);
      if (!is_new) at->second.quantity += move.quantity;
    }
    for (const auto& [key, move] : started) {
      const Operation operation = chain_.operation_of(move).value();
      for (const network::Arrival& part :
           network::arrivals_of(chain_, operation, move.start, move.quantity.millionths())) {
        arrive(move.item, move.to, part.minute, Quantity::from_millionths(part.amount));
      }
      if (move.activity == Activity::ship)
        goods_[move.item].claims.push_back({kNone, move.site, move.quantity, move.start});
    }
  }

  static std::int64_t units(Quantity quantity) { return quantity.millionths() / Quantity::kScale; }

  void add_move_cells() {
    for (const Goods& goods : goods_) {
      for (const OperationStarts& table : goods.timetables) {
        for (const network::LimitUse& use : network::limits_on(chain_, table.operation)) {
          for (const Minute start : table.starts)
            cell_at_[{use.limit, rules_.counted_at(rules_.capacity(use.limit), start)}];
        }
      }
    }
    for (auto& [key, cell] : cell_at_) {
      const Period period = calendar_.period_of(key.second);
      const network::Load allowed = rules_.allowed_by(rules_.capacity(key.first), period, key.second);
      cell = graph_.cells.size();
      graph_.cells.push_back({static_cast<std::int64_t>(allowed / network::kUnit)});
    }
    for (const Move& move : problem_.started) {
      for (const network::LimitUse& limit : network::limits_on(chain_, chain_.operation_of(move).value())) {
        const CellUse use = use_of(limit, move.start);
        for (auto cell = use.first; cell < use.end; ++cell)
          graph_.cells[cell].room -= use.weight * units(move.quantity);
      }
    }
  }

  /// Empty where the limit does not bind.
  CellUse use_of(const network::LimitUse& use, Minute start) const {
    const Period period = calendar_.period_of(start);
    if (chain_.limits[use.limit].by_period[period] == kUnlimited || use.weight.is_zero()) return {};
    const auto first = cell_at_.lower_bound({use.limit, start});
    const auto end = cell_at_.upper_bound({use.limit, calendar_.end_of(period)});
    return first == end ? CellUse{} : CellUse{first->second, std::prev(end)->second + 1, use.weight.millionths()};
  }

  void add_nodes(Goods& goods) {
    keep_to(deadline_);
    std::map<SiteId, int> ranks;
    for (const auto& [at, quantity] : goods.arrivals) ranks[at.first];
    for (const Claim& claim : goods.claims) {
      ranks[claim.site];
      if (claim.need == kNone) goods.nodes[{claim.site, claim.start}];
    }
    for (const auto& [operation, starts] : goods.timetables) {
      ranks[operation.site];
      ranks[operation.to];
      if (operation.activity == Activity::make) continue;
      for (const Minute start : starts) goods.nodes[{operation.site, start}];
    }
    rank_sites(chain_, goods, ranks);
    for (const auto& [site, rank] : ranks) {
      for (Period period = 1; period <= calendar_.periods; ++period) goods.nodes[{site, calendar_.end_of(period)}];
    }
    std::vector<std::tuple<Minute, int, SiteId>> order;
    for (const auto& [at, node] : goods.nodes) order.emplace_back(at.second, ranks[at.first], at.first);
    std::sort(order.begin(), order.end());
    Part part{.first = static_cast<NodeId>(graph_.nodes.size())};
    part.first_order = part.first;
    for (const auto& [minute, rank, site] : order) goods.nodes[{site, minute}] = part.first_order++;
    part.end = part.first_order + goods.claims.size();
    graph_.nodes.resize(part.end);
    graph_.parts.push_back(part);
  }

  /// Where goods that reach the site at the minute are first of any use.
  static NodeId node_at(const Goods& goods, SiteId site, Minute minute) {
    return goods.nodes.lower_bound({site, minute})->second;
  }

  ArcId add_arc(GeneArc arc, Money cost, Money late_cost = 0) {
    const auto id = static_cast<ArcId>(graph_.arcs.size());
    if (id % 4096 == 0) keep_to(deadline_);
    arc.first_use = graph_.arcs.empty() ? 0 : graph_.arcs.back().end_use;
    arc.end_use = graph_.uses.size();
    if (arc.earlier != kNone) graph_.arcs[arc.earlier].later = id;
    if (arc.kind != GeneArc::hold) graph_.nodes[arc.tail].out.push_back(id);
    graph_.nodes[arc.head].in.push_back(id);
    if (arc.late_head != kNone) graph_.nodes[arc.late_head].in.push_back(id);
    graph_.arcs.push_back(arc);
    costs_.emplace_back(cost, late_cost);
    return id;
  }

  void add_moves(ItemId item) {
    const Goods& goods = goods_[item];
    Part& part = graph_.parts[item];
    part.first_move = graph_.arcs.size();
    for (const auto& [operation, starts] : goods.timetables) {
      const std::vector<network::LimitUse> limits = network::limits_on(chain_, operation);
      const Money carrying = network::carrying_cost(chain_, operation);
      const Minute over = network::spread_of(chain_, operation);
      GeneArc arc;
      for (const Minute start : starts) {
        const Minute minute = network::arrivals_of(chain_, operation, start, 0)[0].minute;
        arc.tail = operation.activity == Activity::make ? kRoot : node_at(goods, operation.site, start);
        arc.head = node_at(goods, operation.to, minute);
        if (over > 0) arc.late_head = node_at(goods, operation.to, minute + calendar_.minutes);
        arc.early_share = calendar_.minutes - over;
        part.spreads = part.spreads || over > 0;
        for (const network::LimitUse& limit : limits) {
          const CellUse use = use_of(limit, start);
          if (use.weight == 0) continue;
          graph_.uses.push_back(use);
          if (arc.tail != kRoot) continue;
          arc.tail = 1 + use.first;
          for (auto cell = use.first; cell < use.end; ++cell) {
            std::int64_t& lightest = graph_.cells[cell].lightest;
            lightest = lightest == 0 ? use.weight : std::min(lightest, use.weight);
          }
        }
        arc.is_allowed = operation.activity == Activity::make && arc.tail != kRoot;
        const Period ends_passed = calendar_.period_of(minute) - calendar_.period_of(start);
        arc.earlier = add_arc(arc, operation.unit_cost + carrying * ends_passed, carrying);
        graph_.moves.push_back(operation.move(start, {}));
      }
    }
    part.end_move = graph_.arcs.size();
  }

  void add_deliveries(ItemId item) {
    NodeId node = graph_.parts[item].first_order;
    for (const Claim& claim : goods_[item].claims) {
      graph_.nodes[node].given = -units(claim.quantity);
      GeneArc arc{.kind = GeneArc::deliver, .head = node++};
      if (claim.need == kNone) {
        arc.tail = node_at(goods_[item], claim.site, claim.start);
        add_arc(arc, 0);
        graph_.deliveries.emplace_back(kNone, 0);
        continue;
      }
      const Need& need = problem_.needs[claim.need];
      for (Period period = need.window.first; period <= need.window.last; ++period) {
        arc.tail = node_at(goods_[item], claim.site, calendar_.end_of(period));
        arc.earlier = add_arc(arc, delivery_cost(problem_.orders[need.order], period));
        if (const Money weight = urgency_(claim.need, period); weight > 0) urgent_.emplace_back(arc.earlier, weight);
        graph_.deliveries.emplace_back(claim.need, period);
      }
    }
  }

  void add_derived(ItemId item) {
    const Goods& goods = goods_[item];
    const Part& part = graph_.parts[item];
    NodeId node = part.first_order;
    for (const Claim& claim : goods.claims) {
      const bool may = claim.need != kNone && problem_.needs[claim.need].window.may_stay_unmet;
      const std::vector<ArcId>& ways = graph_.nodes[node].in;
      add_arc({.kind = GeneArc::unmet,
               .is_fault = !may,
               .tail = kRoot,
               .head = node++,
               .earlier = ways.empty() ? kNone : ways.back()},
              may ? unmet_cost(chain_, problem_.orders[problem_.needs[claim.need].order]) : 0);
    }
    std::vector<Quantity> arriving(part.first_order - part.first);
    for (const auto& [at, quantity] : goods.arrivals)
      arriving[node_at(goods, at.first, at.second) - part.first] += quantity;
    Quantity fraction;  // of a unit, which can never be moved
    for (auto at = goods.nodes.begin(); at != goods.nodes.end(); ++at) {
      const auto [site, minute] = at->first;
      fraction += arriving[at->second - part.first];
      graph_.nodes[at->second].given = units(fraction);
      fraction -= Quantity::units(units(fraction));
      const bool is_last = minute == calendar_.horizon();
      const bool ends_period = minute % calendar_.minutes == 0;
      if (ends_period) add_store_uses(site, item, minute, fraction);
      const NodeId next = is_last ? kRoot : std::next(at)->second;
      graph_.nodes[at->second].hold = add_arc({.kind = GeneArc::hold,
                                               .is_fault = ends_period && chain_.sites[site].customer,
                                               .tail = at->second,
                                               .head = next},
                                              ends_period ? chain_.holding_cost(site, item) : 0);
      if (is_last) fraction = {};
      if (!is_last) graph_.nodes[next].before = at->second;
    }
  }

  void add_store_uses(SiteId site, ItemId item, Minute minute, Quantity fraction) {
    for (const network::LimitUse& use : network::store_limits(chain_, site, item)) {
      const Quantity limit = chain_.limits[use.limit].by_period[calendar_.period_of(minute)];
      const std::int64_t weight = use.weight.millionths();
      if (limit == kUnlimited || weight == 0) continue;
      const auto [at, is_new] = cell_at_.try_emplace({use.limit, minute}, graph_.cells.size());
      if (is_new) graph_.cells.push_back({limit.millionths(), weight});
      LimitCell& cell = graph_.cells[at->second];
      cell.room -= static_cast<std::int64_t>(__int128{weight} * fraction.millionths() / Quantity::kScale);
      cell.lightest = std::min(cell.lightest, weight);
      graph_.uses.push_back({at->second, at->second + 1, weight});
    }
  }

  /// What is allowed by one minute is part of what is allowed by the next.
  void add_allowances() {
    for (auto at = cell_at_.begin(); at != cell_at_.end(); ++at) {
      const auto [limit, minute] = at->first;
      const std::int32_t cell = at->second;
      if (chain_.limits[limit].activity != Activity::make || graph_.cells[cell].lightest == 0) continue;
      const auto next = std::next(at);
      const bool goes_on =
          next != cell_at_.end() && next->first <= std::pair(limit, calendar_.end_of(calendar_.period_of(minute)));
      graph_.uses.push_back({cell, cell + 1, graph_.cells[cell].lightest});
      add_arc({.kind = GeneArc::allowance, .tail = goes_on ? 1 + next->second : kRoot, .head = 1 + cell}, 0);
    }
  }

  /// More than any change to the way of one unit could save.
  Money above_any_saving() const {
    std::array<Money, GeneArc::allowance + 1> dearest{};
    for (std::size_t id = 0; id < costs_.size(); ++id) {
      Money& most = dearest[graph_.arcs[id].kind];
      most = std::max(most, costs_[id].first + costs_[id].second);
    }
    const double steps = calendar_.periods + static_cast<double>(chain_.sites.size());
    return 1 + 4 * steps * std::accumulate(dearest.begin(), dearest.end(), 0.0);
  }

  /// Decimal costs stay exact, as the scale is a power of ten.
  void set_prices() {
    Money least_urgency = 1;
    for (const auto& [arc, weight] : urgent_) least_urgency = std::min(least_urgency, weight);
    const Money urgency_cost = std::ceil(above_any_saving() / least_urgency);
    for (const auto& [arc, weight] : urgent_) costs_[arc].first += weight * urgency_cost;
    const Money penalty = above_any_saving();
    graph_.prices_per_money = std::pow(10, std::floor(12 - std::log10(penalty)));
    graph_.penalty = std::llround(penalty * graph_.prices_per_money);
    for (std::size_t id = 0; id < costs_.size(); ++id) {
      GeneArc& arc = graph_.arcs[id];
      arc.price = arc.is_fault ? graph_.penalty : std::llround(costs_[id].first * graph_.prices_per_money);
      arc.late_price = std::llround(costs_[id].second * graph_.prices_per_money);
    }
  }

  GeneGraph& graph_;
  const Problem& problem_;
  const Chain& chain_;
  const Calendar& calendar_;
  const network::Network rules_{chain_};
  const Urgency& urgency_;
  const Deadline& deadline_;
  std::vector<Goods> goods_;
  std::map<std::pair<LimitId, Minute>, std::int32_t> cell_at_;
  std::vector<std::pair<ArcId, Money>> urgent_;
  std::vector<std::pair<Money, Money>> costs_;  // by arc
};

}  // namespace

void check_fit(const Problem& problem) {
  const Chain& chain = *problem.chain;
  require_no_components(chain);
  require_no_setups(chain);
  require_no_containers(chain);
  require_no_site_choice(chain);
  if (!chain.settings.whole) throw Misfit("quantities is fractional");
  double total = 0;
  for (const Need& need : problem.needs) {
    const Order& order = problem.orders[need.order];
    if (!order.partial && (need.window.first < need.window.last || need.window.may_stay_unmet)) {
      throw Misfit(fmt::format("order {} has partial = no and may be late", order.id));
    }
    total += need.quantity.value();
  }
  for (const Stock& row : chain.stock) total += row.on_hand.value();
  for (const Receipt& row : chain.receipts) total += row.quantity.value();
  for (const Item& item : chain.items) {
    if (total * std::max(1.0, item.size.value()) > 1e11) throw Misfit("the goods add up to more than it can count");
  }
}

GeneGraph::GeneGraph(const Problem& asked, const Plan& seed, const Urgency& urgency, const Deadline& deadline)
    : problem(asked) {
  check_fit(problem);
  GeneGraphBuilder(*this, urgency, deadline).build(seed);
}

evolution::Genes GeneGraph::genes_of(const Plan& plan) const {
  std::map<std::tuple<ItemId, SiteId, SiteId, Minute>, std::int64_t> moved;
  for (const Move& move : plan.moves) {
    moved[{move.item, move.site, move.to, move.start}] += move.quantity.millionths() / Quantity::kScale;
  }
  std::map<std::pair<std::string_view, Period>, std::int64_t> delivered;
  for (const Delivery& delivery : plan.deliveries) {
    delivered[{delivery.order, delivery.period}] += delivery.quantity.millionths() / Quantity::kScale;
  }
  evolution::Genes values;
  for (const Move& move : moves) {
    const auto found = moved.find({move.item, move.site, move.to, move.start});
    values.push_back(found == moved.end() ? 0 : found->second);
  }
  // An order's lines come earliest first, so each takes the earliest deliveries that are left.
  std::int64_t open = 0;
  for (const auto& [need, period] : deliveries) {
    const GeneArc& arc = arcs[values.size()];
    if (arc.earlier == kNone) open = -nodes[arc.head].given;
    std::int64_t claimed = open;
    std::int64_t& left = need == kNone ? claimed : delivered[{problem.orders[problem.needs[need].order].id, period}];
    values.push_back(std::min(open, left));
    open -= values.back();
    left -= values.back();
  }
  return values;
}

Plan GeneGraph::plan_of(const evolution::Genes& values) const {
  Plan plan{.moves = problem.started};
  std::map<std::pair<std::int32_t, Period>, std::int64_t> delivered;
  for (std::size_t gene = 0; gene < genes; ++gene) {
    if (values[gene] == 0) continue;
    if (gene < moves.size()) {
      plan.moves.push_back(moves[gene]);
      plan.moves.back().quantity = Quantity::units(values[gene]);
    } else if (const auto [need, period] = deliveries[gene - moves.size()]; need != kNone) {
      delivered[{problem.needs[need].order, period}] += values[gene];
    }
  }
  for (const auto& [at, count] : delivered) {
    plan.deliveries.push_back({problem.orders[at.first].id, at.second, Quantity::units(count)});
  }
  return plan;
}

}  // namespace troth::plan::genetic
