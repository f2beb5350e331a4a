# A 75 mm driver with a 50 µm titanium dome, designed through its break-up at 14 kHz.
study: titanium75
geometry:
  layout: annular
  slits: 5
  dome_half_angle_deg: 45
  dome_arc_mm: 41.6
  chamber_depth_mm: 0.5
  plug_length_mm: 36
  exit_radius_mm: 17.8
  compression_ratio: 10
  nose_radius_mm: 0.6
  waveguide_length_mm: 2.5
mesh: {size_mm: 0.6}
diaphragm: {material: titanium, thickness_um: 50}
motor: {bl_tm: 13, re_ohm: 6, le_mh: 0.12, mms_g: 2.4, cms_um_per_n: 25, rms_kg_per_s: 6,
        rear_volume_cm3: 0}
frequencies: {min_hz: 1000, max_hz: 18000}
target: {ratio: projected}
manufacturing: {min_wall_mm: 0.5, min_gap_mm: 0.5, taper_mm: 4, struts: quiet}
tolerances: {wall_mm: 0.1, chamber_mm: 0.05, stiffness_percent: 5}
objective: {robust: true}
optimizer: {max_evaluations: 40}
designs: [system]
