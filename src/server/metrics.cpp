#include "server/metrics.hpp"

#include <fmt/core.h>

namespace troth::server {

void Metrics::count(const Route* route, int status, double seconds) {
  const std::size_t bucket = std::lower_bound(kBounds.begin(), kBounds.end(), seconds) - kBounds.begin();
  const std::lock_guard lock(mutex_);
  Tally& tally = tallies_[route];
  ++tally.statuses[status];
  ++tally.buckets[bucket];
  tally.seconds += seconds;
}

std::string Metrics::text(const book::State& state, const book::OpenBook::Counts& counts,
                          const book::BackgroundReplanner* replanner) const {
  std::unique_lock lock(mutex_);
  const std::map<const Route*, Tally> tallies = tallies_;
  lock.unlock();
  std::string text;
  const auto declare = [&](std::string_view name, std::string_view type, std::string_view help) {
    text += fmt::format("# HELP troth_{0} {2}\n# TYPE troth_{0} {1}\n", name, type, help);
  };
  const auto single = [&](std::string_view name, std::string_view help, auto value) {
    declare(name, name.ends_with("_total") ? "counter" : "gauge", help);
    text += fmt::format("troth_{} {}\n", name, value);
  };
  // A label holds the route's pattern, never a path, so that no caller's text gets in.
  const auto labels = [](const Route* route) {
    return fmt::format(R"(method="{}",route="{}")", route != nullptr ? route->method : "",
                       route != nullptr ? route->path : "");
  };
  declare("http_requests_total", "counter", "Requests answered.");
  for (const auto& [route, tally] : tallies) {
    for (const auto& [status, count] : tally.statuses)
      text += fmt::format("troth_http_requests_total{{{},status=\"{}\"}} {}\n", labels(route), status, count);
  }
  declare("http_request_duration_seconds", "histogram", "From a request's last byte to its response.");
  for (const auto& [route, tally] : tallies) {
    const std::string_view name = "troth_http_request_duration_seconds";
    std::int64_t count = 0;
    for (std::size_t n = 0; n < tally.buckets.size(); ++n) {
      text += fmt::format("{}_bucket{{{},le=\"{}\"}} {}\n", name, labels(route),
                          n < kBounds.size() ? fmt::format("{}", kBounds[n]) : "+Inf", count += tally.buckets[n]);
    }
    text += fmt::format("{0}_sum{{{1}}} {2}\n{0}_count{{{1}}} {3}\n", name, labels(route), tally.seconds, count);
  }
  single("http_connections", "Connections open.", connections.load());
  declare("orders", "gauge", "Orders in the book.");
  for (const OrderState own : book::kOrderStates)
    text += fmt::format("troth_orders{{state=\"{}\"}} {}\n", book::name_of(own), state.count(own));
  single("book_sequence", "The last decision that this server knows of.", state.sequence());
  single("book_horizon_left_minutes", "From the book's clock to the end of its tables.",
         state.supply().origin() + state.chain().calendar().horizon() - state.now());
  single("decisions_total", "Decisions that this server has committed.", counts.decisions.load());
  single("commits_total", "Synced commits, each of one or more decisions.", counts.commits.load());
  single("commit_seconds_total", "Time spent in commits.", static_cast<double>(counts.commit_microseconds) / 1e6);
  single("commit_failures_total", "Commits that the store refused.", counts.failures.load());
  single("snapshots_total", "Snapshots written.", counts.snapshots.load());
  if (replanner == nullptr) return text;
  const book::BackgroundReplanner::Counts& replans = replanner->counts();
  single("replan_saved_total", "What re-planning in the background has taken off the plan's cost.",
         replans.saved.load());
  single("replan_adoptions_total", "Cheaper plans that it has made the book's.", replans.adoptions.load());
  single("replan_stale_parts_total", "Parts of its plans that no longer fitted the book.", replans.stale_parts.load());
  single("replan_steps_total", "Neighbourhoods that it has searched.", replans.steps.load());
  single("replan_resting", "1 while it waits for the book to change.", replans.is_resting ? 1 : 0);
  return text;
}

}  // namespace troth::server
