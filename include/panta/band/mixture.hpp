// The fluids of each volume as one, on a graph of the whole mesh. They share a velocity and a pressure.
#pragma once

#include "panta/band/partition.hpp"

namespace panta::band {

class Mixture {
 public:
  /// Sums over the bodies, each times its share of the open volume.
  struct Cell {
    Quad velocity{};    ///< of the mass
    Quad convection{};  ///< v·∇v − v div v
    Quad force{};       ///< of gravity and the sources, on a unit volume
    Quad centroid{};    ///< of the open volume
    double density = 0;
    double room = 0;       ///< what the obstacles leave; 0 if nothing can flow there
    double share = 0;      ///< of the room, that the bodies fill
    double curvature = 0;  ///< the mean of hoops/r
    double smoothness = 1;

    bool is_free = true;  ///< all but void, so that its pressure is given and its volume is not kept

    double mass() const { return density * room; }
  };

  /// The keys of the bodies' volumes are the numbers of the graph's.
  explicit Mixture(const Graph& of_mesh) : graph(of_mesh) {}

  /// Needs the bodies' geometry, waves and velocities. Collective.
  void gather(std::span<StepData* const> of_band);

  /// Draws specks towards the velocities of their neighbours, and keeps the momentum. Collective.
  void tie_specks();
  /// Gives each volume its heat, and uses up the list. Collective.
  void spread_heat(std::vector<double>& heats) const;

  /// Those with material.
  Members members_of(int i) const { return {members_.data() + firsts_[i], members_.data() + firsts_[i + 1]}; }
  /// Books it for a volume that has members.
  void supply_energy(int i, double energy) const {
    const auto [data, node] = members_of(i).front();
    data->supplies.add(node, Quad{}, energy);
  }
  static int volume_of(const StepData& data, int node) {
    return static_cast<int>(data.graph.volumes[node].key);
  }
  /// What lies beyond a link on a side of the domain.
  const Outer& side_of(const Link& link) const { return *sides_[link.outer]; }
  /// The weight of the radius at a point from the centre of a volume.
  double ring(int i, const Quad& point) const {
    const int r = graph.symmetry.radial;
    return r < 0 ? 1 : graph.symmetry.area(max(0., graph.volumes[i].centre[r] + point[r]));
  }
  const config::Case& setup() const { return bodies.front()->scheme.setup; }

  const Graph& graph;
  std::span<StepData* const> bodies;
  std::vector<Cell> cells;
  std::vector<double> areas;  ///< by link, with the weight of the radius; 0 if nothing can pass
  /// By link: what the outward velocity gains from the centre to there.
  std::vector<double> gains_to_faces;

 private:
  void list_members();
  void find_sides();
  void add_up(int i);
  void extrapolate_to_faces();

  std::vector<Member> members_;
  std::vector<Quad> pulls_;
  std::vector<int> firsts_;
  std::vector<const Outer*> sides_;
};

}  // namespace panta::band
