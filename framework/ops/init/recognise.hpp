// This code chooses the loader for some files. It knows no format: each loader recognises its own.
#pragma once

#include "op/catalogue.hpp"

namespace muxflow::host {

struct LoadStepGuess {
    const Op* op;
    std::vector<Guess> params;  ///< `directed` is among them only if the files tell.
};

/// Throws UsageError if the files are not one network.
LoadStepGuess recognise(const std::vector<std::filesystem::path>& paths,
                        const Catalogue& catalogue);

}  // namespace muxflow::host
