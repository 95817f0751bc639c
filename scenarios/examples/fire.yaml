# The synthetic town, sized for fires as well as for its peak hour. The cheapest
# design for the peak alone leaves the far ends of the town in 100 mm pipe,
# which cannot feed a hydrant. The workbook gives the flow available at each.
extends: town.yaml    # the network, the catalogue and the limits
name: Synthetic town, with fire flow
units: si

# The design must hold in every loading.
loadings:
  - name: peak
  - name: night             # the highest pressures
    demand_factor: 0.25
  - name: fire              # at each hydrant in turn, on an average day
    demand_factor: 0.6
    fire: {select: "tag:hydrant", flow: 25}
    # A fire inherits no minimum pressure, and no limit on velocity or gradient.
    limits: {pressure: {min: 14}}
  - name: hospital fire
    demand_factor: 0.6
    fire: {select: "tag:hospital", flow: 40}
    limits: {pressure: {min: 14}}
  - name: main out          # the eastern trunk main is shut for repair
    demand_factor: 0.8
    closed: [P1]
    limits: {gradient: {max: null}}    # null lifts a limit
