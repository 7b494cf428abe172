// Asks again for the late part of each late order, and keeps the answer only where no unit comes later.
#include "book/updates/update.hpp"
#include "promise/repair/release.hpp"

namespace troth::book {

using namespace promise;

namespace {

bool is_late(const Record& record) { return record.is_open() && record.outcome != Outcome::on_time; }

class Improver {
 public:
  explicit Improver(State& state) : engine_(state.engine()), supply_(state.supply()) {}

  /// Sets new lines and returns true, or leaves the records and the engine as they were.
  bool improve(std::vector<Record>& records, bool with_unplanned) {
    const PromiseEngine::Mark mark = engine_.mark();
    std::vector<Record> after = records;
    std::vector<Order> orders;
    bool is_free = true;
    for (Record& record : after) is_free = is_free && reopen(record, with_unplanned, orders);
    const std::vector<Answer> answers =
        is_free && !orders.empty() ? engine_.answer(orders, {.with_supply = false}, true) : std::vector<Answer>();
    bool is_better = false;
    bool is_worse = answers.size() != after.size();
    for (std::size_t n = 0; n < after.size() && !is_worse; ++n) {
      Record& record = after[n];
      record.lines = joined(record.lines, shifted(answers[n].lines, supply_.offset));
      record.unplanned = record.terms.quantity - record.shipped - total_of(record.lines);
      is_worse = !is_no_later(record.lines, records[n].lines);
      is_better = is_better || record.lines != records[n].lines;
    }
    if (is_worse || !is_better) {
      engine_.roll_back(mark);
      return false;
    }
    for (std::size_t n = 0; n < after.size(); ++n) {
      const Lines deliveries = joined(engine_.deliveries(after[n].terms.id), engine_.deliveries(orders[n].id));
      engine_.remove(orders[n].id);
      engine_.put(open_promise(after[n], supply_), deliveries);
      keep_reasons(after[n], answers[n].reasons);
      restate(after[n]);
    }
    records = std::move(after);
    return true;
  }

 private:
  /// Gives back the part that could come sooner, and adds an order for it. False where it can't be given back.
  bool reopen(Record& record, bool with_unplanned, std::vector<Order>& orders) {
    const Chain& chain = engine_.chain();
    if (chain.site_names.find(record.site) == kNone || chain.item_names.find(record.item) == kNone ||
        record.terms.due - supply_.offset > chain.periods())
      return false;
    const Period soonest = std::max(record.terms.due, supply_.offset + engine_.now() / chain.calendar().minutes + 1);
    const Quantity kept = total_by(record.lines, soonest);
    const Quantity asked = total_of(record.lines) - kept + (with_unplanned ? record.unplanned : Quantity());
    if (asked.is_zero() || (!record.terms.partial && !kept.is_zero())) return false;
    const Quantity stranded = record.stranded;
    give_back(engine_, supply_, record, kept);
    Order& order = orders.emplace_back(engine_order(record, supply_, {{1, asked}}));
    order.id += "\t(sooner)";
    order.group = record.terms.group;
    return record.stranded == stranded;
  }

  PromiseEngine& engine_;
  const Supply& supply_;
};

/// Without a transaction, it only reports.
Updated offer(State& state, Transaction* transaction, const std::vector<std::string>& orders) {
  std::vector<const Record*> late;
  late.reserve(orders.size());
  for (const std::string& id : orders) late.push_back(&state.record(id));
  for (const RecordPtr& record : orders.empty() ? std::span(state.records()) : std::span<const RecordPtr>())
    late.push_back(record.get());
  std::erase_if(late, [](const Record* record) { return !is_late(*record); });
  std::sort(late.begin(), late.end(), [](const Record* a, const Record* b) {
    return std::pair(a->terms.priority, a->number) < std::pair(b->terms.priority, b->number);
  });

  const RollbackGuard guard(state.engine());
  Updated updated{{.is_applied = transaction != nullptr}, state.supply().chain};
  std::vector<Record> changed;
  std::vector<bool> is_done(state.records().size());
  for (const Record* first : late) {
    if (is_done[first->number]) continue;
    std::vector<Record> together{*first};
    for (const Record* line : state.group(first->terms.partial ? "" : first->terms.group)) {
      if (line != first && line->is_open() && !line->terms.partial) together.push_back(*line);
    }
    for (const Record& record : together) is_done[record.number] = true;
    Improver improver(state);
    if (!improver.improve(together, true) && (first->unplanned.is_zero() || !improver.improve(together, false)))
      continue;
    for (Record& record : together) {
      const Lines before = shifted(state.records()[record.number]->lines, -state.supply().offset);
      updated.report.changes.push_back({"earlier", state.shown(record), before});
      changed.push_back(std::move(record));
    }
  }
  updated.report.kept = state.count(OrderState::held) + state.count(OrderState::promised) - changed.size();
  if (transaction != nullptr && !changed.empty()) {
    state.engine().rebuild_safety_stock();
    transaction->enter({.kind = "improve"}, std::move(changed));
  }
  return updated;
}

}  // namespace

Updated improve(OpenBook& open_book, bool accept, const std::vector<std::string>& orders) {
  if (!accept) return offer(*open_book.read(), nullptr, orders);
  return open_book.write([&](Transaction& transaction) { return offer(transaction.state(), &transaction, orders); });
}

}  // namespace troth::book
