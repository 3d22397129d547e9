{{ profit_targeting.repeated_keys('targeting__scores', ['unit_id', 'arm']) }}
