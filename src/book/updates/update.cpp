#include "book/updates/update.hpp"

#include <fmt/core.h>

#include "book/storage/format.hpp"
#include "book/updates/counted_shipments.hpp"
#include "book/updates/narrow.hpp"
#include "book/updates/offers.hpp"
#include "book/updates/overloads.hpp"
#include "book/updates/past.hpp"
#include "book/updates/plan_fitter.hpp"
#include "book/updates/replanning.hpp"
#include "model/task.hpp"
#include "promise/adopt.hpp"
#include "promise/repair/release.hpp"
#include "report/safety_stock.hpp"

namespace troth::book {

using namespace promise;

namespace {

/// Up to this size, the checker also passes each updated plan before it is entered.
constexpr std::size_t kMostLotsToCheck = 20'000;

/// Brings the orders, then the moves, into the terms of the new tables; puts both on an engine; cuts what the tables
/// rule out; and replans.
class Update {
 public:
  Update(State& state, Extract extract, const UpdateOptions& options, Deadline deadline = {})
      : state_(state),
        extract_(std::move(extract)),
        supply_(*extract_.supply),
        chain_(*extract_.chain),
        now_(engine_minute(state.now(), supply_)),
        options_(options),
        deadline_(std::move(deadline)),
        draft_(state) {}

  /// Without a transaction, it only reports.
  Updated run(Transaction* transaction, const std::string& unreleased = "") {
    const Cost cost_before = plan_cost(state_);
    carry_moves(unreleased);
    carry_orders();
    const std::vector<Move> committed = fitter_.committed_moves();
    chain_.odd_lots = odd_lots_among(chain_, committed);
    task::begin(Task::Stage::planning);

    // Where only quantities have changed, the engine that is there will do, which saves building one.
    const SupplyPtr before = state_.image().supply;
    const bool is_in_place = has_same_network_ && !extract_.is_rebuilt && plan_.moves == old_moves_ &&
                             !has_reconciled_ && plan_.firm == state_.image().firm &&
                             Overloads(chain_, committed).empty() && state_.engine().take_quantities(supply_.chain);
    const PromiseEngine::Mark mark = state_.engine().mark();
    const auto take_back = [&] {
      if (!is_in_place || state_.image().supply != before) return;
      state_.engine().roll_back(mark);
      state_.engine().take_quantities(before->chain);
      state_.hold_back_shipped();
    };
    try {
      is_in_place ? cut(state_.engine()) : build_engine();
      Updated updated{replan(), supply_.chain};
      updated.report.is_applied = transaction != nullptr;
      updated.report.cost_before = cost_before;
      task::check();
      transaction != nullptr ? enter(*transaction) : take_back();
      return updated;
    } catch (...) {
      take_back();
      throw;
    }
  }

 private:
  void carry_moves(const std::string& unreleased) {
    const bool is_narrow = may_be_narrow(state_, extract_);
    old_moves_ = is_narrow ? fixed_moves(state_) : state_.moves();
    plan_ = {.moves = old_moves_, .firm = state_.image().firm, .is_narrow = is_narrow};
    reconcile(unreleased);
    if (has_reconciled_) widen();
    keep_past(state_, plan_.moves, extract_);
    match_receipts(state_, extract_, draft_, plan_, options_.as_planned);
    keep_work_in_process(state_, extract_, plan_);
    has_same_network_ = !extract_.count && differ_only_in_quantities(state_.supply(), supply_);
    if (!has_same_network_) {
      widen();
      old_moves_ = carried(std::move(old_moves_), state_.supply(), supply_);
      net_moves(old_moves_);
      carry_over(state_, extract_, plan_);
    }
    task::check();
    match_released(state_, extract_, plan_);
    fitter_.drop_impossible_moves();
  }

  void carry_orders() {
    task::check();
    CarriedRecords records = carry_records(state_, extract_, draft_, plan_);
    shipped_ = std::move(records.shipped);
    if (plan_.is_narrow &&
        (plan_.moves != old_moves_ || plan_.firm != state_.image().firm || upsets_customers(draft_, chain_)))
      widen();
    if (!plan_.is_narrow) receive_fixed_moves(std::move(records.known_stranded));
    spare_safety_stock(state_.chain(), chain_, plan_.spare);
  }

  /// Takes up the moves that a narrow update has left aside. They must still be in the terms of the old tables.
  void widen() {
    if (!std::exchange(plan_.is_narrow, false)) return;
    const std::vector<Move> changes = moves_between(std::exchange(old_moves_, state_.moves()), plan_.moves);
    plan_.moves = old_moves_;
    plan_.moves.insert(plan_.moves.end(), changes.begin(), changes.end());
    net_moves(plan_.moves);
  }

  UpdateReport replan() {
    if (extract_.is_refresh)
      std::erase_if(shipped_, [&](std::size_t number) { return draft_[number].unsupplied.is_zero(); });
    replanning_->run(shipped_);
    rebuild_after_update(state_, extract_, *engine_);
    replanning_->date_new_orders();
    std::optional<Offers> offers;
    if (options_.improve) {
      offers = make_offers_after_update(*engine_, supply_, draft_, has_same_network_, deadline_);
      if (!offers->changes.empty()) engine_->rebuild_safety_stock();
    }
    recount_odd_lots();
    task::begin(Task::Stage::checking);
    check();
    UpdateReport report = this->report();
    if (options_.offers && !offers) {
      const RollbackGuard guard(*engine_);
      Draft trial = draft_;
      offers = make_offers_after_update(*engine_, supply_, trial, has_same_network_, deadline_);
    }
    if (offers) report.offers_complete = offers->is_complete;
    if (offers) report.offers = std::move(offers->changes);
    return report;
  }

  /// What the tables say of the orders themselves. It is settled on the old plan, which still keeps every rule.
  void reconcile(const std::string& unreleased) {
    std::optional<RollbackGuard> guard;
    if (extract_.shipments) ship_as_listed(draft_, extract_);
    if (options_.as_planned) ship_as_planned(draft_, *extract_.count);
    const OldEngine old_engine = [&]() -> PromiseEngine& {
      if (guard) return state_.engine();
      guard.emplace(state_.engine());
      for (const auto& [number, edit] : draft_.edits()) {
        if (edit.is_unsettled) put_record(state_.engine(), edit.record, state_.supply());
      }
      return state_.engine();
    };
    lapse_holds(old_engine);
    if (!unreleased.empty()) unrelease(old_engine(), unreleased);
    match_demand(state_, draft_, extract_, old_engine);
    if (!(has_reconciled_ = guard.has_value())) return;
    const PromiseEngine& engine = state_.engine();
    for (const std::string_view id : engine.changed_promises()) {
      Record& record = draft_.edit(draft_.find(own_id(id))->number).record;
      (id == own_id(id) ? record.planned : record.gone) = shifted(engine.deliveries(id), state_.supply().offset);
    }
    const std::vector<Move> changes = engine.changed_moves();
    plan_.moves.insert(plan_.moves.end(), changes.begin(), changes.end());
    net_moves(plan_.moves);
  }

  /// A later start moves the clock on, and no promise is to give way to a hold that is over by then.
  void lapse_holds(const OldEngine& old_engine) {
    for (const auto& [expires, number] : state_.holds()) {
      if (expires > std::max(state_.now(), supply_.origin())) break;
      old_engine();
      const ClockGuard guard(state_);
      Draft::Edit& edit = draft_.edit(number);
      lapse(state_, edit.record);
      edit.change = "expired";
      edit.reasons = {"Its hold has lapsed."};
    }
  }

  /// The move stays for as long as an open order needs it.
  void unrelease(PromiseEngine& engine, const std::string& id) {
    const FirmMove firm = plan_.firm.extract(id).mapped();
    const std::optional<Move> move = move_of(state_.supply(), firm);
    if (!move || firm.is_blocked) return;
    engine.set_firm(*move, false);
    for (const auto& [other, own] : plan_.firm) set_firm(engine, state_.supply(), own);
    plan_.spare.push_back({chain_.site_names.find(firm.to), chain_.item_names.find(firm.item), firm.quantity});
    for (const RecordPtr& record : state_.records()) {
      if (record->gone.empty() || record->site != firm.to || record->item != firm.item) continue;
      if (!shipped_since_count(*record, state_.supply()).is_zero()) continue;
      Record& own = draft_.edit(record->number).record;
      const Lines stuck = withdraw(engine, gone_id(own.terms.id));
      own.stranded -= std::min(own.stranded, total_of(own.gone) - total_of(stuck));
      own.gone = shifted(stuck, state_.supply().offset);
      engine.put(gone_promise(own, state_.supply()), stuck);
    }
  }

  /// The cut may have taken some out, or lessened one that had started.
  void recount_odd_lots() {
    for (Move& move : chain_.odd_lots) move.quantity = quantity_planned(*engine_, move);
    chain_.odd_lots = odd_lots_among(chain_, chain_.odd_lots);
  }

  void receive_fixed_moves(LinesByPlace known_stranded) {
    std::vector<Move> fixed = fitter_.committed_moves(true);
    // Under `proportional` the solver finds takers for the shares of a move.
    if (chain_.settings.lead_times == LeadTimeRule::proportional)
      std::erase_if(fixed, [&](const Move& move) { return move.start <= now_; });
    // No order waits for a blocked move that is only getting another try.
    for (const auto& [id, firm] : state_.image().firm) {
      const std::optional<Move> tried = firm.is_blocked ? move_of(supply_, firm) : std::nullopt;
      if (tried && tried->start > now_)
        std::erase_if(fixed, [&](const Move& move) { return lot_key(move) == lot_key(*tried); });
    }
    receive_at_customers(extract_, draft_, fixed, plan_.moves, std::move(known_stranded));
  }

  /// A limit or a resource is raised for the firm moves that overload it. Where the cut takes a firm move out, it
  /// starts again without, so that nothing gives way to a move that can't run.
  void build_engine() {
    widen();
    for (;;) {
      fitter_.drop_planned_overloads();
      const std::vector<Move> committed = fitter_.committed_moves();
      chain_.odd_lots = odd_lots_among(chain_, committed);
      overloads_ = Overloads(chain_, committed);
      const std::vector<Limit> limits = overloads_.empty() ? std::vector<Limit>() : chain_.limits;
      overloads_.allow(chain_);
      task::begin(Task::Stage::planning, plan_.moves.size() + draft_.size());
      built_ = std::make_unique<PromiseEngine>(supply_.chain, now_);
      std::erase_if(plan_.moves, [&](const Move& move) {
        task::advance();
        return !built_->change_move(move) && (fitter_.drop(move), true);
      });
      for (const auto& [id, firm] : plan_.firm) set_firm(*built_, supply_, firm);
      for (std::size_t number = 0; number < draft_.size(); ++number) {
        task::advance();
        built_->commit();
        if (!draft_.is_unsettled(number)) put_record(*built_, draft_[number], supply_);
      }
      const std::size_t undone = plan_.undone;
      cut(*built_);
      if (!fitter_.take_out_lost(*built_, committed, old_moves_, !overloads_.empty())) return;
      if (overloads_.empty()) plan_.undone = undone;  // the started moves are still there, for the next cut to count
      if (!overloads_.empty()) chain_.limits = limits;
      for (Resource& resource : chain_.resources) resource.overloads.clear();
      fitter_.drop_impossible_moves();
    }
  }

  void cut(PromiseEngine& engine) {
    engine_ = &engine;
    replanning_.emplace(engine, supply_, draft_, deadline_);
    for (const auto& [number, edit] : draft_.edits()) {
      if (edit.is_unsettled) replanning_->put(number);
    }
    if (built_) engine.commit();
    engine.release_safety_stock();
    for (const std::size_t number : shipped_) hold_back_shipped(engine, draft_[number], supply_, true);
    for (const Stock& spare : plan_.spare) replanning_->add_spare(spare.site, spare.item, spare.on_hand);
    plan_.undone += replanning_->cut(built_ != nullptr);
  }

  void check() const {
    const ledger::Ledger& ledger = engine_->ledger();
    if (ledger.lot_count() > kMostLotsToCheck && ledger.store_excess() == 0 && ledger.charges().excess_sites() == 0)
      return;
    std::vector<Finding> errors;
    const std::vector<Promise> promises(engine_->promises().begin(), engine_->promises().end());
    for (const Violation& violation : check_plan(chain_, ledger.plan(), promises).violations) {
      errors.push_back({.message = "no plan was found for the new tables: " + violation.message,
                        .mend = "Raise the limit, or correct the stock and receipts. The book is unchanged."});
    }
    if (!errors.empty()) throw NoPlanError(std::move(errors));
  }

  void warn(std::string message, std::string mend) {
    extract_.warnings.push_back({.is_error = false, .message = std::move(message), .mend = std::move(mend)});
  }

  UpdateReport report() {
    UpdateReport report = report_changes(state_, supply_, draft_, event_);
    for (Redating& change : report.changes) {
      if ((change.change != "added" && change.change != "changed") || deadline_.passed()) continue;
      Record& record = draft_.edit(draft_.find(change.order.terms.id)->number).record;
      find_reasons(*engine_, supply_, record);
      change.order.reasons = record.reasons;
    }
    for (FirmMove& firm : block_lost_moves(*engine_, supply_, plan_.firm)) plan_.firm[firm.id] = firm;
    warn_of_firm_moves(extract_, plan_.firm, overloads_, now_);
    if (plan_.undone > 0) {
      warn(fmt::format("the new tables do not allow {} of the moves that had started, which are taken as not made",
                       plan_.undone),
           "If they were made, give a later start or a recount, with what is on its way as receipts.");
    }
    if (deadline_.passed() && !report.changes.empty())
      warn("the time limit was reached, so a promise may have slipped that a longer search would keep",
           "Run troth improve.");
    report.cost_after = plan_cost(*engine_, supply_, draft_);
    report.safety_shortfalls = engine_->safety_shortfalls();
    report::warn_of_shortfalls(chain_, report.safety_shortfalls, extract_.warnings);
    report.warnings = std::move(extract_.warnings);
    report.removed_rows = std::move(extract_.removed_rows);
    return report;
  }

  void enter(Transaction& transaction) {
    extract_.supply->text = supply_text(supply_);
    event_.supply = extract_.supply;
    if (supply_.origin() > state_.now()) event_.clock = {supply_.origin(), state_.image().clock.zone};
    std::transform(old_moves_.begin(), old_moves_.end(), std::back_inserter(event_.moves), negated);
    event_.moves.insert(event_.moves.end(), plan_.moves.begin(), plan_.moves.end());
    net_moves(event_.moves);
    for (const auto& [id, firm] : state_.image().firm) {
      if (!plan_.firm.contains(id)) event_.firm.push_back({id});
    }
    for (const auto& [id, firm] : plan_.firm) {
      const auto had = state_.image().firm.find(id);
      if (had == state_.image().firm.end() || had->second != firm) event_.firm.push_back(firm);
    }
    std::vector<Record> records = changed_records(state_, draft_, event_);
    transaction.enter(std::move(event_), std::move(records), std::move(built_));
    transaction.keep_time();
  }

  State& state_;
  Extract extract_;
  const Supply& supply_;
  Chain& chain_;
  Minute now_;  // from the new start
  const UpdateOptions& options_;
  Deadline deadline_;
  Draft draft_;
  DraftPlan plan_;
  PlanFitter fitter_{state_, supply_, plan_};
  Event event_{.kind = "update"};
  std::vector<Move> old_moves_;  // those that `plan_` began with
  bool has_reconciled_ = false;
  bool has_same_network_ = false;     // only quantities have changed
  std::vector<std::size_t> shipped_;  // the records with shipments since the count
  Overloads overloads_;
  std::unique_ptr<PromiseEngine> built_;
  PromiseEngine* engine_ = nullptr;
  std::optional<Replanning> replanning_;
};

/// On a copy of the book, or else as a decision.
Updated update_from(OpenBook& open_book, const std::function<Extract(const State&)>& read,
                    const UpdateOptions& options) {
  const Deadline deadline = task::deadline(options.time_limit.value_or(kInfinity));
  const auto run = [&](State& state, Transaction* transaction) {
    return apply_extract(state, transaction, read(state), options, deadline);
  };
  if (options.dry_run) return run(*open_book.read(OpenBook::Pace::searching), nullptr);
  return open_book.write([&](Transaction& transaction) { return run(transaction.state(), &transaction); });
}

}  // namespace

Updated apply_extract(State& state, Transaction* transaction, Extract extract, const UpdateOptions& options,
                      const Deadline& deadline) {
  return Update(state, std::move(extract), options, deadline).run(transaction);
}

UpdateReport refresh(Transaction& transaction, const std::string& unreleased) {
  State& state = transaction.state();
  const UpdateOptions options{.merge = true};
  Given given{{{"settings", state.supply().tables.at("settings")}}};
  Extract extract = next_extract(std::move(given), state.image(), state.now(), options);
  extract.is_refresh = true;
  return Update(state, std::move(extract), options).run(&transaction, unreleased).report;
}

Updated update(OpenBook& open_book, Given given, const UpdateOptions& options) {
  const auto read = [&](const State& state) {
    return next_extract(std::move(given), state.image(), state.now(), options);
  };
  return update_from(open_book, read, options);
}

Updated edit_rows(OpenBook& open_book, const TableEdits& edits, const UpdateOptions& options) {
  const auto read = [&](const State& state) { return edited_extract(edits, state.image(), state.now()); };
  return update_from(open_book, read, options);
}

}  // namespace troth::book
