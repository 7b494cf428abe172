#include "plan/improve/annealing.hpp"

#include <algorithm>

namespace troth::plan {
namespace {

/// The share of trials that raise the cost, at the start and the end of a cooling. The temperature is steered by it.
constexpr double kFirstRises = 0.03;
constexpr double kLastRises = 0.0005;
constexpr double kSteering = 0.03;
/// Unsteered, the temperature starts at this share of the mean charge, and falls by this factor.
constexpr double kFirstTemperature = 0.3;
constexpr double kCooling = 0.04;
/// A kind of trial that gains nothing still gets this share of what an average one does.
constexpr double kLeastShare = 0.3;
constexpr std::array kRegionSizes{2, 5, 12, 30};
constexpr double kLongestReach = 24;  // periods

constexpr std::size_t kWorkOfATrial = 2500;
constexpr std::size_t kWorkOfAChoice = 10;

}  // namespace

Annealing::Annealing(Workspace& space, Tier finest)
    : space_(space),
      lp_(space.lp),
      choices_(space.choices),
      random_(space.random),
      finest_(finest),
      switching_(choices_, space.model, lp_.values(), random_) {
  int charges = 0;
  for (int index = 0; index < choices_.size(); ++index) {
    const Choice& choice = choices_[index];
    if (choice.tier <= finest) seeds_.push_back(index);
    if (choice.tier == Tier::charges) space_.hold(choice);
    if (!choice.is_switch || space.model.columns[choice.column].cost == 0) continue;
    mean_charge_ += (space.model.columns[choice.column].cost - mean_charge_) / ++charges;
  }
  // Where there are finer switches, those near a changed charge must be free to follow it.
  for (int kind = 0; kind < Switching::kKinds; ++kind)
    kinds_.push_back({static_cast<Switching::Kind>(kind), finest == Tier::charges ? 0 : kRegionSizes[1]});
  for (const int operations : kRegionSizes) kinds_.push_back({std::nullopt, operations});
}

int Annealing::draw_seed(bool must_be_on) {
  constexpr int kMostTries = 30;
  int seed = kNone;
  for (int tries = 0; tries < kMostTries; ++tries) {
    seed = seeds_[random_.below(std::ssize(seeds_))];
    if (!must_be_on || switching_.is_on(seed)) break;
  }
  return seed;
}

void Annealing::set_free(int choice, int operations, Tier coarsest) {
  const Calendar& calendar = space_.calendar;
  const double periods = 1 + std::pow(std::min(kLongestReach, 2.0 * calendar.periods), random_.fraction());
  choices_.draw_region(choice, operations, static_cast<Minute>(calendar.minutes * periods), random_, region_);
  std::erase_if(region_, [&](int index) { return choices_[index].tier < coarsest || choices_[index].tier > finest_; });
  for (const int index : region_) space_.release(choices_[index]);
}

/// Changes the LP's bounds around one choice, and returns that; or kNone, with nothing changed.
int Annealing::prepare(const TrialKind& kind) {
  const int seed = draw_seed(kind.switching != Switching::Kind::add);
  const Choice& own = choices_[seed];
  if (!kind.switching) {
    const double value = nearest_whole(lp_.value(own.column));
    const double least = space_.model.columns[own.column].lower;
    set_free(seed, kind.operations, random_.chance(0.5) ? Tier::charges : own.tier);
    if (value > least && random_.chance(0.5)) lp_.set_bounds(own.column, least, value - 1);
    return seed;
  }
  const std::span<const solver::Term> changes = switching_.draw(*kind.switching, seed);
  if (changes.empty()) return kNone;
  if (own.tier < finest_) set_free(seed, kind.operations, finest_);
  for (const auto [choice, value] : changes) lp_.set_bounds(choices_[choice].column, value, value);
  return seed;
}

/// After a trial that is to be kept: holds its charges again, and turns off the switches that nothing uses any more.
void Annealing::tidy(Dive::Style style, double cutoff) {
  const solver::TrialLp::Mark mark = lp_.mark();
  for (const int index : region_) {
    if (choices_[index].tier == Tier::charges) space_.hold(choices_[index]);
  }
  const auto is_idle = [&](int move) { return lp_.value(move) < 1e-9; };
  for (const int index : seeds_) {
    const Choice& choice = choices_[index];
    if (choice.is_switch && lp_.lower(choice.column) > 0 &&
        std::all_of(choice.moves.begin(), choice.moves.end(), is_idle))
      lp_.set_bounds(choice.column, 0, 0);
  }
  lp_.add_work(kWorkOfAChoice * seeds_.size());
  if (!lp_.solve() || !space_.dive.finish_trial(mark, style, cutoff)) lp_.undo(mark);
}

/// What it saved, which may be less than nothing; none where the LP has broken down.
std::optional<double> Annealing::try_once(const TrialKind& kind, double temperature) {
  const solver::TrialLp::Mark mark = lp_.mark();
  region_.clear();
  const int seed = prepare(kind);
  if (seed == kNone) return 0;
  // A dear switch stays warm for longer than a cheap one, or it would settle long before.
  const double charge = choices_[seed].is_switch ? space_.model.columns[choices_[seed].column].cost : 0;
  if (charge > 0) temperature *= std::sqrt(charge / mean_charge_);
  const double cutoff = mark.objective - temperature * std::log(1 - random_.fraction());
  const Dive::Style style{finest_, static_cast<Dive::Lean>(random_.below(3))};
  if (!lp_.solve(cutoff) || !space_.dive.finish_trial(mark, style, cutoff)) {
    lp_.undo(mark);
    return lp_.keep() ? std::optional(0.0) : std::nullopt;
  }
  tidy(style, cutoff);
  const double gain = mark.objective - lp_.objective();
  if (!lp_.keep()) return std::nullopt;
  space_.note_solution(finest_);
  return gain;
}

/// `memory` is the work over which a kind's record fades.
void Annealing::credit(TrialKind& kind, double gain, double work, double memory) {
  const double fade = 1 - std::min(0.5, work / memory);
  kind.gain = fade * kind.gain + std::max(0.0, gain);
  kind.work = fade * kind.work + work;
  double mean = 0;
  for (const TrialKind& other : kinds_) mean += other.gain / (other.work + 1) / static_cast<double>(kinds_.size());
  kind.due += work / (kLeastShare + (mean > 0 ? kind.gain / kind.work / mean : 1));
}

void Annealing::run(double work, double cooled, const Deadline& deadline) {
  if (!lp_.solve_and_keep(deadline)) return;
  space_.note_solution(finest_);
  const double cost = std::abs(lp_.objective() - space_.model.constant);
  const double noise = 1e-6 * cost;
  double heat = kFirstTemperature * (mean_charge_ > 0 ? mean_charge_ : 0.3 * cost / static_cast<double>(seeds_.size()));
  for (Progress progress(work, deadline); progress.goes_on();) {
    TrialKind& kind = *std::min_element(kinds_.begin(), kinds_.end(), [](auto& a, auto& b) { return a.due < b.due; });
    const double stage = cooled + (1 - cooled) * progress.share();
    const std::optional<double> gain = try_once(kind, heat * std::pow(kCooling, stage));
    if (!gain) return;
    const double wanted = kFirstRises * std::pow(kLastRises / kFirstRises, stage);
    heat *= 1 + kSteering * (wanted - (*gain < -noise ? 1 : 0));
    const std::size_t took = lp_.take_work() + kWorkOfATrial + kWorkOfAChoice * region_.size();
    progress.spend(took);
    credit(kind, *gain, static_cast<double>(took), work / 100);
  }
}

}  // namespace troth::plan
