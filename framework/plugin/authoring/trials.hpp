// A trial tries an op on inputs that are awkward in different ways.
#pragma once

#include "op/op.hpp"

namespace muxflow::host {

struct Trial {
    std::string name;  ///< The name completes "on ...".
    Network network;
    std::string file{};    ///< Each input file gets these bytes.
    bool large = false;    ///< Loops over it are split among threads.
    bool damaged = false;  ///< An op may well refuse it.
};

/// A loader gets its sample file, whole and damaged. Any other op gets networks.
std::vector<Trial> trials_for(const Op& op);

struct TrialOutcome {
    enum class Kind { passed, refused, faulty };
    Kind kind = Kind::passed;
    std::string message{};
};

/// Runs the op twice on one thread and once on four, with its files in `folder`. An error of the
/// op's own is a refusal.
TrialOutcome try_op(const Op& op, const Trial& trial, const std::filesystem::path& folder);

}  // namespace muxflow::host
