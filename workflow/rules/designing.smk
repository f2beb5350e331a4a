# A priority puts first the jobs that have the longest chain of work after them.

job = jobs("entrance", when=searches_entrance)


rule entrance:
    """Search coarse meshes for the best slit start and profile."""
    input:
        unpack(job.user_files),
    output:
        entrance="{folder}/entrance.nc",
    params:
        settings=job.settings("geometry", "entrance", tracking_settings),
        code=code(*SOLVER, "solid"),
        files=job.files(),
        benchmark="{folder}/benchmarks/entrance.tsv",
    log:
        "{folder}/logs/entrance.log",
    threads: 1
    resources:
        mem_mb=job.memory(cells=work.entrance_cells),
        runtime=job.minutes(sweeps=work.entrance_sweeps, cells=work.entrance_cells),
        **job.in_turn,
    priority: 9
    group:
        job.group
    shell:
        stage("entrance")


job = jobs("mesh")


rule mesh:
    """Mesh the wedge."""
    input:
        unpack(job.user_files),
        entrance=job.needs("entrance.nc", made_by="entrance"),
        start_mesh=job.start("start_mesh"),
    output:
        mesh="{folder}/mesh.nc",
    params:
        settings=job.settings("geometry", "mesh.size_mm", "manufacturing.min_gap_mm", "entrance.search"),
        code=code(*BASICS),
        files=job.files(),
        benchmark="{folder}/benchmarks/mesh.tsv",
    log:
        "{folder}/logs/mesh.log",
    threads: 1
    resources:
        mem_mb=job.memory(),
        runtime=job.minutes(),
        **job.in_turn,
    priority: 9
    group:
        job.group
    shell:
        stage("mesh")


job = jobs("horn", when=radiates)


rule horn:
    """Solve the horn as a sound field."""
    input:
        unpack(job.user_files),
    output:
        horn="{folder}/horn.nc",
    params:
        settings=job.settings(HORN_SETTINGS),
        code=code(*BASICS),
        files=job.files(),
        benchmark="{folder}/benchmarks/horn.tsv",
    log:
        "{folder}/logs/horn.log",
    threads: 1
    resources:
        mem_mb=job.memory(cells=horn_cells),
        runtime=job.minutes(sweeps=horn_sweeps, cells=horn_cells),
        **job.in_turn,
    priority: 9
    group:
        job.group
    shell:
        stage("horn")


job = jobs("diaphragm")


rule diaphragm:
    """Find the diaphragm's modes."""
    input:
        unpack(job.user_files),
    output:
        diaphragm="{folder}/diaphragm.nc",
    params:
        settings=job.settings(diaphragm_settings),
        code=code(*BASICS),
        files=job.files(),
        benchmark="{folder}/benchmarks/diaphragm.tsv",
    log:
        "{folder}/logs/diaphragm.log",
    threads: 1
    resources:
        mem_mb=job.memory(solvers=0),
        runtime=job.minutes(sweeps=0),
        **job.in_turn,
    priority: 8
    group:
        job.group
    shell:
        stage("diaphragm")


job = jobs("baseline", designs=[BASELINE])


rule baseline:
    """Store the starting design: straight channels."""
    input:
        unpack(job.user_files),
        mesh=job.needs("mesh.nc", made_by="mesh"),
    output:
        design="{folder}/{design}/design.nc",
    wildcard_constraints:
        design=job.design_pattern,
    params:
        settings=job.settings(LIMITS),
        code=code(*BASICS),
        files=job.files(),
        benchmark="{folder}/benchmarks/baseline_{design}.tsv",
    log:
        "{folder}/logs/baseline_{design}.log",
    threads: 1
    resources:
        mem_mb=job.memory(solvers=0.2),
        runtime=job.minutes(sweeps=0),
        **job.in_turn,
    priority: 6
    group:
        job.group
    shell:
        stage("baseline")


job = jobs("optimize", designs=OPTIMIZED)
OWN_MESH = {"own_mesh": "{folder}/{design}/mesh.nc"}


rule optimize:
    """Optimize a design. Its checkpoint is no output, since Snakemake deletes those before a job."""
    input:
        unpack(job.user_files),
        mesh=job.needs("mesh.nc", made_by="mesh"),
        start_design=job.start("start_design"),
        start_mesh=job.start("start_mesh"),
        diaphragm=job.needs("diaphragm.nc", made_by="diaphragm", when=with_system(flexes)),
        horn=job.needs("horn.nc", made_by="horn", when=with_system(radiates)),
    output:
        design="{folder}/{design}/design.nc",
        **(OWN_MESH if job.always(moves_entrances) else {}),
    wildcard_constraints:
        design=job.design_pattern,
    params:
        settings=job.settings(task_settings, "optimizer"),
        code=code(*SOLVER, "solid"),
        files=job.files(when=moves_entrances, **OWN_MESH),
        benchmark="{folder}/benchmarks/optimize_{design}.tsv",
    log:
        "{folder}/logs/optimize_{design}.log",
    threads: job.threads(most=work.shape_count)
    resources:
        mem_mb=job.memory(solvers=optimizer_solvers),
        runtime=job.minutes(sweeps=work.optimizer_sweeps),
        **job.in_turn,
    priority: 7
    group:
        job.group
    shell:
        stage("optimize")


job = jobs("export", designs=DESIGNS)
FOR_CAD = {
    "step": "{folder}/{design}/plug.step",
    "outline": "{folder}/{design}/outline.dxf",
    "rings": directory("{folder}/{design}/rings"),
}


rule export:
    """Build the solid plug, measure it, and write it for printers, CAD and ParaView."""
    input:
        unpack(job.user_files),
        mesh=job.needs("mesh.nc", made_by="mesh"),
        design=job.needs("{design}/design.nc", made_by=SHAPERS),
        diaphragm=job.needs("diaphragm.nc", made_by="diaphragm", when=with_quiet_struts(with_system(flexes))),
        horn=job.needs("horn.nc", made_by="horn", when=with_quiet_struts(with_system(radiates))),
    output:
        part="{folder}/{design}/part.nc",
        stl="{folder}/{design}/plug.stl",
        threemf="{folder}/{design}/plug.3mf",
        vtu="{folder}/{design}/shape.vtu",
        sections="{folder}/{design}/sections.svg",
        dxf="{folder}/{design}/sections.dxf",
        **(FOR_CAD if job.always(is_revolved) else {}),
    params:
        settings=job.settings("manufacturing", "mounting", strut_settings),
        code=code(*SOLVER, "solid"),
        files=job.files(when={"step": has_step, "outline": is_revolved, "rings": is_revolved}, **FOR_CAD),
        benchmark="{folder}/benchmarks/export_{design}.tsv",
    log:
        "{folder}/logs/export_{design}.log",
    threads: 1
    resources:
        mem_mb=job.memory(),
        runtime=job.minutes(sweeps=4),
        **job.in_turn,
    priority: 2
    group:
        job.group
    shell:
        stage("export")
