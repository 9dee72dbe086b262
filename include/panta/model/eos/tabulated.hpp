// A table of p and e over ρ and T. Both are bilinear between its nodes, and c² is that of this interpolant.
#pragma once

#include <memory>
#include <vector>

#include "panta/model/eos/general.hpp"

namespace panta::model {

struct EosTable {
  std::vector<double> densities, temperatures;  ///< both rise
  std::vector<double> pressures, energies;      ///< the density runs fastest
  int changed = 0;                              ///< how many nodes make_monotone has changed by over 1%

  /// Makes e rise with T and p with e, as little as it takes.
  void make_monotone();
};

/// Of a monotone table.
std::shared_ptr<const GeneralLaw> make_tabulated(EosTable table, const Reference& reference);

}  // namespace panta::model
