#include "ops/report/multiplex.hpp"

#include "base/numbers.hpp"
#include "data/table/ranking.hpp"
#include "ops/report/node_styles.hpp"
#include "ops/report/plot/planes.hpp"

namespace muxflow::host::report {
namespace {

/// Draws as much of a network as the eye can take: its largest layers, and the nodes of highest
/// score.
class DrawnSubnetwork {
public:
    DrawnSubnetwork(const Network& network, const NodeStyles& styles)
        : network_(network),
          styles_(styles),
          layers_(highest(network.layers(), most_layers,
                          [&](std::size_t layer) {
                              return network.intralayer_count(static_cast<Index>(layer));
                          })),
          place_of_(network.nodes(), no_index),
          is_interlayer_target_(network.replicas()) {
        std::ranges::sort(layers_);
        for (const Index target : network.interlayer().targets)
            is_interlayer_target_[target] = true;
        choose_nodes();
        for (const std::size_t layer : layers_) add_plane(static_cast<Index>(layer));
        add_interlayer();
        add_coupling();
        place_nodes();
        for (plot::Planes::Plane& plane : chart_.planes) {
            lines_ += plane.edges.size();
            keep_at_most(most_lines, plane.edges);
            lines_drawn_ += plane.edges.size();
        }
        lines_ += chart_.interlayer.size();
        keep_at_most(most_lines, chart_.interlayer);
        lines_drawn_ += chart_.interlayer.size();
        chart_.sizes = styles.size_legend(largest_radius());
        chart_.colours = styles.colour_legend();
    }

    Picture picture() const {
        std::string caption = fmt::format("Each node has one place in all layers, {}.",
                                          has_places_ ? "from the node file" : "found by forces");
        caption += styles_.sources();
        if (!chart_.interlayer.empty()) caption += " Red lines are interlayer edges.";
        if (!chart_.coupling.empty()) caption += " Dashes show the coupling of the largest nodes.";
        if (network_.metadata().any_layer_directed()) caption += " Directions are not shown.";
        return {draw(chart_), caption,
                left_out_note(layers_.size(), network_.layers(), "layers, the largest,") +
                    left_out_note(nodes_.size(), active_nodes_, "nodes, the highest,") +
                    left_out_note(lines_drawn_, lines_, "edges between them") + unplaced_};
    }

private:
    static constexpr std::size_t most_layers = 8;
    static constexpr std::size_t most_nodes = 400;
    static constexpr std::size_t most_lines = 1200;

    Index replica(std::size_t layer, std::size_t node) const {
        return static_cast<Index>(layer * network_.nodes() + node);
    }
    bool is_drawn(Index replica) const {
        const Csr& interlayer = network_.interlayer();
        return network_.present()[replica] != 0 || is_interlayer_target_[replica] ||
               interlayer.offsets[replica + 1] > interlayer.offsets[replica];
    }
    double largest_radius() const { return nodes_.size() > 150 ? 6 : 8; }

    void choose_nodes() {
        std::vector<std::size_t> active;
        for (std::size_t node = 0; node < network_.nodes(); ++node) {
            if (std::ranges::any_of(
                    layers_, [&](std::size_t layer) { return is_drawn(replica(layer, node)); }))
                active.push_back(node);
        }
        active_nodes_ = active.size();
        const auto score = [&](std::size_t k) { return styles_.scores()[active[k]]; };
        for (const std::size_t k : highest(active.size(), most_nodes, score)) {
            place_of_[active[k]] = static_cast<Index>(nodes_.size());
            nodes_.push_back(static_cast<Index>(active[k]));
            chart_.labels.push_back((*network_.metadata().nodes)[active[k]]);
        }
    }

    void add_plane(Index layer) {
        plot::Planes::Plane plane{fmt::format("{}, {}",
                                              printable((*network_.metadata().layers)[layer], 60),
                                              counted(network_.intralayer_count(layer), "edge"))};
        for (const Index node : nodes_) {
            if (!is_drawn(replica(layer, node))) continue;
            plane.dots.push_back({place_of_[node],
                                  styles_.radius(styles_.scores()[node], largest_radius()),
                                  styles_.colour(layer, node)});
            network_.intralayer().for_each(
                replica(layer, node), [&](Index other, double /*weight*/) {
                    if (place_of_[other] != no_index &&
                        (node < other || !network_.intralayer().has(replica(layer, other), node)))
                        plane.edges.emplace_back(place_of_[node], place_of_[other]);
                });
        }
        chart_.planes.push_back(std::move(plane));
    }

    void add_interlayer() {
        for (std::size_t plane = 0; plane < layers_.size(); ++plane) {
            for (const Index node : nodes_) {
                const Index from = replica(layers_[plane], node);
                network_.interlayer().for_each(from, [&](Index to, double /*weight*/) {
                    const auto other = std::ranges::find(layers_, to / network_.nodes());
                    const Index place = place_of_[to % network_.nodes()];
                    if (other != layers_.end() && place != no_index &&
                        (from < to || !network_.interlayer().has(to, from)))
                        chart_.interlayer.push_back(
                            {{plane, place_of_[node]}, {other - layers_.begin(), place}});
                });
            }
        }
    }

    /// Draws the coupling from each replica to the next one that is drawn.
    void add_coupling() {
        constexpr std::size_t most_coupled = 12;
        const Coupling& rule = network_.coupling();
        for (std::size_t place = 0; place < std::min(most_coupled, nodes_.size()); ++place) {
            std::optional<std::size_t> above;
            for (std::size_t plane = 0; plane < layers_.size() && rule.kind != Coupling::Kind::none;
                 ++plane) {
                if (!is_drawn(replica(layers_[plane], nodes_[place]))) continue;
                const auto upper = static_cast<Index>(layers_[above.value_or(plane)]);
                const auto lower = static_cast<Index>(layers_[plane]);
                if (above && (rule.weight(upper, lower) > 0 || rule.weight(lower, upper) > 0))
                    chart_.coupling.push_back({{*above, place}, {plane, place}});
                above = plane;
            }
        }
    }

    void place_nodes() {
        std::vector<plot::Point> given;
        for (const Index node : nodes_) {
            if (!network_.metadata().coordinates) break;
            const Coordinates place = (*network_.metadata().coordinates)[node];
            if (!plot::drawable(place.x) || !plot::drawable(place.y)) {
                unplaced_ = fmt::format(
                    "The node file's coordinates are not used, since those of '{}' are not plain "
                    "numbers. ",
                    printable((*network_.metadata().nodes)[node]));
                break;
            }
            given.push_back({place.x, place.y});
        }
        has_places_ =
            given.size() == nodes_.size() && std::ranges::any_of(given, [&](plot::Point point) {
                return point.x != given.front().x || point.y != given.front().y;
            });
        std::vector<plot::Pair> edges;
        for (const plot::Planes::Plane& plane : chart_.planes)
            edges.insert(edges.end(), plane.edges.begin(), plane.edges.end());
        for (const auto& [from, to] : chart_.interlayer) edges.emplace_back(from.second, to.second);
        keep_at_most(20 * most_lines, edges);
        chart_.places =
            plot::fitted(has_places_ ? given : plot::force_layout(nodes_.size(), edges));
    }

    const Network& network_;
    const NodeStyles& styles_;
    std::vector<std::size_t> layers_;
    std::vector<Index> nodes_;     ///< The nodes are sorted by falling score.
    std::vector<Index> place_of_;  ///< This is each node's position in `nodes_`.
    std::vector<bool> is_interlayer_target_;
    std::size_t active_nodes_ = 0;
    std::size_t lines_ = 0;
    std::size_t lines_drawn_ = 0;
    bool has_places_ = false;
    std::string unplaced_;
    plot::Planes chart_;
};

}  // namespace

std::vector<ParamSpec> multiplex_params() {
    return {{.name = "network",
             .type = ParamType::network,
             .help = "The multiplex to draw. Left out: that of the first metric for nodes."},
            {.name = "size",
             .help = "COLUMN or STEP.COLUMN for the size of its nodes. Left out: the first score."},
            {.name = "colour",
             .help = "COLUMN or STEP.COLUMN for the colour of its nodes. Left out: the first "
                     "communities or blocks."}};
}

const Input* network_among(const std::vector<Input>& inputs) {
    const auto found =
        std::ranges::find_if(inputs, [](const Input& input) { return input.network.has_value(); });
    return found != inputs.end() ? &*found : nullptr;
}

Picture draw_multiplex(Context& context, const std::vector<StepTables>& steps) {
    const Input* network = network_among(context.inputs);
    if (network == nullptr) throw Error("there is no network to draw; name one in 'network'");
    const NodeStyles styles(context, *network, steps);
    Picture picture = DrawnSubnetwork(*network->network, styles).picture();
    if (!context.run_view) return picture;
    picture.caption = fmt::format("The network '{}'. {}", network->spec.step, picture.caption);
    if (styles.are_swept() || find_named(context.run_view->steps, network->spec.step)->varies)
        picture.left_out += "Only the first run is drawn. ";
    return picture;
}

}  // namespace muxflow::host::report
