// What the server counts, in the text format of Prometheus.
#pragma once

#include "book/replan/background.hpp"
#include "server/routes.hpp"

namespace troth::server {

class Metrics {
 public:
  /// `route` is null for a request that matched none.
  void count(const Route* route, int status, double seconds);
  /// `replanner` may be null.
  std::string text(const book::State& state, const book::OpenBook::Counts& counts,
                   const book::BackgroundReplanner* replanner) const;

  std::atomic<std::int64_t> connections = 0;

 private:
  static constexpr std::array kBounds{0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1.0, 10.0};
  struct Tally {
    std::map<int, std::int64_t> statuses;
    std::array<std::int64_t, kBounds.size() + 1> buckets{};
    double seconds = 0;
  };

  mutable std::mutex mutex_;
  std::map<const Route*, Tally> tallies_;
};

}  // namespace troth::server
