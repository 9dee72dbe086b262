// What the pieces add to the Lagrangian step of each body, by the law in model/contact_law.hpp. Heat passes
// as in band_conduction.hpp, wherever two conducting bodies touch.
#pragma once

#include "panta/cartesian/contact/pieces.hpp"

namespace panta::cartesian {

class Contacts {
 public:
  Contacts(const Grid& grid, const BandMesh& mesh, std::deque<BandBody>& bodies);

  /// Each follows a stage of the Lagrangian step, and sets the loads that the next one needs. Collective.
  void touch(double dt);  ///< after begin
  void couple();          ///< after find_stencils
  void push();            ///< after drift_half
  void give_way();        ///< after find_forces
  void strain();          ///< after kick

  /// The impulse that the material in a node has given an obstacle in the step, for a unit volume of the
  /// node.
  void for_each_push_on_obstacle(FunctionRef<void(const Piece&, const BandVector&)> visit) const;

 private:
  /// Of a piece.
  struct State {
    Pack roughness;
    model::Coupling coupling;
    std::array<BandVector, 2> forces;  ///< each side's part
    BandVector creep;
    Pack creep_power;
  };
  struct MeanTraction {
    Pack value;
  };
  /// The traces below and above a face, and their jump.
  struct VectorJump {
    BandVector below, jump;
  };

  template <class Value, class Slope>
  VectorJump jump_of(const Piece& piece, Value value, Slope slope) const;
  VectorJump velocity_jump(const Piece& piece) const;
  ContactLoads& loads_of(const Piece& piece) { return nodes_of(piece).loads_to_add_to(piece.batch); }
  BandNodes& nodes_of(const Piece& piece) { return bodies_[piece.bodies[piece.own()]].nodes; }
  model::Contact contact_of(const Piece& piece) const;
  bool may_part(const Piece& piece) const;
  Pack hydrostatic_force(const Piece& piece, const model::Coupling& coupling) const;
  void let_slip(const Piece& piece, const model::ContactSides& sides, model::Coupling& coupling);
  void add_strain(const Piece& piece, const model::Coupling& coupling, const BandVector& jump);
  void share_mean_tractions();
  Pack mean_traction(const Piece& piece, int which) const;
  Pack pressure_in_gap(const Piece& piece) const;

  bool conducts(const Piece& piece) const;
  template <class Choose>
  Ends read_heat(const Piece& piece, Choose choose) const;
  void add_heat_flux(const Piece& piece);
  void add_temperature_jump(const Piece& piece, const Pack& roughness);

  std::deque<BandBody>& bodies_;
  Pieces pieces_;
  std::vector<State> states_;
  std::deque<NodeArray<MeanTraction>> mean_tractions_;
  int dimension_;
  Vec3 ratios_{};  ///< Δt/Δx
};

}  // namespace panta::cartesian
