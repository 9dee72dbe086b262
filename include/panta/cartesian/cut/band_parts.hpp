// What the band reads and writes of one body on a level.
#pragma once

#include "panta/cartesian/ader/corrector.hpp"
#include "panta/cartesian/cut/coverage.hpp"
#include "panta/cartesian/limiter/repairs.hpp"
#include "panta/cartesian/state/ledger.hpp"

namespace panta::cartesian {

struct BandParts {
  const Scheme& scheme;
  const Grid& grid;
  const SubcellMaps& maps;
  const Coverage& coverage;
  Boundaries& boundaries;
  ImposedFluxes& imposed;
  RepairLog& repairs;
  Ledger& ledger;
};

}  // namespace panta::cartesian
