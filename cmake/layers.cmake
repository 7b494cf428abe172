# troth_layer(NAME [USES LAYER...] [LINKS LIBRARY...]) compiles src/NAME as one layer of the library.
#
# A layer sees only its own headers and those of the layers that it uses: each is put on the include path through a
# folder that holds nothing but a link to it. An include from a layer above therefore does not compile.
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
  troth_use_precompiled_headers(troth_${name})
  set_property(GLOBAL APPEND PROPERTY troth_layers troth_${name})
endfunction()
