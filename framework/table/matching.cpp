#include "table/matching.hpp"

#include "support/error.hpp"
#include "support/numbers.hpp"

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

std::vector<Index> match_labels(const Column& column, const Frame& frame, Axis axis,
                                std::string_view origin) {
    const Labels& labels = axis == Axis::nodes ? frame.nodes : frame.layers;
    const auto* cells = std::get_if<LabelCells>(&column.cells);
    if (cells != nullptr && cells->labels == labels && !contains(cells->codes, no_index))
        return cells->codes;

    const LabelIndex index(*labels);
    std::vector<Index> matches(column.size());
    LabelCollector unknown;
    for (std::size_t row = 0; row < matches.size(); ++row) {
        const std::string label = column.text(row);
        if (label.empty())
            throw Error("{} has no {} in its row {}; fill it in or remove the row", origin,
                        name_of(axis), row + 1);
        matches[row] = index.find(label);
        // Edge lists read 1e+05 and 100000.0 as the id 100000.
        if (const auto whole = matches[row] == no_index ? plain_integer(label) : std::nullopt)
            matches[row] = index.find(*whole);
        if (matches[row] == no_index) unknown.add(label);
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

std::vector<Index> match_labels(Names labels, const Frame& frame, Axis axis,
                                std::string_view origin) {
    const std::size_t count = labels.size();
    return match_labels(key_column("", make_labels(std::move(labels)), count), frame, axis, origin);
}

}  // namespace muxflow::host
