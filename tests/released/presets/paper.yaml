# A ppipe study of the driver in the paper.
# Check it with `ppipe check FILE`, and run it with `ppipe run FILE --cores 2`.
# A setting that is commented out shows its default. To change one, remove the # before
# it and before the name of its section.

# Version of the study file's format.
format_version: 1

# Name of the study, and of its folder in `results/`.
study: paper

# Optimizations to run. `[]` runs the baseline alone. Allowed: a list, each power, tracking,
# tracking_lossless or system.
designs: [power, tracking, tracking_lossless]

# The driver and the entrance of its slits. The defaults are the paper's.
geometry:
  # Slits that run along the radius, or concentric rings. Allowed: radial or annular.
  layout: radial
  # Number of slits. Left out: 32 radial or 3 annular ones, or one for each radius given.
  slits: 32
  # Area of the diaphragm over that of the slits' entrances (κ).
  compression_ratio: 12
  # Polar angle of the diaphragm's rim (θc).
  dome_half_angle_deg: 30
  # Arc from the diaphragm's apex to its rim (l_c).
  dome_arc_mm: 28
  # Radial layout: arc from the apex to the inner end of a slit (l_cp).
  slit_start_arc_mm: 10
  # Gap between the diaphragm and the plug's face (d).
  chamber_depth_mm: 0.5
  # Distance from the diaphragm's apex to the plug's exit plane (l_p).
  plug_length_mm: 17
  # Radius of the plug's centre body at the exit (r_p).
  nose_radius_mm: 4.6
  # Radius of the exit and of the waveguide (r_wg).
  exit_radius_mm: 13
  # Length of the tube between the exit and the absorbing outlet (l_wg).
  waveguide_length_mm: 33
  # Radial layout: relative angular width at evenly spaced stations from slit start to rim.
  #slit_profile: [1.0]
  # Annular layout: each slit's distance from the axis. Left out, the slits are placed to suppress
  # the chamber's first modes.
  #slit_radii_mm: null
  # Annular layout: each slit's width on the plug's face. Left out, they follow from the
  # compression ratio.
  #slit_widths_mm: null

# The mesh of the wedge.
mesh:
  # Cell size in the plug. It grows along the waveguide.
  size_mm: 0.39
  # Skip the check on a refined mesh if that has more cells. A million take about 6 GB.
  max_refined_cells: 1000000

# The band of the design, sampled geometrically.
frequencies:
  # Lowest frequency.
  min_hz: 3750
  # Highest frequency.
  max_hz: 15000
  # Number of frequencies in the objective.
  optimization: 35
  # Number of frequencies at which each design is judged.
  evaluation: 69

# The ideal response: the lumped driver's, delayed.
target:
  # Area ratio of the lumped driver: diaphragm over exit, diaphragm over slits, or a number.
  # Allowed: exit or slit, or a number from 0.001 to 1000.
  ratio: exit
  # Length of the delay: fitted to each design, plug plus waveguide, or a length in mm. Allowed:
  # fitted or geometric, or a number from 0 to 5000.
  delay: fitted

# The shape optimizer.
optimizer:
  # Trust-region Gauss–Newton, L-BFGS, or the paper's dense BFGS. Allowed: gauss_newton, lbfgs or
  # bfgs.
  #method: gauss_newton
  # Budget of evaluations for each design. Raising it continues a finished run.
  max_evaluations: 100
  # Stop when ten evaluations lower the objective by less than this share.
  #tolerance: 0.001

# An outer search for the slits' entrance, at a fixed compression ratio.
#entrance:
  # Whether to choose the slit's start and profile before the shape is optimized.
  #search: false
  # Cell size of the coarse meshes that the search uses.
  #mesh_size_mm: 1.2
  # Number of entrances to try.
  #candidates: 30
  # Evaluations of the shape optimizer for each candidate.
  #evaluations: 12
  # Narrowest entrance that the search may choose.
  #min_width_mm: 0.08

# The gas. The defaults are air at 20 °C.
#air:
  # Speed of sound (c).
  #speed_of_sound_m_per_s: 343.2
  # Density (ρ0).
  #density_kg_per_m3: 1.2044
  # Kinematic viscosity (ν). Zero removes both boundary layers.
  #kinematic_viscosity_m2_per_s: 1.5061e-05
  # Prandtl number, which sets the thermal layer.
  #prandtl_number: 0.7078
  # Ratio of specific heats (γ).
  #heat_capacity_ratio: 1.4

# Where boundary layers are modelled.
#losses:
  # `paper`: the diaphragm, the plug's face and the fins. `all` adds the chamber's rim, the slit's
  # top and bottom and the plug's nose. Allowed: paper or all.
  #walls: paper

# What the optimizer minimizes.
#objective:
  # Track the complex pressure, as the paper does, or only the level in dB. Allowed: pressure or
  # level.
  #tracking: pressure
  # With `tracking: level`, and for the design `system`: w takes the norm of order 2 + 2w of the
  # errors in dB, which favours the worst frequency.
  #worst_weight: 0
  # Weight of the term that flattens the wave at the exit. The term starts at this many times the
  # objective.
  #wavefront_weight: 0
  # Weight of the term that keeps the design near its start (ε, in SI units). For tracking, 0.1 to
  # 1 has an effect.
  #tikhonov: 0

# The frequency sweep.
#solver:
  # `fast` factorizes once a design, `direct` once a frequency. Allowed: fast or direct.
  #method: fast
  # Relative residual at which the fast sweep stops. Pressures err by about its square.
  #tolerance: 0.0005
  # Unit-free weight of the term that stabilizes small cuts.
  #ghost_penalty: 0.001

# Limits that keep the plug printable, and the parts added to the exported solid.
#manufacturing:
  # Thinnest wall. Zero sets no limit.
  #min_wall_mm: 0
  # Narrowest gap. Zero sets no limit.
  #min_gap_mm: 0
  # Distance from the exit within which a fin may thin to its edge.
  #taper_mm: 3
  # Thickness of the outer ring.
  #ring_mm: 2
  # Annular layout: thickness of the struts that hold the rings. They are not simulated.
  #strut_mm: 0.6

# Errors of manufacture whose effect on the response is reported.
#tolerances:
  # Walls thicker and thinner by this much; each side moves by half of it.
  #wall_mm: 0.05
  # Chamber deeper and shallower by this much.
  #chamber_mm: 0.05

# The motor. Values left out follow from Thiele–Small values, or are illustrative.
#motor:
  # Force factor Bl in T·m. Null: from `qes` if there is `fs_hz`, else 7.5.
  #bl_tm: null
  # The coil's DC resistance.
  #re_ohm: 6.3
  # The coil's inductance.
  #le_mh: 0.1
  # Moving mass, by default without air load. Null: from `fs_hz` if given, else 0.8.
  #mms_g: null
  # True takes the free air on both sides off the mass, since the model adds the real load.
  #mass_includes_air_load: false
  # The suspension's compliance. Null: from `vas_l` or `fs_hz` if given, else 30.
  #cms_um_per_n: null
  # Mechanical damping. Null: from `qms` if there is `fs_hz`, else 3.
  #rms_kg_per_s: null
  # Sealed air behind the diaphragm. Zero or null for none.
  #rear_volume_cm3: 50
  # Drive voltage, rms.
  #voltage_v: 2.83
  # Thiele–Small: resonance frequency.
  #fs_hz: null
  # Thiele–Small: mechanical Q.
  #qms: null
  # Thiele–Small: electrical Q.
  #qes: null
  # Thiele–Small: total Q, in place of `qms` or `qes`.
  #qts: null
  # Thiele–Small: equivalent volume in litres.
  #vas_l: null
  # Thiele–Small: the area that `vas_l` refers to. The driven area is always the geometry's.
  #sd_cm2: null

# What the plug's exit drives. A horn's throat is the plug's exit.
#load:
  # A plane-wave tube, a horn, or a throat impedance from another program. Allowed: tube,
  # exponential, conical or file.
  #kind: tube
  # Area of the horn's mouth, which radiates from an infinite baffle.
  #mouth_area_cm2: 400
  # Length of the horn along its axis.
  #length_mm: 250
  # Hornresp export, ABEC or AKABAK spectrum, or table of frequency, real and imaginary part.
  #file: null
  # The file's unit, if it does not say: over ρc/S, Pa·s/m³, Pa·s/m or N·s/m. Allowed: auto,
  # normalized, acoustic, specific or mechanical.
  #units: auto

# The whole driver's level and impedance, and the target of the design `system`.
#system:
  # Lowest frequency of the results.
  #min_hz: 500
  # Highest frequency of the results.
  #max_hz: 20000
  # Number of frequencies, spaced geometrically.
  #points: 200
  # Levels are those at the throat, or at 1 m with the power spread over a half space. Allowed:
  # throat or half_space.
  #level: throat
  # An FRD file for the design `system` to track. Null: the lumped driver's level.
  #target_file: null
  # Added to the target's level.
  #target_offset_db: 0
  # A measured level to lay over the plots.
  #measured_frd: null
  # A measured impedance to lay over the plots.
  #measured_zma: null

# Parameter study: a list of values for each of some settings. Every combination runs. An example:
#parameters:
#  geometry.chamber_depth_mm: [0.4, 0.5, 0.6]
