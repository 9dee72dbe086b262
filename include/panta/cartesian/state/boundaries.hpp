// What lies beyond the sides of the domain.
#pragma once

#include <optional>
#include <unordered_map>

#include "panta/cartesian/mesh/geometry.hpp"
#include "panta/cartesian/state/wall_gradient.hpp"
#include "panta/core/function_ref.hpp"
#include "panta/solver/boundary_values.hpp"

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

  /// Sets, in the site's lanes, the mean state of the cells outside the domain that continue the column.
  /// Layer 0 touches the side.
  void outer_state(const BoundarySite& site, double time, const Column& column, int layer, Pack* outer);
  /// Sets, in the site's lanes, the traces that face the `own` ones: one at each point of `rule`, or with
  /// `averaged` one for the whole face. `means` gives the state within for each.
  void outer_traces(const BoundarySite& site, const basis::BoxRule& rule, bool averaged, double time,
                    double dt, const Pack* own, FunctionRef<const Pack*()> means, Pack* outer);

  /// The mean over the site's cells, which lie outside the domain.
  void given_state(const BoundarySite& site, double time, Pack* outer);
  /// Beyond an inlet or outlet: see BoundaryValues::flow_beyond. The site's cells lie within.
  void flow_beyond(const BoundarySite& site, double time, const Pack& fraction, const Pack* material,
                   const solver::Occupant& occupant, Pack* outer);
  /// 0 in the other lanes.
  std::array<Pack, 3> wall_velocity(const BoundarySite& site, const Vec3& offset, double time);
  /// config::Boundary::load_at; 0 in the other lanes.
  std::array<Pack, 3> load(const BoundarySite& site, const Vec3& offset, double time);
  /// That of the void; 0 in the other lanes.
  Pack surface_pressure(const BoundarySite& site, const Vec3& offset, double time);

  /// Whether outer_state needs the site's cells.
  bool has_formulas(int side) const {
    const model::BoundaryType type = scheme_.boundary_type(side);
    return type != model::BoundaryType::wall && type != model::BoundaryType::open;
  }
  solver::BoundaryValues& values() { return values_; }
  void report_bad_formula() { values_.report_bad_formula(); }

 private:
  using Sample = FunctionRef<void(const Vec3& offset, double time, double weight)>;

  /// The part of a face and the time over which one trace is averaged.
  struct Window {
    std::span<const Vec3> points;
    std::span<const double> weights;
    double time;
    double dt;
  };

  struct PositionHash {
    std::size_t operator()(const Vec3& position) const;
  };

  void recall_initial_state(int side, const Vec3& position, Pack* primitive, int index);
  void for_each_sample(const BoundarySite& site, const Window& window, Sample sample) const;
  void given_trace(const BoundarySite& site, const Window& window, Pack* outer);
  const Pack* spread_radially(const BoundarySite& site, double cells, const Pack* inner, Pack* outer) const;
  std::array<Pack, 3> mean_wall_velocity(const BoundarySite& site, const Window& window);
  std::array<Pack, 3> mean_load(const BoundarySite& site, const Window& window);
  model::GivenFlow<Pack> flow(const BoundarySite& site, const Vec3& offset, double time);
  model::GivenFlow<Pack> mean_flow(const BoundarySite& site, const Window& window);
  void read_state(const BoundarySite& site, const Vec3& offset, double time, Pack* primitive);

  const Scheme& scheme_;
  solver::BoundaryValues values_;
  basis::Quadrature time_rule_;
  basis::BoxRule cell_rule_;
  std::array<bool, 6> is_constant_{};
  /// Beyond absorbing sides: each step asks for the same points many times.
  std::unordered_map<Vec3, std::size_t, PositionHash> initial_places_;
  std::vector<double> initial_states_;
};

}  // namespace panta::cartesian
