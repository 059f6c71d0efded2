"""What is wrong with a network: unreachable rooms, loose pieces, crossed walls."""
