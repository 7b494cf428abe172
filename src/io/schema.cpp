#include "io/schema.hpp"

#include <stdexcept>

namespace troth::io {

const std::vector<TableSchema>& schemas() {
  static const std::vector<TableSchema> all{
      {"settings", {{"setting", true, "the setting's name"}, {"value", true, "its value"}}},
      {"sites",
       {{"site", true, "the site's name"},
        {"kind", false, "supplier, plant, dc, customer, or any word"},
        {"fixed_cost", false, "paid once if the site is used"}}},
      {"items", {{"item", true, "the item's name"}, {"size", false, "the room that a unit takes (default 1)"}}},
      {"stock",
       {{"site", true, "where it is"},
        {"item", true, "what it is"},
        {"on_hand", false, "units there at the start"},
        {"holding_cost", false, "for a unit at each period's end"}}},
      {"receipts",
       {{"site", true, "where it arrives"},
        {"item", true, "what arrives"},
        {"period", true, "the period or date at whose end it arrives"},
        {"quantity", true, "how many units"}}},
      {"production",
       {{"site", true, "where it is made or bought"},
        {"item", true, "what is made"},
        {"lead_time", false, "periods, or with a unit: 90m, 10h, 1.5d, 2w"},
        {"unit_cost", false, "for each unit made"},
        {"setup_cost", false, "once for each period in which making starts"},
        {"load", false, "what a unit takes of the site's make limit (default 1)"}}},
      {"bom",
       {{"item", true, "what is made"},
        {"component", true, "what goes into it"},
        {"quantity", true, "how much, for one unit"}}},
      {"lanes",
       {{"from", true, "where it starts"},
        {"to", true, "where it ends"},
        {"item", false, "blank for every item"},
        {"lead_time", false, "periods, or with a unit: 90m, 10h, 1.5d, 2w"},
        {"unit_cost", false, "for each unit shipped"},
        {"container_size", false, "the total size that one container holds"},
        {"container_cost", false, "for each container"}}},
      {"limits",
       {{"activity", true, "make, ship or store"},
        {"site", true, "where"},
        {"to", false, "for a ship limit: the lane's end; blank for all lanes from the site"},
        {"item", false, "blank for all items together"},
        {"period", false, "a period, date or weekday; blank for every period"},
        {"limit", true, "the most in one period"}}},
      {"demand",
       {{"order", false, "the order's id"},
        {"site", true, "where it is wanted"},
        {"item", true, "what is wanted"},
        {"quantity", true, "how many units"},
        {"due", true, "the period or date by which it is wanted"},
        {"max_early", false, "how many periods early it may come (default 0)"},
        {"max_late", false, "how many periods late it may come"},
        {"early_cost", false, "for a unit and period early"},
        {"late_cost", false, "once for each late unit"},
        {"backlog_cost", false, "for a unit and period late"},
        {"unmet_cost", false, "for each unit that is never delivered"},
        {"partial", false, "yes (default), or no to have it all in one period"},
        {"priority", false, "the lower number keeps its date when supply falls short"},
        {"group", false, "lines with the same group are accepted all or none"}}},
  };
  return all;
}

const TableSchema& schema_of(std::string_view table) {
  for (const TableSchema& schema : schemas()) {
    if (schema.name == table) return schema;
  }
  throw std::logic_error("no such table: " + std::string(table));
}

}  // namespace troth::io
