#include "model/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <numeric>

namespace troth {
namespace {

constexpr std::size_t kLongestShown = 80;

std::size_t edit_distance(std::string_view a, std::string_view b, std::vector<std::size_t>& row) {
  row.resize(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const bool same =
          std::tolower(static_cast<unsigned char>(letter)) == std::tolower(static_cast<unsigned char>(b[j]));
      const std::size_t best = std::min({row[j] + 1, row[j + 1] + 1, diagonal + (same ? 0 : 1)});
      diagonal = row[j + 1];
      row[j + 1] = best;
    }
  }
  return row.back();
}

}  // namespace

std::int32_t Names::add(std::string_view name) {
  if (const std::int32_t id = find(name); id >= 0) return id;
  names_.emplace_back(name);
  return ids_[names_.back()] = size() - 1;
}

std::int32_t Names::find(std::string_view name) const {
  const auto found = ids_.find(name);
  return found == ids_.end() ? -1 : found->second;
}

std::string Names::advice(std::string_view name, std::string_view what) const {
  const std::string close = nearest_name(name, names_);
  if (close.empty()) return fmt::format("Correct it, or add the {} to the tables.", what);
  return fmt::format("Did you mean {}?", in_quotes(close));
}

std::string_view spelt_site(const Names& names, std::string_view name) {
  if (names.find(name) >= 0) return name;
  for (const std::string_view stock : {"/Stock", "/Bestand", "/재고"}) {
    const std::size_t at = name.find(stock);
    const bool is_bin =
        at != std::string_view::npos && at > 0 && (at + stock.size() == name.size() || name[at + stock.size()] == '/');
    const std::string_view warehouse = is_bin ? name.substr(0, at) : name;
    if (const std::int32_t id = names.find(std::string(warehouse).append(stock)); id >= 0) return names[id];
    if (is_bin) return warehouse;
  }
  return name;
}

std::string_view spelt_item(const Names& names, std::string_view name) {
  constexpr std::size_t kPadded = 18;
  if (name.empty() || name.size() > kPadded || name.find_first_not_of("0123456789") != std::string_view::npos ||
      names.find(name) >= 0) {
    return name;
  }
  if (name.size() == kPadded) return name.substr(std::min(name.find_first_not_of('0'), kPadded - 1));
  const std::int32_t id = name[0] == '0' ? -1 : names.find(std::string(kPadded - name.size(), '0').append(name));
  return id >= 0 ? names[id] : name;
}

std::string nearest_name(std::string_view name, std::span<const std::string> choices) {
  if (name.size() > kLongestShown) return {};
  std::size_t least = std::max<std::size_t>(2, name.size() / 2) + 1;
  std::string_view best;
  std::vector<std::size_t> row;
  for (const std::string& choice : choices) {
    if (std::max(choice.size(), name.size()) - std::min(choice.size(), name.size()) >= least) continue;
    const std::size_t distance = edit_distance(name, choice, row);
    if (distance < least) {
      least = distance;
      best = choice;
    }
  }
  return std::string(best);
}

std::string printable(std::string_view text) {
  std::string shown;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    const auto next = static_cast<unsigned char>(at + 1 < text.size() ? text[at + 1] : 0);
    if (byte == 0xC2 && next >= 0x80 && next <= 0x9F) {  // the C1 controls, in UTF-8
      shown += fmt::format("\\x{:02x}", next);
      ++at;
    } else if (byte < 0x20 || byte == 0x7F) {
      shown += fmt::format("\\x{:02x}", byte);
    } else {
      shown += text[at];
    }
  }
  return shown;
}

std::string in_quotes(std::string_view text) {
  if (text.size() <= kLongestShown) return '"' + printable(text) + '"';
  std::size_t cut = kLongestShown;
  while (cut > 0 && (static_cast<unsigned char>(text[cut]) & 0xC0U) == 0x80U) --cut;
  return '"' + printable(text.substr(0, cut)) + "...\"";
}

}  // namespace troth
