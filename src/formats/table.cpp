#include "formats/table.hpp"

#include <fmt/ranges.h>

#include <set>
#include "formats/arrays/array_file.hpp"
#include "formats/calculix/frd.hpp"
#include "formats/calculix/inp_reader.hpp"
#include "formats/calculix/inp_writer.hpp"
#include "formats/csv/points.hpp"
#include "formats/ensight/reader.hpp"
#include "formats/exodus/file_set.hpp"
#include "formats/exodus/reader.hpp"
#include "formats/exodus/writer.hpp"
#include "formats/foreign.hpp"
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

namespace {

std::vector<Path> files_of_steps(const Path& index) {
  std::vector<Path> files;
  for (const StoredStep& step : open_file(index).steps)
    files.insert(files.end(), step.files.begin(), step.files.end());
  return files;
}

/// HDF5 holds many formats, which only its contents tell apart.
const Format& format_in_hdf5(const Path& file) {
  const ArrayFile arrays(ArrayFile::Library::hdf5, file);
  if (arrays.has("eb_prop1")) return *format_with_extension("mesh.e");
  if (!arrays.names("/VTKHDF").empty()) return *format_with_extension("mesh.vtkhdf");
  refuse(
      "this is HDF5, but neither VTKHDF nor Exodus. If an .xdmf or .xmf file describes it, give "
      "that; otherwise save the data as VTU");
}

}  // namespace

std::span<const Format> formats() {
  using enum Content;
  static const std::vector<Format> table{
      {.name = "PVD",
       .extensions = {".pvd"},
       .content = file_list,
       .recognises = is_pvd,
       .open = open_pvd,
       .members = files_of_steps},
      {.name = "ParaView series",
       .extensions = {".series"},
       .content = file_list,
       .recognises = nullptr,
       .open = open_json_series,
       .members = files_of_steps},
      {.name = "VTK",
       .extensions = {".vtm", ".vtpc", ".vtpd", ".pvtu", ".vtu"},
       .content = cells,
       .recognises = is_vtk_xml,
       .open = open_vtk_xml,
       .write_mesh = write_vtu_mesh,
       .members = vtk_xml_members},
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
       .data_extension = ".h5",
       .members = xdmf_members},
      {.name = "Exodus",
       .extensions = {".g", ".gen", ".n", ".nem", ".exoii", ".exii", ".ex2", ".exo", ".e"},
       .content = cells,
       .recognises = is_classic_netcdf,
       .open = open_exodus,
       .write_mesh = write_exodus,
       .members = exodus_members,
       .base_name = exodus_base_name,
       .also_written = ".exo"},
      {"EnSight Gold", {".case", ".encas"}, cells, is_ensight, open_ensight},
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
    refuse_if_foreign(file, head);
    if (const Format* format = format_with_extension(file)) return *format;
    if (is_hdf5(head)) return format_in_hdf5(file);
    refuse(
        "not a format that can be read; use {}. ParaView opens most others, and saves them as VTU",
        describe_formats({Content::cells, Content::points}));
  });
}

std::vector<Path> members_of(const Path& file) {
  try {
    const Format& format = format_of(file);
    return format.members == nullptr ? std::vector<Path>() : format.members(file);
  } catch (const InputError&) {
    return {};
  }
}

std::vector<Path> without_repeats(const std::vector<Path>& files) {
  if (files.size() == 1) return files;
  std::vector<Path> kept;
  std::set<Path> seen;
  std::set<Path> members;
  for (const Path& file : files) {
    if (!seen.insert(file.lexically_normal()).second) continue;
    kept.push_back(file);
    for (std::vector<Path> open{file}; !open.empty();) {
      const Path owner = open.back();
      open.pop_back();
      for (const Path& member : members_of(owner)) {
        if (member.lexically_normal() == file.lexically_normal()) continue;
        members.insert(member.lexically_normal());
        if (seen.insert(member.lexically_normal()).second &&
            format_with_extension(member) != nullptr &&
            format_with_extension(member)->members == vtk_xml_members)
          open.push_back(member);  // It may list pieces in its turn.
      }
    }
  }
  std::erase_if(kept, [&](const Path& file) { return members.contains(file.lexically_normal()); });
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
