// The part of the Transaction that amends an order. The order gives up its own supply before it asks again, and all of
// that is taken back if the answer is no.
#include <fmt/core.h>

#include "book/orders/transaction.hpp"
#include "book/storage/format.hpp"
#include "book/views/order_text.hpp"
#include "io/text/text.hpp"
#include "promise/adopt.hpp"
#include "promise/repair/release.hpp"

namespace troth::book {

using namespace promise;

namespace {

std::string waiting_id(const Record& record) { return record.terms.id + "\t(waiting)"; }

Record with_changes(const Record& before, const Columns& changes, const Supply& supply) {
  const Order& terms = before.terms;
  const Period due = std::clamp(terms.due - supply.offset, 1, supply.chain->periods());
  Columns columns{{"order", terms.id}, {"group", terms.group}};
  for (auto& [name, value] : terms_of(before, std::to_string(due), "")) columns[name] = std::move(value);
  for (const auto& [name, value] : changes) {
    if ((name == "order" || name == "group" || name == "line") && io::composed(value) != io::composed(columns[name]))
      throw InputError(
          {{.column = name, .message = "it can't be amended", .mend = "Cancel the order and place another."}});
    if (((name == "due" || name == "site") && value.empty()) || (name == "unit" && !changes.contains("quantity")))
      throw InputError(
          {{.column = name == "unit" ? "quantity" : name, .message = "it is blank", .mend = "Give it a value."}});
    columns[name] = value;
  }
  const Record asked = record_of(parse_order(*supply.chain, columns), supply);
  Record record = before;
  record.terms = asked.terms;
  record.terms.source = terms.source;
  if (changes.contains("customer")) {
    OrderSource source = terms.source ? *terms.source : OrderSource();
    source.customer = asked.terms.customer();
    record.terms.source = std::make_shared<OrderSource>(std::move(source));
  }
  record.site = asked.site;
  record.item = asked.item;
  if (!changes.contains("due")) record.terms.due = terms.due;
  return record;
}

bool has_same_window(const Record& a, const Record& b) {
  const auto window = [](const Record& r) {
    return std::tie(r.site, r.item, r.terms.due, r.terms.max_early, r.terms.max_late, r.terms.partial,
                    r.terms.use_safety_stock);
  };
  return window(a) == window(b);
}

[[noreturn]] void throw_stuck(const Record& record, Quantity stuck) {
  throw ConflictError(fmt::format("{} units of order {} can't be called back, and the change would leave them over",
                                  stuck.text(), in_quotes(record.terms.id)),
                      "They are on their way, or no store has room for them. Ship or cancel the order instead.");
}

/// For a smaller quantity, or new costs or priority: the earliest units keep their dates.
void cut_down(PromiseEngine& engine, const Supply& supply, Record& record) {
  const Quantity open = record.terms.quantity - record.shipped;
  const Quantity stranded = record.stranded;
  give_back(engine, supply, record, open);
  if (record.stranded > stranded) throw_stuck(record, record.stranded - stranded);
  record.unplanned = open - total_of(record.lines);
}

/// Withdraws the record's promise, and returns the order for what is not already bound to come.
Order reopen(PromiseEngine& engine, const Supply& supply, const Record& before, const Record& record) {
  Order order = engine_order(record, supply, {{1, record.terms.quantity - record.shipped}});
  order.partial = record.terms.partial;
  order.group = record.terms.group;
  if (record.terms.max_late)
    order.max_late = std::max(0, record.terms.due - supply.offset + *record.terms.max_late - order.due);
  const Lines stuck = withdraw(engine, record.terms.id);
  if (stuck.empty()) return order;
  const Window window = quote_window(engine.chain(), order);
  if (!has_same_place(record, before) || total_of(stuck) > order.quantity || stuck.front().period < window.first ||
      stuck.back().period > window.last || (!order.partial && stuck.size() > 1))
    throw_stuck(record, total_of(stuck));
  Order waiting = order;
  waiting.id = waiting_id(record);
  waiting.quantity = total_of(stuck);
  waiting.group.clear();
  engine.put({waiting, lines_of(order, stuck)}, stuck);
  order.quantity -= waiting.quantity;
  if (!order.partial) {
    order.due = stuck[0].period;
    order.max_late = 0;
  }
  return order;
}

/// The first record is the amended one; the others must come in the same period. Sets their lines unless refused.
Answer ask_again(State& state, std::vector<Record>& records, const QuoteOptions& options) {
  PromiseEngine& engine = state.engine();
  const Supply& supply = state.supply();
  std::vector<Order> orders;
  std::optional<Period> fixed;  // by a line that is wholly on its way
  for (const Record& record : records) {
    orders.push_back(reopen(engine, supply, state.record(record.terms.id), record));
    if (!orders.back().quantity.is_zero()) continue;
    if (!orders.back().partial) fixed = orders.back().due;
    orders.pop_back();
  }
  for (Order& order : fixed ? std::span(orders) : std::span<Order>()) {
    const Window window = quote_window(engine.chain(), order);
    if (*fixed < window.first || *fixed > window.last)
      return {.order = records[0].terms.id, .reasons = {{"group", "Another line is on its way already."}}};
    order.due = *fixed;
    order.max_late = 0;
  }
  Answer answer{records[0].terms.id, Outcome::on_time, true};
  if (!orders.empty()) {
    std::vector<Answer> answers = engine.answer(orders, options, true);
    if (orders[0].id == answer.order || answers[0].lines.empty()) answer = std::move(answers[0]);
    answer.order = records[0].terms.id;
    if (answer.outcome == Outcome::refused) return answer;
  }
  for (Record& record : records) {
    record.lines.clear();
    record.planned.clear();
    for (const std::string& id : {record.terms.id, waiting_id(record)}) {
      if (engine.find(id) == nullptr) continue;
      record.lines = joined(record.lines, shifted(engine.find(id)->lines, supply.offset));
      record.planned = joined(record.planned, shifted(engine.deliveries(id), supply.offset));
      engine.remove(id);
    }
    record.unplanned = {};
    engine.put(open_promise(record, supply), shifted(record.planned, -supply.offset));
  }
  return answer;
}

}  // namespace

Amended Transaction::amend(const std::string& id, const Columns& changes, const QuoteOptions& options) {
  const Record& before = state_.record(id);
  const bool is_second_try = before.state == OrderState::refused && before.terms.group.empty();
  const bool is_repeat = before.state == OrderState::shipped &&
                         hash_of_terms(with_changes(before, changes, state_.supply())) == hash_of_terms(before);
  if (!before.is_open() && !is_second_try && !is_repeat) {
    throw ConflictError(fmt::format("order {} is {}, so it can't be amended", in_quotes(id), name_of(before.state)),
                        before.state == OrderState::shipped ? "Void a shipment that is wrong, or place a new order."
                                                            : "Place it again under a new id.");
  }
  std::vector<Record> records{with_changes(before, changes, state_.supply())};
  const Order terms = records[0].terms;
  const bool is_elsewhere = !has_same_place(records[0], before);
  if (terms.quantity < before.shipped || (is_elsewhere && !before.shipped.is_zero())) {
    throw ConflictError(fmt::format("{} units of order {} have been shipped", before.shipped.text(), in_quotes(id)),
                        "Keep its site and item, and at least that quantity.");
  }
  if (is_elsewhere && !before.gone.empty()) throw_stuck(before, total_of(before.gone));

  PromiseEngine& engine = state_.engine();
  RollbackGuard guard(engine);
  const Money cost_before = engine.ledger().added_cost();
  const bool is_unchanged = !is_second_try && hash_of_terms(records[0]) == hash_of_terms(before);
  Answer answer{terms.id};
  const bool stays_undated = before.lines.empty() && terms.due - state_.supply().offset > state_.chain().periods();
  if (is_second_try || (terms.quantity > before.shipped && !stays_undated &&
                        (!has_same_window(records[0], before) || terms.quantity > before.terms.quantity))) {
    for (const Record* line : state_.group(terms.partial ? "" : terms.group)) {
      if (line != &before && !line->lines.empty() && !line->terms.partial) records.push_back(*line);
    }
    answer = ask_again(state_, records, options);
    if (answer.outcome == Outcome::refused) return {std::move(answer), state_.shown(before)};
  } else if (!is_unchanged) {
    cut_down(engine, state_.supply(), records[0]);
  }
  answer.added_cost = engine.ledger().added_cost() - cost_before;
  if (is_second_try) records[0].state = OrderState::promised;
  if (terms.quantity == before.shipped) records[0].state = OrderState::shipped;
  Event event{.kind = "amend"};
  for (Record& record : records) {
    keep_reasons(record, answer.reasons);
    if (record.is_open()) restate(record);
    event.notes[record.terms.id] = record.terms.id == terms.id
                                       ? changes_text(state_.chain(), state_.shown(before), state_.shown(record))
                                       : "Asked again with " + terms.id + ", which must come with it.";
  }
  const BookedOrder order =
      state_.shown(is_unchanged && records[0].terms.source == before.terms.source ? before : records[0]);
  if (is_dry_run()) {
    guard.keep();
  } else if (!is_unchanged || records[0].terms.customer() != before.terms.customer()) {
    engine.rebuild_safety_stock();
    enter(std::move(event), std::move(records));
  }

  if (answer.reasons.empty()) answer.reasons = order.reasons;
  answer.lines = order.lines;
  answer.outcome = order.outcome;
  answer.proven = answer.proven || order.outcome == Outcome::on_time;
  answer.available_by_due = total_by(order.lines, order.terms.due);
  return {std::move(answer), order};
}

std::vector<Answer> quote_lines(State& state, Store& store, std::span<const Columns> lines,
                                const QuoteOptions& options) {
  const auto open_order = [&](const Columns& line) {
    const auto id = line.find("order");
    const Record* record = id == line.end() ? nullptr : state.find(io::trimmed(id->second));
    return record != nullptr && record->is_open() ? record : nullptr;
  };
  if (std::none_of(lines.begin(), lines.end(), open_order))
    return state.engine().answer(parse_lines(state.chain(), lines), options, false);
  Transaction dry_run(state, store);
  std::vector<Answer> answers(lines.size());
  std::vector<Columns> others;
  for (std::size_t n = 0; n < lines.size(); ++n) {
    const Record* record = open_order(lines[n]);
    Columns changes = lines[n];
    for (const char* kept : {"order", "group", "line"}) changes.erase(kept);
    record != nullptr ? void(answers[n] = dry_run.amend(record->terms.id, changes, options).answer)
                      : others.push_back(lines[n]);
  }
  std::vector<Answer> more = others.empty() ? std::vector<Answer>()
                                            : state.engine().answer(parse_lines(state.chain(), others), options, false);
  for (std::size_t n = 0, next = 0; n < lines.size(); ++n) {
    if (open_order(lines[n]) == nullptr) answers[n] = std::move(more[next++]);
  }
  return answers;
}

}  // namespace troth::book
