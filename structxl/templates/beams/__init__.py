"""The formula templates whose beams and loads can be changed freely, with no add-in."""
