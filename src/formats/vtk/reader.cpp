#include "formats/vtk/reader.hpp"

#include <vtkDataSet.h>
#include <vtkDataSetReader.h>
#include <vtkNew.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLDataParser.h>
#include <vtkXMLImageDataReader.h>
#include <vtkXMLPolyDataReader.h>
#include <vtkXMLRectilinearGridReader.h>
#include <vtkXMLStructuredGridReader.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <algorithm>
#include <set>

#include "formats/vtk/claims.hpp"
#include "formats/vtk/convert.hpp"
#include "formats/vtk/guards.hpp"
#include "formats/vtk/inflate.hpp"
#include "formats/vtk/messages.hpp"
#include "formats/vtk/stored_arrays.hpp"
#include "formats/vtk/usual_vtu.hpp"
#include "formats/xml.hpp"
#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/regex.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

Dataset single_block(vtkDataSet* data,
                     std::map<Index, std::vector<std::vector<Index>>> polyhedron_faces = {}) {
  if (data == nullptr) refuse("the file is truncated or damaged: it holds no mesh");
  Dataset dataset{{}, vtk_time(*data), {}};
  dataset.blocks.push_back(convert_vtk(*data, std::move(polyhedron_faces)));
  return dataset;
}

std::string xml_type(const Path& file) {
  std::string type = vtk_file_type(read_bytes(file, 4096));
  if (type.empty())
    refuse("not a VTK XML file, or a truncated one: it has no <VTKFile type=...> element");
  return type;
}

/// How many values an array of the file can have.
double room_in(const Path& file, vtkXMLDataElement& root) {
  constexpr double best_compression = 2000;
  return static_cast<double>(std::filesystem::file_size(file)) *
         (root.GetAttribute("compressor") != nullptr ? best_compression : 1);
}

/// Steps in between the file's XML and its first array, which VTK reads in one call.
template <class Plain>
class GuardedReader : public Plain {
 public:
  static vtkSmartPointer<vtkXMLReader> make() {
    auto* const reader = new GuardedReader;
    reader->InitializeObjectBase();
    return vtkSmartPointer<vtkXMLReader>::Take(reader);
  }

 protected:
  int ReadVTKFile(vtkXMLDataElement* root) override {
    const double room = room_in(this->FileName, *root);
    check_claims(*root, room);
    const int status = Plain::ReadVTKFile(root);
    use_fast_inflate(*this->XMLParser);
    guard_binary_arrays(*this->XMLParser, this->FileName, room);
    return status;
  }
};

vtkSmartPointer<vtkXMLReader> reader_for(const std::string& type) {
  if (type == "UnstructuredGrid") return GuardedReader<vtkXMLUnstructuredGridReader>::make();
  if (type == "PolyData") return GuardedReader<vtkXMLPolyDataReader>::make();
  if (type == "StructuredGrid") return GuardedReader<vtkXMLStructuredGridReader>::make();
  if (type == "RectilinearGrid") return GuardedReader<vtkXMLRectilinearGridReader>::make();
  if (type == "ImageData") return GuardedReader<vtkXMLImageDataReader>::make();
  if (type == "Collection")
    refuse("this is a time series, not a mesh; give one of the files that it lists");
  refuse("VTK files of type {} are not supported here; save the mesh as VTU", quote(type));
}

/// VTK stumbles over "nan" and "inf" in text, and then blames the file's length.
void check_data(const VtkMessages& messages, const Path& file) {
  try {
    messages.check();
  } catch (const InputError&) {
    const std::string text = lower_case(read_bytes(file));
    for (const std::string_view word : {"nan", "inf"}) {
      for (auto at = text.find(word, text.find("ascii")); at != std::string::npos;
           at = text.find(word, at + 1)) {
        if (at + 3 < text.size() && contains(" \t\n>+-", text.substr(at - 1, 1)) &&
            contains(" \t\r\n<(", text.substr(at + 3, 1)))
          throw NotFinite(fmt::format("line {}: a value is NaN or infinite",
                                      std::ranges::count(text.substr(0, at), '\n') + 1));
      }
    }
    throw;
  }
}

Dataset read_piece(const Path& file, const std::string& type) {
  const VtkMessages messages;
  const auto reader = reader_for(type);
  reader->SetFileName(file.c_str());
  VtkMessages::stop_at_first([&] { reader->UpdateInformation(); });
  vtkXMLDataParser* const parser = reader->GetXMLParser();
  vtkXMLDataElement* const root = parser == nullptr ? nullptr : parser->GetRootElement();
  if (root != nullptr && has_only_empty_pieces(*root)) return {{Mesh{}}, {}, {}};
  messages.check();
  if (root == nullptr) refuse("the file is truncated or damaged: it holds no XML");

  VtkMessages::stop_at_first([&] { reader->Update(); });
  check_data(messages, file);
  StoredArrays stored(*reader->GetXMLParser(), file, room_in(file, *root));
  stored.require_no_surplus();
  return single_block(reader->GetOutputAsDataSet(), stored.polyhedron_faces());
}

struct Reading {
  KnownMeshes& known;
  int depth = 0;  ///< Of files that list files
};

Dataset read_xml_tree(const Path& file, Reading reading);

Dataset read_listed(const Path& index, const std::string& name, Reading reading, Dataset& whole) {
  const Path file = listed_file(index, name);
  Dataset part = concerning(file.string(), [&] {
    return read_xml_tree(file, {reading.known, reading.depth + 1});
  });
  whole.sources.push_back(file);
  whole.sources.insert(whole.sources.end(), part.sources.begin(), part.sources.end());
  if (!whole.time) whole.time = part.time;
  return part;
}

Dataset read_partitioned(const Path& file, Reading reading) {
  Dataset whole{{Mesh{}}, {}, {}};
  std::set<std::string> seen;
  const auto document = parse_xml(decode_text(read_bytes(file)));
  for (const pugi::xml_node& grid : document->document_element()) {
    for (const pugi::xml_node& piece : grid) {
      const bool is_piece = piece.name() == std::string_view("Piece");
      const std::string listed = piece.attribute(is_piece ? "Source" : "file").value();
      if (!is_piece && listed.empty()) continue;
      if (!seen.insert(listed).second) continue;  // DOLFINx lists a piece once for each function.
      for (Mesh& block : read_listed(file, listed, reading, whole).blocks)
        append(whole.blocks[0], std::move(block));
    }
  }
  return whole;
}

void add_blocks(const Path& file, const pugi::xml_node& element, std::string name, int nesting,
                Reading reading, Dataset& whole) {
  constexpr int deepest = 64;
  if (nesting > deepest) refuse("the XML is nested deeper than the limit of {} levels", deepest);
  if (const std::string own = element.attribute("name").value(); !own.empty())
    name += (name.empty() ? "" : "/") + own;
  if (const std::string listed = element.attribute("file").value(); !listed.empty()) {
    for (Mesh& block : read_listed(file, listed, reading, whole).blocks) {
      block.name = name;
      whole.blocks.push_back(std::move(block));
    }
  }
  for (const pugi::xml_node& child : element)
    add_blocks(file, child, name, nesting + 1, reading, whole);
}

Dataset read_xml_tree(const Path& file, Reading reading) {
  constexpr int max_depth = 3;
  if (reading.depth > max_depth)
    refuse("files list each other more than {} deep, or in a circle", max_depth);
  const std::string type = xml_type(file);
  static const std::set<std::string> partitioned{"PUnstructuredGrid", "PPolyData",
                                                 "PStructuredGrid",   "PRectilinearGrid",
                                                 "PImageData",        "vtkPartitionedDataSet"};
  if (partitioned.contains(type)) return read_partitioned(file, reading);
  if (type != "vtkMultiBlockDataSet" && type != "vtkPartitionedDataSetCollection") {
    std::string bytes = read_bytes(file);
    require_shallow_xml(bytes);
    std::optional<Dataset> usual = parse_usual_vtu(std::move(bytes), reading.known);
    return usual ? std::move(*usual) : read_piece(file, type);
  }
  Dataset whole;
  add_blocks(file, parse_xml(decode_text(read_bytes(file)))->document_element(), "", 0, reading,
             whole);
  return whole;
}

/// FEBio's title line is "time 0.25", and OpenFOAM's holds "time='0.25'".
std::optional<double> time_in_title(const std::string& title) {
  const Regex pattern(R"(\btime\b[ =:']*([-+]?[0-9.]+(e[-+]?[0-9]+)?))", Regex::LetterCase::any);
  const auto match = pattern.search(title);
  return match ? parse_number(match->groups[1]) : std::nullopt;
}

}  // namespace

std::string vtk_file_type(std::string_view head) {
  static const Regex pattern(R"(^<VTKFile[^>]*\stype\s*=\s*["'](\w+)["'])");
  const auto start = head.find("<VTKFile");
  if (start == std::string_view::npos) return "";
  const auto match = pattern.search(head.substr(start, head.find('>', start) - start));
  return match ? match->groups[1] : "";
}

bool is_vtk_xml(std::string_view head) { return !vtk_file_type(head).empty(); }

OpenedFile open_vtk_xml(const Path& file) {
  const auto read = [file](KnownMeshes& known) {
    Dataset dataset = read_xml_tree(file, {known});
    for (Mesh& block : dataset.blocks) block.number_nodes(0);
    return dataset;
  };
  return {{{{file}, read}}};
}

std::vector<Path> vtk_xml_members(const Path& file) {
  const std::string type = xml_type(file);
  if (type == "PolyData" || !(type.starts_with('P') || type.starts_with("vtk"))) return {};
  std::vector<Path> members;
  const auto document = parse_xml(decode_text(read_bytes(file)));
  for (const pugi::xpath_node& name : document->select_nodes("//@Source | //@file"))
    members.push_back(listed_file(file, name.attribute().value()));
  return members;
}

bool is_vtk_legacy(std::string_view head) { return contains(head, "# vtk DataFile"); }

Dataset read_vtk_legacy(const Path& file) {
  {
    const std::string bytes = read_bytes(file);
    if (!bytes.starts_with("# vtk DataFile"))
      refuse("not a legacy VTK file: it does not start with \"# vtk DataFile\"");
    check_legacy_claims(bytes);
  }
  const VtkMessages messages;
  const vtkNew<vtkDataSetReader> reader;
  reader->SetFileName(file.c_str());
  reader->ReadAllScalarsOn();
  reader->ReadAllVectorsOn();
  reader->ReadAllNormalsOn();
  reader->ReadAllTensorsOn();
  reader->ReadAllFieldsOn();
  VtkMessages::stop_at_first([&] { reader->Update(); });
  check_data(messages, file);
  Dataset dataset = single_block(reader->GetOutput());
  if (!dataset.time && reader->GetHeader() != nullptr)
    dataset.time = time_in_title(reader->GetHeader());
  for (Mesh& block : dataset.blocks) block.number_nodes(0);
  return dataset;
}

}  // namespace fsi_analytic
