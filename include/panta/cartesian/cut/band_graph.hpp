// The graph of the band on a level. Its volumes are those subcells of the cells at surfaces and walls that
// hold material, or that material can enter within a step.
#pragma once

#include "panta/band/band.hpp"
#include "panta/cartesian/cut/box_volume.hpp"
#include "panta/cartesian/state/solution.hpp"

namespace panta::cartesian {

class BandGraph {
 public:
  struct Place {
    int slot, subcell;
  };

  BandGraph(const Scheme& scheme, const Grid& grid, const SubcellMaps& maps,
            const geometry::Obstacles& shapes);

  /// `cells` ascend, and include the ghosts. Returns false if the graph is as it was. Collective.
  bool update(const Solution& solution, std::span<const int> cells, geometry::Poses before,
              geometry::Poses after, const parallel::Communicator& ranks);
  /// Those of the filled volumes.
  void load_materials(const Solution& solution, band::Materials& materials);

  band::Graph& graph() { return graph_; }
  const band::Graph& graph() const { return graph_; }
  /// This rank's.
  std::span<const int> cells() const { return std::span(cells_).first(own_cells_); }
  bool has(int slot) const { return slot >= 0 && firsts_[slot] > 0; }
  /// Of a cell that it has; or band::none.
  int volume_of(int slot, int subcell) const { return numbers_[firsts_[slot] - 1 + subcell]; }
  const Place& place_of(int volume) const { return places_[volume]; }
  /// The subcells on one side of a cell, with x running fastest.
  std::span<const int> on_side(int side) const { return on_sides_[side]; }
  /// A subcell's place among those.
  int place_on_side(int subcell, int side) const { return moves_[side][subcell].on_side; }
  /// For the end of the coming step.
  OpenBoxes& boxes_at(geometry::Poses poses);

 private:
  /// A step to the next subcell.
  struct Move {
    int subcell;
    int on_side;  ///< −1 unless it leaves the cell
  };

  double fraction_of(const Solution& solution, int slot, int subcell) const;
  bool is_unchanged(const Solution& solution, std::span<const int> cells) const;
  void add(int slot, int subcell, double fraction);
  bool may_fill(const Solution& solution, int slot, int subcell) const;
  void number_volumes(const Solution& solution);
  void link(const Solution& solution, int volume, int side);
  void cut(int volume);
  void exchange(double* records, int width, parallel::Meanwhile meanwhile);

  const Scheme& scheme_;
  const Grid& grid_;
  const SubcellMaps& maps_;
  WholeBox box_;
  std::vector<Index> points_;
  std::array<std::vector<Move>, 6> moves_;
  std::array<std::vector<int>, 6> on_sides_;
  bool may_stay_;  ///< whether the graph can be the same from step to step

  OpenBoxes before_, after_;
  bool is_at_rest_ = true;  ///< the latter then stand for both
  std::deque<geometry::Polytope> shapes_;
  std::size_t shapes_used_ = 0;
  std::vector<int> cells_;
  std::size_t own_cells_ = 0;
  ZeroedVector<int> firsts_;  ///< by slot: 1 + where its subcells begin in numbers_
  std::vector<int> numbers_;
  std::vector<Place> places_;
  parallel::Exchange halo_;
  band::Graph graph_;
  bool is_built_ = false;

  SparseField projected_;  ///< the subcells of the polynomials
  std::vector<int> chosen_;
  std::vector<Pack> polynomial_;
};

}  // namespace panta::cartesian
