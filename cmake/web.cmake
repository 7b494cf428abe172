# Builds the page in web/ and has src/web/assets.cpp carry it.
find_program(NODE NAMES node nodejs REQUIRED)
find_program(NPM npm REQUIRED)
set(web ${PROJECT_SOURCE_DIR}/web)
file(GLOB_RECURSE web_sources CONFIGURE_DEPENDS ${web}/src/* ${PROJECT_SOURCE_DIR}/examples/cycle-works/*.csv)
set(web_files index.html app.js app.css icon.svg report.html)
list(TRANSFORM web_files PREPEND ${PROJECT_BINARY_DIR}/web/)

add_custom_command(OUTPUT ${web_files}
  COMMAND ${PROJECT_SOURCE_DIR}/scripts/npm-install ${web}
  COMMAND ${NODE} ${web}/build.js ${PROJECT_BINARY_DIR}/web
  DEPENDS ${web_sources} ${web}/build.js ${web}/package-lock.json ${web}/tsconfig.json
  COMMENT "Building the web page" VERBATIM)
set_source_files_properties(src/web/assets.cpp PROPERTIES
  OBJECT_DEPENDS "${web_files}" COMPILE_DEFINITIONS TROTH_WEB_DIR="${PROJECT_BINARY_DIR}/web")
