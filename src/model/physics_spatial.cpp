#include "kernel_sets.hpp"
#include "physics_kernels.hpp"

namespace panta::model {

std::unique_ptr<const Physics> make_spatial_physics(const Material& material, VariableSet variables) {
  return variables.has_alpha ? make_kernels<false, true>(material, variables)
                             : make_kernels<false, false>(material, variables);
}

}  // namespace panta::model
