// One search by Cbc, with each solution tested against the model.
#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <CoinHelperFunctions.hpp>
#include <OsiClpSolverInterface.hpp>
#include <cmath>
#include <cstdlib>

#include "solver/clp.hpp"
#include "solver/mip_job.hpp"
#include "solver/reduced_model.hpp"

namespace troth::solver {
namespace {

/// Cbc's own preprocessing stays off: it hides incumbents until the end, and has lost optima.
class CbcRun {
 public:
  CbcRun(const MipJob& job, const MipProgress& progress)
      : part_(job.model, PackedColumns(job.model), job.model.columns),
        start_(job.start),
        options_(job.settings),
        progress_(progress) {}

  MipStatus solve() {
    if (part_.is_infeasible) return MipStatus::infeasible;
    if (part_.kept.empty()) {
      take(part_.part_of({}));
      return has_best_ ? MipStatus::optimal : MipStatus::infeasible;
    }
    ClpSimplex& simplex = *solver_.getModelPtr();
    simplex.setLogLevel(0);
    load(simplex, model_);
    if (!start_.empty()) complete(part_.part_of(start_));
    if (options_.is_retry) {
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
    last_seen_ = kInfinity;  // a heuristic may have shown its cost beside values that it had yet to finish
    take_from(search);
    const double claimed = search.getObjValue();
    if (search.bestSolution() != nullptr && claimed + 1e-4 + 1e-7 * std::abs(claimed) < least_) {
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
    set("-integerTolerance", options_.is_retry || !options_.is_in_range ? "1e-9" : "1e-7");
    set("-ratioGap", "0");
    set("-randomCbcSeed", std::to_string(options_.seed % 1'000'000'007 + 1));
    if (options_.node_limit >= 0) set("-maxNodes", std::to_string(options_.node_limit));
    if (!options_.with_cuts || options_.is_retry) set("-cuts", "off");
    if (options_.is_brief || options_.is_retry) set("-heuristics", "off");
    if (options_.is_brief) words.insert(words.end(), {"-strong", "0", "-trust", "0"});
    if (options_.is_brief && options_.with_cuts && !options_.is_retry) {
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
    if (!model_.allows(whole, kSolutionTolerance)) return false;
    const double objective = model_.objective_of(whole) - model_.constant;
    if (objective < least_) {
      least_ = objective;
      best_ = std::move(whole);
      has_best_ = true;
      progress_.on_solution(part_.whole_of(best_));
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
    progress_.on_bound(bound + model_.constant);
  }

  const ReducedModel part_;
  const LinearModel& model_ = part_.model;
  const std::vector<double>& start_;
  const MipSettings& options_;
  const MipProgress& progress_;
  OsiClpSolverInterface solver_;
  std::vector<double> best_;
  bool has_best_ = false;
  double step_ = least_gain(model_);
  // These three leave out the model's constant.
  double least_ = options_.cutoff - model_.constant;
  double last_seen_ = kInfinity;
  double bound_ = -kInfinity;
};

}  // namespace

MipStatus run_cbc(const MipJob& job, const MipProgress& progress) {
  // Cbc draws on two generators that outlast a solve. With their first seeds, no earlier solve changes this one.
  CoinSeedRandom(123456);
  std::srand(1);  // NOLINT(cert-msc32-c, cert-msc51-cpp)
  return CbcRun(job, progress).solve();
}

}  // namespace troth::solver
