#include "formats/table.hpp"

#include <fmt/ranges.h>

#include <set>
#include "formats/arrays/array_file.hpp"
#include "formats/calculix/frd.hpp"
#include "formats/calculix/inp_reader.hpp"
#include "formats/calculix/inp_writer.hpp"
#include "formats/csv/points.hpp"
#include "formats/exodus/file_set.hpp"
#include "formats/exodus/reader.hpp"
#include "formats/exodus/writer.hpp"
#include "formats/gmsh/steps.hpp"
#include "formats/gmsh/writer.hpp"
#include "formats/su2/su2_mesh.hpp"
#include "formats/vtk/reader.hpp"
#include "formats/vtk/series_index.hpp"
#include "formats/vtk/writer.hpp"
#include "formats/vtkhdf/reader.hpp"
#include "formats/xdmf/reader.hpp"
#include "formats/xdmf/writer.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace fsi_analytic {

std::span<const Format> formats() {
  using enum Content;
  static const std::vector<Format> table{
      {"PVD", {".pvd"}, file_list, is_pvd, open_pvd},
      {"ParaView series", {".series"}, file_list, nullptr, open_json_series},
      {"VTK",
       {".vtm", ".vtpc", ".vtpd", ".pvtu", ".vtu"},
       cells,
       is_vtk_xml,
       open_vtk_xml,
       write_vtu_mesh},
      {"legacy VTK", {".vtk"}, cells, is_vtk_legacy, open_single<read_vtk_legacy>},
      {"VTK grids and surfaces",
       {".pvts", ".pvtr", ".pvti", ".vts", ".vtr", ".vti", ".pvtp", ".vtp"},
       cells,
       nullptr,
       open_vtk_xml},
      {"VTKHDF", {".vtkhdf", ".hdf"}, cells, nullptr, open_vtkhdf},
      {.name = "XDMF",
       .extensions = {".xmf", ".xdmf"},
       .content = cells,
       .recognises = is_xdmf,
       .open = open_xdmf,
       .write_mesh = write_xdmf_mesh,
       .data_extension = ".h5"},
      {.name = "Exodus",
       .extensions = {".g", ".gen", ".ex2", ".exo", ".e"},
       .content = cells,
       .recognises = is_classic_netcdf,
       .open = open_exodus,
       .write_mesh = write_exodus,
       .members = exodus_members,
       .base_name = exodus_base_name,
       .also_written = ".exo"},
      {"CalculiX results", {".frd"}, cells, is_frd, open_frd},
      {"Gmsh", {".msh"}, cells, is_gmsh, open_gmsh, write_gmsh},
      {"CalculiX or Abaqus input", {".inp"}, cells, is_inp, open_single<read_inp>, write_inp, true},
      {"SU2", {".su2"}, cells, is_su2, open_single<read_su2>, write_su2},
      {"a list of points",
       {".csv", ".tsv", ".txt", ".xyz", ".dat"},
       points,
       nullptr,
       open_single<read_point_cloud>},
  };
  return table;
}

std::string extension_of(const Path& file) {
  std::string extension = lower_case(file.extension().string());
  if (extension.find_first_of("0123456789") == std::string::npos) return extension;
  for (const Format& format : formats()) {
    if (format.base_name == nullptr) continue;
    std::string of_base = lower_case(format.base_name(file).extension().string());
    if (std::ranges::count(format.extensions, of_base) > 0) return of_base;
  }
  return extension;
}

const Format* format_with_extension(const Path& file) {
  const std::string extension = extension_of(file);
  for (const Format& format : formats()) {
    if (std::ranges::count(format.extensions, extension) > 0) return &format;
  }
  return nullptr;
}

const Format& format_of(const Path& file) {
  return concerning(file.string(), [&]() -> const Format& {
    const std::string head = read_bytes(file, 4096);
    if (head.empty()) refuse("the file is empty");
    if (head.starts_with("version https://git-lfs"))
      refuse("this is a Git LFS pointer, not the mesh; run git lfs pull");
    if (head.starts_with("\x1f\x8b")) refuse("the file is compressed with gzip; unpack it first");
    for (const Format& format : formats()) {
      if (format.recognises != nullptr && format.recognises(head)) return format;
    }
    if (const Format* format = format_with_extension(file)) return *format;
    if (is_hdf5(head))
      refuse(
          "this is HDF5; give the .xdmf file that describes it. If it is VTKHDF or Exodus, let its "
          "name end in .vtkhdf or .e");
    refuse(
        "not a format that can be read; use {}. meshio converts most others: meshio convert FILE "
        "mesh.vtu",
        describe_formats({Content::cells, Content::points}));
  });
}

std::vector<Path> without_repeats(const std::vector<Path>& files) {
  std::vector<Path> kept;
  std::set<Path> seen;
  for (const Path& file : files) {
    if (!seen.insert(file.lexically_normal()).second) continue;
    if (const Format& format = format_of(file); format.members != nullptr) {
      for (const Path& member : format.members(file)) {
        if (!seen.insert(member.lexically_normal()).second)
          std::erase_if(kept, [&](const Path& earlier) {
            return earlier.lexically_normal() == member.lexically_normal();
          });
      }
    }
    kept.push_back(file);
  }
  return kept;
}

OpenedFile open_file(const Path& file) {
  const Format& format = format_of(file);
  OpenedFile opened = concerning(file.string(), [&] { return format.open(file); });
  if (format.content == Content::file_list) return opened;  // Its steps open files of their own.
  for (StoredStep& step : opened.steps) {
    step.reader = [file, read = std::move(step.reader)](KnownMeshes& known) {
      return concerning(file.string(), [&] {
        Dataset dataset = read(known);
        dataset.sources.push_back(file);
        for (auto* meshes : {&dataset.blocks, &dataset.overlays}) {
          for (Mesh& mesh : *meshes) {
            mesh.file = file.string();
            validate(mesh);
          }
        }
        return dataset;
      });
    };
  }
  return opened;
}

std::string describe_formats(std::initializer_list<Content> contents) {
  std::vector<std::string> descriptions;
  for (const Format& format : formats()) {
    if (std::ranges::count(contents, format.content) > 0)
      descriptions.push_back(
          fmt::format("{} ({})", format.name, fmt::join(format.extensions, ", ")));
  }
  return join(descriptions);
}

const Format* written_format(const Path& file) {
  const Format* format = format_with_extension(file);
  const std::string extension = lower_case(file.extension().string());
  const bool writes = format != nullptr && format->write_mesh != nullptr &&
                      (extension == format->extensions.back() || extension == format->also_written);
  return writes ? format : nullptr;
}

std::string written_extensions() {
  std::vector<std::string> extensions;
  for (const Format& format : formats()) {
    if (format.write_mesh != nullptr) extensions.emplace_back(format.extensions.back());
  }
  return fmt::format("{} or {}", fmt::join(extensions.begin(), extensions.end() - 1, ", "),
                     extensions.back());
}

}  // namespace fsi_analytic
