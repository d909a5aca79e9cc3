# find_package(muxflow) gives muxflow_add_plugin(), the headers as muxflow::sdk, and the command as
# muxflow::muxflow. It needs no other package.
include("${CMAKE_CURRENT_LIST_DIR}/muxflowTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/MuxflowPlugin.cmake")
