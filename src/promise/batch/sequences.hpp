// The sequences in which a batch's orders are answered one after another, to start from the best of them.
#pragma once

#include <span>
#include <vector>

#include "model/random.hpp"
#include "troth/model.hpp"

namespace troth::promise {

/// Each order that stands alone and each group, as places in the batch; in the order of their first lines.
using Groups = std::vector<std::vector<std::size_t>>;
/// Places among the groups.
using Sequence = std::vector<std::size_t>;

Groups groups_of(std::span<const Order> orders);

Sequence in_file_order(const Groups& groups);
/// Within a priority, the largest first.
Sequence by_priority(std::span<const Order> orders, const Groups& groups);
/// All go by priority first. They differ from the file's order and from one another, and a large batch gets fewer.
std::vector<Sequence> other_sequences(std::span<const Order> orders, const Groups& groups);
/// The sequence with the groups that have no `lines`, which are by order, at the head of their priority.
Sequence refused_first(std::span<const Order> orders, const Groups& groups, Sequence sequence,
                       std::span<const std::vector<Line>> lines);
/// The sequence with a group or two moved within their priorities; mostly one that is not on time, and forward.
Sequence shaken(std::span<const Order> orders, const Groups& groups, Sequence sequence,
                std::span<const std::vector<Line>> lines, Random& random);

}  // namespace troth::promise
