#include "report/supply_json.hpp"

#include <tuple>

#include "io/text/search.hpp"
#include "io/text/values.hpp"
#include "network/rules.hpp"
#include "report/recipes.hpp"
#include "report/resource_load.hpp"

namespace troth::report {
namespace {

using network::Amount;

double used_of(const ledger::Ledger& ledger, LimitId limit, Period period) {
  const network::Capacity& capacity = ledger.network().capacity(limit);
  const network::Load whole = ledger.network().allowed_by(capacity, period, ledger.calendar().end_of(period));
  return static_cast<double>(whole - ledger.account(capacity).room(period)) / network::kUnit / network::kUnit;
}

double fullness(const ledger::Ledger& ledger, LimitId limit) {
  double sum = 0;
  int count = 0;
  for (Period period = 1; period <= ledger.calendar().periods; ++period) {
    const Quantity most = ledger.chain().limits[limit].by_period[period];
    if (most.is_zero() || most == kUnlimited) continue;
    sum += used_of(ledger, limit, period) / most.value();
    ++count;
  }
  return sum / std::max(count, 1);
}

void write_name(io::JsonWriter& json, std::string_view key, const Names& names, std::int32_t id) {
  id == kNone ? json.key(key).null() : json.key(key).text(names[id]);
}

}  // namespace

void write_names(io::JsonWriter& json, const Chain& chain, bool of_sites, std::string_view search, std::size_t most) {
  const Names& names = of_sites ? chain.site_names : chain.item_names;
  const std::string wanted = io::lowered(search);
  std::vector<bool> is_secondary(names.size());  // less likely to be what an order is for
  for (SiteId site = 0; of_sites && site < names.size(); ++site) is_secondary[site] = !chain.sites[site].customer;
  for (ItemId item = 0; !of_sites && item < names.size(); ++item) {
    for (const Component& part : chain.parts_of(item)) is_secondary[part.item] = true;
  }
  std::vector<std::tuple<int, bool, std::string, std::int32_t>> found;
  for (std::int32_t id = 0; id < names.size(); ++id) {
    std::string name = io::lowered(names[id]);
    const std::size_t at = name.find(wanted);
    const int closeness = names[id] == search ? 0 : name == wanted ? 1 : at == 0 ? 2 : 3;
    if (at != std::string::npos) found.emplace_back(closeness, is_secondary[id], std::move(name), id);
  }
  const auto end = found.begin() + static_cast<std::ptrdiff_t>(std::min(most, found.size()));
  std::partial_sort(found.begin(), end, found.end());
  json.begin_object().key("total").integer(static_cast<std::int64_t>(found.size())).key("names").begin_array();
  for (auto entry = found.begin(); entry != end; ++entry) {
    const std::int32_t id = std::get<3>(*entry);
    json.begin_object().key("name").text(names[id]).key("kind").text(of_sites ? chain.sites[id].kind : "").end_object();
  }
  json.end_array().end_object();
}

void write_network(io::JsonWriter& json, const Chain& chain) {
  std::vector<int> makes(chain.sites.size());
  for (const Operation& make : chain.production) ++makes[make.site];
  json.begin_object().key("sites").begin_array();
  for (SiteId site = 0; site < chain.sites.size(); ++site) {
    json.begin_object().key("site").text(chain.site_names[site]).key("kind").text(chain.sites[site].kind);
    json.key("makes").integer(makes[site]).end_object();
  }
  json.end_array().key("lanes").begin_array();
  for (const Lane& lane : chain.lanes) {
    Minute lead = lane.any_item ? lane.any_item->lead : network::kForever;
    for (const auto& [item, terms] : lane.by_item) lead = std::min(lead, terms.lead);
    json.begin_object().key("from").text(chain.site_names[lane.from]).key("to").text(chain.site_names[lane.to]);
    write_recipe_or_mode(json, Activity::ship, lane.mode);
    json.key("lead_minutes").integer(network::counted_lead(chain, lead)).end_object();
  }
  json.end_array().end_object();
}

void write_limits(io::JsonWriter& json, const ledger::Ledger& ledger, std::string_view search, std::size_t offset,
                  std::size_t most) {
  const Chain& chain = ledger.chain();
  const io::Search wanted(search);
  std::vector<std::pair<double, LimitId>> found;
  for (LimitId id = 0; id < chain.limits.size(); ++id) {
    if (!wanted.matches({describe(chain, chain.limits[id])})) continue;
    found.emplace_back(-fullness(ledger, id), id);
  }
  std::sort(found.begin(), found.end());
  json.begin_object().key("total").integer(static_cast<std::int64_t>(found.size())).key("limits").begin_array();
  for (std::size_t n = offset; n < std::min(found.size(), offset + most); ++n) {
    const LimitId id = found[n].second;
    const Limit& limit = chain.limits[id];
    json.begin_object().key("id").integer(id).key("activity").text(name_of(limit.activity));
    write_name(json, "site", chain.site_names, limit.site);
    write_name(json, "to", chain.site_names, limit.to);
    write_name(json, "item", chain.item_names, limit.item);
    json.key("periods").begin_array();
    for (Period period = 1; period <= chain.periods(); ++period) {
      json.begin_object().key("limit");
      limit.by_period[period] == kUnlimited ? json.null() : json.quantity(limit.by_period[period]);
      json.key("used").number(used_of(ledger, id, period)).end_object();
    }
    json.end_array().end_object();
  }
  json.end_array().end_object();
}

void write_resources(io::JsonWriter& json, const ledger::Ledger& ledger, std::string_view search, std::size_t offset,
                     std::size_t most) {
  const Chain& chain = ledger.chain();
  std::vector<Move> jobs;
  for (const network::Arc* arc : ledger.used_arcs()) {
    for (const ledger::Lot& lot : arc->takes_resources() ? ledger.lots(*arc) : std::span<const ledger::Lot>())
      jobs.push_back(arc->operation.move(lot.start, Quantity::from_millionths(lot.amount)));
  }
  std::vector<ResourceLoad> loads = resource_loads_of(chain, jobs);
  const io::Search wanted(search);
  std::erase_if(loads, [&](const ResourceLoad& load) {
    return !wanted.matches({load.resource->name + " at " + chain.site_names[load.resource->site]});
  });
  json.begin_object().key("total").integer(std::ssize(loads)).key("resources").begin_array();
  for (std::size_t n = offset; n < std::min(loads.size(), offset + most); ++n) {
    const Resource& resource = *loads[n].resource;
    json.begin_object().key("site").text(chain.site_names[resource.site]).key("resource").text(resource.name);
    json.key("count").quantity(resource.count).key("shifts").begin_array();
    for (const ShiftLoad& own : loads[n].shifts) {
      json.begin_object().period(chain.calendar(), chain.calendar().period_of(own.shift.first));
      json.key("opens_minute").integer(own.shift.opens).key("closes_minute").integer(own.shift.closes);
      json.key("minutes").number(own.given).key("used").number(own.used).end_object();
    }
    json.end_array().end_object();
  }
  json.end_array().end_object();
}

void write_stock(io::JsonWriter& json, const ledger::Ledger& ledger, SiteId site, ItemId item) {
  const Calendar& calendar = ledger.calendar();
  const network::Place& place = ledger.network().place(site, item);
  std::vector<Amount> arriving(calendar.periods + 2);  // a proportional move's empty second part may lie beyond the end
  for (const auto& [minute, amount] : ledger.account(place).given) arriving[calendar.period_of(minute)] += amount;
  for (const network::Arc& arc : ledger.network().arcs_into(place)) {
    for (const ledger::Lot& lot : ledger.lots(arc)) {
      for (const auto& [minute, amount] : ledger.network().arrivals(arc, lot.start, lot.amount))
        arriving[calendar.period_of(minute)] += amount;
    }
  }
  const auto write = [&](const char* name, Amount amount) {
    json.key(name).quantity(Quantity::from_millionths(std::max<Amount>(amount, 0)));
  };
  json.begin_object()
      .key("safety_stock")
      .quantity(ledger.chain().safety_stock(site, item))
      .key("periods")
      .begin_array();
  for (Period period = 1; period <= calendar.periods; ++period) {
    const Amount level = ledger.on_hand(place, calendar.end_of(period));
    json.begin_object().period(calendar, period);
    write("arriving", arriving[period]);
    write("leaving", ledger.on_hand(place, calendar.end_of(period - 1)) + arriving[period] - level);
    write("stock", level);
    write("free", ledger.stock(place).lowest(calendar.end_of(period)));
    json.end_object();
  }
  json.end_array().end_object();
}

void write_stock_rows(io::JsonWriter& json, const ledger::Ledger& ledger, std::string_view search, std::size_t offset,
                      std::size_t most, Period first, Period count) {
  const Chain& chain = ledger.chain();
  const Calendar& calendar = ledger.calendar();
  const Period last = std::min(calendar.periods, first + count - 1);
  const auto level = [&](SiteId site, ItemId item, Period period) {
    const Amount amount = ledger.on_hand(ledger.network().place(site, item), calendar.end_of(period));
    return Quantity::from_millionths(std::max<Amount>(amount, 0));
  };
  std::vector<std::pair<ItemId, SiteId>> places;
  const io::Search wanted(search);
  const auto add = [&](const auto& rows) {
    for (const auto& row : rows) {
      if (wanted.matches({chain.item_names[row.item], chain.site_names[row.site]}))
        places.emplace_back(row.item, row.site);
    }
  };
  add(chain.stock);
  add(chain.receipts);
  add(chain.production);
  std::sort(places.begin(), places.end());
  places.erase(std::unique(places.begin(), places.end()), places.end());
  // Under its safety level; then with stock, or safety stock, of its own; then the rest, which goods only pass.
  std::vector<std::pair<int, std::size_t>> ranked;
  for (const auto& [item, site] : places) {
    const Quantity safety = chain.has_safety_stock() ? chain.safety_stock(site, item) : Quantity();
    bool is_short = false;
    for (Period period = first; period <= last && !safety.is_zero(); ++period)
      is_short = is_short || level(site, item, period) < safety;
    const bool is_stocked = !safety.is_zero() || !ledger.account(ledger.network().place(site, item)).given.empty();
    ranked.emplace_back(is_short ? 0 : is_stocked ? 1 : 2, ranked.size());
  }
  std::sort(ranked.begin(), ranked.end());
  json.begin_object().key("total").integer(std::ssize(places)).key("first_period").integer(first);
  json.key("rows").begin_array();
  for (std::size_t n = offset; n < std::min(ranked.size(), offset + most); ++n) {
    const auto [item, site] = places[ranked[n].second];
    json.begin_object().key("site").text(chain.site_names[site]).key("item").text(chain.item_names[item]);
    json.key("safety_stock").quantity(chain.safety_stock(site, item)).key("stock").begin_array();
    for (Period period = first; period <= last; ++period) json.quantity(level(site, item, period));
    json.end_array().end_object();
  }
  json.end_array().end_object();
}

void write_workplace(io::JsonWriter& json, const Chain& chain, SiteId site) {
  json.begin_object().key("resources").begin_array();
  for (const Resource& resource : chain.resources) {
    if (resource.site == site) json.text(resource.name);
  }
  json.end_array().key("shifts").begin_array();
  const Hours& hours = chain.hours_at(site);
  for (const Shift& shift :
       hours.shifts().first(hours.is_always_open() ? 0 : hours.shifts_by(chain.calendar().horizon())))
    json.begin_object()
        .key("opens_minute")
        .integer(shift.opens)
        .key("closes_minute")
        .integer(shift.closes)
        .end_object();
  json.end_array().end_object();
}

}  // namespace troth::report
