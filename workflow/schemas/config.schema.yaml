# `make docs` writes this file from the code. Edit the code, and not the file.
$schema: https://json-schema.org/draft/2020-12/schema
description: A config of fadeout. In a study, any list or range is a sweep axis.
type: [object, 'null']
additionalProperties: false
properties:
  seed: {description: the seed from which all others are derived, default: 1, $ref: '#/$defs/number'}
  run:
    description: only these studies, papers or figures, or `all`
    type: [string, array, 'null']
  data:
    description: a folder of input files
    default: data
    type: [string, number, 'null']
  smoke:
    description: stamp the figures and claims as a test
    type: [boolean, 'null']
  batch_seconds: {description: processor seconds to pack into one job, default: 40.0, $ref: '#/$defs/number'}
  checkpoint_seconds: {description: seconds between checkpoints, default: 60.0, $ref: '#/$defs/number'}
  threads: {description: the most threads for one job, default: 8, $ref: '#/$defs/number'}
  pgp_url:
    description: what `download_pgp` fetches
    default: https://raw.githubusercontent.com/networkit/networkit/17427915b5b8d39fdd602e5247cd96bb8138d79c/input/PGPgiantcompo.graph
    type: [string, number, 'null']
  pgp_sha256:
    description: the checksum that this file must have
    default: ee6a0508db1686d237b6646bf12b8e33232fbf17699cf26ebc45f7898090903b
    type: [string, number, 'null']
  studies:
    type: object
    description: the studies, by name
    propertyNames: {pattern: '^[A-Za-z0-9][A-Za-z0-9_-]{0,79}$'}
    additionalProperties: {$ref: '#/$defs/study'}
$defs:
  study:
    type: [object, 'null']
    additionalProperties: false
    properties:
      model:
        description: what the study computes
        enum: [sis, survival, nodes, eliminate, vaccination, network, null]
      cases:
        anyOf:
        - {$ref: '#/$defs/case'}
        - type: array
          items: {$ref: '#/$defs/case'}
      plot:
        type: [object, 'null']
        additionalProperties: false
        properties:
          x:
            description: the column along the bottom; by default the first numeric axis
            type: [string, number, 'null']
          y:
            description: the result to show, or a formula such as `ln_mte / nodes`; by default the model's
              main result
            type: [string, number, 'null']
          hue:
            description: the column that colours the series
            type: [string, number, 'null']
          style:
            description: the column that sets their markers and lines
            type: [string, number, 'null']
          col:
            description: the column that divides panels from left to right
            type: [string, number, 'null']
          row:
            description: the column that divides panels from top to bottom
            type: [string, number, 'null']
          logx:
            description: make the bottom axis logarithmic
            type: [boolean, 'null']
          logy:
            description: make the side axis logarithmic
            type: [boolean, 'null']
      error: {$ref: '#/$defs/case/properties/error'}
      max_time: {$ref: '#/$defs/case/properties/max_time'}
      max_events: {$ref: '#/$defs/case/properties/max_events'}
      walkers: {$ref: '#/$defs/case/properties/walkers'}
      step: {$ref: '#/$defs/case/properties/step'}
      steps: {$ref: '#/$defs/case/properties/steps'}
      duration: {$ref: '#/$defs/case/properties/duration'}
      qsd: {$ref: '#/$defs/case/properties/qsd'}
      r0: {$ref: '#/$defs/case/properties/r0'}
      beta: {$ref: '#/$defs/case/properties/beta'}
      convention: {$ref: '#/$defs/case/properties/convention'}
      methods: {$ref: '#/$defs/case/properties/methods'}
      prevalence: {$ref: '#/$defs/case/properties/prevalence'}
      period_days: {$ref: '#/$defs/case/properties/period_days'}
      latent: {$ref: '#/$defs/case/properties/latent'}
      stages: {$ref: '#/$defs/case/properties/stages'}
      immunity: {$ref: '#/$defs/case/properties/immunity'}
      season: {$ref: '#/$defs/case/properties/season'}
      schedule: {$ref: '#/$defs/case/properties/schedule'}
      cycle: {$ref: '#/$defs/case/properties/cycle'}
      efficacy: {$ref: '#/$defs/case/properties/efficacy'}
      treat: {$ref: '#/$defs/case/properties/treat'}
      treat_every: {$ref: '#/$defs/case/properties/treat_every'}
      rounds: {$ref: '#/$defs/case/properties/rounds'}
      eligible: {$ref: '#/$defs/case/properties/eligible'}
      vaccinate: {$ref: '#/$defs/case/properties/vaccinate'}
      strategy: {$ref: '#/$defs/case/properties/strategy'}
      vaccinate_list: {$ref: '#/$defs/case/properties/vaccinate_list'}
      draws: {$ref: '#/$defs/case/properties/draws'}
      flux: {$ref: '#/$defs/case/properties/flux'}
      stay_home: {$ref: '#/$defs/case/properties/stay_home'}
      populations: {$ref: '#/$defs/case/properties/populations'}
      gamma: {$ref: '#/$defs/case/properties/gamma'}
      mu: {$ref: '#/$defs/case/properties/mu'}
      kappa: {$ref: '#/$defs/case/properties/kappa'}
      omega: {$ref: '#/$defs/case/properties/omega'}
      theta: {$ref: '#/$defs/case/properties/theta'}
      susceptible: {$ref: '#/$defs/case/properties/susceptible'}
      infected: {$ref: '#/$defs/case/properties/infected'}
      coverage: {$ref: '#/$defs/case/properties/coverage'}
      years: {$ref: '#/$defs/case/properties/years'}
      tolerance: {$ref: '#/$defs/case/properties/tolerance'}
      start: {$ref: '#/$defs/case/properties/start'}
      within: {$ref: '#/$defs/case/properties/within'}
      probability: {$ref: '#/$defs/case/properties/probability'}
      by: {$ref: '#/$defs/case/properties/by'}
      times: {$ref: '#/$defs/case/properties/times'}
      label: {$ref: '#/$defs/case/properties/label'}
      realizations: {$ref: '#/$defs/case/properties/realizations'}
      seconds: {$ref: '#/$defs/case/properties/seconds'}
      samples: {$ref: '#/$defs/case/properties/samples'}
      optional: {$ref: '#/$defs/case/properties/optional'}
      network: {$ref: '#/$defs/case/properties/network'}
  case:
    type: [object, 'null']
    additionalProperties: false
    properties:
      error:
        description: target standard error of ln τ, or a share of ln τ such as 1%
        default: 0.1
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
        - {$ref: '#/$defs/range'}
      max_time:
        description: limit in seconds
        default: 600.0
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      max_events:
        description: limit on simulated events, which reproduces exactly
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      walkers:
        description: copies of the epidemic in each bin or run of a sampler
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      step:
        description: time between WE resamplings
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      steps:
        description: WE steps in one run
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      duration:
        description: time for which kmc simulates each copy of the epidemic
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      qsd:
        description: whether auto must give the whole QSD
        anyOf:
        - type: [boolean, 'null']
        - type: array
          items:
            type: [boolean, 'null']
      r0:
        description: basic reproduction number
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      beta:
        description: infection rate per edge, over the recovery rate
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      convention:
        description: how R0 sets the infection rate (spectral puts the threshold at 1)
        default: spectral
        anyOf:
        - enum: [spectral, moments, null]
        - type: array
          items:
            enum: [spectral, moments, null]
      methods:
        description: how to find τ
        default: auto
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
      prevalence:
        description: endemic prevalence, such as 0.2, 20% or a survey's 30/150
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
        - {$ref: '#/$defs/range'}
      period_days:
        description: mean infectious period in days; times are then in days
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      latent:
        description: mean time from infection to being infectious
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      stages:
        description: stages that make up the infectious period
        default: 1
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      immunity:
        description: mean time that immunity lasts after recovery
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      season:
        description: how far transmission swings up and down over a cycle, from 0 to 1
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      schedule:
        description: table of start and factor, for terms and holidays
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items: {}
      cycle:
        description: time after which a season, schedule or contact list repeats
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      efficacy:
        description: share of infections that vaccination prevents, by default all
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      treat:
        description: chance that a round of treatment cures a case
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      treat_every:
        description: time between rounds of treatment
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      rounds:
        description: number of rounds, if they do not go on for ever
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      eligible:
        description: who can be vaccinated or treated, such as "class = 5B"
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
      vaccinate:
        description: share of the nodes, or of the eligible ones, to vaccinate
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      strategy:
        description: who to vaccinate, by default at random
        anyOf:
        - enum: [degree, eigenvector, acquaintance, random, null]
        - type: array
          items:
            enum: [degree, eigenvector, acquaintance, random, null]
      vaccinate_list:
        description: vaccinate the nodes that this file names
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items: {}
      draws:
        description: draws of a random strategy to average over
        default: 10
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      flux:
        description: how travel is shared among a node's edges
        default: random
        anyOf:
        - enum: [random, equal, stay_home, fractions, commuters, null]
        - type: array
          items:
            enum: [random, equal, stay_home, fractions, commuters, null]
      stay_home:
        description: fraction who do not travel
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      populations:
        description: table of each node's population
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
      gamma:
        description: recovery rate
        default: 0.1
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      mu:
        description: birth and death rate
        default: 5.5e-05
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      kappa:
        description: imitation rate
        default: 0.001
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      omega:
        description: responsiveness to prevalence
        default: 3500.0
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      theta:
        description: how a payoff gain drives imitation
        default: ramp
        anyOf:
        - enum: [ramp, sign, null]
        - type: array
          items:
            enum: [ramp, sign, null]
      susceptible:
        description: starting S
        default: 0.05
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      infected:
        description: starting I
        default: 0.001
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      coverage:
        description: starting x, the share who vaccinate
        default: 0.95
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      years:
        description: simulated time
        default: 100.0
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      tolerance:
        description: relative error of one step
        default: 1.0e-06
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      start:
        default: all
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
      within:
        description: time by which the infection must be gone, in infectious periods or days
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      probability:
        description: the chance with which it must be gone
        default: 0.95
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      by:
        description: sum up by this column of the node table
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
      times:
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      label:
        description: text for the table's `label` column
        type: [string, number, 'null']
      realizations: {description: independent networks for each point, default: 1, $ref: '#/$defs/number'}
      seconds: {description: expected processor seconds of a point; it only sizes jobs, $ref: '#/$defs/number'}
      samples:
        description: a table, such as a posterior, whose rows are sets of parameter values
        type: [string, number, 'null']
      optional:
        description: note a missing network file in the table, and go on
        type: [boolean, 'null']
      network:
        anyOf:
        - {$ref: '#/$defs/network'}
        - type: array
          items: {$ref: '#/$defs/network'}
  network:
    type: [object, 'null']
    additionalProperties: false
    properties:
      format:
        description: file format, if the name does not tell
        anyOf:
        - enum: [edges, pajek, metis, mtx, graphml, gml, matrix, gexf, dl, adjlist, null]
        - type: array
          items:
            enum: [edges, pajek, metis, mtx, graphml, gml, matrix, gexf, dl, adjlist, null]
      directed:
        description: whether edges have a direction
        anyOf:
        - type: [boolean, 'null']
        - type: array
          items:
            type: [boolean, 'null']
      weighted:
        description: whether to use the edges' weights
        anyOf:
        - type: [boolean, 'null']
        - type: array
          items:
            type: [boolean, 'null']
      repeats:
        description: how to merge a repeated edge's weights
        anyOf:
        - enum: [sum, mean, max, null]
        - type: array
          items:
            enum: [sum, mean, max, null]
      node_table:
        description: table of the nodes' rates, or of groups such as class
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
      recovery_column:
        description: the node table's column, or node attribute, of recovery rates
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
      source_column:
        description: name, or position from 1; house+member joins two
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
        - {$ref: '#/$defs/range'}
      target_column:
        description: likewise
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
        - {$ref: '#/$defs/range'}
      weight_column:
        description: name, or position from 1
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
        - {$ref: '#/$defs/range'}
      header:
        description: whether the first row names the columns
        anyOf:
        - type: [boolean, 'null']
        - type: array
          items:
            type: [boolean, 'null']
      decimal:
        description: decimal mark, where 1,234 is ambiguous
        anyOf:
        - enum: [point, comma, null]
        - type: array
          items:
            enum: [point, comma, null]
      encoding:
        description: text encoding, such as cp1251
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
      sheet:
        description: 'workbook sheet: name, or position from 1'
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
        - {$ref: '#/$defs/range'}
      member:
        description: which file of an archive, or array of a .npz or .mat file
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
      where:
        description: keep the rows that meet this, such as "distance < 10"
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
      cutoff:
        description: the value of the word cutoff in a filter
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      skip_unpaired:
        description: skip rows in which a node is empty or NA
        anyOf:
        - type: [boolean, 'null']
        - type: array
          items:
            type: [boolean, 'null']
      missing_as_zero:
        description: take an empty or NA weight or matrix entry as no edge
        anyOf:
        - type: [boolean, 'null']
        - type: array
          items:
            type: [boolean, 'null']
      timed:
        description: keep the time of each contact
        anyOf:
        - type: [boolean, 'null']
        - type: array
          items:
            type: [boolean, 'null']
      time_column:
        description: name, or position from 1; date+time joins two
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
        - {$ref: '#/$defs/range'}
      time_unit:
        description: the unit of times that are plain numbers
        anyOf:
        - enum: [seconds, minutes, hours, days, null]
        - type: array
          items:
            enum: [seconds, minutes, hours, days, null]
      date_order:
        description: order of day, month and year, where 01/03/2024 is ambiguous
        anyOf:
        - enum: [dmy, mdy, ymd, null]
        - type: array
          items:
            enum: [dmy, mdy, ymd, null]
      file:
        description: network file
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
      surrogate:
        description: use a gamma network matched to the file
        anyOf:
        - type: [boolean, 'null']
        - type: array
          items:
            type: [boolean, 'null']
      family:
        description: degree family of a generated network
        anyOf:
        - enum: [regular, bimodal, gamma, beta, lognormal, inverse_gaussian, exponential, gaussian, mixture,
            power_law, complete, growth, null]
        - type: array
          items:
            enum: [regular, bimodal, gamma, beta, lognormal, inverse_gaussian, exponential, gaussian,
              mixture, power_law, complete, growth, null]
      nodes:
        description: number of nodes
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      mean_degree:
        description: mean degree
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      cv:
        description: standard deviation of degree over its mean
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      skewness:
        description: skewness of the mixture family's degrees
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      median:
        description: median degree of the mixture family
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      exponent:
        description: tail exponent of the power_law family
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      cv_in:
        description: CV of in-degree; makes the network directed
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      cv_out:
        description: CV of out-degree; opposite signs anticorrelate
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      fresh_degrees:
        description: draw the degrees at random for each network
        anyOf:
        - type: [boolean, 'null']
        - type: array
          items:
            type: [boolean, 'null']
      repeated_edges:
        description: what becomes of edges that chance repeats
        default: swapped
        anyOf:
        - enum: [swapped, erased, kept, null]
        - type: array
          items:
            enum: [swapped, erased, kept, null]
      generator:
        description: a graph generator of networkx, such as watts_strogatz_graph
        anyOf:
        - type: [string, number, 'null']
        - type: array
          items:
            type: [string, number, 'null']
      arguments:
        type: [object, 'null']
        description: the generator's arguments, by name
      assortativity:
        description: degree correlation r
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      mixing:
        description: how to reach the assortativity
        anyOf:
        - enum: [pairing, same_degree, rewiring, null]
        - type: array
          items:
            enum: [pairing, same_degree, rewiring, null]
      swaps:
        description: rewiring swaps; negative is disassortative
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      cv_infectiousness:
        description: CV of the nodes' infectiousness
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      cv_susceptibility:
        description: CV of the nodes' susceptibility; opposite signs anticorrelate
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
      rate_family:
        description: distribution of those node rates
        default: bimodal
        anyOf:
        - enum: [bimodal, gaussian, gamma, lognormal, null]
        - type: array
          items:
            enum: [bimodal, gaussian, gamma, lognormal, null]
      weight_cv:
        description: CV of gamma edge weights
        anyOf:
        - {$ref: '#/$defs/number'}
        - type: array
          items: {$ref: '#/$defs/number'}
        - {$ref: '#/$defs/range'}
  number:
    type: [number, string, 'null']
    pattern: ^[-+]?[0-9.]+([eE][-+]?[0-9]+)? ?%?$
  range:
    type: object
    additionalProperties: false
    properties:
      from: {$ref: '#/$defs/number'}
      to: {$ref: '#/$defs/number'}
      count: {$ref: '#/$defs/number'}
      log:
        type: [boolean, 'null']
