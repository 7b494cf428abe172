#include "book/views/json_value.hpp"

#include <nlohmann/json.hpp>

#include "model/names.hpp"
#include "troth/model.hpp"

namespace troth::book {
namespace {

using Kind = JsonValue::Kind;

/// The handler of nlohmann's event parser.
class Builder {
 public:
  explicit Builder(std::size_t most_values) : most_values_(most_values) {}
  JsonValue take() { return std::move(root_); }

  bool null() { return add(Kind::null, ""); }
  bool boolean(bool value) { return add(Kind::boolean, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return add(Kind::number, std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return add(Kind::number, std::to_string(value)); }
  bool number_float(double /*value*/, const std::string& text) { return add(Kind::number, text); }
  bool string(std::string& text) { return add(Kind::string, text); }
  static bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return add(Kind::object, ""); }
  bool start_array(std::size_t /*size*/) { return add(Kind::array, ""); }
  bool key(std::string& name) {
    key_ = name;
    return true;
  }
  bool end_array() {
    open_.pop_back();
    return true;
  }
  bool end_object() {
    keys_.clear();
    for (const JsonValue& member : open_.back()->elements) keys_.push_back(member.key);
    std::sort(keys_.begin(), keys_.end());
    if (const auto twice = std::adjacent_find(keys_.begin(), keys_.end()); twice != keys_.end())
      throw InputError("the JSON has the key " + in_quotes(*twice) + " twice in one object", "Keep one.");
    return end_array();
  }
  static bool parse_error(std::size_t at, const std::string& /*token*/, const std::exception& /*error*/) {
    throw InputError("this is not JSON: it goes wrong at byte " + std::to_string(at), "Send JSON, in UTF-8.");
  }

 private:
  bool add(Kind kind, std::string text) {
    if (++values_ > most_values_)
      throw InputError("the JSON has more than " + std::to_string(most_values_) + " values", "Send it in parts.");
    JsonValue& value = open_.empty() ? root_ : open_.back()->elements.emplace_back();
    value = {kind, std::exchange(key_, ""), std::move(text)};
    if (value.is_scalar()) return true;
    if (open_.size() == JsonValue::kDeepest)
      throw InputError("the JSON nests more than " + std::to_string(JsonValue::kDeepest) + " deep", "Flatten it.");
    open_.push_back(&value);
    return true;
  }

  JsonValue root_;
  std::vector<JsonValue*> open_;
  std::vector<std::string_view> keys_;
  std::string key_;
  std::size_t values_ = 0;
  std::size_t most_values_;
};

}  // namespace

const JsonValue& JsonValue::operator[](std::string_view name) const {
  static const JsonValue kNull;
  const auto found =
      std::find_if(elements.begin(), elements.end(), [&](const JsonValue& member) { return member.key == name; });
  return found == elements.end() ? kNull : *found;
}

JsonValue parse_json(std::string_view text, std::size_t most_values) {
  // The parser would take a NUL for the end of the text.
  if (const std::size_t at = text.find('\0'); at != std::string_view::npos)
    Builder::parse_error(at + 1, "", std::exception());
  Builder builder(most_values);
  nlohmann::json::sax_parse(text, &builder);
  return builder.take();
}

}  // namespace troth::book
