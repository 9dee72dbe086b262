// All that the time loop knows of a mesh and a scheme.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "panta/config/case.hpp"
#include "panta/core/function_ref.hpp"
#include "panta/io/checkpoint.hpp"
#include "panta/io/piece.hpp"
#include "panta/model/bodies.hpp"
#include "panta/model/fields.hpp"

namespace panta::diagnostics {
struct Points;
struct SurfacePiece;
}  // namespace panta::diagnostics

namespace panta::solver {

/// Integrals over one body, with its true fractions.
struct BodyTotals {
  double mass = 0;
  Vec3 momentum{};
  double kinetic_energy = 0;
  double void_mass = 0;
  /// On an obstacle, and about its centre: the means over the last step.
  Vec3 force{}, torque{};
};

/// Integrals over the domain.
struct Totals {
  double mass = 0;
  Vec3 momentum{};
  double energy = 0;
  double kinetic_energy = 0;
  double body_mass = 0;  ///< the mass without the thin void of a diffuse surface
  /// What resetting nearly empty cells has added to the totals since the start; negative if it removed some.
  double void_mass = 0;
  Vec3 void_momentum{};
  double void_energy = 0;
  /// In a case with loads: what gravity, sources, loads and the sides have added since the start.
  double supplied_mass = 0;
  Vec3 supplied_momentum{};
  double supplied_energy = 0;
  double surface_energy = 0;  ///< σ times the area, less what wetting the walls has released
  model::PerEntry<BodyTotals> bodies{};
  /// For each of the output's pairs: the mean force of the first on the second over the last step.
  std::vector<Vec3> contact_forces{};
};

/// The corners of a body. They are infinite, and the wrong way round, if nothing is left of it.
struct Extent {
  static constexpr double far = std::numeric_limits<double>::infinity();
  Vec3 lower{far, far, far};
  Vec3 upper{-far, -far, -far};
};

/// The fields, each at its config::Field::place.
constexpr int most_fields = model::first_derived_field;

/// The fields at a point. It has no room for the fractions of bodies that the case does not have.
class Sample {
 public:
  /// Sets all to 0.
  void clear(const config::Case& setup) {
    fractions_end_ = model::field_count + static_cast<int>(setup.bodies.size()) + 1;
    numbers_.assign(fractions_end_ + most_fields - model::first_further_field, 0);
  }

  double operator[](std::size_t place) const {
    return numbers_[place < model::first_further_field ? place
                                                       : place - model::first_further_field + fractions_end_];
  }
  std::span<double> numbers() { return numbers_; }
  /// Takes a lane of all fields.
  void set(const Pack* fields, int l) {
    read_lane(fields, l, numbers().first(fractions_end_));
    read_lane(fields + model::first_further_field, l, numbers().subspan(fractions_end_));
  }
  void copy_to(Pack* fields, int l) const {
    write_lane(std::span(numbers_).first(fractions_end_), fields, l);
    write_lane(std::span(numbers_).subspan(fractions_end_), fields + model::first_further_field, l);
  }

 private:
  std::vector<double> numbers_;
  int fractions_end_ = 0;
};

/// Whether finite volumes are read as they are stored, which gives no gradients, or are reconstructed.
enum class Detail { stored, reconstructed };

struct ErrorNorms {
  double l1 = 0;
  double l2 = 0;
  double linf = 0;
};

/// Counts over all ranks, for the present state.
struct Census {
  std::int64_t cells = 0;
  std::int64_t dof = 0;          ///< nodes for DG, cells for finite volumes
  std::int64_t dof_updates = 0;  ///< in the last step; above `dof` if some cells took several smaller ones
  std::int64_t troubled = 0;     ///< cells that the limiter's scheme advanced in place of the high-order one
  std::int64_t first_order = 0;  ///< those of them that fell back to first order
  std::int64_t flattened =
      0;  ///< cells and subcells whose reconstruction was inadmissible, and made constant
  std::int64_t topology_changes = 0;  ///< flips since the start
  std::int64_t at_tensile_limit = 0;  ///< cells whose material is stretched to what it can bear
  bool was_braked = false;            ///< whether poor cells held a moving mesh back in the last step
  std::optional<int> welding{};       ///< a solid that is about to touch itself, and cannot be divided
};

/// A snapshot is built and written in parts of at most this many numbers for each cell.
constexpr int snapshot_part = 11;

/// Where and how a step left the admissible states.
struct Failure {
  Vec3 position{};
  std::string description;  ///< the variable at fault, and the values of the state
};

/// Unless marked otherwise a call is collective, and returns the same bits on every rank and for any
/// number of ranks. An Error that one throws is thrown on every rank.
class Solver {
 public:
  virtual ~Solver() = default;

  /// One of these two sets the state before anything else is called.
  virtual void initialise() = 0;
  virtual void load(const io::CheckpointReader& checkpoint) = 0;
  virtual void save(io::CheckpointWriter& checkpoint) const = 0;

  /// The case's cfl times the stable limit for the present state. Not collective.
  virtual double stable_time_step() const = 0;
  /// Where the waves are that set that step.
  virtual Vec3 limiting_position() = 0;
  /// The bytes that the mesh needs on all ranks. If that is more than the solver was granted, the mesh has
  /// not grown as it should, and no step may follow. Not collective.
  virtual double memory_needed() const = 0;
  /// After initialise(): the indices of the initial regions that gave the state nothing. Not collective.
  virtual std::vector<int> missed_regions() const = 0;
  /// Advances from `time` by `dt`. A step that fails leaves the state as it was.
  virtual std::optional<Failure> step(double time, double dt) = 0;
  /// Lets `change` read and set all of this rank's unknowns, in an order that lasts while no cell changes its
  /// method or place. Each is a conserved state, or else a polynomial's coefficient. For the analysis of a
  /// step.
  using ChangeUnknowns = FunctionRef<void(std::span<double> values, int body, bool is_state)>;
  virtual void change_unknowns(ChangeUnknowns change) = 0;

  /// Not collective.
  virtual Census census() const = 0;
  /// The modelled work of the busiest rank over the mean; the one result that depends on the ranks.
  virtual double imbalance() const = 0;
  virtual Totals totals() const = 0;
  /// One for each body.
  virtual std::vector<Extent> extents() const = 0;
  /// One entry for each of the case's exact fields.
  virtual std::vector<ErrorNorms> errors(double time) const = 0;
  /// The fields at points of the domain; valid on the root only.
  virtual void sample(std::span<const Vec3> points, std::span<Sample> values) const = 0;
  /// The same, but each point has the state of a given body, or zeros where there is none of it.
  virtual void sample_bodies(std::span<const Vec3> points, std::span<const int> bodies,
                             std::span<Sample> values) const = 0;
  /// This rank's share of the cells, as a piece for each level: the fields alone, or with none the grid and
  /// labels.
  virtual std::vector<io::Piece> snapshot(std::span<const model::FieldGroup> fields) const = 0;
  /// The same with the fields of a given body in place of the largest.
  virtual std::vector<io::Piece> snapshot_of(int body, std::span<const model::FieldGroup> fields) const = 0;
  /// Visits this rank's points of a quadrature over each material.
  virtual void visit_points(Detail detail, FunctionRef<void(const diagnostics::Points&)> visit) const = 0;
  /// Visits this rank's pieces of the materials' sharp surfaces, and of the walls that they touch.
  virtual void visit_surfaces(FunctionRef<void(const diagnostics::SurfacePiece&)> visit) const = 0;

  /// Seconds that this rank has spent in each phase of step(); the same names on every rank. Not collective.
  virtual std::vector<std::pair<std::string, double>> phase_seconds() const = 0;
  /// One line on the scheme and the system of equations. Not collective.
  virtual std::string description() const = 0;
};

}  // namespace panta::solver
