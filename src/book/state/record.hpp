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
};

struct Record : BookedOrder {
  std::size_t number = 0;  // its place among the book's orders
  bool is_demand = false;  // it came as a row of `demand`
  Lines planned;           // the plan's deliveries for `lines`
  Lines gone;              // and for units shipped or stranded, until a stock count leaves them out
  std::vector<Shipment> shipments;
  // Hashes of the first request, by which a retry is known: as it was read, and as it was written.
  std::uint64_t terms_hash = 0;
  std::uint64_t text_hash = 0;
  std::vector<Sequence> history;
};
using RecordPtr = std::shared_ptr<const Record>;

struct Supply {
  ChainPtr chain;     // without its demand, which stands among the orders
  io::Tables tables;  // as they were given, for updates that replace only some
  Period offset = 0;  // periods from the book's first start to the chain's

  Minute origin() const { return chain->calendar().end_of(offset); }
};
using SupplyPtr = std::shared_ptr<const Supply>;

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
};
using EventPtr = std::shared_ptr<const Event>;

/// The whole book after some decision.
struct Image {
  Sequence sequence = 0;
  SupplyPtr supply;
  Clock clock;
  std::vector<RecordPtr> records;
  std::vector<Move> moves;  // one move may stand in several parts until promise::net_moves sums them

  /// Throws StorageError where the event can't follow this image.
  void fold(const Event& event);
};

/// The moves, in the terms of other tables. Those that start before them, or use a name that they lack, are left out.
std::vector<Move> carried(std::vector<Move> moves, const Supply& from, const Supply& to);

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
