add_library(muxflow_sdk INTERFACE)
add_library(muxflow::sdk ALIAS muxflow_sdk)
set_target_properties(muxflow_sdk PROPERTIES EXPORT_NAME sdk)
target_include_directories(muxflow_sdk INTERFACE
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:include>")
target_compile_features(muxflow_sdk INTERFACE cxx_std_20)

include(cmake/MuxflowPlugin.cmake)
