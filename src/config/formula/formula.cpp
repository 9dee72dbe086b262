#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>

#include <map>
#include "formula/bytecode.hpp"
#include "formula/calls.hpp"
#include "formula/projection.hpp"
#include "formula/scope.hpp"
#include "panta/core/current_step.hpp"
#include "panta/model/further_fields.hpp"
#include "panta/model/laws.hpp"
#include "text/limits.hpp"

namespace panta::config {

/// Where the formulas of one case are being evaluated. They share it, and so share their definitions' values.
struct Scope::Point {
  std::array<double, formula_arguments> coordinates{};  ///< x, y, z, t
  std::uint64_t visit = 1;                              ///< counts the changes of the coordinates
};

struct Formula::Expression {
  mu::Parser parser;
  std::shared_ptr<const Shape> shape;  ///< in place of the parser
  std::map<std::string, std::shared_ptr<const Table>>
      tables;                                            ///< the parser has the addresses of the entries
  std::shared_ptr<Scope::Point> point;                   ///< null if the formula is constant
  std::vector<std::shared_ptr<const Expression>> needs;  ///< the definitions that it names
  std::map<std::string, double> fields;                  ///< the same; the parser has their addresses
  mutable double value = 0;                              ///< other parsers read it in place
  mutable std::uint64_t visit = 0;                       ///< for which `value` holds
  bool uses_position = false;
  bool uses_time = false;
  mutable bool is_examined = false;              ///< as to whether a step must integrate it
  mutable std::optional<PackFormula> projected;  ///< if so

  double evaluate() const {
    if (visit == point->visit) return value;
    for (const auto& definition : needs) definition->evaluate();
    const auto& [x, y, z, t, spare] = point->coordinates;
    value = !shape ? parser.Eval() : shape->contains({x, y, z}) ? 1 : 0;
    visit = point->visit;
    return value;
  }
};

bool Formula::uses_position() const { return !is_constant() && expression_->uses_position; }

bool Formula::uses_time() const { return !is_constant() && expression_->uses_time; }

double Formula::operator()(const Vec3& position, double time) const {
  if (is_constant()) return constant_;
  if (expression_->uses_time && CurrentStep::span().contains(time)) {
    if (!std::exchange(expression_->is_examined, true)) {
      if (const FormulaGraph graph(*this); graph.whole().is_rough)
        expression_->projected = projected_in_steps(graph);
    }
    if (expression_->projected) return value_at(*expression_->projected, position, time);
  }
  Scope::Point& point = *expression_->point;
  const std::array<double, formula_arguments> coordinates{position[0], position[1], position[2], time};
  using Bits =
      std::array<std::uint64_t, formula_arguments>;  // since 0 == −0, and a formula can tell them apart
  if (std::bit_cast<Bits>(coordinates) != std::bit_cast<Bits>(point.coordinates)) {
    point.coordinates = coordinates;
    ++point.visit;
  }
  return expression_->evaluate();
}

namespace {

constexpr std::string_view coordinate_names = "xyzt";

bool is_coordinate(const std::string& name) { return name.size() == 1 && contains(coordinate_names, name); }

bool is_field_name(const std::string& name) {
  const auto has_it = [&](const model::FieldGroup& group) {
    for (int k = 0; k < group.size; ++k) {
      if (model::component_name(group, k) == name) return true;
    }
    return false;
  };
  return std::ranges::any_of(model::field_groups, has_it) ||
         std::ranges::any_of(model::further_groups, has_it);
}

/// muParser's own π has only 13 digits.
std::optional<double> built_in_constant(const std::string& name) {
  const std::string word = folded(name);
  if (word == "pi" || word == "_pi") return std::numbers::pi;
  if (word == "_e") return std::numbers::e;
  if (word == "inf") return std::numeric_limits<double>::infinity();
  if (word == "true") return 1;
  if (word == "false") return 0;
  return std::nullopt;
}

double modulo(double a, double b) {
  const double remainder = std::fmod(a, b);
  return remainder < 0 ? remainder + std::abs(b) : std::abs(remainder);
}

double sign(double a) { return a == 0 || std::isnan(a) ? a : std::copysign(1., a); }

/// Passes NaN on, so that it is reported and not hidden.
template <int direction>
double extremum(const double* values, int count) {
  double best = values[0];
  for (int i = 1; i < count; ++i) {
    if (direction * values[i] > direction * best || std::isnan(values[i])) best = values[i];
  }
  return best;
}

struct Function {
  const char* name = nullptr;
  double (*of_one)(double) = nullptr;
  double (*of_two)(double, double) = nullptr;
  double (*of_many)(const double*, int) = nullptr;
};

constexpr std::array<Function, 34> functions{{
    {"sin", ::sin},
    {"cos", ::cos},
    {"tan", ::tan},
    {"asin", ::asin},
    {"acos", ::acos},
    {"atan", ::atan},
    {"sinh", ::sinh},
    {"cosh", ::cosh},
    {"tanh", ::tanh},
    {"asinh", ::asinh},
    {"acosh", ::acosh},
    {"atanh", ::atanh},
    {"exp", ::exp},
    {"log", ::log},
    {"ln", ::log},
    {"log2", ::log2},
    {"log10", ::log10},
    {"sqrt", ::sqrt},
    {"cbrt", ::cbrt},
    {"erf", ::erf},
    {"erfc", ::erfc},
    {"abs", ::fabs},
    {"sign", sign},
    {"floor", ::floor},
    {"ceil", ::ceil},
    {"round", ::round},
    {"rint", ::rint},
    {"not", [](double a) { return a == 0 ? 1. : 0.; }},
    {"atan2", nullptr, ::atan2},
    {"hypot", nullptr, ::hypot},
    {"pow", nullptr, ::pow},
    {"mod", nullptr, modulo},
    {"min", nullptr, nullptr, extremum<-1>},
    {"max", nullptr, nullptr, extremum<1>},
}};

void bind_function(std::string& name, mu::Parser& parser, const Node& node) {
  for (const Function& function : functions) {
    if (folded(name) != function.name) continue;
    name = function.name;
    if (function.of_one != nullptr) parser.DefineFun(name, function.of_one);
    if (function.of_two != nullptr) parser.DefineFun(name, function.of_two);
    if (function.of_many != nullptr) parser.DefineFun(name, function.of_many);
    return;
  }
  const auto match = closest(name, function_names());
  refuse_formula(node, fmt::format("'{0}' is not a function; {1}for a product write {0}*(...)", excerpt(name),
                                   match ? "did you mean '" + *match + "'? Or " : ""));
}

std::string explain(const mu::ParserError& error, const Formula::Expression& expression) {
  const std::string token = excerpt(trimmed(error.GetToken()));
  const bool is_miscounted =
      error.GetCode() == mu::ecTOO_MANY_PARAMS || error.GetCode() == mu::ecTOO_FEW_PARAMS;
  if (const auto table = expression.tables.find(trimmed(error.GetToken()));
      is_miscounted && table != expression.tables.end() && table->second) {
    const int wanted = table->second->arguments();
    return fmt::format("the table {} has {} columns, so it takes {}", token, wanted + 1,
                       wanted == 1 ? "one argument" : "two arguments");
  }
  switch (error.GetCode()) {
    case mu::ecTOO_MANY_PARAMS:
      return "'" + token + "' has too many arguments (decimal numbers take a point)";
    case mu::ecTOO_FEW_PARAMS:
      return "'" + token + "' has too few arguments";
    case mu::ecUNEXPECTED_EOF:
      return "a value is missing at the end";
    case mu::ecMISSING_ELSE_CLAUSE:
    case mu::ecMISPLACED_COLON:
      return "'?' and ':' must pair up, as in \"x < 0 ? 1 : 2\"";
    default:
      return token.empty() ? "the syntax is wrong" : "'" + token + "' is out of place";
  }
}

/// The first evaluation compiles, so later ones neither fail nor allocate.
double parse_and_evaluate(Formula::Expression& expression, const std::string& text, const Node& node) {
  mu::Parser& parser = expression.parser;
  const bool is_constant = expression.point == nullptr;
  try {
    // The optimiser truncates constant operands of && and || to integers.
    parser.EnableOptimizer(!is_constant && !contains(text, "&&") && !contains(text, "||"));
    parser.SetExpr(text);
    return parser.Eval();
  } catch (const mu::ParserError& error) {
    refuse_formula(node, explain(error, expression));
  }
}

std::size_t fingerprint_of(double value) { return std::hash<double>{}(value); }

/// muParser hands a function the address that was defined with it.
const std::shared_ptr<const Table>& table_at(const void* entry) {
  return *static_cast<const std::shared_ptr<const Table>*>(entry);
}

double look_up_one(void* entry, double x) { return (*table_at(entry))(x, x); }
double look_up_two(void* entry, double x, double y) { return (*table_at(entry))(x, y); }
double look_up_unread(const double* /*arguments*/, int /*count*/) { return 0; }

/// Each definition is evaluated once.
class PackBuilder {
 public:
  using Register = PackFormula::Register;
  using Operation = PackFormula::Operation;

  explicit PackBuilder(PackFormula& formula) : formula_(formula) {}

  Register add(const Formula::Expression& expression) {
    if (const auto found = known_.find(&expression); found != known_.end()) return found->second;
    if (expression.shape)
      return known_[&expression] = formula_.apply(Operation::by_lane, {0, 1, 2}, ShapeCall{expression.shape});
    const auto variable = [&](const double* address) { return value_of(address, expression); };
    const auto function = [&](const mu::generic_callable_type& called, std::span<const Register> arguments) {
      return call(called, arguments);
    };
    return known_[&expression] = append_bytecode(expression.parser, {variable, function}, formula_);
  }

 private:
  /// That of a definition or a field, or else of a coordinate.
  Register value_of(const double* address, const Formula::Expression& expression) {
    for (const auto& definition : expression.needs) {
      if (address == &definition->value) return add(*definition);
    }
    Register argument = coordinate_arguments;
    for (const auto& [name, value] : expression.fields) {
      if (address == &value) return argument;
      ++argument;
    }
    return static_cast<Register>(address - expression.point->coordinates.data());
  }

  Register by_lane(std::span<const Register> arguments, PackFormula::LaneFunction function) {
    return formula_.apply(Operation::by_lane, {arguments.front(), arguments.back(), arguments.back()},
                          std::move(function));
  }

  Register call(const mu::generic_callable_type& called, std::span<const Register> arguments) {
    static const std::map<std::string, Operation> on_packs{
        {"sqrt", Operation::root},     {"exp", Operation::exponential}, {"log", Operation::logarithm},
        {"abs", Operation::magnitude}, {"pow", Operation::power},       {"min", Operation::least},
        {"max", Operation::greatest}};
    if (is_same_function(called, look_up_unread)) return formula_.constant(0);
    if (called._pUserData != nullptr) return by_lane(arguments, TableCall{table_at(called._pUserData)});
    const Function& function = *std::ranges::find_if(functions, [&](const Function& each) {
      return is_same_function(called, each.of_one) || is_same_function(called, each.of_two) ||
             is_same_function(called, each.of_many);
    });
    if (!on_packs.contains(function.name))
      return by_lane(arguments, FunctionCall{function.name, function.of_one, function.of_two});
    Register result = arguments.front();
    for (const Register next : arguments.subspan(function.of_one != nullptr ? 0 : 1))
      result = formula_.apply(on_packs.at(function.name), {result, next, next});
    return result;
  }

  PackFormula& formula_;
  std::map<const Formula::Expression*, Register> known_;
};

}  // namespace

PackFormula Formula::together_on_packs(std::span<const Formula* const> formulas,
                                       std::vector<PackFormula::Register>& results) {
  PackFormula program(formula_arguments);
  PackBuilder builder(program);
  for (const Formula* each : formulas) {
    results.push_back(each->is_constant() ? program.constant(each->constant_)
                                          : builder.add(*each->expression_));
    program.set_result(results.back());
  }
  return program;
}

Words Formula::field_names() const {
  Words names;
  if (is_constant()) return names;
  for (const auto& [name, value] : expression_->fields) names.push_back(name);
  return names;
}

PackFormula Formula::on_packs_of_fields() const {
  PackFormula program(coordinate_arguments + static_cast<int>(field_names().size()));
  program.set_result(is_constant() ? program.constant(constant_) : PackBuilder(program).add(*expression_));
  return program;
}

PackFormula Formula::on_packs() const {
  const FormulaGraph graph(*this);
  return uses_time() ? projected_in_steps(graph) : graph.formula();  // a law's fourth argument is no time
}

Words function_names() {
  Words names;
  for (const Function& function : functions) names.emplace_back(function.name);
  return names;
}

Scope::Scope() : point_(std::make_shared<Point>()) {}

void Scope::check_new_name(const Node& node) const {
  const std::string& name = node.key;
  if (name.empty() || is_digit(name[0]) || name.size() > limit::name_length ||
      !std::all_of(name.begin(), name.end(), is_name_character)) {
    node.fail(fmt::format("a name has up to {} letters (a to z), digits and underscores, and no digit first",
                          limit::name_length));
  }
  if (is_coordinate(name) || is_among(name, {"pi", "inf", "true", "false"}) ||
      is_among(folded(name), {"and", "or"})) {
    node.fail("'" + name + "' already has a meaning in formulas; choose another name");
  }
  if (names_.contains(name)) node.fail("is already a constant, a table or a shape; choose another name");
  if (names_.size() == limit::formula_names)
    node.fail(fmt::format("exceeds the limit of {} constants and definitions", limit::formula_names));
}

void Scope::define_table(const Node& node, std::shared_ptr<const Table> table) {
  check_new_name(node);
  if (is_among(folded(node.key), function_names())) node.fail("is already a function; choose another name");
  names_[node.key] = {.expression = nullptr, .fingerprint = node.fingerprint, .table = std::move(table)};
}

void Scope::define_shape(const Node& node, std::shared_ptr<const Shape> shape) {
  check_new_name(node);
  auto expression = std::make_shared<Formula::Expression>();
  expression->shape = std::move(shape);
  expression->point = point_;
  expression->uses_position = true;
  names_[node.key] = {0, std::move(expression), node.fingerprint};
}

Scope::Entry Scope::compile_entry(Node& node, const Words& arguments) {
  std::vector<Token> tokens = tokenize(node);
  const std::optional<double> literal = as_literal(tokens);
  Entry entry = literal ? Entry{*literal, nullptr, fingerprint_of(*literal)}
                        : translate(std::move(tokens), node, arguments);
  if (std::isnan(entry.constant)) refuse_formula(node, "the result is NaN (not a number)");
  node.formula = entry.expression ? Formula(entry.expression) : Formula(entry.constant);
  node.fingerprint = entry.fingerprint;
  node.quoted = !literal;
  return entry;
}

void Scope::compile_with_fields(Node& node) {
  takes_fields_ = true;
  compile_entry(node);
  takes_fields_ = false;
}

void Scope::define(Node& node) {
  check_new_name(node);
  Entry entry = compile_entry(node);
  names_[node.key] = std::move(entry);
}

Scope::Entry Scope::translate(std::vector<Token> tokens, const Node& node, const Words& arguments) {
  auto expression = std::make_shared<Formula::Expression>();
  expression->parser.ClearFun();
  expression->parser.ClearConst();
  std::string text;
  std::string meaning;
  for (auto token = tokens.begin(); token != tokens.end(); ++token) {
    if (token->kind == Token::Kind::function && names_.contains(token->text) &&
        names_.at(token->text).table) {
      text += token->text;
      meaning += fmt::format("[{}]", bind_table(token->text, *expression));
      continue;
    }
    if (token->kind == Token::Kind::function) bind_function(token->text, expression->parser, node);
    if (token->kind == Token::Kind::name) {
      meaning += fmt::format("[{}]", bind_name(token->text, *expression, node, arguments));
    } else {
      meaning += token->kind == Token::Kind::number ? fmt::format("[{}]", fingerprint_of(token->value))
                                                    : token->text;
    }
    // Without spaces muParser takes quadratic time, but it allows none after a function's name.
    text += token->kind == Token::Kind::function ? token->text : token->text + " ";
  }
  if (!arguments.empty() && (expression->uses_position || expression->uses_time))
    refuse_formula(node, "a material's law cannot depend on x, y, z or t, only on " + joined(arguments));
  const double value = parse_and_evaluate(*expression, text, node);
  if (expression->point == nullptr) return {value, nullptr, fingerprint_of(value)};
  return {0, std::move(expression), std::hash<std::string>{}(meaning)};
}

std::size_t Scope::bind_table(const std::string& name, Formula::Expression& expression) {
  Entry& entry = names_.at(name);
  std::shared_ptr<const Table>& table = expression.tables[name] = entry.table.value_or(nullptr);
  entry.is_used = true;
  expression.point = point_;
  if (table == nullptr) {
    expression.parser.DefineFun(name, look_up_unread);
  } else if (table->arguments() == 1) {
    expression.parser.DefineFunUserData(name, look_up_one, &table);
  } else {
    expression.parser.DefineFunUserData(name, look_up_two, &table);
  }
  return entry.fingerprint;
}

// The user's own names come before a law's arguments.
std::size_t Scope::bind_name(const std::string& name, Formula::Expression& expression, const Node& node,
                             const Words& arguments) {
  static_assert(model::FlowState::names.size() <= formula_arguments &&
                model::relaxation_names.size() <= formula_arguments);
  if (is_among(name, arguments) && !names_.contains(name)) {
    expression.point = point_;
    expression.parser.DefineVar(name,
                                &point_->coordinates[std::ranges::find(arguments, name) - arguments.begin()]);
    return std::hash<std::string>{}(name);
  }
  if (is_coordinate(name)) {
    expression.point = point_;
    (name == "t" ? expression.uses_time : expression.uses_position) = true;
    expression.parser.DefineVar(name, &point_->coordinates[coordinate_names.find(name)]);
    return std::hash<std::string>{}(name);
  }
  const auto found = names_.find(name);
  if (takes_fields_ && found != names_.end() && is_field_name(name))
    refuse_formula(node, fmt::format("'{}' is both a field and a name of the case; rename the latter", name));
  if (found == names_.end()) {
    const std::optional<double> constant = built_in_constant(name);
    if (!constant && takes_fields_) {
      expression.point = point_;
      expression.parser.DefineVar(name, &expression.fields[name]);
      return std::hash<std::string>{}(name);
    }
    if (!constant) refuse_name(name, node, arguments);
    expression.parser.DefineConst(name, *constant);
    return fingerprint_of(*constant);
  }
  Entry& entry = found->second;
  if (entry.table) refuse_formula(node, fmt::format("{0} is a table, so write {0}(...) with brackets", name));
  entry.is_used = true;
  if (entry.expression) {
    expression.point = point_;
    expression.needs.push_back(entry.expression);
    expression.uses_position |= entry.expression->uses_position;
    expression.uses_time |= entry.expression->uses_time;
    expression.parser.DefineVar(name, &entry.expression->value);
  } else {
    expression.parser.DefineConst(name, entry.constant);
  }
  return entry.fingerprint;
}

void Scope::refuse_name(const std::string& name, const Node& node, const Words& arguments) const {
  if (is_among(name, function_names()))
    refuse_formula(node, fmt::format("write {}(...) with brackets", name));
  if (name == "e") refuse_formula(node, "'e' is not defined; for Euler's number write exp(1)");
  Words known{"x", "y", "z", "t", "pi"};
  known.insert(known.end(), arguments.begin(), arguments.end());
  for (const auto& [other, entry] : names_) known.push_back(other);
  const auto match = name.size() > 1 ? closest(name, known) : std::nullopt;  // any letter is near another
  refuse_formula(
      node,
      fmt::format("'{}' is not defined; {}constants and definitions must come before those that use them",
                  excerpt(name), match ? "did you mean '" + *match + "'? If not, note that " : ""));
}

}  // namespace panta::config
