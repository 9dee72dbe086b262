#include "panta/voronoi/step/stepper.hpp"

#include "panta/solver/time_step.hpp"
#include "panta/voronoi/limiter/detector.hpp"
#include "panta/voronoi/step/point_sources.hpp"

#include <limits>

namespace panta::voronoi {

using solver::Phase;

Stepper::Stepper(Body& body, Mesh& mesh, SpaceTimeMesh& sweep, BandBody* band, solver::PhaseClock& clock)
    : scheme_(body.scheme),
      mesh_(mesh),
      solution_(body.solution),
      reconstruction_(body.reconstruction),
      clock_(clock),
      sweep_(sweep),
      predictor_(scheme_),
      fluxes_(scheme_),
      corrector_(scheme_),
      limiter_(scheme_, mesh, solution_, reconstruction_, sweep_, fluxes_),
      band_(band),
      predictions_(prediction_width(scheme_)),
      evolved_(scheme_.polynomial_width()),
      results_(result_width(scheme_)),
      next_(scheme_),
      prediction_(prediction_width(scheme_)) {}

void Stepper::predict(double time, double dt) {
  high_.clear();
  for (int slot = 0; slot < mesh_.near(); ++slot) {
    if (methods_[slot] == Method::high_order) high_.push_back(slot);
  }
  for_each_batch(high_, [&](const Batch& cells) {
    Polynomial polynomial;
    gather(reconstruction_.polynomials, cells, polynomial.data());
    predictor_.run(
        {reconstruction_.polygons_of(cells), per_lane([&](int l) { return mesh_.cells[cells[l]].generator; }),
         vectors_of([&](int l) { return sweep_.moves[cells[l]]; }), time, dt},
        polynomial.data(), prediction_.data());
    scatter(polynomial.data(), cells, evolved_);
    scatter(prediction_.data(), cells, predictions_);
  });
}

/// If a source is troubled, the sliver becomes a part of that cell, and has its profile.
void Stepper::choose_hosts() {
  for (int index = 0; index < std::ssize(sweep_.slivers); ++index) {
    const Sliver& sliver = sweep_.slivers[index];
    const auto [first, second] = sliver.sources;
    if (has_changed_[first] == 0 && has_changed_[second] == 0) continue;
    sweep_.set_host(index, is_troubled(methods_[second]) && !is_troubled(methods_[first]) ? 1 : 0,
                    reconstruction_.polygons);
    if (methods_[first] != Method::high_order || methods_[second] != Method::high_order) continue;
    predictor_.feed_sliver(predictions_[first], predictions_[second], sliver.first_share,
                           reconstruction_.polygons[first].spokes[sweep_.change(first).place],
                           sweep_.moves[second] - sweep_.moves[first], predictions_[mesh_.near() + index]);
  }
}

FaceJob Stepper::job_for(const FaceKind& kind, int index, int part, int parts) {
  const Face& face = sweep_.faces[index];
  FaceJob job{face.shape.strip(part, parts), mesh_.cells[face.cells[0]].generator, {}, {}};
  for (int s = 0; s < (kind.domain_side < 0 ? 2 : 1); ++s) {
    const bool is_sliver = s == 1 && face.sliver >= 0;
    const auto part_for = [&](int side) { return side == 0 ? part : parts - 1 - part; };
    job.sources[s] =
        s == kind.band_side    ? band_->seam().flux(face.cells[1 - s], face.edges[1 - s], part_for(1 - s))
        : kind.is_predicted[s] ? predictions_[is_sliver ? mesh_.near() + face.sliver : face.cells[s]]
                               : limiter_.profile(face.cells[s], face.edges[s], part_for(s));
    job.results[s] = results_[2 * index + s] + (kind.is_predicted[s] ? 0 : part * scheme_.variables);
  }
  return job;
}

void Stepper::run_faces(FaceKind kind, std::span<const int> faces) {
  const int parts = kind.is_high_order() ? 1 : scheme_.parts;
  for_each_batch(faces, [&](const Batch& batch) {
    for (int part = 0; part < parts; ++part) {
      kind.adds = part > 0;
      fluxes_.run(kind, per_lane([&](int l) { return job_for(kind, batch[l], part, parts); }));
    }
  });
}

void Stepper::list_face(int index) {
  const std::array<int, 2> cells = sweep_.faces[index].cells;
  const auto [left, right] = cells;
  const auto is = [&](Method method, int slot) { return slot >= 0 && methods_[slot] == method; };
  const auto is_predicted = [&](int slot) { return is(Method::high_order, slot); };
  if (is(Method::empty, left) || is(Method::empty, right)) return;
  if (is(Method::band, left) || is(Method::band, right)) {
    const int band_side = is(Method::band, left) ? 0 : 1, bulk = cells[1 - band_side];
    if (bulk >= 0 && bulk < mesh_.owned() && !is(Method::band, bulk))
      band_faces_[band_side][is_predicted(bulk)].push_back(index);
  } else if (left == right && !is_predicted(left)) {  // within the host of a sliver
    std::fill(results_[2 * index], results_[2 * index + 2], 0.);
  } else {
    (right < 0 ? outer_faces_[side_of(right)][is_predicted(left)]
               : inner_faces_[is_predicted(left)][is_predicted(right)])
        .push_back(index);
  }
}

/// The faces of cells that have changed their method.
void Stepper::list_due_faces() {
  for (int index = 0; index < std::ssize(sweep_.faces); ++index) {
    const Face& face = sweep_.faces[index];
    const auto [left, right] = face.cells;
    const std::array<int, 2> others = face.sliver >= 0 ? sweep_.slivers[face.sliver].sources : face.cells;
    if (has_changed_[left] == 0 && has_changed_[others[0]] == 0 &&
        (right < 0 || has_changed_[others[1]] == 0))
      continue;
    is_due_[left] = 1;
    if (right >= 0) is_due_[right] = 1;
    list_face(index);
  }
}

void Stepper::find_face_fluxes() {
  list_due_faces();
  const auto run = [&](const FaceKind& kind, std::vector<int>& faces) {
    if (faces.empty()) return;
    run_faces(kind, faces);
    faces.clear();
    clock_.lap(kind.is_high_order() ? Phase::corrector : Phase::limiter);
  };
  for (const bool left : {false, true}) {
    for (const bool right : {false, true}) run({{left, right}}, inner_faces_[left][right]);
    for (int side = 0; side < std::ssize(outer_faces_); ++side)
      run({{left, false}, side}, outer_faces_[side][left]);
    run({{false, left}, -1, 0}, band_faces_[0][left]);
    run({{left, false}, -1, 1}, band_faces_[1][left]);
  }
}

/// `received` is followed by the largest jumps.
void Stepper::sum_faces(int slot, double* received, double* from_sliver) const {
  std::fill_n(received, source_place(scheme_), 0.);
  std::fill_n(from_sliver, scheme_.variables, 0.);
  const auto add_own = [&](int face_side) {
    const double* result = results_[face_side];
    add_row(result, scheme_.state_width(), received);
    for (int i = scheme_.state_width(); i < source_place(scheme_); ++i)
      received[i] = max(received[i], result[i]);
  };
  sweep_.for_each_face_side(
      slot, add_own, [&](int face_side) { add_row(results_[face_side], scheme_.variables, from_sliver); });
}

void Stepper::correct(const Batch& cells, double dt) {
  const int n = scheme_.variables;
  PerLane<std::array<double, most_modes * model::max_variables + most_watched>> sums;
  PerLane<std::array<double, model::max_variables>> sliver_sums;
  for (int l = 0; l < lane_count; ++l) sum_faces(cells[l], sums[l].data(), sliver_sums[l].data());
  Polynomial received, state;
  State old_mean, from_sliver;
  gather(per_lane([&](int l) -> const double* { return sums[l].data(); }), scheme_.state_width(),
         received.data());
  gather(per_lane([&](int l) -> const double* { return sliver_sums[l].data(); }), n, from_sliver.data());
  gather(per_lane([&](int l) -> const double* { return solution_.state[cells[l]]; }), n, old_mean.data());
  gather(evolved_, cells, state.data());
  const Summary<Pack> summary =
      corrector_.run({reconstruction_.polygons_of(cells),
                      per_lane([&](int l) -> const Polygon* { return &sweep_.new_polygons[cells[l]]; }),
                      old_mean.data(), received.data(), from_sliver.data()},
                     dt, state.data());
  scatter(state.data(), cells, next_.state);
  for (int l = 0; l < cells.count; ++l) {
    const int slot = cells[l];
    if (!rejects(scheme_, mesh_.cells[slot], slot, reconstruction_.summaries,
                 is_troubled(solution_.methods[slot]), summary.in_lane(l), &sums[l][scheme_.state_width()]))
      continue;
    if (!scheme_.setup.scheme.limiter) note_fault(slot, next_.state[slot]);
    wanted_[slot] = Method::second_order;
  }
}

void Stepper::note_fault(int slot, const double* state) {
  if (fault_ && mesh_.cells[fault_->slot].id < mesh_.cells[slot].id) return;
  State packs;
  gather(per_lane([&](int /*lane*/) { return state; }), scheme_.variables, packs.data());
  fault_ = {slot, scheme_.physics->describe_fault(packs.data(), 0)};
}

/// A cell fails only when it and all its neighbours are of first order.
void Stepper::judge_troubled(int slot) {
  if (!limiter_.has_failed(slot)) return;
  wanted_[slot] = methods_[slot] == Method::second_order ? Method::first_order : Method::isolated;
  const auto is_lowest = [&](int other) { return other < 0 || methods_[other] >= Method::first_order; };
  if (is_lowest(slot) && std::ranges::all_of(mesh_.cells[slot].neighbours(), is_lowest))
    note_fault(slot, limiter_.failed_state(slot, next_));
}

/// A troubled cell takes the predictors of its untroubled neighbours on their faces, and their wiggles can
/// stretch it. If it has come nearer to failure, the limiter takes those too.
void Stepper::trouble_cells_around_risks() {
  constexpr double any_jump = std::numeric_limits<double>::infinity();
  is_at_risk_.assign(mesh_.owned(), 0);
  for (const int slot : low_) {
    const bool is_nearer = nears_failure(scheme_, mesh_.cells[slot], slot, reconstruction_.summaries,
                                         limiter_.risk(slot), any_jump);
    is_at_risk_[slot] = is_nearer ? 1 : 0;
  }
  mesh_.share(is_at_risk_);
  const auto is_at_risk = [&](int other) { return other >= 0 && is_at_risk_[other] != 0; };
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    if (wanted_[slot] == Method::high_order &&
        std::ranges::any_of(mesh_.cells[slot].neighbours(), is_at_risk))
      wanted_[slot] = Method::second_order;
  }
}

void Stepper::update_cells(double dt) {
  high_.clear();
  low_.clear();
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    if (std::exchange(is_due_[slot], 0) == 0 || methods_[slot] == Method::empty ||
        methods_[slot] == Method::band)
      continue;
    const auto is_isolated = [&](int other) { return other >= 0 && methods_[other] == Method::isolated; };
    if (methods_[slot] < Method::first_order &&
        std::ranges::any_of(mesh_.cells[slot].neighbours(), is_isolated)) {
      wanted_[slot] = Method::first_order;
    } else {
      (methods_[slot] == Method::high_order ? high_ : low_).push_back(slot);
    }
  }
  for_each_batch(high_, [&](const Batch& cells) { correct(cells, dt); });
  clock_.lap(Phase::corrector);
  limiter_.update(low_, results_, next_);
  for (const int slot : low_) judge_troubled(slot);
  if (watches_failure(scheme_)) trouble_cells_around_risks();
  clock_.lap(Phase::limiter);
}

/// Returns whether any cell of any rank has to be repeated, and none has failed.
bool Stepper::start_next_round() {
  const bool changes = !std::equal(wanted_.begin(), wanted_.begin() + mesh_.owned(), methods_.begin());
  std::array<std::int64_t, 2> counts{changes ? 1 : 0, fault_ ? 1 : 0};
  mesh_.ranks.sum(counts);
  has_failed_ = counts[1] > 0;
  if (counts[0] > 0 && !has_failed_) {
    mesh_.share(wanted_);
    for (int slot = 0; slot < mesh_.near(); ++slot)
      has_changed_[slot] = wanted_[slot] != methods_[slot] ? 1 : 0;
    methods_ = wanted_;
  }
  clock_.lap(Phase::communication);
  return counts[0] > 0 && !has_failed_;
}

/// The signal speed of a new state, and what it has gained on the cell's mean velocity.
double Stepper::speed_after(int slot, const double* state) const {
  State packs;
  gather(per_lane([&](int /*lane*/) { return state; }), scheme_.variables, packs.data());
  const double signal = lane(scheme_.physics->signal_rate(packs.data(), 1, {0, 0, 1}), 0);
  if (signal == 0 || reconstruction_.summaries[slot].signal_speed == 0) return 0;  // void
  const auto velocity = [](const double* q) { return (1 / q[mass]) * Vec2{q[momentum], q[momentum + 1]}; };
  const double across = scheme_.set.planar ? 0 : abs(state[momentum + 2] / state[mass]);
  return signal - across + length(velocity(state) - velocity(solution_.state[slot]));
}

void Stepper::check_for_overrun(double dt) {
  const double courant = std::max(1., scheme_.setup.time.cfl) * scheme_.stability_limit;
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    if (methods_[slot] == Method::empty || (fault_ && mesh_.cells[fault_->slot].id < mesh_.cells[slot].id))
      continue;
    const bool is_divided =
        scheme_.is_dg && (methods_[slot] == Method::band || (is_limited(slot) && !sweep_.change(slot)));
    double speed = is_divided ? 0 : speed_after(slot, next_.state[slot]);
    for (int s = 0; is_divided && s < sweep_.new_polygons[slot].size * square(scheme_.parts); ++s)
      speed = std::max(speed, speed_after(slot, next_.subcells(slot, s)));
    if (speed * dt > solver::most_overrun * courant * reconstruction_.polygons[slot].radius * mesh_.box.unit)
      fault_ = {slot, "the signal speed has grown beyond what the step allows"};
  }
  has_failed_ = mesh_.ranks.sum(std::int64_t{fault_ ? 1 : 0}) > 0;
}

/// That of the lowest id.
solver::Failure Stepper::agree_on_failure() const {
  constexpr std::int64_t none = std::numeric_limits<std::int64_t>::max();
  const parallel::Communicator& ranks = mesh_.ranks;
  const std::int64_t own = fault_ ? mesh_.cells[fault_->slot].id : none;
  const bool is_first = ranks.min(own) == own && fault_;
  solver::Failure failure{{-INFINITY, -INFINITY, 0}, {}};
  if (is_first) failure = {mesh_.box.position(mesh_.cells[fault_->slot].generator, {}), fault_->description};
  ranks.max(failure.position);
  ranks.broadcast(failure.description, static_cast<int>(ranks.min(is_first ? ranks.rank() : none)));
  if (scheme_.setup.names_bodies)
    failure.description += " in " + scheme_.setup.bodies[scheme_.setup.body].name;
  return failure;
}

/// What sources and sides gave a cell of the bulk.
void Stepper::add_supplies(int slot, std::span<parallel::ExactSum> sums) const {
  const auto add = [&](const double* amounts) {
    for (int k = 0; k < scheme_.conserved; ++k) sums[k].add(amounts[k]);
  };
  const auto add_face = [&](int face_side) {
    const bool is_outer = sweep_.faces[face_side / 2].cells[1] < 0;
    if (!is_limited(slot)) return add(results_[face_side] + (is_outer ? 0 : source_place(scheme_)));
    for (int part = 0; is_outer && part < scheme_.parts; ++part)
      add(results_[face_side] + part * scheme_.variables);
  };
  sweep_.for_each_face_side(slot, add_face, add_face);
  if (is_limited(slot)) add(limiter_.from_source(slot).data());
}

/// `sums` hold the band's.
void Stepper::count_supplies(std::span<parallel::ExactSum> sums) {
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    if (methods_[slot] != Method::empty && methods_[slot] != Method::band) add_supplies(slot, sums);
  }
  mesh_.ranks.sum(sums);
  for (int k = 0; k < scheme_.conserved; ++k)
    repairs_.supplied.added[k] = sums[k].value() * square(mesh_.box.unit);
}

void Stepper::count_repairs() {
  auto [added, supplied, flattened] = band_ != nullptr ? band_->account() : BandBody::Account{};
  for (const int slot : low_) flattened += limiter_.flattened(slot);
  std::array<std::int64_t, 2> counts{sweep_.own_flips, flattened};
  mesh_.ranks.sum(counts);
  if (scheme_.surface().is_sharp()) mesh_.ranks.sum(added);
  flips_ = counts[0];
  repairs_.flattened = counts[1];
  for (int k = 0; k < scheme_.conserved; ++k)
    repairs_.resets.added[k] = added[k].value() * square(mesh_.box.unit);
  if (scheme_.has_loads) count_supplies(supplied);
}

void Stepper::complete_cells() {
  low_.clear();
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    if (is_limited(slot)) low_.push_back(slot);
    if (methods_[slot] == Method::empty)
      std::copy_n(solution_.state[slot], next_.state.width(), next_.state[slot]);
  }
  limiter_.finish(low_, next_);
  clock_.lap(Phase::limiter);
  count_repairs();
  next_.methods = methods_;
  std::ranges::replace(next_.methods, Method::band, Method::second_order);
}

Band::Task Stepper::begin(double time, double dt, std::optional<int> inverted_cell) {
  fault_.reset();
  if (inverted_cell) fault_ = {*inverted_cell, "a cell of the moving mesh turns inside out"};

  methods_ = reconstruction_.first_methods;
  has_changed_.assign(mesh_.near(), 1);
  is_due_.assign(mesh_.near(), 1);
  predictions_.resize(scheme_.degree > 0 ? mesh_.near() + static_cast<int>(sweep_.slivers.size()) : 0);
  evolved_.resize(mesh_.near());
  results_.resize(2 * static_cast<int>(sweep_.faces.size()));
  next_.clear(mesh_.owned());
  fluxes_.set_step(time, dt);
  limiter_.begin_step(time, dt);
  fit_point_sources(scheme_, mesh_, solution_, reconstruction_);
  if (band_ != nullptr) band_->take_in_flips(methods_);
  wanted_ = methods_;
  predict(time, dt);
  clock_.lap(Phase::predictor);
  return {methods_, predictions_, next_};
}

std::optional<solver::Failure> Stepper::finish(double dt) {
  if (band_ != nullptr) {
    for (const auto& [slot, state] : band_->faults()) note_fault(slot, state);
  }
  do {
    choose_hosts();
    clock_.lap(Phase::predictor);
    low_.clear();
    for (int slot = 0; slot < mesh_.near(); ++slot) {
      if (has_changed_[slot] != 0 && is_limited(slot)) low_.push_back(slot);
    }
    limiter_.reconstruct(low_, methods_);
    clock_.lap(Phase::limiter);
    find_face_fluxes();
    update_cells(dt);
  } while (start_next_round());

  if (!has_failed_ && scheme_.has_loads) check_for_overrun(dt);
  if (has_failed_) {
    mesh_.ranks.together([&] {
      fluxes_.report_bad_formula();
      if (band_ != nullptr) band_->report_bad_formula();
    });
    return agree_on_failure();
  }
  complete_cells();
  return std::nullopt;
}

}  // namespace panta::voronoi
