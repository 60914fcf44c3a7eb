# A batch is named by a hash of its points and their code, so no rule needs a code parameter.


rule networks:
    """Build and measure a batch of networks."""
    output:
        layout.RECEIPTS / "networks" / "{batch}.json",
    log:
        layout.LOGS / "networks" / "{batch}.log",
    priority: 2
    conda:
        "../../envs/environment.yaml"
    resources:
        mem_mb=lambda w, attempt: memory(plan().networks[w.batch].megabytes, attempt),
        runtime=lambda w, attempt: minutes(plan().networks[w.batch].seconds, attempt),
    params:
        batch=lambda w: plan().networks[w.batch],
    script:
        "../scripts/networks.py"


# One rule for each method or model in use: auto, we, guided, kmc, master, hamiltonian, vaccination…
for solver in outline.solvers():

    rule:
        name:
            solver
        input:
            lambda w: plan().network_receipts(plan().points[w.batch].items),
        output:
            layout.RECEIPTS / solver / "{batch}.json",
        log:
            layout.LOGS / solver / "{batch}.log",
        benchmark:
            layout.BENCHMARKS / solver / "{batch}.tsv"
        priority: 1
        conda:
            "../../envs/environment.yaml"
        threads: lambda w: plan().points[w.batch].threads
        resources:
            mem_mb=lambda w, attempt: memory(plan().points[w.batch].megabytes, attempt),
            runtime=lambda w, attempt: minutes(plan().points[w.batch].seconds, attempt),
        params:
            batch=lambda w: plan().points[w.batch],
            config=outline.config,
            # Snakemake reruns no job over a parameter whose function takes `input`.
            only_batch=lambda w, input: len(plan().points) == 1,
        script:
            "../scripts/points.py"


rule points:
    """Compute the points of every method, and no table or figure."""
    input:
        lambda w: [batch.receipt for batch in plan().points.values()],
    localrule: True
