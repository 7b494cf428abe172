# troth_layer(NAME [USES LAYER...] [LINKS LIBRARY...]) compiles src/NAME as one layer of the library.
#
# A layer sees only its own headers and those of the layers that it uses: each is put on the include path through a
# folder that holds nothing but a link to it. An include from a layer above therefore does not compile.
#
# The sources of one folder are compiled as one unit, which saves reading and instantiating the standard library for each.
# So names in the unnamed namespaces of one folder must differ. -DCMAKE_UNITY_BUILD=OFF compiles file by file.

# Groups a target's sources by folder.
function(troth_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

function(troth_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "USES;LINKS")
  set(headers ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${headers})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/src/${name} ${headers}/${name} SYMBOLIC)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${name}/*.cpp)
  add_library(troth_${name} OBJECT ${sources})
  list(TRANSFORM layer_USES PREPEND troth_)
  target_include_directories(troth_${name} PUBLIC ${headers} ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(troth_${name} PUBLIC ${layer_USES} fmt::fmt PRIVATE ${layer_LINKS})
  troth_compile_by_folder(troth_${name})
  set_property(GLOBAL APPEND PROPERTY troth_layers troth_${name})
endfunction()
