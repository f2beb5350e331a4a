rule entrance:
    """Search coarse meshes for the best slit start and profile."""
    input:
        stages["entrance"].inputs,
    output:
        stages["entrance"].outputs,
    shell:
        stages["entrance"].command


rule mesh:
    """Mesh the wedge."""
    input:
        stages["mesh"].inputs,
    output:
        stages["mesh"].outputs,
    shell:
        stages["mesh"].command


rule horn:
    """Solve the horn as a sound field."""
    input:
        stages["horn"].inputs,
    output:
        stages["horn"].outputs,
    shell:
        stages["horn"].command


rule diaphragm:
    """Find the diaphragm's modes."""
    input:
        stages["diaphragm"].inputs,
    output:
        stages["diaphragm"].outputs,
    shell:
        stages["diaphragm"].command


rule baseline:
    """Store the starting design: straight channels."""
    input:
        stages["baseline"].inputs,
    output:
        stages["baseline"].outputs,
    shell:
        stages["baseline"].command


rule optimize:
    """Optimize a design."""
    input:
        stages["optimize"].inputs,
    output:
        stages["optimize"].outputs,
    shell:
        stages["optimize"].command


rule export:
    """Build the solid plug, measure it, and write it for printers, CAD and ParaView."""
    input:
        stages["export"].inputs,
    output:
        stages["export"].outputs,
    shell:
        stages["export"].command
