# Writes the units that `./dev lint` gives to clang-tidy: lint/<name>.cpp, each of which includes
# all sources below some folders. clang-tidy's time goes into library headers, once for each unit.
function(muxflow_add_tidy_unit name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;LIKE")
    list(TRANSFORM arg_FOLDERS APPEND "/*.cpp")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${arg_FOLDERS})
    set(text "#include <muxflow/extensions.h>\n")
    foreach(source IN LISTS sources)
        list(FIND sources "${source}" number)
        # Entry points would clash.
        set(entries main muxflow_plugin_entry muxflow_plugin_extension muxflow_declared_plugin
            LLVMFuzzerTestOneInput)
        foreach(entry IN LISTS entries)
            string(TOLOWER "${entry}_${number}" renamed)
            string(APPEND text "#undef ${entry}\n#define ${entry} ${renamed}\n")
        endforeach()
        string(APPEND text "#include \"${source}\"\n")
    endforeach()
    file(CONFIGURE OUTPUT "lint/${name}.cpp" CONTENT "${text}" @ONLY)

    # Never built: it only puts the unit's flags into compile_commands.json.
    add_library(tidy_${name} OBJECT EXCLUDE_FROM_ALL "${PROJECT_BINARY_DIR}/lint/${name}.cpp")
    set_target_properties(tidy_${name} PROPERTIES UNITY_BUILD OFF)
    foreach(target IN LISTS arg_LIKE)
        set(folders $<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>)
        target_include_directories(tidy_${name} PRIVATE ${folders})
        target_include_directories(tidy_${name} SYSTEM PRIVATE "$<FILTER:${folders},EXCLUDE,^${PROJECT_SOURCE_DIR}/>")
        target_compile_definitions(tidy_${name} PRIVATE $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
    endforeach()
endfunction()

if(MUXFLOW_PYTHON)
    muxflow_add_tidy_unit(framework FOLDERS framework LIKE muxflow_host muxflow muxflow_python)
endif()
muxflow_add_tidy_unit(plugins FOLDERS plugins sdk LIKE versatility)
muxflow_add_tidy_unit(tests FOLDERS tests bench packaging LIKE muxflow-tests)
