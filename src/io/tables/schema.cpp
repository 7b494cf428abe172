#include "io/tables/schema.hpp"

#include <stdexcept>

namespace troth::io {

using enum ColumnSchema::Kind;

namespace {

ColumnSchema unit_column() { return {"unit", word, false, "the quantity's unit, where it is not the item's own"}; }

std::vector<ColumnSchema> of_order_lines(std::vector<ColumnSchema> more) {
  more.insert(more.end(), {{"open", amount, false, "how much is still to come"},
                           {"delivered", amount, false, "how much of the quantity has come"},
                           {"status", detail, false, "such as open, closed or cancelled"},
                           {"type", detail, false, "such as return, service or section"},
                           {"cancelled", detail, false, "marked where the row is cancelled or deleted"},
                           {"closed", detail, false, "marked where no more will come"},
                           {"return", detail, false, "marked where the row is a return"}});
  return more;
}

/// What there is, and what is on its way.
std::vector<TableSchema> names_and_supply() {
  const ColumnSchema unit = unit_column();
  return {
      {"settings", {{"setting", text, true, "the setting's name"}, {"value", word, true, "its value"}}},
      {"sites",
       {{"site", text, true, "the site's name"},
        {"kind", text, false, "supplier, plant, dc, customer, or any word"},
        {"fixed_cost", money, false, "paid once if the site is used"},
        {"frozen", duration, false, "a book changes no move that starts here within this time of its clock"},
        {"calendar", text, false, "when it is open; blank for always"}}},
      {"calendars",
       {{"calendar", text, true, "the calendar's name"},
        {"day", days, true, "a weekday, a date, or a range of either, like Mon-Fri"},
        {"hours", word, false,
         "shifts like 06:00-14:00 14:00-22:00, an instant like 16:00, or closed; blank for the whole day"},
        {"opens", word, false, "in place of hours: when one shift opens"},
        {"closes", word, false, "and when it closes"}}},
      {"items",
       {{"item", text, true, "the item's name"},
        {"size", amount, false, "the room that a unit takes (default 1)"},
        {"unit", word, false, "the unit that it is counted in"}}},
      {"units",
       {{"item", text, false, "blank for every item"},
        {"unit", word, true, "another unit that rows may use"},
        {"factor", amount, true, "how many of the item's own unit that is"}}},
      {"stock",
       {{"site", text, true, "where it is", true},
        {"item", text, true, "what it is"},
        {"on_hand", amount, false, "units there at the start"},
        {"holding_cost", money, false, "for a unit at each period's end"},
        {"lot", detail, false, "a batch or bin; the lots of one site and item are added up"},
        {"expires", period, false, "the lot's last day; an expired lot is left out"},
        unit,
        {"safety_stock", amount, false, "units that new orders do not get"}},
       {{"status", detail, false, "such as available, blocked or in inspection"},
        {"blocked", amount, false, "how much is blocked or in inspection, or a mark for all of it"}}},
      {"receipts",
       {{"site", text, true, "where it arrives", true},
        {"item", text, true, "what arrives"},
        {"period", period, true, "the period or date at whose end it arrives, or a date and time", true},
        {"quantity", amount, true, "how many units"},
        unit,
        {"id", text, false, "the purchase, work or transfer order"},
        {"line", detail, false, "the number of that order's line"}},
       of_order_lines({})},
      {"released",
       {{"id", text, true, "the order's number, or the id of the move that it releases"},
        {"activity", text, true, "make, buy or ship"},
        {"site", text, true, "where it starts", true},
        {"to", text, false, "where a shipment ends"},
        {"item", text, true, "what is made or shipped"},
        {"recipe", text, false, "how it is made"},
        {"mode", text, false, "how it is shipped"},
        {"start", period, true, "the period or date in which it starts, or a date and time", true},
        {"quantity", amount, true, "how many units"},
        unit,
        {"line", detail, false, "the number of the order's line"}},
       of_order_lines({})},
  };
}

std::vector<ColumnSchema> with_lots_and_validity(std::vector<ColumnSchema> columns) {
  columns.insert(columns.end(), {{"min_lot", amount, false, "the least in one move"},
                                 {"lot_multiple", amount, false, "a move is a multiple of this"},
                                 {"valid_from", period, false, "the first period or date in which a move may start"},
                                 {"valid_to", period, false, "the last period or date in which a move may start"}});
  return columns;
}

/// What can be done.
std::vector<TableSchema> operations() {
  const ColumnSchema unit = unit_column();
  return {
      {"production",
       with_lots_and_validity(
           {{"site", text, true, "where it is made or bought", true},
            {"item", text, true, "what is made"},
            {"lead_time", duration, false, "periods, or with a unit: 90m, 10h, 1.5d, 2w"},
            {"unit_cost", money, false, "for each unit made"},
            {"setup_cost", money, false, "once for each period in which making starts"},
            {"load", amount, false, "what a unit takes of the site's make limit (default 1)"},
            {"recipe", text, false, "tells apart the ways to make the item here; buy takes no components"},
            {"yield", share, false, "the share of good units, like 0.8 or 80% (default 1)"}})},
      {"bom",
       {{"item", text, true, "what is made"},
        {"component", text, true, "what goes into it"},
        {"quantity", amount, true, "how much, for one unit or for `per` units"},
        {"per", amount, false, "how many units the quantity is for (default 1)"},
        {"recipe", text, false, "the recipe that takes it; blank for those without rows of their own"},
        unit}},
      {"resources",
       {{"site", text, true, "where it is", true},
        {"resource", text, true, "the name of the machine, line or crew"},
        {"count", amount, false, "how many of them work at once (default 1)"},
        {"calendar", text, false, "when it works, within its site's shifts; blank for all of them"}}},
      {"routings",
       {{"site", text, true, "where it is made", true},
        {"item", text, true, "what is made"},
        {"recipe", text, false, "as in production"},
        {"resource", text, true, "what it is made on"},
        {"time", duration, true, "for each unit, with a unit of time: 12s, 3.5m, 2h"},
        {"setup_time", duration, false, "for each move, with a unit of time"}}},
      {"lanes", with_lots_and_validity(
                    {{"from", text, true, "where it starts"},
                     {"to", text, true, "where it ends"},
                     {"item", text, false, "blank for every item"},
                     {"lead_time", duration, false, "periods, or with a unit: 90m, 10h, 1.5d, 2w"},
                     {"unit_cost", money, false, "for each unit shipped"},
                     {"container_size", amount, false, "the total size that one container holds"},
                     {"container_cost", money, false, "for each container"},
                     {"mode", text, false, "tells apart the lanes between two sites, such as road and air"},
                     {"calendar", text, false, "when shipments leave, and which days the lead time counts"}})},
  };
}

/// What bounds it, and what is wanted.
std::vector<TableSchema> limits_and_demand() {
  const ColumnSchema unit = unit_column();
  return {
      {"limits",
       {{"activity", text, true, "make, ship or store"},
        {"site", text, true, "where", true},
        {"to", text, false, "for a ship limit: the lane's end; blank for all lanes from the site"},
        {"item", text, false, "blank for all items together"},
        {"period", period, false, "a period, date or weekday; blank for every period"},
        {"limit", amount, true, "the most in one period"}}},
      {"demand",
       {{"order", text, false, "the order's id"},
        {"site", text, true, "where it is wanted", true},
        {"item", text, true, "what is wanted"},
        {"quantity", amount, true, "how many units"},
        {"due", period, true, "the period or date by which it is wanted", true},
        {"max_early", span, false, "how many periods early it may come (default 0)"},
        {"max_late", span, false, "how many periods late it may come"},
        {"early_cost", money, false, "for a unit and period early"},
        {"late_cost", money, false, "once for each late unit"},
        {"backlog_cost", money, false, "for a unit and period late"},
        {"unmet_cost", money, false, "for each unit that is never delivered"},
        {"partial", word, false, "yes (default), or no to have it all in one period"},
        {"priority", integer, false, "the lower number keeps its date when supply falls short"},
        {"group", text, false, "lines with the same group are accepted all or none"},
        {"customer", text, false, "a label to search by; where no site is given, it may name the site"},
        unit,
        {"line", detail, false, "the number of the order's line"},
        {"use_safety_stock", word, false, "yes to let it take safety stock (default no)"}},
       of_order_lines({{"confirmed", amount, false, "what a schedule line owes"}})},
  };
}

}  // namespace

const std::vector<TableSchema>& schemas() {
  static const std::vector<TableSchema> all = [] {
    std::vector<TableSchema> tables = names_and_supply();
    for (TableSchema& table : operations()) tables.push_back(std::move(table));
    for (TableSchema& table : limits_and_demand()) tables.push_back(std::move(table));
    return tables;
  }();
  return all;
}

const TableSchema& schema_of(std::string_view table) {
  static const std::vector<TableSchema> others{{"moves",
                                                {{"activity", text, true, "make or ship"},
                                                 {"site", text, true, "where it starts"},
                                                 {"to", text, false, "where a shipment ends"},
                                                 {"item", text, true, "what is moved"},
                                                 {"start_minute", integer, true, "minutes since the horizon began"},
                                                 {"quantity", amount, true, "how many units"},
                                                 {"recipe", text, false, "how it is made"},
                                                 {"mode", text, false, "how it is shipped"}}},
                                               {"deliveries",
                                                {{"order", text, true, "the order's id"},
                                                 {"period", period, true, "the period at whose end it is delivered"},
                                                 {"quantity", amount, true, "how many units"}}},
                                               {"shipments",
                                                {{"order", text, true, "the order's id"},
                                                 {"shipment", text, true, "the shipment's own reference"},
                                                 {"quantity", amount, true, "how many units"}}}};
  for (const std::vector<TableSchema>* list : {&schemas(), &others}) {
    for (const TableSchema& schema : *list) {
      if (schema.name == (table == "orders" ? "demand" : table)) return schema;
    }
  }
  throw std::logic_error("no such table: " + std::string(table));
}

const ColumnSchema* TableSchema::find(std::string_view column) const {
  for (const std::vector<ColumnSchema>* list : {&columns, &qualifiers}) {
    for (const ColumnSchema& known : *list) {
      if (known.name == column) return &known;
    }
  }
  return nullptr;
}

const ColumnSchema* TableSchema::wide_column() const {
  return name == "limits" ? find("limit") : name == "demand" || name == "receipts" ? find("quantity") : nullptr;
}

std::string TableSchema::column_list() const {
  std::string list;
  for (const ColumnSchema& column : columns) list += (list.empty() ? "" : ", ") + column.name;
  return list;
}

}  // namespace troth::io
