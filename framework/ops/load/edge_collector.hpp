// The collector is the one way from rows of text to a network. A format says only which edges a row
// holds.
#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "data/network/builder.hpp"
#include "io/text/chunks.hpp"
#include "io/text/decimals.hpp"
#include "op/merging.hpp"
#include "op/text_input.hpp"
#include "ops/load/ids.hpp"
#include "ops/load/text_loader.hpp"

namespace muxflow::host {

/// A sink takes the edges of one thread's rows.
class EdgeSink {
public:
    /// This is what one chunk of rows held.
    struct ParsedRows {
        EdgeBatch batch;
        std::vector<Token> isolated_nodes;
        DecimalMarks marks;
        std::size_t skipped_rows = 0;
        std::size_t missing = 0;
    };

    EdgeSink(IdDictionary& nodes, IdDictionary& layers, const Params& params)
        : nodes_(nodes),
          layers_(layers),
          missing_marks_(missing_marks(params)),
          allows_negative_(allows_negative(params)) {}

    /// These throw, naming the row, if the field is no id or no weight. A node's token serves only
    /// to add it: the same name may give another next time.
    Token node(const RowReader& row, std::size_t field) {
        return nodes_.provisional_token(id_at(row, field));
    }
    Token node(const RowReader& row, std::size_t field, std::string prefix) {
        return nodes_.provisional_token(prefix.append(id_at(row, field)));
    }
    Token layer(const RowReader& row, std::size_t field) {
        return layers_.token(id_at(row, field));
    }
    double weight(const RowReader& row, std::size_t field);

    Token layer(std::string_view name) { return layers_.token(name); }

    /// The edge's ends are tokens.
    void add(const ListedEdge& edge, double weight) { parsed_.batch.add(edge, weight); }
    void add_isolated_node(Token node) { parsed_.isolated_nodes.push_back(node); }
    /// Counts comments and repeated headers among the rows.
    void skip_rows(std::size_t count) { parsed_.skipped_rows += count; }
    /// Tells whether one of these fields holds a mark of the parameter `missing`, and if so counts
    /// the edge.
    bool skips_missing(const RowReader& row, std::span<const std::size_t> fields) {
        return !missing_marks_.empty() && count_if_missing(row, fields);
    }
    bool skips_missing(const RowReader& row, std::initializer_list<std::size_t> fields) {
        return skips_missing(row, std::span(fields.begin(), fields.size()));
    }

    ParsedRows take();

private:
    static std::string_view id_at(const RowReader& row, std::size_t field) {
        if (row[field].empty()) refuse_empty_id(row, field);
        return row[field];
    }
    [[noreturn]] static void refuse_empty_id(const RowReader& row, std::size_t field);

    bool count_if_missing(const RowReader& row, std::span<const std::size_t> fields);

    IdDictionary::Cache nodes_;
    IdDictionary::Cache layers_;
    Names missing_marks_;
    bool allows_negative_;
    ParsedRows parsed_;
};

using RowParser = std::function<void(const RowReader&, EdgeSink&)>;

class EdgeCollector {
public:
    explicit EdgeCollector(Context& context) : context_(context) {}

    std::optional<LabelList> node_list;
    std::optional<LabelList> layer_list;
    /// If set, this makes the list of layers from the ids that the rows have used.
    std::function<LabelList(const Names&)> list_layers;
    BothWays usual_both_ways = BothWays::mean;

    void add(const RowRange& rows, RowParser parse) { parts_.push_back({rows, std::move(parse)}); }

    /// Parses all rows on all threads, and tells the user what was merged or left out. Directions
    /// are those of the parameter `directed`, unless `direct` sets them.
    Network finish(const std::function<void(NetworkMetadata&)>& direct = {});

private:
    struct Part {
        RowRange rows;
        RowParser parse;
        std::vector<EdgeSink::ParsedRows> chunks{};
    };

    void parse_rows();
    void gather_chunks();
    void number_ids();
    void check_listed(Axis axis);
    /// Returns the places of the first `count` rows that match.
    Names find_rows(const std::function<bool(const EdgeSink::ParsedRows&)>& matches,
                    std::size_t count);
    ListedEdge numbered(const ListedEdge& tokens) const;

    Context& context_;
    IdDictionary node_ids_;
    IdDictionary layer_ids_;
    IdOrder node_order_;
    IdOrder layer_order_;
    Labels nodes_;
    Labels layers_;
    std::vector<Part> parts_;
    std::vector<EdgeBatch> batches_;
};

}  // namespace muxflow::host
