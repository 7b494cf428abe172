// A new book's first decisions.
#include "book/state/clock.hpp"
#include "book/storage/format.hpp"
#include "book/updates/first_dates.hpp"
#include "book/updates/update.hpp"
#include "model/task.hpp"
#include "promise/adopt.hpp"
#include "report/safety_stock.hpp"

namespace troth::book {

using namespace promise;

namespace {

std::vector<Finding> found_on_plan(Store& store, const Extract& extract) {
  std::vector<Finding> warnings = extract.warnings;
  task::begin(Task::Stage::planning);
  const FirstDates first = date_demand(extract, warnings);
  task::begin(Task::Stage::checking, first.promises.size());
  PromiseEngine& engine = *first.engine;
  const Plan& plan = first.plan;
  auto delivered = deliveries_by_order(plan);
  Event event{1, "init", wall_time(), extract.supply, Clock(), plan.moves};
  for (const Promise& promise : first.promises) {
    task::advance();
    require_id(promise.order.id, "order");
    Record record = record_of(promise.order, *extract.supply);
    record.number = event.records.size();
    record.is_demand = true;
    record.state = OrderState::promised;
    record.lines = promise.lines;
    record.planned = joined({}, delivered[promise.order.id]);
    record.unplanned = std::max(Quantity(), promise.order.quantity - total_of(promise.lines));
    record.terms_hash = hash_of_terms(record);
    record.history = {1};
    restate(record);
    find_reasons(engine, *extract.supply, record);
    event.records.push_back(std::make_shared<Record>(std::move(record)));
  }
  report::warn_of_shortfalls(engine.chain(), engine.safety_shortfalls(), warnings);
  task::settle();
  store.append({{sealed(1, encode(event, *extract.supply))}});
  return warnings;
}

/// The book starts empty, and takes the same tables as an update: only that knows of firm moves and stranded goods.
std::vector<Finding> found_by_update(Store& store, Extract extract) {
  auto chain = std::make_shared<Chain>(*extract.chain);
  chain->receipts.clear();
  chain->released.clear();
  auto supply = std::make_shared<Supply>(*extract.supply);
  supply->chain = chain;
  supply->text = supply_text(*supply);
  const Event event{1, "init", wall_time(), supply, Clock()};
  Image image;
  image.fold(event);
  State state(std::move(image));
  Transaction transaction(state, store, event.time);
  extract.supply = std::make_shared<Supply>(*extract.supply);
  extract.supply->chain = extract.chain = std::make_shared<Chain>(*extract.chain);
  extract.has_demand = extract.is_first = true;
  UpdateReport report = apply_extract(state, &transaction, std::move(extract), {}, task::deadline()).report;
  std::vector<Entry> entries{sealed(1, encode(event, *supply))};
  entries.insert(entries.end(), transaction.entries().begin(), transaction.entries().end());
  store.append(entries);
  return std::move(report.warnings);
}

}  // namespace

void find_reasons(PromiseEngine& engine, const Supply& supply, Record& record) {
  const Quantity late = total_of(record.lines) + record.unplanned - total_by(record.lines, record.terms.due);
  if (late.is_zero() || !record.is_open() || supply.chain->site_names.find(record.site) == kNone ||
      supply.chain->item_names.find(record.item) == kNone)
    return;
  if (record.terms.due - supply.offset > supply.chain->periods()) {
    record.reasons = {{"other", "It is due after the horizon, and gets a date when the horizon reaches it."}};
    return;
  }
  const Period present = supply.offset + engine.ledger().first_open_period();
  if (record.terms.due < present && record.unplanned.is_zero() && record.lines.back().period <= present) {
    record.reasons = {{"other", "It was overdue already, and comes as soon as can be."}};
    return;
  }
  Order order = engine_order(record, supply, {{1, late}});
  order.id += "\t(late)";
  order.max_late = 0;
  record.reasons = {{"other", "The least-cost plan for the rows of demand does not deliver it by then."}};
  if (supply.chain->settings.lead_times != LeadTimeRule::proportional)  // where each quote is a solver's run
    keep_reasons(record, engine.answer({&order, 1}, {.with_supply = false}, false)[0].reasons);
}

std::vector<Finding> found_book(Store& store, const Extract& extract) {
  const Chain& chain = *extract.chain;
  if (chain.fixes_moves()) return found_by_update(store, extract);
  try {
    return found_on_plan(store, extract);
  } catch (const NoPlanError&) {
    const auto is_for_customer = [&](const Receipt& row) { return chain.sites[row.site].customer; };
    if (std::none_of(chain.receipts.begin(), chain.receipts.end(), is_for_customer)) throw;
    return found_by_update(store, extract);
  }
}

}  // namespace troth::book
