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

std::string Company::date_of(int day) {
  using namespace std::chrono;
  const year_month_day date = sys_days(2027y / March / 1) + days(day - 1);  // a Monday
  return fmt::format("{}-{:02}-{:02}", int{date.year()}, unsigned{date.month()}, unsigned{date.day()});
}

std::string Company::moment_of(int minute) {
  const int of_day = minute - (day_of(minute) - 1) * kDay;
  return fmt::format("{}T{:02}:{:02}", date_of(day_of(minute)), of_day / 60, of_day % 60);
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
    text += fmt::format("{},{},{},{},{},open\n", habits_.has_ids ? own.id : "", own.shelf.first, own.shelf.second,
                        habits_.has_times ? moment_of(own.arrives) : date_of(day_of(own.arrives)), own.quantity);
  }
  return text;
}

std::string Company::released_table() const {
  std::string text = "id,activity,site,to,item,start,quantity\n";
  for (const auto& [id, task] : released_) {
    const bool makes = task.site == task.to;
    text += fmt::format("{},{},{},{},{},{},{}\n", id, makes ? "make" : "ship", task.site, makes ? "" : task.to,
                        task.item, moment_of(task.start), task.quantity);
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

/// The odd rows say nothing that the others do not.
CsvTables Company::extract(bool has_odd_rows) {
  CsvTables tables = master_data();
  tables["settings"] = fmt::format("setting,value\nstart,{}\nperiods,12\nrolling,{}\nfrozen,{}h\n", date_of(today()),
                                   habits_.is_rolling ? "yes" : "no", habits_.frozen_hours);
  tables["limits"] = limits_table();
  tables["receipts"] = receipts_table(floor_.under_way);
  if (habits_.lists_released) tables["released"] = released_table();
  if (habits_.lists_demand) tables["demand"] = demand_table();
  std::string& stock = tables["stock"] = "site,item,lot,on_hand,status\n";
  for (const auto& [shelf, quantity] : floor_.stock) {
    const std::int64_t other_lot = has_odd_rows ? random_.between(-3, 3) : 0;
    stock +=
        fmt::format("{0},{1},L1,{2},\n{0},{1},L2,{3},\n", shelf.first, shelf.second, quantity - other_lot, other_lot);
  }
  if (!has_odd_rows) return tables;
  stock += "Hub,Cart,L3,50,blocked\nWorks,Rod,L4,70,in inspection\n";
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
    if (is_news || !report.changes.empty()) return;
    EXPECT_EQ(tasks_text(work_list()), tasks_text(list_)) << "a count without news changes work";
  };
  std::erase_if(floor_.stock, [](const auto& own) { return is_customer(own.first.first); });  // they are stranded
  const bool is_news = std::exchange(has_news_, false) || !mistakes_.empty();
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
