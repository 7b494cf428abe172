// The first half of a repair: serves promises again inside their own dates, the more important first.
#pragma once

#include "promise/repair/repair.hpp"

namespace troth::promise {

/// One promise that the repair has had to touch.
struct Job {
  const Promise* promise = nullptr;
  Standing standing;
  ledger::ClaimId first_claim = 0;
  std::vector<Job*> together;  // itself, and the lines that must share its period
  bool was_cut = false;        // by the new tables, rather than to make way
  bool is_proven = true;       // its last shortfall could not be helped
};

class PromiseKeeper {
 public:
  PromiseKeeper(PromiseEngine& engine, const Standings& standings)
      : engine_(engine), ledger_(engine.ledger()), standings_(standings) {}

  Job& job(std::string_view id);
  /// Keeps what it can of the jobs so far, taking from less important promises where that keeps more.
  void run();
  /// Every job, the most important first.
  std::vector<Job*> jobs();
  /// What the job's lines are short of, line by line.
  Lines shortfall(const Job& job) const;
  /// Gives up what the job has, except what has been delivered or can't be called back.
  void release(Job& job);
  /// The first period that has not ended.
  Period open() const { return ledger_.first_open_period(); }

 private:
  /// The units short at each priority: less is better, and the most important priority that differs decides.
  using Score = std::map<std::int64_t, Amount>;
  static int compare(const Score& a, const Score& b);
  Score score(const std::vector<Job*>& jobs) const;

  Amount lack(const Job& job, std::size_t line) const;
  bool could_gain(const Job& job) const;
  bool fill(Job& job);
  void keep(std::vector<Job*> jobs);
  void keep_again(std::vector<Job*> jobs, bool on_a_tie);
  void share_supply();
  void share_limits();
  void ask_solver();

  PromiseEngine& engine_;
  ledger::Ledger& ledger_;
  const Standings& standings_;
  std::unordered_map<const Promise*, Job> jobs_;
  std::optional<std::map<std::string, std::vector<const Promise*>>> groups_;
};

}  // namespace troth::promise
