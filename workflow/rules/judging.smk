rule response:
    """Sweep a design with losses over the evaluation frequencies."""
    input:
        stages["response"].inputs,
    output:
        stages["response"].outputs,
    shell:
        stages["response"].command


rule lossless:
    """Sweep a design without losses."""
    input:
        stages["lossless"].inputs,
    output:
        stages["lossless"].outputs,
    shell:
        stages["lossless"].command


rule verify:
    """Recompute a response on a refined mesh with the same wall."""
    input:
        stages["verify"].inputs,
    output:
        stages["verify"].outputs,
    shell:
        stages["verify"].command


rule tolerances:
    """Recompute a response with the walls and the chamber slightly off."""
    input:
        stages["tolerances"].inputs,
    output:
        stages["tolerances"].outputs,
    shell:
        stages["tolerances"].command


rule two_port:
    """Reduce a design to its two-port between diaphragm and exit."""
    input:
        stages["two_port"].inputs,
    output:
        stages["two_port"].outputs,
    shell:
        stages["two_port"].command


rule system:
    """Add the motor and the load: level and impedance of the whole driver."""
    input:
        stages["system"].inputs,
    output:
        stages["system"].outputs,
    shell:
        stages["system"].command
