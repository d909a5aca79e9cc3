add_library(muxflow_sdk INTERFACE)
add_library(muxflow::sdk ALIAS muxflow_sdk)
target_include_directories(muxflow_sdk INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}/include")
target_compile_features(muxflow_sdk INTERFACE cxx_std_20)

include(cmake/MuxflowPlugin.cmake)
