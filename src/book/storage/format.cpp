#include "book/storage/format.hpp"

#include "book/state/operations.hpp"
#include "book/storage/delta.hpp"

namespace troth::book {
namespace {

constexpr std::array<std::string_view, 6> kStates{"held", "promised", "shipped", "cancelled", "expired", "refused"};
constexpr std::array<std::string_view, 4> kOutcomes{"on_time", "split", "late", "refused"};

/// The columns that orders have gained since format 1. A new one goes here: it is then stored, and counts in the hash
/// of any request that gives it.
void later_terms_fields(auto& io, auto& order) { io("use_safety_stock", order.terms.use_safety_stock); }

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
  io("unsupplied", record.unsupplied)("early_from", record.early_from)("is_internal", record.is_internal);
}

// These follow their order's line.
void source_fields(auto& io, auto& source) {
  io("customer", source.customer)("document", source.document)("line", source.line);
}
void shipment_fields(auto& io, auto& shipment) {
  io("reference", shipment.reference)("quantity", shipment.quantity)("at", shipment.at);
  io("sequence", shipment.sequence)("lines", shipment.lines)("is_void", shipment.is_void);
}
void reason_fields(auto& io, auto& reason) { io("kind", reason.kind)("message", reason.message); }

/// Names stand for the operation, whose id holds in one chain only.
void move_fields(auto& io, auto& move, auto& recipe_or_mode, const Chain& chain) {
  io("activity", Worded{move.activity, kActivities})("site", Named{move.site, chain.site_names});
  io("to", Named{move.to, chain.site_names})("item", Named{move.item, chain.item_names});
  io("start", move.start)("quantity", move.quantity)("recipe_or_mode", recipe_or_mode);
}

void clock_fields(auto& io, auto& clock) { io("now", clock.now)("zone", clock.zone); }
void head_fields(auto& io, auto& event) {
  io("sequence", event.sequence)("kind", event.kind)("time", event.time)("base", event.base)("archived",
                                                                                             event.archived);
}

void firm_fields(auto& io, auto& firm) {
  io("id", firm.id)("reference", firm.reference)("activity", Worded{firm.activity, kActivities});
  io("site", firm.site)("to", firm.to)("item", firm.item)("start", firm.start)("quantity", firm.quantity);
  io("is_listed", firm.is_listed)("is_blocked", firm.is_blocked)("recipe_or_mode", firm.recipe_or_mode);
}

void change_fields(auto& io, auto& change) { io("word", change.word)("before", change.before); }

void write_archived_ids(Writer& writer, const ArchivedIds& ids) {
  std::map<Minute, std::vector<std::uint64_t>> by_time;
  for (const auto& [key, at] : ids) by_time[at].push_back(key);
  for (const auto& [at, keys] : by_time) writer.line("archived")("at", at)("keys", keys);
}

void write_plan(Writer& writer, const Chain& chain, const std::vector<Move>& moves,
                const std::vector<RecordPtr>& records) {
  for (const Move& move : moves) {
    const std::string_view name = recipe_or_mode_of(chain, move);
    move_fields(writer.line("move"), move, name, chain);
  }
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
  using Filter = std::function<bool(std::string_view)>;

  explicit EventReader(std::string_view text)
      : named_(text.starts_with("decision\tsequence=") ? "" : from_format_1(text)),
        reader_(named_.empty() ? text : named_) {
    if (reader_.line() != "decision") reader_.fail();
    head_fields(reader_, event_);
  }

  const Event& head() const { return event_; }

  Event whole(SupplyPtr supply) {
    if (event_.base > event_.sequence)
      throw StorageError("decision " + std::to_string(event_.sequence) + " has been archived");
    const auto is_any = [](std::string_view) { return true; };
    for (std::string_view tag = reader_.line(); !tag.empty(); tag = reader_.line()) {
      if (tag == "move" && supply) {
        read_move(*supply->chain);
      } else if (tag == "supply" || (tag == "delta" && supply)) {
        supply = event_.supply =
            read_supply(tag == "delta" ? read_delta(reader_, supply->text) : std::string(reader_.skip_to("end")));
      } else if (tag == "firm") {
        firm_fields(reader_, event_.firm.emplace_back());
      } else if (tag == "clock") {
        clock_fields(reader_, *(event_.clock = Clock()));
      } else if (tag == "archived") {
        read_archived_ids();
      } else if (is_remark(tag)) {
        reader_.skip();
      } else if (!read_order_line(tag, is_any)) {
        reader_.fail();
      }
    }
    return std::move(event_);
  }

  Event about(const Filter& is_wanted) {
    for (std::string_view tag = reader_.line(); !tag.empty(); tag = reader_.line()) {
      if (!is_remark(tag)) {
        read_order_line(tag, is_wanted);
      } else if (reader_("order", id_); is_wanted(id_)) {
        tag == "change" ? change_fields(reader_, event_.changes[id_])
                        : void(reader_("text", (tag == "answer" ? event_.answers : event_.notes)[id_]));
      }
      reader_.skip();
    }
    return std::move(event_);
  }

 private:
  static bool is_remark(std::string_view tag) { return tag == "answer" || tag == "note" || tag == "change"; }

  void read_move(const Chain& chain) {
    Move& move = event_.moves.emplace_back();
    std::string name;
    move_fields(reader_, move, name, chain);
    if (std::min({move.site, move.to, move.item}) < 0) reader_.fail();
    move.operation = operation_called(chain, move, name);
  }

  void read_archived_ids() {
    Minute at = 0;
    std::vector<std::uint64_t> keys;
    reader_("at", at)("keys", keys);
    if (!archived_ids_) event_.archived_ids = archived_ids_ = std::make_shared<ArchivedIds>();
    for (const std::uint64_t key : keys) (*archived_ids_)[key] = at;
  }

  /// False where the line is not part of an order that is wanted.
  template <class Wanted>
  bool read_order_line(std::string_view tag, const Wanted& is_wanted) {
    if (tag == "order") {
      reader_("id", id_);
      record_ = is_wanted(id_) ? std::make_shared<Record>() : nullptr;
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
  std::shared_ptr<ArchivedIds> archived_ids_;
};

}  // namespace

std::string encode(const Event& event, const Supply& supply, const Supply* before) {
  Writer writer;
  head_fields(writer.line("decision"), event);
  if (event.supply && before != nullptr && !before->text.empty() && !event.supply->text.empty()) {
    write_delta(writer, before->text, event.supply->text);
  } else if (event.supply) {
    event.supply->text.empty() ? writer.line(supply_text(*event.supply)) : writer.line(event.supply->text);
  }
  if (event.clock) clock_fields(writer.line("clock"), *event.clock);
  write_plan(writer, *supply.chain, event.moves, event.records);
  for (const FirmMove& firm : event.firm) firm_fields(writer.line("firm"), firm);
  if (event.archived_ids) write_archived_ids(writer, *event.archived_ids);
  for (const auto& [order, change] : event.changes) change_fields(writer.line("change")("order", order), change);
  for (const auto& [order, answer] : event.answers) writer.line("answer")("order", order)("text", answer);
  for (const auto& [order, note] : event.notes) writer.line("note")("order", order)("text", note);
  return writer.take();
}

std::string encode(const Image& image) { return encode(event_of(image), *image.supply); }

Event decode_event(std::string_view text, const SupplyPtr& supply) { return EventReader(text).whole(supply); }

Event decode_event_for(std::string_view text, std::string_view order) {
  return decode_orders(text, [&](std::string_view id) { return id == order; });
}

Event decode_orders(std::string_view text, const std::function<bool(std::string_view)>& is_wanted) {
  return EventReader(text).about(is_wanted);
}

Event decode_head(std::string_view text) { return EventReader(text.substr(0, text.find('\n'))).head(); }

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
