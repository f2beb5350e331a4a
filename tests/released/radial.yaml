study: radial
geometry: {slits: 24, slit_start_arc_mm: 6}
entrance: {search: true, mesh_size_mm: 2.5, candidates: 4, evaluations: 2}
mesh: {size_mm: 2.0}
frequencies: {min_hz: 3000, max_hz: 12000, optimization: 8, evaluation: 15}
optimizer: {max_evaluations: 5}
system: {points: 16}
designs: [tracking]
