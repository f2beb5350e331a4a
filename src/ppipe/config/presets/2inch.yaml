# The paper's designs on a shallow 100 mm dome with a 2 inch exit.
designs: [power, tracking, tracking_lossless]
geometry:
  layout: radial
  slits: 32
  compression_ratio: 10       # the plug's face over the slits' entrances
  dome_half_angle_deg: 30     # from the axis to the rim
  dome_arc_mm: 52.4           # along the dome, from its apex to its rim
  slit_start_arc_mm: 13.5     # from the apex to a slit's inner end
  chamber_depth_mm: 0.8       # the gap between dome and plug
  plug_length_mm: 40          # from the dome's apex to the exit
  nose_radius_mm: 6.5         # of the plug's centre at the exit
  exit_radius_mm: 25.4
  waveguide_length_mm: 64     # the tube that is simulated after the exit
mesh:
  size_mm: 0.9
frequencies:                  # the band ends below the exit's first radial mode
  min_hz: 2000
  max_hz: 8000
optimizer:
  max_evaluations: 100
