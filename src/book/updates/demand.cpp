// Matches the rows of `demand` with the book's orders.
#include <fmt/core.h>

#include <utility>

#include "book/orders/line_ids.hpp"
#include "book/orders/transaction.hpp"
#include "book/storage/archive.hpp"
#include "book/storage/format.hpp"
#include "book/updates/draft.hpp"
#include "book/updates/merge.hpp"
#include "io/chain/supply.hpp"

namespace troth::book {

using namespace promise;

namespace {

class DemandMatcher {
 public:
  DemandMatcher(State& state, Draft& draft, Extract& extract, const OldEngine& engine)
      : state_(state), draft_(draft), extract_(extract), engine_(engine) {
    if (extract.merged_demand) merged_.emplace(*extract.merged_demand, *extract.chain);
  }

  void run() {
    std::vector<bool> is_named(draft_.size());
    for (const Order& order : rows()) {
      if (order.quantity.is_zero()) {  // set aside, or not among the merged rows
        if (const Record* known = state_.find(order.id)) is_named[known->number] = true;
        continue;
      }
      require_id(order.id, "order");
      Record row = record_of(order, *extract_.supply);
      row.is_demand = true;
      row.state = OrderState::promised;
      row.unplanned = order.quantity;
      row.terms_hash = hash_of_terms(row);
      const Record* known = draft_.find(order.id);
      if (known == nullptr && is_archived(state_.image(), row)) {
        warn(row, "is closed, and has been archived");
        continue;
      }
      if (known == nullptr) {
        draft_.add(std::move(row)).change = "added";
        continue;
      }
      is_named[known->number] = true;
      if (order.overdue > 0) row.terms.max_late = known->terms.max_late;
      // A row without a date, or from a system that writes today for any past one, keeps the date that it had.
      if (order.own_due() == 1 && known->terms.due < row.terms.due) row.terms.due = known->terms.due;
      row.terms_hash = hash_of_terms(row);
      if (known->is_open()) known = &keep_source(*known, row);
      known->is_open() ? match_open(*known, std::move(row)) : match_closed(*known, std::move(row));
    }
    if (extract_.has_demand) {
      for (std::size_t number = 0; number < is_named.size(); ++number) {
        if (!is_named[number]) withdraw(number);
      }
      return;
    }
    for (const std::size_t number : state_.unusual()) {
      if (!is_named[number] && io::is_owed_stock(draft_[number].terms.id)) withdraw(number);
    }
  }

 private:
  /// Merging changes only the orders that the given rows speak of.
  bool is_left_alone(const Order& order, std::string_view item, bool is_alone) const {
    return merged_ && !io::is_owed_stock(order.id) &&
           !merged_->covers(document_of(order), line_of(order), item, is_alone);
  }

  void withdraw(std::size_t number) {
    const Record& record = draft_[number];
    if (!record.is_demand || !record.is_open()) return;
    const bool is_alone = state_.lines_of(document_of(record.terms)).size() <= 1;
    if (is_left_alone(record.terms, record.item, is_alone)) return;
    Draft::Edit& edit = draft_.edit(number);
    release(engine_(), state_.supply(), edit.record, OrderState::cancelled);
    edit.record.terms_hash = 0;
    edit.change = "withdrawn";
    edit.reasons = {"It is no longer a row of demand."};
  }

  /// Under the ids that the book knows them by. Those that are overdue come first, and so get their dates first.
  std::vector<Order> rows() const {
    std::vector<Order> all;
    for (const auto* part :
         {&extract_.with_demand->demand, &std::as_const(extract_).after_horizon, &std::as_const(extract_).set_aside}) {
      std::copy_if(part->begin(), part->end(), std::back_inserter(all),
                   [&](const Order& order) { return extract_.has_demand || io::is_owed_stock(order.id); });
    }
    std::vector<Order*> lines;
    lines.reserve(all.size());
    for (Order& order : all) {
      lines.push_back(&order);
      if (!order.quantity.is_zero() && is_left_alone(order, extract_.chain->item_names[order.item], false))
        order.quantity = {};
    }
    keep_line_ids(state_, *extract_.with_demand, extract_.supply->offset, lines);
    std::stable_partition(all.begin(), all.end(), [](const Order& order) { return order.overdue > 0; });
    return all;
  }

  /// The row's customer and line number are noted without counting as a change. What it leaves out stays.
  const Record& keep_source(const Record& known, Record& row) {
    const OrderSource had = known.terms.source ? *known.terms.source : OrderSource();
    OrderSource source = row.terms.source ? *row.terms.source : had;
    if (source.customer.empty()) source.customer = had.customer;
    if (source.line.empty()) source.line = had.line;
    if (source.document.empty()) source.document = had.document;
    row.terms.source = source == had ? known.terms.source : std::make_shared<OrderSource>(std::move(source));
    if (row.terms.source == known.terms.source) return known;
    Record& record = draft_.edit(known.number).record;
    record.terms.source = row.terms.source;
    return record;
  }

  static bool is_same_delivery(const Record& a, const Record& b) {
    return has_same_place(a, b) && a.terms.due == b.terms.due;
  }

  void warn(const Record& known, const std::string& why) {
    extract_.warnings.push_back(
        {.is_error = false,
         .file = "demand",
         .message = fmt::format("order {} {}, so its row is passed over", in_quotes(known.terms.id), why),
         .mend =
             known.state == OrderState::shipped
                 ? "If the order is still owed, void its shipment. If the row is a new order, give it an id of its own."
                 : "If the row is a new order, give it an id of its own."});
  }

  void match_closed(const Record& known, Record row) {
    const bool is_counted_out =
        extract_.count && std::all_of(known.shipments.begin(), known.shipments.end(),
                                      [&](const Shipment& own) { return own.at <= *extract_.count; });
    const bool is_another = known.is_demand && (known.terms_hash == 0 || !is_same_delivery(known, row));
    if (known.state != OrderState::refused && !(is_another && (!known.takes_stock() || is_counted_out)))
      return warn(known, fmt::format("is {} in the book", name_of(known.state)));
    Draft::Edit& edit = draft_.edit(known.number);
    row.number = known.number;
    row.history = known.history;
    row.text_hash = known.text_hash;
    edit = {std::move(row), "added"};
  }

  /// Whether so much is left of the order, or was at some time since the last count: an extract takes a while to come.
  bool was_left(const Record& record, Quantity quantity) const {
    Quantity left = record.terms.quantity - record.shipped;
    for (auto own = record.shipments.rbegin(); own != record.shipments.rend() && left != quantity; ++own) {
      if (!own->is_void && !extract_.supply->counts(*own)) left += own->quantity;
    }
    return left == quantity;
  }

  /// A row may give the whole quantity or what is left of it. Beside a new stock count, any other figure is what is
  /// left.
  Quantity whole_quantity(const Record& known, Quantity given) const {
    if (given == known.terms.quantity || was_left(known, given)) return known.terms.quantity;
    return extract_.count ? known.shipped + given : std::max(given, known.shipped);
  }

  void match_open(const Record& known, Record row) {
    // A row that is as it was, but for what has shipped since, undoes nothing that has been done to the order.
    if (known.terms_hash == row.terms_hash) return;
    row.terms.quantity = whole_quantity(known, row.terms.quantity);
    row.terms_hash = hash_of_terms(row);
    if (known.terms_hash == row.terms_hash) return;
    Record asked = known;
    if (known.is_demand) {
      asked.terms = row.terms;
      asked.terms_hash = row.terms_hash;
    }
    asked.site = row.site;
    asked.item = row.item;
    asked.terms.due = row.terms.due;
    asked.terms.quantity = row.terms.quantity;
    if (hash_of_terms(asked) == hash_of_terms(known)) return;
    if (!known.shipped.is_zero() && !has_same_place(asked, known))
      return warn(known, "has been shipped in part, to another site or as another item");

    Record record = known;
    const Quantity open = asked.terms.quantity - record.shipped;
    const bool keeps_dates = is_same_delivery(asked, record) && asked.terms.max_early == record.terms.max_early &&
                             asked.terms.partial == record.terms.partial &&
                             (asked.terms.partial || open <= total_of(record.lines));
    RollbackGuard guard(engine_());
    give_back(engine_(), state_.supply(), record, keeps_dates ? open : Quantity());
    if (!record.gone.empty() && !has_same_place(asked, record))
      return warn(known, "is on its way, to another site or as another item");
    guard.keep();
    record.terms = asked.terms;
    record.site = asked.site;
    record.item = asked.item;
    record.terms_hash = asked.terms_hash;
    record.unplanned = open - total_of(record.lines);
    if (open.is_zero()) record.state = OrderState::shipped;
    Draft::Edit& edit = draft_.edit(known.number);
    edit.record = std::move(record);
    edit.change = "changed";
    edit.reasons = {"Its row of demand has changed."};
  }

  State& state_;
  Draft& draft_;
  Extract& extract_;
  const OldEngine& engine_;
  std::optional<DemandKeys> merged_;
};

}  // namespace

void match_demand(State& state, Draft& draft, Extract& extract, const OldEngine& engine) {
  DemandMatcher(state, draft, extract, engine).run();
}

}  // namespace troth::book
