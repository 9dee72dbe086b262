// How two bodies act on each other through a piece of a face.
//
// The face's normal is e, and the interface's is n. The jump J of the velocity strains each side by its share
// of it, as in acoustics: θ along n, and θ′ along the interface, which is 0 where it slides. With
//   Θ = θ n nᵀ + θ′ (I − n nᵀ)
// the side's strain is Θ J eᵀ, and an isotropic part brings its change of volume to θ J·e. The two sides then
// fill the same space as before, and a uniform pressure makes no force. The force is the adjoint of that
// strain, so the estimate of interface.hpp stands. The void is a side with θ = 1 and no stress; a rigid wall
// has θ = 0. Solids that may slip do without the isotropic part: see free_slip_between.
#pragma once

#include <array>

#include "panta/model/bodies.hpp"
#include "panta/model/interface.hpp"

namespace panta::model {

using PackVector = std::array<Pack, 3>;

/// One side of a piece, at the start of the step.
struct ContactSide {
  Pack density;
  Pack impedance;
  Pack shear_impedance;  ///< of a viscous fluid, no more than μ over the width of a volume
  PackVector velocity;
  std::array<PackVector, 3> tractions;

  static ContactSide rigid_wall() {
    constexpr double infinite = 1e60;
    return {Pack(infinite), Pack(infinite), Pack(infinite), {}, {}};
  }

  /// t n
  PackVector traction_on(const PackVector& n) const {
    PackVector t;
    unroll<3>(
        [&](int i) { t[i] = tractions[0][i] * n[0] + tractions[1][i] * n[1] + tractions[2][i] * n[2]; });
    return t;
  }
};

/// The side below the face, and the one above.
using ContactSides = std::array<ContactSide, 2>;

/// The impedance with which two sides resist a jump as they would if both had it.
PANTA_INLINE Pack in_series(const Pack& a, const Pack& b) { return 2. * a * b / (a + b + tiny); }

/// The part of x along the interface.
PANTA_INLINE PackVector tangential(const PackVector& x, const PackVector& n) {
  const Pack along = dot(x, n);
  return {x[0] - along * n[0], x[1] - along * n[1], x[2] - along * n[2]};
}

/// The remap leaves pores between surfaces that touch. In widths of a volume.
constexpr double widest_pore = 0.02;

/// How far two surfaces touch across a gap. A contact over a part of the area would be a dashpot, so it
/// closes all but at once.
PANTA_INLINE Pack closeness(const Pack& gap) { return 1. - ramp(gap, widest_pore, widest_pore + 1e-6); }

/// Each side's roughness, from the wave that the differences between the two would send into it.
inline std::array<Pack, 2> roughness_at_contact(const ContactSides& sides, const PackVector& n) {
  const Pack per_sum = 1. / (sides[0].impedance + sides[1].impedance + tiny);
  const Pack closing = abs(dot(sides[0].velocity, n) - dot(sides[1].velocity, n));
  const Pack overload = abs(dot(sides[0].traction_on(n), n) - dot(sides[1].traction_on(n), n));
  std::array<Pack, 2> roughness;
  unroll<2>([&](int k) {
    const Pack speed =
        sides[1 - k].impedance * closing * (1 / shock_velocity) + overload * (1 / shock_traction);
    roughness[k] = min(Pack(1.), per_sum * speed * sides[k].density / (sides[k].impedance + tiny));
  });
  return roughness;
}

/// Verlet's method keeps an energy only while G stays the same, so a contact that opens and shuts every few
/// steps would pump a vibration, however weak. So a volume at a contact that may part counts as rough if its
/// strain can undo its `push` within a step. `stretch` and `turn` are the differences in velocity across it,
/// along the face's normal and along the face; a rotation has only the latter.
PANTA_INLINE Pack roughness_of_chatter(const Pack& impedance, const Pack& push, const Pack& stretch,
                                       const Pack& turn) {
  return ramp(impedance * abs(stretch) / (max(push, Pack(0.)) + impedance * turn + tiny), 1, 2);
}

/// The size of the deviator of the tractions along the mesh's directions, over their mean. It is large
/// without stress, whatever the round-off.
inline Pack anisotropy_of(const ContactSide& side, int dimension) {
  constexpr double least_strain = 1e-11;
  Pack mean(0.), squares(0.);
  for (int d = 0; d < dimension; ++d) mean += side.tractions[d][d] * (1. / dimension);
  for (int d = 0; d < dimension; ++d) {
    for (int i = 0; i < dimension; ++i) squares += square(side.tractions[d][i] - (i == d ? mean : Pack(0.)));
  }
  return (sqrt(squares) + least_strain * square(side.impedance) / (side.density + tiny)) / (abs(mean) + tiny);
}

/// The isotropic part makes a slanted interface as rough as its staircase: a slip squeezes some volumes and
/// stretches others, so that two solids would lock. Without it, a stress along the interface pushes on each
/// step, as it does at a free surface. A solid bears that unless its stress is nearly hydrostatic, as under
/// an ambient pressure or far beyond its strength. Returns the share of that part which two solids do
/// without.
inline Pack free_slip_between(const ContactSides& sides, const PackVector& n, int direction, int dimension) {
  constexpr std::array anisotropy{0.02, 0.1};
  constexpr double least_slant = 0.01;  // along the grid there are no steps
  const Pack lesser = min(anisotropy_of(sides[0], dimension), anisotropy_of(sides[1], dimension));
  return ramp(lesser, anisotropy[0], anisotropy[1]) * ramp(1. - square(n[direction]), 0, square(least_slant));
}

/// The weights of a piece for one step.
struct Coupling {
  Pack area;  ///< 0 where the surfaces part
  PackVector normal;
  Pack free_slip;                            ///< the share of the isotropic part that is left out
  std::array<Pack, 2> shares, shear_shares;  ///< θ and θ′
  PackVector damping;                        ///< the force that resists the jump
  Pack mobility;                             ///< as in mobility_of_face, times the area

  /// Θ x, times the area.
  PackVector weighted(int side, const PackVector& x) const {
    const Pack along = (shares[side] - shear_shares[side]) * dot(x, normal);
    PackVector y;
    unroll<3>([&](int i) { y[i] = area * (shear_shares[side] * x[i] + along * normal[i]); });
    return y;
  }

  /// (θ I − Θ) e, times the area. Its product with the jump is the isotropic part's change of volume.
  PackVector unweighted(int side, int direction) const {
    PackVector e{};
    e[direction] = (1. - free_slip) * area * (shares[side] - shear_shares[side]);
    return tangential(e, normal);
  }

  /// The change of a side's volume, times the area.
  Pack swelling(int side, int direction, const PackVector& jump) const {
    const Pack left_out =
        free_slip * (shares[side] - shear_shares[side]) * tangential(jump, normal)[direction];
    return area * (shares[side] * jump[direction] - left_out);
  }

  /// One side's part of the force. `mean` is that of its normal tractions, over the mesh's directions.
  PackVector force(int side, int direction, const PackVector& traction, const Pack& mean) const {
    PackVector f = weighted(side, traction), isotropic = unweighted(side, direction);
    unroll<3>([&](int i) { f[i] += mean * isotropic[i]; });
    return f;
  }

  /// What an ambient pressure adds to that where solids slip freely, so that it makes no force there either.
  /// The estimate then holds for the stress beyond it.
  PackVector ambient_force(int side, int direction, double pressure) const {
    PackVector e{};
    e[direction] = pressure * free_slip * area * (shares[side] - shear_shares[side]);
    return tangential(e, normal);
  }

  /// What the piece sweeps by giving way to a jump in the face's traction.
  PackVector creep(const PackVector& jump) const {
    const Pack speed = -mobility * dot(jump, normal);
    return {speed * normal[0], speed * normal[1], speed * normal[2]};
  }
};

/// Coulomb's law. The damping takes what it needs of `limit`, and the stress the rest. Returns their factors.
PANTA_INLINE std::array<Pack, 2> within_friction(const Pack& limit, const Pack& damping, const Pack& stress) {
  return {min(Pack(1.), limit / (damping + tiny)), ramp((limit - damping) / (stress + tiny), 0, 1)};
}

/// `jump` is that of the velocity's traces, upward. Parting and slipping only choose weights that strain and
/// force share, or scale the damping.
inline Coupling couple(const Contact& contact, bool may_part, const ContactSides& sides, const PackVector& n,
                       int direction, const Pack& area, const Pack& roughness, const PackVector& jump) {
  const Pack opening = dot(jump, n);
  Coupling piece{area, n, Pack(0.), {}, {}, {}, {}};
  std::array<Pack, 2> in_shock;
  PackVector shear{};
  Pack push(0.);
  unroll<2>([&](int k) {
    piece.shares[k] = share_of_jump(sides[k].impedance, sides[1 - k].impedance);
    piece.shear_shares[k] = share_of_jump(sides[k].shear_impedance, sides[1 - k].shear_impedance);
    in_shock[k] = sides[k].impedance + impedance_of_shock(roughness, sides[k].density, -opening);
    const PackVector t = sides[k].traction_on(n), along = tangential(t, n);
    push += piece.shares[k] * dot(t, n);
    unroll<3>([&](int i) { shear[i] += piece.shear_shares[k] * along[i]; });
  });
  const Pack braking = -viscosity_of_face(roughness, in_series(in_shock[0], in_shock[1])) * opening;
  const PackVector slip = tangential(jump, n);
  Pack viscosity =
      viscosity_of_face(roughness, in_series(sides[0].shear_impedance, sides[1].shear_impedance));
  if (!contact.is_bonded) {
    constexpr double firm = 0.1;  // the net push, over its two parts, from which the whole area bears
    if (may_part) piece.area *= ramp((push + braking) / (abs(push) + abs(braking) + tiny), 0, firm);
    // The pieces of a staircase have 1/n·e times the interface's area.
    const Pack limit = contact.friction * max(push + braking, Pack(0.));
    const auto [damped, stressed] = within_friction(
        limit, viscosity * sqrt(dot(slip, slip)) / (n[direction] + tiny), sqrt(dot(shear, shear)));
    viscosity *= damped;
    for (Pack& share : piece.shear_shares) share *= stressed;
  }
  unroll<3>([&](int i) { piece.damping[i] = piece.area * (braking * n[i] - viscosity * slip[i]); });
  // Against a much softer side a surface is all but free, and a free one does not creep.
  const Pack likeness = max(roughness, 4. * piece.shares[0] * piece.shares[1]);
  piece.mobility =
      piece.area *
      mobility_of_face(roughness, 2. * likeness / (sides[0].impedance + sides[1].impedance + tiny));
  return piece;
}

}  // namespace panta::model
