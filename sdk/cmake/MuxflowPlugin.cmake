# muxflow_add_plugin(<name> <source>...)
#
# Builds <name>.so against the SDK. It exports the entry points alone, so that plugins cannot
# clash with each other or with the host.
function(muxflow_add_plugin name)
    set(exports "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/plugin.map")
    add_library(${name} MODULE ${ARGN})
    target_link_libraries(${name} PRIVATE muxflow::sdk)
    target_link_options(${name} PRIVATE "LINKER:--version-script=${exports}")
    set_target_properties(${name} PROPERTIES
        PREFIX ""
        C_VISIBILITY_PRESET hidden
        CXX_VISIBILITY_PRESET hidden
        VISIBILITY_INLINES_HIDDEN ON
        LINK_DEPENDS "${exports}")
endfunction()
