"""What moment distribution and slope-deflection share: a frame whose joints turn and sway."""
