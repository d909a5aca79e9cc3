find_package(fmt REQUIRED)

# A plugin sees the SDK, common/ and libraries that anyone can use; never framework/.
function(muxflow_add_bundled_plugin name)
    muxflow_add_plugin(${name})
    muxflow_add_folders(${name} ${name})
    target_include_directories(${name} PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
    target_compile_definitions(${name} PRIVATE MUXFLOW_VERSION="${PROJECT_VERSION}")
    target_link_libraries(${name} PRIVATE fmt::fmt ${ARGN})
    set_target_properties(${name} PROPERTIES
        LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${MUXFLOW_PLUGIN_FOLDER}")
    add_dependencies(muxflow ${name})
endfunction()

muxflow_add_bundled_plugin(versatility muxflow_armadillo)
