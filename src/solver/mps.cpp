#include <fmt/core.h>

#include <iterator>
#include <unordered_set>

#include "solver/linear_model.hpp"

namespace troth::solver {
namespace {

/// Coin's reader has room for 160 bytes.
constexpr std::size_t kLongestName = 120;

std::vector<std::string> safe_names(const std::vector<std::string>& given, std::size_t count, char prefix) {
  std::vector<std::string> names;
  std::unordered_set<std::string> taken{"cost", "constant"};
  for (std::size_t n = 0; n < count; ++n) {
    std::string name = n < given.size() && !given[n].empty() ? given[n] : prefix + std::to_string(n);
    for (char& letter : name) {
      if (static_cast<unsigned char>(letter) <= ' ' || letter == '\x7f' || letter == '\'') letter = '_';
    }
    if (name.size() > kLongestName) {
      std::size_t size = kLongestName;
      while (size > 0 && (name[size] & 0xC0) == 0x80) --size;  // not inside a UTF-8 character
      name.resize(size);
    }
    while (!taken.insert(name).second) name += "~" + std::to_string(n);
    names.push_back(std::move(name));
  }
  return names;
}

char sense_of(const Row& row) {
  if (row.lower == row.upper) return 'E';
  if (row.upper != kInfinity) return 'L';
  return row.lower == -kInfinity ? 'N' : 'G';
}

void write_bounds(std::string& text, const Column& column, const std::string& name) {
  const auto out = std::back_inserter(text);
  if (column.lower == column.upper) {
    fmt::format_to(out, " FX bound {} {}\n", name, column.lower);
    return;
  }
  if (column.lower == -kInfinity) {
    fmt::format_to(out, " MI bound {}\n", name);
  } else if (column.lower != 0) {
    fmt::format_to(out, " LO bound {} {}\n", name, column.lower);
  }
  if (column.upper != kInfinity) {
    fmt::format_to(out, " UP bound {} {}\n", name, column.upper);
  } else if (column.is_integer) {
    fmt::format_to(out, " PL bound {}\n", name);  // some readers take an integer column without bounds for binary
  }
}

}  // namespace

std::string mps_text(const LinearModel& model) {
  const std::vector<std::string> rows = safe_names(model.row_names, model.rows.size(), 'r');
  const std::vector<std::string> columns = safe_names(model.column_names, model.columns.size(), 'c');
  const PackedColumns packed(model);
  std::string text = "NAME troth FREE\nROWS\n N cost\n";
  const auto out = std::back_inserter(text);
  for (std::size_t n = 0; n < rows.size(); ++n) fmt::format_to(out, " {} {}\n", sense_of(model.rows[n]), rows[n]);
  text += "COLUMNS\n";
  bool in_integers = false;
  for (std::size_t n = 0; n < columns.size(); ++n) {
    if (model.columns[n].is_integer != in_integers) {
      in_integers = !in_integers;
      text += in_integers ? " MARKER 'MARKER' 'INTORG'\n" : " MARKER 'MARKER' 'INTEND'\n";
    }
    fmt::format_to(out, " {} cost {}\n", columns[n], model.columns[n].cost);
    for (int at = packed.starts[n]; at < packed.starts[n + 1]; ++at) {
      fmt::format_to(out, " {} {} {}\n", columns[n], rows[packed.rows[at]], packed.values[at]);
    }
  }
  if (in_integers) text += " MARKER 'MARKER' 'INTEND'\n";
  // Readers disagree on the sign of a constant given as the objective's right-hand side.
  if (model.constant != 0) fmt::format_to(out, " constant cost {}\n", model.constant);
  text += "RHS\n";
  std::string ranges;
  for (std::size_t n = 0; n < rows.size(); ++n) {
    const Row& row = model.rows[n];
    const char sense = sense_of(row);
    const double side = sense == 'G' ? row.lower : row.upper;
    if (sense != 'N' && side != 0) fmt::format_to(out, " rhs {} {}\n", rows[n], side);
    if (sense == 'L' && row.lower != -kInfinity) ranges += fmt::format(" range {} {}\n", rows[n], side - row.lower);
  }
  if (!ranges.empty()) text += "RANGES\n" + ranges;
  text += "BOUNDS\n";
  for (std::size_t n = 0; n < columns.size(); ++n) write_bounds(text, model.columns[n], columns[n]);
  if (model.constant != 0) text += " FX bound constant 1\n";
  text += "ENDATA\n";
  return text;
}

}  // namespace troth::solver
