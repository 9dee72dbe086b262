// A step with implicit acoustics. The pressure binds all leaves together, so they form one band, and all
// levels take the same step.
#pragma once

#include "panta/cartesian/implicit/body_graph.hpp"

namespace panta::cartesian {

class ImplicitStepper {
 public:
  explicit ImplicitStepper(const Context& context);

  /// Advances the leaves. If it fails, they are as they were. Collective.
  std::optional<solver::Failure> step(Levels levels, double time, double dt, Interventions& interventions);

  /// At the end of the last step. Collective.
  double surface_energy() const { return band_.surface_energy(); }

 private:
  struct Part {
    Part(const Scheme& of_body, LeafGraph& leaves, band::Band& band);

    /// After a pass.
    LaneRef result_of(int leaf) const;

    const Scheme& scheme;
    solver::BoundaryValues values;
    BodyGraph graph;
    band::Body& in_band;
    std::vector<LaneRef> states;  ///< by leaf, before a pass
  };

  std::optional<solver::Failure> run(band::Pass pass, double time, double dt, bool has_new_leaves,
                                     Interventions& interventions);
  std::optional<solver::Failure> find_fault(Part& part);
  void book(Part& part, Interventions& interventions) const;
  void store(const Part& part, int level, Body& body) const;

  const Context& context_;
  LeafGraph leaves_;
  band::Band band_;
  std::deque<Part> parts_;
};

}  // namespace panta::cartesian
