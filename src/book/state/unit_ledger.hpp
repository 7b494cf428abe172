// The audit's own count of units. It reads what a book has stored, and calls nothing that made it.
#pragma once

#include "book/state/record.hpp"
#include "check/hours.hpp"

namespace troth::book {

class UnitLedger {
 public:
  explicit UnitLedger(std::vector<Violation>& violations) : violations_(violations) {}

  /// For each decision in turn, with the book as it was before it.
  void see(const Image& before, const Event& event);
  /// For the book at the end, with its moves summed.
  void close(const Image& image);

 private:
  /// One item at one site, by period.
  struct Account {
    std::map<Period, Quantity> real;     // stock, receipts and both ends of the moves that have started
    std::map<Period, Quantity> planned;  // the other moves, and deliveries that are not shipments
    std::map<Period, Quantity> shipped;
    Period first_promised = std::numeric_limits<Period>::max();
  };

  void fault(const char* rule, std::string message) { violations_.push_back({rule, std::move(message)}); }
  void see_moves(const Image& before, const Event& event);
  void count_order(const Image& image, const Record& record);
  const check::OpeningHours& hours(const Chain& chain, CalendarId id);
  std::optional<std::int64_t> finish_of(const Chain& chain, const Operation& operation, Minute start);
  void count_supply(const Image& image);
  void check_firm_moves(const Image& image);

  std::vector<Violation>& violations_;
  std::map<std::pair<SiteId, ItemId>, Account> accounts_;  // where there are shipments since the last count
  std::map<CalendarId, check::OpeningHours> hours_;        // of the last tables
  /// Format 1 did not record a recount. By order: what it has shipped that no count is known to have left out.
  std::map<std::string, Quantity, std::less<>> shipped_in_format_1_;
};

}  // namespace troth::book
