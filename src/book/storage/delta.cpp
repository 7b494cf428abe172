#include "book/storage/delta.hpp"

namespace troth::book {
namespace {

/// All but the last.
std::vector<std::string_view> lines_in(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    lines.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  return lines;
}

}  // namespace

void write_delta(Writer& writer, std::string_view before, std::string_view after) {
  const std::vector<std::string_view> old = lines_in(before);
  const std::vector<std::string_view> lines = lines_in(after);
  std::unordered_map<std::string_view, std::size_t> places;  // filled only if lines have come, gone or moved
  std::size_t next = 0;                                      // of the old lines
  const auto is_at = [&](std::size_t at, std::size_t n) {
    return at < old.size() && n < lines.size() && old[at] == lines[n];
  };
  const auto find = [&](std::size_t n) {
    if (is_at(next, n)) return next;
    if (is_at(next + 1, n + 1)) return old.size();  // this one line has changed
    for (std::size_t at = places.empty() ? 0 : old.size(); at < old.size(); ++at) places.try_emplace(old[at], at);
    const auto found = places.find(lines[n]);
    return found == places.end() ? old.size() : found->second;
  };
  writer.line("delta");
  for (std::size_t n = 0; n < lines.size();) {
    const std::size_t first = find(n);
    std::size_t count = 0;
    while (is_at(first + count, n + count)) ++count;
    count == 0 ? writer.line(lines[n]) : writer.line("same")("first", first)("count", count);
    next = count == 0 ? next + 1 : first + count;
    n += std::max<std::size_t>(count, 1);
  }
  writer.line("end");
}

std::string read_delta(Reader& reader, std::string_view before) {
  const std::vector<std::string_view> old = lines_in(before);
  std::string text;
  text.reserve(before.size());
  for (std::string_view tag = reader.line(); tag != "end"; tag = reader.line()) {
    if (tag.empty()) reader.fail();
    if (tag != "same") {
      text.append(tag).append(reader.skip()) += '\n';
      continue;
    }
    std::size_t first = 0;
    std::size_t count = 0;
    reader("first", first)("count", count);
    if (count == 0 || first > old.size() || count > old.size() - first) reader.fail();
    text.append(old[first].begin(), old[first + count - 1].end()) += '\n';
  }
  return text + "end";
}

}  // namespace troth::book
