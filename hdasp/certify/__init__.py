"""The certificate checker. It shares only `hdasp.syntax` with the code that finds the witnesses."""

from hdasp.certify.checks import Outcome
from hdasp.certify.documents import certify, certify_file

__all__ = ["Outcome", "certify", "certify_file"]
