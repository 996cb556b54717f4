package org.qssc.compiler.internal.flatten;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.util.NearMiss;

/**
 * Flattens a call: of a function, of a record's or an external object's constructor, or of a
 * built-in.
 */
final class CallTerms {
  private final Terms terms;
  private final Term.Call call;
  private final Flattening flattening;
  private final int site;

  CallTerms(Terms terms, Term.Call call) {
    this.terms = terms;
    this.call = call;
    flattening = terms.body.instance.flattening;
    site = terms.body.site(call.site());
  }

  static List<Instance> having(String prefix, Instance function) {
    return function.components().stream().filter(component -> component.is(prefix)).toList();
  }

  Value value() {
    Lookup.Found found = called();
    if (!(found.element() instanceof Type type) || !found.rest().isEmpty()) {
      if (found.element() == null
          ? flattening.semantics.isBuiltIn(found.missing())
          : found.element() instanceof Instance
              && flattening.semantics.isBuiltIn(call.function())) {
        return builtIn(found.element() == null ? found.missing() : call.function());
      }
      throw new Refusal(
          site,
          call.function().startsWith("Connections.")
              ? "overconstrained connectors are not supported"
              : "there is no function "
                  + call.function()
                  + flattening.lookup.advice(found, terms.body, flattening.semantics.functions()));
    }
    Instance members = type.members(flattening);
    if (type.definition.is("predefined")
        || (type.name.startsWith("Modelica.Math.") && flattening.semantics.isBuiltIn(type.name))) {
      return builtIn(type.name);
    }
    if (type.definition.kind.equals("function")) {
      return function(type);
    }
    if (!flattening.lookup.literals(type).isEmpty() && call.arguments().size() == 1) {
      // Picking from a list checks the range.
      List<Term> values =
          IntStream.rangeClosed(1, flattening.lookup.literals(type).size())
              .mapToObj(k -> Terms.number(site, k))
              .toList();
      return Value.of(
          new Term.Subscripted(
              site, new Term.Listed(site, values, List.of()), terms.all(call.arguments())));
    }
    if (members.element("constructor") instanceof Type constructor) {
      return function(constructor);
    }
    if (!type.definition.kind.equals("record")) {
      throw new Refusal(
          site, call.function() + " is a " + type.definition.kind + ", not a function");
    }
    // With all its fields given, an operator record is made as any other is.
    Value made =
        call.named().isEmpty() && call.arguments().size() < members.components().size()
            ? new Overloads(terms, site).construct(type, Lists.map(call.arguments(), terms::value))
            : null;
    return made != null ? made : record(type);
  }

  /** A function may be found through a component, as in world.gravity(r). */
  private Lookup.Found called() {
    Lookup.Found found = terms.find(call.function());
    while (found.element() != null && !found.rest().isEmpty()) {
      Instance holder =
          found.element() instanceof Type type
              ? type.members(flattening)
              : (Instance) found.element();
      Element inner = holder.element(found.rest().get(0));
      if (inner == null) {
        break;
      }
      found = new Lookup.Found(inner, Lists.from(found.rest(), 1));
    }
    return found;
  }

  /** The outputs of the function that is called; none for a built-in. */
  List<Instance> outputs() {
    return called().element() instanceof Type type && type.definition.kind.equals("function")
        ? having("output", type.members(flattening))
        : List.of();
  }

  private Value builtIn(String name) {
    List<Term> given = call.arguments();
    Map<String, Term> named = new LinkedHashMap<>();
    call.named().forEach((input, term) -> named.put(input, terms.term(term)));
    if (name.equals("getInstanceName")) {
      return Value.of(
          new Term.Text(
              site,
              flattening.name()
                  + (terms.body.instance.path.isEmpty() ? "" : "." + terms.body.instance.path)));
    }
    if (given.isEmpty()) {
      return Value.of(new Term.Call(site, name, given, named));
    }
    Term first = given.get(0);
    if (name.equals("cardinality")) {
      return Value.of(Terms.number(site, flattening.connectors.cardinality(first, terms)));
    }
    List<String> literals = name.equals("String") ? terms.literals(first) : List.of();
    List<Value> arguments = Lists.map(given, terms::value);
    if (!literals.isEmpty()) {
      Term texts =
          new Term.Listed(
              site, Lists.map(literals, literal -> new Term.Text(site, literal)), List.of());
      arguments.set(0, Value.of(new Term.Subscripted(site, texts, List.of(terms.term(first)))));
    }
    if (name.equals("size")
        && arguments.get(0).isRecord()
        && given.size() == 2
        && !arguments.get(0).leaves().isEmpty()) {
      arguments.set(0, Value.of(arguments.get(0).leaves().values().iterator().next()));
    }
    List<Value> records = arguments.stream().filter(Value::isRecord).toList();
    if (records.isEmpty()
        || !Set.of("fill", "cat", "array", "pre", "der", "noEvent", "smooth", "sum")
            .contains(name)) {
      return Value.of(
          new Term.Call(site, name, Lists.map(arguments, argument -> argument.plain(site)), named));
    }
    if (name.equals("sum")) {
      new Overloads(terms, site).requirePlainSum(records.get(0));
    }
    return Value.zip(
        Lists.map(
            arguments,
            argument ->
                argument.isRecord() ? argument : records.get(0).map(field -> argument.plain(site))),
        site,
        fields -> new Term.Call(site, name, fields, named));
  }

  private Value function(Type type) {
    Term.Call flat = flatCall(type);
    if (type.definition.name.equals("loadResource")
        && flat.arguments().size() == 1
        && flat.arguments().get(0) instanceof Term.Text address) {
      return Value.of(new Term.Text(site, flattening.lookup.resource(address.value())));
    }
    return result(type, flat, flattening);
  }

  static Value result(Type function, Term.Call flat, Flattening flattening) {
    List<Instance> outputs = having("output", function.members(flattening));
    return outputs.isEmpty() || outputs.get(0).isLeaf()
        ? Value.of(flat)
        : Reference.within(outputs.get(0), flat.site())
            .value()
            .map(field -> new Term.Output(flat.site(), flat, ((Term.Name) field).path()));
  }

  /** The call itself, whatever its outputs are. */
  Term whole() {
    return outputs().isEmpty() || outputs().get(0).isLeaf()
        ? terms.term(call)
        : flatCall((Type) Objects.requireNonNull(called().element()));
  }

  private Term.Call flatCall(Type type) {
    List<Instance> inputs = having("input", type.members(flattening));
    if (!inputs.stream().allMatch(Instance::isLeaf)) {
      return byFields(type, match(inputs), flattening, site);
    }
    Map<String, Term> named = new LinkedHashMap<>();
    call.named().forEach((input, term) -> named.put(input, terms.term(term)));
    return new Term.Call(site, flattening.symbols.name(type), terms.all(call.arguments()), named);
  }

  /** Each field of a record is an input of its own, and is passed by name. */
  static Term.Call byFields(
      Type function, Map<Instance, Value> arguments, Flattening flattening, int site) {
    Map<String, Term> named = new LinkedHashMap<>();
    arguments.forEach(
        (input, value) -> {
          Value fields = Reference.within(input, site).value();
          fields.requireLike(value, site);
          fields
              .leaves()
              .forEach((key, field) -> named.put(((Term.Name) field).path(), value.leaf(key)));
        });
    return new Term.Call(site, flattening.symbols.name(function), List.of(), named);
  }

  private Map<Instance, Value> match(List<Instance> inputs) {
    List<String> names = Lists.map(inputs, input -> input.declared.name());
    if (call.arguments().size() > names.size()) {
      throw new Refusal(
          site,
          call.function()
              + " takes at most "
              + names.size()
              + " arguments, not "
              + call.arguments().size());
    }
    Map<Instance, Value> given = new LinkedHashMap<>();
    call.arguments()
        .forEach(argument -> given.put(inputs.get(given.size()), terms.value(argument)));
    call.named()
        .forEach(
            (name, argument) -> {
              if (!names.contains(name)
                  || given.put(inputs.get(names.indexOf(name)), terms.value(argument)) != null) {
                throw new Refusal(
                    site,
                    names.contains(name)
                        ? "the input " + name + " is given twice"
                        : call.function()
                            + " has no input "
                            + name
                            + NearMiss.suggest(name, names));
              }
            });
    return given;
  }

  private Value record(Type type) {
    List<Instance> inputs =
        type.members(flattening).components().stream()
            .filter(
                field ->
                    !field.is("protected")
                        && !((field.is("constant") || field.is("final"))
                            && field.declared.modification().binding() != null))
            .toList();
    Map<String, Modification> given = new LinkedHashMap<>();
    match(inputs)
        .forEach(
            (field, value) ->
                given.put(
                    field.declared.name(), Modification.of(new Binding(site, 0, () -> value))));
    return Reference.within(
            new Instance(
                flattening, type, Instance.Origin.CONSTRUCTOR, Modification.of(site, given)),
            site)
        .value();
  }
}
