// Loading libpq, and the twenty libraries that it needs, would take a third of every command's start-up. The program
// therefore has these stand-ins, which load it when a book on PostgreSQL is first opened. The library links it as
// usual.
#include <dlfcn.h>
#include <libpq-fe.h>

#include <stdexcept>

namespace {

template <class Function>
Function* from_libpq(const char* name) {
  static void* const library = dlopen("libpq.so.5", RTLD_NOW);
  void* const function = library == nullptr ? nullptr : dlsym(library, name);
  if (function == nullptr)
    throw std::runtime_error("a book on PostgreSQL needs libpq.so.5; install the package libpq5");
  return reinterpret_cast<Function*>(function);
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses, readability-inconsistent-declaration-parameter-name)
#define TROTH_FORWARD(name, parameters, arguments)                   \
  auto name parameters->decltype(name arguments) {                   \
    static auto* const function = from_libpq<decltype(name)>(#name); \
    return function arguments;                                       \
  }

using Texts = const char* const*;
TROTH_FORWARD(PQconninfoParse, (const char* text, char** error), (text, error))
TROTH_FORWARD(PQconninfoFree, (PQconninfoOption * options), (options))
TROTH_FORWARD(PQconnectdbParams, (Texts keys, Texts values, int expands), (keys, values, expands))
TROTH_FORWARD(PQsetNoticeProcessor, (PGconn * link, PQnoticeProcessor call, void* data), (link, call, data))
TROTH_FORWARD(PQfinish, (PGconn * link), (link))
TROTH_FORWARD(PQstatus, (const PGconn* link), (link))
TROTH_FORWARD(PQtransactionStatus, (const PGconn* link), (link))
TROTH_FORWARD(PQerrorMessage, (const PGconn* link), (link))
TROTH_FORWARD(PQsocket, (const PGconn* link), (link))
TROTH_FORWARD(PQconsumeInput, (PGconn * link), (link))
TROTH_FORWARD(PQnotifies, (PGconn * link), (link))
TROTH_FORWARD(PQsetnonblocking, (PGconn * link, int is_on), (link, is_on))
TROTH_FORWARD(PQflush, (PGconn * link), (link))
TROTH_FORWARD(PQisBusy, (PGconn * link), (link))
TROTH_FORWARD(PQgetResult, (PGconn * link), (link))
TROTH_FORWARD(PQsendQuery, (PGconn * link, const char* sql), (link, sql))
TROTH_FORWARD(PQsendQueryParams,
              (PGconn * link, const char* sql, int count, const Oid* types, Texts values, const int* sizes,
               const int* formats, int format),
              (link, sql, count, types, values, sizes, formats, format))
TROTH_FORWARD(PQresultStatus, (const PGresult* result), (result))
TROTH_FORWARD(PQresultErrorField, (const PGresult* result, int field), (result, field))
TROTH_FORWARD(PQntuples, (const PGresult* result), (result))
TROTH_FORWARD(PQgetvalue, (const PGresult* result, int row, int column), (result, row, column))
TROTH_FORWARD(PQgetlength, (const PGresult* result, int row, int column), (result, row, column))
TROTH_FORWARD(PQclear, (PGresult * result), (result))
TROTH_FORWARD(PQfreemem, (void* memory), (memory))
// NOLINTEND(bugprone-macro-parentheses, readability-inconsistent-declaration-parameter-name)
