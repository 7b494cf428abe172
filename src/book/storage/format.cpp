#include "book/storage/format.hpp"

namespace troth::book {
namespace {

constexpr std::array<std::string_view, 6> kStates{"held", "promised", "shipped", "cancelled", "expired", "refused"};
constexpr std::array<std::string_view, 4> kOutcomes{"on_time", "split", "late", "refused"};

/// The columns that orders have gained since format 1. A new one goes here: it is then stored, and counts in the hash
/// of any request that gives it.
void later_terms_fields(auto& /*io*/, auto& /*order*/) {}

/// All but the id, which comes first.
void record_fields(auto& io, auto& record) {
  auto& terms = record.terms;
  io("number", record.number)("state", Worded{record.state, kStates})("outcome", Worded{record.outcome, kOutcomes});
  io("is_demand", record.is_demand)("site", record.site)("item", record.item)("quantity", terms.quantity);
  io("due", terms.due)("max_early", terms.max_early)("max_late", terms.max_late)("early_cost", terms.early_cost);
  io("late_cost", terms.late_cost)("backlog_cost", terms.backlog_cost)("unmet_cost", terms.unmet_cost);
  io("partial", terms.partial, true)("priority", terms.priority)("group", terms.group);
  later_terms_fields(io, record);
  io("first_promised", record.first_promised)("promised", record.promised)("shipped", record.shipped);
  io("unplanned", record.unplanned)("stranded", record.stranded)("expires", record.expires);
  io("lines", record.lines)("planned", record.planned)("gone", record.gone)("history", record.history);
  io("terms_hash", record.terms_hash)("text_hash", record.text_hash);
}

// These follow their order's line.
void source_fields(auto& io, auto& source) {
  io("customer", source.customer)("document", source.document)("line", source.line);
}
void shipment_fields(auto& io, auto& shipment) {
  io("reference", shipment.reference)("quantity", shipment.quantity)("at", shipment.at);
}
void reason_fields(auto& io, auto& reason) { io("kind", reason.kind)("message", reason.message); }

/// Names stand for the operation, whose id holds in one chain only.
void move_fields(auto& io, auto& move, const Chain& chain) {
  io("activity", Worded{move.activity, kActivities})("site", Named{move.site, chain.site_names});
  io("to", Named{move.to, chain.site_names})("item", Named{move.item, chain.item_names});
  io("start", move.start)("quantity", move.quantity);
}

void clock_fields(auto& io, auto& clock) { io("now", clock.now)("zone", clock.zone); }
void head_fields(auto& io, auto& event) { io("sequence", event.sequence)("kind", event.kind)("time", event.time); }

void write_plan(Writer& writer, const Chain& chain, const std::vector<Move>& moves,
                const std::vector<RecordPtr>& records) {
  for (const Move& move : moves) move_fields(writer.line("move"), move, chain);
  for (const RecordPtr& record : records) {
    record_fields(writer.line("order")("id", record->terms.id), *record);
    if (record->terms.source) source_fields(writer.line("source"), *record->terms.source);
    for (const Shipment& shipment : record->shipments) shipment_fields(writer.line("shipment"), shipment);
    for (const Reason& reason : record->reasons) reason_fields(writer.line("reason"), reason);
  }
}

/// Reads a decision of any format, a line at a time.
class EventReader {
 public:
  explicit EventReader(std::string_view text)
      : named_(text.starts_with("decision\tsequence=") ? "" : from_format_1(text)),
        reader_(named_.empty() ? text : named_) {
    if (reader_.line() != "decision") reader_.fail();
    head_fields(reader_, event_);
  }

  Event whole(SupplyPtr supply) {
    for (std::string_view tag = reader_.line(); !tag.empty(); tag = reader_.line()) {
      if (tag == "move" && supply) {
        Move& move = event_.moves.emplace_back();
        move_fields(reader_, move, *supply->chain);
        if (std::min({move.site, move.to, move.item}) < 0) reader_.fail();
      } else if (tag == "supply") {
        supply = event_.supply = read_supply(reader_);
      } else if (tag == "clock") {
        clock_fields(reader_, *(event_.clock = Clock()));
      } else if (tag == "answer" || tag == "note") {
        reader_.skip();
      } else if (!read_order_line(tag, "")) {
        reader_.fail();
      }
    }
    return std::move(event_);
  }

  Event about(std::string_view order) {
    for (std::string_view tag = reader_.line(); !tag.empty(); tag = reader_.line()) {
      if (tag == "answer" || tag == "note") {
        if (reader_("order", id_); id_ == order)
          reader_("text", (tag == "answer" ? event_.answers : event_.notes)[id_]);
      } else {
        read_order_line(tag, order);
      }
      reader_.skip();
    }
    return std::move(event_);
  }

 private:
  /// False where the line is not part of an order, or not of the `only` one that is wanted.
  bool read_order_line(std::string_view tag, std::string_view only) {
    if (tag == "order") {
      reader_("id", id_);
      record_ = only.empty() || id_ == only ? std::make_shared<Record>() : nullptr;
      if (!record_) return false;
      record_->terms.id = id_;
      record_fields(reader_, *record_);
      event_.records.push_back(record_);
    } else if (tag == "source" && record_) {
      const auto source = std::make_shared<OrderSource>();
      source_fields(reader_, *source);
      record_->terms.source = source;
    } else if (tag == "shipment" && record_) {
      shipment_fields(reader_, record_->shipments.emplace_back());
    } else if (tag == "reason" && record_) {
      reason_fields(reader_, record_->reasons.emplace_back());
    } else {
      return false;
    }
    return true;
  }

  std::string named_;  // a decision of format 1, with its fields named
  Reader reader_;
  Event event_;
  std::string id_;
  std::shared_ptr<Record> record_;  // the last one read
};

}  // namespace

std::string encode(const Event& event, const Supply& supply) {
  Writer writer;
  head_fields(writer.line("decision"), event);
  if (event.supply) write_supply(writer, *event.supply);
  if (event.clock) clock_fields(writer.line("clock"), *event.clock);
  write_plan(writer, *supply.chain, event.moves, event.records);
  for (const auto& [order, answer] : event.answers) writer.line("answer")("order", order)("text", answer);
  for (const auto& [order, note] : event.notes) writer.line("note")("order", order)("text", note);
  return writer.take();
}

std::string encode(const Image& image) {
  return encode({image.sequence, "snapshot", 0, image.supply, image.clock, image.moves, image.records}, *image.supply);
}

Event decode_event(std::string_view text, const SupplyPtr& supply) { return EventReader(text).whole(supply); }

Event decode_event_for(std::string_view text, std::string_view order) { return EventReader(text).about(order); }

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
  const Order& terms = order.terms;
  Writer writer;
  // Books hold hashes of just these values, in this order: never add to them.
  writer.cells(order.site, order.item, terms.quantity, terms.due, terms.max_early, terms.max_late, terms.early_cost,
               terms.late_cost, terms.backlog_cost, terms.unmet_cost, terms.partial, terms.priority, terms.group);
  later_terms_fields(writer, order);
  return hash_of(writer.take());
}

}  // namespace troth::book
