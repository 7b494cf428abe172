#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "io/files/json_grids.hpp"
#include "io/plans/plan_json.hpp"
#include "io/text/values.hpp"

namespace troth::io {
namespace {

using Json = nlohmann::json;

constexpr std::size_t kMostFindings = 100;

/// One move or delivery. A bad member throws BadValue.
class PlanEntry {
 public:
  explicit PlanEntry(const Json& json) : json_(json) {}

  bool has(const char* name) const { return json_.contains(name) && !json_[name].is_null(); }

  std::string text(const char* name) const {
    if (has(name) && json_[name].is_string()) return json_[name].get<std::string>();
    if (has(name) && json_[name].is_number_integer()) return json_[name].dump();
    throw BadValue(fmt::format("\"{}\" is missing or is not text", name), "Give it as a string.");
  }

  double number(const char* name, double most) const {
    if (has(name) && json_[name].is_number() && std::abs(json_[name].get<double>()) <= most)
      return json_[name].get<double>();
    throw BadValue(fmt::format("\"{}\" is missing, too large or not a number", name),
                   fmt::format("Give a number up to {:.0f}.", most));
  }

  std::int32_t integer(const char* name) const {
    const double value = number(name, 2e9);
    if (value != std::floor(value)) throw BadValue(fmt::format("\"{}\" is not a whole number", name), "Round it.");
    return static_cast<std::int32_t>(value);
  }

  Quantity quantity() const { return Quantity::nearest(number("quantity", 1e12)); }

  std::int32_t id(const char* name, const Names& names, const char* what) const {
    const std::string given = text(name);
    if (const std::int32_t found = names.find(given); found != kNone) return found;
    throw BadValue(fmt::format("unknown {} {}", what, in_quotes(given)), names.advice(given, what));
  }

 private:
  const Json& json_;
};

Move read_move(const Chain& chain, const PlanEntry& entry) {
  Move move;
  move.activity = Activity(parse_choice(entry.text("activity"), {"make", "ship"}));
  move.site = entry.id("site", chain.site_names, "site");
  move.to = move.activity == Activity::ship || entry.has("to") ? entry.id("to", chain.site_names, "site") : move.site;
  move.item = entry.id("item", chain.item_names, "item");
  move.start = entry.integer("start_minute");
  move.quantity = entry.quantity();
  const char* way = move.activity == Activity::ship ? "mode" : "recipe";
  if (entry.has(way)) set_operation(chain, entry.text(way), move);
  return move;
}

}  // namespace

void set_operation(const Chain& chain, std::string_view recipe_or_mode, Move& move) {
  if (recipe_or_mode.empty()) return;
  const std::optional<Operation> operation = chain.operation_named(move, recipe_or_mode);
  const bool ships = move.activity == Activity::ship;
  if (!operation) {
    throw BadValue(
        fmt::format("the tables have no {} {} for this move", ships ? "mode" : "recipe", in_quotes(recipe_or_mode)),
        fmt::format("Name one from the table {}.", ships ? "lanes" : "production"));
  }
  move.operation = operation->id;
}

LoadedPlan parse_plan(const Chain& chain, const std::string& file, std::string_view text) {
  require_shallow(file, text);
  Json document;
  try {
    document = Json::parse(text);
  } catch (const Json::exception& error) {
    std::string_view what = error.what();
    what = what.substr(what.find("] ") + 2, 200);
    throw InputError({{.file = file,
                       .message = "it is not JSON: " + std::string(what.substr(0, utf8_prefix(what))),
                       .mend = "Give a plan as --plan-out or --json writes it."}});
  }
  LoadedPlan loaded;
  std::vector<Finding> findings;
  const auto each = [&](const char* name, auto read) {
    if (!document.contains(name) || !document[name].is_array()) {
      findings.push_back(
          {.file = file, .message = fmt::format("the list \"{}\" is missing", name), .mend = "Add it, even if empty."});
      return;
    }
    const Json& list = document[name];
    for (std::size_t n = 0; n < list.size() && findings.size() < kMostFindings; ++n) {
      try {
        read(PlanEntry(list[n]));
      } catch (const BadValue& bad) {
        findings.push_back(
            {.file = file, .message = fmt::format("{}[{}]: {}", name, n, bad.what()), .mend = bad.mend()});
      }
    }
  };
  each("moves", [&](const PlanEntry& entry) { loaded.plan.moves.push_back(read_move(chain, entry)); });
  each("deliveries", [&](const PlanEntry& entry) {
    loaded.plan.deliveries.push_back({entry.text("order"), entry.integer("period"), entry.quantity()});
  });
  if (!findings.empty()) throw InputError(std::move(findings));
  if (document.contains("cost") && document["cost"].contains("total") && document["cost"]["total"].is_number()) {
    loaded.stated_cost = document["cost"]["total"].get<double>();
  }
  return loaded;
}

}  // namespace troth::io
