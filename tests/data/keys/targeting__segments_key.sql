{{ profit_targeting.repeated_keys('targeting__segments', ['arm', 'segment']) }}
