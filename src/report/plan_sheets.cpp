#include <fmt/core.h>

#include "io/plans/plan_json.hpp"
#include "report/plan_report.hpp"
#include "report/recipes.hpp"

namespace troth::report {
namespace {

using io::Sheet;
using Cells = std::vector<std::string>;

std::string number(double value) {
  std::string text = fmt::format("{:.6f}", value);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text == "-0" ? "0" : text;
}

class Sheets {
 public:
  Sheets(const Chain& chain, const PlanFacts& facts) : chain_(chain), calendar_(chain.calendar()), facts_(facts) {}

  Sheet moves() const {
    Sheet sheet{"moves",
                {{"activity"},
                 {"site"},
                 {"to"},
                 {"item"},
                 {"quantity", Sheet::number},
                 {"period", Sheet::number, "in which it starts"},
                 {"start_minute", Sheet::number},
                 {"finish_minute", Sheet::number},
                 {"start", Sheet::date},
                 {"finish", Sheet::date}}};
    constexpr std::ptrdiff_t kAfterItem = 4;
    const bool is_named = names_recipes_or_modes(chain_);
    if (is_named) sheet.columns.insert(sheet.columns.begin() + kAfterItem, {{"recipe"}, {"mode"}});
    for (const auto& [move, finish, name] : facts_.moves) {
      Cells& row = sheet.rows.emplace_back(
          Cells{name_of(move.activity), site(move.site), site(move.to), item(move.item), move.quantity.text(),
                std::to_string(calendar_.period_of(move.start)), std::to_string(move.start), std::to_string(finish),
                moment(move.start), moment(finish)});
      if (!is_named) continue;
      row.insert(row.begin() + kAfterItem, 2, "");
      row[kAfterItem + (move.activity == Activity::ship ? 1 : 0)] = name;
    }
    return sheet;
  }

  Sheet deliveries(const char* name, bool only_late) const {
    Sheet sheet{name,
                {{"order"},
                 {"site"},
                 {"item"},
                 {"quantity", Sheet::number},
                 {"due", Sheet::number},
                 {"period", Sheet::number},
                 {"status", Sheet::text, "early, on time, late or unmet"},
                 {"date", Sheet::date}}};
    for (const PlanFacts::Handover& handover : facts_.handovers) {
      const Order& order = *handover.order;
      const bool is_unmet = handover.period == 0;
      if (only_late ? !handover.is_late() : is_unmet) continue;
      const char* status = handover.is_late() ? "late" : handover.period < order.due ? "early" : "on time";
      sheet.rows.push_back({order.id, site(order.site), item(order.item), handover.quantity.text(),
                            std::to_string(order.own_due()), is_unmet ? "" : std::to_string(handover.period),
                            is_unmet ? "unmet" : status, is_unmet ? "" : calendar_.date_of(handover.period)});
    }
    return sheet;
  }

  Sheet stock() const {
    Sheet sheet{"stock_levels",
                {{"site"},
                 {"item"},
                 {"period", Sheet::number},
                 {"stock", Sheet::number, "at the period's end"},
                 {"date", Sheet::date}}};
    for (const PlanFacts::Levels& levels : facts_.stock) {
      for (Period period = 1; period <= chain_.periods(); ++period) {
        sheet.rows.push_back({site(levels.site), item(levels.item), std::to_string(period),
                              number(levels.by_period[period]), calendar_.date_of(period)});
      }
    }
    return sheet;
  }

  Sheet limits() const {
    Sheet sheet{"limit_use",
                {{"activity"},
                 {"site"},
                 {"to"},
                 {"item"},
                 {"period", Sheet::number},
                 {"limit", Sheet::number},
                 {"used", Sheet::number},
                 {"percent", Sheet::number},
                 {"date", Sheet::date}}};
    for (LimitId id = 0; id < chain_.limits.size(); ++id) {
      const Limit& limit = chain_.limits[id];
      for (Period period = 1; period <= chain_.periods(); ++period) {
        const Quantity most = limit.by_period[period];
        if (most == kUnlimited) continue;
        const double used = facts_.limit_use[id][period];
        sheet.rows.push_back({name_of(limit.activity), site(limit.site), site(limit.to), item(limit.item),
                              std::to_string(period), most.text(), number(used), percent(used, most.value()),
                              calendar_.date_of(period)});
      }
    }
    return sheet;
  }

  Sheet resources() const {
    Sheet sheet{"resource_load",
                {{"site"},
                 {"resource"},
                 {"period", Sheet::number, "in which the shift opens"},
                 {"minutes", Sheet::number, "that the resource gives in the shift"},
                 {"used", Sheet::number, "minutes, set-ups included"},
                 {"percent", Sheet::number},
                 {"opens", Sheet::date},
                 {"closes", Sheet::date}}};
    for (const ResourceLoad& load : facts_.resource_loads) {
      for (const ShiftLoad& own : load.shifts) {
        sheet.rows.push_back({site(load.resource->site), load.resource->name,
                              std::to_string(calendar_.period_of(own.shift.first)), number(own.given), number(own.used),
                              percent(own.used, own.given), moment(own.shift.opens), moment(own.shift.closes)});
      }
    }
    return sheet;
  }

  Sheet shortfalls(const std::vector<SafetyShortfall>& all) const {
    Sheet sheet{"safety_stock_short",
                {{"site"},
                 {"item"},
                 {"safety_stock", Sheet::number},
                 {"short", Sheet::number, "at first"},
                 {"short_at_end", Sheet::number, "in the last period"},
                 {"rebuilt", Sheet::number, "the period from which all of it is there"},
                 {"date", Sheet::date}}};
    for (const SafetyShortfall& own : all) {
      sheet.rows.push_back({site(own.site), item(own.item), chain_.safety_stock(own.site, own.item).text(),
                            own.quantity.text(), own.at_end.text(), own.rebuilt ? std::to_string(*own.rebuilt) : "",
                            own.rebuilt ? calendar_.date_of(*own.rebuilt) : ""});
    }
    return sheet;
  }

  Sheet containers() const {
    Sheet sheet{"containers",
                {{"from"},
                 {"to"},
                 {"period", Sheet::number},
                 {"start_minute", Sheet::number},
                 {"containers", Sheet::number},
                 {"size", Sheet::number, "of all that is in them"},
                 {"fill_percent", Sheet::number},
                 {"cost", Sheet::money},
                 {"start", Sheet::date}}};
    const bool is_named = names_recipes_or_modes(chain_);
    if (is_named) sheet.columns.insert(sheet.columns.begin() + 2, {"mode"});
    for (const PlanFacts::Departure& departure : facts_.departures) {
      const Lane& lane = chain_.lanes[departure.lane];
      sheet.rows.push_back({site(lane.from), site(lane.to), std::to_string(calendar_.period_of(departure.start)),
                            std::to_string(departure.start), std::to_string(departure.containers),
                            number(departure.size),
                            percent(departure.size, departure.containers * lane.container_size.value()),
                            number(departure.containers * lane.container_cost), moment(departure.start)});
      if (is_named) sheet.rows.back().insert(sheet.rows.back().begin() + 2, lane.mode);
    }
    return sheet;
  }

  Sheet sites() const {
    Sheet sheet{"open_sites", {{"site"}, {"kind"}, {"fixed_cost", Sheet::money}}};
    for (const SiteId open : facts_.open_sites) {
      sheet.rows.push_back({site(open), chain_.sites[open].kind, number(chain_.sites[open].fixed_cost)});
    }
    return sheet;
  }

 private:
  std::string site(SiteId id) const { return id == kNone ? "" : chain_.site_names[id]; }
  std::string item(ItemId id) const { return id == kNone ? "" : chain_.item_names[id]; }
  static std::string percent(double part, double whole) {
    return whole == 0 ? "" : fmt::format("{:.1f}", 100 * part / whole);
  }

  std::string moment(Minute minute) const {
    if (!calendar_.start) return {};
    return fmt::format("{}T{:02}:{:02}", iso_date(*calendar_.start + minute / kMinutesPerDay),
                       minute % kMinutesPerDay / 60, minute % 60);
  }

  const Chain& chain_;
  const Calendar& calendar_;
  const PlanFacts& facts_;
};

Sheet summary_of(const Plan& plan) {
  Sheet sheet{"summary", {{"name"}, {"value", Sheet::money}}};
  sheet.rows = {Cells{"status", io::name_of(plan.status)}, Cells{"total", number(plan.cost.total())}};
  for (const auto& [name, amount] : io::parts_of(plan.cost)) sheet.rows.push_back(Cells{name, number(amount)});
  sheet.rows.push_back(Cells{"bound", plan.bound ? number(*plan.bound) : ""});
  sheet.rows.push_back(Cells{"gap_percent", plan.bound ? number(gap_percent(plan.cost.total(), *plan.bound)) : ""});
  return sheet;
}

}  // namespace

std::vector<Sheet> plan_sheets(const Chain& chain, const Plan& plan, std::span<const Promise> promises) {
  const PlanFacts facts(chain, plan, promises);
  const Sheets of(chain, facts);
  std::vector<Sheet> sheets;
  sheets.push_back(of.moves());
  sheets.push_back(of.deliveries("deliveries", false));
  sheets.push_back(of.stock());
  sheets.push_back(of.limits());
  if (!chain.resources.empty()) sheets.push_back(of.resources());
  if (chain.has_safety_stock()) sheets.push_back(of.shortfalls(plan.safety_shortfalls));
  sheets.push_back(of.containers());
  sheets.push_back(of.sites());
  sheets.push_back(of.deliveries("late_and_unmet", true));
  sheets.push_back(summary_of(plan));
  if (chain.calendar().start) return sheets;
  for (Sheet& sheet : sheets) {  // dates stand last
    while (sheet.columns.back().type == Sheet::date) sheet.columns.pop_back();
    for (Cells& row : sheet.rows) row.resize(sheet.columns.size());
  }
  return sheets;
}

}  // namespace troth::report
