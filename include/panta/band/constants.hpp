// All the constants of the band. docs/methods/cut-cells.md has the equations in which they stand.
#pragma once

#include <array>

#include "panta/core/scalar.hpp"

namespace panta::band {

/// Keeps 0/0 away from the void.
constexpr double tiny = 1e-100;

using Range = std::array<double, 2>;

/// 0 up to the start of the range, and 1 from its end on.
PANTA_INLINE double ramp(double x, const Range& range) {
  return x > range[0] ? min(1., (x - range[0]) / (range[1] - range[0])) : 0;
}

// Geometry

/// Surfaces touch across less void than this share of a volume.
constexpr double widest_pore = 0.003;
/// A gradient of the fraction below this share of the lesser phase shows no direction.
constexpr double least_gradient = 0.25;
/// Over these cosines a surface comes to count as parallel to an open side. In a corner one of them exceeds
/// 0.57.
constexpr Range parallel_cosines{0.4, 0.8};
/// Over these cosines two planes come to count as one surface.
constexpr Range aligned_cosines{0.8, 0.95};
/// Over these shares a volume of a solid comes to hold its neighbours to a wall to which it sticks.
constexpr Range sticking_fractions{0.9, 0.99};
/// How often each plane is turned toward its neighbours. Beside a wall the first guess is poorer.
constexpr int plane_iterations = 2, plane_iterations_at_walls = 6;

// Slopes and redistribution

/// Over these fractions a volume becomes large enough to bear its small neighbours.
constexpr Range large_fractions{0.1, 0.3};
/// No aperture is wider than this times the fraction, or than this times one toward a large neighbour.
constexpr double widest_aperture = 1.5;
/// The least eigenvalue of a fit: one that a plane surface always has, and more over these misfits of the
/// planes. Below it the slope fades, or a sheet or a cluster would vibrate too fast for the step.
constexpr Range least_moments{0.45, 0.8}, misfits{0.1, 0.3};
/// The share of its distance from its neighbours' linear functions that a sliver loses in a step.
constexpr double tie_rate = 0.5;

// The law of a face

/// The damping of jumps in velocity and in traction, as shares of Godunov's. Verlet's method bears half of
/// it, and damping the tractions makes a loaded solid creep.
constexpr double velocity_damping = 0.5, traction_damping = 0.05;
/// So a solid has the latter in full only from this Courant number of its motion on, and at rest only a
/// trace, without which stresses in balance grow.
constexpr double mobile_courant = 0.1, least_mobility = 0.02;
/// At rest a sliver still takes its neighbours' stress, as fast as this share of a volume can.
constexpr double least_tie = 3e-4;
/// At a wall the trace is extrapolated, which doubles the damping's effect.
constexpr double wall_damping = velocity_damping / 2;
/// Toward finite volumes, whose traces are not the adjoint of their differences. With Godunov's a standing
/// wave gains at degree 3 and 4, and twice that is too much for the step.
constexpr double seam_damping = 1.3;
/// No trace, and no body in a shared volume, is left less than this share of its volume after a step.
constexpr double least_growth = 0.1;
/// Over these jumps in v/c and p/ρc², the scheme gives way to Godunov's.
constexpr Range shock_jumps{0.005, 0.02}, shock_jumps_in_gas{0.05, 0.2};
/// So it does over these ratios of impedances, since a slope would tie a light volume to a stiff one, ...
constexpr Range contrasts{2, 4};
/// ... and over these changes of velocity within a volume, as shares of the speed that its heat is worth.
constexpr Range steep_changes{0.25, 0.5};

// Interfaces and contact

/// Less than this share of a face is round-off.
constexpr double least_rest = 1e-13;
/// Below this share of void on both sides, the part of a face that no aperture covers follows the stiffer
/// body.
constexpr double least_gap = 1e-6;
/// Where bodies share a face, a solid counts with this times its impedance.
constexpr double solid_impedance_factor = 1e4;
/// Over these shares of void a gap comes to be too wide to bear a pressure.
constexpr Range widest_gaps{0.5, 0.9};
/// Bonded surfaces come to hold each other over these shares of void, ...
constexpr Range touching_gaps{widest_pore, 2 * widest_pore};
/// ... and solids come to rub over these shares of anything between them.
constexpr Range film_shares{widest_pore, 10 * widest_pore};
/// Over these cosines a surface comes to face another, and to leave a gap until they meet.
constexpr Range opposed_cosines{0.75, 0.95};
/// Over these degrees of isolation a volume comes to count as a fragment, which may lie anywhere in it.
constexpr Range fragments{0.5, 1};
/// Surfaces come to stick as Coulomb's limit rises over these shares of the shear that would hold them.
constexpr Range sticking_shares{0.5, 1};
/// No body gives or takes more than this share of its volume at an interface in a step.
constexpr double most_strain = 0.4;
/// A fragment below this share of the material in its volume is dropped. The corners of a joint
/// shed larger ones, which nothing would hold.
constexpr double least_trace = 1e-6, least_trace_of_joint = 1e-4;
/// So is a thin film of gas whose waves are this much faster than those around it.
constexpr double most_speed_of_film = 2;
/// The share of Godunov's damping with which a fragment takes the pressure around it.
constexpr double fragment_damping = 0.5;

// Surface tension

/// A column of a height function ends within this many volumes to either side, at one that is this close to
/// full or empty. On its way the fraction may turn back by no more than the last.
constexpr int longest_column = 5;
constexpr double end_of_column = 1e-4, most_rise_in_column = 0.05;
/// A facet takes the contact angle of a wall that it meets within this many widths.
constexpr double farthest_contact = 1.5;
/// It bids an angle no more than this from its own, in radians, or the fit would fold over.
constexpr double most_turn_at_wall = 0.7;
/// The curvature leads by these shares of a volume's capillary time √(ρh³/σ), times κh, and for the second
/// times the widths that the surface moves in that time. More than the last would be too stiff for the step.
constexpr double lead_at_rest = 0.3, lead_in_motion = 7, longest_lead = 0.25;

// Implicit acoustics

/// The root mean square of the residuals, as shares of a volume. That of the drift stays in the density, and
/// times ρc² in the pressure. Both also fall by the third, down to round-off.
constexpr double drift_tolerance = 1e-11, kick_tolerance = 1e-8, least_reduction = 1e-4,
                 least_residual = 1e-14;
constexpr int most_iterations = 200;
/// In multigrid an edge is strong from this share of a node's strongest on.
constexpr double strong_share = 0.1;
/// A network with no more nodes than this, beside a few for each rank, is solved whole on every rank.
constexpr int most_gathered_nodes = 1000;
/// A step in which more than this share leaves a volume is repeated with half the length.
constexpr double most_flow_courant = 0.9;
/// Where the fluids fill less of a volume, an implicit step gives them the pressure of their surface. If it
/// took them for a light fluid that fills the volume, it would squeeze them out of every gap that closes.
constexpr double speck_share = 0.03;
/// Over these ranges of the fractions around it, a plane comes to stand for a surface, and not for a speck.
constexpr Range resolved_ranges{0.9, 0.99};

// The remap

/// The share of the jump in rotation on a face by which a volume is turned in a step.
constexpr double turning_rate = 0.1;
/// The density and the distortion may leave the range of their neighbours by this share.
constexpr double tolerated_overshoot = 0.02;
/// Over these shares of its speed, a fragment comes to move apart from its neighbours.
constexpr Range stray_slips{0.5, 1};
/// More than this share of a volume cannot leave it at once, and is taken from what enters.
constexpr double most_outflow = 0.75;

}  // namespace panta::band
