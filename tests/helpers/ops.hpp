// Running ops in tests, and reading what they give.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/temporary_folder.hpp"
#include "op/catalogue.hpp"
#include "op/direct_call.hpp"

namespace muxflow::host {

using Numbers = std::vector<double>;

/// The built-in ops and those of the build's plugins.
const Catalogue& test_catalogue();

struct Outcome : CallResult {
    const Network& network() const { return result.network.value(); }
    const Table& table(const std::string& name) const;
    /// `column` is "table.column".
    Numbers numbers(const std::string& column) const;
    Names texts(const std::string& column) const;
    double number(const std::string& column) const { return numbers(column).at(0); }
    std::string warnings() const { return join(log.warnings, "\n"); }
    std::string notes() const { return join(log.notes, "\n"); }
};

/// `params` is the inside of a TOML inline table: "damping = 0.5, solver = 'power'".
Outcome run_op(const Op& op, const std::string& params, Arguments arguments);
Outcome run_op(const std::string& op, const std::string& params, Arguments arguments = {});
Outcome measure(const std::string& op, const Network& network, const std::string& params = "");

/// Reads CSV text with the `table` loader.
SharedTable table_from(const std::string& text);

/// Returns the largest difference, relative for values above 1. Two empty cells are equal. One
/// empty cell or another length gives infinity, and so does having no value at all, which proves
/// nothing.
double distance(const Numbers& a, const Numbers& b);

/// A folder that goes when the test ends.
class Scratch : public TemporaryFolder {
public:
    void write(const std::string& name, const std::string& text) const;
    std::string read(const std::string& name) const;
    /// All files below it, sorted.
    Names files() const;
};

}  // namespace muxflow::host
