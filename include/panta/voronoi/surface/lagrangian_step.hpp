// The band's step as seen by the material: Verlet's method, with the stencils G of the start of the step,
//   F½ = I + ½ Δt G v,                      which gives the state at half time and its traction t,
//   v⁺ = v + Δt (Gᵀ α t cof F½ − damping) / αρ + Δt g,
//   F⁺ = I + Δt G v̄ − creep,                v̄ = ½ (v + v⁺).
// The damping resists the jumps of v, and the creep gives way to those of t.
#pragma once

#include "panta/solver/cut_volume.hpp"
#include "panta/solver/open_side.hpp"
#include "panta/voronoi/surface/band_conduction.hpp"
#include "panta/voronoi/surface/hydrostatics.hpp"

namespace panta::voronoi {

class LagrangianStep {
 public:
  LagrangianStep(const Scheme& scheme, const BandMesh& mesh, const Apertures& apertures, BandState& band);

  /// Sets the volumes' states and the faces' motions. Collective.
  void run(double dt);

 private:
  using ByColumn = std::array<Gradient, 2>;  ///< for each column of t, a row for each component

  /// What each stage shows to the neighbours.
  struct Start {
    Triple velocity;
    Gradient tractions;
    model::Impedances impedances;
    Pack openness;  ///< 1 at an open side, else 0
    Pack creeps;    ///< 1 where smooth jumps in traction are damped, else 0
  };
  struct Slopes {
    Gradient of_velocity;
    Pack roughness;
  };
  struct Loads {
    Gradient residuals;
    ByColumn traction_slopes;
  };
  struct Kicked {
    Triple velocity;  ///< v̄
    ByColumn creep_residuals;
    SymmetricMatrix relief;            ///< the rate of strain of a sheet
    std::array<Vector<Pack>, 2> tilt;  ///< the rows of cof F½ − I
  };

  struct FaceWork {
    std::array<Pack, 2> mobilities;  ///< along the normal and across it
    Triple forces;
    Gradient mean_tractions;
    Gradient creep;
  };
  struct Strain {
    Gradient rate;
    Pack swept;  ///< by the faces' turning
  };

  void describe_state(const Volumes& volumes);
  void find_stencil(Volumes& volumes);
  void damp(const Link& link, const Start& own, const Start& other, const Pack& roughness,
            const Triple& jumps, FaceWork& face) const;
  void drift_half(const Volumes& volumes, Kicked& kicked);
  void find_forces(const Volumes& volumes);
  Gradient find_creep(const Link& link, const FaceWork& face, const std::array<Gradient, 2>& tractions,
                      const std::array<ByColumn, 2>& slopes) const;
  void push_with_loads(Volumes& volumes, Triple& push) const;
  void work_with_loads(Volumes& volumes, const Triple& velocity, const Gradient& slopes) const;
  void kick(Volumes& volumes, Kicked& kicked);
  void find_velocity_slopes(const Volumes& volumes);
  void move_face(const Volumes& volumes, int face, const Kicked& own, const Gradient& slopes,
                 const Gradient& residuals, Strain& strain);
  void hold_open_sides(Volumes& volumes);
  void drift(Volumes& volumes, const Kicked& own);

  const Scheme& scheme_;
  BandState& band_;
  NodeRows<Start> starts_;
  NodeRows<Slopes> slopes_;
  NodeRows<Gradient> tractions_;  ///< t cof F½
  NodeRows<Loads> loads_;
  NodeRows<Kicked> kicked_;
  std::vector<Kicked> own_kicked_;  ///< by batch
  std::vector<FaceWork> faces_;
  std::vector<solver::OpenFace> open_faces_;  ///< in the order of the batches and their links
  std::size_t next_open_face_ = 0;
  BandConduction conduction_;
  Hydrostatics hydrostatics_;
  int components_;
  double dt_ = 0;
  double span_ = 0;  ///< Δt over the mesh unit
};

}  // namespace panta::voronoi
