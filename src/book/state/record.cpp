#include "book/state/record.hpp"

#include <fmt/core.h>

#include <array>

#include "book/state/operations.hpp"
#include "quote/quick.hpp"

namespace troth::book {

void Image::fold(const Event& event) {
  if (event.base == event.sequence) *this = {.sequence = event.sequence - 1};
  if (event.sequence != sequence + 1 || (!supply && !event.supply))
    throw StorageError(fmt::format("decision {} is missing from its log", sequence + 1));
  sequence = event.sequence;
  if (event.supply) {
    if (supply) moves = carried(std::move(moves), *supply, *event.supply);
    supply = event.supply;
  }
  if (event.clock) clock = *event.clock;
  if (event.base != 0)
    std::tie(base, archived, archived_ids) = std::tie(event.base, event.archived, event.archived_ids);
  for (const FirmMove& move : event.firm)
    move.quantity.is_zero() ? void(firm.erase(move.id)) : void(firm[move.id] = move);
  moves.insert(moves.end(), event.moves.begin(), event.moves.end());
  for (const RecordPtr& record : event.records) {
    if (record->number > records.size()) throw StorageError(fmt::format("decision {} skips an order", sequence));
    (record->number == records.size() ? records.emplace_back() : records[record->number]) = record;
  }
}

Event event_of(const Image& image) {
  Event event{image.sequence, "snapshot", 0, image.supply, image.clock, image.moves, image.records};
  for (const auto& [id, move] : image.firm) event.firm.push_back(move);
  std::tie(event.base, event.archived, event.archived_ids) = std::tie(image.base, image.archived, image.archived_ids);
  return event;
}

Quantity shipped_since_count(const Record& record, const Supply& supply) {
  Quantity since;
  for (const Shipment& shipment : record.shipments)
    since += shipment.is_void || supply.counts(shipment) ? Quantity() : shipment.quantity;
  return since;
}

std::vector<Move> carried(std::vector<Move> moves, const Supply& from, const Supply& to) {
  const auto new_ids = [](const Names& before, const Names& after) {
    std::vector<std::int32_t> ids;
    ids.reserve(before.size());
    for (const std::string& name : before.all()) ids.push_back(after.find(name));
    return ids;
  };
  const std::vector<SiteId> sites = new_ids(from.chain->site_names, to.chain->site_names);
  const std::vector<ItemId> items = new_ids(from.chain->item_names, to.chain->item_names);
  const Minute shift = to.origin() - from.origin();
  std::size_t kept = 0;
  for (Move move : moves) {
    const std::string_view name = recipe_or_mode_of(*from.chain, move);
    move = {move.activity, sites[move.site], sites[move.to], items[move.item], move.start - shift, move.quantity};
    if (move.start <= 0 || std::min({move.site, move.to, move.item}) < 0) continue;
    move.operation = operation_called(*to.chain, move, name);
    if (move.operation != kLostOperation || name.empty()) moves[kept++] = move;
  }
  moves.resize(kept);
  return moves;
}

std::string_view part_of(const Order& terms) {
  return terms.group.empty() && terms.source ? terms.source->document : terms.group;
}

BookedOrder shown(const Record& record, const Supply& supply) {
  BookedOrder order = record;
  const Period offset = supply.offset;
  order.terms.due -= offset;
  order.lines = promise::shifted(std::move(order.lines), -offset);
  if (order.promised) *order.promised -= offset;
  if (order.first_promised) *order.first_promised -= offset;
  if (order.expires) *order.expires -= supply.origin();
  return order;
}

void restate(Record& record) {
  const bool is_dated = record.unplanned.is_zero() && !record.lines.empty();
  record.promised = is_dated ? std::optional(record.lines.back().period) : std::nullopt;
  if (!record.first_promised) record.first_promised = record.promised;
  const bool starts_on_time = !record.lines.empty() && record.lines.front().period <= record.terms.due;
  record.outcome = is_dated         ? quote::outcome_of(record.terms, record.lines)
                   : starts_on_time ? Outcome::split
                                    : Outcome::late;
  if (record.outcome == Outcome::on_time) record.reasons.clear();
}

void keep_reasons(Record& record, const std::vector<Reason>& reasons) {
  if (!reasons.empty()) record.reasons.clear();
  for (const Reason& reason : reasons) record.reasons.push_back({reason.kind, reason.message});
}

const char* name_of(OrderState state) {
  return std::array{"held", "promised", "shipped", "cancelled", "expired", "refused"}[static_cast<int>(state)];
}

}  // namespace troth::book
