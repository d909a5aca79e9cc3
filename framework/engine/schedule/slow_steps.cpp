#include "engine/schedule/slow_steps.hpp"

#include <fmt/format.h>

namespace muxflow::host {
namespace {

std::string rough_duration(double seconds) {
    if (seconds < 100) return fmt::format("{:.0f} s", seconds);
    return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60)
                          : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

Names SlowSteps::notices(const Progress& progress) {
    constexpr double minute = 60;
    constexpr double seconds_for_a_forecast = 10;
    Names notices;
    for (const auto& [name, share, seconds, shortcut] : progress.running) {
        const bool foreseen = share > 0 && share < 1;
        if (seconds < seconds_for_a_forecast || (foreseen ? seconds / share : seconds) <= minute)
            continue;
        double& told = seconds_when_told_[name];
        if (seconds < 2 * told) continue;
        std::string& notice = notices.emplace_back(
            foreseen ? fmt::format("{} has done {:.0f}% in {}, and needs about {} more", name,
                                   100 * share, rough_duration(seconds),
                                   rough_duration(seconds / share - seconds))
                     : fmt::format("{} has run for {}", name, rough_duration(seconds)));
        if (told == 0 && !shortcut.empty()) notice += "; to shorten it, " + shortcut;
        told = seconds;
    }
    return notices;
}

}  // namespace muxflow::host
