package org.qssc.internal.cli;

import java.util.List;

/**
 * Every option, with the commands that take it. Parsing, help and completion all read this table.
 */
public enum Option {
  METHOD(
      "--method",
      "NAME",
      "run fit estimate converge",
      "auto (the default), QSS1-3, LIQSS1-3, eLIQSS1-3, CheQSS1-3, mLIQSS1-2, QRK2, Taylor3, DOPRI, BDF, Euler, RK4, EM, Milstein"),
  REL_TOL(
      "--rel-tol",
      "R",
      "run fit estimate converge",
      "the quantum is max(A, R*|x|); default 1e-6, or 1e-3 for a named QSS method"),
  ABS_TOL(
      "--abs-tol",
      "A",
      "run fit estimate converge",
      "default: from each state's size, or 1e-6 for a named QSS method; one of the two may be 0"),
  STEP("--step", "H", "run fit estimate", "the step of Euler, RK4, EM and Milstein"),
  EVENTS(
      "--events",
      "located|grid",
      "run fit estimate",
      "with fixed steps, grid tests conditions only at the steps' ends"),
  START("--start", "T", "run fit estimate converge", "default 0"),
  STOP("--stop", "T", "run estimate converge", "default 1"),
  INTERVAL(
      "--interval", "DT", "run estimate converge", "time between rows; default 1/500 of the run"),
  VARS("--vars", "LIST", "run fit converge plot", "columns, as in a,x[2],u[1,3],v[1:3],der(y)"),
  SET(
      "--set",
      "NAME=VALUE",
      "run fit estimate converge compile check explain",
      "a parameter or start value, or when compiling a constant; repeatable"),
  SET_FILE(
      "--set-file",
      "FILE",
      "run fit estimate converge compile check explain",
      "lines of NAME=VALUE, arrays included; --set overrides it"),
  INPUT(
      "--input",
      "FILE",
      "run fit estimate converge",
      "a table whose columns drive the inputs of the same names"),
  TIME_UNIT(
      "--time-unit",
      "us|ms|s|min|h|d|week|year",
      "run fit estimate converge plot",
      "the model's, into which a table's dates and times are converted"),
  SWEEP(
      "--sweep", "NAME=LIST", "run", "run at a,b,c or at from:step:to, into one table; repeatable"),
  SEED("--seed", "S", "run fit estimate converge", "default: a fresh one, which is reported"),
  PATH("--path", "K", "run", "replay one path of an ensemble"),
  PATHS("--paths", "N", "run fit converge", "an ensemble: mean(x) and sd(x)"),
  QUANTILES("--quantiles", "LIST", "run", "also these quantiles, as in 0.05,0.5,0.95"),
  FINALS("--finals", "FILE", "run", "CSV of each path's last row and measures, also in a sweep"),
  THREADS(
      "--threads",
      "T",
      "run fit estimate converge",
      "default: all cores; results do not depend on it"),
  SPARK(
      "--spark",
      "MASTER",
      "run fit estimate converge",
      "do ensembles, sweeps and estimates on Apache Spark"),
  NOISE_STEP(
      "--noise-step",
      "H",
      "run fit estimate converge",
      "sampling step of whiteNoise, and step of EM and Milstein"),
  NOISE_BASE(
      "--noise-base",
      "H0",
      "run converge",
      "draw increments every H0, so that runs share a Brownian path"),
  BATCH_STEP("--batch-step", "H", "run fit estimate converge", "batch the occurs clauses"),
  OF("--of", "VAR", "estimate converge", "the variable, at the stop time"),
  ACCURACY(
      "--accuracy",
      "D",
      "run estimate",
      "run: tighten until the rows are this near a coarser run's; estimate: bound on the standard error and the bias"),
  ESTIMATOR("--estimator", "mlmc|mc", "estimate", "multilevel or plain Monte Carlo"),
  LEVELS(
      "--levels", "L|paper", "estimate", "fix the finest level; paper means log2(1/D), rounded up"),
  OUTPUT(
      "-o",
      "FILE",
      "run fit estimate converge compile explain plot",
      "the result, as .csv, .mat or .dat; - is CSV on standard output"),
  FORMAT("--format", "csv|mat|dat", "run", "the format, if not the extension's"),
  ROWS(
      "--rows",
      "grid|events|steps",
      "run",
      "also rows before and after each event, or at each step too"),
  FILTER("--filter", "REGEX", "run", "the columns whose whole names match"),
  EVENT_LOG(
      "--event-log",
      "FILE",
      "run",
      "CSV of each clause that fires: time, clause, index, branch, name"),
  EVENT_FILTER(
      "--event-filter", "REGEX", "run", "log only the clauses whose name or place holds a match"),
  MEASURE(
      "--measure",
      "LIST",
      "run",
      "mean, rms, min, max, swing or peakTime, as in rms(i),eta=mean(pOut)/mean(pIn),max(v,1,2)"),
  FROM(
      "--from",
      "T",
      "run plot",
      "where the window of the measures begins; without measures, where the picture does"),
  TO("--to", "T", "run plot", "where the picture ends"),
  KIND(
      "--kind",
      "lines|sweep|histogram|raster|profile|heat",
      "run plot",
      "the picture, if not the one that suits the result"),
  DATA(
      "--data",
      "FILE",
      "run fit plot",
      "a table whose columns are named as variables, to fit or to draw"),
  FREE(
      "--free",
      "LIST",
      "fit",
      "the parameters and start values to find; --set gives first guesses"),
  BOUNDS("--bounds", "LIST", "fit", "as in a=0:10,b=0:"),
  WEIGHTS("--weights", "LIST", "fit", "for the squares of whole columns, as in x=2,y=0.5"),
  PARTITIONS("--partitions", "P", "run", "cut one model into P parts, which run on the threads"),
  NODES(
      "--nodes",
      "FILE",
      "run plot",
      "CSV of the node names in the model's edge lists, which run writes and plot puts on its axis"),
  PLOT("--plot", "FILE", "run fit estimate converge", "draw the result, as .png or .svg"),
  STATS("--stats", "FILE", "run fit estimate", "JSON of the method, seed, steps, events and times"),
  REPEAT("--repeat", "N", "run", "simulate N times, for timing; the result is written once"),
  CLASS("--class", "NAME", "compile", "the generated class, as in com.acme.Model"),
  NO_RUNTIME("--no-runtime", "", "compile", "leave the runtime out of the jar"),
  SHOW("--show", "counts|graph|bytecode", "explain", "only one part"),
  MODEL(
      "--model",
      "A.B.C",
      "run fit estimate converge compile check explain",
      "the class to run, from the file or the library's folder"),
  PACKAGE_PATH(
      "--package-path",
      "FOLDERS",
      "run fit estimate converge compile check explain",
      "where libraries are: after the model's folder, before MODELICAPATH"),
  CLASS_PATH(
      "--class-path",
      "PATH",
      "run fit estimate converge compile check explain",
      "jars and folders for external \"Java\"");

  public final String flag;

  /** Empty for a switch. */
  public final String value;

  private final String meaning;
  private final String commands;

  Option(String flag, String value, String commands, String meaning) {
    this.flag = flag;
    this.value = value;
    this.commands = commands;
    this.meaning = meaning;
  }

  /** The words that it takes; none if it takes any value. */
  public List<String> choices() {
    return value.contains("|") && this != LEVELS ? List.of(value.split("\\|", -1)) : List.of();
  }

  public boolean belongsTo(Command command) {
    return commands.contains(command.word());
  }

  /** Whether it needs the compiler's libraries, which a model's jar lacks. */
  public boolean needsCompiler() {
    return this == PLOT
        || this == KIND
        || this == TO
        || this == SPARK
        || this == MODEL
        || this == PACKAGE_PATH
        || this == CLASS_PATH;
  }

  public String meaning(Command command) {
    return this != OUTPUT
        ? meaning
        : switch (command) {
          case PLOT -> "the picture, as .png or .svg; default RESULT.png";
          case FIT -> "the fitted values, for --set-file; default MODEL_fit.txt";
          case COMPILE -> "a .jar, or a folder for the classes";
          case EXPLAIN -> "a file in place of standard output";
          case RUN -> meaning;
          default -> "the table, as CSV";
        };
  }
}
