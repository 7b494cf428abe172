// The work list for programs, for people and for a spreadsheet.
#include <fmt/core.h>

#include "book/state/clock.hpp"
#include "book/views/work_list.hpp"
#include "report/recipes.hpp"
#include "report/text_table.hpp"

namespace troth::book {
namespace {

/// As `receipts` and `released` read it: midnight is 24:00 of the day that it ends.
std::string time_of(const Calendar& calendar, Minute minute) {
  const std::string text = moment_text(calendar, minute);
  return text.ends_with("T00:00") ? moment_text(calendar, minute - 1).substr(0, 11) + "24:00" : text;
}

std::string orders_text(const WorkItem& item, std::size_t most) {
  std::string text;
  for (const WorkItem::Served& order : std::span(item.orders).first(std::min(most, item.orders.size())))
    text += fmt::format("{}{} ({}{})", text.empty() ? "" : ", ", order.order, order.quantity.text(),
                        order.is_gone ? ", gone" : "");
  return item.orders.size() > most ? fmt::format("{} and {} more", text, item.orders.size() - most) : text;
}

}  // namespace

void write_work_item(io::JsonWriter& json, const Chain& chain, const WorkItem& item) {
  json.begin_object().key("id").text(item.id).key("reference");
  item.reference.empty() ? json.null() : json.text(item.reference);
  json.key("status").text(name_of(item.status)).key("firm").boolean(item.status >= MoveStatus::released);
  json.key("released").boolean(item.is_released).key("listed").boolean(item.is_listed);
  json.key("activity").text(troth::name_of(item.activity)).key("work").text(work_of(item));
  json.key("site")
      .text(item.site)
      .key("to")
      .text(item.to)
      .key("item")
      .text(item.item)
      .key("quantity")
      .quantity(item.quantity);
  report::write_recipe_or_mode(json, item.activity, item.recipe_or_mode);
  json.key("start_minute").integer(item.start).key("finish_minute").integer(item.finish);
  if (chain.calendar().start) {
    const std::string start = time_of(chain.calendar(), item.start);
    const std::string finish = time_of(chain.calendar(), item.finish);
    json.key("start").text(start).key("finish").text(finish);
    // Few date libraries read 24:00.
    json.key("start_date").text(start.substr(0, start.find('T')));
    json.key("finish_date").text(finish.substr(0, finish.find('T')));
  }
  json.key("resources").begin_array();
  for (const std::string& resource : item.resources) json.text(resource);
  json.end_array().key("orders").begin_array();
  for (const WorkItem::Served& order : item.orders) {
    json.begin_object().key("order").text(order.order).key("quantity").quantity(order.quantity);
    json.key("gone").boolean(order.is_gone).end_object();
  }
  json.end_array().end_object();
}

void write_work_page(io::JsonWriter& json, const Chain& chain, const WorkPage& page, const WorkQuery& query) {
  const std::size_t next = query.offset + page.moves.size();
  json.begin_object().key("total").integer(static_cast<std::int64_t>(page.total)).key("next_offset");
  next < page.total ? json.integer(static_cast<std::int64_t>(next)) : json.null();
  json.key("moves").begin_array();
  for (const WorkItem& item : page.moves) write_work_item(json, chain, item);
  json.end_array().end_object();
}

std::string work_text(const Chain& chain, const WorkPage& page, const WorkQuery& query) {
  constexpr std::size_t kOrdersShown = 3;
  if (page.moves.empty()) return page.total == 0 ? "No moves match.\n" : fmt::format("Only {} match.\n", page.total);
  report::TextTable table({"Move", "Work", "Where", "Item", ">Quantity", "Start", "Finish", "Status", "For"});
  for (const WorkItem& item : page.moves) {
    table.add({printable(item.id), work_of(item),
               printable(item.activity == Activity::ship ? item.site + " to " + item.to : item.site),
               printable(report::with_recipe_or_mode(item.item, item.recipe_or_mode)), item.quantity.text(),
               item.start < 0 ? moment_label(chain.calendar(), item.start) : chain.calendar().start_moment(item.start),
               moment_label(chain.calendar(), item.finish),
               name_of(item.status) +
                   (item.reference.empty() || item.reference == item.id ? "" : " as " + printable(item.reference)),
               printable(orders_text(item, kOrdersShown))});
  }
  const std::size_t end = query.offset + page.moves.size();
  if (page.total == 1) return table.text();
  return table.text() + fmt::format("\nMoves {} to {} of {}{}.\n", query.offset + 1, end,
                                    report::count_text(page.total),
                                    end < page.total ? fmt::format("; --offset {} shows the next", end) : "");
}

std::vector<io::Sheet> work_sheets(const Chain& chain, const WorkPage& page, bool as_one) {
  constexpr std::size_t kOrdersInACell = 100;
  using io::Sheet;
  const Calendar& calendar = chain.calendar();
  const std::vector<Sheet::Column> columns{{"id"},
                                           {"activity"},
                                           {"site"},
                                           {"to"},
                                           {"item"},
                                           {"start", Sheet::date},
                                           {"finish", Sheet::date},
                                           {"quantity", Sheet::number},
                                           {"stage"},
                                           {"erp_reference"},
                                           {"orders_served"},
                                           {"recipe"},
                                           {"mode"}};
  std::vector<Sheet> sheets;
  for (const char* name : as_one ? std::vector{"moves"} : std::vector{"make", "buy", "ship"})
    sheets.push_back({name, columns});
  const auto when = [&](Minute minute) { return calendar.start ? time_of(calendar, minute) : calendar.moment(minute); };
  for (const WorkItem& item : page.moves) {
    const bool ships = item.activity == Activity::ship;
    sheets[as_one             ? 0
           : ships            ? 2
           : item.is_purchase ? 1
                              : 0]
        .rows.push_back({item.id, work_of(item), item.site, ships ? item.to : "", item.item, when(item.start),
                         when(item.finish), item.quantity.text(), name_of(item.status), item.reference,
                         orders_text(item, kOrdersInACell), ships ? "" : item.recipe_or_mode,
                         ships ? item.recipe_or_mode : ""});
  }
  return sheets;
}

}  // namespace troth::book
