// The book as it is stored: backups, archives, damage and older formats.
#include <filesystem>
#include <sstream>

#include "book/books.hpp"
#include "book/open_book.hpp"
#include "book/storage/format.hpp"
#include "book/views/json_value.hpp"
#include "book/views/listing.hpp"
#include "io/files/files.hpp"

namespace troth::testing {
namespace {

template <class Work>
std::string storage_error(Work work) {
  try {
    work();
  } catch (const StorageError& error) {
    return error.what();
  }
  return "no error";
}

TEST_P(Books, AReaderThatAnArchiveOvertakesIsToldToTryAgain) {
  place(open(), line("open", 1, 3));
  place(*book_, line("closed", 1, 3));
  book_->cancel("closed");
  const std::vector both{line("kept", 1, 3), line("gone", 1, 3)};
  book_->promise_batch(both);
  book_.reset();
  book::OpenBook open_book(book::open_store(address_, Book::Access::write));
  const book::FeedEnd before = open_book.feed_end();
  const book::State stale(open_book.image());
  open_book.write_and_wait([](book::Transaction& own) { own.cancel("gone"); });
  open_book.archive(new_address());
  // After 2 a decision is missing; after 4 the next is there, but has lost one of its orders.
  for (const book::Sequence after : {2, 4})
    EXPECT_HOLDS(storage_error([&] { book::read_changes(open_book.store(), before, after, 10); }), "Try again");
  EXPECT_HOLDS(storage_error([&] { book::history_of(stale, open_book.store(), "closed"); }), "Try again");
  EXPECT_EQ(book::history_of(stale, open_book.store(), "open").size(), 1);
}

TEST_P(Books, ABackupIsAWholeBookOfEitherKind) {
  Book& book = open();
  place(book, line("tab\\t \"\xC3\xA9\"", 120, 3));
  const Scratch scratch;
  book.backup(scratch.file("copy"));
  const std::string back = new_address();
  Book(scratch.file("copy")).backup(back);
  Book copy(back);
  EXPECT_EQ(place(copy, line("tab\\t \"\xC3\xA9\"", 120, 3)), "100@3 20@6");
  EXPECT_EQ(available(copy, 10), 30);
  EXPECT_THROW(book.backup(back), InputError);
  EXPECT_THROW(Book::create(address_, Scratch(depot()).path()), InputError);
}

TEST_P(Books, ADamagedOrNewerBookIsRefusedAndLeftAlone) {
  for (const auto& [sql, message] : {std::pair("UPDATE troth_book SET format = 99", "newer"),
                                     {"UPDATE troth_log SET checksum = 1 WHERE sequence = 2", "checksum"},
                                     {"DELETE FROM troth_log WHERE sequence = 2", "missing"},
                                     {"DELETE FROM troth_log WHERE sequence = 3", "missing"}}) {
    place(open(), line("O1", 1, 3));
    book_->cancel("O1");
    book_.reset();
    run_sql(address_, sql);
    const std::string before = is_shared() ? "" : io::read_file(address_);
    EXPECT_HOLDS(storage_error([&] { return Book(address_); }), message);
    EXPECT_TRUE(is_shared() || io::read_file(address_) == before);
    const Ran ran = run_troth({"export", address_});
    EXPECT_EQ(ran.status, 3);
    EXPECT_EQ(ran.err.find('@'), std::string::npos) << "the address holds a password";
  }
}

TEST(BookFile, OneThatIsCutShortOrOverwrittenIsRefusedAndLeftAlone) {
  const Scratch scratch(depot());
  const std::string file = scratch.file("a.book");
  Book::create(file, scratch.path());
  const std::string whole = io::read_file(file);
  const std::size_t stock = whole.find("on_hand=100");
  for (const std::string& bytes : {std::string(), whole.substr(0, whole.size() - 4096), "x" + whole.substr(1),
                                   whole.substr(0, stock + 8) + '9' + whole.substr(stock + 9)}) {
    io::write_file(file, bytes);
    EXPECT_HOLDS(storage_error([&] { return Book(file); }), "damaged");
    EXPECT_TRUE(io::read_file(file) == bytes);
  }
}

TEST(BookFile, ASecondWriterIsRefusedButAReaderIsNot) {
  const Scratch scratch(depot());
  const std::string file = scratch.file("a.book");
  Book::create(file, scratch.path());
  std::filesystem::create_symlink(file, scratch.file("link"));
  Book writer(file);
  const Book reader(file, Book::Access::read);
  place(writer, line("O1", 10, 3));
  EXPECT_EQ(reader.order("O1").state, OrderState::promised);
  const Ran second = run_troth({"cancel", scratch.file("link"), "--order", "O1"});
  EXPECT_EQ(second.status, 3);
  EXPECT_HOLDS(second.err, "another writer");
}

TEST(BookFile, FormatOneStillOpens) {
  const Scratch scratch;
  run_sql(scratch.file("old.book"), io::read_file(source_path("tests/book/format-1.sql")));
  for (const bool has_snapshot : {true, false}) {
    if (!has_snapshot) run_sql(scratch.file("old.book"), "DELETE FROM troth_snapshot");
    Book book(scratch.file("old.book"));
    EXPECT_EQ(audit_text(book), "");
    EXPECT_EQ(period_date(*book.chain(), 1), "2027-03-02");
    EXPECT_EQ(book.order("part").shipped.text(), "2.5");
    EXPECT_EQ(text_of(book.order("part").lines), "7.5@3");
    EXPECT_EQ(book.order("held").state, OrderState::held);
    EXPECT_EQ(book.history("part").size(), 2);
    EXPECT_EQ(place(book, line("part", 10, 0, {{"due", "2027-03-04"}})), "10@3");
  }
}

/// Later versions may add members, and change none.
void expect_part_of(const book::JsonValue& old, const book::JsonValue& now) {
  EXPECT_EQ(old.text, now.text) << old.key;
  const bool is_list = old.kind == book::JsonValue::Kind::array;
  ASSERT_TRUE(!is_list || old.elements.size() == now.elements.size()) << old.key;
  for (std::size_t n = 0; n < old.elements.size(); ++n)
    expect_part_of(old.elements[n], is_list ? now.elements[n] : now[old.elements[n].key]);
}

TEST_P(Books, OneOfFormatOneAnswersAsItDidAndGoesOn) {
  const Scratch scratch;
  run_sql(scratch.file("old.book"), io::read_file(source_path("tests/book/format-1-life.sql")));
  Book(scratch.file("old.book")).backup(address_ = new_address());
  run_sql(address_, "UPDATE troth_book SET format = 1");
  std::istringstream answers(io::read_file(source_path("tests/book/format-1-life.txt")));
  for (std::string command, answer; std::getline(answers, command) && std::getline(answers, answer);) {
    std::vector<std::string> arguments;
    std::istringstream words(command);
    for (std::string word; words >> word;) arguments.push_back(word);
    arguments.insert(arguments.begin() + 1, {address_, "--json"});
    SCOPED_TRACE(command);
    expect_part_of(book::parse_json(answer), book::parse_json(run_troth(arguments).out));
  }
  // A retry that is spelt otherwise is known by its terms.
  const Columns respelt{{"order", "A"}, {"site", "Lyon"}, {"item", "Tourer"}, {"quantity", "30.0"}, {"due", "5"}};
  EXPECT_NE(place(reopen(), respelt), "");
  EXPECT_EQ(book_->cancel("A").state, OrderState::cancelled);
  EXPECT_EQ(reopen().history("A").back().kind, "cancel");
}

TEST(StoredFields, OneThatIsAbsentHasItsDefaultAndOneThatIsUnknownIsRefused) {
  book::Writer writer;
  const std::string text = writer.line("row")("a", 0)("b", std::string("x\t=y"))("c", true, true).take();
  EXPECT_EQ(text, "row\tb=x\\t=y");
  book::Reader reader(text);
  int a = 7;
  std::string b;
  bool c = false;
  reader.line();
  EXPECT_THROW(book::Reader{reader}("a", a).line(), StorageError);
  reader("a", a)("b", b)("c", c, true);
  EXPECT_EQ(std::tuple(a, b, c), std::tuple(0, "x\t=y", true));
}

}  // namespace
}  // namespace troth::testing
