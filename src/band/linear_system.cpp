#include "panta/band/linear_system.hpp"

#include <algorithm>
#include <numeric>

#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>

#include "panta/band/constants.hpp"

namespace panta::band {

namespace {

/// Owns one of hypre's objects.
template <class Handle, HYPRE_Int (*Destroy)(Handle)>
struct Owned {
  Owned() = default;
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { Destroy(handle); }

  Handle handle = nullptr;
};
using OwnedMatrix = Owned<HYPRE_IJMatrix, HYPRE_IJMatrixDestroy>;
using OwnedVector = Owned<HYPRE_IJVector, HYPRE_IJVectorDestroy>;

/// This rank's rows, compressed.
struct Rows {
  /// A periodic mesh of one or two volumes has several links between the same two.
  void add(HYPRE_BigInt column, double value) {
    const auto known = std::find(columns.end() - sizes.back(), columns.end(), column);
    if (known != columns.end()) {
      values[known - columns.begin()] += value;
      return;
    }
    columns.push_back(column);
    values.push_back(value);
    ++sizes.back();
  }
  HYPRE_Int count() const { return static_cast<HYPRE_Int>(numbers.size()); }

  HYPRE_BigInt first = 0;
  std::vector<HYPRE_BigInt> numbers, columns;
  std::vector<HYPRE_Int> sizes;
  std::vector<double> values;
};

Rows rows_of(const LinearSystem& system, const Graph& graph, const parallel::Communicator& ranks) {
  Rows rows;
  rows.first = static_cast<HYPRE_BigInt>(ranks.sum_before(graph.own));
  std::vector<double> numbers(graph.size());
  std::iota(numbers.begin(), numbers.end(), static_cast<double>(rows.first));
  graph.share(numbers);
  for (int i = 0; i < graph.own; ++i) {
    rows.numbers.push_back(rows.first + i);
    rows.sizes.push_back(0);
    rows.add(rows.first + i, system.own[i]);
    for (int l = graph.first_link(i); l < graph.end_link(i); ++l) {
      if (system.conductances[l] == 0 || graph.links[l].other == i) continue;
      rows.add(rows.first + i, system.conductances[l]);
      rows.add(static_cast<HYPRE_BigInt>(numbers[graph.links[l].other]), -system.conductances[l]);
    }
  }
  return rows;
}

HYPRE_ParCSRMatrix assemble(MPI_Comm ranks, Rows& rows, OwnedMatrix& matrix) {
  const HYPRE_BigInt last = rows.first + rows.count() - 1;
  HYPRE_IJMatrixCreate(ranks, rows.first, last, rows.first, last, &matrix.handle);
  HYPRE_IJMatrixSetObjectType(matrix.handle, HYPRE_PARCSR);
  std::vector<HYPRE_Int> near(rows.count()), far(rows.count());
  for (int i = 0, k = 0; i < rows.count(); ++i) {
    for (const int end = k + rows.sizes[i]; k < end; ++k)
      ++(rows.columns[k] >= rows.first && rows.columns[k] <= last ? near : far)[i];
  }
  HYPRE_IJMatrixSetDiagOffdSizes(matrix.handle, near.data(), far.data());
  HYPRE_IJMatrixInitialize(matrix.handle);
  HYPRE_IJMatrixSetValues(matrix.handle, rows.count(), rows.sizes.data(), rows.numbers.data(),
                          rows.columns.data(), rows.values.data());
  HYPRE_IJMatrixAssemble(matrix.handle);
  void* object = nullptr;
  HYPRE_IJMatrixGetObject(matrix.handle, &object);
  return static_cast<HYPRE_ParCSRMatrix>(object);
}

HYPRE_ParVector assemble(MPI_Comm ranks, const Rows& rows, const std::vector<double>& values,
                         OwnedVector& vector) {
  HYPRE_IJVectorCreate(ranks, rows.first, rows.first + rows.count() - 1, &vector.handle);
  HYPRE_IJVectorSetObjectType(vector.handle, HYPRE_PARCSR);
  HYPRE_IJVectorInitialize(vector.handle);
  HYPRE_IJVectorSetValues(vector.handle, rows.count(), rows.numbers.data(), values.data());
  HYPRE_IJVectorAssemble(vector.handle);
  void* object = nullptr;
  HYPRE_IJVectorGetObject(vector.handle, &object);
  return static_cast<HYPRE_ParVector>(object);
}

}  // namespace

void LinearSystem::clear() {
  own.assign(graph_.own, 0);
  sources.assign(graph_.own, 0);
  conductances.assign(graph_.links.size(), 0);
}

double LinearSystem::root_mean_square() const {
  std::array<parallel::ExactSum, 2> sums;
  sums[0].add(std::inner_product(sources.begin(), sources.end(), sources.begin(), 0.));
  sums[1].add(graph_.own);
  ranks_.sum(sums);
  return sqrt(sums[0].value() / sums[1].value());
}

std::optional<int> LinearSystem::solve(double tolerance) {
  [[maybe_unused]] static const HYPRE_Int started = HYPRE_Init();
  solution.assign(graph_.size(), 0);
  const double first_residual = root_mean_square();
  if (first_residual <= tolerance) return 0;
  if (!std::isfinite(first_residual)) return {};

  Rows rows = rows_of(*this, graph_, ranks_);
  OwnedMatrix matrix;
  OwnedVector right, left;
  HYPRE_ParCSRMatrix a = assemble(ranks_.handle(), rows, matrix);
  HYPRE_ParVector b = assemble(ranks_.handle(), rows, sources, right),
                  x = assemble(ranks_.handle(), rows, solution, left);
  Owned<HYPRE_Solver, HYPRE_BoomerAMGDestroy> multigrid;
  HYPRE_BoomerAMGCreate(&multigrid.handle);
  HYPRE_BoomerAMGSetMaxIter(multigrid.handle, 1);
  HYPRE_BoomerAMGSetTol(multigrid.handle, 0);
  HYPRE_BoomerAMGSetKeepTranspose(multigrid.handle, 1);
  Owned<HYPRE_Solver, HYPRE_ParCSRPCGDestroy> gradients;
  HYPRE_ParCSRPCGCreate(ranks_.handle(), &gradients.handle);
  HYPRE_ParCSRPCGSetTwoNorm(gradients.handle, 1);
  HYPRE_ParCSRPCGSetTol(gradients.handle, tolerance / first_residual);
  HYPRE_ParCSRPCGSetMaxIter(gradients.handle, most_iterations);
  HYPRE_ParCSRPCGSetPrecond(gradients.handle, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, multigrid.handle);
  HYPRE_ParCSRPCGSetup(gradients.handle, a, b, x);
  HYPRE_ParCSRPCGSolve(gradients.handle, a, b, x);

  HYPRE_Int iterations = 0;
  double residual = 0;
  HYPRE_ParCSRPCGGetNumIterations(gradients.handle, &iterations);
  HYPRE_ParCSRPCGGetFinalRelativeResidualNorm(gradients.handle, &residual);
  HYPRE_IJVectorGetValues(left.handle, rows.count(), rows.numbers.data(), solution.data());
  const bool has_failed = HYPRE_GetError() != 0 || !(residual * first_residual <= tolerance);
  HYPRE_ClearAllErrors();
  if (ranks_.max(has_failed ? 1. : 0.) > 0) return {};
  graph_.share(solution);
  return iterations;
}

}  // namespace panta::band
