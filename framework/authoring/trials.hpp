// Tries an op on networks that are awkward in different ways.
#pragma once

#include <string>
#include <vector>

#include "op/op.hpp"

namespace muxflow::host {

struct TrialNetwork {
    std::string name;
    Network network;
};

/// The last is large enough for loops to be split among threads.
std::vector<TrialNetwork> trial_networks();

struct TrialOutcome {
    enum class Kind { passed, refused, faulty };
    Kind kind = Kind::passed;
    std::string message{};
};

/// Runs it twice on one thread and once on four. An error of the op's own is a refusal.
TrialOutcome try_op(const Op& op, const Network& network);

}  // namespace muxflow::host
