# A project of its own, as libFuzzer needs Clang and only the readers are wanted. scripts/fuzz builds and runs it.
cmake_minimum_required(VERSION 3.25)
project(troth_fuzz LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)

find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(FORMATS REQUIRED IMPORTED_TARGET minizip expat libutf8proc freexl zlib)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ../src/io/*.cpp ../src/model/*.cpp)
list(FILTER sources EXCLUDE REGEX "/(sheet|writer|json_writer|plan_json_out|plan_tables_in)\\.cpp$")
add_executable(fuzzer main.cpp targets.cpp ${sources})
target_include_directories(fuzzer PRIVATE ../include ../src)
target_compile_definitions(fuzzer PRIVATE FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION _GLIBCXX_ASSERTIONS)
target_compile_options(fuzzer PRIVATE -O1 -gline-tables-only -fsanitize=fuzzer,address,signed-integer-overflow
  -fno-sanitize-recover=all)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer,address,signed-integer-overflow)
target_link_libraries(fuzzer PRIVATE fmt::fmt PkgConfig::FORMATS)
