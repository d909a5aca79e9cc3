#include "engine/pipeline/sweep.hpp"

#include "op/sweep_table.hpp"

namespace muxflow::host {
namespace {

bool has_axis(SweepAxes some, std::size_t axis) {
    return (some >> axis & 1) != 0;
}

}  // namespace

/// Calls visit(axis, the run's index on it).
template <class Visit>
void Sweep::for_each_index(std::size_t run, SweepAxes some, Visit visit) const {
    std::size_t stride = runs();
    for (std::size_t k = 0; k < axes.size(); ++k) {
        stride /= axes[k].size;
        if (has_axis(some, k)) visit(axes[k], run / stride % axes[k].size);
    }
}

std::size_t Sweep::combinations(SweepAxes some) const {
    std::size_t count = 1;
    for (std::size_t k = 0; k < axes.size(); ++k) count *= has_axis(some, k) ? axes[k].size : 1;
    return count;
}

std::size_t Sweep::combination_in(std::size_t run, SweepAxes some) const {
    std::size_t combination = 0;
    for_each_index(run, some, [&](const SweepAxis& axis, std::size_t index) {
        combination = combination * axis.size + index;
    });
    return combination;
}

std::size_t Sweep::first_run_with(std::size_t combination, SweepAxes some) const {
    std::size_t run = 0;
    std::size_t stride = 1;
    for (std::size_t k = axes.size(); k-- > 0; stride *= axes[k].size) {
        if (!has_axis(some, k)) continue;
        run += combination % axes[k].size * stride;
        combination /= axes[k].size;
    }
    return run;
}

SweepAxes Sweep::repeat_axis() const {
    const bool repeats = !axes.empty() && axes.back().kind == SweepAxis::Kind::repeat;
    return repeats ? SweepAxes{1} << (axes.size() - 1) : 0;
}

SweepAxes Sweep::axis_with(std::string_view name) const {
    for (std::size_t k = 0; k < axes.size(); ++k) {
        if (contains(axes[k].names, name)) return SweepAxes{1} << k;
    }
    return 0;
}

Names Sweep::names(SweepAxes some) const {
    return names_of(settings(0, some));
}

Value::Map Sweep::settings(std::size_t run, SweepAxes some) const {
    Value::Map fields;
    for_each_index(run, some, [&](const SweepAxis& axis, std::size_t index) {
        for (std::size_t k = 0; k < axis.names.size(); ++k)
            fields.push_back({axis.names[k], axis.value(k, index)});
    });
    return fields;
}

std::string Sweep::label(std::size_t run, SweepAxes some) const {
    Names parts;
    for_each_index(run, some, [&](const SweepAxis& axis, std::size_t index) {
        const std::string first = settings_text({{axis.names.front(), axis.value(0, index)}});
        parts.push_back(axis.kind == SweepAxis::Kind::rows
                            ? fmt::format("{} in row {}", first, index + 1)
                            : first);
    });
    return join(parts, ", ");
}

}  // namespace muxflow::host
