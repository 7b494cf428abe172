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

/// The rows of one order and reference, as an export has one for each lot.
struct ListedShipment {
  std::string order;
  std::string reference;
  Quantity quantity;
  std::size_t row = 0;  // the first
};

std::vector<ListedShipment> read_shipments(Extract& extract) {
  std::vector<ListedShipment> listed;
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> places;
  std::vector<Finding> findings;
  for (io::Rows rows(*extract.shipments, io::schema_of("shipments"), findings); rows.next();) {
    const Quantity quantity = rows.quantity("quantity");
    if (!rows.is_sound() || quantity.is_zero()) continue;
    const auto [place, is_new] = places.try_emplace({rows.text("order"), rows.text("shipment")}, listed.size());
    if (is_new)
      listed.push_back({std::string(rows.text("order")), std::string(rows.text("shipment")), {}, rows.number()});
    Quantity& sum = listed[place->second].quantity;
    sum = std::min(sum + quantity, kLargestQuantity);
  }
  if (io::has_errors(findings)) throw InputError(std::move(findings));
  extract.warnings.insert(extract.warnings.end(), findings.begin(), findings.end());
  return listed;
}

/// How much of it is new to the book. What the book can't take gets a warning.
Quantity quantity_to_record(const Record* record, const ListedShipment& listed, Extract& extract) {
  const auto warn = [&](std::string message, const char* mend) {
    extract.warnings.push_back({false, extract.shipments->file(), listed.row, "", std::move(message), mend});
    return Quantity();
  };
  const std::string order = in_quotes(listed.order);
  if (record == nullptr || record->is_internal) {
    return warn(fmt::format("the book has no order {}, so its shipment is passed over", order),
                "Give the id that the order has in the book.");
  }
  const bool is_rounded = extract.chain->settings.whole && !listed.quantity.is_whole();
  const Quantity quantity =
      is_rounded ? Quantity::units(listed.quantity.millionths() / Quantity::kScale + 1) : listed.quantity;
  for (const Shipment& own : record->shipments) {
    if (own.is_void || own.reference != listed.reference) continue;
    if (own.quantity == quantity) return {};
    return warn(fmt::format("shipment {} is on record as {} units", in_quotes(own.reference), own.quantity.text()),
                "Give another shipment a reference of its own, or void this one first.");
  }
  if (record->state != OrderState::promised) {
    return warn(fmt::format("order {} is not promised, so its shipment is passed over", order),
                "Confirm a hold first. A closed order takes no more shipments.");
  }
  const Quantity open = record->terms.quantity - record->shipped;
  if (quantity > open)
    warn(fmt::format("order {} has only {} left to ship", order, open.text()), "Only that much is recorded.");
  return std::min(quantity, open);
}

}  // namespace

void ship_as_listed(Draft& draft, Extract& extract) {
  for (const ListedShipment& listed : read_shipments(extract)) {
    require_id(listed.reference, "shipment");
    const Record* record = draft.find(listed.order);
    const Quantity quantity = quantity_to_record(record, listed, extract);
    if (quantity.is_zero()) continue;
    ship_before_count(draft.unsettle(record->number),
                      {listed.reference, quantity, *extract.count, draft.state().sequence()},
                      fmt::format("{} shipped as {}.", quantity.text(), listed.reference));
  }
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
