#include "report/plan_facts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "network/rules.hpp"

namespace troth::report {
namespace {

/// What the checker forgives a fractional plan.
constexpr double kRounding = 1e-4;

/// Changes to stock by period, until `levels` sums them.
class StockBook {
 public:
  explicit StockBook(const Chain& chain) : chain_(chain) {
    for (const Stock& row : chain.stock) add(row.site, row.item, 0, row.on_hand.value());
    for (const Receipt& row : chain.receipts) add(row.site, row.item, row.period, row.quantity.value());
  }

  void add(SiteId site, ItemId item, Period period, double change) {
    if (change == 0 || chain_.sites[site].customer) return;
    std::vector<double>& changes = changes_[{site, item}];
    changes.resize(chain_.periods() + 1);
    changes[period] += change;
  }

  std::vector<PlanFacts::Levels> levels() {
    std::vector<PlanFacts::Levels> all;
    for (auto& [place, levels] : changes_) {
      std::partial_sum(levels.begin(), levels.end(), levels.begin());
      for (double& level : levels) level = level > (chain_.settings.whole ? 5e-7 : kRounding) ? level : 0;
      if (std::all_of(levels.begin(), levels.end(), [](double level) { return level == 0; })) continue;
      all.push_back({place.first, place.second, std::move(levels)});
    }
    return all;
  }

 private:
  const Chain& chain_;
  std::map<std::pair<SiteId, ItemId>, std::vector<double>> changes_;
};

auto identity(const Move& move) {
  const bool ships = move.activity == Activity::ship;  // a lane's moves stay together, as they share containers
  return std::tuple(move.start, move.activity, move.site, move.to, ships ? move.operation : 0, move.item,
                    move.operation);
}

std::vector<Move> merged(const Chain& chain, std::vector<Move> moves) {
  for (Move& move : moves) {
    if (move.operation == kNone) move.operation = chain.operation_of(move).value().id;
  }
  std::sort(moves.begin(), moves.end(), [](const Move& a, const Move& b) { return identity(a) < identity(b); });
  std::vector<Move> result;
  for (const Move& move : moves) {
    if (!result.empty() && identity(result.back()) == identity(move)) {
      result.back().quantity += move.quantity;
    } else if (!move.quantity.is_zero()) {
      result.push_back(move);
    }
  }
  return result;
}

/// Enters the move's arrivals, and gives the minute of the last.
Minute arrive(const Chain& chain, const Move& move, const Operation& operation, StockBook& book) {
  const auto parts = network::arrivals_of(chain, operation, move.start, move.quantity.millionths());
  for (const network::Arrival& part : parts)
    book.add(move.to, move.item, chain.calendar().period_of(part.minute), network::units_of(part.amount));
  return parts.back().minute;
}

std::vector<PlanFacts::Handover> handovers_of(const Chain& chain, const Plan& plan, std::span<const Promise> promises) {
  std::unordered_map<std::string_view, std::vector<Line>> delivered;
  for (const Delivery& delivery : plan.deliveries) {
    if (!delivery.quantity.is_zero()) delivered[delivery.order].push_back({delivery.period, delivery.quantity});
  }
  std::vector<PlanFacts::Handover> handovers;
  const auto add = [&](const Order& order, bool is_demand) {
    std::vector<Line> lines = std::move(delivered[order.id]);
    delivered.erase(order.id);  // a row of `demand` may be among the promises too
    std::stable_sort(lines.begin(), lines.end(), [](const Line& a, const Line& b) { return a.period < b.period; });
    Quantity left = order.quantity;
    for (std::size_t n = 0; n < lines.size(); ++n) {
      left -= lines[n].quantity;
      if (n == 0 || lines[n].period != lines[n - 1].period) handovers.push_back({&order, lines[n].period});
      handovers.back().quantity += lines[n].quantity;
    }
    if (is_demand && left.value() > kRounding) handovers.push_back({&order, 0, left});
  };
  for (const Order& order : chain.demand) add(order, true);
  for (const Promise& promise : promises) add(promise.order, false);
  return handovers;
}

}  // namespace

PlanFacts::PlanFacts(const Chain& chain, const Plan& plan, std::span<const Promise> promises)
    : limit_use(chain.limits.size(), std::vector<double>(chain.periods() + 1)),
      resource_loads(resource_loads_of(chain, plan.moves)),
      handovers(handovers_of(chain, plan, promises)) {
  StockBook book(chain);
  std::vector<bool> is_open(chain.sites.size());
  for (const Move& move : merged(chain, plan.moves)) {
    const Operation operation = chain.operation_of(move).value();
    const Period period = chain.calendar().period_of(move.start);
    const double quantity = move.quantity.value();
    for (const network::Usage& input : network::inputs_of(chain, operation)) {
      book.add(move.site, input.item, period, -input.per_unit.value() * quantity);
    }
    moves.push_back({move, arrive(chain, move, operation, book), chain.recipe_or_mode(operation)});
    for (const network::LimitUse& use : network::limits_on(chain, operation))
      limit_use[use.limit][period] += use.weight.value() * quantity;
    is_open[move.site] = true;
    if (!chain.sites[move.to].customer) is_open[move.to] = true;
    if (operation.lane == kNone || chain.lanes[operation.lane].container_size.is_zero()) continue;
    if (departures.empty() || departures.back().lane != operation.lane || departures.back().start != move.start) {
      departures.push_back({operation.lane, move.start});
    }
    departures.back().size += operation.load.value() * quantity;
  }
  for (Departure& departure : departures) {
    const double size = departure.size - (chain.settings.whole ? 1e-7 : kRounding);
    departure.containers = std::llround(std::ceil(size / chain.lanes[departure.lane].container_size.value()));
  }
  std::erase_if(departures, [](const Departure& departure) { return departure.containers <= 0; });
  for (SiteId site = 0; site < is_open.size(); ++site) {
    if (is_open[site]) open_sites.push_back(site);
  }
  for (const Handover& handover : handovers) {
    if (handover.period != 0)
      book.add(handover.order->site, handover.order->item, handover.period, -handover.quantity.value());
  }
  stock = book.levels();
  for (const Levels& levels : stock) {
    for (const network::LimitUse& use : network::store_limits(chain, levels.site, levels.item)) {
      for (Period period = 1; period <= chain.periods(); ++period) {
        limit_use[use.limit][period] += use.weight.value() * levels.by_period[period];
      }
    }
  }
}

}  // namespace troth::report
