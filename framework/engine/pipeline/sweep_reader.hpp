// Reads the section [sweep].
#pragma once

#include "engine/pipeline/files.hpp"
#include "engine/pipeline/sweep.hpp"

namespace muxflow::host {

struct SweepReading {
    Sweep sweep;
    /// The names are unknown if a fault hides which parameters the sweep sets.
    bool names_known = true;
    Names warnings;
};

/// `keys` have their parameters put in. An override of `repeat` or of a parameter of the grid
/// replaces its values. `used` are the parameters that the pipeline refers to.
SweepReading read_sweep(const Value::Map& keys, Position where, const Names& overrides,
                        const Names& used, FileCheck& files, Diagnostics& diagnostics);

}  // namespace muxflow::host
