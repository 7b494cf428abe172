// Format 1 gave a line's values by position. This names them, so that one reader serves every format.
#include "book/storage/format.hpp"

namespace troth::book {
namespace {

/// The names of each tag's values. A list is a count and then its elements: `name*N` has N values for each.
const std::map<std::string_view, std::string_view> kFormat1Names{
    {"decision", "sequence kind time"},
    {"clock", "now zone"},
    {"move", "activity site to item start quantity"},
    {"order",
     "id number state outcome is_demand site item quantity due max_early max_late early_cost late_cost backlog_cost "
     "unmet_cost partial priority group first_promised promised shipped unplanned stranded expires lines*2 planned*2 "
     "gone*2 shipments*3 history*1 terms_hash text_hash"},
    {"answer", "order text"},
    {"note", "order text"},
    {"supply", "offset"},
    {"settings", "periods minutes start lead_times whole holding_in_transit"},
    {"max_open", "kind most"},
    {"spelling", "name value"},
    {"site", "name kind fixed_cost customer"},
    {"item", "name size"},
    {"component", "item component quantity"},
    {"stock", "site item on_hand holding_cost"},
    {"receipt", "site item period quantity"},
    {"production", "site item lead unit_cost setup_cost load"},
    {"lane", "from to container_size container_cost"},
    {"carries", "item lead unit_cost"},
    {"limit", "activity site to item runs*2"},
    {"table", "name"}};

/// Removes and returns the text before the separator, and the separator too.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), taken.size() + 1));
  return taken;
}

/// Returns the list as one value. Shipments become lines of their own, in `after`.
std::string named_list(std::string_view name, std::string_view& values, std::string& after) {
  const auto next = [&] { return take_until(values, '\t'); };
  std::string list;
  const std::size_t count = std::strtoul(std::string(next()).c_str(), nullptr, 10);
  for (std::size_t left = std::min(count, values.size()); left > 0; --left) {
    if (name.ends_with('3')) {
      after.append("\nshipment\treference=").append(next());
      after.append("\tquantity=").append(next());
      after.append("\tat=").append(next());
      continue;
    }
    list.append(list.empty() ? "" : " ").append(next());
    if (name.ends_with('2')) list.append(":").append(next());
  }
  return list;
}

}  // namespace

std::string from_format_1(std::string_view text) {
  std::string named;
  named.reserve(2 * text.size());
  while (!text.empty()) {
    const std::string_view line = take_until(text, '\n');
    std::string_view values = line;
    const auto found = kFormat1Names.find(take_until(values, '\t'));
    named.append(named.empty() ? "" : "\n").append(found == kFormat1Names.end() ? line : found->first);
    if (found == kFormat1Names.end()) continue;
    std::string after;
    for (std::string_view names = found->second; !names.empty();) {
      const std::string_view name = take_until(names, ' ');
      const std::size_t star = name.find('*');
      const std::string list = star == std::string_view::npos ? "" : named_list(name, values, after);
      const std::string_view value = star == std::string_view::npos ? take_until(values, '\t') : list;
      if (!value.empty()) named.append("\t").append(name.substr(0, star)).append("=").append(value);
    }
    if (found->first == "table")
      after.append("\ncolumns").append(values.substr(std::min(values.find('\t'), values.size())));
    named += after;
  }
  return named;
}

}  // namespace troth::book
