# The paper's driver: a 53.5 mm dome, 32 radial slits and a 26 mm exit.
designs: [power, tracking, tracking_lossless]
geometry:
  layout: radial
  slits: 32
  compression_ratio: 12       # the plug's face over the slits' entrances
  dome_half_angle_deg: 30     # from the axis to the rim
  dome_arc_mm: 28             # along the dome, from its apex to its rim
  slit_start_arc_mm: 10       # from the apex to a slit's inner end
  chamber_depth_mm: 0.5       # the gap between dome and plug
  plug_length_mm: 17          # from the dome's apex to the exit
  nose_radius_mm: 4.6         # of the plug's centre at the exit
  exit_radius_mm: 13
  waveguide_length_mm: 33     # the tube that is simulated after the exit
mesh:
  size_mm: 0.39
frequencies:                  # the band ends below the exit's first radial mode
  min_hz: 3750
  max_hz: 15000
optimizer:
  max_evaluations: 100
