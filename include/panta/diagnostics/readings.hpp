// What a mesh hands to the diagnostics, which know no mesh.
#pragma once

#include "panta/diagnostics/mixture.hpp"
#include "panta/solver/scheme_base.hpp"

namespace panta::diagnostics {

/// Points of a quadrature over one material, one in each lane.
struct Points {
  const solver::SchemeBase& scheme;
  model::Position position;
  Pack volume;  ///< void included, and around any revolution; 0 in the lanes that do not count
  const Pack* state;
  const Gradients* gradients;  ///< null unless the case needs them, and the detail gives them
};

struct SurfacePiece {
  int body;      ///< the material that it bounds
  int obstacle;  ///< among the bodies, if it is a wall; else −1
  Vec3 position;
  Vec3 normal;           ///< out of the material
  double area;           ///< around any revolution
  const Fields& fields;  ///< as fields_within gives them, in every lane
};

inline bool needs_gradients(std::span<const model::FieldGroup> fields) {
  return std::ranges::any_of(fields, [](const model::FieldGroup& group) {
    return model::holds(model::field::vorticity, group.first) || group.first == model::field::schlieren.first;
  });
}

/// The fields within the scheme's body, where its fraction and `alpha` are 1. Returns its true fraction.
Pack fields_within(const solver::SchemeBase& scheme, const Pack* state, const Gradients* gradients,
                   Fields& fields);

/// Makes the fields that tell where the bodies are say that this one fills the point.
template <class Real>
void fill_with(const config::Case& setup, int body, Real* fields) {
  const int count = static_cast<int>(setup.bodies.size());
  for (int other = 0; other < count; ++other)
    fields[model::field_count + other] = Real(other == body ? 1. : 0.);
  fields[model::field_count + count] = Real(1. * body);
  fields[model::field::alpha.first] = Real(1.);
}

}  // namespace panta::diagnostics
