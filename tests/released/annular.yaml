study: annular
geometry: {layout: annular, slits: 3}
mesh: {size_mm: 1.2}
manufacturing: {min_wall_mm: 0.5, min_gap_mm: 0.5, taper_mm: 4}
frequencies: {min_hz: 3000, max_hz: 12000, optimization: 8, evaluation: 15}
optimizer: {max_evaluations: 5}
motor: {bl_tm: 7.5, re_ohm: 6.3, le_mh: 0.1, mms_g: 0.8, cms_um_per_n: 30, rms_kg_per_s: 3}
load: {kind: exponential, mouth_area_cm2: 400, length_mm: 250}
system: {points: 16, measured_frd: measured.frd}
designs: [system]
