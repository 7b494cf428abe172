# find_package(troth) gives the target troth::troth.
include("${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/troth-targets.cmake")
