#include "io/files/files.hpp"
#include "io/plans/plan_json.hpp"

namespace troth {

const char* io::name_of(PlanStatus status) {
  return std::array{"optimal", "feasible", "infeasible", "unknown"}[static_cast<int>(status)];
}

std::array<std::pair<const char*, Money>, 8> io::parts_of(const Cost& cost) {
  return {{{"production", cost.production},
           {"transport", cost.transport},
           {"setup", cost.setup},
           {"containers", cost.containers},
           {"fixed", cost.fixed},
           {"holding", cost.holding},
           {"earliness", cost.earliness},
           {"lateness", cost.lateness}}};
}

void io::write_cost(JsonWriter& json, const Cost& cost) {
  json.begin_object().key("total").number(cost.total());
  for (const auto& [name, amount] : parts_of(cost)) json.key(name).number(amount);
  json.end_object();
}

void io::write_shortfalls(JsonWriter& json, const Chain& chain, std::span<const SafetyShortfall> shortfalls) {
  json.begin_array();
  for (const SafetyShortfall& row : shortfalls) {
    json.begin_object().key("site").text(chain.site_names[row.site]).key("item").text(chain.item_names[row.item]);
    json.key("quantity").quantity(row.quantity).key("rebuilt");
    row.rebuilt ? json.begin_object().period(chain.calendar(), *row.rebuilt).end_object() : json.null();
    json.key("at_end").quantity(row.at_end).end_object();
  }
  json.end_array();
}

void io::write_plan_members(JsonWriter& json, const Chain& chain, const Plan& plan) {
  json.key("status").text(name_of(plan.status)).key("bound");
  plan.bound ? json.number(*plan.bound) : json.null();
  write_cost(json.key("cost"), plan.cost);
  json.key("moves").begin_array();
  for (const Move& move : plan.moves) {
    json.begin_object().key("activity").text(troth::name_of(move.activity));
    json.key("site").text(chain.site_names[move.site]).key("to").text(chain.site_names[move.to]);
    json.key("item").text(chain.item_names[move.item]);
    if (const std::string way = recipe_or_mode(chain, move); !way.empty())
      json.key(move.activity == Activity::ship ? "mode" : "recipe").text(way);
    json.key("start_minute").integer(move.start).key("quantity").quantity(move.quantity).end_object();
  }
  json.end_array().key("deliveries").begin_array();
  for (const Delivery& delivery : plan.deliveries) {
    json.begin_object().key("order").text(delivery.order).period(chain.calendar(), delivery.period);
    json.key("quantity").quantity(delivery.quantity).end_object();
  }
  json.end_array();
  if (!plan.safety_shortfalls.empty()) write_shortfalls(json.key("safety_stock_short"), chain, plan.safety_shortfalls);
  if (plan.reasons.empty()) return;
  json.key("reasons").begin_array();
  for (const std::string& reason : plan.reasons) json.text(reason);
  json.end_array();
}

void save_plan(const Chain& chain, const Plan& plan, const std::string& file) {
  io::JsonWriter json;
  io::write_plan_members(json.begin_object(), chain, plan);
  io::write_file(file, json.end_object().end_line().str());
}

}  // namespace troth
