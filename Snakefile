"""A phase plug study. Start it with `ppipe run FILE`, or `snakemake --cores N --configfile FILE`."""

from ppipe.pipeline.session import Session

session = Session(workflow)
plan = session.plan

# A rule is named after its module in src/ppipe/stages. What that module declares gives the rule its
# files, and also its slice of the settings, its log, its benchmark, its threads and its memory.
stages = session.stages

shell.prefix(session.shell_prefix)


report: "workflow/report/study.rst"


# {folder} is results/<study>, or in a parameter study the folder of the cases that share a file.
wildcard_constraints:
    folder=plan.folder_pattern,


rule all:
    input:
        plan.targets,


include: "workflow/rules/designing.smk"
include: "workflow/rules/judging.smk"
include: "workflow/rules/reporting.smk"


onstart:
    session.start()


onsuccess:
    session.say_what_is_kept()


onerror:
    session.say_what_is_kept()
    session.compare_finished_cases()
