// Sets a network's coupling rule. The result shares all arrays with its input.
#include <map>

#include "base/numbers.hpp"
#include "op/context.hpp"

namespace muxflow::host {
namespace {

std::uint64_t edges_between_own_replicas(const Network& network) {
    const Csr& interlayer = network.interlayer();
    std::uint64_t count = 0;
    for (Index row = 0; row < interlayer.rows() && interlayer.entries() > 0; ++row) {
        for (std::uint64_t entry = interlayer.offsets[row]; entry < interlayer.offsets[row + 1];
             ++entry) {
            count += interlayer.targets[entry] % network.nodes() == row % network.nodes() ? 1 : 0;
        }
    }
    return network.metadata().interlayer_directed ? count : count / 2;
}

/// Returns null if all pairs weigh 1.
const Column* pair_weights(const Table& table, const Params& params, std::string_view origin) {
    const auto* by = params.find<std::string>("by");
    if (const Column* named = find_named_in_any_case(table.columns, by != nullptr ? *by : "weight"))
        return named;
    Names others = names_of(table.columns);
    std::erase_if(others, [](const std::string& name) { return axis_of(name).has_value(); });
    if (by != nullptr) throw Error("{} has no column '{}'{}", origin, *by, suggestion(*by, others));
    if (!others.empty())
        throw Error("{} has no column 'weight'; name the one to use in 'by': {}", origin,
                    list_of(others, "or"));
    return nullptr;
}

/// A row couples both ways, unless the coupling is temporal or the reverse has a row of its own.
std::vector<LayerArc> listed_pairs(Context& context, const Input& input, double omega) {
    const std::string origin = fmt::format("the table '{}'", input.spec.name);
    const Table& table = *input.table;
    const auto layers_in = [&](const char* name) {
        const Column* column = find_named_in_any_case(table.columns, name);
        if (column == nullptr)
            throw Error("{} needs the columns layer_a and layer_b; it has {}", origin,
                        list_of(names_of(table.columns), "and"));
        return match_labels(*column, context.network().metadata(), Axis::layers, origin);
    };
    const std::vector<Index> from = layers_in("layer_a");
    const std::vector<Index> to = layers_in("layer_b");
    const Column* weights = pair_weights(table, context.params, origin);
    std::map<std::pair<Index, Index>, double> listed;
    for (std::size_t row = 0; row < table.rows; ++row) {
        if (from[row] == to[row]) {
            context.note("rows that pair a layer with itself were left out");
            continue;
        }
        const double weight =
            omega * (weights != nullptr ? parse_real(weights->text(row)).value_or(-1) : 1);
        if (weight < 0 || !std::isfinite(weight))
            throw Error("{} has the weight '{}' in its row {}; write a number of at least 0",
                        origin, printable(weights->text(row)), row + 1);
        if (!listed.emplace(std::pair(from[row], to[row]), weight).second)
            throw Error("{} repeats a pair of layers in its row {}; keep one", origin, row + 1);
    }
    std::vector<LayerArc> arcs;
    for (const auto& [pair, weight] : listed) {
        arcs.push_back({pair.first, pair.second, weight});
        if (context.params.text("kind") != "temporal" &&
            !listed.contains({pair.second, pair.first}))
            arcs.push_back({pair.second, pair.first, weight});
    }
    return arcs;
}

void check_couple(const StepCheck& check) {
    const bool has_pairs = check.params.find("pairs") != nullptr;
    if (has_pairs && check.params.text("kind") == "ordered")
        check.error("kind",
                    "'pairs' says which layers are coupled; leave out 'kind', or write "
                    "\"temporal\" for one direction");
    if (!has_pairs && check.params.find("by") != nullptr)
        check.error("by", "'by' names a column of 'pairs'; set that too");
}

Result couple(Context& context) {
    const Network& network = context.network();
    if (network.coupling().kind != Coupling::Kind::none) {
        throw Error(
            "'{}' is coupled already, and a network has one coupling; use the uncoupled network as "
            "input",
            context.params.text("input"));
    }
    const std::string& kind = context.params.text("kind");
    const auto omega = context.params.get<double>("omega");
    if (omega == 0 || network.layers() == 1) return {network};

    if (const std::uint64_t listed = edges_between_own_replicas(network); listed > 0) {
        context.warn(
            fmt::format("the network already has {} between replicas of one node, and omega is "
                        "added to them; leave out this step if the file holds the coupling",
                        counted(listed, "interlayer edge")));
    }
    const bool present_only = context.params.text("replicas") == "present";
    if (const Input* pairs = context.table("pairs"))
        return {network.with_coupling(
            Coupling::of_pairs(listed_pairs(context, *pairs, omega), present_only))};
    return {network.with_coupling(
        {.kind = kind == "categorical" ? Coupling::Kind::categorical : Coupling::Kind::chain,
         .forward = omega,
         .backward = kind == "temporal" ? 0 : omega,
         .present_only = present_only})};
}

}  // namespace

Op couple_op() {
    return {
        .name = "couple",
        .kind = StepKind::transform,
        .help =
            "Couples each node's replicas across layers. The coupling is a rule and takes no "
            "memory.",
        .params = {network_input(),
                   choice_param("kind",
                                "Between all pairs of layers, between neighbouring layers, or from "
                                "each layer to the next.",
                                {"categorical", "ordered", "temporal"}),
                   {.name = "omega",
                    .type = ParamType::real,
                    .help = "The weight of each interlayer edge of the coupling; 0 for none.",
                    .default_value = {1.0},
                    .low = Bound{0}},
                   choice_param(
                       "replicas",
                       "Couple all replicas, or only those that have an edge in their layer.",
                       {"all", "present"}),
                   {.name = "pairs",
                    .type = ParamType::table,
                    .help = "Couple only these layers: rows of layer_a, layer_b and weight, which "
                            "omega multiplies. With kind = \"temporal\", only from a to b."},
                   {.name = "by", .help = "The column of weights in pairs. Left out: weight."}},
        .gives_network = true,
        .keeps_edges = true,
        .check = check_couple,
        .run = couple};
}

}  // namespace muxflow::host
