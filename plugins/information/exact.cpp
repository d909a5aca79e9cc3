#include "information/exact.hpp"

#include <armadillo>
#include <fmt/format.h>

namespace muxflow::information {

double exact_trace(const Call& call, const DensityMatrix& density,
                   const EntropyFunction& function) {
    const auto largest = static_cast<double>(density.largest_component());
    call.require_memory(16 * largest * largest,
                        fmt::format("the exact entropy of a connected block of {} rows", largest),
                        "use method = \"estimate\"");
    const auto cliques_of_component =
        RaggedArray<Index>::gather(density.components.size(), [&](auto put) {
            for (Index clique = 0; clique < density.cliques.size(); ++clique)
                put(density.component_of[density.cliques[clique].front()], clique);
        });
    std::vector<Index> place(density.rows());
    return call.sum(density.components.size(), 1, [&](std::size_t component) {
        const auto rows = density.components[component];
        for (Index k = 0; k < rows.size(); ++k) place[rows[k]] = k;
        arma::mat block(rows.size(), rows.size(), arma::fill::zeros);
        for (const Index clique : cliques_of_component[component]) {
            for (const Index a : density.cliques[clique]) {
                for (const Index b : density.cliques[clique])
                    block(place[a], place[b]) = -density.clique_weight;
            }
        }
        for (const Index row : rows) {
            block(place[row], place[row]) = density.diagonal[row];
            for (const auto& [other, weight] : density.neighbours[row])
                block(place[other], place[row]) -= weight;
        }
        arma::vec eigenvalues;
        if (!arma::eig_sym(eigenvalues, block))
            throw Error("LAPACK found no eigenvalues; use method = \"estimate\"");
        double trace = 0;
        // The first eigenvalue is 0.
        for (std::size_t k = 1; k < eigenvalues.size(); ++k) trace += function.term(eigenvalues[k]);
        return trace;
    });
}

}  // namespace muxflow::information
