#include "plan/auto/layout.hpp"

#include <algorithm>
#include <utility>

namespace troth::plan::automatic {
namespace {

class Builder {
 public:
  explicit Builder(Layout& layout) : layout_(layout), chain_(layout.chain), places_(layout.places) {}

  void run() {
    for (const Stock& row : chain_.stock) give(row.site, row.item, 0, row.on_hand);
    for (const Receipt& row : chain_.receipts) give(row.site, row.item, row.period, row.quantity);
    follow_stock();
    for (const Need& need : layout_.problem.needs) {
      const Order& order = layout_.problem.orders[need.order];
      const PlaceId at = place(order.site, order.item);
      places_[at].needs.push_back(static_cast<std::int32_t>(layout_.place_of_need.size()));
      layout_.place_of_need.push_back(at);
    }
    std::vector<Step> steps;
    for (PlaceId at = 0; at < places_.size(); ++at) {
      for (const Operation& operation : chain_.operations_into(places_[at].site, places_[at].item)) {
        if (operation.lead >= chain_.calendar().horizon()) continue;
        Step& step = steps.emplace_back(Step{operation, at});
        for (const Component& input : chain_.inputs(operation)) {
          if (!input.quantity.is_zero()) step.inputs.push_back({place(operation.site, input.item), input.quantity});
        }
      }
    }
    keep_fed(steps);
  }

 private:
  PlaceId place(SiteId site, ItemId item) {
    const auto [at, is_new] = ids_.try_emplace(pair_key(site, item), places_.size());
    if (is_new) {
      places_.push_back({.site = site,
                         .item = item,
                         .holding_cost = chain_.holding_cost(site, item),
                         .may_hold = !chain_.sites[site].customer,
                         .limits = chain_.store_limits(site, item)});
    }
    return at->second;
  }

  void give(SiteId site, ItemId item, Period period, Quantity quantity) {
    if (quantity.is_zero()) return;
    const PlaceId id = place(site, item);
    std::vector<Line>& given = places_[id].given;
    const auto at = std::partition_point(given.begin(), given.end(), [&](Line line) { return line.period < period; });
    if (at != given.end() && at->period == period) {
      at->quantity += quantity;
    } else {
      given.insert(at, {period, quantity});
    }
  }

  /// Stock that nobody wants must still be somewhere, and it may be cheaper, or only possible, to keep it elsewhere.
  void follow_stock() {
    std::unordered_map<std::uint64_t, std::vector<ItemId>> products;
    std::vector<bool> makes(chain_.sites.size());
    for (const Operation& make : chain_.production) {
      makes[make.site] = true;
      for (const Component& part : chain_.items[make.item].components) {
        products[pair_key(make.site, part.item)].push_back(make.item);
      }
    }
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile
    for (PlaceId at = 0; at < places_.size(); ++at) {
      const SiteId site = places_[at].site;
      const ItemId item = places_[at].item;
      for (const LaneId lane : chain_.lanes_from(site)) {
        const SiteId to = chain_.lanes[lane].to;
        const bool is_dead_end = chain_.sites[to].customer && chain_.lanes_from(to).empty() && !makes[to];
        if (!is_dead_end && chain_.shipping(lane, item)) place(to, item);
      }
      if (const auto found = products.find(pair_key(site, item)); found != products.end()) {
        for (const ItemId product : found->second) place(site, product);
      }
    }
  }

  void keep_fed(std::vector<Step>& steps) {
    std::vector<std::vector<StepId>> users(places_.size());
    std::vector<std::size_t> missing;
    std::vector<PlaceId> fed;
    for (PlaceId at = 0; at < places_.size(); ++at) {
      if (!places_[at].given.empty()) fed.push_back(at);
    }
    for (StepId id = 0; id < steps.size(); ++id) {
      missing.push_back(steps[id].inputs.size());
      if (steps[id].inputs.empty()) fed.push_back(steps[id].output);
      for (const Input& input : steps[id].inputs) users[input.place].push_back(id);
    }
    for (std::size_t n = 0; n < fed.size(); ++n) {
      for (const StepId id : std::exchange(users[fed[n]], {})) {
        if (--missing[id] == 0) fed.push_back(steps[id].output);
      }
    }
    for (StepId id = 0; id < steps.size(); ++id) {
      if (missing[id] > 0) continue;
      Step& step = steps[id];
      step.limits = chain_.limits_on(step.operation);
      step.carrying_cost = chain_.carrying_cost(step.operation);
      places_[step.output].steps_in.push_back(static_cast<StepId>(layout_.steps.size()));
      layout_.steps.push_back(std::move(step));
    }
  }

  Layout& layout_;
  const Chain& chain_;
  std::vector<Place>& places_;
  std::unordered_map<std::uint64_t, PlaceId> ids_;
};

Traits traits_of(const Layout& layout) {
  const Chain& chain = layout.chain;
  Traits traits;
  const auto note_amount = [&](Quantity amount) {
    traits.has_odd_amounts |= chain.settings.whole && !amount.is_whole();
  };
  for (const Step& step : layout.steps) {
    const Operation& operation = step.operation;
    traits.has_setups |= operation.setup_cost > 0;
    traits.has_containers |= operation.lane != kNone && !chain.lanes[operation.lane].container_size.is_zero() &&
                             chain.lanes[operation.lane].container_cost > 0;
    traits.has_site_choices = traits.has_site_choices || !layout.choices_opened(operation).empty();
    traits.has_part_periods |= operation.lead % chain.calendar().minutes != 0;
    for (const Input& input : step.inputs) note_amount(input.quantity);
  }
  for (const Place& place : layout.places) {
    for (const Line& line : place.given) note_amount(line.quantity);
  }
  for (const Need& need : layout.problem.needs) {
    const Order& order = layout.problem.orders[need.order];
    traits.has_all_or_nothing |= !order.partial && (need.window.first < need.window.last || need.window.may_stay_unmet);
  }
  return traits;
}

}  // namespace

Layout::Layout(const Problem& of) : problem(of), chain(*of.chain) {
  Builder(*this).run();
  traits = traits_of(*this);
}

bool Layout::is_choice(SiteId site) const {
  return chain.sites[site].fixed_cost > 0 || chain.settings.max_open.contains(chain.sites[site].kind);
}

std::vector<SiteId> Layout::choices_opened(const Operation& operation) const {
  std::vector<SiteId> sites;
  if (is_choice(operation.site)) sites.push_back(operation.site);
  if (operation.to != operation.site && !chain.sites[operation.to].customer && is_choice(operation.to)) {
    sites.push_back(operation.to);
  }
  return sites;
}

}  // namespace troth::plan::automatic
