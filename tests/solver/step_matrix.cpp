// step_matrix CASE FILE DISTURBANCE: linearises the real step about the case's state of rest, by differences
// of that size, and writes its matrix as doubles.
//
// The unknowns are what holds energy: v, p, the deviator of the strain, and with heat conduction ρ and J. A's
// rotation and α only follow these, and would make a double eigenvalue 1, which round-off splits.
#include <deque>
#include <fstream>
#include <iostream>
#include <sstream>

#include "panta/cartesian/solver.hpp"
#include "panta/config/reader.hpp"
#include "panta/solver/scheme_base.hpp"
#include "panta/solver/system.hpp"
#include "panta/voronoi/solver.hpp"

namespace panta::test {
namespace {

using model::VariableSet;
using Numbers = std::vector<double>;

constexpr int unsteady_mesh = 4;

/// Orthonormal, among the primitive variables.
std::vector<Numbers> active_directions(const VariableSet& set) {
  std::vector<Numbers> directions;
  const auto add = [&](std::initializer_list<std::pair<int, double>> entries) {
    double norm = 0;
    for (const auto& [k, value] : entries) norm += square(value);
    directions.emplace_back(set.count());
    for (const auto& [k, value] : entries) directions.back()[k] = value / std::sqrt(norm);
  };
  for (int k = set.has_heat ? 0 : 1; k <= set.pressure(); ++k) add({{k, 1}});
  for (int k = set.impulse(); k < set.alpha(); ++k) add({{k, 1}});
  if (!set.has_distortion) return directions;
  add({{set.distortion(0, 0), 1}, {set.distortion(1, 1), -1}});
  add({{set.distortion(0, 0), 1}, {set.distortion(1, 1), 1}, {set.distortion(2, 2), -2}});
  for (int i = 1; i < set.components(); ++i) {
    for (int j = 0; j < i; ++j) add({{set.distortion(i, j), 1}, {set.distortion(j, i), 1}});
  }
  return directions;
}

/// The unknowns of one body.
class Variables {
 public:
  explicit Variables(config::Case view)
      : setup_(std::move(view)),
        scheme_(setup_, solver::reduced_variables(setup_)),
        directions(active_directions(scheme_.set)) {}

  struct Unknown {
    Numbers values;
    int body;
    bool is_state;
  };

  bool is_there(const Unknown& unknown) const {
    return !unknown.is_state || unknown.values[scheme_.set.alpha()] > model::FreeSurface::negligible;
  }

  /// From any of the body's states.
  void note_rest(const Unknown& unknown) {
    if (!at_rest_.empty()) return;
    at_rest_ = primitive_of(unknown);
    at_rest_[scheme_.set.alpha()] = 1;
  }

  Numbers disturbed(const Unknown& unknown, const Numbers& direction, double amount) const {
    Numbers values = primitive_of(unknown);
    for (std::size_t k = 0; k < values.size(); ++k) values[k] += amount * scale_of(k) * direction[k];
    values = converted(&model::Physics::to_conserved, values);
    return unknown.is_state ? values : shifted(values, -1);
  }

  void append_deviations(const Unknown& unknown, Numbers& answer) const {
    const Numbers primitive = primitive_of(unknown);
    for (const Numbers& direction : directions) {
      answer.push_back(0);
      for (std::size_t k = 0; k < primitive.size(); ++k)
        answer.back() += direction[k] * (primitive[k] - at_rest_[k]) / scale_of(k);
    }
  }

 private:
  using Conversion = void (model::Physics::*)(const Pack*, int, Pack*) const;

  /// Bodies differ in density.
  double scale_of(std::size_t k) const {
    return k == 0 || std::cmp_equal(k, scheme_.set.pressure()) ? setup_.material.reference.density : 1;
  }

  Numbers converted(Conversion conversion, Numbers values) const {
    std::array<Pack, model::max_variables> packs;
    std::ranges::transform(values, packs.begin(), [](double value) { return Pack(value); });
    ((*scheme_.physics).*conversion)(packs.data(), 1, packs.data());
    read_lane(packs.data(), 0, values);
    return values;
  }

  /// A coefficient is taken as a change of the state of rest.
  Numbers shifted(Numbers values, double sign) const {
    const Numbers rest = converted(&model::Physics::to_conserved, at_rest_);
    for (std::size_t k = 0; k < values.size(); ++k) values[k] += sign * rest[k];
    return values;
  }

  Numbers primitive_of(const Unknown& unknown) const {
    return converted(&model::Physics::to_primitive,
                     unknown.is_state ? unknown.values : shifted(unknown.values, 1));
  }

  config::Case setup_;
  solver::SchemeBase scheme_;
  Numbers at_rest_;  ///< primitive

 public:
  const std::vector<Numbers> directions;
};

class Linearisation {
 public:
  explicit Linearisation(const config::Case& setup)
      : solver_(setup.mesh.type == config::Mesh::Type::voronoi ? voronoi::make_solver(setup, ranks_)
                                                               : cartesian::make_solver(setup, ranks_)) {
    for (int body = 0; body < std::ssize(setup.bodies); ++body) bodies_.emplace_back(setup.seen_by(body));
    solver_->initialise();
    dt_ = solver_->stable_time_step();
    for (int settling = 0; settling < 4; ++settling) step();  // until the cells keep their methods
    solver_->change_unknowns([&](std::span<double> values, int body, bool is_state) {
      rest_.push_back({{values.begin(), values.end()}, body, is_state});
    });
    for (std::size_t i = 0; i < rest_.size(); ++i) {
      Variables& body = bodies_[rest_[i].body];
      if (!body.is_there(rest_[i])) continue;
      body.note_rest(rest_[i]);
      for (const Numbers& direction : body.directions) columns_.emplace_back(i, &direction);
    }
  }

  std::size_t size() const { return columns_.size(); }

  /// By central differences, and extrapolated, since the switches add terms like x|x|.
  Numbers column(std::size_t index, double disturbance) {
    Numbers sum(size());
    for (const auto& [multiple, weight] : {std::pair{1., 1.}, {-1., -1.}, {2., -0.25}, {-2., 0.25}}) {
      const Numbers answer = answer_to(index, multiple * disturbance);
      for (std::size_t i = 0; i < size(); ++i) sum[i] += weight / disturbance * answer[i];
    }
    return sum;
  }

 private:
  using Unknown = Variables::Unknown;

  void step() {
    if (const auto failure = solver_->step(0, dt_)) throw std::runtime_error(failure->description);
  }

  /// Throws std::out_of_range if the cells are no longer the same.
  template <class Visit>
  void for_each_unknown(Visit visit) {
    std::size_t i = 0;
    solver_->change_unknowns([&](std::span<double> values, int body, bool /*is_state*/) {
      if (rest_.at(i).body != body) throw std::out_of_range("other unknowns");
      visit(i, rest_[i], values), ++i;
    });
    if (i != rest_.size()) throw std::out_of_range("fewer unknowns");
  }

  Numbers answer_to(std::size_t index, double amount) {
    for_each_unknown([&](std::size_t i, const Unknown& rest, std::span<double> values) {
      const auto& [chosen, direction] = columns_[index];
      std::ranges::copy(i == chosen ? bodies_[rest.body].disturbed(rest, *direction, amount) : rest.values,
                        values.begin());
    });
    step();
    Numbers answer;
    for_each_unknown([&](std::size_t /*i*/, const Unknown& rest, std::span<double> values) {
      if (bodies_[rest.body].is_there(rest))
        bodies_[rest.body].append_deviations({{values.begin(), values.end()}, rest.body, rest.is_state},
                                             answer);
    });
    return answer;
  }

  parallel::Communicator ranks_;
  std::deque<Variables> bodies_;
  std::unique_ptr<solver::Solver> solver_;
  double dt_;
  std::vector<Unknown> rest_;
  std::vector<std::pair<std::size_t, const Numbers*>> columns_;  ///< an unknown, and a direction
};

void write_matrix(const std::string& case_file, const std::string& file, double disturbance) {
  std::ostringstream text;
  text << std::ifstream(case_file).rdbuf();
  const config::Case setup = config::parse_case(text.str(), case_file, {});
  Linearisation linearisation(setup);
  std::ofstream stream(file, std::ios::binary);
  stream.exceptions(std::ios::failbit | std::ios::badbit);
  for (std::size_t index = 0; index < linearisation.size(); ++index) {
    const Numbers column = linearisation.column(index, disturbance);
    stream.write(reinterpret_cast<const char*>(column.data()), std::ssize(std::as_bytes(std::span(column))));
  }
}

}  // namespace
}  // namespace panta::test

int main(int argc, char** argv) try {
  const panta::parallel::Environment environment(argc, argv);
  if (argc != 4) throw std::invalid_argument("usage: step_matrix CASE FILE DISTURBANCE");
  panta::test::write_matrix(argv[1], argv[2], std::stod(argv[3]));
  return 0;
} catch (const std::out_of_range&) {
  std::cerr << "a disturbance has changed the mesh or the method of a cell\n";
  return panta::test::unsteady_mesh;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
