// This op makes seeded random networks.
#include "base/process/machine.hpp"
#include "data/network/random_layers.hpp"
#include "op/context.hpp"

namespace muxflow::host {
namespace {

struct Model {
    explicit Model(const Params& params)
        : name(params.text("model")),
          nodes(static_cast<Index>(params.get<std::int64_t>("nodes"))),
          layers(static_cast<Index>(params.get<std::int64_t>("layers"))),
          degree(params.get<double>("degree")),
          blocks{nodes,
                 name == "planted" ? static_cast<Index>(params.get<std::int64_t>("blocks")) : 1},
          mixing(name == "planted" ? params.get<double>("mixing") : 0) {}

    /// These two return the chance of each pair, so that edges have the wanted mean degree and
    /// mixing.
    double chance_inside() const {
        return mixing == 1 ? 0 : nodes * degree * (1 - mixing) / blocks.pairs_inside();
    }
    double chance_between() const {
        return mixing == 0
                   ? 0
                   : nodes * degree * mixing / (nodes * (nodes - 1.0) - blocks.pairs_inside());
    }

    std::string name;
    Index nodes;
    Index layers;
    double degree;
    EqualBlocks blocks;
    double mixing;
};

void check_generate(const StepCheck& check) {
    const bool planted = check.params.text("model") == "planted";
    bool complete = true;
    for (const char* param : {"blocks", "mixing"}) {
        if (planted == (check.params.find(param) != nullptr)) continue;
        check.error(param,
                    fmt::format(fmt::runtime(planted ? "model = \"planted\" needs '{}'"
                                                     : "'{}' applies to model = \"planted\" only"),
                                param));
        complete = false;
    }
    if (!complete) return;
    const Model model(check.params);
    if (std::uint64_t{model.nodes} * model.layers > no_index) {
        check.error("nodes", "nodes times layers must stay below 2^32");
    } else if (model.degree > model.nodes - 1) {
        check.error("degree", fmt::format("'degree' can be {} at most, one less than 'nodes'",
                                          model.nodes - 1));
    } else if (model.blocks.count > model.nodes) {
        check.error("blocks", "there are more blocks than nodes; lower 'blocks'");
    } else if (model.chance_inside() > 1 || model.chance_between() > 1) {
        check.error("degree", fmt::format("there are too few pairs {} blocks for this degree; "
                                          "lower it, or change 'blocks' or 'mixing'",
                                          model.chance_inside() > 1 ? "inside" : "between"));
    }
}

NamedTable planted_truth(const Labels& nodes, EqualBlocks blocks) {
    IntegerCells communities(nodes->size());
    for (Index node = 0; node < communities.size(); ++node)
        communities[node] = blocks.block_of(node);
    return {"truth", std::make_shared<const Table>(
                         Table{nodes->size(),
                               {key_column("node", nodes, nodes->size()),
                                {"community", ColumnRole::group, std::move(communities)}}})};
}

Result generate(Context& context) {
    const Model model(context.params);
    const bool directed = context.params.get<bool>("directed");
    const double replicas = static_cast<double>(model.nodes) * model.layers;
    const double share_held_twice =
        directed ? 0 : 1.0 * layers_at_a_time(model.layers) / model.layers;
    const double bytes_per_entry = model.name == "ba" ? 32 : 4 * (1 + share_held_twice);
    require_memory(replicas * (17 + bytes_per_entry * model.degree) + 32.0 * model.nodes,
                   "this network", "lower 'nodes', 'layers' or 'degree'");

    const NetworkMetadata metadata = NetworkMetadata::uniform(
        numbered_labels(model.nodes), numbered_labels(model.layers), directed);
    if (model.name == "ba")
        return {preferential_layers(metadata, directed ? model.degree : model.degree / 2,
                                    context.seed())};
    Result result{planted_layers(metadata, model.blocks, model.chance_inside(),
                                 model.chance_between(), context.seed())};
    if (model.name == "planted")
        result.tables.push_back(planted_truth(metadata.nodes, model.blocks));
    return result;
}

}  // namespace

Op generate_op() {
    const Bound most{no_index};
    return {.name = "generate",
            .kind = StepKind::load,
            .help = "Makes independent random layers, with nodes and layers numbered from 0.",
            .params = {choice_param(
                           "model",
                           "Erdős–Rényi, Barabási–Albert, or equal blocks that all layers share.",
                           {"er", "ba", "planted"}),
                       {.name = "nodes",
                        .type = ParamType::integer,
                        .help = "The number of nodes.",
                        .required = true,
                        .low = Bound{2},
                        .high = most},
                       {.name = "layers",
                        .type = ParamType::integer,
                        .help = "The number of layers.",
                        .default_value = {std::int64_t{1}},
                        .low = Bound{1},
                        .high = most},
                       {.name = "degree",
                        .type = ParamType::real,
                        .help = "The mean degree in a layer; the out-degree if directed.",
                        .required = true,
                        .low = Bound{0, false}},
                       {.name = "directed",
                        .type = ParamType::boolean,
                        .help = "Whether edges are directed.",
                        .default_value = {false}},
                       {.name = "blocks",
                        .type = ParamType::integer,
                        .help = "For planted: the number of blocks.",
                        .low = Bound{1},
                        .high = most},
                       {.name = "mixing",
                        .type = ParamType::real,
                        .help = "For planted: the share of edges between blocks.",
                        .low = Bound{0},
                        .high = Bound{1}}},
            .gives_network = true,
            .tables = {{"truth",
                        "The planted blocks.",
                        RowKind::nodes,
                        {key_columns(RowKind::nodes).front(),
                         {"community", CellType::integer, ColumnRole::group,
                          "The node's block, from 0."}},
                        Field{"model", {"planted"}}}},
            .random = true,
            .check = check_generate,
            .run = generate};
}

}  // namespace muxflow::host
