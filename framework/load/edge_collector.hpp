// The one way from rows of text to a network. A format says only which edges a row holds.
#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "load/ids.hpp"
#include "load/text/chunks.hpp"
#include "network/builder.hpp"

namespace muxflow::host {

/// Takes the edges of one thread's rows.
class EdgeSink {
public:
    EdgeSink(IdDictionary& nodes, IdDictionary& layers) : nodes_(nodes), layers_(layers) {}

    /// These throw, naming the row, if the field is no id or no weight.
    Token node(const RowReader& row, std::size_t field) { return nodes_.token(id_at(row, field)); }
    Token layer(const RowReader& row, std::size_t field) {
        return layers_.token(id_at(row, field));
    }
    static double weight(const RowReader& row, std::size_t field);

    Token layer(std::string_view name) { return layers_.token(name); }

    /// The edge's ends are tokens.
    void add(const ListedEdge& edge, double weight) { batch_.add(edge, weight); }
    EdgeBatch take() { return std::exchange(batch_, {}); }

private:
    static std::string_view id_at(const RowReader& row, std::size_t field);

    IdDictionary::Cache nodes_;
    IdDictionary::Cache layers_;
    EdgeBatch batch_;
};

using RowParser = std::function<void(const RowReader&, EdgeSink&)>;

/// The parameter `duplicates`, which EdgeCollector::finish reads.
ParamSpec duplicates_param();
/// The parameter `directed`, for formats that do not say.
ParamSpec directed_param();

class EdgeCollector {
public:
    std::optional<Roster> node_roster;
    std::optional<Roster> layer_roster;

    /// Parses the rows on all threads. `parse` is kept, to find the line behind a later error.
    void read(const RowRange& rows, RowParser parse);

    /// Tells the user what was merged or left out.
    Network finish(bool directed, Context& context);

private:
    struct Part {
        RowRange rows;
        RowParser parse;
    };

    void number_ids();
    void check_listed(Axis axis);
    /// The place of the first `count` rows with an edge, in tokens, that matches.
    Names find_rows(const std::function<bool(const ListedEdge&)>& matches, std::size_t count);
    ListedEdge numbered(const ListedEdge& tokens) const;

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
