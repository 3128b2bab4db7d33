"""What a scenario says of each signal: its link, its position, its approaches and their movements."""
