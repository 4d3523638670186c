"""`ssx.symbolic`: what a claim yields to have SymPy decide a statement about closed forms."""

from ssx_verify.claims.symbolic import identity, no_less, tends_to

__all__ = ["identity", "no_less", "tends_to"]
