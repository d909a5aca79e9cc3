#include "versatility/solve/iterative.hpp"

#include <muxflow/toolkit/random.hpp>

#include "versatility/solve/conjugate_gradients.hpp"

namespace muxflow::versatility {
namespace {

/// Returns M⁻¹x in `scratch`, or x itself without a preconditioner.
In preconditioned(const Apply& precondition, In x, Vector& scratch) {
    if (!precondition) return x;
    scratch.resize(x.size());
    precondition(x, scratch);
    return scratch;
}

/// Keeps GMRES's small least-squares problem triangular by Givens rotations.
class LeastSquares {
public:
    explicit LeastSquares(double initial_norm) : right_{initial_norm} {}

    /// Takes the next column of the Hessenberg matrix, and returns the norm of the residual.
    double add(Vector column) {
        for (std::size_t k = 0; k < rotations_.size(); ++k)
            rotate(rotations_[k], column[k], column[k + 1]);
        const std::size_t last = rotations_.size();
        const double length = std::hypot(column[last], column[last + 1]);
        rotations_.push_back({column[last] / length, column[last + 1] / length});
        column[last] = length;
        right_.push_back(0);
        rotate(rotations_.back(), right_[last], right_[last + 1]);
        columns_.push_back(std::move(column));
        return std::abs(right_.back());
    }

    Vector solution() const {
        Vector y(right_.begin(), right_.end() - 1);
        for (std::size_t k = y.size(); k-- > 0;) {
            y[k] /= columns_[k][k];
            for (std::size_t i = 0; i < k; ++i) y[i] -= columns_[k][i] * y[k];
        }
        return y;
    }

private:
    struct Rotation {
        double cosine;
        double sine;
    };

    static void rotate(Rotation by, double& a, double& b) {
        const double first = by.cosine * a + by.sine * b;
        b = by.cosine * b - by.sine * a;
        a = first;
    }

    std::vector<Vector> columns_;
    std::vector<Rotation> rotations_;
    Vector right_;
};

}  // namespace

LinearSolve::LinearSolve(const Call& call, Apply matrix, In b, const SolverSettings& settings,
                         GiveUp give_up)
    : call_(call),
      matrix_(std::move(matrix)),
      b_(b),
      settings_(settings),
      give_up_(std::move(give_up)),
      x_(b.size()),
      r_(b.begin(), b.end()),
      b_norm_(norm(call, b)),
      residual_norm_(b_norm_) {}

void LinearSolve::multiply(In x, Out y) {
    matrix_(x, y);
    ++products_;
}

void LinearSolve::measure() {
    multiply(x_, r_);
    const auto misses = call_.map_blocks(r_.size(), vector_grain, [&](auto begin, auto end) {
        double largest = 0;
        for (std::size_t i = begin; i < end; ++i) {
            r_[i] = b_[i] - r_[i];
            largest = std::max(largest, std::abs(r_[i]) - 1000 * rounding * x_[i]);
        }
        return largest;
    });
    largest_miss_ = std::ranges::max(misses);
    x_norm_ = norm(call_, x_);
    residual_norm_ = std::isfinite(x_norm_) ? norm(call_, r_) : no_real;
    if (residual() <= settings_.tolerance)
        norm_for_accuracy_ = is_accurate() ? HUGE_VAL : residual_norm_ / 100;
    report_progress(call_, residual(), settings_.tolerance);
}

bool LinearSolve::unfinished() const {
    return residual_norm_ > wanted_norm() && products_ < settings_.max_iterations &&
           !(give_up_ && give_up_(products_));
}

void LinearSolve::directly(const Apply& invert) {
    invert(b_, x_);
    measure();
}

void LinearSolve::neumann() {
    while (unfinished()) {
        add_scaled(call_, x_, 1, r_);
        measure();
    }
}

bool LinearSolve::step(double length, In direction, In image) {
    if (!std::isfinite(length) || length == 0) return false;
    const auto [x_squares, r_squares] = sum_pairs(call_, x_.size(), [=, this](std::size_t i) {
        const double x = x_[i] += length * direction[i];
        const double r = r_[i] -= length * image[i];
        return std::pair(x * x, r * r);
    });
    x_norm_ = std::sqrt(x_squares);
    residual_norm_ = std::sqrt(r_squares);
    report_progress(call_, residual(), settings_.tolerance);
    return unfinished();
}

void LinearSolve::conjugate_gradients() {
    Vector image(x_.size());
    while (unfinished()) {
        Vector p = r_;
        const auto squares = [&] { return residual_norm_ * residual_norm_; };
        run_conjugate_gradients(
            squares(),
            [&] {
                multiply(p, image);
                return dot(call_, p, image);
            },
            [&](double length) {
                return step(length, p, image) ? std::optional(squares()) : std::nullopt;
            },
            [&](double beta) {
                assign(call_, p, [&, beta](std::size_t i) { return r_[i] + beta * p[i]; });
            });
        measure();
    }
}

void LinearSolve::bicgstab(const Apply& precondition) {
    // The usual shadow vector, the residual itself, breaks down on regular structures like rings.
    RandomStream random(0, 0);
    Vector shadow(x_.size());
    while (unfinished()) {
        // A short random list, repeated at a prime distance, serves as well as a long one.
        for (std::size_t i = 0, period = 4099; i < shadow.size(); ++i)
            shadow[i] = i < period ? random.real() : shadow[i - period];
        bicgstab_run(precondition, shadow);
        measure();
    }
}

void LinearSolve::bicgstab_run(const Apply& precondition, const Vector& shadow) {
    Vector p = r_;
    Vector v(x_.size());
    Vector t(x_.size());
    Vector scratch;
    double rho = dot(call_, shadow, r_);

    while (true) {
        const In along = preconditioned(precondition, p, scratch);
        multiply(along, v);
        const double alpha = rho / dot(call_, shadow, v);
        if (!step(alpha, along, v)) return;
        const In across = preconditioned(precondition, r_, scratch);
        multiply(across, t);
        const auto [along_r, squares] = sum_pairs(
            call_, t.size(), [&](std::size_t i) { return std::pair(t[i] * r_[i], t[i] * t[i]); });
        const double omega = along_r / squares;
        if (!step(omega, across, t)) return;
        const double previous_rho = std::exchange(rho, dot(call_, shadow, r_));
        const double beta = rho / previous_rho * alpha / omega;
        assign(call_, p,
               [&, beta, omega](std::size_t i) { return r_[i] + beta * (p[i] - omega * v[i]); });
    }
}

void LinearSolve::gmres(const Apply& precondition) {
    // Long cycles converge where short ones stall, so make them as long as 128 MB allow.
    const std::size_t length = std::clamp<std::size_t>((std::size_t{1} << 24) / x_.size(), 40, 200);
    call_.require_memory(8.0 * static_cast<double>(length * x_.size()), "GMRES",
                         "use solver = \"bicgstab\"");
    while (unfinished()) {
        gmres_cycle(precondition, length);
        measure();
    }
}

void LinearSolve::gmres_cycle(const Apply& precondition, std::size_t length) {
    // Beyond this gain the basis is no longer orthogonal enough to trust.
    const double enough = std::max(wanted_norm() / 2, 1e-8 * residual_norm_);
    LeastSquares small(residual_norm_);
    std::vector<Vector> basis;
    Vector scratch;
    Vector next = r_;
    for (double next_norm = residual_norm_;
         basis.size() < length && products_ < settings_.max_iterations;) {
        scale(call_, next, 1 / next_norm);
        basis.push_back(next);
        multiply(preconditioned(precondition, basis.back(), scratch), next);
        Vector column;
        for (const Vector& earlier : basis)
            add_scaled(call_, next, -column.emplace_back(dot(call_, next, earlier)), earlier);
        next_norm = column.emplace_back(norm(call_, next));
        if (!(small.add(std::move(column)) > enough)) break;
    }
    const Vector weights = small.solution();
    std::ranges::fill(next, 0.0);
    for (std::size_t k = 0; k < basis.size(); ++k) add_scaled(call_, next, weights[k], basis[k]);
    add_scaled(call_, x_, 1, preconditioned(precondition, next, scratch));
}

}  // namespace muxflow::versatility
