find_package(GTest REQUIRED)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(troth_tests ${test_sources} ../fuzz/targets.cpp)
set_target_properties(troth_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_options(troth_tests PRIVATE -O0)
target_include_directories(troth_tests PRIVATE .)
target_link_libraries(troth_tests PRIVATE troth_internal GTest::gtest_main)
set_source_files_properties(support/program.cpp PROPERTIES COMPILE_DEFINITIONS
  "TROTH_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";TROTH_PROGRAM=\"${PROJECT_BINARY_DIR}/troth\"")
add_dependencies(troth_tests troth_cli)

include(GoogleTest)
gtest_discover_tests(troth_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
