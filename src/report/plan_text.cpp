#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "report/plan_report.hpp"
#include "report/recipes.hpp"
#include "report/safety_stock.hpp"
#include "report/text_table.hpp"

namespace troth::report {
namespace {

/// As many periods of stock as fit a terminal's line; the rest go in further blocks.
constexpr Period kPeriodsAcross = 12;

std::string amount(double value) { return Quantity::nearest(value).text(); }

/// A titled table that stops at its most rows, and says how many it left out.
class Section {
 public:
  Section(std::string title, std::vector<std::string> columns, std::size_t most_rows)
      : title_(std::move(title)), table_(std::move(columns)), most_rows_(most_rows) {}

  /// `cells` is called only for a row that is shown.
  template <class Cells>
  void add(const Cells& cells) {
    if (rows_++ < most_rows_) table_.add(cells());
  }

  std::string text() const {
    if (rows_ == 0) return {};
    const std::string rest =
        rows_ > most_rows_ ? fmt::format("  ... and {} more\n", count_text(rows_ - most_rows_)) : "";
    return fmt::format("\n{}\n{}{}", title_, table_.text(2), rest);
  }
  bool is_cut() const { return rows_ > most_rows_; }

 private:
  std::string title_;
  TextTable table_;
  std::size_t most_rows_;
  std::size_t rows_ = 0;
};

class Writer {
 public:
  Writer(const Chain& chain, const PlanFacts& facts, std::size_t most_rows)
      : chain_(chain), calendar_(chain.calendar()), facts_(facts), most_rows_(most_rows) {}

  std::string text(const std::vector<SafetyShortfall>& shortfalls) {
    add_demand();
    if (!shortfalls.empty()) text_ += "\n" + shortfalls_text(chain_, shortfalls, most_rows_);
    is_cut_ = is_cut_ || shortfalls.size() > most_rows_;
    add_sites();
    add_moves();
    add_containers();
    add_limits();
    add_resources();
    add_stock();
    return is_cut_ ? text_ + "\nAdd --all to see every row, or --out FOLDER to write them as tables.\n" : text_;
  }

 private:
  using Cells = std::vector<std::string>;

  void add(const Section& section) {
    text_ += section.text();
    is_cut_ = is_cut_ || section.is_cut();
  }
  const std::string& site(SiteId id) const { return chain_.site_names[id]; }
  const std::string& item(ItemId id) const { return chain_.item_names[id]; }
  std::string when(Minute minute) const {
    const Period period = calendar_.period_of(minute);
    return minute == calendar_.end_of(period) ? "end of " + calendar_.label(period) : calendar_.moment(minute);
  }
  /// Without dates, a plan is read by its periods.
  std::string start(Minute minute) const { return calendar_.start ? calendar_.start_moment(minute) : when(minute); }

  void add_demand() {
    if (facts_.handovers.empty()) return;
    std::array<Quantity, 3> units{};  // by its due period, later, never
    Section late("Late and unmet", {"Order", "Site", "Item", ">Quantity", "Due", "Delivered"}, most_rows_);
    for (const bool unmet : {true, false}) {
      for (const PlanFacts::Handover& handover : facts_.handovers) {
        if ((handover.period == 0) != unmet) continue;
        const Order& order = *handover.order;
        units[unmet ? 2 : handover.is_late()] += handover.quantity;
        if (!handover.is_late()) continue;
        late.add([&] {
          return Cells{order.id,
                       site(order.site),
                       item(order.item),
                       handover.quantity.text(),
                       calendar_.label(order.own_due()),
                       unmet ? "never" : calendar_.label(handover.period)};
        });
      }
    }
    text_ += fmt::format("\nUnits demanded: {} on time, {} late, {} unmet.\n", units[0].text(), units[1].text(),
                         units[2].text());
    add(late);
  }

  /// Only where opening a site is a decision.
  void add_sites() {
    const auto is_choice = [&](const Site& at) {
      return at.fixed_cost > 0 || chain_.settings.max_open.contains(at.kind);
    };
    const auto choices = std::count_if(chain_.sites.begin(), chain_.sites.end(), is_choice);
    const auto chosen = std::count_if(facts_.open_sites.begin(), facts_.open_sites.end(),
                                      [&](SiteId id) { return is_choice(chain_.sites[id]); });
    Section section(fmt::format("Sites open: {} of {}", chosen, choices), {"Site", "Kind", ">Fixed cost"}, most_rows_);
    for (const SiteId id : facts_.open_sites) {
      const Site& open = chain_.sites[id];
      if (is_choice(open)) section.add([&] { return Cells{site(id), open.kind, money_text(open.fixed_cost)}; });
    }
    add(section);
  }

  void add_moves() {
    Section make("Make", {"Start", "Site", "Item", ">Quantity", "Ready"}, most_rows_);
    Section ship("Ship", {"Start", "From", "To", "Item", ">Quantity", "Arrives"}, most_rows_);
    for (const PlanFacts::TimedMove& timed : facts_.moves) {
      const Move& move = timed.move;
      (move.activity == Activity::make ? make : ship).add([&] {
        Cells cells{start(move.start), site(move.site), with_recipe_or_mode(item(move.item), timed.recipe_or_mode),
                    move.quantity.text(), when(timed.finish)};
        if (move.activity == Activity::ship) cells.insert(cells.begin() + 2, site(move.to));
        return cells;
      });
    }
    add(make);
    add(ship);
  }

  void add_containers() {
    Section section("Containers", {"Start", "From", "To", ">Containers", ">Size", ">Fill"}, most_rows_);
    for (const PlanFacts::Departure& departure : facts_.departures) {
      const Lane& lane = chain_.lanes[departure.lane];
      section.add([&] {
        return Cells{start(departure.start),
                     site(lane.from),
                     with_recipe_or_mode(site(lane.to), lane.mode),
                     count_text(departure.containers),
                     amount(departure.size),
                     percent_text(departure.size, departure.containers * lane.container_size.value())};
      });
    }
    add(section);
  }

  /// The fullest first.
  void add_limits() {
    struct Use {
      LimitId limit = 0;
      double used = 0;
      double allowed = 0;
      int full = 0;
      int periods = 0;
    };
    std::vector<Use> uses;
    for (LimitId id = 0; id < chain_.limits.size(); ++id) {
      Use use{id};
      for (Period period = 1; period <= chain_.periods(); ++period) {
        const Quantity allowed = chain_.limits[id].by_period[period];
        if (allowed == kUnlimited || allowed.is_zero()) continue;
        use.used += facts_.limit_use[id][period];
        use.allowed += allowed.value();
        use.full += facts_.limit_use[id][period] > allowed.value() - 1e-4 ? 1 : 0;
        ++use.periods;
      }
      if (use.periods > 0) uses.push_back(use);
    }
    std::stable_sort(uses.begin(), uses.end(),
                     [](const Use& a, const Use& b) { return a.used / a.allowed > b.used / b.allowed; });
    Section section("Use of limits, over all periods", {"Limit", ">Used", ">Allowed", ">Share", ">Periods full"},
                    most_rows_);
    for (const Use& use : uses) {
      section.add([&] {
        return Cells{describe(chain_, chain_.limits[use.limit]), amount(use.used), fmt::format("{:.15g}", use.allowed),
                     percent_text(use.used, use.allowed), fmt::format("{} of {}", use.full, use.periods)};
      });
    }
    add(section);
  }

  void add_resources() {
    const auto hours = [](double minutes) { return fmt::format("{:.1f}", minutes / 60); };
    Section totals("Load of resources, over all shifts",
                   {"Resource", "Site", ">Hours used", ">Of", ">Share", "Busiest shift"}, most_rows_);
    std::vector<std::pair<const Resource*, const ShiftLoad*>> worked;
    for (const ResourceLoad& load : facts_.resource_loads) {
      const ShiftLoad* busiest = nullptr;
      for (const ShiftLoad& own : load.shifts) {
        if (own.used <= 0) continue;
        worked.emplace_back(load.resource, &own);
        if (busiest == nullptr || own.share() > busiest->share()) busiest = &own;
      }
      totals.add([&] {
        return Cells{load.resource->name,
                     site(load.resource->site),
                     hours(load.used),
                     hours(load.given),
                     percent_text(load.used, load.given),
                     busiest == nullptr ? "" : start(busiest->shift.opens)};
      });
    }
    add(totals);
    std::stable_sort(worked.begin(), worked.end(),
                     [](const auto& a, const auto& b) { return a.second->share() > b.second->share(); });
    Section shifts("Load by shift, the busiest first", {"Resource", "Site", "Shift", ">Hours used", ">Of", ">Share"},
                   most_rows_);
    for (const auto& entry : worked) {
      shifts.add([&] {
        const auto [resource, own] = entry;
        return Cells{resource->name,   site(resource->site), start(own->shift.opens),
                     hours(own->used), hours(own->given),    percent_text(own->used, own->given)};
      });
    }
    add(shifts);
  }

  void add_stock() {
    for (Period first = 1; first <= chain_.periods() && !facts_.stock.empty(); first += kPeriodsAcross) {
      if ((first - 1) / kPeriodsAcross * facts_.stock.size() >= most_rows_) {
        is_cut_ = true;
        return;
      }
      const Period last = std::min(chain_.periods(), first + kPeriodsAcross - 1);
      Cells columns{"Site", "Item"};
      for (Period period = first; period <= last; ++period) columns.push_back(fmt::format(">{}", period));
      Section section("Stock at the end of " + calendar_.label(first, last), columns, most_rows_);
      for (const PlanFacts::Levels& levels : facts_.stock) {
        section.add([&] {
          Cells cells{site(levels.site), item(levels.item)};
          for (Period period = first; period <= last; ++period) cells.push_back(amount(levels.by_period[period]));
          return cells;
        });
      }
      add(section);
    }
  }

  const Chain& chain_;
  const Calendar& calendar_;
  const PlanFacts& facts_;
  std::size_t most_rows_;
  std::string text_;
  bool is_cut_ = false;
};

}  // namespace

double gap_percent(Money cost, Money bound) { return cost <= bound || cost <= 0 ? 0 : 100 * (cost - bound) / cost; }

std::string standing_text(std::optional<Money> cost, std::optional<Money> bound) {
  std::string text = cost ? "best " + money_text(*cost) : "no plan yet";
  if (bound) text += ", bound " + money_text(*bound);
  if (cost && bound) text += fmt::format(", gap {:.2f}%", gap_percent(*cost, *bound));
  return text;
}

std::string plan_text(const Chain& chain, const Plan& plan, std::size_t most_rows, std::span<const Promise> promises) {
  std::string text;
  if (plan.status == PlanStatus::infeasible || plan.status == PlanStatus::unknown) {
    text = plan.status == PlanStatus::infeasible ? "Infeasible: there is no plan.\n" : "No plan was found.\n";
    for (const std::string& reason : plan.reasons) text += "  " + printable(reason) + "\n";
    return text;
  }
  if (plan.status == PlanStatus::optimal) {
    text = fmt::format("Optimal: no plan costs less than {}.\n", money_text(plan.cost.total()));
  } else if (plan.bound) {
    text = fmt::format("Feasible: no plan costs less than {}, a gap of {:.3g}%.\n", money_text(*plan.bound),
                       gap_percent(plan.cost.total(), *plan.bound));
  } else {
    text = "Feasible: there is no bound on how much cheaper a plan could be.\n";
  }
  for (const std::string& reason : plan.reasons) text += "  " + printable(reason) + "\n";
  const PlanFacts facts(chain, plan, promises);
  return text + "\n" + cost_text(plan.cost) + Writer(chain, facts, most_rows).text(plan.safety_shortfalls);
}

}  // namespace troth::report
