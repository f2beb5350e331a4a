# A 44 mm driver with radial slits and fins with draft: smooth, and as loud as with straight fins.
study: smooth_radial
geometry:
  layout: radial
  slits: 12
  slit_start_arc_mm: 4
  slit_profile: [1, 0.9, 0.7, 0.6, 0.5]   # wider toward the axis, which the slits do not reach
  dome_half_angle_deg: 45
  dome_arc_mm: 24.4
  chamber_depth_mm: 0.4
  plug_length_mm: 24
  exit_radius_mm: 12.7
  compression_ratio: 10
  nose_radius_mm: 2.4
  waveguide_length_mm: 4
mesh: {size_mm: 0.9}
motor: {bl_tm: 7.5, re_ohm: 6.3, le_mh: 0.1, mms_g: 0.8, cms_um_per_n: 30, rms_kg_per_s: 3,
        rear_volume_cm3: 0}
frequencies: {min_hz: 1500, max_hz: 20000}
target: {ratio: projected}
manufacturing: {min_wall_mm: 0.5, min_gap_mm: 0.5, taper_mm: 4}
tolerances: {wall_mm: 0.05, chamber_mm: 0.05}
objective: {goal: smooth, robust: true}
designs: [system]
