// Orders, their histories and the book's reports, for programs.
#pragma once

#include "book/state/state.hpp"
#include "io/output/json_writer.hpp"

namespace troth::book {

void write_order(io::JsonWriter& json, const Chain& chain, const BookedOrder& order);
void write_order_members(io::JsonWriter& json, const Chain& chain, const BookedOrder& order);
void write_lines(io::JsonWriter& json, const Chain& chain, const Lines& lines);
void write_redatings(io::JsonWriter& json, const Chain& chain, const std::vector<Redating>& changes);
/// The order, with the member `changes`.
void write_shipped(io::JsonWriter& json, const Chain& chain, const ShipReport& report);
void write_archive(io::JsonWriter& json, const ArchiveReport& report);
void write_page(io::JsonWriter& json, const Chain& chain, const OrderPage& page, const OrderQuery& query);
void write_history(io::JsonWriter& json, const Chain& chain, const std::vector<OrderEvent>& events);
/// `chain` is the one that the report's periods refer to.
void write_update(io::JsonWriter& json, const Chain& chain, const UpdateReport& report);
void write_audit(io::JsonWriter& json, const AuditReport& report);
void write_clock(io::JsonWriter& json, const State& state);

/// The answer, with the order's state.
std::string answer_json(const Chain& chain, const Answer& answer, const BookedOrder& order);
/// The reverse, for the order as it was then. Supply is left out if the tables have moved on since.
Answer answer_in(std::string_view json, const Chain& chain, const BookedOrder& order);

/// The most periods by which any unit has moved, later being above zero; empty where a date is lacking.
std::optional<Period> periods_moved(const Redating& change);

}  // namespace troth::book
