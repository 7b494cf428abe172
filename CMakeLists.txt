cmake_minimum_required(VERSION 3.25)
project(troth VERSION 0.1.0 DESCRIPTION "Order promising and supply-chain planning" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_FLAGS_DEBUG "-Og -g1")

option(TROTH_TESTS "Build the tests and benchmarks" ON)
set(TROTH_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

add_compile_options(-Wall -Wextra -Wshadow -Wno-sign-compare -Wno-missing-field-initializers)
# GCC 12 reports overlapping copies in std::string's operator+ that cannot happen.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
if(TROTH_SANITIZE)
  add_compile_options(-fsanitize=${TROTH_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${TROTH_SANITIZE})
endif()

include(cmake/dependencies.cmake)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Boost 1.74 REQUIRED)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER library_sources EXCLUDE REGEX "/src/cli/[^/]*$")
add_library(troth STATIC ${library_sources})
add_library(troth::troth ALIAS troth)
include(cmake/web.cmake)
target_compile_features(troth PUBLIC cxx_std_20)
target_include_directories(troth PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> PRIVATE src)
target_link_libraries(troth PRIVATE fmt::fmt PkgConfig::CBC PkgConfig::FORMATS Threads::Threads)
target_link_libraries(troth PRIVATE date::date-tz PostgreSQL::PostgreSQL SQLite::SQLite3 ZLIB::ZLIB)

# For the project's own programs, which also see the headers under src/.
add_library(troth_internal INTERFACE)
target_include_directories(troth_internal INTERFACE src)
target_link_libraries(troth_internal INTERFACE troth fmt::fmt Threads::Threads)

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(troth_cli ${cli_sources})
set_target_properties(troth_cli PROPERTIES OUTPUT_NAME troth)
set_source_files_properties(src/cli/command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS TROTH_VERSION="${PROJECT_VERSION}" COMPILE_OPTIONS -O0)
target_link_libraries(troth_cli PRIVATE troth_internal CLI11::CLI11)

include(cmake/install.cmake)

if(TROTH_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
