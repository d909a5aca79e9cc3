#include "ops/load/role_hints.hpp"

#include "io/text/header.hpp"

namespace muxflow::host {

bool names_time(std::string_view name) {
    static const Names words{"time",      "t",        "ts",        "timestamp", "date", "datetime",
                             "unixtime",  "epoch",    "year",      "month",     "week", "day",
                             "createdat", "timestep", "starttime", "startdate", "onset"};
    return contains(words, plain_column_name(name));
}

bool names_weight(std::string_view name) {
    static const Names words{
        "score",      "combinedscore", "value",  "strength", "rating",    "count",
        "counts",     "nbr",           "n",      "freq",     "frequency", "correlation",
        "cor",        "corr",          "r",      "rho",      "sign",      "w",
        "similarity", "confidence",    "amount", "flow",     "volume",    "synapses",
        "passengers", "visits",        "mor"};
    const std::string plain = plain_column_name(name);
    return plain.starts_with("weight") || contains(words, plain);
}

bool names_layer(std::string_view name) {
    static const Names words{"layer",        "interaction", "relation", "type",
                             "relationship", "kind",        "edgetype", "interactiontype",
                             "relationtype", "timepoint"};
    return contains(words, plain_column_name(name));
}

}  // namespace muxflow::host
