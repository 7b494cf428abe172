#include "book/state/moves.hpp"

#include "book/storage/format.hpp"
#include "io/text/text.hpp"
#include "network/rules.hpp"

namespace troth::book {

std::string move_id(const Supply& supply, const Move& move) {
  constexpr std::string_view kDigits = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
  constexpr int kLength = 12;
  const Chain& chain = *supply.chain;
  // People and ERPs hold on to these ids. A later part of an operation's name may count only where it is not blank.
  Writer names;
  names.cells(supply.origin() + move.start, chain.site_names[move.site], chain.site_names[move.to],
              chain.item_names[move.item], move.activity == Activity::make);
  std::uint64_t hash = hash_of(names("recipe_or_mode", recipe_or_mode_of(chain, move)).take());
  std::string id = "M";
  for (int n = 0; n < kLength; ++n, hash /= kDigits.size()) id += kDigits[hash % kDigits.size()];
  return id;
}

FirmMove firm_of(const Supply& supply, const Move& move, std::string id) {
  const Chain& chain = *supply.chain;
  return {.id = std::move(id),
          .activity = move.activity,
          .site = chain.site_names[move.site],
          .to = chain.site_names[move.to],
          .item = chain.item_names[move.item],
          .start = supply.origin() + move.start,
          .quantity = move.quantity,
          .recipe_or_mode = std::string(recipe_or_mode_of(chain, move))};
}

std::optional<Move> move_of(const Supply& supply, const FirmMove& firm) {
  const Chain& chain = *supply.chain;
  Move move{firm.activity,
            chain.site_names.find(firm.site),
            chain.site_names.find(firm.to),
            chain.item_names.find(firm.item),
            firm.start - supply.origin(),
            firm.quantity};
  if (std::min({move.site, move.to, move.item}) == kNone) return {};
  move.operation = operation_called(chain, move, firm.recipe_or_mode);
  return move;
}

const FirmMove* find_firm(const FirmMoves& firm, std::string_view name) {
  const std::string as_read = io::composed(name);
  if (const auto found = firm.find(as_read); found != firm.end()) return &found->second;
  for (const auto& [id, move] : firm) {
    if (!name.empty() && (move.reference == as_read || move.reference == name)) return &move;
  }
  return nullptr;
}

std::vector<std::pair<Minute, Quantity>> arrivals_of(const Chain& chain, const Move& move) {
  const std::optional<Operation> operation = chain.operation_of(move);
  if (!operation) return {};
  std::vector<std::pair<Minute, Quantity>> parts;
  for (const network::Arrival& part : network::arrivals_of(chain, *operation, move.start, move.quantity.millionths())) {
    if (part.amount != 0) parts.emplace_back(part.minute, Quantity::from_millionths(part.amount));
  }
  return parts;
}

std::vector<network::Usage> inputs_of(const Chain& chain, const Move& move) {
  const std::optional<Operation> operation = chain.operation_of(move);
  return operation ? network::inputs_of(chain, *operation) : std::vector<network::Usage>();
}

}  // namespace troth::book
