rule summary:
    """Judge each design, and collect the warnings."""
    input:
        stages["summary"].inputs,
    output:
        report(
            stages["summary"].output("summary"),
            caption="../report/summary.rst",
            category="Results",
            labels={"result": "summary"},
        ),
    shell:
        stages["summary"].command


rule figures:
    """Draw the figures."""
    input:
        stages["figures"].inputs,
    output:
        report(
            stages["figures"].output("figures"),
            patterns=["{name}.png"],
            caption="../report/figure.rst",
            category="Figures",
            labels={"figure": "{name}"},
        ),
    shell:
        stages["figures"].command


rule page:
    """Write the interactive report."""
    input:
        stages["page"].inputs,
    output:
        report(
            stages["page"].output("report"),
            caption="../report/page.rst",
            category="Results",
            labels={"result": "interactive report"},
        ),
    shell:
        stages["page"].command


rule compare:
    """Gather the cases of a parameter study into one dataset, a table and a figure."""
    input:
        stages["compare"].inputs,
    output:
        stages["compare"].output("comparison"),
        report(
            stages["compare"].output("table"),
            caption="../report/comparison_table.rst",
            category="Results",
            labels={"result": "table of cases"},
        ),
        report(
            stages["compare"].output("figure"),
            caption="../report/comparison_figure.rst",
            category="Figures",
            labels={"figure": "comparison"},
        ),
    shell:
        stages["compare"].command
