// A valid case, with every default filled in. The case reference describes the keys.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "panta/config/formula.hpp"
#include "panta/core/function_ref.hpp"
#include "panta/model/bodies.hpp"
#include "panta/model/boundary_type.hpp"
#include "panta/model/further_fields.hpp"
#include "panta/model/given_flow.hpp"
#include "panta/model/material.hpp"
#include "panta/model/source.hpp"
#include "panta/model/symmetry.hpp"

namespace panta::config {

using VectorFormula = std::array<Formula, 3>;

struct StateFormulas {
  std::string origin;  ///< "case.yaml:12: initial.0", to begin an error message with
  int body = 0;
  Formula density;
  Formula pressure;
  std::optional<Formula> temperature;  ///< in place of one of those two
  bool derives_density = false;
  VectorFormula velocity;
  std::optional<std::array<VectorFormula, 3>> distortion;  ///< by rows; absent: cbrt(ρ/ρ0) I
  VectorFormula thermal_impulse;
  Formula alpha{1.};               ///< the share of space that the body fills
  std::vector<Formula> fractions;  ///< of a mixture's components, by volume; they set the density
  bool has_flaws = false;          ///< whether its strength is scattered, so that it varies in space
  /// Pairs such as {"density", "case.yaml:13: initial.0.density"}, more exact than `origin`.
  std::vector<std::pair<std::string, std::string>> key_origins;

  /// Throws an input error that names key, value and position if the state is not finite, or has
  /// ρ ≤ 0, det A ≤ 0, or a pressure at which the material has no sound speed.
  model::PointState at(const Vec3& position, double time, const model::Material& material) const;
  /// The same, given the values that the formulas have there.
  model::PointState at(const Vec3& position, double time, const model::Material& material,
                       FunctionRef<double(const Formula&)> value_of) const;
  void for_each_formula(FunctionRef<void(const Formula&)> visit) const;
  /// Whether one of the formulas has a property, such as Formula::uses_time.
  bool any_formula(bool (Formula::*property)() const) const;
  bool is_constant() const {
    return !any_formula(&Formula::uses_position) && !any_formula(&Formula::uses_time);
  }
  /// Whether v3, J3, A13, A23, A31 and A32 are all the constant 0.
  bool is_planar() const;
};

struct Region {
  Formula where{1.};
  StateFormulas state;
};

struct Boundary {
  using Type = model::BoundaryType;
  Type type = Type::periodic;
  std::optional<model::Contact> rigid;  ///< of a wall that the material may leave
  VectorFormula wall_velocity;          ///< for no_slip
  std::optional<Formula> temperature;   ///< of a wall
  StateFormulas state;                  ///< for state, unless it is absorbing
  std::optional<model::FlowType> flow;  ///< of an inlet or outlet, whose type is state
  bool is_absorbing = false;            ///< its state is the initial one
  double layer_width = 0;
  bool is_axis = false;  ///< a wall without area
  Formula pressure;      ///< for traction, and an outlet
  VectorFormula traction;
  Formula mass_flux;
  double wetting = 0;  ///< of a wall: the cosine of the contact angle within SurfaceTension::body

  bool is_outlet() const { return flow == model::FlowType::outlet; }
  bool is_inlet() const { return flow && !is_outlet(); }
  /// Whether `state` says which material lies beyond. That of an inlet has the initial or the total pressure,
  /// and the direction as its velocity unless it gives one.
  bool gives_material() const { return type == Type::state && !is_absorbing && !is_outlet(); }
  /// What an inlet or outlet holds there. Throws an input error if that poses no flow.
  model::GivenFlow<double> flow_at(int side, const Vec3& position, double time,
                                   const model::Material& material) const;

  /// Throws an input error that names key and position if the wall's velocity is not finite.
  Vec3 wall_velocity_at(const Vec3& position, double time) const;
  /// The same for the flux of momentum along the side's direction that its load dictates; or for a wall's
  /// temperature, which then comes first.
  Vec3 load_at(int side, const Vec3& position, double time) const;
};

struct Domain {
  int dimension = 1;
  Vec3 lower{};  ///< 0 beyond the dimension
  Vec3 upper{};  ///< 0 beyond the dimension
  model::Symmetry symmetry{};

  double volume() const;
  Vec3 nearest_to(Vec3 position) const;
};

struct Refinement {
  int levels = 0;  ///< above the base grid
  int factor = 2;
  int indicator = model::field::density.first;  ///< index into model::FieldValues
  double refine_above = 0.2;
  double coarsen_below = 0.05;
  Formula where;
  bool local_time_stepping = true;
};

struct Mesh {
  enum class Type { cartesian, voronoi };
  Type type = Type::cartesian;
  std::array<int, 3> cells{1, 1, 1};  ///< 1 beyond the dimension
  Refinement refinement;
  std::array<int, 2> lattice{};                    ///< Voronoi: the columns and rows of the first generators
  std::optional<std::array<Formula, 2>> velocity;  ///< Voronoi: absent if it moves with the fluid
  std::string motion_origin;  ///< "case.yaml:3: mesh.motion", to begin an error message with

  bool is_fixed() const { return velocity && (*velocity)[0].is_zero() && (*velocity)[1].is_zero(); }

  /// On the finest level: a cell's key must fit in 60 bits.
  static constexpr int most_cells_across(int dimension) { return 1 << (dimension == 3 ? 20 : 26); }
};

struct Scheme {
  enum class Method { dg, fv };
  Method method = Method::dg;
  int degree = 3;
  bool contact_flux = false;
  bool limiter = true;
};

struct Time {
  double end = 0;
  double cfl = 0.9;
  std::optional<std::int64_t> max_steps;
  double max_step = std::numeric_limits<double>::infinity();
  bool has_implicit_acoustics = false;
};

struct ExactField {
  int field = 0;  ///< as in Field::place
  std::string name;
  Formula formula;
};

struct Probe {
  std::string name;
  Vec3 position{};
};

struct Line {
  std::string name;
  Vec3 from{};
  Vec3 to{};
  int points = 2;
};

/// The tracers of one file.
struct Tracers {
  std::string name;
  std::vector<Vec3> points;
  std::vector<int>
      counts;  ///< one for a line, one for each direction of a grid, and none for a single tracer
};

/// A column of probes and lines.
struct Field {
  std::string name;
  int place;  ///< see model/further_fields.hpp
};

/// A formula of the fields, and of x, y, z and t.
struct FieldFormula {
  std::string name;
  PackFormula formula;
  std::vector<int> inputs;  ///< the places of its arguments after x, y, z and t
};

/// Over the material, unless it names a side or a body.
struct Integral {
  FieldFormula of;
  int side = -1;
  int body = -1;
};

struct Output {
  std::optional<double> every;
  std::vector<double> times;  ///< ascending
  bool snapshots = true;
  std::vector<model::FieldGroup> fields;  ///< the arrays of a snapshot
  std::vector<Probe> probes;
  std::vector<Line> lines;
  std::vector<Tracers> tracers;
  std::optional<double> history_every;

  std::vector<FieldFormula> derived;  ///< each may use those before it
  std::vector<Integral> integrals;
  std::vector<Field> peaks, means;  ///< the fields of which they are taken
  double means_from = 0;
  std::vector<int> surfaces;  ///< bodies
  bool fragments = false;
  /// The materials between which the history has the force.
  std::vector<std::array<int, 2>> pairs;
  /// The further fields that any of this uses, or an exact solution does.
  std::vector<model::FieldGroup> further;

  bool needs(const model::FieldGroup& group) const;
  bool needs_gradients() const { return needs(model::field::vorticity) || needs(model::field::schlieren); }
  bool has_further_fields() const { return !further.empty() || !peaks.empty(); }
  int first_mean() const { return model::first_derived_field + static_cast<int>(derived.size()); }
  int place_count() const { return first_mean() + static_cast<int>(means.size()); }
  /// The derived fields, the peaks and the means.
  std::vector<Field> named_fields() const;
};

struct Checkpoint {
  std::optional<double> every;  ///< simulated time
  double every_wall = 1800;     ///< seconds
  int keep = 2;
};

/// A material, or an obstacle, which has no state.
struct Body {
  std::string name;
  model::Material material;
  std::shared_ptr<model::MaterialLaws> laws{};  ///< to which the material points
  std::vector<model::FieldGroup> fields{};      ///< that its equation of state adds
  bool is_obstacle = false;
  /// Of an obstacle. It turns about the centre, which moves with the velocity.
  Formula where{};
  VectorFormula velocity{}, angular_velocity{};
  Vec3 centre{};
  double wetting = 0;  ///< as in Boundary

  bool turns() const;
  bool moves() const;
  /// Both throw an input error where that is not finite.
  Vec3 velocity_at(double time) const;
  Vec3 angular_velocity_at(double time) const;
};

/// Between two fluids, or between one and the void.
struct SurfaceTension {
  double coefficient = 0;  ///< σ, or its greatest value at the start
  int body = 0;            ///< the denser, on whose surface it acts
  double density = 0;      ///< the sum of those on the two sides
  std::optional<PackFormula> of_temperature{};
};

/// For a unit volume of material, or in a point.
struct Source {
  std::optional<Vec3> at;
  VectorFormula force;
  std::array<VectorFormula, 3> moment;
  Formula heat;
  std::string origin;  ///< "case.yaml:9: sources.0", to begin an error message with
};

/// A box along the axes.
struct Bounds {
  static constexpr double far = std::numeric_limits<double>::infinity();
  Vec3 lower{-far, -far, -far}, upper{far, far, far};

  bool meets(const Bounds& other) const;
};

struct InputFile {
  std::string path;
  std::string copy;  ///< within the output folder
};

struct Case {
  std::string name;  ///< the file's name without folder and extension
  std::string title;
  Domain domain;
  Mesh mesh;
  Scheme scheme;
  std::vector<Body> bodies;   ///< the materials, and then the obstacles
  bool names_bodies = false;  ///< whether they are given as `materials`, and so have outputs of their own
  std::vector<std::string> components;  ///< of all mixtures, in the order of their fields
  model::Contacts contacts;
  bool has_void = false;  ///< whether it has a `free_surface`; without, void opens only where surfaces part
  int body = 0;           ///< see seen_by
  model::Material material;  ///< that body's
  // Each separate piece of a solid, or grain, is advanced apart, with a case of its own.
  int grain = 0;                                    ///< within the body
  int number = 0;                                   ///< among the grains of all bodies
  bool has_interfaces = false;                      ///< whether there are several
  std::vector<int> joined_grains;                   ///< of the body, with which this one forms a piece
  Bounds bounds;                                    ///< of the grain at the start
  std::function<bool(const Vec3&)> is_other_grain;  ///< of a point of the body; empty if it has one grain
  Vec3 gravity{};
  std::vector<Source> sources;
  std::optional<Formula> surface_pressure;
  std::optional<SurfaceTension> surface_tension;
  std::vector<Region> initial;
  double ambient_pressure = 0;  ///< the least that is given as a number to all regions, and to any void
  double gauge_pressure = 0;    ///< the key `ambient_pressure`, which the forces on obstacles leave out
  std::array<Boundary, 6> boundaries;  ///< x_lower, x_upper, y_lower, …; periodic beyond the dimension
  Time time;
  std::vector<ExactField> exact;
  Output output;
  Checkpoint checkpoint;
  std::string resolved;            ///< YAML with defaults and overrides, which runs as it is
  std::string resolved_in_folder;  ///< the same with the copies of the input files
  std::vector<InputFile> input_files;
  std::vector<std::string> warnings;  ///< for the application to print once
  std::vector<std::string> choices;   ///< the same for what Panta has worked out in the user's place
  std::string initial_origin;         ///< "case.yaml:11: initial", to begin an error message with

  /// The index of the last region that covers the position. If none does, −1 with a free surface, and
  /// otherwise an input error.
  int region_at(const Vec3& position) const;

  /// The case of one body, for which the regions and sides of the others are void.
  Case seen_by(int chosen) const;
  /// Whether its shear waves die out before they cross the domain. A fluid's A is unwound after each step. A
  /// solid keeps its rotation, because a curl-free A is what gives its shocks the right jumps.
  bool is_fluid(const model::Material& given) const;
  /// Whether it bears shear for good.
  bool is_solid(const model::Material& given) const { return given.shear_speed > 0 && !is_fluid(given); }
  bool has_rigid_wall() const;
  /// Whether this body is joined to another.
  bool has_joints() const {
    return !joined_grains.empty() || std::ranges::any_of(contacts[body], &model::Contact::is_joint);
  }
  /// Whether nothing ever moves or acts along z.
  bool is_planar() const;
  /// The fewest variables that give the full system's answer.
  model::VariableSet variables_of(const model::Material& given) const;
  /// Whether void can lie anywhere: it is given, or opens where bodies fail or part.
  bool may_have_void() const;

  int material_count() const;

  /// Whether it has any source, load, obstacle or such side; the history then has what has been supplied.
  bool has_loads() const;
  /// Whether a surface, or a side, bears a given traction.
  bool has_surface_loads() const;

  /// Whether a point of a region is none of the grain's.
  bool leaves_out(int region, const Vec3& position) const {
    return is_other_grain && initial[region].state.body == body && is_other_grain(position);
  }
  /// region_at the nearest point within the domain.
  int region_near(const Vec3& position) const;
  /// The state of that region, or the void. Throws an input error where it is not physical.
  model::PointState initial_state_near(const Vec3& position) const;
  /// The state beyond a side of the type state. Throws an input error where it is not physical.
  model::PointState outer_state(int side, const Vec3& position, double when) const;
  /// Whether a formula of a side has a property, such as Formula::uses_time.
  bool side_has(int side, bool (Formula::*property)() const) const;

  /// Those that every case has, optional_fields, and then those that the output asks for.
  std::vector<Field> fields() const;
  /// Those of named bodies and obstacles, and of the laws that the materials have.
  std::vector<Field> optional_fields() const;
};

}  // namespace panta::config
