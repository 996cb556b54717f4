package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qssc.compiler.internal.flatten.Symbols;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.ValueType;

/** Lowers calls: of the model's own functions, and of the built-in packages. */
final class Calls {
  private static final Map<String, Intrinsic> PACKAGE_FUNCTIONS =
      Map.ofEntries(
          Map.entry("random", Intrinsic.RANDOM),
          Map.entry("uniform", Intrinsic.UNIFORM),
          Map.entry("normal", Intrinsic.NORMAL),
          Map.entry("exponential", Intrinsic.EXPONENTIAL),
          Map.entry("getRandomValue", Intrinsic.RANDOM_VALUE),
          Map.entry("getRandomMarkedValue", Intrinsic.RANDOM_MARKED_VALUE),
          Map.entry("rand", Intrinsic.RAND),
          Map.entry("rand_seed", Intrinsic.RAND_SEED),
          Map.entry("rand_int", Intrinsic.RAND_INT),
          Map.entry("gamma", Intrinsic.GAMMA),
          Map.entry("lognormal", Intrinsic.LOGNORMAL),
          Map.entry("weibull", Intrinsic.WEIBULL),
          Map.entry("poisson", Intrinsic.POISSON),
          Map.entry("binomial", Intrinsic.BINOMIAL),
          Map.entry("readArcs", Intrinsic.READ_ARCS),
          Map.entry("reversed", Intrinsic.REVERSED),
          Map.entry("edgeValue", Intrinsic.EDGE_VALUE),
          Map.entry("node", Intrinsic.NODE),
          Map.entry("torus", Intrinsic.TORUS),
          Map.entry("smallWorld", Intrinsic.SMALL_WORLD),
          Map.entry("randomRegular", Intrinsic.RANDOM_REGULAR),
          Map.entry("erdosRenyi", Intrinsic.ERDOS_RENYI),
          Map.entry("readEdges", Intrinsic.READ_EDGES),
          Map.entry("nodes", Intrinsic.NODES),
          Map.entry("degree", Intrinsic.DEGREE),
          Map.entry("neighbor", Intrinsic.NEIGHBOR),
          Map.entry("weight", Intrinsic.WEIGHT));

  private static final Set<String> STATEMENTS = Set.of("reinit", "assert", "terminate", "print");
  private static final Set<String> CLOCKED =
      Set.of(
          "Clock",
          "previous",
          "hold",
          "subSample",
          "superSample",
          "shiftSample",
          "backSample",
          "noClock",
          "interval",
          "firstTick");
  private static final Set<String> OF_STATE_MACHINES =
      Set.of("transition", "initialState", "activeState", "ticksInState", "timeInState");
  private static final Set<String> REFUSED =
      Set.of("spatialDistribution", "save", "file.save", "inStream", "actualStream");

  static final Set<String> NAMES =
      Stream.of(
              Library.NAMES,
              EventOperators.NAMES,
              ArrayFunctions.NAMES,
              new TreeSet<>(PACKAGE_FUNCTIONS.keySet()),
              List.of("String", "Integer", "pure", "cardinality", "getInstanceName"))
          .flatMap(Collection::stream)
          .collect(Collectors.toCollection(LinkedHashSet::new));

  private final Lowering lowering;
  private int draws;

  /** The fields of a record are outputs of one call, whose arguments are lowered once. */
  private final IdentityHashMap<Term.Call, Map.Entry<Scope, Invocation>> ofRecords =
      new IdentityHashMap<>();

  Calls(Lowering lowering) {
    this.lowering = lowering;
  }

  Tensor lower(Term.Call call, Scope scope) {
    if (lowering.symbols.isFunction(call.function())) {
      return invoke(call, scope).value(0);
    }
    if (call.function().equals(Symbols.ONE_SCALAR)) {
      return besideScalar(arguments(call, 5, scope), call.site());
    }
    String name = Library.shortName(call.function());
    if (name.equals("String")) {
      return Strings.of(call, scope, lowering);
    }
    if (name.equals("pure") || name.equals("Integer")) {
      Tensor value = arguments(call, 1, scope).get(0);
      return name.equals("pure")
          ? value
          : Types.number(value, call.site()).map(ValueType.INTEGER, Exprs::whole);
    }
    Library.Scalar scalar = Library.function(name);
    Intrinsic intrinsic = PACKAGE_FUNCTIONS.get(name);
    if (scalar == null
        && intrinsic == null
        && !EventOperators.NAMES.contains(name)
        && !ArrayFunctions.NAMES.contains(name)) {
      throw new Refusal(call.site(), refusal(name));
    }
    if (!call.named().isEmpty() && !name.equals("homotopy")) {
      throw new Refusal(call.site(), name + " takes its arguments by position");
    }
    if (scalar != null) {
      return elementwise(scalar, arguments(call, scalar.arity(), scope), call.site());
    }
    if (intrinsic != null) {
      return Tensor.of(packageCall(intrinsic, call, scope));
    }
    return EventOperators.NAMES.contains(name)
        ? new EventOperators(lowering).lower(name, call, scope)
        : new ArrayFunctions(lowering.expressions, call, scope).lower(name);
  }

  /** A call of one of the model's own functions. */
  Invocation invoke(Term.Call call, Scope scope) {
    if (!lowering.symbols.isFunction(call.function())) {
      throw new Refusal(
          call.site(),
          call.function() + " is not one of the model's functions, which this place needs");
    }
    UserFunction function = lowering.functions.function(call.function());
    if (function.draws) {
      requireDrawable(call, scope);
    }
    Map<String, Tensor> named = new LinkedHashMap<>();
    call.named().forEach((name, term) -> named.put(name, lowering.expressions.lower(term, scope)));
    boolean apart =
        function.draws
            || (scope.place().isContinuous() ? function.keepsState : function.mayKeepState);
    Invocation invocation =
        new Invocation(
            function,
            Lists.map(call.arguments(), term -> lowering.expressions.lower(term, scope)),
            named,
            apart ? nextDraw() : 0,
            call.site());
    invocation.isBinding = scope.place() == Scope.Place.DECLARATION;
    return invocation;
  }

  Tensor output(Term.Output output, Scope scope) {
    Map.Entry<Scope, Invocation> known = ofRecords.get(output.call());
    if (known == null || !known.getKey().equals(scope)) {
      known = Map.entry(scope, invoke(output.call(), scope));
      ofRecords.put(output.call(), known);
    }
    return known.getValue().value(output.name());
  }

  /** Whether it is a built-in name, if only to be refused. */
  static boolean isKnown(String name) {
    return NAMES.contains(name)
        || STATEMENTS.contains(name)
        || CLOCKED.contains(name)
        || OF_STATE_MACHINES.contains(name)
        || REFUSED.contains(name);
  }

  private static String refusal(String name) {
    if (CLOCKED.contains(name)) {
      return "clocked equations are not supported; use 'when sample(start, interval)' and pre()";
    }
    return switch (name) {
      case "reinit", "assert", "terminate", "print" -> name + " is a statement and has no value";
      case "spatialDistribution" ->
          name + " is not supported; use delay, or a chain of first-order states";
      case "save", "file.save" ->
          "file.save is not supported; list the variable in MMO_Output or --vars, with --rows events for a row at each event";
      case "inStream", "actualStream" ->
          "stream variables are not supported; write the mixing equations out";
      default ->
          OF_STATE_MACHINES.contains(name)
              ? "state machines are not supported; keep the state in an enumeration that when-clauses assign"
              : name + " needs an argument";
    };
  }

  /** A number that keeps one random call from being merged with another. */
  int nextDraw() {
    return ++draws;
  }

  List<Tensor> arguments(Term.Call call, int count, Scope scope) {
    requireCount(call, count, count);
    return Lists.map(call.arguments(), term -> lowering.expressions.lower(term, scope));
  }

  static Term argument(Term.Call call, int position, String name) {
    Term argument =
        position < call.arguments().size()
            ? call.arguments().get(position)
            : call.named().get(name);
    if (argument == null) {
      throw new Refusal(call.site(), call.function() + " needs its argument " + name);
    }
    return argument;
  }

  static void requireCount(Term.Call call, int least, int most) {
    int given = call.arguments().size();
    if (given < least || given > most) {
      throw new Refusal(
          call.site(),
          call.function()
              + " takes "
              + (given < least && least < most ? "at least " : least < most ? "at most " : "")
              + (given < least ? least : most)
              + " arguments, not "
              + given);
    }
  }

  static Tensor elementwise(Library.Scalar scalar, List<Tensor> arguments, int site) {
    Tensor shape = arguments.get(0);
    for (Tensor argument : arguments) {
      shape = Operators.broadcast(shape, Types.number(argument, site), site, (a, b) -> a);
    }
    Function<List<Expr>, Expr> element =
        position ->
            scalar
                .apply()
                .apply(
                    Lists.map(
                        arguments,
                        argument -> argument.rank() == 0 ? argument.at() : argument.at(position)),
                    site);
    return shape.rank() == 0
        ? Tensor.of(element.apply(List.of()))
        : new Tensor(
            scalar
                .apply()
                .apply(
                    Lists.map(arguments, argument -> Operators.placeholder(argument.type())), site)
                .type,
            shape.sizes(),
            element);
  }

  private Expr packageCall(Intrinsic intrinsic, Term.Call call, Scope scope) {
    int parameters = intrinsic.descriptor.indexOf(')') - 1;
    boolean readsFile = intrinsic == Intrinsic.READ_EDGES || intrinsic == Intrinsic.READ_ARCS;
    int count =
        !readsFile && intrinsic.descriptor.charAt(parameters) == 'I' ? parameters - 1 : parameters;
    boolean endsInText =
        readsFile || intrinsic == Intrinsic.EDGE_VALUE || intrinsic == Intrinsic.NODE;
    List<Expr> operands = new ArrayList<>();
    for (Tensor argument : arguments(call, count, scope)) {
      operands.add(
          Types.scalar(
              Types.require(
                  endsInText && operands.size() == count - 1 ? ValueType.STRING : ValueType.REAL,
                  argument,
                  call.site()),
              call.site()));
    }
    if (intrinsic.makesGraph()
        && scope.place() != Scope.Place.DECLARATION
        && scope.place() != Scope.Place.INITIAL) {
      throw new Refusal(
          call.site(),
          "a graph is made before the start; write 'parameter Integer g = "
              + call.function()
              + "(...)' and use g here");
    }
    if (intrinsic.draws()) {
      requireDrawable(call, scope);
    }
    return Expr.of(
        Op.RUNTIME,
        intrinsic.descriptor.endsWith("I") ? ValueType.INTEGER : ValueType.REAL,
        intrinsic,
        intrinsic.draws() ? nextDraw() : 0,
        call.site(),
        operands);
  }

  private void requireDrawable(Term.Call call, Scope scope) {
    if (scope.place().isContinuous()) {
      throw new Refusal(
          call.site(),
          call.function().substring(call.function().lastIndexOf('.') + 1)
              + " draws a random number, which has no meaning in an equation or condition; draw in a when-clause or the initial algorithm, or use whiteNoise(k)");
    }
    lowering.model.flags |= ModelInfo.DRAWS;
  }

  private static Tensor besideScalar(List<Tensor> given, int site) {
    if (given.get(0).rank() > given.get(1).at().value
        && given.get(2).rank() > given.get(3).at().value) {
      throw new Refusal(
          site,
          "products of two arrays of records are not supported; write .* for each element, or a sum for a matrix product");
    }
    return given.get(4);
  }
}
