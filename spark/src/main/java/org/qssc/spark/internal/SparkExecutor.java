package org.qssc.spark.internal;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.qssc.SimulationException;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.Executor;
import org.qssc.internal.study.Job;

/**
 * Does the chunks of a job on Spark. A chunk's result depends only on its number, so one that is
 * lost with a worker is simply done again.
 */
public final class SparkExecutor implements Executor {
  /** Results wait in the driver's memory for one wave at a time. */
  private static final int CHUNKS_PER_TASK = 16;

  private static final int TASKS_PER_CORE = 4;

  private final String modelClass;
  private final Path modelJar;
  private final JavaSparkContext context;

  /**
   * The command finds this by name. Other Spark settings come from system properties, as in
   * JAVA_OPTS=-Dspark.cores.max=64.
   */
  public SparkExecutor(String master, String modelClass, byte[] jar) throws IOException {
    this.modelClass = modelClass;
    if (System.getProperty("log4j2.configurationFile") == null) {
      System.setProperty("log4j2.configurationFile", "qssc-log4j2.properties");
    }
    modelJar = Files.write(Files.createTempFile("qssc-model", ".jar"), jar);
    modelJar.toFile().deleteOnExit();
    String ownJar =
        SparkExecutor.class.getProtectionDomain().getCodeSource().getLocation().toString();
    SparkConf settings =
        new SparkConf()
            .setMaster(master)
            .setAppName("qssc " + modelClass)
            .setJars(new String[] {modelJar.toUri().toString(), ownJar})
            .setIfMissing("spark.ui.enabled", "false")
            .setIfMissing("spark.ui.showConsoleProgress", "false");
    context = new JavaSparkContext(settings);
  }

  @Override
  public <R extends Serializable> void run(Setup setup, Job<R> job, Consumer<R> inOrder) {
    for (long done = 0; done < job.chunks(); ) {
      setup.checkCancelled();
      int tasks = TASKS_PER_CORE * Math.max(2, context.defaultParallelism());
      List<Long> wave =
          LongStream.range(done, Math.min(job.chunks(), done + (long) tasks * CHUNKS_PER_TASK))
              .boxed()
              .toList();
      for (RemoteChunks.Answer<R> answer :
          collect(new RemoteChunks<>(modelClass, setup.settings(), job), wave, tasks, setup)) {
        answer.notes().forEach(setup.notes()::add);
        inOrder.accept(answer.take());
      }
      done += wave.size();
    }
  }

  private <R extends Serializable> List<RemoteChunks.Answer<R>> collect(
      RemoteChunks<R> work, List<Long> wave, int tasks, Setup setup) {
    try {
      return gather(work, wave, tasks);
    } catch (SparkException | IllegalStateException e) {
      setup.checkCancelled();
      throw new SimulationException(
          "error: Spark gave up: " + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
  }

  // Scala throws its checked exception without declaring it.
  private <R extends Serializable> List<RemoteChunks.Answer<R>> gather(
      RemoteChunks<R> work, List<Long> wave, int tasks) throws SparkException {
    return context.parallelize(wave, Math.min(tasks, wave.size())).mapPartitions(work).collect();
  }

  @Override
  public void close() {
    context.stop();
  }
}
