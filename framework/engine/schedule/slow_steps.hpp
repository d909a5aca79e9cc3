// A step that will take over a minute says so early, and says what would shorten it. That depends
// on the machine, so it is a notice and no warning: results, reports and the record never hold it.
#pragma once

#include <map>

#include "engine/observer.hpp"

namespace muxflow::host {

class SlowSteps {
public:
    /// Returns what to say now. A step speaks again each time that its seconds have doubled, so a
    /// log without bars shows progress too.
    Names notices(const Progress& progress);

private:
    std::map<std::string, double> seconds_when_told_;
};

}  // namespace muxflow::host
