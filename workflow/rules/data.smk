rule download_pgp:
    """Fetch the PGP network. No other rule asks for this one, so a default run stays offline."""
    output:
        Path(outline.config.data, "PGPgiantcompo.graph"),
    log:
        layout.LOGS / "data" / "pgp.log",
    localrule: True
    conda:
        "../../envs/environment.yaml"
    params:
        url=outline.config.pgp_url,
        sha256=outline.config.pgp_sha256,
    script:
        "../scripts/download.py"
