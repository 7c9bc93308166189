#include "formats/calculix/inp_writer.hpp"

#include <fmt/ranges.h>
#include <algorithm>

#include "mesh/faces.hpp"
#include "mesh/reshape.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {
namespace {

/// A line may hold 16 entries. An element's line that ends in a comma goes on in the next.
void write_entries(Sink& file, std::span<const std::int64_t> entries, std::string_view line_break) {
  constexpr std::size_t per_line = 11;  // Ten digits each stay within 132 columns.
  for (std::size_t first = 0; first < entries.size(); first += per_line) {
    file.print("{}{}", first == 0 ? "" : line_break,
               fmt::join(entries.subspan(first, std::min(per_line, entries.size() - first)), ","));
  }
  file.write("\n");
}

void write_surface(Sink& file, const Mesh& mesh, const Group& group,
                   const std::map<Index, Side>& sides) {
  file.print("*SURFACE, NAME={}, TYPE=ELEMENT\n", group.name);
  for (const Index face : group.cells) {
    const Side side = sides.at(face);
    const std::vector<int> labels = inp_sides(mesh.element(side.cell).shape);
    file.print("{}, S{}\n", side.cell + 1,
               std::ranges::find(labels, side.number) - labels.begin() + 1);
  }
}

}  // namespace

std::string inp_number(double value) {
  constexpr std::size_t most = 20;
  std::string text = fmt::to_string(value + 0.0);
  for (int digits = 16; text.size() > most; --digits) text = fmt::format("{:.{}g}", value, digits);
  return text;
}

void write_inp_set(Sink& file, std::string_view keyword, std::string_view name,
                   std::span<const std::int64_t> members) {
  file.print("*{0}, {0}={1}\n", keyword, name);
  write_entries(file, members, "\n");
}

void write_inp_cells(Sink& file, const Mesh& mesh, Flat flat) {
  const bool is_flat = mesh.dimension() == 2;
  file.write("*NODE, NSET=NALL\n");
  for (std::size_t node = 0; node < mesh.points.size(); ++node) {
    const auto [x, y, z] = mesh.points[node];
    if (is_flat && z != 0)
      refuse("a flat mesh for CalculiX must lie in the plane z = 0{}",
             flat == Flat::axisymmetric ? "; add --set geometry.axis=y" : "");
    if (is_flat && flat == Flat::axisymmetric && x < 0)
      refuse("an axisymmetric mesh for CalculiX must lie at x >= 0");
    file.print("{},{},{},{}\n", mesh.node_ids[node], inp_number(x), inp_number(y), inp_number(z));
  }
  const Element* previous = nullptr;
  for (const Index cell : mesh.body_cells()) {
    const Element& element = mesh.element(cell);
    if (&element != previous)
      file.print("*ELEMENT, TYPE={}, ELSET=EALL\n", inp_type(element, flat));
    previous = &element;
    std::vector<std::int64_t> entries{cell + 1};
    for (const Index node : mesh.nodes(cell)) entries.push_back(mesh.node_ids[node]);
    write_entries(file, entries, ",\n");
  }
}

void write_inp(Sink& file, const Mesh& mesh, const MeshWriting& options) {
  Mesh sound = mesh;
  make_right_handed(sound);
  file.write("** A mesh from fsi-analytic, for *INCLUDE\n");
  write_inp_cells(file, sound, options.axisymmetric ? Flat::axisymmetric : Flat::plane_strain);
  const std::map<Index, Side> sides = sides_under_faces(sound);
  for (const Group& group : sound.groups) {
    std::vector<std::int64_t> members;
    if (!sides.contains(group.cells.front())) {
      for (const Index cell : group.cells) members.push_back(cell + 1);
      write_inp_set(file, "ELSET", group.name, members);
      continue;
    }
    write_inp_set(file, "NSET", group.name, extract(sound, group.cells).mesh.node_ids);
    write_surface(file, sound, group, sides);
  }
}

}  // namespace fsi_analytic
