// Arithmetic on lists of lines, each kept by period.
#pragma once

#include <algorithm>
#include <vector>

#include "troth/model.hpp"

namespace troth::promise {

using Lines = std::vector<Line>;

inline Quantity total_of(const Lines& lines) {
  Quantity total;
  for (const Line& line : lines) total += line.quantity;
  return total;
}

inline Quantity total_by(const Lines& lines, Period period) {
  Quantity total;
  for (const Line& line : lines) total += line.period <= period ? line.quantity : Quantity();
  return total;
}

inline void add_line(Lines& lines, const Line& line) {
  if (line.quantity.is_zero()) return;
  auto at = std::partition_point(lines.begin(), lines.end(), [&](const Line& own) { return own.period < line.period; });
  if (at == lines.end() || at->period != line.period) at = lines.insert(at, {line.period, {}});
  at->quantity += line.quantity;
}

inline Lines joined(Lines lines, const Lines& more) {
  for (const Line& line : more) add_line(lines, line);
  return lines;
}

/// Removes and returns the earliest units, up to the quantity.
inline Lines take_earliest(Lines& lines, Quantity quantity) {
  Lines taken;
  while (!lines.empty() && quantity > Quantity()) {
    const Quantity part = std::min(quantity, lines.front().quantity);
    taken.push_back({lines.front().period, part});
    quantity -= part;
    lines.front().quantity -= part;
    if (lines.front().quantity.is_zero()) lines.erase(lines.begin());
  }
  return taken;
}

inline Lines shifted(Lines lines, Period by) {
  for (Line& line : lines) line.period += by;
  return lines;
}

/// Whether `lines` give at least as much as `than` by every period.
inline bool is_no_later(const Lines& lines, const Lines& than) {
  return std::all_of(than.begin(), than.end(),
                     [&](const Line& line) { return total_by(lines, line.period) >= total_by(than, line.period); });
}

}  // namespace troth::promise
