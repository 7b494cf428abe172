// Reads a plan in any of the forms that Troth writes: JSON, a workbook, or a folder of CSV files.
#include <algorithm>
#include <filesystem>

#include "io/chain/rows.hpp"
#include "io/files/formats.hpp"
#include "io/plans/plan_json.hpp"
#include "io/tables/normalise.hpp"
#include "io/tables/sources.hpp"
#include "io/text/encoding.hpp"

namespace troth {
namespace io {
namespace {

constexpr Quantity kLargestMove = Quantity::units(1'000'000'000'000);

std::int32_t whole_number(Rows& rows, std::string_view column) {
  return rows.read(column, [](std::string_view text) { return parse_integer(text, -2'000'000'000, 2'000'000'000); })
      .value_or(0);
}

LoadedPlan read_plan(const Chain& chain, const Table& moves, const Table& deliveries, std::vector<Finding>& findings) {
  LoadedPlan loaded;
  for (Rows rows(moves, schema_of("moves"), findings); rows.next();) {
    const auto activity = [](std::string_view text) { return Activity(parse_choice(text, {"make", "ship"})); };
    Move& move = loaded.plan.moves.emplace_back();
    move.activity = rows.read("activity", activity).value_or(Activity::make);
    move.site = rows.known("site", chain.site_names, "site");
    move.to = rows.text("to").empty() ? move.site : rows.known("to", chain.site_names, "site");
    move.item = rows.known("item", chain.item_names, "item");
    move.start = whole_number(rows, "start_minute");
    move.quantity = rows.quantity("quantity", {}, kLargestMove);
    const auto name_operation = [&](std::string_view name) {
      set_operation(chain, name, move);
      return true;
    };
    if (rows.is_sound()) rows.read(move.activity == Activity::ship ? "mode" : "recipe", name_operation);
  }
  for (Rows rows(deliveries, schema_of("deliveries"), findings); rows.next();) {
    const auto period = [&](std::string_view text) { return parse_periods(text, chain.calendar()).last; };
    loaded.plan.deliveries.push_back({std::string(rows.text("order")), rows.read("period", period).value_or(0),
                                      rows.quantity("quantity", {}, kLargestMove)});
  }
  // The columns that are there for people are not worth a warning.
  std::erase_if(findings, [](const Finding& finding) { return !finding.is_error; });
  if (!findings.empty()) throw InputError(findings);
  return loaded;
}

Table sheet_of(const std::string& file, const std::vector<Grid>& sheets, const Spelling& spelling,
               std::vector<Finding>& findings) {
  for (const Grid& sheet : sheets) {
    if (key_of(sheet.sheet) == spelling.table()) return normalise(sheet, spelling, findings);
  }
  throw InputError(
      {{.file = file, .message = "it has no sheet " + spelling.table(), .mend = "Give a plan as --out writes it."}});
}

}  // namespace
}  // namespace io

LoadedPlan load_plan(const Chain& chain, const std::string& file) {
  const io::Spelling moves(chain.settings.spelling, "moves");
  const io::Spelling deliveries(chain.settings.spelling, "deliveries");
  std::vector<Finding> findings;
  if (std::error_code ignored; std::filesystem::is_directory(file, ignored)) {
    const auto table = [&](const io::Spelling& spelling) {
      const std::string path = std::filesystem::path(file) / (spelling.table() + ".csv");
      return io::parse_table(path, io::read_file(path), spelling, findings);
    };
    return io::read_plan(chain, table(moves), table(deliveries), findings);
  }
  const std::string bytes = io::read_file(file);
  if (io::is_workbook(bytes)) {
    const std::vector<io::Grid> sheets = io::read_grids(file, bytes, moves, findings);
    return io::read_plan(chain, io::sheet_of(file, sheets, moves, findings),
                         io::sheet_of(file, sheets, deliveries, findings), findings);
  }
  std::string storage;
  return io::parse_plan(chain, file, io::decode(file, bytes, moves.setting("encoding"), storage, findings));
}

}  // namespace troth
