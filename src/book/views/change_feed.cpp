#include "book/views/change_feed.hpp"

#include <fmt/core.h>

#include "book/state/clock.hpp"
#include "book/storage/archive.hpp"
#include "book/storage/format.hpp"
#include "book/views/order_json.hpp"
#include "book/views/order_text.hpp"
#include "report/text_table.hpp"

namespace troth::book {
namespace {

/// The change and its reason, where the decision's kind says all there is to say.
std::pair<std::string, std::string> usual_change(const Event& event, const Record& record) {
  if (record.history.size() == 1) return {"added", record.is_demand ? "It is a row of demand." : "It was ordered."};
  if (event.kind == "confirm") return {"confirmed", "Its hold was confirmed."};
  if (event.kind == "amend") return {"amended", "It was amended."};
  if (event.kind == "cancel") return {"cancelled", "It was cancelled."};
  if (event.kind == "clock") return {"expired", "Its hold has lapsed."};
  if (event.kind == "improve") return {"earlier", "An earlier date was offered and accepted."};
  if (event.kind == "void") return {"voided", "A shipment was voided."};
  return {event.kind == "ship" || record.state == OrderState::shipped ? "shipped" : "changed", ""};
}

void add_changes(Event event, const Supply& supply, ChangePage& page) {
  if (event.kind == "replan") return;  // it changes no promise
  for (const RecordPtr& record : event.records) {
    // A decision also holds the orders whose deliveries it has moved inside their promises.
    if (record->history.empty() || record->history.back() != event.sequence) continue;
    if (record->is_internal || record->state == OrderState::refused) continue;
    auto [word, reason] = usual_change(event, *record);
    const Event::Change& change = event.changes[record->terms.id];
    const std::string& note = event.notes[record->terms.id];
    page.changes.push_back({event.sequence, time_text(event.time), event.kind, change.word.empty() ? word : change.word,
                            note.empty() ? reason : note, promise::shifted(change.before, -supply.offset),
                            shown(*record, supply)});
  }
}

}  // namespace

ChangePage read_changes(Store& store, const FeedEnd& end, std::optional<Sequence> after, std::size_t limit) {
  constexpr Sequence kAtOnce = 100;
  ChangePage page{.next = after.value_or(end.archived)};
  if (page.next < end.archived) {
    throw ConflictError(fmt::format("the changes up to decision {} have been archived", end.archived),
                        fmt::format("Read them from the archive, and go on here after {}.", end.archived));
  }
  if (page.next > end.head) {
    throw ConflictError(fmt::format("the book has only {} decisions", end.head),
                        "It may have been restored. Read the orders afresh.");
  }
  while (page.next < end.head && page.changes.size() < limit) {
    read_log_of(store, end.base, page.next + 1, std::min(end.head, page.next + kAtOnce), [&](const Entry& entry) {
      if (page.changes.size() >= limit) return;
      Event event = decode_orders(entry.text, [](std::string_view) { return true; });
      if (event.base > event.sequence) require_same_base(store, end.base);  // it has lost its closed orders
      add_changes(std::move(event), *end.supply, page);
      page.next = entry.sequence;
    });
  }
  page.has_more = page.next < end.head;
  return page;
}

void write_changes(io::JsonWriter& json, const Chain& chain, const ChangePage& page) {
  json.begin_object().key("next").integer(page.next).key("more").boolean(page.has_more).key("changes").begin_array();
  for (const PromiseChange& change : page.changes) {
    json.begin_object()
        .key("sequence")
        .integer(change.sequence)
        .key("time")
        .text(change.time)
        .key("kind")
        .text(change.kind);
    write_lines(json.key("change").text(change.change).key("reason").text(change.reason).key("before"), chain,
                change.before);
    write_order(json.key("order"), chain, change.order);
    json.end_object();
  }
  json.end_array().end_object();
}

std::string feed_text(const Chain& chain, const ChangePage& page) {
  report::TextTable table({">No.", "Time (UTC)", "Order", "Change", "Was", "Now", "Why"});
  for (const PromiseChange& change : page.changes) {
    table.add({std::to_string(change.sequence), change.time.substr(0, 19), printable(change.order.terms.id),
               change.change, lines_text(chain, change.before),
               lines_text(chain, change.order.lines, change.order.unplanned), printable(change.reason)});
  }
  return (page.changes.empty() ? "No changes.\n" : table.text() + '\n') +
         fmt::format("--after {} shows {}.\n", page.next, page.has_more ? "the next" : "those to come");
}

}  // namespace troth::book
