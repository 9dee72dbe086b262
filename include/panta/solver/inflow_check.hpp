// Sides that are used as inlets, and cannot pose that flow.
//
// A side of the type state gives way to the waves from within, so it delivers less than its velocity. One of
// the type traction bounds no total pressure, so a streak that is faster than the rest gains on it.
#pragma once

#include "panta/solver/side_lattice.hpp"

namespace panta::solver {

class InflowCheck {
 public:
  InflowCheck(const config::Case& setup, const parallel::Communicator& ranks);

  /// Throws an input error if the inflow through a traction side has run away. Collective.
  void refuse_runaway(const Solver& solver, double time);
  /// For the end of a run: what a lasting inflow owes to the kind of its side, or nothing. Collective, and
  /// valid on the root.
  std::string warning(const Solver& solver, double time);

 private:
  /// The flow that enters at one point.
  struct Inflow {
    int side;
    double speed;
    double mach;   ///< by its own speed of sound, or by that at the given density if that is less
    double given;  ///< the side's speed, or for a traction side the initial one
  };
  /// Those that, at the greater of their two speeds, have crossed half of the domain by now.
  std::vector<Inflow> lasting_inflows(const Solver& solver, config::Boundary::Type type, double time);

  const config::Case& setup_;
  const parallel::Communicator& ranks_;
  std::vector<SideLattice> lattices_;
};

}  // namespace panta::solver
