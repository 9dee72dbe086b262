// What lies beyond the sides of the domain.
#pragma once

#include <optional>

#include "panta/cartesian/geometry.hpp"
#include "panta/cartesian/wall_gradient.hpp"
#include "panta/core/error.hpp"
#include "panta/core/function_ref.hpp"

namespace panta::cartesian {

/// Cells or subcells on a side of the domain, in some lanes of a batch.
struct BoundarySite {
  const Geometry& geometry;
  int side;
  PerLane<bool> lanes{};
  PerLane<Index> cells{};

  Mask mask() const {
    return lanes_where([&](int l) { return lanes[l]; });
  }
};

class Boundaries {
 public:
  explicit Boundaries(const Scheme& scheme);

  bool mirrors(int side) const;

  /// Sets, in the site's lanes, the mean state of the cells outside the domain that continue the column.
  /// Layer 0 touches the side.
  void outer_state(const BoundarySite& site, double time, const Column& column, int layer, Pack* outer);
  /// Sets, in the site's lanes, the traces that face the `own` ones: one at each point of `rule`, or with
  /// `averaged` one for the whole face. An open side needs the `mean` state behind each.
  void outer_traces(const BoundarySite& site, const basis::BoxRule& rule, bool averaged, double time,
                    double dt, const Pack* own, const Pack* mean, Pack* outer);

  /// A formula that gives bad values during a step yields NaN, which fails the step. This then throws its
  /// error.
  void report_bad_formula();

 private:
  using Sample = FunctionRef<void(const Vec3& offset, double time, double weight)>;

  void for_each_sample(const BoundarySite& site, std::span<const Vec3> points,
                       std::span<const double> weights, double time, double dt, Sample sample) const;
  void add_given_trace(const BoundarySite& site, const Vec3& offset, double time, double weight, Pack* outer);
  void read_state(const BoundarySite& site, const Vec3& offset, double time, Pack* primitive);
  std::array<Pack, 3> twice_wall_velocity(const BoundarySite& site, const Vec3& offset, double time);
  Vec3 position(const BoundarySite& site, int lane, const Vec3& offset, bool on_boundary) const;

  const Scheme& scheme_;
  basis::Quadrature time_rule_;
  basis::BoxRule cell_rule_;
  std::array<bool, 6> is_constant_{};
  std::optional<Error> error_;
};

}  // namespace panta::cartesian
