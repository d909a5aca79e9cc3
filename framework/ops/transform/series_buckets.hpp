// Keeps many series of values on disk, so that one bucket of them at a time can be sorted.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "base/interrupt.hpp"
#include "base/process/machine.hpp"
#include "io/spill_file.hpp"

namespace muxflow::host {

/// Holds values by series, where a series is one column in one group.
class SeriesBuckets {
public:
    explicit SeriesBuckets(const std::filesystem::path& folder) : file_(folder) {}

    void add(std::size_t series, double value) {
        constexpr std::size_t most_buffered = 1024;
        Bucket& bucket = buckets_[series % buckets_.size()];
        bucket.buffered.push_back({series, value});
        if (bucket.buffered.size() < most_buffered) return;
        bucket.spilled.push_back(
            file_.append({reinterpret_cast<const char*>(bucket.buffered.data()),
                          most_buffered * sizeof(Sample)}));
        bucket.buffered.clear();
    }

    /// Calls visit(series, its values in rising order).
    template <class Visit>
    void for_each(Visit visit) {
        std::vector<double> values;
        for (Bucket& bucket : buckets_) {
            throw_if_interrupted();
            const std::vector<Sample> samples = sorted(bucket);
            for (std::size_t i = 0; i < samples.size(); ++i) {
                values.push_back(samples[i].value);
                if (i + 1 == samples.size() || samples[i + 1].series != samples[i].series)
                    visit(samples[i].series, std::exchange(values, {}));
            }
        }
    }

private:
    struct Sample {
        std::size_t series;
        double value;
    };
    struct Bucket {
        std::vector<Sample> buffered;
        std::vector<SpillFile::Extent> spilled;
    };

    std::vector<Sample> sorted(Bucket& bucket) const {
        std::size_t bytes = 0;
        for (const SpillFile::Extent extent : bucket.spilled) bytes += extent.size;
        require_memory(2.0 * static_cast<double>(bytes), "sorting the values of a group",
                       "name more columns in 'by'");
        std::vector<Sample> samples = std::move(bucket.buffered);
        std::size_t filled = samples.size();
        samples.resize(filled + bytes / sizeof(Sample));
        for (const SpillFile::Extent extent : bucket.spilled) {
            file_.read(extent).copy(reinterpret_cast<char*>(&samples[filled]), extent.size);
            filled += extent.size / sizeof(Sample);
        }
        std::ranges::sort(samples, [](const Sample& a, const Sample& b) {
            return a.series != b.series ? a.series < b.series : a.value < b.value;
        });
        return samples;
    }

    SpillFile file_;
    std::vector<Bucket> buckets_{256};
};

}  // namespace muxflow::host
