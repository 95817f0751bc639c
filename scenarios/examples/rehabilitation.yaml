# The synthetic town forty years on. Its iron mains have furred up (C is 50 to
# 105), demand has grown by a quarter, and an estate is planned in the south-west.
# The hospital, on its hill, is short of pressure. Which mains should be kept,
# relined, replaced or doubled?
extends: town.yaml    # the catalogue and the limits
name: Synthetic town, rehabilitation
network: town-aged.inp
units: si

demand_factor: 1.25

reliability:
  max_breaks_per_pipe: 0.45

limits:
  pipes:
    - {select: "tag:trunk", max_breaks: null}    # null lifts a limit

# Later rules override earlier ones, key by key.
pipes:
  - select: "P*"               # all that is in the ground
    options: [keep, reline, replace, parallel]
    existing: {breaks: 0.7}
    reline: {cost: 32, roughness: 120, breaks: 0.5}
  - select: "tag:trunk"        # a trunk main cannot be shut for the work
    options: [keep, parallel]
  - select: "tag:old-town"     # narrow streets: dear, and no room for a second pipe
    options: [keep, reline, replace]
    cost_factor: 1.6
  - select: [P6, P12]          # these two burst again and again, and lining will not cure it
    existing: {breaks: 3}
    reline: {breaks: 2.5}
  - select: "tag:estate"       # not yet laid
    options: [new]
  - select: [N2, N3, N4, N5]   # the estate's ring is one size all round
    same_size: true

loadings:
  - name: peak
  - name: night
    demand_factor: 0.25
