#include "kernel_sets.hpp"
#include "physics_kernels.hpp"

namespace panta::model {

std::unique_ptr<const Physics> make_planar_physics(const Material& material, VariableSet variables) {
  return variables.has_alpha ? make_kernels<true, true>(material, variables)
                             : make_kernels<true, false>(material, variables);
}

}  // namespace panta::model
