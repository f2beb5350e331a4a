# A plug for a resin printer: twelve slits, with no wall or gap under 0.5 mm. See docs/studies.md.
study: printable
geometry: {slits: 12}
mesh: {size_mm: 0.5}
manufacturing: {min_wall_mm: 0.5, min_gap_mm: 0.5, taper_mm: 3}
objective: {tracking: level, worst_weight: 1}
optimizer: {max_evaluations: 40}
designs: [tracking]
