package org.qssc.compiler.internal.flatten;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.ValueType;

/** Calls the functions that an operator record gives for operators (Modelica 3.6, chapter 14). */
final class Overloads {
  private static final String CONSTRUCTOR = "constructor";

  private final Terms terms;
  private final Flattening flattening;
  private final int site;

  Overloads(Terms terms, int site) {
    this.terms = terms;
    flattening = terms.body.instance.flattening;
    this.site = site;
  }

  /** An operand that is no record is passed to a constructor, if no function takes it as it is. */
  Value apply(String operator, List<Value> operands) {
    operands.forEach(Value::raiseFault);
    for (Value operand : operands) {
      Type record = operand.isRecord() ? operand.type() : null;
      for (int attempt = 0; record != null && attempt < 2; attempt++) {
        List<Value> given =
            attempt == 0 ? operands : Lists.map(operands, other -> converted(other, record));
        Value result =
            call(
                record,
                operator.replace(".", ""),
                Set.of("*", "/", "^").contains(operator) ? withOneScalar(given) : given);
        if (result != null) {
          return result;
        }
      }
    }
    throw new Refusal(
        site,
        "'"
            + operator
            + "' is not defined for "
            + String.join(" and ", Lists.map(operands, Value::describe))
            + "; name a field");
  }

  /** The same value, unless it is no record and a constructor makes one of it. */
  Value converted(Value value, Type record) {
    Value made = value.isRecord() ? null : construct(record, List.of(value));
    return made == null ? value : made;
  }

  @Nullable Value construct(Type record, List<Value> arguments) {
    return call(record, CONSTRUCTOR, arguments);
  }

  /** Null if none of the operator's functions takes these arguments. */
  private @Nullable Value call(Type record, String operator, List<Value> arguments) {
    for (Type function : functions(record, operator)) {
      List<Instance> inputs = CallTerms.having("input", function.members(flattening));
      if (takes(inputs, arguments)) {
        Map<Instance, Value> given = new LinkedHashMap<>();
        arguments.forEach(argument -> given.put(inputs.get(given.size()), argument));
        return CallTerms.result(
            function, CallTerms.byFields(function, given, flattening, site), flattening);
      }
    }
    return null;
  }

  private List<Type> functions(Type record, String operator) {
    if (!(record.members(flattening).element("'" + operator + "'") instanceof Type found)) {
      return List.of();
    }
    return found.definition.kind.equals("function")
        ? List.of(found)
        : Lists.only(
            Type.class,
            found.definition.classNames().stream()
                .map(found.members(flattening)::element)
                .toList());
  }

  /** A function of scalars serves arrays too, element by element. */
  private boolean takes(List<Instance> inputs, List<Value> arguments) {
    boolean takes = arguments.size() <= inputs.size();
    for (int k = 0; takes && k < inputs.size(); k++) {
      Instance input = inputs.get(k);
      takes =
          k >= arguments.size()
              ? input.declared.modification().binding() != null
              : input.dimensions.isEmpty()
                  && Reference.within(input, site)
                      .leaves()
                      .keySet()
                      .equals(arguments.get(k).leaves().keySet())
                  && (!input.isLeaf()
                      || Symbols.typeOf(input) != ValueType.INTEGER
                      || terms.isWhole(arguments.get(k).leaf(Value.PLAIN)));
    }
    return takes;
  }

  /**
   * Between two arrays these operators do not work element by element. Only the next stage knows
   * ranks, so it is left a check.
   */
  private List<Value> withOneScalar(List<Value> operands) {
    List<Term> check = new ArrayList<>();
    for (Value operand : operands) {
      Map.Entry<String, Term> first = operand.leaves().entrySet().iterator().next();
      Type type = operand.isRecord() ? operand.type() : null;
      Reference field =
          type == null
              ? null
              : Reference.within(type.members(flattening), site).leaves().get(first.getKey());
      Collections.addAll(
          check,
          first.getValue(),
          Terms.number(site, field == null ? 0 : field.subscripts().size()));
    }
    Value right = operands.get(1);
    return !right.isRecord()
        ? operands
        : List.of(
            operands.get(0),
            right.map(
                field ->
                    new Term.Call(site, Symbols.ONE_SCALAR, Lists.append(check, field), Map.of())));
  }

  /** sum adds field by field, so the record's '+' must do the same. */
  void requirePlainSum(Value terms) {
    Type record = terms.type();
    for (Type function : record == null ? List.<Type>of() : functions(record, "+")) {
      if (!new FunctionBodies(function.members(flattening))
          .flatten().body().stream().allMatch(Overloads::addsFields)) {
        throw new Refusal(
            site,
            "sum is supported only for a record whose '+' adds field by field; add the terms in a loop");
      }
    }
  }

  private static boolean addsFields(Item item) {
    if (!(item instanceof Item.Define define)) {
      return false;
    }
    List<Term> targets =
        define.left() instanceof Term.Tuple tuple ? tuple.items() : List.of(define.left());
    List<Term> sums =
        define.right() instanceof Term.Tuple tuple ? tuple.items() : List.of(define.right());
    return targets.size() == sums.size()
        && IntStream.range(0, sums.size())
            .allMatch(
                k ->
                    sums.get(k) instanceof Term.Binary sum
                        && sum.operator().equals("+")
                        && field(sum.left()).equals(field(targets.get(k)))
                        && field(sum.right()).equals(field(targets.get(k))));
  }

  private static String field(Term term) {
    return term instanceof Term.Name name
        ? name.path().substring(name.path().indexOf('.') + 1)
        : "";
  }
}
