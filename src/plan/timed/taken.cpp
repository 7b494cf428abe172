#include "plan/timed/taken.hpp"

namespace troth::plan {
namespace {

using network::Load;

template <class Map>
void add_load(Map& loads, const typename Map::key_type& key, Load load) {
  const auto at = loads.try_emplace(key).first;
  if ((at->second += load) == 0) loads.erase(at);
}

}  // namespace

void Taken::add(const Move& move, int sign) {
  const Chain& chain = *chain_;
  const Operation operation = chain.operation_of(move).value();
  const Load amount = sign * move.quantity.millionths();
  const bool takes_resources = !operation.terms().routing.empty();
  // See `Network::counted_at`.
  const Minute counted = takes_resources ? chain.calendar().end_of(chain.calendar().period_of(move.start)) : move.start;
  for (const network::LimitUse& use : network::limits_on(chain, operation))
    add_load(loads_, {use.limit, counted}, amount * use.weight.millionths());
  if (takes_resources) {
    for (const network::ShiftWork& work : network::work_of(chain, operation, move.start))
      minutes_[{work.resource, work.shift}] += sign * (work.each * move.quantity.value() + work.setup);
  }
  if (operation.lane != kNone && !chain.lanes[operation.lane].container_size.is_zero())
    add_load(departures_, {operation.lane, move.start}, amount * operation.load.millionths());
  moves_at_[move.site] += sign;
  if (!chain.sites[move.to].customer) moves_at_[move.to] += sign;
}

void Taken::add_stock(SiteId site, ItemId item, Period from, network::Amount amount) {
  for (const network::LimitUse& use : network::store_limits(*chain_, site, item)) {
    for (Period period = std::max(1, from); period <= chain_->periods(); ++period)
      add_load(loads_, {use.limit, chain_->calendar().end_of(period)}, Load{amount} * use.weight.millionths());
  }
}

double Taken::minutes(ResourceId resource, std::int32_t shift) const {
  const auto found = minutes_.find({resource, shift});
  return found == minutes_.end() ? 0 : found->second;
}

double Taken::room_left(LaneId lane, Minute start) const {
  const auto found = departures_.find({lane, start});
  if (found == departures_.end()) return 0;
  const Load size = Load{chain_->lanes[lane].container_size.millionths()} * network::kUnit;
  // The checker lets a fractional plan overfill its last container by a rounding.
  const Load forgiven = chain_->settings.whole ? 0 : network::kUnit * network::kUnit / 10'000;
  const Load last = found->second % size;
  return last <= forgiven ? 0 : static_cast<double>(size - last) / network::kUnit / network::kUnit;
}

std::vector<Minute> Taken::departures_with_room(LaneId lane) const {
  std::vector<Minute> minutes;
  for (auto at = departures_.lower_bound({lane, 0}); at != departures_.end() && at->first.first == lane; ++at) {
    if (room_left(lane, at->first.second) > 0) minutes.push_back(at->first.second);
  }
  return minutes;
}

}  // namespace troth::plan
