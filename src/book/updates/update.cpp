#include "book/updates/update.hpp"

#include <fmt/core.h>

#include "book/state/clock.hpp"
#include "book/storage/format.hpp"
#include "book/updates/draft.hpp"
#include "book/updates/first_dates.hpp"
#include "network/rules.hpp"
#include "promise/adopt.hpp"
#include "promise/repair/repair.hpp"

namespace troth::book {

using namespace promise;

namespace {

/// Up to this size, the checker also passes each updated plan before it is entered.
constexpr std::size_t kMostLotsToCheck = 20'000;

/// A row of `demand` gets its dates without an answer. Its reasons are those of a quote for the part that is late.
void find_reasons(PromiseEngine& engine, const Supply& supply, Record& record) {
  const Quantity late = total_of(record.lines) + record.unplanned - total_by(record.lines, record.terms.due);
  if (late.is_zero() || !record.is_open() || supply.chain->site_names.find(record.site) == kNone ||
      supply.chain->item_names.find(record.item) == kNone)
    return;
  if (record.terms.due - supply.offset > supply.chain->periods()) {
    record.reasons = {{"other", "It is due after the horizon, and gets a date when the horizon reaches it."}};
    return;
  }
  Order order = engine_order(record, supply, {{1, late}});
  order.id += "\t(late)";
  order.max_late = 0;
  record.reasons = {{"other", "The least-cost plan for the rows of demand does not deliver it by then."}};
  if (supply.chain->settings.lead_times != LeadTimeRule::proportional)  // where each quote is a solver's run
    keep_reasons(record, engine.answer({&order, 1}, {.with_supply = false}, false)[0].reasons);
}

class Update {
 public:
  Update(State& state, Extract extract, const UpdateOptions& options)
      : state_(state), extract_(std::move(extract)), supply_(*extract_.supply), options_(options), draft_(state) {}

  Updated run(Transaction* transaction) {
    reconcile();
    // Where only quantities have changed, the engine that is there will do, which saves building one.
    const ChainPtr before = state_.supply().chain;
    const bool is_in_place = !extract_.count && event_.moves.empty() && draft_.edits().empty() &&
                             differ_only_in_stock(state_.supply(), supply_) && state_.engine().restock(supply_.chain);
    is_in_place ? use_engine() : build_engine();
    const PromiseEngine::Mark mark = engine_->mark();
    const auto take_back = [&] {
      if (!is_in_place) return;
      engine_->roll_back(mark);
      engine_->restock(before);
    };
    try {
      mend();
      Updated updated{report(), supply_.chain};
      updated.report.is_applied = transaction != nullptr;
      transaction != nullptr ? enter(*transaction) : take_back();
      return updated;
    } catch (...) {
      take_back();
      throw;
    }
  }

 private:
  /// What the tables say of the orders themselves. It is settled on the old plan, which still keeps every rule.
  void reconcile() {
    PromiseEngine& engine = state_.engine();
    const RollbackGuard guard(engine);
    if (options_.as_planned) {
      ship_as_planned(state_, draft_, *extract_.count);
      for (const auto& [number, edit] : draft_.edits()) put_record(engine, edit.record, state_.supply());
    }
    match_demand(state_, draft_, extract_);
    for (const std::string_view id : engine.changed_promises()) {
      Record& record = draft_.edit(draft_.find(own_id(id))->number).record;
      (id == own_id(id) ? record.planned : record.gone) = shifted(engine.deliveries(id), state_.supply().offset);
    }
    event_.moves = carried(engine.changed_moves(), state_.supply(), supply_);
  }

  void use_engine() {
    engine_ = &state_.engine();
    for (const RecordPtr& record : state_.records()) {
      if (!record->unplanned.is_zero()) undated_.push_back(record->number);
    }
  }

  void build_engine() {
    built_ = std::make_unique<PromiseEngine>(supply_.chain, engine_minute(state_.now(), supply_));
    engine_ = built_.get();
    const Chain& chain = *supply_.chain;
    std::vector<Move> moves = carried(state_.image().moves, state_.supply(), supply_);
    moves.insert(moves.end(), event_.moves.begin(), event_.moves.end());
    net_moves(moves);
    const Minute counted = extract_.count.value_or(0) - supply_.origin();
    for (Move move : moves) {
      const routes::Arc* arc = engine_->ledger().network().arc_of(move);
      if (arc != nullptr && move.start > counted && move.start <= chain.calendar().horizon() - arc->operation.lead &&
          engine_->ledger().start_by(move.start) == move.start && (move.quantity.is_whole() || !chain.settings.whole)) {
        engine_->change_move(move);
        continue;
      }
      if (move.start > counted && move.start <= engine_->now()) ++moves_undone_;
      if (const std::optional<Operation> operation = chain.operation_of(move)) {
        for (const Component& input : network::inputs_of(chain, *operation))
          add_spare(move.site, input.item, Quantity::nearest(move.quantity.value() * input.quantity.value() + 1));
      }
      move.quantity = Quantity() - move.quantity;
      event_.moves.push_back(move);
    }
    for (std::size_t number = 0; number < draft_.size(); ++number) {
      engine_->commit();
      if (!is_as_it_was(draft_[number]) || !draft_[number].unplanned.is_zero()) {
        carry(number);
      } else {
        put_record(*engine_, draft_[number], supply_);
      }
    }
    engine_->commit();
  }

  void add_spare(SiteId site, ItemId item, Quantity quantity) {
    const Amount grain = engine_->ledger().grain();
    spare_.push_back({&engine_->ledger().network().place(site, item), quantity.millionths() / grain * grain});
  }

  bool is_known(const Record& record) const {
    return supply_.chain->site_names.find(record.site) != kNone && supply_.chain->item_names.find(record.item) != kNone;
  }
  bool is_inside(const Line& line) const {
    return line.period > supply_.offset && line.period - supply_.offset <= supply_.chain->periods();
  }

  /// Whether the record can stand on the new engine just as it is.
  bool is_as_it_was(const Record& record) const {
    if (record.lines.empty() && record.gone.empty()) return true;
    const auto all_inside = [&](const Lines& lines) {
      return lines.empty() || (is_inside(lines.front()) && is_inside(lines.back()));
    };
    const Settings& settings = supply_.chain->settings;
    const Settings& before = state_.chain().settings;
    return (record.gone.empty() || !extract_.count) && settings.lead_times == before.lead_times &&
           settings.whole == before.whole && is_known(record) && all_inside(record.lines) &&
           all_inside(record.planned) && all_inside(record.gone);
  }

  /// Puts as much of the record on the engine as the new tables have room for. The rest needs a date.
  void carry(std::size_t number) {
    Draft::Edit& edit = draft_.edit(number);
    Record& record = edit.record;
    const Calendar& calendar = supply_.chain->calendar();
    if (!is_known(record)) {
      if (!record.lines.empty()) edit.reasons.emplace_back("The new tables lack its site or its item.");
      record.unplanned += total_of(record.lines);
      record.lines = record.planned = record.gone = {};
      return;
    }
    Quantity gone = total_of(record.gone);
    if (extract_.count) {
      Quantity since;
      for (const Shipment& shipment : record.shipments)
        since += shipment.at > *extract_.count ? shipment.quantity : Quantity();
      const Quantity counted_out = gone - std::min(gone, since);
      add_spare(site_id(*supply_.chain, record.site), item_id(*supply_.chain, record.item), counted_out);
      take_earliest(record.gone, counted_out);
      gone -= counted_out;
    }
    const auto is_outside = [&](const Line& line) { return !is_inside(line); };
    for (const Line& line : record.lines) {
      if (is_inside(line)) continue;
      record.unplanned += line.quantity;
      const std::string day = label_of(calendar, line.period - supply_.offset);
      edit.reasons = {line.period <= supply_.offset ? fmt::format("No shipment was recorded by {}.", day)
                                                    : fmt::format("The new tables end before {}.", day)};
    }
    std::erase_if(record.lines, is_outside);
    std::erase_if(record.gone, is_outside);
    stand(record, record.lines,
          total_of(record.lines) +
              (record.terms.due - supply_.offset <= calendar.periods ? record.unplanned : Quantity()),
          false);
    stand(record, record.gone, gone, true);
  }

  /// Puts one of the record's two promises on the engine, for `quantity`, of which `lines` have dates.
  void stand(const Record& record, const Lines& lines, Quantity quantity, bool is_gone) {
    if (quantity.is_zero()) return;
    if (supply_.chain->settings.whole && !quantity.is_whole()) {
      throw InputError(fmt::format("order {} is not for whole units", in_quotes(record.terms.id)),
                       "Keep the setting quantities fractional.");
    }
    Record whole = record;
    whole.lines = whole.gone = lines.empty() ? Lines{{0, quantity}} : lines;
    Promise promise = is_gone ? gone_promise(whole, supply_) : open_promise(whole, supply_);
    promise.order.quantity = quantity;
    promise.lines = shifted(lines, -supply_.offset);
    Lines deliveries = shifted(is_gone ? record.gone : record.planned, -supply_.offset);
    const Period first = quote_window(*supply_.chain, promise.order).first;
    const Period last = promise.lines.empty() ? 0 : promise.lines.back().period;
    const Quantity had = total_of(deliveries);
    std::erase_if(deliveries, [&](const Line& line) { return line.period < first || line.period > last; });
    deliveries = take_earliest(deliveries, total_of(promise.lines));
    if (had > total_of(deliveries)) add_spare(promise.order.site, promise.order.item, had - total_of(deliveries));
    unsettled_.push_back(promise.order.id);
    engine_->put(std::move(promise), std::move(deliveries));
  }

  void mend() {
    for (const std::size_t number : undated_) carry(number);
    const Standings standings = [&](std::string_view id) {
      const Record& record = *draft_.find(own_id(id));
      if (id != own_id(id)) return Standing{std::numeric_limits<std::int64_t>::min(), record.number};
      return Standing{record.terms.priority, record.number, record.terms.partial ? "" : record.terms.group};
    };
    Repaired repaired = repair(*engine_, standings, unsettled_, std::move(spare_));
    moves_undone_ += repaired.moves_undone;
    for (Repaired::Change& change : repaired.changes) {
      if (change.id != own_id(change.id)) continue;
      Draft::Edit& edit = draft_.edit(draft_.find(change.id)->number);
      edit.record.lines = shifted(std::move(change.lines), supply_.offset);
      edit.record.unplanned = edit.record.terms.quantity - edit.record.shipped - total_of(edit.record.lines);
      edit.reasons.insert(edit.reasons.end(), change.reasons.begin(), change.reasons.end());
    }
    const routes::Ledger& ledger = engine_->ledger();
    if (ledger.lot_count() > kMostLotsToCheck && ledger.store_excess() == 0 && ledger.charges().excess_sites() == 0)
      return;
    std::vector<Finding> errors;
    const std::vector<Promise> promises(engine_->promises().begin(), engine_->promises().end());
    for (const Violation& violation : check_plan(*supply_.chain, ledger.plan(), promises).violations) {
      errors.push_back({.message = "no plan was found for the new tables: " + violation.message,
                        .mend = "Raise the limit, or correct the stock and receipts. The book is unchanged."});
    }
    if (!errors.empty()) throw NoPlanError(std::move(errors));
  }

  UpdateReport report() {
    UpdateReport report{.kept = state_.count(OrderState::held) + state_.count(OrderState::promised),
                        .warnings = std::move(extract_.warnings)};
    for (auto& [number, edit] : draft_.edits()) {
      const Record* was = number < state_.records().size() ? state_.records()[number].get() : nullptr;
      Lines before = was != nullptr ? was->lines : Lines();
      if (was != nullptr && edit.record.shipped > was->shipped)
        take_earliest(before, edit.record.shipped - was->shipped);
      if (edit.change.empty() && edit.record.lines != before)
        edit.change = is_no_later(edit.record.lines, before) ? "earlier" : "slipped";
      if (edit.change == "slipped" || edit.change == "changed") {
        edit.record.reasons.clear();
        for (const std::string& reason : edit.reasons) edit.record.reasons.push_back({"other", reason});
      }
      if (edit.change == "earlier") edit.reasons = {"Supply now covers more of it."};
      if (edit.record.is_open() && !edit.change.empty()) restate(edit.record);
      if (edit.change == "added" || edit.change == "changed") find_reasons(*engine_, supply_, edit.record);
      if (was != nullptr && was->is_open() && (!edit.change.empty() || !edit.record.is_open())) --report.kept;
      if (edit.change.empty() && (was == nullptr || edit.record.shipped == was->shipped)) continue;
      std::string& note = event_.notes[edit.record.terms.id];
      for (const std::string& reason : edit.reasons) note += (note.empty() ? "" : " ") + reason;
      if (!edit.change.empty())
        report.changes.push_back(
            {edit.change, shown(edit.record, supply_), shifted(before, -supply_.offset), edit.reasons});
    }
    if (moves_undone_ > 0) {
      report.warnings.push_back(
          {.is_error = false,
           .message =
               fmt::format("the new tables do not allow {} of the moves that had started, which are taken as not made",
                           moves_undone_),
           .mend = "If they were made, give a later start or a recount, with what is on its way as receipts."});
    }
    return report;
  }

  void enter(Transaction& transaction) {
    event_.supply = extract_.supply;
    if (supply_.origin() > state_.now()) event_.clock = {supply_.origin(), state_.image().clock.zone};
    std::vector<Record> records;
    for (auto& [number, edit] : draft_.edits()) records.push_back(std::move(edit.record));
    transaction.enter(std::move(event_), std::move(records), std::move(built_));
    transaction.keep_time();
  }

  State& state_;
  Extract extract_;
  const Supply& supply_;
  const UpdateOptions& options_;
  Draft draft_;
  Event event_{.kind = "update"};
  PromiseEngine* engine_ = nullptr;
  std::unique_ptr<PromiseEngine> built_;
  std::vector<std::size_t> undated_;  // on an engine that is used in place
  std::vector<std::string> unsettled_;
  std::vector<Spare> spare_;
  std::size_t moves_undone_ = 0;
};

}  // namespace

std::vector<Finding> found_book(Store& store, const Extract& extract) {
  std::vector<Finding> warnings = extract.warnings;
  const FirstDates first = date_demand(extract, warnings);
  PromiseEngine& engine = *first.engine;
  const Plan& plan = first.plan;
  auto delivered = deliveries_by_order(plan);
  Event event{1, "init", wall_time(), extract.supply, Clock(), plan.moves};
  for (const Promise& promise : first.promises) {
    require_id(promise.order.id, "order");
    Record record = record_of(promise.order, *extract.supply);
    record.number = event.records.size();
    record.is_demand = true;
    record.state = OrderState::promised;
    record.lines = promise.lines;
    record.planned = joined({}, delivered[promise.order.id]);
    record.unplanned = std::max(Quantity(), promise.order.quantity - total_of(promise.lines));
    record.terms_hash = hash_of_terms(record);
    record.history = {1};
    restate(record);
    find_reasons(engine, *extract.supply, record);
    event.records.push_back(std::make_shared<Record>(std::move(record)));
  }
  store.append({{sealed(1, encode(event, *extract.supply))}});
  return warnings;
}

Updated update(OpenBook& open_book, Given given, const UpdateOptions& options) {
  const auto run = [&](State& state, Transaction* transaction) {
    return Update(state, next_extract(std::move(given), state.image(), state.now(), options), options).run(transaction);
  };
  if (options.dry_run) return run(*open_book.read(), nullptr);
  return open_book.write([&](Transaction& transaction) { return run(transaction.state(), &transaction); });
}

}  // namespace troth::book
