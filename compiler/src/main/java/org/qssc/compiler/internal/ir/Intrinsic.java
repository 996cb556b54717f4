package org.qssc.compiler.internal.ir;

import org.qssc.internal.code.Algebraics;
import org.qssc.internal.code.Changes;
import org.qssc.internal.code.Checks;
import org.qssc.internal.code.Drives;
import org.qssc.internal.code.Elementary;
import org.qssc.internal.code.Foreign;
import org.qssc.internal.code.Histories;
import org.qssc.internal.code.Layout;
import org.qssc.internal.code.Loops;
import org.qssc.internal.code.MathPackage;
import org.qssc.internal.code.NetworkPackage;
import org.qssc.internal.code.Share;
import org.qssc.internal.code.StateChoice;
import org.qssc.internal.code.Tables;
import org.qssc.internal.code.Texts;
import org.qssc.internal.code.Visitor;

/**
 * The runtime's methods that expressions call: the frame's field that has each, or none if it is
 * static, and its descriptor.
 */
public enum Intrinsic implements Symbol {
  RANDOM("math", MathPackage.class, "random", "(D)D"),
  UNIFORM("math", MathPackage.class, "uniform", "(DD)D"),
  NORMAL("math", MathPackage.class, "normal", "(D)D"),
  EXPONENTIAL("math", MathPackage.class, "exponential", "(DI)D"),
  RANDOM_VALUE("math", MathPackage.class, "getRandomValue", "(D)D"),
  RANDOM_MARKED_VALUE("math", MathPackage.class, "getRandomMarkedValue", "(DI)D"),
  RAND("math", MathPackage.class, "rand", "(D)D"),
  RAND_SEED("math", MathPackage.class, "randSeed", "(DD)D"),
  RAND_INT("math", MathPackage.class, "randInt", "(DDI)D"),
  GAMMA("math", MathPackage.class, "gamma", "(DDI)D"),
  LOGNORMAL("math", MathPackage.class, "lognormal", "(DDI)D"),
  WEIBULL("math", MathPackage.class, "weibull", "(DDI)D"),
  POISSON("math", MathPackage.class, "poisson", "(DI)D"),
  BINOMIAL("math", MathPackage.class, "binomial", "(DDI)D"),
  SMALL_WORLD("network", NetworkPackage.class, "smallWorld", "(III)I"),
  RANDOM_REGULAR("network", NetworkPackage.class, "randomRegular", "(III)I"),
  ERDOS_RENYI("network", NetworkPackage.class, "erdosRenyi", "(IDI)I"),
  TORUS("network", NetworkPackage.class, "torus", "(III)I"),
  READ_ARCS("network", NetworkPackage.class, "readArcs", "(I)I"),
  REVERSED("network", NetworkPackage.class, "reversed", "(II)I"),
  READ_EDGES("network", NetworkPackage.class, "readEdges", "(I)I"),
  NODES("network", NetworkPackage.class, "nodes", "(II)I"),
  DEGREE("network", NetworkPackage.class, "degree", "(III)I"),
  NEIGHBOR("network", NetworkPackage.class, "neighbor", "(IIII)I"),
  WEIGHT("network", NetworkPackage.class, "weight", "(IIII)D"),
  EDGE_VALUE("network", NetworkPackage.class, "edgeValue", "(IIIII)D"),
  NODE("network", NetworkPackage.class, "node", "(III)I"),
  SPREAD("changes", Changes.class, "spread", "(IIDIIDDI)V"),
  SAME_SIZE("", Checks.class, "sameSize", "(III)I"),
  COUNT("", Checks.class, "count", "(IIII)I"),
  POSITION("", Checks.class, "position", "(III)I"),
  DEFINED("algebraics", Algebraics.class, "defined", "(I)Z"),
  APPEND_TEXT("texts", Texts.class, "appendText", "(I)V"),
  APPEND_NUMBER("texts", Texts.class, "appendNumber", "(D)V"),
  FAIL("texts", Texts.class, "fail", "(I)V"),
  WARN("texts", Texts.class, "warn", "(I)V"),
  TERMINATE("texts", Texts.class, "terminate", "()V"),
  ALLOCATE("layout", Layout.class, "allocate", "(I)V"),
  OVERRIDE("layout", Layout.class, "override", "(I)V"),
  POINT("layout", Layout.class, "point", "(II)V"),
  MEMBER("visitor", Visitor.class, "member", "(I)V"),
  READ_STATE("visitor", Visitor.class, "state", "(I)V"),
  READ_ALGEBRAIC("visitor", Visitor.class, "algebraic", "(I)V"),
  READ_DISCRETE("visitor", Visitor.class, "discrete", "(I)V"),
  READ_NOISE("visitor", Visitor.class, "noise", "(II)V"),
  COLUMN("visitor", Visitor.class, "column", "(II)V"),
  JOIN("texts", Texts.class, "join", "(II)I"),
  COMPARE("texts", Texts.class, "compare", "(II)I"),
  FORMAT("texts", Texts.class, "format", "(DII)I"),
  PAD("texts", Texts.class, "pad", "(III)I"),
  BOUND("texts", Texts.class, "bound", "(DDDIII)D"),
  REFUSE("texts", Texts.class, "refuse", "(II)V"),
  NOTE_EVENT("algebraics", Algebraics.class, "noteEvent", "()V"),
  BLEND("loops", Loops.class, "blend", "()D"),
  BEGIN_CHOICE("choice", StateChoice.class, "begin", "(II)V"),
  CHOICE_ENTRY("choice", StateChoice.class, "entry", "(IID)V"),
  CHOOSE("choice", StateChoice.class, "choose", "(I)V"),
  CHOSEN("choice", StateChoice.class, "chosen", "(I)I"),
  LENGTH("texts", Texts.class, "length", "(I)I"),
  SUBSTRING("texts", Texts.class, "substring", "(III)I"),
  SKIP_BLANKS("texts", Texts.class, "skipBlanks", "(II)I"),
  LOWER_CASE("texts", Texts.class, "lowerCase", "(I)I"),
  PRINT("texts", Texts.class, "print", "(III)V"),
  TABLE_NUMBER("tables", Tables.class, "number", "(D)V"),
  TABLE_SOURCE("tables", Tables.class, "source", "(IIIIIII)V"),
  TABLE_MAKE("tables", Tables.class, "make", "(IIDDI)I"),
  TABLE_PIECE("tables", Tables.class, "piece", "(ID)I"),
  TABLE_PIECE_BEFORE("tables", Tables.class, "pieceBefore", "(ID)I"),
  TABLE_NEXT("tables", Tables.class, "next", "(ID)D"),
  TABLE_END("tables", Tables.class, "end", "(II)D"),
  TABLE_ORIGIN("tables", Tables.class, "origin", "(II)D"),
  TABLE_COEFFICIENT("tables", Tables.class, "coefficient", "(IIIII)D"),
  INPUT_VALUE("drives", Drives.class, "value", "(IID)D"),
  INPUT_SLOPE("drives", Drives.class, "slope", "(IID)D"),
  INPUT_NEXT("drives", Drives.class, "next", "(IID)D"),
  HISTORY_OPEN("histories", Histories.class, "open", "(DI)I"),
  HISTORY_PUSH("histories", Histories.class, "push", "(IIDDI)I"),
  HISTORY_RECORD("histories", Histories.class, "record", "(IIDII)I"),
  HISTORY_TOLERANCE("histories", Histories.class, "tolerance", "(I)D"),
  HISTORY_TERM("histories", Histories.class, "term", "(II)D"),
  HISTORY_BEGINNING("histories", Histories.class, "beginning", "(I)D"),
  HISTORY_END("histories", Histories.class, "end", "(I)D"),
  HISTORY_AFTER("histories", Histories.class, "after", "(ID)I"),
  HISTORY_BEFORE("histories", Histories.class, "before", "(IDI)I"),
  HISTORY_TRIM("histories", Histories.class, "trim", "(IID)I"),
  SHARE_FIRST("share", Share.class, "first", "(IIII)I"),
  SHARE_LAST("share", Share.class, "last", "(IIII)I"),
  WRITING("visitor", Visitor.class, "writing", "(I)V"),
  SIDE_EFFECT("visitor", Visitor.class, "sideEffect", "()V"),
  C_BEGIN("foreign", Foreign.class, "begin", "()V"),
  C_ARGUMENT("foreign", Foreign.class, "argument", "(I)V"),
  C_PUT("foreign", Foreign.class, "put", "(DDDD)V"),
  C_CALL("foreign", Foreign.class, "call", "(IIII)V"),
  C_SELECT("foreign", Foreign.class, "select", "(I)V"),
  C_GET("foreign", Foreign.class, "get", "()D"),
  REMAINDER("", Elementary.class, "remainder", "(DD)D");

  public final String field;
  public final Class<?> owner;
  public final String method;

  /** If it has one parameter more than the call has operands, that is the site. */
  public final String descriptor;

  Intrinsic(String field, Class<?> owner, String method, String descriptor) {
    this.field = field;
    this.owner = owner;
    this.method = method;
    this.descriptor = descriptor;
  }

  public boolean draws() {
    return ordinal() <= ERDOS_RENYI.ordinal();
  }

  public boolean makesGraph() {
    return ordinal() >= SMALL_WORLD.ordinal() && ordinal() <= READ_EDGES.ordinal();
  }

  /** Whether its result may change while its arguments do not. */
  public boolean varies() {
    return this == BLEND || this == CHOSEN || field.equals("histories");
  }
}
