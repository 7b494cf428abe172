#include "promise/batch/sequences.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <unordered_map>

namespace troth::promise {
namespace {

/// In a large plan, orders that are answered out of the order of time take the quick search ten times as long.
constexpr std::size_t kMostOrdersInAnySequence = 5'000;
constexpr int kDrawsForALateOrder = 4;

/// What a group is sorted by.
struct GroupTerms {
  int priority = std::numeric_limits<int>::max();
  Period due = std::numeric_limits<Period>::max();
  std::int64_t last = std::numeric_limits<Period>::max();  // of its window
  double units = 0;
};

template <class Key>
Sequence sorted_by(std::span<const Order> orders, const Groups& groups, const Key& key) {
  std::vector<GroupTerms> terms(groups.size());
  for (std::size_t group = 0; group < groups.size(); ++group) {
    for (const std::size_t n : groups[group]) {
      const Order& order = orders[n];
      GroupTerms& own = terms[group];
      own = {std::min(own.priority, order.priority), std::min(own.due, order.due),
             order.max_late ? std::min(own.last, std::int64_t{order.due} + *order.max_late) : own.last,
             own.units + order.quantity.value()};
    }
  }
  Sequence sequence = in_file_order(groups);
  std::stable_sort(sequence.begin(), sequence.end(), [&](std::size_t a, std::size_t b) {
    return std::pair(terms[a].priority, key(terms[a])) < std::pair(terms[b].priority, key(terms[b]));
  });
  return sequence;
}

}  // namespace

Groups groups_of(std::span<const Order> orders) {
  Groups groups;
  std::unordered_map<std::string_view, std::size_t> named;
  for (std::size_t n = 0; n < orders.size(); ++n) {
    const std::string& name = orders[n].group;
    const std::size_t group = name.empty() ? groups.size() : named.try_emplace(name, groups.size()).first->second;
    if (group == groups.size()) groups.emplace_back();
    groups[group].push_back(n);
  }
  return groups;
}

Sequence in_file_order(const Groups& groups) {
  Sequence sequence(groups.size());
  std::iota(sequence.begin(), sequence.end(), 0);
  return sequence;
}

Sequence by_priority(std::span<const Order> orders, const Groups& groups) {
  return sorted_by(orders, groups, [](const GroupTerms& own) { return -own.units; });
}

std::vector<Sequence> other_sequences(std::span<const Order> orders, const Groups& groups) {
  const Sequence file_order = in_file_order(groups);
  std::vector<Sequence> sequences;
  const auto add = [&](const auto& key) {
    Sequence sequence = sorted_by(orders, groups, key);
    if (sequence != file_order && std::find(sequences.begin(), sequences.end(), sequence) == sequences.end())
      sequences.push_back(std::move(sequence));
  };
  add([](const GroupTerms& own) { return std::tuple(own.last, own.due, -own.units); });
  add([](const GroupTerms&) { return 0; });
  if (orders.size() > kMostOrdersInAnySequence) return sequences;
  add([](const GroupTerms& own) { return -own.units; });
  add([](const GroupTerms& own) { return std::tuple(-own.due, -own.units); });
  return sequences;
}

Sequence refused_first(std::span<const Order> orders, const Groups& groups, Sequence sequence,
                       std::span<const std::vector<Line>> lines) {
  const auto key = [&](std::size_t group) {
    return std::pair(orders[groups[group][0]].priority, !lines[groups[group][0]].empty());
  };
  std::stable_sort(sequence.begin(), sequence.end(), [&](std::size_t a, std::size_t b) { return key(a) < key(b); });
  return sequence;
}

Sequence shaken(std::span<const Order> orders, const Groups& groups, Sequence sequence,
                std::span<const std::vector<Line>> lines, Random& random) {
  const auto is_on_time = [&](std::size_t group) {
    const std::size_t n = groups[group][0];
    return !lines[n].empty() && lines[n].back().period <= orders[n].due;
  };
  for (std::int64_t moves = random.between(1, 2); moves > 0; --moves) {
    std::int64_t from = random.below(std::ssize(sequence));
    for (int tries = 0; tries < kDrawsForALateOrder && is_on_time(sequence[from]); ++tries)
      from = random.below(std::ssize(sequence));
    const std::size_t group = sequence[from];
    sequence.erase(sequence.begin() + from);
    sequence.insert(sequence.begin() + random.between(0, random.chance(0.7) ? from : std::ssize(sequence)), group);
  }
  std::stable_sort(sequence.begin(), sequence.end(), [&](std::size_t a, std::size_t b) {
    return orders[groups[a][0]].priority < orders[groups[b][0]].priority;
  });
  return sequence;
}

}  // namespace troth::promise
