network: loop.inp
units: si
currency: EUR
effort: 0.02
catalogue:
  - {name: DN100, diameter: 100, cost: 40, breaks: 0.6}
  - {name: DN150, diameter: 150, cost: 60, breaks: 0.4}
  - {name: DN200, diameter: 200, cost: 90, breaks: 0.3}
  - {name: DN300, diameter: 300, cost: 160, breaks: 0.1}
limits:
  pressure: {min: 20}
sweep:
  vary:
    limits.pressure.min: [20, 30, 40, 50]
    demand_factor: [0.8, 1, 1.2]
