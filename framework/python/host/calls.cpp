// Calls one op from Python.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "engine/pipeline/plan.hpp"
#include "python/host/bindings.hpp"
#include "python/host/waiting.hpp"

namespace muxflow::host::python {
namespace {

/// Converts (param, step, name, op, the op's table, columns). Only a result has an op.
GivenTable given_table(const Catalogue& catalogue, nb::handle entry) {
    const auto text = [&](int position) { return nb::cast<std::string>(entry[position]); };
    GivenTable given{text(0), table_from_python(nb::cast<nb::list>(entry[5])), text(1)};
    if (const Op* op = catalogue.find(text(3))) {
        if (const TableSpec* spec = find_named(op->tables, text(4))) given.spec = *spec;
    }
    given.spec.name = text(2);
    return given;
}

nb::tuple call_from_python(const Host& host, std::size_t number, const nb::dict& params,
                           const nb::dict& networks, const nb::list& tables, std::int64_t seed,
                           std::size_t threads) {
    const Op& op = host.catalogue->ops.at(number);
    Arguments arguments{.params = fields_from_python(params),

                        .seed = step_seed(seed, op.name),
                        .output_folder = "/"};
    for (const auto& [param, network] : networks)
        arguments.named_networks.emplace_back(nb::cast<std::string>(param),
                                              nb::cast<Network>(network));
    for (const nb::handle entry : tables)
        arguments.tables.push_back(given_table(*host.catalogue, entry));
    return answer_to_python(
        wait_for_result(threads, [host, &op, arguments = std::move(arguments)]() mutable {
            return call_op(op, std::move(arguments));
        }));
}

}  // namespace

nb::tuple answer_to_python(const CallResult& answer) {
    nb::dict tables;
    for (const NamedTable& named : answer.result.tables)
        tables[named.name.c_str()] = table_to_python(*named.table);
    nb::list written;
    for (const FileRecord& file : answer.log.written) written.append(text_to_python(file.path));
    return nb::make_tuple(answer.result.network, tables, texts_to_python(answer.log.warnings),
                          texts_to_python(answer.log.notes), written);
}

void bind_calls(nb::class_<Host>& host) {
    host.def("call", call_from_python);
}

}  // namespace muxflow::host::python
