// The first half of a repair: serves promises again inside their own dates, the more important first.
#pragma once

#include "promise/repair/repair.hpp"

namespace troth::promise {

/// One promise that the repair has had to touch.
struct Job {
  const Promise* promise = nullptr;
  Standing standing;
  ledger::ClaimId first_claim = 0;
  std::vector<Job*> together;                           // itself, and the lines that must share its period
  bool was_cut = false;                                 // by the new tables, rather than to make way
  bool is_proven = true;                                // its last shortfall could not be helped
  std::optional<std::pair<Period, Amount>> most_alone;  // no plan gives it more by then, even with no other promise
};

class PromiseKeeper {
 public:
  PromiseKeeper(PromiseEngine& engine, const Standings& standings, const Deadline& deadline)
      : engine_(engine), ledger_(engine.ledger()), standings_(standings), deadline_(deadline) {}

  Job& job(std::string_view id);
  /// Keeps what it can of the jobs so far, taking from less important promises where that keeps more.
  void run();
  /// Every job, the most important first.
  std::vector<Job*> jobs();
  /// What the job's lines are short of, line by line.
  Lines shortfall(const Job& job) const;
  /// Gives up what the job has, except what has been delivered or can't be called back.
  void release(Job& job);
  /// As SupplySearch::deliver, within the deadline.
  quote::SupplySearch::Result deliver(ledger::ClaimId claim, Period first, Period last, Amount wanted, int round);
  /// The first period in which the promise can still be delivered.
  Period open(const Promise& promise) const { return ledger_.next_delivery(promise.order); }

 private:
  /// The orders for the items that bills of materials join.
  struct Kin {
    std::vector<Job*> short_jobs;
    /// Those that rank below the first of these, with their ranks; the least important first.
    std::vector<std::pair<std::pair<std::int64_t, std::size_t>, const Promise*>> rivals;
  };
  /// The units short at each priority: less is better, and the most important priority that differs decides.
  using Score = std::map<std::int64_t, Amount>;
  static int compare(const Score& a, const Score& b);
  Score score(const std::vector<Job*>& jobs) const;

  Amount lack(const Job& job, std::size_t line) const;
  bool could_gain(const Job& job) const;
  bool could_be_helped(Job& job);
  bool fill(Job& job);
  bool is_out_of_reach(Job& job, Amount taken);
  std::vector<Job*> keep_whole(std::span<Job* const> jobs);
  void keep(std::vector<Job*> jobs);
  bool keep_again(std::vector<Job*> jobs, bool on_a_tie);
  void share_supply();
  void share_among(std::span<const Kin> all);
  void share_once(std::span<const Kin* const> all, std::size_t rivals);
  void share_limits();
  void ask_solver();

  PromiseEngine& engine_;
  ledger::Ledger& ledger_;
  const Standings& standings_;
  const Deadline& deadline_;
  // The plan with only the moves that have started, and its search; made when first needed.
  std::unique_ptr<ledger::Ledger> bare_;
  std::unique_ptr<quote::SupplySearch> bare_search_;
  std::unordered_map<const Promise*, Job> jobs_;
  std::optional<std::map<std::string, std::vector<const Promise*>>> groups_;
};

}  // namespace troth::promise
