// The stored text: lines of fields with tabs between them, the first field of a line saying what it holds.
//
// A Writer and a Reader take the same calls, so that one function can give a line's layout for both.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <concepts>

#include "book/state/record.hpp"

namespace troth::book {

/// An id that is stored as its name, and as a blank where it is kNone.
template <class Id>
struct Named {
  Id& id;
  const Names& names;
};
template <class Id>
Named(Id&, const Names&) -> Named<Id>;

/// A choice that is stored as a word.
template <class Choice>
struct Worded {
  Choice& choice;
  std::span<const std::string_view> words;
};
template <class Choice, class Words>
Worded(Choice&, const Words&) -> Worded<Choice>;

template <class T>
concept Number = std::integral<T> || std::floating_point<T>;

class Writer {
 public:
  Writer& line(std::string_view tag) {
    if (!text_.empty()) text_ += '\n';
    text_ += tag;
    return *this;
  }
  template <class... Fields>
  Writer& operator()(const Fields&... fields) {
    (put(fields), ...);
    return *this;
  }
  /// The count, then each element as `layout` gives it.
  template <class T, class Layout>
  void list(const std::vector<T>& elements, Layout layout) {
    put(elements.size());
    for (const T& element : elements) layout(element);
  }
  std::string take() { return std::move(text_); }

 private:
  void put(std::string_view text);
  void put(Quantity quantity);
  template <Number T>
  void put(T number) {
    std::array<char, 32> digits{'\t'};
    text_.append(digits.data(), std::to_chars(&digits[1], &digits.back(), +number).ptr);
  }
  template <class T>
  void put(const std::optional<T>& value) {
    value ? put(*value) : put("");
  }
  template <class Id>
  void put(Named<Id> named) {
    put(named.id == kNone ? std::string_view() : named.names[named.id]);
  }
  template <class Choice>
  void put(Worded<Choice> worded) {
    put(worded.words[static_cast<std::size_t>(worded.choice)]);
  }

  std::string text_;
};

/// Throws StorageError for text that is not as the calls expect.
class Reader {
 public:
  explicit Reader(std::string_view text) : rest_(text) {}

  /// Steps to the next line and returns its tag; blank at the end.
  std::string_view line();
  template <class... Fields>
  Reader& operator()(Fields&&... fields) {
    (get(fields), ...);
    return *this;
  }
  template <class T, class Layout>
  void list(std::vector<T>& elements, Layout layout) {
    std::size_t count = 0;
    get(count);
    if (count > line_.size()) fail();
    elements.resize(count);
    for (T& element : elements) layout(element);
  }
  [[noreturn]] void fail() const;

 private:
  std::string_view field() {
    if (line_.empty()) fail();
    const std::string_view text = line_.substr(1, std::find(line_.begin() + 1, line_.end(), '\t') - line_.begin() - 1);
    line_.remove_prefix(text.size() + 1);
    return text;
  }
  std::string_view unescaped(std::string_view text);
  void get(std::string& text) { text = unescaped(field()); }
  void get(Quantity& quantity);
  void get(bool& flag) { flag = field() == "1"; }
  template <Number T>
  void get(T& number) {
    const std::string_view text = field();
    const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
    if (error != std::errc() || end != text.end()) fail();
  }
  template <class T>
  void get(std::optional<T>& value) {
    if (line_ == "\t" || line_.starts_with("\t\t")) return line_.remove_prefix(1);
    get(value.emplace());
  }
  template <class Id>
  void get(Named<Id> named) {
    const std::string_view name = unescaped(field());
    named.id = name.empty() ? kNone : named.names.find(name);
    if (named.id == kNone && !name.empty()) fail();
  }
  template <class Choice>
  void get(Worded<Choice> worded) {
    const auto found = std::find(worded.words.begin(), worded.words.end(), field());
    if (found == worded.words.end()) fail();
    worded.choice = static_cast<Choice>(found - worded.words.begin());
  }

  std::string_view rest_;
  std::string_view tag_;
  std::string_view line_;  // what is left of it, from the tab before the next field
  std::string plain_;
};

inline constexpr std::array<std::string_view, 3> kActivities{"make", "ship", "store"};

}  // namespace troth::book
