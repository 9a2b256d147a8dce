"""Tables in, validated model out."""
