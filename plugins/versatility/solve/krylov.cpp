#include "versatility/solve/krylov.hpp"

#include <armadillo>

namespace muxflow::versatility {
namespace {

/// Passes over several vectors go piece by piece, so that the one they share stays in the cache.
constexpr std::size_t krylov_piece = 4096;

/// Keeps M·V = V·H + (the next vector)·(H's last row). That holds to rounding even where V drifts
/// from orthogonal, so the residual that it gives can be trusted.
class KrylovBasis {
public:
    KrylovBasis(const Call& call, const Operator& matrix, const Eigenpair& start)
        : call_(call), matrix_(matrix), first_image_(start.image) {
        make_room(matrix.symmetric ? 16 : 9);
        lengths_[0] = 1;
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
        // Lanczos's three terms let the basis drift, which a restart must not pass on.
        const std::size_t first = matrix_.symmetric && last > kept_ ? last - 1 : 0;
        const bool at_restart =
            matrix_.symmetric && (size_ == most_ || (last == kept_ && last > 0));
        double factor = 1 / lengths_[last];
        factor *= orthogonalise(first, factor);
        if (at_restart || lengths_[size_] < 0.1 || drift_ > 1e-10)
            factor *= orthogonalise(at_restart ? 0 : first, factor);
        h_(size_, last) = factor * lengths_[size_];
        return h_.is_finite();
    }

    /// Finds the Ritz pairs, unless that would cost more than a few products; then only now and
    /// then.
    bool project() {
        const bool costly = 20 * size_ * size_ * size_ > matrix_.size + 20'000;
        if (costly && size_ % 4 != 0 && size_ < most_ && !exhausted()) return false;
        if (!arma::eig_gen(values_, ritz_, h_.submat(0, 0, size_ - 1, size_ - 1).eval()))
            throw_out_of_range();
        return true;
    }

    /// Returns the residual of the leading Ritz pair, relative to its value.
    double residual() const {
        const arma::uword top = leading();
        return h_(size_, size_ - 1) * std::abs(ritz_(size_ - 1, top)) / std::abs(values_[top]);
    }

    /// Returns the distance from the leading Ritz value to the nearest other, relative to it.
    double gap() const {
        arma::vec distances = arma::abs(values_ / values_[leading()] - 1.0);
        distances[leading()] = 1;
        return distances.min();
    }

    bool is_real() const { return values_[leading()].imag() == 0; }
    /// Returns whether nothing is left to extend the basis with.
    bool exhausted() const { return !(h_(size_, size_ - 1) > rounding * std::abs(h_(0, 0))); }

    void write_leading_vector(Out x) {
        combine(arma::real(ritz_.col(leading())));
        assign(call_, x, [&](std::size_t i) { return vectors_.front()[i]; });
    }

private:
    arma::uword leading() const { return arma::index_max(arma::real(values_)); }

    void make_room(std::size_t vectors) {
        call_.require_memory(8.0 * static_cast<double>((vectors + 1 - most_) * matrix_.size),
                             "the eigensolver", "use solver = \"power\"");
        most_ = vectors;
        lengths_.resize(most_ + 1);
        h_.resize(most_ + 1, most_);
    }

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
        double left_over = 1;
        for (std::size_t k = first; k < size_; ++k) {
            left_over -= std::pow(dots[k] / lengths_[k] / length, 2);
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
        drift_ = std::abs(lengths_[size_] * lengths_[size_] - left_over);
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
        constexpr std::size_t most_vectors = 48;
        constexpr std::size_t most_doubles = std::size_t{1} << 26;
        if (++restarts_ % 8 == 0 && most_ < std::min(most_vectors, most_doubles / matrix_.size))
            make_room(most_ + most_ / 3);
    }

    const Call& call_;
    const Operator& matrix_;
    In first_image_;
    std::size_t most_ = 0;
    std::size_t restarts_ = 0;
    std::size_t size_ = 0;  ///< This many vectors have known products. The next one follows them.
    std::size_t kept_ = 0;
    double drift_ = 0;  ///< The basis misses Pythagoras's theorem by this much.
    std::vector<UninitialisedVector<double>> vectors_;
    arma::vec lengths_;  ///< V is the vectors over these: scaling them would cost a pass.
    arma::mat h_;
    arma::cx_vec values_;
    arma::cx_mat ritz_;
};

}  // namespace

bool run_krylov(const Call& call, const Operator& matrix, Eigenpair& pair,
                const SolverSettings& settings, const GiveUp& give_up) {
    // Arnoldi's passes over the basis cost more than a product, so each of its steps takes two. A
    // polynomial without negative coefficients keeps the Perron root in the lead.
    UninitialisedVector<double> shifted(matrix.symmetric ? 0 : matrix.size);
    const auto second_product = [&, inverse = 1 / pair.value](In x, Out image) {
        if (matrix.symmetric) return;
        assign(call, shifted, [&](std::size_t i) { return image[i] * inverse + x[i] / 4; });
        matrix.apply(shifted, image);
        ++pair.stats.iterations;
    };
    const Operator stepped{matrix.size, matrix.symmetric, [&](In x, Out y) {
                               matrix.apply(x, y);
                               second_product(x, y);
                           }};
    second_product(pair.vector, pair.image);
    for (KrylovBasis basis(call, stepped, pair); basis.extend(); ++pair.stats.iterations) {
        if (basis.project()) {
            const double for_error =
                settings.most_error() / 10 * std::min(settings.gap, basis.gap());
            const double wanted =
                std::max(std::min(settings.tolerance / 2, for_error), rounding / 2);
            report_progress(call, basis.residual(), wanted);
            if (basis.is_real() && (basis.residual() <= wanted || basis.exhausted())) {
                basis.write_leading_vector(pair.vector);
                return true;
            }
        }
        if (basis.exhausted() || give_up(pair.stats.iterations)) break;
    }
    return false;
}

}  // namespace muxflow::versatility
