#include "io/series_index.hpp"

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "io/xml.hpp"
#include "support/encoding.hpp"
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
    const double rounding = 1e-11 * std::abs(*time);
    const auto known = steps_.lower_bound(*time - rounding);
    const bool same = known != steps_.end() && known->first <= *time + rounding;
    steps_[same ? known->first : *time][part].push_back(listed_file(index_, file));
  }

  Series finish(Warnings& warnings) const {
    if (steps_.empty()) refuse("it lists no files");
    const bool unnamed_parts = has_unnamed_parts();
    std::size_t repeats = 0;
    Series series{index_.string(), {}, {index_}};
    for (const auto& [time, parts] : steps_) {
      Step& step = series.steps.emplace_back(Step{.time = time});
      for (const auto& [part, files] : parts) {
        step.files.insert(step.files.end(), unnamed_parts ? files.begin() : files.end() - 1,
                          files.end());
        repeats += files.size() - 1;
      }
    }
    if (repeats > 0) {
      warnings.push_back(
          unnamed_parts
              ? series.name +
                    " lists several files for every time; they are taken as parts of the domain"
              : fmt::format("{} lists {} again; the last entry counts", series.name,
                            counted(repeats, "time")));
    }
    return series;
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

Series read_pvd(const Path& file, Warnings& warnings) {
  Listing listing(file);
  for (const XmlElement& collection : read_xml(file).children) {
    for (const XmlElement& entry : collection.children) {
      if (entry.name != "DataSet") continue;
      const std::string name = entry.attribute("name") + entry.attribute("group");
      listing.add(parse_number(entry.attribute("timestep")), entry.attribute("part") + " " + name,
                  entry.attribute("file"));
    }
  }
  return listing.finish(warnings);
}

Series read_json_series(const Path& file, Warnings& warnings) {
  Listing listing(file);
  try {
    const auto document = nlohmann::json::parse(decode_text(read_bytes(file)));
    for (const auto& entry : document.at("files"))
      listing.add(entry.at("time").get<double>(), "",
                  full_name(file, entry.at("name").get<std::string>()));
  } catch (const nlohmann::json::exception& error) {
    refuse("not a ParaView file series, or a truncated one: {}", error.what());
  }
  return listing.finish(warnings);
}

}  // namespace fsi_analytic
