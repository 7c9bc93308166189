#include "formats/xdmf/reader.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>
#include "formats/xdmf/checkpoint.hpp"
#include "formats/xdmf/grid.hpp"
#include "formats/xdmf/repeated_cells.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

using SharedGrid = std::shared_ptr<const XdmfGrid>;

struct GridsAtTime {
  std::optional<double> time;
  std::vector<SharedGrid> grids;
};

/// A temporal collection, or a grid that is in none.
struct Track {
  std::string name;
  std::vector<GridsAtTime> instants;
  bool is_temporal = false;
};

/// Joins the tracks that have the same times.
std::vector<Track> side_by_side(std::vector<Track> tracks) {
  std::vector<Track> joined;
  for (Track& track : tracks) {
    const auto twin = std::ranges::find_if(joined, [&](const Track& other) {
      return std::ranges::equal(track.instants, other.instants, {}, &GridsAtTime::time,
                                &GridsAtTime::time);
    });
    if (twin == joined.end()) {
      joined.push_back(std::move(track));
      continue;
    }
    for (std::size_t i = 0; i < track.instants.size(); ++i)
      std::ranges::move(track.instants[i].grids, std::back_inserter(twin->instants[i].grids));
    twin->is_temporal |= track.is_temporal;
  }
  return joined;
}

/// Steps at one time that hold different fields are one step. With the same, they are a restart.
void join_fields_of_one_time(std::vector<GridsAtTime>& instants) {
  const auto share_a_field = [](const GridsAtTime& a, const GridsAtTime& b) {
    std::set<std::string> names;
    for (const SharedGrid& grid : a.grids) {
      for (const XdmfAttribute& attribute : grid->attributes) names.insert(attribute.name);
    }
    return std::ranges::any_of(b.grids, [&](const SharedGrid& grid) {
      return std::ranges::any_of(grid->attributes, [&](const XdmfAttribute& attribute) {
        return names.contains(attribute.name);
      });
    });
  };
  std::map<double, GridsAtTime*> latest;
  for (GridsAtTime& instant : instants) {
    if (!instant.time || !std::isfinite(*instant.time)) continue;
    GridsAtTime*& earlier = latest[*instant.time];
    if (earlier == nullptr || share_a_field(*earlier, instant)) {
      earlier = &instant;
    } else {
      std::ranges::move(std::exchange(instant.grids, {}), std::back_inserter(earlier->grids));
    }
  }
  std::erase_if(instants, [](const GridsAtTime& instant) { return instant.grids.empty(); });
}

/// Turns the tree of collections into tracks.
class Collections {
 public:
  explicit Collections(XdmfDocument& document) : document_(document), items_(document) {}

  std::vector<Track> within(const XdmfNode& parent, std::optional<double> time, int depth) {
    std::vector<Track> tracks;
    for (const XdmfNode& grid : document_.children(parent, "Grid"))
      std::ranges::move(of_grid(grid, time, depth, true), std::back_inserter(tracks));
    return tracks;
  }

 private:
  std::vector<Track> of_grid(const XdmfNode& node, std::optional<double> time, int depth,
                             bool is_named) {
    constexpr int deepest = 16;
    if (depth > deepest)
      refuse("its collections are nested more than {} deep, or in a circle", deepest);
    const std::string kind = node.keyword(
        {"GridType"}, node.attribute({"CollectionType"}).empty() ? "uniform" : "collection");
    if (kind == "collection" && node.keyword({"CollectionType"}) == "temporal")
      return of_temporal(node, depth);
    if (const std::vector<double> own = times_in(node, 1); own.size() == 1) time = own[0];
    if (kind == "collection" || kind == "tree") return within(node, time, depth + 1);
    if (kind != "uniform") refuse("a grid of the GridType {} is not supported", quote(kind));
    XdmfGrid grid(node, document_, items_);
    if (!is_named) grid.name.clear();
    return {{grid.name, {{time, {std::make_shared<const XdmfGrid>(std::move(grid))}}}}};
  }

  std::vector<Track> of_temporal(const XdmfNode& node, int depth) {
    const std::vector<XdmfNode> steps = document_.children(node, "Grid");
    const std::vector<double> listed = times_in(node, steps.size());
    if (!listed.empty() && listed.size() != steps.size())
      refuse("a collection lists {} for {}", counted(listed.size(), "time"),
             counted(steps.size(), "grid"));
    Track track{std::string(node.attribute({"Name"})), {}, true};
    for (std::size_t i = 0; i < steps.size(); ++i) {
      // A step's name is its number or its field's, and so no region's.
      std::vector<Track> parts = side_by_side(of_grid(
          steps[i], listed.empty() ? std::nullopt : std::optional(listed[i]), depth + 1, false));
      if (parts.size() > 1)
        refuse("the grids of step {} of the collection {} have different times", i + 1,
               quote(track.name));
      if (!parts.empty()) std::ranges::move(parts[0].instants, std::back_inserter(track.instants));
    }
    if (track.instants.empty()) return {};
    join_fields_of_one_time(track.instants);
    return {std::move(track)};
  }

  /// Those of a grid's own Time, for a grid with this many steps.
  std::vector<double> times_in(const XdmfNode& grid, std::size_t steps) {
    const std::vector<XdmfNode> found = document_.children(grid, "Time");
    if (found.empty() || found[0].keyword({"TimeType", "Type"}) == "range") return {};
    if (const std::string_view value = found[0].attribute({"Value"}); !value.empty()) {
      if (!parse_number(value)) refuse("a Time has the Value {}, which is no number", quote(value));
      return {*parse_number(value)};
    }
    const std::vector<SharedItem> items = items_.within(found[0]);
    if (items.empty()) refuse("a Time has neither a Value nor a DataItem");
    DataArray times = items[0]->read();
    for (double& time : times.values) time = time_as_meant(time, times.single_precision);
    if (found[0].keyword({"TimeType", "Type"}) != "hyperslab") return times.values;
    if (times.values.size() != 3)
      refuse("a Time that is a HyperSlab needs a start, a stride and a count");
    std::vector<double> even(steps);
    for (std::size_t i = 0; i < steps; ++i)
      even[i] = times.values[0] + static_cast<double>(i) * times.values[1];
    return even;
  }

  XdmfDocument& document_;
  DataItems items_;
};

/// The grids that only tag a mesh, by the key of that mesh.
using Tags = std::multimap<std::string, SharedGrid>;

/// Takes out the lone grids that put cell attributes on the points of an earlier, bare one.
Tags take_tags(std::vector<Track>& tracks) {
  Tags tags;
  std::map<std::string, std::string> bare_meshes;  // By their points
  std::erase_if(tracks, [&](const Track& track) {
    if (track.is_temporal) return false;
    const SharedGrid& grid = track.instants[0].grids[0];
    const auto host = bare_meshes.find(grid->points_key());
    if (grid->attributes.empty() && grid->cell_count)
      bare_meshes.emplace(grid->points_key(), grid->mesh_key());
    const auto is_on_cells = [](const XdmfAttribute& attribute) {
      return attribute.center == "cell";
    };
    if (host == bare_meshes.end() || grid->attributes.empty() ||
        !std::ranges::all_of(grid->attributes, is_on_cells))
      return false;
    tags.emplace(host->second, grid);
    return true;
  });
  return tags;
}

/// The block for a grid. Grids on one mesh share it, even if each has stored a copy.
Mesh& block_for(const XdmfGrid& grid, const Tags& tags, KnownMeshes& known,
                std::map<std::string, std::size_t>& places, std::vector<Mesh>& blocks) {
  const std::string key = grid.mesh_key();
  if (places.contains(key)) return blocks[places[key]];
  Mesh mesh = known.get(key, [&] {
    Mesh tagged = grid.read_mesh();
    for (auto [entry, end] = tags.equal_range(key); entry != end; ++entry)
      entry->second->tag(tagged);
    return tagged;
  });
  mesh.name = grid.name;
  places[key] = std::ranges::find_if(blocks,
                                     [&](const Mesh& other) {
                                       return other.points == mesh.points &&
                                              other.connectivity == mesh.connectivity &&
                                              other.types == mesh.types;
                                     }) -
                blocks.begin();
  if (places[key] == blocks.size()) blocks.push_back(std::move(mesh));
  return blocks[places[key]];
}

Dataset read_instant(const GridsAtTime& instant, const Tags& tags, KnownMeshes& known) {
  Dataset dataset{.time = instant.time};
  std::map<std::string, std::size_t> places;
  for (const SharedGrid& grid : instant.grids) {
    Mesh& block = block_for(*grid, tags, known, places, dataset.blocks);
    grid->read_attributes(block);
    for (const XdmfAttribute& attribute : grid->attributes) {
      if (attribute.family.empty()) continue;
      dataset.overlays.push_back(concerning("the function " + quote(attribute.name), [&] {
        return read_finite_element_function(attribute, block);
      }));
    }
  }
  fold_repeated_cells(dataset);
  return dataset;
}

/// Every file that the document includes or takes data from.
std::vector<Path> files_named(const XdmfDocument& document, const std::vector<Track>& tracks) {
  std::set<Path> files;
  std::ranges::copy(document.files(), std::inserter(files, files.end()));
  for (const Track& track : tracks) {
    for (const GridsAtTime& instant : track.instants) {
      for (const SharedGrid& grid : instant.grids)
        std::ranges::copy(grid->files(), std::inserter(files, files.end()));
    }
  }
  return {files.begin(), files.end()};
}

}  // namespace

bool is_xdmf(std::string_view head) { return contains(head, "<Xdmf"); }

std::vector<Path> xdmf_members(const Path& file) {
  XdmfDocument document(file);
  std::set<Path> files;
  std::set<pugi::xml_node> seen;
  for (std::vector<XdmfNode> open = document.children(document.root(), "Domain"); !open.empty();) {
    const XdmfNode node = open.back();
    open.pop_back();
    files.insert(*node.file);
    if (seen.insert(node.xml).second && node.xml.child("Topology").empty())
      std::ranges::copy(document.children(node, "Grid"), std::back_inserter(open));
  }
  return {files.begin(), files.end()};
}

OpenedFile open_xdmf(const Path& file) {
  XdmfDocument document(file);
  Collections collections(document);
  std::vector<Track> tracks;
  for (const XdmfNode& domain : document.children(document.root(), "Domain"))
    std::ranges::move(collections.within(domain, std::nullopt, 0), std::back_inserter(tracks));
  if (tracks.empty()) refuse("the file has no grid");
  const auto sources = std::make_shared<const std::vector<Path>>(files_named(document, tracks));
  const auto tags = std::make_shared<const Tags>(take_tags(tracks));

  OpenedFile opened;
  const bool has_steps = std::ranges::any_of(tracks, &Track::is_temporal);
  std::erase_if(tracks, [&](const Track& track) {
    const bool is_left_out = has_steps && !track.is_temporal && !track.instants[0].time;
    if (is_left_out && !track.instants[0].grids[0]->attributes.empty())
      opened.warnings.push_back(
          fmt::format("{}: the grid {} has no time, so its attributes are left out", file.string(),
                      quote(track.name)));
    return is_left_out;
  });
  tracks = side_by_side(std::move(tracks));
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    std::vector<StoredStep> steps;
    for (GridsAtTime& instant : tracks[i].instants) {
      StoredStep& step = steps.emplace_back(StoredStep{.files = {file}, .time = instant.time});
      if (tracks.size() > 1) step.series = fmt::format("{} {}", i + 1, quote(tracks[i].name));
      step.reader = [instant = std::move(instant), tags, sources,
                     is_first = steps.size() == 1](KnownMeshes& known) {
        Dataset dataset = read_instant(instant, *tags, known);
        if (is_first) dataset.sources = *sources;
        return dataset;
      };
    }
    add_series(opened, std::move(steps));
  }
  return opened;
}

}  // namespace fsi_analytic
