// What the stages of the band's step share.
#pragma once

#include "panta/band/constants.hpp"
#include "panta/band/materials.hpp"
#include "panta/band/slopes.hpp"

namespace panta::band {

struct StepData {
  StepData(const solver::SchemeBase& of_case, Graph& of_mesh);

  const solver::SchemeBase& scheme;
  Graph& graph;
  Apertures geometry;
  Slopes slopes;
  double time = 0, dt = 0;

  /// Conserved, with α = 1. The Lagrangian step changes them.
  Materials materials;
  std::vector<Waves> waves;
  /// 1, and 0 where the scheme is Godunov's. It scales the slopes and the half step.
  std::vector<double> smoothness;
  Field<1> velocity;  ///< v, and after the kick its mean over the step

  std::vector<double> contents_after;  ///< the volumes of material after the Lagrangian step
  std::vector<double> swept;           ///< by link: the volume that leaves, void included
  Supplies supplies;

  double volume(int i) const { return geometry.contents[i].volume; }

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

}  // namespace panta::band
