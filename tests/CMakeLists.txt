find_package(GTest REQUIRED)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp ../fuzz/*.cpp)
list(FILTER test_sources EXCLUDE REGEX "fuzz/main.cpp$")
add_executable(troth_tests ${test_sources})
set_target_properties(troth_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_options(troth_tests PRIVATE -O0)
troth_compile_by_folder(troth_tests)
target_precompile_headers(troth_tests PRIVATE ${troth_common_headers} <gtest/gtest.h>)
target_include_directories(troth_tests PRIVATE .)
target_link_libraries(troth_tests PRIVATE troth_internal GTest::gtest_main PostgreSQL::PostgreSQL SQLite::SQLite3)
set_source_files_properties(support/program.cpp PROPERTIES COMPILE_DEFINITIONS
  "TROTH_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";TROTH_PROGRAM=\"${PROJECT_BINARY_DIR}/troth\"")
add_dependencies(troth_tests troth_cli)

# The program again, with ThreadSanitizer on the layers in which threads meet, and on the ledger that each must have to
# itself. The rest comes from the plain build, which keeps this to a part of a whole one.
set(src ${PROJECT_SOURCE_DIR}/src)
file(GLOB_RECURSE watched CONFIGURE_DEPENDS ${src}/book/*.cpp ${src}/server/*.cpp ${src}/ledger/*.cpp)
add_executable(troth_tsan EXCLUDE_FROM_ALL ${watched})
set_target_properties(troth_tsan PROPERTIES OUTPUT_NAME troth-tsan RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
troth_compile_by_folder(troth_tsan)
target_compile_options(troth_tsan PRIVATE -fsanitize=thread -O0 -g1 $<$<CXX_COMPILER_ID:GNU>:-Wno-tsan>)
target_link_options(troth_tsan PRIVATE -fsanitize=thread)
target_link_libraries(troth_tsan PRIVATE $<TARGET_OBJECTS:troth_cli> troth_internal troth_command_line troth
  PostgreSQL::PostgreSQL)
add_dependencies(troth_tsan troth_cli)

include(GoogleTest)
gtest_discover_tests(troth_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600
  ENVIRONMENT LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/leaks.supp:print_suppressions=0)
