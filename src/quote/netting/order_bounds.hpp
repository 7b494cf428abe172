// What netting says of one order: how much could come by each period, and the best lines that it could be promised.
//
// It works by cutting planes. It proposes the most that the cuts so far allow, has that netted, and adds the cut from
// any shortage; so a few tries settle all the periods.
#pragma once

#include "model/deadline.hpp"
#include "quote/netting/netting.hpp"

namespace troth::quote {

class OrderBounds {
 public:
  struct Best {
    std::vector<Line> lines;
    bool is_proven = true;
  };

  /// For up to `wanted` at the place, beside all that the ledger delivers now. Only the last one made may be used.
  OrderBounds(Netting& netting, const Network& network, const Place& place, Amount wanted);

  /// False where the numbers are too large to net, or the promises themselves do not fit, as rounding can bring about.
  /// All else that it has said is then void.
  bool is_usable() const { return is_usable_; }
  /// The largest order that it can count.
  Amount largest() const { return largest_; }
  /// No plan delivers more by the period.
  Amount most_by(Period period);
  /// The cut that keeps that below what is wanted; null if none does.
  const Cut* tightest_at(Period period) const;
  /// The first of these periods by which all of it could come; 0 if there is none.
  Period first_complete(Period first, Period last);
  /// The lines from `due` on that are complete in a period in which that is possible, and the fewest unit-periods late.
  Best best_lines(Period due, Period complete, const Deadline& deadline);
  /// Whether the lines fit. The netting then holds their schedule.
  bool fits(const std::vector<Line>& lines);

 private:
  /// A cut over the totals by each of some periods.
  struct Row {
    std::vector<std::pair<std::size_t, long double>> terms;
    long double most = 0;
  };

  Minute minute_of(Period period) const { return network_.delivery_minute(place_, period); }
  Amount whole(long double amount) const;
  Amount allowed_by(const Cut& cut, Period period) const;
  Amount allowed_by(Period period) const;
  bool fits_at(Period period, Amount amount);
  bool fits(std::span<const Arrival> deliveries);
  Row row_of(const Cut& cut, const std::vector<Period>& periods) const;
  bool keeps(const Row& row, const std::vector<Amount>& totals) const;
  void tighten(const Row& row, std::vector<Amount>& totals) const;
  std::vector<Amount> trade_off(const std::vector<Row>& rows, const std::vector<Amount>& most, bool& is_proven) const;

  Netting& netting_;
  const Network& network_;
  const Place& place_;
  Amount largest_;
  Amount wanted_;
  bool is_usable_;
  std::vector<Cut> cuts_;
  Period fitted_period_ = 0;  // the last single delivery that fitted; as much fits in any later period
  Amount fitted_ = 0;
};

}  // namespace troth::quote
