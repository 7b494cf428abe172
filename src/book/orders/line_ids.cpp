#include "book/orders/line_ids.hpp"

#include <fmt/core.h>

#include <unordered_set>

#include "io/text/text.hpp"

namespace troth::book {
namespace {

class LineMatcher {
 public:
  LineMatcher(const State& state, const Chain& chain, Period offset, std::span<Order* const> rows)
      : state_(state),
        chain_(chain),
        offset_(offset),
        rows_(rows),
        matches_(rows.size()),
        is_taken_(state.records().size()) {}

  void run() {
    std::unordered_set<std::string_view> documents;
    for (const Order* row : rows_) documents.insert(document_of(*row));
    for (const bool open : {true, false}) {  // so that each list has its open records first
      for (const RecordPtr& record : state_.records()) {
        if (record->is_open() == open) index(*record, documents);
      }
    }
    for (const bool by_item : {false, true}) {
      for (const bool by_date : {true, false}) {
        for (std::size_t n = 0; n < rows_.size(); ++n) match(n, by_item, by_date);
      }
    }
    for (std::size_t n = 0; n < rows_.size(); ++n) match_by_id(n);
    for (std::size_t n = 0; n < rows_.size(); ++n) {
      if (matches_[n] == nullptr) new_ids_.insert(rows_[n]->id);
    }
    for (std::size_t n = 0; n < rows_.size(); ++n)
      matches_[n] != nullptr ? void(rows_[n]->id = matches_[n]->terms.id) : name(*rows_[n]);
  }

 private:
  static std::string key_of(std::string_view document, bool by_item, std::string_view part) {
    return fmt::format("{}\t{}{}", document, by_item ? "item " : "line ", part);
  }

  void index(const Record& record, const std::unordered_set<std::string_view>& documents) {
    const auto add = [&](std::string_view document, std::string_view line) {
      if (!documents.contains(document)) return;
      if (!line.empty()) records_[key_of(document, false, line)].push_back(&record);
      records_[key_of(document, true, record.item)].push_back(&record);
    };
    const std::string_view document = document_of(record.terms);
    add(document, line_of(record.terms));
    // An order that was placed by hand, or stored without its source, may have its line's number in its id.
    const std::size_t slash = document.rfind('/');
    if (slash != std::string_view::npos && line_of(record.terms).empty() && io::is_digits(document.substr(slash + 1)))
      add(document.substr(0, slash), document.substr(slash + 1));
  }

  void match(std::size_t n, bool by_item, bool by_date) {
    const Order& row = *rows_[n];
    if (matches_[n] != nullptr || (!by_item && line_of(row).empty())) return;
    const auto found =
        records_.find(key_of(document_of(row), by_item, by_item ? chain_.item_names[row.item] : line_of(row)));
    if (found == records_.end()) return;
    for (const Record* record : found->second) {
      if (is_taken_[record->number] || (by_date && record->terms.due != row.own_due() + offset_)) continue;
      if (by_item && !line_of(row).empty() && !line_of(record->terms).empty()) continue;  // another line
      // In a file of plain ids, S1 is not the order that the book knows by the plain id S1/2.
      if (!is_line(row) && !is_line(record->terms) && record->terms.id != row.id) continue;
      return take(n, *record);
    }
  }

  /// A plain id means the record with that id. So does a line's, where that record is open and is no known line.
  void match_by_id(std::size_t n) {
    const Record* record = matches_[n] == nullptr ? state_.find(rows_[n]->id) : nullptr;
    if (record == nullptr || is_taken_[record->number]) return;
    if (!is_line(*rows_[n]) || (record->is_open() && !is_line(record->terms))) take(n, *record);
  }

  void take(std::size_t n, const Record& record) {
    matches_[n] = &record;
    is_taken_[record.number] = true;
  }

  void name(Order& row) {
    if (state_.find(row.id) == nullptr) return;
    if (!is_line(row)) row.source = std::make_shared<OrderSource>(OrderSource{std::string(row.customer()), row.id});
    const std::string stem = row.source->document + (row.source->line.empty() ? "" : "/" + row.source->line);
    row.id = stem;
    for (int turn = 2; state_.find(row.id) != nullptr || !new_ids_.insert(row.id).second; ++turn)
      row.id = fmt::format("{}/{}", stem, turn);
  }

  const State& state_;
  const Chain& chain_;
  Period offset_;
  std::span<Order* const> rows_;
  std::vector<const Record*> matches_;  // by row
  std::vector<bool> is_taken_;          // by record
  std::unordered_map<std::string, std::vector<const Record*>> records_;
  std::unordered_set<std::string> new_ids_;
};

}  // namespace

void keep_line_ids(const State& state, const Chain& chain, Period offset, std::span<Order* const> rows) {
  // Most nights, most rows have the id that they had: they are the same line of the same order, for the same day.
  std::vector<Order*> doubtful;
  std::unordered_set<std::string> documents;
  bool has_lines = std::any_of(rows.begin(), rows.end(), [](const Order* row) { return is_line(*row); });
  for (std::size_t n = 0; n < state.records().size() && !has_lines && !rows.empty(); ++n)
    has_lines = is_line(state.records()[n]->terms);
  if (!has_lines) return;
  for (const Order* row : rows) {
    const Record* known = state.find(row->id);
    const bool is_same = known != nullptr && known->is_open() && document_of(known->terms) == document_of(*row) &&
                         line_of(known->terms) == line_of(*row) && known->item == chain.item_names[row->item] &&
                         known->terms.due == row->own_due() + offset;
    if (!is_same) documents.emplace(document_of(*row));
  }
  std::copy_if(rows.begin(), rows.end(), std::back_inserter(doubtful), [&](const Order* row) {
    return documents.contains(std::string(document_of(*row))) ||
           documents.contains(row->id.substr(0, row->id.rfind('/')));
  });
  if (!doubtful.empty()) LineMatcher(state, chain, offset, doubtful).run();
}

}  // namespace troth::book
