// What an update has to say of the firm moves that its tables do not allow.
#include <fmt/core.h>

#include "book/updates/under_way.hpp"

namespace troth::book {
namespace {

std::string and_more(std::size_t count) { return count == 1 ? "" : fmt::format(", and {} more", count - 1); }

}  // namespace

void warn_of_firm_moves(Extract& extract, const FirmMoves& moves, const Overloads& overloads, Minute now) {
  const Chain& chain = *extract.chain;
  const auto warn = [&](std::string message, std::string mend) {
    extract.warnings.push_back({.is_error = false, .message = std::move(message), .mend = std::move(mend)});
  };
  std::vector<std::string_view> blocked;
  for (const auto& [id, firm] : moves) {
    if (firm.is_blocked) blocked.push_back(firm.reference.empty() ? id : firm.reference);
  }
  if (!blocked.empty()) {
    warn(fmt::format("the tables can't carry out the released order {}{}, whose output is not counted on",
                     in_quotes(blocked[0]), and_more(blocked.size())),
         "See that its operation exists, its inputs come in time, and it finishes inside the horizon. troth moves "
         "--status blocked lists them.");
  }
  if (const std::vector<std::string> over = overloads.after(chain, now); !over.empty()) {
    warn(fmt::format("firm moves overload {}{}; they stand, and leave no room", over[0], and_more(over.size())),
         "Add capacity, or give them other starts.");
  }
  std::vector<Move> odd = chain.odd_lots;
  std::erase_if(odd, [&](const Move& move) { return move.start <= now; });
  if (odd.empty()) return;
  warn(fmt::format("a released lot of {} {} on {} is not a size that {} allows{}; it stands", odd[0].quantity.text(),
                   chain.item_names[odd[0].item], chain.calendar().start_moment(odd[0].start),
                   describe(chain, *chain.operation_of(odd[0])), and_more(odd.size())),
       "Change its quantity, or min_lot and lot_multiple.");
}

}  // namespace troth::book
