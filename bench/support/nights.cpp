#include "support/nights.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "book/open_book.hpp"
#include "book/state/moves.hpp"
#include "io/files/files.hpp"

namespace troth::bench {

void write_tables(const std::string& folder, const std::map<std::string, std::string>& tables) {
  std::filesystem::create_directories(folder);
  for (const auto& [name, text] : tables) io::write_file(fmt::format("{}/{}.csv", folder, name), text);
}

void promise_file(const std::string& book, const std::string& orders) {
  book::OpenBook(book::open_store(book, Book::Access::write)).write_and_wait([&](book::Transaction& transaction) {
    for (const auto& row : load_orders(transaction.state().chain(), orders).rows) {
      if (row.errors.empty()) transaction.promise({&row.order, 1}, {.with_supply = false}, {});
    }
  });
}

Night end_day(const std::string& book) {
  book::OpenBook open_book(book::open_store(book, Book::Access::write));
  const book::Image image = open_book.image();
  const Chain& chain = *image.supply->chain;
  Night night{image.supply->chain};
  const auto bring = [&](SiteId site, ItemId item, Minute minute, Quantity quantity) {
    minute <= kMinutesPerDay ? void(night.stock[{site, item}] += quantity)
                             : night.receipts.push_back({site, item, 0, quantity, minute});
  };
  for (const Stock& row : chain.stock) bring(row.site, row.item, 0, row.on_hand);
  for (const Receipt& row : chain.receipts) bring(row.site, row.item, chain.arrival(row), row.quantity);
  for (const Move& move : image.moves) {
    if (move.start > kMinutesPerDay) break;
    for (const auto& [minute, quantity] : book::arrivals_of(chain, move)) bring(move.to, move.item, minute, quantity);
    for (const network::Usage& input : book::inputs_of(chain, move))
      bring(move.site, input.item, 0, Quantity::nearest(-move.quantity.value() * input.per_unit.value()));
  }
  open_book.write_and_wait([&](book::Transaction& transaction) {
    transaction.set_clock(kMinutesPerDay);
    for (const book::RecordPtr& record : image.records) {
      const Quantity delivered = promise::total_by(record->planned, image.supply->offset + 1);
      if (delivered.is_zero()) continue;
      transaction.ship(record->terms.id, {delivered});
      bring(site_id(chain, record->site), item_id(chain, record->item), 0, Quantity() - delivered);
    }
  });
  return night;
}

void write_night(const std::string& folder, const Night& night) {
  const Chain& chain = *night.chain;
  const auto date_of = [&](Period period) { return iso_date(chain.calendar().start.value() + period - 1); };
  std::string stock = "site,item,on_hand,holding_cost\n";
  for (const auto& [place, quantity] : night.stock) {
    if (chain.sites[place.first].customer) continue;
    stock += fmt::format("{},{},{},{}\n", chain.site_names[place.first], chain.item_names[place.second],
                         quantity.text(), chain.holding_cost(place.first, place.second));
  }
  std::string receipts = "site,item,period,quantity\n";
  for (const Receipt& row : night.receipts) {
    receipts += fmt::format("{},{},{},{}\n", chain.site_names[row.site], chain.item_names[row.item],
                            date_of(chain.calendar().period_of(row.minute)), row.quantity.text());
  }
  write_tables(folder, {{"settings", fmt::format("setting,value\nstart,{}\nperiods,{}\n", date_of(2), chain.periods())},
                        {"stock", stock},
                        {"receipts", receipts}});
}

}  // namespace troth::bench
