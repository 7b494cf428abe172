#include "book/updates/extract.hpp"

#include <fmt/core.h>

#include <functional>
#include <set>

#include "book/state/clock.hpp"
#include "book/updates/merge.hpp"
#include "io/chain/chain_reader.hpp"
#include "io/chain/settings.hpp"
#include "model/task.hpp"

namespace troth::book {
namespace {

/// Overrides become rows, so that the next update still has them.
void set_settings(io::Tables& tables, const LoadOptions& options) {
  if (options.settings.empty()) return;
  TableDraft sheet("settings");
  sheet.add(tables);
  for (const auto& [name, value] : options.settings) {
    for (Cells& row : sheet.rows) {
      if (!row.empty() && io::setting_name(row[0]) == io::setting_name(name)) row.clear();
    }
    sheet.rows.push_back({name, value});
  }
  sheet.put(tables);
}

/// Drops a table's rows up to the period `over`, and numbers the rest `shift` lower.
void move_on(const std::string& name, io::Tables& tables, const Calendar& before, Period over, Period shift) {
  if (!tables.contains(name)) return;
  TableDraft sheet(name);
  const std::size_t period = sheet.add(tables).column("period");
  for (Cells& row : sheet.rows) {
    const std::optional<io::PeriodRange> range = periods_in(row[period], before);
    if (range && range->last <= over) {
      row.clear();
    } else if (range && row[period].find('-') == std::string::npos) {
      row[period] = std::to_string(range->last - shift);
    }
  }
  sheet.put(tables);
}

/// Validity that is written as a period's number becomes a date, so that it stays when the start moves on.
void date_validity(const std::string& name, io::Tables& tables, const Calendar& before) {
  if (!tables.contains(name)) return;
  TableDraft sheet(name);
  sheet.add(tables);
  for (Cells& row : sheet.rows) {
    for (std::string* cell : {&row[sheet.column("valid_from")], &row[sheet.column("valid_to")]}) {
      const std::optional<io::PeriodRange> range = periods_in(*cell, before);
      if (range && cell->find('-', 1) == std::string::npos)
        *cell = date_of(before, std::clamp(range->last, -io::kMostPeriods, 10 * io::kMostPeriods));
    }
  }
  sheet.put(tables);
}

/// Periods from the book's present start to the new one.
Period shift_to(const Calendar& before, const Calendar& after) {
  const auto reject = [](std::string message, std::string mend) {
    throw InputError({{.file = "settings", .message = std::move(message), .mend = std::move(mend)}});
  };
  if (after.minutes != before.minutes) reject("the length of a period can't change", "Keep it, or make a new book.");
  if (!before.start) return 0;
  if (!after.start || *after.start < *before.start)
    reject("start is missing, or before the book's, " + iso_date(*before.start), "Give that date or a later one.");
  const std::int64_t minutes = std::int64_t{*after.start - *before.start} * kMinutesPerDay;
  if (minutes % before.minutes != 0 || minutes > 50 * 366 * kMinutesPerDay) {
    reject("start must move on by whole periods from " + iso_date(*before.start) + ", and by less than 50 years",
           "With weeks, keep to the same weekday.");
  }
  return static_cast<Period>(minutes / before.minutes);
}

Extract read_extract(Given given, const LoadOptions& options, const Chain* earlier, Period offset, Period ended = 0) {
  task::begin(Task::Stage::checking);
  // The tables keep the length that a rolling horizon has ahead of the clock.
  LoadOptions reading{options.settings};
  std::vector<Finding> ignored;
  const auto table = given.tables.find("settings");
  const Settings settings =
      io::read_settings(table == given.tables.end() ? io::Table() : table->second, options, ignored);
  const Period length = settings.rolling && !io::has_errors(ignored) ? settings.calendar.periods : 0;
  if (length > 0) {
    std::erase_if(reading.settings, [](const auto& own) { return io::setting_name(own.first) == "periods"; });
    reading.settings["periods"] = std::to_string(std::min(length + ended, io::kMostPeriods));
  }
  LoadedChain loaded = given.tables.empty() && io::has_errors(given.findings)
                           ? LoadedChain{nullptr, std::move(given.findings)}
                           : io::read_chain(given.tables, reading, std::move(given.findings), earlier);
  // Rows that the book has from before are no fault of this extract, and its demand stands among its orders.
  std::erase_if(loaded.findings,
                [](const Finding& finding) { return !finding.is_error && finding.file == "the book's demand"; });
  for (Finding& finding : loaded.findings) {
    if (finding.file.starts_with("the book's ")) finding.kind = Finding::Kind::other;
  }
  io::conclude(loaded.findings, options.strict);
  if (io::has_errors(loaded.findings)) throw InputError(std::move(loaded.findings));
  auto chain = std::make_shared<Chain>(*loaded.chain);
  chain->demand.clear();
  set_settings(given.tables, options);
  given.tables.erase("released");  // its rows become firm moves
  io::Tables stored;
  for (const io::TableSchema& schema : io::schemas()) {
    if (given.tables.contains(schema.name)) TableDraft(schema.name).add(given.tables).put(stored);
  }
  return {.supply = std::make_shared<Supply>(Supply{chain, std::move(stored), offset, length}),
          .chain = chain,
          .with_demand = loaded.chain,
          .warnings = std::move(loaded.findings),
          .after_horizon = std::move(loaded.after_horizon),
          .set_aside = std::move(loaded.set_aside)};
}

/// The book's tables that the given ones leave standing.
io::Tables kept_tables(const Supply& supply, Given& given, bool merges) {
  const auto is_lacking = [&](const char* name) {
    return !given.tables.contains(name) && supply.tables.contains(name) && supply.tables.find(name)->second.rows() > 0;
  };
  const std::array kWholeExtract{"settings", "sites", "items", "stock", "production", "bom", "lanes"};
  if (merges || std::any_of(kWholeExtract.begin(), kWholeExtract.end(), is_lacking)) return supply.tables;
  for (const char* name : {"receipts", "limits"}) {
    if (!is_lacking(name)) continue;
    given.findings.push_back(
        {.is_error = false,
         .message = fmt::format("this whole extract has no {0}, so the book's {0} are dropped", name),
         .mend = "Include the table to keep them."});
  }
  // These are seldom part of an export.
  io::Tables kept;
  for (const char* name : {"units", "calendars", "resources", "routings"}) {
    if (is_lacking(name)) kept[name] = supply.tables.at(name);
  }
  return kept;
}

/// A file or sheet without even a header looks like a failed export, and must not pass for a table without rows.
void reject_if_blank(const io::Table& table, std::vector<Finding>& findings) {
  if (!table.is_blank) return;
  std::erase_if(findings, [&](const Finding& finding) { return !finding.is_error && finding.file == table.file(); });
  findings.push_back({.file = table.file(),
                      .message = "it is empty, as after an export that failed",
                      .mend = "Export it again. For a table without rows, give its header alone, or [] in JSON."});
}

/// From the file that came with the tables, or else the one that the options name.
std::optional<io::Table> shipments_table(Given& given, const UpdateOptions& options, const Chain& book) {
  if (!options.shipments.empty()) given.shipments = {options.shipments, io::read_file(options.shipments)};
  if (!given.shipments) return {};
  const auto& [file, bytes] = *given.shipments;
  return io::parse_table(file, bytes, io::Spelling(book.settings.spelling, "shipments"), given.findings);
}

Given read_as_written(LoadOptions options, const Chain* book,
                      const std::function<io::Tables(std::vector<Finding>&, const LoadOptions&)>& read) {
  Given given;
  given.tables = read(given.findings, options);
  if (book == nullptr || book->settings.spelling.empty() || given.tables.contains("settings")) return given;
  options.settings.insert(book->settings.spelling.begin(), book->settings.spelling.end());
  given = {};
  given.tables = read(given.findings, options);
  // An update may leave out a table, even one whose file a setting names.
  std::erase_if(given.findings,
                [](const Finding& finding) { return finding.mend.starts_with("Correct the setting table."); });
  return given;
}

}  // namespace

Extract first_extract(Given given, const LoadOptions& options) {
  return read_extract(std::move(given), options, nullptr, 0);
}

Extract next_extract(Given given, const Image& image, Minute now, const UpdateOptions& options) {
  const Supply& supply = *image.supply;
  const Calendar& calendar = supply.chain->calendar();
  for (const auto& [name, table] : options.merge ? given.tables : io::Tables())
    io::Rows(table, io::schema_of(name), given.findings);  // merging would hide a faulty header
  for (const auto& [name, table] : given.tables) reject_if_blank(table, given.findings);
  std::optional<io::Table> shipments = shipments_table(given, options, *supply.chain);
  if (shipments) reject_if_blank(*shipments, given.findings);
  if (io::has_errors(given.findings)) throw InputError(std::move(given.findings));
  if (given.tables.empty() && options.load.settings.empty())
    throw InputError("there are no tables to update from", "Give at least one, such as receipts.csv.");
  const bool has_demand = given.tables.contains("demand");
  std::optional<io::Table> merged_demand;
  if (has_demand && options.merge) merged_demand = given.tables.at("demand");
  const bool has_stock = given.tables.contains("stock");
  const bool has_receipts = given.tables.contains("receipts");
  const bool has_released = given.tables.contains("released");
  io::Tables kept = kept_tables(supply, given, options.merge);
  const bool is_whole = !kept.contains("settings");
  std::set<std::string> replaced;
  for (const auto& [name, table] : supply.tables) {
    if (!options.merge && (given.tables.contains(name) || (!kept.contains(name) && name != "demand")))
      replaced.insert(name);
  }

  if (options.merge && !given.is_merged && given.tables.contains("settings"))
    merge_rows("settings", kept, given.tables, *supply.chain, calendar);
  if (!given.tables.contains("settings")) given.tables["settings"] = kept["settings"];
  std::vector<Finding> findings;
  const Calendar next = io::read_settings(given.tables["settings"], options.load, findings).calendar;
  if (io::has_errors(findings)) throw InputError(std::move(findings));
  const Period shift = shift_to(calendar, next);
  const Minute origin = supply.origin() + calendar.end_of(shift);
  const std::optional<Minute> count = options.recount ? std::max(now, origin)
                                      : shift > 0     ? origin
                                                      : std::optional<Minute>();
  if (count && (options.merge || (!has_stock && kept.contains("stock")))) {
    throw InputError("a later start, or a recount, needs the whole stock table",
                     "Give stock as it was counted, and do not merge.");
  }
  if (options.as_planned && !count)
    throw InputError("as-planned means nothing without a new stock count", "Give a later start, or ask for a recount.");
  if (shipments && !count) {
    throw InputError("a list of shipments needs a new stock count",
                     "Give a later start, or ask for a recount. Between counts, record each with troth ship.");
  }
  if (count) {
    kept.erase("demand");
    move_on("limits", kept, calendar, shift, shift);
    move_on("receipts", kept, calendar, shift, shift);
  }
  for (const char* name : {"production", "lanes"}) {
    if (shift > 0 && !given.tables.contains(name)) date_validity(name, kept, calendar);
  }
  for (auto& [name, table] : kept) {
    if (!options.merge || given.is_merged || name == "settings" || !given.tables.contains(name)) continue;
    name == "demand" ? merge_demand(kept, given.tables, *supply.chain)
                     : merge_rows(name, kept, given.tables, *supply.chain, next);
  }
  given.tables.merge(kept);
  if (options.recount)
    move_on("receipts", given.tables, next, (*count - origin) / next.minutes, 0);  // they are counted

  const Period ended = std::max(0, now - origin) / calendar.minutes;
  Extract extract = read_extract(std::move(given), options.load, supply.chain.get(), supply.offset + shift, ended);
  extract.supply->counted_at = count.value_or(supply.counted_at);
  extract.supply->counted_by = count ? image.sequence + 1 : supply.counted_by;
  extract.has_receipts = has_receipts;
  extract.replaces_receipts = !options.merge && (has_receipts || is_whole);
  extract.replaces_released = !options.merge && has_released;
  count_removed_rows(supply, extract, replaced);
  if (supply.chain->has_safety_stock() && !extract.chain->has_safety_stock()) {
    extract.warnings.insert(extract.warnings.begin(),
                            {.is_error = false,
                             .file = "stock",
                             .message = "it gives no safety stock, so the book keeps none, and new orders can take it",
                             .mend = "To keep it, give the column safety_stock with each count.",
                             .kind = Finding::Kind::doubt});
  }
  extract.has_demand = has_demand;
  extract.merged_demand = std::move(merged_demand);
  extract.count = count;
  extract.shipments = std::move(shipments);
  return extract;
}

Given read_given(const std::string& data, const LoadOptions& options, const Chain* book) {
  const std::vector<io::NamedBytes> piped{{data, data == "-" ? io::read_file(data) : ""}};  // it can be read only once
  return read_as_written(options, book, [&](std::vector<Finding>& findings, const LoadOptions& own) {
    return data == "-" ? io::parse_tables(piped, findings, own) : io::read_tables(data, findings, own);
  });
}

Given parse_given(const io::NamedBytes& file, const Chain& book) {
  return read_as_written({}, &book, [&](std::vector<Finding>& findings, const LoadOptions& own) {
    return io::parse_tables({&file, 1}, findings, own);
  });
}

Given upload_given(const io::Upload& upload, const Chain* book, LoadOptions& options) {
  options.settings = upload.settings;
  if (book != nullptr && upload.files.empty()) return {};  // it changes only settings
  io::UploadedTables read = io::parse_upload(upload, book != nullptr ? book->settings.spelling : io::SettingValues());
  options.settings.merge(read.kept);
  return {std::move(read.tables), std::move(read.findings)};
}

void leave_no_other_tables(Given& given, const Supply& supply) {
  for (const auto& [name, table] : supply.tables) {
    if (name != "settings" && name != "demand" && !given.tables.contains(name)) TableDraft(name).put(given.tables);
  }
}

}  // namespace troth::book
