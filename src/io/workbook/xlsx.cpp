#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <filesystem>
#include <map>

#include "io/files/input_limits.hpp"
#include "io/text/values.hpp"
#include "io/workbook/number_formats.hpp"
#include "io/workbook/workbook.hpp"

namespace troth::io {
namespace {

/// _x000D_ stands for the character U+000D.
std::string unescaped(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; (at = text.find("_x")) != std::string_view::npos;) {
    std::uint16_t code = 0;
    const bool is_escape = at + 6 < text.size() && text[at + 6] == '_' &&
                           std::from_chars(&text[at + 2], &text[at + 6], code, 16).ptr == &text[at + 6] &&
                           utf8proc_codepoint_valid(code);
    result += text.substr(0, is_escape ? at : at + 2);
    text.remove_prefix(is_escape ? at + 7 : at + 2);
    if (!is_escape || code == 0) continue;
    std::array<utf8proc_uint8_t, 4> bytes{};
    result.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data()));
  }
  return result += text;
}

/// The row (from 1) and column (from 0) of "C7".
std::pair<std::size_t, std::size_t> position_of(std::string_view reference) {
  std::size_t row = 0;
  std::size_t column = 0;
  for (const char c : reference.substr(0, 12)) {
    if (is_digit(c)) row = row * 10 + (c - '0');
    if (c >= 'A' && c <= 'Z') column = column * 26 + (c - 'A' + 1);
  }
  return {row, std::max<std::size_t>(column, 1) - 1};
}

/// Gathers the text of <v> and <t> elements, leaving out the phonetic guides of East Asian text.
struct TextGatherer {
  std::string text;
  bool is_open = false;
  bool in_guide = false;

  void step(std::string_view name, bool starts) {
    if (name == "rPh") in_guide = starts;
    is_open = starts && !in_guide && (name == "t" || name == "v");
  }
  void add(std::string_view piece) {
    if (is_open) text += piece;
  }
};

class XlsxReader {
 public:
  explicit XlsxReader(ZipPackage& package) : package_(package) {}

  std::vector<Grid> read() {
    std::string book = "xl/workbook.xml";
    for (const auto& [id, link] : links_of("")) {
      if (link.type == "officeDocument") book = link.target;
    }
    const std::map<std::string, Link> links = links_of(book);
    for (const auto& [id, link] : links) {
      if (link.type == "sharedStrings" && package_.has(link.target)) read_strings(link.target);
      if (link.type == "styles" && package_.has(link.target)) read_styles(link.target);
    }
    std::vector<Grid> sheets;
    for (const Tab& tab : read_tabs(book)) {
      const auto link = links.find(tab.link);
      if (link == links.end()) package_.reject("the sheet " + tab.name + " is missing");
      if (link->second.type != "worksheet") continue;
      Grid& sheet = add_sheet(sheets, package_.file(), tab.name);
      sheet.is_hidden = tab.is_hidden;
      read_sheet(link->second.target, sheet);
    }
    return sheets;
  }

 private:
  struct Link {
    std::string type;
    std::string target;
  };
  struct Tab {
    std::string name;
    std::string link;
    bool is_hidden = false;
  };
  struct Cell {
    std::string type;
    std::size_t style = 0;
    bool has_formula = false;
    bool has_value = false;
  };

  std::map<std::string, Link> links_of(const std::filesystem::path& part) {
    std::map<std::string, Link> links;
    const std::string list = part.parent_path() / "_rels" / (part.filename().string() + ".rels");
    if (!package_.has(list)) return links;
    package_.read(list, {[&](const XmlElement& element) {
                    if (element.name != "Relationship") return;
                    if (links.size() >= 10 * kMostSheets) reject_size(package_.file(), kMostSheets, "sheets");
                    const std::string_view type = element["Type"];
                    links[std::string(element["Id"])] = {std::string(type.substr(type.rfind('/') + 1)),
                                                         (part.parent_path() / element["Target"]).lexically_normal()};
                  }});
    return links;
  }

  std::vector<Tab> read_tabs(const std::string& part) {
    std::vector<Tab> tabs;
    package_.read(part, {[&](const XmlElement& element) {
                    if (element.name == "workbookPr") is_1904_ = is_one_of(element["date1904"], "1|true");
                    if (element.name == "calcPr") is_uncalculated_ = is_one_of(element["fullCalcOnLoad"], "1|true");
                    if (element.name != "sheet") return;
                    if (tabs.size() >= kMostSheets) reject_size(package_.file(), kMostSheets, "sheets");
                    tabs.push_back({unescaped(element["name"]), std::string(element["id"]),
                                    is_one_of(element["state"], "hidden|veryHidden")});
                  }});
    return tabs;
  }

  void read_strings(const std::string& part) {
    TextGatherer gatherer;
    const auto on_end = [&](std::string_view name) {
      gatherer.step(name, false);
      if (name != "si") return;
      if (string_bounds_.size() > kMostCells) reject_size(package_.file(), kMostCells, "cells");
      string_bounds_.push_back((strings_ += trimmed(unescaped(gatherer.text))).size());
      gatherer.text.clear();
    };
    package_.read(part, {[&](const XmlElement& element) { gatherer.step(element.name, true); }, on_end,
                         [&](std::string_view text) { gatherer.add(text); }});
  }

  void read_styles(const std::string& part) {
    constexpr std::size_t kMostStyles = 1'000'000;
    std::map<std::size_t, Style> formats;
    std::string_view list;  // differential formats have numFmt elements too, and named styles have xf elements
    const auto on_start = [&](const XmlElement& element) {
      if (element.name == "numFmts") list = "numFmts";
      if (element.name == "cellXfs") list = "cellXfs";
      if (formats.size() + styles_.size() > kMostStyles) reject_size(package_.file(), kMostStyles, "styles");
      const std::size_t id = element.count("numFmtId", 0);
      if (element.name == "numFmt" && list == "numFmts") formats[id] = style_of(element["formatCode"]);
      if (element.name == "xf" && list == "cellXfs") {
        styles_.push_back(formats.contains(id) ? formats[id] : built_in_style(id));
      }
    };
    package_.read(part, {on_start, [&](std::string_view name) { list = name == list ? "" : list; }});
  }

  void read_sheet(const std::string& part, Grid& sheet) {
    std::vector<Grid::Merge> merges;
    TextGatherer gatherer;
    Cell cell;
    std::size_t row = 0;
    std::size_t column = 0;
    const auto on_start = [&](const XmlElement& element) {
      gatherer.step(element.name, true);
      if (element.name == "c") {
        if (const std::string_view reference = element["r"]; !reference.empty()) column = position_of(reference).second;
        cell = {std::string(element["t"]), element.count("s", 0)};
        gatherer.text.clear();
      } else if (element.name == "v" || element.name == "is") {
        cell.has_value = true;
      } else if (element.name == "f") {
        cell.has_formula = true;
      } else if (element.name == "row") {
        row = element.count("r", row + 1);
        column = 0;
      } else if (element.name == "mergeCell") {
        const std::string_view range = element["ref"];
        const auto [first, left] = position_of(range.substr(0, range.find(':')));
        const std::size_t last = position_of(range.substr(range.find(':') + 1)).first;
        if (last > first) merges.push_back({first, last, left});
      }
    };
    const auto on_end = [&](std::string_view name) {
      gatherer.step(name, false);
      if (name == "c") put(sheet, row, column++, cell, gatherer.text);
    };
    package_.read(part, {on_start, on_end, [&](std::string_view text) { gatherer.add(text); }});
    sheet.spread(merges);
  }

  void put(Grid& sheet, std::size_t row, std::size_t column, const Cell& cell, std::string_view text) const {
    // Programs that write formulas without working them out save no value, or a 0 and a request to calculate.
    if (cell.has_formula &&
        (!cell.has_value || (text.empty() && cell.type != "str") || (is_uncalculated_ && text == "0"))) {
      return sheet.put(row, column, kUncalculated);
    }
    if (text.empty()) return;
    if (cell.type == "s") {
      const double index = plain_number(trimmed(text)).value_or(-1);
      if (index < 0 || index + 1 >= static_cast<double>(string_bounds_.size())) package_.reject("a text is missing");
      const auto at = static_cast<std::size_t>(index);
      return sheet.put(row, column,
                       {strings_.data() + string_bounds_[at], string_bounds_[at + 1] - string_bounds_[at]});
    }
    if (cell.type == "b") return sheet.put(row, column, is_one_of(text, "1|true") ? "TRUE" : "FALSE");
    if (!cell.type.empty() && cell.type != "n") return sheet.put(row, column, unescaped(text));
    static const Style plain;
    sheet.put(row, column, shown(trimmed(text), cell.style < styles_.size() ? styles_[cell.style] : plain, is_1904_),
              Grid::stored_number);
  }

  ZipPackage& package_;
  std::string strings_;  // the shared texts, end to end
  std::vector<std::uint32_t> string_bounds_{0};
  std::vector<Style> styles_;
  bool is_1904_ = false;
  bool is_uncalculated_ = false;
};

}  // namespace

std::vector<Grid> read_xlsx(ZipPackage& package) { return XlsxReader(package).read(); }

}  // namespace troth::io
