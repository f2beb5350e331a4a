# The paper's driver with three annular slits, placed by Smith's rule. See docs/studies.md.
study: annular
geometry: {layout: annular, slits: 3}
mesh: {size_mm: 0.3}
manufacturing: {taper_mm: 4}  # the optimized rings end this far before the exit
objective: {tracking: level, worst_weight: 1}
optimizer: {max_evaluations: 40}
designs: [tracking]
