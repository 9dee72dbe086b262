// The a posteriori limiter: repeats a step on the subcells of the cells whose result was rejected.
//
// It works in rounds. An untroubled neighbour takes the subcell flux on the face that it shares, and is
// checked again; a troubled cell that is still inadmissible falls to first order. All ranks go through the
// rounds together, so the outcome does not depend on the partition.
#pragma once

#include "panta/cartesian/corrector.hpp"
#include "panta/cartesian/detector.hpp"
#include "panta/cartesian/subcell_scheme.hpp"

namespace panta::cartesian {

/// A step under way, from `old` at `time` to `next`.
struct Step {
  Solution& old;
  Solution& next;
  const CellField& jumps;
  const ImposedFluxes& imposed;
  const Coverage& coverage;
  const ShockSensor& shocks;
  /// Predicts a cell's traces again, if they are gone.
  FunctionRef<void(int slot)> recall_traces;
  double time;
  double dt;
};

class Limiter {
 public:
  Limiter(const Scheme& scheme, const Grid& grid, const SubcellMaps& maps, Boundaries& boundaries,
          Corrector& corrector);

  /// Forgets the last step.
  void begin(Solution& next);
  /// Gives the cells near a sharp surface to the limiter before anything is tried. Collective.
  void presume(const Step& step);
  /// Checks the high-order result of some cells, and gives the next method to those that fail or are `unfit`.
  void check(const Selection& cells, const Step& step, const Pack* summary, const Pack* jumps,
             const Mask& unfit = Mask(false));
  /// Whether this rank has cells that wait for a round.
  bool has_work() const { return !demoted_.empty() || !changed_.empty(); }
  /// Whether a cell of this rank has no method left.
  bool has_failed() const { return has_failed_; }
  /// Collective.
  void run_round(const Step& step);

  /// The flux that a troubled leaf's untroubled or virtual neighbours feel, by face.
  const SparseField& offered() const { return offered_; }
  /// Adds this rank's SubcellScheme::Repairs of the step.
  void add_repairs(const Solution& next, std::int64_t& flattened, std::span<parallel::ExactSum> added) const;

 private:
  void demote(int slot, Solution& next);
  void share_methods(Solution& next);
  void choose_cells(const Solution& next);
  void provide_old_subcells(Solution& old);
  Surroundings find_surroundings(const Selection& cells, const Step& step);
  void offer_fluxes(const Selection& cells, const Step& step);
  void advance_subcells(const Selection& cells, const Step& step);
  void share_fluxes(const Step& step);
  void correct_neighbours(const Selection& cells, const Step& step);
  void take_subcell_flux(const Selection& cells, int side, const Step& step);

  /// Flags that last for one round or one step.
  class Marks {
   public:
    explicit Marks(int items) : flags_(items) {}
    bool empty() const { return list_.empty(); }
    bool has(int item) const { return flags_[item] != 0; }
    void add(int item) {
      if (std::exchange(flags_[item], 1) == 0) list_.push_back(item);
    }
    const std::vector<int>& sorted();
    void clear();

   private:
    std::vector<std::uint8_t> flags_;
    std::vector<int> list_;
  };

  const Scheme& scheme_;
  const Grid& grid_;
  const SubcellMaps& maps_;
  Corrector& corrector_;
  Detector detector_;
  std::unique_ptr<SubcellScheme> subcell_scheme_;
  basis::TensorMap to_face_nodes_;

  std::vector<int> demoted_;  ///< since the last round
  Marks changed_;             ///< the slots, ghosts too, whose method this round begins with
  Marks chosen_;              ///< the cells that a part of the round works on
  Marks wanted_;              ///< the cells whose old subcells this round needs
  Marks provided_;            ///< those that an earlier round needed
  Marks fresh_faces_;         ///< the faces whose subcell flux this round computed
  SparseField offered_;
  SparseField taken_;  ///< by the neighbour's face: the offered flux that it has applied, at the face nodes
  SparseField repairs_;
  std::array<std::vector<Pack>, 6> imposed_;
  std::vector<int> list_;
  std::vector<Slots> neighbours_;
  std::vector<Pack> state_, anchor_, summary_, jumps_, offer_, flux_, applied_, previous_;
  bool has_failed_ = false;
  std::int64_t flattened_ = 0;
};

}  // namespace panta::cartesian
