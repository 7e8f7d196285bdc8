# Which changes to a file Snakemake notices. Like graph.smk, this wraps no public interface.

from snakemake.io import _IOFile

from seaway.errors import InputError
from seaway.cache.store import file_digest


def is_large(file):
    if file.is_ancient:  # A user's file, whose content is among the job's params already.
        return False
    path = Path(file)
    limit = workflow.dag_settings.max_checksum_file_size
    return path.is_dir() or (path.is_file() and path.stat().st_size > limit)


async def is_checksum_eligible(file, threshold, snakemakes_own=_IOFile.is_checksum_eligible):
    return is_large(file) or await snakemakes_own(file, threshold)


async def checksum(file, *arguments, snakemakes_own=_IOFile.checksum, **options):
    """Cubes and tiles count by content too, so that a touch or a copy reruns nothing. Snakemake
    takes no checksum of a folder, and would read a tile anew for every route."""
    if not is_large(file):
        return await snakemakes_own(file, *arguments, **options)
    try:
        return f"sha256:{file_digest(Path(file))}"
    except (InputError, OSError):  # The file then counts by its date.
        return None


_IOFile.is_checksum_eligible = is_checksum_eligible
_IOFile.checksum = checksum
