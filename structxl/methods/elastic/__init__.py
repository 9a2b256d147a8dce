"""The elastic curve: what double integration, moment-area, the conjugate beam and the limit check share.

Throughout, u is to the right, v is downwards (along a member, towards its right-hand face), θ is clockwise,
and so EI v″ = −M.
"""
