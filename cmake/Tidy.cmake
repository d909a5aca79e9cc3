# Writes the units that `./dev lint` gives to clang-tidy: lint/<name>.cpp, each of which includes
# all sources below some folders. clang-tidy's time goes into library headers, once for each unit.
function(muxflow_add_tidy_unit name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;LIKE")
    list(TRANSFORM arg_FOLDERS APPEND "/*.cpp")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${arg_FOLDERS})
    list(FILTER sources EXCLUDE REGEX "/tests/fixtures/")  # These are linted one by one.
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
    muxflow_compile_like(tidy_${name} ${arg_LIKE})
endfunction()

if(MUXFLOW_PYTHON)
    muxflow_add_tidy_unit(framework FOLDERS framework LIKE muxflow_host muxflow muxflow_python)
endif()
muxflow_add_tidy_unit(plugins FOLDERS plugins sdk LIKE versatility)
muxflow_add_tidy_unit(tests FOLDERS tests bench packaging LIKE muxflow-tests)
