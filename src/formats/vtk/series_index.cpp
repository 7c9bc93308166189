#include "formats/vtk/series_index.hpp"

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include <deque>
#include "formats/restarts.hpp"
#include "formats/vtk/reader.hpp"
#include "formats/xml.hpp"
#include "support/encoding.hpp"
#include "support/escape.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Gathers an index's entries into steps. They may stand step by step, part by part or in no order,
/// and a restart may list some times again.
class IndexEntries {
 public:
  explicit IndexEntries(const Path& index) : index_(index) {}

  void add(std::optional<double> time, std::string part, const std::string& file) {
    if (file.empty() || !time || !std::isfinite(*time))
      refuse("entry {} lacks a file name or a finite time", entries_.size() + 1);
    const auto later = times_.lower_bound(*time);
    if (later != times_.end() && same_time(*later, *time, 0)) time = *later;
    if (later != times_.begin() && same_time(*std::prev(later), *time, 0)) time = *std::prev(later);
    times_.insert(*time);
    std::vector<ListedTime>& listed = times_of_part_[part];
    if (!listed.empty() && is_abandoned(listed.back().time, *time)) restarts_.insert(*time);
    listed.push_back({*time, file});
    entries_.push_back({*time, std::move(part), listed_file(index_, file)});
  }

  OpenedFile finish() {
    if (entries_.empty()) refuse("it lists no files");
    std::ranges::stable_sort(entries_, {}, &Entry::place);
    const bool unnamed_parts = has_unnamed_parts();
    std::size_t repeats = 0;
    OpenedFile opened;
    if (!unnamed_parts) drop_abandoned(opened.warnings);
    opened.steps.reserve(times_.size());
    for (auto entry = entries_.begin(); entry != entries_.end();) {
      StoredStep step{.time = entry->time};
      StoredStep superseded = step;
      for (; entry != entries_.end() && entry->time == step.time; ++entry) {
        const bool is_repeated = entry + 1 != entries_.end() && entry[1].place() == entry->place();
        const bool is_repeat = entry != entries_.begin() && entry[-1].place() == entry->place();
        repeats += is_repeated ? 1 : 0;
        if (!unnamed_parts && is_repeated) continue;
        step.files.push_back(entry->file);
        superseded.files.push_back(is_repeat ? entry[-1].file : entry->file);
      }
      if (!unnamed_parts && !opened.steps.empty() && restarts_.contains(*step.time) &&
          superseded.files != step.files)
        step = restarting_from(std::move(superseded), std::move(step));
      opened.steps.push_back(std::move(step));
    }
    if (unnamed_parts) {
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
  struct Entry {
    [[nodiscard]] std::pair<double, std::string_view> place() const { return {time, part}; }

    double time;
    std::string part;
    std::string file;
  };

  void drop_abandoned(Warnings& warnings) {
    std::map<std::string, std::set<double>> abandoned;
    for (const auto& [part, times] : times_of_part_)
      abandoned[part] = abandoned_times(times, index_.string(), warnings);
    std::erase_if(entries_,
                  [&](const Entry& entry) { return abandoned[entry.part].contains(entry.time); });
  }

  /// Whether every time has several different files under one part's name, and always as many.
  [[nodiscard]] bool has_unnamed_parts() const {
    std::set<std::size_t> counts;
    for (auto entry = entries_.begin(); entry != entries_.end();) {
      const auto first = entry;
      std::set<std::string_view> files;
      for (; entry != entries_.end() && entry->place() == first->place(); ++entry)
        files.insert(entry->file);
      counts.insert({static_cast<std::size_t>(entry - first), files.size()});
    }
    return counts.size() == 1 && *counts.begin() > 1;
  }

  Path index_;
  std::set<double> times_;
  std::set<double> restarts_;  ///< The times to which the index goes back
  std::map<std::string, std::vector<ListedTime>> times_of_part_;  ///< In the order of the index
  std::deque<Entry> entries_;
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
  IndexEntries entries(file);
  {
    const auto document = parse_xml(decode_text(read_bytes(file)));
    for (const pugi::xml_node& entry :
         document->document_element().child("Collection").children("DataSet")) {
      const auto value = [&](const char* key) { return std::string(entry.attribute(key).value()); };
      entries.add(parse_number(value("timestep")),
                  value("part") + " " + value("name") + value("group"), value("file"));
    }
  }
  return entries.finish();
}

OpenedFile open_json_series(const Path& file) {
  IndexEntries entries(file);
  try {
    const auto document = nlohmann::json::parse(decode_text(read_bytes(file)));
    for (const auto& entry : document.at("files"))
      entries.add(entry.at("time").get<double>(), "",
                  full_name(file, entry.at("name").get<std::string>()));
  } catch (const nlohmann::json::exception& error) {
    refuse("not a ParaView file series, or a truncated one: {}", error.what());
  }
  return entries.finish();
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
