#include "plan/improve/switching.hpp"

#include <algorithm>
#include <array>

namespace troth::plan {
namespace {

constexpr std::array kFollowing{0.0, 0.0, 0.6, 1.0};
constexpr std::size_t kMostChanges = 60;

}  // namespace

double Switching::value_of(int choice) const {
  const auto found =
      std::find_if(changes_.begin(), changes_.end(), [&](const solver::Term& own) { return own.index == choice; });
  return found != changes_.end() ? found->value : std::floor(values_[choices_[choice].column] + 0.5);
}

bool Switching::is_changed(int choice) const {
  return std::any_of(changes_.begin(), changes_.end(), [&](const solver::Term& own) { return own.index == choice; });
}

/// Each choice changes once at most.
bool Switching::change(int choice, double by) {
  if (choice == kNone || is_changed(choice) || changes_.size() >= kMostChanges) return false;
  const solver::Column& column = model_.columns[choices_[choice].column];
  const double was = value_of(choice);
  const double value = std::clamp(was + by, column.lower, column.upper);
  if (value != was) changes_.push_back({choice, value});
  return value != was;
}

/// Mostly the next one. Where an operation has many starts in a period, some are further off.
int Switching::near(int choice, int direction) {
  int places = 1;
  while (random_.chance(0.3)) places += 1 + places / 2;
  return choice == kNone ? kNone : choices_.later(choice, direction * places);
}

const std::vector<int>& Switching::linked(int choice, Way way) const {
  return way == Way::upstream ? choices_[choice].feeders : choices_[choice].users;
}

/// Whether a feeder still has another user.
bool Switching::is_shared(int choice, Way way) const {
  const std::vector<int>& users = choices_[choice].users;
  return way == Way::upstream && std::any_of(users.begin(), users.end(), [&](int user) { return is_on(user); });
}

void Switching::add_linked(int choice, Way way) {
  for (const int other : linked(choice, way)) {
    if (choices_[other].tier > choices_[changes_[0].index].tier) continue;
    if (!is_on(other) && random_.chance(following_) && change(other, 1)) add_linked(other, way);
  }
}

void Switching::drop_linked(int choice, Way way) {
  for (const int other : linked(choice, way)) {
    if (choices_[other].tier > choices_[changes_[0].index].tier) continue;
    if (!is_on(other) || !random_.chance(following_)) continue;
    if (following_ < 1 && is_shared(other, way) && random_.chance(0.7)) continue;
    if (change(other, -1)) drop_linked(other, way);
  }
}

void Switching::shift_linked(int from, int to, Way way) {
  const std::vector<int>& targets = linked(to, way);
  for (const int other : linked(from, way)) {
    if (choices_[other].tier > choices_[changes_[0].index].tier) continue;
    if (!is_on(other) || !random_.chance(following_) || is_changed(other)) continue;
    const auto target = std::find_if(targets.begin(), targets.end(),
                                     [&](int own) { return choices_[own].series == choices_[other].series; });
    if (target == targets.end() || *target == other || is_changed(*target)) continue;
    if (!is_shared(other, way) || random_.chance(0.5)) change(other, -1);
    change(*target, 1);
    if (is_changed(other) || is_changed(*target)) shift_linked(other, *target, way);
  }
}

bool Switching::add(int choice) {
  if (!change(choice, 1)) return false;
  for (const Way way : ways_) add_linked(choice, way);
  return true;
}

bool Switching::drop(int choice) {
  if (!change(choice, -1)) return false;
  for (const Way way : ways_) drop_linked(choice, way);
  return true;
}

/// Of several containers or multiples, one or all.
bool Switching::shift(int from, int to) {
  if (from == kNone || to == kNone) return false;
  const double count = value_of(from) > 1 && random_.chance(0.5) ? value_of(from) : 1;
  if (!change(from, -count) || !change(to, count)) return false;
  for (const Way way : ways_) shift_linked(from, to, way);
  return true;
}

/// The next that is on in that direction moves, and this one goes or moves too.
bool Switching::merge(int choice, int direction) {
  int other = choices_.later(choice, direction);
  while (other != kNone && !is_on(other)) other = choices_.later(other, direction);
  if (other == kNone) return false;
  return (random_.chance(0.6) ? drop(choice) : shift(choice, near(choice, random_.chance(0.5) ? 1 : -1))) &&
         shift(other, near(other, random_.chance(0.75) ? -direction : direction));
}

std::span<const solver::Term> Switching::draw(Kind kind, int choice) {
  changes_.clear();
  following_ = kFollowing[random_.below(kFollowing.size())];
  ways_ = {Way::upstream, Way::downstream};
  if (const std::int64_t left_out = random_.below(3); left_out < 2) ways_.erase(ways_.begin() + left_out);
  const int direction = random_.chance(0.5) ? 1 : -1;
  const int other = near(choice, direction);
  bool suits = false;
  switch (kind) {
    case Kind::add:
      suits = add(choice);
      break;
    case Kind::drop:
      suits = drop(choice);
      break;
    case Kind::shift:
      suits = shift(choice, other);
      break;
    case Kind::merge:
      suits = merge(choice, direction);
      break;
    case Kind::split:
      suits = shift(choice, other) && add(near(choice, -direction));
      break;
    case Kind::exchange:
      if (const int rival = shift(choice, other) ? choices_.draw_rival(other, random_) : kNone; rival != kNone)
        suits = shift(rival, near(rival, -direction));
      break;
  }
  return suits ? changes_ : std::span<const solver::Term>();
}

}  // namespace troth::plan
