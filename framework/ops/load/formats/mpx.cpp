// This loader reads multinet's format, multiplex and multilayer. Layers are undirected unless
// declared.
#include <map>
#include <set>

#include "base/numbers.hpp"
#include "io/text/sections.hpp"
#include "ops/load/edge_collector.hpp"

namespace muxflow::host {
namespace {

/// A pair is a layer with itself, or two layers in either order.
using LayerPair = std::pair<std::string, std::string>;

LayerPair layer_pair(std::string_view a, std::string_view b) {
    return {std::string(std::min(a, b)), std::string(std::max(a, b))};
}

class MpxReader {
public:
    explicit MpxReader(Context& context)
        : context_(context),
          file_(read_text(context, context.params.text("path"))),
          weight_(context.params.find<std::string>("weight")) {}

    Network read() {
        EdgeCollector collector(context_);
        const std::vector<Section> sections = split_sections(file_, '#', {',', "--"});
        for (const Section& section : sections) {
            if (section.title.empty() || section.title == "edges") {
                collector.add(section.rows, [this](const RowReader& row, EdgeSink& sink) {
                    parse_edge(row, sink);
                });
            } else {
                read_declarations(section);
            }
        }
        for (const Section& section : sections) {
            if (!has_type_ && (section.title.empty() || section.title == "edges"))
                infer_type(section.rows);
        }
        // uunet keeps the last of the rows for an undirected pair, whichever way they stand.
        if (context_.params.text("duplicates") == "last")
            collector.usual_both_ways = BothWays::repeat;
        check_weight();
        collector.node_list = LabelList::of_names(file_.name(), actors_.names());
        collector.layer_list = LabelList::of_names(file_.name(), layers_.names());
        collector.node_list->open = collector.layer_list->open = true;
        return collector.finish([&](NetworkMetadata& metadata) {
            for (Index layer = 0; layer < metadata.layer_count(); ++layer)
                metadata.layer_directed[layer] =
                    directed_.contains(
                        layer_pair((*metadata.layers)[layer], (*metadata.layers)[layer]))
                        ? 1
                        : 0;
            metadata.interlayer_directed = interlayer_directed_;
            warn_of_missing_weights(*metadata.layers);
        });
    }

private:
    void read_declarations(const Section& section) {
        const std::string& title = section.title;
        const auto each = [&](auto visit) { for_each_row(section.rows, visit); };
        if (title.starts_with("type")) {
            has_type_ = true;
            multilayer_ = title.ends_with("multilayer");
            each([&](const RowReader& row) { multilayer_ = lowercase(row[0]) == "multilayer"; });
        } else if (title == "layers") {
            each([&](const RowReader& row) { declare_layer(row); });
        } else if (title == "actors" || title == "vertices" || title == "nodes") {
            each([&](const RowReader& row) {
                actors_.add(name_at(row, 0));
                if (title != "actors") layers_.add(name_at(row, 1));
            });
        } else if (title == "edge attributes") {
            each([&](const RowReader& row) { declare_attribute(row); });
        } else if (!title.starts_with("version") && !title.ends_with(" attributes")) {
            throw TextError(file_, section.title_offset,
                            "unknown section '#{}'; expected #TYPE, #LAYERS, #ACTORS, #VERTICES, "
                            "#EDGES or attributes, and -- before a comment",
                            printable(title));
        }
    }

    static std::string_view name_at(const RowReader& row, std::size_t field) {
        if (field >= row.size() || row[field].empty())
            throw row.error("field {} must be a name; complete the row", field + 1);
        return row[field];
    }

    /// A row is a layer or two, and then flags in any order.
    void declare_layer(const RowReader& row) {
        const auto is_flag = [&](std::size_t field) {
            return contains(
                Names{"directed", "undirected", "loops", "no loops", "noloops", "no_loops"},
                lowercase(row[field]));
        };
        const std::size_t width = row.filled_width();
        const std::size_t names = width == 1 || is_flag(1) ? 1 : 2;
        if (names == 2 && (width == 2 || !is_flag(2)))
            throw row.error(
                "a layer must be DIRECTED or UNDIRECTED, and may have LOOPS; correct the row");
        layers_.add(name_at(row, 0));
        layers_.add(name_at(row, names - 1));
        multilayer_ = multilayer_ || (names == 2 && !has_type_);
        for (std::size_t field = names; field < width && is_flag(field); ++field) {
            if (lowercase(row[field]) != "directed") continue;
            directed_.insert(layer_pair(row[0], row[names - 1]));
            interlayer_directed_ |= row[0] != row[names - 1];
        }
    }

    /// Without #TYPE, a row with a fourth field that no attribute explains may be
    /// actor,layer,actor,layer.
    void infer_type(const RowRange& rows) {
        RowReader row(rows.file, rows.dialect, rows.begin);
        if (multilayer_ || !row.next(rows.end) || row.filled_width() < 4) return;
        const auto own = attributes_.find(layer_pair(row[2], row[2]));
        if (row.filled_width() <=
            3 + shared_attributes_.size() + (own != attributes_.end() ? own->second.size() : 0))
            return;
        const Names& declared = layers_.names();
        multilayer_ = declared.empty() ? row[1] == row[3] || !parse_real(row[3])
                                       : contains(declared, row[1]) && contains(declared, row[3]);
        if (multilayer_)
            return context_.note(
                "the file has no #TYPE, and its rows were read as actor,layer,actor,layer");
        context_.warn(fmt::format(
            "{}: the row was read as actor,actor,layer, and its further fields were ignored; "
            "declare them under #EDGE ATTRIBUTES, or put #TYPE multilayer at the top",
            file_.place(row.row_start())));
    }

    /// The row is `[layer, [layer,]] name, type`.
    void declare_attribute(const RowReader& row) {
        const std::size_t width = row.filled_width();
        if (width < 2 || width > 4)
            throw row.error(
                "an edge attribute is written layer,name,type or name,type; correct the row");
        (width == 2 ? shared_attributes_ : attributes_[layer_pair(row[0], row[width - 3])])
            .emplace_back(row[width - 2]);
    }

    /// Returns where the weight stands among a row's attributes: those of its layers come first.
    std::optional<std::size_t> weight_position(const LayerPair& layers) const {
        const auto own = attributes_.find(layers);
        Names names = own != attributes_.end() ? own->second : Names{};
        names.insert(names.end(), shared_attributes_.begin(), shared_attributes_.end());
        const auto found = std::ranges::find(names, *weight_);
        return found != names.end() ? std::optional(static_cast<std::size_t>(found - names.begin()))
                                    : std::nullopt;
    }

    void check_weight() const {
        std::set<std::string> distinct(shared_attributes_.begin(), shared_attributes_.end());
        for (const auto& entry : attributes_)
            distinct.insert(entry.second.begin(), entry.second.end());
        const Names names(distinct.begin(), distinct.end());
        if (weight_ == nullptr && !names.empty())
            context_.warn(fmt::format("ignored the edge attributes ({}); to use one, set 'weight'",
                                      list_of(names, "and")));
        if (weight_ != nullptr && !distinct.contains(*weight_))
            throw Error("{} declares no edge attribute '{}'{}", file_.name(), *weight_,
                        names.empty() ? "; leave out 'weight'" : suggestion(*weight_, names));
    }

    void warn_of_missing_weights(const Names& layers) const {
        Names without;
        for (const std::string& layer : layers) {
            if (weight_ != nullptr && !weight_position(layer_pair(layer, layer)))
                without.push_back(layer);
        }
        if (!without.empty())
            context_.warn(fmt::format("edges of {} have no attribute '{}', and weigh 1",
                                      list_of(without, "and"), *weight_));
    }

    void parse_edge(const RowReader& row, EdgeSink& sink) const {
        const std::size_t ends = multilayer_ ? 4 : 3;
        if (row.size() < ends)
            throw row.error("an edge is written {}; complete the row",
                            multilayer_ ? "actor,layer,actor,layer" : "actor,actor,layer");
        if (sink.skips_missing(row, {0, 1, 2, ends - 1})) return;
        const std::size_t from = multilayer_ ? 1 : 2;
        const ListedEdge edge{sink.node(row, 0), sink.node(row, multilayer_ ? 2 : 1),
                              sink.layer(row, from), sink.layer(row, ends - 1)};
        const auto position = weight_ != nullptr
                                  ? weight_position(layer_pair(row[from], row[ends - 1]))
                                  : std::nullopt;
        if (position && ends + *position >= row.size())
            throw row.error("the attribute '{}' is missing; complete the row", *weight_);
        if (position && sink.skips_missing(row, {ends + *position})) return;
        const double weight = position ? sink.weight(row, ends + *position) : 1;
        sink.add(edge, weight);
        // Interlayer edges are all directed or all undirected, so beside directed ones an
        // undirected one is two arcs.
        if (interlayer_directed_ && edge.source_layer != edge.target_layer &&
            !directed_.contains(layer_pair(row[from], row[ends - 1]))) {
            sink.add({edge.target, edge.source, edge.target_layer, edge.source_layer}, weight);
        }
    }

    Context& context_;
    TextFile file_;
    const std::string* weight_;
    bool has_type_ = false;
    bool multilayer_ = false;
    bool interlayer_directed_ = false;
    LabelCollector actors_;
    LabelCollector layers_;
    std::set<LayerPair> directed_;
    std::map<LayerPair, Names> attributes_;
    Names shared_attributes_;
};

Match recognise_mpx(const FileSample& file) {
    if (file.name_ends_with(".mpx")) return Match::file_name;
    return has_section(file.text(), '#', {"edges"}) &&
                   has_section(file.text(), '#', {"type", "layers", "actors"})
               ? Match::content
               : Match::none;
}

}  // namespace

Op mpx_op() {
    Op op = text_loader(
        "mpx", "Reads multinet's format. Layers are undirected unless the file says otherwise.",
        {path_param("The .mpx file."),
         {.name = "weight", .help = "The edge attribute that is the weight. Left out: all are 1."}},
        [](Context& context) { return Result{MpxReader(context).read()}; }, "last");
    op.recognise = recognise_mpx;
    return op;
}

}  // namespace muxflow::host
