// The orders are answered in turn, and again in a few other sequences. The best of those plans is the start for a
// DateSearch, whose plan is then made cheap and becomes the engine's.
#include "promise/batch/batch.hpp"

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
/// Of the time that is left under a limit. The rest is for the cost, and then for the answers.
constexpr double kShareForSequences = 0.8;
constexpr double kShareForDates = 0.8;
constexpr double kShareForPlanning = 0.9;
constexpr double kGapWorthPlanning = 0.01;
/// Taking on a plan and explaining its answers takes up to this many times as long as answering in turn.
constexpr double kTurnsToFinish = 1.5;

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
    return {.allows = [this](const Plan& plan) { return keeps_fixed_moves(plan); },
            .solver_proves = !is_mixed && !engine_.has_fixed_future()};
  }

  bool keeps_fixed_moves(const Plan& plan) const { return !engine_.is_edited() || engine_.keeps_fixed_moves(plan); }

  /// Answers the groups that `answers` have no lines for.
  void answer(const Sequence& sequence, QuoteOptions options, std::vector<Answer>& answers, const Deadline& deadline) {
    options.with_supply = false;
    for (const std::size_t group : sequence) {
      const std::vector<std::size_t>& members = groups_[group];
      if (!answers[members[0]].lines.empty()) continue;
      if (deadline.passed()) return;
      std::vector<Order> lines;
      for (const std::size_t n : members) lines.push_back(orders_[n]);
      if (options.time_limit) options.time_limit = std::max(0.0, deadline_.seconds_left());
      std::vector<Answer> given = engine_.answer(lines, options, true);
      for (std::size_t line = 0; line < members.size(); ++line) answers[members[line]] = std::move(given[line]);
    }
  }

  QuoteOptions quick_options() const { return {.time_limit = options_.time_limit}; }

  void answer_in_sequences() {
    const Deadline clock(0);
    answers_.resize(orders_.size());
    answer(in_file_order(groups_), options_, answers_, {});
    turn_seconds_ = -clock.seconds_left();
    if (!search_.offer(engine_.ledger().plan())) throw std::logic_error("the checker rejects the plan of a batch");
    in_turn_ = search_.score();
    // Under `proportional` each answer is a solver's run, so the solver may as well have them all at once.
    if (splits_arrivals()) return;
    const Deadline deadline = share_of_time(kShareForSequences);
    Sequence best = in_file_order(groups_);
    const auto gains = [&](const Sequence& sequence) {
      if (sequence == best || search_.is_proven() || deadline.seconds_left() < turn_seconds_) return false;
      engine_.return_to(before_);
      std::vector<Answer> answers(orders_.size());
      answer(sequence, quick_options(), answers, deadline);
      if (deadline.passed() || !search_.offer(engine_.ledger().plan())) return false;
      answers_ = std::move(answers);
      best = sequence;
      return true;
    };
    for (const Sequence& sequence : other_sequences(orders_, groups_)) gains(sequence);
    for (int round = 0; round < kRoundsForRefusals && gains(refused_first(orders_, groups_, best, search_.lines()));)
      ++round;
  }

  void improve() {
    engine_.return_to(before_);
    const std::int64_t more = options_.effort == Effort::prove || options_.method == "exact" ? kMoreWorkToProve : 1;
    const bool is_timed = options_.time_limit.has_value();
    if (search_.improve_dates({share_of_time(kShareForDates), more * kWorkForBatchDates, is_timed, options_.seed})) {
      answers_.clear();
      if (!search_.is_proven() && !splits_arrivals()) fill_gaps();
    }
    // The quick search's plan is no dearer than usual, but the solver's has paid no heed to cost.
    const std::int64_t work = more * (answers_.empty() ? kWorkForBatchCost : kWorkForBatchCost / 3);
    if (search_.lower_cost({share_of_time(1), work, false, options_.seed, kGapWorthPlanning})) answers_.clear();
    const Plan& plan = search_.plan();
    if (is_timed && plan.bound.value_or(0) < (1 - kGapWorthPlanning) * plan.cost.total()) plan_for_less();
  }

  /// The planning methods suit any size, but only the clock ends them.
  void plan_for_less() {
    const double seconds = share_of_time(kShareForPlanning).seconds_left();
    if (seconds < turn_seconds_ || count_takers() > 0) return;
    Problem problem = problem_of(engine_);
    for (std::size_t n = 0; n < orders_.size(); ++n) {
      if (search_.lines()[n].empty()) continue;
      const std::size_t first = problem.needs.size();
      const Period open = ranking_.problem().needs[ranking_.asked()[n].need].window.first;
      problem.add(Promise{orders_[n], search_.lines()[n]});
      for (Need& need : std::span(problem.needs).subspan(first)) need.window.first = std::max(need.window.first, open);
    }
    Plan plan = plan::solve(problem, {.time_limit = seconds, .seed = options_.seed}, search_.plan());
    if (plan.status == PlanStatus::unknown || plan.status == PlanStatus::infeasible) return;
    if (keeps_fixed_moves(plan) && search_.offer(std::move(plan))) answers_.clear();
  }

  /// Where the solver's work has run out, it leaves orders refused or late that the quick search can do more for.
  void fill_gaps() {
    std::vector<Answer> answers = take_on_best();
    answer(by_priority(orders_, groups_), quick_options(), answers, share_of_time(1));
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
      if (!splits_arrivals()) answer(by_priority(orders_, groups_), quick_options(), answers, deadline_);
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
  Deadline deadline_{options_.time_limit.value_or(kInfinity)};
  Groups groups_ = groups_of(orders_);
  PromiseEngine::Checkpoint before_ = engine_.checkpoint();
  Money cost_before_ = engine_.plan().cost.total();
  Ranking ranking_{problem_with_orders(), Ranking::Rule::batch};
  prove::DateSearch search_{ranking_, search_options()};
  prove::Score in_turn_;
  std::vector<Answer> answers_;  // by order, as given in the best sequence; empty once its plan has been bettered
  double turn_seconds_ = 0;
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
