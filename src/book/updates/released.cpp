// Firm moves through an update: the table `released`, and the starts that calendars allow them.
#include <fmt/core.h>

#include <unordered_set>
#include <utility>

#include "book/updates/under_way.hpp"
#include "network/rules.hpp"
#include "promise/adopt.hpp"

namespace troth::book {
namespace {

bool is_same_operation(const Move& a, const Move& b) {
  return a.activity == b.activity && a.site == b.site && a.to == b.to && a.item == b.item && a.operation == b.operation;
}

class ReleasedMatcher {
 public:
  ReleasedMatcher(const State& state, Extract& extract, DraftPlan& plan)
      : extract_(extract),
        plan_(plan),
        supply_(*extract.supply),
        chain_(*extract.chain),
        calendar_(chain_.calendar()),
        now_(engine_minute(state.now(), supply_)),
        counted_(extract.count.value_or(0) - supply_.origin()),
        passed_(extract.count ? counted_ : now_) {}

  void run() {
    if (plan_.firm.empty() && chain_.released.empty()) return;
    for (const Move& move : plan_.moves) lots_[lot_key(move)] = move;
    for (const auto& [id, firm] : plan_.firm) {
      if (!firm.reference.empty()) ids_[firm.reference] = id;
      if (const std::optional<Move> move = move_of(supply_, firm)) claimed_[lot_key(*move)] += firm.quantity;
    }
    std::unordered_set<std::string> under_way;
    for (const Receipt& row : chain_.receipts) under_way.insert(row.id);
    for (const Released& row : std::exchange(chain_.released, {})) {
      if (!under_way.contains(row.id)) take(row);
    }
    std::erase_if(plan_.firm, [&](const auto& own) { return !listed_.contains(own.first) && ends(own.second); });
    move_to_allowed_starts();
    plan_firm_moves();
    warn(late_, "has passed, so it starts as soon as it can", "List an order that has started among the receipts.");
    warn(moved_, "is not one that its calendar allows, so it starts at the next that is",
         "Give it that start in the ERP, or change the calendar.");
  }

 private:
  void warn(const std::vector<std::string>& ids, std::string_view what, const char* mend) {
    if (ids.empty()) return;
    extract_.warnings.push_back(
        {.is_error = false,
         .file = "released",
         .message = fmt::format("the start of {} {}{}", in_quotes(ids[0]), what,
                                ids.size() == 1 ? "" : fmt::format("; so do {} more", ids.size() - 1)),
         .mend = mend});
  }

  /// For a firm move that no row names.
  bool ends(const FirmMove& firm) {
    if (firm.start - supply_.origin() <= std::max(counted_, 0)) return true;
    if (!firm.is_listed || !extract_.replaces_released) return false;
    if (const std::optional<Move> move = move_of(supply_, firm))
      plan_.spare.push_back({move->to, move->item, move->quantity});
    return true;
  }

  void take(const Released& row) {
    const std::string id = ids_.contains(row.id) ? ids_[row.id] : row.id;
    const auto firm = plan_.firm.find(id);
    const std::optional<Move> before = firm != plan_.firm.end() ? move_of(supply_, firm->second) : planned_move(id);
    const bool is_planned =
        before && lots_.contains(lot_key(*before)) && (firm == plan_.firm.end() || !firm->second.is_blocked);
    if (before && firm != plan_.firm.end()) claimed_[lot_key(*before)] -= before->quantity;
    if (is_planned) lots_[lot_key(*before)].quantity -= before->quantity;
    Move move = row.move;
    if (move.operation == kNone && !move.quantity.is_zero()) move.operation = operation_called(chain_, move, "");
    if (!move.quantity.is_zero()) move.start = start_of(row, move, before);
    if (is_planned && !(move == *before)) add_inputs(chain_, *before, plan_.spare);
    if (move.quantity.is_zero()) return void(plan_.firm.erase(id));
    // Supply that the plan did not have may make some of its own moves needless.
    if (!before || !(move == *before)) plan_.spare.push_back({move.to, move.item, move.quantity});
    claimed_[lot_key(move)] += move.quantity;
    FirmMove made = firm_of(supply_, move, id);
    made.reference = firm != plan_.firm.end() ? firm->second.reference : before ? "" : row.id;
    made.is_listed = true;
    if (is_planned && move == *before) lots_[lot_key(move)].quantity += move.quantity;
    plan_.firm[id] = std::move(made);
    listed_.insert(id);
  }

  std::optional<Move> planned_move(const std::string& id) {
    if (!id.starts_with('M')) return {};
    for (const Move& move : by_id_.empty() ? std::span(plan_.moves) : std::span<Move>())
      by_id_[move_id(supply_, move)] = move;
    const auto found = by_id_.find(id);
    return found == by_id_.end() ? std::nullopt : std::optional(found->second);
  }

  /// The first from the move's own on; its own where there is none, so that it is blocked.
  Minute allowed_start(const Move& move) const {
    const std::optional<Operation> operation = chain_.operation_of(move);
    const Minute next =
        operation && move.start > 0 ? network::Timing(chain_, *operation).next_start(move.start) : kNoMinute;
    return next < kNoMinute ? next : move.start;
  }

  /// The last start that is allowed in the move's period, and after a minute; else the period's end.
  Minute last_start_after(const Move& move, Minute after) const {
    const std::optional<Operation> operation = chain_.operation_of(move);
    const Minute last = operation ? network::Timing(chain_, *operation).last_start(move.start) : 0;
    return last > after ? last : move.start;
  }

  /// A row with only a date keeps the minute that the book has for that work, and else starts as late as it can then.
  Minute start_of(const Released& row, Move move, const std::optional<Move>& before) {
    const Period period = move.start > 0 ? calendar_.period_of(move.start) : 0;
    if (!row.has_time && before && is_same_operation(*before, move) && before->start > 0 &&
        calendar_.period_of(before->start) == period) {
      move.start = before->start;
    } else if (!row.has_time && move.start > passed_) {
      const Minute after = std::max(passed_, calendar_.end_of(period - 1));
      move.start = unclaimed_start(move, after).value_or(last_start_after(move, after));
    }
    const Minute start = allowed_start(move);
    if ((is_by_periods() ? move.start : start) <= passed_) {
      late_.push_back(row.id);
      move.start = soonest_start(move);
      return allowed_start(move);
    }
    // A shift that opens with its period has its first minute just after that.
    if (start > move.start + 1 && !is_by_periods()) moved_.push_back(row.id);
    return start;
  }

  bool is_by_periods() const { return chain_.settings.lead_times != LeadTimeRule::exact; }

  /// For the firm moves that no row names, after their calendar has changed.
  void move_to_allowed_starts() {
    for (auto& [id, firm] : plan_.firm) {
      std::optional<Move> move = move_of(supply_, firm);
      if (!move || move->start <= now_ || is_by_periods() || allowed_start(*move) == move->start) continue;
      const auto lot = firm.is_blocked ? lots_.end() : lots_.find(lot_key(*move));
      if (lot != lots_.end()) lot->second.quantity -= move->quantity;
      move->start = allowed_start(*move);
      firm.start = supply_.origin() + move->start;
      moved_.push_back(firm.reference.empty() ? id : firm.reference);
      if (lot == lots_.end()) continue;
      if (const auto [to, is_new] = lots_.try_emplace(lot_key(*move), *move); !is_new)
        to->second.quantity += move->quantity;
    }
  }

  /// Of a planned move of the same operation, after a minute and by the move's own start: one that fits it exactly,
  /// or else the first.
  std::optional<Minute> unclaimed_start(const Move& move, Minute after) {
    std::optional<Minute> first;
    for (auto lot = lots_.lower_bound({after + 1, Activity::make, 0, 0, 0, 0});
         lot != lots_.end() && lot->second.start <= move.start; ++lot) {
      if (!is_same_operation(lot->second, move)) continue;
      const Quantity free = lot->second.quantity - claimed_[lot->first];
      if (free == move.quantity) return lot->second.start;
      if (free > Quantity() && !first) first = lot->second.start;
    }
    return first;
  }

  /// When the stock and the supply that is planned cover its inputs; or, if sooner, when more of them could come.
  Minute soonest_start(const Move& move) {
    sources_left_ = kMostSources;
    Minute start = now_ + 1;
    for (const network::Usage& input : inputs_of(chain_, move)) {
      double level = -move.quantity.value() * input.per_unit.value();
      Minute covered = network::kForever;
      for (const auto& [minute, change] : changes_to(move.site, input.item)) {
        level += change;
        covered = level < -1e-7 ? network::kForever : std::min(covered, minute);
      }
      for (const Operation& source : network::operations_into(chain_, move.site, input.item))
        covered = std::min(covered, soonest_finish(source, now_ + chain_.frozen_at(source.site) + 1,
                                                   move.quantity.value() * input.per_unit.value()));
      if (covered < kNoMinute) start = std::max(start, covered);
    }
    return start;
  }

  /// When a source could bring so many, going by its own quickest sources in turn, to a few levels.
  Minute soonest_finish(const Operation& source, Minute from, double wanted, int levels = 4) {
    --sources_left_;
    Minute ready = from;
    for (const network::Usage& input : network::inputs_of(chain_, source)) {
      const double need = wanted * input.per_unit.value();
      if (chain_.on_hand(source.site, input.item).value() >= need) continue;
      const auto [least, is_new] =
          soonest_.try_emplace({source.site, input.item, from, need, levels}, from + calendar_.horizon());
      if (is_new && levels > 0 && sources_left_ > 0) {
        for (const Operation& next : network::operations_into(chain_, source.site, input.item))
          least->second = std::min(least->second, soonest_finish(next, from, need, levels - 1));
      }
      ready = std::max(ready, least->second);
    }
    const network::Timing timing(chain_, source);
    return timing.finish(timing.next_start(ready));
  }

  /// All that comes to the place, and what started and firm moves take from it.
  std::map<Minute, double> changes_to(SiteId site, ItemId item) {
    if (touching_.empty()) index_places();
    const Touching& here = touching_[pair_key(site, item)];
    std::map<Minute, double> changes{{0, chain_.on_hand(site, item).value()}};
    for (const Receipt* row : here.receipts) changes[chain_.arrival(*row)] += row->quantity.value();
    for (const auto* entry : here.lots) {
      const auto& [key, lot] = *entry;
      if (lot.to == site && lot.item == item) {
        for (const auto& [minute, quantity] : arrivals_of(chain_, lot)) changes[minute] += quantity.value();
      }
      const auto claimed = claimed_.find(key);
      const Quantity fixed = lot.start <= now_           ? lot.quantity
                             : claimed == claimed_.end() ? Quantity()
                                                         : claimed->second;
      if (lot.site != site || fixed.is_zero()) continue;
      for (const network::Usage& input : inputs_of(chain_, lot))
        changes[lot.start] -= input.item == item ? fixed.value() * input.per_unit.value() : 0;
    }
    return changes;
  }

  /// While rows are taken, lots change only in quantity.
  void index_places() {
    for (const Receipt& row : chain_.receipts) touching_[pair_key(row.site, row.item)].receipts.push_back(&row);
    for (const auto& entry : lots_) {
      const Move& lot = entry.second;
      touching_[pair_key(lot.to, lot.item)].lots.push_back(&entry);
      for (const network::Usage& input : inputs_of(chain_, lot))
        touching_[pair_key(lot.site, input.item)].lots.push_back(&entry);
    }
  }

  /// One that was blocked gets another try. The update blocks again whatever the plan then can't hold.
  void plan_firm_moves() {
    std::map<LotKey, Move> firm_lots;
    for (auto& [id, firm] : plan_.firm) {
      const std::optional<Move> move = move_of(supply_, firm);
      if (!move || (firm.is_blocked && (move->start <= now_ || extract_.is_refresh))) continue;
      firm.is_blocked = false;
      if (const auto [lot, is_new] = firm_lots.try_emplace(lot_key(*move), *move); !is_new)
        lot->second.quantity += move->quantity;
    }
    for (const auto& [key, move] : firm_lots) {
      Move& lot = lots_.try_emplace(key, move).first->second;
      lot.quantity = std::max(lot.quantity, move.quantity);
    }
    plan_.moves.clear();
    for (const auto& [key, lot] : lots_) {
      if (lot.quantity > Quantity()) plan_.moves.push_back(lot);
    }
  }

  /// What brings goods to a place, or takes them from it.
  struct Touching {
    std::vector<const Receipt*> receipts;
    std::vector<const std::pair<const LotKey, Move>*> lots;
  };
  /// For one overdue row, as sources multiply from level to level.
  static constexpr int kMostSources = 500'000;

  Extract& extract_;
  DraftPlan& plan_;
  const Supply& supply_;
  Chain& chain_;
  const Calendar& calendar_;
  // These three count from the new start.
  Minute now_;
  Minute counted_;  // not above 0 without a count
  Minute passed_;   // when the extract was taken
  std::map<LotKey, Move> lots_;
  std::map<LotKey, Quantity> claimed_;                // by firm moves
  std::unordered_map<std::string, std::string> ids_;  // by reference
  std::unordered_map<std::string, Move> by_id_;       // the planned moves, once a row may name one
  std::unordered_set<std::string> listed_;
  std::unordered_map<std::uint64_t, Touching> touching_;                       // by place, once a row is overdue
  std::map<std::tuple<SiteId, ItemId, Minute, double, int>, Minute> soonest_;  // by place, from, need and levels
  int sources_left_ = 0;
  std::vector<std::string> late_;
  std::vector<std::string> moved_;
};

}  // namespace

void add_inputs(const Chain& chain, const Move& move, std::vector<Stock>& spare) {
  for (const network::Usage& input : inputs_of(chain, move))
    spare.push_back({move.site, input.item, Quantity::nearest(move.quantity.value() * input.per_unit.value() + 1)});
}

void carry_over(const State& state, const Extract& extract, DraftPlan& plan) {
  const Chain& old = state.chain();
  const Chain& chain = *extract.chain;
  const Minute origin = state.supply().origin();
  std::unordered_map<std::uint64_t, bool> is_lost;  // by operation and item
  std::erase_if(plan.moves, [&](const Move& move) {
    if (origin + move.start <= extract.count.value_or(0)) return true;
    const auto [lost, is_new] = is_lost.try_emplace(pair_key(move.operation, move.item));
    if (is_new) lost->second = renumbered(move, old, chain).operation == kLostOperation;
    if (!lost->second) return false;
    plan.undone += origin + move.start <= state.now() ? 1 : 0;
    std::vector<Stock> inputs;
    add_inputs(old, move, inputs);
    for (Stock input : inputs) {
      input.site = chain.site_names.find(old.site_names[input.site]);
      input.item = chain.item_names.find(old.item_names[input.item]);
      if (input.site != kNone && input.item != kNone) plan.spare.push_back(input);
    }
    return true;
  });
  plan.moves = carried(std::move(plan.moves), state.supply(), *extract.supply);
  promise::net_moves(plan.moves);
}

void match_released(const State& state, Extract& extract, DraftPlan& plan) {
  ReleasedMatcher(state, extract, plan).run();
}

}  // namespace troth::book
