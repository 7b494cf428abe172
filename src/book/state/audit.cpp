#include "book/state/audit.hpp"

#include <fmt/core.h>

#include "book/state/state.hpp"
#include "book/state/unit_ledger.hpp"
#include "book/storage/archive.hpp"
#include "book/storage/format.hpp"
#include "promise/adopt.hpp"

namespace troth::book {

using namespace promise;

namespace {

/// With what has gone as orders of their own, which the checker gives windows of their own.
CheckResult check_image(const Image& image, Plan& plan) {
  const Supply& supply = *image.supply;
  plan = {.status = PlanStatus::feasible, .moves = image.moves};
  std::vector<Promise> promises;
  const auto add = [&](Promise promise, const Lines& deliveries) {
    for (const Line& line : deliveries)
      plan.deliveries.push_back({promise.order.id, line.period - supply.offset, line.quantity});
    promises.push_back(std::move(promise));
  };
  for (const RecordPtr& record : image.records) {
    if (!record->lines.empty() || !record->planned.empty()) add(open_promise(*record, supply), record->planned);
    if (!record->gone.empty()) add(gone_promise(*record, supply), record->gone);
  }
  CheckResult result = check_plan(*supply.chain, plan, promises);
  result.cost.lateness += unplanned_cost(image);
  return result;
}

void check_orders(const Image& image, std::vector<Violation>& violations) {
  std::unordered_map<std::string_view, std::size_t> seen(image.records.size());
  const Quantity forgiven = Quantity::from_millionths(image.supply->chain->settings.whole ? 0 : 100);
  for (const RecordPtr& record : image.records) {
    const auto require = [&](bool holds, std::string_view fault) {
      if (!holds) violations.push_back({"order", fmt::format("order {} {}", record->terms.id, fault)});
    };
    const Quantity owed = total_of(record->lines) + record->unplanned;
    const Quantity left = record->terms.quantity - record->shipped;
    require(seen.emplace(record->terms.id, record->number).second, "stands in the book twice");
    require(!record->is_open() || (owed <= left + forgiven && owed + forgiven >= left && left > Quantity()),
            "is open, but is not promised what is left of it");
    require(record->is_open() || owed.is_zero(), "is closed, but still holds supply");
    require(record->state != OrderState::shipped || left.is_zero(), "is closed as shipped, but is not");
    require(total_of(record->gone) <= record->shipped + record->stranded + forgiven, "locks more than has gone");
  }
}

/// With its tables written afresh, as two versions may store the same tables in different words.
std::string spelt_out(Image image) {
  const auto supply = std::make_shared<Supply>(*image.supply);
  supply->text.clear();
  image.supply = supply;
  return encode(image);
}

}  // namespace

Money unplanned_cost(const Record& record, const Supply& supply) {
  if (!record.is_demand || record.unplanned.is_zero()) return 0;
  Order order = record.terms;
  order.due = std::min(order.due - supply.offset, supply.chain->periods());
  return unmet_cost(*supply.chain, order) * record.unplanned.value();
}

Money unplanned_cost(const Image& image) {
  Money cost = 0;
  for (const RecordPtr& record : image.records) cost += unplanned_cost(*record, *image.supply);
  return cost;
}

Plan plan_of(const Image& image) {
  Plan plan;
  const CheckResult result = check_image(image, plan);
  if (!result.passed()) throw std::logic_error("the checker rejects the book's plan: " + result.violations[0].message);
  plan.cost = result.cost;
  if (image.supply->chain->has_safety_stock()) plan.safety_shortfalls = State(image).engine().safety_shortfalls();
  for (Delivery& delivery : plan.deliveries) delivery.order.resize(own_id(delivery.order).size());
  std::stable_sort(plan.deliveries.begin(), plan.deliveries.end(),
                   [](const Delivery& a, const Delivery& b) { return a.period < b.period; });
  return plan;
}

std::vector<Promise> promises_of(const Image& image) {
  std::vector<Promise> promises;
  for (const RecordPtr& record : image.records) {
    const Lines lines = joined(record->lines, record->gone);
    if (lines.empty()) continue;
    Order order = engine_order(*record, *image.supply, lines);
    order.partial = order.partial || !record->gone.empty();
    if (!record->gone.empty()) order.max_early = order.due;
    promises.push_back({std::move(order), shifted(lines, -image.supply->offset)});
  }
  return promises;
}

AuditReport audit(Store& store) {
  AuditReport report;
  Image image;
  UnitLedger units(report.violations);
  std::optional<Sequence> base;
  try {
    store.verify();
    const std::optional<Entry> snapshot = store.snapshot();
    if (snapshot) require_whole(store, *snapshot, "snapshot");
    base = base_of(store);
    read_log(store, *base, store.head(), [&](const Entry& entry) {
      const Event event = decode_event(entry.text, image.supply);
      units.see(image, event);
      image.fold(event);
      if (!snapshot || snapshot->sequence != image.sequence) return;
      net_moves(image.moves);
      if (spelt_out(image) != spelt_out(decode_image(snapshot->text)))
        report.violations.push_back({"snapshot", "the snapshot does not agree with the log"});
    });
  } catch (const UnavailableError&) {
    throw;
  } catch (const StorageError& error) {
    if (base) require_same_base(store, *base);
    report.violations.push_back({"log", error.what()});
    return report;
  }
  net_moves(image.moves);
  Plan plan;
  const CheckResult result = check_image(image, plan);
  report.violations.insert(report.violations.end(), result.violations.begin(), result.violations.end());
  check_orders(image, report.violations);
  units.close(image);
  report.decisions = image.sequence;
  report.orders =
      std::count_if(image.records.begin(), image.records.end(), [](const RecordPtr& own) { return !own->is_internal; });
  report.cost = result.cost;
  return report;
}

Sequence back_up(Store& store, const std::string& address) {
  constexpr std::size_t kAtOnce = 1'000;
  // Until it is archived the log only grows, so everything up to one head is a whole book, whatever is added meanwhile.
  const std::optional<Entry> snapshot = store.snapshot();
  const Sequence base = base_of(store);
  const Sequence head = store.head();
  create_store(address, [&](Store& copy) {
    // Before its base, an archived book has only some decisions.
    std::vector<Entry> entries = store.read(1, base - 1);
    for (const Entry& entry : entries) require_whole(store, entry, "decision");
    read_log_of(store, base, base, head, [&](const Entry& entry) {
      entries.push_back(entry);
      if (entries.size() < kAtOnce && entry.sequence < head) return;
      copy.append(entries);
      entries.clear();
    });
    require_same_base(store, base);
    if (!snapshot || snapshot->sequence < base) return;
    require_whole(store, *snapshot, "snapshot");
    copy.save_snapshot(*snapshot);
  });
  return head;
}

}  // namespace troth::book
