#include "panta/cartesian/cut/cut_band.hpp"

#include "panta/band/sides.hpp"

namespace panta::cartesian {

CutBand::CutBand(const BandBody::Parts& parts, const parallel::Communicator& ranks,
                 const solver::ObstacleMotion& obstacles)
    : parts_(parts),
      scheme_(parts.scheme),
      grid_(parts.grid),
      ranks_(ranks),
      obstacles_(obstacles),
      graph_(scheme_, grid_, parts.maps, obstacles.shapes()),
      seam_(scheme_, grid_, parts.maps, parts.coverage, graph_),
      band_(scheme_, ranks, graph_.graph()),
      geometry_needs_step_(
          obstacles.shapes().any_moves() ||
          (scheme_.setup.has_void && std::ranges::count(scheme_.setup.boundaries, model::BoundaryType::state,
                                                        &config::Boundary::type) > 0)) {}

std::span<const int> CutBand::entered_leaves(double time) {
  chosen_.clear();
  if (!obstacles_.shapes().any_moves()) return {};
  OpenBoxes& boxes = graph_.boxes_at(obstacles_.at(time));
  for (int side = 0; side < grid_.sides(); ++side) {
    for (const int slot : grid_.boundary_leaves(side)) {
      if (parts_.coverage.is_bulk(slot) && !boxes.of_cell(slot).empty()) chosen_.push_back(slot);
    }
  }
  return chosen_;
}

void CutBand::prepare(const Solution& solution, std::span<const int> cells, double time, double dt) {
  const bool is_known = std::exchange(has_profiles_, false) && !geometry_needs_step_;
  const bool is_new =
      !is_known && graph_.update(solution, cells, obstacles_.at(time), obstacles_.at(time + dt), ranks_);
  if (!is_known) graph_.load_materials(solution, band_.materials());
  band::describe_sides(scheme_, parts_.boundaries.values(), band_.materials(), time, dt, graph_.graph());
  if (is_new) band_.find_geometry();
}

void CutBand::run(const Step& step, std::span<const int> cells, Seam::Predict predict, bool may_crack) {
  prepare(step.old, cells, step.time, step.dt);
  seam_.take_states(step.old, cells, predict);
  const auto surface_pressure = [&](const Vec3& position, double time) {
    return parts_.boundaries.values().surface_pressure(position, time);
  };
  band_.step({step.time, step.dt, obstacles_.at(step.time), surface_pressure}, [&](int volume) {
    return may_crack && step.old.cover(graph_.place_of(volume).slot).is_failing();
  });
  seam_.impose_fluxes(step.dt, parts_.imposed);
}

void CutBand::store(const Selection& cells, Solution& next) {
  const model::Symmetry& symmetry = scheme_.symmetry();
  const int n = scheme_.variables;
  Pack* subcells = next.subcells.add_batch(cells);
  Repairs repairs{};
  Amounts supplied{};
  for (int i = 0; i < scheme_.in_cell(scheme_.subcells); ++i) {
    LaneGather([&](int l) {
      const int volume = graph_.volume_of(cells.items[l], i);
      return volume == band::none ? LaneRef{scheme_.void_state.data(), 0} : band_.results().ref(volume);
    }).copy(0, n, subcells + i * n);
    for (int l = 0; l < cells.count; ++l) {
      const int volume = graph_.volume_of(cells.items[l], i);
      if (volume == band::none) continue;
      const band::Band::Repair& repair = band_.repair(volume);
      lane(repairs.flattened, l) += repair.flattened;
      for (int k = 0; k < scheme_.conserved; ++k) {
        lane(repairs.added[k], l) += repair.added[k];
        if (scheme_.has_loads) lane(supplied[k], l) += symmetry.full_angle() * band_.supplied(volume)[k];
      }
    }
  }
  parts_.maps.adopt(cells, subcells, next);
  parts_.repairs.enter(cells, repairs);
  if (parts_.ledger.is_kept()) parts_.ledger.enter(Ledger::Book::of_subcells, cells, supplied);
}

void CutBand::store(Solution& next) {
  for_each_selection(graph_.cells(), [&](const Selection& cells) { store(cells, next); });
}

void CutBand::add_impulses_on_obstacles(double dt, model::PerEntry<Vec3>& impulses) const {
  std::vector<parallel::ExactSum> sums(3 * obstacles_.shapes().count());
  if (sums.empty()) return;
  band_.for_each_force([&](int obstacle, const Vec3& force) {
    for (int k = 0; k < 3; ++k) sums[3 * obstacle + k].add(force[k]);
  });
  ranks_.sum(sums);
  for (std::size_t k = 0; k < sums.size(); ++k)
    impulses[scheme_.setup.material_count() + k / 3][k % 3] +=
        dt * scheme_.symmetry().full_angle() * sums[k].value();
}

void CutBand::find_profiles(const Solution& solution, double time) {
  chosen_ = parts_.coverage.surface_leaves();
  grid_.cell_halo().send_some(
      0, [&](int slot) { return slot < grid_.leaves() && parts_.coverage.is_surface(slot); },
      [](int /*slot*/, std::span<double> /*values*/) {},
      [&](int slot, std::span<const double> /*values*/) { chosen_.push_back(slot); });
  std::ranges::sort(chosen_);
  prepare(solution, chosen_, time, 0);
  band_.find_profiles();
  has_profiles_ = true;
}

void CutBand::read_state(int slot, const Vec3& offset, Pack* state, int l) const {
  const band::Graph& graph = graph_.graph();
  Index point{};
  for (int d = 0; d < scheme_.dimension; ++d)
    point[d] = std::min(static_cast<int>(offset[d] * scheme_.subcells + 1e-9), scheme_.subcells - 1);
  const int own = graph_.volume_of(slot, flatten(point, scheme_.subcells));
  if (own == band::none) return;
  const band::Quad from_centre =
      band::quad_of(grid_.geometry().position(grid_.index(slot), offset)) - graph.volumes[own].centre;
  if (const auto found = band_.state_at(own, from_centre))
    write_lane({found->numbers(), std::size_t(scheme_.variables)}, state, l);
}

}  // namespace panta::cartesian
