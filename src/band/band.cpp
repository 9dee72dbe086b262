#include "panta/band/band.hpp"

#include "panta/band/implicit_step.hpp"
#include "panta/band/sides.hpp"

namespace panta::band {

namespace {

/// The speed of sound or of heat.
double fastest_wave(const Member& member) {
  const Waves& waves = member.data->waves[member.node];
  const double heat_capacity = member.data->scheme.setup.material.reference.heat_capacity;
  return max(waves.impedance, waves.heat_impedance / heat_capacity) / waves.density;
}

/// Whether no large volume of the body bears it. Of a joined body that holds for what has just arrived, too.
bool is_isolated(const Member& member) {
  if (member.is_filled() || !member.data->geometry.has_joints) return member.content().isolation > 0.5;
  for (int face = 0; face < member.volume().faces; ++face) {
    if (member.beyond(face) != nullptr && largeness(*member.beyond(face)) > 0) return false;
  }
  return true;
}

}  // namespace

Band::Band(const parallel::Communicator& ranks) : ranks_(ranks) {}

Band::~Band() = default;

Body& Band::add(const solver::SchemeBase& scheme, Graph& graph, solver::BoundaryValues& values) {
  Body& body = bodies_.emplace_back(scheme, graph, values);
  data_.push_back(&body.data);
  remaps_.push_back(&body.remap);
  return body;
}

/// The fullest other body, against which one enters through an inlet.
void Band::find_occupant(const Body& body, int volume, solver::Occupant& occupant, int l) const {
  for (const Member& member : partition_.members_of(body.data, volume)) {
    if (member.volume().fraction <= lane(occupant.fraction, l)) continue;
    PackState state;
    for (int k = 0; k < lane_count; ++k)
      bodies_[member.data->body()].materials().read(member.node, state.data(), k);
    const AtStart start = at_start(member.data->scheme, state.data());
    lane(occupant.fraction, l) = member.volume().fraction;
    lane(occupant.pressure, l) = trace(tensor_in(start.tractions, 0)) / 3;
    lane(occupant.impedance, l) = lane(start.impedances.of_waves[0], 0);
    for (int d = 0; d < 3; ++d) lane(occupant.velocity[d], l) = lane(start.velocity[d], 0);
  }
}

void Band::prepare(double time, double dt, bool is_new) {
  if (is_new) partition_.find(data_);
  for (Body& body : bodies_) {
    body.describe_sides(time, dt, [&](int volume, solver::Occupant& occupant, int l) {
      find_occupant(body, volume, occupant, l);
    });
  }
  if (!is_new) return;
  for (StepData* data : data_) data->geometry.find_shares();
  partition_.find_joined_shares();
  for (StepData* data : data_) data->geometry.find_surface();
  partition_.fit_wetted_parts();
  for (StepData* data : data_) {
    data->geometry.find_apertures();
    data->slopes.prepare();
  }
}

void Band::find_profiles() {
  for (Body& body : bodies_) body.find_profiles();
}

void Band::run_lagrangian_step() {
  const auto stage = [&](void (LagrangianStep::*own)(), void (Interfaces::*between)()) {
    for (Body& body : bodies_) (body.lagrangian_step.*own)();
    if (has_interfaces()) (interfaces_.*between)();
  };
  if (has_interfaces()) interfaces_.meet();
  stage(&LagrangianStep::find_half_strain, &Interfaces::add_half_strain);
  stage(&LagrangianStep::find_forces, &Interfaces::add_forces);
  stage(&LagrangianStep::spread_forces, &Interfaces::drag_fragments);
  stage(&LagrangianStep::find_strain, &Interfaces::add_strain);
  stage(&LagrangianStep::drift, &Interfaces::close);
}

void Band::remap() {
  for (Body& body : bodies_) body.run_remap();
  if (has_interfaces()) joint_remap_.run(remaps_);
  for (Body& body : bodies_) body.find_results();
  for (int shared = 0; shared < partition_.size(); ++shared) compress(partition_[shared]);
}

/// If more than fits has arrived, each body gives way as its compliance says, and keeps its mass and energy.
void Band::compress(Members members) {
  const Content& content = members.front().content();
  double excess = -content.room_after / content.whole_after, total = 0;
  shares_.clear();
  for (const Member& member : members) {
    const double fraction = max(0., bodies_[member.data->body()].fraction_after(member.node));
    const Waves& waves = member.data->waves[member.node];
    const double modulus = member.is_filled() ? square(waves.impedance) / waves.density : 1 / tiny;
    shares_.push_back({fraction / modulus, most_strain * fraction});
    total += fraction;
  }
  excess += total;
  if (excess <= model::FreeSurface::negligible) return;
  for (Share& share : shares_) share.most *= max(1., excess / (most_strain * total));
  divide(excess, shares_);
  for (std::size_t k = 0; k < members.size(); ++k)
    bodies_[members[k].data->body()].fraction_after(members[k].node) -= shares_[k].value;
}

/// A film of gas in a contact is crushed and let go again and again, and each cycle heats it. So is a trace
/// of anything else, and its heat waves gain speed as it thins. Once it has half its density of rest and is
/// much faster than the bodies around it, it becomes void, as a reset.
void Band::drop_hot_films(Members members) {
  for (const Member& member : members) {
    const solver::SchemeBase& scheme = member.data->scheme;
    if (member.content().isolation <= 0.5 || (!scheme.is_gas && member.content().share >= widest_pore) ||
        2 * member.data->waves[member.node].density >= scheme.setup.material.reference.density)
      continue;
    double fastest = 0;
    for (const Member& other : members) {
      if (&other != &member && other.is_filled() && !other.data->scheme.is_gas)
        fastest = max(fastest, fastest_wave(other));
    }
    if (fastest > 0 && fastest_wave(member) > most_speed_of_film * fastest)
      bodies_[member.data->body()].drop_result(member.node);
  }
}

/// A trace of a body within others is dropped. Its place is taken by more of the rest, as a reset, and so is
/// that of round-off.
void Band::refill(Members members) {
  const Content& content = members.front().content();
  const double room = content.room_after / content.whole_after;
  double total = 0, dropped = 0;
  for (const Member& member : members) total += bodies_[member.data->body()].fraction_after(member.node);
  for (const Member& member : members) {
    Body& body = bodies_[member.data->body()];
    const double fraction = body.fraction_after(member.node);
    const double least =
        body.data.geometry.has_joints && member.is_exposed() ? least_trace_of_joint : least_trace * total;
    if (max(fraction, member.content().share) < least && is_isolated(member))
      dropped += body.drop_result(member.node);
  }
  const bool is_full =
      abs(total - room) <= 10 * model::FreeSurface::negligible * min(1., total / widest_pore);
  if ((dropped == 0 && (!is_full || total == room)) || total - dropped < least_trace * total) return;
  for (const Member& member : members)
    bodies_[member.data->body()].scale_result(member.node, (is_full ? room : total) / (total - dropped));
}

void Band::tidy(FunctionRef<bool(int, int)> may_open) {
  for (Body& body : bodies_) body.tidy();
  for (int shared = 0; shared < partition_.size(); ++shared) {
    const Members members = partition_[shared];
    refill(members);
    drop_hot_films(members);
    double total = 0;
    for (const Member& member : members) total += bodies_[member.data->body()].fraction_after(member.node);
    for (const Member& member : members) bodies_[member.data->body()].set_total_fraction(member.node, total);
  }
  for (Body& body : bodies_) body.fracture([&](int volume) { return may_open(body.data.body(), volume); });
}

bool Band::can_retry(int retry) {
  constexpr int most_retries = 2;
  if (retry == most_retries) return false;
  bool is_new = false;
  for (Body& body : bodies_) is_new = body.flatten_failures() || is_new;
  return ranks_.max(is_new ? 1. : 0.) > 0;
}

void Band::step(double time, double dt, geometry::Poses poses, FunctionRef<bool(int, int)> may_open) {
  for (Body& body : bodies_) body.describe_step(time, dt, poses);
  for (int retry = 0;; ++retry) {
    for (Body& body : bodies_) {
      body.begin();
      if (retry == 0) body.add_surface_tension();
    }
    run_lagrangian_step();
    remap();
    if (!can_retry(retry)) break;
  }
  tidy(may_open);
}

void Band::make_acoustics_implicit(const Graph& whole) {
  implicit_step_ = std::make_unique<ImplicitStep>(whole, bodies_, data_, interfaces_, ranks_);
}

std::optional<solver::Failure> Band::step_implicitly(Pass pass, double time, double dt) {
  for (Body& body : bodies_) {
    body.describe_step(time, 0, {});
    body.data.dt = dt;
  }
  for (int retry = 0;; ++retry) {
    for (Body& body : bodies_) body.begin();
    if (auto failure = pass == Pass::kick ? implicit_step_->kick(dt) : implicit_step_->kick_and_drift(dt))
      return failure;
    if (pass == Pass::kick) {
      for (Body& body : bodies_) body.keep_in_place();
      return {};
    }
    if (has_interfaces()) interfaces_.take_common_sweeps();
    remap();
    if (!can_retry(retry)) break;
  }
  tidy([](int /*body*/, int /*volume*/) { return false; });
  return {};
}

double Band::surface_energy() const {
  std::array<parallel::ExactSum, 1> sum;
  for (const Body& body : bodies_)
    body.surface_tension.for_each_energy([&](double energy) { sum[0].add(energy); });
  ranks_.sum(sum);
  return data_.front()->scheme.symmetry().full_angle() * sum[0].value();
}

}  // namespace panta::band
