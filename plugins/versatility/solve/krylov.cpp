#include "versatility/solve/krylov.hpp"

#include <armadillo>

namespace muxflow::versatility {
namespace {

/// Passes over several vectors go piece by piece, so that the one they share stays in the cache.
constexpr std::size_t krylov_piece = 1024;

/// Keeps M·V = V·H + (the next vector)·(H's last row). That holds to rounding even where V drifts
/// from orthogonal, so the residual that it gives can be trusted.
class KrylovBasis {
public:
    KrylovBasis(const Call& call, const Operator& matrix, const Eigenpair& start)
        : call_(call),
          matrix_(matrix),
          most_(matrix.symmetric ? 16 : 9),
          first_image_(start.image),
          lengths_(most_ + 1, arma::fill::ones),
          h_(most_ + 1, most_, arma::fill::zeros) {
        assign(call, vectors_.emplace_back(matrix.size),
               [&](std::size_t i) { return start.vector[i]; });
    }

    /// Adds one vector by one product; the first product is already known. Returns false if the
    /// numbers have left the range of a double.
    bool extend() {
        if (size_ == most_) restart();
        const std::size_t last = size_++;
        if (vectors_.size() == size_) vectors_.emplace_back(matrix_.size);
        if (last == 0) {
            assign(call_, vectors_[size_], [&](std::size_t i) { return first_image_[i]; });
        } else {
            matrix_.apply(vectors_[last], vectors_[size_]);
        }
        const std::size_t first = matrix_.symmetric && last > kept_ ? last - 1 : 0;
        double factor = 1 / lengths_[last];
        for (int round = 0; round < 2; ++round) {
            factor *= orthogonalise(first, factor);
            if (lengths_[size_] > 0.1) break;  // Otherwise cancellation asks for a second round.
        }
        h_(size_, last) = factor * lengths_[size_];
        return h_.is_finite() && arma::eig_gen(values_, ritz_, h_.submat(0, 0, last, last).eval());
    }

    /// Returns the residual of the leading Ritz pair, relative to its value.
    double residual() const {
        const arma::uword top = leading();
        return h_(size_, size_ - 1) * std::abs(ritz_(size_ - 1, top)) / std::abs(values_[top]);
    }

    bool is_real() const { return values_[leading()].imag() == 0; }
    /// Returns whether nothing is left to extend the basis with.
    bool exhausted() const {
        return !(h_(size_, size_ - 1) > 1e-14 * std::abs(values_[leading()]));
    }

    Vector leading_vector() && {
        combine(arma::real(ritz_.col(leading())));
        vectors_.resize(1);
        return {vectors_.front().begin(), vectors_.front().end()};
    }

private:
    arma::uword leading() const { return arma::index_max(arma::real(values_)); }

    /// Takes the vectors from `first` on out of the newest, which stands for itself times `factor`.
    /// Then divides it by its former length, and returns that.
    double orthogonalise(std::size_t first, double factor) {
        double* newest = vectors_[size_].data();
        arma::vec dots(size_ + 1, arma::fill::zeros);
        const auto dots_in = [&](std::size_t begin, std::size_t end) {
            arma::vec sums(size_ + 1, arma::fill::zeros);
            for (std::size_t at = begin; at < end; at += krylov_piece) {
                for (std::size_t k = first; k <= size_; ++k)
                    sums[k] +=
                        serial_dot(&vectors_[k][at], newest + at, std::min(krylov_piece, end - at));
            }
            return sums;
        };
        for (const arma::vec& sums : call_.map_blocks(matrix_.size, vector_grain, dots_in))
            dots += sums;

        const double length = std::sqrt(dots[size_]);
        for (std::size_t k = first; k < size_; ++k) {
            h_(k, size_ - 1) += factor * dots[k] / lengths_[k];
            dots[k] /= lengths_[k] * lengths_[k];
        }
        const auto subtract_in = [&](std::size_t begin, std::size_t end) {
            double squares = 0;
            for (std::size_t at = begin; at < end; at += krylov_piece) {
                const std::size_t count = std::min(krylov_piece, end - at);
                for (std::size_t k = first; k < size_; ++k)
                    serial_add_scaled(newest + at, -dots[k], &vectors_[k][at], count);
                for (double& value : std::span(newest + at, count))
                    value *= length > 0 ? 1 / length : 0;
                squares += serial_dot(newest + at, newest + at, count);
            }
            return squares;
        };
        lengths_[size_] = std::sqrt(sum_blocks(call_, matrix_.size, subtract_in));
        return length;
    }

    /// The first vectors become the combinations that the columns give.
    void combine(arma::mat weights) {
        weights.each_col() /= lengths_.head(size_);
        call_.for_blocks(matrix_.size, vector_grain, [&](std::size_t begin, std::size_t end) {
            arma::mat sums(krylov_piece / 2, weights.n_cols);
            for (std::size_t at = begin; at < end; at += sums.n_rows) {
                const std::size_t count = std::min<std::size_t>(sums.n_rows, end - at);
                sums.zeros();
                for (std::size_t k = 0; k < size_; ++k) {
                    for (std::size_t column = 0; column < weights.n_cols; ++column)
                        serial_add_scaled(sums.colptr(column), weights(k, column), &vectors_[k][at],
                                          count);
                }
                for (std::size_t column = 0; column < weights.n_cols; ++column)
                    std::copy_n(sums.colptr(column), count, &vectors_[column][at]);
            }
        });
    }

    /// Keeps the span of the leading third of the Ritz vectors; a complex pair stays whole.
    void restart() {
        arma::mat leading_span(size_, 0);
        for (const arma::uword k : arma::stable_sort_index(arma::real(values_), "descend").eval()) {
            if (leading_span.n_cols >= most_ / 3 || values_[k].imag() < 0) continue;
            leading_span.insert_cols(leading_span.n_cols, arma::real(ritz_.col(k)));
            if (values_[k].imag() > 0)
                leading_span.insert_cols(leading_span.n_cols, arma::imag(ritz_.col(k)));
        }
        arma::mat q;
        arma::mat unused;
        arma::qr_econ(q, unused, leading_span);
        combine(q);
        const arma::mat top = arma::join_cols(q.t() * h_.head_rows(size_) * q, h_.tail_rows(1) * q);
        h_.zeros();
        h_.submat(0, 0, arma::size(top)) = top;
        kept_ = q.n_cols;
        vectors_[kept_].swap(vectors_[size_]);
        lengths_.head(kept_).ones();
        lengths_[kept_] = lengths_[size_];
        size_ = kept_;
    }

    const Call& call_;
    const Operator& matrix_;
    std::size_t most_;
    In first_image_;
    std::size_t size_ = 0;  ///< This many vectors have known products. The next one follows them.
    std::size_t kept_ = 0;
    std::vector<UninitialisedVector<double>> vectors_;
    arma::vec lengths_;  ///< V is the vectors over these: scaling them would cost a pass.
    arma::mat h_;
    arma::cx_vec values_;
    arma::cx_mat ritz_;
};

}  // namespace

std::optional<Vector> krylov_eigenvector(const Call& call, const Operator& matrix,
                                         const Eigenpair& start, double tolerance,
                                         std::uint64_t& products, std::uint64_t limit) {
    constexpr double most_vectors = 17;
    call.require_memory(8 * most_vectors * static_cast<double>(matrix.size), "the eigensolver",
                        "use solver = \"power\"");
    for (KrylovBasis basis(call, matrix, start); basis.extend(); ++products) {
        report_progress(call, basis.residual(), tolerance);
        if (basis.is_real() && basis.residual() <= tolerance)
            return std::move(basis).leading_vector();
        if (basis.exhausted() || products >= limit) break;
    }
    return std::nullopt;
}

}  // namespace muxflow::versatility
