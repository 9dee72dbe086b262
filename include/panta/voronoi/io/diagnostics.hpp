// The solution as outputs see it.
#pragma once

#include "panta/solver/bodies.hpp"
#include "panta/voronoi/io/body_reader.hpp"

namespace panta::voronoi {

/// See solver::Solver for each function.
class Diagnostics {
 public:
  /// `band` is null unless the surface is sharp.
  Diagnostics(const Bodies& bodies, const Mesh& mesh, Band* band);

  solver::Integrals integrals(int material) const;
  std::vector<solver::ErrorNorms> errors(double time, double state_time) const;
  /// `materials` may be empty.
  void sample(double time, std::span<const Vec3> points, std::span<const int> materials,
              std::span<solver::Sample> values) const;
  void visit_points(double time, solver::Detail detail,
                    FunctionRef<void(const diagnostics::Points&)> visit) const;
  void visit_surfaces(double time, FunctionRef<void(const diagnostics::SurfacePiece&)> visit) const;
  /// A row for each own cell: these fields of its mean, in the largest body or the `only` material.
  Rows mean_fields(double time, std::span<const model::FieldGroup> groups, std::optional<int> only) const;

 private:
  std::vector<Place> locate(std::span<const Vec3> points) const;
  Fields fields_at(const PerLane<Place>& places, bool has_profiles, std::optional<int> only = {}) const;

  const Bodies& bodies_;
  const Scheme& scheme_;  ///< for what is alike in all
  const std::vector<Polygon>& polygons_;
  const Mesh& mesh_;
  Band* band_;
  std::vector<BodyReader> readers_;
};

}  // namespace panta::voronoi
