#include "book/places.hpp"

#include <fmt/core.h>
#include <libpq-fe.h>
#include <sqlite3.h>

#include <array>
#include <filesystem>

#include "book/storage/store.hpp"

namespace troth::testing {

Postgres::Postgres() : folder_(std::filesystem::temp_directory_path() / "troth-postgres-XXXXXX") {
  if (::mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("can't make " + folder_);
  address_ = control("start");
  if (address_.empty()) throw std::runtime_error("PostgreSQL did not start; ./run test installs it");
}

std::string Postgres::control(const std::string& verb) const {
  FILE* output = ::popen(fmt::format("'{}' {} '{}'", source_path("scripts/postgres"), verb, folder_).c_str(), "r");
  std::array<char, 256> line{};
  const std::string text = std::fgets(line.data(), line.size(), output) != nullptr ? line.data() : "";
  ::pclose(output);
  return text.substr(0, text.find('\n'));
}

void run_sql(const std::string& address, const std::string& sql) {
  if (book::is_postgres(address)) {
    PGconn* connection = PQconnectdb(address.c_str());
    PGresult* result = PQexec(connection, sql.c_str());
    EXPECT_EQ(PQresultStatus(result), PGRES_COMMAND_OK) << PQerrorMessage(connection);
    PQclear(result);
    PQfinish(connection);
  } else {
    sqlite3* database = nullptr;
    sqlite3_open(address.c_str(), &database);
    EXPECT_EQ(sqlite3_exec(database, sql.c_str(), nullptr, nullptr, nullptr), SQLITE_OK) << sqlite3_errmsg(database);
    sqlite3_close(database);
  }
}

std::string OnBothStores::new_address() {
  if (!is_shared()) return scratch_.file(fmt::format("{}.book", ++books_));
  static const std::string server = [] {
    if (const char* given = std::getenv("TROTH_TEST_POSTGRES")) return std::string(given);
    static const Postgres own;
    return own.address();
  }();
  const std::string schema = fmt::format("test_{:x}_{}", std::hash<std::string>()(scratch_.path()), ++books_);
  run_sql(server, "CREATE SCHEMA " + schema);
  return server + "?options=-csearch_path%3D" + schema;
}

std::string OnBothStores::new_book(const CsvTables& tables) {
  std::string address = new_address();
  Book::create(address, Scratch(tables).path());
  return address;
}

CsvTables depot(const CsvTables& changes) {
  CsvTables tables = changes;
  tables.insert({{"settings", "setting,value\nperiods,10\nstart,2027-03-01\n"},
                 {"sites", "site,kind\nDC,dc\nShop,customer\n"},
                 {"stock", "site,item,on_hand\nDC,A,100\n"},
                 {"receipts", "site,item,period,quantity\nDC,A,2027-03-05,50\n"},
                 {"lanes", "from,to,lead_time,unit_cost\nDC,Shop,1,1\n"}});
  return tables;
}

std::string audit_text(const Book& book) {
  std::string text;
  for (const Violation& violation : book.audit().violations) text += violation.message + '\n';
  return text;
}

std::string text_of(const std::vector<Line>& lines) {
  std::string text;
  for (const Line& line : lines)
    text += fmt::format("{}{}@{}", text.empty() ? "" : " ", line.quantity.text(), line.period);
  return text;
}

}  // namespace troth::testing
