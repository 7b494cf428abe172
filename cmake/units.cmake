# What keeps the build quick: one unit for each folder, one precompiled header, and -O1 where speed does not matter.
#
# Names in the unnamed namespaces of one folder must differ. -DCMAKE_UNITY_BUILD=OFF compiles file by file.

# Sources in which no command spends its time. They form units of their own.
set(troth_cold_sources
  "src/(cli|compare|experiments|generate)/"
  "src/report/(comparison|plan_picture|plan_sheets|plan_text|progress)"
  "src/server/(job_routes|jobs|openapi|page_routes|schemas|view_routes)")
list(JOIN troth_cold_sources "|" troth_cold_sources)

# None of these is the project's own, so no edit rebuilds them.
set(troth_common_headers
  <fmt/core.h> <algorithm> <array> <atomic> <charconv> <chrono> <cmath> <deque> <filesystem> <functional> <map>
  <memory> <mutex> <numeric> <optional> <set> <span> <string> <thread> <tuple> <unordered_map> <unordered_set>
  <vector>)

# Without this, ccache passes over whatever uses a precompiled header.
if(CMAKE_CXX_COMPILER_LAUNCHER MATCHES "ccache$")
  list(PREPEND CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros)
endif()

file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(troth_precompiled OBJECT ${PROJECT_BINARY_DIR}/empty.cpp)
set_target_properties(troth_precompiled PROPERTIES UNITY_BUILD OFF)
target_link_libraries(troth_precompiled PRIVATE fmt::fmt)
target_precompile_headers(troth_precompiled PRIVATE ${troth_common_headers})

# Groups a target's sources by folder.
function(troth_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE name)
    cmake_path(GET name PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER ${folder} group)
    if(name MATCHES ${troth_cold_sources} AND CMAKE_BUILD_TYPE STREQUAL Release AND NOT target STREQUAL troth_tsan)
      string(APPEND group _cold)
      set(unit ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${group}_cxx.cxx)
      # GCC 12 reports copies in std::string that cannot happen.
      set_source_files_properties(${unit} PROPERTIES COMPILE_OPTIONS "-O1;-Wno-stringop-overflow")
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

function(troth_use_precompiled_headers target)
  target_precompile_headers(${target} REUSE_FROM troth_precompiled)
endfunction()
