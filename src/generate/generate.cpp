#include "generate/generate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "generate/families.hpp"
#include "io/chain/chain_reader.hpp"
#include "io/chain/orders.hpp"
#include "io/files/files.hpp"
#include "io/tables/schema.hpp"

namespace troth::generate {
namespace {

/// About 500 MB of tables in memory.
constexpr std::size_t kMostRows = 5'000'000;

template <class Named>
const Named& named(const std::vector<Named>& choices, std::string_view name, const char* what) {
  std::string list;
  for (const Named& choice : choices) {
    if (choice.name == name) return choice;
    list += (list.empty() ? "" : ", ") + choice.name;
  }
  throw InputError(fmt::format("unknown {} {}", what, in_quotes(name)),
                   list.empty() ? "This family has none." : "Use one of " + list + ".");
}

/// No generated cell holds a comma or a quote.
std::string csv_text(const io::Table& table) {
  std::string text;
  for (const std::string& title : table.header()) text += title + ',';
  text.back() = '\n';
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (std::size_t column = 0; column < table.header().size(); ++column) text.append(table.cell(row, column)) += ',';
    text.back() = '\n';
  }
  return text;
}

}  // namespace

Sheet::Sheet(Instance& instance, const std::string& name, std::vector<std::string> header)
    : table_(instance.tables[name] = io::Table(name + ".csv", std::move(header))) {}

Sheet& Sheet::add(std::initializer_list<Cell> cells) {
  if (table_.rows() == kMostRows) {
    throw InputError(fmt::format("{} would have more than {} rows", table_.file(), kMostRows), "Choose smaller sizes.");
  }
  std::vector<std::string> texts;
  for (const Cell& cell : cells) texts.push_back(cell.text);
  table_.add_row(table_.rows() + 2, texts);
  return *this;
}

ChainPtr Instance::chain(const LoadOptions& options) const {
  LoadedChain loaded = io::read_chain(tables, options);
  if (!loaded.chain) throw InputError(std::move(loaded.findings));
  return loaded.chain;
}

std::vector<Order> Instance::orders(const Chain& chain) const {
  std::vector<Order> orders;
  if (!tables.contains("orders")) return orders;
  for (OrderRow& row : io::read_orders(chain, tables.at("orders")).rows) {
    if (!row.errors.empty()) throw InputError(std::move(row.errors));
    orders.push_back(std::move(row.order));
  }
  return orders;
}

void Instance::write(const std::string& folder) const {
  const auto file = [&](const std::string& table) {
    return (std::filesystem::path(folder) / (table + ".csv")).string();
  };
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    throw InputError(
        {{.file = folder, .message = "it can't be made: " + error.message(), .mend = "Name a new folder."}});
  }
  std::vector<std::string> names{"orders"};
  for (const io::TableSchema& schema : io::schemas()) names.push_back(schema.name);
  for (const std::string& name : names) {
    if (!std::filesystem::exists(file(name), error)) continue;
    throw InputError({{.file = file(name), .message = "it is there already", .mend = "Name a new or empty folder."}});
  }
  io::require_writable(file("settings"));
  for (const auto& [name, table] : tables) io::write_file(file(name), csv_text(table));
}

const std::vector<Family>& families() {
  static const Size seed{"seed", 1, 0, std::int64_t{1} << 53U};
  static const std::vector<Size> network{seed,
                                         {"plants", 2, 1, 100},
                                         {"dcs", 3, 1, 1000},
                                         {"customers", 6, 1, 10'000},
                                         {"items", 3, 1, 10'000},
                                         {"periods", 12, 2, 1000},
                                         {"orders", 70, 1, 1'000'000},
                                         {"load", 110, 1, 1000},
                                         {"lead_step", 144, 1, 1440}};
  static const std::vector<Size> works{seed,
                                       {"products", 4, 1, 20'000},
                                       {"parts", 4, 1, 20'000},
                                       {"materials", 4, 1, 20'000},
                                       {"machines", 2, 1, 1000},
                                       {"customers", 3, 1, 1000},
                                       {"periods", 21, 7, 1000},
                                       {"orders", 40, 1, 1'000'000},
                                       {"load", 100, 1, 1000},
                                       {"lots", 1, 0, 1}};
  static const std::vector<Family> all = [] {
    std::vector<Size> with_window = network;
    with_window.push_back({"max_late", 2, 0, 1000});
    return std::vector<Family>{
        {"promising", "plants, DCs and customers with lead times in minutes, and a file of orders", with_window,
         promising},
        {"maker",
         "one works with levels of shared components, and a file of orders",
         {seed,
          {"items", 400, 1, 200'000},
          {"levels", 8, 1, 10},
          {"periods", 90, 2, 1000},
          {"orders", 1600, 1, 1'000'000},
          {"load", 80, 1, 1000},
          {"lead_step", 1440, 1, 1440}},
         maker},
        {"planning", "the same networks, with the orders as demand that may wait", network, planning},
        {"factory", "a plant with shifts, work centres, suppliers and carriers, and a file of orders", works, factory},
        {"factory-planning", "the same plants, with the orders as demand that may wait", works, factory_planning},
        {"lot-sizing",
         "items with set-up costs that share containers on one lane",
         {seed,
          {"items", 3, 1, 10'000},
          {"periods", 6, 1, 1000},
          {"container", 200, 1, 1'000'000},
          {"freight", 600, 0, 1'000'000}},
         lot_sizing},
        {"distribution",
         "one item on a tree of sites, from a limited supplier",
         {seed,
          {"nodes", 20, 2, 10'000},
          {"periods", 20, 3, 1000},
          {"spread", 20, 0, 50},
          {"supply", 100, 0, 1000},
          {"foresight", 1, 0, 1}},
         distribution},
        {"network-design",
         "suppliers, plants and DCs with fixed costs, for one period",
         {seed,
          {"suppliers", 5, 1, 1000},
          {"plants", 5, 1, 1000},
          {"dcs", 10, 1, 1000},
          {"customers", 30, 1, 10'000},
          {"items", 2, 1, 1000}},
         network_design},
        {"kim2010",
         "Kim's demand and unit costs, on made-up lead times and limits",
         {{"plants", 1, 1, 10},
          {"items", 1, 1, 10},
          {"dcs", 1, 1, 10},
          {"customers", 1, 1, 10},
          {"periods", 10, 4, 50}},
         kim2010},
        {"kwon2005", "the three-site example of Kwon, Baek and Kim", {}, kwon2005},
        {"lim2003", "the test problem of Lim, Jung, Kim and Park", {}, lim2003},
    };
  }();
  return all;
}

Instance draw(std::string_view family, const Sizes& sizes) {
  const Family& chosen = named(families(), family, "family");
  Sizes all = sizes;
  for (const auto& [name, value] : sizes) {
    const Size& size = named(chosen.sizes, name, "size");
    if (value < size.least || value > size.most) {
      throw InputError(fmt::format("{}={} is out of range", name, value),
                       fmt::format("Give {} to {}.", size.least, size.most));
    }
  }
  for (const Size& size : chosen.sizes) all.try_emplace(size.name, size.usual);
  return chosen.build(all);
}

}  // namespace troth::generate
