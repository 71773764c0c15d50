# Where this package departs from the thesis. The report and docs/departures.md are made from it.
# `Backticks` mark code, and `settings` are keys of the config file.

setting:
  title: Another setting
  introduction: >-
    We found no code or instances of the thesis in public. This is an independent reimplementation,
    run on fresh instances from the same recipe.
  departures:
    - place: Solver
      text: >-
        The thesis used CPLEX 12.6 from C++, and we use SCIP and HiGHS from Python. Our times can be
        compared with each other. Beside the thesis's they are only context.
    - place: SCIP's settings
      text: >-
        The thesis ran CPLEX with its default settings, and we tune SCIP. On the tree MILP, reduced
        or not, SCIP uses fewer heuristics and cutting planes, and never restarts. On the master
        problems and LPH's model for covering, and on VND's largest models, it also presolves less,
        spends less on choosing a branch, and does without its own cutting planes, symmetry handling
        and conflict analysis. The tuning changes no optimum, but it affects the times, which of
        several optima is found, and what a run has reached at its time limit. The value
        `scip-defaults` turns it off for covering.
      settings: [master]
    - place: Our compiled oracle
      text: >-
        Each scenario of a covering problem, and so each regret, is solved by our own compiled
        branch-and-bound and not by a general solver. At full size it solves Shunji's master
        problems too.
      settings: [master]
    - place: LPH on the Shunji instances
      text: >-
        The thesis gives LPH's model to CPLEX. At full size we solve it on the Shunji instances with
        our compiled branch-and-bound, and not with SCIP. That search has no dual variables. In
        their place it adds rows (4.1) from solutions of the covering problem's linear relaxation.
        The optimum is the same, but the time is that of another method.
      settings: [master]
    - place: Dropped columns
      text: >-
        The master problems and LPH's model leave out each column that costs more, in every scenario,
        than the cheapest columns of its rows. That keeps the optimum, and shortens the runs.
    - place: The tree MILP
      text: >-
        We shrink (5.15)-(5.23) in ways that keep its optimum, and take shortest paths from
        Dijkstra's algorithm.
      settings: [tree_reductions]
    - place: Starting trees
      text: >-
        The thesis mentions no starting solution for the tree MILP. Ours starts from the shortest
        path tree at the intervals' midpoints, even with `tree_reductions` off. SCIP looks only for
        trees of less regret, and a run that finds none in time returns the starting tree. In
        fix-and-optimize that tree is built from the kept arcs, and FO-SBA starts from SBA's tree if
        that is better.
    - place: Our own methods
      text: >-
        `exact`, `ids` and `fo-lr-full` are not in the thesis. They have tables of their own, and
        change no number in its fourteen.

misprints:
  title: Misprints
  introduction: >-
    Where the printed version cannot work, we build the corrected one.
  departures:
    - place: Algorithm 1, lines 10-14
      text: >-
        The bound update and the stop test use the wrong quantities. Here the master gives the lower
        bound, the least Z seen gives the upper, and the loop ends when they meet.
    - place: Algorithm 3
      text: >-
        It compares scenario costs. We keep the solution of least Z.
    - place: Algorithm 5, lines 1-2
      text: >-
        It solves the wrong problem and fixes the wrong set. We solve the linear relaxation, and fix
        to zero what is zero there.
    - place: (4.3), (4.5)-(4.8)
      text: >-
        Signs are wrong, and the duals of y ≤ 1 are missing. We derive the dual again. Its value
        only bounds Z from above, so we report the Z of its solution.
    - place: Sections 4.2.3, 4.2.5
      text: >-
        LPH cites the rows (1.6) where it needs (1.7)-(1.8). FO-LR relaxes (1.9) where it needs
        (1.8).
    - place: (1.9)
      text: >-
        θ ≥ 0 holds only for costs that are not negative. We leave θ free.
    - place: Tables 6.1, 6.2
      text: >-
        The text averages time over the unsolved instances. The cells show that it is over the
        solved ones, and so are ours.
    - place: Sections 6.2.2, 6.2.3
      text: >-
        Figures in the text lost their decimal point: 18802 is 1880.2. We trust the tables.
    - place: Table 6.11
      text: >-
        Several standard deviations look ten times too small beside Table 6.13. We show them as
        printed.
    - place: Table 6.14
      text: >-
        Our copy has no body. We lay it out like Table 6.7, and compare it with the statement that
        every p-value is below 0.05.
    - place: Theorem 8, Corollary 9
      text: >-
        The theorem is correct for the regret that the thesis computes: it is NP-complete to decide
        whether some tree's regret equals a given value. The corollary, that finding the best tree
        is NP-hard, does not follow from it, because the least regret in the proof's graph is always
        half the sum of the given weights. The corollary is true all the same. `docs/theory.md`
        proves it, and reviews the other proofs of chapters 3 and 5.

trees:
  title: For trees the thesis's objective is not the maximum regret
  introduction: >-
    The thesis puts a tree's arcs at their upper cost and all others at their lower. That is the
    worst case for 0-1 variables. But a tree arc carries one unit for each node below it, and
    another tree may load it more, so the result is only a lower bound on Definition 6. We call it
    `induced`, and the true maximum regret `worst-case`. The thesis's families use `induced`, and
    so do their tables and verdicts. Any other tree gets `worst-case` by default. In these examples
    r is the root.
  departures:
    - place: The two choose different trees
      text: >-
        Take r→a [0,3], r→b [0,6], a→b [0,1]. The tree {ra, rb} has induced 3 and worst-case 6. The
        tree {ra, ab} has 4 and 4.
    - place: AM's factor of 2 fails
      text: >-
        Take r→a [5,5], r→b [3,6], b→a [0,0]. The induced optimum is 0 and the midpoint tree has 1,
        so Z(AM)/2 is no lower bound.
    - place: An arc on no shortest path can be needed
      text: >-
        Take r→a [4,13], r→b [4,5], a→c [1,1], b→a [3,3], b→c [6,6]. The induced optimum, 7, needs
        b→c, which is on no shortest path in any scenario. Without it the best is 8. Such arcs may
        leave the rows (5.19), but not the tree's variables.

silences:
  title: Where the thesis is silent
  introduction: >-
    These are our decisions. {not_independent} No other was fitted to a published number.
  departures:
    - place: Intervals
      text: >-
        The thesis does not say how it rounds their ends, which decides how hard the Shunji instances
        are. `integer` is the most literal reading, and `truncated` rounds as C++ would. `author`
        follows the generator that the author published for a sibling problem (GitHub,
        iagoac/mmr_single_location), and the full-size scales use it. That the thesis did is an
        inference.
      settings: [interval_rule]
    - place: SBA's scenarios
      text: >-
        α, β and γ are not printed: the thesis takes them from Coco, Santos and Noronha (2015),
        which we did not have. We use eleven scenarios from the midpoint to the upper costs.
        That fits Table 6.10 far better than a range from 0 to 1, which in turn fits Table 6.3
        better.
      settings: [sba_alpha, sba_beta, sba_gamma]
    - place: VND
      text: >-
        A reconstruction: the thesis does not describe it, and we did not have its paper. It starts
        from SBA's tree. Neighbourhood k holds the trees that change at most k arcs, and the MILP
        searches it with that one extra row. A gain returns to the first k. Where the reduced MILP
        has over 5,000 flow variables, VND would take hours. There cuts replace the flows, and k = 2
        is enumerated.
      settings: [vnd_neighbourhoods, tree_reductions]
    - place: FO-LR's relaxation
      text: >-
        A reconstruction: on 0-1 programs the relaxation has exponentially many rows. `initial` is
        one LP with AM's and AU's cuts. `full` adds cuts until none is violated or its share of the
        time is spent. The text describes `full`, but Tables 6.3 and 6.4 fit `initial`. So the study
        defaults to `initial`, and the library to `full`.
      settings: [fo_lr_relaxation, fo_lr_share]
    - place: What fixing restricts
      text: >-
        Only the solution. The adversary keeps every column and arc: deleting them from the instance
        would give a wrong Z.
    - place: Nothing feasible after fixing
      text: >-
        We free AM's variables too, and record that. `infeasible` only ever describes the whole
        problem.
    - place: Fix-and-optimize's second step
      text: >-
        BLD on covering and the MILP on trees, as sections 6.1.1 and 6.2.2 have it.
      settings: [fo_second_step]
    - place: Cuts
      text: >-
        The rows (4.1) that were added, the two starting ones included.
    - place: Gap
      text: >-
        100 (upper - lower) / upper, and 100 without a solution. Tables 6.1 and 6.2 average it over
        the unsolved instances, and Tables 6.8 and 6.9 over all.
    - place: ±
      text: >-
        The sample standard deviation, and 0 for one value. The 20.0 ± 44.7 of Table 6.8 is that of
        100, 0, 0, 0, 0.
    - place: Best known Z
      text: >-
        The least that the thesis's algorithms found on the instance.
    - place: Deviation from a best Z of 0
      text: >-
        0 if the heuristic's Z is 0 too. Otherwise it is left out of the mean, and a note counts it.
    - place: Ranks
      text: >-
        By Z. Ties share the mean rank, and runs without a solution rank last. The method that the
        thesis cites breaks ties by time, but p = 1.00 for SBA against FO-SBA in Table 6.7 suggests
        that the thesis did not.
      settings: [rank_ties]
    - place: Arc counts in Tables 6.8, 6.9
      text: >-
        The mean over the row's graphs.

disagreements:
  title: Where to expect disagreement
  introduction: >-
    We report what the stated recipe gives.
  departures:
    - place: Tables 6.9, 6.11
      text: >-
        The thesis finds layered graphs hardest at b = 0.3. From its recipe they are easiest there,
        and FO-LR keeps far fewer arcs. Its graphs probably came from another rule.
    - place: Chapter 7
      text: >-
        It calls FO-LR statistically better on the larger covering instances. Table 6.7 does not
        show that.
