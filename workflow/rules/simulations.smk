# A batch's name is a hash of its contents and their code, so these rules need no code parameter.


rule warm_up:
    """Compile one model's kernels into the cache that all jobs share."""
    output:
        layout.warm_up_path("{model}"),
    log:
        layout.LOGS / "kernels" / "{model}.log",
    priority: 2
    conda:
        "../../envs/environment.yaml"
    params:
        code=lambda w: plan.kernel_code(w.model),
        users=lambda w: plan.kernel_users(w.model),
    script:
        "../scripts/warm_up.py"


rule networks:
    """Build and measure a batch of networks."""
    input:
        lambda w: [ancient(path) for path in plan.networks[w.batch].warm_ups],
    output:
        layout.RECEIPTS / "networks" / "{batch}.json",
    log:
        layout.LOGS / "networks" / "{batch}.log",
    priority: 2
    conda:
        "../../envs/environment.yaml"
    resources:
        mem_mb=lambda w, attempt: plan.networks[w.batch].memory(attempt),
        runtime=lambda w, attempt: plan.networks[w.batch].minutes(attempt),
    params:
        batch=lambda w: plan.networks[w.batch],
    script:
        "../scripts/networks.py"


rule points:
    """Run the methods on a batch of points, skipping those that are stored."""
    input:
        lambda w: [ancient(path) for path in plan.points[w.batch].warm_ups],
        lambda w: plan.network_receipts(plan.points[w.batch].items),
    output:
        layout.RECEIPTS / "points" / "{batch}.json",
    log:
        layout.LOGS / "points" / "{batch}.log",
    priority: 1
    conda:
        "../../envs/environment.yaml"
    threads: lambda w: plan.points[w.batch].threads
    resources:
        mem_mb=lambda w, attempt: plan.points[w.batch].memory(attempt),
        runtime=lambda w, attempt: plan.points[w.batch].minutes(attempt),
    params:
        batch=lambda w: plan.points[w.batch],
        config=plan.config,
    script:
        "../scripts/points.py"
