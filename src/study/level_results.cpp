#include "study/level_results.hpp"

#include <set>

#include "convergence/comparable.hpp"
#include "coupling/coupling_report.hpp"
#include "results/series.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

bool is_coupling_report(const Path& file) {
  constexpr std::size_t before_steps = 1 << 16;
  return is_regular_file(file) && lower_case(file.extension().string()) == ".json" &&
         contains(read_bytes(file, before_steps), "\n  \"coupling\": {\n    \"played\": ");
}

}  // namespace

std::optional<Path> take_coupling_report(std::vector<Path>& paths) {
  std::set<Path> reports;
  std::erase_if(paths, [&](const Path& path) {
    const bool is_folder = is_directory(path);
    std::vector files{path};
    if (is_folder) files.assign(std::filesystem::directory_iterator(path), {});
    std::erase_if(files, std::not_fn(is_coupling_report));
    for (const Path& file : files) reports.insert(absolute(file).lexically_normal());
    return !files.empty() && (!is_folder || folders_with_results(path).empty());
  });
  if (reports.size() > 1)
    refuse(
        "{} and {} are both reports of couple, and a study tests one participant; choose one "
        "with --result",
        reports.begin()->string(), reports.rbegin()->string());
  return reports.empty() ? std::nullopt : std::optional(*reports.begin());
}

CouplingReport load_coupling_report(const Path& file, const std::string& run_name,
                                    const LoadedCase& loaded, const TimeOptions& times) {
  return concerning(file.string(), [&] {
    if (times.from || times.to || times.time)
      refuse(
          "couple measures all time windows; in place of --from, --to and --time, shorten the "
          "case with --set time.end");
    CouplingReport report = *read_coupling_report(parse_json(read_bytes(file)), run_name);
    report.errors = as_measured_with(std::move(report.errors), loaded.description.parameters, {});
    return report;
  });
}

}  // namespace fsi_analytic
