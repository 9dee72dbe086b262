// What the stages of the band's step share.
#pragma once

#include "panta/band/constants.hpp"
#include "panta/band/materials.hpp"
#include "panta/band/slopes.hpp"

namespace panta::band {

/// The spare lanes of the strain's loads hold what the faces add to the volume by turning, and the energy
/// that a volume gains beside the work of its own traction and velocity.
PANTA_INLINE void add_swelling(Linear<3>& load, double rate) { load.value[0][spare] += rate; }
PANTA_INLINE void add_power(Linear<3>& load, double rate) { load.value[1][spare] += rate; }

/// The heat flux on a face, where a share of a jump falls to the first side. Each J takes the other side's
/// temperature. A side then cools in proportion to its own, which stays positive.
double heat_flux_between(const std::array<double, 2>& fluxes, const std::array<double, 2>& temperatures,
                         double share);

struct StepData {
  StepData(const solver::SchemeBase& of_case, Graph& of_mesh);

  const solver::SchemeBase& scheme;
  Graph& graph;
  Apertures geometry;
  Slopes slopes;
  bool walls_move = std::ranges::any_of(scheme.setup.bodies, &config::Body::moves);
  std::vector<int> shared_volumes;  ///< by own volume: its place in the partition, or none
  double time = 0, dt = 0;
  std::vector<double> loads;        ///< the pressure of the void on each volume, if the case gives one
  std::vector<Quad> pulls;          ///< by closure: the force of Marangoni's stress, if there is any
  std::vector<Quad> accelerations;  ///< by gravity and the sources, if implicit acoustics have any
  /// The pressure that acts on faces as if they did not turn.
  double ambient_pressure = 0;

  /// Conserved, with α = 1. The Lagrangian step changes them.
  Materials materials;
  std::vector<Waves> waves;
  /// 1, and 0 where the scheme is Godunov's. It scales the slopes and the half step.
  std::vector<double> smoothness;
  Field<1> velocity;  ///< v, and after the kick its mean over the step

  Field<3> traction;  ///< t, and after the first stage that at half time
  Field<1> temperature, heat_flux;

  /// The loads on the linear functions in the present stage, and once they are spread those on the means.
  std::vector<Linear<3>> strains;
  std::vector<Linear<1>> forces;  ///< those that the volumes exert
  std::vector<Linear<1>> heat_loads;

  std::vector<double> covers;          ///< how far other bodies lie against a volume's surface
  std::vector<double> gaps_at_walls;   ///< the void that a volume has left by parting from a wall
  std::vector<double> contents_after;  ///< the volumes of material after the Lagrangian step
  std::vector<double> swept;           ///< by link: the volume that leaves, void included
  std::vector<double> swept_by_apertures;
  Supplies supplies;

  /// The forces on obstacles are those beyond it, so a wall that is dry or lies outside the domain adds
  /// nothing.
  double gauge_pressure() const {
    return scheme.setup.has_void ? ambient_pressure : scheme.setup.gauge_pressure;
  }
  /// Its place among the band's bodies, and that of its material among the case's.
  int body() const { return scheme.setup.number; }
  int material() const { return scheme.setup.body; }
  const model::Contact& law_with(const StepData& other) const {
    static constexpr model::Contact joint{.is_bonded = true, .is_joint = true};
    const std::vector<int>& joined = scheme.setup.joined_grains;
    if (material() == other.material() && std::ranges::find(joined, other.scheme.setup.grain) != joined.end())
      return joint;
    return scheme.setup.contacts[material()][other.material()];
  }
  double volume(int i) const { return geometry.contents[i].volume; }
  /// Whether one of this rank's volumes or a neighbour has material. Which other ones a graph holds depends
  /// on the ranks.
  bool is_at_material(int i) const {
    const auto has_material = [&](const Link& link) { return link.other != none && volume(link.other) > 0; };
    return i < graph.filled || std::ranges::any_of(graph.links_of(i), has_material);
  }
  Quad acceleration(int i) const {
    return accelerations.empty() ? quad_of(scheme.source.acceleration()) : accelerations[i];
  }
  /// Those that count as a shock.
  Range shock_jumps() const { return scheme.is_gas ? shock_jumps_in_gas : band::shock_jumps; }

  /// At the start it has no slope.
  PANTA_INLINE Columns traction_at(int i, const Quad& offset, bool is_at_start) const {
    return is_at_start ? traction.means[i] : traction.linear[i].at(graph.dimension, offset);
  }
  double temperature_at(int i, const Quad& offset) const {
    return temperature.linear[i].at(graph.dimension, offset)[0][0];
  }
  /// That with which a volume carries its heat flux. A sliver has the flux of its neighbours, however cold it
  /// is.
  double temperature_of_flux(int i) const {
    return max(temperature.means[i][0][0], temperature.linear[i].value[0][0]);
  }
  double heat_flux_at(int i, const Quad& offset, const Quad& normal) const {
    return inner(heat_flux.linear[i].at(graph.dimension, offset)[0], normal);
  }
  /// What the motion during half the step adds to the fluxes of volume and energy through a face.
  PANTA_INLINE std::array<double, 2> drift_of(int i, const Quad& normal, const Quad& displacement) const;
  /// That of the material of a volume along the normal of a link, at a point of that.
  double speed_of_face(int i, const Quad& offset, int link) const;

  /// Gives the material of a volume another size after the Lagrangian step, and keeps its mass and energy.
  void resize(int i, double content);

  /// The shares of Godunov's damping on a face: of the jump in a velocity or temperature, and in its flux.
  PANTA_INLINE std::array<double, 2> damping(int i, const Slopes::Face& face) const {
    const double smooth = min(smoothness[i], smoothness[face.other]);
    const double of_values = 1 + (velocity_damping - 1) * smooth,
                 of_fluxes = 1 + (traction_damping * max(least_mobility,
                                                         max(waves[i].mobility, waves[face.other].mobility)) -
                                  1) *
                                     smooth;
    // An open side lets waves leave only if the faces behind it damp both alike.
    for (int d = 0, axes = geometry.contents[i].flat_axes | geometry.contents[face.other].flat_axes;
         axes != 0; ++d, axes >>= 1) {
      if ((axes & 1) != 0 && abs(face.normal[d]) > 0.5) return {of_values, of_values};
    }
    return {of_values, of_fluxes};
  }
};

PANTA_INLINE std::array<double, 2> StepData::drift_of(int i, const Quad& normal,
                                                      const Quad& displacement) const {
  const Linear<1>& v = velocity.linear[i];
  const Columns& t = traction.linear[i].value;
  double expansion = 0;
  Quad power{};
  for_each_direction(graph.dimension, [&](int d) {
    expansion += v.slope[d][0][d];
    power += t[d] * v.slope[d][0];
  });
  double work = power[0] + power[1] + power[2];
  if (const int r = graph.symmetry.radial; r >= 0) {
    const double hoops = smoothness[i] * geometry.contents[i].curvature * v.value[0][r];
    expansion += hoops;
    work += hoops * t[r + 1][r + 1];
  }
  const Quad change = v.change(graph.dimension, displacement)[0];
  const double outward = inner(displacement, normal);
  return {outward * expansion - inner(change, normal),
          !scheme.turns_faces ? outward * work - inner(t * normal, change) : 0};
}

}  // namespace panta::band
