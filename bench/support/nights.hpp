// A day's work beside a book in which nothing goes wrong, and the extract that an ERP would then send.
#pragma once

#include <map>
#include <string>

#include "model/chain.hpp"

namespace troth::bench {

/// Ids and minutes are the chain's.
struct Night {
  ChainPtr chain;
  std::map<std::pair<SiteId, ItemId>, Quantity> stock;
  std::vector<Receipt> receipts;
};

void write_tables(const std::string& folder, const std::map<std::string, std::string>& tables);
/// In one commit.
void promise_file(const std::string& book, const std::string& orders);
/// Moves the clock to the end of the first period, and records its deliveries as shipped.
Night end_day(const std::string& book);
/// `settings`, `stock` and `receipts`, for a start one day later.
void write_night(const std::string& folder, const Night& night);

}  // namespace troth::bench
