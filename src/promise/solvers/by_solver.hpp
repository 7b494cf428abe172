// The quotes that go to a solver: proofs, the objectives `cost` and `service`, and `proportional` lead times.
#pragma once

#include "promise/solvers/decision.hpp"
#include "prove/prover.hpp"
#include "quote/quick.hpp"
#include "troth/promise.hpp"

namespace troth::promise {

using quote::Ceiling;

/// The engine's problem, with the deliveries of periods that have ended held as they were.
Problem problem_of(const PromiseEngine& engine);

bool are_proven(const std::vector<Answer>& answers);

class Solvers {
 public:
  /// Whether these options, on this chain, may need a solver for as long as it takes.
  static bool may_decide(const Chain& chain, const QuoteOptions& options);
  /// Whether to call `begin` and `decide` for a quote: as above, or for a quick one on a book that is small enough for
  /// a short LP to settle what the quick search leaves unproven.
  static bool take_part(const PromiseEngine& engine, const QuoteOptions& options);
  /// Starts an order's clock. Where only the quick answer is to be proven, it gives bounds that spare the quick search
  /// from looking for what can't be had, and prove each answer that meets them.
  Ceiling begin(const PromiseEngine& engine, const QuoteOptions& options);
  /// `quick` holds the quick answers, which are not in the engine's plan; under `proportional` they are blank.
  Decision decide(const PromiseEngine& engine, std::span<const Order> orders, const std::vector<Answer>& quick,
                  const QuoteOptions& options);
  /// Is told of each promise as it is made.
  void add(const Promise& promise);
  /// After a change of supply.
  void forget() {
    prover_.reset();
    last_.reset();
  }

 private:
  struct Improved {
    std::uint64_t question;
    std::vector<Order> orders;
    prove::Solved solved;
  };

  std::optional<prove::Solved> improve(prove::Prover& prover, std::span<const Order> orders, const prove::Lines& quick);
  /// The prover, brought up to the promises that stood at `begin`.
  prove::Prover& prover(const PromiseEngine& engine);

  prove::Budget budget_;
  std::size_t standing_ = 0;  // promises, at `begin`
  bool is_in_step_ = false;   // the prover has been compared with them since
  std::optional<prove::Prover> prover_;
  std::optional<Improved> last_;
  std::uint64_t fingerprint_ = 0;  // of the clock and the promises that the prover knows
};

/// Replaces the quick figures that are unproven; under `proportional` there are none yet.
void available_by_solver(const PromiseEngine& engine, SiteId site, ItemId item, const QuoteOptions& options,
                         std::vector<Availability>& periods);

}  // namespace troth::promise
