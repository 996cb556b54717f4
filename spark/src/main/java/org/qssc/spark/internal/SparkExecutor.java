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
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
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

  /**
   * Beyond this many bytes in a wave, the workers keep their sums, and the driver fetches one at a
   * time.
   */
  private static final long MOST_COLLECTED = 64L << 20;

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
            .setIfMissing("spark.driver.maxResultSize", "0")
            .setIfMissing("spark.ui.enabled", "false")
            .setIfMissing("spark.ui.showConsoleProgress", "false");
    context = new JavaSparkContext(settings);
  }

  @Override
  public <R extends Serializable> void run(Setup setup, Job<R> job, Consumer<R> inOrder) {
    for (long done = 0; done < job.chunks(); ) {
      setup.checkCancelled();
      int cores = Math.max(2, context.defaultParallelism());
      boolean large = job.resultBytes() * TASKS_PER_CORE * cores * CHUNKS_PER_TASK > MOST_COLLECTED;
      int chunks = TASKS_PER_CORE * cores * (large ? 1 : CHUNKS_PER_TASK);
      List<Long> wave =
          LongStream.range(done, Math.min(job.chunks(), done + chunks)).boxed().toList();
      JavaRDD<RemoteChunks.Answer<R>> answers =
          context
              .parallelize(wave, Math.min(TASKS_PER_CORE * cores, wave.size()))
              .mapPartitions(new RemoteChunks<>(modelClass, setup.settings(), job));
      try {
        gather(
            answers,
            large,
            answer -> {
              answer.notes().forEach(setup.notes()::add);
              inOrder.accept(answer.take());
            });
      } catch (SparkException | IllegalStateException e) {
        setup.checkCancelled();
        throw new SimulationException(
            "error: Spark gave up: "
                + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
      }
      done += wave.size();
    }
  }

  // Scala throws its checked exception without declaring it.
  private static <A> void gather(JavaRDD<A> answers, boolean large, Consumer<A> inOrder)
      throws SparkException {
    if (large) {
      answers.persist(StorageLevel.DISK_ONLY()).count();
      answers.toLocalIterator().forEachRemaining(inOrder);
      answers.unpersist();
    } else {
      answers.collect().forEach(inOrder);
    }
  }

  @Override
  public void close() {
    context.stop();
  }
}
