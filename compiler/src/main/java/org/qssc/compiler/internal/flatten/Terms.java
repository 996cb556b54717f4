package org.qssc.compiler.internal.flatten;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.DottedName;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.util.NearMiss;

/**
 * Flattens the terms of one class. What is wrong in one is refused only if the term is ever used.
 */
final class Terms {
  final Body body;
  private final Flattening flattening;

  /** The loop indices in sight, each with its literals if it runs over an enumeration. */
  private final Map<String, List<String>> indices;

  Terms(Body body) {
    this(body, Map.of());
  }

  private Terms(Body body, Map<String, List<String>> indices) {
    this.body = body;
    this.indices = indices;
    flattening = body.instance.flattening;
  }

  static Term number(int site, double whole) {
    return new Term.Numeral(site, whole, true);
  }

  static Term upTo(Term count) {
    return new Term.Range(count.site(), number(count.site(), 1), null, count);
  }

  static Term sizeOf(Term array, int dimension) {
    return new Term.Call(
        array.site(), "size", List.of(array, number(array.site(), dimension + 1)), Map.of());
  }

  Term term(Term term) {
    return value(term).plain(body.site(term.site()));
  }

  List<Term> all(List<Term> terms) {
    return Lists.map(terms, this::term);
  }

  Value value(Term term) {
    int site = body.site(term.site());
    try {
      flattening.enter(site);
      return flatten(term, site);
    } catch (Refusal refusal) {
      return Value.of(new Term.Unsupported(refusal.site(), String.valueOf(refusal.getMessage())));
    } finally {
      flattening.leave();
    }
  }

  private Value flatten(Term term, int site) {
    if (term instanceof Term.Name || term instanceof Term.Member) {
      return named(term, site);
    } else if (term instanceof Term.Call call) {
      return new CallTerms(this, call).value();
    } else if (term instanceof Term.Conditional conditional) {
      Term condition = term(conditional.condition());
      Boolean holds = flattening.decisions.ofExpression(condition, this);
      return holds != null
          ? value(holds ? conditional.then() : conditional.otherwise())
          : Value.zip(
              List.of(value(conditional.then()), value(conditional.otherwise())),
              site,
              both -> new Term.Conditional(site, condition, both.get(0), both.get(1)));
    } else if (term instanceof Term.Listed listed) {
      return Value.zip(
          Lists.map(listed.items(), this::value),
          site,
          items -> new Term.Listed(site, items, listed.texts()));
    } else if (term instanceof Term.Subscripted subscripted) {
      List<Term> subscripts = all(subscripted.subscripts());
      return value(subscripted.base()).map(base -> new Term.Subscripted(site, base, subscripts));
    } else if (term instanceof Term.Comprehension comprehension) {
      Terms inner = this;
      List<Term.Iteration> iterations = new ArrayList<>();
      for (Term.Iteration iteration : comprehension.iterations()) {
        iterations.add(inner.iteration(iteration));
        inner = inner.inside(iteration);
      }
      return inner
          .value(comprehension.item())
          .map(
              item ->
                  new Term.Comprehension(
                      site,
                      item,
                      Lists.map(
                          iterations,
                          iteration -> withRange(iteration, visitor -> Term.each(item, visitor)))));
    }
    if (term instanceof Term.Binary binary) {
      Value left = value(binary.left());
      Value right = value(binary.right());
      return left.isRecord() || right.isRecord()
          ? new Overloads(this, site).apply(binary.operator(), List.of(left, right))
          : Value.of(new Term.Binary(site, binary.operator(), left.plain(site), right.plain(site)));
    } else if (term instanceof Term.Unary unary) {
      Value operand = value(unary.operand());
      return !operand.isRecord()
          ? Value.of(new Term.Unary(site, unary.operator(), operand.plain(site)))
          : unary.operator().equals("+")
              ? operand
              : new Overloads(this, site).apply(unary.operator(), List.of(operand));
    }
    return Value.of(plain(term, site));
  }

  private Term plain(Term term, int site) {
    if (term instanceof Term.Numeral numeral) {
      return new Term.Numeral(site, numeral.value(), numeral.whole());

    } else if (term instanceof Term.Range range) {
      return new Term.Range(
          site,
          term(range.from()),
          range.step() == null ? null : term(range.step()),
          term(range.to()));
    } else if (term instanceof Term.Matrix matrix) {
      return new Term.Matrix(site, Lists.map(matrix.rows(), this::all));
    } else if (term instanceof Term.Tuple tuple) {
      return new Term.Tuple(site, all(tuple.items()));
    }
    return term instanceof Term.Unsupported unsupported
        ? new Term.Unsupported(site, unsupported.message())
        : term;
  }

  /** A dimension, which may be Boolean or an enumeration. */
  Term size(Term dimension) {
    Type type = typeNamed(dimension);
    return type == null
        ? term(dimension)
        : number(
            body.site(dimension.site()),
            type.name.equals("Boolean") ? 2 : flattening.lookup.literals(type).size());
  }

  private @Nullable Type typeNamed(Term term) {
    if (!(term instanceof Term.Name name) || indices.containsKey(name.path())) {
      return null;
    }
    Lookup.Found found = find(name.path());
    return found.element() instanceof Type type
            && found.rest().isEmpty()
            && (type.name.equals("Boolean") || !flattening.lookup.literals(type).isEmpty())
        ? type
        : null;
  }

  Lookup.Found find(String path) {
    return flattening.lookup.find(DottedName.parts(path), body);
  }

  Term.Iteration iteration(Term.Iteration iteration) {
    int site = body.site(iteration.site());
    Type type = typeNamed(iteration.range());
    return new Term.Iteration(
        site,
        flatIndex(iteration.name()),
        type == null
            ? term(iteration.range())
            : type.name.equals("Boolean")
                ? new Term.Range(
                    site, new Term.Truth(site, false), null, new Term.Truth(site, true))
                : upTo(size(iteration.range())));
  }

  Terms inside(Term.Iteration iteration) {
    Map<String, List<String>> more = new HashMap<>(indices);
    more.put(
        iteration.name(),
        literals(iteration.range() instanceof Term.Range range ? range.from() : iteration.range()));
    return new Terms(body, more);
  }

  boolean isIndex(String name) {
    return indices.containsKey(name);
  }

  /** A loop without a range runs over the first dimension that its index subscripts. */
  static Term.Iteration withRange(Term.Iteration iteration, Consumer<Consumer<Term>> inside) {
    if (!(iteration.range() instanceof Term.Blank)) {
      return iteration;
    }
    List<Term> ranges = new ArrayList<>();
    inside.accept(
        term -> {
          for (int d = 0; term instanceof Term.Name array && d < array.subscripts().size(); d++) {
            if (array.subscripts().get(d) instanceof Term.Name index
                && index.path().equals(iteration.name())) {
              ranges.add(upTo(sizeOf(new Term.Name(array.site(), array.path(), List.of()), d)));
            }
          }
        });
    ranges.add(
        new Term.Unsupported(
            iteration.site(),
            iteration.name()
                + " has no range and is no subscript here; write '"
                + iteration.name()
                + " in 1:n'"));
    return new Term.Iteration(iteration.site(), iteration.name(), ranges.get(0));
  }

  /** Those of the enumeration that a name is, or is a value of; else none. */
  List<String> literals(Term term) {
    if (term instanceof Term.Name name && isIndex(name.path())) {
      return indices.getOrDefault(name.path(), List.of());
    }
    if (term instanceof Term.Conditional conditional) {
      return literals(conditional.then());
    }
    String path =
        term instanceof Term.Name name
            ? name.path()
            : term instanceof Term.Call call ? call.function() : "";
    if (!path.isEmpty() && find(path).element() instanceof Type type) {
      List<Instance> outputs =
          type.definition.kind.equals("function")
              ? CallTerms.having("output", type.members(flattening))
              : List.of();
      return flattening.lookup.literals(outputs.isEmpty() ? type : outputs.get(0).declared.type());
    }
    Reference reference =
        term instanceof Term.Name || term instanceof Term.Member ? reference(term) : null;
    return reference == null
        ? List.of()
        : flattening.lookup.literals(reference.target().declared.type());
  }

  /** Whether a flat term is surely an Integer. */
  boolean isWhole(Term flat) {
    if (flat instanceof Term.Name name) {
      Element local =
          body.instance.origin == Instance.Origin.FUNCTION
              ? body.instance.element(name.path())
              : null;
      Instance variable =
          local instanceof Instance own ? own : flattening.symbols.instance(name.path());
      return isIndex(name.path())
          || (variable != null
              && variable.isLeaf()
              && Symbols.typeOf(variable) == ValueType.INTEGER);
    }
    if (flat instanceof Term.Binary binary) {
      return Set.of("+", "-", "*").contains(binary.operator())
          && isWhole(binary.left())
          && isWhole(binary.right());
    }
    if (flat instanceof Term.Call call) {
      return Set.of("size", "integer").contains(call.function());
    }
    return flat instanceof Term.Unary unary
        ? isWhole(unary.operand())
        : flat instanceof Term.Numeral numeral && numeral.whole();
  }

  private Value named(Term term, int site) {
    if (term instanceof Term.Name name && isIndex(name.path())) {
      return Value.of(new Term.Name(site, flatIndex(name.path()), all(name.subscripts())));
    }
    Reference reference = reference(term);
    if (reference != null) {
      for (Instance part = reference.target(); part != null; part = part.parent) {
        if (!part.isPresent()) {
          throw new Refusal(
              site, part.path + " is ruled out by its condition, and can only stand in a connect");
        }
      }
      boolean fromAfar =
          body.instance.origin != Instance.Origin.MODEL
              && reference.target().origin == Instance.Origin.MODEL;
      return fromAfar ? reference.value().map(this::unhidden) : reference.value();
    }
    Term.Name name = first(term);
    Lookup.Found found = find(name.path());
    if (found.element() instanceof Type type) {
      int literal =
          found.rest().size() == 1
              ? flattening.lookup.literals(type).indexOf(found.rest().get(0))
              : -1;
      if (literal >= 0) {
        return Value.of(number(site, literal + 1));
      }
      if (found.rest().isEmpty()) {
        throw new Refusal(site, name.path() + " is a " + type.definition.kind + ", not a value");
      }
    } else if (name.path().equals("time")
        || (found.rest().size() > 1 && flattening.semantics.isBuiltIn(found.missing()))) {
      return Value.of(new Term.Name(site, found.missing(), all(name.subscripts())));
    }
    throw new Refusal(
        site,
        name.path()
            + " is not declared"
            + (name.path().equals("pi")
                ? "; write Modelica.Constants.pi"
                : flattening.lookup.advice(
                    found, body, Lists.append(List.copyOf(indices.keySet()), "time"))));
  }

  private Term unhidden(Term variable) {
    Term.Name name = (Term.Name) variable;
    return new Term.Name(name.site(), flattening.symbols.unhidden(name.path()), name.subscripts());
  }

  /**
   * A constructor's arguments come to stand inside its defaults, whose indices must not hide
   * theirs.
   */
  private String flatIndex(String name) {
    return body.instance.origin == Instance.Origin.CONSTRUCTOR
        ? name + "#" + body.definition.site
        : name;
  }

  static Term.Name first(Term reference) {
    return reference instanceof Term.Member member ? first(member.base()) : (Term.Name) reference;
  }

  /** Null if the name does not begin with a component. It ends early at one that is ruled out. */
  @Nullable Reference reference(Term term) {
    int site = body.site(term.site());
    Reference reference;
    List<String> rest;
    Term.Name name;
    if (term instanceof Term.Member member) {
      reference = reference(member.base());
      name = member.name();
      rest = DottedName.parts(name.path());
    } else {
      name = (Term.Name) term;
      Lookup.Found found = find(name.path());
      reference = found.element() instanceof Instance head ? Reference.within(head, site) : null;
      rest = found.rest();
    }
    if (reference == null) {
      return null;
    }
    for (int k = 0; k < rest.size() && reference.target().isPresent(); k++) {
      Instance holder = reference.target();
      if (!(holder.element(rest.get(k)) instanceof Instance component)) {
        throw new Refusal(
            site,
            holder.path
                + " has no component "
                + rest.get(k)
                + NearMiss.suggest(rest.get(k), holder.componentNames()));
      }
      reference = reference.into(component);
    }
    return name.subscripts().isEmpty() || !reference.target().isPresent()
        ? reference
        : reference.subscripted(all(name.subscripts()));
  }
}
