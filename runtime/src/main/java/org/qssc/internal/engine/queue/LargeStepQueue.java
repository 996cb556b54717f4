package org.qssc.internal.engine.queue;

import java.util.Arrays;

/**
 * The queue of a model too big for the cache, where each climb of the tree would miss it several
 * times. It gives the same order.
 *
 * <p>A sweep over all times puts the earliest few per cent on a sorted {@link Agenda}. Until those
 * have passed, a new time beyond them is only noted, and the next sweep finds it; one among them
 * goes into the tree. The agenda also tells which states to fetch ahead. While so few states move
 * that they do fit the cache, all of them are in the tree.
 */
public final class LargeStepQueue extends StepQueue {
  /** Is told which states will step soon. */
  public interface Fetcher {
    /** The most states in one call. */
    int CAPACITY = 128;

    void fetch(int[] states, int count, StepQueue queue);
  }

  /** A sweep takes about one state in so many. */
  private static final int SHARE = 32;

  /** The boundary is the sample of this rank. */
  private static final int RANK = 16;

  /** Steps between fetches. */
  private static final int BATCH = 32;

  /** The levels of the tree, from the leaves, that are likely to be out of the cache. */
  private static final int COLD_LEVELS = 6;

  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private final int states;
  private final Agenda agenda;
  private final long[] inTree;
  private final long[] earliest = new long[RANK];
  private final Fetcher fetcher;
  private final int[] winners = new int[Fetcher.CAPACITY];
  private final int[] batch = new int[Fetcher.CAPACITY];

  /** Each state with a key below this is in the tree, or on the agenda with that key. */
  private long boundary;

  private boolean fewMove;
  private long sample;
  private int climbsUntilSweep;
  private int listedFetched;
  private int climbedFetched;

  @SuppressWarnings("UnusedVariable") // Without the store, the JIT would drop the loads.
  private long fetched;

  /** Whether a state was entered only part of the way, so that the next one must climb too. */
  private boolean unfinished;

  private LargeStepQueue(int states, Fetcher fetcher) {
    super(states);
    this.states = states;
    this.fetcher = fetcher;
    agenda = new Agenda(2 * states / SHARE + 2);
    inTree = new long[states / Long.SIZE + 1];
  }

  // Named by its base type, so that small models never load this class and keep direct calls.
  public static StepQueue create(int states, Fetcher fetcher) {
    return new LargeStepQueue(states, fetcher);
  }

  @Override
  public void clear(double start) {
    super.clear(start);
    Arrays.fill(inTree, 0);
    agenda.clear();
    boundary = Long.MIN_VALUE;
    unfinished = false;
    fewMove = false;
  }

  @Override
  public int first() {
    if (isSharp() || (fewMove && --climbsUntilSweep >= 0)) {
      return super.first();
    }
    long key = leastKey();
    if ((key >= boundary && boundary != NEVER) || climbsUntilSweep < 0) {
      sweep();
      key = leastKey();
    }
    return stateOf(key);
  }

  private long leastKey() {
    long listed = agenda.first();
    while (listed != Long.MAX_VALUE && listed != key(stateOf(listed))) {
      agenda.dropFirst();
      listed = agenda.first();
      if (--listedFetched <= 0) {
        fetchListed();
      }
    }
    long climbed = keyAt(1);
    if (climbed < listed && --climbedFetched <= 0) {
      fetchClimbed();
    }
    return listed < climbed ? listed : climbed;
  }

  private void fetchListed() {
    listedFetched = Math.min(BATCH, agenda.left());
    for (int k = 0; k < listedFetched; k++) {
      batch[k] = stateOf(agenda.ahead(k));
    }
    fetcher.fetch(batch, listedFetched, this);
  }

  /** The winners of the nodes at one depth include nearly all that come next from the tree. */
  private void fetchClimbed() {
    climbedFetched = BATCH;
    int count = 0;
    for (int k = 0; k < winners.length; k++) {
      int state = stateOf(keyAt(winners.length + k));
      if (state != winners[k]) {
        winners[k] = state;
        batch[count++] = state;
        for (int level = 0; level < COLD_LEVELS; level++) {
          fetched += keyAt(wholeSpan(state) >> level);
        }
      }
    }
    fetcher.fetch(batch, count, this);
  }

  private void sweep() {
    if (fewMove) {
      markAllInTree();
    }
    boundary = Math.min(NEVER, estimateBoundary() + 1);
    climbsUntilSweep = states;
    agenda.clear();
    listedFetched = 0;
    for (int state = 0; state < states; state++) {
      long key = key(state);
      if (key < boundary && !agenda.add(key)) {
        enter(state);
      }
    }
    agenda.sort();
    if (boundary == NEVER && agenda.left() <= CACHED_STATES) {
      for (; agenda.left() > 0; agenda.dropFirst()) {
        enter(stateOf(agenda.first()));
      }
      fewMove = true;
    }
  }

  private void markAllInTree() {
    fewMove = false;
    for (int state = 0; state < states; state++) {
      inTree[state >>> 6] |= keyAt(wholeSpan(state)) < NEVER ? 1L << state : 0;
    }
  }

  private long estimateBoundary() {
    Arrays.fill(earliest, NEVER);
    for (int k = 0; k < RANK * SHARE; k++) {
      // An irrational stride cannot fall in with the layout of the model's arrays.
      sample += GOLDEN_RATIO;
      long key = key((int) (((sample >>> 32) * states) >>> 32));
      if (key < earliest[RANK - 1]) {
        earliest[RANK - 1] = key;
        Arrays.sort(earliest);
      }
    }
    return earliest[RANK - 1];
  }

  @Override
  public boolean wouldLead(int state) {
    return super.wouldLead(state) && (fewMove || key(state) < Math.min(boundary, agenda.first()));
  }

  @Override
  public void enter(int state) {
    if (fewMove) {
      super.enter(state);
    } else {
      enterIfNear(state, wholeSpan(state));
      unfinished = false;
    }
  }

  @Override
  public void enterBefore(int state, int next) {
    if (fewMove) {
      super.enterBefore(state, next);
    } else {
      unfinished = enterIfNear(state, state ^ next);
    }
  }

  private boolean enterIfNear(int state, int span) {
    long key = key(state);
    long bit = 1L << state;
    int word = state >>> 6;
    if (key < boundary) {
      inTree[word] |= bit;
    } else if ((inTree[word] & bit) != 0 || unfinished || isSharp()) {
      inTree[word] &= ~bit;
      key = NEVER;
    } else {
      return false;
    }
    climbsUntilSweep--;
    climb(state, key, span);
    return true;
  }
}
