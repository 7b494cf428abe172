#include "book/views/listing.hpp"

#include <unordered_set>

#include "book/state/clock.hpp"
#include "book/storage/archive.hpp"
#include "book/storage/format.hpp"
#include "io/text/search.hpp"
#include "io/text/text.hpp"
#include "io/text/values.hpp"

namespace troth::book {
namespace {

using Sort = OrderQuery::Sort;

template <class T>
bool allows(const std::vector<T>& wanted, T value) {
  return wanted.empty() || std::find(wanted.begin(), wanted.end(), value) != wanted.end();
}

bool matches(const Record& record, const OrderQuery& query, const io::Search& search) {
  const auto is = [](const std::string& wanted, const std::string& value) { return wanted.empty() || wanted == value; };
  return allows(query.states, record.state) && allows(query.outcomes, record.outcome) && is(query.site, record.site) &&
         is(query.item, record.item) && is(query.group, record.terms.group) &&
         (query.part_of.empty() || query.part_of == part_of(record.terms)) &&
         (search.empty() ||
          search.matches({record.terms.id, record.site, record.item, record.terms.group, record.terms.customer()}));
}

/// Kept apart from the records, so that sorting seldom has to reach into one.
struct Key {
  std::int64_t number = 0;  // or the first bytes of the text
  std::string_view text;
  std::size_t taken = 0;
  auto operator<=>(const Key&) const = default;
};

Key key_of(const Record& record, Sort sort) {
  const auto of_text = [&](std::string_view text) {
    std::int64_t start = 0;
    for (std::size_t n = 0; n < 7; ++n)
      start = start * 256 + (n < text.size() ? static_cast<unsigned char>(text[n]) : 0);
    return Key{start, text.substr(std::min<std::size_t>(7, text.size())), record.number};
  };
  switch (sort) {
    case Sort::order:
      return of_text(record.terms.id);
    case Sort::site:
      return of_text(record.site);
    case Sort::item:
      return of_text(record.item);
    case Sort::quantity:
      return {record.terms.quantity.millionths(), {}, record.number};
    case Sort::due:
      return {record.terms.due, {}, record.number};
    case Sort::promised:
      return {record.promised.value_or(std::numeric_limits<Period>::max()), {}, record.number};
    case Sort::priority:
      return {record.terms.priority, {}, record.number};
    case Sort::taken:
      break;
  }
  return {0, {}, record.number};
}

template <class Choice>
std::vector<Choice> parse_list(std::string_view text, std::initializer_list<std::string_view> words) {
  std::vector<Choice> choices;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find(','));
    choices.push_back(Choice(io::parse_choice(io::trimmed(word), words)));
    text.remove_prefix(std::min(text.size(), word.size() + 1));
  }
  return choices;
}

void set_field(OrderQuery& query, const std::string& name, std::string_view text) {
  if (name == "search") query.search = text;
  if (name == "site") query.site = text;
  if (name == "item") query.item = text;
  if (name == "group") query.group = text;
  if (name == "part_of") query.part_of = text;
  if (name == "offset") query.offset = io::parse_integer(text, 0, 1'000'000'000);
  if (name == "limit") query.limit = io::parse_integer(text, 1, 1'000'000'000);
  if (name == "outcome") query.outcomes = parse_list<Outcome>(text, {"on_time", "split", "late", "refused"});
  if (name == "state")
    query.states = parse_list<OrderState>(text, {"held", "promised", "shipped", "cancelled", "expired", "refused"});
  if (name == "concern") query.concern = OrderQuery::Concern(io::parse_choice(text, {"late", "slipped", "overdue"}));
  if (name == "groups") query.as_wholes = io::parse_choice(text, {"lines", "whole"}) == 1;
  if (name != "sort") return;
  query.descending = text.starts_with('-');
  query.sort = Sort(io::parse_choice(text.substr(query.descending ? 1 : 0),
                                     {"taken", "order", "site", "item", "quantity", "due", "promised", "priority"}));
}

}  // namespace

const std::vector<QueryField>& query_fields() {
  static const std::vector<QueryField> fields{
      {"search", "words, each part of the id, group, site, item or customer, in either case"},
      {"state", "held, promised, shipped, cancelled, expired or refused; several with commas"},
      {"outcome", "on_time, split, late or refused; several with commas"},
      {"site", "only orders for this site"},
      {"item", "only orders for this item"},
      {"group", "only the lines of this group"},
      {"part_of", "only the lines of this group, or of this order in an ERP's export"},
      {"concern",
       "only open orders that are late; that have slipped since they were first promised; or overdue to ship"},
      {"groups", "lines (default); or whole, to count such an order once and give all its lines if any matches"},
      {"sort", "taken (default), order, site, item, quantity, due, promised or priority; a - before it reverses"},
      {"offset", "how many to skip (default 0)"},
      {"limit", "how many to give (default 50)"}};
  return fields;
}

OrderQuery parse_query(const std::function<std::string(const std::string&)>& text_of) {
  OrderQuery query;
  for (const QueryField& field : query_fields()) {
    try {
      if (const std::string text = text_of(field.name); !text.empty()) set_field(query, field.name, text);
    } catch (const io::BadValue& bad) {
      throw InputError({{.column = field.name, .message = bad.what(), .mend = bad.mend()}});
    }
  }
  return query;
}

Concerns::Concerns(const State& state)
    : present_(state.now() / state.chain().calendar().minutes + 1),
      last_(state.supply().offset + state.chain().periods()) {}

bool Concerns::has(const Record& record, OrderQuery::Concern concern) const {
  if (!record.is_open() || record.is_internal) return false;
  if (concern == OrderQuery::Concern::overdue) return !record.lines.empty() && record.lines.front().period < present_;
  // An order that is due after the horizon has no date yet, but is not late.
  if (record.outcome == Outcome::on_time || record.terms.due > last_) return false;
  return concern == OrderQuery::Concern::late ||
         (record.first_promised && (!record.promised || *record.promised > *record.first_promised));
}

OrderPage list_orders(const State& state, OrderQuery query) {
  for (std::string* name : {&query.site, &query.item, &query.group, &query.part_of}) *name = io::composed(*name);
  const io::Search search(query.search);
  const Concerns concerns(state);
  std::unordered_set<std::string_view> wholes;
  std::vector<Key> keys;
  for (const RecordPtr& record : state.records()) {
    if (record->is_internal || (query.concern && !concerns.has(*record, *query.concern))) continue;
    if (!matches(*record, query, search)) continue;
    if (!query.as_wholes || part_of(record->terms).empty() || wholes.insert(part_of(record->terms)).second)
      keys.push_back(key_of(*record, query.sort));
  }
  OrderPage page{keys.size()};
  const auto first = keys.begin() + static_cast<std::ptrdiff_t>(std::min(query.offset, keys.size()));
  const auto end = first + static_cast<std::ptrdiff_t>(std::min<std::size_t>(query.limit, keys.end() - first));
  if (query.descending) std::reverse(keys.begin(), keys.end());
  if (query.sort != Sort::taken) {
    const auto is_before = [&](const Key& a, const Key& b) { return query.descending ? b < a : a < b; };
    std::nth_element(keys.begin(), end, keys.end(), is_before);
    std::nth_element(keys.begin(), first, end, is_before);
    std::sort(first, end, is_before);
  }
  for (auto key = first; key != end; ++key) {
    const Record* record = state.records()[key->taken].get();
    const std::string_view whole = query.as_wholes ? part_of(record->terms) : "";
    for (const Record* line : whole.empty() ? std::vector{record} : state.lines_of(whole))
      page.orders.push_back(state.shown(*line));
  }
  return page;
}

std::vector<OrderEvent> history_of(const State& state, Store& store, const std::string& id) {
  std::vector<OrderEvent> events;
  const Record& record = state.record(id);
  for (const Sequence sequence : record.history) {
    read_log_of(store, state.image().base, sequence, sequence, [&](const Entry& entry) {
      Event event = decode_event_for(entry.text, record.terms.id);
      if (event.records.empty()) throw_damaged(store.name(), "an order is missing from its own history");
      events.push_back(
          {sequence, time_text(event.time), event.kind, event.notes[record.terms.id], state.shown(*event.records[0])});
    });
  }
  return events;
}

}  // namespace troth::book
