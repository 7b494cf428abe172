// Tables are stored twice: as they were understood, which is what opens, and as they were written.
#include "book/storage/format.hpp"
#include "book/storage/format_factory.hpp"

namespace troth::book {
namespace {

constexpr std::array<std::string_view, 4> kRules{"exact", "proportional", "round_up", "nearest"};

void settings_fields(auto& io, auto& settings) {
  io("periods", settings.calendar.periods)("minutes", settings.calendar.minutes)("start", settings.calendar.start);
  io("lead_times", Worded{settings.lead_times, kRules})("whole", settings.whole);
  io("holding_in_transit", settings.holding_in_transit)("rolling", settings.rolling)("frozen", settings.frozen);
}

void site_fields(auto& io, auto& name, auto& site) {
  io("name", name)("kind", site.kind)("fixed_cost", site.fixed_cost)("customer", site.customer)("frozen", site.frozen);
  io("calendar", site.calendar, kNone);
}

void item_fields(auto& io, auto& name, auto& item) { io("name", name)("size", item.size, Quantity::units(1)); }

void component_fields(auto& io, auto& item, auto& recipe, auto& part, const ChainData& data) {
  io("item", Named{item, data.item_names})("component", Named{part.item, data.item_names})("quantity", part.quantity);
  io("per", part.per, Quantity::units(1))("recipe", recipe);
}

auto& place_fields(auto& io, auto& row, const ChainData& data) {
  return io("site", Named{row.site, data.site_names})("item", Named{row.item, data.item_names});
}

void stock_fields(auto& io, auto& row, const ChainData& data) {
  place_fields(io, row, data)("on_hand", row.on_hand)("holding_cost", row.holding_cost);
  io("safety_stock", row.safety_stock);
}

/// `due` and `at` count from the book's first start, so that a line stays as it is when the tables move on. Format 1
/// had `period` in their place.
void write_receipts(Writer& writer, std::string_view tag, const std::vector<Receipt>& rows, const ChainData& data,
                    Period offset) {
  for (const Receipt& row : rows) {
    place_fields(writer.line(tag), row, data)("quantity", row.quantity)("due", row.period + offset);
    writer("at", row.minute == 0 ? 0 : row.minute + data.settings.calendar.end_of(offset))("id", row.id)(
        "is_assumed", row.is_assumed);
  }
}

Receipt read_receipt(Reader& reader, const ChainData& data, Period offset) {
  Receipt row;
  Period due = 0;
  place_fields(reader, row, data)("period", row.period)("quantity", row.quantity)("due", due);
  reader("at", row.minute)("id", row.id)("is_assumed", row.is_assumed);
  if (due != 0) row.period = due - offset;
  if (row.minute != 0) row.minute -= data.settings.calendar.end_of(offset);
  return row;
}

void production_fields(auto& io, auto& row, const ChainData& data) {
  place_fields(io, row, data)("lead", row.lead)("unit_cost", row.unit_cost)("setup_cost", row.setup_cost);
  io("load", row.load, Quantity::units(1));
}

void lane_fields(auto& io, auto& lane, const ChainData& data) {
  io("from", Named{lane.from, data.site_names})("to", Named{lane.to, data.site_names});
  io("container_size", lane.container_size)("container_cost", lane.container_cost)("mode", lane.mode);
}

void carries_fields(auto& io, auto& item, auto& terms, const ChainData& data) {
  io("item", Named{item, data.item_names})("lead", terms.lead)("unit_cost", terms.unit_cost);
}

/// Limits share their `runs` through numbered patterns, as a later start changes those of every weekday's limit alike.
/// Each run is a number of periods in a row, and their limit.
void limit_fields(auto& io, auto& limit, Lines& runs, std::size_t& pattern, const ChainData& data) {
  io("activity", Worded{limit.activity, kActivities})("site", Named{limit.site, data.site_names});
  io("to", Named{limit.to, data.site_names})("item", Named{limit.item, data.item_names})("runs", runs);
  io("pattern", pattern)("overloads", limit.overloads);
}

void write_limits(Writer& writer, const ChainData& chain) {
  std::map<std::vector<Quantity>, std::size_t> patterns;
  for (const Limit& limit : chain.limits) {
    const auto [pattern, is_new] = patterns.try_emplace(limit.by_period, patterns.size() + 1);
    Lines runs;
    for (Period period = 1; is_new && period < limit.by_period.size(); ++period) {
      if (runs.empty() || limit.by_period[period] != runs.back().quantity) runs.push_back({0, limit.by_period[period]});
      ++runs.back().period;
    }
    if (is_new) writer.line("pattern")("runs", std::exchange(runs, {}));
    limit_fields(writer.line("limit"), limit, runs, pattern->second, chain);
  }
}

void write_bills(Writer& writer, const ChainData& chain) {
  for (ItemId id = 0; id < chain.items.size(); ++id) {
    const auto write = [&](const std::string& recipe, const std::vector<Component>& bill) {
      for (const Component& part : bill) component_fields(writer.line("component"), id, recipe, part, chain);
    };
    write("", chain.items[id].components);
    for (const auto& [recipe, bill] : chain.items[id].named_bills) {
      if (bill.empty()) writer.line("bill")("item", Named{id, chain.item_names})("recipe", recipe);
      write(recipe, bill);
    }
  }
}

void write_operations(Writer& writer, const ChainData& chain) {
  for (const Operation& row : chain.production) {
    production_fields(writer.line("production"), row, chain);
    write_terms(writer, row.shared_terms);
  }
  const auto write = [&](ItemId item, const LaneTerms& terms) {
    carries_fields(writer.line("carries"), item, terms, chain);
    write_terms(writer, terms.shared_terms);
  };
  for (const Lane& lane : chain.lanes) {
    lane_fields(writer.line("lane"), lane, chain);
    if (lane.any_item) write(kNone, *lane.any_item);
    for (const auto& [item, terms] : lane.by_item) write(item, terms);
  }
}

/// All but the receipts, and with `has_stock` the quantities on hand.
void write_chain(Writer& writer, const ChainData& chain, bool has_quantities) {
  settings_fields(writer.line("settings"), chain.settings);
  for (const auto& [kind, most] : chain.settings.max_open) writer.line("max_open")("kind", kind)("most", most);
  for (const auto& [name, value] : chain.settings.spelling) writer.line("spelling")("name", name)("value", value);
  write_calendars(writer, chain);
  for (SiteId id = 0; id < chain.sites.size(); ++id)
    site_fields(writer.line("site"), chain.site_names[id], chain.sites[id]);
  for (ItemId id = 0; id < chain.items.size(); ++id)
    item_fields(writer.line("item"), chain.item_names[id], chain.items[id]);
  write_bills(writer, chain);
  if (chain.lists_items) writer.line("lists_items");
  for (const auto& [item, unit] : chain.units.own)
    writer.line("unit")("item", Named{item, chain.item_names})("name", unit);
  for (const auto& [of, factor] : chain.units.factors)
    writer.line("factor")("item", Named{of.first, chain.item_names})("unit", of.second)("factor", factor);
  for (Stock row : chain.stock) {
    if (!has_quantities) row.on_hand = {};
    if (has_quantities || row.holding_cost != 0 || !row.safety_stock.is_zero())
      stock_fields(writer.line("stock"), row, chain);
  }
  if (has_quantities) write_resources(writer, chain);
  write_operations(writer, chain);
  if (!has_quantities) return;
  write_limits(writer, chain);
  write_odd_lots(writer, chain);
}

void read_limit(Reader& reader, ChainData& data, const std::vector<Lines>& patterns) {
  Limit& limit = data.limits.emplace_back();
  Lines runs;
  std::size_t pattern = 0;
  limit_fields(reader, limit, runs, pattern, data);
  if (pattern > patterns.size()) reader.fail();
  if (pattern > 0) runs = patterns[pattern - 1];
  limit.by_period = {kUnlimited};
  for (const Line& run : runs) limit.by_period.insert(limit.by_period.end(), run.period, run.quantity);
  if (limit.by_period.size() != data.settings.calendar.periods + 1) reader.fail();
}

void read_chain_line(Reader& reader, std::string_view tag, ChainData& data) {
  std::string name;
  ItemId item = kNone;
  if (tag == "settings") {
    settings_fields(reader, data.settings);
  } else if (tag == "max_open") {
    reader("kind", name);
    reader("most", data.settings.max_open[name]);
  } else if (tag == "spelling") {
    reader("name", name);
    reader("value", data.settings.spelling[name]);
  } else if (tag == "site") {
    site_fields(reader, name, data.sites.emplace_back());
    require_calendar(reader, data.sites.back().calendar, data);
    data.site_names.add(name);
  } else if (tag == "item") {
    item_fields(reader, name, data.items.emplace_back());
    data.item_names.add(name);
  } else if (tag == "component") {
    Component part;
    component_fields(reader, item, name, part, data);
    (name.empty() ? data.items.at(item).components : data.items.at(item).named_bills[name]).push_back(part);
  } else if (tag == "bill") {
    reader("item", Named{item, data.item_names})("recipe", name);
    data.items.at(item).named_bills.try_emplace(name);
  } else if (tag == "lists_items") {
    data.lists_items = true;
  } else if (tag == "unit") {
    reader("item", Named{item, data.item_names});
    reader("name", data.units.own[item]);
  } else if (tag == "factor") {
    reader("item", Named{item, data.item_names})("unit", name);
    reader("factor", data.units.factors[{item, name}]);
  } else if (tag == "stock") {
    stock_fields(reader, data.stock.emplace_back(), data);
  } else if (tag == "production") {
    production_fields(reader, data.production.emplace_back(), data);
    data.production.back().to = data.production.back().site;
    data.production.back().shared_terms = read_terms(reader, data);
  } else if (tag == "lane") {
    lane_fields(reader, data.lanes.emplace_back(), data);
  } else if (tag == "carries" && !data.lanes.empty()) {
    LaneTerms terms;
    carries_fields(reader, item, terms, data);
    terms.shared_terms = read_terms(reader, data);
    (item == kNone ? data.lanes.back().any_item.emplace() : data.lanes.back().by_item[item]) = terms;
  } else if (!read_factory_line(reader, tag, data)) {
    reader.fail();
  }
}

void supply_fields(auto& io, auto& supply) {
  io("offset", supply.offset)("length", supply.length)("counted_at", supply.counted_at)("counted_by",
                                                                                        supply.counted_by);
}

void work_fields(auto& io, auto& work) {
  io("site", work.site)("item", work.item)("resource", work.resource)("shift", work.shift)("minutes", work.minutes);
}

}  // namespace

std::string supply_text(const Supply& supply) {
  Writer writer;
  supply_fields(writer.line("supply"), supply);
  write_chain(writer, *supply.chain, true);
  write_receipts(writer, "receipt", supply.chain->receipts, *supply.chain, supply.offset);
  write_receipts(writer, "counted", supply.counted_receipts, *supply.chain, supply.offset);
  for (const WorkInProcess& work : supply.work_in_process) work_fields(writer.line("in_process"), work);
  for (const auto& [name, table] : supply.tables) {
    writer.line("table")("name", name).line("columns");
    for (const std::string& column : table.header()) writer.cells(column);
    for (std::size_t row = 0; row < table.rows(); ++row) {
      writer.line("row");
      for (std::size_t column = 0; column < table.header().size(); ++column) writer.cells(table.cell(row, column));
    }
  }
  return writer.line("end").take();
}

bool differ_only_in_quantities(const Supply& a, const Supply& b) {
  const auto shape = [](const ChainData& data) {
    Writer writer;
    write_chain(writer, data, false);
    return writer.take();
  };
  const auto is_same_limit = [](const Limit& x, const Limit& y) {
    return std::tie(x.activity, x.site, x.to, x.item) == std::tie(y.activity, y.site, y.to, y.item) &&
           x.overloads.empty() && y.overloads.empty();
  };
  const auto is_same_resource = [](const Resource& x, const Resource& y) {
    return std::tie(x.site, x.name, x.calendar) == std::tie(y.site, y.name, y.calendar) && x.overloads.empty() &&
           y.overloads.empty();
  };
  return a.offset == b.offset && std::ranges::equal(a.chain->limits, b.chain->limits, is_same_limit) &&
         std::ranges::equal(a.chain->resources, b.chain->resources, is_same_resource) &&
         shape(*a.chain) == shape(*b.chain);
}

SupplyPtr read_supply(std::string text) {
  auto supply = std::make_shared<Supply>();
  supply->text = std::move(text);
  Reader reader(supply->text);
  if (reader.line() != "supply") reader.fail();
  supply_fields(reader, *supply);
  ChainData data;
  std::vector<Lines> patterns;
  io::Table* table = nullptr;
  std::vector<std::string> cells;
  for (std::string_view tag = reader.line(); tag != "end"; tag = reader.line()) {
    if (tag == "table") {
      std::string name;
      if (reader("name", name).line() != "columns") reader.fail();
      reader.cells(cells);
      table = &(supply->tables[name] = io::Table("the book's " + name, cells));
    } else if (tag == "row" && table != nullptr) {
      reader.cells(cells);
      if (cells.size() != table->header().size()) reader.fail();
      table->add_row(table->rows() + 2, cells);
    } else if (tag == "receipt" || tag == "counted") {
      (tag == "receipt" ? data.receipts : supply->counted_receipts)
          .push_back(read_receipt(reader, data, supply->offset));
    } else if (tag == "in_process") {
      work_fields(reader, supply->work_in_process.emplace_back());
    } else if (tag == "pattern") {
      reader("runs", patterns.emplace_back());
    } else if (tag == "limit") {
      read_limit(reader, data, patterns);
    } else {
      read_chain_line(reader, tag, data);
    }
  }
  supply->chain = std::make_shared<Chain>(std::move(data));
  supply->counted_at = std::max(supply->counted_at, supply->origin());  // format 1 knew only the start
  return supply;
}

}  // namespace troth::book
