// The sources of a case beside gravity. A force f and a heat q, for a unit volume of material, give
//   S = α (0, f, f·v + q)
// in the equations of mass, momentum and energy.
#pragma once

#include "panta/core/error.hpp"
#include "panta/loads/absorbing_layers.hpp"
#include "panta/loads/point_source.hpp"

namespace panta::loads {

class Sources {
 public:
  Sources(const config::Case& setup, const model::Physics& physics);

  bool exist() const { return !setup_.sources.empty() || layers_.exist(); }
  /// The lanes in which any may act within a box.
  Mask reach(const model::Position& centre, const Vec3& half_widths) const;
  /// A model::SourceTerm. A formula that gives a bad value fails the step; report_bad_formula() then throws.
  void add(model::Place place, double dt, const Pack* state, Pack* change);
  void report_bad_formula();

  /// The mesh fits them before a step.
  std::vector<PointSource> points;

 private:
  /// Of a source that acts on the volume.
  struct Term {
    int source;
    int component;  ///< of the force; 3 is the heat
    PackFormula formula;
  };

  void wrap(model::Position& position) const;
  Pack evaluate(const Term& term, const model::Place& place);
  void note_bad_value(int source, const model::Place& place, const Pack& value);

  const config::Case& setup_;
  model::VariableSet set_;
  std::vector<Term> terms_;
  std::vector<int> point_indices_;  ///< among the case's sources
  AbsorbingLayers layers_;
  std::optional<Error> error_;
};

}  // namespace panta::loads
