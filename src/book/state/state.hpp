// One copy of a book in memory: its image, the look-ups into it, and an engine that holds the same plan.
#pragma once

#include <set>

#include "book/state/record.hpp"
#include "promise/engine.hpp"

namespace troth::book {

/// For one thread at a time, as even a quote changes the engine for a moment.
class State {
 public:
  explicit State(Image image);

  const Image& image() const { return image_; }
  Sequence sequence() const { return image_.sequence; }
  const Supply& supply() const { return *image_.supply; }
  const Chain& chain() const { return *supply().chain; }
  const std::vector<RecordPtr>& records() const { return image_.records; }

  /// Null for an unknown id. Here and below, a name is also found where its accents are sent apart from their letters.
  const Record* find(std::string_view id) const;
  /// Throws UnknownOrderError.
  const Record& record(std::string_view id) const;
  /// The lines of the group, or of the ERP's order, with this name; in the order taken.
  std::vector<const Record*> lines_of(std::string_view name) const;
  /// Those of them that are a group.
  std::vector<const Record*> group(std::string_view name) const;
  /// When each hold lapses, and its order's number.
  const std::set<std::pair<Minute, std::size_t>>& holds() const { return holds_; }
  bool is_hold_due() const { return !holds_.empty() && holds_.begin()->first <= now(); }
  std::size_t count(OrderState state) const { return counts_[static_cast<int>(state)]; }
  /// The numbers of the open orders that are not on time.
  const std::set<std::size_t>& late() const { return late_; }
  /// The numbers of the records that are more than a plain promise or a closed order: those with units that have gone
  /// or lack a date, internal ones, and those for negative stock. New quantities in the tables leave all the others as
  /// they are, unless the plan then fails them.
  const std::set<std::size_t>& unusual() const { return unusual_; }
  /// The plan's moves, summed and by start.
  const std::vector<Move>& moves();
  BookedOrder shown(const Record& record) const { return book::shown(record, supply()); }

  /// On the book's own scale. Where the clock follows the wall, this may be ahead of the log.
  Minute now() const { return std::max(image_.clock.now, wall_minute_); }
  void see_wall_time(std::int64_t time);
  /// Why a clock that follows the wall is standing still; blank where it is not.
  const std::string& clock_doubt() const { return clock_doubt_; }
  /// Whether a rolling horizon has fallen behind the clock.
  bool is_roll_due() const;
  /// Whether time has brought something that a decision must record.
  bool is_behind_time() const { return is_hold_due() || is_roll_due() || now() > image_.clock.now + kMinutesPerDay; }

  /// Is built on first use.
  promise::PromiseEngine& engine();
  bool has_engine() const { return engine_ != nullptr; }

  /// As the function of that name, for every record.
  void hold_back_shipped();

  /// Plays a decision from the log.
  void apply(const Event& event);
  /// The same for one that was made here, so that the engine has its plan already; or `engine` has, after new tables.
  void accept(const Event& event, std::unique_ptr<promise::PromiseEngine> engine = nullptr);

 private:
  void index(const Record& record, const Record* before);

  Image image_;
  std::unordered_map<std::string, std::size_t, TextHash, std::equal_to<>> numbers_;
  std::unordered_map<std::string, std::vector<std::size_t>, TextHash, std::equal_to<>> lines_;  // by `part_of`
  std::set<std::pair<Minute, std::size_t>> holds_;
  std::set<std::size_t> late_;
  std::set<std::size_t> unusual_;
  std::array<std::size_t, 6> counts_{};
  Sequence netted_at_ = 0;         // the decision after which the moves were last summed
  std::int64_t seen_minute_ = -1;  // of UTC
  Minute wall_minute_ = 0;
  std::string clock_doubt_;
  std::unique_ptr<promise::PromiseEngine> engine_;
};

inline bool is_late(const Record& record) { return record.is_open() && record.outcome != Outcome::on_time; }

// A record stands on the engine as up to two promises: what is open, under its own id, and what has gone, which
// is the units that were shipped or stranded since the last stock count.

std::string gone_id(std::string_view id);
/// The record's id, for either promise.
std::string_view own_id(std::string_view engine_id);
/// The order as the engine and the checker know it, for these lines. Its site and item must be in the chain.
Order engine_order(const Record& record, const Supply& supply, const Lines& lines);
Promise open_promise(const Record& record, const Supply& supply);
Promise gone_promise(const Record& record, const Supply& supply);
void put_record(promise::PromiseEngine& engine, const Record& record, const Supply& supply);
/// The shipped and stranded units that the plan takes from the place with its next deliveries.
network::Amount gone_today(const ledger::Ledger& ledger, const network::Place& place);
/// The plan takes shipped goods out of stock as the site closes, so until then moves must be kept from those that have
/// left the record's place. Without `even_if_planned`, that is done only as far as no move is planned on them.
void hold_back_shipped(promise::PromiseEngine& engine, const Record& record, const Supply& supply,
                       bool even_if_planned = false);
/// Where the plan has them.
void set_firm(promise::PromiseEngine& engine, const Supply& supply, const FirmMove& firm);
/// The minute on the engine's scale.
Minute engine_minute(Minute now, const Supply& supply);

}  // namespace troth::book
