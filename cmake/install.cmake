# `cmake --install` and the Debian package. See docs/install.md.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(reference ${PROJECT_BINARY_DIR}/reference)
add_custom_command(OUTPUT ${reference}/troth.1.gz ${reference}/troth
  COMMAND ${CMAKE_COMMAND} -E make_directory ${reference}
  COMMAND troth_cli manual > ${reference}/troth.1
  COMMAND gzip -9nf ${reference}/troth.1
  COMMAND troth_cli completion > ${reference}/troth
  DEPENDS troth_cli COMMENT "Writing the man page and the completion script")
add_custom_target(troth_reference ALL DEPENDS ${reference}/troth.1.gz ${reference}/troth)

install(TARGETS troth_cli)
install(TARGETS troth EXPORT troth INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/troth TYPE INCLUDE)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/troth)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)
install(FILES ${reference}/troth.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${reference}/troth DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/troth)
install(EXPORT troth NAMESPACE troth:: FILE troth-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(troth-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/troth-config.cmake cmake/dependencies.cmake ${PROJECT_BINARY_DIR}/troth-config-version.cmake
  DESTINATION ${package_folder})

# Only a program that links the library needs the build's -dev packages.
file(STRINGS scripts/packages.txt link_packages REGEX "^build .*-dev$")
list(TRANSFORM link_packages REPLACE "^build " "")
list(JOIN link_packages ", " CPACK_DEBIAN_PACKAGE_SUGGESTS)
string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS ", pkg-config, bash-completion")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Troth project")
set(CPACK_PACKAGE_DESCRIPTION "Tells by when an order can be delivered, and makes least-cost plans, from\n\
tables in CSV files or workbooks. Includes the C++ library and examples.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libpq5, tzdata")
include(CPack)
