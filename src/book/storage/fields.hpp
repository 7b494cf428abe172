// The stored text: one record a line, as a tag and then `name=value` fields, with tabs between them.
//
// A Writer and a Reader take the same calls, so one function gives a record's layout for both. A field that has its
// default is not written, so a layout may gain a field anywhere and still read older records. Fields keep their order.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <concepts>
#include <utility>

#include "book/state/record.hpp"

namespace troth::book {

/// An id that is stored as its name. It is kNone where the field is absent.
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
  template <class T>
  Writer& operator()(std::string_view name, const T& value, const T& absent = {}) {
    return value == absent ? *this : field(name, value);
  }
  template <class Id>
  Writer& operator()(std::string_view name, Named<Id> named) {
    return named.id == kNone ? *this : field(name, named.names[named.id]);
  }
  template <class Choice>
  Writer& operator()(std::string_view name, Worded<Choice> worded) {
    return field(name, worded.words[static_cast<std::size_t>(worded.choice)]);
  }
  /// Values without names, as in a table's row.
  template <class... Values>
  Writer& cells(const Values&... values) {
    ((text_ += '\t', put(values)), ...);
    return *this;
  }
  std::string take() { return std::move(text_); }

 private:
  template <class T>
  Writer& field(std::string_view name, const T& value) {
    text_.append(1, '\t').append(name) += '=';
    put(value);
    return *this;
  }
  void put(std::string_view text);
  void put(Quantity quantity);
  void put(const Line& line);  // "4:10", or "4:" for kUnlimited
  template <Number T>
  void put(T number) {
    std::array<char, 32> digits{};
    text_.append(digits.data(), std::to_chars(digits.begin(), digits.end(), +number).ptr);
  }
  template <class T>
  void put(const std::optional<T>& value) {
    if (value) put(*value);
  }
  /// Of numbers or lines, with spaces between them.
  template <class T>
  void put(const std::vector<T>& list) {
    for (const T& element : list) {
      if (&element != list.data()) text_ += ' ';
      put(element);
    }
  }

  std::string text_;
};

/// Throws StorageError for text that is not as the calls expect, and for a field that no call asks for.
class Reader {
 public:
  explicit Reader(std::string_view text) : rest_(text) {}

  /// Steps to the next line and returns its tag; blank at the end.
  std::string_view line();
  /// Passes over the rest of this line, and returns it.
  std::string_view skip() { return std::exchange(line_, {}); }
  /// The same for all lines from this one to the one that is just `tag`.
  std::string_view skip_to(std::string_view tag);
  template <class T>
  Reader& operator()(std::string_view name, T& value, const T& absent = {}) {
    is_next(name) ? get(next_value(name.size() + 1), value) : void(value = absent);
    return *this;
  }
  template <class Id>
  Reader& operator()(std::string_view name, Named<Id> named) {
    named.id = kNone;
    if (is_next(name) && (named.id = named.names.find(unescaped(next_value(name.size() + 1)))) == kNone) fail();
    return *this;
  }
  template <class Choice>
  Reader& operator()(std::string_view name, Worded<Choice> worded) {
    const std::string_view word = is_next(name) ? next_value(name.size() + 1) : worded.words[0];
    const auto found = std::find(worded.words.begin(), worded.words.end(), word);
    if (found == worded.words.end()) fail();
    worded.choice = static_cast<Choice>(found - worded.words.begin());
    return *this;
  }
  /// The rest of the line, as values without names.
  void cells(std::vector<std::string>& values);
  [[noreturn]] void fail() const;

 private:
  bool is_next(std::string_view name) const {
    return line_.size() > name.size() + 1 && line_[name.size() + 1] == '=' && line_.substr(1, name.size()) == name;
  }
  std::string_view next_value(std::size_t name_size);
  std::string_view unescaped(std::string_view text);
  void get(std::string_view text, std::string& value) { value = unescaped(text); }
  void get(std::string_view text, Quantity& quantity) const;
  void get(std::string_view text, Line& line) const;
  static void get(std::string_view text, bool& flag) { flag = text == "1"; }
  template <Number T>
  void get(std::string_view text, T& number) const {
    const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
    if (error != std::errc() || end != text.end()) fail();
  }
  template <class T>
  void get(std::string_view text, std::optional<T>& value) {
    get(text, value.emplace());
  }
  template <class T>
  void get(std::string_view text, std::vector<T>& list) {
    list.resize(std::count(text.begin(), text.end(), ' ') + 1);
    for (T& element : list) {
      const std::string_view word = text.substr(0, text.find(' '));
      get(word, element);
      text.remove_prefix(std::min(text.size(), word.size() + 1));
    }
  }

  std::string_view rest_;
  std::string_view tag_;
  std::string_view line_;  // what is left of it, from the tab before the next field
  std::string plain_;
};

inline constexpr std::array<std::string_view, 3> kActivities{"make", "ship", "store"};

}  // namespace troth::book
