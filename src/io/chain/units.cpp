#include "io/chain/units.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "io/text/numbers.hpp"

namespace troth::io {
namespace {

/// The same for all spellings of one unit: "Dozens" and "dozen", "EA" and "Units".
std::string unit_key(std::string_view unit) {
  constexpr std::array<std::string_view, 8> kSpellings{"kg|kgs|kilo|kilogram|kilogramme|킬로그램",
                                                       "g|gr|gram|gramme|그램",
                                                       "m|mtr|meter|metre|미터",
                                                       "l|ltr|liter|litre|리터",
                                                       "lb|lbs|pound",
                                                       "dozen|doz|dz|dzn|다스",
                                                       "box|boxe|bx|박스|상자",
                                                       "set|세트"};
  std::string key = key_of(unit);
  if (is_count_word(key) || is_one_of(key, "no|number|item|items|낱개")) return "pc";
  if (key.size() > 3 && key.ends_with('s')) key.pop_back();
  for (const std::string_view spellings : kSpellings) {
    if (is_one_of(key, spellings)) return std::string(spellings.substr(0, spellings.find('|')));
  }
  return key;
}

bool is_pack(std::string_view key) { return is_one_of(key, "dozen|box|case|cs|carton|car|pack|pak|pallet|pal|pair"); }

void read_factors(ChainDraft& draft) {
  std::map<std::pair<ItemId, std::string>, std::size_t> seen;
  for (Rows rows = draft.rows_of("units"); rows.next();) {
    const std::pair key(draft.item(rows, "item"), unit_key(rows.text("unit")));
    const std::optional<Scaled> factor =
        rows.read("factor", [](std::string_view text) { return parse_scaled(text, kLargestFactor.value()); });
    if (factor == 0) rows.error("factor", "it is 0", "Give how many of the item's own unit this one is.");
    if (rows.is_sound() && rows.is_first(seen, key, "unit", "item and unit"))
      draft.data.units.factors[key] = static_cast<double>(factor.value_or(kScale)) / static_cast<double>(kScale);
  }
}

void adopt_units(ChainDraft& draft, const std::string& table) {
  Units& units = draft.data.units;
  const bool is_master = table == "items" || table == "stock";
  std::vector<Finding> ignored;  // the table's own reader reports them
  Rows rows(draft.table(table), schema_of(table), ignored);
  while (rows.has("unit") && rows.next()) {
    const std::string_view unit = rows.text("unit");
    const ItemId item = unit.empty() ? kNone : draft.item(rows, table == "bom" ? "component" : "item");
    if (item == kNone || units.own.contains(item) || rows.text("quantity") == "0") continue;
    const std::string key = unit_key(unit);
    const auto own_factor = units.factors.find({item, key});
    if (table != "items" && own_factor != units.factors.end() && own_factor->second != 1) continue;
    if (is_master || !(is_pack(key) || units.factors.contains({kNone, key}))) units.own[item] = unit;
  }
}

std::optional<double> factor_of(Rows& rows, const ChainData& data, ItemId item, std::string_view effect) {
  const std::string_view unit = rows.text("unit");
  const auto own = data.units.own.find(item);
  const bool has_own = own != data.units.own.end();
  if (has_own && own->second == unit) return 1;
  const std::string key = unit_key(unit);
  if (key.empty() || (has_own && key == unit_key(own->second))) return 1;
  for (const ItemId of : {item, kNone}) {
    if (const auto found = data.units.factors.find({of, key}); found != data.units.factors.end()) return found->second;
  }
  if (has_own) {
    rows.tally("unit",
               fmt::format("{} is counted in {}, not {}, so {}", in_quotes(data.item_names[item]),
                           in_quotes(own->second), in_quotes(unit), effect),
               "Give the factor in the table units (item, unit, factor).", Finding::Kind::set_aside);
    return {};
  }
  if (is_pack(key)) {
    rows.tally("unit",
               fmt::format("no table says what {} is counted in, so one {} counts as one",
                           in_quotes(data.item_names[item]), in_quotes(unit)),
               "Give the item's unit in items or stock, or a factor in the table units.", Finding::Kind::doubt);
  }
  return 1;
}

}  // namespace

void read_units(ChainDraft& draft) {
  read_factors(draft);
  for (const char* table : {"items", "stock", "bom", "demand", "receipts"}) adopt_units(draft, table);
}

bool counts_pieces(std::string_view unit) { return unit.empty() || unit_key(unit) == "pc"; }

std::optional<Scaled> read_converted(Rows& rows, std::string_view column, const ChainData& data, ItemId item,
                                     std::string_view effect) {
  const auto parse = [](std::string_view text) {
    const bool is_negative = text.starts_with('-') && plain_number(text);
    return (is_negative ? -1 : 1) * parse_scaled(text.substr(is_negative ? 1 : 0), kLargestQuantity.value());
  };
  const Scaled value = rows.read(column, parse).value_or(0);
  if (value == 0 || item == kNone || rows.text("unit").empty()) return value;
  const std::optional<double> factor = factor_of(rows, data, item, effect);
  if (!factor) return {};
  const long double converted = static_cast<long double>(value) * *factor;
  if (std::abs(converted) <= kLargestQuantity.value() * static_cast<long double>(kScale))
    return static_cast<Scaled>(std::round(converted));
  rows.error(column, "it is too large in the item's own unit", "Check the factor in the table units.");
  return 0;
}

}  // namespace troth::io
