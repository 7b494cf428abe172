#include "io/files/json_grids.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "io/files/input_limits.hpp"
#include "io/text/text.hpp"
#include "model/names.hpp"
#include "troth/model.hpp"

namespace troth::io {
namespace {

using Json = nlohmann::json;

/// Gathers records into a grid. Their members come in any order, so each record is sorted before it is put.
class JsonRecords {
 public:
  explicit JsonRecords(Grid grid) : grid_(std::move(grid)) {}

  void name_next(const std::string& key) {
    next_ = keys_.add(key);
    if (next_ >= kMostColumns) reject_size(grid_.place(), kMostColumns, "columns");
  }
  void add(std::string text, std::uint8_t marks) {
    if (cells_.size() >= kMostColumns) reject_size(grid_.place(), kMostColumns, "columns");
    cells_.push_back({next_++, std::move(text), marks});
  }
  void end_record() {
    ++number_;
    std::sort(cells_.begin(), cells_.end(), [](const Cell& a, const Cell& b) { return a.column < b.column; });
    for (std::size_t n = 0; n < cells_.size(); ++n) {
      const Cell& cell = cells_[n];
      if (n > 0 && cell.column == cells_[n - 1].column) reject(cell, "the record has this member twice");
      if (trimmed(cell.text).find('\0') != std::string_view::npos) reject(cell, "the text has a NUL inside it");
      grid_.put(number_, cell.column, cell.text, cell.marks);
    }
    cells_.clear();
    next_ = 0;
  }
  Grid finish() {
    for (const std::string& key : keys_.all()) grid_.titles.push_back(composed(trimmed(key)));
    return std::move(grid_);
  }

 private:
  struct Cell {
    std::size_t column;
    std::string text;
    std::uint8_t marks;
  };

  [[noreturn]] void reject(const Cell& cell, const char* message) const {
    const std::string column = cell.column < keys_.size() ? keys_[cell.column] : "";
    throw InputError({{true, grid_.place(), number_, column, message, "Remove it."}});
  }

  Grid grid_;
  Names keys_;
  std::vector<Cell> cells_;
  std::size_t next_ = 0;
  std::size_t number_ = 0;
};

class JsonGridReader final : public nlohmann::json_sax<Json> {
 public:
  explicit JsonGridReader(const std::string& file) : file_(file), root_(Grid(file, Grid::json)) {}

  std::vector<Grid> finish() {
    Grid root = root_.finish();
    if (root.rows() > 0 || grids_.empty()) grids_.push_back(std::move(root));
    return std::move(grids_);
  }

  bool null() override { return value(""); }
  bool boolean(bool truth) override { return value(truth ? "true" : "false"); }
  bool number_integer(number_integer_t number) override { return value(std::to_string(number), Grid::stored_number); }
  bool number_unsigned(number_unsigned_t number) override { return value(std::to_string(number), Grid::stored_number); }
  bool number_float(number_float_t /*rounded*/, const string_t& digits) override {
    return value(digits, Grid::stored_number);
  }
  bool string(string_t& text) override { return value(std::move(text)); }
  bool binary(binary_t& /*bytes*/) override { return true; }
  bool start_object(std::size_t /*size*/) override { return open(true); }
  bool start_array(std::size_t /*size*/) override { return open(false); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    if (path_.back() == record) records().name_next(name);
    if (path_.back() == document) member_ = name;
    return true;
  }

  bool parse_error(std::size_t /*at*/, const std::string& /*token*/, const Json::exception& error) override {
    const std::string_view what = error.what();
    const std::string_view cause = what.substr(what.find("] ") + 2, 200);
    throw InputError({{.file = file_,
                       .message = "it is not JSON: " + std::string(cause.substr(0, utf8_prefix(cause))),
                       .mend = R"(Write a list of records, like [{"site": "Lyon", "quantity": 5}].)"}});
  }

 private:
  enum Level : std::uint8_t { document, list, record, nested };

  JsonRecords& records() { return table_ ? *table_ : root_; }

  bool value(std::string text, std::uint8_t marks = 0) {
    const Level level = path_.empty() ? list : path_.back();
    if (level == nested) return true;
    if (level == document) root_.name_next(member_);
    records().add(std::move(text), marks);
    if (level == list) records().end_record();
    return true;
  }

  bool open(bool is_object) {
    if (path_.size() >= kMostNesting) reject_size(file_, kMostNesting, "levels of nesting");
    if (path_.empty()) {
      path_.push_back(is_object ? document : list);
    } else if (path_.back() == document) {
      if (grids_.size() >= kMostSheets) reject_size(file_, kMostSheets, "lists");
      root_.name_next(member_);
      root_.add(std::string(kNested), 0);
      table_.emplace(Grid(file_, Grid::json, member_, grids_.empty() ? nullptr : &grids_.back()));
      path_.push_back(is_object ? record : list);
    } else {
      if (path_.back() == record) value(std::string(kNested));
      path_.push_back(path_.back() == list ? record : nested);
    }
    return true;
  }

  bool close() {
    if (path_.back() == record || path_.back() == document) records().end_record();
    path_.pop_back();
    if (table_ && path_.size() == 1) {
      grids_.push_back(table_->finish());
      table_.reset();
    }
    return true;
  }

  const std::string& file_;
  JsonRecords root_;
  std::optional<JsonRecords> table_;  // while inside a member of the document
  std::vector<Grid> grids_;
  std::vector<Level> path_;
  std::string member_;
};

/// JSON Lines as one list, each record staying on its line; empty for any other text.
std::string lines_as_list(std::string_view text) {
  const std::string_view first = trimmed(text.substr(0, text.find_first_of("\r\n")));
  if (first.size() == text.size() || !first.ends_with('}') || !Json::accept(first)) return {};
  std::string list = "[";
  bool needs_comma = false;
  for (const char c : text) {
    if (c == '\n' || c == '\r') {
      if (std::exchange(needs_comma, false)) list += ',';
    } else if (c != ' ' && c != '\t') {
      needs_comma = true;
    }
    list += c;
  }
  return list + ']';
}

}  // namespace

std::vector<Grid> read_json(const std::string& file, std::string_view text) {
  if (text.find('\0') < text.find_last_not_of('\0')) {  // the parser would take it for the end
    throw InputError({{.file = file, .message = "it is not JSON: it has a NUL character", .mend = "Save it again."}});
  }
  const std::string list = lines_as_list(trimmed(text));
  JsonGridReader reader(file);
  Json::sax_parse(list.empty() ? text : std::string_view(list), &reader, Json::input_format_t::json, /*strict=*/true,
                  /*ignore_comments=*/true);
  return reader.finish();
}

void require_shallow(const std::string& file, std::string_view json) {
  std::size_t depth = 0;
  bool in_text = false;
  for (std::size_t at = 0; at < json.size(); ++at) {
    const char c = json[at];
    if (c == '"') in_text = !in_text;
    if (in_text) {
      at += c == '\\' ? 1 : 0;
    } else if ((c == '[' || c == '{') && ++depth > kMostNesting) {
      reject_size(file, kMostNesting, "levels of nesting");
    } else if ((c == ']' || c == '}') && depth > 0) {
      --depth;
    }
  }
}

}  // namespace troth::io
