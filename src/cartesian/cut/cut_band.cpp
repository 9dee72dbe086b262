#include "panta/cartesian/cut/cut_band.hpp"

namespace panta::cartesian {

CutBand::CutBody::CutBody(const BandParts& of_body, const geometry::Obstacles& shapes, band::Band& band)
    : parts(of_body),
      graph(parts.scheme, parts.grid, parts.maps, shapes),
      seam(parts.scheme, parts.grid, parts.maps, parts.coverage, graph),
      in_band(band.add(parts.scheme, graph.graph(), parts.boundaries.values())) {}

bool CutBand::CutBody::load(const Solution& solution, std::span<const int> cells, geometry::Poses before,
                            geometry::Poses after, const parallel::Communicator& ranks) {
  const bool is_new = graph.update(solution, cells, before, after, ranks);
  graph.load_materials(solution, in_band.materials());
  return is_new;
}

void CutBand::CutBody::store(const Selection& cells, Solution& next) const {
  const Scheme& scheme = parts.scheme;
  const model::Symmetry& symmetry = scheme.symmetry();
  const int n = scheme.variables;
  Pack* subcells = next.subcells.add_batch(cells);
  Repairs repairs{};
  Amounts supplied{};
  for (int i = 0; i < scheme.in_cell(scheme.subcells); ++i) {
    LaneGather([&](int l) {
      const int volume = graph.volume_of(cells.items[l], i);
      return volume == band::none ? LaneRef{scheme.void_state.data(), 0} : in_band.results().ref(volume);
    }).copy(0, n, subcells + i * n);
    for (int l = 0; l < cells.count; ++l) {
      const int volume = graph.volume_of(cells.items[l], i);
      if (volume == band::none) continue;
      const band::Body::Repair& repair = in_band.repair(volume);
      lane(repairs.flattened, l) += repair.flattened;
      for (int k = 0; k < scheme.conserved; ++k) {
        lane(repairs.added[k], l) += repair.added[k];
        if (scheme.has_loads) lane(supplied[k], l) += symmetry.full_angle() * in_band.supplied(volume)[k];
      }
    }
  }
  parts.maps.adopt(cells, subcells, next);
  parts.repairs.enter(cells, repairs);
  if (parts.ledger.is_kept()) parts.ledger.enter(Ledger::Book::of_subcells, cells, supplied);
}

CutBand::CutBand(std::span<const BandParts> bodies, const parallel::Communicator& ranks,
                 const loads::ObstacleMotion& obstacles)
    : scheme_(bodies.front().scheme),
      grid_(bodies.front().grid),
      ranks_(ranks),
      obstacles_(obstacles),
      band_(ranks),
      geometry_needs_step_(obstacles.shapes().any_moves() ||
                           (scheme_.setup.may_have_void() &&
                            std::ranges::count(scheme_.setup.boundaries, model::BoundaryType::state,
                                               &config::Boundary::type) > 0)) {
  for (const BandParts& parts : bodies) bodies_.emplace_back(parts, obstacles.shapes(), band_);
}

std::span<const int> CutBand::entered_leaves(int body, double time) {
  chosen_.clear();
  if (!obstacles_.shapes().any_moves()) return {};
  OpenBoxes& boxes = bodies_[body].graph.boxes_at(obstacles_.at(time));
  for (int side = 0; side < grid_.sides(); ++side) {
    for (const int slot : grid_.boundary_leaves(side)) {
      if (bodies_[body].parts.coverage.is_bulk(slot) && !boxes.of_cell(slot).empty()) chosen_.push_back(slot);
    }
  }
  return chosen_;
}

void CutBand::run(std::span<const Task> tasks, Predict predict, bool may_crack) {
  const double time = tasks.front().step.time, dt = tasks.front().step.dt;
  const bool is_known = std::exchange(has_profiles_, false) && !geometry_needs_step_;
  bool is_new = false;
  for (std::size_t k = 0; !is_known && k < tasks.size(); ++k) {
    is_new = bodies_[k].load(tasks[k].step.old, tasks[k].cells, obstacles_.at(time), obstacles_.at(time + dt),
                             ranks_) ||
             is_new;
  }
  band_.prepare(time, dt, is_new);
  for (int k = 0; k < std::ssize(tasks); ++k) {
    bodies_[k].seam.take_states(
        tasks[k].step.old, tasks[k].cells,
        [&](const Slots& cells, int side, Pack* traces) { predict(k, cells, side, traces); });
  }
  band_.step(time, dt, obstacles_.at(time), [&](int body, int volume) {
    return may_crack && tasks[body].step.old.cover(bodies_[body].graph.place_of(volume).slot).is_failing();
  });
  for (CutBody& body : bodies_) body.seam.impose_fluxes(dt, body.parts.imposed);
}

void CutBand::store(std::span<const Task> tasks) {
  for (std::size_t k = 0; k < tasks.size(); ++k) {
    for_each_selection(bodies_[k].graph.cells(),
                       [&](const Selection& cells) { bodies_[k].store(cells, tasks[k].step.next); });
  }
}

void CutBand::find_profiles(FunctionRef<const Solution&(int)> solution_of, double time) {
  bool is_new = false;
  for (int k = 0; k < std::ssize(bodies_); ++k) {
    const Coverage& coverage = bodies_[k].parts.coverage;
    chosen_ = coverage.surface_leaves();
    grid_.cell_halo().send_some(
        0, [&](int slot) { return slot < grid_.leaves() && coverage.is_surface(slot); },
        [](int /*slot*/, std::span<double> /*values*/) {},
        [&](int slot, std::span<const double> /*values*/) { chosen_.push_back(slot); });
    std::ranges::sort(chosen_);
    is_new =
        bodies_[k].load(solution_of(k), chosen_, obstacles_.at(time), obstacles_.at(time), ranks_) || is_new;
  }
  band_.prepare(time, 0, is_new);
  band_.find_profiles();
  has_profiles_ = true;
}

double CutBand::aperture(int body, int slot, int subcell, int side) const {
  if (!has(body, slot)) return 1;
  const band::StepData& data = bodies_[body].in_band.data;
  const int volume = bodies_[body].graph.volume_of(slot, subcell), l = data.graph.first_link(volume) + side;
  if (volume == band::none) return 0;
  const band::Link& link = data.graph.links[l];
  return data.geometry.apertures[l].touching /
         (data.geometry.on_ring(volume, link, {link.open.centroid, link.whole}).measure + band::tiny);
}

std::pair<int, band::Quad> CutBand::locate(int body, int slot, const Vec3& offset) const {
  const BandGraph& graph = bodies_[body].graph;
  Index point{};
  for (int d = 0; d < scheme_.dimension; ++d)
    point[d] = std::min(static_cast<int>(offset[d] * scheme_.subcells + 1e-9), scheme_.subcells - 1);
  const int own = graph.volume_of(slot, flatten(point, scheme_.subcells));
  if (own == band::none) return {own, band::Quad{}};
  return {own, band::quad_of(grid_.geometry().position(grid_.index(slot), offset)) -
                   graph.graph().volumes[own].centre};
}

void CutBand::read_state(int body, int slot, const Vec3& offset, Pack* state, int l) const {
  const auto [own, from_centre] = locate(body, slot, offset);
  if (own == band::none) return;
  if (const auto found = bodies_[body].in_band.state_at(own, from_centre))
    write_lane({found->numbers(), std::size_t(bodies_[body].parts.scheme.variables)}, state, l);
}

void CutBand::read_gradients(int body, int slot, const Vec3& offset, diagnostics::Gradients& gradients,
                             int l) const {
  if (const auto [own, from_centre] = locate(body, slot, offset); own != band::none)
    bodies_[body].in_band.read_gradients(own, from_centre, gradients, l);
}

}  // namespace panta::cartesian
