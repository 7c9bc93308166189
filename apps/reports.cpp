#include "reports.hpp"

#include <algorithm>
#include <array>

#include "case/json.hpp"
#include "formats/csv/points.hpp"
#include "formats/table.hpp"
#include "output/atomic_file.hpp"
#include "study/study.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr std::size_t head_size = 4096;

/// A report with a verdict, and text near its start by which it is known.
struct ReportKind {
  std::string_view command;
  std::string_view option;
  std::string_view mark;
};

constexpr std::array<ReportKind, 10> report_kinds{{
    {"converge", "--json", "\n  \"study\": "},
    {"converge", "--junit", "<testsuite name=\"fsi-analytic converge\""},
    {"converge", "--html", "<title>Convergence report</title>"},
    {"converge", "--csv", "quantity,norm,run,h,dt,"},
    {"converge", "--latex", "% A study "},
    {"converge", "--svg", "<text class=\"caption\""},
    {"error", "--json", "\"format_version\": 1,\n  \"run\": "},
    {"couple", "--json", "\"format_version\": 1,\n  \"run\": "},
    {"diagnose", "--json", "\"format_version\": 1,\n  \"findings\": "},
    {"verify", "--json", "\n  \"cases\": ["},
}};

bool is_case(const std::string& text) {
  if (!trim(text).starts_with('{') && !trim(text).starts_with('/')) return false;
  try {
    return parse_json(text).contains("geometry");
  } catch (const InputError&) {
    return contains(text, "\"geometry\"");
  }
}

bool is_point_list(const std::string& text) {
  if (text.starts_with("time,node_id,x,y,z,region,")) return false;  // What sample writes
  try {
    return !parse_points(std::string_view(text).substr(0, text.rfind('\n', head_size)))
                .points.empty();
  } catch (const InputError&) {
    return false;
  }
}

bool is_mesh(const Path& file, const std::string& head) {
  const Format* named = format_with_extension(file);
  const auto recognises = [&](const Format& format) {
    return format.recognises != nullptr && format.recognises(head);
  };
  return (named != nullptr && named->content != Content::points) ||
         std::ranges::any_of(formats(), recognises) || contains(head, "FoamFile");
}

/// Empty if the file is none of these.
std::string precious_content(const Path& file) {
  constexpr std::size_t largest_case = 1 << 20;
  const std::string bytes = read_bytes(file, largest_case);
  if (bytes.empty()) return "";
  const std::string head = bytes.substr(0, head_size);
  const auto marks = [&](const ReportKind& kind) { return contains(head, kind.mark); };
  if (std::ranges::any_of(report_kinds, marks)) return "";
  if (is_mesh(file, head)) return "a mesh or a result";
  const std::string text = decode_text(bytes);
  if (is_case(text)) return "a case file";
  if (is_point_list(text)) return "a list of points";
  return bytes.find('\0') == std::string::npos ? "" : "a binary file";
}

}  // namespace

void require_replaceable(const Path& file, const std::string& option) {
  if (!is_plain_file(file)) return;
  const std::string content = concerning(file.string(), [&] { return precious_content(file); });
  if (!content.empty())
    refuse(
        "{0} {1} would replace {2}; {0} takes the name of the file to write, or - for standard "
        "output",
        option, file.string(), content);
}

void remove_earlier_reports(std::string_view command, const ValuesOf& values_of) {
  if (command == "study") {
    const std::vector<std::string> folders = values_of("--output");
    return remove_study_reports(folders.empty() ? StudyOptions().folder : Path(folders.back()));
  }
  for (const ReportKind& kind : report_kinds) {
    if (kind.command != command) continue;
    const std::vector<std::string> inputs = values_of("RUN");
    for (const std::string& file : values_of(std::string(kind.option))) {
      if (std::ranges::count(inputs, file) == 0) remove_if_marked(file, kind.mark);
    }
  }
}

}  // namespace fsi_analytic
