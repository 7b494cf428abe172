#include "promise/repair/shipped.hpp"

#include "promise/repair/release.hpp"

namespace troth::promise {

using namespace quote;

namespace {

class ShipmentSupplier {
 public:
  ShipmentSupplier(PromiseEngine& engine, const Order& order, const Standings& standings)
      : engine_(engine),
        ledger_(engine.ledger()),
        network_(ledger_.network()),
        order_(order),
        standings_(standings),
        place_(network_.place(order.site, order.item)),
        today_(std::min(ledger_.next_delivery(place_), engine.chain().periods())) {}

  /// Others give way only as far as that brings the goods sooner, and the least important first.
  std::optional<Shipped> run() {
    if (order_.quantity.is_zero() && movable_drops().empty()) return {};
    const Lines before = engine_.deliveries(order_.id);
    const PromiseEngine::Mark mark = engine_.mark();
    const auto is_better = [](const Lines& a, const Lines& b) { return a != b && is_no_later(a, b); };
    Lines best = attempt({});
    std::vector<const Promise*> rivals;
    if (total_by(best, soonest_period()) < total_of(before) + order_.quantity) rivals = rivals_least_first();
    std::size_t count = 0;
    if (!rivals.empty()) {
      engine_.roll_back(mark);
      const Lines unopposed = attempt(rivals);
      const bool gains = is_better(unopposed, best) && is_better(unopposed, before);
      for (count = gains ? 1 : 0;; count = std::min(4 * count, rivals.size())) {
        engine_.roll_back(mark);
        best = attempt(std::span(rivals).first(count));
        if (!gains || count == rivals.size() || is_no_later(best, unopposed)) break;
      }
    }
    if (!is_better(best, before)) {
      engine_.roll_back(mark);
      return {};
    }
    Shipped shipped{std::move(best)};
    for (std::size_t n = 0; n < count; ++n) shipped.deprived.push_back(rivals[n]->order.id);
    return shipped;
  }

 private:
  std::vector<Drop> drops_of(const Promise* promise) const {
    std::vector<Drop> drops;
    for (ClaimId line = 0; promise != nullptr && line < promise->lines.size(); ++line)
      ledger_.list_drops(engine_.first_claim(promise->order.id) + line, drops);
    return drops;
  }

  /// Its deliveries after today. At a customer, those that fixed supply brings are the very goods that have left.
  std::vector<Drop> movable_drops() const {
    std::vector<Drop> drops = drops_of(engine_.find(order_.id));
    std::erase_if(drops, [&](const Drop& drop) { return drop.period <= today_; });
    for (Drop& drop : place_.is_customer ? std::span(drops) : std::span<Drop>()) {
      Amount loose = -fixed_arrivals(drop.period);
      const std::vector<Drop>& all = ledger_.account(place_).drops;
      for (auto other = drops_from(all, drop.period); other != all.end() && other->period == drop.period; ++other)
        loose += standings_(ledger_.claim(other->claim).order->id).priority == Standing::kGone ? other->amount : 0;
      drop.amount = std::min(drop.amount, loose);
    }
    std::erase_if(drops, [](const Drop& drop) { return drop.amount <= 0; });
    return drops;
  }

  Amount fixed_arrivals(Period period) const {
    Amount amount = 0;
    const auto add = [&](const Arrival& own) {
      amount += ledger_.calendar().period_of(own.minute) == period ? own.amount : 0;
    };
    for (const Arrival& given : ledger_.account(place_).given) add(given);
    for (const Arc& arc : network_.arcs_into(place_)) {
      for (const Lot& lot : ledger_.lots(arc)) {
        for (const Arrival& part : network_.arrivals(arc, lot.start, ledger_.is_fixed(arc, lot) ? lot.amount : 0))
          add(part);
      }
    }
    return amount;
  }

  /// No plan has them there before it.
  Period soonest_period() const {
    Period soonest = place_.is_customer ? engine_.chain().periods() : today_;
    for (const Arc& arc : network_.arcs_into(place_))
      soonest = std::min(soonest, ledger_.calendar().period_of(network_.finish(arc, ledger_.first_free_start(arc))));
    return std::max(soonest, today_);
  }

  /// The open promises for the item, and for what is made of it.
  std::vector<const Promise*> rivals_least_first() const {
    const Chain& chain = engine_.chain();
    std::vector<std::optional<bool>> known(chain.items.size());
    const std::function<bool(ItemId)> takes_it = [&](ItemId item) {
      const std::span<const Component> parts = chain.parts_of(item);
      if (!known[item]) {
        known[item] = item == order_.item || std::any_of(parts.begin(), parts.end(),
                                                         [&](const Component& part) { return takes_it(part.item); });
      }
      return known[item] == true;
    };
    std::vector<std::pair<std::pair<std::int64_t, std::size_t>, const Promise*>> ranked;
    for (const Promise& promise : engine_.promises()) {
      if (promise.lines.empty() || !takes_it(promise.order.item)) continue;
      // Under `proportional` only a solver takes supply back, so only goods that lie here can be had.
      const bool is_here = promise.order.site == order_.site && promise.order.item == order_.item;
      if (network_.spreads_arrivals() && (place_.is_customer || !is_here)) continue;
      const Standing standing = standings_(promise.order.id);
      if (standing.priority != Standing::kGone) ranked.emplace_back(standing.rank(), &promise);
    }
    std::sort(ranked.begin(), ranked.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
    std::vector<const Promise*> rivals;
    rivals.reserve(ranked.size());
    for (const auto& [rank, promise] : ranked) rivals.push_back(promise);
    return rivals;
  }

  /// Returns how much it has taken off. Stock that is here, or was delivered in a period that has ended, just stays.
  Amount free(const Drop& drop) {
    const Place& place = *ledger_.claim(drop.claim).place;
    if (place.is_customer || (&place != &place_ && ledger_.can_deliver(place, drop.period)))
      return free_drop(ledger_, drop);
    ledger_.change_drop(drop.claim, drop.period, -drop.amount);
    return drop.amount;
  }

  /// All the shipped units' deliveries, once these rivals have given up theirs.
  Lines attempt(std::span<const Promise* const> rivals) {
    if (network_.spreads_arrivals() && place_.is_customer) return attempt_by_solver();
    std::vector<Drop> ended;
    for (const Promise* rival : rivals) {
      for (Drop drop : drops_of(rival)) {
        drop.amount = free(drop);
        if (!ledger_.can_deliver(*ledger_.claim(drop.claim).place, drop.period)) ended.push_back(drop);
      }
    }
    Amount wanted = round_down(order_.quantity.millionths(), ledger_.grain());
    for (const Drop& drop : movable_drops()) wanted += free(drop);
    engine_.search().forget_dead_ends();

    const std::string id = order_.id + "\t(leaving)";
    engine_.put({{id, order_.site, order_.item, Quantity::units(1), today_}, {}}, {});
    std::vector<Drop> drops;
    for (Period period = today_; period <= engine_.chain().periods() && wanted > 0; ++period) {
      if (!network_.delivers_in(place_, period)) continue;
      const ClaimId claim = ledger_.add_claim(engine_.find(id)->order, period, period);
      // What lies here is taken as it is, before anything is planned.
      const Amount free =
          round_down(ledger_.stock(place_).lowest(network_.delivery_minute(place_, period)), ledger_.grain());
      Amount got = place_.is_customer ? 0 : std::clamp<Amount>(free, 0, wanted);
      ledger_.change_drop(claim, period, got);
      if (got < wanted && !network_.spreads_arrivals() && ledger_.can_deliver(place_, period))
        got += engine_.search().deliver(claim, period, period, wanted - got, period - today_).amount;
      ledger_.list_drops(claim, drops);
      wanted -= got;
    }
    // No repair can serve a period that has ended, so those deliveries go back wherever their goods are still there.
    std::reverse(ended.begin(), ended.end());
    for (const Drop& drop : ended) {
      const Claim& claim = ledger_.claim(drop.claim);
      const Amount there = ledger_.stock(*claim.place).lowest(network_.delivery_minute(*claim.place, drop.period));
      const Amount back = std::clamp<Amount>(round_down(there, ledger_.grain()), 0, drop.amount);
      if (back == drop.amount || claim.order->partial) ledger_.change_drop(drop.claim, drop.period, back);
    }
    Lines deliveries = engine_.deliveries(order_.id);
    for (const Drop& drop : drops) {
      add_line(deliveries, {drop.period, Quantity::from_millionths(drop.amount)});
      ledger_.change_drop(drop.claim, drop.period, -drop.amount);
    }
    engine_.remove(id);
    return deliveries;
  }

  Lines attempt_by_solver() {
    Lines ahead = engine_.deliveries(order_.id);
    Lines kept = take_earliest(ahead, total_by(ahead, today_));
    Order leaving{order_.id + "\t(leaving)", order_.site, order_.item, {}, today_, today_};
    Order waiting = leaving;
    waiting.id = order_.id;
    const auto put = [&](Order& part, const Lines& lines) {
      part.quantity = total_of(lines);
      engine_.put({part, lines}, lines);
    };
    put(waiting, kept);
    put(leaving, ahead);
    const Lines stuck = withdraw(engine_, leaving.id);
    put(waiting, joined(engine_.deliveries(waiting.id), stuck));
    leaving.quantity += order_.quantity - total_of(stuck);
    leaving.max_early = 0;
    constexpr double kSecondsToShip = 10;
    if (!leaving.quantity.is_zero())
      engine_.answer({&leaving, 1}, {.time_limit = kSecondsToShip, .with_supply = false}, true);
    kept = joined(engine_.deliveries(waiting.id), engine_.deliveries(leaving.id));
    engine_.remove(leaving.id);
    return kept;
  }

  PromiseEngine& engine_;
  Ledger& ledger_;
  const Network& network_;
  const Order& order_;
  const Standings& standings_;
  const Place& place_;
  Period today_;
};

}  // namespace

std::optional<Shipped> supply_shipped(PromiseEngine& engine, const Order& order, const Standings& standings) {
  return ShipmentSupplier(engine, order, standings).run();
}

}  // namespace troth::promise
