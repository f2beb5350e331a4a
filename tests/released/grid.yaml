study: grid
mesh: {size_mm: 2.5}
frequencies: {evaluation: 5}
designs: []
parameters:
  geometry.slits: [12, 16]
