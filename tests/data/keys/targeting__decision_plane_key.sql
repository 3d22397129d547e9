{{ profit_targeting.repeated_keys('targeting__decision_plane', ['arm', 'p1_step', 'tau_step']) }}
