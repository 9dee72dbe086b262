#include "panta/cartesian/contact/band.hpp"

#include "panta/solver/mixed_volume.hpp"

namespace panta::cartesian {

Band::Band(std::span<const Scheme> schemes, std::span<const BandBody::Parts> bodies)
    : mesh_(schemes, bodies.front().grid), can_fail_(std::ranges::any_of(schemes, [](const Scheme& scheme) {
        return scheme.setup.material.can_fail();
      })) {
  for (const BandBody::Parts& parts : bodies) bodies_.emplace_back(parts, mesh_);
  for (BandBody& body : bodies_) (body.scheme().is_obstacle() ? obstacles_ : materials_).emplace_back(body);
  if (schemes.front().has_contacts) contacts_.emplace(bodies.front().grid, mesh_, bodies_);
  if (bodies.size() > 1) joint_remap_.emplace(mesh_, bodies_);
}

/// The fullest material, or else the void.
solver::Occupant Band::occupant_of(int batch) const {
  solver::Occupant found{Pack(bodies_.front().scheme().setup.ambient_pressure)};
  for (const BandBody& body : materials_) {
    const Scheme& scheme = body.scheme();
    const BandNode& node = body.nodes[batch];
    const Mask is_fullest = node.fraction > found.fraction;
    if (!any(is_fullest)) continue;
    BandState primitive;
    model::Response response{};
    scheme.physics->to_primitive(node.state.data(), 1, primitive.data());
    scheme.physics->respond(primitive.data(), response);
    const Pack impedance = primitive[model::VariableSet::density()] * response.pressure_wave_speed;
    found.pressure = select(is_fullest, primitive[scheme.set.pressure()], found.pressure);
    found.impedance = select(is_fullest, impedance, found.impedance);
    copy_where(is_fullest, &primitive[model::VariableSet::velocity(0)], scheme.set.components(),
               found.velocity.data());
    found.fraction = max(found.fraction, node.fraction);
  }
  return found;
}

/// The given states fill what the obstacles leave. Beyond an outlet the bodies go on as they are.
void Band::make_room_beyond_sides() {
  for (const BandMesh::Given& given : mesh_.given()) {
    if (bodies_.front().scheme().setup.boundaries[given.side].is_outlet()) continue;
    Pack room(1.);
    for (const BandBody& obstacle : obstacles_) room -= obstacle.nodes[given.batch].fraction;
    for (BandBody& body : materials_) {
      if (body.nodes.places[given.batch] > 0)
        body.nodes[given.batch].fraction *=
            select(room > Pack(model::FreeSurface::negligible), room, Pack(0.));
    }
  }
}

void Band::find_void() {
  for (BandBody& body : bodies_) {
    for (const int batch : body.nodes.filled) {
      Pack total(0.);
      for (const BandBody& other : bodies_) total += other.nodes[batch].fraction;
      body.nodes[batch].void_fraction = solver::void_beside(total);
    }
  }
}

void Band::run_lagrangian_step(double time, double dt) {
  const auto stage = [&](void (LagrangianStep::*own)(), void (Contacts::*between)()) {
    for (BandBody& body : materials_) (body.lagrangian_step.*own)();
    if (contacts_) (*contacts_.*between)();
  };
  // 1. The stencils, and the strain of half a step.
  for (BandBody& body : materials_) body.lagrangian_step.begin(time, dt);
  for (BandBody& body : obstacles_) body.lagrangian_step.translate(time, dt);
  if (contacts_) contacts_->touch(dt);
  stage(&LagrangianStep::find_stencils, &Contacts::couple);
  stage(&LagrangianStep::drift_half, &Contacts::push);
  // 2. The forces at half time.
  for (BandBody& body : materials_) {
    if (body.scheme().setup.has_surface_loads()) body.surface_loads.push(time + dt / 2);
  }
  stage(&LagrangianStep::find_forces, &Contacts::give_way);
  stage(&LagrangianStep::kick, &Contacts::strain);
  // 3. The strain and the work of the whole step.
  for (BandBody& body : materials_) {
    body.surface_loads.work();
    body.lagrangian_step.drift();
  }
}

void Band::run(std::span<const Task> tasks) {
  model::PerBody<BandMesh::BodyView> views{};
  for (std::size_t k = 0; k < tasks.size(); ++k)
    views[k] = {&bodies_[k].scheme(), &bodies_[k].coverage(), &tasks[k].step.old, tasks[k].cells};
  mesh_.update(std::span(views).first(tasks.size()));
  for (std::size_t k = 0; k < tasks.size(); ++k) bodies_[k].load(tasks[k].step);
  const Step& step = tasks.front().step;
  for (BandBody& body : bodies_)
    body.load_beyond_sides(step.time + step.dt / 2, [&](int batch) { return occupant_of(batch); });
  if (!obstacles_.empty()) make_room_beyond_sides();
  if (bodies_.size() > 1) find_void();
  for (BandBody& body : bodies_) body.apertures.run();

  for (BandBody& body : bodies_) body.apply_sources(step, 0);
  run_lagrangian_step(step.time, step.dt);
  for (BandBody& body : bodies_) body.apply_sources(step, 1);
  if (joint_remap_) {
    joint_remap_->run();
  } else {
    Remap& remap = bodies_.front().remap;
    remap.run([&](int batch) { return remap.find_outflow(batch); });
  }
  for (BandBody& body : materials_) body.impose_fluxes(step.dt);
}

void Band::store(const Selection& cells, std::span<const Task> tasks, bool may_crack) {
  model::PerBody<Pack*> subcells{};
  model::PerBody<Repairs> repairs;
  model::PerBody<Mask> may_open;
  for (std::size_t k = 0; k < tasks.size(); ++k) {
    subcells[k] = bodies_[k].begin_storing(cells, tasks[k].step.next);
    repairs[k] = {};
    may_open[k] =
        lanes_where([&](int l) { return may_crack && tasks[k].step.old.cover(cells.items[l]).is_failing(); });
  }
  const Scheme& sizes = bodies_.front().scheme();
  const Rings rings(mesh_.grid(), cells.items);
  for (int i = 0; i < mesh_.cells().subcells(); ++i) {
    const Slots nodes = mesh_.nodes_of(cells.items, i);
    model::PerBody<solver::BodyInVolume> volume;
    model::PerBody<Repairs> own;
    std::size_t count = 0;
    for (std::size_t k = 0; k < tasks.size(); ++k) {
      if (subcells[k] == nullptr) continue;
      own[k] = {};
      const Scheme& scheme = bodies_[k].scheme();
      volume[count] = {&scheme, subcells[k] + i * scheme.variables, own[k].added.data(), &own[k].flattened,
                       may_open[k]};
      bodies_[k].remap.take_results(nodes, volume[count++].state);
    }
    solver::tidy_bodies(std::span(volume).first(count), bodies_.size() > 1);
    if (can_fail_) solver::fracture_bodies(std::span(volume).first(count));
    const Rings subcell = rings.part(mesh_.cells().point(i), sizes.subcells);
    for (std::size_t k = 0; k < tasks.size(); ++k) {
      if (subcells[k] != nullptr) repairs[k].add(subcell, own[k]);
    }
  }
  for (std::size_t k = 0; k < tasks.size(); ++k) {
    if (subcells[k] != nullptr) bodies_[k].store(cells, subcells[k], repairs[k], tasks[k].step.next);
  }
}

void Band::store(std::span<const Task> tasks, bool may_crack) {
  // Cells of the same bodies share batches.
  for (auto& [bits, slots] : cells_by_bodies_) slots.clear();
  for (const int slot : mesh_.cells().slots()) {
    if (slot >= mesh_.grid().leaves() || !mesh_.cells().is_in_band(slot)) continue;
    int bits = 0;
    for (const BandBody& body : bodies_) bits = 2 * bits + (body.coverage().is_surface(slot) ? 1 : 0);
    cells_by_bodies_[bits].push_back(slot);
  }
  for (const auto& [bits, slots] : cells_by_bodies_)
    for_each_selection(slots, [&](const Selection& cells) { store(cells, tasks, may_crack); });
}

/// `density` is for a unit volume.
void Band::add_over_nodes(int batch, const Pack& density, parallel::ExactSum& sum) const {
  const Scheme& scheme = bodies_.front().scheme();
  const double volume = mesh_.grid().geometry().cell_volume() / scheme.in_cell(scheme.subcells);
  const Pack amount =
      volume * (scheme.symmetry().is_curved() ? density * mesh_.ring(batch).mean_area : density);
  for (int l = 0; l < mesh_.batch(batch).cells.count; ++l) {
    if (lane(amount, l) != 0) sum.add(lane(amount, l));
  }
}

void Band::add_impulses_on_obstacles(const parallel::Communicator& ranks,
                                     model::PerEntry<Vec3>& impulses) const {
  if (obstacles_.empty() || !contacts_) return;
  std::vector<parallel::ExactSum> sums(3 * bodies_.size());
  contacts_->for_each_push_on_obstacle([&](const Piece& piece, const BandVector& impulse) {
    for (int i = 0; i < 3; ++i)
      add_over_nodes(piece.batch, impulse[i], sums[3 * piece.bodies[1 - piece.own()] + i]);
  });
  ranks.sum(sums);
  for (std::size_t k = 0; k < sums.size(); ++k) impulses[k / 3][k % 3] += sums[k].value();
}

}  // namespace panta::cartesian
