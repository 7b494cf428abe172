# A project of its own, as libFuzzer needs Clang and a library built for it. scripts/fuzz builds and runs it.
cmake_minimum_required(VERSION 3.25)
project(troth_fuzz LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_BUILD_TYPE Fuzz)
set(CMAKE_CXX_FLAGS_FUZZ "-O1 -gline-tables-only -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION")

set(TROTH_TESTS OFF CACHE BOOL "")
set(TROTH_SANITIZE fuzzer-no-link,address,signed-integer-overflow CACHE STRING "")
# Debian's libfmt is built by GCC, which names one of its templates otherwise than Clang does.
add_compile_definitions(FMT_HEADER_ONLY)
add_subdirectory(.. troth EXCLUDE_FROM_ALL)

find_package(fmt REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fuzzer ${sources})
set_target_properties(fuzzer PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(fuzzer PRIVATE -fsanitize=address)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer,address,signed-integer-overflow)
target_link_libraries(fuzzer PRIVATE troth_internal)
