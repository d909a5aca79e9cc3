// Excel workbooks (.xlsx; ECMA-376). A sheet is streamed into text, which the readers of tables
// then take.
#pragma once

#include "io/text/text_file.hpp"
#include "io/xml.hpp"
#include "io/zip.hpp"

namespace muxflow::host {

bool is_workbook(const InputFile& file);

class Workbook {
public:
    explicit Workbook(const InputFile& file);

    /// Returns the visible sheets that hold a value, in their order. Throws if there is none.
    Names filled_sheets() const;
    /// Finds a sheet by its name in any letter case, or else by its number from 1. Throws if there
    /// is none.
    std::string find_sheet(std::string_view wanted) const;
    /// Each row becomes a line of fields between tabs, dates come in ISO form, and formulas as
    /// their last value.
    TextFile sheet_text(const std::string& name) const;

    struct Sheet {
        std::string name;
        std::string part;
        bool hidden = false;
    };

private:
    /// Refuses a part that is past the limits before it reads any of it.
    void read_part(const std::string& part, XmlReader& reader) const;

    std::string name_;
    ZipArchive archive_;
    std::vector<Sheet> sheets_;
    Names strings_;
    std::vector<bool> date_styles_;
    double epoch_ = 0;  ///< Day 0 of the workbook is this many days after 1970 began.
};

}  // namespace muxflow::host
