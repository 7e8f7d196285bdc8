from seaway.weather.sources.copernicus.credentials import ready_to_download

workflow.global_resources.setdefault("downloads", 2)
DOWNLOADS = Path(study.weather.download_folder).expanduser()


def one_piece_of(pieces):
    """As `one_of`, but with each folder named once: Snakemake reads this through for every job."""
    days = {}
    for piece in pieces:
        days.setdefault(piece.folder, []).append(Path(piece.name).stem)
    return "|".join(f"{re.escape(box)}/(?:{one_of(days[box])})" for box in days) or one_of([])


# The rule matches only the pieces that are missing. No job can remake or delete one that is here.
rule download:
    """One box and run of days from the Copernicus Marine Service, checked before it is kept."""
    output:
        protected(DOWNLOADS / "{piece}.nc"),
    log:
        "logs/downloads/{piece}.log",
    wildcard_constraints:
        piece=one_piece_of(piece for piece, _ in plan.downloads.values()),
    retries: 2
    localrule: True
    resources:
        downloads=1,
    run:
        piece, config = plan.downloads[output[0]]
        function = "seaway.weather.sources.copernicus.download:download"
        work(log, function, piece, config.max_missing_share, *paths(output))


rule downloads:
    """All the weather that is still to be fetched."""
    input:
        list(plan.downloads),
    localrule: True
