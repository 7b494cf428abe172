// The orders are answered in turn, and again in a few other sequences. The best of those plans is the start for a
// DateSearch, whose plan is then made cheap and becomes the engine's.
#include "promise/batch/batch.hpp"
#include "model/task.hpp"

#include <algorithm>
#include <numeric>

#include "plan/methods.hpp"
#include "promise/adopt.hpp"
#include "promise/answers.hpp"
#include "promise/batch/sequences.hpp"
#include "promise/lines.hpp"
#include "prove/dates/date_search.hpp"
#include "quote/pegging.hpp"
#include "quote/redate.hpp"

namespace troth::promise {
namespace {

using prove::Ranking;

/// As a Deadline counts it.
constexpr std::int64_t kWorkForBatchDates = 10'000'000'000;
constexpr std::int64_t kWorkForBatchCost = 3'000'000'000;
constexpr std::int64_t kMoreWorkToProve = 10;
constexpr int kRoundsForRefusals = 3;
/// Among lots and shifts, an order that falls short takes milliseconds. So after one other sequence, more are tried
/// only within this effort, counted in orders that are on time; and until so many in a row have gained nothing.
constexpr std::int64_t kMostEffortAmongLots = 60'000;
constexpr std::int64_t kEffortOfAShortfall = 100;
constexpr std::int64_t kMovesForAnEffort = 10;
constexpr std::size_t kIdleShakesForAGroup = 4;
/// Of the time that is left under a limit. The rest is for the cost, and then for the answers.
constexpr double kShareForTurn = 0.5;
constexpr double kShareForSequences = 0.8;
constexpr double kShareForShaking = 0.4;
constexpr double kShareForDates = 0.8;
constexpr double kShareForLocalSearch = 0.8;
constexpr double kGapLeftInCost = 0.01;
/// Taking on a plan and explaining its answers takes up to this many times as long as answering in turn.
constexpr double kTurnsToFinish = 1.5;
constexpr double kSlowerWithSolvers = 10;

class Batch {
 public:
  Batch(PromiseEngine& engine, std::span<const Order> orders, const QuoteOptions& options)
      : engine_(engine), orders_(orders), options_(options) {}

  BatchAnswers run() {
    try {
      answer_in_sequences();
      improve();
      return conclude();
    } catch (...) {
      engine_.return_to(before_);
      throw;
    }
  }

 private:
  /// Where every order may take safety stock, it is no part of the problem.
  Problem problem_with_orders() {
    const ledger::Ledger::Mark mark = engine_.ledger().mark();
    if (count_takers() == orders_.size()) engine_.release_safety_stock();
    Problem problem = problem_of(engine_);
    engine_.ledger().roll_back(mark);
    for (const Order& order : orders_) problem.add(order, prove::open_window(problem, order));
    return problem;
  }

  std::size_t count_takers() const {
    const auto takes = [](const Order& order) { return order.use_safety_stock; };
    return engine_.chain().has_safety_stock() ? std::count_if(orders_.begin(), orders_.end(), takes) : 0;
  }

  prove::DateSearch::Options search_options() {
    // The solver's model keeps safety stock from all the orders or from none.
    const bool is_mixed = count_takers() > 0 && count_takers() < orders_.size();
    return {.allows = [this](const Plan& plan) { return !engine_.is_edited() || engine_.keeps_fixed_moves(plan); },
            .solver_proves = !is_mixed,
            .polish = [this] { fill_gaps(); }};
  }

  /// Answers the groups that `answers` have no lines for, until the deadline. They get the options that were asked for
  /// while `thorough` lasts, and after that the quick search alone.
  void answer(const Sequence& sequence, std::vector<Answer>& answers, const Deadline& deadline,
              const Deadline& thorough = Deadline(0)) {
    for (const std::size_t group : sequence) {
      const std::vector<std::size_t>& members = groups_[group];
      if (!answers[members[0]].lines.empty()) continue;
      if (deadline.passed()) return;
      std::vector<Order> lines;
      lines.reserve(members.size());
      for (const std::size_t n : members) lines.push_back(orders_[n]);
      const bool is_hasty = thorough.passed();
      QuoteOptions options = is_hasty ? QuoteOptions() : options_;
      options.with_supply = false;
      if (options_.time_limit) options.time_limit = std::max(0.0, deadline_.seconds_left());
      std::vector<Answer> given = engine_.answer(lines, options, true, is_hasty);
      effort_ += given[0].outcome == Outcome::on_time ? 1 : kEffortOfAShortfall;
      for (std::size_t line = 0; line < members.size(); ++line) answers[members[line]] = std::move(given[line]);
    }
  }

  void answer_in_sequences() {
    const Deadline clock(0);
    answers_.resize(orders_.size());
    answer(in_file_order(groups_), answers_, {}, share_of_time(kShareForTurn));
    // On a small book most of that time went to solvers, which the other sequences do without.
    turn_seconds_ =
        -clock.seconds_left() / (Solvers::take_part(engine_, options_) && !splits_arrivals() ? kSlowerWithSolvers : 1);
    if (!search_.offer(engine_.ledger().plan())) throw std::logic_error("the checker rejects the plan of a batch");
    in_turn_ = search_.score();
    // Under `proportional` each answer is a solver's run, so the solver may as well have them all at once.
    if (splits_arrivals()) return;
    const Deadline deadline = share_of_time(kShareForSequences);
    Sequence best = in_file_order(groups_);
    const bool has_lots = network::has_batches(engine_.chain());
    const auto has_effort_left = [&] { return !has_lots || effort_ < kMostEffortAmongLots; };
    int tried = 0;
    const auto gains = [&](const Sequence& sequence) {
      if (tried++ > 0 && !has_effort_left()) return false;
      if (sequence == best || search_.is_proven() || deadline.seconds_left() < turn_seconds_) return false;
      effort_ += std::ssize(search_.plan().moves) / kMovesForAnEffort;
      engine_.return_to(before_);
      std::vector<Answer> answers(orders_.size());
      const Deadline began(0);
      answer(sequence, answers, deadline);
      if (!deadline.passed()) turn_seconds_ = -began.seconds_left();
      if (deadline.passed() || !search_.offer(engine_.ledger().plan())) return false;
      answers_ = std::move(answers);
      best = sequence;
      return true;
    };
    for (const Sequence& sequence : other_sequences(orders_, groups_)) gains(sequence);
    for (int round = 0; round < kRoundsForRefusals && gains(refused_first(orders_, groups_, best, search_.lines()));)
      ++round;
    // The solver finds little among lots and shifts, where a change of sequence can gain much.
    if (!has_lots) return;
    Random random(options_.seed);
    const Deadline until = share_of_time(kShareForShaking);
    for (std::size_t idle = 0; idle < kIdleShakesForAGroup * groups_.size() && has_effort_left(); ++idle) {
      if (search_.is_proven() || until.seconds_left() < turn_seconds_) return;
      if (gains(shaken(orders_, groups_, best, search_.lines(), random))) idle = 0;
    }
  }

  void improve() {
    engine_.return_to(before_);
    const std::int64_t more = options_.effort == Effort::prove || options_.method == "exact" ? kMoreWorkToProve : 1;
    const bool is_timed = options_.time_limit.has_value();
    if (search_.improve_dates({share_of_time(kShareForDates), more * kWorkForBatchDates, is_timed, options_.seed}))
      answers_.clear();
    // The quick search's plan is no dearer than usual, but the solver's has paid no heed to cost.
    const std::int64_t work = more * (answers_.empty() ? kWorkForBatchCost : kWorkForBatchCost / 3);
    if (search_.lower_cost({share_of_time(1), work, false, options_.seed, kGapLeftInCost})) answers_.clear();
    const Plan& plan = search_.plan();
    const Deadline rest = share_of_time(kShareForLocalSearch);
    if (is_timed && plan.bound.value_or(0) < (1 - kGapLeftInCost) * plan.cost.total() &&
        rest.seconds_left() > turn_seconds_ && search_.lower_cost_of_dates({rest, work, true, options_.seed}))
      answers_.clear();
  }

  /// The solver leaves the later aims to chance, and the quick search can mostly do more for them.
  void fill_gaps() {
    if (splits_arrivals()) return;
    std::vector<Answer> answers = take_on_best();
    answer(by_priority(orders_, groups_), answers, share_of_time(1));
    search_.offer(engine_.ledger().plan());
    engine_.return_to(before_);
    engine_.take_on({}, search_.plan());
    quote::Redater redater(engine_.ledger(), engine_.search());
    auto delivered = deliveries_by_order(search_.plan());
    for (const Ranking::Asked& asked : ranking_.asked()) {
      const Order& order = ranking_.order_of(asked);
      const Window window = ranking_.problem().needs[asked.need].window;
      if (delivered.contains(order.id)) redater.add(order, {window.first, window.last}, delivered[order.id]);
    }
    quote::set_safety_stock_aside(engine_.ledger());
    redater.run(false, share_of_time(1));
    search_.offer(engine_.ledger().plan());
    engine_.return_to(before_);
  }

  /// Makes the best plan the engine's, and gives answers that have only their lines.
  std::vector<Answer> take_on_best() {
    std::vector<Answer> answers(orders_.size());
    std::vector<Promise> promises;
    for (std::size_t n = 0; n < orders_.size(); ++n) {
      answers[n].lines = search_.lines()[n];
      if (!answers[n].lines.empty()) promises.push_back({orders_[n], answers[n].lines});
    }
    engine_.take_on(std::move(promises), search_.plan());
    quote::set_safety_stock_aside(engine_.ledger());
    return answers;
  }

  BatchAnswers conclude() {
    std::vector<Answer> answers = take_on_best();
    if (answers_.empty()) {
      // Asking for the refused orders again finds their reasons.
      const std::size_t promises = engine_.promises().size();
      if (!splits_arrivals()) answer(by_priority(orders_, groups_), answers, deadline_);
      if (engine_.promises().size() > promises) search_.offer(engine_.ledger().plan());
      answers_ = std::move(answers);
      if (engine_.promises().size() > promises) {
        engine_.return_to(before_);
        take_on_best();
      }
    }
    const auto first_claim = static_cast<ledger::ClaimId>(engine_.ledger().claims() - count_lines());
    if (count_takers() > 0) engine_.rebuild_safety_stock();
    complete_answers(first_claim);
    return {std::move(answers_), summary(), search_.is_proven()};
  }

  std::size_t count_lines() const {
    std::size_t count = 0;
    for (const Lines& lines : search_.lines()) count += lines.size();
    return count;
  }

  /// The added cost is the batch's, shared out by units.
  void complete_answers(ledger::ClaimId claim) {
    const Money added = (count_takers() > 0 ? engine_.plan() : search_.plan()).cost.total() - cost_before_;
    double units = 0;
    for (const Lines& lines : search_.lines()) units += total_of(lines).value();
    const std::size_t proven = search_.proven();
    for (std::size_t n = 0; n < orders_.size(); ++n) {
      const Order& order = orders_[n];
      Answer& answer = answers_[n];
      // One that was given in turn keeps the reasons that it had then.
      const bool is_explained = !answer.order.empty() && answer.lines == search_.lines()[n];
      answer.order = order.id;
      answer.lines = search_.lines()[n];
      if (!is_explained) explain_answer(engine_.ledger(), order, answer);
      const bool is_by_due = quote::outcome_of(order, answer.lines) == Outcome::on_time;
      answer.proven = is_by_due || proven > Ranking::late_aim(ranking_.asked()[n].level);
      if (answer.proven) drop_cut_short(answer);
      answer.added_cost = answer.lines.empty() ? 0 : added * order.quantity.value() / units;
      const ledger::ClaimId first = std::exchange(claim, claim + static_cast<ledger::ClaimId>(answer.lines.size()));
      if (options_.with_supply) answer.supply = quote::supply_of(engine_.ledger(), first, claim);
    }
  }

  std::vector<BatchPriority> summary() const {
    std::vector<BatchPriority> priorities;
    for (const int priority : ranking_.priorities()) priorities.push_back({priority});
    for (const Ranking::Asked& asked : ranking_.asked())
      priorities[asked.level].ordered += ranking_.order_of(asked).quantity;
    const std::size_t proven = search_.proven();
    for (std::size_t level = 0; level < priorities.size(); ++level) {
      BatchPriority& own = priorities[level];
      const std::size_t unmet = Ranking::unmet_aim(level);
      const std::size_t late = Ranking::late_aim(level);
      own.batch = {own.ordered - Quantity::nearest(search_.score()[unmet]), search_.score()[late]};
      own.in_turn = {own.ordered - Quantity::nearest(in_turn_[unmet]), in_turn_[late]};
      own.bound = {own.ordered - Quantity::nearest(search_.bound(unmet)), search_.bound(late)};
      own.proven = proven > late;
    }
    return priorities;
  }

  bool splits_arrivals() const { return engine_.chain().settings.lead_times == LeadTimeRule::proportional; }

  /// Of the time that is left, once that for the answers is kept back.
  Deadline share_of_time(double share) const {
    return deadline_.within(share * (deadline_.seconds_left() - kTurnsToFinish * turn_seconds_));
  }

  PromiseEngine& engine_;
  std::span<const Order> orders_;
  const QuoteOptions& options_;
  Deadline deadline_ = task::deadline(options_.time_limit.value_or(kInfinity));
  Groups groups_ = groups_of(orders_);
  PromiseEngine::Checkpoint before_ = engine_.checkpoint();
  Money cost_before_ = engine_.plan().cost.total();
  Ranking ranking_{problem_with_orders(), Ranking::Rule::batch};
  prove::DateSearch search_{ranking_, search_options()};
  prove::Score in_turn_;
  std::vector<Answer> answers_;  // by order, as given in the best sequence; empty once its plan has been bettered
  double turn_seconds_ = 0;
  std::int64_t effort_ = 0;
};

}  // namespace

void require_batch_options(const QuoteOptions& options) {
  if (options.objective != Objective::date)
    throw InputError("a batch has its own objective: units accepted, and then lateness", "Leave the objective out.");
  if (const std::string& method = plan::method_named(options.method).name; method != "auto" && method != "exact")
    throw InputError("this method answers no batch", "Use the method auto or exact.");
}

BatchAnswers promise_batch(PromiseEngine& engine, std::span<const Order> orders, const QuoteOptions& options) {
  require_batch_options(options);
  engine.require_new(orders, true);
  if (orders.empty()) return {.proven = true};
  return Batch(engine, orders, options).run();
}

}  // namespace troth::promise
