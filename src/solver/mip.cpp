#include "solver/mip.hpp"

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <OsiClpSolverInterface.hpp>
#include <cmath>
#include <numeric>

#include "solver/child.hpp"
#include "solver/clp.hpp"
#include "solver/reduced_model.hpp"

namespace troth::solver {
namespace {

enum Kind { kSolution, kBound, kStatus };
constexpr double kTolerance = 1e-5;

/// What all differences between solutions' costs are multiples of; 0 where a continuous column has a cost.
double cost_step(const LinearModel& model) {
  std::int64_t millionths = 0;
  for (const Column& column : model.columns) {
    if (column.cost == 0 || column.lower == column.upper) continue;
    const double scaled = column.cost * 1e6;
    if (!column.is_integer || std::abs(scaled) > 1e15 || std::abs(scaled - std::round(scaled)) > 1e-3) return 0;
    millionths = std::gcd(millionths, std::llround(scaled));
  }
  return static_cast<double>(millionths) / 1e6;
}

/// The child's side. Cbc's own preprocessing stays off: it hides incumbents until the end, and has lost optima.
class CbcRun {
 public:
  CbcRun(const LinearModel& model, const MipOptions& options, bool is_retry, const Message& send)
      : part_(model, PackedColumns(model), model.columns), options_(options), is_retry_(is_retry), send_(send) {}

  MipStatus solve() {
    if (part_.is_infeasible) return MipStatus::infeasible;
    if (part_.kept.empty()) {
      take(part_.part_of({}));
      return has_best_ ? MipStatus::optimal : MipStatus::infeasible;
    }
    ClpSimplex& simplex = *solver_.getModelPtr();
    simplex.setLogLevel(0);
    load(simplex, model_);
    if (!options_.start.empty()) complete(part_.part_of(options_.start));
    if (is_retry_) {
      simplex.primal();
    } else {
      solve_from_cold(simplex);
    }
    if (simplex.status() == 0 && simplex.secondaryStatus() != 0) simplex.cleanup(3);
    if (simplex.status() == 1) return has_best_ ? MipStatus::failed : MipStatus::infeasible;
    if (simplex.status() != 0) return simplex.status() == 2 ? MipStatus::unbounded : MipStatus::failed;
    const std::span<const double> relaxed(simplex.getColSolution(), model_.columns.size());

    raise_bound(simplex.objectiveValue());
    if (model_.allows(relaxed, 1e-7)) take(relaxed);
    if (bound_ >= least_ - (has_best_ ? step_ : 1e-7)) return has_best_ ? MipStatus::optimal : MipStatus::infeasible;
    return branch();
  }

  /// Looks at Cbc's state during its search.
  void watch(const CbcModel& search, CbcEventHandler::CbcEvent event) {
    if (search.parentModel() != nullptr) return;  // a heuristic's own small search
    take_from(search);
    if (event == CbcEventHandler::node || event == CbcEventHandler::treeStatus) {
      if (search.getBestPossibleObjValue() < search.getCutoff()) raise_bound(search.getBestPossibleObjValue());
    } else if (event == CbcEventHandler::generatedCuts && search.phase() == 1 && search.getNodeCount() == 0 &&
               search.solver()->isProvenOptimal() && search.solver()->getObjValue() < search.getCutoff()) {
      raise_bound(search.solver()->getObjValue());
    }
  }

 private:
  class Events : public CbcEventHandler {
   public:
    explicit Events(CbcRun& run) : run_(&run) {}
    CbcEventHandler* clone() const override { return new Events(*this); }
    CbcAction event(CbcEvent event) override {
      run_->watch(*model_, event);
      return noAction;
    }
    CbcAction event(CbcEvent kind, void* /*data*/) override { return event(kind); }

   private:
    CbcRun* run_;
  };

  MipStatus branch() {
    for (int column = 0; column < model_.columns.size(); ++column) {
      if (model_.columns[column].is_integer) solver_.setInteger(column);
    }
    solver_.setWarmStart(nullptr);  // adopts the basis of the first LP
    CbcModel search(solver_);
    CbcSolverUsefulData settings;
    CbcMain0(search, settings);
    settings.useSignalHandler_ = false;
    const Events events(*this);
    search.passInEventHandler(&events);
    if (has_best_) search.setBestSolution(best_.data(), static_cast<int>(best_.size()), least_);
    if (least_ < kInfinity) search.setCutoff(least_ - (has_best_ ? step_ : 0));
    const std::vector<std::string> words = command();
    std::vector<const char*> arguments;
    arguments.reserve(words.size());
    for (const std::string& word : words) arguments.push_back(word.c_str());
    CbcMain1(
        static_cast<int>(arguments.size()), arguments.data(), search, [](CbcModel*, int) { return 0; }, settings);
    take_from(search);
    if (search.bestSolution() != nullptr && search.getObjValue() < least_ - 1e-4 - 1e-7 * std::abs(least_)) {
      return MipStatus::failed;  // it pruned by a solution that does not hold
    }

    if (search.isProvenOptimal() || search.isProvenInfeasible()) {
      return has_best_ ? MipStatus::optimal : MipStatus::infeasible;
    }
    if (!search.isNodeLimitReached()) return MipStatus::failed;
    if (search.getBestPossibleObjValue() < least_) raise_bound(search.getBestPossibleObjValue());
    return MipStatus::stopped;
  }

  std::vector<std::string> command() const {
    std::vector<std::string> words{"cbc"};
    const auto set = [&](const char* name, std::string value) { words.insert(words.end(), {name, std::move(value)}); };
    set("-log", "0");
    set("-preprocess", "off");
    set("-increment", std::to_string(step_));
    set("-integerTolerance", is_retry_ ? "1e-9" : "1e-7");
    set("-ratioGap", "0");
    set("-randomCbcSeed", std::to_string(options_.seed % 1'000'000'007 + 1));
    if (options_.node_limit >= 0) set("-maxNodes", std::to_string(options_.node_limit));
    if (!options_.with_cuts || is_retry_) set("-cuts", "off");
    if (options_.is_brief || is_retry_) set("-heuristics", "off");
    if (options_.is_brief) words.insert(words.end(), {"-strong", "0", "-trust", "0"});
    if (options_.is_brief && options_.with_cuts && !is_retry_) {
      words.insert(words.end(), {"-cuts", "root", "-passCuts", "3", "-DivingCoefficient", "on", "-rounding", "on",
                                 "-depthMiniBab", "-999"});
    }
    words.insert(words.end(), {"-solve", "-quit"});
    return words;
  }

  void take_from(const CbcModel& search) {
    if (search.bestSolution() == nullptr || search.getNumCols() != model_.columns.size()) return;
    if (search.getObjValue() >= last_seen_) return;
    last_seen_ = search.getObjValue();
    complete({search.bestSolution(), model_.columns.size()});
  }

  std::vector<double> rounded(std::span<const double> values) const {
    std::vector<double> whole(values.begin(), values.end());
    for (std::size_t n = 0; n < whole.size(); ++n) {
      if (model_.columns[n].is_integer) whole[n] = std::round(whole[n]);
    }
    return whole;
  }

  /// Whether the values, once rounded, are a solution.
  bool take(std::span<const double> values) {
    std::vector<double> whole = rounded(values);
    if (!model_.allows(whole, kTolerance)) return false;
    const double objective = model_.objective_of(whole) - model_.constant;
    if (objective < least_) {
      least_ = objective;
      best_ = std::move(whole);
      has_best_ = true;
      send_(kSolution, part_.whole_of(best_));
    }
    return true;
  }

  void complete(std::span<const double> values) {
    if (values.size() != model_.columns.size() || take(values)) return;
    ClpSimplex rest;
    rest.setLogLevel(0);
    load(rest, model_);
    const std::vector<double> whole = rounded(values);
    for (int column = 0; column < whole.size(); ++column) {
      if (model_.columns[column].is_integer) rest.setColumnBounds(column, whole[column], whole[column]);
    }
    solve_from_cold(rest);
    if (rest.status() == 0) take({rest.getColSolution(), whole.size()});
  }

  void raise_bound(double bound) {
    if (bound <= bound_ + 1e-7) return;
    bound_ = bound;
    bound += model_.constant;
    send_(kBound, {&bound, 1});
  }

  const ReducedModel part_;
  const LinearModel& model_ = part_.model;
  const MipOptions& options_;
  bool is_retry_;
  const Message& send_;
  OsiClpSolverInterface solver_;
  std::vector<double> best_;
  bool has_best_ = false;
  double step_ = std::max(1e-6, 0.99 * cost_step(model_));  // a better solution is better by this much
  // These three leave out the model's constant.
  double least_ = options_.cutoff - model_.constant;
  double last_seen_ = kInfinity;
  double bound_ = -kInfinity;
};

void raise_bound(MipResult& result, const MipOptions& options, double bound) {
  bound = std::min({bound, result.objective, options.cutoff});
  if (bound <= result.bound || bound == kInfinity) return;
  result.bound = bound;
  if (options.on_bound) options.on_bound(bound);
}

}  // namespace

MipResult solve_mip(const LinearModel& model, const MipOptions& options) {
  MipResult result;
  const auto receive = [&](int kind, std::span<const double> numbers) {
    if (kind == kBound) raise_bound(result, options, numbers[0]);
    if (kind == kStatus) result.status = static_cast<MipStatus>(numbers[0]);
    if (kind != kSolution || model.objective_of(numbers) >= result.objective) return;
    result.has_solution = true;
    result.values.assign(numbers.begin(), numbers.end());
    result.objective = model.objective_of(numbers);
    if (options.on_solution) options.on_solution(result.values, result.objective);
  };
  // Most of Cbc's faults lie in a cut generator or a heuristic, so a second try goes without them.
  for (const bool is_retry : {false, true}) {
    const auto work = [&](const Message& send) {
      const double status = static_cast<int>(CbcRun(model, options, is_retry, send).solve());
      send(kStatus, {&status, 1});
    };
    result.status = MipStatus::failed;
    if (run_in_child(work, receive, options.deadline) == ChildEnd::stopped) result.status = MipStatus::stopped;
    if (result.status == MipStatus::infeasible && result.has_solution) result.status = MipStatus::failed;
    if (result.status != MipStatus::failed) break;
  }
  if (result.status == MipStatus::optimal || result.status == MipStatus::infeasible) {
    raise_bound(result, options, kInfinity);
  }
  return result;
}

}  // namespace troth::solver
