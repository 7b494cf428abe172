// Takes out of a plan whatever new tables no longer allow.
#pragma once

#include <functional>

#include "promise/engine.hpp"
#include "quote/search/trim.hpp"

namespace troth::promise {

using network::Amount;
using quote::Spare;

/// Who gives way to whom: the higher priority number, and then the later order.
struct Standing {
  static constexpr std::int64_t kGone =
      std::numeric_limits<std::int64_t>::min();  // shipped or stranded units' priority

  std::int64_t priority = 0;
  std::size_t number = 0;
  std::string group;         // of the lines that must share its period; blank where there are none
  bool is_stranded = false;  // nobody wants its goods
  auto rank() const { return std::pair(priority, number); }
};
using Standings = std::function<Standing(std::string_view id)>;

/// What a solver's rounding may leave a fractional plan short or over by.
inline Amount forgiven(const ledger::Ledger& ledger) { return ledger.chain().settings.whole ? 0 : 100; }

/// Cuts moves and deliveries until no stock is short and no limit, resource or lot rule broken, the latest first, and
/// then the moves that only fed them. A firm or frozen move that lacks inputs first gets new supply, then what other
/// moves and deliveries would take; failing both it is cut, and a firm one whole. A store stays overfull only where no
/// move that may change is to blame. Returns how many moves it had to cut although they had started.
/// Unless the engine `is_new`, it looks at stock only in the engine's `changed_places`.
std::size_t cut_to_fit(PromiseEngine& engine, const Standings& standings, std::vector<Spare> spare, bool is_new);
/// Cancels the moves that only brought these goods.
void trim_spare(PromiseEngine& engine, const std::vector<Spare>& spare);

}  // namespace troth::promise
