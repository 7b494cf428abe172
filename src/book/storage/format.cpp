#include "book/storage/format.hpp"

namespace troth::book {
namespace {

constexpr std::array<std::string_view, 6> kStates{"held", "promised", "shipped", "cancelled", "expired", "refused"};
constexpr std::array<std::string_view, 4> kOutcomes{"on_time", "split", "late", "refused"};

void terms_fields(auto& io, auto& order) {
  auto& terms = order.terms;
  io(order.site, order.item, terms.quantity, terms.due, terms.max_early, terms.max_late, terms.early_cost,
     terms.late_cost, terms.backlog_cost, terms.unmet_cost, terms.partial, terms.priority, terms.group);
}

/// All but the id, which comes first.
void record_fields(auto& io, auto& record) {
  io(record.number, Worded{record.state, kStates}, Worded{record.outcome, kOutcomes}, record.is_demand);
  terms_fields(io, record);
  io(record.first_promised, record.promised, record.shipped, record.unplanned, record.stranded, record.expires);
  for (auto* lines : {&record.lines, &record.planned, &record.gone})
    io.list(*lines, [&](auto& line) { io(line.period, line.quantity); });
  io.list(record.shipments, [&](auto& shipment) { io(shipment.reference, shipment.quantity, shipment.at); });
  io.list(record.history, [&](auto& sequence) { io(sequence); });
  io(record.terms_hash, record.text_hash);
}

void move_fields(auto& io, auto& move, const Chain& chain) {
  io(Worded{move.activity, kActivities}, Named{move.site, chain.site_names}, Named{move.to, chain.site_names},
     Named{move.item, chain.item_names}, move.start, move.quantity);
}

void write_plan(Writer& writer, const Chain& chain, const std::vector<Move>& moves,
                const std::vector<RecordPtr>& records) {
  for (const Move& move : moves) move_fields(writer.line("move"), move, chain);
  for (const RecordPtr& record : records) record_fields(writer.line("order")(record->terms.id), *record);
}

RecordPtr read_record(Reader& reader, std::string id) {
  auto record = std::make_shared<Record>();
  record->terms.id = std::move(id);
  record_fields(reader, *record);
  return record;
}

Event read_head(Reader& reader) {
  Event event;
  if (reader.line() != "decision") reader.fail();
  reader(event.sequence, event.kind, event.time);
  return event;
}

}  // namespace

std::string encode(const Event& event, const Supply& supply) {
  Writer writer;
  writer.line("decision")(event.sequence, event.kind, event.time);
  if (event.supply) write_supply(writer, *event.supply);
  if (event.clock) writer.line("clock")(event.clock->now, event.clock->zone);
  write_plan(writer, *supply.chain, event.moves, event.records);
  for (const auto& [order, answer] : event.answers) writer.line("answer")(order, answer);
  for (const auto& [order, note] : event.notes) writer.line("note")(order, note);
  return writer.take();
}

std::string encode(const Image& image) {
  Writer writer;
  writer.line("decision")(image.sequence, "snapshot", 0);
  write_supply(writer, *image.supply);
  writer.line("clock")(image.clock.now, image.clock.zone);
  write_plan(writer, *image.supply->chain, image.moves, image.records);
  return writer.take();
}

Event decode_event(std::string_view text, const SupplyPtr& supply) {
  Reader reader(text);
  Event event = read_head(reader);
  for (std::string_view tag = reader.line(); !tag.empty(); tag = reader.line()) {
    if (tag == "move" && (event.supply || supply)) {
      Move& move = event.moves.emplace_back();
      move_fields(reader, move, *(event.supply ? event.supply : supply)->chain);
      if (std::min({move.site, move.to, move.item}) < 0) reader.fail();
    } else if (tag == "order") {
      std::string id;
      reader(id);
      event.records.push_back(read_record(reader, std::move(id)));
    } else if (tag == "supply") {
      event.supply = read_supply(reader);
    } else if (tag == "clock") {
      event.clock = Clock();
      reader(event.clock->now, event.clock->zone);
    } else if (tag != "answer" && tag != "note") {
      reader.fail();
    }
  }
  return event;
}

Event decode_event_for(std::string_view text, std::string_view order) {
  Reader reader(text);
  Event event = read_head(reader);
  std::string id;
  for (std::string_view tag = reader.line(); !tag.empty(); tag = reader.line()) {
    if (tag != "order" && tag != "answer" && tag != "note") continue;
    reader(id);
    if (id != order) continue;
    if (tag == "order") {
      event.records.push_back(read_record(reader, id));
    } else {
      reader((tag == "answer" ? event.answers : event.notes)[id]);
    }
  }
  return event;
}

Image decode_image(std::string_view text) {
  const Event event = decode_event(text, nullptr);
  Image image{.sequence = event.sequence - 1};
  image.fold(event);
  return image;
}

/// FNV-1a.
std::uint64_t hash_of(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  return hash;
}

std::uint64_t hash_of_terms(const BookedOrder& order) {
  Writer writer;
  terms_fields(writer, order);
  return hash_of(writer.take());
}

}  // namespace troth::book
