// A plant that works in shifts, with work centres, suppliers, a depot and carriers.
#include <algorithm>
#include <array>

#include "generate/families.hpp"
#include "model/calendar.hpp"

namespace troth::generate {
namespace {

constexpr Day kFirstMonday = 20'878;         // 2027-03-01
constexpr std::int64_t kPlantMinutes = 960;  // in a working day
constexpr std::int64_t kMeanOrderSize = 16;
/// A work centre has one machine for this many items.
constexpr std::int64_t kItemsPerMachine = 4;
/// In hundredths of a minute. However few the orders, a tray of parts fits in a shift.
constexpr std::int64_t kLongestUnit = 6'000;

struct FactoryItem {
  std::string name;
  std::int64_t flow = 0;                                     // in thousandths of a unit a working day
  std::int64_t value = 0;                                    // in hundredths, with its components'
  std::vector<std::pair<std::int64_t, std::int64_t>> parts;  // and how many halves of each
  bool loses_a_fifth = false;
};

struct WorkCentre {
  std::string name;
  std::int64_t count = 1;
  std::int64_t load = 0;  // what the orders are to ask of it, in per cent
  std::int64_t work = 0;  // flow times effort, of the usual recipes
};

/// A row of `routings`, before its time is scaled to the load.
struct WorkStep {
  std::int64_t item = 0;
  std::string recipe;
  std::int64_t centre = 0;
  std::int64_t effort = 0;
  std::int64_t setup = 0;  // minutes
};

class FactoryBuilder {
 public:
  explicit FactoryBuilder(const Sizes& sizes)
      : sizes_(sizes),
        random_(sizes.at("seed")),
        products_(sizes.at("products")),
        parts_(sizes.at("parts")),
        machines_(sizes.at("machines")),
        periods_(sizes.at("periods")),
        has_lots_(sizes.at("lots") == 1),
        holiday_(random_.between(8, 12)) {}

  Instance build(bool is_demand) {
    Sheet(instance_, "settings", {"setting", "value"})
        .add({"periods", periods_})
        .add({"start", iso_date(kFirstMonday)});
    add_calendars_and_sites();
    draw_items();
    add_recipes();
    add_routings();
    add_lanes();
    add_stock();
    add_orders(is_demand);
    return std::move(instance_);
  }

 private:
  std::int64_t first_material() const { return products_ + parts_; }
  std::int64_t any_material() { return first_material() + random_.below(sizes_.at("materials")); }
  bool is_subcontracted(std::int64_t item) const { return item < first_material() && (item - products_) % 5 == 0; }
  static std::string date_of(std::int64_t period) { return iso_date(kFirstMonday + static_cast<Day>(period) - 1); }

  void add_calendars_and_sites() {
    Sheet calendars(instance_, "calendars", {"calendar", "day", "hours"});
    for (const auto& [name, hours] : {std::pair{"shifts", "06:00-14:00 14:00-22:00"},
                                      {"serviced", "06:00-22:00"},
                                      {"office", "07:30-16:30"},
                                      {"shuttle", "06:30 14:30"},
                                      {"carrier", "15:00"}}) {
      calendars.add({name, "Mon-Fri", hours}).add({name, date_of(holiday_), "closed"});
    }
    calendars.add({"serviced", date_of(random_.between(2, 5)), "10:00-22:00"});
    Sheet sites(instance_, "sites", {"site", "kind", "calendar"});
    sites.add({"Mill", "supplier", "office"}).add({"Jobber", "supplier", "office"});
    sites.add({"Plant", "plant", "shifts"}).add({"Depot", "dc", "office"});
    for (std::int64_t n = 0; n < sizes_.at("customers"); ++n) sites.add({numbered("C", n), "customer", "office"});
  }

  /// Products, then parts, then materials.
  void draw_items() {
    for (const auto& [prefix, size] : {std::pair{"F", "products"}, {"P", "parts"}, {"R", "materials"}}) {
      for (std::int64_t n = 0; n < sizes_.at(size); ++n) items_.push_back({numbered(prefix, n)});
    }
    const std::int64_t working_days = std::max<std::int64_t>(2, periods_ * 5 / 7 - 4);
    for (std::int64_t index = 0; index < first_material(); ++index) {
      FactoryItem& item = items_[index];
      const auto take = [&](std::int64_t part, std::int64_t halves) {
        if (std::none_of(item.parts.begin(), item.parts.end(), [&](const auto& own) { return own.first == part; }))
          item.parts.emplace_back(part, halves);
      };
      if (index < products_) {
        item.flow = 1 + 1000 * kMeanOrderSize * sizes_.at("orders") / products_ / working_days;
        take(products_ + index % parts_, 2);
        const std::int64_t other = products_ + random_.below(parts_);
        take(other, 2 * random_.between(1, 2));
      } else {
        item.loses_a_fifth = random_.chance(0.3);
        const std::int64_t material = any_material();
        take(material, random_.between(1, 5));
      }
      take(any_material(), 2);
      for (const auto& [part, halves] : item.parts)
        items_[part].flow += item.flow * halves * (item.loses_a_fifth ? 5 : 4) / 8;
    }
    for (std::int64_t index = std::ssize(items_); index-- > 0;) {
      FactoryItem& item = items_[index];
      item.value = index < products_ ? 1'500 : index < first_material() ? 300 : random_.between(80, 120);
      for (const auto& [part, halves] : item.parts) item.value += items_[part].value * halves * 5 / 8;
    }
  }

  /// About this many days' flow, in whole packs; blank without lots.
  std::pair<std::string, std::string> draw_lot(const FactoryItem& item, std::int64_t days) {
    const std::int64_t pack = 4 + 2 * random_.below(4);
    if (!has_lots_) return {};
    return {std::to_string(pack * std::max<std::int64_t>(1, item.flow * days / 1000 / pack)), std::to_string(pack)};
  }

  void add_step(std::int64_t item, const std::string& recipe, std::int64_t centre, std::int64_t effort, bool is_usual) {
    const std::int64_t setup = 5 * random_.between(2, 6);
    steps_.push_back({item, recipe, centre, effort, has_lots_ && centre != crew() ? setup : 0});
    if (is_usual) centres_[centre].work += items_[item].flow * effort * (items_[item].loses_a_fifth ? 5 : 4) / 4;
  }

  std::int64_t line() const { return machines_; }
  std::int64_t crew() const { return machines_ + 1; }

  void add_recipes() {
    const std::int64_t each = (parts_ - 1) / (kItemsPerMachine * machines_) + 1;
    const std::int64_t lines = (products_ - 1) / kItemsPerMachine + 1;
    for (std::int64_t n = 0; n < machines_; ++n) centres_.push_back({numbered("M", n), each, sizes_.at("load")});
    centres_.push_back({"Line", lines, sizes_.at("load")});
    centres_.push_back({"Crew", each * machines_ + lines, 75});
    Sheet production(
        instance_, "production",
        {"site", "item", "recipe", "lead_time", "unit_cost", "yield", "lot_multiple", "valid_from", "valid_to"});
    Sheet bom(instance_, "bom", {"item", "recipe", "component", "quantity", "per"});
    for (std::int64_t index = 0; index < std::ssize(items_); ++index) {
      const FactoryItem& item = items_[index];
      for (const auto& [part, halves] : item.parts)
        bom.add({item.name, "", items_[part].name, halves % 2 == 0 ? halves / 2 : halves, halves % 2 == 0 ? "" : "2"});
      if (index < products_) {
        add_product(index, production, bom);
        continue;
      }
      if (index < first_material()) add_part(index, production);
      if (index < first_material() && !is_subcontracted(index)) continue;
      production.add({index < first_material() ? "Jobber" : "Mill", item.name, "buy",
                      std::to_string(random_.between(1, 3)) + "d",
                      hundredths(item.value * (index < first_material() ? 3 : 1)), "", "", "", ""});
    }
  }

  /// Some products change their last material at mid-horizon; some can take another in its place, at a price.
  void add_product(std::int64_t index, Sheet& production, Sheet& bom) {
    const FactoryItem& item = items_[index];
    const char* lead = std::array{"0", "12h", "1d"}[random_.below(3)];
    const std::int64_t effort = random_.between(30, 70);
    const bool is_revised = index % 4 == 1;
    const auto add = [&](const std::string& recipe, std::int64_t cost, const Cell& from, const Cell& to) {
      production.add({"Plant", item.name, recipe, lead, cost, "", "", from, to});
      add_step(index, recipe, line(), effort, recipe.empty());
      add_step(index, recipe, crew(), effort, recipe.empty());
    };
    add("", 15, "", is_revised ? Cell(periods_ / 2) : Cell(""));
    if (!is_revised && index % 4 != 2) return;
    const std::string recipe = is_revised ? "revised" : "substitute";
    add(recipe, is_revised ? 15 : 18, is_revised ? Cell(periods_ / 2 + 1) : Cell(""), "");
    const std::int64_t last = item.parts.back().first;
    const std::int64_t next = last + 1 < std::ssize(items_) ? last + 1 : first_material();
    for (const auto& [part, halves] : item.parts)
      bom.add({item.name, recipe, items_[part == last ? next : part].name, halves / 2, ""});
  }

  /// Some parts can also be made on the next machine, more slowly.
  void add_part(std::int64_t index, Sheet& production) {
    const FactoryItem& item = items_[index];
    const std::int64_t effort = random_.between(10, 30);
    const std::int64_t recipes = random_.chance(0.5) && machines_ > 1 ? 2 : 1;
    const char* tray = random_.chance(0.3) && has_lots_ ? "4" : "";
    for (std::int64_t n = 0; n < recipes; ++n) {
      const std::string recipe = n == 0 ? "" : "backup";
      production.add({"Plant", item.name, recipe, "0", 3 + n, item.loses_a_fifth ? "0.8" : "", tray, "", ""});
      add_step(index, recipe, (index - products_ + n) % machines_, effort * (2 + n) / 2, n == 0);
      add_step(index, recipe, crew(), 5, n == 0);
    }
  }

  void add_routings() {
    Sheet resources(instance_, "resources", {"site", "resource", "count", "calendar"});
    for (const WorkCentre& centre : centres_)
      resources.add({"Plant", centre.name, centre.count, &centre == centres_.data() ? "serviced" : ""});
    Sheet routings(instance_, "routings", {"site", "item", "recipe", "resource", "time", "setup_time"});
    for (const WorkStep& step : steps_) {
      const WorkCentre& centre = centres_[step.centre];
      const std::int64_t time =
          step.effort * kPlantMinutes * 1000 * centre.count * centre.load / std::max<std::int64_t>(1, centre.work);
      routings.add({"Plant", items_[step.item].name, step.recipe, centre.name,
                    hundredths(std::clamp<std::int64_t>(time, 1, kLongestUnit)) + "m",
                    std::to_string(step.setup) + "m"});
    }
  }

  void add_lanes() {
    Sheet lanes(instance_, "lanes",
                {"from", "to", "item", "mode", "calendar", "lead_time", "unit_cost", "min_lot", "lot_multiple"});
    for (std::int64_t index = 0; index < std::ssize(items_); ++index) {
      const FactoryItem& item = items_[index];
      if (index < products_) {
        lanes.add({"Plant", "Depot", item.name, "", "shuttle", "90m", "0.25", "", ""});
      } else if (index >= first_material() || is_subcontracted(index)) {
        const auto [least, pack] = draw_lot(item, 2);
        const bool is_part = index < first_material();
        lanes.add(
            {is_part ? "Jobber" : "Mill", "Plant", item.name, "", "", is_part ? "4h" : "20h", "0.1", least, pack});
      }
    }
    for (std::int64_t n = 0; n < sizes_.at("customers"); ++n) {
      lanes.add(
          {"Depot", numbered("C", n), "", "road", "carrier", std::to_string(random_.between(1, 3)) + "d", 1, "", ""});
      if (random_.chance(0.5)) lanes.add({"Depot", numbered("C", n), "", "express", "carrier", "18h", 7, "", ""});
    }
  }

  void add_stock() {
    Sheet stock(instance_, "stock", {"site", "item", "on_hand", "holding_cost"});
    Sheet receipts(instance_, "receipts", {"site", "item", "period", "quantity"});
    for (std::int64_t index = 0; index < std::ssize(items_); ++index) {
      const FactoryItem& item = items_[index];
      const auto add = [&](const char* site, std::int64_t least_days, std::int64_t most_days) {
        stock.add({site, item.name, item.flow * random_.between(10 * least_days, 10 * most_days) / 10'000,
                   Quantity::from_millionths(100 * item.value).text()});
      };
      if (index < products_) {
        add("Plant", 0, 0);
        add("Depot", 1, 3);
      } else if (index < first_material()) {
        add("Plant", 0, 2);
        if (is_subcontracted(index)) add("Jobber", 0, 0);
      } else {
        add("Plant", 1, 5);
        add("Mill", 0, 0);
        const std::string date = date_of(random_.between(2, 4));
        receipts.add(
            {"Plant", item.name, date + "T" + std::to_string(random_.between(10, 17)) + ":30", 1 + item.flow / 500});
      }
    }
  }

  /// They come in roughly by due date, and are due on working days.
  void add_orders(bool is_demand) {
    std::vector<std::int64_t> days;
    for (std::int64_t period = 4; period <= periods_; ++period) {
      if ((period - 1) % 7 < 5 && period != holiday_) days.push_back(period);
    }
    Sheet rows(instance_, is_demand ? "demand" : "orders",
               {"order", "site", "item", "quantity", "due", "backlog_cost", is_demand ? "unmet_cost" : "max_late"});
    const std::int64_t orders = sizes_.at("orders");
    const std::int64_t spread = std::min<std::int64_t>(10, std::ssize(days) / 2);
    for (std::int64_t order = 0; order < orders; ++order) {
      const std::int64_t due = days[order * (std::ssize(days) - spread) / orders + random_.between(0, spread)];
      rows.add({numbered("O", order), numbered("C", random_.below(sizes_.at("customers"))),
                items_[random_.below(products_)].name, random_.between(2, 2 * kMeanOrderSize - 2), due, 8,
                is_demand ? 300 : 5});
    }
  }

  const Sizes& sizes_;
  Random random_;
  std::int64_t products_;
  std::int64_t parts_;
  std::int64_t machines_;
  std::int64_t periods_;
  bool has_lots_;
  std::int64_t holiday_;  // a period
  Instance instance_;
  std::vector<FactoryItem> items_;
  std::vector<WorkCentre> centres_;  // the machines, the line and the crew
  std::vector<WorkStep> steps_;
};

}  // namespace

Instance factory(const Sizes& sizes) { return FactoryBuilder(sizes).build(false); }
Instance factory_planning(const Sizes& sizes) { return FactoryBuilder(sizes).build(true); }

}  // namespace troth::generate
