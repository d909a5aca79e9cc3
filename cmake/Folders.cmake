# muxflow_add_folders(<target> <folder>...)
#
# Adds the C++ sources below each folder to the target. In a unity build each folder is one
# translation unit: most of the time of a build goes into library headers. A folder that is listed
# after its parent is a unit of its own.
function(muxflow_add_folders target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
    foreach(folder IN LISTS ARGN)
        file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${folder}/*.cpp")
        list(FILTER sources EXCLUDE REGEX "_program\\.cpp$")  # Each of those is a target of its own.
        string(MAKE_C_IDENTIFIER "${folder}" group)
        set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
        target_sources(${target} PRIVATE ${sources})
    endforeach()
endfunction()

# Gives a target the include paths and definitions of some others, and compiles it file by file.
function(muxflow_compile_like name)
    set_target_properties(${name} PROPERTIES UNITY_BUILD OFF)
    foreach(target IN LISTS ARGN)
        set(folders $<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>)
        target_include_directories(${name} PRIVATE ${folders})
        target_include_directories(${name} SYSTEM PRIVATE "$<FILTER:${folders},EXCLUDE,^${PROJECT_SOURCE_DIR}/(framework|plugins|sdk|tests)>")
        target_compile_definitions(${name} PRIVATE $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
    endforeach()
endfunction()
