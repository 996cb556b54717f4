/**
 * Conditions and clauses. Every event of every method takes the one path through {@link
 * org.qssc.internal.engine.event.Events}, by these rules.
 *
 * <ol>
 *   <li><b>Levels.</b> Whatever can jump is the level of a watcher: the sign or floor of a
 *       function, or the pulse of a sampler or a random jump. A level is a discrete slot, and
 *       changes only at events.
 *   <li><b>The start.</b> Levels come from the start values, and what is true of those does not
 *       fire. A function that starts on 0 has the level 0, so it fires when it leaves.
 *   <li><b>Crossings.</b> A level changes once its function is on or past the edge and heading out,
 *       never earlier. A function that only touches the edge changes nothing.
 *   <li><b>Resets.</b> When an event makes a function jump, its new value decides its level at the
 *       same instant. A function that only bends keeps its level.
 *   <li><b>Instants.</b> Watchers that are due within the clock's slack of each other wake
 *       together. Any farther apart are separate events, in the order of time. Events at the stop
 *       time happen.
 *   <li><b>Rounds.</b> Changed slots and reset states reach their readers: first derivatives, then
 *       watchers, until no level changes. Then the clauses whose conditions turned true run, in the
 *       order of their ids, each with the first branch that rose. Deferred resets follow.
 *   <li><b>The end of an instant.</b> When a round runs no clause, pulses end and pre() moves on.
 *       If that changes nothing either, time goes on.
 *   <li><b>Endless events</b>, at one instant or ever closer together, end the run.
 * </ol>
 *
 * <p>Three short cuts skip work and no rule. A watcher that alone decides a clause makes it due
 * without a test ({@code Levels}), the readers of the same changes are not looked up again ({@code
 * Readers}), and a clock that only drives derivatives takes its one round directly ({@code Ticks}).
 */
package org.qssc.internal.engine.event;
