// What the company's ERP sends to the book.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <utility>

#include "book/updates/update.hpp"
#include "io/tables/sources.hpp"
#include "simulation/company.hpp"

namespace troth::testing {

book::Given given_from(const CsvTables& tables) {
  std::vector<io::NamedBytes> files;
  for (const auto& [name, text] : tables) files.push_back({name + ".csv", text});
  book::Given given;
  given.tables = io::parse_tables(files, given.findings);
  return given;
}

int Company::capacity(const std::string& site, int day) const {
  if (site == "Works") return day % 7 == 0 || days_down_.contains(day) ? 0 : 24;
  return site == "Annex" ? 6 : 90;
}

std::string Company::limits_table() const {
  std::string text = "activity,site,period,limit\nmake,Works,,24\nmake,Works,Sun,0\nmake,Annex,,6\nmake,Forge,,90\n";
  for (const int day : days_down_) text += day >= today() ? fmt::format("make,Works,{},0\n", date_of(day)) : "";
  return text;
}

std::string Company::receipts_table(const std::vector<Consignment>& goods) const {
  std::string text = "id,site,item,period,quantity,status\n";
  for (const Consignment& own : goods) {
    text += fmt::format("{},{},{},{},{},open\n", habits_.has_ids ? own.task.id : "", own.shelf.first, own.shelf.second,
                        habits_.has_times ? moment_of(own.arrives) : date_of(day_of(own.arrives)), own.quantity);
  }
  return text;
}

std::string Company::released_table() const {
  std::string text = "id,activity,site,to,item,recipe,mode,start,quantity\n";
  for (const auto& [id, task] : released_) {
    const bool makes = task.site == task.to;
    text += fmt::format("{},{},{},{},{},{},{},{},{}\n", id, makes ? "make" : "ship", task.site, makes ? "" : task.to,
                        task.item, makes ? task.way : "", makes ? "" : task.way, moment_of(task.start), task.quantity);
  }
  return text;
}

/// The ERP has every order that is confirmed, with what has been posted of it.
std::string Company::demand_table() {
  std::string text = "order,site,item,due,priority,quantity,delivered\n";
  for (const book::RecordPtr& order : open_orders()) {
    if (order->state == OrderState::held) continue;
    text += fmt::format("{},{},{},{},{},{},{}\n", order->terms.id, order->site, order->item, date_of(order->terms.due),
                        order->terms.priority, order->terms.quantity.text(), order->shipped.text());
  }
  return text;
}

std::string Company::stock_table(Stocks stock, bool has_odd_rows) {
  for (const auto& [shelf, quantity] : data_.safety_stock) stock.try_emplace(shelf);
  std::string text = "site,item,lot,on_hand,safety_stock,status,holding_cost\n";
  for (const auto& [shelf, quantity] : stock) {
    const std::int64_t other_lot = has_odd_rows ? random_.between(-3, 3) : 0;
    text += fmt::format("{0},{1},L1,{2},{3},,{5}\n{0},{1},L2,{4},,,{5}\n", shelf.first, shelf.second,
                        Quantity::from_millionths(quantity - other_lot * kOne).text(),
                        data_.safety_stock.contains(shelf) ? data_.safety_stock.at(shelf) : 0, other_lot,
                        shelf.first == "Hub" ? 0.5 : 0.1);
  }
  return has_odd_rows ? text + "Hub,Cart,L3,50,,blocked,0.5\nWorks,Rod,L4,70,,in inspection,0.1\n" : text;
}

/// The odd rows say nothing that the others do not.
CsvTables Company::extract(bool has_odd_rows) {
  CsvTables tables = data_.tables(today());
  tables["settings"] = fmt::format("setting,value\nstart,{}\nperiods,{}\nrolling,{}\nfrozen,{}h\n", date_of(today()),
                                   is_factory() ? 16 : 12, habits_.is_rolling ? "yes" : "no", habits_.frozen_hours);
  tables["limits"] = limits_table();
  tables["receipts"] = receipts_table(floor_.under_way);
  if (habits_.lists_released) tables["released"] = released_table();
  if (habits_.lists_demand) tables["demand"] = demand_table();
  tables["stock"] = stock_table(floor_.stock, has_odd_rows);
  if (!has_odd_rows) return tables;
  tables["receipts"] += fmt::format("X1,Hub,Cart,{0},40,cancelled\nX2,Hub,Rack,{0},0,open\nX3,Hub,Rack,{1},25,open\n",
                                    date_of(today() + 1), date_of(today() - 2));
  if (habits_.lists_demand) tables["demand"] += fmt::format("X4,Hub,Cart,{},0,9,9\n", date_of(today()));
  return tables;
}

UpdateReport Company::send(const CsvTables& tables, const UpdateOptions& options) {
  has_sent_tables_ = true;
  UpdateReport report = book::update(*book_, given_from(tables), options).report;
  for (const Finding& warning : report.warnings) {
    if (warning.file.empty()) say("  warning: " + warning.message);
  }
  note_listed(report.changes);
  return report;
}

/// No news, no change: neither by an extract that agrees with the plan, nor by one that has just been sent.
void Company::count() {
  const auto send_count = [&](bool is_news) {
    const bool is_new_day = now_ % kDay == 0 && now_ > origin();
    const UpdateReport report = send(extract(random_.chance(0.5)), {.recount = !is_new_day});
    // A longer horizon may give an order the date that it lacked.
    for (const Redating& change : report.changes) EXPECT_TRUE(is_news || change.change == "earlier") << change.change;
    // Or it may let safety stock be rebuilt.
    const auto gains = [&](const auto& own) { return shortfalls()[own.first].at_end < own.second.at_end; };
    if (is_news || !report.changes.empty() || std::any_of(shortfalls_.begin(), shortfalls_.end(), gains)) return;
    EXPECT_EQ(tasks_text(work_list()), tasks_text(list_)) << "a count without news changes work";
  };
  std::erase_if(floor_.stock, [](const auto& own) { return is_customer(own.first.first); });  // they are stranded
  counted_ = floor_.stock;
  for (Consignment& goods : floor_.under_way) goods.has_date = true;
  // An order that nobody shipped as the site closed is overdue only once the day is over.
  const std::vector<book::RecordPtr> orders = open_orders();
  const bool is_any_overdue = std::any_of(orders.begin(), orders.end(), [&](const book::RecordPtr& order) {
    return !order->planned.empty() && order->planned[0].period < today();
  });
  const bool is_news = std::exchange(has_news_, false) || !mistakes_.empty() || is_any_overdue;
  for (Unposted& note : unposted_) note.is_counted = true;
  step(is_news ? "count with news" : "count", is_news, [&] { send_count(is_news); });
  if (random_.chance(0.15)) step("the same count again", false, [&] { send_count(false); });
  if (!habits_.lists_demand || !random_.chance(0.3)) return;
  step("order in the ERP", false, [&] {
    const std::string row = fmt::format("S{},Hub,{},{},{},{},0\n", ++serial_, random_.chance(0.5) ? "Cart" : "Rack",
                                        date_of(today() + static_cast<int>(random_.between(-2, 14))), random_.below(3),
                                        random_.between(1, 20));
    say("  " + row);
    send({{"demand", demand_table() + row}}, {});
  });
}

void Company::send_failed_export() {
  CsvTables tables = extract(false);
  tables[random_.chance(0.5) ? "stock" : "receipts"].clear();
  const book::Sequence head = book_->store().head();
  EXPECT_THROW(book::update(*book_, given_from(tables), {.recount = true}), InputError);
  EXPECT_EQ(book_->store().head(), head);
}

}  // namespace troth::testing
