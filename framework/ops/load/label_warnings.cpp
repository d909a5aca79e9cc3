#include "ops/load/label_warnings.hpp"

namespace muxflow::host {
namespace {

/// Two stray quotes, lines apart, make one field of all the rows between them.
void warn_of_line_breaks(const Names& labels, Context& context) {
    const auto broken = std::ranges::find_if(labels, [](const std::string& label) {
        return label.find_first_of("\r\n") != std::string::npos;
    });
    if (broken != labels.end())
        context.warn(fmt::format(
            "the label '{}' runs over several lines; if it should not, look for a stray quote",
            printable(*broken)));
}

void warn_of_commented_rows(const Names& nodes, Context& context) {
    const auto tagged = std::ranges::find_if(
        nodes, [](const std::string& label) { return label.starts_with('#'); });
    if (tagged != nodes.end() && contains(nodes, tagged->substr(1)))
        context.warn(fmt::format(
            "'{}' was read as a node; to make its row a comment, put a space after the #",
            printable(*tagged)));
}

/// Genes may differ by case alone; layers hardly do.
void warn_of_case_twins(const Names& layers, Context& context) {
    LabelCollector lowered;
    for (Index layer = 0; layer < layers.size(); ++layer) {
        if (const Index first = lowered.add(lowercase(layers[layer])); first != layer) {
            return context.warn(fmt::format(
                "'{}' and '{}' were read as two layers; if they are one, spell them alike",
                printable(layers[first]), printable(layers[layer])));
        }
    }
}

}  // namespace

void label_warnings(const Names& nodes, const Names& layers, Context& context) {
    warn_of_line_breaks(nodes, context);
    warn_of_line_breaks(layers, context);
    warn_of_commented_rows(nodes, context);
    warn_of_case_twins(layers, context);
}

}  // namespace muxflow::host
