#include "formats/vtk/series_index.hpp"

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "formats/vtk/xml.hpp"
#include "support/encoding.hpp"
#include "support/escape.hpp"
#include "support/same_time.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// The steps that an index lists. After a restart it may list some again.
class Listing {
 public:
  explicit Listing(const Path& index) : index_(index) {}

  void add(std::optional<double> time, const std::string& part, const std::string& file) {
    if (file.empty() || !time || !std::isfinite(*time))
      refuse("entry {} lacks a file name or a finite time", entries_ + 1);
    ++entries_;
    const auto later = steps_.lower_bound(*time);
    if (later != steps_.end() && same_time(later->first, *time, 0)) time = later->first;
    if (later != steps_.begin() && same_time(std::prev(later)->first, *time, 0))
      time = std::prev(later)->first;
    steps_[*time][part].push_back(listed_file(index_, file));
  }

  [[nodiscard]] OpenedFile finish() const {
    if (steps_.empty()) refuse("it lists no files");
    const bool unnamed_parts = has_unnamed_parts();
    std::size_t repeats = 0;
    OpenedFile opened;
    for (const auto& [time, parts] : steps_) {
      std::vector<Path> chosen;
      for (const auto& [part, files] : parts) {
        chosen.insert(chosen.end(), unnamed_parts ? files.begin() : files.end() - 1, files.end());
        repeats += files.size() - 1;
      }
      opened.steps.push_back(step_of_files(std::move(chosen), time));
    }
    if (repeats > 0 && unnamed_parts) {
      opened.warnings.push_back(
          index_.string() +
          " lists several files for every time; they are taken as parts of the domain");
    } else if (repeats > 0) {
      opened.warnings.push_back(fmt::format("{} lists {} again; the last entry counts",
                                            index_.string(), counted(repeats, "time")));
    }
    return opened;
  }

 private:
  /// Whether every time has the same number of different files under one part's name.
  [[nodiscard]] bool has_unnamed_parts() const {
    std::set<std::size_t> counts;
    for (const auto& [time, parts] : steps_) {
      for (const auto& [part, files] : parts)
        counts.insert({files.size(), std::set(files.begin(), files.end()).size()});
    }
    return counts.size() == 1;
  }

  Path index_;
  std::map<double, std::map<std::string, std::vector<Path>>> steps_;
  std::size_t entries_ = 0;
};

/// In "run.vtk.series", foamToVTK -legacy of OpenFOAM v1912 lists "run_8.vtk" as "_8".
std::string full_name(const Path& index, const std::string& listed) {
  const Path pattern = index.stem();
  const bool cut = listed.starts_with('_') && !Path(listed).has_extension();
  return cut ? pattern.stem().string() + listed + pattern.extension().string() : listed;
}

}  // namespace

bool is_pvd(std::string_view head) { return vtk_file_type(head) == "Collection"; }

OpenedFile open_pvd(const Path& file) {
  Listing listing(file);
  for (const XmlElement& collection : read_xml(file).children) {
    for (const XmlElement& entry : collection.children) {
      if (entry.name != "DataSet") continue;
      const std::string name = entry.attribute("name") + entry.attribute("group");
      listing.add(parse_number(entry.attribute("timestep")), entry.attribute("part") + " " + name,
                  entry.attribute("file"));
    }
  }
  return listing.finish();
}

OpenedFile open_json_series(const Path& file) {
  Listing listing(file);
  try {
    const auto document = nlohmann::json::parse(decode_text(read_bytes(file)));
    for (const auto& entry : document.at("files"))
      listing.add(entry.at("time").get<double>(), "",
                  full_name(file, entry.at("name").get<std::string>()));
  } catch (const nlohmann::json::exception& error) {
    refuse("not a ParaView file series, or a truncated one: {}", error.what());
  }
  return listing.finish();
}

void write_pvd(Sink& file, const std::vector<PvdEntry>& entries) {
  file.write(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n");
  for (const PvdEntry& entry : entries) {
    file.print("<DataSet timestep=\"{}\" part=\"{}\" name=\"{}\" file=\"{}\"/>\n", entry.time,
               entry.part, escape_xml(entry.name), escape_xml(entry.file));
  }
  file.write("</Collection>\n</VTKFile>\n");
}

}  // namespace fsi_analytic
