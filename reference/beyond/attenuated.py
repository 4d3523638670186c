"""The attenuated policy, which selects j at t with probability exactly x_{j,t}/2.

It offers the options in index order, and takes a living, unselected one with this coin if a DM is
still free. Attenuation is a known technique (Dickerson et al.).
"""

from fractions import Fraction

from reference.rounding import Offer, Rounding


def attenuated_coin(offer: Offer) -> Fraction:
    return offer.x / (2 * offer.g)


ATTENUATED = Rounding(attenuated_coin, reconsider=True, order="index")
