#include "data/table/matching.hpp"

#include "base/error.hpp"
#include "base/numbers.hpp"

namespace muxflow::host {

std::string_view name_of(Axis axis) {
    return axis == Axis::nodes ? "node" : "layer";
}

std::optional<Axis> axis_of(std::string_view column) {
    if (column.ends_with("_a") || column.ends_with("_b")) column.remove_suffix(2);
    for (const Axis axis : {Axis::nodes, Axis::layers}) {
        if (column == name_of(axis)) return axis;
    }
    return std::nullopt;
}

std::vector<Index> find_labels(const Column& column, const Labels& labels) {
    const auto* cells = std::get_if<LabelCells>(&column.cells);
    if (cells != nullptr && cells->labels == labels) return cells->codes;
    const LabelIndex index(*labels);
    std::vector<Index> matches(column.size());
    for (std::size_t row = 0; row < matches.size(); ++row) {
        const std::string label = column.text(row);
        matches[row] = index.find(label);
        // Edge lists read 1e+05 and 100000.0 as the id 100000.
        if (const auto whole = matches[row] == no_index ? plain_integer(label) : std::nullopt)
            matches[row] = index.find(*whole);
    }
    return matches;
}

std::vector<Index> match_labels(const Column& column, const NetworkMetadata& metadata, Axis axis,
                                std::string_view origin) {
    const Labels& labels = axis == Axis::nodes ? metadata.nodes : metadata.layers;
    std::vector<Index> matches = find_labels(column, labels);
    LabelCollector unknown;
    for (std::size_t row = 0; row < matches.size(); ++row) {
        if (matches[row] != no_index) continue;
        if (column.text(row).empty())
            throw Error("{} has no {} in its row {}; fill it in or remove the row", origin,
                        name_of(axis), row + 1);
        unknown.add(column.text(row));
    }
    const Names& missing = unknown.names();
    if (missing.empty()) return matches;
    const std::string* nearest = nearest_name(missing.front(), *labels);
    throw Error("{} names {} that the network lacks: {}; {}", origin,
                counted(missing.size(), name_of(axis)), list_of(missing, "and"),
                nearest != nullptr && missing.size() == 1
                    ? fmt::format("did you mean '{}'?", printable(*nearest))
                    : fmt::format("use the network's own labels, such as '{}'",
                                  printable(labels->front())));
}

std::vector<Index> match_labels(Names labels, const NetworkMetadata& metadata, Axis axis,
                                std::string_view origin) {
    const std::size_t count = labels.size();
    return match_labels(key_column("", make_labels(std::move(labels)), count), metadata, axis,
                        origin);
}

}  // namespace muxflow::host
