// What a book holds, and the decisions that change it.
//
// A record counts periods and minutes from the book's first start, so that it stays as it is when the tables move on.
// Moves belong to the plan for the present tables, and count from their start.
#pragma once

#include <array>
#include <memory>

#include "io/tables/table.hpp"
#include "model/chain.hpp"
#include "promise/lines.hpp"
#include "troth/book.hpp"

namespace troth::book {

using promise::Lines;
/// A decision's place in the log, from 1.
using Sequence = std::int64_t;

struct Shipment {
  std::string reference;
  Quantity quantity;
  Minute at = 0;
  Sequence sequence = 0;  // of the decision that recorded it; 0 in format 1
  Lines lines;            // the part of the promise that it took
  bool is_void = false;
};

struct Record : BookedOrder {
  std::size_t number = 0;            // its place among the book's orders
  bool is_demand = false;            // it came as a row of `demand`
  Lines planned;                     // the plan's deliveries for `lines`
  Lines gone;                        // and for units shipped or stranded, until a stock count leaves them out
  Quantity unsupplied;               // shipped since the last count, though the plan has no goods for them yet
  std::optional<Period> early_from;  // where goods came before the order's window: when
  /// It is no order, but takes goods that none does: those stranded at a customer, or issued to work under way.
  bool is_internal = false;
  std::vector<Shipment> shipments;
  // Hashes of the first request, by which a retry is known: as it was read, and as it was written.
  std::uint64_t terms_hash = 0;
  std::uint64_t text_hash = 0;
  std::vector<Sequence> history;

  /// Whether it has shipped or stranded units that no count has left out yet.
  bool takes_stock() const { return !gone.empty() || !unsupplied.is_zero(); }
};
using RecordPtr = std::shared_ptr<const Record>;

/// What a job that has become a receipt still takes of a resource in one shift.
struct WorkInProcess {
  std::string site;
  std::string item;
  std::string resource;
  Minute shift = 0;  // its first minute
  double minutes = 0;
};

struct Supply {
  ChainPtr chain;                              // without its demand, which stands among the orders
  io::Tables tables;                           // as they were given, for updates that replace only some
  Period offset = 0;                           // periods from the book's first start to the chain's
  Period length = 0;                           // of a rolling horizon: how many periods it keeps ahead of the clock
  Minute counted_at = 0;                       // the last stock count,
  Sequence counted_by = 0;                     // and the decision that brought it
  std::vector<Receipt> counted_receipts;       // whose rows still stand in `tables`, though that count covers them
  std::vector<WorkInProcess> work_in_process;  // the chain's resources are closed for that long
  std::string text;  // as it is stored; the next tables are stored as their difference from it

  Minute origin() const { return chain->calendar().end_of(offset); }
  /// Whether the last count leaves the shipment's goods out. Within a minute, what was recorded first came first.
  bool counts(const Shipment& shipment) const {
    return shipment.at < counted_at || (shipment.at == counted_at && shipment.sequence < counted_by);
  }
};
using SupplyPtr = std::shared_ptr<const Supply>;

/// A move that has been released. It has names, and counts from the book's first start, so it outlives any tables.
struct FirmMove {
  std::string id;
  std::string reference;
  Activity activity = Activity::make;
  std::string site;
  std::string to;
  std::string item;
  Minute start = 0;
  Quantity quantity;
  bool is_listed = false;   // in the table `released`, so it ends when that no longer has it
  bool is_blocked = false;  // the tables can't carry it out, so it is not in the plan
  std::string recipe_or_mode;

  bool operator==(const FirmMove&) const = default;
};
using FirmMoves = std::map<std::string, FirmMove, std::less<>>;  // by id

/// When each order was archived, by its `archived_key`.
using ArchivedIds = std::map<std::uint64_t, Minute>;

struct Clock {
  Minute now = 0;
  std::string zone;  // whose wall clock it follows; blank where it moves by command
};

/// A decision: its result, not its request, so that no later version of the engine can read it differently.
struct Event {
  Sequence sequence = 0;
  std::string kind;
  std::int64_t time = 0;  // milliseconds since 1970, UTC
  SupplyPtr supply;       // where there are new tables; the plan's moves are carried over to them first
  std::optional<Clock> clock;
  std::vector<Move> moves;  // quantities to add or take away
  std::vector<RecordPtr> records;
  // By order: the answer that was given, as JSON; and a sentence for its history. Read back only when asked for.
  std::map<std::string, std::string, std::less<>> answers;
  std::map<std::string, std::string, std::less<>> notes;
  struct Change {
    std::string word;  // as in Redating, where the decision's kind does not tell
    Lines before;
  };
  std::map<std::string, Change, std::less<>> changes;  // likewise, for the change feed
  std::vector<FirmMove> firm;                          // new or changed; of no quantity where it ends
  // In a book that has been archived; see storage/archive.hpp. A decision that is its own base holds the whole book.
  Sequence base = 0;
  Sequence archived = 0;
  std::shared_ptr<const ArchivedIds> archived_ids;
};
using EventPtr = std::shared_ptr<const Event>;

/// The whole book after some decision.
struct Image {
  Sequence sequence = 0;
  SupplyPtr supply;
  Clock clock;
  std::vector<RecordPtr> records;
  std::vector<Move> moves;  // one move may stand in several parts until promise::net_moves sums them
  FirmMoves firm;
  Sequence base = 0;      // the decision from which the log can be played, where that is not the first
  Sequence archived = 0;  // the last decision that is in an archive
  std::shared_ptr<const ArchivedIds> archived_ids;

  /// Throws StorageError where the event can't follow this image.
  void fold(const Event& event);
};

/// The one decision that would make the image from nothing.
Event event_of(const Image& image);

/// What the record has shipped that the last count does not leave out.
Quantity shipped_since_count(const Record& record, const Supply& supply);

/// The moves, in the terms of other tables. Those that start before them, or use a name that they lack, are left out;
/// the name may be a recipe's or a mode's.
std::vector<Move> carried(std::vector<Move> moves, const Supply& from, const Supply& to);

inline bool has_same_place(const Record& a, const Record& b) { return a.site == b.site && a.item == b.item; }

/// The order that it is a line of: its group, or else the ERP's document. Blank where it has neither.
std::string_view part_of(const Order& terms);

/// The record with its periods and minutes counted from the supply's start.
BookedOrder shown(const Record& record, const Supply& supply);
/// Sets `promised`, `first_promised` and `outcome` from the lines, after a promise is made or moved. An order that is
/// now on time loses its reasons.
void restate(Record& record);
/// Keeps what still holds after new tables: each one's kind and message.
void keep_reasons(Record& record, const std::vector<Reason>& reasons);

inline constexpr std::array kOrderStates{OrderState::held,      OrderState::promised, OrderState::shipped,
                                         OrderState::cancelled, OrderState::expired,  OrderState::refused};
const char* name_of(OrderState state);

}  // namespace troth::book
