# The synthetic town forty years on. Its iron mains have furred up (C is 50 to
# 105), demand has grown by a tenth, and an estate is planned in the south-west.
# The hospital, on its hill, is short of pressure. Which mains should be kept,
# relined, replaced or doubled?
extends: town.yaml    # the catalogue and the limits
name: Synthetic town, rehabilitation
network: town-aged.inp
units: si

demand_factor: 1.1

limits:
  gradient: {max: 10}

reliability:
  max_breaks_per_pipe: null    # null lifts what town.yaml sets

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
  - select: "tag:estate"       # not yet laid
    options: [new]
  - select: [N2, N3, N4, N5]   # the estate's ring is one size all round
    same_size: true

loadings:
  - name: peak
  - name: night
    demand_factor: 0.25
