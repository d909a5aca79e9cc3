#include "decomposition/als.hpp"

#include "decomposition/hosvd.hpp"

namespace muxflow::decomposition {
namespace {

arma::mat gram_of(const arma::mat& factor) {
    return factor * factor.t();
}

}  // namespace

AlternatingLeastSquares::AlternatingLeastSquares(const Call& call, Index rank, bool from_hosvd)
    : call_(call),
      transposed_(call.transposed()),
      random_(call.seed(), 0),
      squared_norm_(squared_norm(call, call.network())) {
    const Network& network = call.network();
    if (!std::isnormal(squared_norm_))
        throw Error(
            "the network has no edges, or weights whose squares do not fit floating-point numbers; "
            "there is nothing to decompose");
    call.require_memory(8.0 * rank * (network.replicas() + 5.0 * network.nodes() + 8.0 * rank),
                        "the decomposition", "lower 'rank'");
    model_.weights.zeros(rank);
    // The source nodes are solved for first, and need no start.
    if (from_hosvd) {
        model_.source.layers = leading_layer_vectors(call, transposed_, rank);
        model_.target = {leading_node_vectors(call, network, transposed_, rank, RandomStream(0, 0)),
                         leading_layer_vectors(call, network, rank)};
        if (model_.target.nodes.empty())
            call.warn("the leading vectors of the nodes were not found, so these start at random");
    }
    model_.source.layers = padded(model_.source.layers, network.layers());
    model_.target.nodes = padded(model_.target.nodes, network.nodes());
    model_.target.layers = padded(model_.target.layers, network.layers());
}

/// Components beyond the given ones start at random.
arma::mat AlternatingLeastSquares::padded(const arma::mat& leading, Index columns) {
    arma::mat rest(model_.weights.size() - leading.n_rows, columns);
    for (double& value : rest) value = random_.real();
    return arma::join_cols(leading, arma::normalise(rest, 2, 1));
}

double AlternatingLeastSquares::sweep() {
    update(call_.network(), model_.source, model_.target);
    // A least-squares fit is orthogonal to what it leaves, so ‖X − model‖² = ‖X‖² − ‖model‖².
    const double explained = update(transposed_, model_.target, model_.source) / squared_norm_;
    return 1 - std::sqrt(std::max(0.0, 1 - explained));
}

double AlternatingLeastSquares::update(const Network& matrix, Side& near, const Side& far) {
    contract_far_side(call_, matrix, far, contracted_);
    arma::mat gram = gram_of(far.nodes) % gram_of(far.layers);
    solve(near.nodes, contract_layers(call_, contracted_, near.layers),
          gram % gram_of(near.layers));
    gram %= gram_of(near.nodes);
    solve(near.layers, contract_nodes(call_, contracted_, near.nodes), gram);
    return arma::dot(model_.weights, (gram % gram_of(near.layers)) * model_.weights);
}

void AlternatingLeastSquares::solve(arma::mat& factor, const arma::mat& contracted,
                                    const arma::mat& gram) {
    arma::mat inverse;
    if (!arma::pinv(inverse, gram, 1e-12))
        throw Error(
            "the least-squares problem has no solution; lower 'rank', or try init = \"random\"");
    factor = inverse * contracted;
    arma::vec lengths = arma::sqrt(arma::sum(arma::square(factor), 1));
    model_.weights = lengths;
    // A component that has died would stay 0 for ever, so it gets a new direction to try.
    for (std::size_t component = 0; component < lengths.size(); ++component) {
        if (lengths[component] > 1e-12 * std::sqrt(squared_norm_)) continue;
        for (std::size_t column = 0; column < factor.n_cols; ++column)
            factor(component, column) = random_.real();
        lengths[component] = arma::norm(factor.row(component));
        model_.weights[component] = 0;
    }
    factor.each_col() /= lengths;
}

}  // namespace muxflow::decomposition
