#include "book/storage/fields.hpp"

namespace troth::book {
namespace {

constexpr std::string_view kEscaped("\\\t\n\r\0", 5);
constexpr std::string_view kEscapes = "\\tnr0";

}  // namespace

void Writer::put(std::string_view text) {
  const auto is_plain = [](char c) { return c != '\\' && static_cast<unsigned char>(c) > '\r'; };
  for (;;) {
    const std::size_t plain = std::find_if_not(text.begin(), text.end(), is_plain) - text.begin();
    text_ += text.substr(0, plain);
    if (plain == text.size()) return;
    const std::size_t escape = kEscaped.find(text[plain]);
    text_ += escape == std::string_view::npos ? std::string{text[plain]} : std::string{'\\', kEscapes[escape]};
    text.remove_prefix(plain + 1);
  }
}

void Writer::put(Quantity quantity) {
  if (quantity.is_whole()) return put(quantity.millionths() / Quantity::kScale);
  const std::int64_t size = std::abs(quantity.millionths());
  if (quantity < Quantity()) text_ += '-';
  text_ += std::to_string(size / Quantity::kScale) + '.';
  text_ += std::to_string(size % Quantity::kScale + Quantity::kScale).substr(1);
}

void Writer::put(const Line& line) {
  put(line.period);
  text_ += ':';
  if (line.quantity != kUnlimited) put(line.quantity);
}

std::string_view Reader::line() {
  if (!line_.empty()) fail();
  line_ = rest_.substr(0, rest_.find('\n'));
  rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
  tag_ = line_.substr(0, line_.find('\t'));
  line_.remove_prefix(tag_.size());
  return tag_;
}

std::string_view Reader::skip_to(std::string_view tag) {
  const char* first = tag_.data();
  for (skip(); line() != tag; skip()) {
    if (tag_.empty()) fail();
  }
  return {first, tag_.end()};
}

std::string_view Reader::next_value(std::size_t name_size) {
  line_.remove_prefix(1 + name_size);
  const std::string_view text = line_.substr(0, std::find(line_.begin(), line_.end(), '\t') - line_.begin());
  line_.remove_prefix(text.size());
  return text;
}

void Reader::cells(std::vector<std::string>& values) {
  values.resize(std::count(line_.begin(), line_.end(), '\t'));
  for (std::string& value : values) value = unescaped(next_value(0));
}

void Reader::fail() const { throw StorageError("a line of the kind " + in_quotes(tag_) + " can't be read"); }

std::string_view Reader::unescaped(std::string_view text) {
  if (std::find(text.begin(), text.end(), '\\') == text.end()) return text;
  plain_.clear();
  for (std::size_t n = 0; n < text.size(); ++n) {
    if (text[n] != '\\') {
      plain_ += text[n];
      continue;
    }
    const std::size_t escape = ++n < text.size() ? kEscapes.find(text[n]) : std::string_view::npos;
    if (escape == std::string_view::npos) fail();
    plain_ += kEscaped[escape];
  }
  return plain_;
}

void Reader::get(std::string_view text, Line& line) const {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) fail();
  get(text.substr(0, colon), line.period);
  colon + 1 == text.size() ? void(line.quantity = kUnlimited) : get(text.substr(colon + 1), line.quantity);
}

void Reader::get(std::string_view text, Quantity& quantity) const {
  std::int64_t units = 0;
  std::uint32_t millionths = 0;
  std::from_chars_result read = std::from_chars(text.begin(), text.end(), units);
  if (read.ec == std::errc() && text.end() - read.ptr == 7 && *read.ptr == '.')
    read = std::from_chars(read.ptr + 1, text.end(), millionths);
  constexpr std::int64_t kMost = std::numeric_limits<std::int64_t>::max() / Quantity::kScale - 1;
  if (read.ec != std::errc() || read.ptr != text.end() || units > kMost || units < -kMost) fail();
  quantity = Quantity::units(units) + Quantity::from_millionths(std::int64_t{millionths} * (text[0] == '-' ? -1 : 1));
}

}  // namespace troth::book
