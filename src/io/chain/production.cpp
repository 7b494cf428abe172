#include "io/chain/production.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/chain/bom.hpp"
#include "io/chain/routings.hpp"
#include "io/chain/terms.hpp"
#include "io/files/input_limits.hpp"
#include "model/buying.hpp"

namespace troth::io {
namespace {

constexpr Quantity kLeastYield = Quantity::from_millionths(1'000);

Quantity parse_yield(std::string_view text) {
  const bool is_percent = text.ends_with('%');
  const std::string_view number = trimmed(text.substr(0, text.size() - (is_percent ? 1 : 0)));
  const Scaled share = parse_scaled(number, kLargestFactor.value()) / (is_percent ? 100 : 1);
  const Quantity yield = rounded(share, Rounding::down);
  if (yield >= kLeastYield && yield <= Quantity::units(1)) return yield;
  throw BadValue(in_quotes(text) + " is not a share from 0.1% to 100%",
                 "Give the share of good units like 0.8 or 80%, or leave it blank for all of them.");
}

const Bill* bill_named(const std::vector<Bill>& bills, std::string_view recipe) {
  const auto found = std::find_if(bills.begin(), bills.end(), [&](const Bill& bill) { return bill.recipe == recipe; });
  return found == bills.end() ? nullptr : &*found;
}

class ProductionReader {
 public:
  explicit ProductionReader(ChainDraft& draft) : draft_(draft), data_(draft.data) {}

  void read() {
    for (Rows rows = draft_.rows_of("production"); rows.next();) read_row(rows);
    bills_ = read_bom(draft_);
    for (const Recipe& row : written_) match_bills(row);
    report_unused_bills();
    read_routings(draft_, recipes_, index_);
    for (Recipe& recipe : recipes_) {
      if (!recipe.is_usable) continue;
      recipe.make.shared_terms = share(std::move(recipe.terms));
      data_.production.push_back(std::move(recipe.make));
      draft_.origins.production.rows.push_back(recipe.row);
    }
  }

 private:
  void read_row(Rows& rows) {
    Recipe row{.row = rows.number()};
    Operation& make = row.make;
    make.site = make.to = draft_.site_or_only(rows);
    make.item = draft_.item(rows, "item");
    const bool is_listed = make.site != kNone && make.site < std::ssize(data_.sites);
    const CalendarId calendar = is_listed ? data_.sites[make.site].calendar : kNone;
    make.lead = read_lead_time(rows, data_.settings, Activity::make, calendar, row.terms);
    make.unit_cost = rows.money("unit_cost");
    make.setup_cost = rows.money("setup_cost");
    make.load = rows.quantity("load", Quantity::units(1), kLargestFactor);
    row.terms.recipe = names_buying(rows.text("recipe")) ? kBuy : rows.text("recipe");
    row.terms.yield = rows.read("yield", parse_yield).value_or(row.terms.yield);
    read_lots_and_validity(rows, data_.settings.calendar, row.terms);
    if (make.site == kNone || make.item == kNone) return;
    const char* key = rows.has("recipe") ? "site, item and recipe" : "site and item";
    const char* mend = "Remove one of the two rows, or give each a recipe of its own.";
    if (!rows.is_first(seen_, std::pair(pair_key(make.site, make.item), row.terms.recipe), "item", key, mend)) return;
    written_.push_back(std::move(row));
  }

  void match_bills(const Recipe& row) {
    const auto found = bills_.find(row.make.item);
    const std::string& name = row.terms.recipe;
    if (found == bills_.end() || name == kBuy) return add(row, nullptr);
    const std::vector<Bill>& bills = found->second;
    made_.insert(row.make.item);
    if (const Bill* own = bill_named(bills, name)) return add(row, own);
    const auto is_alike = [&](const Bill& bill) { return folded(bill.recipe) == folded(name); };
    if (const auto twin = std::find_if(bills.begin(), bills.end(), is_alike); twin != bills.end()) {
      report(row, fmt::format("row {} of bom spells the recipe {}", twin->row, in_quotes(twin->recipe)),
             "Spell them alike.");
      return add(row, &*twin);
    }
    if (is_buying(name)) return add(row, nullptr);
    if (const Bill* usual = bill_named(bills, "")) return add(row, usual);
    if (!name.empty()) {
      report_no_bill(row, bills);
      return add(row, nullptr);
    }
    for (const Bill& bill : bills) {
      if (seen_.contains({pair_key(row.make.site, row.make.item), std::string(bill.recipe)})) continue;
      Recipe implied = row;
      implied.terms.recipe = bill.recipe;
      implied.is_implied = true;
      add(implied, &bill);
    }
  }

  void add(const Recipe& recipe, const Bill* bill) {
    if (is_too_large_) return;
    std::vector<std::size_t>& others = index_[pair_key(recipe.make.site, recipe.make.item)];
    named_ += recipe.terms.recipe.empty() ? 0 : 1;
    if (others.size() >= kMostRecipes || named_ > kMostNamedRecipes) {
      is_too_large_ = true;
      report(recipe,
             others.size() >= kMostRecipes
                 ? fmt::format("the site has more than {} recipes for the item", kMostRecipes)
                 : fmt::format("the rows stand for more than {} named recipes", kMostNamedRecipes),
             "Give only those in use.");
      return;
    }
    others.push_back(recipes_.size());
    recipes_.emplace_back(recipe).is_usable = bill == nullptr || bill->is_usable;
    used_.insert(bill);
  }

  void report_no_bill(const Recipe& row, const std::vector<Bill>& bills) {
    std::vector<std::string> names;
    names.reserve(bills.size());
    for (const Bill& bill : bills) names.emplace_back(bill.recipe);
    const std::string close = nearest_name(row.terms.recipe, names);
    report(row,
           fmt::format("every bill of {} names a recipe, and none names {}", in_quotes(data_.item_names[row.make.item]),
                       in_quotes(row.terms.recipe)),
           close.empty()
               ? fmt::format("Give it rows in bom, or name a recipe that has some, such as {}. The recipe buy "
                             "takes no components.",
                             in_quotes(names.front()))
               : "Did you mean " + in_quotes(close) + "?");
  }

  void report(const Recipe& row, std::string message, std::string mend) {
    draft_.findings.push_back(
        {true, draft_.table("production").file(), row.row, "recipe", std::move(message), std::move(mend)});
  }

  /// A misspelt recipe takes the bill that names none, and so leaves its own unused.
  void report_unused_bills() {
    std::map<std::size_t, std::pair<ItemId, std::string_view>> unused;  // by row
    for (const ItemId item : made_) {
      for (const Bill& bill : bills_[item]) {
        if (!used_.contains(&bill)) unused[bill.row] = {item, bill.recipe};
      }
    }
    if (unused.empty() || has_errors(draft_.findings)) return;
    const auto& [item, recipe] = unused.begin()->second;
    draft_.findings.push_back(
        {false, draft_.table("bom").file(), unused.begin()->first, "recipe",
         fmt::format("no row of production takes the bill {} of {}{}",
                     recipe.empty() ? "without a recipe" : in_quotes(recipe), in_quotes(data_.item_names[item]),
                     unused.size() == 1 ? "" : fmt::format(" (and so with {} more bills)", unused.size() - 1)),
         "To use it, add a row of production with that recipe."});
  }

  ChainDraft& draft_;
  ChainData& data_;
  std::map<std::pair<std::uint64_t, std::string>, std::size_t> seen_;
  std::vector<Recipe> written_;
  Bills bills_;
  std::vector<Recipe> recipes_;
  RecipeIndex index_;
  std::set<ItemId> made_;  // from a bill
  std::set<const Bill*> used_;
  std::size_t named_ = 0;
  bool is_too_large_ = false;
};

}  // namespace

void read_production(ChainDraft& draft) { ProductionReader(draft).read(); }

}  // namespace troth::io
