// The model as the schemes see it: the point physics, applied to arrays of packs.
//
// An array of `count` points holds the variables of each point together. The variable set is chosen once,
// at run time, so no scheme is compiled more than once.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "panta/core/pack.hpp"
#include "panta/model/fields.hpp"
#include "panta/model/low_mach.hpp"
#include "panta/model/material.hpp"
#include "panta/model/symmetry.hpp"
#include "panta/model/variables.hpp"

namespace panta::model {

/// One array for each direction; null beyond the dimension. Passed by reference: a copy would load at once
/// what was just stored in parts, which stalls the processor.
template <class T>
using PerDirection = std::array<T*, 3>;

enum class Flux { rusanov, contact };

/// How the Riemann problems of some faces are solved.
struct RiemannSolver {
  Flux flux;
  const LowMach<Pack>* low_mach = nullptr;  ///< null for plain upwinding, as it must be with a free surface
  const Pack* rusanov_share = nullptr;      ///< how far the contact flux gives way to Rusanov's, from 0 to 1
};

template <class Real>
struct FaceState;

/// How the material at a point answers a disturbance.
struct Response {
  std::array<std::array<Pack, 3>, 3> tractions;  ///< p I − σ
  Pack pressure_wave_speed;
  Pack shear_wave_speed;
  Pack temperature;  ///< with heat conduction only
};

/// What a law of strength depends on.
struct Loading {
  Pack density, pressure;
  Pack energy;  ///< e
  Pack von_mises;
  Pack shear_modulus;  ///< G, for a small further strain
  Pack temperature;    ///< 0 unless it is asked for
};

/// The primitive variables of a finite volume along one direction: centre ∓ half_slopes on its sides.
struct LinearProfile {
  const Pack* centre;
  const Pack* half_slopes;
  const int* frame;  ///< VariableSet::normal_frame of the direction
};

class Physics {
 public:
  Physics(const Material& material, VariableSet variables) : material_(material), variables_(variables) {}
  virtual ~Physics() = default;

  const Material& material() const { return material_; }
  const VariableSet& variables() const { return variables_; }
  /// The coefficients of the non-conservative products at a point: v, then T.
  int coefficient_count() const { return variables_.components() + 1; }

  virtual void to_primitive(const Pack* conserved, int count, Pack* primitive) const = 0;
  virtual void to_conserved(const Pack* primitive, int count, Pack* conserved) const = 0;

  /// Φ_d of transport.hpp, the coefficients, and with heat conduction the rate at which J decays.
  virtual void transport_terms(const Pack* states, int count, const PerDirection<Pack>& terms,
                               Pack* coefficients, Pack* decay_rates) const = 0;
  /// −Σ_d M_d differences_d along x and y.
  virtual void transport_change(const Pack* coefficients, int count,
                                const PerDirection<const Pack>& differences, Pack* changes) const = 0;
  virtual void add_change_along_z(const Pack* coefficients, int count, const Pack* differences,
                                  Pack* changes) const = 0;
  /// Subtracts from `change` the weighted sum of the non-conservative products at the points. Of the
  /// differences it reads only those of the variables that have no flux in that direction.
  virtual void subtract_products(const Pack* coefficients, std::span<const double> weights,
                                 const PerDirection<const Pack>& differences, Pack* change) const = 0;

  /// Subtracts from each change its scale times the mean of curvature.hpp's divergences along the hoops. The
  /// scales are Δt hoops/r.
  virtual void subtract_hoop_divergence(const Symmetry& symmetry, const Pack* states, const Pack* scales,
                                        int count, Pack* changes) const = 0;

  /// The traces of riemann.hpp. Returns the lanes in which every state is admissible.
  virtual Mask traces(const Pack* primitive, int count, Pack* traces) const = 0;
  /// The same for the lower and the upper side of a profile, in their frame. One that is null is only
  /// checked.
  virtual Mask side_traces(const LinearProfile& profile, const std::array<Pack*, 2>& traces) const = 0;
  /// Subtracts from the conserved `state` the path integral across a profile, times Δt/Δx. Returns the lanes
  /// in which both sides are admissible.
  virtual Mask advance_along(const LinearProfile& profile, double ratio, Pack* state) const = 0;
  /// The path integral across one finite volume, from the trace on its lower face to that on its upper face.
  virtual void path_integral(const Pack* centre_primitive, const Pack* lower, const Pack* upper,
                             Pack* integral) const = 0;
  virtual void face_fluxes(const RiemannSolver& solver, const Pack* left, const Pack* right, int count,
                           Pack* left_flux, Pack* right_flux) const = 0;
  /// The same through faces that move along x, each at its own speed.
  virtual void moving_face_fluxes(const RiemannSolver& solver, const Pack* left, const Pack* right,
                                  const Pack* speeds, int count, Pack* left_flux, Pack* right_flux) const = 0;
  /// The parts of the contact flux, for a scheme that assembles its own.
  virtual void face_state(const Pack* left, const Pack* right, FaceState<Pack>& face) const = 0;
  virtual void respond(const Pack* primitive, Response& response) const = 0;
  virtual Loading loading(const Pack* state, bool with_temperature) const = 0;
  /// See open_ghost in boundary.hpp.
  virtual void open_trace(Flux flux, const Pack* own, const Pack* mean, double outward,
                          Pack* ghost) const = 0;

  /// The lanes in which every state is admissible.
  virtual Mask admissible(const Pack* states, int count) const = 0;
  /// The largest Σ_d (|v_d| + signal speed) weights_d outside the void; infinite in lanes that hold an
  /// inadmissible state. `modulus`, if given, becomes the least bulk modulus ρc², with the void taken as at
  /// rest.
  virtual Pack signal_rate(const Pack* states, int count, const Vec3& weights,
                           Pack* modulus = nullptr) const = 0;

  /// Viscous and thermal relaxation by backward Euler, toward equilibrium or toward given states.
  virtual void relax(Pack* states, int count, double dt, const Pack* anchors) const = 0;
  /// Plastic flow, which is split from the transport.
  virtual void yield(Pack* states, int count, double dt) const = 0;
  /// See unwind in relaxation.hpp.
  virtual void unwind(Pack* states, int count, double dt) const = 0;

  /// One point's fields, in the order of FieldValues.
  virtual void fields(const Pack* state, std::span<Pack, field_count> values) const = 0;

  /// Of one point, at the pressure that it bears.
  Pack sound_speed_squared(const Pack* state) const;
  /// Puts a user's state into one lane of a point's primitive variables.
  void set_primitive(const PointState& state, Pack* primitive, int lane) const;
  /// Names the variable that makes one lane of a state inadmissible, and gives the state's values.
  std::string describe_fault(const Pack* state, int lane) const;

 protected:
  Material material_;
  double modulus_at_rest_ = material_.modulus_at_rest();
  /// How many scalars the physics of a point may read.
  int seen_scalars_ =
      material_.general_law() != nullptr || material_.modulus_scalar >= 0 ? material_.scalars : 0;
  VariableSet variables_;
};

std::unique_ptr<const Physics> make_physics(const Material& material, VariableSet variables);

}  // namespace panta::model
