// The bodies that a solver advances, on any mesh, and their accounts.
#pragma once

#include <deque>

#include "panta/solver/resets.hpp"

namespace panta::solver {

/// The case as each body sees it: first one for each material, and then those of their further grains.
/// Throws an input error if there are too many.
std::deque<config::Case> views_of_bodies(const config::Case& setup);

/// Adds the two further parts of a body that is divided in the run; see initial/division.hpp.
void add_parts(std::deque<config::Case>& views, int divided);

/// The name of a table in a checkpoint, for an entry of the case's bodies, or for one that is advanced.
std::string table_of(int body, const std::string& name);
std::string table_of(const config::Case& view, const std::string& name);

/// One line on the equations of each material.
std::string describe_bodies(const std::deque<config::Case>& views);

/// Mass, three of momentum, energy and kinetic energy.
using Integrals = std::array<double, 6>;

/// What resets and loads have added to each material since the start.
class Accounts {
 public:
  /// `prefix` begins the names of the tables.
  Accounts(const config::Case& setup, std::string prefix)
      : resets(setup.material_count()),
        supplied(setup.material_count()),
        setup_(setup),
        prefix_(std::move(prefix)) {}

  /// Both are collective.
  void save(const parallel::Communicator& ranks, io::CheckpointWriter& checkpoint) const;
  void load(const io::CheckpointReader& checkpoint);

  /// Adds a material, with its accounts.
  void enter(int material, const model::VariableSet& set, const Integrals& integrals, Totals& totals) const;

  std::vector<Resets> resets, supplied;

 private:
  const config::Case& setup_;
  std::string prefix_;
};

}  // namespace panta::solver
