# The outputs differ from paper to paper, so each has rules of its own.

for group, studies in outline.groups.items():

    rule:
        name:
            f"tables_{group}"
        input:
            lambda w, group=group: plan().table_receipts(group),
        output:
            [layout.table_path(study.name) for study in studies],
            [layout.table_path(study.name, "json") for study in studies],
        log:
            layout.LOGS / "tables" / f"{group}.log",
        conda:
            "../../envs/environment.yaml"
        resources:
            mem_mb=lambda w, attempt: memory(1500, attempt),
            runtime=lambda w, attempt: minutes(300, attempt),
        params:
            contents=lambda w, group=group: plan().table_contents(group),
            group=group,
            # It takes `input`, or Snakemake would print and compare every point.
            studies=lambda w, input, group=group: plan().groups[group],
            config=outline.config,
        script:
            "../scripts/tables.py"


for paper, exhibits in outline.exhibits.items():

    rule:
        name:
            f"analyse_{paper}"
        input:
            outline.tables(paper),
        output:
            [
                report(
                    layout.figure_path(exhibit.name, "csv"),
                    caption=layout.caption_path(exhibit.name).absolute(),
                    category=paper,
                    subcategory="tables",
                    labels={"table": exhibit.figure},
                )
                for exhibit in exhibits
            ],
            [layout.caption_path(exhibit.name) for exhibit in exhibits],
            verdicts=layout.verdicts_path(paper),
        log:
            layout.LOGS / "analyses" / f"{paper}.log",
        conda:
            "../../envs/environment.yaml"
        resources:
            mem_mb=lambda w, attempt: memory(3000, attempt),
            runtime=lambda w, attempt: minutes(300, attempt),
        params:
            code=code_hash(
                "fadeout.studies.engine.jobs.analyses",
                *(exhibit.analysis for exhibit in exhibits),
            ),
            exhibits=exhibits,
            smoke=outline.config.smoke,
        script:
            "../scripts/analyse.py"


rule claims:
    """Join the verdicts on every paper's claims."""
    input:
        [layout.verdicts_path(paper) for paper in outline.exhibits],
    output:
        table=report(
            layout.CLAIMS,
            caption="../report/claims.rst",
            category="claims",
            labels={"claims": "as CSV"},
        ),
        page=report(
            layout.CLAIMS_PAGE,
            caption="../report/claims.rst",
            category="claims",
            labels={"claims": "as a page"},
        ),
    log:
        layout.LOGS / "analyses" / "claims.log",
    localrule: True
    conda:
        "../../envs/environment.yaml"
    params:
        code=code_hash("fadeout.papers.pages.claims"),
        templates=templates_hash(),
    script:
        "../scripts/claims.py"
