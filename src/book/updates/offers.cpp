#include "book/updates/offers.hpp"

#include "book/orders/transaction.hpp"
#include "book/updates/gains.hpp"
#include "model/task.hpp"
#include "promise/repair/release.hpp"

namespace troth::book {

using namespace promise;

namespace {

// An update's offers, in steps of the quick search. Where it has cost little itself, they may cost little too.
constexpr std::int64_t kStepsForOffers = 2'000'000;
constexpr std::int64_t kStepsForOffersAfterEdit = 100'000;
/// What an order costs beside its search, as it is given back and asked again.
constexpr std::int64_t kStepsToReopen = 1'000;
/// For a search that looks only nearby.
constexpr std::int64_t kNearbySteps = 2'000;

class Improver {
 public:
  Improver(PromiseEngine& engine, const Supply& supply, const Deadline& deadline, bool is_nearby)
      : engine_(engine), supply_(supply), deadline_(deadline), usual_(engine.search().limits()) {
    if (is_nearby) engine.search().set_limits({.replanning = kNearbySteps});
  }
  Improver(const Improver&) = delete;
  Improver& operator=(const Improver&) = delete;
  ~Improver() { engine_.search().set_limits(usual_); }

  /// Whether some search has ended for want of work or time.
  bool was_cut_short() const { return was_cut_short_; }

  /// Sets new lines and returns true, or leaves the records and the engine as they were.
  bool improve(std::vector<Record>& records, bool with_unplanned) {
    const PromiseEngine::Mark mark = engine_.mark();
    std::vector<Record> after = records;
    std::vector<Order> orders;
    bool is_free = true;
    for (Record& record : after) is_free = is_free && reopen(record, with_unplanned, orders);
    QuoteOptions options{.with_supply = false};
    if (deadline_.seconds_left() < kInfinity) options.time_limit = std::max(0.0, deadline_.seconds_left());
    const std::vector<Answer> answers =
        is_free && !orders.empty() ? engine_.answer(orders, options, true) : std::vector<Answer>();
    for (const Answer& answer : answers) {
      for (const Reason& reason : answer.reasons) was_cut_short_ = was_cut_short_ || reason.kind == "cut_short";
    }
    bool is_better = false;
    bool is_worse = answers.size() != after.size();
    for (std::size_t n = 0; n < after.size() && !is_worse; ++n) {
      Record& record = after[n];
      record.lines = joined(record.lines, shifted(answers[n].lines, supply_.offset));
      record.unplanned = record.terms.quantity - record.shipped - total_of(record.lines);
      is_worse = !is_no_later(record.lines, records[n].lines);
      is_better = is_better || record.lines != records[n].lines;
    }
    if (is_worse || !is_better) {
      engine_.roll_back(mark);
      return false;
    }
    for (std::size_t n = 0; n < after.size(); ++n) {
      const Lines deliveries = joined(engine_.deliveries(after[n].terms.id), engine_.deliveries(orders[n].id));
      engine_.remove(orders[n].id);
      engine_.put(open_promise(after[n], supply_), deliveries);
      keep_reasons(after[n], answers[n].reasons);
      restate(after[n]);
    }
    records = std::move(after);
    return true;
  }

 private:
  /// Gives back the part that could come sooner, and adds an order for it. False where it can't be given back.
  bool reopen(Record& record, bool with_unplanned, std::vector<Order>& orders) {
    const Chain& chain = engine_.chain();
    if (chain.site_names.find(record.site) == kNone || chain.item_names.find(record.item) == kNone ||
        record.terms.due - supply_.offset > chain.periods())
      return false;
    const Period soonest = std::max(record.terms.due, supply_.offset + engine_.now() / chain.calendar().minutes + 1);
    const Quantity kept = total_by(record.lines, soonest);
    const Quantity asked = total_of(record.lines) - kept + (with_unplanned ? record.unplanned : Quantity());
    if (asked.is_zero() || (!record.terms.partial && !kept.is_zero())) return false;
    const Quantity stranded = record.stranded;
    give_back(engine_, supply_, record, kept);
    Order& order = orders.emplace_back(engine_order(record, supply_, {{1, asked}}));
    order.id += "\t(sooner)";
    order.group = record.terms.group;
    return record.stranded == stranded;
  }

  PromiseEngine& engine_;
  const Supply& supply_;
  const Deadline& deadline_;
  quote::SupplySearch::Limits usual_;
  bool was_cut_short_ = false;
};

/// The record, and the lines that must share its period.
std::vector<Record> lines_with(const Record& first, const Draft& draft) {
  std::vector<Record> together{first};
  if (first.terms.partial || first.terms.group.empty()) return together;
  std::set<std::size_t> numbers;
  for (const Record* line : draft.state().group(first.terms.group)) numbers.insert(line->number);
  for (const std::size_t number : draft.edited_or(numbers)) {
    const Record& line = draft[number];
    if (number != first.number && line.terms.group == first.terms.group && line.is_open() && !line.terms.partial)
      together.push_back(line);
  }
  return together;
}

/// It goes by the lines, as a draft's outcomes are not yet up to date.
bool could_come_sooner(const Record& record) {
  return record.is_open() &&
         (!record.unplanned.is_zero() || (!record.lines.empty() && record.lines.back().period > record.terms.due));
}

}  // namespace

Offers make_offers(PromiseEngine& engine, const Supply& supply, Draft& draft, const std::vector<std::size_t>& numbers,
                   const Deadline& deadline, bool is_hasty) {
  std::vector<std::pair<int, std::size_t>> turns;
  for (const std::size_t number : numbers) {
    if (could_come_sooner(draft[number])) turns.emplace_back(draft[number].terms.priority, number);
  }
  std::sort(turns.begin(), turns.end());
  task::begin(Task::Stage::offers, turns.size());
  Offers offers;
  const bool is_nearby = is_hasty && !suits_solver(engine);
  Improver improver(engine, supply, deadline, is_nearby);
  std::vector<bool> is_done(draft.size());
  for (const auto& [priority, number] : turns) {
    task::advance();
    if (is_done[number]) continue;
    if (deadline.passed()) return {std::move(offers.changes), false};
    std::vector<Record> together = lines_with(draft[number], draft);
    for (const Record& record : together) is_done[record.number] = true;
    const std::int64_t steps = engine.search().all_work();
    const bool is_better =
        improver.improve(together, true) || (!together[0].unplanned.is_zero() && improver.improve(together, false));
    deadline.spend(kStepsToReopen + engine.search().all_work() - steps);
    for (Record& record : is_better ? std::span(together) : std::span<Record>()) {
      offers.changes.push_back({"earlier", shown(record, supply), shifted(draft[record.number].lines, -supply.offset)});
      draft.edit(record.number).record = std::move(record);
    }
  }
  offers.is_complete = !improver.was_cut_short() || (!is_nearby && deadline.seconds_left() > 0);
  return offers;
}

Offers make_offers_after_update(PromiseEngine& engine, const Supply& supply, Draft& draft, bool has_same_network,
                                const Deadline& deadline) {
  if (!has_same_network || suits_solver(engine))
    return make_offers(engine, supply, draft, draft.edited_or(draft.state().late()),
                       deadline.within_work(kStepsForOffers), false);
  const Gains gains(draft.state().chain(), *supply.chain);
  std::vector<std::size_t> numbers = gains.empty() ? std::vector<std::size_t>() : draft.edited_or(draft.state().late());
  std::erase_if(numbers, [&](std::size_t number) { return !gains.could_help(draft[number], supply.offset); });
  return make_offers(engine, supply, draft, numbers, deadline.within_work(kStepsForOffersAfterEdit), true);
}

}  // namespace troth::book
