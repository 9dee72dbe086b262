// The limiter's scheme: MUSCL-Hancock finite volumes on the subcells of a batch of troubled cells.
//
// Two troubled cells compute their common face from the same numbers, so they agree to the bit.
// The virtual functions are where a sharp free surface departs from the plain scheme.
#pragma once

#include "panta/cartesian/state/patch.hpp"
#include "panta/solver/resets.hpp"

namespace panta::cartesian {

/// What a batch of troubled cells must know beyond the old averages.
struct Surroundings {
  Mask first_order;
  std::array<Mask, 6> first_order_beyond;
  /// The shares of ShockSensor.
  std::array<Pack, 3> rusanov_within;
  std::array<Pack, 6> rusanov_on_side;
  /// Where a finer level lies beyond a side, the flux there is that level's.
  std::array<Mask, 6> is_imposed;
  std::array<const Pack*, 6> imposed{};
};

class SubcellScheme {
 public:
  static constexpr int rim = 2;
  using State = std::array<Pack, model::max_variables>;

  /// What the last advance did besides transport, summed over each cell's subcells.
  struct Repairs {
    Pack flattened;  ///< subcells that lost their slopes, or were reset, to stay admissible
    std::array<Pack, solver::Resets::size>
        added;  ///< mass, momentum and energy per subcell volume, as the state orders them
  };

  SubcellScheme(const Scheme& scheme, const Grid& grid, Boundaries& boundaries);
  virtual ~SubcellScheme() = default;

  /// Sets `result` to the subcell averages after `dt`. `old` holds those of all cells within reach.
  void advance(const Slots& cells, const SparseField& old, const Surroundings& around, double time, double dt,
               Pack* result);

  int reach() const { return patch_.reach(); }
  /// The numerical flux of the neighbours on one side, at each subcell face, in that side's frame.
  const Pack* outer_flux(int side) const { return rim_fluxes_[side][side % 2].data(); }
  const Repairs& repairs() const { return repairs_; }

 protected:
  /// What SurfaceScheme adds to a side.
  struct CutSide {
    Pack fraction;
    Pack staying;       ///< the fraction that is left after the step's outflow
    Pack is_near_void;  ///< 1 or 0; −1 beyond the domain
    Pack aperture;      ///< the share of the face through which the two materials push on each other

    Pack strain_weight;  ///< of this face's velocity in the subcell's strain rate
    Pack signal_speed;
    Pack wetted;         ///< the share of the face that this subcell's material covers at half time
    Pack free_velocity;  ///< of the part that touches no other material
    /// Times the fraction of material, and of void: the most of it that may leave through this face.
    std::array<Pack, 2> drain_speeds;
    /// What the half step's change of velocity adds to the traction, across one subcell.
    std::array<Pack, 3> half_step_traction;
    std::array<Pack, 3> traction;  ///< at the centre
    State centre;                  ///< primitive
    State carried;                 ///< the contents of a unit volume of the material that leaves
  };

  /// One side of a subcell at half time, in that side's frame.
  struct Side {
    std::array<Pack, 2 * model::max_variables> trace;
    State primitive;
    CutSide cut;  ///< with a sharp surface
  };

  /// A subcell at half time, in primitive variables.
  struct Subcell {
    int place;    ///< in the patch
    Index point;  ///< counted from the cell's first subcell
    Mask is_constant;
    State centre;
    std::array<State, 3> half_slopes;
    std::array<Side*, 6> sides;
  };
  using FluxPair = std::array<State, 2>;  ///< by the subcell below a face, and by the one above

  /// Half of van Leer's monotonised central slope.
  PANTA_INLINE static Pack limited_half_slope(const Pack& below, const Pack& above) {
    const Pack zero(0.), central = 0.25 * (below + above);
    return max(min(central, max(min(below, above), zero)), min(max(below, above), zero));
  }

  /// Fills primitive_ from the patch, and returns the conserved variables that belong to it.
  virtual const Pack* prepare();
  virtual void find_slopes(Subcell& cell) const;
  /// May correct the centre after the half step.
  virtual void adjust_half_step(Subcell& /*cell*/, double /*dt*/) const {}
  /// Adds to `state` all that happens within the subcell. It is null for those around the cell.
  virtual void begin_subcell(Subcell& cell, double dt, Pack* state) const;
  /// Completes a side beyond the domain, whose trace is set. `beyond` is its place in the patch.
  virtual void complete_outer(int /*side*/, int /*beyond*/, const Side& /*own*/, Side& /*outer*/) const {}
  /// `riemann`, if not null, holds the Riemann solver's fluxes already.
  virtual void find_flux(int direction, const Side& left, const Side& right, const FluxPair* riemann,
                         FluxPair& fluxes) const;
  virtual void finish_subcell(int place, double dt, Pack* state);

  const Scheme& scheme_;
  Boundaries& boundaries_;
  Patch patch_;
  Vec3 inverse_spacing_;
  std::vector<Pack> primitive_;
  Repairs repairs_{};

 private:
  static void copy_side_where(const Mask& lanes, const Side& from, Side& to);
  Mask find_traces(Subcell& cell) const;
  void add_inner_change(const Subcell& cell, double dt, bool with_fluxes, Pack* state) const;
  Mask reconstruct(const Pack* conserved, const Mask& first_order, double dt, Subcell& cell) const;
  bool find_outer_side(const Slots& cells, const Index& point, int side, double time, double dt,
                       const Side& own, const Side& other);
  void cross_face(const Slots& cells, const Index& point, int direction, double time, double dt,
                  const Surroundings& around, const Side* left, const Side* right, Pack* result);
  void impose_flux(int side, const Surroundings& around, double dt, Pack* result) const;

  const Grid& grid_;
  std::array<basis::BoxRule, 6> face_rules_;
  std::vector<Side> side_pool_;
  Slots cells_{};
  double time_ = 0;
  Subcell cell_{};
  Side outer_{};
  Pack rusanov_share_{};  ///< of the face being crossed
  std::array<std::vector<Side*>, 3> waiting_;
  /// On each side of the cell, for the subcells below and above: the flux of mass, momentum and energy that
  /// was applied, and the Riemann solver's for the other variables.
  std::array<std::array<std::vector<Pack>, 2>, 6> rim_fluxes_;
};

}  // namespace panta::cartesian
