# One job draws all of a paper's figures: loading matplotlib takes longer than drawing one.

for paper, figures in outline.figures().items():

    rule:
        name:
            f"draw_{paper}"
        input:
            [layout.figure_path(figure.name, "csv") for figure in figures],
        output:
            png=[
                report(
                    layout.figure_path(figure.name, "png"),
                    caption=layout.caption_path(figure.name).absolute(),
                    category=paper,
                    subcategory="figures",
                    labels={"figure": figure.figure},
                )
                for figure in figures
            ],
            pdf=[layout.figure_path(figure.name, "pdf") for figure in figures],
        log:
            layout.LOGS / "figures" / f"{paper}.log",
        conda:
            "../../envs/environment.yaml"
        resources:
            mem_mb=lambda w, attempt: memory(1500, attempt),
            runtime=lambda w, attempt: minutes(120, attempt),
        params:
            code=code_hash(
                "fadeout.figures.render", *(figure.drawing for figure in figures)
            ),
            paper=paper,
            drawings=[figure.drawing for figure in figures],
            smoke=outline.config.smoke,
        script:
            "../scripts/draw.py"


rule plot_study:
    """Plot a study that is not part of a paper's figure."""
    input:
        lambda w: layout.table_path(plan().plotted[w.study].name),
    output:
        table=layout.figure_path("{study}", "csv"),
        pdf=layout.figure_path("{study}", "pdf"),
        png=report(
            layout.figure_path("{study}", "png"),
            caption="../report/study.rst",
            category="studies",
            labels={"study": "{study}"},
        ),
    log:
        layout.LOGS / "figures" / "{study}.log",
    wildcard_constraints:
        study=STUDY_NAME,
    conda:
        "../../envs/environment.yaml"
    resources:
        mem_mb=lambda w, attempt: memory(500, attempt),
        runtime=lambda w, attempt: minutes(10, attempt),
    params:
        code=code_hash(
            "fadeout.figures.render",
            "fadeout.figures.study_plot",
            "fadeout.studies.engine.jobs.study_summary",
        ),
        plot=lambda w: outline.plotted[w.study].plot.model_dump(),
        study=lambda w: plan().plotted[w.study],
        smoke=outline.config.smoke,
    script:
        "../scripts/plot_study.py"


rule index:
    """Show every figure, caption and verdict on one page."""
    input:
        lambda w: plan().targets(),
    output:
        layout.INDEX,
        layout.FRONT_PAGE,
    log:
        layout.LOGS / "figures" / "index.html.log",
    localrule: True
    conda:
        "../../envs/environment.yaml"
    params:
        code=code_hash("fadeout.papers.pages.index"),
        templates=templates_hash(),
        current=[
            *outline.plotted,
            *(
                exhibit.name
                for paper in outline.exhibits.values()
                for exhibit in paper
            ),
        ],
        remarks=outline.pgp_advice(),
        smoke=outline.config.smoke,
    script:
        "../scripts/index.py"
