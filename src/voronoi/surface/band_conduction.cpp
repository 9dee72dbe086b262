#include "panta/voronoi/surface/band_conduction.hpp"

namespace panta::voronoi {

BandConduction::Slopes BandConduction::Slopes::beyond(const Link& link) const {
  if (link.is_plain) return *this;
  const Vector<Pack> signs = link.direction_signs;
  return {times(signs, scalar),
          {signs.x * times(signs, vector[0]), signs.y * times(signs, vector[1])},
          roughness};
}

void BandConduction::begin_step() {
  starts_.clear(), slopes_.clear(), heat_fluxes_.clear(), residuals_.clear();
  faces_.assign(band_.links.size(), {});
}

Vector<Pack> BandConduction::heat_flux(const Pack& temperature, const Pack* state) const {
  const Pack scale = square(scheme_.setup.material.heat_speed) * temperature / state[mass];
  return {scale * state[scheme_.set.impulse(0)], scale * state[scheme_.set.impulse(1)]};
}

void BandConduction::describe_state(const Volumes& volumes, const Pack& temperature) {
  const model::Material& material = scheme_.setup.material;
  starts_.store(volumes.nodes,
                {temperature, material.heat_speed * sqrt(material.reference.heat_capacity * abs(temperature)),
                 heat_flux(temperature, volumes.state.data())});
}

Pack BandConduction::roughness(const Volumes& volumes) const {
  const Pack own = starts_[volumes.nodes.items].impedance;
  Pack most(0.);
  for (const Link& link : volumes.links)
    most = max(most, link.damped * model::roughness_of_contrast(
                                       model::share_of_jump(own, starts_[link.nodes].impedance)));
  return most;
}

void BandConduction::find_first_flows() {
  for (const Volumes& volumes : band_.batches)
    heat_fluxes_.store(volumes.nodes, starts_[volumes.nodes.items].heat_flux);
  find_flows();
}

void BandConduction::find_flows() {
  heat_fluxes_.share();
  for (const Volumes& volumes : band_.batches) find_forces(volumes);
  residuals_.share();
}

Pack BandConduction::heat_of_half_step(const Volumes& volumes, double span) const {
  const Vector<Pack> own = residuals_[volumes.nodes.items].scalar;
  Pack heat(0.);
  for (const FaceWork* face = faces_.data() + volumes.first_link; const Link& link : volumes.links)
    heat += link.flux(face++->force, own, link.vector_beyond(residuals_[link.nodes].scalar));
  return (span / 2) * volumes.per_content * heat;
}

void BandConduction::set_temperature(const Volumes& volumes, const Pack& at_half_time) {
  Start start = starts_[volumes.nodes.items];
  start.temperature = at_half_time;
  starts_.store(volumes.nodes, start);
}

void BandConduction::find_slopes(const Volumes& volumes) {
  const Start own = starts_[volumes.nodes.items];
  Slopes sums{};
  for (const Link& link : volumes.links) {
    const Start other = starts_[link.nodes];
    const Vector<Pack> change = link.vector_beyond(other.heat_flux) - own.heat_flux;
    sums.scalar += (other.temperature - own.temperature) * link.lever;
    unroll<2>([&](int k) { sums.vector[k] += change[k] * link.lever; });
  }
  slopes_.store(volumes.nodes, {volumes.slope(sums.scalar),
                                {volumes.slope(sums.vector[0]), volumes.slope(sums.vector[1])},
                                volumes.roughness});
}

/// A wall of given temperature is a contact of infinite impedance: the whole jump is the volume's. Returns
/// what those add to the gradient.
Vector<Pack> BandConduction::hold_temperatures(const Volumes& volumes, const Start& own,
                                               const Vector<Pack>& slope) {
  Vector<Pack> gradient{};
  for (int index = volumes.first_link; const Link& link : volumes.links) {
    const LinkLoad& load = band_.loads[index];
    FaceWork& face = faces_[index++];
    const Pack jump = select(
        load.is_heated, link.aperture * (load.wall_temperature - own.temperature - dot(slope, link.to_face)),
        Pack(0.));
    face.force = select(load.is_heated, -0.5 * own.impedance * link.length * jump, face.force);
    face.creep = select(load.is_heated, Pack(0.), Pack(1.)) * face.creep;
    gradient += (volumes.per_content * jump) * link.area;
  }
  return gradient;
}

void BandConduction::push(Volumes& volumes, double dt) {
  const double span = dt / scheme_.box.unit;
  const Start own = starts_[volumes.nodes.items];
  const Slopes slopes = slopes_[volumes.nodes.items];
  const Vector<Pack> first = heat_flux(own.temperature, volumes.state.data());
  Vector<Pack> gradient = slopes.scalar;
  for (int index = volumes.first_link; const Link& link : volumes.links) {
    const Start other = starts_[link.nodes];
    const Slopes s = slopes_[link.nodes].beyond(link);
    const Vector<Pack> q = link.vector_beyond(other.heat_flux);
    const Pack jump = link.jump(own.temperature, slopes.scalar, other.temperature, s.scalar);
    const auto flux_jump = [&](int k) {
      return link.jump(own.heat_flux[k], slopes.vector[k], q[k], s.vector[k]);
    };
    const Pack rough = max(slopes.roughness, s.roughness);
    const Pack viscosity = model::viscosity_of_face(rough, min(own.impedance, other.impedance));
    const Pack mobility =
        model::mobility_of_face(rough, 1. / (max(own.impedance, other.impedance) + model::tiny));
    faces_[index] = {-link.damped * link.length * viscosity * jump,
                     (-link.damped * mobility * dot(link.normal, {flux_jump(0), flux_jump(1)})) * link.area};
    gradient += (link.aperture * link.share * volumes.per_content * jump) * link.area;
    const Pack on_face = own.temperature + dot(slopes.scalar, link.to_face) + link.share * jump;
    band_.motions[index++].thermal_impulse = (span * on_face) * (link.area + link.turn);
  }
  if (scheme_.has_loads) gradient += hold_temperatures(volumes, own, slopes.scalar);
  unroll<2>([&](int k) { volumes.state[scheme_.set.impulse(k)] -= span * gradient[k]; });
  State relaxed = volumes.state;
  scheme_.physics->relax(relaxed.data(), 1, dt, nullptr);
  heat_fluxes_.store(volumes.nodes, Pack(0.5) * (first + heat_flux(own.temperature, relaxed.data())));
}

void BandConduction::find_forces(const Volumes& volumes) {
  const Vector<Pack> own = heat_fluxes_[volumes.nodes.items];
  const Pack temperature = starts_[volumes.nodes.items].temperature;
  Slopes rests{(volumes.fraction * volumes.area) * own, {}, {}};
  for (FaceWork* face = faces_.data() + volumes.first_link; const Link& link : volumes.links) {
    const Vector<Pack> other = link.vector_beyond(heat_fluxes_[link.nodes]);
    face->force +=
        link.aperture * model::heat_flux_between({dot(own, link.area), dot(other, link.area)},
                                                 {temperature, starts_[link.nodes].temperature}, link.share);
    if (scheme_.has_loads)
      face->force +=
          select(band_.loads[face - faces_.data()].is_heated, link.aperture * dot(own, link.area), Pack(0.));
    rests.scalar = rests.scalar - face->force * link.to_face;
    unroll<2>([&](int k) { rests.vector[k] = rests.vector[k] - face->creep[k] * link.to_face; });
    ++face;
  }
  residuals_.store(volumes.nodes, {volumes.residual(rests.scalar),
                                   {volumes.residual(rests.vector[0]), volumes.residual(rests.vector[1])},
                                   {}});
}

void BandConduction::kick(double dt) {
  starts_.share();
  for (const Volumes& volumes : band_.batches) find_slopes(volumes);
  slopes_.share();
  for (Volumes& volumes : band_.batches) push(volumes, dt);
  find_flows();
}

void BandConduction::conduct(Volumes& volumes, double span) {
  const Slopes own = residuals_[volumes.nodes.items];
  for (int index = volumes.first_link; const Link& link : volumes.links) {
    const FaceWork& face = faces_[index];
    FaceMotion& motion = band_.motions[index++];
    const Slopes other = residuals_[link.nodes].beyond(link);
    motion.energy += span * link.flux(face.force, own.scalar, other.scalar);
    unroll<2>([&](int k) {
      const Pack creep = span * link.flux(face.creep[k], own.vector[k], other.vector[k]);
      volumes.state[scheme_.set.impulse(k)] -= volumes.per_content * creep;
      motion.thermal_impulse[k] += creep;
    });
  }
}

}  // namespace panta::voronoi
