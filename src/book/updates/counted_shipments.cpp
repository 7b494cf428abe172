#include "book/updates/counted_shipments.hpp"

#include <fmt/core.h>

#include "book/orders/transaction.hpp"
#include "io/chain/rows.hpp"

namespace troth::book {

using namespace promise;

namespace {

/// The order's earliest units leave.
void ship_before_count(Draft::Edit& edit, Shipment shipment, std::string note) {
  Record& record = edit.record;
  shipment.lines = take_earliest(record.lines, shipment.quantity);
  record.unplanned -= shipment.quantity - total_of(shipment.lines);
  record.gone =
      joined(record.gone, take_earliest(record.planned, record.lines.empty() ? kUnlimited : shipment.quantity));
  record.shipped += shipment.quantity;
  record.shipments.push_back(std::move(shipment));
  if (record.shipped == record.terms.quantity) record.state = OrderState::shipped;
  edit.shipment_notes.push_back(std::move(note));
}

/// How much of the row's shipment is new to the book. A row that it can't take gets a warning.
Quantity quantity_to_record(io::Rows& rows, const Record* record, Quantity quantity) {
  const auto pass_over = [&](const std::string& message, const char* mend) {
    rows.tally("order", message, mend, Finding::Kind::set_aside);
    return Quantity();
  };
  const std::string order = in_quotes(rows.text("order"));
  if (record == nullptr || record->is_internal) {
    return pass_over(fmt::format("the book has no order {}, so its shipment is passed over", order),
                     "Give the id that the order has in the book.");
  }
  const auto is_same = [&](const Shipment& own) { return own.reference == rows.text("shipment"); };
  if (std::any_of(record->shipments.begin(), record->shipments.end(), is_same)) return {};
  if (record->state != OrderState::promised) {
    return pass_over(fmt::format("order {} is not promised, so its shipment is passed over", order),
                     "Confirm a hold first. A closed order takes no more shipments.");
  }
  const Quantity open = record->terms.quantity - record->shipped;
  if (quantity > open) {
    rows.tally("quantity", fmt::format("order {} has only {} left to ship", order, open.text()),
               "Only that much is recorded.");
  }
  return std::min(quantity, open);
}

}  // namespace

void ship_as_listed(Draft& draft, Extract& extract) {
  std::vector<Finding> findings;
  for (io::Rows rows(*extract.shipments, io::schema_of("shipments"), findings); rows.next();) {
    const std::string reference(rows.text("shipment"));
    const Quantity listed = rows.quantity("quantity");
    if (!rows.is_sound() || listed.is_zero()) continue;
    require_id(reference, "shipment");
    const Record* record = draft.find(rows.text("order"));
    const Quantity quantity = quantity_to_record(rows, record, listed);
    if (quantity.is_zero()) continue;
    if (draft.state().chain().settings.whole && !quantity.is_whole()) {
      rows.error("quantity", quantity.text() + " units can't be shipped",
                 "Give a quantity above 0, in the tables' units.");
      continue;
    }
    ship_before_count(draft.unsettle(record->number), {reference, quantity, *extract.count, draft.state().sequence()},
                      fmt::format("{} shipped as {}.", quantity.text(), reference));
  }
  if (io::has_errors(findings)) throw InputError(std::move(findings));
  extract.warnings.insert(extract.warnings.end(), findings.begin(), findings.end());
}

void ship_as_planned(Draft& draft, Minute count) {
  const State& state = draft.state();
  const Chain& chain = state.chain();
  const Period ended = count / chain.calendar().minutes;
  for (std::size_t number = 0; number < draft.size(); ++number) {
    const Record& record = draft[number];
    if (record.planned.empty() || record.state != OrderState::promised) continue;
    const std::optional<Minute> closing = chain.closing(site_id(chain, record.site), ended + 1 - state.supply().offset);
    const bool has_closed = closing && state.supply().origin() + *closing <= count;
    const Quantity delivered = total_by(record.planned, ended + (has_closed ? 1 : 0));
    if (delivered.is_zero()) continue;
    const Quantity shipped = delivered == total_of(record.planned) ? total_of(record.lines) : delivered;
    ship_before_count(draft.unsettle(number), {"", shipped, count, state.sequence()},
                      shipped.text() + " taken as shipped, as planned.");
  }
}

}  // namespace troth::book
