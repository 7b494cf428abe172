#include "plan/improve/whole_units.hpp"

#include <algorithm>

namespace troth::plan {
namespace {

constexpr int kMostRounds = 10;
constexpr int kMostGrownInARound = 3;
/// The temperature starts at this share of the cost, and falls by this factor.
constexpr double kFirstUnitTemperature = 1e-4;
constexpr double kUnitCooling = 0.03;
/// It ends after so many trials in a row whose LP gained nothing.
constexpr int kMostFruitlessTrials = 12;
constexpr std::size_t kWorkOfAScan = 10;  // for each choice

class UnitSearch {
 public:
  explicit UnitSearch(Workspace& space) : space_(space), lp_(space.lp), choices_(space.choices), random_(space.random) {
    for (int index = 0; index < choices_.size(); ++index) {
      if (choices_[index].tier == Tier::units) (choices_[index].follows ? followers_ : capped_).push_back(index);
      if (choices_[index].tier == Tier::charges && choices_[index].is_switch) charges_.push_back(index);
    }
  }

  void run(double work, const Deadline& deadline) {
    space_.note_solution(Tier::units);
    if (capped_.empty()) std::swap(capped_, followers_);
    if (!cap_all()) return;
    const double heat = kFirstUnitTemperature * std::abs(lp_.objective() - space_.model.constant);
    solver::TrialLp before = lp_;
    int fruitless = 0;
    for (Progress progress(work, deadline); progress.goes_on() && fruitless < kMostFruitlessTrials;) {
      const double cost = lp_.objective();
      const double cutoff = cost - heat * std::pow(kUnitCooling, progress.share()) * std::log(1 - random_.fraction());
      const Deadline meter = deadline.within_work(static_cast<std::int64_t>(work));
      const Dive::Style style{Tier::units, Dive::Lean::cheaper, random_.chance(0.5), random_.chance(0.8)};
      const bool gains = loosen() && lp_.objective() < cost - 1e-4 * heat && lp_.keep();
      fruitless = gains ? 0 : fruitless + 1;
      const bool is_kept = gains && space_.dive.make_whole(style, cutoff, {}, meter) && cap_all();
      progress.spend(static_cast<std::int64_t>(work) - meter.work_left() + lp_.take_work() +
                     3 * kWorkOfAScan * choices_.size());
      is_kept ? before = lp_ : lp_ = before;
      lp_.take_work();
    }
  }

 private:
  /// Where letting moves shrink and the others go brings fractions back that cost more, all stay just as they are.
  bool cap_all() {
    std::vector<double> whole(lp_.values().begin(), lp_.values().end());
    for (double& value : whole) value = nearest_whole(value);
    const solver::TrialLp::Mark mark = lp_.mark();
    for (const bool may_shrink : {true, false}) {
      for (const int index : capped_) {
        const Choice& choice = choices_[index];
        const double runs = whole[choice.column] > 0 ? 1 : 0;
        lp_.set_bounds(choice.column, may_shrink ? 0 : whole[choice.column], whole[choice.column]);
        if (choice.run != kNone) lp_.set_bounds(choice.run, runs, runs);
      }
      for (const int index : charges_)
        lp_.set_bounds(choices_[index].column, whole[choices_[index].column], whole[choices_[index].column]);
      for (const int index : may_shrink ? followers_ : std::vector<int>()) space_.release(choices_[index]);
      const double cutoff = mark.objective + 1e-7 * std::abs(mark.objective) + 1e-6;
      if (lp_.solve() && space_.dive.finish_trial(mark, {Tier::units}, cutoff)) break;
      lp_.undo(mark);
    }
    space_.note_solution(Tier::units);
    return lp_.keep();
  }

  bool loosen() {
    if (random_.chance(0.5)) {
      std::vector<int> region;
      const auto reach = static_cast<Minute>(space_.calendar.minutes * random_.between(1, 20));
      choices_.draw_region(capped_[random_.below(std::ssize(capped_))], 20, reach, random_, region);
      for (const int index : region) {
        const Choice& choice = choices_[index];
        if (choice.tier != Tier::units) continue;
        choice.follows ? space_.release(choice) : lp_.set_bounds(choice.column, 0, lp_.upper(choice.column));
      }
      if (!lp_.solve()) return false;
    }
    for (std::int64_t rounds = random_.between(1, kMostRounds); rounds > 0; --rounds) {
      grow_some();
      if (!lp_.solve()) return false;
    }
    return true;
  }

  /// What one more unit on the move would save. For one that does not run, the price may lie on its set-up time.
  double saving_of(const Choice& choice) const {
    if (lp_.upper(choice.column) >= space_.model.columns[choice.column].upper) return 0;
    const bool is_off = choice.run != kNone && lp_.upper(choice.run) == 0;
    const double by_run = is_off ? lp_.reduced_cost(choice.run) / space_.model.columns[choice.column].upper : 0;
    return -std::min(lp_.reduced_cost(choice.column), by_run);
  }

  /// Each is drawn with a chance in proportion to its saving.
  void grow_some() {
    std::vector<std::pair<double, int>> wanted;
    const auto weigh = [&](int index) {
      const double saving = saving_of(choices_[index]);
      if (saving > 1e-4) wanted.emplace_back(-std::log(1 - random_.fraction()) / saving, index);
    };
    // A need that goes short may be worth another set-up, container or lot.
    if (space_.has_shortfall() && random_.chance(0.2)) std::for_each(charges_.begin(), charges_.end(), weigh);
    if (wanted.empty()) std::for_each(capped_.begin(), capped_.end(), weigh);
    lp_.add_work(kWorkOfAScan * capped_.size());
    const auto count = std::min(std::ssize(wanted), random_.between(1, kMostGrownInARound));
    std::partial_sort(wanted.begin(), wanted.begin() + count, wanted.end());
    for (const auto& [order, index] : std::span(wanted).first(count)) {
      const Choice& choice = choices_[index];
      double growth = 1;
      while (random_.chance(0.5)) growth *= 2;
      lp_.set_bounds(choice.column, lp_.lower(choice.column),
                     std::min(space_.model.columns[choice.column].upper, lp_.upper(choice.column) + growth));
      if (choice.run != kNone && lp_.upper(choice.run) == 0) lp_.set_bounds(choice.run, 0, 1);
    }
  }

  Workspace& space_;
  solver::TrialLp& lp_;
  const Choices& choices_;
  Random& random_;
  std::vector<int> capped_, followers_, charges_;
};

}  // namespace

void improve_whole_units(Workspace& space, double work, const Deadline& deadline) {
  UnitSearch(space).run(work, deadline);
}

}  // namespace troth::plan
