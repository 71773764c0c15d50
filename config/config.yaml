# The one file that drives the workflow. config/README.md explains how to override it.

scale: full # an entry of `scales`, below. This one gives the committed results
seed: 2020 # with an instance's name, this fixes the instance

# What runs. Each algorithm runs on the kinds of problem that it can solve.
families: [orlib, shunji, random, layered]
algorithms: [bld, eb, bc, milp, sba, lph, vnd, fo-sba, fo-lr, fo-lr-full, exact, ids]
only_on: # algorithms that run on some families only
  fo-lr-full: [orlib]

# Your own instances and algorithms, and tables and figures that compare any. See docs/extending.md.
own_families: {}
own_algorithms: {}
comparisons: {}
baselines: null # an archive or a folder of results, whose runs are not solved again

# The families wu-scp, wu-kp, wu-mkp and wu-gap are the public instances of Wu et al. (2022).
wu_instances: ["*"] # patterns, such as scp/B4*
wu_dir: null # a local copy, in place of the download. The key wu_url may name a mirror

# A folder that holds OR-Library's scp41.txt and so on, in place of the download.
# The environment variable MINREGRET_ORLIB_DIR is used when this is null.
orlib_dir: null
orlib_url: https://people.brunel.ac.uk/~mastjjb/jeb/orlib/files
download_timeout: 15 # seconds for one attempt
download_attempts: 3

# These replace the scale's own values when they are not null.
time_limit: null # seconds for one solve
certify_time_limit: null # seconds to recompute one solution's regret
memory_limit_mb: null # for one solve
replicates: null # instances for each parameter setting of a generated family
ids_iterations: null # rounds of iterated dual substitution; 0 runs until its proof or the limit
master: null # what solves the master problems: scip (the default), scip-defaults or compiled
interval_rule: null # integer (a scale's default), truncated, author or real: see docs/commands.md

# Where the thesis is silent. docs/departures.md gives the reason for each value.
sba_alpha: 0.5 # SBA's first scenario: 0 is all lower costs, 1 all upper
sba_beta: 1.0 # its last scenario
sba_gamma: 0.05 # its step
vnd_neighbourhoods: [2, 5, 10, 20] # arcs that may change, in the order tried
fo_lr_relaxation: initial # on 0-1 programs: initial (AM's and AU's cuts) or full
fo_lr_share: 0.5 # the share of the time limit that the full relaxation may use
fo_second_step: bld # on 0-1 programs: bld, eb or bc
tree_reductions: true # shrink (5.15)-(5.23) in ways that keep its optimum

threads: 1 # for each solve, which reserves that many cores
gap: 0 # a solve stops once its gap is at most this, such as 0.01
start: null # a folder of solutions FAMILY/INSTANCE.json, as from `minregret solve --output`, that `exact` begins from
worst_case_time_limit: 3 # seconds for the true maximum regret of one tree; 0 leaves it out

significance: 0.05 # the level of every statistical test
rank_ties: mean # equal regrets share the mean rank; or time: the faster run ranks first

results_dir: results # each scale has its folder in this one

# For the targets export, resume, redraw and audit. See docs/archive.md.
archive_dir: results/archive
audit_seed: 0 # another one draws another sample
audit_regrets: 6 # costly regrets of each family that a second solver recomputes
audit_repeats: 2 # runs of each family and algorithm that are solved again
audit_proofs: 20 # optima of each family of 0-1 programs that are proved and verified
audit_time_limit: 15 # seconds for the second solver on one regret

scales:
  smoke: # tiny generated instances, for tests
    time_limit: 20
    certify_time_limit: 20
    memory_limit_mb: 2000
    replicates: 1
    ids_iterations: 2 # so that no run meets its time limit, and all repeat exactly
    b: [0.3, 0.6, 0.9]
    orlib: {files: [scp41], stand_ins: always, shrink: 0.1}
    shunji: {rows: 30, columns: 60, densities: [0.1]}
    random: {nodes: [12], densities: [0.5]}
    layered: {nodes: [14], widths: [3]}

  quick: # a first look
    time_limit: 3
    certify_time_limit: 20
    memory_limit_mb: 4000
    replicates: 1
    ids_iterations: 2
    b: [0.3, 0.6, 0.9]
    orlib: {files: [scp41, scp51, scp61], stand_ins: offline}
    shunji: {rows: 100, columns: 200, densities: [0.05]}
    random: {nodes: [40], densities: [0.25, 1.0]}
    layered: {nodes: [32], widths: [10, 5]}

  reference: # every row of every table, with short limits and smaller Shunji instances
    time_limit: 60
    family_time_limits: {orlib: 120, random: 120}
    certify_time_limit: 120
    memory_limit_mb: 8000
    replicates: 3
    ids_iterations: 5
    b: [0.3, 0.6, 0.9]
    orlib: &all_files
      files: [scp41, scp42, scp43, scp44, scp45, scp46, scp47, scp48, scp49, scp410,
              scp51, scp52, scp53, scp54, scp55, scp56, scp57, scp58, scp59, scp510,
              scp61, scp62, scp63, scp64, scp65]
      stand_ins: never
    # Reduced from 1000 x 2000. At 500 x 1000, LPH no longer finishes on every instance.
    shunji: {rows: 400, columns: 800, densities: [0.02, 0.05, 0.1]}
    random: &random {nodes: [100, 200, 300], densities: [0.25, 0.5, 0.75, 1.0]}
    layered: &layered {nodes: [102, 152, 202], widths: [50, 25, 10, 5]}

  thesis: &thesis # chapter 6: 480 instances
    time_limit: 3600
    certify_time_limit: 3600
    memory_limit_mb: 32000
    replicates: 5
    ids_iterations: 50
    interval_rule: author
    master: {shunji: compiled}
    b: [0.3, 0.6, 0.9]
    orlib: *all_files
    shunji: {rows: 1000, columns: 2000, densities: [0.02, 0.05, 0.1]}
    random: *random
    layered: *layered

  review: # the archive's easier instances, with short limits: for a reviewer with half an hour
    <<: *thesis
    ends_with_agreement: true
    without: [exact, ids, fo-lr-full] # they are not the thesis's
    replicates: 2
    time_limit: 30
    algorithm_time_limits:
      orlib: {bld: 15, eb: 15, bc: 15}
      shunji: {bld: 5, eb: 5, bc: 5}
      random: {milp: 5}
      layered: {milp: 5}
    certify_time_limit: 60
    memory_limit_mb: 3000
    shunji: {rows: 1000, columns: 2000, densities: [0.1]}
    random: {<<: *random, nodes: [100]}
    layered: {<<: *layered, nodes: [102]}

  full: # the same instances: the run in results/archive. A pilot with seed 1 set these limits
    <<: *thesis
    staged: true # replicate by replicate, and each instance on one kind of processor
    without: [ids]
    memory_limit_mb: 10000
    family_time_limits: {shunji: 1200, random: 300, layered: 300}
    algorithm_time_limits:
      orlib: {fo-lr-full: 300}
      shunji: {exact: 600, bld: 300, eb: 300, bc: 300, fo-sba: 3600} # claim 6 needs its first step
      random: &slow_heuristics {vnd: 600, fo-lr: 600}
      layered: *slow_heuristics
    variations: # parts of the grid again, to show what the verdicts owe to our choices
      integer-rule: &other_rule
        {families: [orlib, random, layered], replicates: 1, interval_rule: integer, time_limit: 60}
      truncated-rule: {<<: *other_rule, interval_rule: truncated}
      wide-sba:
        families: [orlib, random, layered]
        replicates: 1
        algorithms: [sba, fo-sba, vnd]
        time_limit: 60
        settings: {sba_alpha: 0, sba_gamma: 0.1}
      literal-milp:
        families: [layered] # on random graphs this model is too slow to decide claim 12
        most_nodes: 102
        algorithms: [milp]
        settings: {tree_reductions: false}
      integer-graphs: {families: [random, layered], interval_rule: integer}
      lph-hour: &thesis_hour # the thesis's hour, for the heuristics that our shorter limit stopped
        families: [shunji]
        instances: ["*-d0.02-b0.9-r[123]"]
        algorithms: [lph]
        time_limit: 3600
      fo-lr-hour:
        <<: *thesis_hour
        instances: ["*-d0.02-b0.3-r4", "*-d0.02-b0.6-r[245]", "*-d0.02-b0.9-r[23]", "*-d0.05-b0.3-r5"]
        algorithms: [fo-lr]
      scip-defaults: # the thesis ran its solver without tuning
        families: [orlib]
        instances: ["*-b0.[36]", "scp41-*"] # every file at two widths, and the first at all three
        algorithms: [bld, eb, bc]
        settings: {master: scip-defaults}
      compiled-master: # the one instance on which claim 1 fails
        families: [orlib]
        instances: [scp49-b0.9]
        algorithms: [bld, eb, bc]
        settings: {master: compiled}
      first-steps: {families: [orlib], algorithms: [fo-sba, fo-lr]} # with each step's building time
      true-regret: {families: [random, layered], replicates: 1, objective: worst-case, time_limit: 30}
