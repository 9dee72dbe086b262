// The graph of the band on polygons. Its volumes are the polygons at a surface, or with DG their subcells,
// and its lengths are the user's. No neighbour changes here: flips follow the remap, see flip_remap.hpp.
#pragma once

#include <deque>

#include "panta/band/materials.hpp"
#include "panta/voronoi/ader/reconstruction.hpp"
#include "panta/voronoi/mesh/space_time.hpp"
#include "panta/voronoi/state/subcells.hpp"

namespace panta::voronoi {

class BandGraph {
 public:
  struct Place {
    int slot, index;
  };
  /// Where a face lies on the outline of its cell.
  struct Strip {
    int edge, part;
  };

  BandGraph(const Scheme& scheme, Mesh& mesh, const Reconstruction& reconstruction,
            const SpaceTimeMesh& sweep);

  /// `methods` are those of all slots. With dt = 0 the mesh is at rest, and otherwise it follows the sweep.
  /// Collective.
  void build(std::span<const Method> methods, Solution& solution, double dt);
  /// Those of the filled volumes.
  void load_materials(const Solution& solution, band::Materials& materials) const;

  const SubcellLayout& layout() const { return maps_.layout; }
  band::Graph& graph() { return graph_; }
  const band::Graph& graph() const { return graph_; }
  /// This rank's.
  std::span<const int> cells() const { return cells_; }
  bool has(int slot) const { return firsts_[slot] != band::none; }
  int volume_count(const Polygon& polygon) const { return scheme_.is_dg ? layout().count(polygon) : 1; }
  /// Of an own cell.
  int volume_of(int slot, int index) const { return numbers_[firsts_[slot] + index]; }
  const Place& place_of(int volume) const { return places_[volume]; }
  Vec2 centroid_of(int slot, int index) const;
  /// The link that lies there, for ghosts too.
  int link_on(int slot, const Strip& strip) const;
  Strip strip_of(const band::Outer& outer) const;
  /// Of a drawn cell at the end of the step, with the neighbours of its start.
  Polygon moved_polygon(int slot) const;

 private:
  /// Face k runs from corner k to the next. Points are measured from the generator.
  struct Outline {
    int size;
    std::array<Vec2, most_neighbours + 1> corners;
    Vec2 centroid;
    double area;
  };

  const double* state_of(const Solution& solution, const Place& place) const;
  Outline outline_of(const Polygon& polygon, int index) const;
  int volume_on(int slot, const Strip& strip) const;
  int strips() const { return scheme_.is_dg ? most_neighbours * scheme_.parts : 1; }
  void provide_subcells(Solution& solution);
  void number_volumes(std::span<const Method> methods, const Solution& solution);
  void shape(int volume, const Outline& outline);
  void link(int volume, int face, std::span<const Method> methods);
  void move(int volume, const Outline& before, const Outline& after, double dt);
  void exchange(double* records, int width, parallel::Meanwhile meanwhile);

  const Scheme& scheme_;
  Mesh& mesh_;
  const Reconstruction& reconstruction_;
  const SpaceTimeMesh& sweep_;
  SubcellMaps maps_;
  std::vector<int> cells_, uncut_;
  /// By slot: where its volumes begin in numbers_. A ghost has one for each strip.
  std::vector<int> firsts_;
  std::vector<int> numbers_;
  std::vector<Place> places_;
  std::deque<geometry::Polytope> shapes_;
  std::size_t shapes_used_ = 0;
  std::vector<Cell> moved_cells_;

  parallel::Exchange halo_;
  band::Graph graph_;
};

}  // namespace panta::voronoi
