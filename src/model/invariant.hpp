// Assertions of invariants. TROTH_ASSERT is cheap and always on. TROTH_ASSERT_SLOW may take as long as the work that it
// guards, so only the sanitizer build evaluates it.
//
// A broken invariant throws std::logic_error, so that a server fails the one request, and a book is left as it was.
#pragma once

namespace troth {

[[noreturn]] void fail_invariant(const char* condition, const char* file, int line);

}  // namespace troth

#define TROTH_ASSERT(...) ((__VA_ARGS__) ? void() : ::troth::fail_invariant(#__VA_ARGS__, __FILE_NAME__, __LINE__))

#ifdef TROTH_SLOW_ASSERTIONS
#define TROTH_ASSERT_SLOW(...) TROTH_ASSERT(__VA_ARGS__)
#else
#define TROTH_ASSERT_SLOW(...) (true ? void() : TROTH_ASSERT(__VA_ARGS__))
#endif
