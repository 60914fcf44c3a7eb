# These outputs are named by a hash of their contents and code, so no rule needs a code parameter.


rule warm_up:
    """Compile one method's kernels into the cache that all jobs share."""
    output:
        layout.warm_up_path("{code}"),
    log:
        layout.LOGS / "kernels" / "{code}.log",
    priority: 2
    conda:
        "../../envs/environment.yaml"
    resources:
        compilers=1,
        mem_mb=lambda w, attempt: memory(1000, attempt),
        runtime=lambda w, attempt: minutes(120, attempt),
    params:
        parameters=lambda w: plan.kernels[w.code],
    script:
        "../scripts/warm_up.py"


rule networks:
    """Build and measure a batch of networks."""
    input:
        lambda w: [layout.warm_up_path(code) for code in plan.networks[w.batch].kernels],
    output:
        layout.RECEIPTS / "networks" / "{batch}.json",
    log:
        layout.LOGS / "networks" / "{batch}.log",
    priority: 2
    conda:
        "../../envs/environment.yaml"
    resources:
        mem_mb=lambda w, attempt: memory(plan.networks[w.batch].megabytes, attempt),
        runtime=lambda w, attempt: minutes(plan.networks[w.batch].seconds, attempt),
    params:
        batch=lambda w: plan.networks[w.batch],
    script:
        "../scripts/networks.py"


rule points:
    """Run the methods on a batch of points, skipping those that are stored."""
    input:
        lambda w: [layout.warm_up_path(code) for code in plan.points[w.batch].kernels],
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
        mem_mb=lambda w, attempt: memory(plan.points[w.batch].megabytes, attempt),
        runtime=lambda w, attempt: minutes(plan.points[w.batch].seconds, attempt),
    params:
        batch=lambda w: plan.points[w.batch],
        config=plan.config,
    script:
        "../scripts/points.py"
