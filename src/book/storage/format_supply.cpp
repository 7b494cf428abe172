// Tables are stored twice: as they were understood, which is what opens, and as they were written.
#include "book/storage/format.hpp"

namespace troth::book {
namespace {

constexpr std::array<std::string_view, 4> kRules{"exact", "proportional", "round_up", "nearest"};

/// Periods in a row with the same limit; no quantity where there is none.
struct Run {
  Period periods = 0;
  std::optional<Quantity> most;
};

void settings_fields(auto& io, auto& settings) {
  io(settings.calendar.periods, settings.calendar.minutes, settings.calendar.start, Worded{settings.lead_times, kRules},
     settings.whole, settings.holding_in_transit);
}

void stock_fields(auto& io, auto& row, const ChainData& data) {
  io(Named{row.site, data.site_names}, Named{row.item, data.item_names}, row.on_hand, row.holding_cost);
}

void receipt_fields(auto& io, auto& row, const ChainData& data) {
  io(Named{row.site, data.site_names}, Named{row.item, data.item_names}, row.period, row.quantity);
}

void production_fields(auto& io, auto& row, const ChainData& data) {
  io(Named{row.site, data.site_names}, Named{row.item, data.item_names}, row.lead, row.unit_cost, row.setup_cost,
     row.load);
}

void lane_fields(auto& io, auto& lane, const ChainData& data) {
  io(Named{lane.from, data.site_names}, Named{lane.to, data.site_names}, lane.container_size, lane.container_cost);
}

void limit_fields(auto& io, auto& limit, std::vector<Run>& runs, const ChainData& data) {
  io(Worded{limit.activity, kActivities}, Named{limit.site, data.site_names}, Named{limit.to, data.site_names},
     Named{limit.item, data.item_names});
  io.list(runs, [&](auto& run) { io(run.periods, run.most); });
}

void write_chain(Writer& writer, const ChainData& chain) {
  settings_fields(writer.line("settings"), chain.settings);
  for (const auto& [kind, most] : chain.settings.max_open) writer.line("max_open")(kind, most);
  for (const auto& [name, value] : chain.settings.spelling) writer.line("spelling")(name, value);
  for (SiteId id = 0; id < chain.sites.size(); ++id)
    writer.line("site")(chain.site_names[id], chain.sites[id].kind, chain.sites[id].fixed_cost,
                        chain.sites[id].customer);
  for (ItemId id = 0; id < chain.items.size(); ++id) writer.line("item")(chain.item_names[id], chain.items[id].size);
  for (ItemId id = 0; id < chain.items.size(); ++id) {
    for (const Component& part : chain.items[id].components)
      writer.line("component")(chain.item_names[id], chain.item_names[part.item], part.quantity);
  }
  for (const Stock& row : chain.stock) stock_fields(writer.line("stock"), row, chain);
  for (const Receipt& row : chain.receipts) receipt_fields(writer.line("receipt"), row, chain);
  for (const Operation& row : chain.production) production_fields(writer.line("production"), row, chain);
  for (const Lane& lane : chain.lanes) {
    lane_fields(writer.line("lane"), lane, chain);
    if (lane.any_item) writer.line("carries")("", lane.any_item->lead, lane.any_item->unit_cost);
    for (const auto& [item, terms] : lane.by_item)
      writer.line("carries")(chain.item_names[item], terms.lead, terms.unit_cost);
  }
  for (const Limit& limit : chain.limits) {
    std::vector<Run> runs;
    for (Period period = 1; period < limit.by_period.size(); ++period) {
      const Quantity most = limit.by_period[period];
      if (period == 1 || most != limit.by_period[period - 1])
        runs.push_back({0, most == kUnlimited ? std::nullopt : std::optional(most)});
      ++runs.back().periods;
    }
    limit_fields(writer.line("limit"), limit, runs, chain);
  }
}

void read_limit(Reader& reader, ChainData& data) {
  Limit& limit = data.limits.emplace_back();
  std::vector<Run> runs;
  limit_fields(reader, limit, runs, data);
  limit.by_period = {kUnlimited};
  for (const Run& run : runs) limit.by_period.insert(limit.by_period.end(), run.periods, run.most.value_or(kUnlimited));
  if (limit.by_period.size() != data.settings.calendar.periods + 1) reader.fail();
}

void read_chain_line(Reader& reader, std::string_view tag, ChainData& data) {
  std::string name;
  ItemId item = kNone;
  if (tag == "settings") {
    settings_fields(reader, data.settings);
  } else if (tag == "max_open") {
    reader(name);
    reader(data.settings.max_open[name]);
  } else if (tag == "spelling") {
    reader(name);
    reader(data.settings.spelling[name]);
  } else if (tag == "site") {
    Site& site = data.sites.emplace_back();
    reader(name, site.kind, site.fixed_cost, site.customer);
    data.site_names.add(name);
  } else if (tag == "item") {
    reader(name, data.items.emplace_back().size);
    data.item_names.add(name);
  } else if (tag == "component") {
    reader(Named{item, data.item_names});
    Component& part = data.items.at(item).components.emplace_back();
    reader(Named{part.item, data.item_names}, part.quantity);
  } else if (tag == "stock") {
    stock_fields(reader, data.stock.emplace_back(), data);
  } else if (tag == "receipt") {
    receipt_fields(reader, data.receipts.emplace_back(), data);
  } else if (tag == "production") {
    production_fields(reader, data.production.emplace_back(), data);
    data.production.back().to = data.production.back().site;
  } else if (tag == "lane") {
    lane_fields(reader, data.lanes.emplace_back(), data);
  } else if (tag == "carries" && !data.lanes.empty()) {
    reader(Named{item, data.item_names});
    LaneTerms& terms = item == kNone ? data.lanes.back().any_item.emplace() : data.lanes.back().by_item[item];
    reader(terms.lead, terms.unit_cost);
  } else if (tag == "limit") {
    read_limit(reader, data);
  } else {
    reader.fail();
  }
}

}  // namespace

void write_supply(Writer& writer, const Supply& supply) {
  writer.line("supply")(supply.offset);
  write_chain(writer, *supply.chain);
  for (const auto& [name, table] : supply.tables) {
    writer.line("table")(name).list(table.header(), [&](const std::string& column) { writer(column); });
    for (std::size_t row = 0; row < table.rows(); ++row) {
      writer.line("row");
      for (std::size_t column = 0; column < table.header().size(); ++column) writer(table.cell(row, column));
    }
  }
  writer.line("end");
}

bool differ_only_in_stock(const Supply& a, const Supply& b) {
  const auto shape = [](ChainData data) {
    data.receipts.clear();
    for (Stock& row : data.stock) row.on_hand = {};
    Writer writer;
    write_chain(writer, data);
    return writer.take();
  };
  return a.offset == b.offset && shape(*a.chain) == shape(*b.chain);
}

SupplyPtr read_supply(Reader& reader) {
  auto supply = std::make_shared<Supply>();
  reader(supply->offset);
  ChainData data;
  io::Table* table = nullptr;
  std::vector<std::string> cells;
  for (std::string_view tag = reader.line(); tag != "end"; tag = reader.line()) {
    if (tag == "table") {
      std::string name;
      reader(name).list(cells, [&](std::string& column) { reader(column); });
      table = &(supply->tables[name] = io::Table("the book's " + name, cells));
    } else if (tag == "row" && table != nullptr) {
      for (std::string& cell : cells) reader(cell);
      table->add_row(table->rows() + 2, cells);
    } else {
      read_chain_line(reader, tag, data);
    }
  }
  supply->chain = std::make_shared<Chain>(std::move(data));
  return supply;
}

}  // namespace troth::book
