#include "load/edge_collector.hpp"

#include <algorithm>

#include "support/interrupt.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace muxflow::host {
namespace {

Duplicates duplicates_rule(const std::string& name) {
    if (name == "max") return Duplicates::max;
    if (name == "first") return Duplicates::first;
    return name == "error" ? Duplicates::error : Duplicates::sum;
}

void report_merges(const MergeCounts& counts, Context& context) {
    if (counts.zero_weights > 0)
        context.note(
            fmt::format("{} of weight 0 gave no edge", counted(counts.zero_weights, "row")));
    if (counts.repeats > 0)
        context.note(fmt::format("{} merged (duplicates = \"{}\")",
                                 counted(counts.repeats, "repeated row"),
                                 context.params.text("duplicates")));
    if (counts.both_ways > 0)
        context.note(fmt::format("{} listed both ways became one edge each",
                                 counted(counts.both_ways, "pair")));
    if (counts.unequal_ways > 0) {
        context.warn(
            fmt::format("{} listed both ways with different weights got their mean; if the two "
                        "directions differ, set directed = true",
                        counted(counts.unequal_ways, "pair")));
    }
}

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

}  // namespace

std::string_view EdgeSink::id_at(const RowReader& row, std::size_t field) {
    if (row[field].empty())
        throw row.error(
            "field {} is empty, but must name a node or a layer; fill it in or remove the row",
            field + 1);
    return row[field];
}

double EdgeSink::weight(const RowReader& row, std::size_t field) {
    const std::string_view text = row[field];
    if (text == "1") return 1;
    const auto weight = parse_real(text);
    if (text.empty()) throw row.error("the weight is empty; write a number, or 0 for no edge");
    if (!weight)
        throw row.error(
            "the weight '{}' is not a finite number; correct it, or check 'columns' and 'header'",
            printable(text));
    if (*weight < 0)
        throw row.error(
            "the weight {} is negative; use its absolute value, or give such edges a layer of "
            "their own",
            text);
    return *weight;
}

ParamSpec duplicates_param() {
    return choice_param("duplicates", "How the weights of a repeated row combine.",
                        {"sum", "max", "first", "error"});
}

ParamSpec directed_param() {
    return {.name = "directed",
            .type = ParamType::boolean,
            .help =
                "Whether edges are arrows. It has no default, since a wrong guess changes every "
                "result.",
            .required = true};
}

void EdgeCollector::read(const RowRange& rows, RowParser parse) {
    const std::vector<std::size_t> borders = chunk_borders(rows);
    const std::size_t first = batches_.size();
    batches_.resize(first + borders.size() - 1);
    std::vector<std::unique_ptr<EdgeSink>> sinks(worker_count());
    read_chunks(rows, borders, [&](std::size_t chunk, RowReader& reader, std::size_t limit) {
        std::unique_ptr<EdgeSink>& sink = sinks[worker_index()];
        if (!sink) sink = std::make_unique<EdgeSink>(node_ids_, layer_ids_);
        sink->take();  // what a failed chunk left
        while (reader.next(limit)) parse(reader, *sink);
        batches_[first + chunk] = sink->take();
    });
    parts_.push_back({rows, std::move(parse)});
}

Network EdgeCollector::finish(bool directed, Context& context) {
    number_ids();
    warn_of_line_breaks(*nodes_, context);
    warn_of_line_breaks(*layers_, context);
    try {
        BuiltNetwork built =
            build_network(Frame::uniform(nodes_, layers_, directed), std::move(batches_),
                          duplicates_rule(context.params.text("duplicates")));
        report_merges(built.counts, context);
        return std::move(built.network);
    } catch (const RepeatedEdge& repeated) {
        const Names places =
            find_rows([&](const ListedEdge& edge) { return numbered(edge) == repeated.edge; }, 2);
        throw Error(
            "{}: the edge from '{}' to '{}' stands at {} too; remove one, or set duplicates to "
            "sum, max or first",
            places.back(), printable((*nodes_)[repeated.edge.source]),
            printable((*nodes_)[repeated.edge.target]), places.front());
    }
}

void EdgeCollector::number_ids() {
    for_each_task(2, [&](std::size_t task) {
        const bool nodes = task == 0;
        IdOrder& order = nodes ? node_order_ : layer_order_;
        for (const EdgeBatch& batch : batches_) {
            throw_if_interrupted();
            for (const ListedEdge& edge : batch.edges()) {
                order.see(nodes ? edge.source : edge.source_layer);
                order.see(nodes ? edge.target : edge.target_layer);
            }
        }
        (nodes ? nodes_ : layers_) = nodes ? order.settle(node_ids_, Axis::nodes, node_roster)
                                           : order.settle(layer_ids_, Axis::layers, layer_roster);
    });
    if (nodes_->empty() || layers_->empty())
        throw Error("{} has no edges; it needs one row for each", parts_.front().rows.file.name());
    check_listed(Axis::nodes);
    check_listed(Axis::layers);
    for_each_task(batches_.size(), [&](std::size_t batch) {
        for (ListedEdge& edge : batches_[batch].edges()) edge = numbered(edge);
    });
}

void EdgeCollector::check_listed(Axis axis) {
    const bool nodes = axis == Axis::nodes;
    const auto token = (nodes ? node_order_ : layer_order_).unlisted();
    if (!token) return;
    const Names places = find_rows(
        [&](const ListedEdge& edge) {
            return nodes ? edge.source == token || edge.target == token
                         : edge.source_layer == token || edge.target_layer == token;
        },
        1);
    throw Error("{}: the {} '{}' is not among the ids in {}; add it there, or check 'columns'",
                places.front(), name_of(axis),
                printable((nodes ? node_ids_ : layer_ids_).text(*token)),
                (nodes ? node_roster : layer_roster)->origin);
}

Names EdgeCollector::find_rows(const std::function<bool(const ListedEdge&)>& matches,
                               std::size_t count) {
    Names places;
    EdgeSink sink(node_ids_, layer_ids_);
    for (const Part& part : parts_) {
        RowReader reader(part.rows.file, part.rows.dialect, part.rows.begin);
        while (places.size() < count && reader.next(part.rows.end)) {
            throw_if_interrupted();
            part.parse(reader, sink);
            const EdgeBatch row = sink.take();
            if (std::ranges::any_of(row.edges(), matches))
                places.push_back(part.rows.file.place(reader.row_start()));
        }
    }
    return places;
}

ListedEdge EdgeCollector::numbered(const ListedEdge& tokens) const {
    return {node_order_[tokens.source], node_order_[tokens.target],
            layer_order_[tokens.source_layer], layer_order_[tokens.target_layer]};
}

}  // namespace muxflow::host
